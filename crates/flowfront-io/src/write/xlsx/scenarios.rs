//! The workbook that compares scenarios.

use rust_xlsxwriter::{Chart, ChartType};

use super::book::{Book, Named};
use super::deciding::{named, stacked, totals};
use super::plans::sheet_names;
use super::{POINTS, describe};
use crate::write::view::{Cell, Table};
use crate::{Answer, Comparison, Plan};

const SCENARIOS: &str = "Scenarios";
/// Excel draws no more.
const MOST_SERIES: usize = 255;

pub(super) fn book(comparison: &Comparison) -> Book<'static> {
    let (base, points) = (comparison.base(), comparison.values_table());
    let chart = if base.is_single() { Some(bars(comparison)) } else { fronts(comparison, &points) };
    let mut sheets = vec![(SCENARIOS, comparison.table().into_sheet())];
    sheets.extend(comparison.sites().map(|sites| ("Sites", sites.into_sheet())));
    sheets.extend((!base.is_single()).then(|| (POINTS, points.into_sheet())));
    sheets.extend(each(comparison, Answer::baseline_tables).into_iter().map(named));
    if base.is_single() {
        sheets.extend(plans(comparison));
    }
    let mut about = base.facts();
    about.retain(|(label, _)| *label != "Scenario");
    about.extend(comparison.sentences().into_iter().map(|sentence| ("Note", sentence)));
    Book { headline: comparison.headline(), about, sheets, chart }
}

fn each(comparison: &Comparison, tables: impl Fn(&Answer) -> Vec<Table>) -> Vec<Table> {
    let owner = |answer: &Answer| Cell::text(answer.scenario().unwrap_or_default().to_owned());
    stacked("scenario", comparison.answers().iter().map(|answer| (owner(answer), tables(answer))))
}

/// Each scenario's one plan, its totals, what differs from the first scenario's, and its prices.
fn plans(comparison: &Comparison) -> Vec<Named<'static>> {
    let (base, only) = (comparison.base(), Plan::Point(0));
    let own = each(comparison, |answer| {
        let tables = if answer.outcome.points().is_empty() { Vec::new() } else { answer.tables(0) };
        tables.into_iter().map(|table| Table::new(sheet_names(table.rows)[1], "", table.sheet)).collect()
    });
    let note = format!("Differences: before is the plan of {}.", base.scenario().unwrap_or_default());
    let others = each(comparison, |answer| {
        let is_base = std::ptr::eq(answer, base);
        let mut differences = answer.difference_from(only, base, only).ok().filter(|_| !is_base).unwrap_or_default();
        differences.iter_mut().for_each(|table| table.notes.push(note.clone()));
        [totals(answer, only), differences, answer.price_tables(0)].concat()
    });
    own.into_iter().chain(others).map(named).collect()
}

/// The first criterion, which follows each scenario's name and status.
fn bars(comparison: &Comparison) -> Chart {
    let (mut chart, last) = (Chart::new(ChartType::Column), comparison.answers().len() as u32);
    chart.add_series().set_categories((SCENARIOS, 1, 0, last, 0)).set_values((SCENARIOS, 1, 2, last, 2));
    chart.y_axis().set_name((SCENARIOS, 0, 2));
    chart.legend().set_hidden();
    chart.set_alt_text("The first criterion in each scenario");
    chart
}

/// The first two criteria, with a series for each scenario that has points.
fn fronts(comparison: &Comparison, points: &Table) -> Option<Chart> {
    let base = comparison.base();
    let titles = Some(base.titles()).filter(|titles| titles.len() > 1 && !base.request.is_to_every_node())?;
    let across = 2 + points.titles[2..].iter().position(|title| title.starts_with(&titles[0]))? as u16;
    let is_unbroken = titles.len() == 2 && base.is_convex();
    let mut chart = Chart::new(if is_unbroken { ChartType::ScatterStraightWithMarkers } else { ChartType::Scatter });
    let (mut first, mut is_empty) = (1, true);
    for answer in comparison.answers().iter().take(MOST_SERIES) {
        let count = answer.outcome.points().len() as u32;
        if count > 0 {
            let [xs, ys] = [across, across + 1].map(|column| (POINTS, first, column, first + count - 1, column));
            chart.add_series().set_name((POINTS, first, 0)).set_categories(xs).set_values(ys);
            is_empty = false;
        }
        first += count.max(1);
    }
    describe(&mut chart, base, across);
    (!is_empty).then_some(chart)
}
