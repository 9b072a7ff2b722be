//! What is known of the answer to a similar problem.

use std::sync::OnceLock;

use super::{Item, Number, Scope};

/// A method may start from it. It need not fit the problem, and never changes the values that are found.
#[derive(Debug, Default)]
pub(crate) struct Hint {
    /// One plan: the flow of each arc, negative if it runs backwards, and the stock of each node.
    pub amounts: Vec<(Item, Scope, Number)>,
    /// The arcs and nodes that each of some designs opens, rising.
    pub designs: Vec<Vec<Item>>,
    /// If this is not set, the first linear program that is solved sets it.
    pub basis: OnceLock<SavedBasis>,
}

/// A basis of a linear program, by the keys of its columns and rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct SavedBasis {
    /// The basic columns.
    pub columns: Vec<u64>,
    /// The rows that bind.
    pub rows: Vec<u64>,
}
