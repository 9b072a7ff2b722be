//! The arguments that say where results go, and the writing itself.

use flowfront::{Detail, Outcome, Problem};
use flowfront_io::Request;

use crate::exit::Result;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {}

impl OutputArgs {
    /// Refuses, before any solving, outputs that cannot be written.
    pub fn check(&self) -> Result<()> {
        Ok(())
    }

    /// The least that points must hold for these outputs.
    pub fn detail(&self) -> Detail {
        Detail::Plans
    }

    /// Writes to standard output and to every file. There is no problem if reading was stopped.
    pub fn write(&self, _request: &Request, _problem: Option<&Problem>, _outcome: Outcome) -> Result<()> {
        Err("no writer yet".into())
    }

    /// Like [`Self::write`] for an answer too long to keep: `run` hands its points to the sink in order.
    pub fn write_streamed(
        &self,
        _request: &Request,
        _problem: &Problem,
        _control: &flowfront::Control,
        _run: impl FnOnce(&mut (dyn FnMut(flowfront::Point) + Send)) -> flowfront::Result<Outcome>,
    ) -> Result<Outcome> {
        Err("no writer yet".into())
    }
}
