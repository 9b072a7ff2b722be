//! A validated question about a network.

use std::collections::BTreeSet;
use std::str::FromStr;
use std::sync::Arc;

use super::node_columns::NodeEntries;
use super::term::TermKind;
use super::{Criterion, Decimal, Hint, Kind, Limit, Network, Number, ProblemBuilder, WeightRange};
use crate::{Error, Flag, Result, message};

/// How much to ship from the origin to the destination. Parses from a number, `max` or `free`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Amount {
    /// Exactly this much.
    Fixed(Decimal),
    /// As much as the network can carry.
    Max,
    /// However much is best.
    Free,
}

impl Amount {
    pub(crate) fn fixed(self) -> Option<Decimal> {
        if let Self::Fixed(amount) = self { Some(amount) } else { None }
    }
}

impl FromStr for Amount {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "max" => Ok(Self::Max),
            "free" => Ok(Self::Free),
            number => match number.parse::<Number>() {
                Ok(number) => Ok(Self::Fixed(number.to_decimal().ok_or_else(|| {
                    Error::usage(format!("the amount {text:?} is no decimal of at most 38 digits"))
                        .with_mend("leave the amount free, and set it by a limit")
                })?)),
                Err(_) => Err(Error::usage(format!("the amount {text:?} must be a number, max or free"))),
            },
        }
    }
}

/// Where a compromise puts each criterion's membership of zero. Parses from `nadir` or `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Worst {
    /// At its worst value on the Pareto front.
    #[default]
    Nadir,
    /// At its worst value over all feasible plans.
    Max,
}

impl FromStr for Worst {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "nadir" => Ok(Self::Nadir),
            "max" => Ok(Self::Max),
            _ => Err(Error::misuse(message!("{} takes nadir or max, not {text:?}", Flag::named("worst")))),
        }
    }
}

/// The least that each point must hold. Asking for less saves time and memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Detail {
    /// Its values and class.
    Values,
    /// Also the weights for which it is best.
    Weights,
    /// Also its flow or route.
    #[default]
    Plans,
}

/// A network with criteria and options, ready for [`solve`](crate::solve), [`front`](crate::front),
/// [`routes`](crate::routes) or [`compromise`](crate::compromise).
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) network: Arc<Network>,
    pub(crate) criteria: Vec<Criterion>,
    pub(crate) origin: Option<usize>,
    pub(crate) destination: Option<usize>,
    pub(crate) amount: Option<Amount>,
    pub(crate) weights: Option<Vec<Number>>,
    pub(crate) limits: Vec<Limit>,
    pub(crate) goals: Vec<Limit>,
    pub(crate) weight_ranges: Vec<WeightRange>,
    pub(crate) integer: bool,
    pub(crate) unbalanced: bool,
    pub(crate) undirected: bool,
    pub(crate) all_flows: bool,
    pub(crate) approx: Option<Number>,
    pub(crate) route: bool,
    pub(crate) worst: Worst,
    /// In bytes.
    pub(crate) memory_limit: Option<u64>,
    pub(crate) detail: Detail,
    pub(crate) hint: Option<Arc<Hint>>,
}

impl Problem {
    /// Starts a problem on `network`. Pass an `Arc` to share one network among many problems.
    pub fn builder(network: impl Into<Arc<Network>>) -> ProblemBuilder {
        ProblemBuilder::new(network.into())
    }

    /// The network.
    pub fn network(&self) -> &Arc<Network> {
        &self.network
    }

    /// The criteria in priority order, with their columns' own spelling.
    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// The node that a shipment or a route starts at.
    pub fn source(&self) -> Option<usize> {
        self.origin
    }

    /// The node that a shipment or a route ends at.
    pub fn target(&self) -> Option<usize> {
        self.destination
    }

    /// How much is shipped, in place of the network's own supplies.
    pub fn amount(&self) -> Option<Amount> {
        self.amount
    }

    /// The criteria, then what each limit and each goal measures.
    pub(crate) fn measured(&self) -> impl Iterator<Item = &Criterion> {
        self.criteria.iter().chain(self.limits.iter().chain(&self.goals).map(Limit::criterion))
    }

    /// Whether there are just two criteria, and flow changes both.
    pub(crate) fn has_two_linear_parts(&self) -> bool {
        self.criteria.len() == 2 && self.criteria.iter().all(|criterion| criterion.kind().has_linear_part())
    }

    /// Whether something that is measured depends on which arcs or nodes are used.
    pub(crate) fn is_design(&self) -> bool {
        self.measured().any(|criterion| !criterion.kind().is_linear())
    }

    /// Whether its front is one of [segments](crate::Point::joined).
    pub(crate) fn has_segments(&self) -> bool {
        self.has_two_linear_parts() && self.is_design() && !self.integer
    }

    /// Whether a design says more than the arcs in use do.
    pub(crate) fn reports_designs(&self) -> bool {
        self.measured().any(|it| matches!(it.kind(), Kind::Fixed | Kind::Mixed) && !it.is_plain())
    }

    /// Whether it asks for a way from one node, and not for a flow.
    pub(crate) fn is_of_routes(&self) -> bool {
        self.origin.is_some() && self.amount.is_none()
    }

    /// Makes a shipment that may fall short the network's own supply and demand, which is how an expansion needs it.
    pub(crate) fn state_shipment_as_demand(&mut self) {
        if let (Some(Amount::Fixed(amount)), Some(origin), Some(end)) = (self.amount, self.origin, self.destination)
            && self.allows_shortage()
            && !self.network.has_activities()
        {
            Arc::make_mut(&mut self.network).supplies = [(origin as u32, amount), (end as u32, -amount)].into();
            (self.amount, self.origin, self.destination) = (None, None, None);
        }
    }

    /// Whether some term counts unmet demand. Supplies are then upper limits.
    pub(crate) fn allows_shortage(&self) -> bool {
        self.measured().flat_map(Criterion::terms).any(|term| term.kind == TermKind::Short)
    }

    /// The nodes that have an entry in the column of some term of this kind.
    pub(crate) fn nodes_with(&self, kind: TermKind) -> BTreeSet<u32> {
        let terms = self.measured().flat_map(Criterion::terms).filter(|term| term.kind == kind);
        terms.flat_map(|term| self.network.node_entries(&term.column)).flat_map(NodeEntries::keys).copied().collect()
    }

    /// The hard limits.
    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// The soft limits.
    pub fn goals(&self) -> &[Limit] {
        &self.goals
    }

    /// Whether flows are whole numbers.
    pub fn is_integer(&self) -> bool {
        self.integer
    }

    /// Whether every arc may be used either way.
    pub fn is_undirected(&self) -> bool {
        self.undirected
    }
}
