//! `flowfront._native`: what the Python package beside this crate needs of Rust.
//!
//! Nodes, arcs and points are indices here, and options are the JSON of [`flowfront_io::Options`]. The package
//! turns the user's objects into those and back. `_native.pyi` lists the types.

mod activities;
mod answer;
mod ask;
mod cells;
mod comparison;
mod decide;
mod errors;
mod export;
mod json;
mod merge;
mod network;
mod outcome;
mod parcel;
mod parts;
mod run;
mod tables;
mod values;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use pyo3::prelude::*;

use errors::{Refusal, refusal};
use json::{from_json, to_json};

/// Runs the `flowfront` command, and returns its exit code.
#[pyfunction]
fn command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let code = py.detach(|| flowfront_cli::run(arguments));
    // Python ends the process without flushing Rust's buffer. A closed pipe is no fault.
    let _ = std::io::stdout().flush();
    code
}

#[pyfunction]
fn split_criteria(text: &str) -> Vec<String> {
    flowfront_io::Options::split_criteria(text)
}

#[pyfunction]
fn write_whole(path: PathBuf, content: &[u8]) -> PyResult<()> {
    let mut file = flowfront_io::write::WholeFile::create(&path)?;
    file.write_all(content)?;
    Ok(file.keep()?)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Refusal", module.py().get_type::<Refusal>())?;
    module.add_class::<network::Network>()?;
    module.add_class::<answer::Answer>()?;
    module.add_class::<comparison::Comparison>()?;
    module.add_function(wrap_pyfunction!(ask::ask, module)?)?;
    module.add_function(wrap_pyfunction!(ask::compare, module)?)?;
    module.add_function(wrap_pyfunction!(decide::read_baseline, module)?)?;
    module.add_function(wrap_pyfunction!(decide::read_scenarios, module)?)?;
    module.add_function(wrap_pyfunction!(ask::ask_between, module)?)?;
    module.add_function(wrap_pyfunction!(decide::with_extras, module)?)?;
    module.add_function(wrap_pyfunction!(export::export, module)?)?;
    module.add_function(wrap_pyfunction!(merge::merge, module)?)?;
    module.add_function(wrap_pyfunction!(parcel::pack, module)?)?;
    module.add_function(wrap_pyfunction!(parcel::unpack, module)?)?;
    module.add_function(wrap_pyfunction!(write_whole, module)?)?;
    module.add_function(wrap_pyfunction!(split_criteria, module)?)?;
    module.add_function(wrap_pyfunction!(command_line, module)?)
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Guide;
