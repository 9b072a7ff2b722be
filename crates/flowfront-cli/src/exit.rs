//! Exit codes, and messages on standard error.

use std::io::Write;

use flowfront::Outcome;
use flowfront_io::write::printable;
use flowfront_io::{Answer, Stats};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Answered = 0,
    /// Infeasible or unbounded, or `verify` found a fault.
    NoAnswer = 1,
    BadInput = 2,
    Partial = 3,
}

impl Exit {
    pub fn of(outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Infeasible(_) | Outcome::Unbounded(_) => Self::NoAnswer,
            Outcome::Partial(_) => Self::Partial,
            _ => Self::Answered,
        }
    }

    pub fn of_answer(answer: &Answer) -> Self {
        if answer.baseline().is_some_and(|it| it.is_partial) { Self::Partial } else { Self::of(answer.outcome()) }
    }
}

pub type Failure = Box<dyn std::error::Error + Send + Sync>;
pub type Result<T> = std::result::Result<T, Failure>;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn say(label: &str, message: impl std::fmt::Display) {
    let lines: Vec<_> = message.to_string().lines().map(|line| printable(line).to_string()).collect();
    let _ = writeln!(std::io::stderr(), "{label}: {}", lines.join("\n"));
}

/// Says why an outcome is not a whole answer.
pub fn explain(outcome: &Outcome) {
    match outcome {
        Outcome::Infeasible(reason) => say("infeasible", reason),
        Outcome::Unbounded(cycle) => say("unbounded", cycle),
        Outcome::Partial(_) => say("partial", "the run was stopped, so points may be missing"),
        _ => {}
    }
}

pub fn report_stats(stats: Option<Stats>) {
    stats.iter().for_each(|stats| stats.to_string().lines().for_each(|line| say("stats", line)));
}

pub fn report(failure: Failure) -> Exit {
    // A reader such as `head` that has seen enough is no fault.
    if failure.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe) {
        return Exit::Answered;
    }
    say("error", failure);
    Exit::BadInput
}
