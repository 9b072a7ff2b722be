//! A network's products, periods, recipes, trips and special cells as JSON.

use flowfront::{Decimal, Field, Item, Network, Number, Recipe, Scope, TermKind};

use super::activities::Row;
use super::value::{Json, List, Nth, Object, Value};
use crate::Answer;
use crate::answer::criterion_columns;
use crate::items::noun_and_index;

/// All of it, as [`add_supply_chain`](crate::add_supply_chain) reads it.
pub fn supply_chain_json(network: &Network) -> String {
    text(supply_chain(network, |_, _| true))
}

fn text(value: impl Value) -> String {
    let mut json = Json::default();
    value.append(&mut json);
    json.text
}

impl Answer {
    /// What a saved result keeps of it: of the columns, only those that terms count.
    pub(super) fn saved_supply_chain<'a>(&'a self, network: &'a Network) -> impl Value {
        let of_arcs: Vec<_> = criterion_columns(network, &self.criteria).into_iter().map(|(name, _)| name).collect();
        let (of_nodes, of_recipes) = (self.node_columns(), self.columns_of(&[TermKind::Make]));
        supply_chain(network, move |item, column| match item {
            Item::Arc(_) => of_arcs.contains(&column),
            Item::Node(_) => of_nodes.contains(&column),
            _ => of_recipes.contains(&column),
        })
    }

    /// Whether this result's network has other products, periods, recipes, trips or cells than `other`.
    #[doc(hidden)]
    pub fn differs_in_supply_chain(&self, other: &Network) -> bool {
        let saved = |network| text(self.saved_supply_chain(network));
        self.network.as_deref().is_some_and(|own| saved(own) != saved(other))
    }
}

fn supply_chain(network: &Network, keeps_column: impl Fn(Item, &str) -> bool) -> impl Value {
    Object(move |json: &mut Json| {
        json.filled("products", network.products());
        json.filled("periods", network.periods());
        json.filled("recipes", &(0..network.recipes().len()).map(|index| recipe(network, index)).collect::<Vec<_>>());
        let trips = network.trips().iter().map(|trip| {
            let ends = [trip.origin, trip.destination].map(|node| Some(node as u32));
            Row([ends[0], ends[1], trip.scope.product, trip.scope.period], Some(Number::from(trip.amount)))
        });
        json.filled("trips", &trips.collect::<Vec<_>>());
        let scopes = (0..network.arc_count()).map(|arc| (arc as u32, network.scope(Item::Arc(arc))));
        let restricted = (scopes.filter(|&(_, scope)| scope != Scope::ALL))
            .map(|(arc, scope)| Row([Some(arc), scope.product, scope.period], None::<bool>));
        json.filled("restricted_arcs", &restricted.collect::<Vec<_>>());
        cells(json, network, &keeps_column);
    })
}

fn recipe(network: &Network, index: usize) -> impl Value {
    fn side(amounts: &[(u32, Decimal)]) -> impl Value {
        List(amounts.iter().map(|&(product, amount)| (Nth(product as usize), Number::from(amount))))
    }
    Object(move |json: &mut Json| {
        let Recipe { node, inputs, outputs, name, .. } = &network.recipes()[index];
        json.field("node", Nth(*node));
        json.optional("name", name.as_ref());
        json.field("inputs", side(inputs));
        json.field("outputs", side(outputs));
        json.optional("period", network.scope(Item::Recipe(index)).period.map(|period| Nth(period as usize)));
    })
}

fn cells(json: &mut Json, network: &Network, keeps_column: impl Fn(Item, &str) -> bool) {
    let is_kept = |item, field: &Field| if let Field::Column(name) = field { keeps_column(item, name) } else { true };
    let cells: Vec<_> = network.special_cells().filter(|&(item, field, ..)| is_kept(item, field)).collect();
    let groups = cells.chunk_by(|a, b| (noun_and_index(a.0).0, a.1) == (noun_and_index(b.0).0, b.1)).map(|group| {
        Object(move |json: &mut Json| {
            let (item, field, ..) = group[0];
            json.field("of", noun_and_index(item).0);
            json.field(if matches!(field, Field::Column(_)) { "column" } else { "field" }, field.name());
            let rows = group.iter().map(|&(item, _, scope, entry)| {
                let place = [Some(noun_and_index(item).1 as u32), scope.product, scope.period];
                Row(place, Some(entry.number().map(Number::from)))
            });
            json.field("rows", List(rows));
        })
    });
    json.filled("cells", &groups.collect::<Vec<_>>());
}
