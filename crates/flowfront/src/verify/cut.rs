//! Hoffman's condition: no circulation exists if more must cross a cut one way than can cross it the other way.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use dashu_ratio::RBig;

use super::circulation::{Circulation, Role};
use super::verdict::{Stopped, shown};
use crate::{Control, Cut, Side, TermKind};

/// The nodes of [`Contracted`] that stand for all that is surely outside the cut, and surely inside it.
const OUTSIDE: usize = 0;
const INSIDE: usize = 1;

pub(super) fn check(graph: &Circulation, cut: &Cut, control: &Control) -> Result<Result<(), String>, Stopped> {
    let (mut images, mut count) = (vec![OUTSIDE; graph.node_count], INSIDE + 1);
    let with_terms = [TermKind::Node, TermKind::Open].map(|kind| graph.problem.nodes_with(kind));
    let mut has_halves = false;
    for name in &cut.nodes {
        let (node, exit) = match graph.problem.network.find_node(name) {
            Ok(node) => (node, graph.exits[node] as usize),
            Err(unknown) => return Ok(Err(unknown.to_string())),
        };
        has_halves |= node != exit || with_terms.iter().any(|nodes| nodes.contains(&(node as u32)));
        if node == exit {
            images[node] = INSIDE;
        } else {
            (images[node], images[exit], count) = (count, count + 1, count + 2);
        }
    }
    let is_inside = match count > INSIDE + 1 {
        true => Contracted::new(graph, cut.side, &images, count).minimum_cut(control)?,
        false => vec![false, true],
    };
    Ok(compare(graph, cut, has_halves, |node| is_inside[images[node as usize]]))
}

/// If a named node may have been split, this cut can differ from the stated one, but must fall at least as far short.
fn compare(graph: &Circulation, cut: &Cut, has_halves: bool, is_inside: impl Fn(u32) -> bool) -> Result<(), String> {
    let (mut required, mut capacity, mut crossing) = (RBig::ZERO, RBig::ZERO, BTreeSet::new());
    for (arc, &[_, to]) in graph.ends.iter().enumerate().filter(|(_, ends)| is_inside(ends[0]) != is_inside(ends[1])) {
        let (lower, upper) = graph.bounds(arc).ratios();
        if is_inside(to) != (cut.side == Side::Demand) {
            required += lower;
            continue;
        }
        let upper = upper.ok_or("any amount can cross the cut")?;
        match graph.role(arc) {
            Role::Supply(_) | Role::Demand(_) | Role::Return => required -= upper,
            Role::Throughput(_) => capacity += upper,
            Role::Stated { arc, .. } => {
                crossing.insert(arc as u32);
                capacity += upper;
            }
        }
    }
    let (stated, stated_capacity) = (cut.required.to_ratio(), cut.capacity.to_ratio());
    let is_confirmed = if has_halves {
        &required - &capacity >= &stated - &stated_capacity
    } else {
        required == stated && capacity == stated_capacity
    };
    if stated <= stated_capacity || !is_confirmed {
        return Err(format!("{} must cross the cut, and {} can", shown(&required), shown(&capacity)));
    }
    match crossing.symmetric_difference(&cut.arcs.iter().copied().collect()).next().filter(|_| !has_halves) {
        Some(arc) => Err(format!("it is wrong about whether arc {} crosses the cut", u64::from(*arc) + 1)),
        None => Ok(()),
    }
}

/// A cut names whole nodes, but may run through a zone or a node with a capacity. Which of their halves lie inside
/// is a minimum cut among those halves, with all other nodes contracted into two.
struct Contracted {
    /// The residual capacity from each node to each other.
    residual: Vec<BTreeMap<usize, RBig>>,
}

impl Contracted {
    fn new(graph: &Circulation, side: Side, images: &[usize], count: usize) -> Self {
        let (mut contracted, mut demands) = (Self { residual: vec![BTreeMap::new(); count] }, vec![RBig::ZERO; count]);
        let mut unlimited = Vec::new();
        for (arc, ends) in graph.ends.iter().enumerate() {
            let [tail, head] = ends.map(|end| images[end as usize]);
            if tail == head {
                continue;
            }
            let ((from, to), (lower, upper)) =
                (if side == Side::Demand { (tail, head) } else { (head, tail) }, graph.bounds(arc).ratios());
            demands[from] += &lower;
            demands[to] -= &lower;
            match upper {
                Some(upper) => contracted.add_capacity(from, to, &(upper - lower)),
                None => unlimited.push((from, to)),
            }
        }
        for (node, demand) in demands.iter().enumerate().skip(INSIDE + 1) {
            if *demand > RBig::ZERO {
                contracted.add_capacity(node, INSIDE, demand)
            } else {
                contracted.add_capacity(OUTSIDE, node, &-demand)
            }
        }
        let infinite =
            contracted.residual.iter().flat_map(BTreeMap::values).fold(RBig::ONE, |sum, residual| sum + residual);
        unlimited.into_iter().for_each(|(from, to)| contracted.add_capacity(from, to, &infinite));
        contracted
    }

    fn add_capacity(&mut self, from: usize, to: usize, amount: &RBig) {
        *self.residual[from].entry(to).or_default() += amount;
    }

    /// Whether each node is inside: those that cannot be reached after a maximum flow (Edmonds–Karp).
    fn minimum_cut(mut self, control: &Control) -> Result<Vec<bool>, Stopped> {
        while !control.is_stopped() {
            let parents = self.search();
            let predecessor = |&node: &usize| parents[node].filter(|_| node != OUTSIDE);
            let path: Vec<_> = std::iter::successors(Some(INSIDE), predecessor).collect();
            let Some(amount) = path.windows(2).map(|pair| &self.residual[pair[1]][&pair[0]]).min().cloned() else {
                return Ok(parents.iter().map(Option::is_none).collect());
            };
            for pair in path.windows(2) {
                self.add_capacity(pair[1], pair[0], &-&amount);
                self.add_capacity(pair[0], pair[1], &amount);
            }
        }
        Err(Stopped)
    }

    /// The predecessor of each node on a shortest augmenting path from the outside, until the inside is reached.
    fn search(&self) -> Vec<Option<usize>> {
        let (mut parents, mut queue) = (vec![None; self.residual.len()], VecDeque::from([OUTSIDE]));
        parents[OUTSIDE] = Some(OUTSIDE);
        while let Some(from) = queue.pop_front().filter(|_| parents[INSIDE].is_none()) {
            for (&to, residual) in &self.residual[from] {
                if *residual > RBig::ZERO && parents[to].is_none() {
                    parents[to] = Some(from);
                    queue.push_back(to);
                }
            }
        }
        parents
    }
}
