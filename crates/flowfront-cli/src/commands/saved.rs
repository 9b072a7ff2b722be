//! `show` and `report`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flowfront_io::Answer;
use flowfront_io::write::Rows;

use crate::exit::{Exit, Result};
use crate::output::OutputArgs;

fn position(text: &str) -> std::result::Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "give a whole number; they count from 1")
}

#[derive(clap::Args)]
struct ResultArgs {
    /// A result that was saved as JSON
    #[arg(value_name = "RESULT")]
    path: PathBuf,
    /// Which result of `routes --queries`, counting from 1
    #[arg(long, value_name = "N", value_parser = position)]
    query: Option<NonZeroUsize>,
}

impl ResultArgs {
    /// Loads the result, once it is clear that `output` can be written and would spoil no input.
    fn load(&self, output: &OutputArgs) -> Result<Answer> {
        output.check()?;
        output.spare(&[&self.path])?;
        let mut answers = Answer::load_all(&self.path)?;
        let (path, count) = (self.path.display(), answers.len());
        let answer = match self.query.map(NonZeroUsize::get) {
            None if count == 1 => answers.remove(0),
            Some(query) if query <= count => answers.swap_remove(query - 1),
            None => {
                return Err(format!("{path} holds the results of {count} queries; choose one with --query N").into());
            }
            Some(query) => return Err(format!("there is no query {query}; {path} holds {count}").into()),
        };
        output.plan(answer.request())?;
        Ok(answer)
    }
}

#[derive(clap::Args)]
pub struct ShowArgs {
    #[command(flatten)]
    result: ResultArgs,
    /// Show this point's flow or route, counting from 1 [default: list the points]
    #[arg(long, value_name = "N", value_parser = position)]
    point: Option<NonZeroUsize>,
    /// Give only this table of the plan, as text or CSV [default: all as text, arcs as CSV]
    #[arg(long, value_parser = PossibleValuesParser::new(Rows::ALL.map(Rows::name)).try_map(|text| text.parse::<Rows>()))]
    rows: Option<Rows>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn show(mut args: ShowArgs) -> Result<Exit> {
    args.output.rows = args.rows;
    let answer = args.result.load(&args.output)?;
    let has_one_plan = answer.outcome().points().len() == 1 && answer.network().is_some();
    args.output.show(&answer, args.point.map(|number| number.get() - 1).or(has_one_plan.then_some(0)))?;
    Ok(Exit::Answered)
}

#[derive(clap::Args)]
pub struct ReportArgs {
    #[command(flatten)]
    result: ResultArgs,
    /// The file to write: .html, .svg, .xlsx, .csv or .json; repeatable [default: RESULT with .html]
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
    output.save(&args.result.load(&output)?)?;
    Ok(Exit::Answered)
}
