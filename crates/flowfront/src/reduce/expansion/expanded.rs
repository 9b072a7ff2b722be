//! A problem with every product and period written out.
//!
//! Flow and stock are listed once, although each origin of trips has its own. A *variable* is an activity for one
//! origin: its index, plus the number of activities times the origin's slot. Slot 0 is that of the nodes' own supplies,
//! and of the activities that name their origin themselves.

use std::collections::{BTreeMap, BTreeSet};

use super::grid::Grid;
use crate::graph::ForwardStar;
use crate::num::rational::Rational;
use crate::outcome::Restriction;
use crate::reduce::measures::Measures;
use crate::reduce::openings::Facility;
use crate::{Activity, ActivityKind, Infeasibility, Item, Problem, Worst};

pub(super) type Entries = Vec<(u32, Rational)>;

/// Bounds on a sum of activities, each of which counts with a positive factor.
pub(super) struct SideConstraint {
    pub restriction: Restriction,
    pub members: Entries,
    pub bounds: [Option<Rational>; 2],
}

/// What is conserved on its own: the trips of one product from one origin, or all of the nodes' own products.
#[derive(Default)]
pub(super) struct Commodity {
    pub origin: Option<u32>,
    pub product: Option<u32>,
    /// Its activities other than flow and stock.
    pub terminals: Vec<u32>,
    /// By vertex. A demand that is only an upper limit stands as 0.
    pub demands: BTreeMap<u32, Rational>,
}

/// It is open if one of its members is used.
pub(super) struct Opening {
    /// `None` for a level of a bottleneck.
    pub facility: Option<Facility>,
    pub members: Vec<u32>,
    /// The other activities that conservation stops while it is closed.
    pub gated: Vec<u32>,
    /// One for each objective.
    pub charges: Vec<Rational>,
    /// Whether the opening before it is the next lower level, which is open whenever it is.
    pub needs_previous: bool,
}

pub(crate) struct Expansion<'a> {
    pub(super) measures: Measures<'a>,
    pub(super) grid: Grid,
    pub(super) activities: Vec<Activity>,
    /// What a unit of each activity adds at each vertex. Flow and stock have their tail first, and then their head.
    pub(super) incidence: ForwardStar<(u32, Rational)>,
    pub(super) constraints: Vec<SideConstraint>,
    /// The nodes' own commodity, and then those of trips.
    pub(super) commodities: Vec<Commodity>,
    /// The origin of each slot after the first, rising.
    pub(super) origins: Vec<u32>,
    /// What must be delivered in all, if that is fixed.
    pub(super) total: Option<Rational>,
    pub(super) has_yields: bool,
    /// Whether the supplies are as great as the demands, and must be.
    pub(super) is_balanced: bool,
    /// The arcs and nodes that no activity may open.
    pub(super) closed: BTreeSet<Item>,
    /// For each objective, each activity's.
    pub(super) costs: Vec<Vec<Rational>>,
    pub(super) openings: Vec<Opening>,
    /// An amount of the user's is 10 to this power here.
    pub(super) amount_places: u32,
    /// If supplies that must be used in full differ from the demands.
    pub imbalance: Option<Infeasibility>,
}

impl<'a> Expansion<'a> {
    pub(super) fn empty(measures: Measures<'a>) -> Self {
        Self {
            grid: Grid::new(&measures.problem.network),
            measures,
            activities: Vec::new(),
            incidence: ForwardStar::default(),
            constraints: Vec::new(),
            commodities: Vec::new(),
            origins: Vec::new(),
            total: None,
            has_yields: false,
            is_balanced: false,
            closed: BTreeSet::new(),
            costs: Vec::new(),
            openings: Vec::new(),
            amount_places: 0,
            imbalance: None,
        }
    }

    pub(super) fn problem(&self) -> &'a Problem {
        self.measures.problem
    }

    /// Whether an activity is flow or stock, of which each commodity has its own.
    pub(super) fn is_transport(&self, activity: u32) -> bool {
        matches!(
            self.activities[activity as usize].kind,
            ActivityKind::Flow | ActivityKind::Reverse | ActivityKind::Stock
        )
    }

    pub(super) fn node_of(&self, vertex: u32) -> usize {
        self.grid.balance(vertex, None).node as usize
    }

    pub(super) fn slot(&self, origin: Option<u32>) -> u32 {
        origin.map_or(0, |origin| self.origins.partition_point(|&other| other <= origin) as u32)
    }

    /// The index of a variable's activity.
    pub(super) fn activity_of(&self, variable: u32) -> usize {
        variable as usize % self.activities.len()
    }

    pub(super) fn activity(&self, variable: u32) -> Activity {
        let (activity, slot) = (self.activities[self.activity_of(variable)], variable as usize / self.activities.len());
        Activity { origin: slot.checked_sub(1).map(|slot| self.origins[slot]).or(activity.origin), ..activity }
    }

    /// Whether taking flow off a cycle never harms: nothing is lost on the way, and no bound, cost or limit rewards it.
    pub(super) fn has_idle_cycles(&self) -> bool {
        let is_delivery = |activity: usize| {
            matches!(self.activities[activity].kind, ActivityKind::Delivered | ActivityKind::Unmet | ActivityKind::Run)
        };
        let has_gain =
            |costs: &Vec<Rational>| costs.iter().enumerate().any(|(at, cost)| cost.sign() < 0 && !is_delivery(at));
        !self.has_yields
            && !self.costs.iter().any(has_gain)
            && self.constraints.iter().all(|constraint| constraint.bounds[0].is_none())
            && self.measures.floor_on_cost().is_none()
            && self.problem().worst != Worst::Max
    }
}
