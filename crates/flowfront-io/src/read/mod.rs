//! Reads a network from files, a format a module.

use std::path::PathBuf;

use flowfront::{Control, Error, Network, Result};
use serde::{Deserialize, Serialize};

/// What settles a file that is ambiguous, spelt as on the command line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--nodes`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<PathBuf>,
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

/// Reads the network in `paths`; `None` if `control` stopped the run first.
pub fn network(_paths: &[PathBuf], _options: &ReadOptions, _control: &Control) -> Result<Option<Loaded>> {
    Err(Error::usage("no reader yet"))
}
