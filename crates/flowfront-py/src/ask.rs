//! The questions put to a network.

use std::ops::ControlFlow;
use std::time::Instant;

use flowfront::{Command, Detail, Scenario};
use flowfront_io::Request;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::decide::Extras;
use crate::network::Network;
use crate::run::{Interruption, Run};
use crate::{from_json, refusal};

/// A command, the JSON of its options, and whether its answer keeps the plans.
#[derive(FromPyObject)]
pub struct Question(String, String, bool);

impl Question {
    fn on(&self, network: &Network) -> PyResult<(Request, Detail)> {
        let Self(command, options, plans) = self;
        let request = network.request(command.parse().map_err(refusal)?, from_json(options)?);
        Ok((request, if *plans { Detail::Plans } else { Detail::Weights }))
    }
}

#[pyfunction]
#[pyo3(signature = (network, question, run, stats = false, extras = None))]
pub fn ask(
    py: Python<'_>,
    network: &Network,
    question: Question,
    run: Run,
    stats: bool,
    extras: Option<Extras>,
) -> PyResult<(Answer, Interruption)> {
    let (request, detail) = question.on(network)?;
    let problem = network.problem(&request.options, detail)?;
    let (answer, interruption) = run.watch(py, |control| {
        let started = Instant::now();
        let outcome = request.command.run(&problem, control).map_err(refusal)?;
        let answer = flowfront_io::Answer::new(request, Some(&problem), outcome);
        let answer = extras.unwrap_or_default().add_to(answer, &problem, control)?;
        PyResult::Ok(Answer::keeping(answer, detail == Detail::Plans).after(control, stats.then(|| started.elapsed())))
    })?;
    Ok((answer?, interruption))
}

/// Answers the scenarios of `read_scenarios`. The last answer gets the warnings and the statistics of the whole run.
#[pyfunction]
pub fn compare(
    py: Python<'_>,
    network: &Network,
    question: Question,
    scenarios: Vec<PyRef<Answer>>,
    run: Run,
    stats: bool,
    extras: Extras,
) -> PyResult<(Vec<Answer>, Interruption)> {
    let (request, detail) = question.on(network)?;
    let stated = |it: &flowfront_io::Answer| Scenario::new(it.scenario().unwrap_or(""), it.scenario_changes().into());
    let scenarios = scenarios.iter().map(|blank| stated(&blank.inner)).collect();
    let (answers, interruption) = run.watch(py, |control| {
        let (started, mut answers) = (Instant::now(), Vec::new());
        for (problem, answer) in request.compare(&network.inner, scenarios, detail, control).map_err(refusal)? {
            answers.push(Answer::keeping(extras.add_to(answer, &problem, control)?, detail == Detail::Plans));
        }
        let last = answers.pop().map(|last| last.after(control, stats.then(|| started.elapsed())));
        answers.extend(last);
        PyResult::Ok(answers)
    })?;
    Ok((answers?, interruption))
}

/// The last answer gets the warnings and the statistics of the whole run.
#[pyfunction]
#[pyo3(signature = (network, pairs, options, run, stats = false))]
pub fn ask_between(
    py: Python<'_>,
    network: &Network,
    pairs: Vec<(usize, usize)>,
    options: &str,
    run: Run,
    stats: bool,
) -> PyResult<(Vec<Answer>, Interruption)> {
    let mut request = network.request(Command::Routes, from_json(options)?);
    let (problem, mut answers) = (network.problem(&request.options, Detail::Plans)?, Vec::new());
    let (ended, interruption) = run.watch(py, |control| {
        let started = Instant::now();
        flowfront::routes_between(&problem, &pairs, control, |index, outcome| {
            let name = |node| Some(network.inner.node_name(node).into_owned());
            (request.options.from, request.options.to) = (name(pairs[index].0), name(pairs[index].1));
            answers.push(Answer::new(request.clone(), &problem, outcome, true));
            ControlFlow::Continue(())
        })?;
        let last = answers.pop().map(|last| last.after(control, stats.then(|| started.elapsed())));
        answers.extend(last);
        Ok(())
    })?;
    ended.map_err(refusal)?;
    Ok((answers, interruption))
}
