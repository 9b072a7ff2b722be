//! CSV: one row of values for each point, or one table of a chosen point.

use std::io::{self, Write};

use flowfront::{Decimal, Number, Point};

use super::view::{Cell, Sheet};
use super::{CHUNK, Rows, Style, drain, printable, push_number};
use crate::{Answer, Plan};

pub(super) fn write(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    if let Some(prices) = style.prices.then(|| answer.price_list(style.point.unwrap_or(0))).flatten() {
        return write_sheet(prices.into_sheet(), style, out);
    }
    if let Some(table) = style.point.and_then(|index| answer.table(index, style.rows.unwrap_or(Rows::Arcs))) {
        return write_sheet(table.sheet, style, out);
    }
    let (mut csv, to) = (Csv::new(style), answer.request.is_to_every_node());
    csv.header(answer, if to { &["to"] } else { &[] });
    for point in answer.outcome.points() {
        if to { csv.row(&[&answer.end(point)], point, out) } else { csv.row(&[], point, out) }?;
    }
    csv.finish(answer, out)
}

pub(super) fn write_sheet(sheet: Sheet, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let mut csv = Csv::new(style);
    for row in std::iter::once(sheet.titles.into_iter().map(Cell::text).collect()).chain(sheet.rows) {
        for cell in &row {
            match cell {
                Cell::Exact(number) => csv.number(number),
                _ => csv.name(&cell.shown()),
            }
        }
        csv.end_row();
        drain(&mut csv.text, CHUNK, out)?;
    }
    csv.flush(out)
}

pub(super) struct Csv {
    text: String,
    on_terminal: bool,
    has_segments: bool,
    /// Beside a baseline, the plan of the next row.
    plan: Option<Plan>,
}

impl Csv {
    pub fn new(style: &Style) -> Self {
        Self { text: String::new(), on_terminal: style.terminal.is_some(), has_segments: false, plan: None }
    }

    pub fn header(&mut self, answer: &Answer, leading: &[&str]) {
        leading.iter().for_each(|name| self.name(name));
        answer.titles().iter().for_each(|title| self.name(title));
        self.has_segments = answer.has_segments();
        if self.has_segments {
            self.text.push_str("joined,dominated,");
        }
        self.plan = answer.baseline().map(|_| Plan::Point(0));
        self.text.extend(self.plan.map(|_| "plan"));
        self.end_row();
    }

    pub fn row(&mut self, leading: &[&str], point: &Point, out: &mut dyn Write) -> io::Result<()> {
        leading.iter().for_each(|name| self.name(name));
        point.values.iter().for_each(|value| self.number(value));
        if self.has_segments {
            self.text += &format!("{},{},", point.joined, point.dominated);
        }
        self.text.extend(self.plan.map(Plan::spelling));
        if let Some(Plan::Point(index)) = &mut self.plan {
            *index += 1;
        }
        self.end_row();
        drain(&mut self.text, CHUNK, out)
    }

    /// Ends the rows of points with the baseline's.
    pub fn finish(&mut self, answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
        if let Some(baseline) = answer.baseline() {
            self.plan = Some(Plan::Baseline);
            self.row(&[], &baseline.point, out)?;
        }
        self.flush(out)
    }

    pub fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        drain(&mut self.text, 0, out)
    }

    fn number(&mut self, number: &Number) {
        push_number(&mut self.text, number);
        self.text.push(',');
    }

    /// Appends a cell that a spreadsheet will take for text, never for a formula.
    fn name(&mut self, name: &str) {
        let name = if self.on_terminal { printable(name) } else { name.into() };
        let is_formula = (name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r']))
            && Decimal::from_ascii(name.as_bytes()).is_none();
        let quote = if name.contains([',', ';', '"', '\t', '\n', '\r']) { "\"" } else { "" };
        self.text.extend([quote, if is_formula { "'" } else { "" }, &name.replace('"', "\"\""), quote, ","]);
    }

    fn end_row(&mut self) {
        if self.text.ends_with(',') {
            self.text.pop();
        }
        self.text.push('\n');
    }
}
