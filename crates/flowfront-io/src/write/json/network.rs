//! The network inside a saved result, an array for each attribute.

use std::io::{self, Write};

use flowfront::Network;

use super::value::{Json, List, Nth, Object};
use crate::Answer;
use crate::answer::criterion_columns;
use crate::write::{CHUNK, drain};

pub(super) fn write(
    json: &mut Json,
    network: &Network,
    answer: &Answer,
    has_lines: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    json.key("network");
    json.open('{');
    nodes(json, network);
    if answer.schema() > 1 {
        node_data(json, network, &answer.node_columns());
    }
    let arcs = 0..network.arc_count();
    json.field("from", List(arcs.clone().map(|arc| Nth(network.ends(arc).0))));
    drain(&mut json.text, CHUNK, out)?;
    json.field("to", List(arcs.clone().map(|arc| Nth(network.ends(arc).1))));
    drain(&mut json.text, CHUNK, out)?;
    if network.is_undirected() {
        json.field("undirected", true);
    }
    if arcs.clone().any(|arc| !network.lower(arc).is_zero()) {
        json.field("lower", List(arcs.clone().map(|arc| network.lower(arc))));
    }
    if arcs.clone().any(|arc| network.capacity(arc).is_some()) {
        json.field("capacity", List(arcs.clone().map(|arc| network.capacity(arc))));
    }
    json.key("columns");
    json.open('[');
    for (name, column) in criterion_columns(network, &answer.criteria) {
        drain(&mut json.text, CHUNK, out)?;
        json.entry();
        json.object(|json| {
            json.field("name", name);
            json.field("values", List(arcs.clone().map(|arc| column.get(arc))));
        });
    }
    json.close(']');
    let labels = network.labels().map(|(name, texts)| {
        Object(move |json: &mut Json| {
            json.field("name", name);
            json.field("values", texts);
        })
    });
    json.filled("labels", &labels.collect::<Vec<_>>());
    if network.has_activities() {
        if has_lines {
            json.line();
        }
        json.plain("supply_chain", answer.saved_supply_chain(network));
    }
    json.close('}');
    Ok(())
}

fn nodes(json: &mut Json, network: &Network) {
    let nodes = 0..network.node_count();
    json.field("nodes", List(nodes.clone().map(|node| network.node_name(node))));
    if network.has_supplies() {
        json.field("supply", List(nodes.clone().map(|node| network.supply(node))));
    }
    if nodes.clone().any(|node| network.coordinates(node).is_some()) {
        json.field("coordinates", List(nodes.map(|node| network.coordinates(node).map(|[x, y]| (x, y)))));
        json.field("geographic", network.is_geographic());
    }
}

fn node_data(json: &mut Json, network: &Network, columns: &[&str]) {
    let nodes = || 0..network.node_count();
    if nodes().any(|node| network.node_capacity(node).is_some()) {
        json.field("node_capacity", List(nodes().map(|node| network.node_capacity(node))));
    }
    let columns = columns.iter().map(|&name| {
        Object(move |json: &mut Json| {
            json.field("name", name);
            json.field("values", List(nodes().map(|node| network.node_value(name, node).ok().flatten())));
        })
    });
    json.filled("node_columns", &columns.collect::<Vec<_>>());
}
