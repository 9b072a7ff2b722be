//! Values and checks today's plan.

use crate::{Activity, Baseline, Control, Error, Number, Problem, Result};

/// Values and checks a plan, and finds what can be gained over it for free.
pub fn baseline(_problem: &Problem, _plan: &[(Activity, Number)], _control: &Control) -> Result<Baseline> {
    Err(Error::unsupported("no method values a baseline"))
}
