//! Makes an open-or-closed variable, an opening, of each link and each site that some objective charges for.

use super::draft::Draft;
use super::lower_bounds::LowerBounds;
use super::node_split::NodeSplit;
use super::solution::Flow;
use crate::graph::{ForwardStar, NONE};
use crate::{Design, Item, Kind, Problem, Result, TermKind};

/// The user's arc or node that an opening stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Facility {
    Link(u32),
    Site(u32),
}

impl Facility {
    pub fn item(self) -> Item {
        match self {
            Self::Link(arc) => Item::Arc(arc as usize),
            Self::Site(node) => Item::Node(node as usize),
        }
    }
}

/// The design that opens these, which must be rising.
pub(super) fn design_of(facilities: impl Iterator<Item = Facility>) -> Design {
    let mut design = Design::default();
    for facility in facilities {
        match facility {
            Facility::Link(arc) => design.links.push(arc),
            Facility::Site(node) => design.sites.push(node),
        }
    }
    design
}

/// An opening is open if one of its *carrier* arcs has flow, and while it is closed, no arc that it *gates* has any.
///
/// A link's carriers are its one or two directions. A site's carrier is its throughput arc, and it also gates every
/// arc into and out of it. Conservation implies that, but a relaxation is far stronger for being told.
#[derive(Debug, Default)]
pub(crate) struct Openings {
    pub(super) facilities: Vec<Facility>,
    carriers: ForwardStar,
    /// The gated arcs other than the carriers.
    gated: ForwardStar,
    /// For each arc, the opening that it is a carrier of, or [`NONE`]. Empty if there are no openings.
    opening_of: Vec<u32>,
    /// Those of the arcs that had a positive lower bound, rising.
    pub always_open: Vec<u32>,
    /// Whether each has a `fixed:` or `open:` charge, and not just a reliability or a bottleneck.
    is_charged: Vec<bool>,
}

impl Openings {
    pub(super) fn new(draft: &Draft, problem: &Problem, split: &NodeSplit, lower: &LowerBounds) -> Result<Self> {
        let (mut openings, network) = (Self::default(), &problem.network);
        if !problem.is_design() {
            return Ok(openings);
        }
        openings.opening_of = vec![NONE; draft.arcs.len()];
        let arc_count = network.arc_count() as u32;
        for (arc, is_charged) in (0..).zip(links(problem)?).filter_map(|(arc, link)| Some((arc, link?))) {
            if lower.lift(arc) > 0 {
                openings.always_open.push(openings.len() as u32);
            }
            let directions = [arc, arc + arc_count];
            openings.push(Facility::Link(arc), &directions[..=usize::from(problem.undirected)], &[], is_charged);
        }
        let stated_arcs = draft.arcs.stated_arcs();
        let [leaving, entering] = [&draft.graph.tails, &draft.graph.heads].map(|ends| {
            ForwardStar::grouping(network.node_count(), ends[..stated_arcs].iter().map(|&end| split.lift(end)))
        });
        for node in problem.nodes_with(TermKind::Open) {
            let mut gated = [leaving.at(node as usize), entering.at(node as usize)].concat();
            gated.sort_unstable();
            gated.dedup();
            openings.push(Facility::Site(node), &[split.throughput_arcs[&node]], &gated, true);
        }
        Ok(openings)
    }

    fn push(&mut self, facility: Facility, carriers: &[u32], gated: &[u32], is_charged: bool) {
        carriers.iter().for_each(|&arc| self.opening_of[arc as usize] = self.facilities.len() as u32);
        for (lists, arcs) in [(&mut self.carriers, carriers), (&mut self.gated, gated)] {
            arcs.iter().for_each(|&arc| lists.push(arc));
            lists.end_node();
        }
        self.facilities.push(facility);
        self.is_charged.push(is_charged);
    }

    pub fn len(&self) -> usize {
        self.facilities.len()
    }

    /// An efficient flow needs at most one of them.
    pub fn carriers(&self, opening: u32) -> &[u32] {
        self.carriers.at(opening as usize)
    }

    /// The arcs that it gates, other than its carriers.
    pub fn gated(&self, opening: u32) -> &[u32] {
        self.gated.at(opening as usize)
    }

    /// The opening that `arc` is a carrier of.
    #[inline]
    pub fn carried_by(&self, arc: u32) -> Option<u32> {
        self.opening_of.get(arc as usize).copied().filter(|&opening| opening != NONE)
    }

    /// The openings that are open if these arcs have flow, rising.
    pub fn opened_by(&self, arcs: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut open = self.always_open.clone();
        open.extend(arcs.into_iter().filter_map(|arc| self.carried_by(arc)));
        open.sort_unstable();
        open.dedup();
        open
    }

    /// The openings that are open if these arcs and nodes, which must be rising, are in use.
    pub(super) fn of_items(&self, items: &[Item]) -> Vec<u32> {
        let is_open = |opening: &u32| {
            let item = self.facilities[*opening as usize].item();
            items.binary_search(&item).is_ok() || self.always_open.binary_search(opening).is_ok()
        };
        (0..self.len() as u32).filter(is_open).collect()
    }

    /// The openings that a flow needs; it must stand alone.
    pub fn used_by(&self, flow: &Flow) -> Vec<u32> {
        self.opened_by(flow.arcs())
    }

    pub(super) fn lift(&self, open: &[u32]) -> Design {
        let charged = open.iter().filter(|&&opening| self.is_charged[opening as usize]);
        design_of(charged.map(|&opening| self.facilities[opening as usize]))
    }
}

/// For each of the user's arcs: `None` if using it changes no objective, and otherwise whether it has a fixed charge.
fn links(problem: &Problem) -> Result<Vec<Option<bool>>> {
    let mut links = vec![None; problem.network.arc_count()];
    for (kind, terms) in problem.measured().map(|criterion| (criterion.kind(), criterion.terms())) {
        for term in terms.iter().filter(|term| term.kind == TermKind::Fixed) {
            let column = problem.network.column(&term.column)?;
            let neutral = if kind == Kind::Reliability { 10_i128.saturating_pow(column.places()) } else { 0 };
            for (link, _) in links.iter_mut().zip(column.iter_scaled()).filter(|&(_, entry)| entry != neutral) {
                *link = (*link).max(Some(matches!(kind, Kind::Fixed | Kind::Mixed)));
            }
        }
    }
    Ok(links)
}
