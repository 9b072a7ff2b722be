//! An arc table: ends, bounds, criteria and labels.

use flowfront::{Column, Error, NetworkBuilder, Result};
use rustc_hash::FxHashMap;

use super::Context;
use super::context::{listed, quoted};
use super::grid::{Cell, Origin, Style};
use super::numbers::{Numbers, Value};
use super::roles::{self, Role};
use super::table::Table;

/// What a column with no role is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A criterion if it is numeric, else a label.
    Data,
    /// A label, and a criterion only if it is asked for.
    Name,
    /// A criterion only if it is asked for.
    Spare,
}

impl Purpose {
    pub fn of(header: &str) -> Self {
        match header {
            _ if roles::is_counter(header) => Self::Spare,
            _ if roles::is_identifier(header) => Self::Name,
            _ => Self::Data,
        }
    }
}

pub(super) fn read(table: &Table, builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    let ends = context.roles.ends(&table.names).ok_or_else(|| no_ends(&table.origin, &table.names))?;
    for (role, column) in [Role::From, Role::To].into_iter().zip(ends) {
        if table.names.iter().filter(|name| name.eq_ignore_ascii_case(&table.names[column])).count() > 1 {
            context.roles.column(role, &table.names, &table.origin)?;
        }
    }
    if table.rows == 0 {
        return Err(Error::input(&table.origin, "the table has a header but no arcs; add a row for each arc"));
    }
    read_with(table, ends, Purpose::of, builder, context)?;
    warn_of_twins(table, builder, context)
}

pub(super) fn no_ends(place: &Origin, names: &[String]) -> Error {
    let found = listed(names.iter().filter(|name| !name.is_empty()));
    let mend = "add a header row with them, or name them with --columns from=HEADER,to=HEADER";
    Error::input(place, format!("there are no columns from and to among {found}; {mend}"))
}

/// Reads a table whose ends are known, and whose format knows what its other columns are for.
pub(super) fn read_with(
    table: &Table,
    ends: [usize; 2],
    purpose_of: impl Fn(&str) -> Purpose,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<()> {
    context.roles.note_headers(&table.names);
    let lower = context.roles.column(Role::Lower, &table.names, &table.origin)?;
    let capacity = context.roles.column(Role::Capacity, &table.names, &table.origin)?;
    add_ends(table, ends, builder, context)?;
    builder.file(table.origin.to_string(), table.lines());
    let others = || (0..table.names.len()).filter(|column| !ends.contains(column));
    let numbers = Numbers::survey(
        table,
        others().chain(lower).chain(capacity).collect::<std::collections::BTreeSet<_>>(),
        context,
    )?;
    if let Some(column) = lower {
        builder.lower_bounds(read_column(table, &numbers, column, Some(Value::Whole(0)))?);
    }
    if let Some(column) = capacity {
        builder.capacities(read_column(table, &numbers, column, Some(Value::Unlimited))?);
    }
    for column in others().filter(|&column| ![lower, capacity].contains(&Some(column))) {
        let name = &table.names[column];
        if name.is_empty() {
            if column > ends[0].max(ends[1]) && numbers.is_numeric(column) {
                context
                    .warn(&table.origin, format!("column {} has numbers but no header, and is left out", column + 1));
            }
            continue;
        }
        if capacity.is_none() && !context.roles.is_named(Role::Capacity) && roles::may_be_capacity(name) {
            let mend = format!("if it is, give --columns {}", quoted(&format!("capacity={name}")));
            context.warn(&table.origin, format!("{} is not taken as the arcs' capacity; {mend}", quoted(name)));
        }
        add_column(table, &numbers, column, purpose_of(name), builder, context);
        // A column's fault is kept for later, but a stop must not be.
        context.check_stop()?;
    }
    Ok(())
}

fn add_ends(table: &Table, [from, to]: [usize; 2], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    // Tables are often sorted by one end, which then needs no look-up.
    let mut previous = [(Cell::Empty, 0); 2];
    let mut numbered = FxHashMap::default();
    for row in 0..table.rows {
        context.check_stop_at(row)?;
        for (column, previous) in [from, to].into_iter().zip(&mut previous) {
            let cell = table.cell(row, column);
            let node = match cell {
                Cell::Empty => {
                    return Err(table.fault(row, column, "the cell is empty; name a node, or delete the row"));
                }
                _ if cell == previous.0 => continue,
                Cell::Integer(number) => *numbered.entry(number).or_insert_with(|| builder.node(&cell.text())),
                _ => builder.node(&cell.text()),
            };
            *previous = (cell, node);
        }
        builder.arc(previous[0].1, previous[1].1);
    }
    Ok(())
}

fn add_column(
    table: &Table,
    numbers: &Numbers,
    column: usize,
    purpose: Purpose,
    builder: &mut NetworkBuilder,
    context: &Context,
) {
    let (name, is_numeric) = (&table.names[column], numbers.is_numeric(column));
    let starts_like_number = |row| table.cell(row, column).text().starts_with(|c: char| c.is_ascii_digit() || c == '=');
    // A column that is nearly numeric is kept with its fault, so that asking for it names the cell.
    if numbers.has_numbers(column) || (table.rows > 0 && starts_like_number(0)) {
        let (values, is_meant) = (read_column(table, numbers, column, None), purpose == Purpose::Data);
        if let (Err(fault), true) = (&values, is_meant && !is_numeric && table.origin.style != Style::Machine) {
            context.warn(format!("{} is taken as text, not as a criterion", quoted(name)), fault);
        }
        builder.checked_column(name, values, is_numeric && is_meant);
    }
    let is_label = match purpose {
        Purpose::Data => !is_numeric && numbers.has_texts(column),
        Purpose::Name => is_numeric || numbers.has_texts(column),
        Purpose::Spare => false,
    };
    if is_label {
        builder.labels(name, (0..table.rows).map(|row| table.cell(row, column).text().into()).collect());
    }
}

/// A column's values, with `empty` in place of its empty cells if it may have any.
fn read_column(table: &Table, numbers: &Numbers, column: usize, empty: Option<Value>) -> Result<Column> {
    let (mut reader, mut values) = (numbers.column(column)?, Column::with_capacity(table.rows));
    for row in 0..table.rows {
        let value = reader.get(row)?;
        match if value == Value::Missing { empty.unwrap_or(value) } else { value } {
            Value::Whole(value) => values.push_integer(value),
            Value::Exact(value) => values.push(value),
            Value::Unlimited if empty == Some(Value::Unlimited) => values.push_unlimited(),
            Value::Unlimited | Value::Missing => return Err(reader.needs_number(row)),
        }
    }
    Ok(values)
}

/// Names that differ only in case are different nodes, but more often a slip.
fn warn_of_twins(table: &Table, builder: &NetworkBuilder, context: &Context) -> Result<()> {
    let (network, mut seen) = (builder.peek(), FxHashMap::default());
    for node in 0..network.node_count() {
        context.check_stop_at(node)?;
        let name = network.node_name(node);
        if name.chars().filter(|letter| letter.is_alphabetic()).nth(1).is_some()
            && let Some(twin) = seen.insert(name.to_lowercase(), node)
        {
            let twins = format!("{} and {}", quoted(&network.node_name(twin)), quoted(&name));
            context.warn(&table.origin, format!("{twins} are read as two nodes; if they are one, spell them alike"));
            break;
        }
    }
    Ok(())
}
