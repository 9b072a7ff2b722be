//! Baselines, prices and scenarios: how they are read, and what Python gets of them.

use std::path::PathBuf;

use flowfront::{Baseline, Control, Detail, Front, Message, Outcome, Price, Prices, Problem, Result};
use flowfront_io::Request;
use flowfront_io::read::Source;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::activities::{of_item, scoped};
use crate::answer::Answer;
use crate::errors::in_keywords;
use crate::network::{Network, Table, with_values};
use crate::parcel::{pack_plan, unpack_plan};
use crate::values::{Value, dict};
use crate::{from_json, refusal};

#[derive(FromPyObject)]
pub enum Rows {
    Frame(Table),
    File(PathBuf),
}

impl Rows {
    /// What `read` makes of these rows, and the warnings.
    fn read<T>(
        &self,
        request: &Request,
        read: impl Fn(&Request, Source) -> Result<(T, Vec<Message>)>,
    ) -> PyResult<(T, Vec<String>)> {
        let found = match self {
            Self::File(path) => read(request, Source::File(path)),
            Self::Frame(table) => {
                // The package spells numbers with a point, whatever the network's files do.
                let mut request = request.clone();
                request.reading.decimal = Some("point".into());
                with_values(&[table], |tables| read(&request, Source::Frame(tables[0])))
            }
        };
        found.map(|(found, warnings)| (found, warnings.iter().map(in_keywords).collect())).map_err(refusal)
    }
}

/// Today's plan as a text that can go to a worker, and the warnings.
#[pyfunction]
pub fn read_baseline(
    py: Python<'_>,
    network: &Network,
    command: &str,
    options: &str,
    rows: Rows,
) -> PyResult<(String, Vec<String>)> {
    let request = network.request(command.parse().map_err(refusal)?, from_json(options)?);
    let problem = network.problem(&request.options, Detail::Plans)?;
    py.detach(|| {
        let (plan, warnings) = rows.read(&request, |request, source| request.read_baseline(source, &problem))?;
        // A plan that cannot be valued is refused now, and not after a long run.
        let stopped = Control::default();
        stopped.cancel();
        flowfront::baseline(&problem, &plan, &stopped).map_err(refusal)?;
        Ok((pack_plan(plan)?, warnings))
    })
}

/// Each scenario as an answer without points, so that it can go to a worker; and the warnings.
#[pyfunction]
pub fn read_scenarios(
    py: Python<'_>,
    network: &Network,
    command: &str,
    options: &str,
    rows: Rows,
) -> PyResult<(Vec<Answer>, Vec<String>)> {
    let request = network.request(command.parse().map_err(refusal)?, from_json(options)?);
    let problem = network.problem(&request.options, Detail::Plans)?;
    let (scenarios, warnings) =
        py.detach(|| rows.read(&request, |request, source| request.read_scenarios(source, &network.inner)))?;
    let blank = flowfront_io::Answer::new(request, Some(&problem), Outcome::Partial(Front::default()));
    let blanks = scenarios.into_iter().map(|it| blank.clone().with_network(None).with_scenario(it).into());
    Ok((blanks.collect(), warnings))
}

/// What goes with an answer: a baseline from [`read_baseline`], and whether its one point gets prices.
#[derive(Default, FromPyObject)]
pub struct Extras(Option<String>, bool);

impl Extras {
    pub fn add_to(
        &self,
        mut answer: flowfront_io::Answer,
        problem: &Problem,
        control: &Control,
    ) -> PyResult<flowfront_io::Answer> {
        let Self(baseline, wants_prices) = self;
        // A run that is stopped ends promptly, with its point. That can still be asked for its prices.
        if *wants_prices && !answer.outcome().points().is_empty() && !control.is_stopped() {
            match answer.clone().with_prices(0, problem, control) {
                Err(_) if control.is_stopped() => {}
                priced => answer = priced.map_err(refusal)?,
            }
        }
        let Some(plan) = baseline else { return Ok(answer) };
        Ok(answer.with_baseline(flowfront::baseline(problem, &unpack_plan(plan)?, control).map_err(refusal)?))
    }
}

pub fn price_facts<'py>(
    py: Python<'py>,
    prices: &Prices,
    network: &flowfront::Network,
    exact: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let one = |Price { item, field, scope, origin, change, .. }: &Price| {
        let facts = dict!(py, field: field.name(), change: Value::new(change.clone(), exact));
        facts.update(of_item(py, *item)?.as_mapping())?;
        scoped(facts, network, *scope, *origin)
    };
    let all = |prices: &[Price]| prices.iter().map(one).collect::<PyResult<Vec<_>>>();
    Ok(dict!(py,
        criterion: prices.criterion,
        for_design: prices.for_design,
        nodes: all(&prices.nodes)?,
        arcs: all(&prices.arcs)?,
        bounds: all(&prices.bounds)?,
        worth_raising: prices.worth_raising(usize::MAX).into_iter().map(one).collect::<PyResult<Vec<_>>>()?,
        limits: Value::list(&prices.limits, exact),
        goals: Value::list(&prices.goals, exact),
        held: Value::list(&prices.held, exact),
        amount: prices.amount.clone().map(|amount| Value::new(amount, exact)),
    ))
}

/// Without the network, a breach is placed only by its text.
pub fn breaches<'py>(
    py: Python<'py>,
    baseline: &Baseline,
    network: Option<&flowfront::Network>,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let facts = baseline.breaches.iter().map(|breach| {
        let (value, bound) = (Value::exact(&breach.value), Value::exact(&breach.bound));
        let facts = dict!(py, kind: breach.kind.name(), value: value, bound: bound, text: &breach.text);
        let Some(network) = network else { return Ok(facts) };
        breach.item.iter().try_for_each(|&item| facts.update(of_item(py, item)?.as_mapping()))?;
        scoped(facts, network, breach.scope, breach.origin)
    });
    facts.collect()
}
