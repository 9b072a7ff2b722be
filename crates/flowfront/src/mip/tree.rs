//! The nodes of the tree, which branches on variables and also in objective space (Parragh and Tricoire 2019).

use std::sync::Arc;

use super::domain::{BoundChange, History};
use super::pseudocosts::Observation;
use super::relaxation::Relaxation;
use super::safe_bound::BoundingHyperplane;
use crate::Control;

/// Past this much memory in open nodes, or this many of them, only the deepest are taken.
const MOST_BYTES: usize = 400 << 20;
const MOST_NODES: usize = 50_000;

/// The part of objective space in which a tree node may still hold a wanted point.
pub(crate) trait Region {
    /// Removes what lies under `hyperplane`, and returns the greatest slack in the rest.
    fn cut_off(&mut self, hyperplane: &BoundingHyperplane) -> f64;

    /// Removes everything.
    fn clear(&mut self);

    /// How far an LP should go on, in scales, once it has cut off its reference point. That often cuts off more.
    fn cutoff(&self) -> f64;

    /// Rises along the front from the first criterion's end; −∞ if the region is empty.
    fn position(&self) -> f64;
}

/// What one side of a branching asks for.
#[derive(Clone, Copy)]
pub(super) enum Restriction {
    Bound(BoundChange),
    /// The number of open sites lies between these. Only the LP knows of it, so other bounds merely ignore it.
    SiteCount([usize; 2]),
}

/// A branching decision, until its effect is known.
#[derive(Clone, Copy)]
pub(crate) struct Decision {
    pub(super) restriction: Restriction,
    /// What to tell the pseudocosts of its effect, if they apply.
    pub(super) observation: Option<Observation>,
}

impl Decision {
    /// Closing `arc` and opening it.
    pub fn on_opening(arc: usize) -> [Self; 2] {
        let changes = [BoundChange::close(arc), BoundChange::open(arc)];
        changes.map(|change| Self { restriction: Restriction::Bound(change), observation: None })
    }
}

/// A tree node's restrictions on the variables, with a warm start for its relaxation.
#[derive(Clone)]
pub(crate) struct Subproblem {
    pub(super) history: Option<Arc<History>>,
    pub(super) decision: Option<Decision>,
    /// Without one, column generation is used.
    pub(super) relaxation: Option<Relaxation>,
    /// The weights on the objectives, and the value, of its last relaxation.
    pub weights: Vec<f64>,
    pub value: f64,
    pub depth: u32,
}

impl Subproblem {
    pub fn root(weights: Vec<f64>) -> Self {
        Self { history: None, decision: None, relaxation: None, weights, value: f64::NEG_INFINITY, depth: 0 }
    }

    pub fn has_lp(&self) -> bool {
        self.relaxation.is_some()
    }
}

#[derive(Clone)]
pub(crate) struct TreeNode<R> {
    pub subproblem: Subproblem,
    pub region: R,
}

pub(crate) enum Branching<R, V = [Decision; 2]> {
    /// This part of the node's region goes to a new node.
    Objective(R),
    /// Of two decisions, the first is the more promising.
    Variable(V),
}

/// Takes `count` nodes for a round. Of those, `along` are the nearest to the first end of the front, which proves
/// points. The others have the weakest bounds, which narrows the gap.
pub(super) fn select<R: Region>(
    open: &mut Vec<TreeNode<R>>,
    count: usize,
    along: usize,
    control: &Control,
) -> Vec<TreeNode<R>> {
    let bytes = open.last().and_then(|node| node.subproblem.relaxation.as_ref()).map_or(1000, Relaxation::bytes);
    let (is_crowded, mut selected) = (open.len() * bytes > MOST_BYTES || open.len() > MOST_NODES, Vec::new());
    let mut take_least = |count: usize, key: &dyn Fn(&TreeNode<R>) -> f64| {
        let indices = least_first(open.iter().map(key).zip(0..).collect(), count);
        selected.extend(indices.into_iter().rev().map(|index| open.swap_remove(index)));
    };
    if is_crowded {
        control.note_fallback("deepest node first, to save memory");
        take_least(count, &|node| -f64::from(node.subproblem.depth));
    } else {
        take_least(along, &|node| node.region.position());
        take_least(count - along, &|node| node.subproblem.value);
    }
    // A solver's last flow is then near its next.
    selected.sort_by(|a, b| a.region.position().total_cmp(&b.region.position()));
    selected
}

/// The indices of the `count` least keys, rising. Of equal keys, the later ones win.
fn least_first(mut keys: Vec<(f64, usize)>, count: usize) -> Vec<usize> {
    if keys.len() > count {
        keys.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
    }
    let mut indices: Vec<_> = keys.into_iter().take(count).map(|(_, index)| index).collect();
    indices.sort_unstable();
    indices
}
