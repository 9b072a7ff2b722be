//! A network as columns with known roles. Arrays and pickles become networks this way.

use flowfront::{Column, Decimal, Error, ErrorKind, Field, Flag, Network, NetworkBuilder, Place, Result, message};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::cells::{Cells, integers, rounded, spelt, spelt_or};
use crate::errors::Fault;
use crate::values::dict;

#[derive(FromPyObject)]
enum Names {
    /// So many nodes, named from 0.
    Count(usize),
    Listed(Vec<String>),
}

#[derive(FromPyObject)]
#[expect(clippy::large_enum_variant, reason = "there is one for each column")]
enum Content {
    Values(Cells),
    /// The error for a problem that uses the column.
    Fault(Fault),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Parts {
    names: Names,
    tails: PyBackedBytes,
    heads: PyBackedBytes,
    lower: Option<Cells>,
    capacity: Option<Cells>,
    /// With each, whether it is a criterion by default.
    columns: Vec<(String, Content, bool)>,
    labels: Vec<(String, Vec<String>)>,
    supply: Option<Cells>,
    /// `supply` or `demand`, if the user's column of that name held both, by their signs.
    #[pyo3(default)]
    signed_column: Option<String>,
    node_capacity: Option<Cells>,
    #[pyo3(default)]
    node_columns: Vec<(String, Content)>,
    /// Its products, periods, recipes, trips and special cells, as JSON.
    #[pyo3(default)]
    supply_chain: Option<String>,
    /// With each, the error for a problem that uses it.
    #[pyo3(default)]
    recipe_columns: Vec<(String, Option<Fault>)>,
    aliases: Vec<(String, usize)>,
    unbalanced: bool,
    zones: Vec<usize>,
    coordinates: Vec<(usize, f64, f64)>,
    geographic: bool,
    undirected: bool,
    decimals: Option<u32>,
}

impl Parts {
    pub fn build(mut self) -> Result<Network> {
        let names = match std::mem::replace(&mut self.names, Names::Count(0)) {
            Names::Count(count) => (0..count).map(|node| node.to_string()).collect(),
            Names::Listed(names) => names,
        };
        let mut builder = Network::builder();
        for name in &names {
            builder.node(name);
        }
        for (tail, head) in integers(&self.tails).zip(integers(&self.heads)) {
            builder.arc(tail as usize, head as usize);
        }
        self.add_columns(&mut builder)?;
        self.add_nodes(&names, &mut builder)?;
        self.add_node_columns(&names, &mut builder);
        for (name, fault) in &self.recipe_columns {
            builder.recipe_column(name, fault.as_ref().map(Error::from));
        }
        if let Some(json) = &self.supply_chain {
            flowfront_io::add_supply_chain(&mut builder, json)?;
        }
        for (name, texts) in self.labels {
            builder.labels(name, texts);
        }
        builder.geographic(self.geographic).undirected(self.undirected).unbalanced(self.unbalanced);
        builder.build()
    }

    fn column(&self, name: &str, cells: &Cells) -> Result<Column> {
        let place = |arc| Place::default().at_arc(arc).in_column(name);
        cells.column(self.decimals).map_err(|(arc, fault)| fault.with_place(place(arc)))
    }

    fn add_columns(&self, builder: &mut NetworkBuilder) -> Result<()> {
        if let Some(cells) = &self.lower {
            builder.lower_bounds(self.column("lower", cells)?);
        }
        if let Some(cells) = &self.capacity {
            builder.capacities(self.column("capacity", cells)?);
        }
        for (name, content, is_default) in &self.columns {
            let values = match content {
                Content::Values(cells) => self.column(name, cells),
                Content::Fault(fault) => Err(fault.into()),
            };
            builder.checked_column(name, values, *is_default);
        }
        Ok(())
    }

    fn add_node_columns(&self, names: &[String], builder: &mut NetworkBuilder) {
        for (name, content) in &self.node_columns {
            let fault = |(node, fault): (usize, Error)| {
                fault.with_place(Place::default().at_node(&names[node]).in_column(name))
            };
            let entries = match content {
                Content::Values(cells) => cells.filled().map_err(fault),
                Content::Fault(fault) => Err(fault.into()),
            };
            match entries {
                Ok(entries) => entries.into_iter().for_each(|(node, value)| {
                    builder.node_value(name, &names[node], rounded(value, self.decimals));
                }),
                Err(fault) => _ = builder.node_column_fault(name, fault),
            }
        }
    }

    fn add_nodes(&self, names: &[String], builder: &mut NetworkBuilder) -> Result<()> {
        let fault = |(node, fault): (usize, Error)| fault.with_place(Place::default().at_node(&names[node]));
        if let Some(cells) = &self.supply {
            let set = |node: usize, cell: Option<Decimal>| {
                let supply = cell.ok_or_else(|| {
                    let mend = message!("give a large one, and {}", Flag::switch("unbalanced"));
                    Error::new(ErrorKind::Input, "the supply or demand is infinite").with_mend(mend)
                })?;
                if supply != Decimal::default() {
                    builder.supply(&names[node], rounded(supply, self.decimals));
                }
                Ok(())
            };
            cells.each(set).map_err(fault)?;
        }
        if let Some(cells) = &self.node_capacity {
            let set = |node: usize, cell: Option<Decimal>| {
                if let Some(capacity) = cell {
                    builder.node_capacity(&names[node], rounded(capacity, self.decimals));
                }
                Ok(())
            };
            cells.each(set).map_err(fault)?;
        }
        if let Some(name) = &self.signed_column {
            builder.signed_column(if name == Field::Demand.name() { Field::Demand } else { Field::Supply });
        }
        for (alias, node) in &self.aliases {
            builder.alias(alias, *node);
        }
        for &node in &self.zones {
            builder.zone(&names[node]);
        }
        for &(node, x, y) in &self.coordinates {
            builder.coordinates(&names[node], [x, y]);
        }
        Ok(())
    }
}

/// The parts that build `network` again.
pub fn of<'py>(py: Python<'py>, network: &Network) -> PyResult<Bound<'py, PyDict>> {
    let (nodes, arcs) = (|| 0..network.node_count(), || 0..network.arc_count());
    let ends = |end: fn((usize, usize)) -> usize| -> Vec<u8> {
        arcs().flat_map(|arc| (end(network.ends(arc)) as i64).to_le_bytes()).collect()
    };
    let column = |name| {
        let is_default = network.default_criteria().any(|default| default == name);
        match network.column_as_read(name) {
            Ok(column) => (name, spelt(arcs().map(|arc| column.get(arc))), is_default).into_pyobject(py),
            Err(fault) => (name, Fault::from(&fault), is_default).into_pyobject(py),
        }
    };
    let node_column = |name| match nodes().map(|node| network.node_value(name, node)).collect::<Result<Vec<_>>>() {
        Ok(values) => (name, spelt_or(values.into_iter(), "")).into_pyobject(py),
        Err(fault) => (name, Fault::from(&fault)).into_pyobject(py),
    };
    let recipe_column = |name| (name, network.recipe_column(name).err().as_ref().map(Fault::from));
    let placed = nodes().filter_map(|node| network.coordinates(node).map(|[x, y]| (node, x, y)));
    Ok(dict!(py,
        names: nodes().map(|node| network.node_name(node)).collect::<Vec<_>>(),
        tails: ends(|(tail, _)| tail),
        heads: ends(|(_, head)| head),
        lower: spelt(arcs().map(|arc| Some(network.lower(arc)))),
        capacity: spelt(arcs().map(|arc| network.capacity(arc))),
        columns: network.column_names().map(column).collect::<PyResult<Vec<_>>>()?,
        labels: network.labels().collect::<Vec<_>>(),
        supply: spelt(nodes().map(|node| Some(network.supply(node)))),
        signed_column: network.signed_column().map(Field::name),
        node_capacity: spelt(nodes().map(|node| network.node_capacity(node))),
        node_columns: network.node_column_names().map(node_column).collect::<PyResult<Vec<_>>>()?,
        supply_chain: network.has_activities().then(|| flowfront_io::supply_chain_json(network)),
        recipe_columns: network.recipe_column_names().map(recipe_column).collect::<Vec<_>>(),
        aliases: network.aliases().collect::<Vec<_>>(),
        unbalanced: network.is_unbalanced(),
        zones: nodes().filter(|&node| network.is_zone(node)).collect::<Vec<_>>(),
        coordinates: placed.collect::<Vec<_>>(),
        geographic: network.is_geographic(),
        undirected: network.is_undirected(),
        decimals: None::<u32>,
    ))
}
