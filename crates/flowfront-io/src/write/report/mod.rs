//! The page: one HTML file that holds its style, its script and its data, and loads nothing.

mod activities;
mod data;
mod designs;
mod network;
mod references;
mod scenarios;
mod table;
mod terms;

use std::io::{self, Write};

use crate::write::{Style, escaped, svg};
use crate::{Answer, Comparison};
use network::Backgrounds;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// Each module follows those that it imports.
const MODULES: &[&str] = &[
    include_str!("script/dom.js"),
    include_str!("script/format.js"),
    include_str!("script/fraction.js"),
    include_str!("script/result.js"),
    include_str!("script/segments.js"),
    include_str!("script/state.js"),
    include_str!("script/figure.js"),
    include_str!("script/labels.js"),
    include_str!("script/designs.js"),
    include_str!("script/plans.js"),
    include_str!("script/filter.js"),
    include_str!("script/activities.js"),
    include_str!("script/marks.js"),
    include_str!("script/scatter.js"),
    include_str!("script/steps.js"),
    include_str!("script/parallel.js"),
    include_str!("script/sliders.js"),
    include_str!("script/along.js"),
    include_str!("script/camera.js"),
    include_str!("script/sites.js"),
    include_str!("script/outlines.js"),
    include_str!("script/map.js"),
    include_str!("script/tables.js"),
    include_str!("script/panel.js"),
    include_str!("script/compare.js"),
    include_str!("script/parts.js"),
    include_str!("script/totals.js"),
    include_str!("script/link.js"),
    include_str!("script/baseline.js"),
    include_str!("script/scenarios.js"),
    include_str!("script/tidy.js"),
    include_str!("script/save.js"),
    include_str!("script/main.js"),
];

pub(super) fn write(answer: &Answer, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    fill(answer, None, style, out)
}

pub(super) fn write_comparison(comparison: &Comparison, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    fill(comparison.base(), Some(comparison), style, out)
}

/// The page that opens with `answer`.
fn fill(answer: &Answer, comparison: Option<&Comparison>, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let title = comparison.map_or_else(|| answer.headline(), Comparison::headline);
    let mut backgrounds = Backgrounds::default();
    // The template is cut up once, so a user's text is never searched for slots.
    let mut pieces = TEMPLATE.split("{{");
    out.write_all(pieces.next().unwrap_or_default().as_bytes())?;
    for (slot, after) in pieces.filter_map(|piece| piece.split_once("}}")) {
        match slot {
            "title" => out.write_all(escaped(&title).as_bytes()),
            "status" => out.write_all(answer.outcome.status().as_bytes()),
            "result" => result(answer, None, style, &mut backgrounds, out),
            "scenarios" => out.write_all(comparison.map(scenarios::overview).unwrap_or_default().as_bytes()),
            "others" => comparison.iter().flat_map(|it| &it.answers()[1..]).try_for_each(|other| {
                out.write_all(b"<template>")?;
                result(other, Some(answer), style, &mut backgrounds, out)?;
                out.write_all(b"</template>\n")
            }),
            "outlines" => out.write_all(backgrounds.array().as_bytes()),
            "version" => out.write_all(env!("CARGO_PKG_VERSION").as_bytes()),
            "style" => out.write_all(STYLE.as_bytes()),
            "script" => out.write_all(script().as_bytes()),
            _ => unreachable!("the template has no slot {slot}"),
        }?;
        out.write_all(after.as_bytes())?;
    }
    Ok(())
}

/// The heading of an answer, and its data.
fn result(
    answer: &Answer,
    base: Option<&Answer>,
    style: &Style,
    backgrounds: &mut Backgrounds,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (title, notice) = (escaped(&answer.headline()), notice(answer).unwrap_or_default());
    writeln!(out, "<h1>{title}</h1>\n<dl id=\"facts\">{}</dl>\n{notice}", facts(answer))?;
    if let Some(sentence) = svg::baseline_words(answer) {
        writeln!(out, "<p id=\"baseline\"><span>{}</span></p>", escaped(&sentence))?;
    }
    out.write_all(b"<script id=\"data\" type=\"application/json\">")?;
    data::write(answer, base, style, backgrounds, out)?;
    out.write_all(b"</script>")
}

fn facts(answer: &Answer) -> String {
    answer
        .facts()
        .iter()
        .map(|(label, text)| format!("<div><dt>{label}</dt><dd>{}</dd></div>", escaped(text)))
        .collect()
}

fn notice(answer: &Answer) -> Option<String> {
    let (status, text) = answer.notice()?;
    Some(format!("<p id=\"notice\"><strong>{status}.</strong> {}</p>", escaped(&text)))
}

/// The modules as one, since a single file has nothing to import from.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}
