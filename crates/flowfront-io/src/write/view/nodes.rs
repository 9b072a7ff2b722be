//! The sheets of one plan's nodes: its open sites, its throughput and its unmet demand.

use std::collections::BTreeSet;

use flowfront::{Network, Number, Point, TermKind};

use super::designs::in_words;
use super::{Cell, Sheet};
use crate::Answer;
use crate::node_flows::NodeFlows;

/// A note names this many closed sites; the rest are counted.
const SITES_IN_A_NOTE: usize = 12;

impl Answer {
    /// What the plan of the point at `index` brings to each node.
    pub(crate) fn node_flows(&self, index: usize) -> Option<NodeFlows> {
        let mut flows = NodeFlows::new(self)?;
        let (front, mut plan) = (self.outcome.front()?, Point::default());
        (plan.changes, plan.activities) = (front.flow(index)?, front.activities(index)?);
        flows.advance(&plan);
        Some(flows)
    }

    /// The nodes that have an entry in the column of some term of this kind, rising. Those of
    /// [`TermKind::Open`] are the sites.
    pub(crate) fn nodes_with(&self, kind: TermKind) -> Vec<usize> {
        let (Some(network), columns) = (self.network.as_deref(), self.columns_of(&[kind])) else { return Vec::new() };
        let has_entry = |&node: &usize| columns.iter().any(|column| entry(network, column, node).is_some());
        (0..if columns.is_empty() { 0 } else { network.node_count() }).filter(has_entry).collect()
    }

    /// The open sites of the point at `index`, and the other nodes whose throughput a term counts.
    pub(crate) fn nodes_sheet(&self, index: usize) -> Option<Sheet<'_>> {
        let (network, columns) = (self.network.as_deref()?, self.columns_of(&[TermKind::Node, TermKind::Open]));
        let flows = (!columns.is_empty()).then(|| self.node_flows(index))??;
        let design = self.outcome.points()[index].design.as_deref();
        let is_open = |node: usize| design.is_some_and(|design| design.sites.binary_search(&(node as u32)).is_ok());
        let (open, closed): (Vec<_>, Vec<_>) = self.nodes_with(TermKind::Open).iter().partition(|&&node| is_open(node));
        let busy = self.nodes_with(TermKind::Node).into_iter().filter(|&node| !flows.throughput(node).is_zero());
        let others: BTreeSet<_> = busy.filter(|&node| !is_open(node)).collect();
        let nodes: Vec<usize> = open.iter().chain(&others).copied().collect();

        let mut sheet = Sheet::blank(nodes.len());
        let mut add = |title: &str, cell: &dyn Fn(usize) -> Cell<'static>| {
            let cells: Vec<_> = nodes.iter().map(|&node| cell(node)).collect();
            sheet.column(title, move |row| cells[row].clone());
        };
        add("node", &|node| Cell::text(network.node_name(node).into_owned()));
        if !(open.is_empty() && closed.is_empty()) {
            add("site", &|node| if is_open(node) { Cell::text("open") } else { Cell::Empty });
        }
        add("throughput", &|node| Cell::Exact(flows.throughput(node)));
        if nodes.iter().any(|&node| network.node_capacity(node).is_some()) {
            add("capacity", &|node| Cell::optional(network.node_capacity(node)));
        }
        columns.iter().for_each(|column| add(column, &|node| Cell::optional(entry(network, column, node))));
        if !closed.is_empty() {
            let names: Vec<_> = closed.iter().map(|&node| network.node_name(node)).collect();
            sheet.notes.push(format!("Closed: {}.", in_words(&names, SITES_IN_A_NOTE)));
        }
        if open.iter().any(|&node| flows.throughput(node).is_zero()) {
            sheet.notes.push("An open site with no throughput is paid for: the rest of this segment uses it.".into());
        }
        Some(sheet)
    }

    /// The nodes whose demand the point at `index` does not meet; `None` unless a term counts that.
    pub(crate) fn unmet_sheet(&self, index: usize) -> Option<Sheet<'_>> {
        let (network, columns) = (self.network.as_deref()?, self.columns_of(&[TermKind::Short]));
        let flows = (!columns.is_empty()).then(|| self.node_flows(index))??;
        let titles = ["node", "demand", "delivered", "unmet"].into_iter().chain(columns.iter().copied());
        let row = |(node, unmet): (usize, Number)| {
            let demand = flows.demand(node).unwrap_or_default();
            let mut row = vec![Cell::Text(network.node_name(node))];
            row.extend([demand.clone(), &demand - &unmet, unmet].map(Cell::Exact));
            row.extend(columns.iter().map(|column| Cell::optional(entry(network, column, node))));
            row
        };
        let rows: Vec<_> = flows.shortages().map(row).collect();
        Some(Sheet::new(titles.map(String::from).collect(), rows.into_iter()))
    }
}

fn entry(network: &Network, column: &str, node: usize) -> Option<Number> {
    network.node_value(column, node).ok().flatten()
}
