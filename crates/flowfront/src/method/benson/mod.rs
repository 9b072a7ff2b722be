//! The extreme nondominated points of continuous flows, for any number of linear criteria.
//!
//! The problem is that of Menlioğlu's thesis, chapter III, which walks over adjacent efficient bases. We use the dual
//! variant of Benson's outer approximation algorithm (Ehrgott, Löhne and Shao, 2012), to which degeneracy costs
//! nothing: keep the least weighted sum of the points found as a polytope over the weights, solve the weighted-sum
//! problem at each dual vertex, and stop when no solution cuts. Unlike the paper, we work in exact arithmetic, and take
//! the vertices in an order that keeps warm starts short. It also serves `--approx`, `--weight-range` and `--all-flows`.

mod all_flows;
mod face;
mod network;
mod oracle;
mod report;
mod search;
mod tour;
mod walk;
mod weight_set;

pub(crate) use all_flows::all_flows;
pub(crate) use oracle::{LazyFlow, Oracle};

use crate::Control;
use crate::halt::Halt;
use crate::num::int::Int;
use crate::reduce::{Instance, Question, Sink, Summary};
use network::NetworkOracle;
use search::Search;

/// A search of at most so many solves, and so many solves times arcs, is too quick for anyone to stop it. Fronts of
/// more than three criteria are seldom that small.
const QUICK_SOLVES: usize = 1 << 13;
const QUICK_WORK: usize = 1 << 24;

pub(crate) fn front<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let quick_solves = QUICK_SOLVES.min(QUICK_WORK / (instance.graph.arc_count() + 1));
    let quick_solves = if instance.criterion_count <= 3 { quick_solves } else { 0 };
    Ok(Search::run(Box::new(NetworkOracle::new(instance, control)?), instance, quick_solves, control)?.report(sink))
}

/// The extreme points of whatever `oracle` minimises over, with the question's gap and weight ranges.
pub(crate) fn front_with(
    oracle: impl Oracle,
    question: &Question,
    control: &Control,
    sink: Sink,
) -> Result<Summary, Halt> {
    Ok(Search::run(Box::new(oracle), question, 0, control)?.report(sink))
}
