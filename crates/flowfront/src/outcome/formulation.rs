//! A problem written out as a linear program, for other solvers.

#![allow(missing_docs)]

use crate::{Number, Sense};

/// A problem's strong formulation, in the user's units. Each name is a list of words, such as
/// `flow, Mill, Depot, rail, flour, 3`, and two lists may be the same.
#[derive(Clone, Debug, Default)]
pub struct Formulation {
    pub columns: Vec<FormulationColumn>,
    pub rows: Vec<FormulationRow>,
    /// With goals, their misses come first. Then the weighted sum if there is one, and then the criteria.
    pub objectives: Vec<FormulationObjective>,
}

#[derive(Clone, Debug)]
pub struct FormulationColumn {
    pub name: Vec<String>,
    pub lower: Number,
    pub upper: Option<Number>,
    pub is_integer: bool,
}

#[derive(Clone, Debug)]
pub struct FormulationRow {
    pub name: Vec<String>,
    /// Each column comes once.
    pub entries: Vec<(u32, Number)>,
    pub lower: Option<Number>,
    pub upper: Option<Number>,
}

#[derive(Clone, Debug)]
pub struct FormulationObjective {
    pub name: String,
    pub sense: Sense,
    pub entries: Vec<(u32, Number)>,
}
