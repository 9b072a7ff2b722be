//! `show` and `report`.

use crate::exit::{Exit, Result};

#[derive(clap::Args)]
pub struct ShowArgs {}

pub fn show(_args: ShowArgs) -> Result<Exit> {
    Err("this command is not built yet".into())
}

#[derive(clap::Args)]
pub struct ReportArgs {}

pub fn report(_args: ReportArgs) -> Result<Exit> {
    Err("this command is not built yet".into())
}
