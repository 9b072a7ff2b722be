//! The LP format. It has room for one objective, so each later one is a free variable that an equation defines.

use std::io;

use flowfront::{Number, Sense};

use super::{Lines, Named};

/// A line is broken once it is this long; some readers take no more than 560 characters.
const WIDTH: usize = 100;

pub(super) fn write(mut named: Named, lines: &mut Lines) -> io::Result<()> {
    named.preface().try_for_each(|line| lines.add(format_args!("\\ {line}")))?;
    // A sum needs a term, even in a model without variables.
    let filler = named.columns.first().cloned().unwrap_or_else(|| named.names.add(&["nothing".into()]));
    let sum = |label: &str, entries: &[(u32, Number)], end: &str, lines: &mut Lines| {
        let nonzero = entries.iter().filter(|(_, factor)| !factor.is_zero());
        let mut terms = nonzero.map(|(column, factor)| term(factor, &named.columns[*column as usize])).peekable();
        let mut line = format!(" {label}:{}", terms.peek().map_or(format!(" 0 {filler}"), |_| String::new()));
        for term in terms.chain([end.into()]).filter(|term| !term.is_empty()) {
            if line.len() + term.len() > WIDTH {
                lines.add(std::mem::replace(&mut line, "  ".into()))?;
            }
            line += &term;
        }
        lines.add(line)
    };
    let mut objectives = named.model.objectives.iter().zip(&named.objectives);
    if let Some((first, name)) = objectives.next() {
        lines.add(if first.sense == Sense::Max { "Maximize" } else { "Minimize" })?;
        sum(name, &first.entries, "", lines)?;
    }
    lines.add("Subject To")?;
    for (objective, name) in objectives.clone() {
        let label = named.names.add(&["value".into(), objective.name.clone()]);
        sum(&label, &objective.entries, &format!(" - {name} = 0"), lines)?;
    }
    for row in &named.constraints {
        sum(&row.name, row.entries, &format!(" {} {}", row.relation.symbol(), row.bound), lines)?;
    }
    lines.add("Bounds")?;
    objectives.try_for_each(|(_, name)| lines.add(format_args!(" {name} free")))?;
    let columns = named.model.columns.iter().zip(&named.columns);
    for (column, name) in columns.clone() {
        match &column.upper {
            Some(upper) => lines.add(format_args!(" {} <= {name} <= {upper}", column.lower))?,
            None if column.lower.is_zero() => {}
            None => lines.add(format_args!(" {name} >= {}", column.lower))?,
        }
    }
    for (index, (_, name)) in columns.filter(|(column, _)| column.is_integer).enumerate() {
        lines.add(format_args!("{} {name}", if index == 0 { "General\n" } else { "" }))?;
    }
    lines.add("End")
}

fn term(factor: &Number, name: &str) -> String {
    match (if factor.is_negative() { '-' } else { '+' }, factor.abs()) {
        (sign, size) if size == 1.into() => format!(" {sign} {name}"),
        (sign, size) => format!(" {sign} {size} {name}"),
    }
}
