//! What the reductions hand an instance to.

use super::instance::Instance;
use super::solution::{Sink, Summary};
use crate::halt::Halt;
use crate::num::int::Int;

/// Something that answers an instance of either width.
pub(crate) trait Solver {
    fn run<W: Int>(&self, instance: &Instance<W>, sink: Sink) -> Result<Summary, Halt>;
}
