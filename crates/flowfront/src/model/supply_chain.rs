//! What a network has beyond one commodity in one period: products, periods, special cells, recipes and trips.

use std::collections::BTreeMap;

use super::Decimal;
use super::cells::{Entry, Field, Item, Scope};
use super::node_columns::SparseColumns;
use crate::Place;

/// Turns products into others at a node. Its capacity and its costs are [cells](super::NetworkBuilder::cell).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recipe {
    /// The node at which it runs.
    pub node: usize,
    /// What one run takes: products, each with a positive amount.
    pub inputs: Vec<(u32, Decimal)>,
    /// What one run gives.
    pub outputs: Vec<(u32, Decimal)>,
    /// What it is called, if not by its inputs and outputs.
    pub name: Option<String>,
}

impl Recipe {
    /// A recipe without a name.
    pub fn new(node: usize, inputs: Vec<(u32, Decimal)>, outputs: Vec<(u32, Decimal)>) -> Self {
        Self { node, inputs, outputs, name: None }
    }
}

/// A demand that can be met only from its own origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trip {
    /// The node that it starts at.
    pub origin: usize,
    /// The node that it ends at.
    pub destination: usize,
    /// How much must arrive. Trips with the same ends and scope add up.
    pub amount: Decimal,
    /// Its product, and the period in which it must be there; without a period, that is each one.
    pub scope: Scope,
}

impl Trip {
    /// A trip of no particular product, in each period.
    pub fn new(origin: usize, destination: usize, amount: impl Into<Decimal>) -> Self {
        Self { origin, destination, amount: amount.into(), scope: Scope::ALL }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct SupplyChain {
    pub products: Vec<String>,
    pub periods: Vec<String>,
    pub cells: BTreeMap<Field, BTreeMap<Item, BTreeMap<Scope, Entry>>>,
    /// The arcs and recipes that are open to only one product, or in only one period.
    pub scopes: BTreeMap<Item, Scope>,
    pub recipes: Vec<Recipe>,
    /// Names and faults only; the entries are among the cells.
    pub recipe_columns: SparseColumns,
    pub trips: Vec<Trip>,
    /// Where a reader found the special cells of columns, for the error if one turns out to be a charge.
    pub places: BTreeMap<(Item, Scope), Place>,
}

impl SupplyChain {
    /// Whether it has anything but trips, which alone leave supplies exact.
    pub fn limits_supplies(&self) -> bool {
        !(self.products.is_empty() && self.periods.is_empty() && self.cells.is_empty() && self.recipes.is_empty())
    }
}
