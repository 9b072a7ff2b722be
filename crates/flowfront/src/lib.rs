//! Exact trade-offs in networks with several criteria.

mod control;
mod error;
mod method;
mod model;
mod outcome;
mod route;
mod verify;

pub use control::{Control, Progress};
pub use error::{Error, ErrorKind, Result};
pub use method::{compromise, front, front_streamed, routes, solve};
pub use model::{
    Amount, Column, Criterion, Decimal, Detail, Kind, Limit, Network, NetworkBuilder, Number, Problem, ProblemBuilder,
    Relation, Sense, WeightRange, Worst,
};
pub use outcome::{Class, Compromise, Cut, Cycle, Facet, Front, Infeasibility, Outcome, Point, Route, Side};
pub use route::*;
pub use verify::*;
