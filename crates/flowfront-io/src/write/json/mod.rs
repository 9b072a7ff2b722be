//! The result as JSON; docs/output.md lists every member.

mod activities;
mod criterion;
mod decide;
mod design;
mod network;
pub(super) mod plan;
mod proof;
pub(crate) mod supply_chain;
pub(crate) mod value;

use std::io::{self, Write};

use flowfront::{Activity, Baseline, Facet, Front, Network, Outcome, Point};

use super::{CHUNK, Flows, drain};
use crate::Answer;
use crate::facilities::Facilities;
use crate::node_flows::NodeFlows;
use crate::replay::Replay;
use activities::activities;
use criterion::criteria;
use value::{Json, List, Nth, Object, arc_list};

/// Routes name their own nodes, and a road network would dwarf them: past this many arcs the result
/// relies on the network's files.
const LARGEST_NETWORK_BESIDE_ROUTES: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// A point a line.
    Document,
    /// Like a document, but the status comes last, when it is known.
    Streamed,
    /// One line among many, without the network.
    Line,
    /// One line among many, with its own network.
    Scenario,
}

pub(super) fn write(answer: &Answer, flows: Flows, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer::start(answer, flows, layout)?;
    answer.outcome.points().iter().try_for_each(|point| writer.point(answer, point, out))?;
    writer.finish(answer, out)
}

pub(super) struct Writer {
    json: Json,
    flows: Flows,
    layout: Layout,
    schema: u64,
    replay: Replay,
    activities: Replay<Activity>,
    /// If demand may go unmet.
    node_flows: Option<NodeFlows>,
    is_first: bool,
}

impl Writer {
    fn new(answer: &Answer, flows: Flows, layout: Layout, schema: u64) -> Self {
        let (json, replay, activities) = Default::default();
        let node_flows = answer.allows_shortage().then(|| NodeFlows::new(answer)).flatten();
        Self { json, flows, layout, schema, replay, activities, node_flows, is_first: true }
    }

    pub fn start(answer: &Answer, flows: Flows, layout: Layout) -> io::Result<Self> {
        let flows = match flows {
            // Only its route says where such a point ends.
            _ if answer.request.is_to_every_node() => Flows::Changes,
            _ if answer.network.is_none() => Flows::None,
            flows => flows,
        };
        let schema = answer.schema();
        let mut writer = Self::new(answer, flows, layout, schema);
        writer.json.open('{');
        writer.json.field("schema", schema as usize);
        writer.json.optional("scenario", answer.scenario());
        if layout != Layout::Streamed {
            writer.json.field("status", answer.outcome.status());
        }
        writer.line();
        writer.json.field("criteria", criteria(&answer.criteria, schema));
        if schema > 1 && !answer.limited.is_empty() {
            writer.line();
            writer.json.field("limited", criteria(&answer.limited, schema));
        }
        writer.line();
        writer.json.key("problem");
        writer.json.push_tamed(&serde_json::to_string(&answer.request)?);
        writer.line();
        writer.json.key("points");
        writer.json.open('[');
        Ok(writer)
    }

    fn line(&mut self) {
        if matches!(self.layout, Layout::Document | Layout::Streamed) {
            self.json.line();
        }
    }

    pub fn point(&mut self, answer: &Answer, point: &Point, out: &mut dyn Write) -> io::Result<()> {
        self.line();
        self.json.entry();
        self.json.open('{');
        self.members(answer, point);
        self.json.close('}');
        drain(&mut self.json.text, CHUNK, out)
    }

    fn members(&mut self, answer: &Answer, point: &Point) {
        let json = &mut self.json;
        json.rounded = false;
        json.plain("values", &point.values);
        let values_rounded = json.rounded;
        json.optional("class", point.class.map(|class| class.name()));
        // A stream's status comes after its points, and all flows are written alike whether streamed or not.
        let is_unsettled = self.layout == Layout::Streamed || answer.request.options.all_flows;
        if !point.proven || is_unsettled || matches!(answer.outcome, Outcome::Partial(_)) {
            json.field("proven", point.proven);
        }
        design::of_point(json, point, &answer.facilities);
        json.filled("weights", &point.weights);
        json.filled("region", &point.region);
        json.rounded = values_rounded;
        json.filled("misses", &point.misses);
        if let Some(compromise) = &point.compromise {
            json.field("satisfaction", &compromise.satisfaction);
            json.field("memberships", &compromise.memberships);
            json.field("best", &compromise.best);
            json.field("worst", &compromise.worst);
        }
        self.plan(answer, point);
        if self.json.rounded {
            self.json.fractions("exact", &point.values);
        }
        decide::of_point(&mut self.json, point, answer);
    }

    /// The members of a point whose plan is counted from zero.
    fn standalone(&mut self, answer: &Answer, point: &Point) {
        let flows = if self.flows == Flows::None { Flows::None } else { Flows::Full };
        let mut writer =
            Self { json: std::mem::take(&mut self.json), ..Self::new(answer, flows, self.layout, self.schema) };
        writer.members(answer, point);
        self.json = writer.json;
    }

    fn baseline(&mut self, answer: &Answer, baseline: &Baseline) {
        self.line();
        self.json.key("baseline");
        self.json.open('{');
        self.standalone(answer, &baseline.point);
        self.line();
        self.json.optional("message", answer.baseline_sentence());
        let breaches = baseline.breaches.iter().map(|breach| decide::breach(breach, answer.network.as_deref()));
        self.json.plain("breaches", List(breaches));
        self.json.optional("partial", baseline.is_partial.then_some(true));
        self.json.key("improved");
        self.json.open('[');
        for gain in &baseline.gains {
            self.line();
            self.json.entry();
            self.json.open('{');
            self.standalone(answer, gain);
            self.json.close('}');
        }
        self.json.close(']');
        self.json.close('}');
    }

    fn plan(&mut self, answer: &Answer, point: &Point) {
        let json = &mut self.json;
        if self.flows == Flows::None {
            return;
        }
        if let (Some(route), Some(network)) = (&point.route, &answer.network) {
            let nodes = route.nodes(|arc| network.ends(arc));
            json.field("nodes", List(nodes.iter().map(|&node| network.node_name(node))));
            json.field("arcs", arc_list(&route.arcs));
            return;
        }
        let lists_arcs = answer.is_design() && point.design.is_none();
        if self.flows == Flows::Full || lists_arcs {
            self.replay.advance(&point.changes);
        }
        if self.flows == Flows::Full {
            json.field("flow", List(self.replay.iter().map(|(arc, amount)| (Nth(arc as usize), amount))));
        } else {
            json.field("changes", List(point.changes.iter().map(|(arc, amount)| (Nth(*arc as usize), amount))));
        }
        if answer.has_activities() && self.flows == Flows::Full {
            self.activities.advance(&point.activities);
            json.plain("activities", activities(&self.activities.to_vec()));
        } else if answer.has_activities() {
            json.plain("activity_changes", activities(&point.activities));
        }
        if lists_arcs {
            json.field("opens", List(self.replay.iter().map(|(arc, _)| Nth(arc as usize))));
        }
        answer.network.iter().for_each(|network| self.unmet(network, point));
    }

    /// Unmet demand by node is held as flows are, so that a long front does not take points × nodes.
    fn unmet(&mut self, network: &Network, point: &Point) {
        let Some(flows) = &mut self.node_flows else { return };
        let changed = flows.advance_unmet(point);
        let amounts: Vec<_> = match std::mem::take(&mut self.is_first) || self.flows == Flows::Full {
            true => flows.shortages().collect(),
            false => changed.into_iter().map(|node| (node, flows.unmet(node))).collect(),
        };
        self.json.field("unmet", flows.total_unmet());
        let key = if self.flows == Flows::Full { "unmet_by_node" } else { "unmet_changes" };
        self.json.field(key, List(amounts.iter().map(|(node, amount)| (network.node_name(*node), amount))));
    }

    pub fn finish(mut self, answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
        self.json.close(']');
        if self.layout == Layout::Streamed {
            self.json.field("status", answer.outcome.status());
        }
        match &answer.outcome {
            Outcome::Infeasible(reason) => proof::infeasibility(&mut self.json, reason, self.schema),
            Outcome::Unbounded(cycle) => proof::cycle(&mut self.json, cycle),
            outcome => outcome.front().into_iter().for_each(|front| self.front(front)),
        }
        answer.baseline().into_iter().for_each(|baseline| self.baseline(answer, baseline));
        if answer.scenario.is_some() {
            self.line();
            self.json.field("scenario_changes", decide::changes(answer.scenario_changes()));
        }
        if answer.facilities != Facilities::default() {
            self.line();
            design::facilities(&mut self.json, &answer.facilities);
        }
        if let Some(network) = answer.network.as_ref().filter(|_| self.flows != Flows::None) {
            let on_file = answer.request.is_route() && !answer.request.files.is_empty();
            if self.layout != Layout::Line && !(on_file && network.arc_count() > LARGEST_NETWORK_BESIDE_ROUTES) {
                self.line();
                network::write(&mut self.json, network, answer, self.layout != Layout::Scenario, out)?;
            }
        }
        // Last, so that the time of writing is nearly whole.
        if let Some(stats) = &answer.stats {
            self.line();
            self.json.key("stats");
            self.json.push_tamed(&serde_json::to_string(&stats.until_now())?);
        }
        self.json.text.push_str("}\n");
        drain(&mut self.json.text, 0, out)
    }

    fn front(&mut self, front: &Front) {
        self.json.optional("gap", front.gap.as_ref());
        self.json.optional("amount", front.amount.as_ref());
        self.json.filled("bounds", &front.bounds);
        if !front.facets.is_empty() {
            self.line();
            self.json.plain("facets", List(front.facets.iter().map(facet)));
        }
        if !front.frozen.is_empty() && self.flows != Flows::None {
            self.line();
            self.json.field("frozen", List(front.frozen.iter().map(|arcs| arc_list(arcs))));
        }
    }
}

fn facet(facet: &Facet) -> Object<impl Fn(&mut Json)> {
    Object(|json: &mut Json| {
        json.field("weights", &facet.weights);
        json.field("points", List(facet.points.iter().map(|&point| Nth(point))));
    })
}
