//! Prices, breaches and a scenario's changes as JSON.

use std::mem::discriminant;

use flowfront::{Breach, Change, Edit, Field, Item, Network, Number, Point, Price, Prices, Scope};

use super::activities::Row;
use super::value::{Json, List, Nth, Object, Value};
use crate::Answer;
use crate::items::{WORTH_RAISING, noun_and_index};

/// Appends the names of a product, a period and an origin, as far as there are any.
fn names(json: &mut Json, network: &Network, scope: Scope, origin: Option<u32>) {
    json.optional("product", scope.product.map(|product| &network.products()[product as usize]));
    json.optional("period", scope.period.map(|period| &network.periods()[period as usize]));
    json.optional("origin", origin.map(|node| network.node_name(node as usize)));
}

fn item(json: &mut Json, network: &Network, item: Item) {
    let (noun, index) = noun_and_index(item);
    json.field("of", noun);
    json.field("number", Nth(index));
    json.field("name", network.item_name(item));
}

pub(super) fn of_point(json: &mut Json, point: &Point, answer: &Answer) {
    if let Some((own, network)) = point.prices.as_deref().zip(answer.network.as_deref()) {
        json.plain("prices", prices(own, network));
    }
}

fn prices(prices: &Prices, network: &Network) -> impl Value {
    Object(move |json: &mut Json| {
        let mut nodes: Vec<_> = prices.nodes.iter().collect();
        nodes.sort_by_key(|price| (price.item, price.scope, price.origin));
        let nodes = Object(|json: &mut Json| {
            for of_node in nodes.chunk_by(|a, b| a.item == b.item) {
                let name = network.item_name(of_node[0].item);
                match of_node {
                    [only] if is_plain(only) && network.trips().is_empty() => json.named(&name, &only.change),
                    _ => json.named(&name, List(of_node.iter().map(|price| scoped(price, network)))),
                }
            }
        });
        json.field("nodes", nodes);
        json.field("arcs", List(prices.arcs.iter().map(|price| OfArc(price, network))));
        json.field("limits", &prices.limits);
        json.field("bounds", List(prices.bounds.iter().map(|price| bound(price, network))));
        json.field("worth_raising", List(prices.worth_raising(WORTH_RAISING).iter().map(|it| bound(it, network))));
        json.filled("goals", &prices.goals);
        json.filled("held", &prices.held);
        json.optional("amount", prices.amount.as_ref());
        json.field("criterion", prices.criterion.map(Nth));
        json.optional("maximised", prices.is_maximised.then_some(true));
        json.field("for_design", prices.for_design);
    })
}

fn is_plain(price: &Price) -> bool {
    price.scope == Scope::ALL && price.origin.is_none()
}

fn scoped(price: &Price, network: &Network) -> impl Value {
    Object(move |json: &mut Json| {
        names(json, network, price.scope, price.origin);
        json.plain("change", &price.change);
    })
}

fn bound(price: &Price, network: &Network) -> impl Value {
    Object(move |json: &mut Json| {
        item(json, network, price.item);
        json.field("field", price.field.name());
        names(json, network, price.scope, price.origin);
        json.plain("change", &price.change);
    })
}

/// `[arc, change]`, and then the product and the period if it has either.
struct OfArc<'a>(&'a Price, &'a Network);

impl Value for OfArc<'_> {
    fn append(&self, json: &mut Json) {
        let Self(price, network) = *self;
        (Nth(noun_and_index(price.item).1), &price.change).append(json);
        if !is_plain(price) {
            json.text.pop();
            json.entry();
            json.object(|json| names(json, network, price.scope, price.origin));
            json.close(']');
        }
    }
}

pub(super) fn breach<'a>(breach: &'a Breach, network: Option<&'a Network>) -> impl Value {
    Object(move |json: &mut Json| {
        json.field("kind", breach.kind.name());
        if let Some(network) = network {
            breach.item.into_iter().for_each(|own| item(json, network, own));
            names(json, network, breach.scope, breach.origin);
        }
        json.field("value", &breach.value);
        json.field("bound", &breach.bound);
        json.field("message", &breach.text);
    })
}

/// An edit's name, its field, and its number unless it has none or is unlimited.
fn parts(edit: &Edit) -> (&'static str, Option<&Field>, Option<Number>) {
    match edit {
        Edit::Set(field, entry) => ("set", Some(field), entry.number().map(Number::from)),
        Edit::Scale(field, factor) => ("scale", Some(field), Some((*factor).into())),
        Edit::Add(field, amount) => ("add", Some(field), Some((*amount).into())),
        _ => ("close", None, None),
    }
}

/// Each run of changes with the same edit, with a row for each item.
pub(super) fn changes(changes: &[Change]) -> impl Value {
    let runs = changes.chunk_by(|a, b| a.edit == b.edit && discriminant(&a.item) == discriminant(&b.item));
    let runs = runs.map(|run| {
        Object(move |json: &mut Json| {
            let (edit, field, value) = parts(&run[0].edit);
            json.field("edit", edit);
            json.field("of", noun_and_index(run[0].item).0);
            let key = if matches!(field, Some(Field::Column(_))) { "column" } else { "field" };
            json.optional(key, field.map(Field::name));
            json.optional("value", value);
            let row = |change: &Change| {
                Row(
                    [Some(noun_and_index(change.item).1 as u32), change.scope.product, change.scope.period],
                    None::<bool>,
                )
            };
            json.field("rows", List(run.iter().map(row)));
        })
    });
    runs.collect::<Vec<_>>()
}
