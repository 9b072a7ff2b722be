//! A problem as a model for other solvers.

use std::path::PathBuf;

use flowfront::Detail;
use flowfront_io::write::{Model, ModelFormat};
use pyo3::prelude::*;

use crate::network::Network;
use crate::run::Run;
use crate::{from_json, refusal};

#[pyfunction]
pub fn export(py: Python<'_>, network: &Network, options: &str, path: PathBuf) -> PyResult<()> {
    ModelFormat::of(&path).map_err(refusal)?;
    let problem = network.problem(&from_json(options)?, Detail::Plans)?;
    let saved = Run::default().whole(py, |control| Model::new(&problem).map(|model| model.save(&path, control)))?;
    Ok(saved.map_err(refusal)??)
}
