//! The class of each point of a finite front: extreme (a vertex of the front's convex hull), supported (optimal
//! for some positive weights) or unsupported.

use std::cmp::Ordering;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::polytope::Polytope;
use super::simple_weights::{WeightRounding, simplest_weights};
use crate::num::vector::{Inline, dot, floats, homogeneous, weighted_sum};
use crate::{Class, Control, Number, Point, Sense};

/// A class, and for an extreme point its weights.
type ClassAndWeights = (Class, Vec<IBig>);

/// Gives each point of a complete front its class, and each extreme one its weights. The points must be in order.
/// If `control` stops the work, they are left with neither, and a warning says so.
pub fn classify(points: &mut [Point], senses: &[Sense], control: &Control) {
    let minimised = |(value, sense): (&Number, &Sense)| match sense {
        Sense::Min => value.to_ratio(),
        Sense::Max => -value.to_ratio(),
    };
    let _phase = control.phase("classification");
    // An open end has no class, and the second of two equal points takes that of the first.
    let mut distinct: Vec<_> = points.iter().filter(|point| !point.dominated).map(|point| &point.values).collect();
    distinct.dedup();
    let values: Vec<Vec<_>> = distinct.iter().map(|it| it.iter().zip(senses).map(minimised).collect()).collect();
    let classes = match senses.len() {
        _ if points.is_empty() => None,
        2 => Some(in_the_plane(&values)),
        _ => in_space(&values, control),
    };
    if classes.is_none() && !points.is_empty() {
        control.warn("the front is complete, but the run was stopped before its points had classes and weights");
    }
    let mut classes = classes.into_iter().flatten();
    let mut last: Option<&Point> = None;
    for point in points.iter_mut().filter(|point| !point.dominated) {
        if let Some(twin) = last.filter(|last| last.values == point.values) {
            (point.class, point.weights) = (twin.class, twin.weights.clone());
            continue;
        }
        let (class, weights) = classes.next().unzip();
        point.class = class;
        point.weights = weights.into_iter().flatten().map(|weight| Number::from_ratio(weight.into())).collect();
        last = Some(point);
    }
}

/// The facets of a hull that a method has already built. They class integer points with no further search.
#[derive(Default)]
pub(crate) struct KnownFacets {
    facets: Vec<(Vec<IBig>, IBig)>,
    /// The same modulo 2⁶⁴, end to end, which rules nearly all out at once.
    residues: Vec<u64>,
}

impl KnownFacets {
    pub fn push(&mut self, weights: &[IBig], level: &IBig) {
        self.residues.extend(weights.iter().chain([level]).map(|number| number & u64::MAX));
        self.facets.push((weights.to_vec(), level.clone()));
    }

    /// The class of a nondominated point that is not extreme.
    pub fn class_of(&self, point: &[i128]) -> Class {
        let (mut is_weighted, exact) =
            (vec![false; point.len()], point.iter().map(|&it| it.into()).collect::<Inline>());
        for (residues, (weights, level)) in self.residues.chunks(point.len() + 1).zip(&self.facets) {
            let terms = residues.iter().zip(point).map(|(weight, &value)| weight.wrapping_mul(value as u64));
            if terms.fold(0, u64::wrapping_add) == residues[point.len()] && dot(weights, &exact) == *level {
                is_weighted.iter_mut().zip(weights).for_each(|(is_weighted, weight)| *is_weighted |= !weight.is_zero());
            }
        }
        class_by_weights(&is_weighted)
    }
}

/// A point is supported if the facets that it lies on have, between them, weight on every objective: the sum of
/// their weights is then positive, and the point is optimal for it.
fn class_by_weights(is_weighted: &[bool]) -> Class {
    if is_weighted.contains(&false) { Class::Unsupported } else { Class::Supported }
}

/// The lower convex hull of points in order, by the monotone chain (Andrew, 1979).
fn in_the_plane(points: &[Vec<RBig>]) -> Vec<ClassAndWeights> {
    let step = |from: usize, to: usize, objective: usize| &points[to][objective] - &points[from][objective];
    // `Less` if `middle` lies below the chord.
    let side = |left, middle, right| {
        (step(left, right, 0) * step(left, middle, 1)).cmp(&(step(left, middle, 0) * step(left, right, 1)))
    };
    let mut hull: Vec<usize> = Vec::new();
    for point in 0..points.len() {
        while matches!(hull[..], [.., left, middle] if side(left, middle, point) != Ordering::Less) {
            hull.pop();
        }
        hull.push(point);
    }
    let slope = |edge: &[usize]| step(edge[0], edge[1], 0) / step(edge[1], edge[0], 1);
    let slopes: Vec<_> = std::iter::once(RBig::ZERO).chain(hull.windows(2).map(slope)).collect();
    let mut classes = Vec::with_capacity(points.len());
    for (position, &vertex) in hull.iter().enumerate() {
        classes.push((Class::Extreme, simplest_weights(&slopes[position], slopes.get(position + 1)).into()));
        let next = hull.get(position + 1).copied().unwrap_or(vertex);
        let class = |middle| if side(vertex, middle, next).is_eq() { Class::Supported } else { Class::Unsupported };
        classes.extend((vertex + 1..next).map(|middle| (class(middle), Vec::new())));
    }
    classes
}

/// Cuts the polytope with the best point at each dual vertex, until every one is a facet of the hull.
fn in_space(points: &[Vec<RBig>], control: &Control) -> Option<Vec<ClassAndWeights>> {
    let (count, point_set) = (points[0].len(), PointSet::new(points));
    let rows: Vec<_> = points.iter().map(|point| homogeneous(point)).collect();
    let (mut polytope, mut facets) = (Polytope::new(&rows[0]), FxHashSet::default());
    let mut is_weighted = vec![false; points.len() * count];
    loop {
        let mut cuts = Vec::new();
        for (index, vertex) in
            polytope.vertices().filter(|(_, vertex)| !facets.contains(vertex.weights())).collect::<Vec<_>>()
        {
            if control.is_stopped() {
                return None;
            }
            let optima = point_set.optima(vertex.weights());
            if vertex.slack(&rows[optima[0]]) < IBig::ZERO {
                cuts.push((optima[0], index));
                continue;
            }
            facets.insert(vertex.weights().to_vec());
            for (objective, _) in vertex.weights().iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
                optima.iter().for_each(|point| is_weighted[point * count + objective] = true);
            }
        }
        if cuts.is_empty() {
            break;
        }
        cuts.sort_unstable();
        cuts.dedup_by_key(|&mut (point, _)| point);
        for (point, vertex) in cuts {
            polytope.add_point(&rows[point], point as u32, vertex, control).ok()?;
        }
        polytope.recycle();
    }
    let rounding = WeightRounding::new(std::iter::repeat_n(UBig::ONE, count));
    let classed = |((point, region), is_weighted): ((u32, Vec<u32>), &[bool])| match region.is_empty() {
        true => (class_by_weights(is_weighted), Vec::new()),
        false => {
            let weights = rounding.within(&polytope, (point, &region), |other| &rows[other as usize], |_| true);
            (Class::Extreme, weights.expect("a vertex is optimal for some positive weights"))
        }
    };
    Some((0..).zip(polytope.regions(points.len())).zip(is_weighted.chunks(count)).map(classed).collect())
}

/// Points with their floats, which rule most out before any exact sum.
struct PointSet<'a> {
    points: &'a [Vec<RBig>],
    floats: Vec<f64>,
    /// The greatest size of a value in each criterion.
    sizes: Vec<f64>,
}

impl<'a> PointSet<'a> {
    fn new(points: &'a [Vec<RBig>]) -> Self {
        let (count, floats): (_, Vec<f64>) =
            (points[0].len(), points.iter().flatten().map(RBig::to_f64_fast).collect());
        let size = |objective| {
            floats.iter().skip(objective).step_by(count).fold(0.0, |most: f64, value| most.max(value.abs()))
        };
        Self { points, sizes: (0..count).map(size).collect(), floats }
    }

    /// The points of least weighted sum, in order. The first is a vertex of the hull.
    ///
    /// With k objectives and unit roundoff u, a sum in floats is within (k + 16) u × Σ weight × size of the truth:
    /// a few u for each factor, and one for each operation. The margin is above twice that for any k below 10⁵.
    /// Its second term covers underflow: no weight is off by more than 2⁻⁹⁵⁹, and no value by more than 2⁻¹⁰²².
    /// After an overflow the threshold is not finite, and nothing is ruled out.
    fn optima(&self, weights: &[IBig]) -> Vec<usize> {
        let float_weights: Vec<_> = floats(weights).collect();
        let sum = |values: &[f64]| values.iter().zip(&float_weights).map(|(value, weight)| value * weight).sum::<f64>();
        let sums = || self.floats.chunks(float_weights.len()).map(sum);
        let margin = 1e-10 * sum(&self.sizes) + 1e-280 * (1.0 + self.sizes.iter().sum::<f64>());
        let threshold = sums().fold(f64::INFINITY, f64::min) + margin;
        let close = sums().enumerate().filter(|&(_, sum)| sum <= threshold || !threshold.is_finite());
        let exact: Vec<_> = close.map(|(point, _)| (weighted_sum(weights, &self.points[point]), point)).collect();
        let least = exact.iter().map(|(sum, _)| sum).min();
        exact.iter().filter(|(sum, _)| Some(sum) == least).map(|&(_, point)| point).collect()
    }
}
