//! From a problem to an [`Instance`] (integers, all minimised, zero lower bounds, balanced), and back.
//!
//! The passes run in this order. Each is a file, and keeps what its inverse needs.
//!
//! | pass | does | its inverse |
//! | --- | --- | --- |
//! | [`scaling`] | counts amounts in whole units | divides by the unit |
//! | [`two_way`] | gives an undirected arc a reverse | nets the two directions |
//! | [`node_split`] | puts a node's throughput on an arc | joins the halves |
//! | [`supplies`] | balances supplies and demands with slack and return arcs | drops those arcs |
//! | [`lower_bounds`] | shifts lower bounds to zero | adds them back |
//! | [`openings`] | makes a variable of each charged link and site | lists the design |
//! | [`objectives`] | adds up terms into unit costs and charges | restores units and signs |
//!
//! The [`draft`] that they work on holds the map between the user's arcs and the solver's. A problem with products,
//! periods, yields, recipes or trips goes through its [`expansion`] instead.

mod draft;
pub(crate) mod expansion;
mod explain;
mod flow_store;
mod instance;
mod lift;
mod lower_bounds;
mod measures;
mod node_split;
mod objectives;
mod openings;
mod question;
mod reduction;
mod scaling;
mod solution;
mod solver;
mod start;
mod supplies;
mod two_way;

pub(crate) use flow_store::{Difference, FlowRecorder, StoredFlow};
pub(crate) use instance::{Instance, Objective};
pub(crate) use measures::refuse_floor;
pub(crate) use question::{Bound, Question};
pub(crate) use solution::{Flow, Sink, Solution, Status, Summary};
pub(crate) use solver::Solver;

use crate::graph::Graph;
use crate::num::int::Int;
use crate::{Control, Outcome, Point, Problem, Result};
use lift::Lift;
use reduction::Reduction;

/// Reduces `problem`, runs `solver` at the width that fits, and hands each lifted point to `sink`.
/// An amount of `max` must have been settled before.
pub(crate) fn through_instance(
    problem: &Problem,
    solver: &impl Solver,
    control: &Control,
    sink: &mut (dyn FnMut(Point) + Send),
) -> Result<Outcome> {
    let reducing = control.phase("reduction");
    let (reduction, graph) = match Reduction::new(problem)? {
        Ok(reduced) => reduced,
        Err(reason) => return Ok(Outcome::Infeasible(reason)),
    };
    control.note_size(graph.node_count(), graph.arc_count(), reduction.openings.len());
    drop(reducing);
    match reduction.magnitude(&graph) {
        size if size < i64::SAFE_MAX => at_width::<i64>(&reduction, graph, solver, sink),
        size if size < i128::SAFE_MAX => at_width::<i128>(&reduction, graph, solver, sink),
        _ => Err(scaling::too_large()),
    }
}

fn at_width<W: Int>(
    reduction: &Reduction,
    graph: Graph<i128>,
    solver: &impl Solver,
    sink: &mut (dyn FnMut(Point) + Send),
) -> Result<Outcome> {
    let (instance, mut lift) = (reduction.instance::<W>(graph), Lift::new(reduction));
    match solver.run(&instance, &mut |solution| sink(lift.point(solution))) {
        Ok(summary) => Ok(lift.outcome(summary)),
        Err(halt) => explain::halt(halt, reduction, || instance.graph.into_width()),
    }
}
