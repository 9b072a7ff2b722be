//! CSV: one row of values for each point.

use std::io::{self, Write};

use flowfront::{Decimal, Point};

use super::{CHUNK, drain, push_number};
use crate::Answer;

pub(super) fn write(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let mut text = String::new();
    let to = answer.request.is_to_every_node();
    header(&mut text, answer, if to { &["to"] } else { &[] });
    for point in answer.outcome.points() {
        if to {
            row(&mut text, &[&answer.end(point)], point)
        } else {
            row(&mut text, &[], point)
        }
        drain(&mut text, CHUNK, out)?;
    }
    drain(&mut text, 0, out)
}

pub(super) fn header(text: &mut String, answer: &Answer, leading: &[&str]) {
    for name in leading.iter().map(ToString::to_string).chain(answer.titles()) {
        push_text(text, &name);
        text.push(',');
    }
    end_row(text);
}

pub(super) fn row(text: &mut String, leading: &[&str], point: &Point) {
    for name in leading {
        push_text(text, name);
        text.push(',');
    }
    for value in &point.values {
        push_number(text, value);
        text.push(',');
    }
    end_row(text);
}

fn end_row(text: &mut String) {
    if text.ends_with(',') {
        text.pop();
    }
    text.push('\n');
}

/// Appends a cell that a spreadsheet will take for text, never for a formula.
fn push_text(text: &mut String, cell: &str) {
    let is_formula = (cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']))
        && Decimal::from_ascii(cell.as_bytes()).is_none();
    let quote = if cell.contains([',', ';', '"', '\t', '\n', '\r']) { "\"" } else { "" };
    text.extend([quote, if is_formula { "'" } else { "" }, &cell.replace('"', "\"\""), quote]);
}
