//! `solve`, `front` and `compromise`.

use flowfront::Command;

use super::ask::CommonArgs;
use crate::exit::{Exit, Result};
use crate::problem_args::{BestFlowArgs, FlowArgs};

const PRICES: &str = "Give the plan's prices: what one more unit of a demand, a capacity or a limit would change";

#[derive(clap::Args)]
pub struct SolveArgs {
    #[command(flatten)]
    problem: BestFlowArgs,
    #[command(flatten)]
    common: CommonArgs,
    #[arg(long, help = PRICES, help_heading = "Deciding")]
    prices: bool,
}

pub fn solve(mut args: SolveArgs) -> Result<Exit> {
    args.common.output.prices = args.prices;
    args.common.ask(Command::Solve, args.problem.into_options())
}

#[derive(clap::Args)]
pub struct FrontArgs {
    /// List every efficient extreme flow, ties included
    #[arg(long)]
    all_flows: bool,
    /// Give few points, within this share of each criterion's range of the true front, such as 1%
    #[arg(long, value_name = "GAP", allow_hyphen_values = true)]
    approx: Option<String>,
    /// Keep the points that are best when a criterion has this share of the weights, such as
    /// cost=0.2..0.6; repeatable
    #[arg(long, value_name = "RANGE")]
    weight_range: Vec<String>,
    #[command(flatten)]
    flow: FlowArgs,
    #[command(flatten)]
    common: CommonArgs,
}

pub fn front(args: FrontArgs) -> Result<Exit> {
    let mut options = args.flow.into_options();
    options.all_flows = args.all_flows;
    options.approx = args.approx;
    options.weight_range = args.weight_range;
    args.common.ask(Command::Front, options)
}

#[derive(clap::Args)]
pub struct CompromiseArgs {
    /// Choose among the routes from --from to --to, not among flows
    #[arg(long)]
    route: bool,
    /// Put a membership of zero at the worst value on the front, or over all plans [default: nadir]
    #[arg(long, value_parser = ["nadir", "max"])]
    worst: Option<String>,
    /// Choose from a front that is within this share of the true one, such as 1%; three or more criteria with
    /// charges may need it
    #[arg(long, value_name = "GAP", allow_hyphen_values = true)]
    approx: Option<String>,
    #[command(flatten)]
    flow: FlowArgs,
    #[command(flatten)]
    common: CommonArgs,
    #[arg(long, help = PRICES, help_heading = "Deciding", conflicts_with = "route")]
    prices: bool,
}

pub fn compromise(mut args: CompromiseArgs) -> Result<Exit> {
    args.common.output.prices = args.prices;
    let mut options = args.flow.into_options();
    options.route = args.route;
    options.worst = args.worst;
    options.approx = args.approx;
    args.common.ask(Command::Compromise, options)
}
