//! Two criteria: one survey for the triangle between each two neighbouring extreme points.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashu_int::IBig;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::combine::Item;
use super::ground::{padded, weighted};
use super::hull::{Hull, is_within};
use super::outlook::Outlook;
use super::question::Solver;
use super::region::Region;
use super::stored::{Found, StoredFlow};
use super::survey::Survey;
use crate::archive::Staircase;
use crate::halt::Halt;
use crate::reduce::{Summary, in_lowest_terms};
use crate::{Class, Control};

/// Every triangle gets a little work before any gets much, so that a stopped run has points everywhere.
const BUDGETS: [usize; 3] = [1 << 16, 1 << 22, usize::MAX];

pub(super) fn front(
    hull: Hull,
    solver: &dyn Solver,
    control: &Control,
    emit: &mut dyn FnMut(Found),
) -> Result<Summary, Halt> {
    let mut triangles: Vec<_> = (1..hull.points.len()).map(|right| Triangle::new(&hull, right)).collect();
    let mut result = if hull.is_complete { Ok(()) } else { Err(Halt::Stopped) };
    let (finished, points, count) = (AtomicUsize::new(0), AtomicUsize::new(hull.points.len()), triangles.len());
    for budget in BUDGETS {
        let unfinished = triangles.par_iter_mut().with_max_len(1).filter(|triangle| !triangle.is_finished);
        result = result.and_then(|()| {
            unfinished.try_for_each(|triangle| {
                let (known, settled) = (triangle.points.len(), triangle.settled);
                Survey::run(triangle, settled, budget, solver, control)?;
                triangle.outlook = Outlook::default();
                triangle.is_finished = triangle.highest_corner().is_none();
                finished.fetch_add(triangle.is_finished.into(), Relaxed);
                points.fetch_add(triangle.points.len().wrapping_sub(known), Relaxed);
                control.report(points.load(Relaxed), Some(finished.load(Relaxed) as f64 / count as f64));
                if control.is_stopped() { Err(Halt::Stopped) } else { Ok(()) }
            })
        });
    }
    if let Err(halt @ (Halt::Refused(_) | Halt::Unbounded(_) | Halt::Infeasible(_) | Halt::Unmet(_))) = result {
        return Err(halt);
    }
    let unfinished = triangles.iter().filter(|triangle| !triangle.is_finished);
    let bounds: Vec<_> =
        unfinished.map(|triangle| vec![triangle.ends[0][0].into(), triangle.ends[1][1].into()]).collect();
    let summary = Summary::complete_if(hull.is_complete && bounds.is_empty());
    let mut triangles = triangles.into_iter();
    for extreme in hull.points {
        let inside = triangles.next().into_iter().flat_map(|triangle| triangle.into_inner_points(solver.two_way()));
        std::iter::once(extreme)
            .chain(inside)
            .filter(|point| is_within(&point.values, &hull.ceiling))
            .for_each(&mut *emit);
    }
    Ok(Summary { bounds: if hull.is_complete { bounds } else { Vec::new() }, ..summary })
}

struct Triangle {
    ends: [[i64; 2]; 2],
    ceiling: [i64; 2],
    weights: [i64; 2],
    /// The least weighted sum of any flow.
    least: i128,
    /// The two ends, and the points found between them.
    points: Staircase<StoredFlow>,
    closed: FxHashSet<[i64; 2]>,
    settled: i64,
    is_finished: bool,
    outlook: Outlook,
}

impl Triangle {
    /// The triangle to the left of the extreme point at `right`.
    fn new(hull: &Hull, right: usize) -> Self {
        let ends: [[i64; 2]; 2] = [right - 1, right].map(|end| padded(&hull.points[end].values, 0));
        let normal = in_lowest_terms(vec![IBig::from(ends[0][1] - ends[1][1]), IBig::from(ends[1][0] - ends[0][0])]);
        let weights = hull.fitted(&normal);
        // Weights that were rounded to fit may favour another extreme point; the sums are convex along the hull.
        let sums = |side: &mut dyn Iterator<Item = &Found>| {
            let mut least = i128::MAX;
            side.map(|point| weighted(&weights, &point.values))
                .take_while(|&sum| sum < std::mem::replace(&mut least, sum))
                .min()
        };
        let least =
            sums(&mut hull.points[..right].iter().rev()).min(sums(&mut hull.points[right..].iter())).unwrap_or(0);
        let mut points = Staircase::new();
        ends.into_iter().for_each(|end| points.insert(end, StoredFlow::default()));
        let (ceiling, closed) = (padded(&hull.ceiling, 0), FxHashSet::default());
        Self {
            ends,
            ceiling,
            weights,
            least,
            points,
            closed,
            settled: -1,
            is_finished: false,
            outlook: Outlook::default(),
        }
    }

    fn excess(&self, point: [i64; 2]) -> i128 {
        weighted(&self.weights, &point) - self.least
    }

    /// The least first value of each step of the staircase, with its corner if that is open.
    fn open_corners(&self) -> impl Iterator<Item = (i64, [i64; 2], i128)> + '_ {
        let points = self.points.points().map(|(point, _)| point);
        points.clone().zip(points.skip(1)).filter_map(|(left, right)| {
            let corner = [self.ceiling[0].min(right[0] - 1), self.ceiling[1].min(left[1] - 1)];
            // The ends are nondominated, so a new point is strictly between them in both criteria.
            let is_inside = corner[0] >= left[0].max(self.ends[0][0] + 1) && corner[1] > self.ends[1][1];
            let excess = self.excess(corner);
            (is_inside && excess > self.settled.into() && !self.closed.contains(&corner))
                .then_some((left[0], corner, excess))
        })
    }

    fn into_inner_points(self, two_way: u32) -> impl Iterator<Item = Found> {
        let ([left, right], proven_up_to) = (self.ends, i128::from(self.settled) + self.least);
        let normal = [left[1] - right[1], right[0] - left[0]];
        let inner = self.points.into_points().filter(move |(point, _)| ![left, right].contains(point));
        let found = inner.map(move |(point, flow)| Found {
            values: point.into(),
            flow,
            class: if weighted(&normal, &point) == weighted(&normal, &left) {
                Class::Supported
            } else {
                Class::Unsupported
            },
            weights: Vec::new(),
            // Whatever dominates a point has a smaller weighted sum.
            proven: self.is_finished || weighted(&self.weights, &point) <= proven_up_to + 1,
        });
        found.filter(move |point| point.proven || !point.flow.goes_to_and_fro(two_way))
    }
}

impl Region<2> for Triangle {
    fn weights(&self) -> [i64; 2] {
        self.weights
    }

    fn highest_corner(&self) -> Option<([i64; 2], i128)> {
        self.open_corners().map(|(_, corner, excess)| (corner, excess)).max_by_key(|&(_, excess)| excess)
    }

    fn close(&mut self, corner: [i64; 2]) {
        self.closed.insert(corner);
    }

    fn settle(&mut self, level: i64) {
        self.settled = level;
    }

    #[inline]
    fn admits(&self, point: [i64; 2], excess: i64) -> bool {
        excess > self.settled
            && self.outlook.is_promising(point[0], excess, 0)
            && point[0] < self.ends[1][0]
            && is_within(&point, &self.ceiling)
            && self.points.step_at(point[0]).is_some_and(|(step, _)| point[1] < step[1])
    }

    fn insert(&mut self, point: [i64; 2], flow: StoredFlow) {
        self.points.insert(point, flow);
    }

    fn look_ahead(&mut self, items: &[Item<2>], level: i64, effort: usize) {
        let corners: Vec<_> = self.open_corners().map(|(low, corner, excess)| ([low, corner[0]], excess)).collect();
        self.outlook.rebuild(&corners, self.weights[0], items, level, effort);
    }

    #[inline(always)]
    fn is_promising(&self, point: [i64; 2], excess: i64, count: usize) -> bool {
        self.outlook.is_promising(point[0], excess, count)
    }
}
