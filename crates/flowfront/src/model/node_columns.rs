//! Numeric columns of the nodes or the recipes, in which a cell may be empty.

use std::collections::BTreeMap;

use super::decimal::Decimal;
use crate::{Error, Result};

/// The filled cells of a column, by node.
pub(crate) type NodeEntries = BTreeMap<u32, Decimal>;

/// Each column's name and entries. A fault in a column matters only to a problem that uses the column.
#[derive(Clone, Debug, Default)]
pub(super) struct SparseColumns(Vec<(String, Result<NodeEntries>)>);

impl SparseColumns {
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(|(name, _)| name.as_str())
    }

    /// The column with exactly this name.
    pub fn get(&self, name: &str) -> Option<&Result<NodeEntries>> {
        self.0.iter().find(|column| column.0 == name).map(|(_, entries)| entries)
    }

    pub fn set(&mut self, name: &str, node: u32, value: Decimal) {
        if let Ok(entries) = self.get_or_add(name) {
            entries.insert(node, value);
        }
    }

    pub fn add(&mut self, name: &str) {
        self.get_or_add(name);
    }

    /// Keeps the column's first fault.
    pub fn spoil(&mut self, name: &str, fault: Error) {
        let column = self.get_or_add(name);
        if column.is_ok() {
            *column = Err(fault);
        }
    }

    fn get_or_add(&mut self, name: &str) -> &mut Result<NodeEntries> {
        let position = self.names().position(|known| known == name).unwrap_or(self.0.len());
        if position == self.0.len() {
            self.0.push((name.into(), Ok(NodeEntries::new())));
        }
        &mut self.0[position].1
    }
}
