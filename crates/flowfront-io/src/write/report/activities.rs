//! The tidy tables of plans with activities, in the page's data.
//!
//! Each amount that some plan has is an entry. A table holds the cells that no plan changes, and entries that differ
//! only in their origin share a row of those.

use std::collections::BTreeSet;

use flowfront::{Network, Number, Scope};

use super::references::Reference;
use super::table::{slots_and_amounts, table};
use crate::Answer;
use crate::write::Rows;
use crate::write::json::value::{Json, List};
use crate::write::view::{Context, Demands, Drawing, Key, Record, RowChanges, Sheet, Tidy};

pub(super) struct Activities<'a> {
    network: &'a Network,
    tables: Vec<Rows>,
    /// Rising.
    entries: Vec<Key>,
    /// For each point, and then for each reference.
    changes: Vec<Vec<(Key, Number)>>,
}

impl<'a> Activities<'a> {
    pub fn new(answer: &Answer, network: &'a Network, references: &[Reference]) -> Self {
        let tables = answer.activity_tables(network);
        let start = || RowChanges::new(network, tables.clone(), Some(answer.watched_nodes(network)));
        let mut rows = start();
        let mut changes: Vec<_> = answer.outcome.points().iter().map(|point| rows.advance(&point.activities)).collect();
        changes.extend(references.iter().map(|reference| start().advance(&reference.point.activities)));
        let mut entries: Vec<_> = changes.iter().flatten().map(|&(key, _)| key).collect();
        entries.sort();
        entries.dedup();
        Self { network, tables, entries, changes }
    }

    /// Appends what the point at `index` changes, as entries and amounts in turn.
    pub fn append_changes(&mut self, json: &mut Json, index: usize) {
        let changes = std::mem::take(&mut self.changes[index]).into_iter();
        json.key("plan");
        slots_and_amounts(json, changes.map(|(key, amount)| (self.entries.partition_point(|it| *it < key), amount)));
    }

    /// Appends the members to the open object.
    pub fn append(&self, json: &mut Json, answer: &Answer, drawing: &Drawing) {
        json.plain("products", self.network.products());
        json.plain("periods", self.network.periods());
        json.plain("entryCount", self.entries.len());
        json.key("tables");
        json.open('[');
        for &rows in &self.tables {
            json.entry();
            json.object(|json| self.append_table(json, answer, drawing, rows));
        }
        json.close(']');
        self.append_demands(json, drawing);
    }

    /// The entries of each row of a table.
    pub fn groups(&self, rows: Rows) -> impl Iterator<Item = &[Key]> + Clone {
        let own =
            self.entries.partition_point(|key| key.rows < rows)..self.entries.partition_point(|key| key.rows <= rows);
        self.entries[own].chunk_by(|a, b| general(*a) == general(*b))
    }

    fn append_table(&self, json: &mut Json, answer: &Answer, drawing: &Drawing, rows: Rows) {
        let first = self.entries.partition_point(|key| key.rows < rows);
        let entries = &self.entries[first..self.entries.partition_point(|key| key.rows <= rows)];
        let keys: Vec<_> = self.groups(rows).map(|group| general(group[0])).collect();
        json.plain("name", rows.name());
        json.plain("words", &rows.words()[..]);
        json.plain("first", first);
        json.plain("sizes", List(self.groups(rows).map(<[Key]>::len)));
        let slot = |key: &Key| match rows {
            Rows::Arcs => drawing.arc_slot(key.index),
            Rows::Runs => key.index as usize,
            _ => drawing.node_slot(key.index as usize),
        };
        let place = |key: &Key| drawing.node_slot(self.network.recipes()[key.index as usize].node);
        json.optional("nodes", (rows == Rows::Runs).then(|| List(keys.iter().map(place))));
        json.plain("slots", List(keys.iter().map(slot)));
        json.plain("products", List(keys.iter().map(|key| key.scope.product.map(|it| it as usize))));
        json.plain("periods", List(keys.iter().map(|key| key.scope.period.map(|it| it as usize))));
        json.plain("reversed", List((0..keys.len()).filter(|&row| keys[row].is_reverse)));
        let origins = Vec::from_iter(entries.iter().filter_map(|key| key.origin).collect::<BTreeSet<_>>());
        if !origins.is_empty() {
            json.plain("originNames", List(origins.iter().map(|&node| self.network.node_name(node as usize))));
            json.plain("origins", List(entries.iter().map(|key| origins.binary_search(&key.origin?).ok())));
        }
        let records = keys.iter().map(|&key| Record { key, amount: Number::ZERO, load: Number::ZERO }).collect();
        let context = Context { design: None, has_loads: true };
        let tidy = Tidy::new(answer, self.network, Sheet::blank(keys.len()), (rows, records), context);
        json.plain("roles", List(tidy.roles.iter().map(|role| role.name())));
        table(json, tidy.sheet);
    }

    /// Every demand of each node that some plan leaves short, as its slot, product, period and amount.
    fn append_demands(&self, json: &mut Json, drawing: &Drawing) {
        let short = self.entries.iter().filter(|key| key.rows == Rows::Unmet).map(|key| key.index as usize);
        let each = |count: usize| (0..count.max(1) as u32).map(move |at| (count > 0).then_some(at));
        let (products, periods) = (each(self.network.products().len()), each(self.network.periods().len()));
        let (demands, mut all) = (Demands::new(self.network), Vec::new());
        for node in short.collect::<BTreeSet<_>>() {
            for scope in products.clone().flat_map(|product| periods.clone().map(move |it| Scope::new(product, it))) {
                let place = [scope.product, scope.period].map(|at| at.map(|at| at as usize));
                let demand = Some(demands.total(node, scope)).filter(|demand| !demand.is_zero());
                all.extend(demand.map(|demand| ((drawing.node_slot(node), demand.to_f64()), (place[0], place[1]))));
            }
        }
        json.plain("demands", all);
    }
}

/// The key of the row that an entry stands in.
fn general(key: Key) -> Key {
    if matches!(key.rows, Rows::Arcs | Rows::Stock) { Key { origin: None, ..key } } else { key }
}
