//! Text for people.

mod designs;
mod grid;
mod plot;
mod rolling;

use std::io::{self, Write};

use super::view::{Sheet, Table, standing};
use super::{Rows, Style, printable};
use crate::{Answer, Comparison};
pub(super) use grid::Grid;
pub(super) use rolling::Rolling;

pub(super) fn write(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    heading(answer, &answer.headline(), out)?;
    notice(answer, out)?;
    if let Some(table) = style.point.zip(style.rows).and_then(|(index, rows)| answer.table(index, rows)) {
        return section(&table.heading, table.sheet, style, out);
    }
    match style.point {
        _ if answer.outcome.points().is_empty() => {
            answer.shortfall_sheets().into_iter().try_for_each(|(title, sheet)| section(title, sheet, style, out))
        }
        None if !answer.is_single() => front(answer, style, out),
        point => plan(answer, point.unwrap_or(0), style, out),
    }?;
    if style.point.is_none() || answer.is_single() { baseline(answer, style, out) } else { Ok(()) }
}

fn baseline(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    answer.baseline_tables().into_iter().try_for_each(|table| titled(table, style, out))
}

pub(super) fn comparison(comparison: &Comparison, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", printable(&comparison.headline()))?;
    facts(comparison.base().facts().into_iter().filter(|(label, _)| *label != "Scenario"), out)?;
    section("", comparison.table().into_sheet(), style, out)?;
    comparison.sites().into_iter().try_for_each(|sites| section("", sites.into_sheet(), style, out))?;
    section_notes(&comparison.sentences(), out)?;
    for answer in comparison.answers() {
        let Some(mut best) = answer.price_tables(0).into_iter().next() else { continue };
        best.heading = format!("{}: {}", answer.scenario().unwrap_or_default(), best.heading);
        titled(best, style, out)?;
    }
    comparison.baselines().into_iter().try_for_each(|table| titled(table, style, out))?;
    comparison.base().baseline_tables().into_iter().try_for_each(|mut table| {
        table.heading += &format!(" in {}", comparison.base().scenario().unwrap_or_default());
        titled(table, style, out)
    })
}

pub(super) fn heading(answer: &Answer, headline: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", printable(headline))?;
    facts(answer.facts(), out)
}

fn facts(facts: impl IntoIterator<Item = (&'static str, String)>, out: &mut dyn Write) -> io::Result<()> {
    facts.into_iter().try_for_each(|(label, text)| writeln!(out, "{label:9} {}", printable(&text)))
}

pub(super) fn notice(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let Some((status, text)) = answer.notice() else { return Ok(()) };
    writeln!(out, "\n{}: {}", status.to_uppercase(), printable(&text))
}

fn front(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    if let Some(plot) = style.terminal.and_then(|width| plot::draw(answer, width)) {
        write!(out, "\n{plot}")?;
    }
    designs::write(answer, style, out)?;
    section("", answer.points_sheet(), style, out)
}

fn plan(answer: &Answer, index: usize, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let points = answer.outcome.points();
    let point = &points[index];
    let mut title = String::new();
    if !answer.is_single() {
        let traits = [standing(point), (!point.proven).then_some("not proven")];
        title = format!("Point {} of {}", index + 1, points.len());
        title.extend(traits.into_iter().flatten().flat_map(|text| [", ", text]));
    }
    let mut values = answer.values_sheet(point);
    values.notes.extend(answer.exact_values(point));
    values.notes.extend(answer.design_notes(index));
    section(&title, values, style, out)?;
    if let Some(goals) = answer.goals_sheet(point) {
        section("", goals, style, out)?;
    }
    let mut tables = answer.tables(index);
    tables.sort_by_key(|table| !matches!(table.rows, Rows::Nodes | Rows::Unmet));
    tables.into_iter().try_for_each(|table| section(&table.heading, table.sheet, style, out))?;
    answer.stages_sheet().map_or(Ok(()), |stages| section("", stages, style, out))?;
    answer.price_tables(index).into_iter().try_for_each(|table| titled(table, style, out))
}

pub(super) fn titled(mut table: Table, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    section(&printable(&std::mem::take(&mut table.heading)), table.into_sheet(), style, out)
}

fn section(title: &str, mut sheet: Sheet, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}{title}", if title.is_empty() { "" } else { "\n" })?;
    let mut notes = std::mem::take(&mut sheet.notes);
    if sheet.length > 0 {
        let mut grid = Grid::new(style.terminal, sheet.titles.len());
        grid.write(sheet, true, out)?;
        notes.extend(grid.hint());
    }
    section_notes(&notes, out)
}

fn section_notes(notes: &[String], out: &mut dyn Write) -> io::Result<()> {
    if !notes.is_empty() {
        writeln!(out)?;
    }
    notes.iter().try_for_each(|note| writeln!(out, "{}", printable(note)))
}
