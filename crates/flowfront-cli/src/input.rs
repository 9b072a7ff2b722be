//! The arguments that name the network's files and say how to read them.

use std::path::PathBuf;

use flowfront::Control;
use flowfront_io::read::{self, Loaded, ReadOptions};

use crate::exit::{Result, say};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// The network's file
    #[arg(value_name = "NET", required = true)]
    paths: Vec<PathBuf>,
    /// A table of supplies, node capacities and coordinates
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
}

impl InputArgs {
    pub fn reading(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.nodes.clone_from(&self.nodes);
        options
    }

    /// Reads the network and prints its warnings; `None` if the run was stopped first.
    pub fn load(&self, control: &Control) -> Result<Option<Loaded>> {
        let loaded = read::network(&self.paths, &self.reading(), control)?;
        loaded.iter().flat_map(|loaded| &loaded.warnings).for_each(|warning| say("warning", warning));
        Ok(loaded)
    }
}
