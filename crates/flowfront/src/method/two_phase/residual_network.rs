//! The residual network of a weighted-sum optimum, cut down to the arcs of small reduced cost.

use std::ops::Range;

use super::point::{Value, padded};
use crate::reduce::StoredFlow;

pub(super) struct NetworkArc {
    /// Its index in the instance.
    pub arc: u32,
    pub ends: [u32; 2],
    /// In the direction in which it has residual capacity; never negative.
    pub reduced_cost: i128,
}

/// A side limit as the optimum sees it, turned so that a multiplier prices its upper side.
pub(super) struct ResidualSide {
    /// The least and the most that may be added to the optimum's total.
    pub limits: [i128; 2],
    pub multiplier: i128,
    /// For each arc.
    pub costs: Vec<i128>,
}

/// Residual arc `2 i` raises the flow of `arcs[i]`, and `2 i + 1` lowers it. So `^ 1` gives the reverse.
#[derive(Default)]
pub(super) struct ResidualNetwork {
    pub node_count: usize,
    /// The optimum's values and, if flows are wanted, its flow.
    pub values: Vec<i128>,
    pub flow: Option<StoredFlow>,
    /// The tree arcs, which close no cycle among themselves; then the others by rising reduced cost.
    pub arcs: Vec<NetworkArc>,
    pub tree_arcs: usize,
    /// For each residual arc.
    pub capacities: Vec<i64>,
    /// For each arc, its cost in each objective.
    pub costs: Vec<i128>,
    pub sides: Vec<ResidualSide>,
}

impl ResidualNetwork {
    /// What each residual arc adds to the objectives.
    pub fn changes<V: Value, const N: usize>(&self) -> Vec<[V; N]> {
        let costs = self.costs.chunks(self.values.len()).map(|costs| padded(costs, V::ZERO));
        costs.flat_map(|costs| [costs, costs.map(|cost| -cost)]).collect()
    }

    /// The flow after so many units go over each residual arc.
    pub fn flow_after(&self, units: &[i64]) -> StoredFlow {
        let Some(flow) = &self.flow else { return StoredFlow::default() };
        let changes = self.arcs.iter().zip(units.as_chunks().0).map(|(arc, [up, down])| (arc.arc, up - down));
        flow.plus(changes.filter(|&(_, change)| change != 0).map(|(arc, change)| (arc, change.into())).collect())
    }
}

/// A simple cycle that a sum may hold more than once, or beside a dearer one.
#[derive(Clone, Debug)]
pub(super) struct ResidualCycle<V, const N: usize> {
    pub reduced_cost: V,
    /// What it adds to each objective.
    pub change: [V; N],
    pub most_copies: i64,
    /// Where its residual arcs are stored.
    pub arcs: Range<usize>,
}
