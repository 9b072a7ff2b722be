//! Lists the simple residual cycles of small reduced cost.
//!
//! Each cycle is found once, from its last nonbasic arc in the network's order, over the arcs before that. The
//! shortest distance back to that arc's tail prunes the depth-first search.

use super::point::Value;
use super::residual_network::ResidualNetwork;
use crate::graph::{ForwardStar, LabelCorrecting, ResidualArc, ResidualGraph};
use crate::halt::Halt;

pub(super) trait Visitor<V> {
    /// The greatest reduced cost still wanted; it may fall.
    fn most_cost(&self) -> V;
    fn cycle(&mut self, residual_arcs: &[u32], reduced_cost: V) -> Result<(), Halt>;
    fn count_work(&mut self, steps: usize) -> Result<(), Halt>;
}

/// A residual arc as one of its ends sees it.
#[derive(Clone, Copy)]
struct Neighbour<V> {
    node: u32,
    arc: u32,
    reduced_cost: V,
}

/// Each node's neighbours by rising reduced cost, of which only the first `counts` are in use so far.
struct GrowingStar<V> {
    star: ForwardStar<Neighbour<V>>,
    counts: Vec<u32>,
}

impl<V: Value> GrowingStar<V> {
    /// Lists each residual arc at its tail (`side` 0) or at its head (1).
    fn new(network: &ResidualNetwork, arcs: &[u32], side: u32) -> Self {
        let star =
            ForwardStar::grouping(network.node_count, arcs.iter().map(|&arc| neighbour::<V>(network, arc, side).node));
        Self {
            star: star.map(|&at| neighbour(network, arcs[at as usize], 1 - side)),
            counts: vec![0; network.node_count],
        }
    }

    #[inline(always)]
    fn at(&self, node: u32) -> &[Neighbour<V>] {
        &self.star.at(node as usize)[..self.counts[node as usize] as usize]
    }
}

/// The tail (`side` 0) or the head (1) of a residual arc.
#[inline]
fn neighbour<V: Value>(network: &ResidualNetwork, arc: u32, side: u32) -> Neighbour<V> {
    let original = &network.arcs[arc as usize / 2];
    Neighbour { node: original.ends[(arc ^ side) as usize % 2], arc, reduced_cost: V::from_i128(original.reduced_cost) }
}

/// Shows `visitor` every simple cycle whose reduced cost it wants.
pub(super) fn visit_all<V: Value>(network: &ResidualNetwork, visitor: &mut impl Visitor<V>) -> Result<(), Halt> {
    let cheap = network.arcs.partition_point(|arc| arc.reduced_cost <= visitor.most_cost().wide());
    let arcs = residual_arcs_on_cycles(network, cheap);
    visitor.count_work(cheap + network.node_count)?;
    let (mut forward, mut backward) = (GrowingStar::new(network, &arcs, 0), GrowingStar::new(network, &arcs, 1));
    let (mut paths, mut path) = (LabelCorrecting::new(V::INFINITE), Vec::new());
    for arc in arcs {
        let (tail, head) = (neighbour::<V>(network, arc, 0).node, neighbour::<V>(network, arc, 1));
        if head.reduced_cost > visitor.most_cost() {
            break;
        }
        if arc as usize / 2 >= network.tree_arcs {
            paths.start(network.node_count, tail, V::ZERO);
            let work = find_distances(&mut paths, &backward, visitor.most_cost() - head.reduced_cost);
            visitor.count_work(work)?;
            let mut search =
                PathSearch { forward: &forward, distances: paths.distances_mut(), goal: tail, path: &mut path };
            if search.distances[head.node as usize] < V::INFINITE {
                search.extend(head, head.reduced_cost, visitor)?;
            }
        }
        forward.counts[tail as usize] += 1;
        backward.counts[head.node as usize] += 1;
    }
    Ok(())
}

/// The residual arcs of the first `count` arcs, in order, less those that plainly lie on no cycle.
fn residual_arcs_on_cycles(network: &ResidualNetwork, count: usize) -> Vec<u32> {
    let has_capacity = |arc: &u32| network.capacities[*arc as usize] > 0;
    let mut arcs: Vec<_> = (0..count as u32).collect();
    let kept = ResidualGraph::new(network.node_count).prune(&mut arcs, |index| {
        let [tail, head] = network.arcs[index as usize].ends;
        ResidualArc { tail, head, can_rise: has_capacity(&(2 * index)), can_fall: has_capacity(&(2 * index + 1)) }
    });
    arcs[..kept].iter().flat_map(|&index| [2 * index, 2 * index + 1]).filter(has_capacity).collect()
}

/// Finds the distances to the root of `paths` that are at most `radius`, and returns the work done.
fn find_distances<V: Value>(paths: &mut LabelCorrecting<V>, backward: &GrowingStar<V>, radius: V) -> usize {
    let mut work = 0;
    while let Some((node, distance)) = paths.next_node() {
        for before in backward.at(node).iter().take_while(|before| distance + before.reduced_cost <= radius) {
            paths.relax(before.node, distance + before.reduced_cost, ());
            work += 1;
        }
    }
    work
}

struct PathSearch<'a, V> {
    forward: &'a GrowingStar<V>,
    /// From each node to the goal; infinite if it is too far, or on the path.
    distances: &'a mut [V],
    goal: u32,
    path: &'a mut Vec<u32>,
}

impl<V: Value> PathSearch<'_, V> {
    /// Goes on to `next`, which brings the path's reduced cost to `cost`, and from there in every way.
    fn extend(&mut self, next: Neighbour<V>, cost: V, visitor: &mut impl Visitor<V>) -> Result<(), Halt> {
        self.path.push(next.arc);
        if next.node == self.goal {
            visitor.cycle(self.path, cost)?;
        } else {
            let distance = std::mem::replace(&mut self.distances[next.node as usize], V::INFINITE);
            visitor.count_work(2)?;
            for &after in self.forward.at(next.node) {
                let spare = visitor.most_cost() - cost - after.reduced_cost;
                if spare < V::ZERO {
                    break;
                }
                if self.distances[after.node as usize] <= spare {
                    self.extend(after, cost + after.reduced_cost, visitor)?;
                }
            }
            self.distances[next.node as usize] = distance;
        }
        self.path.pop();
        Ok(())
    }
}
