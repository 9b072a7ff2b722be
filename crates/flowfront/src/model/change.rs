//! What-ifs: changes to a network's cells, in which every node and arc keeps its number.

use std::collections::BTreeSet;

use super::cells::{Cells, Entry, Field, Item, Scope};
use super::network::Network;
use super::network_builder::NetworkBuilder;
use super::supply_chain::Trip;
use super::supply_chain_checks::{at_row, check_entry, invalid};
use super::{Column, Decimal};
use crate::{Error, Place, Result};

/// What a [`Change`] does. A column is named in its own spelling.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Gives a field this value.
    Set(Field, Entry),
    /// Multiplies it, by 1.1 for 10% more. On a demand it also scales the trips that end there.
    Scale(Field, Decimal),
    /// Adds to it.
    Add(Field, Decimal),
    /// Takes the item out, with its lower bounds. A node's arcs, recipes, trips, supply and demand go with it.
    Close,
}

/// An edit of one arc, node or recipe, for each product and period within a scope.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What is edited.
    pub item: Item,
    /// With a product, a bound is that product's own.
    pub scope: Scope,
    /// How.
    pub edit: Edit,
    /// Where it was stated, for its errors.
    pub place: Option<Place>,
}

impl Change {
    /// The edit of `item` within `scope`.
    pub fn new(item: Item, scope: Scope, edit: Edit) -> Self {
        Self { item, scope, edit, place: None }
    }
}

/// A what-if with a name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scenario {
    /// Its name.
    pub name: String,
    /// Its changes, each made after those before it.
    pub changes: Vec<Change>,
}

impl Scenario {
    /// The scenario of these changes.
    pub fn new(name: impl Into<String>, changes: Vec<Change>) -> Self {
        Self { name: name.into(), changes }
    }
}

impl Network {
    /// A copy with the changes made in order, validated like any network.
    ///
    /// ```
    /// use flowfront::{Change, Edit, Field, Item, Network, Scope};
    ///
    /// let mut builder = Network::builder();
    /// builder.arcs([("mill", "port"), ("mill", "port")]).capacities([40, 90]);
    /// let changed = builder.build()?.changed(&[
    ///     Change::new(Item::Arc(0), Scope::ALL, Edit::Scale(Field::Capacity, "1.1".parse()?)),
    ///     Change::new(Item::Arc(1), Scope::ALL, Edit::Close),
    /// ])?;
    /// assert_eq!([changed.capacity(0), changed.capacity(1)], [Some(44.into()), Some(0.into())]);
    /// # Ok::<(), flowfront::Error>(())
    /// ```
    pub fn changed(&self, changes: &[Change]) -> Result<Self> {
        let mut network = self.clone();
        // Building finds again those that are still infinite.
        for column in &mut network.columns {
            column.with_infinities.take().into_iter().for_each(|values| column.values = Ok(values));
        }
        for Change { item, scope, edit, place } in changes {
            let edited = network.check_indices(*item, *scope).and_then(|()| network.edit(*item, *scope, edit));
            edited.map_err(|fault| place.iter().cloned().fold(fault, Error::with_place))?;
        }
        NetworkBuilder { network }.build()
    }

    /// Whether a field of an item has a number somewhere within a scope. A zero counts only in a column.
    #[doc(hidden)]
    pub fn has_value(&self, item: Item, field: &Field, scope: Scope) -> bool {
        let (cells, is_column) = (self.cells(item, field), matches!(field, Field::Column(_)));
        let mut numbers = distinct_scopes(cells, scope).into_iter().filter_map(|scope| cells.at(scope)?.number());
        let is_trip_end = |trip: &Trip| item == Item::Node(trip.destination) && overlaps(trip.scope, scope);
        overlaps(self.scope(item), scope)
            && (numbers.any(|number| is_column || number != Decimal::default())
                || (*field == Field::Demand && self.trips().iter().any(is_trip_end)))
    }

    fn edit(&mut self, item: Item, scope: Scope, edit: &Edit) -> Result<()> {
        match (edit, item) {
            (Edit::Set(Field::Demand, _) | Edit::Add(Field::Demand, _), _)
                if self.cells(item, &Field::Demand).is_empty() && self.has_value(item, &Field::Demand, scope) =>
            {
                let fault = invalid("its demand is that of trips, and the change does not say of which");
                Err(at_row(
                    self,
                    fault.with_mend("change them all by a share, such as +10%"),
                    item,
                    scope,
                    &Field::Demand,
                ))
            }
            (Edit::Set(field, entry), _) => self.rewrite(item, field, scope, |_| Ok(Some(*entry))),
            (Edit::Add(field, amount), _) => self.rewrite(item, field, scope, |old| {
                // An empty cell of a column is no zero: an empty penalty forbids a shortage.
                let unstated = default_of(field).filter(|_| !matches!(field, Field::Column(_)));
                calculated(old.or(unstated), |old| old.checked_add(*amount))
            }),
            (Edit::Scale(field, factor), _) => {
                if *field == Field::Demand {
                    self.scale_trips(scope, *factor, |trip| item == Item::Node(trip.destination))
                        .map_err(|fault| at_row(self, fault, item, scope, field))?;
                }
                let unstated = default_of(field).filter(|&entry| entry != 0.into());
                self.rewrite(item, field, scope, |old| calculated(old.or(unstated), |old| old.checked_mul(*factor)))
            }
            (Edit::Close, Item::Node(node)) => self.close_node(node, scope),
            (Edit::Close, Item::Arc(_)) => {
                self.clear(item, &Field::Lower, scope)?;
                self.edit(item, scope, &Edit::Set(Field::Capacity, 0.into()))
            }
            (Edit::Close, Item::Recipe(_)) => self.edit(item, scope, &Edit::Set(Field::Capacity, 0.into())),
        }
    }

    /// Sets the filled cells to zero.
    fn clear(&mut self, item: Item, field: &Field, scope: Scope) -> Result<()> {
        self.rewrite(item, field, scope, |old| Ok(old.map(|_| 0.into())))
    }

    fn close_node(&mut self, node: usize, scope: Scope) -> Result<()> {
        let item = Item::Node(node);
        [Field::Supply, Field::Demand, Field::Storage].iter().try_for_each(|field| self.clear(item, field, scope))?;
        self.scale_trips(scope, 0.into(), |trip| trip.origin == node || trip.destination == node)?;
        for recipe in 0..self.recipes().len() {
            let own = &self.recipes()[recipe];
            let mut products = own.inputs.iter().chain(&own.outputs).map(|&(product, _)| product);
            if own.node == node && scope.product.is_none_or(|closed| products.any(|product| product == closed)) {
                self.edit(Item::Recipe(recipe), scope.of_all_products(), &Edit::Close)?;
            }
        }
        for arc in 0..self.arc_count() {
            let (tail, head) = self.ends(arc);
            if tail == node || (head == node && (scope.period.is_none() || self.is_zone(node))) {
                self.edit(Item::Arc(arc), scope, &Edit::Close)?;
            }
        }
        // What arrives in a period may have left in an earlier one, so the node's own capacity stops it.
        if scope.period.is_some() && !self.is_zone(node) {
            self.edit(item, scope, &Edit::Set(Field::Capacity, 0.into()))?;
        }
        Ok(())
    }

    /// A trip of every period is split into one for each, if only one is meant.
    fn scale_trips(&mut self, scope: Scope, factor: Decimal, is_meant: impl Fn(&Trip) -> bool) -> Result<()> {
        let (mut scaled, mut rest) = (Vec::new(), Vec::new());
        for trip in &mut self.chain.trips.iter_mut().filter(|trip| is_meant(trip) && overlaps(trip.scope, scope)) {
            if !scope.contains(trip.scope) && trip.scope.period.is_none() {
                let others = (0..self.chain.periods.len() as u32).filter(|&period| Some(period) != scope.period);
                rest.extend(others.map(|period| Trip { scope: Scope::new(trip.scope.product, period), ..*trip }));
                trip.scope.period = scope.period;
            }
            scaled.push(trip);
        }
        for trip in scaled {
            trip.amount = trip.amount.checked_mul(factor).ok_or_else(too_long)?;
            check_entry(Item::Node(trip.destination), &Field::Demand, trip.scope, trip.amount.into())?;
        }
        self.chain.trips.extend(rest);
        Ok(())
    }

    /// Replaces what holds in each part of `within` by what `new` makes of it, if anything. A cell is written only
    /// where the more general ones do not give the value already.
    fn rewrite(
        &mut self,
        item: Item,
        field: &Field,
        within: Scope,
        new: impl Fn(Option<Entry>) -> Result<Option<Entry>>,
    ) -> Result<()> {
        self.check_column(item, field)?;
        let is_terminal = matches!(field, Field::Supply | Field::Demand);
        let is_bound = matches!(field, Field::Lower | Field::Capacity | Field::Storage);
        let is_own = |scope: Scope| scope.product.is_some() && (is_bound || is_terminal);
        let held = |cells: Cells, scope| if is_own(scope) { cells.own(scope) } else { cells.at(scope) };
        let cells = self.cells(item, field);
        let mut scopes = distinct_scopes(cells, within);
        if within.product.is_none() {
            // No product gains a bound of its own, and a supply or demand stays with the products that have it.
            let has_own = scopes.iter().any(|&scope| is_own(scope) && cells.own(scope).is_some());
            scopes.retain(|&it| if is_own(it) { cells.own(it).is_some() } else { !(is_terminal && has_own) });
        }
        let olds: Vec<_> = scopes.into_iter().map(|scope| (scope, cells.at(scope))).collect();
        for (scope, old) in olds {
            let entry = new(old)
                .and_then(|entry| entry.map_or(Ok(()), |entry| check_entry(item, field, scope, entry)).map(|()| entry));
            let entry = entry.map_err(|fault| at_row(self, fault, item, scope, field))?;
            if let Some(entry) = entry.filter(|&entry| held(self.cells(item, field), scope) != Some(entry)) {
                self.write(item, field, scope, entry).map_err(|fault| at_row(self, fault, item, scope, field))?;
            }
        }
        Ok(())
    }

    /// Refuses a column that the item's table lacks, or that has a faulty cell.
    fn check_column(&self, item: Item, field: &Field) -> Result<()> {
        let Field::Column(name) = field else { return Ok(()) };
        let spelt = match item {
            Item::Arc(_) => self.column(name).and(self.named_column(name))?.name.as_str(),
            Item::Node(_) => self.node_entries(name).and(self.node_column(name))?.0,
            Item::Recipe(_) => self.recipe_column(name)?,
        };
        if spelt == name { Ok(()) } else { Err(invalid(format!("the column {name:?} is spelt {spelt:?}"))) }
    }

    /// A general value goes where the builder's own methods put it, so that a plain network stays plain.
    fn write(&mut self, item: Item, field: &Field, scope: Scope, entry: Entry) -> Result<()> {
        let Cells { general, special } = self.cells(item, field);
        let is_general = scope == Scope::ALL && !special.is_some_and(|cells| cells.contains_key(&scope));
        let arcs = self.arc_count();
        match (item, field, entry) {
            _ if !is_general => {}
            (Item::Arc(arc), Field::Lower, _) => {
                return self.lower.get_or_insert_with(|| Column::filled(arcs, 0.into())).set(arc, entry);
            }
            (Item::Arc(arc), Field::Capacity, _) => {
                return self.capacity.get_or_insert_with(|| Column::filled(arcs, Entry::Unlimited)).set(arc, entry);
            }
            (Item::Arc(arc), Field::Column(name), _) => {
                let column = self.columns.iter_mut().find(|column| column.name == *name);
                return column.and_then(|it| it.values.as_mut().ok()).expect("it was checked").set(arc, entry);
            }
            (Item::Node(node), Field::Capacity, _) => {
                self.node_capacities.remove(&(node as u32));
                self.node_capacities.extend(entry.number().map(|capacity| (node as u32, capacity)));
                return Ok(());
            }
            (Item::Node(node), Field::Column(name), Entry::Number(value)) => {
                self.node_columns.set(name, node as u32, value);
                return Ok(());
            }
            (Item::Node(node), Field::Supply | Field::Demand, Entry::Number(value))
                if general.is_some() || !self.limits_supplies() =>
            {
                let net = self.supplies.entry(node as u32).or_default();
                let other = if general.is_some() { Decimal::default() } else { *net };
                *net = other.checked_add(if *field == Field::Supply { value } else { -value }).ok_or_else(too_long)?;
                return Ok(());
            }
            _ => {}
        }
        self.chain.cells.entry(field.clone()).or_default().entry(item).or_default().insert(scope, entry);
        Ok(())
    }
}

/// What an empty cell means.
fn default_of(field: &Field) -> Option<Entry> {
    match field {
        Field::Capacity => None,
        Field::Yield => Some(1.into()),
        _ => Some(0.into()),
    }
}

/// An empty or unlimited cell stays as it is.
fn calculated(old: Option<Entry>, new: impl Fn(Decimal) -> Option<Decimal>) -> Result<Option<Entry>> {
    let Some(Entry::Number(old)) = old else { return Ok(old) };
    Ok(Some(new(old).ok_or_else(too_long)?.into()))
}

fn too_long() -> Error {
    invalid("the changed value has more than 38 digits").with_mend("round the change")
}

fn overlaps(one: Scope, other: Scope) -> bool {
    let agree = |a: Option<u32>, b: Option<u32>| a.zip(b).is_none_or(|(a, b)| a == b);
    agree(one.product, other.product) && agree(one.period, other.period)
}

/// `within`, and then each part of it in which the cells may say something else; the more general come first.
fn distinct_scopes(cells: Cells, within: Scope) -> Vec<Scope> {
    let choices = |part: fn(&Scope) -> Option<u32>| -> BTreeSet<_> {
        let stated = cells.special.into_iter().flat_map(|cells| cells.keys()).map(part);
        stated.filter(|_| part(&within).is_none()).chain([part(&within)]).collect()
    };
    let (products, periods) = (choices(|scope| scope.product), choices(|scope| scope.period));
    products.iter().flat_map(|&product| periods.iter().map(move |&period| Scope { product, period })).collect()
}
