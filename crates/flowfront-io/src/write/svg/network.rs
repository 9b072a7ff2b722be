//! A plan, or the proof that there is none, on a drawing of the network.

use std::collections::{BTreeMap, BTreeSet};

use flowfront::{ActivityKind, Network, Number};

use super::{FAINT, INK, Key, MUTED, Svg, circle, polyline, square, stroke, text_width};
use crate::Answer;
use crate::write::view::{Cell, Drawing, Leg, Modes, Place, Table, extent, shown};

const WIDTH: f64 = 640.0;
const TALLEST: f64 = 560.0;
/// Room for names beside the outermost nodes.
const BORDER: Place = [70.0, 26.0];
/// With more legs than this, amounts and arrows would hide the drawing.
const MOST_ANNOTATED: usize = 80;
const MOST_PRICES: usize = 5;
const MODE_COLOURS: [&str; 6] = ["#0b5fa5", "#d55e00", "#009e73", "#b5529b", "#7a6a00", "#56b4e9"];
const DASHES: [&str; 6] = ["none", "9 3", "3 2", "12 3 3 3", "16 4", "5 5"];
const FAULT: &str = "#c0262d";
const OPEN: &str = "#00704f";
const SEA: &str = "#e4eef6";
const COAST: &str = "#b4c9da";
const FRONTIER: &str = "#d3c8b8";

pub(super) fn draw(answer: &Answer, point: Option<usize>) -> Svg {
    let mut svg = Svg::new(WIDTH, 0.0);
    if let Some(network) = &answer.network {
        let legs = legs(answer, network, point);
        let drawing = answer.drawing(network, legs.iter().map(|leg| leg.arc));
        if !drawing.nodes.is_empty() {
            let mut scene = Scene::new(answer, network, drawing, &mut svg);
            if let Some(index) = point {
                scene.note_nodes(index);
                scene.note_directions(index);
            }
            scene.arcs(&mut svg, &legs);
            scene.nodes(&mut svg, &legs);
            scene.amounts(&mut svg, &legs);
            svg.legend(scene.keys());
        }
    }
    match point {
        Some(index) => {
            let values = answer.titles().into_iter().zip(&answer.outcome.points()[index].values);
            svg.paragraph(
                &values.map(|(title, value)| format!("{title} {}", shown(value))).collect::<Vec<_>>().join(", "),
            );
            if answer.has_activities() {
                svg.paragraph("Amounts are totals over all products, periods and trips, and both ways along a link.");
            }
            answer.design_notes(index).iter().for_each(|note| svg.paragraph(note));
            answer.price_tables(index).first().iter().for_each(|table| worth_raising(&mut svg, table));
        }
        None => svg.paragraph(&answer.headline()),
    }
    svg
}

/// A caption with the first rows of the table of capacities that are most worth raising.
fn worth_raising(svg: &mut Svg, table: &Table) {
    let entry = |row: &Vec<Cell>| {
        let words = row.iter().filter(|cell| matches!(cell, Cell::Text(_))).map(Cell::shown);
        format!("{} {}", Vec::from_iter(words).join(", "), row.last().map(Cell::shown).unwrap_or_default())
    };
    match Vec::from_iter(table.rows.iter().take(MOST_PRICES).map(entry)) {
        entries if entries.is_empty() => svg.paragraph(&table.heading),
        entries => {
            svg.paragraph(&format!("{}, with the price of one more unit: {}.", table.heading, entries.join("; ")))
        }
    }
}

/// The legs of one point; or else of every route, or of the proof.
fn legs(answer: &Answer, network: &Network, point: Option<usize>) -> Vec<Leg> {
    match (point, answer.outcome.points().len()) {
        (_, 0) => answer.culprits().0.into_iter().map(|arc| Leg::of_flow(network, arc, &1.into())).collect(),
        (None, count) if answer.request.is_route() => {
            let legs = (0..count).flat_map(|index| answer.legs(index)).map(|leg| (leg.arc, leg));
            legs.collect::<BTreeMap<_, _>>().into_values().collect()
        }
        (point, _) => answer.legs(point.unwrap_or(0)),
    }
}

/// The land behind a map whose unit square starts at `[left, top]` and is `scale` wide.
fn outlines(svg: &mut Svg, drawing: &Drawing, [left, top]: Place, scale: f64) {
    let Some(outlines) = drawing.outlines() else { return };
    let (height, scale) = (svg.height, scale * outlines.step);
    // An inner figure cuts off what reaches beyond it.
    svg.body += &format!("<svg width=\"{WIDTH}\" height=\"{height:.1}\">\n");
    svg.path(&format!("M0 0H{WIDTH}V{height:.1}H0z"), &format!("fill=\"{SEA}\""));
    let pen = format!("transform=\"translate({left:.1} {top}) scale({scale})\" stroke-width=\"{:.1}\"", 0.6 / scale);
    svg.path(&outlines.land, &format!("{pen} fill=\"#fff\" fill-rule=\"evenodd\" stroke=\"{COAST}\""));
    svg.path(&outlines.borders, &format!("{pen} fill=\"none\" stroke=\"{FRONTIER}\""));
    svg.body += "</svg>\n";
    svg.height += 18.0;
    svg.text(
        [WIDTH - 4.0, height + 11.0],
        &format!("text-anchor=\"end\" font-size=\"9\" fill=\"{MUTED}\""),
        outlines.credit,
    );
}

struct Scene<'a> {
    answer: &'a Answer,
    network: &'a Network,
    drawing: Drawing,
    modes: Option<Modes<'a>>,
    /// Whether each site is open.
    sites: BTreeMap<usize, bool>,
    unmet: BTreeMap<usize, Number>,
    /// The arcs that are used both ways, and so get no arrow.
    two_way: BTreeSet<u32>,
    /// The middle and the width of every text so far.
    texts: Vec<(Place, f64)>,
}

impl<'a> Scene<'a> {
    fn new(answer: &'a Answer, network: &'a Network, mut drawing: Drawing, svg: &mut Svg) -> Self {
        let [_, size] = extent(drawing.places.iter().copied());
        let scale =
            ((WIDTH - 2.0 * BORDER[0]) / size[0].max(0.01)).min((TALLEST - 2.0 * BORDER[1]) / size[1].max(0.01));
        let left = (WIDTH - size[0] * scale) / 2.0;
        svg.height = size[1] * scale + 2.0 * BORDER[1];
        outlines(svg, &drawing, [left, BORDER[1]], scale);
        drawing.places.iter_mut().for_each(|at| *at = [left + at[0] * scale, BORDER[1] + at[1] * scale]);
        let modes = Modes::of(network).filter(|_| !answer.outcome.points().is_empty());
        let (sites, unmet, two_way, texts) = Default::default();
        Self { answer, network, drawing, modes, sites, unmet, two_way, texts }
    }

    /// Takes the open sites and the unmet demand from the point at `index`.
    fn note_nodes(&mut self, index: usize) {
        if !self.drawing.sites.is_empty() || self.answer.allows_shortage() {
            let Some(flows) = self.answer.node_flows(index) else { return };
            let design = self.answer.outcome.points()[index].design.as_deref();
            self.sites = self.drawing.sites.iter().map(|&node| (node, !flows.throughput(node).is_zero())).collect();
            self.sites.extend(design.iter().flat_map(|design| &design.sites).map(|&site| (site as usize, true)));
            self.unmet = flows.shortages().filter(|(node, _)| self.drawing.nodes.binary_search(node).is_ok()).collect();
        }
    }

    fn note_directions(&mut self, index: usize) {
        let plan = self.answer.activities(index);
        let [forward, backward] = [ActivityKind::Flow, ActivityKind::Reverse]
            .map(|kind| plan.iter().filter(|(it, _)| it.kind == kind).map(|(it, _)| it.index).collect::<BTreeSet<_>>());
        self.two_way = &forward & &backward;
    }

    /// An arc's outline and its middle.
    fn curve(&self, slot: usize) -> (String, Place) {
        let [[x0, y0], [x1, y1]] = self.drawing.ends[slot].map(|node| self.drawing.places[node]);
        let length = (x1 - x0).hypot(y1 - y0);
        if length == 0.0 {
            return (circle([x0, y0 - 9.0], 9.0), [x0, y0 - 18.0]);
        }
        let bow = self.drawing.bends[slot] * (length / 8.0).min(9.0) / length;
        let bowed = |bow: f64| [(x0 + x1) / 2.0 + (y1 - y0) * bow, (y0 + y1) / 2.0 - (x1 - x0) * bow];
        let [x, y] = bowed(2.0 * bow);
        let via = if bow == 0.0 { "L".into() } else { format!("Q{x:.1} {y:.1} ") };
        (format!("M{x0:.1} {y0:.1}{via}{x1:.1} {y1:.1}"), bowed(bow))
    }

    fn arcs(&self, svg: &mut Svg, legs: &[Leg]) {
        svg.path(&(0..self.drawing.arcs.len()).map(|slot| self.curve(slot).0).collect::<String>(), &stroke(FAINT, 0.6));
        let largest = legs.iter().map(|leg| leg.amount.to_f64()).fold(0.0, f64::max);
        let thickest = if legs.len() <= MOST_ANNOTATED && self.shows_amounts() { 4.5 } else { 1.5 };
        for leg in legs {
            let (outline, [x, y]) = self.curve(self.drawing.arc_slot(leg.arc));
            let mode = self.modes.as_ref().map_or(0, |modes| modes.index(leg.arc));
            let colour = if self.answer.outcome.points().is_empty() { FAULT } else { MODE_COLOURS[mode] };
            let width = 0.8 + thickest * leg.amount.to_f64() / largest;
            svg.path(&outline, &format!("{} stroke-dasharray=\"{}\"", stroke(colour, width), DASHES[mode]));
            let [from, to] = <[usize; 2]>::from(leg.ends).map(|node| self.drawing.places[self.drawing.node_slot(node)]);
            let length = (to[0] - from[0]).hypot(to[1] - from[1]);
            if legs.len() <= MOST_ANNOTATED && length > 20.0 && !self.two_way.contains(&leg.arc) {
                let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) / length * (3.0 + width * 0.6));
                let tip =
                    polyline([[x + dx * 1.3, y + dy * 1.3], [x - dx + dy, y - dy - dx], [x - dx - dy, y - dy + dx]]);
                svg.path(&(tip + "z"), &format!("fill=\"{colour}\""));
            }
        }
    }

    fn shows_amounts(&self) -> bool {
        !self.answer.request.is_route() && !self.answer.outcome.points().is_empty()
    }

    fn nodes(&mut self, svg: &mut Svg, legs: &[Leg]) {
        const MOST_NODES: usize = 300;
        // Each node has the first rank that fits: at fault or short or a site, a start or an end, on the way, idle.
        let mut ranks: Vec<u8> = self.drawing.roles.iter().map(|&role| if role == 0 { 3 } else { 1 }).collect();
        for node in legs.iter().flat_map(|leg| <[usize; 2]>::from(leg.ends)) {
            let rank = &mut ranks[self.drawing.node_slot(node)];
            *rank = 2.min(*rank);
        }
        self.answer.culprits().1.into_iter().for_each(|node| ranks[self.drawing.node_slot(node)] = 0);
        for &node in self.sites.keys().chain(self.unmet.keys()) {
            ranks[self.drawing.node_slot(node)] = 0;
        }
        let mut slots: Vec<_> = (0..ranks.len()).filter(|&slot| ranks.len() <= MOST_NODES || ranks[slot] < 2).collect();
        slots.sort_by_key(|&slot| ranks[slot]);
        slots.truncate(MOST_NODES);
        let colour = |scene: &Self, slot: usize| match scene.sites.get(&scene.drawing.nodes[slot]) {
            Some(&is_open) => {
                if is_open {
                    OPEN
                } else {
                    MUTED
                }
            }
            None => [FAULT, INK, INK, MUTED][ranks[slot] as usize],
        };
        for &slot in &slots {
            let (node, at, colour) = (self.drawing.nodes[slot], self.drawing.places[slot], colour(self, slot));
            if self.unmet.contains_key(&node) {
                svg.path(&circle(at, 7.0), &unmet_attributes());
            }
            match self.drawing.roles[slot] {
                _ if self.sites.contains_key(&node) => svg.path(&triangle(at), &site_attributes(self.sites[&node])),
                _ if self.unmet.contains_key(&node) => {}
                1 => svg.path(&square(at, 4.5), &format!("fill=\"{colour}\"")),
                -1 => svg.path(&circle(at, 4.5), &format!("fill=\"{colour}\"")),
                _ => svg.path(&circle(at, 3.0), &format!("fill=\"#fff\" stroke=\"{colour}\"")),
            }
            self.texts.push((at, 6.0));
        }
        for slot in slots {
            let node = self.drawing.nodes[slot];
            let shortage = self.unmet.get(&node).map(|amount| format!(" −{}", amount.rounded(5))).unwrap_or_default();
            let name = format!("{}{shortage}", self.network.node_name(node));
            self.label(svg, self.drawing.places[slot], &name, colour(self, slot));
        }
    }

    fn amounts(&mut self, svg: &mut Svg, legs: &[Leg]) {
        if legs.len() <= MOST_ANNOTATED && self.shows_amounts() {
            for leg in legs {
                let colour = MODE_COLOURS[self.modes.as_ref().map_or(0, |modes| modes.index(leg.arc))];
                let (_, middle) = self.curve(self.drawing.arc_slot(leg.arc));
                self.label(svg, middle, &leg.amount.rounded(5).to_string(), colour);
            }
        }
    }

    /// Writes `text` on the first side of a place that is free, if one is.
    fn label(&mut self, svg: &mut Svg, [x, y]: Place, text: &str, colour: &str) {
        let width = text_width(text) * 0.92;
        let aside = (width / 2.0 + 8.0).copysign(x - WIDTH / 2.0);
        let is_free = |at: &Place| {
            let overlaps = |(other, size): &(Place, f64)| {
                (other[0] - at[0]).abs() < (size + width) / 2.0 + 2.0 && (other[1] - at[1]).abs() < 12.0
            };
            (width / 2.0..WIDTH - width / 2.0).contains(&at[0]) && !self.texts.iter().any(overlaps)
        };
        if let Some(at) = [[x + aside, y], [x, y - 13.0], [x, y + 14.0], [x - aside, y]].into_iter().find(is_free) {
            self.texts.push((at, width));
            // A halo of its own, since not every converter knows paint-order.
            for paint in ["fill=\"#fff\" stroke=\"#fff\" stroke-width=\"3\"".into(), format!("fill=\"{colour}\"")] {
                svg.text([at[0], at[1] + 4.0], &format!("text-anchor=\"middle\" font-size=\"11\" {paint}"), text);
            }
        }
    }

    fn keys(&self) -> Vec<Key> {
        let modes = self.modes.iter().flat_map(|modes| modes.names.iter().enumerate()).map(|(mode, &name)| -> Key {
            let attributes = format!("{} stroke-dasharray=\"{}\"", stroke(MODE_COLOURS[mode], 2.5), DASHES[mode]);
            (Box::new(|[x, y]| polyline([[x - 10.0, y], [x + 11.0, y]])), attributes, name.into())
        });
        let [start, end] =
            if self.answer.request.options.from.is_some() { ["origin", "destination"] } else { ["supply", "demand"] };
        let ends: [(i8, Key); 2] = [
            (1, (Box::new(|at| square(at, 4.5)), String::new(), start.into())),
            (-1, (Box::new(|at| circle(at, 4.5)), String::new(), end.into())),
        ];
        let ends = ends.into_iter().filter(|(role, _)| self.drawing.roles.contains(role)).map(|(_, key)| key);
        let sites = [(true, "open site"), (false, "closed site")].into_iter();
        let sites = (sites.filter(|(is_open, _)| self.sites.values().any(|it| it == is_open)))
            .map(|(is_open, name)| -> Key { (Box::new(triangle), site_attributes(is_open), name.into()) });
        let unmet: Key = (Box::new(|at| circle(at, 6.0)), unmet_attributes(), "unmet demand".into());
        modes.chain(ends).chain(sites).chain((!self.unmet.is_empty()).then_some(unmet)).collect()
    }
}

fn triangle([x, y]: Place) -> String {
    polyline([[x, y - 7.5], [x + 6.8, y + 4.5], [x - 6.8, y + 4.5]]) + "z"
}

fn site_attributes(is_open: bool) -> String {
    if is_open { format!("fill=\"{OPEN}\"") } else { format!("fill=\"#fff\" stroke=\"{MUTED}\"") }
}

fn unmet_attributes() -> String {
    format!("fill=\"#fff\" stroke=\"{FAULT}\" stroke-width=\"2\"")
}
