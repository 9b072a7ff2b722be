//! For three or more objectives: the search zones that one run of phase two takes, all above one facet.

use super::hyperplane::Hyperplane;
use super::point::{Value, padded, plus};
use super::region::Region;
use super::residual_network::ResidualCycle;
use crate::objective_space::{Archive, SearchRegion};
use crate::reduce::StoredFlow;

pub(super) struct FacetRegion<V, const N: usize> {
    hyperplane: Hyperplane<V, N>,
    pub archive: Archive<V, StoredFlow>,
    searched_gap: V,
    /// The local upper bounds of the open zones by falling gap, and their greatest value in each objective.
    open: Vec<([V; N], i128)>,
    envelope: [V; N],
    /// For each number of cycles, the ideal point of their sums.
    ideal_changes: Vec<[V; N]>,
}

impl<V: Value, const N: usize> FacetRegion<V, N> {
    pub fn new(hyperplane: Hyperplane<V, N>, zones: SearchRegion<V>) -> Self {
        let (archive, open, ideal_changes) = (Archive::within(zones), Vec::new(), Vec::new());
        let mut region =
            Self { hyperplane, archive, searched_gap: -V::ONE, open, envelope: [V::ZERO; N], ideal_changes };
        region.list_open_zones();
        region
    }

    fn list_open_zones(&mut self) {
        let gap = |bound: &[V]| self.hyperplane.zone_gap(padded(bound, V::UNLIMITED));
        self.archive.region.close_if(&|bound| gap(bound) <= self.searched_gap.into());
        self.open = self.archive.bounds().map(|bound| (padded(bound, V::UNLIMITED), gap(bound))).collect();
        self.open.sort_unstable_by_key(|&(_, gap)| -gap);
        self.envelope =
            std::array::from_fn(|at| self.open.iter().map(|(bound, _)| bound[at]).fold(-V::UNLIMITED, V::max));
    }

    /// Whether an open zone of at least this gap holds `point`.
    #[inline(always)]
    fn has_zone_for(&self, point: [V; N], gap: V) -> bool {
        let is_below = |bound: &[V; N]| (0..N).fold(true, |all, at| all & (point[at] < bound[at]));
        is_below(&self.envelope)
            && self.open.iter().take_while(|(_, most)| *most >= gap.into()).any(|(bound, _)| is_below(bound))
    }
}

impl<V: Value, const N: usize> Region<V, N> for FacetRegion<V, N> {
    fn hyperplane(&self) -> &Hyperplane<V, N> {
        &self.hyperplane
    }

    fn widest_zone(&self) -> Option<([V; N], i128)> {
        self.open.first().copied()
    }

    fn close(&mut self, bound: [V; N]) {
        self.archive.region.close_if(&|other| bound.starts_with(other));
        self.list_open_zones();
    }

    fn searched_gap(&self) -> V {
        self.searched_gap
    }

    fn set_searched_gap(&mut self, gap: V) {
        self.searched_gap = gap;
        self.list_open_zones();
    }

    #[inline]
    fn contains(&self, point: [V; N], gap: V) -> bool {
        gap > self.searched_gap && self.has_zone_for(point, gap)
    }

    fn insert(&mut self, point: [V; N], flow: StoredFlow) {
        self.archive.insert(&point[..self.archive.region.dimension()], || flow);
        self.list_open_zones();
    }

    fn build_bound(&mut self, cycles: &[ResidualCycle<V, N>], _most_gap: V, _work: usize) -> usize {
        let sums = cycles.iter().scan([V::ZERO; N], |sum, cycle| {
            *sum = plus(*sum, cycle.change.map(|change| change.min(V::ZERO) * cycle.most_copies.into()));
            Some(*sum)
        });
        self.ideal_changes = std::iter::once([V::ZERO; N]).chain(sums).collect();
        0
    }

    #[inline(always)]
    fn may_complete(&self, point: [V; N], gap: V, count: usize) -> bool {
        self.has_zone_for(plus(point, self.ideal_changes[count]), gap)
    }
}
