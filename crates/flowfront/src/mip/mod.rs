//! Mixed-integer programming. [`mod@branch_and_bound`] is the loop of every tree search: select, bound, and prune or
//! branch. The rest is [`branch_and_cut`] for flows with openings, without what depends on the points that are wanted.
//!
//! A [`Model`] is a network with several objective functions. A tree node's [`Domain`](domain::Domain) restricts its
//! arcs, and its [`Region`] is the part of objective space in which it may still hold a wanted point. The
//! [`NodeSolver`] solves a relaxation towards a [`ReferencePoint`] of that region. All relaxations work in floats and
//! only propose multipliers; [`safe_bound`] turns those into a [`BoundingHyperplane`] that is certain.
//!
//! The rules for one node depend on which points are wanted, and are in `method::design::node` and
//! `method::design::segments::node`.

mod branch_and_bound;
mod branch_and_cut;
mod branching;
mod column_generation;
mod cut;
mod domain;
mod flow_cover;
mod heuristics;
mod model;
mod objective;
mod presolve;
mod pseudocosts;
mod relaxation;
mod rounded_simplex;
mod safe_bound;
mod slack_arcs;
mod solver;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use branch_and_bound::{NodeResult, OpenNodes, Rules, branch_and_bound};
pub(crate) use branch_and_cut::{BranchAndCut, Constructed, UpperBoundSet};
pub(crate) use heuristics::{LocalSearch, SolutionPool};
pub(crate) use model::{Model, Order, ReferencePoint, UpperLimit};
pub(crate) use objective::{Aggregation, HUGE, ObjectiveFunction, Terms, Value, single_objective};
pub(crate) use pseudocosts::{Observation, Pseudocosts};
pub(crate) use safe_bound::BoundingHyperplane;
pub(crate) use solver::NodeSolver;
pub(crate) use tree::{Branching, Decision, Region, TreeNode};
