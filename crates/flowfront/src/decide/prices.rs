//! The prices of one point.

use crate::{Control, Error, Front, Prices, Problem, Result};

/// The prices of the point at `index` of a front that answers `problem`.
pub fn prices(_problem: &Problem, _front: &Front, _index: usize, _control: &Control) -> Result<Prices> {
    Err(Error::unsupported("no method finds prices"))
}
