//! Sheets as the bytes of a workbook.

use std::collections::HashSet;
use std::io::{self, Write};

use rust_xlsxwriter::{Chart, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use crate::write::text::fit_for_xml;
use crate::write::view::{Cell, Sheet};

/// What a sheet holds below its titles, and a cell's text.
const MOST_ROWS: usize = 1_048_575;
const LONGEST_TEXT: usize = 32_767;
const WIDEST_COLUMN: usize = 60;

pub(super) type Named<'a> = (&'static str, Sheet<'a>);

pub(super) struct Book<'a> {
    pub headline: String,
    /// The labels and texts of the last sheet, which the notes of all others follow.
    pub about: Vec<(&'static str, String)>,
    pub sheets: Vec<Named<'a>>,
    /// It stands beside the first sheet's columns.
    pub chart: Option<Chart>,
}

impl Book<'_> {
    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        let Self { headline, mut about, mut sheets, chart } = self;
        if let Some((name, sheet)) = sheets.iter().find(|(_, sheet)| sheet.length > MOST_ROWS) {
            let cause =
                format!("the {} rows of the sheet {name} do not fit a workbook; write .csv or .json", sheet.length);
            return Err(io::Error::other(cause));
        }
        let notes = sheets.iter().flat_map(|(_, sheet)| &sheet.notes);
        about.extend(notes.map(|note| ("Note", note.clone())));
        about.push(("Note", "A cell keeps 15 digits of a number; JSON and CSV have them all.".into()));
        let mut seen = HashSet::new();
        about.retain(|(label, text)| seen.insert(text.clone()) || *label != "Note");
        let rows = about.into_iter().map(|(label, text)| vec![Cell::text(label), Cell::text(text)]);
        sheets.push(("About", Sheet::new(vec!["Result".into(), headline], rows)));
        out.write_all(&workbook(sheets, chart).map_err(io::Error::other)?)
    }
}

fn workbook(sheets: Vec<Named>, mut chart: Option<Chart>) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for (name, sheet) in sheets {
        let (worksheet, columns) = (workbook.add_worksheet().set_name(name)?, sheet.titles.len() as u16);
        fill(worksheet, sheet)?;
        if let Some(chart) = chart.take() {
            worksheet.insert_chart(1, columns + 1, &chart)?;
        }
    }
    workbook.save_to_buffer()
}

fn fill(worksheet: &mut Worksheet, sheet: Sheet) -> Result<(), XlsxError> {
    let mut widths: Vec<_> = sheet.titles.iter().map(|title| title.chars().count()).collect();
    let mut is_text = vec![false; widths.len()];
    for (row, cells) in (1..).zip(sheet.rows) {
        for (column, cell) in cells.iter().enumerate() {
            match cell {
                Cell::Empty => continue,
                // Written as a string, a name is never taken for a formula.
                Cell::Text(text) => worksheet.write_string(row, column as u16, clipped(text, LONGEST_TEXT)),
                Cell::Exact(number) => worksheet.write_number(row, column as u16, number.to_f64()),
                Cell::Rough(value) => worksheet.write_number(row, column as u16, *value),
            }?;
            widths[column] = widths[column].max(cell.shown().chars().count());
            is_text[column] |= matches!(cell, Cell::Text(_));
        }
    }
    for (column, title) in sheet.titles.iter().enumerate() {
        let side = if is_text[column] { FormatAlign::Left } else { FormatAlign::Right };
        let format = Format::new().set_bold().set_border_bottom(FormatBorder::Thin).set_align(side);
        worksheet.write_string_with_format(0, column as u16, clipped(title, LONGEST_TEXT), &format)?;
        worksheet.set_column_width(column as u16, widths[column].min(WIDEST_COLUMN) as f64 + 3.0)?;
    }
    worksheet.set_freeze_panes(1, 0).map(|_| ())
}

/// As much of a user's text as a workbook can hold in `room` UTF-16 units, which is how Excel counts.
pub(super) fn clipped(text: &str, mut room: usize) -> String {
    let fits = |c: &char| room.checked_sub(c.len_utf16()).map(|left| room = left).is_some();
    fit_for_xml(text).chars().take_while(fits).collect()
}
