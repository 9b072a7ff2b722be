//! Reads networks and writes results for [`flowfront`].

pub mod read;
mod request;
pub mod write;

pub use request::{Command, Options, Request};
