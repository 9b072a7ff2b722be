//! A network, and how it is read.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use flowfront::{Change, Command, Decimal, Detail, Field, Item, Number, Problem};
use flowfront_io::read::{self, Frames, GraphInMemory, Loaded, ReadOptions, SourceFile, Values};
use flowfront_io::{Options, Request};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::cells::{Cells, decimals, floats, integers, texts};
use crate::errors::in_keywords;
use crate::parts::{self, Parts};
use crate::run::Run;
use crate::values::Value;
use crate::{from_json, refusal, to_json};

#[pyclass(frozen, module = "flowfront._native")]
pub struct Network {
    pub inner: Arc<flowfront::Network>,
    /// The files that it came from and how they were read, for results to record.
    origin: (Vec<SourceFile>, ReadOptions),
}

pub type Table = Vec<(String, Cells)>;

/// A network, the warnings of its reading, the rows that are arcs unless all are, and the arc of which each
/// further one is the way back.
type Read = (Network, Vec<String>, Option<Vec<u32>>, Vec<u32>);

/// The tables that go with the arcs.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Others {
    nodes: Vec<Table>,
    recipes: Option<Table>,
    trips: Option<Table>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Graph {
    names: Vec<String>,
    ends: Vec<[u32; 2]>,
    nodes: Table,
    edges: Table,
    undirected: bool,
    crs: String,
}

/// A table's column in the memory that the readers borrow.
enum Unpacked<'a> {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Texts(Vec<&'a str>),
    Decimals(Vec<Option<Decimal>>),
}

pub fn with_values<T>(tables: &[&Table], read: impl FnOnce(&[&[(&str, Values)]]) -> T) -> T {
    let unpacked: Vec<Vec<_>> = tables.iter().map(|table| table.iter().map(Unpacked::of).collect()).collect();
    let columns = tables.iter().zip(&unpacked).map(|(table, unpacked)| {
        table.iter().map(|(name, _)| name.as_str()).zip(unpacked.iter().map(Unpacked::values)).collect()
    });
    read(&columns.collect::<Vec<Vec<_>>>().iter().map(Vec::as_slice).collect::<Vec<_>>())
}

impl<'a> Unpacked<'a> {
    fn of((_, Cells(kind, bytes)): &'a (String, Cells)) -> Self {
        match kind {
            'q' => Self::Integers(integers(bytes).collect()),
            'd' => Self::Floats(floats(bytes).collect()),
            'x' => Self::Decimals(decimals(bytes).collect()),
            _ => Self::Texts(texts(bytes).collect()),
        }
    }

    fn values(&self) -> Values<'_> {
        match self {
            Self::Integers(cells) => Values::Integers(cells),
            Self::Floats(cells) => Values::Floats(cells),
            Self::Texts(cells) => Values::Texts(cells),
            Self::Decimals(cells) => Values::Decimals(cells),
        }
    }
}

impl Others {
    fn with_frames<T>(&self, read: impl FnOnce(&Frames) -> T) -> T {
        let tables: Vec<_> = self.nodes.iter().chain(&self.recipes).chain(&self.trips).collect();
        with_values(&tables, |tables| {
            let (nodes, rest) = tables.split_at(self.nodes.len());
            let (recipes, trips) = rest.split_at(usize::from(self.recipes.is_some()));
            read(&Frames { nodes, recipes: recipes.first().copied(), trips: trips.first().copied() })
        })
    }
}

impl Network {
    pub fn in_memory(inner: Arc<flowfront::Network>, reading: &ReadOptions) -> Self {
        Self { inner, origin: (Vec::new(), headers(reading)) }
    }

    fn loaded(loaded: flowfront::Result<Option<Loaded>>, reading: ReadOptions) -> PyResult<Read> {
        let loaded = loaded.map_err(refusal)?.expect("only an interruption stops a reading");
        let network = Self { inner: Arc::new(loaded.network), origin: (loaded.files, reading) };
        Ok((network, loaded.messages.iter().map(in_keywords).collect(), loaded.lane_rows, loaded.reversed_rows))
    }

    pub fn changed(&self, changes: &[Change]) -> PyResult<Self> {
        Ok(Self::in_memory(self.inner.changed(changes).map_err(refusal)?.into(), &self.origin.1))
    }

    pub fn request(&self, command: Command, options: Options) -> Request {
        let (files, reading) = self.origin.clone();
        Request::new(command, files, reading, options)
    }

    pub fn problem(&self, options: &Options, detail: Detail) -> PyResult<Problem> {
        options.problem(self.inner.clone(), detail).map_err(refusal)
    }
}

/// What still holds of a reading once no file stands behind the network: what its products and periods are called.
fn headers(reading: &ReadOptions) -> ReadOptions {
    let mut kept = ReadOptions::default();
    (kept.products, kept.periods) = (reading.products.clone(), reading.periods.clone());
    kept
}

fn picked(indices: Vec<usize>, exact: bool, value: impl Fn(usize) -> Option<Number>) -> Vec<Option<Value>> {
    indices.into_iter().map(|index| value(index).map(|number| Value::new(number, exact))).collect()
}

#[pymethods]
impl Network {
    #[new]
    #[pyo3(signature = (parts, origin = None))]
    fn new(py: Python<'_>, parts: Parts, origin: Option<&str>) -> PyResult<Self> {
        let inner = Arc::new(py.detach(|| parts.build()).map_err(refusal)?);
        Ok(Self { inner, origin: origin.map(from_json).transpose()?.unwrap_or_default() })
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyDict>, Option<String>)> {
        // A path that is not Unicode cannot be recorded, and that must not cost the network.
        Ok((self.parts(py)?, to_json(&self.origin).ok()))
    }

    fn parts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        parts::of(py, &self.inner)
    }

    fn origin_of_copies(&self) -> PyResult<String> {
        to_json(&(Vec::<SourceFile>::new(), headers(&self.origin.1)))
    }

    #[staticmethod]
    fn read(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        nodes: Vec<PathBuf>,
        recipes: Option<PathBuf>,
        trips: Option<PathBuf>,
        how: &str,
    ) -> PyResult<Read> {
        let mut reading: ReadOptions = from_json(how)?;
        reading.set_node_files(nodes);
        (reading.recipes, reading.trips) = (recipes, trips);
        Self::loaded(Run::default().whole(py, |control| read::network(&paths, &reading, control))?, reading)
    }

    #[staticmethod]
    fn tables(py: Python<'_>, arcs: Table, others: Others, how: &str) -> PyResult<Read> {
        let reading: ReadOptions = from_json(how)?;
        let loaded = Run::default().whole(py, |control| {
            others.with_frames(|others| with_values(&[&arcs], |arcs| read::frames(arcs[0], others, &reading, control)))
        });
        Self::loaded(loaded?, headers(&reading))
    }

    #[staticmethod]
    fn end_columns(headers: Vec<String>, how: &str) -> PyResult<[usize; 2]> {
        read::end_columns(&headers.iter().map(String::as_str).collect::<Vec<_>>(), &from_json(how)?).map_err(refusal)
    }

    #[staticmethod]
    fn graph(py: Python<'_>, graph: Graph, others: Others, how: &str) -> PyResult<Read> {
        let (reading, Graph { names, ends, nodes, edges, undirected, crs }) = (from_json(how)?, graph);
        let loaded = Run::default().whole(py, |control| {
            with_values(&[&nodes, &edges], |tables| {
                let (nodes, edges) = (tables[0], tables[1]);
                let graph =
                    GraphInMemory { names: &names, ends: &ends, nodes, edges, is_undirected: undirected, crs: &crs };
                others.with_frames(|others| read::graph(graph, others, &reading, control))
            })
        });
        Self::loaded(loaded?, headers(&reading))
    }

    #[getter]
    fn node_count(&self) -> usize {
        self.inner.node_count()
    }

    #[getter]
    fn arc_count(&self) -> usize {
        self.inner.arc_count()
    }

    #[getter]
    fn undirected(&self) -> bool {
        self.inner.is_undirected()
    }

    #[getter]
    fn column_names(&self) -> Vec<&str> {
        self.inner.column_names().collect()
    }

    #[getter]
    fn node_column_names(&self) -> Vec<&str> {
        self.inner.node_column_names().collect()
    }

    #[getter]
    fn recipe_column_names(&self) -> Vec<&str> {
        self.inner.recipe_column_names().collect()
    }

    #[getter]
    fn products(&self) -> Vec<String> {
        self.inner.products().to_vec()
    }

    #[getter]
    fn periods(&self) -> Vec<String> {
        self.inner.periods().to_vec()
    }

    /// The nodes whose supplies and demands are more than one number.
    fn nodes_with_special_amounts(&self) -> Vec<usize> {
        let node = |(item, field, _, _)| match (item, field) {
            (Item::Node(node), &(Field::Supply | Field::Demand)) => Some(node),
            _ => None,
        };
        self.inner.special_cells().filter_map(node).collect()
    }

    fn names(&self) -> Vec<Cow<'_, str>> {
        (0..self.inner.node_count()).map(|node| self.inner.node_name(node)).collect()
    }

    fn name(&self, node: usize) -> Cow<'_, str> {
        self.inner.node_name(node)
    }

    fn find(&self, name: &str) -> PyResult<usize> {
        self.inner.find_node(name).map_err(refusal)
    }

    fn ends(&self, arcs: Vec<usize>) -> Vec<(usize, usize)> {
        arcs.into_iter().map(|arc| self.inner.ends(arc)).collect()
    }

    fn labels(&self, arcs: Vec<usize>) -> Vec<(&str, Vec<&str>)> {
        self.inner.labels().map(|(name, texts)| (name, arcs.iter().map(|&arc| &*texts[arc]).collect())).collect()
    }

    fn capacities(&self, arcs: Vec<usize>, exact: bool) -> Vec<Option<Value>> {
        picked(arcs, exact, |arc| self.inner.capacity(arc))
    }

    fn column(&self, name: &str, arcs: Vec<usize>, exact: bool) -> PyResult<Vec<Option<Value>>> {
        let column = self.inner.column_as_read(name).map_err(refusal)?;
        Ok(picked(arcs, exact, |arc| column.get(arc)))
    }

    fn node_column(&self, name: &str, nodes: Vec<usize>, exact: bool) -> PyResult<Vec<Option<Value>>> {
        let value = |node| Ok(self.inner.node_value(name, node).map_err(refusal)?.map(|it| Value::new(it, exact)));
        nodes.into_iter().map(value).collect()
    }

    /// Validates the options, and gives the warnings about them.
    fn warnings(&self, command: &str, options: &str) -> PyResult<Vec<String>> {
        let request = self.request(command.parse().map_err(refusal)?, from_json(options)?);
        let problem = self.problem(&request.options, Detail::Values)?;
        Ok(request.warnings(&problem).iter().map(in_keywords).collect())
    }

    /// Validates the options, and gives their criteria.
    fn criteria(&self, options: &str) -> PyResult<Vec<(String, String, &'static str, &'static str)>> {
        Ok(crate::values::described(self.problem(&from_json(options)?, Detail::Values)?.criteria()))
    }
}
