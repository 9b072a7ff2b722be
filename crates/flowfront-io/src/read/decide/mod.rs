//! Tables that speak of a network which is already read: today's plan, and scenarios.

pub(crate) mod baseline;
mod edits;
mod fields;
pub(crate) mod scenarios;
mod selector;
mod source;

pub use source::Source;
