//! `show` and `report`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flowfront::{Control, Detail, Network};
use flowfront_io::write::Rows;
use flowfront_io::{Answer, Options, Plan};

use super::results::{ResultArgs, Saved};
use crate::exit::{Exit, Result};
use crate::output::OutputArgs;

#[derive(clap::Args)]
pub struct ShowArgs {
    #[command(flatten)]
    result: ResultArgs,
    /// Show this point's flow or route, counting from 1; or baseline, or improved [default: list the points]
    #[arg(long, value_name = "N")]
    point: Option<Plan>,
    /// Give only this table of the plan, as text or CSV [default: all as text, arcs as CSV]
    #[arg(long, value_parser = PossibleValuesParser::new(Rows::ALL.map(Rows::name)).try_map(|text| text.parse::<Rows>()))]
    rows: Option<Rows>,
    /// Total the flow and each criterion by a label, term, product, period, origin, site, from or to; repeatable
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["rows", "prices"], help_heading = "Deciding")]
    by: Vec<String>,
    /// Show what differs from another point, from baseline, or from a scenario: NAME, or NAME:N for its point N
    #[arg(long, value_name = "M", conflicts_with = "prices", help_heading = "Deciding")]
    against: Option<String>,
    /// Give the point's prices: what one more unit of a demand, a capacity or a limit would change
    #[arg(long, conflicts_with = "rows", help_heading = "Deciding")]
    prices: bool,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn show(mut args: ShowArgs) -> Result<Exit> {
    (args.output.rows, args.output.prices) = (args.rows, args.prices);
    let saved = args.result.load_for(&args.output)?;
    let needs_plan = args.prices || args.against.is_some() || !args.by.is_empty();
    if let Some(comparison) = args.result.comparison(&saved)?.filter(|_| !needs_plan && args.point.is_none()) {
        args.output.compare(comparison)?;
        return Ok(Exit::Answered);
    }
    let answer = args.result.one(&saved)?;
    let has_one_plan = answer.outcome().points().len() == 1 && answer.network().is_some();
    match args.point {
        Some(plan) => args.show_plan(&saved, answer, plan),
        None if needs_plan || has_one_plan => args.show_plan(&saved, answer, only_plan(answer, "--point N")?),
        None => args.output.show(answer, None),
    }?;
    Ok(Exit::Answered)
}

fn only_plan(answer: &Answer, mend: &str) -> Result<Plan> {
    match answer.outcome().points().len() {
        0 | 1 => Ok(Plan::Point(0)),
        count => Err(format!("the result has {count} points; choose one with {mend}").into()),
    }
}

/// Such as "point 3", "the baseline" or "point 2 of High demand".
fn words(answer: &Answer, plan: Plan) -> String {
    let is_only = plan == Plan::Point(0) && answer.outcome().points().len() == 1;
    match answer.scenario() {
        Some(name) if is_only => format!("the scenario {name:?}"),
        Some(name) => format!("{plan} of {name:?}"),
        None if is_only => "the plan found".into(),
        None => plan.to_string(),
    }
}

/// The plan that `--against` names. A scenario's name goes before a point's number, as `NAME:N` can say anything else.
fn other_plan<'a>(saved: &'a Saved, own: &'a Answer, text: &str) -> Result<(&'a Answer, Plan)> {
    let Saved::Scenarios(comparison) = saved else { return Ok((own, text.parse()?)) };
    let qualified = |(at, _)| Some((comparison.answer(&text[..at]).ok()?, text[at + 1..].parse().ok()?));
    match (comparison.answer(text), text.match_indices(':').find_map(qualified), text.parse()) {
        (.., Ok(plan @ (Plan::Baseline | Plan::Improved(0)))) if own.baseline().is_some() => Ok((own, plan)),
        (Ok(answer), ..) => Ok((answer, only_plan(answer, &format!("--against {text}:N"))?)),
        (_, Some(found), _) => Ok(found),
        (.., Ok(plan)) => Ok((own, plan)),
        (Err(fault), ..) => Err(fault.into()),
    }
}

impl ShowArgs {
    fn show_plan(&self, saved: &Saved, answer: &Answer, plan: Plan) -> Result<()> {
        let by: Vec<_> = self.by.iter().flat_map(|list| Options::split_criteria(list)).collect();
        let by: Vec<_> = by.iter().map(String::as_str).collect();
        if let Some(against) = &self.against {
            let (other, against) = other_plan(saved, answer, against)?;
            let tables = match by[..] {
                [] => answer.difference_from(plan, other, against)?,
                _ => vec![answer.difference_by(plan, other, against, &by)?],
            };
            return self.output.tables(
                answer,
                &format!("From {} to {}", words(other, against), words(answer, plan)),
                &tables,
            );
        } else if !by.is_empty() {
            return self.output.tables(
                answer,
                &format!("Totals of {}", words(answer, plan)),
                &[answer.totals(plan, &by)?],
            );
        }
        match answer.plan(plan)? {
            (answer, index) if self.prices && answer.outcome().points()[index].prices.is_none() => {
                self.output.show(&priced(&answer, index, &self.result.path)?, Some(index))
            }
            (answer, index) => self.output.show(&answer, Some(index)),
        }
    }
}

/// The prices come from the network's files. If those are gone, the result's own copy serves where it has enough.
fn priced(answer: &Answer, index: usize, path: &Path) -> Result<Answer> {
    let request = answer.request();
    let on = |network: Arc<Network>| -> Result<Answer> {
        let problem = request.options.problem(network, Detail::Plans)?;
        Ok(answer.clone().with_prices(index, &problem, &Control::default())?)
    };
    let copy = answer.network().expect("the plan was found on it").clone();
    match request.read_again(path.parent().unwrap_or(path)) {
        Ok(network) => on(in_scenario(answer, network.into())?),
        Err(_) if request.files.is_empty() => on(copy),
        Err(cause) => on(copy).map_err(|_| format!("these prices need the network's files, but {cause}").into()),
    }
}

/// The network of a result's files, after the changes of its scenario.
pub fn in_scenario(answer: &Answer, network: Arc<Network>) -> Result<Arc<Network>> {
    match answer.scenario_changes() {
        [] => Ok(network),
        changes => Ok(network.changed(changes)?.into()),
    }
}

#[derive(clap::Args)]
pub struct ReportArgs {
    #[command(flatten)]
    result: ResultArgs,
    /// The file to write: .html, .svg, .xlsx, .geojson, .csv or .json; repeatable [default: RESULT with .html]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
}

pub fn report(mut args: ReportArgs) -> Result<Exit> {
    if args.output.is_empty() {
        let page = args.result.path.with_extension("html");
        if page.exists() {
            return Err(format!("{0} exists; to replace it, add -o {0}", page.display()).into());
        }
        args.output.push(page);
    }
    let output = OutputArgs::only_files(args.output);
    let saved = args.result.load_for(&output)?;
    match args.result.comparison(&saved)? {
        Some(comparison) => output.save(|path, style| comparison.save(path, style)),
        None => {
            let answer = args.result.one(&saved)?;
            output.save(|path, style| answer.save(path, style))
        }
    }?;
    Ok(Exit::Answered)
}
