//! The result in the shape that the page's script reads. Indices count from 0 here.

use std::collections::BTreeMap;
use std::io::{self, Write};

use flowfront::{Criterion, Item, Network, Number, Point};

use super::activities::Activities;
use super::designs::{self, NodeChanges};
use super::network::Backgrounds;
use super::references::Reference;
use super::table::{Exact, slots_and_amounts, table, titled};
use super::terms::Terms;
use crate::Answer;
use crate::write::json::value::{Json, List, Object, Value};
use crate::write::view::{Drawing, Line, axis_title, weight_range};
use crate::write::{CHUNK, Style, drain};

pub(super) fn write(
    answer: &Answer,
    base: Option<&Answer>,
    style: &Style,
    backgrounds: &mut Backgrounds,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (points, mut json) = (answer.outcome.points(), Json::default());
    let references = Reference::all_for(answer, base);
    let used = used_arcs(answer, &references);
    let drawn = answer.network.as_deref().map(|network| (network, answer.drawing(network, used.iter().copied())));
    json.open('{');
    json.plain("criteria", List(answer.criteria.iter().zip(answer.titles()).map(criterion)));
    json.plain("status", answer.outcome.status());
    json.optional("scenario", answer.scenario());
    if let Some(baseline) = answer.baseline() {
        json.plain("gains", List(baseline.gains.iter().map(|gain| List(gain.values.iter().map(Exact)))));
    }
    json.plain("isRoute", answer.request.is_route());
    json.plain("isEnvelope", answer.has_segments());
    json.plain("isSingle", answer.is_single());
    json.plain("opensAt", style.point);
    json.plain("groups", List(groups(answer).iter().map(|(name, members)| group(answer, name, members))));
    details(&mut json, answer);
    designs::append(&mut json, answer, drawn.as_ref().map(|(_, drawing)| drawing));
    let mut nodes = drawn.as_ref().and_then(|(network, drawing)| NodeChanges::new(answer, network, drawing));
    let has_activities = answer.has_activities() && !points.is_empty();
    let mut activities =
        drawn.as_ref().filter(|_| has_activities).map(|(network, _)| Activities::new(answer, network, &references));
    let mut append_plan = |json: &mut Json, index, point: &Point| match &mut activities {
        Some(activities) => activities.append_changes(json, index),
        None => drawn.iter().for_each(|(network, drawing)| plan(json, point, network, drawing)),
    };
    json.key("points");
    json.open('[');
    for (index, (point, line)) in points.iter().zip(answer.lines()).enumerate() {
        json.entry();
        json.object(|json| {
            rating(json, answer, index, line);
            append_plan(json, index, point);
            nodes.iter_mut().for_each(|nodes| nodes.append(json, point));
        });
        drain(&mut json.text, CHUNK, out)?;
    }
    json.close(']');
    json.key("references");
    json.open('[');
    for (index, reference) in (points.len()..).zip(&references) {
        json.entry();
        json.object(|json| {
            reference.append(json);
            append_plan(json, index, &reference.point);
            let Some((network, drawing)) = &drawn else { return };
            NodeChanges::new(reference.answer, network, drawing)
                .iter_mut()
                .for_each(|it| it.append(json, &reference.point));
            if let Some(design) = &reference.point.design {
                json.key("design");
                json.object(|json| designs::append_slots(json, design, drawing));
            }
        });
    }
    json.close(']');
    if let Some((network, drawing)) = drawn.as_ref().filter(|(_, drawing)| !drawing.nodes.is_empty()) {
        json.key("terms");
        json.open('[');
        Terms { network, drawing, used: &used, activities: activities.as_ref() }.append(&mut json, answer);
        json.close(']');
        json.key("network");
        json.object(|json| {
            super::network::append(json, answer, network, drawing, &used);
            json.optional("outlines", backgrounds.add(drawing));
            nodes.iter().for_each(|nodes| nodes.append_nodes(json));
        });
        if let Some(activities) = activities {
            json.key("activities");
            json.object(|json| activities.append(json, answer, drawing));
        }
    }
    json.close('}');
    drain(&mut json.text, 0, out)
}

/// The arcs that some plan uses or pays for, or that a proof names, rising.
fn used_arcs(answer: &Answer, references: &[Reference]) -> Vec<u32> {
    let mut used = answer.culprits().0;
    used.extend(answer.facilities.links.keys());
    used.extend(references.iter().flat_map(|it| &it.point.design).flat_map(|design| &design.links));
    for point in answer.outcome.points().iter().chain(references.iter().map(|it| &it.point)) {
        used.extend(point.changes.iter().map(|&(arc, _)| arc).chain(point.route.iter().flat_map(|r| r.arcs.clone())));
        used.extend(
            point.activities.iter().filter(|(it, _)| matches!(it.item(), Item::Arc(_))).map(|(it, _)| it.index),
        );
    }
    used.sort_unstable();
    used.dedup();
    used
}

fn criterion((criterion, name): (&Criterion, String)) -> impl Value {
    Object(move |json: &mut Json| {
        json.plain("name", &name);
        json.plain("title", axis_title(criterion));
        json.plain("kind", criterion.kind().name());
        json.plain("sense", criterion.sense().name());
    })
}

/// The points that compete with each other: all, or the routes that end at the same node.
fn groups(answer: &Answer) -> Vec<(String, Vec<usize>)> {
    let (mut groups, mut positions) = (Vec::<(String, Vec<usize>)>::new(), BTreeMap::new());
    for (index, point) in answer.outcome.points().iter().enumerate() {
        let name = if answer.request.is_to_every_node() { answer.end(point) } else { "".into() };
        let position = *positions.entry(name).or_insert_with_key(|name| {
            groups.push((name.to_string(), Vec::new()));
            groups.len() - 1
        });
        groups[position].1.push(index);
    }
    groups
}

fn group(answer: &Answer, name: &str, members: &[usize]) -> impl Value {
    Object(move |json: &mut Json| {
        json.plain("name", name);
        json.plain("members", members);
        if let Some(balance) = answer.balance(members) {
            json.key("compromise");
            json.object(|json| {
                json.plain("point", balance.point);
                json.plain("values", &balance.values);
                json.optional("mix", balance.mix.as_ref().map(|(index, share)| (*index, Exact(share))));
            });
        }
    })
}

fn rating(json: &mut Json, answer: &Answer, index: usize, line: Option<Line>) {
    let point = &answer.outcome.points()[index];
    json.plain("values", List(point.values.iter().map(Exact)));
    json.optional("class", point.class.map(|class| class.name()));
    json.optional("unproven", (!point.proven).then_some(true));
    json.optional("dominated", point.dominated.then_some(true));
    json.optional("joined", line.map(|_| true));
    json.optional("unprovenSegment", (line == Some(Line::Unproven)).then_some(true));
    json.optional("price", answer.step_price(index).map(|price| price.to_f64()));
    match weight_range(point).filter(|_| answer.criteria.len() == 2) {
        Some([low, high]) => json.plain("shares", (low, high)),
        None => json.filled("weights", &point.weights.iter().map(Number::to_f64).collect::<Vec<_>>()),
    }
}

/// Slots and amounts in turn: the changes of a flow, or the legs of a route, −1 where one runs backwards.
fn plan(json: &mut Json, point: &Point, network: &Network, drawing: &Drawing) {
    json.key("plan");
    let Some(route) = &point.route else {
        let changes = point.changes.iter().map(|(arc, amount)| (drawing.arc_slot(*arc), amount.clone()));
        return slots_and_amounts(json, changes);
    };
    let leg = |(&arc, start): (&u32, usize)| {
        (drawing.arc_slot(arc), Number::from(if network.ends(arc as usize).0 == start { 1 } else { -1 }))
    };
    slots_and_amounts(json, route.arcs.iter().zip(route.nodes(|arc| network.ends(arc))).map(leg));
}

/// The tables that come ready: those of `solve`, `compromise` and a shortfall, of the baseline, and of prices.
fn details(json: &mut Json, answer: &Answer) {
    let point = answer.outcome.points().first().filter(|_| answer.is_single());
    let sheets = [
        (
            "Memberships",
            false,
            point.filter(|point| point.compromise.is_some()).map(|point| answer.values_sheet(point)),
        ),
        ("Goals", false, point.and_then(|point| answer.goals_sheet(point))),
        ("Stages", true, answer.stages_sheet()),
    ];
    json.key("details");
    json.open('[');
    let shortfall = answer.shortfall_sheets().into_iter().map(|(title, sheet)| (title, false, Some(sheet)));
    for (title, is_aside, sheet) in sheets.into_iter().chain(shortfall) {
        let Some(sheet) = sheet else { continue };
        json.entry();
        json.object(|json| {
            json.plain("title", title);
            json.plain("before", if is_aside { "points" } else { "legs" });
            table(json, sheet);
        });
    }
    let priced = (0..answer.outcome.points().len())
        .flat_map(|at| answer.price_tables(at).into_iter().map(move |it| (Some(at), it)));
    for (point, table) in answer.baseline_tables().into_iter().map(|table| (None, table)).chain(priced) {
        json.entry();
        json.object(|json| {
            json.plain("id", table.name.replace('_', "-") + "-table");
            json.plain("before", "designs");
            json.optional("point", point);
            titled(json, table);
        });
    }
    json.close(']');
}
