//! Network design: flows whose objectives charge for opening links and sites, multiply their reliabilities, or take
//! their bottleneck (Menlioğlu, chapter IV).
//!
//! The thesis branches on arcs and bounds by the ideal point. Here the tree is a branch and cut, and it branches in
//! objective space too. Its loop is [`crate::mip::branch_and_bound()`], and [`node`] bounds a node and chooses how to
//! branch. [`search`] sets that up for a finite set of points: a front, or one best design ([`single`]). [`segments`]
//! does the same for two criteria when each design has a front of its own.

mod exact;
mod front;
mod heuristics;
mod incumbents;
mod limits;
mod node;
mod report;
mod search;
mod segments;
mod single;
mod zones;

use crate::Control;
use crate::graph::WeightedSum;
use crate::halt::Halt;
use crate::num::int::Int;
use crate::reduce::{Instance, Sink, Solution, Status, Summary};
use crate::simplex::Basis;

type Method = fn(&Instance<i128>, &Control) -> Result<(Vec<Solution>, Summary), Halt>;

pub(crate) fn solve<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    run(single::best, &instance.widened(), control, sink)
}

pub(crate) fn front<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    run(if instance.has_two_linear_parts { segments::front } else { front::finite }, &instance.widened(), control, sink)
}

/// The search gives every arc a capacity, and their total needs more room than the stated ones. Its time goes into
/// floats, so the greater width serves for all.
fn run(method: Method, instance: &Instance<i128>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    match method(instance, control) {
        Ok((solutions, summary)) if solutions.is_empty() && summary.status != Status::Partial => {
            Err(limits::first_unmet(instance, control))
        }
        Ok((solutions, summary)) => {
            solutions.into_iter().for_each(sink);
            Ok(summary)
        }
        // The search narrows capacities, but an infeasible network is explained by the stated ones.
        Err(halt @ Halt::Infeasible(_)) => {
            Err(Basis::new(&instance.graph).minimise(&WeightedSum::new([]), control).err().unwrap_or(halt))
        }
        Err(halt) => Err(halt),
    }
}
