mod dual_simplex;
mod inverse;
mod program;
mod sifting;
#[cfg(test)]
mod tests;

pub(crate) use dual_simplex::{LpStatus, Workspace};
pub(crate) use program::Lp;
