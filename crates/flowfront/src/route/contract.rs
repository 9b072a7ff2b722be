//! Takes nodes of low degree out of the graph, and keeps every nondominated way past them as a
//! shortcut (a partial contraction hierarchy, after Geisberger et al., with vectors for lengths).

use super::levels::{Joiner, Levels};
use super::roads::Roads;
use super::search::CHECK_EVERY;
use crate::Control;

/// A node beside a list this long stays, so that no step scans a hub's edges.
const LONGEST_LIST: usize = 96;

/// An edge, and its far end.
#[derive(Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub node: u32,
    pub edge: u32,
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    len: u32,
    room: u32,
}

/// A list for each node, in one pool; a list that outgrows its place moves to the end.
pub(super) struct Lists {
    spans: Vec<Span>,
    pool: Vec<Neighbour>,
}

impl Lists {
    fn with_room(node_count: usize, owners: impl Iterator<Item = u32>) -> Self {
        let (mut spans, mut end) = (vec![Span::default(); node_count], 0);
        owners.for_each(|owner| spans[owner as usize].room += 1);
        for span in &mut spans {
            span.start = end;
            end += span.room as usize;
        }
        let mut pool = Vec::with_capacity(2 * end);
        pool.resize(end, Neighbour::default());
        Self { spans, pool }
    }

    #[inline]
    pub fn of(&self, node: u32) -> &[Neighbour] {
        let span = self.spans[node as usize];
        &self.pool[span.start..][..span.len as usize]
    }

    #[inline]
    fn push(&mut self, owner: u32, neighbour: Neighbour) {
        let span = &mut self.spans[owner as usize];
        if span.len == span.room {
            let start = self.pool.len();
            self.pool.extend_from_within(span.start..span.start + span.len as usize);
            (span.start, span.room) = (start, 2 * span.room + 1);
            self.pool.resize(start + span.room as usize, Neighbour::default());
        }
        self.pool[span.start + span.len as usize] = neighbour;
        span.len += 1;
    }

    #[inline]
    fn remove(&mut self, owner: u32, edge: u32) {
        let span = &mut self.spans[owner as usize];
        let list = &mut self.pool[span.start..][..span.len as usize];
        let mut kept = 0;
        for position in 0..list.len() {
            let neighbour = list[position];
            list[kept] = neighbour;
            kept += usize::from(neighbour.edge != edge);
        }
        span.len = kept as u32;
    }
}

/// One pass over the nodes that are left.
#[derive(Clone, Copy)]
pub(super) struct Round {
    /// A node is looked at if it has at most this many ways through it.
    pub ways: usize,
    /// It goes if that adds at most this many edges more than it takes away.
    pub growth: usize,
}

struct Shortcut<V> {
    before: Neighbour,
    after: Neighbour,
    cost: V,
}

/// Edges count on from those of the roads. A node that was taken out keeps the lists it had then.
pub(super) struct Contraction<V> {
    pub leaving: Lists,
    pub entering: Lists,
    pub costs: Vec<V>,
    /// The two edges that each shortcut stands for.
    pub halves: Vec<[u32; 2]>,
    /// The nodes that are left.
    pub core: Vec<u32>,
    joiner: Joiner,
    /// A way above this repeats a node.
    top: V,
}

impl<V: Levels> Contraction<V> {
    pub fn new(roads: &Roads, costs: Vec<V>, joiner: Joiner, top: V) -> Self {
        let mut leaving = Lists::with_room(roads.node_count, roads.edges.iter().map(|edge| edge.tail));
        let mut entering = Lists::with_room(roads.node_count, roads.edges.iter().map(|edge| edge.head));
        for (edge, ends) in (0..).zip(&roads.edges).filter(|(_, ends)| ends.tail != ends.head) {
            leaving.push(ends.tail, Neighbour { node: ends.head, edge });
            entering.push(ends.head, Neighbour { node: ends.tail, edge });
        }
        let core = (0..roads.node_count as u32).collect();
        Self { leaving, entering, costs, halves: Vec::new(), core, joiner, top }
    }

    /// A stopped run leaves a larger core, which is as correct.
    pub fn run(&mut self, round: Round, control: &Control) {
        let (mut core, mut shortcuts) = (std::mem::take(&mut self.core), Vec::new());
        let (mut steps, mut stopped) = (0, false);
        core.retain(|&node| {
            stopped |= steps % (4 * CHECK_EVERY) == 0 && (control.is_stopped() || self.costs.len() > 1 << 31);
            steps += 1;
            let goes = !stopped && self.plan(node, round, &mut shortcuts);
            if goes {
                self.take_out(node, &mut shortcuts);
            }
            !goes
        });
        self.core = core;
    }

    /// Lists the shortcuts that would replace `node`, and says whether they are few enough.
    fn plan(&self, node: u32, round: Round, shortcuts: &mut Vec<Shortcut<V>>) -> bool {
        let (entering, leaving) = (self.entering.of(node), self.leaving.of(node));
        if entering.len() * leaving.len() > round.ways
            || entering.iter().any(|before| self.leaving.of(before.node).len() > LONGEST_LIST)
            || leaving.iter().any(|after| self.entering.of(after.node).len() > LONGEST_LIST)
        {
            return false;
        }
        shortcuts.clear();
        let (most, looks_far) = (entering.len() + leaving.len() + round.growth, entering.len() * leaving.len() > 4);
        for &before in entering {
            for &after in leaving.iter().filter(|after| after.node != before.node) {
                let cost = self.joiner.join(self.cost(before), self.cost(after));
                if cost.covers(&self.top)
                    && !self.has_witness(before.node, after.node, &cost, looks_far.then_some(node))
                {
                    shortcuts.push(Shortcut { before, after, cost });
                }
            }
            if shortcuts.len() > most {
                return false;
            }
        }
        true
    }

    #[inline]
    fn cost(&self, neighbour: Neighbour) -> &V {
        &self.costs[neighbour.edge as usize]
    }

    /// Whether one edge is as good as `cost`; or, given a node to avoid, two edges.
    #[inline]
    fn has_witness(&self, tail: u32, head: u32, cost: &V, avoided: Option<u32>) -> bool {
        self.leaving.of(tail).iter().any(|&first| {
            if first.node == head {
                return self.cost(first).covers(cost);
            }
            let completes = |&second: &Neighbour| {
                second.node == first.node && self.joiner.join(self.cost(first), self.cost(second)).covers(cost)
            };
            avoided.is_some_and(|avoided| avoided != first.node) && self.entering.of(head).iter().any(completes)
        })
    }

    fn take_out(&mut self, node: u32, shortcuts: &mut Vec<Shortcut<V>>) {
        self.entering.of(node).iter().for_each(|before| self.leaving.remove(before.node, before.edge));
        self.leaving.of(node).iter().for_each(|after| self.entering.remove(after.node, after.edge));
        shortcuts.drain(..).for_each(|shortcut| self.insert(shortcut));
    }

    /// Adds a shortcut unless a parallel edge is as good, and drops those that it is as good as.
    fn insert(&mut self, Shortcut { before, after, cost }: Shortcut<V>) {
        let (tail, head) = (before.node, after.node);
        for position in (0..self.leaving.of(tail).len()).rev() {
            let rival = self.leaving.of(tail)[position];
            if rival.node != head {
                continue;
            } else if self.cost(rival).covers(&cost) {
                return;
            } else if cost.covers(self.cost(rival)) {
                self.leaving.remove(tail, rival.edge);
                self.entering.remove(head, rival.edge);
            }
        }
        let edge = self.costs.len() as u32;
        self.costs.push(cost);
        self.halves.push([before.edge, after.edge]);
        self.leaving.push(tail, Neighbour { node: head, edge });
        self.entering.push(head, Neighbour { node: tail, edge });
    }
}
