//! Tells the rows of data in a grid from the headers, units and footnotes round them.

use flowfront::{Error, Result};

use super::grid::{Grid, Style};
use super::vocabulary;
use super::words::{counted, quoted};

/// The names of the columns, and the first row below them. A header has two rows if its `keys` are merged down.
pub(super) fn headers(grid: &Grid, header: usize, keys: &[usize]) -> (Vec<String>, usize) {
    let mut names = grid.names(header);
    let is_tall = |&key: &usize| header + 1 < grid.rows() && grid.cell(header + 1, key) == grid.cell(header, key);
    if keys.is_empty() || !keys.iter().all(is_tall) {
        return (names, header + 1);
    }
    let (upper, lower) = (names.clone(), grid.names(header + 1));
    names.resize(names.len().max(lower.len()), String::new());
    for (column, own) in lower.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
        let is_empty = |names: &[String], column| names.get(column).is_none_or(String::is_empty);
        let heads_group = is_empty(&upper, column + 1) && !is_empty(&lower, column + 1);
        let stands_alone = is_empty(&upper, column) || heads_group || upper[column] == *own;
        names[column] = if stands_alone { own.clone() } else { format!("{} ({own})", upper[column]) };
    }
    (names, header + 2)
}

pub(super) fn skipped(grid: &Grid, header: usize, among_data: usize) -> Vec<String> {
    let mut notes = Vec::new();
    if let Style::Delimited(delimiter) = grid.origin.style {
        notes.push(format!("cells are separated by {:?}; --delimiter changes that", char::from(delimiter)));
    }
    if header > 0 {
        notes.push(format!("skipped: {} above the header on line {}", counted(header, "row"), grid.line(header)));
    }
    if among_data > 0 {
        notes.push(format!("skipped: {} of units, comments, headers, totals or notes", counted(among_data, "row")));
    }
    notes
}

/// Whether a row names no node and holds no number, as one with "t" and "EUR/t" does.
pub(super) fn is_units(grid: &Grid, row: usize, keys: &[usize]) -> bool {
    let is_unit =
        |column| !keys.contains(&column) && !grid.cell(row, column).text().contains(|c: char| c.is_ascii_digit());
    !keys.is_empty() && grid.filled_columns(row).all(is_unit)
}

/// Footnotes are the last rows, if an empty row sets them off and each is a lone cell or a line of a summary.
pub(super) fn end_of_data(grid: &Grid, header: usize, keys: &[usize]) -> usize {
    let is_note = |&row: &usize| {
        let mut filled = grid.filled_columns(row);
        let is_summary = filled.next().is_some_and(|first| vocabulary::is_summary(&grid.cell(row, first).text()));
        let is_short = |others| !keys.is_empty() && others + 1 < grid.filled_columns(header).count();
        matches!(filled.count(), others if others == 0 || (is_summary && is_short(others)))
    };
    let notes = (header + 2..grid.rows()).rev().take_while(is_note);
    notes.filter(|&row| grid.follows_gap(row)).last().unwrap_or(grid.rows())
}

/// In a text file a cell too many means that the row's cells have slipped. In a sheet it is a note in the margin.
pub(super) fn check_width(grid: &Grid, row: usize, columns: usize) -> Result<()> {
    let (Style::Delimited(delimiter), true) = (&grid.origin.style, grid.width(row) > columns) else { return Ok(()) };
    let reason = format!("the row has {} cells, but the header has {columns}", grid.width(row));
    let (last, delimiter) = (quoted(&grid.cell(row, grid.width(row) - 1).text()), char::from(*delimiter));
    let mend = format!("name the column of {last}, or put quotes round a cell that holds {delimiter:?}");
    Err(Error::at(grid.origin.line(grid.line(row)), reason).with_mend(mend))
}
