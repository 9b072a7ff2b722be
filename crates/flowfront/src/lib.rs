//! Exact trade-offs in networks with several criteria.

mod archive;
mod ask;
mod choose;
mod control;
mod error;
mod flow;
mod halt;
mod int;
mod method;
mod model;
mod outcome;
mod reduce;
mod route;
mod simplex;
mod vector;
mod verify;

pub use ask::{compromise, front, front_streamed, routes, solve};
pub use control::{Control, Progress};
pub use error::{Error, ErrorKind, Result};
pub use model::{
    Amount, Column, Criterion, Decimal, Detail, Kind, Limit, Network, NetworkBuilder, Number, Problem, ProblemBuilder,
    Relation, Sense, WeightRange, Worst,
};
pub use outcome::{Class, Compromise, Cut, Cycle, Facet, Front, Infeasibility, Outcome, Point, Route, Side};
pub use route::{DEFAULT_ROUTE_MEMORY, routes_between};
pub use verify::*;
