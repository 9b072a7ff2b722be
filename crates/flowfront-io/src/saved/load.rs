//! Loads a result from its JSON. Only the shape is checked here; the claims are for `verify`.

use std::path::Path;
use std::sync::Arc;

use flowfront::{Error, Facet, Flag, Front, Infeasibility, Network, Outcome, Place, Result, Scenario, message};
use serde::Deserialize;
use serde_json::Deserializer;

use super::check::{Checked, Sizes, index, indices};
use super::criterion::SavedCriterion;
use super::decide::SavedChanges;
use super::design::{Designs, SavedFacilities};
use super::network::SavedNetwork;
use super::number::{Twinned, Written};
use super::point::{Before, SavedPoint};
use super::proof::{
    SavedCut, SavedCycle, SavedImbalance, SavedLimit, SavedNoRoute, SavedNoWholeNumber, SavedShortfall,
};
use crate::answer::{Answer, SCHEMA};
use crate::facilities::Facilities;
use crate::stats::Stats;
use crate::{Comparison, Request};

impl Answer {
    /// Loads the one result in a file.
    pub fn load(path: &Path) -> Result<Self> {
        only(Self::load_all(path)?, &Place::in_file(path.display()))
    }

    /// Loads every result in a file: at least one, and one for each scenario or each query of routes.
    ///
    /// Where the file has routes but not their network, that is read again from the recorded files.
    pub fn load_all(path: &Path) -> Result<Vec<Self>> {
        let place = Place::in_file(path.display());
        let bytes =
            std::fs::read(path).map_err(|error| Error::at(place.clone(), format!("cannot be read: {error}")))?;
        // Some shells add a byte-order mark, or write UTF-16, when they redirect standard output.
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        parse(&text, &place, path.parent().unwrap_or(path))
    }

    /// Loads the one result in `text`.
    pub fn from_json(text: &str) -> Result<Self> {
        let place = Place::named("the JSON text");
        only(parse(text, &place, Path::new(""))?, &place)
    }
}

impl Comparison {
    /// Loads the results of all scenarios in a file.
    pub fn load(path: &Path) -> Result<Self> {
        Self::new(Answer::load_all(path)?).map_err(|fault| fault.with_place(Place::in_file(path.display())))
    }

    /// Loads the results of all scenarios in `text`.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::new(parse(text, &Place::named("the JSON text"), Path::new(""))?)
    }
}

fn only(mut answers: Vec<Answer>, place: &Place) -> Result<Answer> {
    match answers.len() {
        1 => Ok(answers.remove(0)),
        count => {
            Err(Error::at(place.clone(), format!("holds {count} results, one a line"))
                .with_mend("load one line at a time"))
        }
    }
}

fn parse(text: &str, place: &Place, folder: &Path) -> Result<Vec<Answer>> {
    let damaged =
        |cause: String| Error::at(place.clone(), format!("the result is damaged: {cause}")).with_mend("save it again");
    let mut answers: Vec<Answer> = Vec::new();
    for saved in Deserializer::from_str(text).into_iter::<Saved>() {
        let mut saved = match saved {
            Ok(saved) if (1..=SCHEMA).contains(&saved.schema) => saved,
            Ok(saved) => return Err(other_schema(place, saved.schema)),
            Err(error) => return Err(foreign(text, place).unwrap_or_else(|| damaged(error.to_string()))),
        };
        let earlier = answers.iter().rev().find(|it| it.network.is_some() && it.scenario_changes().is_empty());
        let is_of_files = saved.network.is_none();
        let mut network = match (saved.network.take(), earlier) {
            (Some(network), _) => Some(Arc::new(network.build().map_err(damaged)?)),
            _ if !saved.points.iter().chain(&saved.baseline).any(SavedPoint::has_plan) => None,
            (None, Some(Answer { request, network, .. }))
                if request.files == saved.problem.files && request.reading == saved.problem.reading =>
            {
                network.clone()
            }
            _ => Some(Arc::new(saved.problem.read_recorded(folder).map_err(|fault| needs_files(place, &fault))?)),
        };
        let changes = saved.scenario_changes.iter().map(|changes| changes.build(Sizes::of(network.as_deref())));
        let changes = changes.collect::<Checked<Vec<_>>>().map_err(damaged)?.concat();
        if let Some(network) = network.as_mut().filter(|_| is_of_files && !changes.is_empty()) {
            *network = network.changed(&changes).map_err(|fault| damaged(fault.to_string()))?.into();
        }
        let scenario = saved.scenario.take().map(|name| Scenario::new(name, changes).into());
        answers.push(Answer { scenario, ..saved.build(network).map_err(damaged)? });
    }
    if answers.is_empty() { Err(no_result(place)) } else { Ok(answers) }
}

/// The error for a text that was never a result of this version, if `text` is one.
fn foreign(text: &str, place: &Place) -> Option<Error> {
    #[derive(Deserialize)]
    struct Head {
        schema: Option<u64>,
    }
    match Deserializer::from_str(text).into_iter::<Head>().next() {
        _ if !text.trim_start().starts_with('{') => Some(no_result(place)),
        Some(Ok(Head { schema: None })) => Some(no_result(place)),
        Some(Ok(Head { schema: Some(schema) })) if !(1..=SCHEMA).contains(&schema) => Some(other_schema(place, schema)),
        _ => None,
    }
}

fn no_result(place: &Place) -> Error {
    let mend = message!("save one with {}", Flag::set("o", "result.json"));
    Error::at(place.clone(), "this is not a flowfront result").with_mend(mend)
}

fn needs_files(place: &Place, fault: &Error) -> Error {
    let within = fault.place().map(|place| format!("{place}: ")).unwrap_or_default();
    let reason = message!("the result needs its network's files, but {within}{}", fault.reason().clone());
    Error::at(place.clone(), reason).with_any_mend(fault.mend().cloned())
}

fn other_schema(place: &Place, schema: u64) -> Error {
    let reason = format!("the result has schema {schema}, but this version reads 1 to {SCHEMA}");
    Error::at(place.clone(), reason).with_mend("use a newer flowfront")
}

#[derive(Deserialize)]
struct Saved {
    schema: u64,
    status: String,
    criteria: Vec<SavedCriterion>,
    limited: Option<Vec<SavedCriterion>>,
    problem: Request,
    points: Vec<SavedPoint>,
    #[serde(default)]
    facilities: SavedFacilities,
    baseline: Option<SavedPoint>,
    scenario: Option<String>,
    #[serde(default)]
    scenario_changes: Vec<SavedChanges>,
    network: Option<SavedNetwork>,
    stats: Option<Stats>,
    gap: Option<Written>,
    exact_gap: Option<Written>,
    amount: Option<Written>,
    exact_amount: Option<Written>,
    #[serde(default)]
    bounds: Vec<Vec<Written>>,
    exact_bounds: Option<Vec<Vec<Written>>>,
    #[serde(default)]
    facets: Vec<SavedFacet>,
    #[serde(default)]
    frozen: Vec<Vec<u32>>,
    cut: Option<SavedCut>,
    imbalance: Option<SavedImbalance>,
    no_whole_number: Option<SavedNoWholeNumber>,
    no_route: Option<SavedNoRoute>,
    unmet_limit: Option<SavedLimit>,
    shortfall: Option<SavedShortfall>,
    #[serde(default)]
    no_whole_plan: bool,
    cycle: Option<SavedCycle>,
}

impl Saved {
    fn build(mut self, network: Option<Arc<Network>>) -> Checked<Answer> {
        let criteria = self.criteria.drain(..).map(SavedCriterion::build).collect::<Checked<Vec<_>>>()?;
        let (request, stats) = (self.problem.clone(), self.stats.take());
        let limited = match self.limited.take() {
            Some(limited) => limited.into_iter().map(SavedCriterion::build).collect::<Checked<_>>()?,
            None => request.limited_columns(),
        };
        let facilities = std::mem::take(&mut self.facilities).build()?;
        let sizes = Sizes::of(network.as_deref());
        let baseline = self.baseline.take().map(|saved| {
            let mut designs = Designs::new(network.as_deref(), &facilities);
            saved.baseline(criteria.len(), network.as_deref(), &mut designs).map_err(|it| format!("its baseline: {it}"))
        });
        let baseline = baseline.transpose()?;
        let least_schema = if network.as_deref().is_some_and(Network::has_activities) { SCHEMA } else { self.schema };
        let front = |saved: Self| saved.front(criteria.len(), network.as_deref(), &facilities, sizes.arcs);
        let outcome = match self.status.as_str() {
            "complete" => Outcome::Complete(front(self)?),
            "approximate" => Outcome::Approximate(front(self)?),
            "partial" => Outcome::Partial(front(self)?),
            "infeasible" => Outcome::Infeasible(self.infeasibility(sizes)?),
            "unbounded" => Outcome::Unbounded(self.cycle.ok_or("it is unbounded, but has no cycle")?.build(sizes)?),
            status => return Err(format!("{status:?} is no status")),
        };
        if criteria.is_empty() && !outcome.points().is_empty() {
            return Err("it has points, but no criteria".into());
        }
        let facilities = network.as_deref().map_or(facilities, |network| Facilities::of(network, outcome.points()));
        let answer = Answer {
            request,
            criteria,
            limited,
            network,
            facilities,
            outcome,
            baseline: None,
            scenario: None,
            stats,
            least_schema,
            subject: None,
        };
        Ok(baseline.into_iter().fold(answer, Answer::with_baseline))
    }

    fn front(self, criteria: usize, network: Option<&Network>, facilities: &Facilities, arcs: usize) -> Checked<Front> {
        let mut designs = Designs::new(network, facilities);
        let (mut front, mut before) = (Front::default(), Before::default());
        let has_full_flows = self.points.iter().any(SavedPoint::has_full_flow);
        for (number, saved) in (1..).zip(self.points) {
            let point = saved
                .build(criteria, network, &before, &mut designs)
                .map_err(|cause| format!("point {number}: {cause}"))?;
            if has_full_flows {
                before.flow.advance(&point.changes);
                before.activities.advance(&point.activities);
            }
            front.points.push(point);
        }
        if front.points.last().is_some_and(|last| last.joined) {
            return Err("its last point is joined, but no point follows".into());
        }
        if front.points.iter().any(|point| point.joined) && criteria != 2 {
            return Err("it has a segment, but not two criteria".into());
        }
        front.gap = self.gap.map(|gap| gap.or_exactly(self.exact_gap));
        front.amount = self.amount.map(|amount| amount.or_exactly(self.exact_amount));
        front.bounds = self.bounds.or_exactly(self.exact_bounds);
        if front.bounds.iter().any(|bound| bound.len() != criteria) {
            return Err("a bound does not have one value for each criterion".into());
        }
        front.facets = self.facets.into_iter().map(|facet| facet.build(front.points.len())).collect();
        front.frozen = self.frozen.iter().map(|stage| indices("arc", stage, arcs)).collect::<Checked<_>>()?;
        Ok(front)
    }

    fn infeasibility(self, sizes: Sizes) -> Checked<Infeasibility> {
        (self.cut.map(|cut| cut.build(sizes.arcs)))
            .or(self.imbalance.map(|imbalance| Ok(imbalance.build())))
            .or(self.no_whole_number.map(|arc| arc.build(sizes.arcs)))
            .or(self.no_route.map(|pair| Ok(pair.build())))
            .or(self.unmet_limit.map(SavedLimit::build))
            .or(self.shortfall.map(|shortfall| shortfall.build(sizes)))
            .or(self.no_whole_plan.then_some(Ok(Infeasibility::NoWholePlan)))
            .unwrap_or_else(|| Err("it is infeasible, but does not say why".into()))
    }
}

#[derive(Deserialize)]
struct SavedFacet {
    weights: Vec<Written>,
    exact_weights: Option<Vec<Written>>,
    points: Vec<u32>,
}

impl SavedFacet {
    /// A file from which a point was deleted still loads, so that `verify` can name the gap.
    fn build(self, points: usize) -> Facet {
        let mut facet = Facet::default();
        facet.weights = self.weights.or_exactly(self.exact_weights);
        let known = self.points.iter().filter_map(|&number| index("point", number, points).ok());
        facet.points = known.map(|point| point as usize).collect();
        facet
    }
}
