//! Arithmetic: integer widths, vectors of big integers, and vector instructions.

pub(crate) mod int;
pub(crate) mod rational;
pub(crate) mod simd;
pub(crate) mod vector;
