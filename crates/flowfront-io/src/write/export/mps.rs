//! Free MPS, with a row of type `N` for each objective.

use std::io;

use flowfront::{FormulationColumn, Number, Relation, Sense};

use super::{Lines, Named};

pub(super) fn write(named: &Named, lines: &mut Lines) -> io::Result<()> {
    named.preface().try_for_each(|line| lines.add(format_args!("* {line}")))?;
    lines.add("NAME flowfront")?;
    if named.model.objectives.first().is_some_and(|first| first.sense == Sense::Max) {
        lines.add("OBJSENSE\n    MAX")?;
    }
    lines.add("ROWS")?;
    named.objectives.iter().try_for_each(|name| lines.add(format_args!(" N  {name}")))?;
    for constraint in &named.constraints {
        let kind = match constraint.relation {
            Relation::AtMost => 'L',
            Relation::AtLeast => 'G',
            Relation::Exactly => 'E',
        };
        lines.add(format_args!(" {kind}  {}", constraint.name))?;
    }
    write_columns(named, lines)?;
    lines.add("RHS")?;
    for constraint in named.constraints.iter().filter(|constraint| !constraint.bound.is_zero()) {
        lines.add(format_args!("    RHS  {}  {}", constraint.name, constraint.bound))?;
    }
    lines.add("BOUNDS")?;
    named.model.columns.iter().zip(&named.columns).try_for_each(|(column, name)| write_bounds(column, name, lines))?;
    lines.add("ENDATA")
}

fn write_columns(named: &Named, lines: &mut Lines) -> io::Result<()> {
    let objectives = named.objectives.iter().zip(named.model.objectives.iter().map(|it| &it.entries[..]));
    let mut columns = vec![Vec::new(); named.columns.len()];
    for (row, entries) in objectives.chain(named.constraints.iter().map(|it| (&it.name, it.entries))) {
        let nonzero = entries.iter().filter(|(_, factor)| !factor.is_zero());
        nonzero.for_each(|(column, factor)| columns[*column as usize].push((row, factor)));
    }
    lines.add("COLUMNS")?;
    let (mut is_integer, zero) = (false, Number::ZERO);
    let marker = |starts: bool| format!("    MARKER  'MARKER'  '{}'", if starts { "INTORG" } else { "INTEND" });
    for ((column, name), entries) in named.model.columns.iter().zip(&named.columns).zip(columns) {
        if std::mem::replace(&mut is_integer, column.is_integer) != column.is_integer {
            lines.add(marker(is_integer))?;
        }
        // Only an entry declares a column.
        let filler = named.objectives.first().filter(|_| entries.is_empty()).map(|row| (row, &zero));
        for (row, factor) in entries.into_iter().chain(filler) {
            lines.add(format_args!("    {name}  {row}  {factor}"))?;
        }
    }
    if is_integer { lines.add(marker(false)) } else { Ok(()) }
}

fn write_bounds(column: &FormulationColumn, name: &str, lines: &mut Lines) -> io::Result<()> {
    if !column.lower.is_zero() {
        lines.add(format_args!(" LO BOUND  {name}  {}", column.lower))?;
    }
    match &column.upper {
        Some(upper) => lines.add(format_args!(" UP BOUND  {name}  {upper}")),
        // Without a bound, some readers take a whole number to be 0 or 1.
        None if column.is_integer => lines.add(format_args!(" PL BOUND  {name}")),
        None => Ok(()),
    }
}
