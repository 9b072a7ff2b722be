//! A flow with its spanning tree, and the pivot that changes both.

use dashu_int::IBig;

use super::tree::{Link, Moved, Tree};
use crate::graph::{Graph, support_of};
use crate::num::int::{Int, sum_of_products};

/// What is known of the flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feasibility {
    /// Artificial arcs may still carry flow.
    Unknown,
    /// The flow is feasible and the tree strongly feasible.
    Strong,
    /// Bounds changed, so tree arcs may be at or past them.
    BoundsChanged,
}

#[derive(Debug)]
pub(crate) struct Basis<'a, W> {
    pub(super) graph: &'a Graph<W>,
    pub(super) lower: Vec<W>,
    pub(super) upper: Vec<W>,
    /// 1 at the lower bound, −1 at the upper; 0 for an arc that cannot enter: in the tree, or fixed.
    pub(super) sign: Vec<i8>,
    pub(super) tree: Tree<W>,
    pub(super) feasibility: Feasibility,
    /// The arc at which pricing goes on at the next solve.
    pub(super) cursor: usize,
}

impl<W: Int> Clone for Basis<'_, W> {
    fn clone(&self) -> Self {
        let (lower, upper, sign) = (self.lower.clone(), self.upper.clone(), self.sign.clone());
        Self { lower, upper, sign, tree: self.tree.clone(), ..*self }
    }

    /// Allocates nothing, so a search can keep one saved basis for each depth.
    fn clone_from(&mut self, source: &Self) {
        (self.graph, self.feasibility) = (source.graph, source.feasibility);
        self.lower.clone_from(&source.lower);
        self.upper.clone_from(&source.upper);
        self.sign.clone_from(&source.sign);
        self.tree.copy_from(&source.tree);
        self.cursor = source.cursor;
    }
}

/// What pricing reads of a basis. It has no width, so pricing is compiled once for all widths of flows.
#[derive(Clone, Copy)]
pub(crate) struct Arcs<'a> {
    pub tails: &'a [u32],
    pub heads: &'a [u32],
    /// As [`Basis::signs`].
    pub signs: &'a [i8],
}

impl Arcs<'_> {
    #[inline(always)]
    pub fn ends(self, arc: usize) -> (usize, usize) {
        (self.tails[arc] as usize, self.heads[arc] as usize)
    }

    /// The ends of a nonbasic arc, in the order in which entering would send flow over it.
    #[inline(always)]
    pub fn direction(self, arc: usize) -> (u32, u32) {
        let (tail, head) = (self.tails[arc], self.heads[arc]);
        std::hint::select_unpredictable(self.signs[arc] < 0, (head, tail), (tail, head))
    }
}

/// The sign of a nonbasic arc; see [`Basis::signs`].
#[inline(always)]
pub(super) fn nonbasic_sign(is_fixed: bool, is_at_upper: bool) -> i8 {
    i8::from(!is_fixed) * if is_at_upper { -1 } else { 1 }
}

/// The cycle that an entering arc closes: down the tree to `from`, over the arc, and up from `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cycle<W> {
    pub entering: usize,
    pub from: u32,
    pub to: u32,
    pub apex: u32,
    /// The number of its tree arcs.
    pub(super) length: u32,
    /// Its residual capacity; infinite if none of its arcs has a capacity.
    pub capacity: W,
    pub(super) leaving: Leaving,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Leaving {
    /// The entering arc goes to its other bound, and the tree stays.
    Entering,
    /// The link of this node on the way down.
    Down(u32),
    /// The link of this node on the way up.
    Up(u32),
}

impl<'a, W: Int> Basis<'a, W> {
    /// No flow yet: the first [`Self::minimise`] or [`Self::optimise`] makes it feasible.
    pub fn new(graph: &'a Graph<W>) -> Self {
        Self {
            graph,
            lower: vec![W::ZERO; graph.arc_count()],
            upper: graph.capacity.clone(),
            sign: graph.capacity.iter().map(|&capacity| i8::from(capacity > W::ZERO)).collect(),
            tree: Tree::star(&graph.supply),
            feasibility: Feasibility::Unknown,
            cursor: 0,
        }
    }

    /// Whether a solve has got as far as a feasible flow, and no bound has changed since.
    pub fn is_feasible(&self) -> bool {
        self.feasibility == Feasibility::Strong
    }

    pub fn graph(&self) -> &'a Graph<W> {
        self.graph
    }

    pub fn tree(&self) -> &Tree<W> {
        &self.tree
    }

    #[inline(always)]
    pub fn bounds(&self, arc: usize) -> (W, W) {
        (self.lower[arc], self.upper[arc])
    }

    /// For each arc, the way it would move if it entered: 1 up, −1 down, 0 if it is basic or fixed.
    #[inline(always)]
    pub fn signs(&self) -> &[i8] {
        &self.sign
    }

    #[inline(always)]
    pub fn arcs(&self) -> Arcs<'_> {
        Arcs { tails: &self.graph.tails, heads: &self.graph.heads, signs: &self.sign }
    }

    /// The node whose link is `arc`, if it is a tree arc.
    #[inline(always)]
    pub(super) fn node_below(&self, arc: usize) -> Option<usize> {
        let (tail, head) = self.graph.ends(arc);
        [tail, head].into_iter().find(|&node| self.tree.links[node].arc as usize == arc)
    }

    #[inline]
    pub fn flow(&self, arc: usize) -> W {
        match self.sign[arc] {
            0 => self.lower[arc] + self.node_below(arc).map_or(W::ZERO, |node| self.tree.links[node].above_lower()),
            1 => self.lower[arc],
            _ => self.upper[arc],
        }
    }

    /// The flow on every arc.
    pub fn flows(&self) -> Vec<W> {
        let at_bound = |((&sign, &lower), &upper)| if sign < 0 { upper } else { lower };
        let mut flows: Vec<W> = self.sign.iter().zip(&self.lower).zip(&self.upper).map(at_bound).collect();
        for link in self.tree.links.iter().filter(|link| !link.is_artificial()) {
            flows[link.arc as usize] += link.above_lower();
        }
        flows
    }

    /// The arcs that carry flow, by rising arc.
    pub fn support(&self) -> Vec<(u32, i128)> {
        support_of(&self.flows())
    }

    /// The total of `cost` × flow.
    pub fn value(&self, cost: &[W]) -> IBig {
        let used = self.flows().into_iter().zip(cost).filter(|&(flow, _)| flow != W::ZERO);
        sum_of_products(used.map(|(flow, cost)| (flow.wide(), cost.wide())))
    }

    /// Finds the cycle of a nonbasic arc, and the leaving arc: the last to block, going round from the apex. That
    /// rule keeps the tree strongly feasible.
    #[inline]
    pub fn cycle_of(&self, entering: usize) -> Cycle<W> {
        let (from, to) = self.arcs().direction(entering);
        let links = &self.tree.links[..];
        let (mut down_capacity, mut down_node) = (W::INFINITE, from);
        let (mut up_capacity, mut up_node) = (W::INFINITE, to);
        let (mut left, mut right, mut length) = (from, to, 0);
        let (mut left_link, mut right_link) = (&links[left as usize], &links[right as usize]);
        while left != right {
            length += 1;
            if left_link.size < right_link.size {
                if left_link.down < down_capacity {
                    (down_capacity, down_node) = (left_link.down, left);
                }
                left = left_link.parent;
                left_link = &links[left as usize];
            } else {
                if right_link.up <= up_capacity {
                    (up_capacity, up_node) = (right_link.up, right);
                }
                right = right_link.parent;
                right_link = &links[right as usize];
            }
        }
        let (capacity, leaving) = self.last_to_block(entering, (down_capacity, down_node), (up_capacity, up_node));

        Cycle { entering, from, to, apex: left, length, capacity, leaving }
    }

    /// The capacity of a cycle and its leaving arc, from those of the ways `down` and `up` the tree.
    #[inline(always)]
    pub(super) fn last_to_block(&self, entering: usize, down: (W, u32), up: (W, u32)) -> (W, Leaving) {
        let own_capacity = self.upper[entering] - self.lower[entering];
        if up.0 <= own_capacity.min(down.0) {
            (up.0, Leaving::Up(up.1))
        } else if own_capacity <= down.0 {
            (own_capacity, Leaving::Entering)
        } else {
            (down.0, Leaving::Down(down.1))
        }
    }

    /// Visits each arc of `cycle` with the way its flow moves, 1 or −1. Artificial arcs are left out.
    #[inline]
    pub fn visit_cycle(&self, cycle: &Cycle<W>, mut visit: impl FnMut(u32, i8)) {
        visit(cycle.entering as u32, self.sign[cycle.entering]);
        for (mut node, upward) in [(cycle.to, true), (cycle.from, false)] {
            while node != cycle.apex {
                let link = &self.tree.links[node as usize];
                if !link.is_artificial() {
                    visit(link.arc, if link.points_up == upward { 1 } else { -1 });
                }
                node = link.parent;
            }
        }
    }

    /// The arc that a pivot on `cycle` puts at a new bound, unless it is artificial.
    #[inline]
    pub fn leaving(&self, cycle: &Cycle<W>) -> Option<usize> {
        let (Leaving::Down(node) | Leaving::Up(node)) = cycle.leaving else { return Some(cycle.entering) };
        let link = &self.tree.links[node as usize];
        (!link.is_artificial()).then_some(link.arc as usize)
    }

    /// The arcs of a cycle of infinite capacity, in the order that flow takes them.
    pub fn ray(&self, cycle: &Cycle<W>) -> Vec<u32> {
        let mut arcs = Vec::new();
        self.visit_cycle(cycle, |arc, _| arcs.push(arc));
        let at_apex = arcs.iter().position(|&arc| self.graph.heads[arc as usize] == cycle.apex);
        arcs[at_apex.map_or(0, |position| position + 1)..].reverse();
        arcs
    }

    /// Sends `cycle.capacity`, which must be finite, round the cycle and exchanges the arcs.
    /// Returns the subtree whose potentials must be updated, if the tree changed.
    #[inline]
    pub fn pivot(&mut self, cycle: &Cycle<W>) -> Option<Moved> {
        if cycle.capacity != W::ZERO {
            self.push_through_tree(cycle.to, cycle.from, cycle.apex, cycle.capacity);
        }
        let (cut, top, link) = self.enter(cycle)?;
        self.make_nonbasic(self.tree.links[cut as usize], matches!(cycle.leaving, Leaving::Up(_)));
        Some(self.tree.exchange(cut, top, link, cycle.apex))
    }

    /// Moves the entering arc off its bound. If it becomes basic, returns the node whose link leaves, and the end
    /// below that node with its new link.
    #[inline(always)]
    pub(super) fn enter(&mut self, cycle: &Cycle<W>) -> Option<(u32, u32, Link<W>)> {
        let &Cycle { entering, from, to, capacity, .. } = cycle;
        let sign = std::mem::take(&mut self.sign[entering]);
        let rest = self.upper[entering] - self.lower[entering] - capacity;
        let link = Link { parent: to, size: 0, arc: entering as u32, points_up: sign > 0, up: rest, down: capacity };
        match cycle.leaving {
            Leaving::Entering => {
                self.sign[entering] = -sign;
                None
            }
            Leaving::Down(cut) => Some((cut, from, link)),
            Leaving::Up(cut) => Some((cut, to, link.turned(from))),
        }
    }

    /// Sends `amount` from `start` up to `apex` and down to `end`.
    #[inline(always)]
    pub(super) fn push_through_tree(&mut self, start: u32, end: u32, apex: u32, amount: W) {
        self.tree.walk_up(start, apex, |link| (link.up, link.down) = (link.up - amount, link.down + amount));
        self.tree.walk_up(end, apex, |link| (link.up, link.down) = (link.up + amount, link.down - amount));
    }

    /// Makes the arc of `link` nonbasic, at the bound that blocks flow `upward` or downward.
    #[inline(always)]
    pub(super) fn make_nonbasic(&mut self, link: Link<W>, upward: bool) {
        if !link.is_artificial() {
            self.sign[link.arc as usize] = nonbasic_sign(link.up + link.down == W::ZERO, link.points_up == upward);
        }
    }
}
