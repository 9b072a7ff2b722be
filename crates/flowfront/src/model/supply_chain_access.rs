//! Reads a network's products, periods, cells, recipes and trips.

use super::cells::{Cells, Entry, Field, Item, Scope};
use super::network::{Network, find_column};
use super::supply_chain::{Recipe, Trip};
use super::{Column, Decimal, UNLIMITED};
use crate::{Error, Place, Result};

impl Network {
    /// Whether it has products, periods, yields, recipes or trips, so that its plans are given as
    /// [activities](crate::Point::activities).
    pub fn has_activities(&self) -> bool {
        self.chain.limits_supplies() || !self.chain.trips.is_empty()
    }

    /// Whether it has products, periods, yields or recipes, which make every supply an upper limit.
    #[doc(hidden)]
    pub fn limits_supplies(&self) -> bool {
        self.chain.limits_supplies()
    }

    /// The names of the products; none if there is just one commodity.
    pub fn products(&self) -> &[String] {
        &self.chain.products
    }

    /// The names of the periods, in order of time; none if there is just one.
    pub fn periods(&self) -> &[String] {
        &self.chain.periods
    }

    /// The recipes.
    pub fn recipes(&self) -> &[Recipe] {
        &self.chain.recipes
    }

    /// The trips.
    pub fn trips(&self) -> &[Trip] {
        &self.chain.trips
    }

    /// The product that an arc is open to, and the period in which an arc or a recipe is.
    pub fn scope(&self, item: Item) -> Scope {
        self.chain.scopes.get(&item).copied().unwrap_or_default()
    }

    /// All that is stated of one field of an item, by whichever of the builder's methods. A faulty column is empty.
    pub fn cells(&self, item: Item, field: &Field) -> Cells<'_> {
        let special = self.chain.cells.get(field).and_then(|items| items.get(&item));
        Cells { general: self.general_entry(item, field), special }
    }

    fn general_entry(&self, item: Item, field: &Field) -> Option<Entry> {
        let in_column = |column: &Column, arc| match column.scaled(arc) {
            UNLIMITED => Entry::Unlimited,
            scaled => Decimal::new(scaled, -(column.places() as i32)).into(),
        };
        let number = match (item, field) {
            (Item::Arc(arc), Field::Lower) => return Some(in_column(self.lower.as_ref()?, arc)),
            (Item::Arc(arc), Field::Capacity) => return Some(in_column(self.capacity.as_ref()?, arc)),
            (Item::Arc(arc), Field::Column(name)) => {
                let column = self.columns.iter().find(|column| column.name == *name)?;
                return Some(in_column(column.values.as_ref().ok()?, arc));
            }
            (Item::Node(node), Field::Capacity) => *self.node_capacities.get(&(node as u32))?,
            (Item::Node(node), Field::Supply) => *self.supplies.get(&(node as u32)).filter(|it| !it.is_negative())?,
            (Item::Node(node), Field::Demand) => -*self.supplies.get(&(node as u32)).filter(|it| it.is_negative())?,
            (Item::Node(node), Field::Column(name)) => {
                *self.node_columns.get(name)?.as_ref().ok()?.get(&(node as u32))?
            }
            _ => return None,
        };
        Some(number.into())
    }

    /// An arc's ends, a node's name, or a recipe with its node.
    pub fn item_name(&self, item: Item) -> String {
        match item {
            Item::Arc(arc) => {
                let (tail, head) = self.ends(arc);
                format!("{} → {}", self.node_name(tail), self.node_name(head))
            }
            Item::Node(node) => self.node_name(node).into_owned(),
            Item::Recipe(recipe) => {
                format!("{} at {}", self.recipe_name(recipe), self.node_name(self.chain.recipes[recipe].node))
            }
        }
    }

    /// A recipe's name, or else its inputs and outputs, as in `2 flour + 1 water → 3 bread`.
    pub fn recipe_name(&self, recipe: usize) -> String {
        let Recipe { inputs, outputs, name, .. } = &self.chain.recipes[recipe];
        let side = |amounts: &[(u32, Decimal)]| {
            let terms =
                amounts.iter().map(|&(product, amount)| format!("{amount} {}", self.products()[product as usize]));
            terms.reduce(|sum, term| format!("{sum} + {term}")).unwrap_or("nothing".into())
        };
        name.clone().unwrap_or_else(|| format!("{} → {}", side(inputs), side(outputs)))
    }

    /// The names of the recipes' numeric columns.
    pub fn recipe_column_names(&self) -> impl Iterator<Item = &str> {
        self.chain.recipe_columns.names()
    }

    /// The recipes' column that `name` means, in its own spelling; an error if there is none or it has a faulty cell.
    #[doc(hidden)]
    pub fn recipe_column(&self, name: &str) -> Result<&str> {
        let names: Vec<_> = self.recipe_column_names().collect();
        let name = names[find_column(name, &names, "the recipe table")?];
        self.chain.recipe_columns.get(name).expect("the name is a column's").as_ref().map_err(Error::clone)?;
        Ok(name)
    }

    /// Where the row of an item for a scope was stated.
    #[doc(hidden)]
    pub fn row_place(&self, item: Item, scope: Scope) -> Place {
        self.chain.places.get(&(item, scope)).cloned().unwrap_or_else(|| match item {
            Item::Arc(arc) => self.arc_place(arc),
            Item::Node(node) => Place::default().at_node(self.node_name(node)),
            Item::Recipe(_) => Place::named(format!("the recipe {}", self.item_name(item))),
        })
    }

    /// As in ` for flour in period 3`; empty for every product and period.
    #[doc(hidden)]
    pub fn scope_words(&self, scope: Scope) -> String {
        let product = scope.product.map(|product| format!(" for {}", self.products()[product as usize]));
        let period = scope.period.map(|period| format!(" in period {}", self.periods()[period as usize]));
        product.into_iter().chain(period).collect()
    }

    /// The cells of one field that were given to [`NetworkBuilder::cell`](super::NetworkBuilder::cell).
    pub(crate) fn special_cells_of(&self, field: &Field) -> impl Iterator<Item = (Item, Scope, Entry)> + use<'_> {
        let items = self.chain.cells.get(field).into_iter().flatten();
        items.flat_map(|(&item, cells)| cells.iter().map(move |(&scope, &entry)| (item, scope, entry)))
    }

    /// Every cell that was given to [`NetworkBuilder::cell`](super::NetworkBuilder::cell).
    #[doc(hidden)]
    pub fn special_cells(&self) -> impl Iterator<Item = (Item, &Field, Scope, Entry)> {
        let fields = self.chain.cells.keys();
        fields
            .flat_map(|field| self.special_cells_of(field).map(move |(item, scope, entry)| (item, field, scope, entry)))
    }
}
