//! `verify`.

use crate::exit::{Exit, Result};

#[derive(clap::Args)]
pub struct VerifyArgs {}

pub fn run(_args: VerifyArgs) -> Result<Exit> {
    Err("this command is not built yet".into())
}
