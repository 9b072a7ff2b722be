//! Why a problem has no answer, in the user's names.

use std::fmt;

use super::activity::Activity;
use super::shortfall::Shortfall;
use crate::{Limit, Number};

/// Which way the nodes of a [`Cut`] are cut off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    /// They need more than can reach them.
    #[default]
    Demand,
    /// They must send more than can leave them.
    Supply,
}

/// A set of nodes that needs more to cross its border than the border can carry.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// Whether the nodes lack flow or cannot get rid of it.
    pub side: Side,
    /// The names of the nodes, those with a supply or demand first.
    pub nodes: Vec<String>,
    /// How much must cross, lower bounds of the arcs the other way included.
    pub required: Number,
    /// How much can cross.
    pub capacity: Number,
    /// The arcs that cross.
    pub arcs: Vec<u32>,
    /// The nodes whose own capacity is part of the border.
    pub full_nodes: Vec<String>,
}

/// Why no flow or route exists.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Infeasibility {
    /// Part of the network is cut off.
    Cut(Cut),
    /// The totals differ, and the problem is not unbalanced.
    Imbalance {
        /// The total supply.
        supply: Number,
        /// The total demand.
        demand: Number,
    },
    /// No whole number lies between an arc's bounds.
    NoWholeNumber {
        /// The arc.
        arc: u32,
        /// Where it was stated.
        place: String,
    },
    /// No route joins two nodes.
    NoRoute {
        /// The name of the node to start at.
        source: String,
        /// The name of the node to end at.
        target: String,
    },
    /// A limit cannot be met, given the limits before it.
    Limit {
        /// The first limit that cannot be met.
        limit: Box<Limit>,
        /// Whether the earlier limits were kept in working out what is attainable.
        with_earlier: bool,
        /// The nearest attainable value below the limit's, if known.
        below: Option<Number>,
        /// The nearest attainable value above the limit's, if known.
        above: Option<Number>,
    },
    /// No plan with products, periods, yields, recipes or trips meets every demand and lower bound.
    Shortfall(Shortfall),
    /// Such plans exist, but none in whole numbers.
    NoWholePlan,
}

/// A cycle along which a criterion improves without end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// The criterion's name.
    pub criterion: String,
    /// The names of the nodes in order. The last repeats the first, unless this is a path from the
    /// origin to the destination of a shipment whose amount is open.
    pub nodes: Vec<String>,
    /// The arcs in order.
    pub arcs: Vec<u32>,
    /// What each unit sent along it adds to the criterion.
    pub change: Number,
    /// If the network has activities: amounts that can be added to a plan any number of times, each time with that
    /// change. The nodes and arcs are then theirs, in no order.
    pub activities: Vec<(Activity, Number)>,
}

/// "A, B and C", shortened when there are many.
fn listed(names: &[String]) -> String {
    const SHOWN: usize = 6;
    match names {
        [] => "no node".into(),
        [only] => only.clone(),
        [first @ .., last] if names.len() <= SHOWN => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more nodes", names[..SHOWN - 1].join(", "), names.len() - SHOWN + 1),
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { required, capacity, .. } = self;
        let (needs, them) = if self.nodes.len() == 1 { ("needs", "it") } else { ("need", "them") };
        let (verb, way) = if self.side == Side::Demand { (needs, "into") } else { ("must send", "out of") };
        write!(f, "{} {verb} {required}, but ", listed(&self.nodes))?;
        match (self.arcs.is_empty(), self.full_nodes.is_empty()) {
            (true, true) => write!(f, "no arc leads {way} {them}"),
            (false, true) => write!(f, "the arcs {way} {them} carry at most {capacity}"),
            (true, false) => write!(f, "at most {capacity} can pass through {}", listed(&self.full_nodes)),
            (false, false) => {
                let full = listed(&self.full_nodes);
                write!(f, "at most {capacity} can pass through {full} and along the other arcs {way} {them}")
            }
        }
    }
}

impl fmt::Display for Infeasibility {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cut(cut) => cut.fmt(f),
            Self::Shortfall(shortfall) => shortfall.fmt(f),
            Self::NoWholePlan => f.write_str("plans exist, but none in whole numbers; leave --integer out, or let demand go unmet with a short: term"),
            Self::Imbalance { supply, demand } if supply.is_zero() || demand.is_zero() => {
                let missing = if supply.is_zero() { "supply" } else { "demand" };
                write!(f, "the supplies total {supply}, but the demands total {demand}; give some node a {missing}")
            }
            Self::Imbalance { supply, demand } => write!(
                f,
                "the supplies total {supply}, but the demands total {demand}; \
                 use --unbalanced to ship the smaller total"
            ),
            Self::NoWholeNumber { place, .. } => {
                write!(f, "{place}: no whole number lies between the lower bound and the capacity")
            }
            Self::NoRoute { source, target } => write!(f, "no route leads from {source} to {target}"),
            Self::Limit { limit, with_earlier, below, above } => {
                write!(f, "the limit {limit} cannot be met")?;
                if *with_earlier {
                    f.write_str(" together with the limits before it")?;
                }
                let name = limit.criterion().name();
                match (below, above) {
                    (Some(below), Some(above)) => {
                        write!(f, "; the nearest attainable {name} is {below:?} or {above:?}")
                    }
                    (Some(most), None) => write!(f, "; the greatest attainable {name} is {most:?}"),
                    (None, Some(least)) => write!(f, "; the least attainable {name} is {least:?}"),
                    (None, None) => Ok(()),
                }
            }
        }
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { criterion, nodes, change, .. } = self;
        if !self.activities.is_empty() {
            let nodes = listed(nodes);
            return write!(
                f,
                "{criterion} has no best value: what moves or is made at {nodes} can grow without limit, and each step changes it by {change}"
            );
        }
        let shape = if nodes.first() == nodes.last() { "round the cycle" } else { "along the path" };
        let walk = nodes.join(" → ");
        write!(f, "{criterion} has no best value: each unit {shape} {walk} changes it by {change}, without limit")
    }
}
