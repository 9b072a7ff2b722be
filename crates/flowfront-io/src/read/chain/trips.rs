//! Trips: rows of an origin, a destination and an amount, or a matrix with the origins down its side.

use flowfront::{Error, Flag, NetworkBuilder, Result, Trip, message};

use crate::read::context::Context;
use crate::read::grid::{Cell, Grid, HEADER_ROWS, Origin};
use crate::read::nodes::Directory;
use crate::read::numbers::{Numbers, Value};
use crate::read::roles::{Role, Roles};
use crate::read::scopes::{self, Scopes};
use crate::read::table::Table;
use crate::read::vocabulary::{self, is_in, key};
use crate::read::words::{giving, listed, quoted};

/// Whether a sheet is called as one of trips is.
pub(in crate::read) fn is_named_so(grid: &Grid) -> bool {
    let is_named = |name| vocabulary::mentions(name, "trip") || is_in("od odmatrix odpair oddemand", &key(name));
    // "Trip times" are costs.
    grid.origin.sheet().is_some_and(|name| is_named(name) && !vocabulary::is_measure(name))
}

fn ends(names: &[String], context: &Context) -> Option<[usize; 2]> {
    let amounts = |roles: &Roles| roles.candidates(Role::Amount, names).first().copied();
    super::by_any_roles(context, amounts)?;
    super::by_any_roles(context, |roles| roles.ends(names).or_else(|| roles.likely_ends(names)))
}

/// The row of a header with two ends and an amount.
pub(in crate::read) fn header(grid: &Grid, context: &Context) -> Option<usize> {
    grid.find_header(|names| ends(names, context).is_some())
}

pub(in crate::read) fn no_header(origin: &Origin, names: &[String]) -> Error {
    let flag = Flag::set("columns", "from=HEADER,to=HEADER,amount=HEADER");
    Error::at(origin.place(), format!("there are no columns from, to and amount among {}", listed(names)))
        .with_mend(message!("add a header row with them, or name them with {}", flag))
}

/// The trips of a grid as a table; `None` if it has neither their header nor nodes along its top.
pub(in crate::read) fn table<'a>(
    grid: &'a Grid,
    directory: &Directory,
    context: &Context,
) -> Option<Result<Table<'a>>> {
    if let Some(header) = header(grid, context) {
        return Some(Table::below(grid, header, &ends(&grid.names(header), context)?, context));
    }
    let header = (0..grid.rows().min(HEADER_ROWS)).find(|&row| side(&grid.names(row), directory).is_some())?;
    Some(Table::below(grid, header, &[], context))
}

/// The column of the origins in a matrix: the last before those that are headed by nodes.
fn side(names: &[String], directory: &Directory) -> Option<usize> {
    let first = names.iter().position(|name| directory.has(name))?;
    let known = names[first..].iter().filter(|name| directory.has(name)).count();
    first.checked_sub(1).filter(|_| 2 * known > names.len() - first)
}

pub(in crate::read) fn read(
    table: &Table,
    directory: &Directory,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<()> {
    context.roles.note_headers(&table.names);
    let (scopes, before) = (Scopes::read(table, builder, context)?, builder.peek().trips().len());
    let rows = Rows { table, scopes: &scopes, directory, context };
    match (ends(&table.names, context), side(&table.names, directory)) {
        (Some(ends), _) => rows.read_list(ends, builder)?,
        (None, Some(_)) => rows.read_matrix(builder)?,
        (None, None) => return Err(no_header(&table.origin, &table.names)),
    }
    scopes::unread(table, context).into_iter().for_each(|warning| context.warn(&table.origin, warning));
    if builder.peek().trips().len() == before {
        let fault = Error::at(table.origin.place(), "there is no trip with an amount above zero");
        return Err(fault.with_mend("add a row for each trip"));
    }
    Ok(())
}

struct Rows<'a> {
    table: &'a Table<'a>,
    scopes: &'a Scopes,
    directory: &'a Directory,
    context: &'a Context<'a>,
}

impl Rows<'_> {
    fn read_list(&self, ends: [usize; 2], builder: &mut NetworkBuilder) -> Result<()> {
        let (table, context) = (self.table, self.context);
        let amount = super::column(Role::Amount, table, context)?.expect("the header has an amount");
        let is_free = |&column: &usize| !ends.contains(&column) && !self.scopes.has_column(column);
        let numbers = Numbers::survey(table, (0..table.names.len()).filter(is_free), context)?;
        let mut section = table.section("trip table");
        for (column, name) in table.names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let roles = [(ends[0], "from", "origin"), (ends[1], "to", "destination"), (amount, "amount", "amount")];
            if let Some((_, role, meaning)) = roles.into_iter().find(|&(own, ..)| own == column) {
                section.column(name, meaning, message!("{}", giving(role, "HEADER")));
            } else if !self.scopes.describe(table, column, &mut section) {
                section.column(name, "not used", "");
                if numbers.is_numeric(column) && !vocabulary::is_counter(name) && !vocabulary::is_identifier(name) {
                    context.warn(&table.origin, format!("{} is left out, as a trip has only an amount", quoted(name)));
                }
            }
        }
        context.report(section);
        let mut reader = numbers.column(amount)?;
        for row in 0..table.rows {
            let value = reader.get(row)?.number().ok_or_else(|| reader.needs_number(row))?;
            if value != 0.into() {
                let [origin, destination] = ends.map(|end| self.directory.find(table, row, end, builder.peek()));
                self.add(Trip::new(origin?, destination?, value), row, amount, builder)?;
            }
        }
        Ok(())
    }

    fn read_matrix(&self, builder: &mut NetworkBuilder) -> Result<()> {
        let (table, directory) = (self.table, self.directory);
        let is_total = |name: &str| vocabulary::is_total(name) && !directory.has(name);
        let is_free = |&column: &usize| !self.scopes.has_column(column) && !is_total(&table.names[column]);
        let is_filled = |&column: &usize| (0..table.rows).any(|row| table.cell(row, column) != Cell::Empty);
        let columns: Vec<_> = (0..table.names.len()).filter(is_free).filter(is_filled).collect();
        let Some((&side, columns)) = columns.split_first() else { return Ok(()) };
        let mut section = table.section("matrix of trips");
        section.notes.push("the origins are down its side, and the destinations along its top".into());
        self.context.report(section);
        let numbers = Numbers::survey(table, columns.iter().copied(), self.context)?;
        let mut destinations = Vec::new();
        for &column in columns {
            let node = directory.named(&table.names[column], builder.peek());
            let node = node.map_err(|fault| fault.with_place(table.origin.place().in_column(table.title(column))))?;
            destinations.push((column, node, numbers.column(column)?));
        }
        for row in (0..table.rows).filter(|&row| !is_total(&table.cell(row, side).text())) {
            let origin = directory.find(table, row, side, builder.peek())?;
            for (column, destination, reader) in &mut destinations {
                let is_dash = matches!(table.cell(row, *column), Cell::Text("-" | "–" | "—"));
                let value = if is_dash { Value::Missing } else { reader.get(row)? };
                if value == Value::Unlimited {
                    return Err(reader.needs_number(row));
                } else if let Some(amount) = value.number().filter(|&amount| amount != 0.into()) {
                    self.add(Trip::new(origin, *destination, amount), row, *column, builder)?;
                }
            }
        }
        Ok(())
    }

    fn add(&self, mut trip: Trip, row: usize, column: usize, builder: &mut NetworkBuilder) -> Result<()> {
        trip.scope = self.scopes.of(row);
        let placed = |fault: Error| fault.with_place(self.table.place(row, column));
        self.context.check_product("trip", trip.scope).map_err(placed)?;
        builder.trip(trip).map(|_| ()).map_err(placed)
    }
}
