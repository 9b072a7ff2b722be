//! Adds products, periods, cells, recipes and trips to a network.

use std::collections::BTreeSet;
use std::mem::take;

use super::Decimal;
use super::cells::{Entry, Field, Item, Scope};
use super::network_builder::NetworkBuilder;
use super::supply_chain::{Recipe, Trip};
use super::supply_chain_checks::{at_row, check_entry, check_size, invalid};
use crate::{Error, Place, Result};

impl NetworkBuilder {
    /// The index of the product with exactly this name, which is added if it is new. Products share capacities, and
    /// make every supply an upper limit.
    pub fn product(&mut self, name: &str) -> u32 {
        intern(&mut self.network.chain.products, name)
    }

    /// The index of the period with exactly this name. A new one comes after all others.
    pub fn period(&mut self, name: &str) -> u32 {
        intern(&mut self.network.chain.periods, name)
    }

    /// Fills a cell of an item that has been added. It [refines](super::Cells) the more general ones.
    ///
    /// ```
    /// use flowfront::{Field, Item, Network, Scope};
    ///
    /// let mut builder = Network::builder();
    /// builder.arcs([("mill", "shop")]).capacities([100]).column("cost", [4]);
    /// let (mill, shop) = (Item::Node(builder.node("mill")), Item::Node(builder.node("shop")));
    /// let (flour, week) = (builder.product("flour"), builder.period("1"));
    /// builder
    ///     .cell(mill, Field::Supply, Scope::new(flour, None), 80)?
    ///     .cell(shop, Field::Demand, Scope::new(flour, week), 30)?
    ///     .cell(Item::Arc(0), Field::Column("cost".into()), Scope::new(flour, None), 3)?;
    /// assert!(builder.build()?.has_activities());
    /// # Ok::<(), flowfront::Error>(())
    /// ```
    pub fn cell(&mut self, item: Item, field: Field, scope: Scope, entry: impl Into<Entry>) -> Result<&mut Self> {
        let (network, entry) = (&mut self.network, entry.into());
        network.check_indices(item, scope)?;
        check_entry(item, &field, scope, entry).map_err(|fault| at_row(network, fault, item, scope, &field))?;
        let known = network.cells(item, &field).special.and_then(|cells| cells.get(&scope));
        if known.is_some_and(|&known| known != entry) {
            let reason = format!("the {}{} is given twice, with two values", field.name(), network.scope_words(scope));
            return Err(at_row(network, invalid(reason).with_mend("keep one row"), item, scope, &field));
        }
        match (item, &field) {
            (Item::Node(_), Field::Column(name)) => network.node_columns.add(name),
            (Item::Recipe(_), Field::Column(name)) => network.chain.recipe_columns.add(name),
            _ => {}
        }
        network.chain.cells.entry(field).or_default().entry(item).or_default().insert(scope, entry);
        Ok(self)
    }

    /// Opens an arc to only one product, or an arc or a recipe in only one period.
    pub fn restrict(&mut self, item: Item, scope: Scope) -> Result<&mut Self> {
        self.network.check_indices(item, scope)?;
        if matches!(item, Item::Node(_)) || (matches!(item, Item::Recipe(_)) && scope.product.is_some()) {
            return Err(Error::usage("only an arc can be restricted to a product, or an arc or a recipe to a period"));
        }
        self.network.chain.scopes.insert(item, scope);
        Ok(self)
    }

    /// Adds a recipe, and returns its index.
    pub fn recipe(&mut self, recipe: Recipe) -> Result<usize> {
        let network = &mut self.network;
        for side in [&recipe.inputs, &recipe.outputs] {
            let mut seen = BTreeSet::new();
            for &(product, amount) in side {
                network.check_indices(Item::Node(recipe.node), Scope::new(product, None))?;
                let name = &network.products()[product as usize];
                if amount.is_negative() || amount == Decimal::default() {
                    let mend = "move it to the other side, or leave it out";
                    return Err(invalid(format!("the amount {amount} of {name} is not positive")).with_mend(mend));
                } else if !seen.insert(product) {
                    return Err(invalid(format!("{name} stands twice on one side")).with_mend("add its amounts up"));
                }
                check_size(amount)?;
            }
        }
        if recipe.inputs.is_empty() && recipe.outputs.is_empty() {
            return Err(
                invalid("the recipe has no inputs and no outputs").with_mend("write them like 2 flour + 1 water")
            );
        }
        network.chain.recipes.push(recipe);
        Ok(network.chain.recipes.len() - 1)
    }

    /// Adds a trip. One that ends where it starts travels nowhere.
    pub fn trip(&mut self, trip: Trip) -> Result<&mut Self> {
        for node in [trip.origin, trip.destination] {
            self.network.check_indices(Item::Node(node), trip.scope)?;
        }
        if trip.amount.is_negative() {
            return Err(invalid(format!("the amount {} is negative", trip.amount)).with_mend("swap the trip's ends"));
        }
        check_size(trip.amount)?;
        self.network.chain.trips.push(trip);
        Ok(self)
    }

    /// Says where the row of an item for a scope stands, for the errors of that row. Call it before its cells.
    #[doc(hidden)]
    pub fn row_place(&mut self, item: Item, scope: Scope, place: Place) -> &mut Self {
        self.network.chain.places.insert((item, scope), place);
        self
    }

    /// Gives the products and the periods new orders, each of which holds every present index once.
    #[doc(hidden)]
    pub fn reorder(&mut self, products: &[usize], periods: &[usize]) -> &mut Self {
        if products.is_sorted() && periods.is_sorted() {
            return self;
        }
        let chain = &mut self.network.chain;
        let (products, periods) = (rearrange(&mut chain.products, products), rearrange(&mut chain.periods, periods));
        let moved = |Scope { product, period }| Scope {
            product: product.map(|product| products[product as usize]),
            period: period.map(|period| periods[period as usize]),
        };
        let terms = chain.recipes.iter_mut().flat_map(|recipe| recipe.inputs.iter_mut().chain(&mut recipe.outputs));
        terms.for_each(|(product, _)| *product = products[*product as usize]);
        for cells in chain.cells.values_mut().flat_map(|items| items.values_mut()) {
            *cells = take(cells).into_iter().map(|(scope, entry)| (moved(scope), entry)).collect();
        }
        let trips = chain.trips.iter_mut().map(|trip| &mut trip.scope);
        chain.scopes.values_mut().chain(trips).for_each(|scope| *scope = moved(*scope));
        let places = take(&mut chain.places).into_iter();
        chain.places = places.map(|((item, scope), place)| ((item, moved(scope)), place)).collect();
        self
    }

    /// Adds a numeric column of the recipes, or notes a faulty cell in it for the problem that uses the column.
    #[doc(hidden)]
    pub fn recipe_column(&mut self, column: &str, fault: Option<Error>) -> &mut Self {
        self.network.chain.recipe_columns.add(column);
        fault.into_iter().for_each(|fault| self.network.chain.recipe_columns.spoil(column, fault));
        self
    }
}

/// Returns the new position of each name.
fn rearrange(names: &mut Vec<String>, order: &[usize]) -> Vec<u32> {
    let mut positions = vec![0; order.len()];
    (0..).zip(order).for_each(|(position, &index)| positions[index] = position);
    *names = order.iter().map(|&index| take(&mut names[index])).collect();
    positions
}

fn intern(names: &mut Vec<String>, name: &str) -> u32 {
    let position = names.iter().position(|known| known == name).unwrap_or(names.len());
    if position == names.len() {
        names.push(name.into());
    }
    position as u32
}
