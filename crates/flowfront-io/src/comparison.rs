//! The answers to one question in several scenarios.

use flowfront::{Error, Network, Result};

use crate::Answer;

/// The answers to one question in several scenarios. The first is the base, against which the others are measured.
#[derive(Clone, Debug)]
pub struct Comparison(Vec<Answer>);

impl Comparison {
    /// An error unless there is an answer, each has [a scenario](Answer::with_scenario) of its own, and all have the
    /// same command and criteria.
    pub fn new(answers: Vec<Answer>) -> Result<Self> {
        let base = answers.first().ok_or_else(|| Error::usage("there is no scenario to compare"))?;
        for (at, answer) in answers.iter().enumerate() {
            let name = answer.scenario().ok_or_else(|| Error::usage("a result is of no scenario"))?;
            if answers[..at].iter().any(|earlier| earlier.scenario() == Some(name)) {
                return Err(Error::usage(format!("two scenarios are called {name:?}")));
            } else if (answer.request.command, &answer.criteria) != (base.request.command, &base.criteria) {
                return Err(Error::usage(format!("the scenario {name:?} answers another question than the first")));
            }
        }
        Ok(Self(answers))
    }

    /// The answers in order.
    pub fn answers(&self) -> &[Answer] {
        &self.0
    }

    /// The answer to the scenario with this name, or else to the one that differs from it in case.
    pub fn answer(&self, name: &str) -> Result<&Answer> {
        let names = || self.0.iter().filter_map(Answer::scenario);
        let alike = || names().position(|own| own.to_lowercase() == name.trim().to_lowercase());
        names().position(|own| own == name).or_else(alike).map(|at| &self.0[at]).ok_or_else(|| {
            let known = || format!("there are {}", names().collect::<Vec<_>>().join(", "));
            let mend = Network::did_you_mean(name, names()).unwrap_or_else(known);
            Error::usage(format!("there is no scenario {name:?}")).with_mend(mend)
        })
    }

    pub(crate) fn base(&self) -> &Answer {
        &self.0[0]
    }
}
