//! The one place that chooses a method for a problem.

use crate::{Control, Error, Outcome, Point, Problem, Result};

/// One best flow.
pub fn solve(_problem: &Problem, _control: &Control) -> Result<Outcome> {
    Err(Error::unsupported("solve has no method yet"))
}

/// The Pareto front of flows.
pub fn front(_problem: &Problem, _control: &Control) -> Result<Outcome> {
    Err(Error::unsupported("front has no method yet"))
}

/// Like [`front`], but hands each point to `sink` in order; the outcome then holds no points.
pub fn front_streamed(
    _problem: &Problem,
    _control: &Control,
    _sink: &mut (dyn FnMut(Point) + Send),
) -> Result<Outcome> {
    Err(Error::unsupported("front has no method yet"))
}

/// One route for every nondominated value.
pub fn routes(problem: &Problem, control: &Control) -> Result<Outcome> {
    crate::route::routes(problem, control)
}

/// The plan whose least-satisfied criterion is best off.
pub fn compromise(problem: &Problem, control: &Control) -> Result<Outcome> {
    crate::route::compromise(problem, control)
}
