//! The methods, each named as in its papers, and the choice among them.

mod benson;
mod biobjective;
mod choice;
mod commands;
mod compromise;
mod constrained;
mod design;
mod duals;
mod lexicographic;
mod multicommodity;
mod parametric;
mod routes;
mod two_phase;
mod unmet_limit;

pub use commands::{compromise, formulation, front, front_streamed, routes, routes_between, solve, verify};
pub(crate) use commands::{with_amount, with_settled_amount};
pub(crate) use duals::{Candidate, optimal_duals};
pub(crate) use multicommodity::complete;
pub use routes::DEFAULT_ROUTE_MEMORY;
