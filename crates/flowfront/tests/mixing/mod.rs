//! Brute force for continuous flows: their totals are the mixtures of those of whole-number flows,
//! and a textbook simplex on a dense table finds the best mixture. Shares no code with the solvers.

// Each test program uses its own part of this module.
#![allow(dead_code)]

use flowfront::{Limit, Number, Relation};
use proptest::prelude::*;

use crate::support::{Case, whole};

/// A limit or goal on a column, placed by where it lies between the column's least and greatest total.
#[derive(Clone, Debug)]
pub struct Draw {
    column: usize,
    relation: Relation,
    twelfths: i64,
    parts: i64,
}

pub fn draws(count: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Vec<Draw>> {
    let relation = prop::sample::select(vec![Relation::AtMost, Relation::AtMost, Relation::AtLeast, Relation::Exactly]);
    let draw = (0..12_usize, relation, -1..=13_i64, prop::sample::select(vec![1, 1, 1, 2, 3]));
    prop::collection::vec(
        draw.prop_map(|(column, relation, twelfths, parts)| Draw { column, relation, twelfths, parts }),
        count,
    )
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub column: usize,
    pub limit: Limit,
}

impl Condition {
    pub fn new(column: usize, relation: Relation, value: Number) -> Self {
        Self { column, limit: Limit::new(format!("c{}", column + 1).parse().unwrap(), relation, value) }
    }

    pub fn miss(&self, totals: &[Number]) -> Number {
        let total = &totals[self.column];
        if self.limit.admits(total) { Number::ZERO } else { (total - self.limit.value()).abs() }
    }
}

/// The distinct totals of whole-number flows.
pub fn attainable(case: &Case) -> Vec<Vec<Number>> {
    let totals: std::collections::BTreeSet<_> = case.flows().iter().map(|flow| case.totals(flow)).collect();
    totals.into_iter().map(|totals| totals.into_iter().map(Number::from).collect()).collect()
}

pub fn conditions(draws: &[Draw], points: &[Vec<Number>]) -> Vec<Condition> {
    let place = |draw: &Draw| {
        let column = draw.column % points[0].len();
        let totals = points.iter().map(|point| point[column].to_i64().unwrap());
        let (least, most) = (totals.clone().min().unwrap(), totals.max().unwrap());
        let value = least * draw.parts + ((most - least) * draw.parts * draw.twelfths).div_euclid(12);
        Condition::new(column, draw.relation, ratio(&value.into(), &draw.parts.into()))
    };
    draws.iter().map(place).collect()
}

pub fn admitted(points: &[Vec<Number>], limits: &[Condition]) -> Vec<Vec<Number>> {
    points.iter().filter(|point| limits.iter().all(|limit| limit.miss(point).is_zero())).cloned().collect()
}

pub fn ratio(above: &Number, below: &Number) -> Number {
    above.checked_div(below).unwrap()
}

pub fn dot(weights: &[Number], values: &[Number]) -> Number {
    weights.iter().zip(values).fold(Number::ZERO, |sum, (weight, value)| &sum + &(weight * value))
}

/// `factor` at `index`, after zeros.
pub fn at(index: usize, factor: impl Into<Number>) -> Vec<Number> {
    std::iter::repeat_n(Number::ZERO, index).chain([factor.into()]).collect()
}

/// Without the points that lie halfway between two others, which no mixture needs.
pub fn outer(points: &[Vec<Number>]) -> Vec<Vec<Number>> {
    let all: std::collections::BTreeSet<_> = points.iter().map(|point| whole(point)).collect();
    let is_outer = |point: &&Vec<Number>| {
        let point = whole(point);
        let opposite = |other: &[i64]| point.iter().zip(other).map(|(a, b)| 2 * a - b).collect::<Vec<_>>();
        !all.range(..point.clone()).rev().take(200).any(|other| all.contains(&opposite(other)))
    };
    points.iter().filter(is_outer).cloned().collect()
}

/// A linear program whose variables are the totals of a mixture of `points`, and then extra ones of at least zero.
pub struct Mixing {
    points: Vec<Vec<Number>>,
    extras: usize,
    rows: Vec<(Vec<Number>, Relation, Number)>,
}

impl Mixing {
    pub fn new(points: &[Vec<Number>], limits: &[Condition]) -> Self {
        let row = |each: &Condition| (at(each.column, 1), each.limit.relation(), each.limit.value().clone());
        Self { points: outer(points), extras: 0, rows: limits.iter().map(row).collect() }
    }

    pub fn add_extra(&mut self) -> usize {
        self.extras += 1;
        self.points[0].len() + self.extras - 1
    }

    /// Requires `sign × (total of column − value) ≤ factor × extra`.
    pub fn cover(&mut self, column: usize, sign: i64, value: &Number, extra: usize, factor: &Number) {
        let mut weights = at(extra, -factor);
        weights[column] = sign.into();
        self.rows.push((weights, Relation::AtMost, value * &sign.into()));
    }

    /// The least value of each aim among the optima of those before it; `None` if no mixture meets the rows.
    pub fn least(&self, aims: &[Vec<Number>]) -> Option<Vec<Number>> {
        let (totals, width) = (self.points[0].len(), self.points.len() + self.extras + self.rows.len() + 1);
        let spread = |weights: &[Number]| {
            let extras = weights.iter().skip(totals).cloned();
            let mut line: Vec<_> = self.points.iter().map(|point| dot(weights, point)).chain(extras).collect();
            line.resize(width, Number::ZERO);
            line
        };
        let mut table: Vec<Vec<Number>> =
            vec![(0..width).map(|at| i64::from(at < self.points.len() || at == width - 1).into()).collect()];
        for (index, (weights, relation, value)) in self.rows.iter().enumerate() {
            let mut line = spread(weights);
            line[width - 2 - index] =
                (i64::from(*relation == Relation::AtMost) - i64::from(*relation == Relation::AtLeast)).into();
            line[width - 1] = value.clone();
            table.push(if value.is_negative() { line.iter().map(|entry| -entry).collect() } else { line });
        }
        let rows = table.len();
        // Artificial variables start as the basis, and their sum is the first aim.
        table.push((0..width).map(|at| table.iter().fold(Number::ZERO, |sum, line| &sum - &line[at])).collect());
        table.extend(aims.iter().map(|aim| spread(aim)));
        minimise(&mut table, rows);
        table[rows][width - 1].is_zero().then(|| table[rows + 1..].iter().map(|line| -&line[width - 1]).collect())
    }
}

/// Bland's rule. The lines after the first `rows` hold reduced costs, compared in order.
fn minimise(table: &mut [Vec<Number>], rows: usize) {
    let last = table[0].len() - 1;
    let mut basic: Vec<_> = (last..last + rows).collect();
    let improves = |costs: &[Vec<Number>], at: usize| {
        costs.iter().map(|line| &line[at]).find(|cost| !cost.is_zero()).is_some_and(Number::is_negative)
    };
    while let Some(entering) = (0..last).find(|&at| improves(&table[rows..], at)) {
        let blocking = (0..rows).filter(|&row| table[row][entering] > Number::ZERO);
        let row = blocking.min_by_key(|&row| (ratio(&table[row][last], &table[row][entering]), basic[row])).unwrap();
        let pivot: Vec<_> = table[row].iter().map(|entry| ratio(entry, &table[row][entering])).collect();
        for line in table.iter_mut().filter(|line| !line[entering].is_zero()) {
            *line = line.iter().zip(&pivot).map(|(entry, by)| entry - &(&line[entering] * by)).collect();
        }
        (table[row], basic[row]) = (pivot, entering);
    }
}

/// Each column's total for the flow of each point, after checking the flows and the points' values.
pub fn checked_totals(case: &Case, outcome: &flowfront::Outcome, integer: bool) -> Vec<Vec<Number>> {
    case.audit(outcome);
    let totals = |flow: Vec<Number>| {
        assert!(!integer || flow.iter().all(|amount| amount.to_i64().is_some()), "{flow:?} is not whole");
        let costs = |column: usize| case.arcs.iter().map(|arc| Number::from(arc.costs[column])).collect::<Vec<_>>();
        (0..case.columns()).map(|column: usize| dot(&costs(column), &flow)).collect()
    };
    case.checked_flows(outcome).into_iter().map(totals).collect()
}

/// The problem with the first `criteria` columns as its criteria.
pub fn limited(problem: flowfront::ProblemBuilder, criteria: usize, limits: &[Condition]) -> flowfront::ProblemBuilder {
    let problem =
        (1..=criteria).fold(problem, |problem, index| problem.criterion(format!("c{index}").parse().unwrap()));
    limits.iter().fold(problem, |problem, each| problem.limit(each.limit.clone()))
}
