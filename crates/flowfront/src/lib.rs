//! Exact trade-offs in networks with several criteria.
//!
//! Build a [`Network`], state a [`Problem`] on it, and ask [`solve`], [`front`], [`routes`] or
//! [`compromise`]. Bad input is an [`Error`]; an infeasible or unbounded problem is an [`Outcome`]
//! with its proof.
//!
//! ```
//! use flowfront::{Control, Network, Problem};
//!
//! let mut network = Network::builder();
//! network
//!     .arcs([("port", "city"), ("port", "city")])
//!     .capacities([10, 6])
//!     .column("cost", [2, 5])
//!     .column("co2", [9, 3])
//!     .supply("port", 10)
//!     .supply("city", -10);
//! let problem = Problem::builder(network.build()?).build()?;
//! let outcome = flowfront::front(&problem, &Control::default())?;
//! let values: Vec<_> = outcome.points().iter().map(|point| format!("{:?}", point.values)).collect();
//! assert_eq!(values, ["[20, 90]", "[38, 54]"]);
//! # Ok::<(), flowfront::Error>(())
//! ```

mod archive;
mod ask;
mod choose;
mod control;
mod error;
mod flow;
mod halt;
mod hull;
mod int;
mod method;
mod model;
mod outcome;
mod reduce;
mod route;
mod simd;
mod simplex;
mod verify;

pub use ask::{compromise, front, front_streamed, routes, routes_between, solve};
pub use control::{Control, Progress};
pub use error::{Error, ErrorKind, Result};
// For the Python package, which merges fronts; no part of the stable interface.
#[doc(hidden)]
pub use hull::classify;
pub use model::{
    Amount, Column, Command, Criterion, Decimal, Detail, Kind, Limit, Network, NetworkBuilder, Number, Problem,
    ProblemBuilder, Relation, Sense, WeightRange, Worst,
};
pub use outcome::{Class, Compromise, Cut, Cycle, Facet, Front, Infeasibility, Outcome, Point, Route, Side};
pub use route::DEFAULT_ROUTE_MEMORY;
pub use verify::{Verdict, verify};
