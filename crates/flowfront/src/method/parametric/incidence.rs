//! The arcs at each node, laid out to be priced together.

use super::candidate_list::Filter;
use super::reduced_cost::ReducedCostPair;
use crate::graph::ForwardStar;
use crate::num::int::Word;
use crate::simplex::Arcs;

const BATCH: usize = 32;

/// An arc as seen from one of its ends, with the cost of a unit sent away from there.
struct Incident<C> {
    cost: ReducedCostPair<C>,
    other: u32,
    /// Twice the arc, plus 1 if this is its head.
    end: u32,
}

pub(super) struct Incidence<C>(ForwardStar<Incident<C>>);

/// 1 for a tail, −1 for a head.
#[inline(always)]
fn way(end: u32) -> i8 {
    1 - 2 * (end % 2) as i8
}

impl<C: Word> Incidence<C> {
    /// There must be fewer than 2³¹ arcs.
    pub fn new(arcs: Arcs, costs: &[ReducedCostPair<C>], node_count: usize) -> Self {
        let ends = arcs.tails.iter().zip(arcs.heads).flat_map(|(&tail, &head)| [tail, head]);
        Self(ForwardStar::grouping(node_count, ends).map(|&end| {
            let arc = end as usize / 2;
            Incident { cost: costs[arc].signed(way(end)), other: [arcs.heads, arcs.tails][end as usize % 2][arc], end }
        }))
    }

    /// Calls `found` with each arc at these nodes that passes, and its signed reduced cost.
    #[inline(always)]
    pub fn price(
        &self,
        nodes: &[usize],
        (signs, potentials): (&[i8], &[ReducedCostPair<C>]),
        filter: Filter,
        mut found: impl FnMut(usize, ReducedCostPair<C>),
    ) {
        for batch in nodes.chunks(BATCH) {
            self.preload(batch);
            for &node in batch {
                let own = potentials[node];
                for &Incident { cost, other, end } in self.0.at(node) {
                    let (arc, away) = (end as usize / 2, cost.plus(own).minus(potentials[other as usize]));
                    let reduced_cost = away.signed(signs[arc] * way(end));
                    if filter.passes(reduced_cost) {
                        found(arc, reduced_cost);
                    }
                }
            }
        }
    }

    /// The lists lie far apart. Read without a branch between them, they come from memory all at once.
    #[inline(always)]
    fn preload(&self, nodes: &[usize]) {
        let sample = |list: &[Incident<C>]| match list.len().checked_sub(1) {
            Some(last) => [0, last / 3, 2 * last / 3, last].iter().fold(0, |all, &at| all ^ list[at].end),
            None => 0,
        };
        std::hint::black_box(nodes.iter().fold(0, |all, &node| all ^ sample(self.0.at(node))));
    }
}
