//! A workbook: the points, their plans, and what was asked.

mod book;
mod deciding;
mod plans;
mod scenarios;

use std::io::{self, Write};

use rust_xlsxwriter::{Chart, ChartEmptyCells, ChartMarker, ChartMarkerType, ChartType};

use super::Style;
use super::view::{Cell, Sheet, Table, axis_title};
use crate::{Answer, Comparison};
use book::{Book, Named, clipped};
use plans::{plans, sheet_names};

const LONGEST_ALT_TEXT: usize = 200;
const POINTS: &str = "Points";
const SEGMENTS: &str = "Segments";

pub(super) fn write(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let has_points = !answer.outcome.points().is_empty();
    let index = style.point.or((has_points && answer.is_single()).then_some(0));
    let (mut sheets, chart) = match index {
        Some(index) => (plan_sheets(answer, index), None),
        None if has_points => (front_sheets(answer), chart(answer)),
        None => (answer.shortfall_sheets(), None),
    };
    let mut about = about(answer, style.point);
    sheets.extend(deciding::sheets(answer, index, &mut about));
    Book { headline: answer.headline(), about, sheets, chart }.write(out)
}

pub(super) fn write_comparison(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    scenarios::book(comparison).write(out)
}

/// A sheet for each table.
pub(super) fn write_tables(answer: &Answer, headline: &str, tables: Vec<Table>, out: &mut dyn Write) -> io::Result<()> {
    let sheets = tables.into_iter().map(deciding::named).collect();
    Book { headline: headline.into(), about: about(answer, None), sheets, chart: None }.write(out)
}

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

fn about(answer: &Answer, point: Option<usize>) -> Vec<(&'static str, String)> {
    let mut lines = vec![("Status", answer.outcome.status().into())];
    lines.extend(answer.notice());
    lines.extend(point.map(|index| ("Point", (index + 1).to_string())));
    lines.extend(answer.facts());
    lines
}

/// The first two criteria, which follow the points' numbers.
fn chart(answer: &Answer) -> Option<Chart> {
    let last = answer.outcome.points().len() as u32;
    if last < 2 || answer.criteria.len() < 2 || answer.request.is_to_every_node() {
        return None;
    }
    let (source, last) = if answer.has_segments() { (SEGMENTS, chains(answer).len() as u32) } else { (POINTS, last) };
    let has_lines = answer.has_segments() || (answer.criteria.len() == 2 && answer.is_convex());
    let mut chart = Chart::new(if has_lines { ChartType::ScatterStraightWithMarkers } else { ChartType::Scatter });
    chart.add_series().set_name("front").set_categories((source, 1, 1, last, 1)).set_values((source, 1, 2, last, 2));
    if answer.has_segments() {
        chart.show_empty_cells_as(ChartEmptyCells::Gaps);
    }
    if answer.baseline().is_some() {
        let series = chart.add_series().set_name("baseline");
        series.set_categories(("Baseline", 1, 1, 1, 1)).set_values(("Baseline", 1, 2, 1, 2));
        series.set_marker(ChartMarker::new().set_type(ChartMarkerType::Diamond).set_size(11));
    } else {
        chart.legend().set_hidden();
    }
    describe(&mut chart, answer, 1);
    Some(chart)
}

/// Names the axes of the first two criteria, whose columns on the sheet of points start at `across`.
fn describe(chart: &mut Chart, answer: &Answer, across: u16) {
    // A title that looks like a reference would be taken for one, but the titles' cells hold text.
    chart.x_axis().set_name((POINTS, 0, across));
    chart.y_axis().set_name((POINTS, 0, across + 1));
    let [across, up] = [0, 1].map(|at| axis_title(&answer.criteria[at]));
    chart.set_alt_text(clipped(&format!("{up} against {across}"), LONGEST_ALT_TEXT));
}
