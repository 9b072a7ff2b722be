//! The `flowfront` command: arguments, progress and exit codes.

mod commands;
mod exit;
mod input;
mod output;
mod problem_args;
mod session;

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use commands::{completions, export, flows, generate, inspect, routes, saved, verify};
use exit::Exit;

/// Every best trade-off in a network with several criteria, exactly.
#[derive(Parser)]
#[command(name = "flowfront", version, arg_required_else_help = true, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find one best flow, by priority or by weights
    Solve(flows::SolveArgs),
    /// Find the Pareto front of flows
    Front(flows::FrontArgs),
    /// Find one route for every nondominated value
    Routes(routes::RoutesArgs),
    /// Find the plan whose least-satisfied criterion is best off
    Compromise(flows::CompromiseArgs),
    /// Show one point of a saved result, its totals and prices, or how it differs from another
    Show(saved::ShowArgs),
    /// Turn a saved result into a page, a figure or a workbook
    Report(saved::ReportArgs),
    /// Check a saved result against its network
    Verify(verify::VerifyArgs),
    /// Write the problem as an MPS or LP file, for another solver
    Export(export::ExportArgs),
    /// Show how files are understood, and the options that change it
    Inspect(inspect::InspectArgs),
    /// Write a seeded network
    Generate(generate::GenerateArgs),
    /// Write a shell's completion script
    Completions(completions::CompletionsArgs),
}

/// Runs the command line `arguments`, the program's name first, and returns the exit code.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(message) => {
            if let Some(cause) = misplaced_option(&message) {
                return exit::report(cause.into()) as u8;
            }
            // Nothing more can be said when the stream itself is closed.
            let _ = message.print();
            return if message.use_stderr() { Exit::BadInput } else { Exit::Answered } as u8;
        }
    };
    let result = match cli.command {
        Command::Solve(args) => flows::solve(args),
        Command::Front(args) => flows::front(args),
        Command::Routes(args) => routes::run(args),
        Command::Compromise(args) => flows::compromise(args),
        Command::Show(args) => saved::show(args),
        Command::Report(args) => saved::report(args),
        Command::Verify(args) => verify::run(args),
        Command::Export(args) => export::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Completions(args) => completions::run(args, Cli::command()),
    };
    result.unwrap_or_else(exit::report) as u8
}

/// Names the commands that take an option which this one does not.
fn misplaced_option(error: &clap::Error) -> Option<String> {
    let unknown =
        error.get(ContextKind::InvalidArg).filter(|_| error.kind() == ErrorKind::UnknownArgument)?.to_string();
    let (option, all) = (unknown.strip_prefix("--")?, Cli::command());
    let takes_it = |command: &&clap::Command| command.get_arguments().any(|it| it.get_long() == Some(option));
    let takers: Vec<_> = all.get_subcommands().filter(takes_it).map(clap::Command::get_name).collect();
    (!takers.is_empty()).then(|| format!("--{option} does not go here; it is an option of {}", takers.join(", ")))
}
