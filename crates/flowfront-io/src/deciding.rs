//! The steps that ask a question beside today's plan, or in several scenarios.

use std::sync::Arc;

use flowfront::{Activity, Control, Detail, Error, Message, Network, Number, Problem, Result, Scenario, message};

use crate::read::{Source, decide};
use crate::{Answer, Request};

impl Request {
    /// Today's plan as [`flowfront::baseline`] takes it, and what the user should know about how it was read.
    #[allow(clippy::type_complexity)]
    pub fn read_baseline(&self, source: Source, problem: &Problem) -> Result<(Vec<(Activity, Number)>, Vec<Message>)> {
        decide::baseline::read(source, problem, self.is_route(), &self.reading)
    }

    /// The scenario `base` and then those of a table, and what the user should know about how it was read.
    pub fn read_scenarios(&self, source: Source, network: &Network) -> Result<(Vec<Scenario>, Vec<Message>)> {
        decide::scenarios::read(source, network, self.options.undirected, &self.reading)
    }

    /// This question's problem after the changes of `scenario` to `network`.
    pub fn problem_in(&self, network: &Arc<Network>, scenario: &Scenario, detail: Detail) -> Result<Problem> {
        let changed = match &scenario.changes[..] {
            [] => Ok(network.clone()),
            changes => network.changed(changes).map(Arc::new),
        };
        changed.and_then(|network| self.options.problem(network, detail)).map_err(|fault| within(scenario, fault))
    }

    /// Answers this question in each scenario, the first before the others. Each answer comes with its problem.
    pub fn compare(
        &self,
        network: &Arc<Network>,
        scenarios: Vec<Scenario>,
        detail: Detail,
        control: &Control,
    ) -> Result<Vec<(Problem, Answer)>> {
        let problems = scenarios.iter().map(|it| self.problem_in(network, it, detail)).collect::<Result<Vec<_>>>()?;
        let outcomes = flowfront::scenarios(self.command, &problems, control);
        let answer = |((scenario, problem), outcome): ((Scenario, Problem), Result<_>)| {
            let outcome = outcome.map_err(|fault| within(&scenario, fault))?;
            let answer = Answer::new(self.clone(), Some(&problem), outcome).with_scenario(scenario);
            Ok((problem, answer))
        };
        scenarios.into_iter().zip(problems).zip(outcomes).map(answer).collect()
    }
}

/// A fault that only a scenario's changes bring about says so.
fn within(scenario: &Scenario, fault: Error) -> Error {
    if scenario.changes.is_empty() {
        return fault;
    }
    let name = &scenario.name;
    let named = Error::new(fault.kind(), message!("in the scenario {name:?}, {}", fault.reason().clone()));
    fault.place().cloned().into_iter().fold(named.with_any_mend(fault.mend().cloned()), Error::with_place)
}
