//! Follows the totals that side limits measure through a sum of cycles, and prunes sums that cannot meet them.
//!
//! Each limit is taken alone. Its slack adds to the gap, so a round leaves its total a narrow window, which is to a
//! [`KnapsackBound`] what a search zone is.

use std::ops::RangeInclusive;

use super::knapsack_bound::{KnapsackBound, ZoneRange};
use super::point::Value;
use super::residual_network::{ResidualCycle, ResidualSide};

pub(super) struct SideBound<V> {
    /// What the present sum adds to the total.
    pub value: V,
    limits: [V; 2],
    multiplier: V,
    /// What each residual arc adds.
    changes: Vec<V>,
    /// The round's cycles, with what they add to this total.
    cycles: Vec<ResidualCycle<V, 1>>,
    /// For each number of cycles, the values from which their sums may reach the window.
    ranges: Vec<[V; 2]>,
    knapsack: KnapsackBound<V>,
}

impl<V: Value> SideBound<V> {
    pub fn new(side: &ResidualSide) -> Self {
        Self {
            value: V::ZERO,
            limits: side.limits.map(V::clamped),
            multiplier: V::clamped(side.multiplier),
            changes: side.costs.iter().flat_map(|&cost| [cost, -cost].map(V::from_i128)).collect(),
            cycles: Vec::new(),
            ranges: Vec::new(),
            knapsack: KnapsackBound::default(),
        }
    }

    #[inline]
    pub fn change_over(&self, arcs: &[u32]) -> V {
        arcs.iter().map(|&arc| self.changes[arc as usize]).sum()
    }

    #[inline(always)]
    pub fn change_of(&self, cycle: usize) -> V {
        self.cycles[cycle].change[0]
    }

    /// Whether a flow that meets the limits may fail to without this change.
    pub fn is_helped_by(&self, change: V) -> bool {
        (change > V::ZERO && self.limits[0] > -V::UNLIMITED) || (change < V::ZERO && self.limits[1] < V::UNLIMITED)
    }

    /// What the present sum's slack adds to its gap; `None` if it breaks a limit.
    #[inline]
    pub fn slack_gap(&self) -> Option<i128> {
        let [low, high] = self.limits;
        (low <= self.value && self.value <= high).then(|| self.multiplier.product(high - self.value))
    }

    /// Call [`Self::rebuild`] next.
    pub fn set_cycles<const N: usize>(&mut self, cycles: &[ResidualCycle<V, N>], arcs: &[u32]) {
        let own = |cycle: &ResidualCycle<V, N>| ResidualCycle {
            reduced_cost: cycle.reduced_cost,
            change: [self.change_over(&arcs[cycle.arcs.clone()])],
            most_copies: cycle.most_copies,
            arcs: 0..0,
        };
        self.cycles = cycles.iter().map(own).collect();
    }

    /// Prepares for sums up to `most_gap`, with about this much `work`.
    pub fn rebuild(&mut self, most_gap: V, work: usize) {
        let [mut low, high] = self.limits;
        if self.multiplier > V::ZERO {
            low = low.max(high - most_gap.max(V::ZERO) / self.multiplier);
        }
        self.ranges = vec![[low, high]];
        self.ranges.extend(self.cycles.iter().scan([low, high], |range, cycle| {
            let change = cycle.change[0] * cycle.most_copies.into();
            range[usize::from(change < V::ZERO)] -= change;
            Some(*range)
        }));
        let window = (low <= high && high - low < V::MOST).then_some(ZoneRange { low, high, gap: most_gap.wide() });
        self.knapsack.rebuild(window.as_slice(), self.multiplier, &self.cycles, most_gap, work);
    }

    /// False only if no sum of the first `count` cycles leads to the window, after this `change`.
    #[inline(always)]
    pub fn may_complete(&self, change: V, gap: V, count: usize) -> bool {
        let (value, [low, high]) = (self.value + change, self.ranges[count]);
        low <= value && value <= high && self.knapsack.may_complete(value, gap, count)
    }

    /// Those of the numbers of `copies` of a cycle after which the cycles before it may reach the window.
    #[inline]
    pub fn narrow(&self, cycle: usize, copies: RangeInclusive<i64>) -> RangeInclusive<i64> {
        let (change, [low, high]) = (self.change_of(cycle), self.ranges[cycle].map(|end| end - self.value));
        if change == V::ZERO || copies.end() <= copies.start() {
            return copies;
        }
        let (step, low, high) = if change > V::ZERO { (change, low, high) } else { (-change, -high, -low) };
        let [least, most] = [-(-low).over(step), high.over(step)].map(|count| i64::clamped(count.wide()));
        least.max(*copies.start())..=most.min(*copies.end())
    }
}
