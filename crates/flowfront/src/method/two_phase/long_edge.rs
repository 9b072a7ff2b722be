//! Supported points along a long edge of a two-objective hull, by halving.
//!
//! With large capacities an edge has very many integer points. Cut into short stretches, each with its own optimal
//! flow to start from, it costs the same for each point as a short edge.
//!
//! Half the difference of two flows can be rounded to an integer circulation (this assumes a pure network), which
//! lies between them on every arc. So the middle flow is feasible and optimal too. The edge's first flow is best on
//! it in the first objective, so no cycle of the difference lowers that, and the middle's values lie between the ends'.

use rustc_hash::FxHashMap;

use crate::reduce::StoredFlow;

/// A stretch is short once no arc's flow differs by more than this between its ends.
pub(super) const SHORT: i128 = 48;

/// An arc on which the flows of an edge differ.
#[derive(Clone, Copy)]
pub(super) struct DifferingArc {
    pub arc: u32,
    pub ends: [u32; 2],
    pub costs: [i128; 2],
    /// What the flows at the two ends of a stretch add to the edge's first flow.
    pub amounts: [i128; 2],
}

/// The part of an edge between two supported points.
#[derive(Clone)]
pub(super) struct Stretch {
    pub ends: [[i128; 2]; 2],
    /// The edge's first flow.
    pub base: StoredFlow,
    pub arcs: Vec<DifferingArc>,
}

impl Stretch {
    pub fn is_long(&self) -> bool {
        self.arcs.iter().any(|arc| (arc.amounts[1] - arc.amounts[0]).abs() > SHORT)
    }

    pub fn first_flow(&self) -> StoredFlow {
        self.base.plus(self.arcs.iter().map(|arc| (arc.arc, arc.amounts[0])).collect())
    }

    /// Its two halves, less one whose ends have the same values.
    pub fn halves(self) -> impl Iterator<Item = Self> {
        let (mut left, mut right) = (self.clone(), self);
        let mut middle = left.ends[0];
        for (index, half) in half_circulation(&left.arcs).into_iter().enumerate() {
            let DifferingArc { costs, amounts, .. } = left.arcs[index];
            (left.arcs[index].amounts[1], right.arcs[index].amounts[0]) = (amounts[0] + half, amounts[0] + half);
            // The sum fits even where its terms do not.
            middle = [0, 1].map(|at| middle[at].wrapping_add(costs[at].wrapping_mul(half)));
        }
        (left.ends[1], right.ends[0]) = (middle, middle);
        [left, right].into_iter().filter(|half| half.ends[0] != half.ends[1])
    }
}

/// Half the difference of the amounts, rounded so that it is still a circulation.
///
/// Each node meets an even number of odd amounts, so those arcs form closed trails. Along a trail, an arc taken
/// forwards is rounded up and one taken backwards down.
fn half_circulation(arcs: &[DifferingArc]) -> Vec<i128> {
    let differences = arcs.iter().map(|arc| arc.amounts[1] - arc.amounts[0]);
    let (mut halves, mut is_odd): (Vec<_>, Vec<_>) = differences.map(|amount| (amount >> 1, amount % 2 != 0)).unzip();
    let mut odd_at = FxHashMap::<u32, Vec<usize>>::default();
    for (index, arc) in arcs.iter().enumerate().filter(|&(index, _)| is_odd[index]) {
        arc.ends.iter().for_each(|&node| odd_at.entry(node).or_default().push(index));
    }
    for mut node in arcs.iter().map(|arc| arc.ends[0]) {
        while let Some(index) = odd_at.get_mut(&node).and_then(Vec::pop) {
            if std::mem::take(&mut is_odd[index]) {
                let [tail, head] = arcs[index].ends;
                halves[index] += i128::from(tail == node);
                node = if tail == node { head } else { tail };
            }
        }
    }
    halves
}
