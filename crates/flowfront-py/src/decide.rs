//! Reads baselines and scenarios, and adds a baseline and prices to an answer.

use std::path::PathBuf;

use flowfront::{Control, Detail, Front, Message, Outcome, Problem, Result};
use flowfront_io::Request;
use flowfront_io::read::Source;
use pyo3::prelude::*;

use crate::answer::{Answer, lock};
use crate::errors::in_keywords;
use crate::network::{Network, Table, with_values};
use crate::parcel::{pack_plan, unpack_plan};
use crate::run::Run;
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

/// An answer that was found without its extras, with them.
#[pyfunction]
pub fn with_extras(py: Python<'_>, answer: &Answer, network: &Network, extras: Extras, run: Run) -> PyResult<Answer> {
    let problem = network.problem(&answer.inner.request().options, Detail::Plans)?;
    // A baseline's sites get their names from the network.
    let placed = answer.inner.clone().with_network(Some(problem.network().clone()));
    run.whole(py, |control| {
        let added = Answer::keeping(extras.add_to(placed, &problem, control)?, answer.inner.network().is_some());
        lock(&added.warnings).clone_from(&lock(&answer.warnings));
        Ok(added.after(control, None))
    })?
}
