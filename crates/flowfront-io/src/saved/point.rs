//! The points of a saved result.

use flowfront::{Activity, Baseline, Class, Compromise, Network, Number, Point, Route};
use serde::Deserialize;

use super::activities::SavedActivities;
use super::check::{Checked, Sizes, index, indices, latest_by_key};
use super::decide::{SavedEntry, SavedPrices};
use super::design::{Designs, SavedDesign};
use super::number::{Twinned, Written};
use crate::replay::Replay;

/// The plan of the point before, from which a full one is told apart.
#[derive(Default)]
pub(super) struct Before {
    pub flow: Replay,
    pub activities: Replay<Activity>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct SavedPoint {
    values: Vec<Written>,
    exact: Option<Vec<Written>>,
    class: Option<String>,
    proven: Option<bool>,
    joined: bool,
    dominated: bool,
    design: Option<SavedDesign>,
    weights: Vec<Written>,
    exact_weights: Option<Vec<Written>>,
    region: Vec<Vec<Written>>,
    exact_region: Option<Vec<Vec<Written>>>,
    misses: Vec<Written>,
    exact_misses: Option<Vec<Written>>,
    satisfaction: Option<Written>,
    exact_satisfaction: Option<Written>,
    memberships: Vec<Written>,
    exact_memberships: Option<Vec<Written>>,
    best: Vec<Written>,
    exact_best: Option<Vec<Written>>,
    worst: Vec<Written>,
    exact_worst: Option<Vec<Written>>,
    changes: Option<Vec<(u32, Written)>>,
    exact_changes: Option<Vec<(u32, Written)>>,
    flow: Option<Vec<(u32, Written)>>,
    exact_flow: Option<Vec<(u32, Written)>>,
    activity_changes: Option<SavedActivities>,
    activities: Option<SavedActivities>,
    nodes: Vec<String>,
    arcs: Option<Vec<u32>>,
    prices: Option<SavedPrices>,
    // A baseline is a point with these further members.
    breaches: Vec<SavedEntry>,
    improved: Vec<SavedPoint>,
    partial: bool,
}

impl SavedPoint {
    pub fn has_plan(&self) -> bool {
        self.changes.is_some() || self.flow.is_some() || self.arcs.is_some()
    }

    pub fn has_full_flow(&self) -> bool {
        self.flow.is_some() || self.activities.is_some()
    }

    /// The point; a full flow becomes the changes from `before`.
    pub fn build(
        self,
        criteria: usize,
        network: Option<&Network>,
        before: &Before,
        designs: &mut Designs,
    ) -> Checked<Point> {
        let each = |name: &str, numbers: Vec<Number>| match numbers.len() {
            count if count == criteria => Ok(numbers),
            count => Err(format!("it has {count} {name} for {criteria} criteria")),
        };
        let mut point = Point::new(each("values", self.values.or_exactly(self.exact))?);
        point.class = self.class.as_deref().map(class).transpose()?;
        point.proven = self.proven.unwrap_or(true);
        (point.joined, point.dominated) = (self.joined, self.dominated);
        point.design = self.design.map(|design| designs.build(design)).transpose()?;
        point.weights = self.weights.or_exactly(self.exact_weights);
        let corners = self.region.or_exactly(self.exact_region).into_iter();
        point.region = corners.map(|corner| each("weights", corner)).collect::<Checked<_>>()?;
        point.misses = self.misses.or_exactly(self.exact_misses);
        if let Some(satisfaction) = self.satisfaction {
            let mut compromise = Compromise::default();
            compromise.satisfaction = satisfaction.or_exactly(self.exact_satisfaction);
            compromise.memberships = each("memberships", self.memberships.or_exactly(self.exact_memberships))?;
            compromise.best = each("best values", self.best.or_exactly(self.exact_best))?;
            compromise.worst = each("worst values", self.worst.or_exactly(self.exact_worst))?;
            point.compromise = Some(Box::new(compromise));
        }
        let Some(network) = network else { return Ok(point) };
        point.prices = self.prices.map(|prices| prices.build(criteria, network).map(Box::new)).transpose()?;
        match (self.arcs, self.flow, self.changes) {
            (Some(arcs), ..) => point.route = Some(route(&self.nodes, &arcs, network)?),
            (_, Some(flow), _) => {
                point.changes = before.flow.changes_to(by_arc(flow.or_exactly(self.exact_flow), network)?)
            }
            (.., Some(changes)) => point.changes = by_arc(changes.or_exactly(self.exact_changes), network)?,
            _ => return Err("it has no flow and no route".into()),
        }
        let sizes = Sizes::of(Some(network));
        point.activities = match (self.activities, self.activity_changes) {
            (Some(all), _) => before.activities.changes_to(all.build(sizes)?),
            (_, Some(changes)) => changes.build(sizes)?,
            _ if network.has_activities() && point.route.is_none() => return Err("it has no activities".into()),
            _ => Vec::new(),
        };
        Ok(point)
    }

    pub fn baseline(mut self, criteria: usize, network: Option<&Network>, designs: &mut Designs) -> Checked<Baseline> {
        let (mut baseline, nothing) = (Baseline::default(), Before::default());
        baseline.breaches = self.breaches.drain(..).map(|breach| breach.breach(network)).collect::<Checked<_>>()?;
        let gains = self.improved.drain(..).map(|gain| gain.build(criteria, network, &nothing, designs));
        (baseline.gains, baseline.is_partial) = (gains.collect::<Checked<_>>()?, self.partial);
        if baseline.gains.len() > criteria {
            return Err("it has more improved plans than criteria".into());
        }
        baseline.point = self.build(criteria, network, &nothing, designs)?;
        Ok(baseline)
    }
}

fn class(name: &str) -> Checked<Class> {
    let known = [Class::Extreme, Class::Supported, Class::Unsupported].into_iter().find(|class| class.name() == name);
    known.ok_or_else(|| format!("{name:?} is no class"))
}

fn by_arc(mut amounts: Vec<(u32, Number)>, network: &Network) -> Checked<Vec<(u32, Number)>> {
    for (arc, _) in &mut amounts {
        *arc = index("arc", *arc, network.arc_count())?;
    }
    Ok(latest_by_key(amounts))
}

fn route(names: &[String], arcs: &[u32], network: &Network) -> Checked<Route> {
    let origin =
        network.find_node(names.first().ok_or("its route has no nodes")?).map_err(|error| error.to_string())?;
    let route = Route::new(origin as u32, indices("arc", arcs, network.arc_count())?);
    let nodes = route.nodes(|arc| network.ends(arc));
    // Arcs that do not join up are left for `verify` to report; the names alone are not kept.
    let joins_up = route.arcs.iter().zip(nodes.windows(2)).all(|(&arc, leg)| {
        let ends = network.ends(arc as usize);
        ends == (leg[0], leg[1]) || ends == (leg[1], leg[0])
    });
    if joins_up && nodes.len() == names.len() && nodes.iter().zip(names).any(|(&n, name)| network.node_name(n) != *name)
    {
        return Err("the nodes and the arcs of its route disagree".into());
    }
    Ok(route)
}
