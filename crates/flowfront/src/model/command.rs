//! The four things that can be asked of a problem.

use std::str::FromStr;

use crate::{Error, Result};

/// Which question is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// [`solve`](crate::solve)
    Solve,
    /// [`front`](crate::front)
    Front,
    /// [`routes`](crate::routes)
    Routes,
    /// [`compromise`](crate::compromise)
    Compromise,
}

impl Command {
    /// `solve`, `front`, `routes` or `compromise`, which also parse.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solve => "solve",
            Self::Front => "front",
            Self::Routes => "routes",
            Self::Compromise => "compromise",
        }
    }
}

impl FromStr for Command {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let known = [Self::Solve, Self::Front, Self::Routes, Self::Compromise].into_iter().find(|it| it.name() == text);
        known.ok_or_else(|| Error::usage(format!("{text:?} is not one of solve, front, routes and compromise")))
    }
}
