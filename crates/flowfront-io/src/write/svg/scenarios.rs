//! Scenarios side by side: their fronts in the same plots, or a bar for each plan.

use std::collections::HashSet;

use flowfront::{Number, Outcome, Sense};

use super::plot::{baseline_key, cell, plots};
use super::{BASELINE, INK, Key, MARGIN, MUTED, Svg, circle, diamond, polyline, square, stroke, text_width};
use crate::write::view::{Cell, Place, Table, axis_title, design_colour, grouped, rough};
use crate::{Answer, Comparison};

const WIDTH: f64 = 560.0;
const BAR_SPACING: f64 = 22.0;
/// The room beside the bars, for the names and for the values.
const WIDEST_NAME: f64 = 170.0;
const WIDEST_VALUE: f64 = 140.0;

pub(super) fn draw(comparison: &Comparison) -> Svg {
    let base = comparison.base();
    let has_points = comparison.answers().iter().any(|answer| !answer.outcome.points().is_empty());
    if has_points && !base.is_single() && base.criteria.len() > 1 && !base.request.is_to_every_node() {
        return fronts(comparison);
    }
    let mut svg = Svg::new(WIDTH, 0.0);
    let table = comparison.table();
    (0..base.criteria.len()).for_each(|at| bars(&mut svg, comparison, &table, at));
    svg
}

/// The first scenario is black, and the others differ in both colour and shape.
fn look(number: usize) -> (&'static str, fn(Place, f64) -> String) {
    let shapes: [fn(Place, f64) -> String; 3] = [circle, square, |at, r| diamond(at, r * 1.35)];
    (number.checked_sub(1).map_or(INK, design_colour), shapes[number % shapes.len()])
}

/// Its name, cut to the width `room`.
fn name_of(answer: &Answer, room: f64) -> String {
    let mut name = answer.scenario().unwrap_or_default().to_owned();
    if text_width(&name) > room {
        name = name.chars().take(room as usize).collect();
        while text_width(&name) > room - 8.0 && name.pop().is_some() {}
        name.push('…');
    }
    name
}

/// Its status, unless it is complete.
fn status_of(answer: &Answer) -> Option<&'static str> {
    (!matches!(answer.outcome, Outcome::Complete(_))).then(|| answer.outcome.status())
}

fn fronts(comparison: &Comparison) -> Svg {
    let (answers, base) = (comparison.answers(), comparison.base());
    let (mut svg, plots) = plots(base, answers.iter().flat_map(|answer| answer.outcome.points()));
    // The first lies on top and is thinnest, so that it shows where others run along it.
    for (plot, (number, answer)) in plots.iter().flat_map(|it| answers.iter().enumerate().rev().map(move |a| (it, a))) {
        let ((colour, shape), points) = (look(number), answer.outcome.points());
        plot.lines(&mut svg, answer, |_| stroke(colour, if number == 0 { 1.2 } else { 2.0 }));
        let lines = answer.lines();
        let radius = if lines.iter().filter(|line| line.is_none()).count() > 200 { 1.2 } else { 2.6 };
        // The corners within a line would only crowd the plot.
        let is_inner = |index: usize| lines[index].is_some() && index > 0 && lines[index - 1].is_some();
        for (is_open_end, fill) in [(false, colour), (true, "#fff")] {
            let marked = (0..points.len()).filter(|&index| !is_inner(index) && points[index].dominated == is_open_end);
            let mut taken = HashSet::new();
            let places = marked.map(|index| plot.place(&points[index])).filter(|&at| taken.insert(cell(at)));
            svg.path(
                &String::from_iter(places.map(|at| shape(at, radius))),
                &format!("fill=\"{fill}\" stroke=\"{colour}\""),
            );
        }
    }
    let room = svg.width / 2.0;
    let key = |(number, answer): (usize, &Answer)| -> Key {
        let ((colour, shape), has_points) = (look(number), !answer.outcome.points().is_empty());
        let name = name_of(answer, room) + &status_of(answer).map(|it| format!(" ({it})")).unwrap_or_default();
        (
            Box::new(move |at| if has_points { shape(at, 4.0) } else { String::new() }),
            format!("fill=\"{colour}\""),
            name,
        )
    };
    svg.legend(answers.iter().enumerate().map(key).chain(base.baseline().map(baseline_key)).collect());
    svg
}

/// A bar for each scenario's best value in one criterion, and for the baseline's.
fn bars(svg: &mut Svg, comparison: &Comparison, table: &Table, at: usize) {
    let (base, criterion) = (comparison.base(), &comparison.base().criteria[at]);
    // After the name, the status and a front's size, the table has a value and a percentage for each criterion.
    let column = 2 + usize::from(!base.is_single()) + 2 * at;
    let row = |(number, answer): (usize, &Answer)| {
        let best = if let Cell::Exact(best) = &table.rows[number][column] { Some(best) } else { None };
        (name_of(answer, WIDEST_NAME), best, status_of(answer), if number == 0 { MUTED } else { design_colour(0) })
    };
    let mut rows: Vec<_> = comparison.answers().iter().enumerate().map(row).collect();
    rows.extend(base.baseline().map(|it| ("baseline".into(), Some(&it.point.values[at]), None, BASELINE)));
    let values = || rows.iter().filter_map(|row| row.1).map(Number::to_f64);
    let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
    let left = MARGIN + rows.iter().map(|row| text_width(&row.0)).fold(0.0, f64::max) + 8.0;
    let x = |value: f64| left + (value - low) / (high - low).max(f64::MIN_POSITIVE) * (WIDTH - WIDEST_VALUE - left);
    let title = axis_title(criterion) + if criterion.sense() == Sense::Max { " (maximised)" } else { "" };
    svg.text([MARGIN, svg.height + 22.0], "font-size=\"13\" font-weight=\"bold\"", &title);
    svg.height += 30.0;
    let (top, first) = (svg.height, rows[0].1);
    for (number, (name, value, status, colour)) in rows.iter().enumerate() {
        let y = svg.height + BAR_SPACING / 2.0;
        svg.text([left - 8.0, y + 4.0], "text-anchor=\"end\"", name);
        let Some(value) = value else {
            svg.text([x(0.0), y + 4.0], &format!("fill=\"{MUTED}\" font-style=\"italic\""), status.unwrap_or_default());
            svg.height += BAR_SPACING;
            continue;
        };
        svg.path(&polyline([[x(0.0), y], [x(value.to_f64()), y]]), &stroke(colour, BAR_SPACING - 8.0));
        let change = first.filter(|_| number > 0).and_then(|first| (*value - first).checked_div(&first.abs()));
        let change =
            change.map(|it| format!(" ({}{}%)", if it > Number::ZERO { "+" } else { "" }, rough(100.0 * it.to_f64())));
        let text = format!("{}{}{}", brief(value), change.unwrap_or_default(), if status.is_some() { "*" } else { "" });
        svg.text([x(high) + 6.0, y + 4.0], "", &text.replace('-', "−"));
        svg.height += BAR_SPACING;
    }
    if let Some(level) = first.map(|first| x(first.to_f64())) {
        svg.path(&polyline([[level, top], [level, svg.height]]), &(stroke(INK, 0.8) + " stroke-dasharray=\"3 2\""));
    }
    if rows.iter().any(|(_, value, status, _)| value.is_some() && status.is_some()) {
        svg.paragraph("* Not proven best.");
    }
}

/// A value with six digits, or its whole part if that has more.
fn brief(value: &Number) -> String {
    let rounded = value.rounded((value.to_f64().abs().log10() as usize + 1).max(6));
    format!("{}{}", if rounded == *value { "" } else { "≈" }, grouped(&rounded))
}
