//! From a problem with products, periods, yields, recipes or trips to a linear [`Program`], and back.
//!
//! | step | does |
//! | --- | --- |
//! | [`size`] | refuses what would not fit in memory |
//! | [`activities`] | lists each activity once, with the vertices that it changes and the bounds that it counts against |
//! | [`costs`] | adds up terms into unit costs, and charges into openings |
//! | [`network`] | gives an [`Instance`](super::Instance), if the whole is still one network |
//! | [`formulate`] | gives a program: by arcs, or for trips by paths |
//! | [`strengthen`] | adds the bounds and linking rows that branch and bound needs |
//! | [`start`] | names its columns and rows, so that it can start from the basis of another |
//! | [`lift`], [`duals`], [`prices`], [`export`] | put plans, dual values and the program into the user's terms |
//! | [`stated`], [`unstated`], [`breaches`] | take a plan of the user's, fill in what it leaves open, and check it |

mod activities;
mod breaches;
mod costs;
mod duals;
mod expanded;
mod export;
mod formulate;
mod grid;
mod lift;
mod network;
mod prices;
mod program;
mod size;
mod start;
mod stated;
mod strengthen;
mod unstated;

pub(crate) use expanded::Expansion;
pub(crate) use formulate::Variant;
pub(crate) use lift::PlanLift;
pub(crate) use network::TimeExpanded;
pub(crate) use program::{Form, Gate, Program, TripNetwork, form_of, unit_form};
pub(crate) use start::ProgramStart;
pub(crate) use stated::StatedPlan;

use std::collections::BTreeSet;

use super::measures::Measures;
use crate::{Control, Item, Problem, Result};

/// In a `scaled` expansion, amounts and costs are counted in units that make them whole.
pub(crate) fn expand<'a>(problem: &'a Problem, is_scaled: bool, control: &Control) -> Result<Expansion<'a>> {
    expand_some(problem, &BTreeSet::new(), is_scaled, control)
}

/// A scaled expansion without the activities that would open these arcs and nodes.
pub(crate) fn expand_without<'a>(
    problem: &'a Problem,
    closed: &BTreeSet<Item>,
    control: &Control,
) -> Result<Expansion<'a>> {
    expand_some(problem, closed, true, control)
}

fn expand_some<'a>(
    problem: &'a Problem,
    closed: &BTreeSet<Item>,
    is_scaled: bool,
    control: &Control,
) -> Result<Expansion<'a>> {
    size::check_activities(problem, control)?;
    let mut expansion = Expansion::empty(Measures { problem, all: Vec::new() });
    expansion.closed = closed.clone();
    activities::add_all(&mut expansion)?;
    costs::add_all(&mut expansion, is_scaled)?;
    Ok(expansion)
}
