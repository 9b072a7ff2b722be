//! Reads a network from files, a format a module.

mod delimited;
mod dimacs;
mod limits;
mod source;

use std::cell::RefCell;
use std::path::PathBuf;

use flowfront::{Control, Error, Network, Result};
use serde::{Deserialize, Serialize};

use dimacs::Dimacs;
use source::Source;

/// What settles a file that is ambiguous, spelt as on the command line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--nodes`
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<PathBuf>,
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

/// Reads the network in `paths`; `None` if `control` stopped the run first.
pub fn network(paths: &[PathBuf], options: &ReadOptions, control: &Control) -> Result<Option<Loaded>> {
    let context = Context { options, control, warnings: RefCell::default() };
    match load(paths, &context) {
        Ok((network, files)) => Ok(Some(Loaded { network, files, warnings: context.warnings.into_inner() })),
        Err(error) if error == stopped() => Ok(None),
        Err(error) => Err(error),
    }
}

fn load(paths: &[PathBuf], context: &Context) -> Result<(Network, Vec<SourceFile>)> {
    let (mut files, mut joined, mut table) = (Vec::new(), None::<Dimacs>, None);
    for path in paths {
        let (mut source, mut bytes, name) = (Source::open(path)?, Vec::new(), path.display().to_string());
        source.read_chunk(&mut bytes, context)?;
        if dimacs::recognises(&bytes) {
            let file = Dimacs::read(&name, bytes, |buffer| source.read_chunk(buffer, context), context)?;
            match &mut joined {
                Some(first) => first.append(file)?,
                None => joined = Some(file),
            }
        } else {
            source.read_rest(&mut bytes, context)?;
            table = Some(delimited::arcs(&name, &bytes)?);
        }
        files.push(source.record());
    }
    let mut builder = joined.map(Dimacs::into_builder).or(table).ok_or_else(|| Error::usage("name a file"))?;
    if let Some(path) = &context.options.nodes {
        let (mut source, mut bytes) = (Source::open(path)?, Vec::new());
        source.read_rest(&mut bytes, context)?;
        delimited::nodes(&path.display().to_string(), &bytes, &mut builder)?;
        files.push(source.record());
    }
    Ok((builder.build()?, files))
}

/// What every reader needs beside its file.
struct Context<'a> {
    options: &'a ReadOptions,
    control: &'a Control,
    warnings: RefCell<Vec<String>>,
}

impl Context<'_> {
    fn warn(&self, warning: String) {
        self.warnings.borrow_mut().push(warning);
    }

    fn check_stop(&self) -> Result<()> {
        if self.control.is_stopped() { Err(stopped()) } else { Ok(()) }
    }
}

/// Unwinds the readers when the run is stopped; [`network`] turns it into `None`.
fn stopped() -> Error {
    Error::usage("reading was stopped")
}

/// A user's text for a message: in quotes, and cut short if it is long.
fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
