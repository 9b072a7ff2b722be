//! One trade-off, with the plan that reaches it.

use std::sync::Arc;

use super::activity::Activity;
use super::prices::Prices;
use crate::Number;

/// Where a nondominated point lies on the convex hull of all attainable values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// At a vertex: the only best point for some positive weights.
    Extreme,
    /// On a face: best for some positive weights, but not a vertex.
    Supported,
    /// Inside: no weighting finds it.
    Unsupported,
}

impl Class {
    /// `extreme`, `supported` or `unsupported`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Extreme => "extreme",
            Self::Supported => "supported",
            Self::Unsupported => "unsupported",
        }
    }
}

/// A path through the network.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// The node that it starts at.
    pub source: u32,
    /// Its arcs in order.
    pub arcs: Vec<u32>,
}

impl Route {
    /// The route from `source` along `arcs`.
    pub fn new(source: u32, arcs: Vec<u32>) -> Self {
        Self { source, arcs }
    }

    /// Its nodes in order, given each arc's ends; an undirected arc may be walked backwards.
    pub fn nodes(&self, ends: impl Fn(usize) -> (usize, usize)) -> Vec<usize> {
        let onward = self.arcs.iter().scan(self.source as usize, |node, &arc| {
            let (tail, head) = ends(arc as usize);
            *node = if tail == *node { head } else { tail };
            Some(*node)
        });
        std::iter::once(self.source as usize).chain(onward).collect()
    }
}

/// How well a compromise serves each criterion.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compromise {
    /// The least membership.
    pub satisfaction: Number,
    /// For each criterion: 1 at its best value, 0 at its worst.
    pub memberships: Vec<Number>,
    /// Each criterion's best value.
    pub best: Vec<Number>,
    /// Each criterion's worst value.
    pub worst: Vec<Number>,
}

impl Compromise {
    /// Rates `values` between `best` and `worst`. A criterion whose best is its worst has membership 1.
    pub fn new(values: &[Number], best: Vec<Number>, worst: Vec<Number>) -> Self {
        let memberships: Vec<_> = (values.iter().zip(&best).zip(&worst))
            .map(|((value, best), worst)| (worst - value).checked_div(&(worst - best)).unwrap_or(1.into()))
            .collect();
        let satisfaction = memberships.iter().min().cloned().unwrap_or(1.into());
        Self { satisfaction, memberships, best, worst }
    }
}

/// The sites and links whose charges a plan pays.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Design {
    /// The open nodes among those with an `open:` charge, rising.
    pub sites: Vec<u32>,
    /// The open arcs among those with a `fixed:` charge, rising.
    pub links: Vec<u32>,
}

impl Design {
    /// The design that opens these nodes and arcs.
    pub fn new(sites: Vec<u32>, links: Vec<u32>) -> Self {
        Self { sites, links }
    }
}

/// One trade-off. Values and amounts are in the user's units and signs; arcs count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    /// One value for each criterion.
    pub values: Vec<Number>,
    /// Where it lies on the hull, if the method settled that.
    pub class: Option<Class>,
    /// Weights for which it is best, or none. A maximised criterion enters the sum negated.
    pub weights: Vec<Number>,
    /// The corners of its whole region of weights, in order, or none. Only their proportions matter.
    pub region: Vec<Vec<Number>>,
    /// Whether it is certain to belong to the complete answer.
    pub proven: bool,
    /// `(arc, new flow)` by rising arc, for arcs that differ from the point before; for the first
    /// point, from all zero. On an undirected arc a negative flow runs from head to tail.
    ///
    /// With activities it is the total of all products, periods and both ways, and negative only if all runs backwards.
    pub changes: Vec<(u32, Number)>,
    /// If the network [has activities](crate::Network::has_activities): `(activity, new amount)` in rising order, for
    /// those that differ from the point before.
    pub activities: Vec<(Activity, Number)>,
    /// Its route, in place of `changes`.
    pub route: Option<Route>,
    /// Its memberships, if it is a compromise.
    pub compromise: Option<Box<Compromise>>,
    /// By how much it misses each goal.
    pub misses: Vec<Number>,
    /// What it pays for, if the problem has an `open:` term, a charge within a sum, or a front with segments. At an
    /// end of a segment, the design may hold a site or link that only the rest of the segment uses.
    pub design: Option<Arc<Design>>,
    /// Whether every mix of this plan and the next is on the front. Both then have the same design, and
    /// [`Self::proven`] holds for the whole segment.
    pub joined: bool,
    /// Whether it is an open end: its segment is on the front up to this point, which itself is not.
    pub dominated: bool,
    /// A place for its [`prices`](crate::prices). No command fills it.
    pub prices: Option<Box<Prices>>,
}

impl Point {
    /// A proven point with these values and nothing else.
    pub fn new(values: Vec<Number>) -> Self {
        Self { values, proven: true, ..Self::default() }
    }
}
