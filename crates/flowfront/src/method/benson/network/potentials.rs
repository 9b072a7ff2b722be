//! Exact node potentials for every objective, and their weighted sum in floats with a bound on its error.
//!
//! Let there be k objectives and n nodes, and let u be the unit roundoff. The weights are scaled so that
//! Σ weight × largest cost = 1. A potential is the cost of a tree path, so the magnitudes of its k terms add up to at
//! most n; each pivot raises that bound, the *magnitude* M, by the terms of its shift. A term is within 5u (three for
//! the weight, one for the integer, one for the product), and the sum adds (k − 1) u. So a fresh potential, or a
//! shift added to one, is off by at most (k + 5) u M, and an arc's cost by (k + 4) u. A reduced cost takes two
//! potentials, a cost and two additions: at most (3k + 20) u M in all. The bound starts at 8 (k + 8) u M, and each
//! pivot adds as much.

use std::cmp::Ordering;

use dashu_int::IBig;

use crate::graph::{Costs, WeightedSum};
use crate::num::int::Int;
use crate::num::vector::{Floats, Inline, dot, floats};
use crate::simplex::{Arcs, Basis, Moved};

/// What to do with an arc that leaves the weighted sum as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ties {
    Stay,
    /// Enter it if the first objective that it changes gets better.
    ByPriority,
}

/// The floats are worked out afresh when pivots have made their error bound this many times larger.
const MOST_ERROR_GROWTH: f64 = 65536.0;

#[derive(Clone, Default)]
pub(super) struct FloatPotentials {
    /// Each objective's largest cost, or 1.
    pub largest_costs: Floats,
    /// Scaled so that no arc costs more than 1.
    pub weights: Floats,
    pub values: Vec<f64>,
    /// No reduced cost worked out from these is further than this from the truth.
    pub error: f64,
    magnitude: f64,
    most_error: f64,
}

impl FloatPotentials {
    fn rounding_error(&self) -> f64 {
        4.0 * (self.weights.len() + 8) as f64 * f64::EPSILON * self.magnitude
    }
}

#[derive(Clone)]
pub(super) struct Potentials<'a, W> {
    pub costs: Vec<&'a Costs<W>>,
    /// Objective by objective, the potential of each node. Only differences mean anything, and they wrap.
    exact: Vec<W>,
    weights: Vec<IBig>,
    pub floats: FloatPotentials,
    /// A buffer for the nodes whose potentials a pivot shifts.
    shifted: Vec<u32>,
}

impl<'a, W: Int> Potentials<'a, W> {
    /// `basis` must be feasible. Call [`Self::set_weights`] next.
    pub fn new(costs: Vec<&'a Costs<W>>, basis: &Basis<W>) -> Self {
        let exact = costs.iter().flat_map(|costs| WeightedSum::of(costs).prices::<W>(basis).potential).collect();
        let largest_costs = costs.iter().map(|costs| costs.largest().to_f64().max(1.0)).collect();
        let floats =
            FloatPotentials { largest_costs, values: vec![0.0; basis.tree().root() + 1], ..Default::default() };
        Self { costs, exact, weights: Vec::new(), floats, shifted: Vec::new() }
    }

    /// Returns whether the weights are new.
    pub fn set_weights(&mut self, weights: &[IBig]) -> bool {
        if self.weights == weights {
            return false;
        }
        weights.clone_into(&mut self.weights);
        let scaled: Floats = floats(weights).collect();
        let largest: f64 = scaled.iter().zip(&self.floats.largest_costs).map(|(weight, cost)| weight * cost).sum();
        self.floats.weights = scaled.iter().map(|weight| weight / largest).collect();
        self.refresh();
        true
    }

    fn refresh(&mut self) {
        let (nodes, floats) = (self.floats.values.len(), &mut self.floats);
        floats.values.fill(0.0);
        for (exact, &weight) in self.exact.chunks_exact(nodes).zip(&floats.weights) {
            let root = exact[nodes - 1];
            floats.values.iter_mut().zip(exact).for_each(|(sum, exact)| *sum += weight * exact.minus(&root).to_f64());
        }
        floats.magnitude = nodes as f64;
        floats.error = floats.rounding_error();
        floats.most_error = MOST_ERROR_GROWTH * floats.error;
    }

    /// The arc's exact reduced cost in each objective.
    #[inline]
    pub fn reduced_costs(&self, arcs: Arcs, arc: usize) -> impl Iterator<Item = W> + Clone {
        let ((tail, head), nodes) = (arcs.ends(arc), self.floats.values.len());
        self.costs.iter().enumerate().map(move |(index, costs)| {
            costs[arc].plus(&self.exact[index * nodes + tail]).minus(&self.exact[index * nodes + head])
        })
    }

    /// Whether moving `arc` off its bound is better, exactly.
    pub fn improves(&self, arcs: Arcs, arc: usize, ties: Ties) -> bool {
        let costs = self.reduced_costs(arcs, arc).map(|cost| cost.signed(arcs.signs[arc]));
        let Some(first) = costs.clone().find(|&cost| cost != W::ZERO) else { return false };
        match dot(&costs.map(W::big).collect::<Inline>(), &self.weights).cmp(&IBig::ZERO) {
            Ordering::Equal => ties == Ties::ByPriority && first < W::ZERO,
            order => order.is_lt(),
        }
    }

    /// Call this after each pivot that changes the tree.
    pub fn update(&mut self, basis: &Basis<W>, moved: Moved) {
        let (arc, sign) = basis.tree().shift_after(moved);
        let (tail, head) = basis.graph().ends(arc);
        self.shifted.clear();
        basis.tree().visit_smaller_side(moved.top, |node| self.shifted.push(node as u32));
        let (nodes, floats, mut float_shift) = (self.floats.values.len(), &mut self.floats, 0.0);
        for (index, costs) in self.costs.iter().enumerate() {
            let exact = &mut self.exact[index * nodes..][..nodes];
            let shift = costs[arc].plus(&exact[tail]).minus(&exact[head]).signed(sign);
            self.shifted.iter().for_each(|&node| exact[node as usize] = exact[node as usize].plus(&shift));
            let term = floats.weights[index] * shift.to_f64();
            float_shift += term;
            floats.magnitude += term.abs();
        }
        self.shifted.iter().for_each(|&node| floats.values[node as usize] += float_shift);
        floats.error += floats.rounding_error();
        if floats.error > floats.most_error {
            self.refresh();
        }
    }
}
