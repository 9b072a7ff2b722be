//! The sheets of one plan's nodes: its open sites, its throughput and its unmet demand.

use std::collections::BTreeSet;

use flowfront::{Design, Field, Network, Number, Point, TermKind};

use super::designs::in_words;
use super::records::nodes_stating;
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
        let nodes = columns.into_iter().flat_map(|column| nodes_stating(network, &Field::Column(column.into())));
        nodes.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The open sites of the point at `index`, and the other nodes whose throughput a term counts.
    pub(super) fn nodes_sheet(&self, index: usize) -> Option<Sheet<'_>> {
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
        sheet.notes = self.site_notes(network, design, open.iter().any(|&node| flows.throughput(node).is_zero()));
        Some(sheet)
    }

    /// Names the closed sites, and explains an open one that is idle.
    pub(super) fn site_notes(&self, network: &Network, design: Option<&Design>, has_idle: bool) -> Vec<String> {
        let is_closed = |&node: &usize| design.is_none_or(|design| design.sites.binary_search(&(node as u32)).is_err());
        let closed = self.nodes_with(TermKind::Open).into_iter().filter(is_closed);
        let names: Vec<_> = closed.map(|node| network.node_name(node)).collect();
        let closed = (!names.is_empty()).then(|| format!("Closed: {}.", in_words(&names, SITES_IN_A_NOTE)));
        closed.into_iter().chain(has_idle.then(|| idle_site_note(network))).collect()
    }

    /// The nodes whose demand the point at `index` does not meet; `None` unless a term counts that.
    pub(super) fn unmet_sheet(&self, index: usize) -> Option<Sheet<'_>> {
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

pub(crate) fn idle_site_note(network: &Network) -> String {
    let recipe = if network.recipes().is_empty() { "" } else { "it runs a recipe, or " };
    format!("An open site with no throughput is paid for: {recipe}the rest of this segment uses it.")
}

fn entry(network: &Network, column: &str, node: usize) -> Option<Number> {
    network.node_value(column, node).ok().flatten()
}
