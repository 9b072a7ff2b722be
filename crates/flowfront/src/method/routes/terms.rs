//! A criterion's terms as one value for each edge.
//!
//! A route is a flow of one unit, so a charge is a unit cost. Each node of a route has throughput: an edge carries the
//! value of its head, and that of the origin is a constant.

use std::sync::Arc;

use super::network::Edge;
use crate::model::LARGEST_SCALED;
use crate::{Column, Criterion, Error, Flag, Kind, Network, Number, Result, Route, Sense, Term, TermKind, message};

/// Terms without charges that give every route the same value as `criterion`, or the entries that it combines.
pub(super) fn linear_terms(criterion: &Criterion) -> Result<Vec<Term>> {
    let negates_charges = criterion.sense() == Sense::Max && criterion.kind() != Kind::Reliability;
    let linear = |term: &Term| {
        let factor = if negates_charges && term.kind.is_charge() { -term.factor } else { term.factor };
        match term.kind {
            TermKind::Flow | TermKind::Fixed => Ok(Term::new(factor, TermKind::Flow, &term.column)),
            TermKind::Node | TermKind::Open => Ok(Term::new(factor, TermKind::Node, &term.column)),
            TermKind::Short | TermKind::Stock | TermKind::Make => {
                Err(Error::unsupported(format!("{term} counts unmet demand, but a route has none"))
                    .with_mend("leave the term out, or ask for a flow"))
            }
        }
    };
    criterion.terms().iter().map(linear).collect()
}

/// The values of arcs and nodes, as whole multiples of 10 to the power `-places`.
#[derive(Clone)]
pub(super) struct EdgeValues<'a> {
    network: &'a Network,
    pub terms: Vec<Term>,
    pub places: u32,
    /// No edge has a value of greater magnitude.
    pub largest: i128,
    /// The columns of the arcs, each with its multiplier.
    columns: Vec<(&'a Column, i128)>,
    /// By node of the route network; empty without a term of the nodes.
    nodes: Arc<[i128]>,
}

impl<'a> EdgeValues<'a> {
    pub fn new(network: &'a Network, criterion: &Criterion) -> Result<Self> {
        let terms = linear_terms(criterion)?;
        let column_places = |term: &Term| match term.kind {
            TermKind::Node => Ok(network.node_entries(&term.column)?.values().map(|it| it.places()).max().unwrap_or(0)),
            _ => network.column(&term.column).map(Column::places),
        };
        let own_places = terms.iter().map(column_places).collect::<Result<Vec<_>>>()?;
        let places = terms.iter().zip(&own_places).map(|(term, own)| own + term.factor.places()).max().unwrap_or(0);
        let too_wide = || {
            let mend = message!("round them with {}, or change the unit", Flag::named("decimals"));
            Error::usage(format!("the terms of {criterion} span more than 30 digits")).with_mend(mend)
        };
        let (mut columns, mut nodes, mut largest) = (Vec::new(), Vec::new(), 0_i128);
        for (term, own) in terms.iter().zip(own_places) {
            let multiplier = term.factor.scaled(places - own).ok_or_else(too_wide)?;
            let scaled = |entry: Option<i128>| {
                let product = entry.and_then(|entry| entry.checked_mul(multiplier));
                product.filter(|product| product.unsigned_abs() <= LARGEST_SCALED.unsigned_abs()).ok_or_else(too_wide)
            };
            if term.kind == TermKind::Node {
                nodes.resize(network.node_count(), 0);
                for (&node, entry) in network.node_entries(&term.column)? {
                    nodes[node as usize] += scaled(entry.scaled(own))?;
                }
            } else {
                let column = network.column(&term.column)?;
                largest += scaled(Some(column.largest()))?.abs();
                columns.push((column, multiplier));
            }
        }
        largest += nodes.iter().map(|value| value.abs()).max().unwrap_or(0);
        let entrances = network.zones.iter().filter_map(|&zone| nodes.get(zone as usize));
        let nodes = nodes.iter().chain(entrances).copied().collect();
        Ok(Self { network, terms, places, largest, columns, nodes })
    }

    #[inline]
    fn of_arc(&self, arc: u32) -> i128 {
        self.columns.iter().map(|(column, multiplier)| column.scaled(arc as usize) * multiplier).sum()
    }

    #[inline]
    pub fn of_node(&self, node: u32) -> i128 {
        self.nodes.get(node as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn of_edge(&self, edge: &Edge) -> i128 {
        self.of_arc(edge.arc) + self.of_node(edge.head)
    }

    /// The sum over a route that has arcs, in the user's units.
    pub fn of_route(&self, route: &Route) -> Number {
        let nodes = route.nodes(|arc| self.network.ends(arc)).into_iter().map(|node| self.of_node(node as u32));
        Number::scaled(route.arcs.iter().map(|&arc| self.of_arc(arc)).chain(nodes).sum(), self.places)
    }
}
