//! For two objectives: the part of the search region above one edge of the hull.
//!
//! That is the triangle between two neighbouring supported points. Under side limits the edge's ends are no flows, so
//! it is the *strip* of the first values that the edge spans. A strip keeps a staircase of its own between the ends of
//! the whole front, and answers for the zones whose bounds lie in it.

use super::hyperplane::Hyperplane;
use super::knapsack_bound::{KnapsackBound, ZoneRange};
use super::long_edge::Stretch;
use super::point::{FrontPoint, Value, padded, widened};
use super::region::Region;
use super::residual_network::ResidualCycle;
use crate::Class;
use crate::objective_space::{PlanarSearchRegion, is_in_zone};
use crate::reduce::StoredFlow;

/// What a point adds to the building of a knapsack bound.
const STEPS_PER_POINT: usize = 16;

pub(super) struct Triangle<V> {
    ends: [[V; 2]; 2],
    hyperplane: Hyperplane<V, 2>,
    /// Its first end, if that is an extreme point.
    pub extreme_point: Option<FrontPoint>,
    /// The flow of its first end, if its edge is long.
    start: Option<StoredFlow>,
    /// Present while it is too long to be searched.
    pub long_stretch: Option<Stretch>,
    /// Every wanted point is strictly below this: within the limits, and between the ends.
    bound: [V; 2],
    /// The least first value of a wanted point.
    first: V,
    points: PlanarSearchRegion<V, StoredFlow>,
    searched_gap: V,
    pub knapsack: KnapsackBound<V>,
}

impl<V: Value> Triangle<V> {
    pub fn new(ends: [[V; 2]; 2], hyperplane: Hyperplane<V, 2>, limit_bound: [V; 2]) -> Self {
        let bound = [limit_bound[0].min(ends[1][0]), limit_bound[1].min(ends[0][1])];
        let (points, (extreme_point, start, long_stretch, knapsack)) =
            (PlanarSearchRegion::between(ends), Default::default());
        Self {
            ends,
            hyperplane,
            extreme_point,
            start,
            long_stretch,
            bound,
            first: ends[0][0],
            points,
            searched_gap: -V::ONE,
            knapsack,
        }
    }

    /// The strip of the first values from `first` up to `next`, between the `ends` of the front.
    pub fn strip(ends: [[V; 2]; 2], hyperplane: Hyperplane<V, 2>, [first, next]: [V; 2]) -> Self {
        Self { first, ..Self::new(ends, hyperplane, [next, V::UNLIMITED]) }
    }

    /// No point of it is below this in either value.
    pub fn ideal_point(&self) -> [V; 2] {
        [self.first, self.ends[1][1]]
    }

    /// The triangle over a part of this one's edge. One in which the limits leave nothing is never long, so limits
    /// cut the halving short.
    pub fn over(&mut self, stretch: Stretch) -> Self {
        let ends = stretch.ends.map(|end| padded(&end, V::ZERO));
        let hyperplane =
            Hyperplane::new(self.hyperplane.facet.clone(), self.hyperplane.shift, [ends[0][0], ends[1][1]]);
        let mut part = Self::new(ends, hyperplane, self.bound);
        (part.extreme_point, part.start) = (self.extreme_point.take(), Some(stretch.first_flow()));
        part.long_stretch = Some(stretch).filter(|stretch| stretch.is_long() && part.is_open());
        part
    }

    pub fn is_part_of_edge(&self) -> bool {
        self.start.is_some()
    }

    pub fn is_open(&self) -> bool {
        self.open_zones().next().is_some()
    }

    /// The number of its points, without its last end.
    pub fn len(&self) -> usize {
        self.points.len() - 1
    }

    /// The least first value of each open zone, its local upper bound within the limits, and its gap.
    fn open_zones(&self) -> impl Iterator<Item = (V, [V; 2], i128)> {
        self.points.open_zones().filter_map(|[ideal, bound]| {
            let bound = [0, 1].map(|objective| bound[objective].min(self.bound[objective]));
            // The ends are nondominated, so a new point is strictly above each in one objective. A strip's first
            // zone reaches as far to the left as that, since the zones before it are not searched.
            let low = if ideal[0] < self.first { self.ends[0][0] } else { ideal[0] };
            let least = [low.max(self.ends[0][0] + V::ONE), self.ends[1][1] + V::ONE];
            let gap = self.hyperplane.zone_gap(bound);
            let is_open = bound[0] >= self.first && is_in_zone(&least, &bound) && gap > self.searched_gap.wide();
            is_open.then_some((low, bound, gap))
        })
    }

    /// Takes its points from the whole front, which is in order, and closes every zone.
    pub fn fill(&mut self, front: &[([V; 2], StoredFlow)]) {
        let [start, end] = [self.first, self.bound[0]].map(|first| front.partition_point(|(it, _)| it[0] < first));
        for (point, flow) in &front[start..end.max(start)] {
            if is_in_zone(point, &self.bound) && !self.points.weakly_dominates(*point) {
                self.points.insert(*point, flow.clone());
            }
        }
        let open: Vec<_> = self.open_zones().collect();
        open.into_iter().for_each(|(_, bound, _)| self.points.close(bound));
    }

    /// Hands over its points in order, without its last end.
    pub fn emit(mut self, gives_classes: bool, emit: &mut dyn FnMut(FrontPoint)) {
        let ([left, right], is_open, [of_first, of_second]) = (self.ends, self.is_open(), self.hyperplane.weights);
        // Whatever dominates a point has a gap that is smaller by one of the weights.
        let proven_gap = (self.searched_gap + of_first.min(of_second)).wide();
        let class = |[first, second]: [V; 2]| {
            let side = V::compare_products(first - left[0], left[1] - right[1], left[1] - second, right[0] - left[0]);
            if side.is_eq() { Class::Supported } else { Class::Unsupported }
        };
        for (point, flow) in self.points.into_points().filter(|&(point, _)| point != right && point[0] >= self.first) {
            let (flow, class) = (self.start.take().unwrap_or(flow), gives_classes.then(|| class(point)));
            let is_proven = !is_open || self.hyperplane.gap(point) <= proven_gap;
            let found = || FrontPoint { values: widened(&point), flow, class, weights: Vec::new(), is_proven };
            emit(self.extreme_point.take().unwrap_or_else(found));
        }
    }
}

impl<V: Value> Region<V, 2> for Triangle<V> {
    fn hyperplane(&self) -> &Hyperplane<V, 2> {
        &self.hyperplane
    }

    fn start(&self) -> Option<&StoredFlow> {
        self.start.as_ref()
    }

    fn widest_zone(&self) -> Option<([V; 2], i128)> {
        self.open_zones().map(|(_, bound, gap)| (bound, gap)).max_by_key(|&(_, gap)| gap)
    }

    fn close(&mut self, bound: [V; 2]) {
        self.points.close(bound);
    }

    fn searched_gap(&self) -> V {
        self.searched_gap
    }

    fn set_searched_gap(&mut self, gap: V) {
        self.searched_gap = gap;
    }

    #[inline]
    fn contains(&self, point: [V; 2], gap: V) -> bool {
        gap > self.searched_gap
            && self.knapsack.may_complete(point[0], gap, 0)
            && is_in_zone(&point, &self.bound)
            && !self.points.weakly_dominates(point)
    }

    fn insert(&mut self, point: [V; 2], flow: StoredFlow) {
        self.points.insert(point, flow);
    }

    fn build_bound(&mut self, cycles: &[ResidualCycle<V, 2>], most_gap: V, work: usize) -> usize {
        let weight = self.hyperplane.weights[0];
        let mut zones: Vec<_> =
            self.open_zones().map(|(low, bound, gap)| ZoneRange { low, high: bound[0] - V::ONE, gap }).collect();
        if let Some(zone) = zones.first_mut().filter(|_| weight > V::ZERO) {
            // Further left, the zone lies below the hull.
            zone.low = zone.low.max(zone.high - V::clamped(zone.gap / weight.wide()));
        }
        self.knapsack.rebuild(&zones, weight, cycles, most_gap, work);
        STEPS_PER_POINT * self.len()
    }

    #[inline(always)]
    fn may_complete(&self, point: [V; 2], gap: V, count: usize) -> bool {
        self.knapsack.may_complete(point[0], gap, count)
    }

    #[inline(always)]
    fn is_overshot(&self, point: [V; 2], cycle: &ResidualCycle<V, 2>, copies: i64) -> bool {
        self.knapsack.is_overshot(point[0], cycle, copies)
    }
}
