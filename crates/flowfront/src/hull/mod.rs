//! The lower convex hull of a set of points, in exact arithmetic. It knows nothing of networks.

mod classes;
mod polytope;
mod rounder;
pub(crate) mod vector;

pub use classes::classify;
pub(crate) use polytope::{Corner, Polytope};
pub(crate) use rounder::{Rounder, simplest_weights};
