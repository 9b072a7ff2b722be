//! Weight space by brute force: corners from every choice of constraints. Shares no code with the solvers.

// Each test program uses its own part of this module.
#![allow(dead_code)]

use std::collections::BTreeSet;

use flowfront::{Control, Number, ProblemBuilder};
use proptest::prelude::*;

use crate::support::{Arc, Case, weighted};

/// For each criterion, the least and the greatest share of the weights, in tenths.
pub type Ranges = Vec<(i64, i64)>;

/// Ranges for up to four criteria, many of them open and some a single share.
pub fn ranges() -> impl Strategy<Value = Ranges> {
    let range = prop_oneof![2 => Just((0, 10)), 3 => (0..=5_i64, 0..=5_i64).prop_map(|(low, by)| (low, low + by))];
    prop::collection::vec(range, 4)
}

pub fn within(problem: ProblemBuilder, ranges: &[(i64, i64)]) -> ProblemBuilder {
    (1..).zip(ranges).fold(problem, |problem, (index, &(low, high))| {
        problem.weight_range(format!("c{index}={}..{}", low as f64 / 10.0, high as f64 / 10.0).parse().unwrap())
    })
}

/// The corners of the least weighted sum of `points` within `ranges`, in lowest terms.
pub fn corners(points: &[Vec<i64>], ranges: &[(i64, i64)]) -> BTreeSet<Vec<i64>> {
    let criteria = points[0].len();
    let wall = |axis: usize, tenths: i64, sign: i64| -> Vec<i64> {
        (0..criteria).map(|other| sign * (10 * i64::from(other == axis) - tenths)).chain([0]).collect()
    };
    let mut rows: Vec<Vec<i64>> = points.iter().map(|point| point.iter().copied().chain([-1]).collect()).collect();
    for axis in 0..criteria {
        let (low, high) = ranges.get(axis).copied().unwrap_or((0, 10));
        rows.push(wall(axis, low, 1));
        rows.extend((high < 10).then(|| wall(axis, high, -1)));
    }
    let axes: Vec<_> = (0..=criteria).map(|axis| (0..=criteria).map(|at| i64::from(at == axis)).collect()).collect();
    let mut found = BTreeSet::new();
    intersect(&rows, 0, &axes, &mut found);
    found
}

/// Narrows the space that `span` spans by each later row in turn, until a line is left.
fn intersect(rows: &[Vec<i64>], first: usize, span: &[Vec<i64>], found: &mut BTreeSet<Vec<i64>>) {
    if let [line] = span {
        let weights = &line[..line.len() - 1];
        let sign = weights.iter().sum::<i64>().signum();
        if sign != 0 && rows.iter().all(|row| sign * weighted(row, line) >= 0) {
            found.insert(lowest_terms(weights.iter().map(|weight| weight * sign).collect()));
        }
        return;
    }
    for (index, row) in rows.iter().enumerate().skip(first) {
        let Some(pivot) = span.iter().find(|vector| weighted(row, vector) != 0) else { continue };
        let cancel = |vector: &Vec<i64>| {
            let (own, other) = (weighted(row, vector), weighted(row, pivot));
            lowest_terms(vector.iter().zip(pivot).map(|(a, b)| a * other - b * own).collect())
        };
        let narrower: Vec<_> = span.iter().filter(|&vector| vector != pivot).map(cancel).collect();
        intersect(rows, index + 1, &narrower, found);
    }
}

fn lowest_terms(vector: Vec<i64>) -> Vec<i64> {
    fn gcd(a: i64, b: i64) -> i64 {
        if b == 0 { a.abs() } else { gcd(b, a % b) }
    }
    let divisor = vector.iter().copied().fold(0, gcd).max(1);
    vector.into_iter().map(|entry| entry / divisor).collect()
}

pub fn least(weights: &[i64], points: &[Vec<i64>]) -> i64 {
    points.iter().map(|point| weighted(weights, point)).min().unwrap()
}

pub fn is_best(point: &[i64], weights: &[i64], points: &[Vec<i64>]) -> bool {
    weighted(weights, point) == least(weights, points)
}

pub fn weighted_number(weights: &[Number], values: &[Number]) -> Number {
    weights.iter().zip(values).fold(Number::ZERO, |sum, (weight, value)| &sum + &(weight * value))
}

/// A seeded network that is too large for brute force: a ring with chords, and much to ship.
pub fn large_case(nodes: usize, arcs: usize, criteria: usize, most_cost: i64, mut seed: u64) -> Case {
    let mut below = |bound: i64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as i64 % bound
    };
    let mut case = Case { supply: vec![0; nodes], arcs: Vec::new() };
    for index in 0..arcs {
        let (tail, capacity) = (index % nodes, 1 + below(20));
        let head = if index < nodes { (tail + 1) % nodes } else { below(nodes as i64) as usize };
        let flow = below(capacity) / 3;
        case.supply[tail] += flow;
        case.supply[head] -= flow;
        let costs = (0..criteria).map(|_| below(most_cost + 1)).collect();
        case.arcs.push(Arc { tail, head, lower: 0, capacity, costs });
    }
    case
}

/// Cancels the run when it reports this many points.
pub fn stopping_at(points: usize) -> Control {
    let control = Control::default().with_threads(1);
    let handle = control.clone();
    control.with_progress(move |progress| {
        if progress.points >= points {
            handle.cancel();
        }
    })
}
