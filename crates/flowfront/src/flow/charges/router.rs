//! The network simplex behind costs that are floats.

use super::axis::float;
use super::model::Model;
use crate::Control;
use crate::halt::Halt;
use crate::simplex::{Basis, Prices};

/// Costs are rounded, so its flows are feasible but only nearly optimal. Each solve starts from the last.
#[derive(Clone)]
pub(super) struct Router<'a> {
    pub basis: Basis<'a, i128>,
    prices: Prices<i64>,
    /// What one unit of the rounded costs stands for.
    unit: f64,
    is_feasible: bool,
    control: &'a Control,
}

impl<'a> Router<'a> {
    /// Finds a first flow.
    pub fn new(model: &'a Model, costs: &[f64], control: &'a Control) -> Result<Self, Halt> {
        let basis = Basis::new(&model.graph);
        let prices = Prices::new(vec![0; model.graph.arc_count()], &basis);
        let mut router = Self { basis, prices, unit: 1.0, is_feasible: true, control };
        router.route(costs)?;
        Ok(router)
    }

    /// Gives each arc these bounds; `false` if they leave no flow.
    pub fn restrict(&mut self, bounds: impl Fn(usize) -> (i128, i128)) -> Result<bool, Halt> {
        for arc in 0..self.prices.cost.len() {
            let (lower, upper) = bounds(arc);
            if self.basis.bounds(arc) != (lower, upper) {
                if std::mem::take(&mut self.is_feasible) {
                    self.prices.refresh(&self.basis);
                }
                self.basis.set_bounds(arc, lower, upper, &self.prices);
            }
        }
        if !self.is_feasible {
            self.is_feasible = self.basis.reoptimise(&mut self.prices, self.control)?;
        }
        Ok(self.is_feasible)
    }

    /// Moves a feasible flow to the cheapest one.
    pub fn route(&mut self, costs: &[f64]) -> Result<(), Halt> {
        let largest = costs.iter().fold(1e-200_f64, |largest, cost| largest.max(cost.abs()));
        self.unit = largest * (self.basis.graph().node_count() + 1) as f64 / 2e17;
        let scale = self.unit.recip();
        self.prices.cost.iter_mut().zip(costs).for_each(|(rounded, cost)| *rounded = (cost * scale) as i64);
        self.prices.refresh(&self.basis);
        self.basis.optimise(&mut self.prices, self.control)
    }

    pub fn is_stopped(&self) -> bool {
        self.control.is_stopped()
    }

    pub fn potentials(&self) -> Vec<f64> {
        let potentials = &self.prices.potential[..self.basis.graph().node_count()];
        potentials.iter().map(|potential| potential.wrapping_sub(potentials[0]) as f64 * self.unit).collect()
    }

    pub fn flows(&self) -> Vec<f64> {
        self.basis.flows().into_iter().map(float).collect()
    }
}

/// Each arc's cost for a unit of flow, and for being opened, under weights on the axes.
pub(super) fn weighted_costs(model: &Model, weights: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let (mut per_unit, mut charge) = (vec![0.0; model.charged.len()], vec![0.0; model.charged.len()]);
    for (axis, weight) in model.axes.iter().zip(weights) {
        per_unit.iter_mut().zip(&axis.per_unit).for_each(|(sum, cost)| *sum += weight * cost);
        charge.iter_mut().zip(&axis.charge).for_each(|(sum, cost)| *sum += weight * cost);
    }
    (per_unit, charge)
}
