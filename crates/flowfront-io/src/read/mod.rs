//! Reads a network from files or from tables in memory.
//!
//! DIMACS goes straight into a network. Every other format becomes a grid of cells, and one set of rules
//! (`roles`, `numbers`, `arcs`, `nodes`, `matrix`) makes a network of grids.

mod arcs;
mod context;
mod delimited;
mod dimacs;
mod files;
mod graphml;
mod grid;
mod limits;
mod matrix;
mod nodes;
mod numbers;
mod numeral;
mod roles;
mod sheets;
mod source;
mod table;
mod text;
mod tntp;
mod xlsx;

use std::path::PathBuf;

use flowfront::{Control, Network, NetworkBuilder, Result};
use serde::{Deserialize, Serialize};

use context::Context;
use table::Table;

/// What settles a file that is ambiguous, spelt as on the command line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--nodes`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<PathBuf>,
    /// `--columns`, one `role=header` each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<String>,
    /// Every `--sheet`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sheet: Vec<String>,
    /// `--delimiter`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delimiter: Option<String>,
    /// `--decimal`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<String>,
    /// `--encoding`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// `--decimals`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimals: Option<u32>,
}

/// A file that was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SourceFile {
    /// The path as given.
    pub path: PathBuf,
    /// The SHA-256 of its bytes, in hexadecimal.
    pub sha256: String,
}

/// A network with where it came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The network.
    pub network: Network,
    /// The files in the order given, then the node table if there is one.
    pub files: Vec<SourceFile>,
    /// What the user should know about how they were read.
    pub warnings: Vec<String>,
}

/// The cells of one column in memory.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Values<'a> {
    /// NaN is an empty cell, and infinity is no capacity.
    Floats(&'a [f64]),
    /// Whole numbers.
    Integers(&'a [i64]),
    /// Read as the cells of a file are.
    Texts(&'a [&'a str]),
}

/// Reads the network in `paths`; `None` if `control` stopped the run first.
pub fn network(paths: &[PathBuf], options: &ReadOptions, control: &Control) -> Result<Option<Loaded>> {
    load(options, control, |context| files::read_network(paths, context))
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
    load(options, control, |context| {
        let mut builder = NetworkBuilder::default();
        arcs::read(&Table::in_memory("the arc table", arcs)?, &mut builder, context)?;
        if let Some(nodes) = nodes {
            nodes::read(&[Table::in_memory("the node table", nodes)?], &mut builder, context)?;
        }
        Ok((builder, Vec::new()))
    })
}

fn load(
    options: &ReadOptions,
    control: &Control,
    read_arcs: impl FnOnce(&Context) -> Result<(NetworkBuilder, Vec<SourceFile>)>,
) -> Result<Option<Loaded>> {
    let context = Context::new(options, control)?;
    let read = read_arcs(&context).and_then(|(mut builder, mut files)| {
        if let Some(path) = &options.nodes {
            files.push(files::read_nodes(path, &mut builder, &context)?);
        }
        context.roles.check_all_found()?;
        Ok((builder.build()?, files))
    });
    match read {
        Ok((network, files)) => Ok(Some(Loaded { network, files, warnings: context.into_warnings() })),
        Err(error) if error == context::stopped() => Ok(None),
        Err(error) => Err(error),
    }
}
