//! `routes`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use flowfront::{Command, Front, Outcome};
use flowfront_io::read::Queries;
use flowfront_io::{Answer, Options};

use super::ask::{CommonArgs, Prepared};
use crate::exit::{Exit, Result, report_stats, say};
use crate::problem_args::ProblemArgs;

#[derive(clap::Args)]
pub struct RoutesArgs {
    /// Answer many pairs: a text or xlsx file with an origin and a destination in each row
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to", "baseline", "scenarios"])]
    queries: Option<PathBuf>,
    /// Give few routes, such that every point of the front is within this share of one of them, such as 1%
    #[arg(long, value_name = "GAP", allow_hyphen_values = true)]
    approx: Option<String>,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    common: CommonArgs,
}

pub fn run(args: RoutesArgs) -> Result<Exit> {
    let mut options = args.problem.into_options();
    options.approx = args.approx;
    match &args.queries {
        Some(path) => answer_queries(&args.common, options, path),
        None if options.from.is_none() => Err("give --from, the node to start at, or --queries".into()),
        None => args.common.ask(Command::Routes, options),
    }
}

/// The exit code is the highest among the pairs.
fn answer_queries(common: &CommonArgs, options: Options, path: &Path) -> Result<Exit> {
    let mut session = common.start();
    common.output.spare(&[path])?;
    let queries = Queries::read(path, &common.input.reading())?;
    queries.warnings.iter().for_each(|warning| say("warning", warning));
    let (mut request, prepared) = common.prepare(Command::Routes, options, &mut session)?;
    let Some(Prepared { problem, .. }) = prepared else {
        say("partial", "the run was stopped before the network was read");
        return common.write(&session, Answer::new(request, None, Outcome::Partial(Front::default())));
    };
    let (network, control) = (problem.network(), &session.control);
    let pairs = queries.pairs(network)?;
    let mut batch = common.output.batch(&request)?;
    if std::io::IsTerminal::is_terminal(&std::io::stdout()) {
        session.clear_bar();
    }
    let (mut exit, mut unfinished, mut written) = (Exit::Answered, 0, Ok(()));
    flowfront::routes_between(&problem, &pairs, control, |index, outcome| {
        let [from, to] = <[usize; 2]>::from(pairs[index]).map(|node| network.node_name(node).into_owned());
        match &outcome {
            Outcome::Infeasible(reason) => say("infeasible", format!("{from} → {to}: {reason}")),
            Outcome::Unbounded(cycle) => say("unbounded", format!("{from} → {to}: {cycle}")),
            Outcome::Partial(_) if control.is_stopped() => unfinished += 1,
            Outcome::Partial(_) => {
                say("partial", format!("{from} → {to}: the search ended early, so routes may be missing"))
            }
            _ => {}
        }
        exit = exit.max(Exit::of(&outcome));
        (request.options.from, request.options.to) = (Some(from), Some(to));
        // The last result records the whole run.
        let stats = (index + 1 == pairs.len()).then(|| session.stats()).flatten();
        written = batch.write(&Answer::new(request.clone(), Some(&problem), outcome).with_stats(stats));
        if written.is_ok() {
            return ControlFlow::Continue(());
        }
        control.cancel();
        ControlFlow::Break(())
    })?;
    let stats = session.end_solving();
    written?;
    if unfinished > 0 {
        say("partial", format!("the run was stopped with {unfinished} of {} pairs unfinished", pairs.len()));
    }
    batch.finish()?;
    report_stats(stats);
    Ok(exit)
}
