//! The residual graph of a flow, with costs and node potentials.
//!
//! It has no negative cycle if and only if there are potentials under which no residual arc has a negative reduced
//! cost (Ahuja, Magnanti and Orlin, theorem 9.3).

use std::ops::{Add, Mul, Neg};

use dashu_int::IBig;

use super::circulation::Circulation;
use super::history::History;

/// Twice an arc of the circulation, plus one if it is taken backwards.
pub(super) type ResidualArc = u32;

/// An integer type. Each search uses the narrowest that cannot overflow.
pub(super) trait Exact:
    Clone + Ord + Add<Output = Self> + Mul<Output = Self> + Neg<Output = Self> + From<i64> + TryFrom<IBig>
{
    fn of(value: i128) -> Self;
}

impl Exact for i64 {
    #[inline]
    fn of(value: i128) -> Self {
        value as Self
    }
}

impl Exact for i128 {
    #[inline]
    fn of(value: i128) -> Self {
        value
    }
}

impl Exact for IBig {
    fn of(value: i128) -> Self {
        value.into()
    }
}

pub(super) struct ResidualGraph {
    ends: Vec<[u32; 2]>,
    /// For each arc of the circulation, whether its flow can rise and whether it can fall.
    has_capacity: Vec<[bool; 2]>,
    /// Records the changes in those, if it is there.
    pub history: Option<History>,
    /// A forward star of residual arcs and their heads.
    leaving: Vec<(ResidualArc, u32)>,
    starts: Vec<usize>,
}

impl ResidualGraph {
    pub fn new(graph: &Circulation) -> Self {
        let (ends, mut starts) = (graph.ends.as_flattened(), vec![0; graph.node_count + 1]);
        ends.iter().for_each(|&node| starts[node as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut leaving = vec![(0, 0); ends.len()];
        for (arc, &node) in ends.iter().enumerate().rev() {
            starts[node as usize] -= 1;
            leaving[starts[node as usize]] = (arc as ResidualArc, ends[arc ^ 1]);
        }
        let has_capacity = vec![[false; 2]; graph.ends.len()];
        Self { ends: graph.ends.clone(), has_capacity, history: None, leaving, starts }
    }

    pub fn capacities(&self) -> &[[bool; 2]] {
        &self.has_capacity
    }

    /// Says whether the flow on an arc of the circulation can rise and fall, and returns what held before.
    #[inline]
    pub fn set_capacity(&mut self, arc: usize, has_capacity: [bool; 2]) -> [bool; 2] {
        let before = std::mem::replace(&mut self.has_capacity[arc], has_capacity);
        if let Some(history) = self.history.as_mut().filter(|_| before != has_capacity) {
            history.end_span(arc, before);
        }
        before
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn ends(&self, arc: ResidualArc) -> [usize; 2] {
        let ends = self.ends.as_flattened();
        [ends[arc as usize] as usize, ends[arc as usize ^ 1] as usize]
    }

    #[inline]
    pub fn contains(&self, arc: ResidualArc) -> bool {
        self.has_capacity.as_flattened()[arc as usize]
    }

    /// The residual arcs out of a node with their heads, those without capacity included.
    #[inline]
    pub fn leaving(&self, node: usize) -> &[(ResidualArc, u32)] {
        &self.leaving[self.starts[node]..self.starts[node + 1]]
    }
}

/// The residual graph under one weighted sum of the criteria.
pub(super) struct Priced<'a, T> {
    pub graph: &'a ResidualGraph,
    /// By arc of the circulation.
    pub costs: &'a [T],
    pub potentials: Vec<T>,
}

impl<T: Exact> Priced<'_, T> {
    #[inline]
    pub fn cost(&self, arc: ResidualArc) -> T {
        let cost = self.costs[arc as usize / 2].clone();
        if arc.is_multiple_of(2) { cost } else { -cost }
    }

    pub fn reduced_cost(&self, arc: ResidualArc) -> T {
        let [tail, head] = self.graph.ends(arc);
        self.cost(arc) + self.potentials[tail].clone() + -self.potentials[head].clone()
    }

    /// The residual arcs with a negative reduced cost.
    pub fn violated_arcs(&self) -> Vec<ResidualArc> {
        let (mut violated, graph, potentials) = (Vec::new(), self.graph, self.potentials.as_slice());
        for (arc, cost) in self.costs.iter().enumerate() {
            let ([tail, head], [can_rise, can_fall]) = (graph.ends[arc], graph.has_capacity[arc]);
            let (reached, potential) = (cost.clone() + potentials[tail as usize].clone(), &potentials[head as usize]);
            if (can_rise & (reached < *potential)) | (can_fall & (reached > *potential)) {
                violated.push(2 * arc as ResidualArc + ResidualArc::from(reached > *potential));
            }
        }
        violated
    }
}
