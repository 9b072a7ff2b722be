//! `verify`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flowfront::{Control, Detail, Network, Verdict};
use flowfront_io::write::printable;
use flowfront_io::{Answer, Request};

use super::results::ResultArgs;
use super::saved::in_scenario;
use crate::exit::{Exit, Result};
use crate::session::SessionArgs;

#[derive(clap::Args)]
pub struct VerifyArgs {
    #[command(flatten)]
    result: ResultArgs,
    /// The network's files, if they have moved [default: as recorded in the result]
    #[arg(value_name = "NET")]
    files: Vec<PathBuf>,
    /// The node tables, if they have moved; repeatable
    #[arg(long, value_name = "FILE")]
    nodes: Vec<PathBuf>,
    /// The recipes, if they have moved
    #[arg(long, value_name = "FILE")]
    recipes: Option<PathBuf>,
    /// The trips, if they have moved
    #[arg(long, value_name = "FILE")]
    trips: Option<PathBuf>,
    #[command(flatten)]
    session: SessionArgs,
}

pub fn run(args: VerifyArgs) -> Result<Exit> {
    let session = args.session.start();
    let saved = args.result.load()?;
    let answers = args.result.chosen(&saved)?.map_or(saved.answers(), std::slice::from_ref);
    let (mut report, mut exit, mut read) = (String::new(), Exit::Answered, None::<(&Request, Arc<Network>)>);
    for (query, answer) in (1..).zip(answers) {
        let request = answer.request();
        let network = match read.take() {
            Some((earlier, network)) if (&earlier.files, &earlier.reading) == (&request.files, &request.reading) => {
                network
            }
            _ => args.network(answer)?,
        };
        let verdict = check(answer, in_scenario(answer, network.clone())?, &session.control)?;
        read = Some((request, network));
        match answer.scenario() {
            Some(name) => report += &format!("scenario {}\n", printable(name)),
            None if answers.len() > 1 => report += &format!("query {query}\n"),
            None => {}
        }
        report += &verdict.to_string();
        exit = match exit {
            _ if !verdict.faults.is_empty() => Exit::NoAnswer,
            Exit::Answered if verdict.is_stopped => Exit::Partial,
            earlier => earlier,
        };
    }
    report += match exit {
        Exit::Answered => "No fault was found.\n",
        Exit::Partial => "The check was stopped before its end.\n",
        _ => "The result is wrong.\n",
    };
    session.clear_bar();
    match std::io::stdout().write_all(report.as_bytes()) {
        // A closed pipe must not turn a fault into a success.
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(exit),
    }
}

impl VerifyArgs {
    /// The network in the files that the result was made from, wherever they are now.
    fn network(&self, answer: &Answer) -> Result<Arc<Network>> {
        let (mut request, result) = (answer.request().clone(), self.result.path.display());
        let Some(count @ 1..) = request.files.len().checked_sub(request.reading.files().count()) else {
            return Err(format!("{result} names no network file to check it against; make it from files").into());
        };
        if !self.files.is_empty() && self.files.len() != count {
            return Err(format!("{result} was made from {count} network file(s), not {}", self.files.len()).into());
        }
        let (arcs, others) = request.files.split_at_mut(count);
        let (nodes, others) = others.split_at_mut(request.reading.node_files().count());
        let (mut others, reading) = (others.iter_mut(), &request.reading);
        for (option, recorded, moved) in
            [("recipes", &reading.recipes, &self.recipes), ("trips", &reading.trips, &self.trips)]
        {
            match (recorded.as_ref().and_then(|_| others.next()), moved) {
                (Some(file), Some(path)) => file.path.clone_from(path),
                (None, Some(_)) => return Err(format!("{result} was made without --{option}; leave it out").into()),
                (_, None) => {}
            }
        }
        if !self.nodes.is_empty() && nodes.is_empty() {
            return Err(format!("{result} was made without --nodes; leave it out").into());
        }
        if !self.nodes.is_empty() && self.nodes.len() != nodes.len() {
            return Err(format!("{result} was made from {} node file(s), not {}", nodes.len(), self.nodes.len()).into());
        }
        for (file, path) in arcs.iter_mut().zip(&self.files).chain(nodes.iter_mut().zip(&self.nodes)) {
            file.path.clone_from(path);
        }
        let paths = request.locate(self.result.path.parent().unwrap_or(Path::new("")));
        let mend = "say where it is: flowfront verify RESULT NET [--nodes FILE] [--recipes FILE] [--trips FILE]";
        Ok(request.read_located(paths.map_err(|fault| fault.with_mend(mend))?)?.into())
    }
}

fn check(answer: &Answer, network: Arc<Network>, control: &Control) -> Result<Verdict> {
    let request = answer.request();
    let detail = if answer.network().is_some() { Detail::Plans } else { Detail::Weights };
    let problem = request.options.problem(network, detail)?;
    let mut verdict = flowfront::verify(&problem, request.command, answer.outcome(), control);
    answer.check_decisions(&problem, control, &mut verdict);
    if problem.criteria() != answer.criteria() {
        verdict.faults.push("the result's criteria are not those of its problem".into());
    }
    let copied = answer.network().and_then(|copy| first_difference(copy, problem.network()));
    let in_chain = || answer.differs_in_supply_chain(problem.network());
    let copied = copied.or_else(|| in_chain().then(|| "its products, periods, recipes, trips or cells".into()));
    verdict
        .faults
        .extend(copied.map(|what| format!("the result's copy of the network differs from the files in {what}")));
    Ok(verdict)
}

/// `show` and `report` trust the copy, so it must be true too.
fn first_difference(copy: &Network, network: &Network) -> Option<String> {
    if (copy.node_count(), copy.arc_count()) != (network.node_count(), network.arc_count()) {
        return Some("its size".into());
    }
    let columns: Vec<_> =
        copy.column_names().map(|name| [copy, network].map(|network| network.column(name).ok())).collect();
    let differs = |&arc: &usize| {
        let [copied, stated] =
            [copy, network].map(|network| (network.ends(arc), network.lower(arc), network.capacity(arc)));
        copied != stated
            || columns.iter().any(|[copied, stated]| copied.map(|c| c.get(arc)) != stated.map(|c| c.get(arc)))
    };
    let arc = (0..network.arc_count()).find(differs).map(|arc| format!("arc {}", arc + 1));
    let node_differs = |&node: &usize| {
        let value_differs = |name| copy.node_value(name, node).ok() != network.node_value(name, node).ok();
        (copy.node_name(node), copy.supply(node)) != (network.node_name(node), network.supply(node))
            || copy.node_capacity(node).is_some_and(|capacity| Some(capacity) != network.node_capacity(node))
            || copy.node_column_names().any(value_differs)
    };
    let node = || (0..network.node_count()).find(node_differs);
    arc.or_else(|| node().map(|node| format!("node {}", network.node_name(node))))
}
