//! The search for a negative cycle from any labels: Bellman–Ford with Tarjan's subtree disassembly.

use std::collections::VecDeque;

use super::residual::{Exact, Priced, Step, Stopped};
use crate::Control;

pub(super) enum Found {
    Cycle(Vec<Step>),
    /// There is no cycle. These steps, in order, set the labels of the nodes that they reach.
    Moves(Vec<Step>),
}

pub(super) fn run<T: Exact>(mut priced: Priced<T>, control: &Control) -> Result<Found, Stopped> {
    let (steps, nodes) = (priced.steps, priced.labels.len());
    let (mut forest, mut is_queued) = (Forest::new(nodes), vec![true; nodes]);
    let (mut queue, mut scans) = ((0..nodes).collect::<VecDeque<_>>(), 0_usize);
    while let Some(from) = queue.pop_front() {
        if scans.is_multiple_of(1 << 12) && control.is_stopped() {
            return Err(Stopped);
        }
        (is_queued[from], scans) = (false, scans + 1);
        if !forest.holds(from) {
            continue;
        }
        for &(step, to) in steps.leaving(from).iter().filter(|&&(step, _)| steps.is_open(step)) {
            let (to, label) = (to as usize, priced.labels[from].clone() + priced.cost(step));
            if label >= priced.labels[to] {
                continue;
            }
            if !forest.hang(to, from, step) {
                let above =
                    |&step: &Step| Some(steps.ends(step)[0]).filter(|&node| node != to).map(|node| forest.steps[node]);
                let mut cycle: Vec<_> = std::iter::successors(Some(step), above).collect();
                cycle.reverse();
                return Ok(Found::Cycle(cycle));
            }
            priced.labels[to] = label;
            if !std::mem::replace(&mut is_queued[to], true) {
                queue.push_back(to);
            }
        }
    }
    Ok(Found::Moves(forest.children().map(|node| forest.steps[node]).collect()))
}

/// The paths that the labels stand for, as a ring of nodes in preorder. The ring's last index is the common root.
struct Forest {
    next: Vec<u32>,
    previous: Vec<u32>,
    /// Zero for the root, and for a node whose label is about to fall because an ancestor's has.
    depths: Vec<u32>,
    steps: Vec<Step>,
}

impl Forest {
    fn new(nodes: usize) -> Self {
        let root = nodes as u32;
        Self {
            next: (1..=root).chain([0]).collect(),
            previous: [root].into_iter().chain(0..root).collect(),
            depths: (0..=root).map(|node| u32::from(node < root)).collect(),
            steps: vec![0; nodes],
        }
    }

    fn holds(&self, node: usize) -> bool {
        self.depths[node] > 0
    }

    /// The nodes that hang from another, parents first.
    fn children(&self) -> impl Iterator<Item = usize> {
        let ring = std::iter::successors(Some(self.steps.len()), |&node| Some(self.next[node] as usize));
        ring.skip(1).take_while(|&node| self.holds(node)).filter(|&node| self.depths[node] > 1)
    }

    /// Hangs `node` from `parent`, without its descendants; false if the parent is one of them.
    fn hang(&mut self, node: usize, parent: usize, step: Step) -> bool {
        if self.holds(node) {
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
        (self.depths[node], self.steps[node]) = (self.depths[parent] + 1, step);
        true
    }

    fn join(&mut self, first: usize, second: usize) {
        (self.next[first], self.previous[second]) = (second as u32, first as u32);
    }
}
