//! Convex fronts of up to three criteria, by their regions of weights.

use std::collections::BTreeSet;

use flowfront::{Number, Relation};

use crate::fronts::{Costs, mix, ratio, total};
use crate::simplex::{Row, Sum, Tableau};

/// The corners in order of a polygon, an interval or a point. The weights of each add up to 1.
pub type Region = Vec<Vec<Number>>;

pub fn dot(weights: &[Number], costs: &[Number]) -> Number {
    total(weights.iter().zip(costs).map(|(weight, cost)| weight * cost))
}

/// The part where the affine function `level` is at most zero.
pub fn clipped(region: &Region, level: impl Fn(&[Number]) -> Number) -> Region {
    let (levels, mut kept) = (region.iter().map(|corner| level(corner)).collect::<Vec<_>>(), Region::new());
    for (here, next) in (0..region.len()).map(|here| (here, (here + 1) % region.len())) {
        let own = (levels[here] <= Number::ZERO).then(|| region[here].clone());
        let share = (&levels[here] * &levels[next]).is_negative().then(|| &levels[here] - &levels[next]);
        let crossing = share.map(|whole| mix(&region[here], &region[next], &ratio(&levels[here], &whole)));
        for corner in own.into_iter().chain(crossing) {
            kept.extend((!kept.contains(&corner)).then_some(corner));
        }
    }
    kept
}

/// The weights for which `point` is the best of `points`.
pub fn region(point: &Costs, points: &[Costs]) -> Region {
    let all = (0..point.len()).map(|axis| (0..point.len()).map(|at| i64::from(at == axis).into()).collect()).collect();
    points.iter().fold(all, |region, other| clipped(&region, |weights| &dot(weights, point) - &dot(weights, other)))
}

/// The extreme points in order, given the best point for any weights: once those at the corners of all regions are
/// known, no weights can find another.
pub fn extreme_points(count: usize, mut best: impl FnMut(&[Number]) -> Option<Costs>) -> Option<Vec<Costs>> {
    let (mut points, mut tried) = (vec![best(&vec![1.into(); count])?], BTreeSet::new());
    loop {
        let regions: Vec<_> = points.iter().map(|point| region(point, &points)).collect();
        let untried: Vec<_> = regions.iter().flatten().filter(|&corner| tried.insert(corner.clone())).collect();
        if untried.is_empty() {
            return Some(points.into_iter().zip(regions).filter(|it| it.1.len() >= count).map(|it| it.0).collect());
        }
        for weights in untried {
            points.push(best(weights)?);
        }
        points.sort();
        points.dedup();
    }
}

/// One cost of a mix of `points`, whose shares are the first variables.
fn mixed(points: &[Costs], criterion: usize) -> Sum {
    points.iter().map(|point| point[criterion].clone()).enumerate().collect()
}

/// The least `step` from zero up for which some mix of `points` is within `from + step × slope`, and of those mixes
/// the best by priority.
pub fn nearest_mix(points: &[Costs], from: &Costs, slope: &Costs) -> Option<(Number, Costs)> {
    let (step, criteria) = (points.len(), 0..from.len());
    let cap = |at: usize| {
        let sum = [mixed(points, at), vec![(step, -&slope[at])]].concat();
        Row { sum, relation: Relation::AtMost, bound: from[at].clone() }
    };
    let shares =
        Row { sum: (0..step).map(|at| (at, 1.into())).collect(), relation: Relation::Exactly, bound: 1.into() };
    let rows: Vec<_> = criteria.clone().map(cap).chain([shares]).collect();
    let aims: Vec<_> = [vec![(step, 1.into())]].into_iter().chain(criteria.map(|at| mixed(points, at))).collect();
    let mut least = Tableau::new(step + 1, &rows, |_| true)?.least(&aims).into_iter().flatten();
    Some((least.next()?, least.collect()))
}
