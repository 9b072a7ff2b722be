//! Checks an outcome against its problem. It uses `model` and `outcome` alone, so that a fault in the reduction or
//! in a method cannot hide itself.
//!
//! A flow is optimal if and only if its residual network has no negative cycle (Ahuja, Magnanti and Orlin,
//! *Network Flows*, theorem 9.1). All that is proved about optimality and completeness comes down to that test,
//! or with [`activities`] to dual prices.

mod activities;
mod bellman_ford;
mod bisection;
mod circulation;
mod claim;
mod conditions;
mod cut;
mod designs;
mod dijkstra;
mod dominance;
mod flow;
mod history;
mod hull;
mod minor;
mod negative_cycle;
mod optimality;
mod points;
mod proofs;
mod regions;
mod replay;
mod residual;
mod route;
mod segments;
mod unit_costs;
mod valuation;
mod verdict;

pub(crate) use activities::Proposer;
use verdict::Stopped;
pub use verdict::Verdict;

use crate::{Command, Control, Infeasibility, Outcome, Problem};

pub(crate) fn check(
    problem: &Problem,
    asked: Command,
    outcome: &Outcome,
    proposer: Proposer,
    control: &Control,
) -> Verdict {
    let mut verdict = Verdict::default();
    let (is_route, has_activities) = (asked == Command::Routes || problem.route, problem.network.has_activities());
    match outcome {
        _ if is_route && has_activities => verdict.faults.push("a network with activities has no routes".into()),
        Outcome::Infeasible(reason) if has_activities && !matches!(reason, Infeasibility::Imbalance { .. }) => {
            let check = activities::check_infeasible(problem, reason, proposer, control, &mut verdict);
            check.unwrap_or_else(|Stopped| verdict.stop());
        }
        Outcome::Infeasible(reason) => proofs::check_infeasible(problem, is_route, reason, control, &mut verdict),
        Outcome::Unbounded(cycle) => {
            let changes = match has_activities {
                true => activities::changes_along(problem, cycle, control),
                false => Ok(proofs::changes_along(problem, is_route, cycle)),
            };
            match changes {
                Ok(changes) => proofs::check_unbounded(problem, asked, is_route, cycle, changes, &mut verdict),
                Err(Stopped) => verdict.stop(),
            }
        }
        Outcome::Complete(front) | Outcome::Approximate(front) | Outcome::Partial(front) => {
            let is_complete = matches!(outcome, Outcome::Complete(_));
            let claim = claim::Claim { problem, asked, is_route, is_complete, front };
            points::check(&claim, proposer, control, &mut verdict);
        }
    }
    verdict
}
