//! Totals, differences and the like, as columns of plain Python values or as text.

use flowfront_io::write::{Format, Style};
use flowfront_io::{Cell, Table};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::activities::Column;
use crate::values::Value;

pub type Named = (&'static str, Vec<Column>);

pub fn columns(py: Python<'_>, mut table: Table, exact: bool) -> PyResult<Vec<Column>> {
    // A frame's own cells would lack the rough numbers.
    let rows = std::mem::take(&mut table.rows);
    let mut columns: Vec<Column> = table.into_frame().into_iter().map(|it| (it.title, it.role, Vec::new())).collect();
    for row in rows {
        for (cell, (.., cells)) in row.into_iter().zip(&mut columns) {
            cells.push(match cell {
                Cell::Text(text) => text.into_py_any(py)?,
                Cell::Exact(number) => Value::new(number, exact).into_py_any(py)?,
                Cell::Rough(number) => number.into_py_any(py)?,
                _ => py.None(),
            });
        }
    }
    Ok(columns)
}

/// A table of the points of `answer`, whose marks of segments get the role `flag`.
pub fn of_points(py: Python<'_>, table: Table, answer: &flowfront_io::Answer) -> PyResult<Vec<Column>> {
    let (mut columns, flags) = (columns(py, table, true)?, if answer.has_segments() { 2 } else { 0 });
    columns.iter_mut().rev().take(flags).for_each(|(_, role, _)| *role = "flag".into());
    Ok(columns)
}

/// What the command line prints.
pub fn text(answer: &flowfront_io::Answer, headline: &str, tables: Vec<Table>) -> PyResult<String> {
    let mut bytes = Vec::new();
    answer.write_tables(headline, tables, Format::Table, &Style::default(), &mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).trim_end().into())
}
