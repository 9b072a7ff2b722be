//! Pareto routes by label search.

use crate::{Control, Error, Outcome, Problem, Result};

pub(crate) fn routes(_problem: &Problem, _control: &Control) -> Result<Outcome> {
    Err(Error::unsupported("routes has no method yet"))
}

pub(crate) fn compromise(_problem: &Problem, _control: &Control) -> Result<Outcome> {
    Err(Error::unsupported("compromise --route has no method yet"))
}
