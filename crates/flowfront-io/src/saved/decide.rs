//! The prices, the breaches and the scenario of a saved result.

use std::collections::BTreeMap;

use flowfront::{Breach, BreachKind, Change, Edit, Entry, Field, Item, Network, Price, Prices, Scope};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::check::{Checked, Sizes, index};
use super::number::{Input, Twinned, Written};
use super::supply_chain::field;

/// A product, a period and an origin, by name.
#[derive(Default, Deserialize)]
struct Names {
    product: Option<String>,
    period: Option<String>,
    origin: Option<String>,
}

impl Names {
    fn build(&self, network: &Network) -> Checked<(Scope, Option<u32>)> {
        let find = |noun, name: &Option<String>, names: &[String]| {
            let position =
                |name| names.iter().position(|own| own == name).ok_or(format!("there is no {noun} {name:?}"));
            name.as_ref().map(|name| position(name).map(|at| at as u32)).transpose()
        };
        let product = find("product", &self.product, network.products())?;
        let origin = self.origin.as_ref().map(|name| node(name, network).map(|node| node as u32));
        Ok((Scope::new(product, find("period", &self.period, network.periods())?), origin.transpose()?))
    }

    fn price(&self, item: Item, field: Field, change: flowfront::Number, network: &Network) -> Checked<Price> {
        let (scope, origin) = self.build(network)?;
        let mut price = Price::new(item, field, scope, change);
        price.origin = origin;
        Ok(price)
    }
}

fn node(name: &str, network: &Network) -> Checked<usize> {
    network.find_node(name).map_err(|error| error.to_string())
}

/// An entry of a node's prices or of the bounds, or a breach. Serde cannot flatten beside a raw number.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct SavedEntry {
    kind: String,
    of: String,
    number: u32,
    field: String,
    product: Option<String>,
    period: Option<String>,
    origin: Option<String>,
    change: Option<Written>,
    value: Option<Written>,
    exact_value: Option<Written>,
    bound: Option<Written>,
    exact_bound: Option<Written>,
    message: String,
}

impl SavedEntry {
    fn names(&mut self) -> Names {
        Names { product: self.product.take(), period: self.period.take(), origin: self.origin.take() }
    }

    fn price(mut self, item: Item, field: Field, twin: Option<Self>, network: &Network) -> Checked<Price> {
        let change = self.change.take().ok_or("a price has no change")?.or_exactly(twin.and_then(|twin| twin.change));
        self.names().price(item, field, change, network)
    }

    pub fn breach(mut self, network: Option<&Network>) -> Checked<Breach> {
        let mut breach = Breach::default();
        let kind = BreachKind::ALL.into_iter().find(|kind| kind.name() == self.kind);
        breach.kind = kind.ok_or_else(|| format!("{:?} is no kind of breach", self.kind))?;
        if let Some(network) = network {
            let item = (!self.of.is_empty()).then(|| Sizes::of(Some(network)).item(&self.of, self.number));
            (breach.item, (breach.scope, breach.origin)) = (item.transpose()?, self.names().build(network)?);
        }
        let (value, bound) = self.value.zip(self.bound).ok_or("a breach lacks its value or its bound")?;
        (breach.value, breach.bound) = (value.or_exactly(self.exact_value), bound.or_exactly(self.exact_bound));
        breach.text = self.message;
        Ok(breach)
    }
}

#[derive(Deserialize)]
struct SavedArcPrice(u32, Written, #[serde(default)] Names);

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct SavedPrices {
    nodes: BTreeMap<String, Box<RawValue>>,
    exact_nodes: BTreeMap<String, Box<RawValue>>,
    arcs: Vec<SavedArcPrice>,
    exact_arcs: Vec<SavedArcPrice>,
    bounds: Vec<SavedEntry>,
    exact_bounds: Vec<SavedEntry>,
    limits: Vec<Written>,
    exact_limits: Option<Vec<Written>>,
    goals: Vec<Written>,
    exact_goals: Option<Vec<Written>>,
    held: Vec<Written>,
    exact_held: Option<Vec<Written>>,
    amount: Option<Written>,
    exact_amount: Option<Written>,
    criterion: Option<u32>,
    maximised: bool,
    for_design: bool,
}

/// A node's prices: a list, or just a number.
fn entries(saved: &RawValue) -> Checked<Vec<SavedEntry>> {
    let one = |change| vec![SavedEntry { change: Some(change), ..SavedEntry::default() }];
    let text = saved.get();
    if text.starts_with('[') { serde_json::from_str(text) } else { serde_json::from_str(text).map(one) }
        .map_err(|error| error.to_string())
}

impl SavedPrices {
    pub fn build(self, criteria: usize, network: &Network) -> Checked<Prices> {
        let (mut prices, sizes) = (Prices::default(), Sizes::of(Some(network)));
        for (name, saved) in &self.nodes {
            let twins = self.exact_nodes.get(name).map(|twins| entries(twins)).transpose()?;
            let (item, mut twins) = (Item::Node(node(name, network)?), twins.into_iter().flatten());
            for entry in entries(saved)? {
                prices.nodes.push(entry.price(item, Field::Demand, twins.next(), network)?);
            }
        }
        prices.nodes.sort_by_key(|price| price.item);
        let mut twins = self.exact_arcs.into_iter();
        for SavedArcPrice(arc, change, names) in self.arcs {
            let change = change.or_exactly(twins.next().map(|twin| twin.1));
            prices.arcs.push(names.price(sizes.item("arc", arc)?, Field::Capacity, change, network)?);
        }
        let mut twins = self.exact_bounds.into_iter();
        for entry in self.bounds {
            let (item, field) = (sizes.item(&entry.of, entry.number)?, field(&entry.field)?);
            prices.bounds.push(entry.price(item, field, twins.next(), network)?);
        }
        prices.limits = self.limits.or_exactly(self.exact_limits);
        prices.goals = self.goals.or_exactly(self.exact_goals);
        prices.held = self.held.or_exactly(self.exact_held);
        prices.amount = self.amount.map(|amount| amount.or_exactly(self.exact_amount));
        let criterion = self.criterion.map(|number| index("criterion", number, criteria)).transpose()?;
        (prices.criterion, prices.is_maximised) = (criterion.map(|at| at as usize), self.maximised);
        prices.for_design = self.for_design;
        Ok(prices)
    }
}

/// One edit, and the item, the product and the period of each change that makes it.
#[derive(Deserialize)]
pub(super) struct SavedChanges {
    edit: String,
    of: String,
    field: Option<String>,
    column: Option<String>,
    value: Option<Input>,
    rows: Vec<(u32, Option<u32>, Option<u32>)>,
}

impl SavedChanges {
    pub fn build(&self, sizes: Sizes) -> Checked<Vec<Change>> {
        let column = self.column.clone().map(|name| Ok(Field::Column(name)));
        let edited = self.field.as_deref().map(field).or(column).transpose()?;
        let edit = match (self.edit.as_str(), edited, self.value.as_ref().map(|value| value.0)) {
            ("set", Some(field), value) => Edit::Set(field, value.map_or(Entry::Unlimited, Entry::from)),
            ("scale", Some(field), Some(factor)) => Edit::Scale(field, factor),
            ("add", Some(field), Some(amount)) => Edit::Add(field, amount),
            ("close", None, None) => Edit::Close,
            (edit, ..) => return Err(format!("the change {edit:?} of its scenario is not whole")),
        };
        let change = |&(number, product, period): &_| {
            Ok(Change::new(sizes.item(&self.of, number)?, sizes.scope(product, period)?, edit.clone()))
        };
        self.rows.iter().map(change).collect()
    }
}
