//! The names of nodes in cells.

use std::collections::HashSet;

use flowfront::{Network, NetworkBuilder, Result};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::context::Context;
use super::grid::{Cell, UNCOMPUTED, is_error_value};
use super::table::Table;
use super::words::quoted;

/// The names of so many rows are looked up in a loop that does nothing else, so that their cache misses overlap.
const BLOCK_ROWS: usize = 256;
/// Stands for the node at the same end of the row before.
const REPEATED: u32 = u32::MAX;

/// A name as it is matched between tables. Some systems save an accent apart from its letter.
pub(super) fn loose(name: &str) -> String {
    Network::whole_number_name(name).unwrap_or(name).nfc().collect::<String>().to_lowercase()
}

/// Whether a name is what some program writes for an empty cell.
pub(super) fn is_missing(name: &str) -> bool {
    matches!(name, "nan" | "NaN" | "NULL" | "null" | "None" | "N/A" | "n/a" | "NA" | "<NA>")
}

/// Refuses a cell that cannot name a node.
pub(super) fn check(table: &Table, row: usize, column: usize) -> Result<()> {
    match table.cell(row, column) {
        Cell::Empty => Err(table.fault(row, column, "the cell is empty").with_mend("name a node, or delete the row")),
        Cell::Text(text) if text == UNCOMPUTED || is_error_value(text) => Err(table.failed_formula(row, column)),
        _ => Ok(()),
    }
}

/// The nodes at the ends of each row's arc, which are added to `builder` as they come.
pub(super) fn read_ends(
    table: &Table,
    columns: [usize; 2],
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<Vec<[u32; 2]>> {
    let mut reader = Reader { table, columns, context, has_two_spellings: None, first_date: None, has_other: false };
    let (mut numbered, mut ends) = (FxHashMap::default(), vec![[0; 2]; table.rows]);
    let (mut previous, mut sought) = ([Cell::Empty; 2], Vec::new());
    for (block, nodes) in ends.chunks_mut(BLOCK_ROWS).map(<[_]>::as_flattened_mut).enumerate() {
        context.check_stop()?;
        let place = |end: usize| (block * BLOCK_ROWS + end / 2, columns[end % 2]);
        for (end, node) in nodes.iter_mut().enumerate() {
            let cell = table.cell(place(end).0, place(end).1);
            // Tables are often sorted by one end, which then needs no look-up.
            if std::mem::replace(&mut previous[end % 2], cell) == cell && cell != Cell::Empty {
                *node = REPEATED;
            } else {
                sought.push((end, reader.spelling(cell)));
            }
        }
        let mut known = builder.peek().node_count();
        for &(end, cell) in &sought {
            nodes[end] = match cell {
                Cell::Text(name) => builder.node(name),
                Cell::Integer(number) => *numbered.entry(number).or_insert_with(|| builder.node(&cell.text())),
                _ => builder.node(&cell.text()),
            } as u32;
        }
        for (end, cell) in sought.drain(..) {
            let is_new = nodes[end] as usize == known;
            known += usize::from(is_new);
            if cell == Cell::Empty || (is_new && !matches!(cell, Cell::Integer(_))) {
                reader.check_new(&cell.text(), place(end).0, place(end).1)?;
            }
        }
    }
    for (row, side) in (1..table.rows).flat_map(|row| [(row, 0), (row, 1)]) {
        ends[row][side] = if ends[row][side] == REPEATED { ends[row - 1][side] } else { ends[row][side] };
    }
    if let Some((row, column)) = reader.first_date.filter(|_| reader.has_other) {
        let name = quoted(&table.cell(row, column).text());
        let mend = "if the spreadsheet made it of a name such as 1-2, format the column as text and retype it";
        context.warn(table.place(row, column), format!("the date or time {name} is read as a node's name; {mend}"));
    }
    Ok(ends)
}

struct Reader<'a> {
    table: &'a Table<'a>,
    columns: [usize; 2],
    context: &'a Context<'a>,
    has_two_spellings: Option<bool>,
    first_date: Option<(usize, usize)>,
    /// Whether any name is no date.
    has_other: bool,
}

impl Reader<'_> {
    /// The cell by the name that its node goes by.
    #[inline]
    fn spelling<'c>(&mut self, cell: Cell<'c>) -> Cell<'c> {
        let Cell::Text(name) = cell else { return cell };
        Cell::Text(Network::whole_number_name(name).filter(|_| self.has_two_spellings()).unwrap_or(name))
    }

    /// Whether some node is written both as `3` and as `3.0`, as when a column of ids has passed through floats.
    fn has_two_spellings(&mut self) -> bool {
        let (table, columns) = (self.table, self.columns);
        *self.has_two_spellings.get_or_insert_with(|| {
            let names: HashSet<_> =
                (0..table.rows).flat_map(|row| columns.map(|at| table.cell(row, at).text())).collect();
            names.iter().any(|name| Network::whole_number_name(name).is_some_and(|whole| names.contains(whole)))
        })
    }

    fn check_new(&mut self, name: &str, row: usize, column: usize) -> Result<()> {
        check(self.table, row, column)?;
        if self.table.marks(row, column).is_date {
            self.first_date.get_or_insert((row, column));
        } else {
            self.has_other = true;
        }
        if is_missing(name) {
            let warning =
                format!("{} is read as a node's name; if it means a missing one, delete the row", quoted(name));
            self.context.warn(self.table.place(row, column), warning);
        }
        Ok(())
    }
}

/// Names that differ only in case are different nodes, but more often a slip.
pub(super) fn warn_of_twins(table: &Table, builder: &NetworkBuilder, context: &Context) -> Result<()> {
    // All in one string, which saves keeping an allocation for each node.
    let (network, mut lower, mut words) = (builder.peek(), String::new(), Vec::new());
    for node in 0..network.node_count() {
        context.check_stop_at(node)?;
        let (name, start) = (network.node_name(node), lower.len());
        if name.chars().filter(|letter| letter.is_alphabetic()).nth(1).is_some() {
            lower += &name.to_lowercase();
            words.push((node, start..lower.len()));
        }
    }
    let mut seen = FxHashMap::with_capacity_and_hasher(words.len(), Default::default());
    for (node, word) in words {
        if let Some(twin) = seen.insert(&lower[word], node) {
            let twins = format!("{} and {}", quoted(&network.node_name(twin)), quoted(&network.node_name(node)));
            context.warn(&table.origin, format!("{twins} are read as two nodes; if they are one, spell them alike"));
            break;
        }
    }
    Ok(())
}
