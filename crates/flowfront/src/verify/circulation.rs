//! A problem as a circulation: arcs with bounds, and as much flow into every node as out of it.
//!
//! A zone or a node with a capacity is split: flow enters at the node's own index, and leaves from an added one.
//! Supplies come from a hub, and demands go to it.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::{Amount, Number, Problem, TermKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// One of the user's arcs, or for an undirected one, either of its directions.
    Stated {
        arc: usize,
        from: usize,
        to: usize,
    },
    /// What passes a node with a capacity.
    Throughput(usize),
    Supply(usize),
    /// A node's demand, as a negative flow from the hub.
    Demand(usize),
    /// An amount of `max` or `free`, on its way back to where it came from.
    Return,
}

#[derive(Clone)]
pub(super) struct Bounds {
    pub lower: Number,
    pub upper: Option<Number>,
}

impl Bounds {
    pub fn admit(&self, flow: &Number) -> bool {
        self.lower <= *flow && self.upper.as_ref().is_none_or(|upper| flow <= upper)
    }

    pub fn ratios(&self) -> (RBig, Option<RBig>) {
        (self.lower.to_ratio(), self.upper.as_ref().map(Number::to_ratio))
    }
}

/// The arcs are the user's in order, then their reverses if they are undirected, then the added ones.
pub(super) struct Circulation<'a> {
    pub problem: &'a Problem,
    /// A route is a flow of one unit that heeds no lower bound.
    pub is_route: bool,
    pub node_count: usize,
    pub ends: Vec<[u32; 2]>,
    /// Where flow leaves each of the user's nodes.
    pub exits: Vec<u32>,
    pub supplies: BTreeMap<usize, RBig>,
    added: Vec<(Role, Bounds)>,
    pub throughput_arcs: BTreeMap<usize, usize>,
    /// The arc of each node's supply or demand.
    pub supply_arcs: Vec<Option<u32>>,
    pub return_arc: Option<usize>,
}

impl<'a> Circulation<'a> {
    pub fn new(problem: &'a Problem, is_route: bool) -> Self {
        let network = &problem.network;
        let mut graph = Self {
            problem,
            is_route,
            node_count: network.node_count(),
            ends: Vec::new(),
            exits: (0..network.node_count() as u32).collect(),
            supplies: supplies(problem, is_route),
            added: Vec::new(),
            throughput_arcs: BTreeMap::new(),
            supply_arcs: vec![None; network.node_count()],
            return_arc: None,
        };
        for &node in network.zones.iter().chain(network.node_capacities.keys()) {
            graph.exits[node as usize] = graph.add_node();
        }
        let arcs = || network.tails.iter().zip(&network.heads);
        graph.ends.extend(arcs().map(|(&tail, &head)| [graph.exits[tail as usize], head]));
        if problem.undirected {
            graph.ends.extend(arcs().map(|(&tail, &head)| [graph.exits[head as usize], tail]));
        }
        for node in network.node_capacities.keys().map(|&node| node as usize) {
            let (ends, bounds) =
                ([node as u32, graph.exits[node]], graph.rounded(0.into(), network.node_capacity(node)));
            let arc = graph.add_arc(Role::Throughput(node), ends, bounds);
            graph.throughput_arcs.insert(node, arc);
        }
        graph.add_supplies();
        graph
    }

    fn add_supplies(&mut self) {
        let (problem, is_open) = (self.problem, has_open_amount(self.problem));
        let source = self.add_node();
        let sink = if is_open { self.add_node() } else { source };
        let surplus = self.supplies.values().fold(RBig::ZERO, |sum, supply| sum + supply);
        let (allows_shortage, short) = (problem.allows_shortage(), problem.nodes_with(TermKind::Short));
        for (node, supply) in self.supplies.clone() {
            let is_supply = supply > RBig::ZERO;
            let is_upper_limit = match allows_shortage {
                true => is_supply || short.contains(&(node as u32)),
                false => is_open || (problem.unbalanced && &surplus * &supply > RBig::ZERO),
            };
            let other = if is_upper_limit { &RBig::ZERO } else { &supply };
            let [lower, upper] = [other.min(&supply), other.max(&supply)].map(|it| Number::from_ratio(it.clone()));
            let bounds = Bounds { lower, upper: Some(upper) };
            let (role, hub) = if is_supply { (Role::Supply(node), source) } else { (Role::Demand(node), sink) };
            let arc = self.add_arc(role, [hub, self.terminal(node, is_supply)], bounds);
            self.supply_arcs[node] = Some(arc as u32);
        }
        if is_open {
            let ends = problem.origin.zip(problem.destination);
            let ends = ends.map_or([sink, source], |(from, to)| [self.terminal(to, false), self.terminal(from, true)]);
            self.return_arc = Some(self.add_arc(Role::Return, ends, Bounds { lower: Number::ZERO, upper: None }));
        }
    }

    fn add_node(&mut self) -> u32 {
        self.node_count += 1;
        self.node_count as u32 - 1
    }

    fn add_arc(&mut self, role: Role, ends: [u32; 2], bounds: Bounds) -> usize {
        self.added.push((role, bounds));
        self.ends.push(ends);
        self.ends.len() - 1
    }

    /// Where a node's own supply appears or its demand vanishes. It counts against a capacity, but passes no zone.
    pub fn terminal(&self, node: usize, is_supply: bool) -> u32 {
        if is_supply == self.problem.network.is_zone(node) { self.exits[node] } else { node as u32 }
    }

    pub fn stated_arcs(&self) -> usize {
        self.ends.len() - self.added.len()
    }

    #[inline]
    pub fn role(&self, arc: usize) -> Role {
        if let Some(added) = arc.checked_sub(self.stated_arcs()) {
            return self.added[added].0;
        }
        let reversed = arc.checked_sub(self.problem.network.arc_count());
        let (tail, head) = self.problem.network.ends(reversed.unwrap_or(arc));
        reversed.map_or(Role::Stated { arc, from: tail, to: head }, |arc| Role::Stated { arc, from: head, to: tail })
    }

    pub fn is_whole(&self) -> bool {
        self.problem.integer || self.is_route
    }

    #[inline]
    pub fn bounds(&self, arc: usize) -> Bounds {
        let network = &self.problem.network;
        if let Role::Stated { arc, .. } = self.role(arc) {
            return self.rounded(if self.is_route { Number::ZERO } else { network.lower(arc) }, network.capacity(arc));
        }
        self.added[arc - self.stated_arcs()].1.clone()
    }

    fn rounded(&self, lower: Number, upper: Option<Number>) -> Bounds {
        let whole = |bound: Number, round: fn(&RBig) -> IBig| Number::from_ratio(round(&bound.to_ratio()).into());
        match self.is_whole() {
            true => Bounds { lower: whole(lower, RBig::ceil), upper: upper.map(|upper| whole(upper, RBig::floor)) },
            false => Bounds { lower, upper },
        }
    }
}

pub(super) fn has_open_amount(problem: &Problem) -> bool {
    matches!(problem.amount, Some(Amount::Free | Amount::Max))
}

/// The nonzero supplies that the problem states; none for an open amount between two nodes.
fn supplies(problem: &Problem, is_route: bool) -> BTreeMap<usize, RBig> {
    let amount = match problem.amount {
        _ if is_route => RBig::ONE,
        Some(Amount::Fixed(amount)) => Number::from(amount).to_ratio(),
        Some(_) if problem.origin.is_some() => RBig::ZERO,
        _ => {
            let stated = problem.network.supplies.iter();
            return stated.map(|(&node, &supply)| (node as usize, Number::from(supply).to_ratio())).collect();
        }
    };
    match (problem.origin, problem.destination) {
        (Some(origin), Some(destination)) if origin != destination && !amount.is_zero() => {
            [(destination, -&amount), (origin, amount)].into()
        }
        _ => BTreeMap::new(),
    }
}
