//! Collects a network column by column, and validates it.

use super::names::NodeNames;
use super::network::NamedColumn;
use super::{Column, Decimal, Network, UNLIMITED, supply_chain_checks};
use crate::{Error, Place, Result};

/// Leaves room in 32 bits for the arcs and nodes that the reduction adds.
const MOST_ITEMS: usize = 500_000_000;

/// Builds a [`Network`]. Every column needs one entry for each arc.
///
/// ```
/// let mut builder = flowfront::Network::builder();
/// builder
///     .arcs([("mill", "port"), ("mill", "port")])
///     .capacities([4, 9])
///     .column("cost", [1, 3])
///     .supply("mill", 6)
///     .supply("port", -6);
/// assert_eq!(builder.build()?.arc_count(), 2);
/// # Ok::<(), flowfront::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct NetworkBuilder {
    pub(super) network: Network,
}

impl NetworkBuilder {
    /// Starts a network with `count` nodes named 1, 2, …; the node named 1 has index 0.
    pub fn numbered(count: usize) -> Self {
        Self { network: Network { names: NodeNames::numbered(count), ..Network::default() } }
    }

    /// The index of the node with exactly this name, which is added if it is new.
    pub fn node(&mut self, name: &str) -> usize {
        self.network.names.intern(name)
    }

    /// The network so far, not yet validated.
    #[doc(hidden)]
    pub fn peek(&self) -> &Network {
        &self.network
    }

    /// Adds an arc between two node indices.
    #[inline]
    pub fn arc(&mut self, tail: usize, head: usize) -> &mut Self {
        self.network.tails.push(tail.try_into().unwrap_or(u32::MAX));
        self.network.heads.push(head.try_into().unwrap_or(u32::MAX));
        self
    }

    /// Adds arcs between named nodes.
    pub fn arcs<S: AsRef<str>>(&mut self, ends: impl IntoIterator<Item = (S, S)>) -> &mut Self {
        for (tail, head) in ends {
            let (tail, head) = (self.node(tail.as_ref()), self.node(head.as_ref()));
            self.arc(tail, head);
        }
        self
    }

    /// Sets the least that each arc must carry. Default: zero.
    pub fn lower_bounds(&mut self, values: impl Into<Column>) -> &mut Self {
        self.network.lower = Some(values.into());
        self
    }

    /// Sets the most that each arc may carry. Default: no limit.
    pub fn capacities(&mut self, values: impl Into<Column>) -> &mut Self {
        self.network.capacity = Some(values.into());
        self
    }

    /// Adds a numeric column that is a criterion unless the problem names others.
    pub fn column(&mut self, name: impl Into<String>, values: impl Into<Column>) -> &mut Self {
        self.checked_column(name, Ok(values.into()), true)
    }

    /// Adds a numeric column as a reader found it. An `Err` is returned to the problem that uses the column.
    #[doc(hidden)]
    pub fn checked_column(
        &mut self,
        name: impl Into<String>,
        values: Result<Column>,
        default_criterion: bool,
    ) -> &mut Self {
        self.network.columns.push(NamedColumn { name: name.into(), values, with_infinities: None, default_criterion });
        self
    }

    /// Adds a text column, which is shown beside flows and routes.
    pub fn labels(&mut self, name: impl Into<String>, texts: Vec<String>) -> &mut Self {
        self.network.labels.push((name.into(), texts));
        self
    }

    /// Sets what the node with exactly this name supplies; a demand is negative.
    pub fn supply(&mut self, node: &str, amount: impl Into<Decimal>) -> &mut Self {
        let node = self.node(node) as u32;
        self.network.supplies.insert(node, amount.into());
        self
    }

    /// Sets the most that may pass a node, its own supply or demand included.
    pub fn node_capacity(&mut self, node: &str, amount: impl Into<Decimal>) -> &mut Self {
        let node = self.node(node) as u32;
        self.network.node_capacities.insert(node, amount.into());
        self
    }

    /// Sets a node's entry in a numeric column of the nodes, for the terms `node:`, `open:` and `short:`.
    pub fn node_value(&mut self, column: &str, node: &str, value: impl Into<Decimal>) -> &mut Self {
        let node = self.node(node) as u32;
        self.network.node_columns.set(column, node, value.into());
        self
    }

    /// Notes a faulty cell in a numeric column of the nodes. It is returned to the problem that uses the column.
    #[doc(hidden)]
    pub fn node_column_fault(&mut self, column: &str, fault: Error) -> &mut Self {
        self.network.node_columns.spoil(column, fault);
        self
    }

    /// Lets flows and routes start or end at a node, but not pass through it.
    pub fn zone(&mut self, node: &str) -> &mut Self {
        let node = self.node(node) as u32;
        self.network.zones.insert(node);
        self
    }

    /// Places a node for drawings: x and y, or longitude and latitude.
    pub fn coordinates(&mut self, node: &str, at: [f64; 2]) -> &mut Self {
        let node = self.node(node);
        let coordinates = &mut self.network.coordinates;
        coordinates.resize(coordinates.len().max(node + 1), None);
        coordinates[node] = at.iter().all(|value| value.is_finite()).then_some(at);
        self
    }

    /// Says whether coordinates are longitude and latitude.
    pub fn geographic(&mut self, geographic: bool) -> &mut Self {
        self.network.geographic = geographic;
        self
    }

    /// Says whether every arc may be used either way.
    pub fn undirected(&mut self, undirected: bool) -> &mut Self {
        self.network.undirected = undirected;
        self
    }

    /// Says whether supplies and demands are upper limits, whatever a question says.
    #[doc(hidden)]
    pub fn unbalanced(&mut self, unbalanced: bool) -> &mut Self {
        self.network.unbalanced = unbalanced;
        self
    }

    /// See [`Network::signed_column`].
    #[doc(hidden)]
    pub fn signed_column(&mut self, field: super::Field) -> &mut Self {
        self.network.signed_column = Some(field);
        self
    }

    /// Gives the node with this index a second name, by which it is found but not shown.
    #[doc(hidden)]
    pub fn alias(&mut self, name: &str, node: usize) -> &mut Self {
        self.network.names.aliases.push((name.into(), node));
        self
    }

    /// Names the file that the arcs came from and each arc's line in it (or none), for messages.
    #[doc(hidden)]
    pub fn file(&mut self, name: impl Into<String>, lines: Vec<u32>) -> &mut Self {
        self.origin(Place::in_file(name.into()), lines)
    }

    /// Like [`Self::file`], for a sheet or a table in memory too.
    #[doc(hidden)]
    pub fn origin(&mut self, place: Place, lines: Vec<u32>) -> &mut Self {
        (self.network.source, self.network.lines) = (Some(place), lines);
        self
    }

    /// Validates the network.
    pub fn build(self) -> Result<Network> {
        let mut network = self.network;
        network.supplies.retain(|_, supply| *supply != Decimal::default());
        check_shape(&network)?;
        check_bounds(&network)?;
        supply_chain_checks::check(&network)?;
        for index in 0..network.columns.len() {
            let NamedColumn { name, values: Ok(values), .. } = &network.columns[index] else { continue };
            if let Err(fault) = check_finite(&network, name, values) {
                let column = &mut network.columns[index];
                let values = std::mem::replace(&mut column.values, Err(fault));
                column.with_infinities = values.ok().filter(|values| values.too_wide().is_none());
            }
        }
        network.lower.take_if(|lower| lower.largest() == 0);
        Ok(network)
    }
}

fn check_shape(network: &Network) -> Result<()> {
    let (nodes, arcs) = (network.node_count(), network.arc_count());
    let place = network.place();
    if nodes.max(arcs) > MOST_ITEMS {
        return Err(Error::at(place, format!("{nodes} nodes and {arcs} arcs pass the limit of {MOST_ITEMS} each")));
    }
    if let Some(arc) = (0..arcs).find(|&arc| network.tails[arc].max(network.heads[arc]) as usize >= nodes) {
        return Err(Error::at(place, format!("arc {} has an end that is not one of the {nodes} nodes", arc + 1)));
    }
    let bounds = [("lower", network.lower.as_ref()), ("capacity", network.capacity.as_ref())];
    let columns = network.columns.iter().map(|column| (column.name.as_str(), column.values.as_ref().ok()));
    let numeric = bounds.into_iter().chain(columns).filter_map(|(name, values)| Some((name, values?.len())));
    let mut lengths = numeric.chain(network.labels().map(|(name, texts)| (name, texts.len())));
    if let Some((name, length)) = lengths.find(|&(_, length)| length != arcs) {
        return Err(Error::at(place, format!("column {name} has {length} entries for {arcs} arcs")));
    }
    let mut seen = std::collections::HashSet::new();
    match network.column_names().find(|&name| !seen.insert(name)) {
        Some(name) => Err(Error::at(place, format!("two columns are named {name:?}")).with_mend("rename one")),
        None => Ok(()),
    }
}

fn check_width(network: &Network, name: &str, values: &Column) -> Result<()> {
    values.too_wide().map_or(Ok(()), |(arc, fault)| Err(fault.with_place(network.arc_place(arc).in_column(name))))
}

fn check_finite(network: &Network, name: &str, values: &Column) -> Result<()> {
    check_width(network, name, values)?;
    match values.iter_scaled().position(|value| value == UNLIMITED) {
        Some(arc) => Err(network.cell_error(arc, name, "only a capacity may be unlimited").with_mend("give a number")),
        None => Ok(()),
    }
}

fn check_bounds(network: &Network) -> Result<()> {
    for (name, values) in [("lower", &network.lower), ("capacity", &network.capacity)] {
        let Some(values) = values else { continue };
        check_width(network, name, values)?;
        if let Some(arc) = values.iter_scaled().position(|value| value < 0) {
            let value = values.get(arc).unwrap_or_default();
            let fault = network.cell_error(arc, name, format!("{value} is negative"));
            return Err(fault.with_mend("for flow the other way, add an arc the other way"));
        }
    }
    if let Some(lower) = &network.lower {
        check_finite(network, "lower", lower)?;
        for arc in (0..lower.len()).filter(|&arc| lower.scaled(arc) > 0) {
            let least = network.lower(arc);
            if let Some(most) = network.capacity(arc).filter(|most| *most < least) {
                let reason = format!("the lower bound {least} is above the capacity {most}");
                return Err(Error::at(network.arc_place(arc), reason).with_mend("correct one of them"));
            }
        }
    }
    for (node, capacity) in &network.node_capacities {
        let place = || Place::default().at_node(network.node_name(*node as usize));
        if capacity.is_negative() {
            let fault = Error::at(place(), format!("the capacity {capacity} is negative"));
            return Err(fault.with_mend("leave it empty for no limit"));
        }
        if network.zones.contains(node) {
            return Err(Error::at(place(), "a zone lets nothing through, so it takes no capacity"));
        }
    }
    Ok(())
}
