//! A dual solution of a problem with activities, in the user's terms and units.
//!
//! The primal problem minimises a weighted sum of the criteria, in which a maximised one is negated. An activity's
//! *reduced cost* is its cost in that sum, less the price of each constraint times the activity's coefficient in it.
//! If none is negative, no plan has a smaller sum than the total of each price times its constraint's right-hand side.

use std::ops::ControlFlow;

use dashu_ratio::RBig;

use crate::{Control, Field, Item, Problem, Scope};

/// Conservation of a product at a node in a period: arrivals after yield + drawn + stock from the period before +
/// outputs + unmet − departures − stock − inputs − delivered = demand. Where there is a `Delivered` activity, the
/// right-hand side is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Balance {
    pub node: u32,
    pub scope: Scope,
    /// The trips from each origin are conserved on their own.
    pub origin: Option<u32>,
    /// A zone has two balances: this one of what is drawn and departs, and one of all else.
    pub is_zone_exit: bool,
}

/// A bound on a sum of activities, over all origins and both ways of an arc.
///
/// | field | item | bounds |
/// | --- | --- | --- |
/// | `Lower`, `Capacity` | arc | its flows |
/// | `Capacity` | node | its throughput |
/// | `Capacity` | recipe | its runs |
/// | `Storage` | node | its stock |
/// | `Supply` | node | what is drawn, but for trips |
/// | `Demand` | node | what is unmet or delivered, for `origin` alone |
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Restriction {
    pub item: Item,
    pub field: Field,
    /// Without a product it is the one that all share.
    pub scope: Scope,
    pub origin: Option<u32>,
}

/// What is left out has the price 0. The price of an upper bound is at most 0, and that of a lower bound at least 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Duals {
    pub balances: Vec<(Balance, RBig)>,
    pub restrictions: Vec<(Restriction, RBig)>,
    /// One for each limit, on its criterion as the user states it.
    pub limits: Vec<RBig>,
    /// That of the equation which fixes the total delivered, if there is one.
    pub total: RBig,
    /// They hold for the weights times this, so that most can be whole numbers. It is zero if they prove that there is
    /// no plan; their total is then positive.
    pub factor: RBig,
}

/// Hands the sink optimal prices for each list of weights on the criteria in turn, or `None` where it finds none.
/// Charges, goals and whole numbers are ignored, and an amount of `max` counts as free.
pub(crate) type PriceSource =
    fn(&Problem, &[Vec<RBig>], &Control, &mut dyn FnMut(usize, Option<Duals>) -> ControlFlow<()>);
