//! The search for a negative cycle from any potentials: Bellman–Ford with Tarjan's subtree disassembly.

use std::collections::VecDeque;

use super::residual::Exact;
use super::verdict::Stopped;
use crate::Control;

pub(super) enum Found<A> {
    Cycle(Vec<A>),
    /// There is no cycle, and the potentials are feasible.
    Forest(Forest<A>),
}

/// `leaving` gives a node's arcs, each with its head and its cost. Potentials only fall.
pub(super) fn run<T: Exact, A: Copy + Default, Arcs: Iterator<Item = (A, u32, T)>>(
    potentials: &mut [T],
    leaving: impl Fn(usize) -> Arcs,
    control: &Control,
) -> Result<Found<A>, Stopped> {
    let nodes = potentials.len();
    let (mut forest, mut is_queued) = (Forest::new(nodes), vec![true; nodes]);
    let (mut queue, mut scans) = ((0..nodes as u32).collect::<VecDeque<_>>(), 0_usize);
    while let Some(from) = queue.pop_front().map(|node| node as usize) {
        (is_queued[from], scans) = (false, scans + 1);
        if scans.is_multiple_of(1 << 12) && control.is_stopped() {
            return Err(Stopped);
        }
        if !forest.contains(from) {
            continue;
        }
        for (arc, to, cost) in leaving(from) {
            let (to, potential) = (to as usize, potentials[from].clone() + cost);
            if potential >= potentials[to] {
                continue;
            }
            if !forest.attach(to, from, arc) {
                let previous = |&(node, _): &(u32, A)| (node as usize != to).then(|| forest.parents[node as usize]);
                let mut cycle: Vec<_> =
                    std::iter::successors(Some((from as u32, arc)), previous).map(|(_, arc)| arc).collect();
                cycle.reverse();
                return Ok(Found::Cycle(cycle));
            }
            potentials[to] = potential;
            if !std::mem::replace(&mut is_queued[to], true) {
                queue.push_back(to as u32);
            }
        }
    }
    Ok(Found::Forest(forest))
}

/// The shortest-path forest, as a ring of nodes in preorder. The ring's last index is the common root.
pub(super) struct Forest<A> {
    next: Vec<u32>,
    previous: Vec<u32>,
    /// Zero for the root, and for a node whose potential is about to fall because an ancestor's has.
    depths: Vec<u32>,
    /// Each node's parent, and the arc from there.
    parents: Vec<(u32, A)>,
}

impl<A: Copy + Default> Forest<A> {
    fn new(nodes: usize) -> Self {
        let root = nodes as u32;
        Self {
            next: (1..=root).chain([0]).collect(),
            previous: [root].into_iter().chain(0..root).collect(),
            depths: (0..=root).map(|node| u32::from(node < root)).collect(),
            parents: vec![Default::default(); nodes],
        }
    }

    fn contains(&self, node: usize) -> bool {
        self.depths[node] > 0
    }

    /// The arcs that, in order, set the potentials of their heads.
    pub fn arcs(&self) -> Vec<A> {
        let ring = std::iter::successors(Some(self.parents.len()), |&node| Some(self.next[node] as usize));
        let nodes = ring.skip(1).take_while(|&node| self.contains(node));
        nodes.filter(|&node| self.depths[node] > 1).map(|node| self.parents[node].1).collect()
    }

    /// Disassembles the subtree of `node`, and makes it a child of `parent`; false if the parent is in that subtree.
    fn attach(&mut self, node: usize, parent: usize, arc: A) -> bool {
        if self.contains(node) {
            let (depth, mut member) = (self.depths[node], node);
            while member == node || self.depths[member] > depth {
                if member == parent {
                    return false;
                }
                self.depths[member] = 0;
                member = self.next[member] as usize;
            }
            self.join(self.previous[node] as usize, member);
        }
        self.join(node, self.next[parent] as usize);
        self.join(parent, node);
        (self.depths[node], self.parents[node]) = (self.depths[parent] + 1, (parent as u32, arc));
        true
    }

    fn join(&mut self, first: usize, second: usize) {
        (self.next[first], self.previous[second]) = (second as u32, first as u32);
    }
}
