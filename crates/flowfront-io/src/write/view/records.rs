//! Sorts a plan's activities into its tables: one record for each item, product, period and origin.

use std::collections::BTreeSet;

use flowfront::{Activity, ActivityKind, Field, Item, Network, Number, Scope, TermKind};

use crate::Answer;
use crate::replay::Replay;
use crate::throughput::Throughput;
use crate::write::Rows;

/// What a row stands for. The order is that of the tables and of their rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub rows: Rows,
    pub index: u32,
    pub scope: Scope,
    pub is_reverse: bool,
    pub origin: Option<u32>,
}

impl Key {
    fn of(activity: Activity) -> Self {
        let Activity { kind, index, scope, origin, .. } = activity;
        let rows = match kind {
            ActivityKind::Flow | ActivityKind::Reverse => Rows::Arcs,
            ActivityKind::Stock => Rows::Stock,
            ActivityKind::Run => Rows::Runs,
            ActivityKind::Drawn => Rows::Drawn,
            ActivityKind::Unmet => Rows::Unmet,
            _ => Rows::Delivered,
        };
        Self { rows, index, scope, is_reverse: kind == ActivityKind::Reverse, origin }
    }

    /// Of all products, periods and origins together.
    pub fn whole(rows: Rows, index: u32) -> Self {
        Self { rows, index, scope: Scope::ALL, is_reverse: false, origin: None }
    }

    pub fn of_throughput(node: usize, scope: Scope) -> Self {
        Self { scope, ..Self::whole(Rows::Nodes, node as u32) }
    }

    pub fn item(self) -> Item {
        match self.rows {
            Rows::Arcs => Item::Arc(self.index as usize),
            Rows::Runs => Item::Recipe(self.index as usize),
            _ => Item::Node(self.index as usize),
        }
    }
}

pub(crate) struct Record {
    pub key: Key,
    pub amount: Number,
    /// What its item holds in its period, of all products and origins and both ways.
    pub load: Number,
}

impl Record {
    /// The records of one whole plan, whose amounts come in rising order.
    pub fn all_of(amounts: &[(Key, Number)]) -> Vec<Self> {
        let mut records = Vec::with_capacity(amounts.len());
        for of_item in amounts.chunk_by(|a, b| (a.0.rows, a.0.index) == (b.0.rows, b.0.index)) {
            let mut loads = Replay::default();
            of_item.iter().for_each(|(key, amount)| loads.add(key.scope.period, amount));
            let record = |(key, amount): &(Key, Number)| Self {
                key: *key,
                amount: amount.clone(),
                load: loads.get(key.scope.period),
            };
            records.extend(of_item.iter().map(record));
        }
        records
    }
}

/// Turns changes of activities into changes of the tables' rows.
pub(crate) struct RowChanges<'a> {
    network: &'a Network,
    tables: Vec<Rows>,
    /// The nodes that get rows of throughput, unless all do.
    nodes: Option<BTreeSet<usize>>,
    throughput: Throughput,
}

impl<'a> RowChanges<'a> {
    pub fn new(network: &'a Network, tables: Vec<Rows>, nodes: Option<BTreeSet<usize>>) -> Self {
        Self { network, tables, nodes, throughput: Throughput::default() }
    }

    /// The new amounts, in rising order.
    pub fn advance(&mut self, changes: &[(Activity, Number)]) -> Vec<(Key, Number)> {
        let keyed = changes.iter().map(|(activity, amount)| (Key::of(*activity), amount));
        let mut rows: Vec<_> =
            keyed.filter(|(key, _)| self.tables.contains(&key.rows)).map(|(key, it)| (key, it.clone())).collect();
        if self.tables.contains(&Rows::Nodes) {
            let is_wanted = |node| self.nodes.as_ref().is_none_or(|nodes| nodes.contains(&node));
            let reached = self.throughput.advance(self.network, changes, is_wanted).into_iter();
            rows.extend(reached.map(|at| (Key::of_throughput(at.0, at.1), self.throughput.at.get(at))));
        }
        rows.sort_by_key(|&(key, _)| key);
        rows
    }
}

/// The nodes that have a cell of this field for some product or period.
pub(crate) fn nodes_stating(network: &Network, field: &Field) -> BTreeSet<usize> {
    let general = (0..network.node_count()).filter(|&it| network.cells(Item::Node(it), field).at(Scope::ALL).is_some());
    let special = network.special_cells().filter_map(|(item, stated, ..)| match item {
        Item::Node(node) if stated == field => Some(node),
        _ => None,
    });
    general.chain(special).collect()
}

impl Answer {
    /// The nodes whose throughput a term counts or a capacity limits.
    pub(crate) fn watched_nodes(&self, network: &Network) -> BTreeSet<usize> {
        let counted = [TermKind::Open, TermKind::Node].into_iter().flat_map(|kind| self.nodes_with(kind));
        counted.chain(nodes_stating(network, &Field::Capacity)).collect()
    }

    /// The tables that a plan with activities can have rows in.
    pub(crate) fn activity_tables(&self, network: &Network) -> Vec<Rows> {
        let is_shipment = self.request.options.from.is_some();
        let applies = |rows: &Rows| match rows {
            Rows::Arcs => true,
            Rows::Nodes => !self.watched_nodes(network).is_empty(),
            Rows::Stock => !nodes_stating(network, &Field::Storage).is_empty(),
            Rows::Runs => !network.recipes().is_empty(),
            Rows::Drawn => is_shipment || !nodes_stating(network, &Field::Supply).is_empty(),
            Rows::Delivered => is_shipment || self.has_open_total(),
            Rows::Unmet => self.allows_shortage(),
        };
        Rows::ALL.into_iter().filter(applies).collect()
    }
}
