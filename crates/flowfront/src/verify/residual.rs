//! The residual network of a flow, and the exact test for a negative cycle in it.
//!
//! There is none if and only if the nodes have labels under which no open step is broken, that is, costs less than
//! the rise in labels along it.

use std::ops::{Add, Mul, Neg};

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::circulation::{Carries, Circulation};
use super::measures::Measure;
use super::repair;
use super::search::{self, Found};
use crate::{Control, Kind};

/// A link taken forwards (even) or backwards (odd).
pub(super) type Step = u32;

pub(super) struct Stopped;

/// The narrowest of these that cannot overflow does the work.
pub(super) trait Exact:
    Clone + Ord + Add<Output = Self> + Mul<Output = Self> + Neg<Output = Self> + From<i64> + TryFrom<IBig>
{
    fn of(value: i128) -> Self;
}

impl Exact for i64 {
    #[inline]
    fn of(value: i128) -> Self {
        value as Self
    }
}

impl Exact for i128 {
    #[inline]
    fn of(value: i128) -> Self {
        value
    }
}

impl Exact for IBig {
    fn of(value: i128) -> Self {
        value.into()
    }
}

fn narrowed<T: Exact>(value: impl Into<IBig>) -> T {
    T::try_from(value.into()).ok().expect("the width was chosen to fit")
}

/// Every step by the node that it leaves, and whether flow can move along it.
pub(super) struct Steps {
    ends: Vec<[u32; 2]>,
    is_open: Vec<[bool; 2]>,
    /// Each node's steps, with where they lead, start at its entry in `starts`.
    leaving: Vec<(Step, u32)>,
    starts: Vec<usize>,
}

impl Steps {
    fn new(graph: &Circulation) -> Self {
        let (ends, mut starts) = (graph.ends.as_flattened(), vec![0; graph.node_count + 1]);
        ends.iter().for_each(|&node| starts[node as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut leaving = vec![(0, 0); ends.len()];
        for (step, &node) in ends.iter().enumerate().rev() {
            starts[node as usize] -= 1;
            leaving[starts[node as usize]] = (step as Step, ends[step ^ 1]);
        }
        Self { ends: graph.ends.clone(), is_open: vec![[false; 2]; graph.ends.len()], leaving, starts }
    }

    pub fn links(&self) -> usize {
        self.ends.len()
    }

    /// The nodes that a step leaves and reaches.
    #[inline]
    pub fn ends(&self, step: Step) -> [usize; 2] {
        let ends = self.ends.as_flattened();
        [ends[step as usize] as usize, ends[step as usize ^ 1] as usize]
    }

    #[inline]
    pub fn is_open(&self, step: Step) -> bool {
        self.is_open.as_flattened()[step as usize]
    }

    #[inline]
    pub fn leaving(&self, node: usize) -> &[(Step, u32)] {
        &self.leaving[self.starts[node]..self.starts[node + 1]]
    }
}

/// The steps with their costs, and the nodes with their labels, under one set of weights.
pub(super) struct Priced<'a, T> {
    pub steps: &'a Steps,
    costs: &'a [T],
    pub labels: Vec<T>,
}

impl<T: Exact> Priced<'_, T> {
    #[inline]
    pub fn cost(&self, step: Step) -> T {
        let cost = self.costs[step as usize / 2].clone();
        if step.is_multiple_of(2) { cost } else { -cost }
    }

    pub fn reduced(&self, step: Step) -> T {
        let [from, to] = self.steps.ends(step);
        self.cost(step) + self.labels[from].clone() + -self.labels[to].clone()
    }

    pub fn broken(&self) -> Vec<Step> {
        let (mut broken, steps, costs, labels) = (Vec::new(), self.steps, self.costs, self.labels.as_slice());
        for (link, cost) in costs.iter().enumerate() {
            let ([tail, head], [can_rise, can_fall]) = (steps.ends[link], steps.is_open[link]);
            let (reached, label) = (cost.clone() + labels[tail as usize].clone(), &labels[head as usize]);
            if (can_rise & (reached < *label)) | (can_fall & (reached > *label)) {
                broken.push(2 * link as Step + Step::from(reached > *label));
            }
        }
        broken
    }
}

/// One linear measure in whole units.
#[derive(Default)]
struct Lane {
    /// The links' costs are in the first of these if they fit, since every test reads them all.
    narrow: Vec<i64>,
    wide: Vec<i128>,
    largest: u128,
    /// The labels that the last test ended with. Kept by measure, they suit nearby weights too. Any labels would
    /// be right to start from.
    labels: Vec<i128>,
}

impl Lane {
    fn new(graph: &Circulation, measure: &Measure) -> Self {
        let cost = |link| match (graph.carries(link), measure.column) {
            (Carries::Arc(arc) | Carries::Reverse(arc), Some(column)) => column.scaled(arc),
            (carries, _) => i128::from(carries == Carries::Return && measure.kind == Kind::Amount),
        };
        let costs = || (0..graph.ends.len()).map(cost);
        let (largest, labels) = (costs().map(i128::unsigned_abs).max().unwrap_or(0), vec![0; graph.node_count]);
        match i64::try_from(largest) {
            _ if largest == 0 || !measure.kind.is_linear() => Self::default(),
            Ok(_) => Self { narrow: costs().map(|cost| cost as i64).collect(), wide: Vec::new(), largest, labels },
            Err(_) => Self { narrow: Vec::new(), wide: costs().collect(), largest, labels },
        }
    }

    fn cost(&self, step: Step) -> i128 {
        let link = step as usize / 2;
        let cost = self.narrow.get(link).map_or_else(|| self.wide.get(link).copied().unwrap_or(0), |&cost| cost.into());
        if step.is_multiple_of(2) { cost } else { -cost }
    }
}

pub(super) struct Residual {
    steps: Steps,
    lanes: Vec<Lane>,
    nodes: usize,
}

impl Residual {
    pub fn new(graph: &Circulation, measures: &[Measure]) -> Self {
        let lanes = measures.iter().map(|measure| Lane::new(graph, measure)).collect();
        Self { steps: Steps::new(graph), lanes, nodes: graph.node_count }
    }

    pub fn set(&mut self, link: usize, can_rise: bool, can_fall: bool) {
        self.steps.is_open[link] = [can_rise, can_fall];
    }

    /// No cycle costs more than this in any measure, either way.
    pub fn longest_cycle(&self) -> UBig {
        UBig::from(self.lanes.iter().map(|lane| lane.largest).max().unwrap_or(0)) * self.nodes
    }

    /// What one unit round a cycle adds to each measure, in its units.
    pub fn totals(&self, cycle: &[Step]) -> Vec<IBig> {
        self.lanes.iter().map(|lane| cycle.iter().map(|&step| IBig::from(lane.cost(step))).sum()).collect()
    }

    /// A cycle that lowers the sum of the measures under `weights`, if there is one.
    pub fn negative_cycle(&mut self, weights: &[IBig], control: &Control) -> Result<Option<Vec<Step>>, Stopped> {
        let counts = |(lane, weight): &(&mut Lane, &IBig)| lane.largest > 0 && !weight.is_zero();
        let used: Vec<_> = self.lanes.iter_mut().zip(weights).filter(counts).collect();
        // A label is a starting label plus the cost of a path, and no sum has more than four such terms.
        let reach = |(lane, weight): &(&mut Lane, &IBig)| {
            let start = lane.labels.iter().map(|label| label.unsigned_abs()).max().unwrap_or(0);
            (UBig::from(lane.largest) * (self.nodes + 1) + start) * weight.unsigned_abs()
        };
        let reach: UBig = used.iter().map(reach).sum();
        let found = match reach.bit_len() {
            0 => return Ok(None),
            1..=60 => test::<i64>(&self.steps, &used, reach, control)?,
            61..=124 => test::<i128>(&self.steps, &used, reach, control)?,
            _ => test::<IBig>(&self.steps, &used, reach, control)?,
        };
        let moves = match found {
            Found::Cycle(cycle) => return Ok(Some(cycle)),
            Found::Moves(moves) => moves,
        };
        for (lane, _) in used {
            for &step in &moves {
                let [from, to] = self.steps.ends(step);
                lane.labels[to] = lane.labels[from].saturating_add(lane.cost(step));
            }
        }
        Ok(None)
    }
}

fn test<T: Exact>(
    steps: &Steps,
    used: &[(&mut Lane, &IBig)],
    reach: UBig,
    control: &Control,
) -> Result<Found, Stopped> {
    let (mut costs, mut labels) = (vec![T::from(0); steps.links()], vec![T::from(0); used[0].0.labels.len()]);
    for (lane, weight) in used {
        let weight: T = narrowed((*weight).clone());
        add_multiples(&mut costs, &lane.narrow, &weight);
        add_multiples(&mut costs, &lane.wide, &weight);
        add_multiples(&mut labels, &lane.labels, &weight);
    }
    match repair::run(Priced { steps, costs: &costs, labels: labels.clone() }, &narrowed(reach)) {
        Some(moves) => Ok(Found::Moves(moves)),
        None => search::run(Priced { steps, costs: &costs, labels }, control),
    }
}

fn add_multiples<T: Exact>(sums: &mut [T], entries: &[impl Into<i128> + Copy], weight: &T) {
    for at in 0..sums.len().min(entries.len()) {
        sums[at] = sums[at].clone() + weight.clone() * T::of(entries[at].into());
    }
}
