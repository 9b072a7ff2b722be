//! Checks outcomes with products, periods, yields, recipes or trips, which are no network flows.
//!
//! The problem is expanded anew into a linear program. Plans are replayed against it, and weak duality proves them
//! optimal. The solver may propose prices and better plans, but each counts only once it has been checked here.

mod duality;
mod expansion;
mod optimality;
mod plan;
mod program;
mod proofs;
mod question;

pub(super) use optimality::replay;
pub(super) use proofs::{changes_along, check_infeasible};
pub(crate) use question::Proposer;
