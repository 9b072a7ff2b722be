//! Replays flows change by change, and follows routes arc by arc, checking that each is feasible.

use std::collections::HashSet;

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::arc_name;
use super::circulation::{Bounds, Circulation};
use super::measures::{self, Measure};
use super::residual::Residual;
use crate::{Number, Problem, Route};

/// The flow of the point in hand.
pub(super) struct Flow<'a> {
    pub graph: &'a Circulation<'a>,
    pub measures: Vec<Measure<'a>>,
    pub residual: Residual,
    /// Negative against an undirected arc's direction.
    on_arc: Vec<RBig>,
    /// What enters and what leaves each node.
    traffic: Vec<[RBig; 2]>,
    is_first: bool,
}

impl<'a> Flow<'a> {
    pub fn new(graph: &'a Circulation<'a>) -> Self {
        let (network, measures) = (&graph.problem.network, measures::all(graph.problem));
        Self {
            graph,
            residual: Residual::new(graph, &measures),
            measures,
            on_arc: vec![RBig::ZERO; network.arc_count()],
            traffic: vec![[RBig::ZERO; 2]; network.node_count()],
            is_first: true,
        }
    }

    /// Applies `(arc, new flow)` pairs, and checks whatever they touch.
    pub fn advance(&mut self, changes: &[(u32, Number)]) -> Result<(), String> {
        let (mut arcs, mut nodes) = (Vec::new(), Vec::new());
        for (arc, flow) in changes {
            let arc = known_arc(self.graph.problem, *arc)?;
            nodes.extend(self.set(arc, flow.to_ratio()));
            arcs.push(arc);
        }
        if std::mem::take(&mut self.is_first) {
            (arcs, nodes) = ((0..self.on_arc.len()).collect(), (0..self.traffic.len()).collect());
        }
        nodes.sort_unstable();
        nodes.dedup();
        arcs.into_iter().try_for_each(|arc| self.check_arc(arc))?;
        nodes.into_iter().try_for_each(|node| self.check_node(node))
    }

    /// The values of all measures.
    pub fn values(&self) -> Vec<RBig> {
        let amount = self.amount();
        self.measures.iter().map(|measure| measure.value(&amount)).collect()
    }

    pub fn amount(&self) -> RBig {
        self.graph.problem.origin.map_or(RBig::ZERO, |origin| self.sent(origin))
    }

    fn sent(&self, node: usize) -> RBig {
        &self.traffic[node][1] - &self.traffic[node][0]
    }

    fn set(&mut self, arc: usize, flow: RBig) -> [usize; 2] {
        let (tail, head) = self.graph.problem.network.ends(arc);
        let ends = |flow: &RBig| if *flow < RBig::ZERO { [head, tail] } else { [tail, head] };
        let old = std::mem::replace(&mut self.on_arc[arc], flow.clone());
        let ([old_from, old_to], [from, to]) = (ends(&old), ends(&flow));
        let (old, new) = (old.abs(), flow.abs());
        self.traffic[old_from][1] -= &old;
        self.traffic[old_to][0] -= &old;
        self.traffic[from][1] += &new;
        self.traffic[to][0] += &new;
        self.measures.iter_mut().for_each(|measure| measure.change(arc, &old, &new));
        [tail, head]
    }

    /// Notes which ways a link's flow can still move; the bounds if it breaks them.
    fn place(&mut self, link: usize, flow: &RBig) -> Result<(), Bounds> {
        let bounds = self.graph.bounds(link);
        let can_rise = bounds.most.as_ref().is_none_or(|most| flow < most);
        self.residual.set(link, can_rise, *flow > bounds.least);
        if bounds.admit(flow) { Ok(()) } else { Err(bounds) }
    }

    fn check_arc(&mut self, arc: usize) -> Result<(), String> {
        let (problem, flow) = (self.graph.problem, self.on_arc[arc].clone());
        let fault = |cause: String| format!("{} carries {}, {cause}", arc_name(problem, arc), shown(&flow));
        if self.graph.is_whole() && !flow.denominator().is_one() {
            return Err(fault("which is no whole number".into()));
        }
        let placed = match problem.undirected {
            true => (self.place(arc, &flow.clone().max(RBig::ZERO)))
                .and_then(|()| self.place(self.on_arc.len() + arc, &(-&flow).max(RBig::ZERO))),
            false => self.place(arc, &flow),
        };
        placed.map_err(|bounds| fault(format!("but must carry {}", range(&bounds))))
    }

    fn check_node(&mut self, node: usize) -> Result<(), String> {
        let (graph, sent) = (self.graph, self.sent(node));
        let (problem, [entering, leaving]) = (graph.problem, self.traffic[node].clone());
        let name = || problem.network.node_name(node);
        let balance = match (graph.own_links.get(&node), graph.return_link) {
            (Some(&link), _) => self.place(link, &sent),
            (_, Some(link)) if problem.origin == Some(node) => self.place(link, &sent),
            // All others balance, so the destination takes what the origin sends.
            (_, Some(_)) if problem.destination == Some(node) => Ok(()),
            _ if sent.is_zero() => Ok(()),
            _ => Err(Bounds { least: RBig::ZERO, most: Some(RBig::ZERO) }),
        };
        balance.map_err(|bounds| {
            let (entering, leaving) = (shown(&entering), shown(&leaving));
            format!("{entering} enters {} and {leaving} leaves it, but its supply is {}", name(), range(&bounds))
        })?;
        if problem.network.is_zone(node) && !entering.is_zero() && !leaving.is_zero() {
            return Err(format!("flow passes through the zone {}", name()));
        }
        let Some(&link) = graph.through_links.get(&node) else { return Ok(()) };
        let passing = entering.max(leaving);
        self.place(link, &passing)
            .map_err(|bounds| format!("{} passes {}, which takes {}", shown(&passing), name(), range(&bounds)))
    }
}

pub(super) fn shown(value: &RBig) -> String {
    format!("{:?}", Number::from_ratio(value.clone()))
}

fn range(bounds: &Bounds) -> String {
    match &bounds.most {
        Some(most) if *most == bounds.least => shown(most),
        Some(most) => format!("{} to {}", shown(&bounds.least), shown(most)),
        None => format!("{} or more", shown(&bounds.least)),
    }
}

fn known_arc(problem: &Problem, arc: u32) -> Result<usize, String> {
    let known = Some(arc as usize).filter(|&arc| arc < problem.network.arc_count());
    known.ok_or_else(|| format!("it uses arc {}, which the network does not have", u64::from(arc) + 1))
}

/// The nodes that `arcs` visit from `start`, if they join up.
pub(super) fn follow(problem: &Problem, start: usize, arcs: &[u32]) -> Result<Vec<usize>, String> {
    let mut nodes = vec![start];
    for &arc in arcs {
        let (arc, here) = (known_arc(problem, arc)?, nodes[nodes.len() - 1]);
        nodes.push(match problem.network.ends(arc) {
            (tail, head) if tail == here => head,
            (tail, head) if head == here && problem.undirected => tail,
            _ => return Err(format!("{} does not leave {}", arc_name(problem, arc), problem.network.node_name(here))),
        });
    }
    Ok(nodes)
}

/// The nodes of a route, if it is a path that one unit may take.
pub(super) fn check_route(problem: &Problem, route: &Route) -> Result<Vec<usize>, String> {
    let network = &problem.network;
    let origin =
        problem.origin.filter(|&origin| origin == route.source as usize).ok_or("it starts at the wrong node")?;
    let (nodes, mut seen) = (follow(problem, origin, &route.arcs)?, HashSet::with_hasher(rustc_hash::FxBuildHasher));
    let (end, is_tight) = (nodes[nodes.len() - 1], |most: Option<Number>| most.is_some_and(|most| most < 1.into()));
    if let Some(&arc) = route.arcs.iter().find(|&&arc| is_tight(network.capacity(arc as usize))) {
        return Err(format!("{} has no room for one unit", arc_name(problem, arc as usize)));
    }
    for &node in &nodes {
        let cause = match node {
            _ if !seen.insert(node) => "comes twice to",
            _ if network.is_zone(node) && node != origin && node != end => "passes through the zone",
            _ if end != origin && is_tight(network.node_capacity(node)) => "finds no room at",
            _ if node == end && problem.destination.is_some_and(|destination| destination != end) => "ends at",
            _ => continue,
        };
        return Err(format!("it {cause} {}", network.node_name(node)));
    }
    Ok(nodes)
}
