//! Checks an outcome against its problem. It uses `model` and `outcome` alone, so that a fault in the reduction or
//! in a method cannot hide itself.
//!
//! A flow is optimal if and only if its residual network has no negative cycle (Ahuja, Magnanti and Orlin,
//! *Network Flows*, theorem 9.1). All that is proved about optimality and completeness comes down to that test.

mod bellman_ford;
mod circulation;
mod claim;
mod conditions;
mod cut;
mod dijkstra;
mod dominance;
mod flow;
mod hull;
mod negative_cycle;
mod optimality;
mod points;
mod proofs;
mod regions;
mod replay;
mod residual;
mod route;
mod segments;
mod valuation;
mod verdict;

pub use verdict::Verdict;

use crate::outcome::PriceSource;
use crate::{Command, Control, Outcome, Problem};

/// `prices` only proposes dual solutions; one that is wrong proves nothing.
pub(crate) fn check(
    problem: &Problem,
    asked: Command,
    outcome: &Outcome,
    _prices: PriceSource,
    control: &Control,
) -> Verdict {
    let mut verdict = Verdict::default();
    let is_route = asked == Command::Routes || problem.route;
    match outcome {
        Outcome::Infeasible(reason) => proofs::check_infeasible(problem, is_route, reason, control, &mut verdict),
        Outcome::Unbounded(cycle) => proofs::check_unbounded(problem, asked, is_route, cycle, &mut verdict),
        Outcome::Complete(front) | Outcome::Approximate(front) | Outcome::Partial(front) => {
            let is_complete = matches!(outcome, Outcome::Complete(_));
            points::check(&claim::Claim { problem, asked, is_route, is_complete, front }, control, &mut verdict);
        }
    }
    verdict
}
