//! Two objectives: cuts the search region into triangles, and runs phase two in them on all cores.
//!
//! Long edges can hold more points than any memory. So they are halved only as far as the next batch of triangles
//! needs, and each batch is handed over before the next is made. Most fronts are one batch.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashu_base::Gcd;
use dashu_int::IBig;

use super::dynamic_program::{DynamicProgram, Front, Lanes};
use super::hyperplane::Facet;
use super::limits::Limits;
use super::long_edge::SHORT;
use super::phase_one::Hull;
use super::phase_two;
use super::point::{FrontPoint, Value, padded};
use super::subproblems::Subproblems;
use super::triangle::Triangle;
use crate::control::{Control, parallel};
use crate::halt::Halt;
use crate::reduce::Summary;

/// Every triangle of a batch gets a little work before any gets much, so that a stopped run has points everywhere.
/// These are the first work limit, and the factor from each to the next.
const WORK_LIMITS: [usize; 2] = [1 << 16, 64];
/// Where the dynamic program may take over, it gets its chances sooner.
const WORK_LIMITS_FOR_LANES: [usize; 2] = [1 << 12, 4];
/// For the sake of stopped runs too, long edges are cut into about this many parts at the start.
const FIRST_PARTS: usize = 1 << 14;
/// A batch holds this many parts of long edges, beside any number of whole edges.
const PARTS_PER_BATCH: usize = 1 << 11;
/// The dynamic program forms this many sums in the time of one step of phase two.
const SUMS_PER_STEP: usize = 10;

pub(super) fn front<V: Value>(
    mut hull: Hull,
    limits: &Limits,
    subproblems: &dyn Subproblems,
    control: &Control,
    emit: &mut dyn FnMut(FrontPoint),
) -> Result<Summary, Halt> {
    let mut queue = VecDeque::new();
    if limits.sides.is_empty() {
        let bound = padded::<V, 2>(&limits.bound, V::ZERO);
        let edges = parallel::map(1..hull.points.len(), |right| over_edge(&hull, right, bound, subproblems, control));
        for (triangles, extreme_point) in edges.into_iter().zip(&mut hull.points) {
            let mut triangles = triangles?;
            triangles[0].extreme_point = Some(std::mem::take(extreme_point));
            queue.extend(triangles);
        }
    } else {
        queue = strips(&hull, control);
        queue.front_mut().into_iter().for_each(|it| it.extreme_point = Some(std::mem::take(&mut hull.points[0])));
    }
    let (last, mut bounds, progress, mut second) = (hull.points.pop(), Vec::new(), Progress::default(), i128::MAX);
    let mut emit_triangle = |triangle: Triangle<V>| {
        bounds.extend(triangle.is_open().then(|| triangle.ideal_point().map(|value| value.wide().into()).into()));
        // A strip that is still open may hold points that an earlier one dominates.
        triangle.emit(hull.gives_classes, &mut |point| {
            if point.values[1] < second {
                second = point.values[1];
                emit(point);
            }
        });
    };
    while !queue.is_empty() && !control.is_stopped() {
        let mut batch = next_batch(&mut queue);
        let later = queue.iter().all(|triangle| triangle.long_stretch.is_none()).then_some(queue.len());
        match search_batch(&mut batch, later, &progress, subproblems, control) {
            Ok(()) | Err(Halt::Stopped) => batch.into_iter().for_each(&mut emit_triangle),
            Err(halt) => return Err(halt),
        }
    }
    queue.into_iter().for_each(emit_triangle);
    last.into_iter().for_each(emit);
    let summary = Summary::complete_if(bounds.is_empty());
    Ok(Summary { bounds, ..summary })
}

/// The triangles over the edge to the left of the extreme point at `right`.
fn over_edge<V: Value>(
    hull: &Hull,
    right: usize,
    bound: [V; 2],
    subproblems: &dyn Subproblems,
    control: &Control,
) -> Result<Vec<Triangle<V>>, Halt> {
    let ends: [[i128; 2]; 2] = [right - 1, right].map(|end| padded(&hull.points[end].values, 0));
    let sides = [ends[0][1] - ends[1][1], ends[1][0] - ends[0][0]];
    let steps = sides[0].unsigned_abs().gcd(sides[1].unsigned_abs()) as i128;
    let facet = Arc::new(Facet::through(&ends[0], sides.map(|side| IBig::from(side / steps)).into()));
    let hyperplane = hull.hyperplane(facet.clone(), &[ends[0][0], ends[1][1]], control);
    let mut triangle = Triangle::new(ends.map(|end| padded(&end, V::ZERO)), hyperplane, bound);
    if steps > SHORT && triangle.is_open() && !control.is_stopped() {
        match subproblems.edge(&facet.weights, ends) {
            Ok(stretch) => triangle = triangle.over(stretch),
            Err(Halt::Stopped) => {}
            Err(halt) => return Err(halt),
        }
    }
    Ok(split(triangle, FIRST_PARTS / hull.points.len()))
}

/// One strip for each facet that spans a whole number between the ends of the front.
fn strips<V: Value>(hull: &Hull, control: &Control) -> VecDeque<Triangle<V>> {
    let ends = [0, hull.points.len() - 1].map(|end| padded::<V, 2>(&hull.points[end].values, V::ZERO));
    let firsts = hull.facets.iter().skip(1).map(|&(_, first)| V::clamped(first).clamp(ends[0][0], ends[1][0]));
    let cuts: Vec<_> = std::iter::once(ends[0][0]).chain(firsts).chain([ends[1][0]]).collect();
    let facets = hull.facets.iter().zip(cuts.array_windows()).filter(|(_, [first, next])| first < next);
    let ideal = [ends[0][0], ends[1][1]];
    facets
        .map(|((facet, _), &span)| Triangle::strip(ends, hull.hyperplane(facet.clone(), &ideal, control), span))
        .collect()
}

/// Halves a triangle evenly, until no part is long or there are at least `count`.
fn split<V: Value>(triangle: Triangle<V>, count: usize) -> Vec<Triangle<V>> {
    let mut parts = vec![triangle];
    while parts.len() < count && parts.iter().any(|part| part.long_stretch.is_some()) {
        for mut part in std::mem::take(&mut parts) {
            match part.long_stretch.take() {
                Some(stretch) => parts.extend(stretch.halves().map(|half| part.over(half))),
                None => parts.push(part),
            }
        }
    }
    parts
}

/// Takes triangles from the front of `queue`, and splits the long ones on the way.
fn next_batch<V: Value>(queue: &mut VecDeque<Triangle<V>>) -> Vec<Triangle<V>> {
    let (mut batch, mut parts) = (Vec::new(), 0);
    while let Some(triangle) = queue.pop_front_if(|_| parts < PARTS_PER_BATCH) {
        if triangle.long_stretch.is_some() {
            split(triangle, 2).into_iter().rev().for_each(|part| queue.push_front(part));
        } else {
            parts += usize::from(triangle.is_part_of_edge());
            batch.push(triangle);
        }
    }
    batch
}

#[derive(Default)]
struct Progress {
    points: AtomicUsize,
    finished_triangles: AtomicUsize,
}

/// `later` is the number of triangles after these, if that is known.
fn search_batch<V: Value>(
    batch: &mut [Triangle<V>],
    later: Option<usize>,
    progress: &Progress,
    subproblems: &dyn Subproblems,
    control: &Control,
) -> Result<(), Halt> {
    let mut open: Vec<_> = batch.iter_mut().collect();
    let total = later.map(|later| (progress.finished_triangles.load(Relaxed) + open.len() + later) as f64);
    progress.points.fetch_add(open.len(), Relaxed);
    let (lanes, mut work) = (subproblems.lanes(), 0_usize);
    let [mut work_limit, growth] = if lanes.is_some() { WORK_LIMITS_FOR_LANES } else { WORK_LIMITS };
    loop {
        let next_limit = work_limit.saturating_mul(growth);
        let limits = [work_limit, if lanes.is_some() { next_limit } else { usize::MAX }];
        let results = parallel::map(&mut open, |triangle| {
            let known = triangle.len();
            let result = phase_two::search(*triangle, limits, subproblems, control);
            triangle.knapsack = Default::default();
            progress.points.fetch_add(triangle.len().wrapping_sub(known), Relaxed);
            let finished = progress.finished_triangles.fetch_add((!triangle.is_open()).into(), Relaxed);
            control.report(progress.points.load(Relaxed) + 1, total.map(|total| finished as f64 / total));
            result
        });
        work += results.into_iter().sum::<Result<usize, _>>()?;
        open.retain(|triangle| triangle.is_open());
        if open.is_empty() {
            return Ok(());
        }
        work_limit = next_limit;
        let Some(lanes) = &lanes else { continue };
        let budget = work.saturating_add(open.len().saturating_mul(work_limit));
        if let Some(front) = by_dynamic_program(lanes, budget, progress.points.load(Relaxed), subproblems, control)? {
            open.iter_mut().for_each(|triangle| triangle.fill(&front));
        }
    }
}

/// The whole front, which has about so many `points`, if that costs no more than `budget` steps of phase two.
fn by_dynamic_program<V: Value>(
    lanes: &Lanes,
    budget: usize,
    points: usize,
    subproblems: &dyn Subproblems,
    control: &Control,
) -> Result<Option<Front<V>>, Halt> {
    let sums = budget.saturating_mul(SUMS_PER_STEP);
    let program = DynamicProgram::new(lanes, budget / 2);
    let Some(program) = program.filter(|program| program.work(points) <= sums) else { return Ok(None) };
    control.note_method("dynamic program over lanes");
    program.solve(sums.saturating_mul(4), subproblems.wants_flows(), control)
}
