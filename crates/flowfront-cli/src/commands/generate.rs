//! `generate`.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use flowfront_io::generate::{Family, Recipe};
use flowfront_io::write::WholeFile;

use crate::exit::{Exit, Result};

#[derive(Clone, Copy, clap::ValueEnum)]
enum FamilyName {
    /// Sources, sinks and transit nodes with random arcs, in the style of NETGEN
    Netgen,
    /// A square grid with arcs both ways
    Grid,
    /// Every source joined to every sink
    Transport,
    /// As many workers as tasks
    Assignment,
}

#[derive(clap::Args)]
pub struct GenerateArgs {
    /// The kind of network
    family: FamilyName,
    /// The number of nodes; a grid takes the largest square within it
    #[arg(long, value_name = "N", default_value_t = 100)]
    nodes: u32,
    /// For netgen: the number of arcs [default: 8 for each node]
    #[arg(long, value_name = "N")]
    arcs: Option<u32>,
    /// The number of costs on each arc [default: 2]
    #[arg(long, value_name = "N")]
    criteria: Option<u32>,
    /// Costs run from 1 to this [default: 100]
    #[arg(long, value_name = "N")]
    max_cost: Option<u32>,
    /// Capacities run from 1 to this, or higher where feasibility needs it [default: 50]
    #[arg(long, value_name = "N")]
    max_capacity: Option<u32>,
    /// The same seed gives the same network [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Write the DIMACS file here, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: GenerateArgs) -> Result<Exit> {
    let family = match args.family {
        FamilyName::Netgen => Family::Netgen,
        FamilyName::Grid => Family::Grid,
        FamilyName::Transport => Family::Transport,
        FamilyName::Assignment => Family::Assignment,
    };
    let mut recipe = Recipe::new(family, args.nodes);
    recipe.arcs = args.arcs;
    recipe.criteria = args.criteria.unwrap_or(recipe.criteria);
    recipe.max_cost = args.max_cost.unwrap_or(recipe.max_cost);
    recipe.max_capacity = args.max_capacity.unwrap_or(recipe.max_capacity);
    recipe.seed = args.seed.unwrap_or(recipe.seed);
    let network = recipe.generate()?;
    match &args.output {
        Some(path) => {
            let mut file = WholeFile::create(path)?;
            network.write(&mut file)?;
            file.keep()?;
        }
        None => {
            let mut out = BufWriter::new(std::io::stdout().lock());
            network.write(&mut out)?;
            out.flush()?;
        }
    }
    Ok(Exit::Answered)
}
