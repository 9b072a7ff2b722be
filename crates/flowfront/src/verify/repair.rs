//! Mends labels that are nearly right, as those of the point before are.
//!
//! A step of negative reduced cost is mended by lowering all that follows it, or by raising all that leads to it.
//! Dijkstra's search runs both ways in turn, and the side that ends first moves. Other steps stay sound.

use std::collections::BinaryHeap;

use super::residual::{Exact, Priced, Step};

/// One of the two searches; the second takes every step from its far end.
struct Side<T> {
    backwards: Step,
    /// How far each node must move, the step that reached it, and the node.
    open: BinaryHeap<(T, Step, u32)>,
    settled: Vec<(T, Step, u32)>,
    is_settled: Vec<bool>,
}

impl<T: Exact> Side<T> {
    fn new(backwards: Step, nodes: usize) -> Self {
        Self { backwards, open: BinaryHeap::new(), settled: Vec::new(), is_settled: vec![false; nodes] }
    }

    fn start(&mut self, priced: &Priced<T>, broken: Step) {
        self.settled.drain(..).for_each(|(.., node)| self.is_settled[node as usize] = false);
        self.open.clear();
        let step = broken ^ self.backwards;
        self.open.push((-priced.reduced(broken), step, priced.steps.ends(step)[1] as u32));
    }

    /// Settles the next node, and tells how much work that was; `None` if it closes a cycle with `broken`.
    fn advance(&mut self, priced: &Priced<T>, broken: Step) -> Option<usize> {
        let (shift, step, node) = self.open.pop()?;
        if node as usize == priced.steps.ends(broken ^ self.backwards)[0] {
            return None;
        }
        if std::mem::replace(&mut self.is_settled[node as usize], true) {
            return Some(1);
        }
        let onward = priced.steps.leaving(node as usize);
        for &(next, far) in onward.iter().filter(|&&(next, _)| priced.steps.is_open(next ^ self.backwards)) {
            let ahead = priced.cost(next) + priced.labels[node as usize].clone() + -priced.labels[far as usize].clone();
            let slack = if self.backwards == 0 { ahead } else { -ahead };
            // A step that is broken already has its own turn.
            if slack < shift && slack >= T::of(0) && !self.is_settled[far as usize] {
                self.open.push((shift.clone() + -slack, next, far));
            }
        }
        self.settled.push((shift, step, node));
        Some(onward.len())
    }
}

/// The steps that, in order, set labels under which no step is broken. `None` if there is a negative cycle, if a
/// label would pass `largest`, or if a full search would be less work.
pub(super) fn run<T: Exact>(mut priced: Priced<T>, largest: &T) -> Option<Vec<Step>> {
    let mut sides = [0, 1].map(|backwards| Side::new(backwards, priced.labels.len()));
    let (mut moves, mut budget) = (Vec::new(), 8 * priced.steps.links());
    for broken in priced.broken() {
        if priced.reduced(broken) >= T::of(0) {
            continue;
        }
        sides.iter_mut().for_each(|side| side.start(&priced, broken));
        let mut work = [0; 2];
        while sides.iter().all(|side| !side.open.is_empty()) {
            let behind = usize::from(work[1] < work[0]);
            let done = sides[behind].advance(&priced, broken)?;
            (work[behind], budget) = (work[behind] + done, budget.checked_sub(done)?);
        }
        let side = sides.iter().find(|side| side.open.is_empty())?;
        for (shift, step, node) in &side.settled {
            let label = &mut priced.labels[*node as usize];
            *label = label.clone() + if side.backwards == 0 { -shift.clone() } else { shift.clone() };
            if label.clone().max(-label.clone()) > *largest {
                return None;
            }
            moves.push(*step);
        }
    }
    debug_assert!(priced.broken().is_empty());
    Some(moves)
}
