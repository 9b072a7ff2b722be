//! The compromise.

pub(crate) mod goals;

use crate::halt::Halt;
use crate::int::Int;
use crate::reduce::{Instance, Sink, Summary};
use crate::{Control, Error};

pub(crate) fn compromise<W: Int>(_instance: &Instance<W>, _control: &Control, _sink: Sink<W>) -> Result<Summary, Halt> {
    Err(Halt::Refused(Error::unsupported("this method is not built yet")))
}
