//! The results in a saved file, and the choice of one.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use flowfront_io::{Answer, Comparison};

use crate::exit::Result;
use crate::output::OutputArgs;

fn position(text: &str) -> std::result::Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "give a whole number; they count from 1")
}

#[derive(clap::Args)]
pub struct ResultArgs {
    /// A result that was saved as JSON
    #[arg(value_name = "RESULT")]
    pub path: PathBuf,
    /// Which result of `routes --queries`, counting from 1
    #[arg(long, value_name = "N", value_parser = position)]
    query: Option<NonZeroUsize>,
    /// Which result of --scenarios [default: all, compared]
    #[arg(long, value_name = "NAME", conflicts_with = "query")]
    scenario: Option<String>,
}

/// What a file holds.
pub enum Saved {
    /// One result, or one for each query.
    Answers(Vec<Answer>),
    Scenarios(Comparison),
}

impl Saved {
    pub fn answers(&self) -> &[Answer] {
        match self {
            Self::Answers(answers) => answers,
            Self::Scenarios(comparison) => comparison.answers(),
        }
    }
}

impl ResultArgs {
    pub fn load(&self) -> Result<Saved> {
        let answers = Answer::load_all(&self.path)?;
        if answers.iter().any(|answer| answer.scenario().is_none()) {
            return Ok(Saved::Answers(answers));
        }
        Ok(Saved::Scenarios(Comparison::new(answers).map_err(|fault| format!("{}: {fault}", self.path.display()))?))
    }

    /// Loads the file, once it is clear that `output` can be written and would spoil no input.
    pub fn load_for(&self, output: &OutputArgs) -> Result<Saved> {
        output.check()?;
        output.spare(&[&self.path])?;
        let saved = self.load()?;
        output.plan(self.chosen(&saved)?.unwrap_or(&saved.answers()[0]).request())?;
        Ok(saved)
    }

    /// The result that the options choose, or the only one.
    pub fn chosen<'a>(&self, saved: &'a Saved) -> Result<Option<&'a Answer>> {
        let (path, answers) = (self.path.display(), saved.answers());
        match (saved, &self.scenario, self.query.map(NonZeroUsize::get)) {
            (Saved::Scenarios(comparison), Some(name), _) => Ok(Some(comparison.answer(name)?)),
            (_, Some(_), _) => Err(format!("{path} holds no scenarios; leave --scenario out").into()),
            (.., Some(query)) if query <= answers.len() => Ok(Some(&answers[query - 1])),
            (.., Some(query)) => Err(format!("there is no query {query}; {path} holds {}", answers.len()).into()),
            _ => Ok((answers.len() == 1).then(|| &answers[0])),
        }
    }

    /// Like [`Self::chosen`], where there must be a choice.
    pub fn one<'a>(&self, saved: &'a Saved) -> Result<&'a Answer> {
        let (path, count) = (self.path.display(), saved.answers().len());
        let fault = match saved {
            Saved::Answers(_) => format!("{path} holds the results of {count} queries; choose one with --query N"),
            Saved::Scenarios(_) => format!("{path} holds {count} scenarios; choose one with --scenario NAME"),
        };
        self.chosen(saved)?.ok_or(fault.into())
    }

    /// The comparison, if the file holds scenarios and none is chosen.
    pub fn comparison<'a>(&self, saved: &'a Saved) -> Result<Option<&'a Comparison>> {
        let Saved::Scenarios(comparison) = saved else { return Ok(None) };
        Ok(self.chosen(saved)?.is_none().then_some(comparison))
    }
}
