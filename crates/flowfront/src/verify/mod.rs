//! Checks an outcome against its problem. It uses `model` and `outcome` alone, so that a fault in the reduction or
//! in a method cannot hide itself.
//!
//! A flow is optimal if and only if its residual network has no negative cycle (Ahuja, Magnanti and Orlin,
//! *Network Flows*, theorem 9.1). All that is proved about optimality and completeness comes down to that test.

mod circulation;
mod cut;
mod dominance;
mod hull;
mod measures;
mod optimality;
mod plans;
mod points;
mod proofs;
mod regions;
mod repair;
mod residual;
mod search;
mod walk;

use std::fmt;

use crate::{Command, Control, Outcome, Problem};

/// What [`verify`] found, as sentences in which points and arcs count from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// What is wrong with the outcome.
    pub faults: Vec<String>,
    /// What was proved.
    pub proved: Vec<String>,
    /// What the outcome claims, and was neither proved nor refuted.
    pub unproved: Vec<String>,
    /// Whether the check was stopped before its end.
    pub is_stopped: bool,
}

impl Verdict {
    fn stop(&mut self) {
        self.is_stopped = true;
        self.unproved.push("the rest, as the check was stopped".into());
    }

    /// Records a claim as proved, or its refutation as a fault.
    fn record(&mut self, check: Result<(), String>, claim: impl Into<String>) {
        match check {
            Ok(()) => self.proved.push(claim.into()),
            Err(fault) => self.faults.push(fault),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (label, sentences) in [("proved", &self.proved), ("not proved", &self.unproved), ("FAULT", &self.faults)] {
            sentences.iter().try_for_each(|sentence| writeln!(f, "{label}: {sentence}"))?;
        }
        Ok(())
    }
}

/// Checks that `outcome` answers `problem`, in exact arithmetic and with none of the solvers' code.
///
/// ```
/// use flowfront::{Command, Control, Network, Problem};
///
/// let mut network = Network::builder();
/// network.arcs([("mill", "port"), ("mill", "port")]).column("cost", [1, 3]).supply("mill", 6).supply("port", -6);
/// let problem = Problem::builder(network.build()?).build()?;
/// let outcome = flowfront::solve(&problem, &Control::default())?;
/// let verdict = flowfront::verify(&problem, Command::Solve, &outcome, &Control::default());
/// assert!(verdict.faults.is_empty() && verdict.unproved.is_empty());
/// # Ok::<(), flowfront::Error>(())
/// ```
pub fn verify(problem: &Problem, asked: Command, outcome: &Outcome, control: &Control) -> Verdict {
    let mut verdict = Verdict::default();
    let is_route = asked == Command::Routes || problem.route;
    match outcome {
        Outcome::Infeasible(reason) => proofs::check_infeasible(problem, is_route, reason, control, &mut verdict),
        Outcome::Unbounded(cycle) => proofs::check_unbounded(problem, asked, is_route, cycle, &mut verdict),
        Outcome::Complete(front) | Outcome::Approximate(front) | Outcome::Partial(front) => {
            let is_complete = matches!(outcome, Outcome::Complete(_));
            points::check(&points::Claim { problem, asked, is_route, is_complete, front }, control, &mut verdict);
        }
    }
    verdict
}

/// An arc for a message: its number and its ends.
fn arc_name(problem: &Problem, arc: usize) -> String {
    let (network, (tail, head)) = (&problem.network, problem.network.ends(arc));
    format!("arc {} ({} → {})", arc + 1, network.node_name(tail), network.node_name(head))
}
