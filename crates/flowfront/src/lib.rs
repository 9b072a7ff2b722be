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

mod control;
mod decide;
mod error;
mod graph;
mod halt;
mod lp;
mod method;
mod mip;
mod model;
mod num;
mod objective_space;
mod outcome;
mod reduce;
mod simplex;
mod verify;

pub use control::{Control, Progress, Statistics};
pub use decide::{baseline, prices, scenarios};
#[doc(hidden)]
pub use error::{Draft, Flag, Part};
pub use error::{Error, ErrorKind, Message, Place, Result};
pub use method::{DEFAULT_ROUTE_MEMORY, compromise, front, front_streamed, routes, routes_between, solve, verify};
pub use model::{
    Amount, Cells, Change, Column, Command, Criterion, Decimal, Detail, Edit, Entry, Field, Item, Kind, Limit, Network,
    NetworkBuilder, Number, Problem, ProblemBuilder, Recipe, Relation, Scenario, Scope, Sense, Term, TermKind, Trip,
    WeightRange, Worst,
};
// For the Python package, which merges fronts; no part of the stable interface.
#[doc(hidden)]
pub use method::formulation;
#[doc(hidden)]
pub use objective_space::classify;
pub use outcome::prices::{Price, Prices};
pub use outcome::{
    Activity, ActivityKind, Baseline, Breach, BreachKind, Class, Compromise, Constraint, Cut, Cycle, Design, Facet,
    Front, Infeasibility, Outcome, Point, Route, Shortfall, Side,
};
#[doc(hidden)]
pub use outcome::{Formulation, FormulationColumn, FormulationObjective, FormulationRow};
pub use verify::Verdict;
