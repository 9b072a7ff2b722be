//! From the envelope to its points in order, with what is proven of them and a bound on the rest.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::boundary::Boundary;
use super::stretches::{EVERYWHERE, Stretches, extend};
use crate::mip::{BoundingHyperplane, Region};
use crate::objective_space::{Envelope, EnvelopePoint, lowest, round_up};
use crate::reduce::{Status, Summary};

/// Of an approximation's gap, one share goes to pruning and one to dropping vertices. Together they are a little under
/// 1, which covers the rounding of both.
pub(crate) const PRUNING_SHARE: f64 = 0.6;
const THINNING_SHARE: f64 = 0.39;

/// Where a stopped search may still be missing points.
pub(crate) enum Unfinished {
    Anywhere,
    /// In these regions, and above hyperplanes that bound all solutions.
    Within(Vec<Stretches>, Vec<BoundingHyperplane>),
}

/// Each point, and whether it is proven together with its segment.
pub(crate) fn conclude<'a, T>(
    envelope: &'a Envelope<T>,
    boundary: &Arc<Boundary>,
    gap: Option<&RBig>,
    unfinished: Option<Unfinished>,
) -> (Vec<(EnvelopePoint<'a, T>, bool)>, Summary) {
    let mut points = envelope.points();
    let (summary, unproven) = match (unfinished, gap) {
        (Some(Unfinished::Anywhere), _) => (Summary::complete_if(false), vec![EVERYWHERE]),
        (Some(Unfinished::Within(regions, hyperplanes)), _) => {
            bound_what_is_missing(boundary, &points, regions, &hyperplanes)
        }
        (None, None) => (Summary::default(), Vec::new()),
        (None, Some(gap)) => {
            points = thinned(points, THINNING_SHARE * gap.to_f64_fast().min(1.0));
            let summary = Summary { status: Status::Approximate, gap: Some(gap.clone()), ..Summary::default() };
            (summary, vec![EVERYWHERE])
        }
    };
    let positions: Vec<_> = points.iter().map(|point| boundary.frame.position(floats(point))).collect();
    let with_proof = |(index, point): (usize, EnvelopePoint<'a, T>)| {
        let (from, to) = (positions[index], positions[index + usize::from(point.joined)]);
        let next_open = unproven.get(unproven.partition_point(|range| range[1] < from));
        (point, !next_open.is_some_and(|range| range[0] <= to))
    };
    (points.into_iter().enumerate().map(with_proof).collect(), summary)
}

fn floats<T>(point: &EnvelopePoint<T>) -> [f64; 2] {
    point.values.each_ref().map(RBig::to_f64_fast)
}

/// Each criterion's range.
fn ranges<T>(points: &[EnvelopePoint<T>]) -> [f64; 2] {
    let ends = points.first().zip(points.last());
    ends.map_or([0.0; 2], |(first, last)| [0, 1].map(|at| (&last.values[at] - &first.values[at]).to_f64_fast().abs()))
}

/// Drops each inner vertex that exceeds the chord over it by no more than `tolerance` times the ranges.
fn thinned<T>(points: Vec<EnvelopePoint<T>>, tolerance: f64) -> Vec<EnvelopePoint<T>> {
    let ranges = ranges(&points);
    // Exact differences keep their digits, however large the values are.
    let step = |from: usize, to: usize| {
        [0, 1].map(|at| (&points[to].values[at] - &points[from].values[at]).to_f64_fast() / ranges[at])
    };
    let is_near_chord = |from: usize, to: usize| {
        let [right, down] = step(from, to);
        (from + 1..to).map(|inner| step(from, inner)).all(|[x, y]| x * down - y * right <= tolerance * (right - down))
    };
    let (mut is_kept, mut last) = (vec![true; points.len()], 0);
    for index in 1..points.len() {
        is_kept[index] = !(points[index - 1].joined && points[index].joined && is_near_chord(last, index + 1));
        last = if is_kept[index] { index } else { last };
    }
    points.into_iter().zip(is_kept).filter_map(|(point, is_kept)| is_kept.then_some(point)).collect()
}

/// The summary of a stopped search, and the ranges of positions that are not proven.
///
/// A missing point lies on the diagonal through some point of an open range, and no deeper under it than each of its
/// node's hyperplanes allows.
fn bound_what_is_missing<T>(
    boundary: &Arc<Boundary>,
    points: &[EnvelopePoint<T>],
    regions: Vec<Stretches>,
    everywhere: &[BoundingHyperplane],
) -> (Summary, Vec<[f64; 2]>) {
    let frame = &boundary.frame;
    let (mut open, mut corners, mut excess) = (Vec::new(), Vec::new(), boundary.shift);
    // Beyond its ends the boundary is the box of the limits, which no point dominates.
    let ideal = [points.first(), points.last()].map(|end| end.map_or([f64::INFINITY; 2], floats));
    for mut region in regions {
        region.boundary = boundary.clone();
        for hyperplane in region.hyperplanes.clone().iter().map(|it| &**it).chain(everywhere) {
            region.cut_off(hyperplane);
        }
        let depth_under = |hyperplane: &BoundingHyperplane, point: [f64; 2]| {
            let per_depth = hyperplane.weights[0] * frame.scales[0] + hyperplane.weights[1] * frame.scales[1];
            (hyperplane.slack(&frame.reference(point).values) / per_depth).max(0.0) * (1.0 + 1e-9) + boundary.margin
        };
        let hyperplanes = || region.hyperplanes.iter().filter(|it| it.weights[0] + it.weights[1] > 0.0);
        for &range in &region.ranges {
            open.push([range[0] - boundary.margin, range[1] + boundary.margin]);
            let points: Vec<_> = boundary.along(range).map(|corner| corner.point).collect();
            for pair in points.windows(2) {
                let depths = hyperplanes().map(|it| depth_under(it, pair[0]).max(depth_under(it, pair[1])));
                let depth = depths.fold(f64::INFINITY, f64::min);
                let corner = [0, 1].map(|at| (pair[at][at] - depth * frame.scales[at]).max(frame.lower[at]));
                for at in 0..2 {
                    excess[at] =
                        excess[at].max((depth * frame.scales[at] + boundary.shift[at]).max(ideal[at][at] - corner[at]));
                }
                corners.push(corner);
            }
        }
    }
    let shares = [0, 1].map(|at| RBig::try_from(excess[at] / ranges(points)[at] * (1.0 + 1e-9)).ok());
    let gap = shares[0].clone().zip(shares[1].clone()).map(|(first, second)| round_up(first.max(second)));
    if frame.tolerance > 0.0 {
        // What lies in no open range is covered, not dominated.
        return (Summary { gap, ..Summary::complete_if(false) }, vec![EVERYWHERE]);
    }
    let bound = |corner: [f64; 2]| {
        corner
            .iter()
            .map(|value| RBig::try_from((value - 2.0 * f64::EPSILON * value.abs()).floor()).unwrap_or_default())
            .collect()
    };
    open.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut unproven = Vec::new();
    open.into_iter().for_each(|range| extend(&mut unproven, range));
    (Summary { gap, bounds: lowest(corners.into_iter().map(bound).collect()), ..Summary::complete_if(false) }, unproven)
}
