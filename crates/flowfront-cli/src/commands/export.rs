//! `export`.

use std::io::ErrorKind;
use std::path::PathBuf;

use flowfront::{Command, Detail};
use flowfront_io::Request;
use flowfront_io::write::{Model, ModelFormat};

use crate::exit::{Exit, Result, say};
use crate::input::InputArgs;
use crate::problem_args::BestFlowArgs;
use crate::session::SessionArgs;

#[derive(clap::Args)]
pub struct ExportArgs {
    /// The file to write, as .mps or .lp; repeatable
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
    #[command(flatten)]
    problem: BestFlowArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    session: SessionArgs,
}

fn stopped() -> Exit {
    say("partial", "the run was stopped before the model was written");
    Exit::Partial
}

pub fn run(args: ExportArgs) -> Result<Exit> {
    args.output.iter().try_for_each(|path| ModelFormat::of(path).map(drop))?;
    let session = args.session.start();
    let Some(loaded) = args.input.load(&args.input.reading(), &session.control)? else { return Ok(stopped()) };
    let request = Request::new(Command::Solve, loaded.files, args.input.reading(), args.problem.into_options());
    let problem = request.options.problem(loaded.network.into(), Detail::Plans)?;
    request.warnings(&problem).iter().for_each(|warning| say("warning", warning));
    let model = Model::new(&problem)?;
    match args.output.iter().try_for_each(|path| model.save(path, &session.control)) {
        Ok(()) => Ok(Exit::Answered),
        Err(error) if error.kind() == ErrorKind::Interrupted => Ok(stopped()),
        Err(error) => Err(error.into()),
    }
}
