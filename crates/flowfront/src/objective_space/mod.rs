//! Sets of points in objective space, in exact arithmetic. Nothing here knows of networks.

mod archive;
mod classes;
mod envelope;
mod lower_bounds;
mod polytope;
mod search_region;
mod simple_weights;
mod staircase;
#[cfg(test)]
mod tests;

pub(crate) use archive::Archive;
pub(crate) use classes::KnownFacets;
pub use classes::classify;
pub(crate) use envelope::{Envelope, EnvelopePoint, Polyline};
pub(crate) use lower_bounds::{lowest, round_up};
pub(crate) use polytope::{DualVertex, Polytope};
pub(crate) use search_region::{PlanarSearchRegion, SearchRegion, is_in_zone, weakly_dominates};
pub(crate) use simple_weights::{WeightRounding, simplest_weights};
pub(crate) use staircase::Staircase;
