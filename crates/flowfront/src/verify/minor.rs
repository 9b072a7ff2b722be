//! The residual graphs of a range of steps, for a range of weights on two criteria, cut down to what matters there.
//!
//! A link has its reduced costs at the two ends of the weights, and so at every mix of them. The minor stands for the
//! whole graph in this sense: if at some step and mix it has feasible potentials that lie within its slack of each
//! other, the whole graph has no negative cycle. Each reduction says how it would extend such potentials.

use super::bellman_ford::{self, Found};
use super::verdict::Stopped;
use crate::Control;

const NONE: u32 = u32::MAX;
/// No path whose links cost at least this can overflow.
const LEAST_COST: i128 = -1 << 94;

/// How much of each end of the weights; neither is negative.
pub(super) type Mix = [i64; 2];

/// A residual arc, or a path of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub ends: [u32; 2],
    /// The first and the last step at which it exists.
    pub steps: [u32; 2],
    /// A cost too high to hold is lowered, which can only add negative cycles.
    pub costs: [i64; 2],
    /// Whether its reverse exists as long as it does.
    pub is_two_way: bool,
}

impl Link {
    fn lasts(&self, [first, last]: [u32; 2]) -> bool {
        (self.steps[0] <= first) & (last <= self.steps[1])
    }

    fn costs_at_least(&self, least: [i64; 2]) -> bool {
        (self.costs[0] >= least[0]) & (self.costs[1] >= least[1])
    }
}

fn mixed(values: [i64; 2], mix: Mix) -> i128 {
    i128::from(values[0]) * i128::from(mix[0]) + i128::from(values[1]) * i128::from(mix[1])
}

/// The value or a lower one; `None` if it is too far below zero.
fn at_most(value: i128) -> Option<i64> {
    value.min(i64::MAX.into()).try_into().ok()
}

/// Why a minor proves nothing for some step and mix.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    /// It has a negative cycle, or its numbers grow too large.
    Final,
    /// The potentials move so far that a link which was left out may matter.
    OutOfSlack,
}

/// Feasible potentials for one mix, none above zero.
pub(super) struct Potentials {
    pub mix: Mix,
    values: Vec<i128>,
    /// How far the lowest is below zero.
    pub spread: i128,
}

pub(super) struct Minor {
    /// In the order of their tails.
    links: Vec<Link>,
    starts: Vec<u32>,
    slack: [i64; 2],
}

impl Minor {
    pub fn whole(links: &[Link], nodes: usize) -> Self {
        Self::grouped(links, nodes, [i64::MAX; 2])
    }

    fn grouped(unsorted: &[Link], nodes: usize, slack: [i64; 2]) -> Self {
        let (mut starts, mut links) = (vec![0; nodes + 1], vec![Link::default(); unsorted.len()]);
        unsorted.iter().for_each(|link| starts[link.ends[0] as usize] += 1);
        (1..=nodes).for_each(|node| starts[node] += starts[node - 1]);
        for link in unsorted.iter().rev() {
            let start = &mut starts[link.ends[0] as usize];
            *start -= 1;
            links[*start as usize] = *link;
        }
        Self { links, starts, slack }
    }

    fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The proof that the whole graph has no negative cycle at this step and mix.
    pub fn potentials(&self, step: u32, mix: Mix, control: &Control) -> Result<Result<Potentials, Doubt>, Stopped> {
        let is_small = mixed([1; 2], mix) <= LEAST_COST / i128::from(i64::MIN);
        if !is_small && self.links.iter().any(|link| mixed(link.costs, mix) < LEAST_COST) {
            return Ok(Err(Doubt::Final));
        }
        let leaving = |node: usize| {
            let links = self.links[self.starts[node] as usize..self.starts[node + 1] as usize].iter();
            links.filter(|link| link.lasts([step; 2])).map(|link| ((), link.ends[1], mixed(link.costs, mix)))
        };
        let mut values = vec![0; self.node_count()];
        if let Found::Cycle(_) = bellman_ford::run(&mut values, leaving, control)? {
            return Ok(Err(Doubt::Final));
        }
        let spread = -values.iter().copied().min().unwrap_or(0);
        Ok(if spread <= mixed(self.slack, mix) {
            Ok(Potentials { mix, values, spread })
        } else {
            Err(Doubt::OutOfSlack)
        })
    }

    /// The costs of `link` when the weights' end `moved` is that of `potentials`.
    fn repriced(link: &Link, moved: usize, potentials: &Potentials) -> Option<[i64; 2]> {
        let ([tail, head], mut costs) = (link.ends.map(|end| potentials.values[end as usize]), link.costs);
        costs[moved] = at_most(mixed(link.costs, potentials.mix).checked_add(tail - head)?)?;
        Some(costs)
    }

    /// The slack when the weights' end `moved` is that of `potentials`.
    pub fn slack(&self, moved: usize, potentials: &Potentials) -> [i64; 2] {
        let mut slack = self.slack;
        slack[moved] = at_most(mixed(slack, potentials.mix) - potentials.spread).unwrap_or(0);
        slack
    }

    /// Moves an end of the weights to the mix of `potentials`; `None` if a cost is then too low to hold.
    pub fn reprice(&mut self, moved: usize, potentials: &Potentials) -> Option<()> {
        self.slack = self.slack(moved, potentials);
        self.links.iter_mut().try_for_each(|link| Self::repriced(link, moved, potentials).map(|it| link.costs = it))
    }

    /// Like [`Self::reprice`], as a new minor for `steps` alone, with a slack of at most `margin`.
    pub fn part(&self, moved: usize, potentials: &Potentials, steps: [u32; 2], margin: [i64; 2]) -> Option<Self> {
        let slack = self.slack(moved, potentials);
        let slack = [0, 1].map(|end| slack[end].min(margin[end]));
        let mut part = Draft { links: Vec::with_capacity(self.links.len()), nodes: self.node_count(), steps };
        for link in self.links.iter().filter(|link| link.steps[0] <= steps[1] && steps[0] <= link.steps[1]) {
            let link = Link { costs: Self::repriced(link, moved, potentials)?, ..*link };
            // Potentials within the slack cannot violate a link that costs more.
            if !link.costs_at_least(slack.map(|slack| slack.saturating_add(1))) {
                part.links.push(link);
            }
        }
        part.contract_two_way_links();
        [0, 1].into_iter().for_each(|side| part.bypass_nodes(side));
        part.renumber();
        let mut part = Self::grouped(&part.links, part.nodes, slack);
        part.drop_dominated_links(steps);
        Some(part)
    }

    /// Compares each link with the cheapest lasting one between its ends so far.
    fn drop_dominated_links(&mut self, steps: [u32; 2]) {
        let (mut cheapest, mut kept) = (vec![NONE; self.node_count()], 0);
        for node in 0..self.node_count() {
            let first = std::mem::replace(&mut self.starts[node], kept);
            for at in first..self.starts[node + 1] {
                let link = self.links[at as usize];
                let (cheapest, lasts) = (&mut cheapest[link.ends[1] as usize], link.lasts(steps));
                match (self.starts[node]..kept).contains(cheapest).then(|| &mut self.links[*cheapest as usize]) {
                    Some(rival) if link.costs_at_least(rival.costs) && !link.is_two_way => continue,
                    Some(rival) if lasts && rival.costs_at_least(link.costs) => {
                        *rival = link;
                        continue;
                    }
                    Some(rival) if mixed(rival.costs, [1; 2]) <= mixed(link.costs, [1; 2]) => {}
                    _ if lasts => *cheapest = kept,
                    _ => {}
                }
                self.links[kept as usize] = link;
                kept += 1;
            }
        }
        self.links.truncate(kept as usize);
        *self.starts.last_mut().expect("there is an end") = kept;
    }
}

/// A minor while its nodes are being removed.
struct Draft {
    links: Vec<Link>,
    nodes: usize,
    steps: [u32; 2],
}

/// How a node is entered, or how it is left.
#[derive(Clone, Copy)]
enum Access {
    /// By no link from a node that stays.
    None,
    /// Only from this node, at these costs.
    Sole(u32, [i64; 2]),
    /// The node stays.
    Other,
}

impl Draft {
    /// Both ends of a link that is free and two-way throughout take the same potential.
    fn contract_two_way_links(&mut self) {
        let mut parents: Vec<_> = (0..self.nodes as u32).collect();
        let root = |parents: &mut [u32], mut node: u32| {
            while parents[node as usize] != node {
                parents[node as usize] = parents[parents[node as usize] as usize];
                node = parents[node as usize];
            }
            node
        };
        for link in self.links.iter().filter(|link| link.is_two_way && link.lasts(self.steps) && link.costs == [0; 2]) {
            let [first, second] = link.ends.map(|end| root(&mut parents, end));
            parents[first.max(second) as usize] = first.min(second);
        }
        (0..self.nodes).for_each(|node| parents[node] = parents[parents[node] as usize]);
        self.links.retain_mut(|link| {
            link.ends = link.ends.map(|end| parents[end as usize]);
            link.ends[0] != link.ends[1] || !link.costs_at_least([0; 2])
        });
    }

    /// Removes the nodes with no negative link and at most one, lasting, that enters them; with `side` 1, that leaves
    /// them. Such a node takes the highest potential that this link and the slack allow, or the lowest.
    fn bypass_nodes(&mut self, side: usize) {
        let mut access = vec![Access::None; self.nodes];
        for link in &self.links {
            let (near, far, is_negative) =
                (link.ends[side], link.ends[1 - side] as usize, !link.costs_at_least([0; 2]));
            let is_sole = matches!(access[far], Access::None) && link.lasts(self.steps) && !is_negative;
            access[far] = if is_sole { Access::Sole(near, link.costs) } else { Access::Other };
            if is_negative {
                access[near as usize] = Access::Other;
            }
        }
        let mut chain = Vec::new();
        for start in 0..self.nodes as u32 {
            // The chain is taken out while it is followed, so one that runs in a circle ends with no access.
            let mut node = start;
            while let Access::Sole(next, costs) = access[node as usize] {
                access[node as usize] = Access::None;
                chain.push((node, costs));
                node = next;
            }
            let (stays, mut total) = (matches!(access[node as usize], Access::Other), [0; 2]);
            for (bypassed, costs) in chain.drain(..).rev().filter(|_| stays) {
                total = sum(total, costs);
                access[bypassed as usize] = Access::Sole(node, total);
            }
        }
        self.links.retain_mut(|link| match [side, 1 - side].map(|end| access[link.ends[end] as usize]) {
            [Access::Other, Access::Other] => true,
            [Access::Sole(node, costs), Access::Other] => {
                (link.ends[side], link.costs) = (node, sum(link.costs, costs));
                link.ends[0] != link.ends[1]
            }
            _ => false,
        });
    }

    fn renumber(&mut self) {
        let mut numbers = vec![0; self.nodes];
        self.links.iter().flat_map(|link| link.ends).for_each(|node| numbers[node as usize] = 1);
        self.nodes = numbers.iter_mut().fold(0, |next, number| next + std::mem::replace(number, next)) as usize;
        self.links.iter_mut().for_each(|link| link.ends = link.ends.map(|end| numbers[end as usize]));
    }
}

/// Of costs that are not negative.
fn sum(first: [i64; 2], second: [i64; 2]) -> [i64; 2] {
    [0, 1].map(|end| first[end].saturating_add(second[end]))
}
