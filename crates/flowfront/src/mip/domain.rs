//! The bounds of a subproblem's variables, and their propagation through flow conservation.
//!
//! An opening is paid for exactly if its arc carries flow, so in an integral model an open arc carries at least 1.

use std::sync::Arc;

use super::model::Model;

/// A restriction of one arc; it never widens what holds already.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundChange {
    pub arc: u32,
    pub lower: i128,
    pub upper: i128,
    pub open: bool,
}

impl BoundChange {
    pub fn open(arc: usize) -> Self {
        Self { open: true, ..Self::at_least(arc, 0) }
    }

    pub fn close(arc: usize) -> Self {
        Self::at_most(arc, 0)
    }

    pub fn at_least(arc: usize, lower: i128) -> Self {
        Self { arc: arc as u32, lower, upper: i128::MAX, open: false }
    }

    pub fn at_most(arc: usize, upper: i128) -> Self {
        Self { upper, ..Self::at_least(arc, 0) }
    }
}

/// The changes from the root to a tree node. Nodes share what they have in common.
pub(super) struct History {
    earlier: Option<Arc<History>>,
    changes: Vec<BoundChange>,
}

/// A chain is as long as the tree is deep, so it is dropped in a loop.
impl Drop for History {
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut history) = earlier.and_then(Arc::into_inner) {
            earlier = history.earlier.take();
        }
    }
}

#[derive(Clone)]
pub(crate) struct Domain {
    pub lower: Vec<i128>,
    pub upper: Vec<i128>,
    /// Whether the arc is paid for, or costs nothing to open.
    pub open: Vec<bool>,
    /// Changes that no history holds yet.
    pending: Vec<BoundChange>,
}

impl Domain {
    pub fn new(model: &Model) -> Self {
        let mut domain = Self { lower: Vec::new(), upper: Vec::new(), open: Vec::new(), pending: Vec::new() };
        domain.restore(model, None);
        domain
    }

    pub(super) fn restore(&mut self, model: &Model, history: Option<&History>) {
        self.lower.clear();
        self.lower.resize(model.graph.arc_count(), 0);
        self.upper.clone_from(&model.graph.capacity);
        self.open.clear();
        self.open.extend(model.charged.iter().map(|charged| !charged));
        self.pending.clear();
        for change in
            std::iter::successors(history, |history| history.earlier.as_deref()).flat_map(|history| &history.changes)
        {
            let arc = change.arc as usize;
            self.lower[arc] = self.lower[arc].max(change.lower);
            self.upper[arc] = self.upper[arc].min(change.upper);
            self.open[arc] |= change.open;
        }
    }

    /// Moves the pending changes onto `history`.
    pub(super) fn commit(&mut self, history: &mut Option<Arc<History>>) {
        if !self.pending.is_empty() {
            *history = Some(Arc::new(History { earlier: history.take(), changes: std::mem::take(&mut self.pending) }));
        }
    }

    /// Whether the arc is neither open nor closed yet.
    #[inline(always)]
    pub fn is_free(&self, arc: usize) -> bool {
        !self.open[arc] && self.upper[arc] > 0
    }

    pub fn free_arcs(&self) -> impl Iterator<Item = usize> {
        (0..self.open.len()).filter(|&arc| self.is_free(arc))
    }

    /// Makes the changes and propagates them; `false` if no flow is left.
    pub fn restrict(&mut self, model: &Model, changes: impl IntoIterator<Item = BoundChange>) -> bool {
        let mut touched = Vec::new();
        changes.into_iter().all(|change| self.apply(model, change, &mut touched))
            && (!model.has_finite_bounds || self.propagate(model, touched))
    }

    fn apply(&mut self, model: &Model, change: BoundChange, touched: &mut Vec<u32>) -> bool {
        let arc = change.arc as usize;
        let open = self.open[arc] || change.open || change.lower > 0;
        let is_paid = open && model.charged[arc];
        let lower = self.lower[arc].max(change.lower).max(i128::from(is_paid && model.is_integral));
        let upper = self.upper[arc].min(change.upper);
        if (lower, upper, open) != (self.lower[arc], self.upper[arc], self.open[arc]) {
            (self.lower[arc], self.upper[arc], self.open[arc]) = (lower, upper, open);
            self.pending.push(BoundChange { arc: change.arc, lower, upper, open });
            touched.extend([model.graph.tails[arc], model.graph.heads[arc]]);
        }
        lower <= upper && !(is_paid && upper == 0)
    }

    /// Narrows the arcs at the `touched` nodes to what the node's other arcs can balance, and so on.
    pub fn propagate(&mut self, model: &Model, mut touched: Vec<u32>) -> bool {
        touched.sort_unstable();
        touched.dedup();
        // Bounds can creep round a cycle one unit at a time.
        for _ in 0..6 {
            let mut next = Vec::new();
            if !touched.iter().all(|&node| self.propagate_at(model, node as usize, &mut next)) {
                return false;
            }
            next.sort_unstable();
            next.dedup();
            touched = next;
        }
        true
    }

    fn propagate_at(&mut self, model: &Model, node: usize, touched: &mut Vec<u32>) -> bool {
        let (leaving, entering) = (model.arcs_out.at(node), model.arcs_in.at(node));
        let total = |arcs: &[u32], bounds: &[i128]| arcs.iter().map(|&arc| bounds[arc as usize]).sum::<i128>();
        let supply = model.graph.supply[node];
        // How far the outflow can rise from its least, which is how far the inflow can fall from its most.
        let surplus = supply + total(entering, &self.upper) - total(leaving, &self.lower);
        let room = total(leaving, &self.upper) - total(entering, &self.lower) - supply;
        if surplus < 0 || room < 0 {
            return false;
        }
        for (arcs, rise, fall) in [(leaving, surplus, room), (entering, room, surplus)] {
            for &arc in arcs {
                let (lower, upper) = (self.lower[arc as usize], self.upper[arc as usize]);
                let change = BoundChange { arc, lower: upper - fall, upper: lower + rise, open: false };
                if upper - lower > rise.min(fall) && !self.apply(model, change, touched) {
                    return false;
                }
            }
        }
        true
    }
}
