//! The one linear programming engine: a sparse revised simplex.
//!
//! [`Simplex`] works in floats, and only proposes. [`Lp`] adds the exact check and the exact parametric simplex, over
//! the same factorisation. [`Tableau`] is a dense exact inverse, for a master program of a few rows.

mod basis;
mod certified;
mod dual;
mod elimination;
mod exact;
mod factor;
mod primal;
mod safe_bound;
mod screening;
mod sifting;
mod simplex;
mod solve;
mod sparse;
mod sweep;
mod tableau;
#[cfg(test)]
mod tests;

pub(crate) use certified::Lp;
pub(crate) use exact::{Bounds, Entries, Verdict};
pub(crate) use safe_bound::SafeBound;
pub(crate) use simplex::{LpStatus, Simplex, Workspace, power_of_two};
pub(crate) use tableau::Tableau;
