//! Finds the nodes that the rows of a node table speak of.

use std::collections::{HashMap, HashSet};

use flowfront::{Error, ErrorKind, Network, NetworkBuilder, Result};

use crate::read::context::Context;
use crate::read::grid::Grid;
use crate::read::names::{self, loose};
use crate::read::roles::{NODE_FACTS, Role};
use crate::read::table::Table;
use crate::read::vocabulary;
use crate::read::words::{listed, quoted};

/// The column of names is chosen by this many rows.
const SAMPLE: usize = 1000;

/// The nodes of a network by their loose names.
pub(in crate::read) struct Directory(HashMap<String, Vec<usize>>);

impl Directory {
    pub fn of(network: &Network, context: &Context) -> Result<Self> {
        let mut nodes = HashMap::<_, Vec<_>>::new();
        for node in 0..network.node_count() {
            context.check_stop_at(node)?;
            nodes.entry(loose(&network.node_name(node))).or_default().push(node);
        }
        for (alias, node) in network.aliases() {
            nodes.entry(loose(alias)).or_insert_with(|| vec![node]);
        }
        Ok(Self(nodes))
    }

    fn alike(&self, name: &str) -> &[usize] {
        self.0.get(&loose(name)).map_or(&[], Vec::as_slice)
    }

    pub fn has(&self, name: &str) -> bool {
        !self.alike(name).is_empty()
    }

    /// The node with this name, which the network must have. The error has no place yet.
    pub fn named(&self, name: &str, network: &Network) -> Result<usize> {
        match self.alike(name) {
            &[node] => Ok(node),
            _ => network.find_node(name).map_err(|fault| {
                let mend = fault.mend().cloned().unwrap_or("spell it as the arcs do".into());
                Error::new(ErrorKind::Input, fault.reason().clone()).with_mend(mend)
            }),
        }
    }

    /// The node in a cell, which the network must have.
    pub fn find(&self, table: &Table, row: usize, column: usize, network: &Network) -> Result<usize> {
        names::check(table, row, column)?;
        self.named(&table.cell(row, column).text(), network).map_err(|fault| fault.with_place(table.place(row, column)))
    }

    /// Whether several of a sheet's first rows name a node.
    pub fn is_named_in(&self, grid: &Grid) -> bool {
        let names_node = |&row: &usize| {
            grid.filled_columns(row).next().is_some_and(|column| !self.alike(&grid.cell(row, column).text()).is_empty())
        };
        (0..grid.rows().min(SAMPLE)).filter(names_node).nth(1).is_some()
    }

    /// The column of names, and how many nodes its first rows name. Of `id` and `name`, it is the one that the arcs
    /// use. With no such header a row index is as good as one, and goes before any other column.
    pub fn name_column(&self, table: &Table, context: &Context) -> Option<(usize, usize)> {
        let known = |column| {
            let rows = 0..table.rows.min(SAMPLE);
            let nodes: HashSet<_> =
                rows.filter_map(|row| self.alike(&table.cell(row, column).text()).first()).collect();
            (column, nodes.len())
        };
        let best = |columns: Vec<usize>| columns.into_iter().rev().map(known).max_by_key(|&(_, known)| known);
        let usual = best(context.roles.candidates(Role::Node, &table.names));
        if context.roles.is_named(Role::Node) || usual.is_some_and(|(_, known)| known > 0) {
            return usual;
        }
        let roles = NODE_FACTS.into_iter().chain([Role::Storage, Role::Product, Role::Period]);
        let facts: HashSet<_> = roles.flat_map(|role| context.roles.candidates(role, &table.names)).collect();
        let mut others: Vec<_> = (0..table.names.len()).filter(|column| !facts.contains(column)).collect();
        others.retain(|&it| !vocabulary::is_measure(&table.names[it]) && !vocabulary::describes_node(&table.names[it]));
        // 0, 1, 2, … names the nodes if it has them all, and else counts rows.
        let only_counts = |column| {
            table.rows < self.0.len() && (0..table.rows).all(|row| table.cell(row, column).text() == row.to_string())
        };
        others.sort_by_key(|&column| match table.names[column].as_str() {
            name if vocabulary::is_counter(name) => {
                if only_counts(column) {
                    3
                } else {
                    1
                }
            }
            name if vocabulary::is_identifier(name) || vocabulary::names_axes(name) => 0,
            _ => 2,
        });
        best(others).filter(|&(_, known)| known > 0 || usual.is_none()).or(usual)
    }

    /// Each row's node; none for a row of totals. A name that no arc has becomes a node without arcs.
    pub(super) fn find_nodes(
        &self,
        table: &Table,
        column: usize,
        builder: &mut NetworkBuilder,
        context: &Context,
    ) -> Result<Vec<Option<usize>>> {
        let (mut nodes, mut strangers, mut hint) = (Vec::new(), Vec::new(), None);
        for row in 0..table.rows {
            context.check_stop_at(row)?;
            names::check(table, row, column)?;
            let name = table.cell(row, column).text();
            let exact = |node: &&usize| builder.peek().node_name(**node) == name;
            nodes.push(match self.alike(&name) {
                [] if vocabulary::is_summary(&name) => {
                    context.warn(table.place(row, column), "this row of totals is left out");
                    None
                }
                [] => {
                    hint.get_or_insert_with(|| closest(builder.peek(), &name));
                    strangers.push(row);
                    Some(builder.node(&name))
                }
                &[node] => Some(node),
                several => Some(*several.iter().find(exact).ok_or_else(|| {
                    let names = listed(several.iter().map(|&node| builder.peek().node_name(node)));
                    let fault = table.fault(row, column, format!("{} could be any of {names}", quoted(&name)));
                    fault.with_mend("spell it as the arcs do")
                })?),
            });
        }
        if let Some(hint) = hint.filter(|_| builder.peek().arc_count() > 0) {
            let names = listed(strangers.iter().map(|&row| table.cell(row, column).text()));
            context.warn(table.place(strangers[0], column), format!("no arc starts or ends at {names}{hint}"));
        }
        Ok(nodes)
    }
}

/// The clause in which the network offers a name in place of `name`, or nothing.
fn closest(network: &Network, name: &str) -> String {
    network.find_node(name).err().and_then(|error| Some(format!("; {}", error.mend()?))).unwrap_or_default()
}
