//! Checks cells, recipes and trips, alone and against each other.

use super::cells::{Entry, Field, Item, Scope};
use super::network::Network;
use super::supply_chain::Trip;
use super::{Decimal, LARGEST_SCALED, Number};
use crate::{Error, ErrorKind, Flag, Place, Result, message};

pub(super) fn invalid(reason: impl Into<String>) -> Error {
    Error::new(ErrorKind::Input, reason.into())
}

pub(super) fn at_row(network: &Network, fault: Error, item: Item, scope: Scope, field: &Field) -> Error {
    fault.with_place(network.row_place(item, scope).in_column(field.name()))
}

impl Network {
    pub(crate) fn check_indices(&self, item: Item, scope: Scope) -> Result<()> {
        let (noun, index, count) = match item {
            Item::Arc(arc) => ("arc", arc, self.arc_count()),
            Item::Node(node) => ("node", node, self.node_count()),
            Item::Recipe(recipe) => ("recipe", recipe, self.recipes().len()),
        };
        let product = scope.product.map(|product| ("product", product as usize, self.products().len()));
        let period = scope.period.map(|period| ("period", period as usize, self.periods().len()));
        match [(noun, index, count)].into_iter().chain(product).chain(period).find(|(_, index, count)| index >= count) {
            Some((noun, index, _)) => {
                Err(Error::usage(format!("no {noun} has the index {index}")).with_mend("add it first"))
            }
            None => Ok(()),
        }
    }
}

/// As in a column, a value has at most 30 digits on either side of the point.
pub(super) fn check_size(value: Decimal) -> Result<()> {
    if value.places() <= 30 && value.scaled(value.places()).is_some_and(|scaled| scaled.abs() <= LARGEST_SCALED) {
        return Ok(());
    }
    let mend = message!("round it with {}, or change the unit", Flag::named("decimals"));
    Err(invalid(format!("{value} has more than 30 digits")).with_mend(mend))
}

pub(super) fn check_entry(item: Item, field: &Field, scope: Scope, entry: Entry) -> Result<()> {
    let is_of_item = match item {
        Item::Arc(_) => !matches!(field, Field::Supply | Field::Demand | Field::Storage),
        Item::Node(_) => !matches!(field, Field::Lower | Field::Transit | Field::Yield),
        Item::Recipe(_) => matches!(field, Field::Capacity | Field::Column(_)) && scope.product.is_none(),
    };
    match entry {
        _ if !is_of_item => Err(invalid(format!("it can have no {} of this kind", field.name()))),
        Entry::Unlimited if matches!(field, Field::Capacity | Field::Storage | Field::Supply) => Ok(()),
        Entry::Unlimited => {
            Err(invalid("only a capacity, a storage or a supply may be unlimited").with_mend("give a number"))
        }
        Entry::Number(value) if value.is_negative() && !matches!(field, Field::Column(_)) => {
            Err(invalid(format!("{value} is negative")).with_mend("give a number from zero up"))
        }
        Entry::Number(value) if *field == Field::Transit && value.places() > 0 => {
            Err(invalid(format!("{value} is no whole number of periods")).with_mend("round it, or use shorter periods"))
        }
        Entry::Number(value) => check_size(value),
    }
}

/// Checks what no single cell shows.
pub(super) fn check(network: &Network) -> Result<()> {
    check_products_named(network)?;
    for (item, field, scope, entry) in network.special_cells() {
        let fault = match (item, field) {
            (Item::Arc(_), Field::Column(name)) if network.column_names().all(|known| known != name) => {
                invalid("the arcs have no such column").with_mend("add the column first")
            }
            (Item::Arc(_), Field::Lower | Field::Capacity) => match crossed_bounds(network, item, scope) {
                Some(reason) => invalid(reason).with_mend("correct one of them"),
                None => continue,
            },
            (_, Field::Storage | Field::Transit) if network.periods().is_empty() && entry != 0.into() => {
                invalid("it has no meaning without periods")
            }
            (Item::Node(node), Field::Storage | Field::Capacity) if network.is_zone(node) => {
                invalid("a zone lets nothing through, so it takes no capacity and no storage")
            }
            _ => continue,
        };
        return Err(at_row(network, fault, item, scope, field));
    }
    match network.recipes().iter().position(|recipe| network.is_zone(recipe.node)) {
        Some(recipe) => {
            let place = network.row_place(Item::Recipe(recipe), Scope::ALL);
            Err(Error::at(place, "a zone lets nothing through, so it runs no recipe"))
        }
        None => Ok(()),
    }
}

fn check_products_named(network: &Network) -> Result<()> {
    let Some(example) = network.products().first() else { return Ok(()) };
    let general = network.supplies.keys().map(|&node| (Item::Node(node as usize), Scope::ALL));
    let special = [Field::Supply, Field::Demand].map(|field| network.special_cells_of(&field));
    let filled = special.into_iter().flatten().filter(|&(.., entry)| entry != 0.into());
    let unnamed =
        general.chain(filled.map(|(item, scope, _)| (item, scope))).find(|(_, scope)| scope.product.is_none());
    let trip = network.trips().iter().find(|trip| trip.scope.product.is_none());
    let (place, what) = match (unnamed, trip) {
        (Some((item, scope)), _) => (network.row_place(item, scope), "supply or demand"),
        (_, Some(&Trip { origin, destination, .. })) => {
            let ends = format!("the trip from {} to {}", network.node_name(origin), network.node_name(destination));
            (Place::named(ends), "trip")
        }
        _ => return Ok(()),
    };
    let reason = format!("with products, a {what} must name its product");
    Err(Error::at(place, reason).with_mend(format!("give it a row for each product, such as {example}")))
}

/// Tells if, in some period of `scope`, an arc's lower bound is above a capacity that it counts against.
fn crossed_bounds(network: &Network, arc: Item, scope: Scope) -> Option<String> {
    let (lower, capacity) = (network.cells(arc, &Field::Lower), network.cells(arc, &Field::Capacity));
    let periods = (0..network.periods().len() as u32).map(Some).chain(network.periods().is_empty().then_some(None));
    let mut scopes = periods.map(|period| Scope { period, ..scope }).filter(|&it| scope.contains(it));
    scopes.find_map(|scope| {
        let (own, shared) = (lower.own(scope), capacity.shared(scope));
        [(own, capacity.own(scope)), (own, shared), (lower.shared(scope), shared)].into_iter().find_map(|pair| {
            let [least, most] = [pair.0?.number()?, pair.1?.number()?].map(Number::from);
            let words = (least > most).then(|| network.scope_words(scope))?;
            Some(format!("the lower bound {least} is above the capacity {most}{words}"))
        })
    })
}
