//! The arguments that name the network's files and say how to read them.

use std::path::PathBuf;

use flowfront::Control;
use flowfront_io::read::{self, Loaded, ReadOptions};

use crate::exit::{Result, say};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// The network: a CSV or xlsx table or cost matrix, DIMACS, TNTP, GraphML or GeoJSON, also gzipped
    ///
    /// Several .gr files over the same arcs, or several matrices, give one criterion each. Matrices or tables
    /// over other arcs are further stages.
    #[arg(value_name = "NET", required = true)]
    pub paths: Vec<PathBuf>,
    /// A table of supplies, node capacities and coordinates; repeatable
    #[arg(long, value_name = "FILE")]
    nodes: Vec<PathBuf>,
    /// The column that names a row's product; products share capacities
    #[arg(long, value_name = "COLUMN")]
    products: Option<String>,
    /// The column that names a row's period; gives the columns transit and storage their roles
    #[arg(long, value_name = "COLUMN")]
    periods: Option<String>,
    /// The column with the share of an arc's flow that arrives
    #[arg(long = "yield", value_name = "COLUMN")]
    yields: Option<String>,
    /// A table of node, inputs and outputs, such as 2 flour + 1 water; needs --products
    #[arg(long, value_name = "FILE")]
    recipes: Option<PathBuf>,
    /// Trips between their own ends: a table of from, to and amount, a matrix, or a TNTP file
    #[arg(long, value_name = "FILE")]
    trips: Option<PathBuf>,
    /// Name the columns that are not recognised, as in from=Von,to=Nach
    ///
    /// The roles are from, to, lower, capacity, directed, twoway, oneway, reverse, node, supply, demand, throughput,
    /// x, y, lon, lat, transit, storage, inputs, outputs and amount.
    #[arg(long, value_name = "ROLE=HEADER")]
    columns: Vec<String>,
    /// Read this sheet of a workbook; repeatable [default: found by the headers]
    #[arg(long, value_name = "NAME")]
    sheet: Vec<String>,
    /// What separates cells: a character, tab or space [default: found in the file]
    #[arg(long, value_name = "CHAR")]
    delimiter: Option<String>,
    /// The decimal mark: point or comma [default: found in the file]
    #[arg(long, value_name = "MARK")]
    decimal: Option<String>,
    /// The text's encoding, such as windows-1250 [default: found in the file]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Round the input to this many decimal places
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(0..=30))]
    decimals: Option<u32>,
}

impl InputArgs {
    pub fn reading(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.set_node_files(self.nodes.clone());
        options.products.clone_from(&self.products);
        options.periods.clone_from(&self.periods);
        options.yields.clone_from(&self.yields);
        options.recipes.clone_from(&self.recipes);
        options.trips.clone_from(&self.trips);
        options.columns = self.columns.iter().flat_map(|list| split_roles(list)).collect();
        options.sheet.clone_from(&self.sheet);
        options.delimiter.clone_from(&self.delimiter);
        options.decimal.clone_from(&self.decimal);
        options.encoding.clone_from(&self.encoding);
        options.decimals = self.decimals;
        options
    }

    /// Reads the network and prints its warnings; `None` if the run was stopped first.
    pub fn load(&self, reading: &ReadOptions, control: &Control) -> Result<Option<Loaded>> {
        let loaded = read::network(&self.paths, reading, control)?;
        loaded.iter().flat_map(|loaded| &loaded.warnings).for_each(|warning| say("warning", warning));
        Ok(loaded)
    }
}

/// Splits `from=Von,to=Nach` at its commas, except those inside a header.
fn split_roles(list: &str) -> Vec<String> {
    let mut entries = Vec::<String>::new();
    for piece in list.split(',') {
        match entries.last_mut() {
            Some(entry) if !piece.contains('=') => *entry = format!("{entry},{piece}"),
            _ => entries.push(piece.into()),
        }
    }
    entries
}
