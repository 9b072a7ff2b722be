//! One mixed-integer program: a network, its openings, and objective functions with upper limits.
//!
//! There is one binary variable for each carrier arc of an opening, and it goes by that arc's index. A two-way link
//! thus has two, which is exact because an efficient flow uses only one direction, and gives a stronger relaxation.

use std::ops::Range;

use dashu_ratio::RBig;

use super::objective::{ObjectiveFunction, Terms, Value, float};
use crate::graph::{ForwardStar, Graph};
use crate::reduce::Instance;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// Every nondominated value is wanted.
    Pareto,
    /// The best value by the first criterion, then the second, and so on.
    Lexicographic,
}

/// The terms must add up to at most this.
pub(crate) type UpperLimit = (Terms, RBig);

/// What a relaxation is solved for, by the scalarisation of Pascoletti and Serafini (1984): the least `t` such that
/// some solution has each objective in `shifted` at most its value plus `t` times its scale, and each other one at most
/// its value. If `t` is positive, no solution weakly dominates the point.
pub(crate) struct ReferencePoint {
    /// One finite float for each objective.
    pub values: Vec<f64>,
    pub shifted: Range<usize>,
}

pub(crate) struct Model<'a> {
    pub instance: &'a Instance<i128>,
    pub order: Order,
    /// The criteria, then whatever else has an upper limit.
    pub objectives: Vec<ObjectiveFunction<'a>>,
    pub criteria: usize,
    pub upper_limits: Vec<Value>,
    /// Every nondominated value has a flow within these capacities.
    pub graph: Graph<i128>,
    pub(super) arcs_out: ForwardStar,
    pub(super) arcs_in: ForwardStar,
    /// For each arc, whether it has a binary variable: opening it adds to some sum or product.
    pub charged: Vec<bool>,
    /// The charged arcs whose openings gate other arcs, rising.
    pub(super) site_carriers: Vec<u32>,
    /// For each arc, the carrier of the site whose Lagrangian subproblem holds it, or none.
    /// A carrier comes after the arcs that it owns.
    pub(super) owner: Vec<u32>,
    /// Whether all capacities are finite and all numbers fit a float. If not, only exact bounds are used.
    pub has_finite_bounds: bool,
    /// Whether an upper limit can put the best flow of a design off the vertices of its flows.
    pub has_side_constraints: bool,
    /// Whether every wanted value has an integer flow.
    pub is_integral: bool,
    /// For each objective, floats between which its value lies for every flow within the capacities.
    pub lower_bounds: Vec<f64>,
    pub upper_bounds: Vec<f64>,
}

impl Model<'_> {
    pub fn arc_count(&self) -> usize {
        self.charged.len()
    }

    /// The indices of the objectives that are bottlenecks.
    pub fn bottlenecks(&self) -> impl Iterator<Item = usize> {
        (0..self.objectives.len()).filter(|&index| self.objectives[index].levels().is_some())
    }

    pub fn has_sites(&self) -> bool {
        !self.site_carriers.is_empty()
    }

    /// Whether, in each objective, no site's charge exceeds another's by more than a quarter.
    pub(super) fn has_similar_site_charges(&self) -> bool {
        self.objectives.iter().all(|function| {
            let charges = || self.site_carriers.iter().map(|&carrier| function.charge[carrier as usize]);
            charges().fold(0.0, f64::max) <= 1.25 * charges().fold(f64::INFINITY, f64::min)
        })
    }

    /// Each site's carrier, with the arcs that it gates.
    pub(super) fn sites(&self) -> impl Iterator<Item = (u32, &[u32])> {
        self.site_carriers.iter().map(|&carrier| (carrier, self.gated_by(carrier)))
    }

    pub(super) fn gated_by(&self, carrier: u32) -> &[u32] {
        let openings = &self.instance.openings;
        openings.carried_by(carrier).map_or(&[], |opening| openings.gated(opening))
    }

    /// Whether the efficient flows of one design can differ in value, or lie off its vertices.
    pub fn needs_side_constraints(&self) -> bool {
        self.has_side_constraints || self.has_linear_front()
    }

    /// Whether one design can have a front of its own.
    pub fn has_linear_front(&self) -> bool {
        let criteria = self.objectives[..self.criteria].iter();
        self.order == Order::Pareto && criteria.filter(|function| function.has_linear_part()).count() > 1
    }

    /// Each arc's unit cost and charge, under weights on the objectives.
    pub(super) fn weighted_costs(&self, weights: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut unit_cost, mut charge) = (vec![0.0; self.arc_count()], vec![0.0; self.arc_count()]);
        for (function, weight) in self.objectives.iter().zip(weights) {
            unit_cost.iter_mut().zip(&function.unit_cost).for_each(|(sum, cost)| *sum += weight * cost);
            charge.iter_mut().zip(&function.charge).for_each(|(sum, cost)| *sum += weight * cost);
        }
        (unit_cost, charge)
    }

    /// About the floats of a flow's values.
    pub fn floats_of(&self, support: &[(u32, i128)]) -> Vec<f64> {
        let of = |function: &ObjectiveFunction| {
            let arcs = support.iter().map(|&(arc, flow)| (arc as usize, flow));
            match function.levels() {
                Some(levels) => arcs.map(|(arc, _)| float(levels[arc])).fold(function.constant.float, f64::max),
                None => arcs.fold(function.constant.float, |sum, (arc, flow)| {
                    sum + function.unit_cost[arc] * float(flow) + function.charge[arc]
                }),
            }
        };
        self.objectives.iter().map(of).collect()
    }
}
