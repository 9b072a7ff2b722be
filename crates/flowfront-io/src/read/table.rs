//! Named columns of equal length, from a grid or from memory.

use std::fmt::Display;

use flowfront::{Error, Result};

use super::context::quoted;
use super::grid::{Cell, Grid, Origin, Style, trimmed};
use super::{Context, Values, roles};

enum Cells<'a> {
    /// A grid, and those of its rows that hold data.
    Grid(&'a Grid, Vec<u32>),
    Memory(&'a [(&'a str, Values<'a>)]),
}

pub(super) struct Table<'a> {
    pub origin: Origin,
    pub names: Vec<String>,
    pub rows: usize,
    cells: Cells<'a>,
}

impl<'a> Table<'a> {
    pub fn in_memory(title: &str, columns: &'a [(&'a str, Values<'a>)]) -> Result<Self> {
        let length = |values: &Values| match values {
            Values::Floats(values) => values.len(),
            Values::Integers(values) => values.len(),
            Values::Texts(values) => values.len(),
        };
        let rows = columns.first().map_or(0, |(_, values)| length(values));
        if let Some((name, values)) = columns.iter().find(|(_, values)| length(values) != rows) {
            let cause = format!("column {name} has {} entries, but {} has {rows}", length(values), columns[0].0);
            return Err(Error::input(title, cause));
        }
        let names = columns.iter().map(|(name, _)| trimmed(name).into()).collect();
        Ok(Self {
            origin: Origin { file: title.into(), style: Style::Memory },
            names,
            rows,
            cells: Cells::Memory(columns),
        })
    }

    pub fn new(grid: &'a Grid, names: Vec<String>, rows: impl IntoIterator<Item = usize>) -> Result<Self> {
        let rows: Vec<_> = rows.into_iter().map(|row| row as u32).collect();
        grid.check_area(rows.len().saturating_mul(names.len()))?;
        Ok(Self { origin: grid.origin.clone(), names, rows: rows.len(), cells: Cells::Grid(grid, rows) })
    }

    /// The rows below a header, without comments, repeated headers, totals and footnotes. Every row of data
    /// has something in the `keys` columns.
    pub fn below(grid: &'a Grid, header: usize, keys: &[usize], context: &Context) -> Result<Self> {
        let (names, end) = (grid.names(header), end_of_data(grid, header));
        if end < grid.rows() {
            context.warn(grid.origin.line(grid.line(end)), "the text from here on is taken as a footnote and left out");
        }
        let (mut rows, mut first_total) = (Vec::new(), None);
        for row in header + 1..end {
            context.check_stop_at(row)?;
            let is_keyed = keys.iter().all(|&key| grid.cell(row, key) != Cell::Empty);
            let first = grid.filled_columns(row).next().map_or("".into(), |column| grid.cell(row, column).text());
            let repeats_header = (0..names.len()).all(|column| grid.cell(row, column) == grid.cell(header, column));
            if repeats_header || first.starts_with("# ") || (first.starts_with('#') && grid.width(row) == 1) {
                continue;
            }
            if row == header + 1 && is_units(grid, row, keys) {
                context.warn(grid.origin.line(grid.line(row)), "this row is taken as the columns' units and left out");
            } else if !is_keyed && roles::is_total(&first) {
                first_total.get_or_insert(row);
            } else if is_keyed || grid.filled_columns(row).any(|column| column < names.len()) {
                check_width(grid, row, names.len())?;
                rows.push(row);
            }
        }
        if let Some(row) = first_total {
            context.warn(grid.origin.line(grid.line(row)), "rows of totals are left out");
        }
        Self::new(grid, names, rows)
    }

    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> Cell<'a> {
        match &self.cells {
            Cells::Grid(grid, rows) => grid.cell(rows[row] as usize, column),
            Cells::Memory(columns) => match columns[column].1 {
                Values::Floats(values) if values[row].is_nan() => Cell::Empty,
                Values::Floats(values) => Cell::Float(values[row]),
                Values::Integers(values) => Cell::Integer(values[row]),
                Values::Texts(values) => match trimmed(values[row]) {
                    "" => Cell::Empty,
                    text => Cell::Text(text),
                },
            },
        }
    }

    pub fn line(&self, row: usize) -> u32 {
        match &self.cells {
            Cells::Grid(grid, rows) => grid.line(rows[row] as usize),
            Cells::Memory(_) => row as u32 + 1,
        }
    }

    /// Each row's line in its file; nothing for a table in memory.
    pub fn lines(&self) -> Vec<u32> {
        let rows = if self.origin.style == Style::Memory { 0 } else { self.rows };
        (0..rows).map(|row| self.line(row)).collect()
    }

    pub fn place(&self, row: usize, column: usize) -> String {
        match self.names[column].as_str() {
            "" => self.origin.cell(self.line(row), column, &(column + 1).to_string()),
            name => self.origin.cell(self.line(row), column, name),
        }
    }

    pub fn fault(&self, row: usize, column: usize, cause: impl Display) -> Error {
        Error::input(self.place(row, column), cause)
    }
}

/// Whether a row names no node and holds no number, as one with "t" and "EUR/t" does.
fn is_units(grid: &Grid, row: usize, keys: &[usize]) -> bool {
    let is_unit =
        |column| !keys.contains(&column) && !grid.cell(row, column).text().contains(|c: char| c.is_ascii_digit());
    !keys.is_empty() && grid.filled_columns(row).all(is_unit)
}

/// Footnotes are the last rows, if they have one cell each and an empty row sets them off.
fn end_of_data(grid: &Grid, header: usize) -> usize {
    let lone_cells = (header + 2..grid.rows()).rev().take_while(|&row| grid.filled_columns(row).count() == 1);
    let is_set_off = |&row: &usize| grid.line(row).saturating_sub(grid.line(row - 1)) > 1;
    lone_cells.filter(is_set_off).last().unwrap_or(grid.rows())
}

/// In a text file a cell too many means that the row's cells have slipped. In a sheet it is a note in the margin.
fn check_width(grid: &Grid, row: usize, columns: usize) -> Result<()> {
    let (Style::Delimited(delimiter), true) = (&grid.origin.style, grid.width(row) > columns) else { return Ok(()) };
    let cause = format!(
        "the row has {} cells, but the header has {columns}; name the column of {}, or put quotes round a cell that holds {:?}",
        grid.width(row),
        quoted(&grid.cell(row, grid.width(row) - 1).text()),
        char::from(*delimiter),
    );
    Err(Error::input(grid.origin.line(grid.line(row)), cause))
}
