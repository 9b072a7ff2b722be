//! The products, periods, recipes, trips and special cells of a saved network.

use flowfront::{Decimal, Entry, Error, Field, Item, NetworkBuilder, Recipe, Trip};
use serde::Deserialize;

use super::check::{Checked, Sizes, index};
use super::number::Input;

/// The ends, the product, the period and the amount.
type SavedTrip = (u32, u32, Option<u32>, Option<u32>, Input);
/// The item, the product, the period, and the entry unless it is unlimited.
type SavedCell = (u32, Option<u32>, Option<u32>, Option<Input>);

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct SavedSupplyChain {
    products: Vec<String>,
    periods: Vec<String>,
    recipes: Vec<SavedRecipe>,
    trips: Vec<SavedTrip>,
    restricted_arcs: Vec<(u32, Option<u32>, Option<u32>)>,
    cells: Vec<SavedCells>,
}

#[derive(Deserialize)]
struct SavedRecipe {
    node: u32,
    name: Option<String>,
    inputs: Vec<(u32, Input)>,
    outputs: Vec<(u32, Input)>,
    period: Option<u32>,
}

#[derive(Deserialize)]
struct SavedCells {
    of: String,
    field: Option<String>,
    column: Option<String>,
    rows: Vec<SavedCell>,
}

/// Adds what [`supply_chain_json`](crate::supply_chain_json) wrote to a network that has its nodes and arcs.
pub fn add_supply_chain(builder: &mut NetworkBuilder, json: &str) -> flowfront::Result<()> {
    let saved = serde_json::from_str::<SavedSupplyChain>(json).map_err(|error| error.to_string());
    saved.and_then(|saved| saved.add_to(builder)).map_err(Error::usage)
}

/// The field that is no column and has this name.
pub(super) fn field(name: &str) -> Checked<Field> {
    use Field::{Capacity, Demand, Lower, Storage, Supply, Transit, Yield};
    let mut fields = [Lower, Capacity, Transit, Yield, Supply, Demand, Storage].into_iter();
    fields.find(|field| field.name() == name).ok_or_else(|| format!("{name:?} is no field"))
}

fn refused(error: Error) -> String {
    error.to_string()
}

impl SavedSupplyChain {
    pub fn add_to(self, builder: &mut NetworkBuilder) -> Checked<()> {
        if let Some((_, name)) = (0..).zip(&self.products).find(|&(at, name)| builder.product(name) != at) {
            return Err(format!("two products are named {name:?}"));
        }
        if let Some((_, name)) = (0..).zip(&self.periods).find(|&(at, name)| builder.period(name) != at) {
            return Err(format!("two periods are named {name:?}"));
        }
        self.recipes.into_iter().try_for_each(|recipe| recipe.add_to(builder))?;
        let sizes = Sizes::of(Some(builder.peek()));
        let node = |number| index("node", number, sizes.nodes).map(|node| node as usize);
        for (from, to, product, period, amount) in self.trips {
            let mut trip = Trip::new(node(from)?, node(to)?, amount.0);
            trip.scope = sizes.scope(product, period)?;
            builder.trip(trip).map_err(refused)?;
        }
        for (arc, product, period) in self.restricted_arcs {
            builder.restrict(sizes.item("arc", arc)?, sizes.scope(product, period)?).map_err(refused)?;
        }
        self.cells.into_iter().try_for_each(|cells| cells.add_to(builder, sizes))
    }
}

impl SavedRecipe {
    fn add_to(self, builder: &mut NetworkBuilder) -> Checked<()> {
        let sizes = Sizes::of(Some(builder.peek()));
        let side = |amounts: Vec<(u32, Input)>| -> Checked<Vec<(u32, Decimal)>> {
            amounts.into_iter().map(|(at, amount)| Ok((index("product", at, sizes.products)?, amount.0))).collect()
        };
        let node = index("node", self.node, sizes.nodes)? as usize;
        let mut recipe = Recipe::new(node, side(self.inputs)?, side(self.outputs)?);
        recipe.name = self.name;
        let item = Item::Recipe(builder.recipe(recipe).map_err(refused)?);
        if self.period.is_some() {
            builder.restrict(item, sizes.scope(None, self.period)?).map_err(refused)?;
        }
        Ok(())
    }
}

impl SavedCells {
    fn add_to(self, builder: &mut NetworkBuilder, sizes: Sizes) -> Checked<()> {
        let field = match (self.field, self.column) {
            (Some(name), None) => field(&name)?,
            (None, Some(name)) => Field::Column(name),
            _ => return Err("cells must name either a field or a column".into()),
        };
        for (item, product, period, entry) in self.rows {
            let (item, scope) = (sizes.item(&self.of, item)?, sizes.scope(product, period)?);
            let entry = entry.map_or(Entry::Unlimited, |number| number.0.into());
            builder.cell(item, field.clone(), scope, entry).map_err(refused)?;
        }
        Ok(())
    }
}
