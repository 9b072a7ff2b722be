//! A validated network.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::cells::{Field, Item};
use super::names::{NodeNames, did_you_mean, only_loose_match, whole_number_name};
use super::node_columns::{NodeEntries, SparseColumns};
use super::supply_chain::SupplyChain;
use super::{Column, Decimal, NetworkBuilder, Number, UNLIMITED};
use crate::{Error, Message, Place, Result};

/// A named numeric column of the arc table.
#[derive(Clone, Debug)]
pub(super) struct NamedColumn {
    pub name: String,
    /// A fault in a column matters only to a problem that uses the column.
    pub values: Result<Column>,
    /// The values if their only fault is that some are infinite, which closes those arcs to such a problem.
    pub with_infinities: Option<Column>,
    pub default_criterion: bool,
}

/// Nodes, arcs and their data. Nodes and arcs count from 0, in the order they were added.
///
/// Methods that take a node or an arc panic if it is out of range.
#[derive(Clone, Debug, Default)]
pub struct Network {
    pub(super) names: NodeNames,
    pub(crate) tails: Vec<u32>,
    pub(crate) heads: Vec<u32>,
    pub(crate) lower: Option<Column>,
    pub(crate) capacity: Option<Column>,
    pub(super) columns: Vec<NamedColumn>,
    pub(super) labels: Vec<(String, Vec<String>)>,
    /// Nonzero entries only; a demand is negative.
    pub(crate) supplies: BTreeMap<u32, Decimal>,
    pub(crate) node_capacities: BTreeMap<u32, Decimal>,
    pub(super) node_columns: SparseColumns,
    pub(crate) zones: BTreeSet<u32>,
    pub(super) coordinates: Vec<Option<[f64; 2]>>,
    pub(super) geographic: bool,
    pub(super) undirected: bool,
    pub(super) unbalanced: bool,
    pub(super) signed_column: Option<Field>,
    pub(super) source: Option<Place>,
    pub(super) lines: Vec<u32>,
    pub(super) chain: SupplyChain,
    /// The arcs that an infinite value has closed.
    pub(super) barred: Vec<usize>,
}

impl Network {
    /// Starts a network whose nodes have names.
    pub fn builder() -> NetworkBuilder {
        NetworkBuilder::default()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.tails.len()
    }

    /// A node's name.
    pub fn node_name(&self, node: usize) -> Cow<'_, str> {
        self.names.name(node)
    }

    /// The node with this name, or else the only one that differs from it in case.
    pub fn find_node(&self, name: &str) -> Result<usize> {
        let unknown = || Error::usage(format!("there is no node {name:?}")).with_any_mend(self.names.hint(name));
        self.names.find(name).ok_or_else(unknown)
    }

    /// The nodes that an arc leaves and enters.
    pub fn ends(&self, arc: usize) -> (usize, usize) {
        (self.tails[arc] as usize, self.heads[arc] as usize)
    }

    /// The least that an arc must carry.
    pub fn lower(&self, arc: usize) -> Number {
        self.lower.as_ref().and_then(|lower| lower.get(arc)).unwrap_or_default()
    }

    /// The most that an arc may carry; `None` if there is no limit.
    pub fn capacity(&self, arc: usize) -> Option<Number> {
        self.capacity.as_ref()?.get(arc)
    }

    /// What a node supplies; a demand is negative.
    pub fn supply(&self, node: usize) -> Number {
        self.supplies.get(&(node as u32)).map_or(Number::ZERO, |&supply| supply.into())
    }

    /// Whether any node has a supply or a demand.
    pub fn has_supplies(&self) -> bool {
        !self.supplies.is_empty()
    }

    /// The most that may pass a node, its own supply or demand included.
    pub fn node_capacity(&self, node: usize) -> Option<Number> {
        self.node_capacities.get(&(node as u32)).map(|&capacity| capacity.into())
    }

    /// Whether flows and routes may start or end at this node, but not pass through it.
    pub fn is_zone(&self, node: usize) -> bool {
        self.zones.contains(&(node as u32))
    }

    /// A node's x and y, or its longitude and latitude.
    pub fn coordinates(&self, node: usize) -> Option<[f64; 2]> {
        self.coordinates.get(node).copied().flatten()
    }

    /// Whether coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.geographic
    }

    /// Whether the network itself says that every arc may be used either way.
    pub fn is_undirected(&self) -> bool {
        self.undirected
    }

    /// The names of the numeric columns, in order.
    pub fn column_names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// The names of the columns that are criteria when a problem names none.
    pub fn default_criteria(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter(|column| column.default_criterion).map(|column| column.name.as_str())
    }

    /// The numeric column with this name; an error if there is none or it has a faulty cell.
    pub fn column(&self, name: &str) -> Result<&Column> {
        self.named_column(name)?.values.as_ref().map_err(Error::clone)
    }

    /// The text columns, such as a mode or a street name: each one's name, and its entry for each arc.
    pub fn labels(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.labels.iter().map(|(name, texts)| (name.as_str(), texts.as_slice()))
    }

    /// The names of the nodes' numeric columns, other than supplies, capacities and coordinates.
    pub fn node_column_names(&self) -> impl Iterator<Item = &str> {
        self.node_columns.names()
    }

    /// A node's entry in one of those columns; `None` if its cell is empty.
    pub fn node_value(&self, column: &str, node: usize) -> Result<Option<Number>> {
        Ok(self.node_entries(column)?.get(&(node as u32)).map(|&value| value.into()))
    }

    pub(crate) fn node_entries(&self, column: &str) -> Result<&NodeEntries> {
        self.node_column(column)?.1.as_ref().map_err(Error::clone)
    }

    pub(super) fn node_column(&self, name: &str) -> Result<(&str, &Result<NodeEntries>)> {
        let names: Vec<_> = self.node_columns.names().collect();
        let name = names[find_column(name, &names, "the node table")?];
        Ok((name, self.node_columns.get(name).expect("the name is a column's")))
    }

    pub(super) fn named_column(&self, name: &str) -> Result<&NamedColumn> {
        Ok(&self.columns[find_column(name, &self.column_names().collect::<Vec<_>>(), "the arc table")?])
    }

    /// The arcs that are closed for an infinite value, so that no capacity would make them of use.
    pub(crate) fn barred_arcs(&self) -> impl Iterator<Item = usize> {
        self.barred.iter().copied().filter(|&arc| self.capacity(arc).is_some_and(|capacity| capacity.is_zero()))
    }

    /// Where the network was stated.
    pub(crate) fn place(&self) -> Place {
        self.source.clone().unwrap_or_else(|| Place::named("the network"))
    }

    /// Where an arc was stated.
    pub(crate) fn arc_place(&self, arc: usize) -> Place {
        let (tail, head) = self.ends(arc);
        let source = Place { line: self.lines.get(arc).copied(), ..self.source.clone().unwrap_or_default() };
        source.at_arc(arc).with_ends(self.node_name(tail), self.node_name(head))
    }

    /// [`Self::arc_place`] in words.
    pub(crate) fn place_of(&self, arc: usize) -> String {
        self.arc_place(arc).to_string()
    }

    pub(crate) fn cell_error(&self, arc: usize, column: &str, reason: impl Into<Message>) -> Error {
        Error::at(self.arc_place(arc).in_column(column), reason)
    }
}

/// For flowfront's own readers.
#[doc(hidden)]
impl Network {
    /// The `3` of a node's name such as `3.0`.
    #[inline]
    pub fn whole_number_name(name: &str) -> Option<&str> {
        whole_number_name(name)
    }

    /// A mend that offers the closest of some names, if any is close.
    pub fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
        did_you_mean(name, candidates)
    }

    /// Second names of nodes.
    pub fn aliases(&self) -> impl Iterator<Item = (&str, usize)> {
        self.names.aliases.iter().map(|(alias, node)| (alias.as_str(), *node))
    }

    /// The nodes that have a capacity, each with it.
    pub fn node_capacities(&self) -> impl Iterator<Item = (usize, Decimal)> {
        self.node_capacities.iter().map(|(&node, &capacity)| (node as usize, capacity))
    }

    /// Whether the network itself says that its supplies and demands are upper limits.
    pub fn is_unbalanced(&self) -> bool {
        self.unbalanced
    }

    /// Supply or demand, if the column of that name held the other too, as negative numbers.
    pub fn signed_column(&self) -> Option<&Field> {
        self.signed_column.as_ref()
    }

    /// Like [`Self::column`], but infinite values are no fault.
    pub fn column_as_read(&self, name: &str) -> Result<&Column> {
        self.named_column(name)?.with_infinities.as_ref().map_or_else(|| self.column(name), Ok)
    }

    /// The names of the columns that have infinite values.
    pub fn infinite_columns(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter(|column| column.with_infinities.is_some()).map(|column| column.name.as_str())
    }

    /// A copy in which an arc that is infinite in one of these columns has capacity 0, and the value 0 there.
    pub fn closed_by(&self, columns: &[&str]) -> Result<Self> {
        let (mut network, mut is_closed) = (self.clone(), vec![false; self.arc_count()]);
        for column in network.columns.iter_mut().filter(|column| columns.contains(&column.name.as_str())) {
            let Some(mut values) = column.with_infinities.take() else { continue };
            for arc in (0..self.arc_count()).filter(|&arc| values.scaled(arc) == UNLIMITED).collect::<Vec<_>>() {
                if !self.lower(arc).is_zero() {
                    let fault =
                        self.cell_error(arc, &column.name, "the value is infinite, but the arc has a lower bound");
                    return Err(fault.with_mend("correct one of them"));
                }
                let fields = [Field::Lower, Field::Capacity, Field::Column(column.name.clone())];
                if fields.iter().any(|field| self.cells(Item::Arc(arc), field).special.is_some()) {
                    let reason = "the value is infinite, but other rows refine this one";
                    let mend = "give a number, or delete this row so that they are lanes of their own";
                    return Err(self.cell_error(arc, &column.name, reason).with_mend(mend));
                }
                values.set_zero(arc);
                is_closed[arc] = true;
            }
            column.values = Ok(values);
        }
        let capacity = network.capacity.get_or_insert_default();
        (capacity.len()..is_closed.len()).for_each(|_| capacity.push_unlimited());
        network.barred.extend((0..is_closed.len()).filter(|&arc| is_closed[arc]));
        network.barred.iter().for_each(|&arc| capacity.set_zero(arc));
        Ok(network)
    }
}

/// The position of the header that `name` means; case and a unit in brackets may be left out.
pub(super) fn find_column(name: &str, headers: &[&str], table: &str) -> Result<usize> {
    let all = || headers.iter().copied();
    let without_units = all().map(|header| header.split(['(', '[']).next().unwrap_or_default());
    let loose = || only_loose_match(name, all()).or_else(|| only_loose_match(name, without_units));
    all().position(|header| header == name).or_else(loose).ok_or_else(|| {
        let known = if headers.is_empty() { "none".into() } else { headers.join(", ") };
        Error::usage(format!("there is no numeric column {name:?} ({table} has {known})"))
            .with_any_mend(did_you_mean(name, all()))
    })
}
