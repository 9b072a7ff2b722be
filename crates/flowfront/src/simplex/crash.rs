//! A first basis for a large network, nearer to the optimum than the star of artificial arcs.
//!
//! Every node is hung from its nearest demand by a shortest path, and the supplies are sent down that forest. Where an
//! arc cannot take its share, an artificial arc takes the rest. Any such forest is a valid start, so floats will do.

use super::basis::{Basis, nonbasic_sign};
use super::tree::Link;
use crate::Control;
use crate::graph::{Dijkstra, ForwardStar, Graph, NONE, WeightedSum};
use crate::num::int::Int;

/// Below this, a solve takes about a millisecond from any start.
const LEAST_ARCS: usize = 4096;
/// Past this many arcs a node, the shortest paths take longer than the pivots that they save.
const MOST_ARCS_PER_NODE: usize = 50;

/// Nodes, parents first, each with the arc that it hangs by or with [`NONE`].
type Forest = Vec<(u32, u32)>;

/// Whether many nodes are sources, or some are log₂ n arcs away from every demand. In a shallow network with few sources,
/// pivots build a better tree than the forest just as fast.
fn suits_shortest_paths<W: Int>(graph: &Graph<W>) -> bool {
    let nodes = graph.node_count();
    if graph.arc_count() > MOST_ARCS_PER_NODE * nodes {
        return false;
    } else if 3 * graph.supply.iter().filter(|&&supply| supply > W::ZERO).count() > nodes {
        return true;
    }
    // Each pass goes one step further back from the demands.
    let mut steps: Vec<u32> = graph.supply.iter().map(|&supply| if supply < W::ZERO { 0 } else { NONE }).collect();
    (0..nodes.ilog2()).all(|step| {
        let mut has_grown = false;
        for (&tail, &head) in graph.tails.iter().zip(&graph.heads) {
            if (steps[head as usize] == step) & (steps[tail as usize] == NONE) {
                (steps[tail as usize], has_grown) = (step + 1, true);
            }
        }
        has_grown
    })
}

impl<'a, W: Int> Basis<'a, W> {
    /// A new basis on which to minimise `objective` first. It starts near `hint`, a flow within the capacities that
    /// need not be conserved. Its upper bounds may be higher than the capacities, where that admits no other flow.
    pub fn crash(graph: &'a Graph<W>, objective: &WeightedSum<W>, hint: Option<&[i128]>, control: &Control) -> Self {
        let mut basis = Self::new(graph);
        if graph.arc_count() >= LEAST_ARCS {
            basis.lift_implied_capacities();
            let hint = hint.filter(|hint| hint.len() == graph.arc_count());
            if hint.is_some() || suits_shortest_paths(graph) {
                control.note_method(if hint.is_some() { "warm start" } else { "shortest-path start" });
                basis.start_from_forest(objective, hint.unwrap_or_default());
            }
        }
        basis
    }

    /// Lifts each capacity that a source's supply or a sink's demand implies. A leaf can then hang by the arc that
    /// it fills, where it would need a degenerate one that changes with every shift of the potentials.
    pub(super) fn lift_implied_capacities(&mut self) {
        let Graph { tails, heads, supply, .. } = self.graph;
        let (mut most_out, mut most_in): (Vec<_>, Vec<_>) = supply.iter().map(|&supply| (supply, -supply)).unzip();
        for (&tail, &head) in tails.iter().zip(heads) {
            (most_out[head as usize], most_in[tail as usize]) = (W::INFINITE, W::INFINITE);
        }
        for ((&tail, &head), upper) in tails.iter().zip(heads).zip(&mut self.upper) {
            if *upper > W::ZERO && *upper >= most_out[tail as usize].min(most_in[head as usize]) {
                *upper = W::INFINITE;
            }
        }
    }

    /// The `hint` may be empty.
    pub(super) fn start_from_forest(&mut self, objective: &WeightedSum<W>, hint: &[i128]) {
        let (mut excess, mut free_ends) = (self.graph.supply.clone(), Vec::new());
        for (arc, &flow) in hint.iter().enumerate().filter(|&(_, &flow)| flow > 0) {
            if flow < self.upper[arc].wide() {
                free_ends.extend([self.graph.tails[arc], self.graph.heads[arc]].map(|end| (end, arc as u32)));
            } else if self.sign[arc] != 0 && !self.upper[arc].is_infinite() {
                self.sign[arc] = -1;
                self.send(arc, self.upper[arc], &mut excess);
            }
        }
        let free_arcs = ForwardStar::grouping(self.graph.node_count(), free_ends.iter().map(|end| end.0));
        let forest = self.shortest_path_forest(objective, &free_arcs.map(|&end| free_ends[end as usize].1));
        let root = self.tree.root() as u32;
        let mut links = vec![None; root as usize];
        for &(node, arc) in forest.iter().rev().filter(|&&(_, arc)| arc != NONE) {
            links[node as usize] = self.hang(node, arc as usize, &mut excess);
        }
        for ((link, real), excess) in self.tree.links.iter_mut().zip(links).zip(excess) {
            *link = real.unwrap_or(Link::artificial(root, 1, excess));
        }
        self.tree.thread();
    }

    /// Grows from the demands against the arcs. A node brings along all that `free_arcs` join it to.
    fn shortest_path_forest(&self, objective: &WeightedSum<W>, free_arcs: &ForwardStar) -> Forest {
        let (graph, length) = (self.graph, objective.approximation());
        let (arcs_in, root) = (graph.arcs_in(), graph.node_count());
        let mut paths = Dijkstra::new(f64::INFINITY);
        paths.start(root + 1, root as u32, 0.0);
        paths.next_node();
        (0..).zip(&graph.supply).filter(|it| *it.1 < W::ZERO).for_each(|(node, _)| paths.relax(node, 0.0, NONE));
        let (mut forest, mut is_hung) = (Forest::new(), vec![false; root]);
        while let Some((nearest, distance)) = paths.next_node() {
            let mut scanned = forest.len();
            if !std::mem::replace(&mut is_hung[nearest as usize], true) {
                forest.push((nearest, paths.predecessor(nearest)));
            }
            while let Some(&(node, _)) = forest.get(scanned) {
                for &arc in free_arcs.at(node as usize) {
                    let other = graph.tails[arc as usize] ^ graph.heads[arc as usize] ^ node;
                    if !std::mem::replace(&mut is_hung[other as usize], true) {
                        forest.push((other, arc));
                    }
                }
                for &arc in arcs_in.at(node as usize) {
                    let tail = graph.tails[arc as usize];
                    if !is_hung[tail as usize] && self.sign[arc as usize] > 0 {
                        paths.relax(tail, distance + length(arc as usize).max(0.0), arc);
                    }
                }
                scanned += 1;
            }
        }
        forest
    }

    /// Sends what it can of the node's excess over `arc`. Returns the link, if that is all and the tree stays strongly
    /// feasible with it.
    fn hang(&mut self, node: u32, arc: usize, excess: &mut [W]) -> Option<Link<W>> {
        let (tail, head, upper) = (self.graph.tails[arc], self.graph.heads[arc], self.upper[arc]);
        let wanted = if tail == node { excess[node as usize] } else { -excess[node as usize] };
        let flow = wanted.clamp(W::ZERO, upper);
        self.send(arc, flow, excess);
        let forwards = Link { parent: head, size: 1, arc: arc as u32, points_up: true, up: upper - flow, down: flow };
        let link = Some(if tail == node { forwards } else { forwards.turned(tail) });
        let link = link.filter(|link| flow == wanted && link.up > W::ZERO);
        self.sign[arc] = if link.is_some() { 0 } else { nonbasic_sign(false, flow == upper) };
        link
    }

    fn send(&self, arc: usize, amount: W, excess: &mut [W]) {
        let (tail, head) = self.graph.ends(arc);
        excess[tail] -= amount;
        excess[head] += amount;
    }
}
