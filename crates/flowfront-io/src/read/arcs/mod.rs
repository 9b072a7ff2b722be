//! An arc table: ends, bounds, criteria and labels.

mod amounts;
mod columns;
mod direction;
mod special;
mod values;

use flowfront::{Error, Flag, NetworkBuilder, Result, message};

use super::context::Context;
use super::grid::Origin;
use super::inspection::Section;
use super::names;
use super::numbers::Numbers;
use super::roles::Role;
use super::scopes::{self, Scopes};
use super::table::Table;
use super::words::{counted, listed};
pub(super) use columns::Known;
use columns::{Columns, Meaning, Purpose};
use direction::{Directions, Way};
use special::SpecialRows;
use values::Reader;

pub(super) fn find_ends(table: &Table, context: &Context) -> Result<[usize; 2]> {
    let ends = context.roles.ends(&table.names).or_else(|| context.roles.likely_ends(&table.names));
    ends.ok_or_else(|| no_ends(&table.origin, &table.names))
}

pub(super) fn no_ends(origin: &Origin, names: &[String]) -> Error {
    let found = listed(names.iter().filter(|name| !name.is_empty()));
    let mend =
        message!("add a header row with them, or name them with {}", Flag::set("columns", "from=HEADER,to=HEADER"));
    Error::at(origin.place(), format!("there are no columns from and to among {found}")).with_mend(mend)
}

/// Reads a table that names the ends in the columns `ends`.
pub(super) fn read(table: &Table, ends: [usize; 2], builder: &mut NetworkBuilder, context: &Context) -> Result<()> {
    for (role, column) in [Role::From, Role::To].into_iter().zip(ends) {
        if table.names.iter().filter(|name| name.eq_ignore_ascii_case(&table.names[column])).count() > 1 {
            context.roles.column(role, &table.names, &table.origin)?;
        }
    }
    if table.rows == 0 {
        let fault = Error::at(table.origin.place(), "the table has a header but no arcs");
        return Err(fault.with_mend("add a row for each arc"));
    }
    let nodes = names::read_ends(table, ends, builder, context)?;
    read_between(table, &nodes, Known { ends: Some(ends), ..Known::default() }, builder, context)?;
    names::warn_of_twins(table, builder, context)
}

/// Reads a table whose rows are known to join the nodes `ends`.
pub(super) fn read_between(
    table: &Table,
    ends: &[[u32; 2]],
    known: Known,
    builder: &mut NetworkBuilder,
    context: &Context,
) -> Result<()> {
    let mut columns = Columns::of(table, known, context)?;
    if let Some(column) = columns.with_role(Role::OneWay).filter(|&it| direction::is_other_direction(table, it)) {
        columns.0[column] = Meaning::Other(Purpose::Name);
    }
    let is_name = |&column: &usize| {
        matches!(columns.0[column], Meaning::Role(Role::From | Role::To | Role::Product | Role::Period))
    };
    let numbers = Numbers::survey(table, (0..table.names.len()).filter(|column| !is_name(column)), context)?;
    let scopes = Scopes::read(table, builder, context)?;
    table.has_special_rows.set(scopes.has_special_rows());
    amounts::read(table, &mut columns, &numbers, (ends, &scopes), builder, context)?;
    let directions = Directions::read(table, &columns, &numbers, ends, known, context)?;
    let mut section = table.section("arc table");
    let reader =
        Reader { table, columns: &columns, numbers: &numbers, directions: &directions, special: None, context };
    let outcome = if scopes.has_special_rows() {
        let special = SpecialRows::sort((table, &numbers, &scopes), &columns, ends, &directions, context)?;
        section.notes.push(special.note());
        add_lanes(&reader, &special, ends, known, builder, &mut section)
    } else {
        add_arcs(&reader, ends, known, builder, &mut section)
    };
    context.report(section);
    scopes::unread(table, context).into_iter().for_each(|warning| context.warn(&table.origin, warning));
    outcome
}

/// Adds the arcs of those rows that refine no other.
fn add_lanes(
    whole: &Reader,
    special: &SpecialRows,
    ends: &[[u32; 2]],
    known: Known,
    builder: &mut NetworkBuilder,
    section: &mut Section,
) -> Result<()> {
    let (table, rows) = (&whole.table.select(&special.lanes), || special.lanes.iter().map(|&row| row as usize));
    let ends: Vec<_> = rows().map(|row| ends[row]).collect();
    let two_way: Vec<_> = rows().filter_map(|row| known.two_way.get(row).copied()).collect();
    let (known, numbers) = (Known { two_way: &two_way, ..known }, &whole.numbers.of_selection(table));
    let directions = &Directions::read(table, whole.columns, numbers, &ends, known, whole.context)?;
    add_arcs(&Reader { table, numbers, directions, special: Some(special), ..*whole }, &ends, known, builder, section)?;
    whole.context.lane_rows.replace(Some(special.lanes.clone()));
    special.restrict(directions, builder)
}

fn add_arcs(
    reader: &Reader,
    ends: &[[u32; 2]],
    known: Known,
    builder: &mut NetworkBuilder,
    section: &mut Section,
) -> Result<()> {
    let Reader { table, directions, context, .. } = reader;
    for (row, way) in directions.arcs() {
        let [tail, head] = if way == Way::Backward { [ends[row][1], ends[row][0]] } else { ends[row] };
        builder.arc(tail as usize, head as usize);
    }
    builder.undirected(directions.is_undirected);
    builder.origin(table.origin.place(), directions.arcs().map_while(|(row, _)| table.line(row)).collect());
    if !directions.reversed.is_empty() {
        let count = counted(directions.reversed.len(), "two-way row");
        section.notes.push(format!("{count}: the arcs back follow arc {}", table.rows));
    }
    context.reversed_rows.replace(directions.reversed.clone());
    reader.add_columns(known, builder, section)
}
