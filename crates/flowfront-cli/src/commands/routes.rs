//! `routes`.

use flowfront_io::Command;

use super::ask::CommonArgs;
use crate::exit::{Exit, Result};
use crate::problem_args::ProblemArgs;

#[derive(clap::Args)]
pub struct RoutesArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    common: CommonArgs,
}

pub fn run(args: RoutesArgs) -> Result<Exit> {
    args.common.ask(Command::Routes, args.problem.into_options())
}
