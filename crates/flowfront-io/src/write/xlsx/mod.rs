//! A workbook: the points, their plans, and what was asked.

mod plans;

use std::collections::HashSet;
use std::io::{self, Write};

use rust_xlsxwriter::{
    Chart, ChartEmptyCells, ChartType, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

use super::Style;
use super::text::fit_for_xml;
use super::view::{Cell, Sheet, axis_title};
use crate::Answer;
use plans::{plans, sheet_names};

/// What a sheet holds below its titles, and a cell's text.
const MOST_ROWS: usize = 1_048_575;
const LONGEST_TEXT: usize = 32_767;
const LONGEST_ALT_TEXT: usize = 200;
const WIDEST_COLUMN: usize = 60;
const POINTS: &str = "Points";
const SEGMENTS: &str = "Segments";

pub(super) fn write(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let mut sheets = match style.point {
        _ if answer.outcome.points().is_empty() => answer.shortfall_sheets(),
        None if !answer.is_single() => front_sheets(answer),
        point => plan_sheets(answer, point.unwrap_or(0)),
    };
    if let Some((name, sheet)) = sheets.iter().find(|(_, sheet)| sheet.length > MOST_ROWS) {
        let cause = format!("the {} rows of the sheet {name} do not fit a workbook; write .csv or .json", sheet.length);
        return Err(io::Error::other(cause));
    }
    let about = about(answer, style, &sheets);
    sheets.push(("About", about));
    out.write_all(&workbook(answer, sheets).map_err(io::Error::other)?)
}

type Named<'a> = (&'static str, Sheet<'a>);

fn plan_sheets(answer: &Answer, index: usize) -> Vec<Named<'_>> {
    let point = &answer.outcome.points()[index];
    let mut values = answer.values_sheet(point);
    values.notes.extend(answer.design_notes(index));
    let mut tables = answer.tables(index).into_iter().map(|table| (sheet_names(table.rows)[0], table.sheet));
    let others = [("Goals", answer.goals_sheet(point)), ("Stages", answer.stages_sheet())];
    let others = others.into_iter().filter_map(|(name, sheet)| Some((name, sheet?)));
    tables.next().into_iter().chain([("Values", values)]).chain(tables).chain(others).collect()
}

fn front_sheets(answer: &Answer) -> Vec<Named<'_>> {
    let mut points = answer.points_sheet();
    let plans = answer.network.as_deref().and_then(|network| plans(answer, network));
    if plans.is_none() && answer.network.is_some() {
        points.notes.push("The plans are too many for a workbook; `flowfront show --point N` gives any one.".into());
    }
    let others = [("Designs", answer.designs_sheet()), (SEGMENTS, segments(answer))];
    let others = others.into_iter().filter_map(|(name, sheet)| Some((name, sheet?)));
    [(POINTS, points)].into_iter().chain(others).chain(plans.into_iter().flatten()).collect()
}

/// The points of a front with segments, with `None` wherever no segment leads on.
fn chains(answer: &Answer) -> Vec<Option<usize>> {
    let points = answer.outcome.points();
    let rows =
        (0..points.len()).flat_map(|index| [Some(index)].into_iter().chain((!points[index].joined).then_some(None)));
    rows.collect()
}

/// What the chart draws of a front with segments: its line breaks at each empty row.
fn segments(answer: &Answer) -> Option<Sheet<'_>> {
    let points = answer.outcome.points();
    let titles = ["point".into()].into_iter().chain(answer.titles()).chain(["open end".into()]).collect();
    let row = |index: Option<usize>| {
        let Some((index, point)) = index.map(|index| (index, &points[index])) else { return Vec::new() };
        let values = point.values.iter().cloned().map(Cell::Exact);
        [Cell::nth(index)].into_iter().chain(values).chain(point.dominated.then(|| Cell::text("yes"))).collect()
    };
    let mut sheet = answer.has_segments().then(|| Sheet::new(titles, chains(answer).into_iter().map(row)))?;
    sheet
        .notes
        .push("Segments: neighbouring rows are joined by a segment of the front; an empty row breaks it.".into());
    Some(sheet)
}

fn about<'a>(answer: &Answer, style: &Style, sheets: &[Named]) -> Sheet<'a> {
    let mut lines = vec![("Status", answer.outcome.status().into())];
    lines.extend(answer.notice());
    lines.extend(style.point.map(|index| ("Point", (index + 1).to_string())));
    lines.extend(answer.facts());
    let mut seen = HashSet::new();
    let notes = sheets.iter().flat_map(|(_, sheet)| &sheet.notes).filter(|&note| seen.insert(note));
    lines.extend(notes.map(|note| ("Note", note.clone())));
    lines.push(("Note", "A cell keeps 15 digits of a number; JSON and CSV have them all.".into()));
    let rows = lines.into_iter().map(|(label, text)| vec![Cell::text(label), Cell::text(text)]);
    Sheet::new(vec!["Result".into(), answer.headline()], rows)
}

fn workbook(answer: &Answer, sheets: Vec<Named>) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for (name, sheet) in sheets {
        let (worksheet, columns) = (workbook.add_worksheet().set_name(name)?, sheet.titles.len() as u16);
        fill(worksheet, sheet)?;
        if let Some(chart) = chart(answer).filter(|_| name == POINTS) {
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
fn clipped(text: &str, mut room: usize) -> String {
    let fits = |c: &char| room.checked_sub(c.len_utf16()).map(|left| room = left).is_some();
    fit_for_xml(text).chars().take_while(fits).collect()
}

/// The first two criteria, which follow the points' numbers.
fn chart(answer: &Answer) -> Option<Chart> {
    let ([across, up, ..], last) = (&answer.criteria[..], answer.outcome.points().len() as u32) else { return None };
    if last < 2 || answer.request.is_to_every_node() {
        return None;
    }
    let (source, last) = if answer.has_segments() { (SEGMENTS, chains(answer).len() as u32) } else { (POINTS, last) };
    let has_lines = answer.has_segments() || (answer.criteria.len() == 2 && answer.is_convex());
    let mut chart = Chart::new(if has_lines { ChartType::ScatterStraightWithMarkers } else { ChartType::Scatter });
    chart.add_series().set_categories((source, 1, 1, last, 1)).set_values((source, 1, 2, last, 2));
    if answer.has_segments() {
        chart.show_empty_cells_as(ChartEmptyCells::Gaps);
    }
    // A title that looks like a reference would be taken for one, but the titles' cells hold text.
    chart.x_axis().set_name((POINTS, 0, 1));
    chart.y_axis().set_name((POINTS, 0, 2));
    chart.legend().set_hidden();
    chart.set_alt_text(clipped(&format!("{} against {}", axis_title(up), axis_title(across)), LONGEST_ALT_TEXT));
    Some(chart)
}
