//! Named columns of equal length, from grids or from memory.

use flowfront::{Error, Message, Place, Result};

use super::context::Context;
use super::data_rows::{check_width, end_of_data, headers, is_units, skipped};
use super::grid::{Cell, Grid, Marks, Origin, Style, trimmed};
use super::inspection::Section;
use super::options::Values;
use super::vocabulary;
use super::words::{counted, quoted};

enum Cells<'a> {
    /// A grid, and those of its rows that hold data.
    Grid(&'a Grid, Vec<u32>),
    Memory(&'a [(&'a str, Values<'a>)], Items<'a>),
    /// Tables one below the other, each with its own column for each of the whole's.
    Joined(Vec<(Table<'a>, Vec<usize>)>),
    /// Some rows of another table.
    Selected(&'a Table<'a>, &'a [u32]),
}

/// What the rows of a table in memory stand for, which is how its caller knows them.
#[derive(Clone, Copy)]
pub(super) enum Items<'a> {
    Rows,
    Arcs,
    /// So many arcs, even if there is no column.
    Edges(usize),
    Nodes(&'a [String]),
}

pub(super) struct Table<'a> {
    pub origin: Origin,
    pub names: Vec<String>,
    pub rows: usize,
    /// What was skipped on the way to the rows.
    notes: Vec<String>,
    /// Whether some rows of arcs only refine others, so that a row's number is not its arc's.
    pub has_special_rows: std::cell::Cell<bool>,
    cells: Cells<'a>,
}

impl<'a> Table<'a> {
    pub fn in_memory(title: &str, columns: &'a [(&'a str, Values<'a>)], items: Items<'a>) -> Result<Self> {
        let length = |values: &Values| match values {
            Values::Floats(values) => values.len(),
            Values::Integers(values) => values.len(),
            Values::Texts(values) => values.len(),
            Values::Decimals(values) => values.len(),
        };
        let rows = match items {
            Items::Edges(count) => count,
            Items::Nodes(names) => names.len(),
            Items::Rows | Items::Arcs => columns.first().map_or(0, |(_, values)| length(values)),
        };
        if let Some((name, values)) = columns.iter().find(|(_, values)| length(values) != rows) {
            let reason = format!("column {name} has {} entries, but {} has {rows}", length(values), columns[0].0);
            return Err(Error::at(Place::named(title), reason));
        }
        let names = columns.iter().map(|(name, _)| trimmed(name).into()).collect();
        let origin = Origin { file: title.into(), style: Style::Memory };
        Ok(Self {
            origin,
            names,
            rows,
            notes: Vec::new(),
            has_special_rows: false.into(),
            cells: Cells::Memory(columns, items),
        })
    }

    pub fn new(grid: &'a Grid, names: Vec<String>, rows: impl IntoIterator<Item = usize>) -> Result<Self> {
        let rows: Vec<_> = rows.into_iter().map(|row| row as u32).collect();
        grid.check_area(rows.len().saturating_mul(names.len()))?;
        let origin = grid.origin.clone();
        Ok(Self {
            origin,
            names,
            rows: rows.len(),
            notes: Vec::new(),
            has_special_rows: false.into(),
            cells: Cells::Grid(grid, rows),
        })
    }

    /// The rows of several tables under the headers of the first; each comes with its columns in that order.
    pub fn joined(parts: Vec<(Self, Vec<usize>)>) -> Self {
        let (first, columns) = &parts[0];
        let names = columns.iter().map(|&column| first.names[column].clone()).collect();
        let notes =
            parts[1..].iter().map(|(part, _)| format!("{} follow from {}", counted(part.rows, "row"), part.origin));
        let (origin, notes) = (first.origin.clone(), first.notes.iter().cloned().chain(notes).collect());
        Self {
            origin,
            names,
            rows: parts.iter().map(|(part, _)| part.rows).sum(),
            notes,
            has_special_rows: false.into(),
            cells: Cells::Joined(parts),
        }
    }

    pub fn select(&'a self, rows: &'a [u32]) -> Self {
        let (origin, names) = (self.origin.clone(), self.names.clone());
        Self {
            origin,
            names,
            rows: rows.len(),
            notes: self.notes.clone(),
            has_special_rows: false.into(),
            cells: Cells::Selected(self, rows),
        }
    }

    /// The rows below a header, without comments, repeated headers, totals and footnotes. Every row of data
    /// has something in the `keys` columns.
    pub fn below(grid: &'a Grid, header: usize, keys: &[usize], context: &Context) -> Result<Self> {
        let (names, start) = headers(grid, header, keys);
        let end = end_of_data(grid, start - 1, keys);
        if end < grid.rows() {
            context.warn(grid.origin.line(grid.line(end)), "the text from here on is taken as a footnote and left out");
        }
        let titles: Vec<_> = (0..names.len()).map(|column| grid.cell(header, column)).collect();
        let repeats_header = |row| titles.iter().enumerate().all(|(column, title)| grid.cell(row, column) == *title);
        let (mut rows, mut first_total) = (Vec::new(), None);
        for row in start..end {
            context.check_stop_at(row)?;
            let is_keyed = keys.iter().all(|&key| grid.is_filled(row, key));
            let first = grid.filled_columns(row).next().map_or("".into(), |column| grid.cell(row, column).text());
            let is_title =
                !is_keyed && row + 1 < end && grid.filled_columns(row).count() == 1 && repeats_header(row + 1);
            if is_title
                || repeats_header(row)
                || first.starts_with("# ")
                || (first.starts_with('#') && grid.width(row) == 1)
            {
                continue;
            }
            if row == start && is_units(grid, row, keys) {
                context.warn(grid.origin.line(grid.line(row)), "this row is taken as the columns' units and left out");
            } else if !is_keyed && vocabulary::is_summary(&first) {
                first_total.get_or_insert(row);
            } else if is_keyed || grid.filled_columns(row).any(|column| column < names.len()) {
                check_width(grid, row, names.len())?;
                rows.push(row);
            }
        }
        if let Some(row) = first_total {
            context.warn(grid.origin.line(grid.line(row)), "rows of totals are left out");
        }
        grid.warnings.iter().for_each(|warning| context.warn(&grid.origin, warning.as_str()));
        let notes = skipped(grid, header, grid.rows() - start - rows.len());
        Ok(Self { notes, ..Self::new(grid, names, rows)? })
    }

    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> Cell<'a> {
        match &self.cells {
            Cells::Grid(grid, rows) => grid.cell(rows[row] as usize, column),
            Cells::Memory(columns, _) => match columns[column].1 {
                Values::Floats(values) if values[row].is_nan() => Cell::Empty,
                Values::Floats(values) => Cell::Float(values[row]),
                Values::Integers(values) => Cell::Integer(values[row]),
                Values::Decimals(values) => values[row].as_ref().map_or(Cell::Empty, Cell::Exact),
                Values::Texts(values) => match trimmed(values[row]) {
                    "" => Cell::Empty,
                    text => Cell::Text(text),
                },
            },
            Cells::Joined(_) | Cells::Selected(..) => self.joined_cell(row, column),
        }
    }

    /// See [`Grid::digits`].
    #[inline(always)]
    pub fn digits(&self, row: usize, column: usize) -> Option<u32> {
        let Cells::Grid(grid, rows) = &self.cells else { return None };
        grid.digits(rows[row] as usize, column)
    }

    #[inline(never)]
    fn joined_cell(&self, row: usize, column: usize) -> Cell<'a> {
        let (part, row, column) = self.part_of(row, column);
        part.cell(row, column)
    }

    /// The table that holds a cell, and the cell's row and column in it.
    fn part_of(&self, mut row: usize, column: usize) -> (&Self, usize, usize) {
        let parts = match &self.cells {
            Cells::Joined(parts) => parts,
            Cells::Selected(whole, rows) => return whole.part_of(rows[row] as usize, column),
            _ => return (self, row, column),
        };
        for (part, columns) in parts {
            match row.checked_sub(part.rows) {
                Some(further) => row = further,
                None => return (part, row, columns[column]),
            }
        }
        unreachable!("the parts have all the rows")
    }

    pub fn marks(&self, row: usize, column: usize) -> Marks {
        let (part, row, column) = self.part_of(row, column);
        if let Cells::Grid(grid, rows) = &part.cells {
            grid.marks(rows[row] as usize, column)
        } else {
            Marks::default()
        }
    }

    /// A row's line, if the table is all from one file that has lines.
    pub fn line(&self, row: usize) -> Option<u32> {
        match &self.cells {
            Cells::Grid(grid, rows) => (self.origin.style != Style::Arcs).then(|| grid.line(rows[row] as usize)),
            Cells::Selected(whole, rows) => whole.line(rows[row] as usize),
            _ => None,
        }
    }

    /// A column's header, or else its number.
    pub fn title(&self, column: usize) -> String {
        if self.names[column].is_empty() { (column + 1).to_string() } else { self.names[column].clone() }
    }

    pub fn place(&self, row: usize, column: usize) -> Place {
        let (part, row, column) = self.part_of(row, column);
        let place = match part.cells {
            Cells::Grid(grid, ref rows) => part.origin.cell(grid.line(rows[row] as usize), column),
            _ => part.row_place(row),
        };
        place.in_column(part.title(column))
    }

    pub fn row_place(&self, row: usize) -> Place {
        let (part, row, _) = self.part_of(row, 0);
        match part.cells {
            Cells::Grid(grid, ref rows) => part.origin.line(grid.line(rows[row] as usize)),
            Cells::Memory(_, Items::Nodes(names)) => Place::default().at_node(&names[row]),
            Cells::Memory(_, Items::Arcs | Items::Edges(_)) if !part.has_special_rows.get() => {
                part.origin.line(row as u32 + 1).at_arc(row)
            }
            _ => part.origin.line(row as u32 + 1),
        }
    }

    /// Another row, in a message that has named the table.
    pub fn row_name(&self, row: usize) -> String {
        match self.line(row) {
            Some(line) if self.origin.sheet().is_none() => format!("line {line}"),
            Some(line) => format!("row {line}"),
            None => self.row_place(row).to_string(),
        }
    }

    pub fn fault(&self, row: usize, column: usize, reason: impl Into<Message>) -> Error {
        Error::at(self.place(row, column), reason)
    }

    /// The error for a cell that holds a formula without a result, or an error value.
    pub fn failed_formula(&self, row: usize, column: usize) -> Error {
        match self.cell(row, column).text() {
            text if text.starts_with('=') => self
                .fault(row, column, format!("{} is a formula with no stored result", quoted(&text)))
                .with_mend("open the file in a spreadsheet, recalculate and save it"),
            text => self
                .fault(row, column, format!("{} is a spreadsheet's error value", quoted(&text)))
                .with_mend("mend the formula"),
        }
    }

    /// The start of this table's report.
    pub fn section(&self, kind: &str) -> Section {
        let mut section = Section::new(&self.origin.place(), format!("{kind}, {}", counted(self.rows, "row")));
        section.notes.clone_from(&self.notes);
        section
    }

    /// Whether a column has two different entries.
    pub fn varies(&self, column: usize) -> bool {
        let mut filled = (0..self.rows).map(|row| self.cell(row, column)).filter(|&cell| cell != Cell::Empty);
        filled.next().is_some_and(|first| filled.any(|cell| cell != first))
    }
}
