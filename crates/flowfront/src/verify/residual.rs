//! The residual network of a flow, and an exact search for a negative cycle in it: Bellman–Ford with Tarjan's
//! subtree disassembly.

use std::collections::VecDeque;
use std::ops::{Add, Mul, Neg};

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::circulation::{Carries, Circulation};
use super::measures::Measure;
use crate::{Control, Kind};

/// A link taken forwards (even) or backwards (odd).
pub(super) type Step = u32;

pub(super) struct Stopped;

/// The narrowest of these that cannot overflow does the search.
trait Exact: Clone + Ord + Add<Output = Self> + Mul<Output = Self> + Neg<Output = Self> + TryFrom<IBig> {
    fn of(value: i128) -> Self;
}

impl Exact for i64 {
    fn of(value: i128) -> Self {
        value as Self
    }
}

impl Exact for i128 {
    fn of(value: i128) -> Self {
        value
    }
}

impl Exact for IBig {
    fn of(value: i128) -> Self {
        value.into()
    }
}

/// One linear measure in whole units.
#[derive(Default)]
struct Lane {
    costs: Vec<i128>,
    largest: u128,
    /// The node labels that the last search ended with. Kept by measure, they suit nearby weights too; any
    /// labels would be right to start from.
    labels: Vec<i128>,
}

pub(super) struct Residual {
    ends: Vec<[u32; 2]>,
    is_open: Vec<bool>,
    /// For each node, the open steps from it and where they lead.
    leaving: Vec<Vec<(Step, u32)>>,
    lanes: Vec<Lane>,
}

impl Residual {
    pub fn new(graph: &Circulation, measures: &[Measure]) -> Self {
        let lane = |measure: &Measure| {
            let cost = |link| match (graph.carries(link), measure.column) {
                (Carries::Arc(arc) | Carries::Reverse(arc), Some(column)) => column.scaled(arc),
                (carries, _) => i128::from(carries == Carries::Return && measure.kind == Kind::Amount),
            };
            let costs: Vec<_> = (0..graph.ends.len()).map(cost).collect();
            let largest = costs.iter().map(|cost| cost.unsigned_abs()).max().unwrap_or(0);
            if largest == 0 { Lane::default() } else { Lane { costs, largest, labels: vec![0; graph.node_count] } }
        };
        Self {
            ends: graph.ends.clone(),
            is_open: vec![false; 2 * graph.ends.len()],
            leaving: vec![Vec::new(); graph.node_count],
            lanes: measures.iter().map(|m| if m.kind.is_linear() { lane(m) } else { Lane::default() }).collect(),
        }
    }

    pub fn set(&mut self, link: usize, can_rise: bool, can_fall: bool) {
        for (step, is_open) in [(2 * link, can_rise), (2 * link + 1, can_fall)] {
            let (from, to) = (self.ends[link][step % 2], self.ends[link][1 - step % 2]);
            let steps = &mut self.leaving[from as usize];
            match (std::mem::replace(&mut self.is_open[step], is_open), is_open) {
                (false, true) => steps.push((step as Step, to)),
                (true, false) => steps.retain(|&(other, _)| other != step as Step),
                _ => {}
            }
        }
    }

    /// No cycle costs more than this in any measure, either way.
    pub fn longest_cycle(&self) -> UBig {
        UBig::from(self.lanes.iter().map(|lane| lane.largest).max().unwrap_or(0)) * self.leaving.len()
    }

    /// What one unit round a cycle adds to each measure, in its units.
    pub fn totals(&self, cycle: &[Step]) -> Vec<IBig> {
        let total = |lane: &Lane| match lane.largest {
            0 => IBig::ZERO,
            _ => cycle.iter().map(|&step| IBig::from(along(&lane.costs, step))).sum(),
        };
        self.lanes.iter().map(total).collect()
    }

    /// A cycle that lowers the sum of the measures under `weights`, if there is one.
    pub fn negative_cycle(&mut self, weights: &[IBig], control: &Control) -> Result<Option<Vec<Step>>, Stopped> {
        let used: Vec<_> =
            (0..weights.len()).filter(|&at| self.lanes[at].largest > 0 && !weights[at].is_zero()).collect();
        // A label is a starting label plus the cost of a path and one more step.
        let reach = |&at: &usize| {
            let lane = &self.lanes[at];
            let start = lane.labels.iter().map(|label| label.unsigned_abs()).max().unwrap_or(0);
            (UBig::from(lane.largest) * (self.leaving.len() + 1) + start) * (&weights[at]).unsigned_abs()
        };
        match used.iter().map(reach).sum::<UBig>().bit_len() {
            0 => Ok(None),
            1..=63 => self.search::<i64>(weights, &used, control),
            64..=127 => self.search::<i128>(weights, &used, control),
            _ => self.search::<IBig>(weights, &used, control),
        }
    }

    fn weighted<T: Exact>(&self, weights: &[IBig], used: &[usize], part: fn(&Lane) -> &[i128]) -> Vec<T> {
        let mut sums = vec![T::of(0); part(&self.lanes[used[0]]).len()];
        for &at in used {
            let weight = T::try_from(weights[at].clone()).ok().expect("the width was chosen to fit");
            for (sum, &entry) in sums.iter_mut().zip(part(&self.lanes[at])) {
                *sum = sum.clone() + weight.clone() * T::of(entry);
            }
        }
        sums
    }

    fn search<T: Exact>(
        &mut self,
        weights: &[IBig],
        used: &[usize],
        control: &Control,
    ) -> Result<Option<Vec<Step>>, Stopped> {
        let costs = self.weighted::<T>(weights, used, |lane| &lane.costs);
        let mut labels = self.weighted::<T>(weights, used, |lane| &lane.labels);
        let (mut forest, mut is_queued) = (Forest::new(labels.len()), vec![true; labels.len()]);
        let (mut queue, mut scans) = ((0..labels.len()).collect::<VecDeque<_>>(), 0_usize);
        while let Some(from) = queue.pop_front() {
            if scans.is_multiple_of(1 << 12) && control.is_stopped() {
                return Err(Stopped);
            }
            (is_queued[from], scans) = (false, scans + 1);
            if !forest.holds(from) {
                continue;
            }
            for &(step, to) in &self.leaving[from] {
                let (to, label) = (to as usize, labels[from].clone() + along(&costs, step));
                if label >= labels[to] {
                    continue;
                }
                if !forest.hang(to, from, step) {
                    return Ok(Some(self.cycle(&forest, step, from, to)));
                }
                labels[to] = label;
                if !std::mem::replace(&mut is_queued[to], true) {
                    queue.push_back(to);
                }
            }
        }
        self.keep_labels(&forest, used);
        Ok(None)
    }

    fn start_of(&self, step: Step) -> usize {
        self.ends[step as usize / 2][step as usize % 2] as usize
    }

    /// The cycle that `step` closes from `from` up to its ancestor `to`.
    fn cycle(&self, forest: &Forest, step: Step, mut from: usize, to: usize) -> Vec<Step> {
        let mut cycle = vec![step];
        while from != to {
            cycle.push(forest.steps[from]);
            from = self.start_of(forest.steps[from]);
        }
        cycle.reverse();
        cycle
    }

    fn keep_labels(&mut self, forest: &Forest, used: &[usize]) {
        for node in forest.children() {
            let (step, parent) = (forest.steps[node], self.start_of(forest.steps[node]));
            for &at in used {
                let lane = &mut self.lanes[at];
                lane.labels[node] = lane.labels[parent].saturating_add(along(&lane.costs, step));
            }
        }
    }
}

#[inline]
fn along<T: Exact>(costs: &[T], step: Step) -> T {
    let cost = costs[step as usize / 2].clone();
    if step.is_multiple_of(2) { cost } else { -cost }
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
