//! Adds up a criterion's terms into a unit cost for each arc and a charge for each opening, all whole and minimised.

use super::draft::{ArcMap, ArcRole};
use super::instance::Objective;
use super::lower_bounds::LowerBounds;
use super::measures::Measure;
use super::openings::{Facility, Openings};
use super::scaling::{Scale, too_large};
use crate::graph::Costs;
use crate::model::{NodeEntries, power_of_ten};
use crate::num::int::{Int, sum_of_products};
use crate::{Column, Criterion, Error, Kind, Network, Number, Place, Result, Sense, Term, TermKind};

/// A term's entries, each of which times `multiplier` is a cost or a charge of the objective.
struct ScaledTerm<'a> {
    term: &'a Term,
    entries: Entries<'a>,
    multiplier: i128,
}

enum Entries<'a> {
    OfArcs(&'a Column),
    /// With the number of places that makes them all whole.
    OfNodes(&'a NodeEntries, u32),
}

impl<'a> Entries<'a> {
    fn new(network: &'a Network, term: &Term) -> Result<Self> {
        if !term.kind.is_of_nodes() {
            return network.column(&term.column).map(Self::OfArcs);
        }
        let entries = network.node_entries(&term.column)?;
        Ok(Self::OfNodes(entries, entries.values().map(|entry| entry.places()).max().unwrap_or(0)))
    }

    fn places(&self) -> u32 {
        match self {
            Self::OfArcs(column) => column.places(),
            Self::OfNodes(_, places) => *places,
        }
    }

    /// The largest magnitude; `None` if that does not fit.
    fn largest(&self) -> Option<i128> {
        match self {
            Self::OfArcs(column) => Some(column.largest()),
            Self::OfNodes(entries, places) => {
                entries.values().try_fold(0, |most: i128, entry| Some(most.max(entry.scaled(*places)?.checked_abs()?)))
            }
        }
    }

    #[inline]
    fn get(&self, index: u32) -> i128 {
        match self {
            Self::OfArcs(column) => column.scaled(index as usize),
            Self::OfNodes(entries, places) => entries.get(&index).and_then(|entry| entry.scaled(*places)).unwrap_or(0),
        }
    }
}

/// A criterion as an objective, whose unit is 10 to the power −`places`.
pub(super) struct ScaledCriterion<'a> {
    pub criterion: &'a Criterion,
    terms: Vec<ScaledTerm<'a>>,
    pub places: u32,
    /// The places that are those of the flow.
    flow_places: u32,
    /// Bounds on the magnitude of a unit cost and of a charge.
    largest: [i128; 2],
}

impl<'a> ScaledCriterion<'a> {
    pub fn new(criterion: &'a Criterion, network: &'a Network, scale: Scale) -> Result<Self> {
        let flow_places = if criterion.kind().has_linear_part() { scale.places } else { 0 };
        let entries = criterion.terms().iter().map(|term| Ok((term, Entries::new(network, term)?)));
        let entries = entries.collect::<Result<Vec<_>>>()?;
        let places_of =
            |term: &Term, entries: &Entries| entries.places() + if term.kind.is_charge() { 0 } else { flow_places };
        let places = entries.iter().map(|(term, entries)| places_of(term, entries) + term.factor.places()).max();
        let (places, largest) = (places.unwrap_or(flow_places), [i128::from(criterion.kind() == Kind::Amount), 0]);
        let mut scaled = Self { criterion, terms: Vec::new(), places, flow_places, largest };
        for (term, entries) in entries {
            let factor = term.factor.scaled(places - places_of(term, &entries));
            let (factor, most) = factor.zip(entries.largest()).ok_or_else(too_large)?;
            let largest = &mut scaled.largest[usize::from(term.kind.is_charge())];
            *largest = largest.saturating_add(most.saturating_mul(factor.saturating_abs()));
            if *largest >= i128::SAFE_MAX {
                return Err(too_large());
            }
            let multiplier = if term.kind.is_charge() { factor } else { factor * i128::from(scaled.sign()) };
            scaled.terms.push(ScaledTerm { term, entries, multiplier });
        }
        Ok(scaled)
    }

    fn sign(&self) -> i8 {
        if self.criterion.sense() == Sense::Max { -1 } else { 1 }
    }

    #[inline]
    fn sum(&self, kind: TermKind, index: u32) -> i128 {
        let terms = self.terms.iter().filter(|scaled| scaled.term.kind == kind);
        terms.map(|scaled| scaled.entries.get(index) * scaled.multiplier).sum()
    }

    #[inline]
    pub fn cost(&self, role: ArcRole) -> i128 {
        match role {
            ArcRole::Forward(arc) | ArcRole::Reverse(arc) => self.sum(TermKind::Flow, arc),
            ArcRole::Throughput(node) => self.sum(TermKind::Node, node),
            ArcRole::UnmetDemand(node) => self.sum(TermKind::Short, node),
            ArcRole::Return => -i128::from(self.criterion.kind() == Kind::Amount),
            ArcRole::UnusedSupply(_) | ArcRole::Shipped(_) => 0,
        }
    }

    fn charge(&self, facility: Facility) -> i128 {
        match facility {
            Facility::Link(arc) => self.sum(TermKind::Fixed, arc),
            Facility::Site(_) if self.criterion.kind() == Kind::Reliability => self.certainty(),
            Facility::Site(node) => self.sum(TermKind::Open, node),
        }
    }

    /// A probability of 1, among the charges of a reliability.
    fn certainty(&self) -> i128 {
        10_i128.saturating_pow(self.places)
    }

    /// A bound on the cost of a path of `path_arcs` arcs, and on the total of all charges.
    pub fn magnitude(&self, path_arcs: usize, all_arcs: usize) -> i128 {
        let times = |largest: i128, count: usize| largest.saturating_mul(count as i128 + 1);
        match self.criterion.kind() {
            Kind::Reliability => self.certainty(),
            Kind::Bottleneck => self.largest[1],
            _ => times(self.largest[0], path_arcs).max(times(self.largest[1], all_arcs)),
        }
    }

    pub fn objective<W: Int>(&self, arcs: &ArcMap, openings: &Openings) -> Objective<W> {
        let kind = self.criterion.kind();
        let cost = Costs::new((0..arcs.len() as u32).map(|arc| W::from_i128(self.cost(arcs.role(arc)))).collect());
        let charged = if kind.is_linear() { &[][..] } else { &openings.facilities };
        let charge = charged.iter().map(|&facility| self.charge(facility)).collect();
        Objective { kind, cost, charge, unit: power_of_ten(self.places) }
    }

    /// Refuses a negative unit cost on an undirected arc or at a node, since flow could go to and fro for it.
    pub fn check_two_way(&self, network: &Network, arcs: &ArcMap) -> Result<()> {
        let roles = (0..arcs.len() as u32).map(|arc| arcs.role(arc)).filter(|&role| self.cost(role) < 0);
        let column = |kind| self.terms.iter().find(|it| it.term.kind == kind).map_or("", |it| &it.term.column);
        let mut gains = roles.filter_map(|role| match role {
            ArcRole::Forward(arc) => Some(network.arc_place(arc as usize).in_column(column(TermKind::Flow))),
            ArcRole::Throughput(node) => {
                Some(Place::default().at_node(network.node_name(node as usize)).in_column(column(TermKind::Node)))
            }
            _ => None,
        });
        gains.next().map_or(Ok(()), |place| {
            let reason = "an undirected arc cannot bring a gain, since flow could go to and fro on it";
            Err(Error::at(place, reason).with_mend("give each way an arc of its own"))
        })
    }

    pub fn measure(&self, lower: &LowerBounds) -> Measure<'a> {
        // A reliability's value is the probability itself.
        let places = if self.criterion.kind() == Kind::Reliability { 0 } else { self.places };
        let offset = sum_of_products(lower.0.iter().map(|&(arc, lower)| (lower, self.cost(ArcRole::Forward(arc)))));
        Measure { criterion: self.criterion, places, offset }
    }

    /// The change in the user's value when one of her units of flow takes arcs with this total cost.
    pub fn lift_unit_cost(&self, cost: i128) -> Number {
        Number::scaled(cost * i128::from(self.sign()), self.places - self.flow_places)
    }
}
