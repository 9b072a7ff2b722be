//! A result: its points and plans, and its files.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use flowfront::{Activity, Class, Control, Detail, Front, Number, Outcome, Point, Problem};
use flowfront_io::write::{Format, Style};
use flowfront_io::{NodeFlows, Plan, Replay, Request, Stats};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::activities::{self, Column};
use crate::errors::{in_keywords, of_writing};
use crate::network::Network;
use crate::outcome::{breaches, outcome_facts, price_facts};
use crate::run::Run;
use crate::values::{Value, described, point_facts};
use crate::{from_json, refusal, tables, to_json};

#[pyclass(frozen, module = "flowfront._native")]
pub struct Answer {
    pub inner: flowfront_io::Answer,
    /// How many points have been replayed, and the flow after them. Points are mostly visited in order, and
    /// each then costs only its own changes.
    replayed: Replayed<u32>,
    /// The same for the activities, and for what passes each node.
    activities: Replayed<Activity>,
    node_flows: Mutex<Option<(usize, NodeFlows)>>,
    /// The library's warnings, until Python takes them.
    pub warnings: Mutex<Vec<String>>,
}

type Replayed<K> = Mutex<(usize, Replay<K>)>;
type AtNodes = Vec<(usize, Value)>;

impl From<flowfront_io::Answer> for Answer {
    fn from(inner: flowfront_io::Answer) -> Self {
        let (replayed, activities, node_flows, warnings) = Default::default();
        Self { inner, replayed, activities, node_flows, warnings }
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Answer {
    /// Without `plans` it drops the network, and so records the criteria that were the network's default.
    pub fn keeping(answer: flowfront_io::Answer, plans: bool) -> Self {
        if plans {
            return answer.into();
        }
        let mut request = answer.request().clone();
        request.options.criteria = answer.criteria().iter().map(ToString::to_string).collect();
        answer.with_request(request).with_network(None).into()
    }

    pub fn new(request: Request, problem: &Problem, outcome: Outcome, plans: bool) -> Self {
        Self::keeping(flowfront_io::Answer::new(request, Some(problem), outcome), plans)
    }

    /// This answer with the warnings of its run and, given how long that took, with its statistics.
    pub fn after(self, control: &Control, solving: Option<Duration>) -> Self {
        self.note_warnings(control);
        let stats = solving.map(|solving| Stats::new(control.statistics(), None, solving));
        Self { inner: self.inner.with_stats(stats), ..self }
    }

    fn note_warnings(&self, control: &Control) {
        lock(&self.warnings).extend(control.take_warnings().iter().map(in_keywords));
    }

    fn at_nodes(
        &self,
        index: usize,
        exact: bool,
        read: impl Fn(&NodeFlows) -> Vec<(usize, Number)>,
    ) -> PyResult<AtNodes> {
        self.point(index)?;
        let mut state = lock(&self.node_flows);
        if state.as_ref().is_none_or(|(count, _)| *count > index + 1) {
            *state = NodeFlows::new(&self.inner).map(|flows| (0, flows));
        }
        let Some((count, flows)) = &mut *state else { return Ok(Vec::new()) };
        for point in &self.inner.outcome().points()[*count..=index] {
            flows.advance(point);
        }
        *count = index + 1;
        Ok(read(flows).into_iter().map(|(node, amount)| (node, Value::new(amount, exact))).collect())
    }

    pub fn point(&self, index: usize) -> PyResult<&Point> {
        self.inner.outcome().points().get(index).ok_or_else(|| PyIndexError::new_err("there is no such point"))
    }

    /// The nonzero flows of a point, by rising arc.
    pub fn flow_of(&self, index: usize) -> PyResult<Vec<(u32, Number)>> {
        self.replay(&self.replayed, index, |point| &point.changes)
    }

    /// The nonzero activities of a point, in rising order.
    pub fn activities_of(&self, index: usize) -> PyResult<Vec<(Activity, Number)>> {
        self.replay(&self.activities, index, |point| &point.activities)
    }

    fn replay<K: Copy + Ord>(
        &self,
        state: &Replayed<K>,
        index: usize,
        changes: fn(&Point) -> &[(K, Number)],
    ) -> PyResult<Vec<(K, Number)>> {
        let (point, points) = (self.point(index)?, self.inner.outcome().points());
        if index == 0 {
            return Ok(changes(point).iter().filter(|(_, amount)| !amount.is_zero()).cloned().collect());
        }
        let mut replayed = lock(state);
        if replayed.0 > index + 1 {
            *replayed = Default::default();
        }
        let (count, amounts) = &mut *replayed;
        points[*count..=index].iter().for_each(|point| amounts.advance(changes(point)));
        *count = index + 1;
        Ok(amounts.to_vec())
    }
}

pub fn style(flows: &str, point: Option<usize>, terminal: Option<usize>) -> PyResult<Style> {
    let mut style = Style::default();
    (style.flows, style.point, style.terminal) = (flows.parse().map_err(refusal)?, point, terminal);
    Ok(style)
}

pub fn text_format(name: &str) -> Format {
    match name {
        "json" => Format::Json,
        "html" => Format::Html,
        "svg" => Format::Svg,
        _ => Format::Table,
    }
}

#[pymethods]
impl Answer {
    #[getter]
    fn status(&self) -> &'static str {
        self.inner.outcome().status()
    }

    #[getter]
    fn criteria(&self) -> Vec<(String, String, &'static str, &'static str)> {
        described(self.inner.criteria())
    }

    #[getter]
    fn request(&self) -> PyResult<String> {
        to_json(self.inner.request())
    }

    #[getter]
    fn has_plans(&self) -> bool {
        self.inner.network().is_some()
    }

    #[getter]
    fn is_convex(&self) -> bool {
        self.inner.is_convex()
    }

    #[getter]
    fn has_segments(&self) -> bool {
        self.inner.has_segments()
    }

    #[getter]
    fn allows_shortage(&self) -> bool {
        self.inner.allows_shortage()
    }

    #[getter]
    fn has_activities(&self) -> bool {
        self.inner.has_activities()
    }

    /// The columns of the arcs that the criteria count.
    #[getter]
    fn arc_columns(&self) -> Vec<&str> {
        let terms = self.inner.criteria().iter().flat_map(|criterion| criterion.terms());
        terms.filter(|term| term.kind.is_of_arcs()).map(|term| term.column.as_str()).collect()
    }

    /// The columns of the nodes that some term counts.
    #[getter]
    fn node_columns(&self) -> Vec<&str> {
        self.inner.node_columns()
    }

    #[getter]
    fn stats(&self) -> PyResult<Option<String>> {
        self.inner.stats().map(to_json).transpose()
    }

    fn with_stats(&self, stats: Option<&str>) -> PyResult<Self> {
        let answer = Self::from(self.inner.clone().with_stats(stats.map(from_json).transpose()?));
        *lock(&answer.warnings) = self.take_warnings();
        Ok(answer)
    }

    fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut lock(&self.warnings))
    }

    fn network(&self) -> Option<Network> {
        self.inner.network().map(|network| Network::in_memory(network.clone(), &self.inner.request().reading))
    }

    #[getter]
    fn scenario(&self) -> Option<&str> {
        self.inner.scenario()
    }

    /// `base` after the changes of its scenario; `None` if there are none.
    fn changed(&self, py: Python<'_>, base: &Network) -> PyResult<Option<Network>> {
        let changes = self.inner.scenario_changes();
        (!changes.is_empty()).then(|| py.detach(|| base.changed(changes))).transpose()
    }

    fn __len__(&self) -> usize {
        self.inner.outcome().points().len()
    }

    fn facts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        outcome_facts(py, self.inner.outcome(), self.inner.network().map(|network| &**network))
    }

    fn point_facts<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyDict>> {
        point_facts(py, self.point(index)?)
    }

    fn values(&self, index: usize, exact: bool) -> PyResult<Vec<Value>> {
        Ok(Value::list(&self.point(index)?.values, exact))
    }

    /// A point's class, and whether it is proven.
    fn standing(&self, index: usize) -> PyResult<(Option<&'static str>, bool)> {
        self.point(index).map(|point| (point.class.map(Class::name), point.proven))
    }

    /// Whether a point is joined to the next, and whether it is an open end.
    fn ends(&self, index: usize) -> PyResult<(bool, bool)> {
        self.point(index).map(|point| (point.joined, point.dominated))
    }

    /// A point's sites and links, and the names of both.
    #[expect(clippy::type_complexity, reason = "it is a Python tuple")]
    fn design(&self, index: usize) -> PyResult<Option<(Vec<u32>, Vec<u32>, Vec<&str>)>> {
        let design = self.point(index)?.design.as_deref();
        Ok(design.map(|design| (design.sites.clone(), design.links.clone(), self.inner.design_names(design))))
    }

    fn throughput(&self, index: usize, exact: bool) -> PyResult<AtNodes> {
        self.at_nodes(index, exact, |flows| flows.throughputs().collect())
    }

    fn unmet(&self, index: usize, exact: bool) -> PyResult<AtNodes> {
        self.at_nodes(index, exact, |flows| flows.shortages().collect())
    }

    fn flow(&self, index: usize, exact: bool) -> PyResult<(Vec<u32>, Vec<Value>)> {
        Ok(self.flow_of(index)?.into_iter().map(|(arc, amount)| (arc, Value::new(amount, exact))).unzip())
    }

    /// One tidy table of a point with activities.
    fn frame(&self, py: Python<'_>, index: usize, rows: &str, exact: bool) -> PyResult<Vec<Column>> {
        let (rows, plan) = (rows.parse().map_err(refusal)?, self.activities_of(index)?);
        let columns = py.detach(|| self.inner.frame(index, &plan, rows));
        columns.into_iter().map(|column| activities::column(py, column, exact)).collect()
    }

    /// What CSV holds of the points.
    fn values_table(&self, py: Python<'_>) -> PyResult<Vec<Column>> {
        tables::of_points(py, self.inner.values_table(), &self.inner)
    }

    /// What CSV holds of one plan.
    fn rows_table(&self, py: Python<'_>, index: usize, rows: &str) -> PyResult<Vec<Column>> {
        let (mut style, rows) = (Style::default(), rows.parse().map_err(refusal)?);
        (style.point, style.rows) = (Some(index), Some(rows));
        self.inner.check_rows(&style).map_err(refusal)?;
        self.inner.rows_table(index, rows).map_or(Ok(Vec::new()), |table| tables::columns(py, table, true))
    }

    fn groupings(&self) -> Vec<String> {
        self.inner.groupings()
    }

    fn totals(
        &self,
        py: Python<'_>,
        index: usize,
        by: Vec<String>,
        against: Option<(PyRef<Self>, usize)>,
        exact: bool,
    ) -> PyResult<Vec<Column>> {
        let (plan, by): (_, Vec<_>) = (Plan::Point(index), by.iter().map(String::as_str).collect());
        let against = against.as_ref().map(|(other, index)| (&other.inner, Plan::Point(*index)));
        let table = py.detach(|| match against {
            Some((other, against)) => self.inner.difference_by(plan, other, against, &by),
            None => self.inner.totals(plan, &by),
        });
        tables::columns(py, table.map_err(refusal)?, exact)
    }

    /// The tables by their names, and all of them as text.
    fn difference(
        &self,
        py: Python<'_>,
        index: usize,
        other: &Self,
        against: usize,
        exact: bool,
    ) -> PyResult<(Vec<tables::Named>, String)> {
        let found = py.detach(|| self.inner.difference_from(Plan::Point(index), &other.inner, Plan::Point(against)));
        let found = found.map_err(refusal)?;
        let named = found.iter().map(|table| Ok((table.name, tables::columns(py, table.clone(), exact)?)));
        Ok((named.collect::<PyResult<_>>()?, tables::text(&self.inner, "Difference", found)?))
    }

    /// An answer whose one point is the baseline, or an improvement of it.
    fn plan(&self, name: &str) -> PyResult<Self> {
        let plan = name.parse().map_err(refusal)?;
        let bare = self.inner.baseline().filter(|_| !self.has_plans()).and_then(|baseline| match plan {
            Plan::Improved(at) => baseline.gains.get(at),
            _ => Some(&baseline.point),
        });
        let Some(point) = bare else { return Ok(self.inner.plan(plan).map_err(refusal)?.0.into_owned().into()) };
        // Without flows there is no plan to show, but there are its values.
        let mut answer = self.inner.clone();
        *answer.outcome_mut() = Outcome::Complete(Front::new(vec![point.clone()]));
        Ok(answer.into())
    }

    fn baseline_sentence(&self) -> Option<String> {
        self.inner.baseline_sentence()
    }

    #[getter]
    fn gain_count(&self) -> usize {
        self.inner.baseline().map_or(0, |baseline| baseline.gains.len())
    }

    fn breaches<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let network = self.inner.network().map(|network| &**network);
        self.inner.baseline().map_or(Ok(Vec::new()), |baseline| breaches(py, baseline, network))
    }

    fn with_prices(&self, py: Python<'_>, index: usize, network: &Network, run: Run) -> PyResult<Self> {
        let problem = network.problem(&self.inner.request().options, Detail::Plans)?;
        let priced = run.whole(py, |control| self.inner.clone().with_prices(index, &problem, control))?;
        Ok(priced.map_err(refusal)?.into())
    }

    fn has_prices(&self, index: usize) -> PyResult<bool> {
        Ok(self.point(index)?.prices.is_some())
    }

    fn prices<'py>(&self, py: Python<'py>, index: usize, exact: bool) -> PyResult<Bound<'py, PyDict>> {
        let found = self.point(index)?.prices.as_deref().zip(self.inner.network());
        found.map_or(Ok(PyDict::new(py)), |(prices, network)| price_facts(py, prices, network, exact))
    }

    fn price_list(&self, py: Python<'_>, index: usize, exact: bool) -> PyResult<Vec<Column>> {
        self.inner.price_list(index).map_or(Ok(Vec::new()), |table| tables::columns(py, table, exact))
    }

    fn price_text(&self, index: usize) -> PyResult<String> {
        tables::text(&self.inner, "Prices", self.inner.price_tables(index))
    }

    /// A route's nodes and arcs.
    fn route(&self, index: usize) -> PyResult<Option<(Vec<usize>, Vec<u32>)>> {
        let route = self.point(index)?.route.as_ref().zip(self.inner.network());
        Ok(route.map(|(route, network)| (route.nodes(|arc| network.ends(arc)), route.arcs.clone())))
    }

    fn text(&self, py: Python<'_>, format: &str, flows: &str, terminal: Option<usize>) -> PyResult<String> {
        let (style, mut bytes) = (style(flows, None, terminal)?, Vec::new());
        py.detach(|| self.inner.write(text_format(format), &style, &mut bytes))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    #[pyo3(signature = (path, flows, point, rows = None, prices = false))]
    fn save(
        &self,
        py: Python<'_>,
        path: PathBuf,
        flows: &str,
        point: Option<usize>,
        rows: Option<&str>,
        prices: bool,
    ) -> PyResult<()> {
        Format::of(&path).map_err(refusal)?;
        let mut style = style(flows, point, None)?;
        style.rows = rows.map(str::parse).transpose().map_err(refusal)?;
        style.prices = prices;
        py.detach(|| self.inner.save(&path, &style)).map_err(of_writing)
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Vec<Self>> {
        let answers = py.detach(|| flowfront_io::Answer::load_all(&path)).map_err(refusal)?;
        Ok(answers.into_iter().map(Self::from).collect())
    }

    /// What is wrong, what was proved, and what was left open.
    fn verify(&self, py: Python<'_>, network: &Network, run: Run) -> PyResult<(Vec<String>, Vec<String>, Vec<String>)> {
        let request = self.inner.request();
        let problem = request.options.problem(network.inner.clone(), Detail::Plans).map_err(refusal)?;
        let verdict = run.whole(py, |control| {
            let verdict = flowfront::verify(&problem, request.command, self.inner.outcome(), control);
            self.note_warnings(control);
            verdict
        })?;
        Ok((verdict.faults, verdict.proved, verdict.unproved))
    }
}
