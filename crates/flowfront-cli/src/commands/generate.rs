//! `generate`.

use crate::exit::{Exit, Result};

#[derive(clap::Args)]
pub struct GenerateArgs {}

pub fn run(_args: GenerateArgs) -> Result<Exit> {
    Err("this command is not built yet".into())
}
