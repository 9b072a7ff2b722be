//! A result with everything needed to show it.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use flowfront::{
    Baseline, Column, Command, Control, Criterion, Design, Kind, Limit, Network, Outcome, Point, Problem, Scenario,
    TermKind,
};

use crate::Request;
use crate::facilities::Facilities;
use crate::stats::Stats;

/// The newest version of the JSON. A result that an older one can hold is written in that.
pub(crate) const SCHEMA: u64 = 2;

/// An outcome with the question that it answers and the network that it speaks of.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) request: Request,
    pub(crate) criteria: Vec<Criterion>,
    /// What each limit and then each goal measures.
    pub(crate) limited: Vec<Criterion>,
    pub(crate) network: Option<Arc<Network>>,
    pub(crate) facilities: Facilities,
    pub(crate) outcome: Outcome,
    pub(crate) baseline: Option<Arc<Baseline>>,
    pub(crate) scenario: Option<Arc<Scenario>>,
    pub(crate) stats: Option<Stats>,
    /// The schema that its network needs, or that it was saved in. It outlasts the network.
    pub(crate) least_schema: u64,
    /// What to call its one plan, if that is no answer to the request but stands beside one, as a baseline does.
    pub(crate) subject: Option<String>,
}

impl Answer {
    /// The answer to `problem`; there is no problem if the run was stopped while reading.
    pub fn new(mut request: Request, problem: Option<&Problem>, outcome: Outcome) -> Self {
        // JSON cannot hold a path that is not Unicode, and that must not cost the result.
        let tame = |path: &mut PathBuf| *path = path.to_string_lossy().into_owned().into();
        request.files.iter_mut().map(|file| &mut file.path).chain(request.reading.files_mut()).for_each(tame);
        request.reading.baseline.iter_mut().chain(&mut request.reading.scenarios).for_each(tame);
        let criteria = match problem {
            Some(problem) => problem.criteria().to_vec(),
            None => request.options.criteria.iter().filter_map(|text| text.parse().ok()).collect(),
        };
        let limited = match problem {
            Some(problem) => problem.limits().iter().chain(problem.goals()).map(|it| it.criterion().clone()).collect(),
            None => request.limited_columns(),
        };
        let network = problem.map(|problem| problem.network().clone());
        let facilities =
            network.as_deref().map(|network| Facilities::of(network, outcome.points())).unwrap_or_default();
        let least_schema = if network.as_deref().is_some_and(Network::has_activities) { SCHEMA } else { 1 };
        Self {
            request,
            criteria,
            limited,
            network,
            facilities,
            outcome,
            baseline: None,
            scenario: None,
            stats: None,
            least_schema,
            subject: None,
        }
    }

    /// What was asked.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// The criteria, in the order of each point's values.
    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// The network; `None` if the result holds no plans. One that was loaded from JSON has no
    /// numeric columns of arcs but the criteria's, and of nodes but those that terms count.
    pub fn network(&self) -> Option<&Arc<Network>> {
        self.network.as_ref()
    }

    /// The points, or the proof that there are none.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// Today's plan, if the result has one.
    pub fn baseline(&self) -> Option<&Baseline> {
        self.baseline.as_deref()
    }

    /// This answer with a baseline of the same problem.
    #[must_use]
    pub fn with_baseline(mut self, baseline: Baseline) -> Self {
        if let Some(network) = &self.network {
            self.facilities.extend(&Facilities::of(network, [&baseline.point].into_iter().chain(&baseline.gains)));
        }
        Self { baseline: Some(baseline.into()), ..self }
    }

    /// The name of the scenario that it answers, if it is one of several.
    pub fn scenario(&self) -> Option<&str> {
        self.scenario.as_ref().map(|scenario| scenario.name.as_str())
    }

    /// Says that its network is that of its files after the changes of `scenario`.
    #[must_use]
    pub fn with_scenario(self, scenario: Scenario) -> Self {
        Self { scenario: Some(scenario.into()), ..self }
    }

    /// This answer with the prices of the point at `index`. `problem` is the one that it answers.
    pub fn with_prices(mut self, index: usize, problem: &Problem, control: &Control) -> flowfront::Result<Self> {
        self.check_point(Some(index))?;
        if let Outcome::Complete(front) | Outcome::Approximate(front) | Outcome::Partial(front) = &mut self.outcome {
            front.points[index].prices = Some(flowfront::prices(problem, front, index, control)?.into());
        }
        Ok(self)
    }

    /// The same question with another outcome, and no baseline.
    pub(crate) fn with_outcome(&self, outcome: Outcome) -> Self {
        Self {
            request: self.request.clone(),
            criteria: self.criteria.clone(),
            limited: self.limited.clone(),
            network: self.network.clone(),
            facilities: self.facilities.clone(),
            outcome,
            baseline: None,
            scenario: self.scenario.clone(),
            stats: None,
            least_schema: self.least_schema,
            subject: None,
        }
    }

    /// The oldest version of the JSON that holds this result.
    pub(crate) fn schema(&self) -> u64 {
        let is_new = |it: &Point| it.design.is_some() || it.joined || it.dominated || it.prices.is_some();
        let is_plain = self.measured().all(Criterion::is_plain) && !self.has_segments() && !self.has_open_total();
        let is_alone = self.baseline.is_none() && self.scenario.is_none();
        if is_plain && is_alone && !self.outcome.points().iter().any(is_new) { self.least_schema } else { SCHEMA }
    }

    /// This answer with the points that were streamed past it.
    pub(crate) fn with_points(mut self, points: Vec<Point>) -> Self {
        if let Outcome::Complete(front) | Outcome::Approximate(front) | Outcome::Partial(front) = &mut self.outcome {
            front.points = points;
        }
        self
    }

    /// A heading for each criterion: its column's name, spelt in full where two share a column.
    pub(crate) fn titles(&self) -> Vec<String> {
        let is_shared = |name| self.criteria.iter().filter(|other| other.name() == name).count() > 1;
        let titles = self.criteria.iter().map(|c| if is_shared(c.name()) { c.to_string() } else { c.name().into() });
        titles.collect()
    }

    /// The name of the node at which a point's route ends.
    pub(crate) fn end(&self, point: &Point) -> Cow<'_, str> {
        let (Some(route), Some(network)) = (&point.route, &self.network) else { return "".into() };
        network.node_name(*route.nodes(|arc| network.ends(arc)).last().expect("a route has an origin"))
    }

    /// Whether a criterion depends on which arcs a flow uses, so that those are worth listing.
    pub(crate) fn is_design(&self) -> bool {
        !self.request.is_route() && !self.criteria.iter().map(Criterion::kind).all(Kind::is_linear)
    }

    /// The criteria, then what the limits and goals measure.
    pub(crate) fn measured(&self) -> impl Iterator<Item = &Criterion> {
        self.criteria.iter().chain(&self.limited)
    }

    /// Whether the amount is a total over the nodes, whose supplies and demands are then upper limits.
    pub(crate) fn has_open_total(&self) -> bool {
        let options = &self.request.options;
        let is_open = options.amount.is_some() || self.criteria.iter().any(|it| it.kind() == Kind::Amount);
        is_open && options.from.is_none() && !self.request.is_route()
    }
}

/// For the command line, and for Python, which sends a result apart from its network.
#[doc(hidden)]
impl Answer {
    pub fn stats(&self) -> Option<&Stats> {
        self.stats.as_ref()
    }

    #[must_use]
    pub fn with_stats(self, stats: Option<Stats>) -> Self {
        Self { stats, ..self }
    }

    /// With no network it holds no plans, but keeps the names in its designs.
    #[must_use]
    pub fn with_network(self, network: Option<Arc<Network>>) -> Self {
        Self { network, ..self }
    }

    /// The request must have the same limits and goals.
    #[must_use]
    pub fn with_request(self, request: Request) -> Self {
        Self { request, ..self }
    }

    /// What its scenario changes in the network of its files.
    pub fn scenario_changes(&self) -> &[flowfront::Change] {
        self.scenario.as_ref().map_or(&[], |scenario| &scenario.changes)
    }

    pub fn outcome_mut(&mut self) -> &mut Outcome {
        &mut self.outcome
    }

    /// Whether some term counts unmet demand.
    pub fn allows_shortage(&self) -> bool {
        self.measured().flat_map(Criterion::terms).any(|term| term.kind == TermKind::Short)
    }

    /// Whether every mixture of two plans is a plan too, so that the front is unbroken.
    pub fn is_convex(&self) -> bool {
        let is_linear = self.measured().all(|criterion| criterion.kind().is_linear());
        !self.request.is_route() && !self.request.options.integer && is_linear
    }

    /// Whether the question has a front of segments, gaps and lone points, in which only `joined` points are joined.
    pub fn has_segments(&self) -> bool {
        let grows_with_flow = |criterion: &Criterion| criterion.kind().is_linear() || criterion.kind() == Kind::Mixed;
        (self.request.command == Command::Front && !self.request.options.integer && self.subject.is_none())
            && (self.criteria.len() == 2 && self.criteria.iter().all(grows_with_flow))
            && !self.measured().map(Criterion::kind).all(Kind::is_linear)
    }

    /// The columns of all measured terms of these kinds, each once.
    pub fn columns_of(&self, kinds: &[TermKind]) -> Vec<&str> {
        term_columns(self.measured(), kinds)
    }

    /// The columns of the nodes that some term counts.
    pub fn node_columns(&self) -> Vec<&str> {
        self.columns_of(&[TermKind::Node, TermKind::Open, TermKind::Short, TermKind::Stock])
    }

    /// Whether it holds plans as activities.
    pub fn has_activities(&self) -> bool {
        self.network.as_deref().is_some_and(Network::has_activities) && !self.request.is_route()
    }

    /// The names of a design's sites, then of its links.
    pub fn design_names(&self, design: &Design) -> Vec<&str> {
        self.facilities.names(design)
    }
}

impl Request {
    /// What each limit and each goal measures, if each is on one column.
    pub(crate) fn limited_columns(&self) -> Vec<Criterion> {
        let limits = self.options.limit.iter().chain(&self.options.goal).filter_map(|text| text.parse::<Limit>().ok());
        limits.map(|limit| limit.criterion().clone()).collect()
    }

    pub(crate) fn is_route(&self) -> bool {
        self.command == Command::Routes || self.options.route
    }

    pub(crate) fn is_to_every_node(&self) -> bool {
        self.command == Command::Routes && self.options.to.is_none()
    }
}

fn term_columns<'a>(criteria: impl IntoIterator<Item = &'a Criterion>, kinds: &[TermKind]) -> Vec<&'a str> {
    let mut columns = Vec::new();
    for term in criteria.into_iter().flat_map(Criterion::terms).filter(|term| kinds.contains(&term.kind)) {
        if !columns.contains(&term.column.as_str()) {
            columns.push(&term.column);
        }
    }
    columns
}

/// The arcs' columns that the criteria are worked out from, each once.
pub(crate) fn criterion_columns<'a>(network: &'a Network, criteria: &'a [Criterion]) -> Vec<(&'a str, &'a Column)> {
    let names = term_columns(criteria, &[TermKind::Flow, TermKind::Fixed]);
    names.into_iter().filter_map(|name| Some((name, network.column(name).ok()?))).collect()
}
