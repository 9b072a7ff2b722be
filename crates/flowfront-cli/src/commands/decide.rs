//! What a solving command adds to its answer: today's plan, what-ifs and prices.

use std::collections::BTreeSet;
use std::path::PathBuf;

use flowfront::{Activity, Control, Edit, Field, Message, Network, Number, Problem, Scenario};
use flowfront_io::read::Source;
use flowfront_io::{Answer, Request};

use crate::exit::{Result, say};

#[derive(clap::Args)]
#[command(next_help_heading = "Deciding")]
pub struct DecideArgs {
    /// Value and check today's plan, and say what can be gained over it: a table of from, to and flow
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Answer what-ifs too, and compare them: a table of scenario, node or from and to, column and value
    ///
    /// A value is a number, a change such as +10%, or closed. A row with no node and no arc changes every one that has
    /// a value in that column.
    #[arg(long, value_name = "FILE")]
    pub scenarios: Option<PathBuf>,
}

/// The flows of `--baseline`, if that is given.
pub struct Today(Option<Vec<(Activity, Number)>>);

fn warned<T>((read, warnings): (T, Vec<Message>)) -> T {
    warnings.iter().for_each(|warning| say("warning", warning));
    read
}

impl DecideArgs {
    pub fn today(&self, request: &Request, problem: &Problem) -> Result<Today> {
        let Some(path) = &self.baseline else { return Ok(Today(None)) };
        let flows = warned(request.read_baseline(Source::File(path), problem)?);
        // A stopped run only values the plan, so one that cannot be valued is refused before the long search.
        let stopped = Control::default();
        stopped.cancel();
        flowfront::baseline(problem, &flows, &stopped)?;
        Ok(Today(Some(flows)))
    }

    pub fn scenarios(&self, request: &Request, network: &Network) -> Result<Option<Vec<Scenario>>> {
        let read = self.scenarios.as_ref().map(|path| request.read_scenarios(Source::File(path), network));
        Ok(read.transpose()?.map(warned))
    }
}

/// Warns of each column that a scenario changes and nothing counts.
pub fn warn_of_idle_changes(scenarios: &[Scenario], problem: &Problem) {
    let limited = problem.limits().iter().chain(problem.goals()).map(|limit| limit.criterion());
    let terms = problem.criteria().iter().chain(limited).flat_map(|criterion| criterion.terms());
    let counted: BTreeSet<_> = terms.map(|term| term.column.as_str()).collect();
    for Scenario { name, changes, .. } in scenarios {
        let columns = changes.iter().filter_map(|change| match &change.edit {
            Edit::Set(field, _) | Edit::Scale(field, _) | Edit::Add(field, _) => {
                matches!(field, Field::Column(_)).then(|| field.name())
            }
            _ => None,
        });
        for column in columns.collect::<BTreeSet<_>>().difference(&counted) {
            say(
                "warning",
                format!("the scenario {name:?} changes {column:?}, which no criterion, limit or goal counts"),
            );
        }
    }
}

impl Today {
    pub fn beside(&self, answer: Answer, problem: &Problem, control: &Control) -> Result<Answer> {
        let baseline = self.0.as_ref().map(|flows| flowfront::baseline(problem, flows, control)).transpose()?;
        Ok(baseline.into_iter().fold(answer, Answer::with_baseline))
    }
}

/// Gives the one point its prices, if there is a point. A run that was stopped still gets those of what it found.
pub fn add_prices(answer: &mut Answer, problem: &Problem, control: &Control) -> flowfront::Result<()> {
    if !answer.outcome().points().is_empty() {
        let control = if control.is_stopped() { &Control::default() } else { control };
        *answer = answer.clone().with_prices(0, problem, control)?;
    }
    Ok(())
}
