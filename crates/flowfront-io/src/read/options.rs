//! What a caller gives to the readers, and what it gets back.

use std::path::PathBuf;

use flowfront::{Decimal, Message, Network};
use serde::{Deserialize, Serialize};

/// What settles a file that is ambiguous, spelt as on the command line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--nodes`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<PathBuf>,
    /// Every `--nodes` after the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub more_nodes: Vec<PathBuf>,
    /// `--products`: the header of the column that names a product.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub products: Option<String>,
    /// `--periods`: the header of the column that names a period.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub periods: Option<String>,
    /// `--yield`: the header of the column with the share of an arc's flow that arrives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub yields: Option<String>,
    /// `--recipes`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recipes: Option<PathBuf>,
    /// `--trips`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trips: Option<PathBuf>,
    /// `--baseline`. The network's reader leaves its sheet out, and reads no more of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baseline: Option<PathBuf>,
    /// `--scenarios`, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scenarios: Option<PathBuf>,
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

impl ReadOptions {
    /// The files of every `--nodes`.
    pub fn node_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.nodes.iter().chain(&self.more_nodes)
    }

    /// The files that the options name, in the order in which they are recorded: nodes, recipes, trips.
    #[doc(hidden)]
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.node_files().chain(&self.recipes).chain(&self.trips)
    }

    /// The same, to be changed.
    #[doc(hidden)]
    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.nodes.iter_mut().chain(&mut self.more_nodes).chain(&mut self.recipes).chain(&mut self.trips)
    }

    /// The files of `--baseline` and `--scenarios`.
    #[doc(hidden)]
    pub fn decision_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.baseline.iter().chain(&self.scenarios)
    }

    /// Whether they make every supply an upper limit.
    pub(super) fn limits_supplies(&self) -> bool {
        self.products.is_some() || self.periods.is_some() || self.yields.is_some()
    }

    /// Replaces the files of every `--nodes`.
    pub fn set_node_files(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let mut paths = paths.into_iter();
        (self.nodes, self.more_nodes) = (paths.next(), paths.collect());
    }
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
    /// The files in the order given, then the node tables, the recipes and the trips.
    pub files: Vec<SourceFile>,
    /// What the user should know about how they were read.
    pub warnings: Vec<String>,
    /// The warnings, with their options as data.
    #[doc(hidden)]
    pub messages: Vec<Message>,
    /// For each arc after the last row's, the row whose way back it is.
    #[doc(hidden)]
    pub reversed_rows: Vec<u32>,
    /// The rows that are arcs, if some only refine others; `reversed_rows` then counts among these.
    #[doc(hidden)]
    pub lane_rows: Option<Vec<u32>>,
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
    /// Exact numbers; `None` is an empty cell.
    #[doc(hidden)]
    Decimals(&'a [Option<Decimal>]),
}
