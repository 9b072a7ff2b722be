//! Two summed criteria, stretch by stretch of the front (the two-phase method of Ulungu and Teghem).
//!
//! Between two known points, labels are ordered by the weighted sum that makes those points equal.
//! Its estimate is exact, and the corners between known points cap it, so only labels near the hull
//! are made. A stretch that proves costly is split at its best point, and its halves run in parallel.
//! A compromise follows only the stretch in which the two memberships cross.

use dashu_int::IBig;

use super::corridor::Corridor;
use super::level::{Level, Whole};
use super::levels::Levels;
use super::search::{Allowance, Destination, End, Found, Goal, NONE, Space, Step, Trail, search};
use super::star::{Link, Star};
use super::tree::{Stopped, Tree};

/// A stretch is split once it has settled this many labels for each node; a split costs two trees.
const LABELS_PER_NODE: f64 = 1.0;

/// Which points are sought.
pub(super) enum Sought {
    /// The rest of the front, after the point with these levels.
    After([i128; 2]),
    /// Both ends of the front, and the points on either side of equal membership. The memberships
    /// are zero at these levels, or else at the nadir.
    Crossing(Option<[i128; 2]>),
}

/// Nondominated routes in no order, and whether they are all that were sought. No route without a
/// repeated node is above `top`.
pub(super) fn explore<V: Levels>(
    corridor: &Corridor<V>,
    top: [i128; 2],
    sought: Sought,
    allowance: Allowance,
) -> (Vec<Found<V>>, bool) {
    let [first, second] = top.map(|top| i128::BITS - top.leading_zeros());
    if first + second <= i64::BITS && first.max(second) < i64::SAFE_BITS {
        Plane::<i64>::new(corridor, top, allowance).run(sought)
    } else {
        Plane::<i128>::new(corridor, top, allowance).run(sought)
    }
}

/// The first two lanes, which must be whole.
pub(super) fn pair<W: Whole>(levels: &impl Levels) -> [W; 2] {
    [0, 1].map(|lane| W::from_exact(levels.lanes()[lane].to_exact()))
}

#[inline]
fn weigh<W: Whole>(weights: [W; 2], levels: [W; 2]) -> W {
    weights[0] * levels[0] + weights[1] * levels[1]
}

/// Says whether anything is sought between two neighbouring points.
type Wanted<'a, W> = &'a (dyn Fn([W; 2], [W; 2]) -> bool + Sync);
/// Routes, and whether none is missing.
type Yield<W> = (Vec<Found<[W; 2]>>, bool);

struct Plane<'a, W> {
    leaving: Star<Link<[W; 2]>>,
    entering: Star<Link<[W; 2]>>,
    ahead: Vec<[W; 2]>,
    destination: u32,
    top: [i128; 2],
    allowance: Allowance<'a>,
}

impl<'a, W: Whole> Plane<'a, W>
where
    [W; 3]: Levels<Level = W>,
{
    fn new<V: Levels>(corridor: &Corridor<V>, top: [i128; 2], allowance: Allowance<'a>) -> Self {
        let leaving = corridor.links.map(|link| Link { node: link.node, edge: link.edge, cost: pair(&link.cost) });
        let ahead = corridor.ahead.iter().map(pair).collect();
        Self { entering: leaving.reversed(), leaving, ahead, destination: corridor.destination, top, allowance }
    }

    fn run<V: Levels>(&self, sought: Sought) -> (Vec<Found<V>>, bool) {
        let (found, complete) = self.allowance.control.in_pool(|| self.seek(sought));
        let convert = |Found { levels, edges, proven }: Found<[W; 2]>| Found {
            levels: V::from_fn(2, |lane| Level::from_exact(levels[lane].to_exact())),
            edges,
            proven,
        };
        (found.into_iter().map(convert).collect(), complete)
    }

    fn seek(&self, sought: Sought) -> Yield<W> {
        let Some(last) = self.best_in(1) else { return (Vec::new(), false) };
        let (end, mut found) = (last.levels, vec![last]);
        let (between, complete) = match sought {
            Sought::After(start) => self.fill(vec![start.map(W::narrow), end], &|_, _| true),
            Sought::Crossing(worst) => {
                let Some(first) = self.best_in(0) else { return (found, false) };
                let (start, best) = (first.levels, [first.levels[0], end[1]]);
                let worst = worst.unwrap_or([end[0].into(), start[1].into()]);
                let margin = |lane: usize, levels: [W; 2]| IBig::from(worst[lane] - levels[lane].into());
                let leans_first = |at| margin(0, at) * margin(1, best) >= margin(1, at) * margin(0, best);
                found.push(first);
                self.fill(vec![start, end], &|before, after| leans_first(before) && !leans_first(after))
            }
        };
        found.extend(between);
        (found, complete)
    }

    /// The end of the front at which `lane` is least; none if the run was stopped.
    fn best_in(&self, lane: usize) -> Option<Found<[W; 2]>> {
        let weights = [0, 1].map(|other| W::narrow((other == lane).into()));
        let space = self.weighted(weights, |node| self.ahead[node as usize][lane]);
        let ceiling = [self.top[lane], self.top[0], self.top[1]].map(W::narrow);
        let mut goal = Destination::new(self.destination, ceiling, &Clone::clone, 0);
        search(&space, &mut goal, self.allowance);
        goal.found.pop().map(|Found { levels: [_, first, second], edges, proven }| Found {
            levels: [first, second],
            edges,
            proven,
        })
    }

    fn weighted(&self, weights: [W; 2], estimate: impl Fn(u32) -> W) -> Weighted<'_, W> {
        let ahead = (0..).zip(&self.ahead).map(|(node, &[first, second])| [estimate(node), first, second]).collect();
        Weighted { leaving: &self.leaving, weights, ahead }
    }

    /// The normal of the chord from `start` to `end`, coarsened until weighted sums fit. Any
    /// positive weights would give the same points.
    fn weights(&self, start: [W; 2], end: [W; 2]) -> [W; 2] {
        let mut weights: [i128; 2] = [start[1].minus(&end[1]).into(), end[0].minus(&start[0]).into()];
        let fits = |weight: i128, top: i128| weight <= 1 || weight.saturating_mul(top) <= 1 << (W::SAFE_BITS - 1);
        while !(fits(weights[0], self.top[0]) && fits(weights[1], self.top[1])) {
            weights = weights.map(|weight| weight / 2);
        }
        weights.map(|weight| W::narrow(weight.max(1)))
    }

    /// The wanted points between the first and the last of `known`, which rise in the first lane.
    fn fill(&self, known: Vec<[W; 2]>, wanted: Wanted<W>) -> Yield<W> {
        let (Some(&start), Some(&end)) = (known.first(), known.last()) else { return (Vec::new(), true) };
        let patience = (LABELS_PER_NODE * self.ahead.len() as f64) as u32;
        let mut stretch = Stretch::new(known, self.weights(start, end), wanted, self.destination, patience);
        if stretch.cap < W::ZERO {
            return (Vec::new(), true);
        }
        let Ok(space) = self.estimated(stretch.weights, stretch.cap) else { return (Vec::new(), false) };
        let end = search(&space, &mut stretch, self.allowance).0;
        drop(space);
        let (End::Finished, Some(middle)) = (end, stretch.middle) else {
            return (stretch.found, end == End::Exhausted);
        };
        let middle = stretch.known.partition_point(|&known| known < middle);
        let (left, right) = (stretch.open_part(&stretch.known[..=middle]), stretch.open_part(&stretch.known[middle..]));
        let (left, right) = rayon::join(|| self.fill(left, wanted), || self.fill(right, wanted));
        stretch.found.extend(left.0.into_iter().chain(right.0));
        (stretch.found, left.1 && right.1)
    }

    /// The graph under `weights`, with estimates that are exact up to `cap`.
    fn estimated(&self, weights: [W; 2], cap: W) -> Result<Weighted<'_, W>, Stopped> {
        let mut tree = Tree::new();
        tree.plant(self.ahead.len(), self.destination);
        tree.grow(&cap, NONE, self.allowance.control, |tree, node, &distance| {
            for link in self.entering.of(node) {
                tree.offer(link.node, distance + weigh(weights, link.cost), [node, link.edge]);
            }
        })?;
        Ok(self.weighted(weights, |node| tree.estimate(node).min(cap + W::narrow(1))))
    }
}

/// The plane with a weighted sum put before its two lanes.
struct Weighted<'a, W> {
    leaving: &'a Star<Link<[W; 2]>>,
    weights: [W; 2],
    ahead: Vec<[W; 3]>,
}

impl<W: Whole> Space<[W; 3]> for Weighted<'_, W> {
    fn node_count(&self) -> usize {
        self.ahead.len()
    }

    fn start(&self) -> (u32, [W; 3]) {
        (0, self.ahead[0])
    }

    #[inline]
    fn extend(&self, node: u32, bound: &[W; 3], mut visit: impl FnMut(u32, u32, [W; 3])) {
        let behind: [W; 3] = std::array::from_fn(|lane| bound[lane].minus(&self.ahead[node as usize][lane]));
        for link in self.leaving.of(node) {
            let (cost, ahead) =
                ([weigh(self.weights, link.cost), link.cost[0], link.cost[1]], self.ahead[link.node as usize]);
            visit(link.edge, link.node, std::array::from_fn(|lane| behind[lane] + cost[lane] + ahead[lane]));
        }
    }
}

/// The goal of the points between two known ones.
struct Stretch<'a, W> {
    /// Points of the front, by rising first lane.
    known: Vec<[W; 2]>,
    /// The levels that every point inside the stretch is below.
    corner: [W; 2],
    weights: [W; 2],
    wanted: Wanted<'a, W>,
    destination: u32,
    patience: u32,
    /// The greatest weighted sum of a wanted point that may still be missing; negative if there is none.
    cap: W,
    /// Every wanted point with a smaller weighted sum is known.
    reached: W,
    /// The known point that is furthest below the chord, if any is.
    middle: Option<[W; 2]>,
    found: Vec<Found<[W; 2]>>,
}

impl<'a, W: Whole> Stretch<'a, W> {
    fn new(known: Vec<[W; 2]>, weights: [W; 2], wanted: Wanted<'a, W>, destination: u32, patience: u32) -> Self {
        let (corner, zero) = ([known[known.len() - 1][0], known[0][1]], W::ZERO);
        let (middle, found) = (None, Vec::new());
        let mut stretch =
            Self { known, corner, weights, wanted, destination, patience, cap: zero, reached: zero, middle, found };
        stretch.review();
        stretch
    }

    fn review(&mut self) {
        let gaps = self.known.windows(2).filter_map(|gap| self.gap_cap(gap[0], gap[1]));
        self.cap = gaps.max().unwrap_or(W::narrow(-1));
        let weighed = |levels: &[W; 2]| weigh(self.weights, *levels);
        let chord = weighed(&self.known[0]).min(weighed(&self.known[self.known.len() - 1]));
        self.middle = self.known.iter().copied().min_by_key(weighed).filter(|middle| weighed(middle) < chord);
    }

    /// The greatest weighted sum of a point between two neighbours, if one may be missing there.
    fn gap_cap(&self, before: [W; 2], after: [W; 2]) -> Option<W> {
        let inside = [after[0], before[1]].map(|level| level + W::narrow(-1));
        let has_room = inside[0] > before[0] && inside[1] > after[1];
        has_room.then(|| weigh(self.weights, inside)).filter(|&cap| cap >= self.reached && (self.wanted)(before, after))
    }

    /// `points` from the first gap that is still open to the last.
    fn open_part(&self, points: &[[W; 2]]) -> Vec<[W; 2]> {
        let is_open = |gap: &[[W; 2]]| self.gap_cap(gap[0], gap[1]).is_some();
        let range = points.windows(2).position(is_open).zip(points.windows(2).rposition(is_open));
        range.map_or_else(Vec::new, |(first, last)| points[first..last + 2].to_vec())
    }
}

impl<W: Whole> Goal<[W; 3]> for Stretch<'_, W> {
    #[inline]
    fn is_hopeless(&self, bound: &[W; 3]) -> bool {
        bound[0] > self.cap || bound[1] >= self.corner[0] || bound[2] >= self.corner[1]
    }

    #[inline]
    fn settle(&mut self, node: u32, &[sum, first, second]: &[W; 3], label: u32, trail: &Trail) -> Step {
        self.reached = sum;
        if node != self.destination {
            return if label >= self.patience && self.middle.is_some() { Step::Finish } else { Step::Extend };
        }
        let after = self.known.partition_point(|known| known[0] <= first);
        if after > 0 && self.known[after - 1][1] > second {
            self.known.insert(after, [first, second]);
            self.found.push(Found { levels: [first, second], edges: trail.edges(label), proven: true });
            self.review();
        }
        Step::Skip
    }
}
