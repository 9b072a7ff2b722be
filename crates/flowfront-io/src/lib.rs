//! Reads networks and writes results for [`flowfront`].

pub mod generate;
pub mod read;
mod report;
mod request;
mod saved;
pub mod write;

pub use request::{Options, Request};
pub use saved::Answer;
