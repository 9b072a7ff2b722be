//! The methods for flows, one a module. Each sees only an instance, and hands its plans to a sink.

pub(crate) mod charges;
pub(crate) mod integer;
pub(crate) mod lexicographic;
pub(crate) mod limits;
pub(crate) mod sweep;
pub(crate) mod vertices;
