//! One point's plan on its own, with names in place of a network.

use std::io::{self, Write};

use super::criterion::criteria;
use super::value::{Json, List, Nth, Object, Value};
use super::{decide, design};
use crate::Answer;
use crate::write::view::{Cell, PlanTable, Table};
use crate::write::{CHUNK, Rows, drain};

pub(in crate::write) fn write(answer: &Answer, index: usize, out: &mut dyn Write) -> io::Result<()> {
    let (point, mut json) = (&answer.outcome.points()[index], Json::default());
    json.open('{');
    json.optional("scenario", answer.scenario());
    json.optional("point", answer.subject.is_none().then_some(Nth(index)));
    json.field("criteria", criteria(&answer.criteria, answer.schema()));
    json.field("values", &point.values);
    design::of_point(&mut json, point, &answer.facilities);
    decide::of_point(&mut json, point, answer);
    let mut tables = answer.tables(index);
    tables.sort_by_key(|table| table.rows == Rows::Arcs);
    for PlanTable { rows, sheet, .. } in tables {
        json.key(rows.name());
        json.open('[');
        for row in sheet.rows {
            json.line();
            json.entry();
            json.object(|json| sheet.titles.iter().zip(&row).for_each(|(title, cell)| json.named(title, cell)));
            drain(&mut json.text, CHUNK, out)?;
        }
        json.close(']');
    }
    json.text.push_str("}\n");
    drain(&mut json.text, 0, out)
}

/// Appends a table as a member, with an object for each row.
pub(in crate::write) fn table(json: &mut Json, table: &Table) {
    let rows = table.rows.iter().map(|row| {
        Object(move |json: &mut Json| table.titles.iter().zip(row).for_each(|(title, cell)| json.named(title, cell)))
    });
    json.line();
    json.field(table.name, List(rows));
}

impl Value for Cell<'_> {
    fn append(&self, json: &mut Json) {
        match self {
            Self::Empty => json.text.push_str("null"),
            Self::Text(text) => text.append(json),
            Self::Exact(number) => number.append(json),
            Self::Rough(value) => value.append(json),
        }
    }
}
