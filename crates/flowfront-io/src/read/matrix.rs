//! A transportation problem as it is usually kept: a matrix of costs with the supplies at its side and the
//! demands below it, and one sheet or file for each criterion.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use flowfront::{Column, Decimal, Error, NetworkBuilder, Result};

use super::Context;
use super::context::quoted;
use super::grid::{Cell, Grid, HEADER_ROWS};
use super::numbers::{Numbers, Value};
use super::roles::{self, Role};
use super::table::Table;

/// What people type where there is no lane.
const NO_LANE: [&str; 8] = ["-", "–", "—", "--", "x", "X", "M", "×"];
const SUPPLY_WORDS: [&str; 6] = ["capacity", "available", "availability", "stock", "totalsupply", "production"];
const DEMAND_WORDS: [&str; 6] = ["required", "requirement", "requirements", "need", "needs", "totaldemand"];
const DEFAULT_SHEET_NAMES: [&str; 7] = ["sheet", "tabelle", "feuil", "hoja", "foglio", "blad", "planilha"];

/// Whether a label heads the supplies or the demands.
fn edge_role(label: &str, context: &Context) -> Option<Role> {
    let (key, names) = (roles::key(label), [label.to_owned()]);
    let is = |role, words: &[&str]| words.contains(&key.as_str()) || !context.roles.candidates(role, &names).is_empty();
    is(Role::Supply, &SUPPLY_WORDS)
        .then_some(Role::Supply)
        .or_else(|| is(Role::Demand, &DEMAND_WORDS).then_some(Role::Demand))
}

/// Names, each with its row or column in the grid.
type Labels = Vec<(String, usize)>;

/// Where the parts of a matrix stand in its grid.
struct Layout<'a> {
    grid: &'a Grid,
    header: usize,
    /// The column of the rows' names.
    side: usize,
    /// The named rows and columns of the body.
    rows: Labels,
    columns: Labels,
    edge_column: Option<(Role, usize)>,
    edge_row: Option<(Role, usize)>,
}

impl<'a> Layout<'a> {
    fn find(grid: &'a Grid, context: &Context) -> Option<Self> {
        let has_edge = |names: &[String]| {
            let mut filled = names.iter().filter(|name| !name.is_empty());
            filled.next().is_some() && filled.any(|name| edge_role(name, context).is_some())
        };
        let header =
            grid.find_header(has_edge).or_else(|| grid.likely_header()).filter(|header| header + 1 < grid.rows())?;
        let names = grid.names(header);
        // The names of the rows may have a caption to their left, but stand next to the first named column.
        let first_named = names.iter().position(|name| !name.is_empty())?;
        let side =
            grid.filled_columns(header + 1).take_while(|&column| column < first_named).last().unwrap_or(first_named);
        let (columns, edge_column) = split_edge(names.into_iter().zip(0..).skip(side + 1), context);
        let labels = (header + 1..grid.rows()).map(|row| (grid.cell(row, side).text().into_owned(), row));
        let (mut rows, edge_row) = split_edge(labels, context);
        if edge_row.is_none() {
            let is_footnote = |&mut (_, row): &mut (String, usize)| {
                grid.width(row) == side + 1 && grid.line(row) > grid.line(row - 1) + 1
            };
            while rows.pop_if(is_footnote).is_some() {}
        }
        (!rows.is_empty() && !columns.is_empty()).then_some(Self {
            grid,
            header,
            side,
            rows,
            columns,
            edge_column,
            edge_row,
        })
    }

    fn has_edges(&self) -> bool {
        matches!((self.edge_column, self.edge_row), (Some((across, _)), Some((down, _))) if across != down)
    }

    fn is_square(&self) -> bool {
        self.rows.len() > 1 && self.rows.len() == self.columns.len() && positions(&self.rows, &self.columns).is_ok()
    }

    /// Whether this can only be a matrix, and not a table whose headers are unknown.
    fn is_certain(&self) -> bool {
        self.has_edges() || self.is_square() || roles::key(&self.grid.cell(self.header, self.side).text()) == "fromto"
    }

    /// The criterion's name: the sheet's, or among several files the file's.
    fn name(&self, is_alone: bool) -> String {
        let is_default =
            |sheet: &&str| DEFAULT_SHEET_NAMES.contains(&roles::key(sheet).trim_end_matches(char::is_numeric));
        let file = Path::new(&self.grid.origin.file).file_name().unwrap_or_default().to_string_lossy();
        match self.grid.origin.sheet() {
            sheet if is_alone && sheet.as_ref().is_none_or(is_default) => "cost".into(),
            Some(sheet) => sheet.trim().into(),
            None => file.split('.').next().unwrap_or_default().into(),
        }
    }

    fn check_names(&self) -> Result<()> {
        for (what, labels) in [("rows", &self.rows), ("columns", &self.columns)] {
            let mut seen = HashSet::new();
            if let Some((name, _)) = labels.iter().find(|(name, _)| !seen.insert(name.to_lowercase())) {
                return Err(Error::input(
                    &self.grid.origin,
                    format!("two {what} are named {}; rename one", quoted(name)),
                ));
            }
        }
        let end = self.edge_row.map_or(self.rows[self.rows.len() - 1].1, |(_, row)| row);
        let has_cells = |row| self.columns.iter().any(|&(_, column)| self.grid.cell(row, column) != Cell::Empty);
        match (self.header + 1..end).find(|&row| self.grid.cell(row, self.side) == Cell::Empty && has_cells(row)) {
            Some(row) => {
                Err(Error::input(self.grid.origin.line(self.grid.line(row)), "the row has no name; give it one"))
            }
            None => Ok(()),
        }
    }

    /// The body and the edges, in the order of the rows and columns of `first`.
    fn read(&self, first: &Self, context: &Context) -> Result<Matrix<'a>> {
        self.check_names()?;
        let differs = |name| {
            let cause = format!("only one of this and {} has {}", first.grid.origin, quoted(name));
            Error::input(
                &self.grid.origin,
                format!("{cause}; give all matrices the same names, or choose with --sheet"),
            )
        };
        let rows = positions(&first.rows, &self.rows).map_err(differs)?;
        let columns = positions(&first.columns, &self.columns).map_err(differs)?;
        let table = Table::new(
            self.grid,
            self.grid.names(self.header),
            rows.iter().copied().chain(self.edge_row.map(|edge| edge.1)),
        )?;
        let numbers =
            Numbers::survey(&table, columns.iter().copied().chain(self.edge_column.map(|edge| edge.1)), context)?;
        let read_column = |column, count| -> Result<Vec<_>> {
            context.check_stop()?;
            let mut reader = numbers.column(column)?;
            let is_dash = |row| NO_LANE.contains(&&*table.cell(row, column).text());
            (0..count).map(|row| if is_dash(row) { Ok(Value::Missing) } else { reader.get(row) }).collect()
        };
        let cells = columns.iter().map(|&column| read_column(column, table.rows)).collect::<Result<_>>()?;
        let side = self.edge_column.map(|(_, column)| Ok((column, read_column(column, rows.len())?))).transpose()?;
        if self.edge_row.is_some_and(|(_, row)| {
            (row + 1..self.grid.rows()).any(|below| self.grid.filled_columns(below).count() > 2)
        }) {
            context.warn(
                &self.grid.origin,
                "the rows below the matrix are left out; give each criterion its own sheet or file",
            );
        }
        Ok(Matrix { table, rows: rows.len(), columns, cells, side })
    }
}

/// The names before the first that heads supplies or demands, and that one.
fn split_edge(labels: impl Iterator<Item = (String, usize)>, context: &Context) -> (Labels, Option<(Role, usize)>) {
    let mut names = Vec::new();
    for (label, index) in labels.filter(|(label, _)| !label.is_empty()) {
        match edge_role(&label, context) {
            Some(role) => return (names, Some((role, index))),
            None if roles::is_total(&label) => {}
            None => names.push((label, index)),
        }
    }
    (names, None)
}

/// Where each of the `wanted` names stands among `labels`; else a name that only one of them has.
fn positions<'a>(
    wanted: &'a [(String, usize)],
    labels: &'a [(String, usize)],
) -> std::result::Result<Vec<usize>, &'a str> {
    let key = |name: &str| name.split_whitespace().collect::<String>().to_lowercase();
    let mut left: HashMap<_, _> = labels.iter().map(|label| (key(&label.0), label)).collect();
    let found = wanted.iter().map(|(name, _)| left.remove(&key(name)).map(|label| label.1).ok_or(name.as_str()));
    let found = found.collect::<std::result::Result<_, _>>()?;
    left.into_values().min_by_key(|label| label.1).map_or(Ok(found), |(extra, _)| Err(extra))
}

struct Matrix<'a> {
    table: Table<'a>,
    rows: usize,
    columns: Vec<usize>,
    /// Column by column, each with the amount below it if there is one.
    cells: Vec<Vec<Value>>,
    /// The column of amounts at the side.
    side: Option<(usize, Vec<Value>)>,
}

impl Matrix<'_> {
    /// The amounts at the side, then those below: each one's place among all, its cell, and its value.
    fn amounts(&self) -> impl Iterator<Item = (usize, (usize, usize), Value)> {
        let side =
            self.side.iter().flat_map(|(column, values)| (0..self.rows).map(|row| (row, (row, *column), values[row])));
        let below = self.cells.iter().enumerate().filter_map(|(index, values)| {
            Some((self.rows + index, (self.rows, self.columns[index]), *values.get(self.rows)?))
        });
        side.chain(below)
    }

    /// The entry of each lane, with `empty` where there is none if that is allowed.
    fn column(&self, lanes: &[(usize, usize)], empty: Option<Value>) -> Result<Column> {
        let mut values = Column::with_capacity(lanes.len());
        for &(row, column) in lanes {
            match (self.cells[column][row].number().or_else(|| empty?.number()), empty) {
                (Some(value), _) => values.push(value),
                (None, Some(_)) => values.push_unlimited(),
                (None, None) => {
                    let cause = "there is no number, but another matrix has this lane; fill it in, or clear it in all";
                    return Err(self.table.fault(row, self.columns[column], cause));
                }
            }
        }
        Ok(values)
    }
}

/// Whether a grid that has the header of a table is a matrix all the same, as one with columns A and B is. A table
/// has the names of nodes in its `keys` columns, so those cannot be the side of a matrix.
pub(super) fn is_matrix(grid: &Grid, keys: &[usize], context: &Context) -> bool {
    // Laying out a long table would cost more than reading it.
    let is_edge = |row| {
        grid.filled_columns(row).take(2).any(|column| edge_role(&grid.cell(row, column).text(), context).is_some())
    };
    let may_be_square = grid.rows() <= grid.width(grid.rows() / 2) + HEADER_ROWS;
    (may_be_square || (0..grid.rows()).rev().take(HEADER_ROWS).any(is_edge))
        && Layout::find(grid, context)
            .is_some_and(|layout| !keys.contains(&layout.side) && (layout.has_edges() || layout.is_square()))
}

/// Reads the matrices among `grids`, and tells which they were.
pub(super) fn read<'a>(grids: &[&'a Grid], builder: &mut NetworkBuilder, context: &Context) -> Result<Vec<&'a Grid>> {
    let layouts: Vec<_> = grids.iter().filter_map(|grid| Layout::find(grid, context)).collect();
    let first =
        layouts.iter().find(|layout| layout.has_edges()).or_else(|| layouts.iter().find(|layout| layout.is_certain()));
    let Some(first) = first else { return Ok(Vec::new()) };
    let known: HashSet<_> = first.columns.iter().map(|(name, _)| name.to_lowercase()).collect();
    let belongs = |layout: &&Layout| {
        layout.is_certain() || layout.columns.iter().any(|(name, _)| known.contains(&name.to_lowercase()))
    };
    let layouts: Vec<_> = layouts.iter().filter(belongs).collect();
    let mut matrices = Vec::new();
    for layout in &layouts {
        let name = [layout.name(layouts.len() == 1)];
        let is_bound = |&role: &Role| layouts.len() > 1 && !context.roles.candidates(role, &name).is_empty();
        matrices.push((
            [Role::Lower, Role::Capacity].into_iter().find(is_bound),
            name[0].clone(),
            layout.read(first, context)?,
        ));
    }
    let names = node_names(first);
    if first.has_edges() {
        let mut ordered: Vec<_> = matrices.iter().map(|(.., matrix)| matrix).collect();
        ordered.sort_by_key(|matrix| matrix.table.origin.to_string() != first.grid.origin.to_string());
        add_amounts(first, &ordered, &names, builder)?;
    }
    let criteria: Vec<_> = matrices.iter().filter(|(role, ..)| role.is_none()).map(|(.., matrix)| matrix).collect();
    let lanes = add_lanes(first, &criteria, &names, builder);
    for (role, name, matrix) in &matrices {
        match role {
            Some(Role::Lower) => builder.lower_bounds(matrix.column(&lanes, Some(Value::Whole(0)))?),
            Some(_) => builder.capacities(matrix.column(&lanes, Some(Value::Unlimited))?),
            None => builder.checked_column(name, matrix.column(&lanes, None), true),
        };
    }
    builder.file(&first.grid.origin.file, Vec::new());
    Ok(layouts.iter().map(|layout| layout.grid).collect())
}

/// The nodes of the rows, then those of the columns. Between supplies and demands, a row and a column of one name
/// are two nodes, as a plant and a market in one town are; without them, they are one.
fn node_names(layout: &Layout) -> Vec<String> {
    let rows: HashMap<_, _> = layout.rows.iter().map(|(name, _)| (name.to_lowercase(), name)).collect();
    let columns = layout.columns.iter().map(|(name, _)| match (rows.get(&name.to_lowercase()), layout.edge_row) {
        (Some(_), Some((role, _))) if layout.has_edges() => format!("{name} ({})", role.name()),
        (Some(&same), _) => same.clone(),
        (None, _) => name.clone(),
    });
    layout.rows.iter().map(|(name, _)| name.clone()).chain(columns).collect()
}

fn is_transposed(layout: &Layout) -> bool {
    layout.has_edges() && matches!(layout.edge_row, Some((Role::Supply, _)))
}

/// Takes the amounts from the first matrix, and checks those that the others repeat.
fn add_amounts(layout: &Layout, matrices: &[&Matrix], names: &[String], builder: &mut NetworkBuilder) -> Result<()> {
    let mut amounts = vec![None::<Decimal>; names.len()];
    for matrix in matrices {
        for (node, (row, column), value) in matrix.amounts() {
            let cause = match (amounts[node], value.number()) {
                (None, Some(amount)) if !amount.is_negative() => {
                    amounts[node] = Some(amount);
                    builder.supply(
                        &names[node],
                        if (node < matrix.rows) != is_transposed(layout) { amount } else { -amount },
                    );
                    continue;
                }
                (None, _) => format!("{} needs an amount of zero or more here", quoted(&names[node])),
                (Some(first), Some(amount)) if first != amount => {
                    format!(
                        "{amount} differs from {first} in {}; make them alike, or choose with --sheet",
                        layout.grid.origin
                    )
                }
                (Some(_), _) => continue,
            };
            return Err(matrix.table.fault(row, column, cause));
        }
    }
    Ok(())
}

/// Adds an arc, row by row, wherever a criterion has a number, and tells each one's row and column.
fn add_lanes(
    layout: &Layout,
    criteria: &[&Matrix],
    names: &[String],
    builder: &mut NetworkBuilder,
) -> Vec<(usize, usize)> {
    let nodes: Vec<_> = names.iter().map(|name| builder.node(name)).collect();
    let (rows, columns) = nodes.split_at(layout.rows.len());
    let mut lanes = Vec::new();
    for (row, &from) in rows.iter().enumerate() {
        for (column, &to) in columns.iter().enumerate() {
            let is_lane = |value: Decimal| from != to || value != Decimal::default();
            if criteria.iter().any(|matrix| matrix.cells[column][row].number().is_some_and(is_lane)) {
                let (tail, head) = if is_transposed(layout) { (to, from) } else { (from, to) };
                builder.arc(tail, head);
                lanes.push((row, column));
            }
        }
    }
    lanes
}
