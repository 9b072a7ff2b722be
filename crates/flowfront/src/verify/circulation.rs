//! A problem as a circulation: links with bounds, and as much into every node as out of it.
//!
//! Flow enters a zone or a node with a capacity at the node's own index, and leaves it from an extra one.
//! Supplies come from a hub, and demands go to it.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use crate::{Amount, Number, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Carries {
    Arc(usize),
    /// An undirected arc's flow from head to tail.
    Reverse(usize),
    /// What passes a node with a capacity.
    Through(usize),
    /// A node's supply; a demand is a negative flow.
    Own(usize),
    /// An open amount, from the destination back to the origin.
    Return,
}

pub(super) struct Bounds {
    pub least: RBig,
    pub most: Option<RBig>,
}

impl Bounds {
    pub fn admit(&self, flow: &RBig) -> bool {
        self.least <= *flow && self.most.as_ref().is_none_or(|most| flow <= most)
    }
}

/// The links are the arcs in order, then their reverses if they are undirected, then the rest.
pub(super) struct Circulation<'a> {
    pub problem: &'a Problem,
    /// A route is a flow of one unit that heeds no lower bound.
    pub is_route: bool,
    pub node_count: usize,
    pub ends: Vec<[u32; 2]>,
    /// Where flow leaves each of the user's nodes.
    pub exits: Vec<u32>,
    pub supplies: BTreeMap<usize, RBig>,
    /// The sign of the supplies that need not be shipped in full.
    slack_sign: Option<bool>,
    extras: Vec<Carries>,
    pub through_links: BTreeMap<usize, usize>,
    pub own_links: BTreeMap<usize, usize>,
    pub return_link: Option<usize>,
}

impl<'a> Circulation<'a> {
    pub fn new(problem: &'a Problem, is_route: bool) -> Self {
        let (network, supplies) = (&problem.network, supplies(problem, is_route));
        let surplus = supplies.values().fold(RBig::ZERO, |sum, supply| sum + supply);
        let hub = network.node_count();
        let mut graph = Self {
            problem,
            is_route,
            node_count: hub + 1,
            ends: Vec::new(),
            exits: (0..hub as u32).collect(),
            supplies,
            slack_sign: (problem.unbalanced && !surplus.is_zero()).then_some(surplus > RBig::ZERO),
            extras: Vec::new(),
            through_links: BTreeMap::new(),
            own_links: BTreeMap::new(),
            return_link: None,
        };
        for &node in network.zones.iter().chain(network.node_capacities.keys()) {
            graph.exits[node as usize] = graph.node_count as u32;
            graph.node_count += 1;
        }
        let arcs = || network.tails.iter().zip(&network.heads);
        graph.ends.extend(arcs().map(|(&tail, &head)| [graph.exits[tail as usize], head]));
        if problem.undirected {
            graph.ends.extend(arcs().map(|(&tail, &head)| [graph.exits[head as usize], tail]));
        }
        graph.add_extras(hub as u32);
        graph
    }

    fn add_extras(&mut self, hub: u32) {
        let problem = self.problem;
        for &node in problem.network.node_capacities.keys() {
            let link = self.add(Carries::Through(node as usize), [node, self.exits[node as usize]]);
            self.through_links.insert(node as usize, link);
        }
        for (node, supply) in self.supplies.clone() {
            let link = self.add(Carries::Own(node), [hub, self.terminal(node, supply > RBig::ZERO)]);
            self.own_links.insert(node, link);
        }
        if let (Some(Amount::Free | Amount::Max), Some(origin), Some(destination)) =
            (problem.amount, problem.origin, problem.destination)
        {
            let ends = [self.terminal(destination, false), self.terminal(origin, true)];
            self.return_link = Some(self.add(Carries::Return, ends));
        }
    }

    fn add(&mut self, carries: Carries, ends: [u32; 2]) -> usize {
        self.extras.push(carries);
        self.ends.push(ends);
        self.ends.len() - 1
    }

    /// Where a node's own supply appears or its demand vanishes. It counts against a capacity, but passes no zone.
    pub fn terminal(&self, node: usize, is_supply: bool) -> u32 {
        if is_supply == self.problem.network.is_zone(node) { self.exits[node] } else { node as u32 }
    }

    pub fn carries(&self, link: usize) -> Carries {
        let (arcs, first_extra) = (self.problem.network.arc_count(), self.ends.len() - self.extras.len());
        match link {
            _ if link >= first_extra => self.extras[link - first_extra],
            _ if link >= arcs => Carries::Reverse(link - arcs),
            _ => Carries::Arc(link),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.problem.integer || self.is_route
    }

    pub fn bounds(&self, link: usize) -> Bounds {
        let network = &self.problem.network;
        let (least, most) = match self.carries(link) {
            Carries::Arc(arc) if !self.is_route => (network.lower(arc), network.capacity(arc)),
            Carries::Arc(arc) | Carries::Reverse(arc) => (Number::ZERO, network.capacity(arc)),
            Carries::Through(node) => (Number::ZERO, network.node_capacity(node)),
            Carries::Return => (Number::ZERO, None),
            Carries::Own(node) => {
                let supply = &self.supplies[&node];
                let other = if self.slack_sign == Some(*supply > RBig::ZERO) { &RBig::ZERO } else { supply };
                return Bounds { least: supply.min(other).clone(), most: Some(supply.max(other).clone()) };
            }
        };
        let (least, most) = (least.to_ratio(), most.map(|most| most.to_ratio()));
        match self.is_whole() {
            true => Bounds { least: least.ceil().into(), most: most.map(|most| most.floor().into()) },
            false => Bounds { least, most },
        }
    }
}

/// The nonzero supplies that the problem states; none for an amount that is open.
fn supplies(problem: &Problem, is_route: bool) -> BTreeMap<usize, RBig> {
    let amount = match problem.amount {
        _ if is_route => RBig::ONE,
        Some(Amount::Fixed(amount)) => Number::from(amount).to_ratio(),
        Some(_) => RBig::ZERO,
        None => {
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
