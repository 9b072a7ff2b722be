//! Reads a network from files or from tables in memory.
//!
//! DIMACS goes straight into a network. Every other format, and a data frame or a graph in memory, becomes tables of
//! cells. `roles` tells what their headers mean, and `arcs`, `nodes` and `matrix` make the network of them,
//! and `chain` adds recipes and trips.

mod arcs;
mod catalog;
mod chain;
mod context;
mod coordinates;
mod data_rows;
pub(crate) mod decide;
mod decision_sheets;
mod delimited;
mod dimacs;
mod extras;
mod files;
mod geojson;
mod graph;
mod graphml;
mod grid;
mod inspection;
mod limits;
mod matrix;
mod names;
mod nodes;
mod numbers;
mod numeral;
mod options;
mod queries;
mod refinement;
mod regions;
mod roles;
mod scopes;
mod sheets;
mod source;
mod table;
mod terminals;
mod text;
mod tntp;
mod tntp_trips;
mod usual_headers;
mod vocabulary;
mod words;
mod xlsx;

use std::path::PathBuf;

use flowfront::{Control, Error, ErrorKind, NetworkBuilder, Place, Result};

use context::Context;
pub use decide::Source;
use extras::Extra;
#[doc(hidden)]
pub use graph::GraphInMemory;
#[doc(hidden)]
pub use inspection::Inspection;
pub use options::{Loaded, ReadOptions, SourceFile, Values};
#[doc(hidden)]
pub use queries::Queries;
use table::{Items, Table};

/// Reads the network in `paths`; `None` if `control` stopped the run first.
pub fn network(paths: &[PathBuf], options: &ReadOptions, control: &Control) -> Result<Option<Loaded>> {
    load(&Context::new(options, control)?, |context| files::read_network(paths, context))
}

/// Reads an arc table and a node table from named columns, by the rules for files; `None` if `control` stopped
/// the run first.
///
/// ```
/// use flowfront_io::read::{self, Values};
///
/// let arcs = [
///     ("source", Values::Texts(&["mill", "mill"])),
///     ("target", Values::Texts(&["port", "port"])),
///     ("capacity", Values::Floats(&[4.0, f64::NAN])),
///     ("cost", Values::Integers(&[1, 3])),
/// ];
/// let network = read::tables(&arcs, None, &Default::default(), &Default::default())?.unwrap().network;
/// assert_eq!(network.capacity(1), None);
/// # Ok::<(), flowfront::Error>(())
/// ```
pub fn tables(
    arcs: &[(&str, Values)],
    nodes: Option<&[(&str, Values)]>,
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<Loaded>> {
    frames(arcs, &Frames { nodes: nodes.as_slice(), ..Frames::default() }, options, control)
}

/// The tables in memory that go with an arc table or a graph.
#[doc(hidden)]
#[derive(Default)]
pub struct Frames<'a> {
    pub nodes: &'a [&'a [(&'a str, Values<'a>)]],
    pub recipes: Option<&'a [(&'a str, Values<'a>)]>,
    pub trips: Option<&'a [(&'a str, Values<'a>)]>,
}

impl Frames<'_> {
    /// Adds them, and the files that the options name.
    fn add_to(&self, mut builder: NetworkBuilder, context: &Context) -> Result<(NetworkBuilder, Vec<SourceFile>)> {
        let title =
            |number| if self.nodes.len() == 1 { "the node table".into() } else { format!("node table {number}") };
        let tables =
            (1..).zip(self.nodes).map(|(number, columns)| Table::in_memory(&title(number), columns, Items::Rows));
        nodes::read(&tables.collect::<Result<Vec<_>>>()?, &mut builder, context)?;
        let mut files = files::add_node_files(&mut builder, context)?;
        if let Some(columns) = self.recipes {
            context::needs_products(context.options)?;
            let table = Table::in_memory("the recipe table", columns, Items::Rows)?;
            Extra::Recipes.read_table(&table, &mut builder, context)?;
        }
        if let Some(columns) = self.trips {
            let table = Table::in_memory("the trip table", columns, Items::Rows)?;
            Extra::Trips.read_table(&table, &mut builder, context)?;
        }
        files.extend(files::add_extras(&[], &mut builder, context)?);
        Ok((builder, files))
    }
}

/// Like [`tables`], with several node tables, recipes and trips.
#[doc(hidden)]
pub fn frames(
    arcs: &[(&str, Values)],
    others: &Frames,
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<Loaded>> {
    load(&Context::new(options, control)?, |context| {
        let (mut builder, table) = (NetworkBuilder::default(), Table::in_memory(ARC_TABLE, arcs, Items::Arcs)?);
        arcs::read(&table, arcs::find_ends(&table, context)?, &mut builder, context)?;
        others.add_to(builder, context)
    })
}

const ARC_TABLE: &str = "the arc table";

/// Which of an arc table's headers are those of the ends.
#[doc(hidden)]
pub fn end_columns(headers: &[&str], options: &ReadOptions) -> Result<[usize; 2]> {
    let columns: Vec<_> = headers.iter().map(|&header| (header, Values::Texts(&[]))).collect();
    arcs::find_ends(&Table::in_memory(ARC_TABLE, &columns, Items::Arcs)?, &Context::new(options, &Control::default())?)
}

/// Reads a graph's attributes by the rules for files; `None` if `control` stopped the run first.
#[doc(hidden)]
pub fn graph(
    graph: GraphInMemory,
    others: &Frames,
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<Loaded>> {
    load(&Context::new(options, control)?, |context| others.add_to(graph.read(context)?, context))
}

/// Reads the network in `paths`, and tells how each table was understood, as far as the reading got.
#[doc(hidden)]
pub fn inspect(paths: &[PathBuf], options: &ReadOptions) -> Result<Inspection> {
    let control = Control::default();
    let context = Context::new(options, &control)?;
    let loaded = load(&context, |context| files::read_network(paths, context));
    let network = loaded.map(|loaded| loaded.expect("nothing stops this reading").network);
    Ok(Inspection::new(context.sections.take(), &context.warnings(), network))
}

fn load(
    context: &Context,
    read: impl FnOnce(&Context) -> Result<(NetworkBuilder, Vec<SourceFile>)>,
) -> Result<Option<Loaded>> {
    let read = read(context).and_then(|(mut builder, files)| {
        context.roles.check_all_found()?;
        chain::finish(&mut builder, context)?;
        nodes::settle_supplies(&mut builder, context);
        Ok((builder.build().map_err(|fault| by_row(fault, context))?, files))
    });
    match read {
        Ok((network, files)) => {
            let (messages, reversed_rows) = (context.warnings(), context.reversed_rows.take());
            let warnings = messages.iter().map(ToString::to_string).collect();
            Ok(Some(Loaded { network, files, warnings, messages, reversed_rows, lane_rows: context.lane_rows.take() }))
        }
        Err(error) if error.kind() == ErrorKind::Stopped => Ok(None),
        Err(error) => Err(error),
    }
}

/// A caller in memory knows its rows, but not yet which of them became arcs.
fn by_row(fault: Error, context: &Context) -> Error {
    let place = fault.place().filter(|place| place.file.is_none()).cloned();
    match (place, &*context.lane_rows.borrow()) {
        (Some(place @ Place { arc: Some(arc), .. }), Some(lanes)) => {
            let lane = arc.checked_sub(lanes.len()).map_or(arc, |back| context.reversed_rows.borrow()[back] as usize);
            fault.with_place(place.at_arc(lanes[lane] as usize))
        }
        _ => fault,
    }
}
