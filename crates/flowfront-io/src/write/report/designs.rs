//! Designs, and what each plan brings to its sites and customers, in the page's data.

use std::collections::BTreeSet;

use flowfront::{Design, Network, Number, Point, TermKind};

use super::table::slots_and_amounts;
use crate::Answer;
use crate::node_flows::NodeFlows;
use crate::write::json::value::{Json, List, Object};
use crate::write::view::{Drawing, Stretch, design_colour};

/// A design's name lists this many sites and links, and counts the rest.
const MOST_NAMED: usize = 30;

/// Appends each design once, and its stretches. Past two criteria the points have no order to follow, so all points of
/// a design make one stretch.
pub(super) fn append(json: &mut Json, answer: &Answer, drawing: Option<&Drawing>) {
    let stretches = answer.stretches();
    let mut designs: Vec<Vec<&Stretch>> = Vec::new();
    for stretch in &stretches {
        designs.resize(designs.len().max(stretch.number + 1), Vec::new());
        designs[stretch.number].push(stretch);
    }
    let design = |own: &Vec<&Stretch>, json: &mut Json| {
        let Stretch { number, design, .. } = own[0];
        json.plain("number", number + 1);
        json.plain("name", answer.design_words(design, MOST_NAMED));
        json.plain("colour", design_colour(*number));
        drawing.iter().for_each(|drawing| append_slots(json, design, drawing));
    };
    json.plain("designs", List(designs.iter().map(|own| Object(move |json: &mut Json| design(own, json)))));
    let members = |own: &[&Stretch], json: &mut Json| {
        json.plain("design", own[0].number);
        json.plain("members", List(own.iter().flat_map(|stretch| stretch.points.clone())));
    };
    if answer.criteria.len() != 2 {
        json.plain("stretches", List(designs.iter().map(|own| Object(move |json: &mut Json| members(own, json)))));
        return;
    }
    let in_order = |at: usize, json: &mut Json| {
        let stretch = &stretches[at];
        members(&[stretch], json);
        json.plain("ranges", List((0..2).map(|criterion| answer.range_words(stretch, criterion))));
        json.optional("doubt", answer.doubt_words(stretch));
        let change = |before: usize| answer.change_words(stretches[before].design, stretch.design, MOST_NAMED);
        json.optional("change", at.checked_sub(1).map(change));
    };
    json.plain("stretches", List((0..stretches.len()).map(|at| Object(move |json: &mut Json| in_order(at, json)))));
}

/// Appends a design's sites and links to the open object.
pub(super) fn append_slots(json: &mut Json, design: &Design, drawing: &Drawing) {
    json.plain("sites", List(design.sites.iter().map(|&site| drawing.node_slot(site as usize))));
    json.plain("links", List(design.links.iter().map(|&link| drawing.arc_slot(link))));
}

/// Follows the sites' throughput and the unmet demand from point to point.
pub(super) struct NodeChanges<'a> {
    network: &'a Network,
    drawing: &'a Drawing,
    flows: NodeFlows,
    is_first: bool,
}

impl<'a> NodeChanges<'a> {
    /// `None` if the answer has neither sites nor shortage, or has activities, whose tables hold both.
    pub fn new(answer: &Answer, network: &'a Network, drawing: &'a Drawing) -> Option<Self> {
        let matters = !answer.has_activities() && !answer.columns_of(&[TermKind::Open, TermKind::Short]).is_empty();
        Some(Self { network, drawing, flows: matters.then(|| NodeFlows::new(answer))??, is_first: true })
    }

    /// Appends what `point` changes, as slots and amounts in turn.
    pub fn append(&mut self, json: &mut Json, point: &Point) {
        let mut short = self.flows.advance(point);
        if std::mem::take(&mut self.is_first) {
            let is_drawn = |node: &usize| self.drawing.nodes.binary_search(node).is_ok();
            short = self.flows.shortages().map(|(node, _)| node).filter(is_drawn).collect();
        }
        let ends = point.changes.iter().flat_map(|&(arc, _)| <[usize; 2]>::from(self.network.ends(arc as usize)));
        let sites: BTreeSet<_> = ends.filter(|node| self.drawing.sites.binary_search(node).is_ok()).collect();
        self.amounts(json, "throughput", sites.into_iter().map(|node| (node, self.flows.throughput(node))));
        self.amounts(json, "unmet", short.into_iter().map(|node| (node, self.flows.unmet(node))));
    }

    /// Appends the sites with their capacities, and the demands that may go unmet, to the open drawing.
    pub fn append_nodes(&self, json: &mut Json) {
        let capacities = self.drawing.sites.iter().filter_map(|&node| Some((node, self.network.node_capacity(node)?)));
        self.amounts(json, "capacities", capacities);
        let demands = self.drawing.nodes.iter().filter_map(|&node| Some((node, self.flows.demand(node)?)));
        self.amounts(json, "demands", demands.filter(|(_, demand)| !demand.is_zero()));
    }

    fn amounts(&self, json: &mut Json, key: &str, amounts: impl Iterator<Item = (usize, Number)>) {
        let mut amounts = amounts.peekable();
        if amounts.peek().is_some() {
            json.key(key);
            slots_and_amounts(json, amounts.map(|(node, amount)| (self.drawing.node_slot(node), amount)));
        }
    }
}
