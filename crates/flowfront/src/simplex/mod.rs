//! The network simplex for minimum-cost flows (Ahuja, Magnanti and Orlin, 1993, chapter 11).
//!
//! A [`Basis`] holds a flow and its spanning tree, and knows no costs. [`Prices`] hold one cost vector and its node
//! potentials. So, unlike in the textbook, one basis serves any number of objectives, each at its own width.
//!
//! - A first basis: [`Basis::new`], or [`Basis::crash`] if no bound will change.
//! - A first solve, or one after a change of costs: [`Basis::minimise`] or [`Basis::optimise`].
//! - After a change of bounds: [`Basis::set_bounds`], then [`Basis::reoptimise`].
//! - A method with its own entering rule: [`Basis::cycle_of`], then [`Basis::pivot`]; for many pivots, a [`Pivoter`].
//!
//! The reduced cost of an arc is `cost + potential[tail] − potential[head]`. The primal simplex keeps the tree
//! strongly feasible (every node can send flow to the root), so it cannot cycle under any entering rule
//! (Cunningham, 1976). All of this assumes a pure network, whose bases are trees and whose basic flows are integers.

mod basis;
mod crash;
mod dual;
mod min_cut;
mod objective;
mod pivoter;
mod prices;
mod pricing;
mod primal;
#[cfg(test)]
pub(crate) mod tests;
mod tree;
mod two_level;

pub(crate) use basis::{Arcs, Basis};
pub(crate) use pivoter::{Pivot, Pivoter, Potential, Potentials};
pub(crate) use prices::Prices;
pub(crate) use primal::{PIVOTS_PER_CHECK, PivotCount};
pub(crate) use tree::Moved;
