//! The part of the search region that one run of phase two searches.

use super::hyperplane::Hyperplane;
use super::residual_network::ResidualCycle;
use crate::reduce::StoredFlow;

pub(super) trait Region<V, const N: usize> {
    fn hyperplane(&self) -> &Hyperplane<V, N>;

    /// An optimal flow near the region, where not just any will do.
    fn start(&self) -> Option<&StoredFlow> {
        None
    }

    /// The local upper bound of the open zone with the greatest gap, and that gap.
    fn widest_zone(&self) -> Option<([V; N], i128)>;

    /// Notes that no flow lies in the zone of `bound`.
    fn close(&mut self, bound: [V; N]);

    /// Every flow with at most this gap has been offered, which closes the zones that have no greater one.
    fn searched_gap(&self) -> V;
    fn set_searched_gap(&mut self, gap: V);

    /// Whether a point, which has this gap, lies in an open zone.
    fn contains(&self, point: [V; N], gap: V) -> bool;

    /// Adds a point that it contains.
    fn insert(&mut self, point: [V; N], flow: StoredFlow);

    /// Prepares [`Self::may_complete`] for sums of `cycles` up to `most_gap`, with about this much `work`.
    /// Returns the steps that the region's size alone makes it take.
    fn build_bound(&mut self, cycles: &[ResidualCycle<V, N>], most_gap: V, work: usize) -> usize;

    /// False only if no sum of the first `count` cycles takes `point` into an open zone.
    fn may_complete(&self, point: [V; N], gap: V, count: usize) -> bool;

    /// True only if no needed sum holds so many `copies` of `cycle` and passes `point` on the way.
    fn is_overshot(&self, _point: [V; N], _cycle: &ResidualCycle<V, N>, _copies: i64) -> bool {
        false
    }
}
