//! Tells the tables of a baseline and of scenarios by their headers, and from the network's own sheets.

use flowfront::{Flag, message};

use super::chain::by_any_roles;
use super::context::Context;
use super::grid::Grid;
use super::inspection::Section;
use super::matrix;
use super::roles::Role;
use super::vocabulary::{self, is_in, key, mentions};

pub(super) const SCENARIO: &str = "scenario scenarioname case whatif";
pub(super) const COLUMN: &str = "column field attribute parameter";
pub(super) const VALUE: &str = "value newvalue change";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Topic {
    Baseline,
    Scenarios,
}

/// The first column with one of the `usual` headers, which go by their order.
pub(super) fn headed(names: &[String], usual: &str) -> Option<usize> {
    usual.split(' ').find_map(|usual| names.iter().position(|name| is_in(usual, &key(name))))
}

pub(super) fn ends(names: &[String], context: &Context) -> Option<[usize; 2]> {
    by_any_roles(context, |roles| roles.ends(names)).or_else(|| by_any_roles(context, |roles| roles.likely_ends(names)))
}

pub(super) fn flow_column(names: &[String], context: &Context) -> Option<usize> {
    const WORDS: &str = "flow shipped shipment quantity qty amount volume";
    let amount = || by_any_roles(context, |roles| roles.candidates(Role::Amount, names).first().copied());
    let is_phrase = |name: &String| {
        mentions(name, WORDS) && !vocabulary::is_measure(name) && !mentions(name, "min max minimum maximum id no date")
    };
    let usual = || headed(names, "unit pallet ton tonne load today actual current baseline");
    headed(names, "flow").or_else(amount).or_else(|| names.iter().position(is_phrase)).or_else(usual)
}

impl Topic {
    pub fn flag(self) -> Flag {
        Flag::named(if self == Self::Baseline { "baseline" } else { "scenarios" })
    }

    /// The row of its header, and the columns that every row fills.
    pub fn header(self, grid: &Grid, needs_flow: bool, context: &Context) -> Option<(usize, Vec<usize>)> {
        let keys = |names: &[String]| match self {
            Self::Baseline if needs_flow => flow_column(names, context).and(ends(names, context)).map(Vec::from),
            Self::Baseline => ends(names, context).map(Vec::from),
            Self::Scenarios => headed(names, SCENARIO).and(headed(names, VALUE)).map(|_| Vec::new()),
        };
        let header = grid.find_header(|names| keys(names).is_some())?;
        Some((header, keys(&grid.names(header))?))
    }

    pub fn names_sheet(self, grid: &Grid) -> bool {
        let usual = if self == Self::Baseline { "baseline today current actual plan asis" } else { SCENARIO };
        grid.origin.sheet().is_some_and(|name| mentions(name, usual) || is_in(usual, &key(name)))
    }
}

/// Whether a table has flows between ends and nothing that an arc has.
pub(super) fn has_only_flows(grid: &Grid, context: &Context) -> bool {
    let is_of_arcs = |name: &String| vocabulary::is_measure(name) || vocabulary::may_be_capacity(name);
    Topic::Baseline.header(grid, true, context).is_some_and(|(header, _)| !grid.names(header).iter().any(is_of_arcs))
}

/// The sheets without those of scenarios and of a baseline, which name arcs and would be taken for them. A sheet stays
/// unless another holds the arcs.
pub(super) fn leave_out<'a>(grids: &[&'a Grid], context: &Context) -> Vec<&'a Grid> {
    let topic = |grid: &Grid| {
        let is_chosen = context.options.sheet.iter().any(|name| grid.has_name(name));
        grid.origin.sheet().filter(|_| !is_chosen || context.options.decision_files().next().is_some())?;
        let is_asked = context.options.baseline.as_ref().is_some_and(|it| it.display().to_string() == grid.origin.file);
        let (is_named, is_bare) = (Topic::Baseline.names_sheet(grid), has_only_flows(grid, context));
        let has_flows = || Topic::Baseline.header(grid, true, context).is_some();
        if let Some((header, _)) = Topic::Scenarios.header(grid, true, context) {
            let is_sure = Topic::Scenarios.names_sheet(grid) || headed(&grid.names(header), COLUMN).is_some();
            return is_sure.then_some(Topic::Scenarios);
        }
        ((is_named && is_bare) || (is_asked && (is_bare || (is_named && has_flows())))).then_some(Topic::Baseline)
    };
    let topics: Vec<_> = grids.iter().map(|grid| topic(grid)).collect();
    let holds_arcs = |grid: &Grid| {
        grid.find_header(|names| ends(names, context).is_some()).is_some() || matrix::is_matrix(grid, context)
    };
    let own = || grids.iter().zip(&topics).filter(|(_, topic)| topic.is_none()).map(|(&grid, _)| grid);
    if topics.iter().all(Option::is_none) || !own().any(holds_arcs) {
        return grids.into();
    }
    for (grid, topic) in grids.iter().zip(&topics).filter_map(|(grid, topic)| Some((grid, (*topic)?))) {
        context
            .report(Section::new(&grid.origin.place(), message!("no part of the network; {} reads it", topic.flag())));
    }
    own().collect()
}
