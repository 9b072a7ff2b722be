//! The answers to several scenarios: their tables and their files.

use std::path::PathBuf;

use flowfront_io::write::Format;
use pyo3::prelude::*;

use crate::activities::Column;
use crate::answer::{Answer, style, text_format};
use crate::{refusal, tables};

#[pyclass(frozen, module = "flowfront._native")]
pub struct Comparison(flowfront_io::Comparison);

#[pymethods]
impl Comparison {
    #[new]
    fn new(answers: Vec<PyRef<Answer>>) -> PyResult<Self> {
        flowfront_io::Comparison::new(answers.iter().map(|it| it.inner.clone()).collect()).map(Self).map_err(refusal)
    }

    fn table(&self, py: Python<'_>, exact: bool) -> PyResult<Vec<Column>> {
        tables::columns(py, self.0.table(), exact)
    }

    fn sites(&self, py: Python<'_>) -> PyResult<Option<Vec<Column>>> {
        self.0.sites().map(|table| tables::columns(py, table, false)).transpose()
    }

    fn values_table(&self, py: Python<'_>) -> PyResult<Vec<Column>> {
        tables::of_points(py, self.0.values_table(), &self.0.answers()[0])
    }

    fn always_open(&self) -> Vec<String> {
        self.0.always_open()
    }

    fn text(&self, py: Python<'_>, format: &str, flows: &str, terminal: Option<usize>) -> PyResult<String> {
        let (style, mut bytes) = (style(flows, None, terminal)?, Vec::new());
        py.detach(|| self.0.write(text_format(format), &style, &mut bytes))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    fn save(&self, py: Python<'_>, path: PathBuf, flows: &str) -> PyResult<()> {
        Format::of(&path).map_err(refusal)?;
        let style = style(flows, None, None)?;
        py.detach(|| self.0.save(&path, &style)).map_err(crate::errors::of_writing)
    }
}
