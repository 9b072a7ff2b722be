//! The exact front of two criteria when each design has a convex front of its own: the lower envelope of all of them.
//!
//! This is [`biobjective`](crate::method::biobjective) branch and bound. Unlike in the papers, each design that a
//! relaxation proposes gets its whole front at once from the parametric simplex ([`fixed_design`]), and is then
//! excluded by a cut. And the envelope is exact: floats only prune, with their errors on the safe side.
//!
//! With integer flows each design's front is a set of points, and the same search serves.

mod fixed_design;
mod incumbents;
mod node;
mod report;
mod search;

pub(super) use search::front;
