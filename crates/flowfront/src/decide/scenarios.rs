//! Answers one question on several variants of a network.

use crate::{Command, Control, Outcome, Problem, Result};

/// Runs a command on each problem.
pub fn scenarios(command: Command, problems: &[Problem], control: &Control) -> Vec<Result<Outcome>> {
    problems.iter().map(|problem| command.run(problem, control)).collect()
}
