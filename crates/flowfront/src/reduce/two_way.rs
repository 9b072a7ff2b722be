//! Replaces an undirected arc by two opposite arcs with the same data.
//!
//! That is exact only if using both at once never pays: no unit cost may be negative, and no limit may reward cost.
//! [`objectives`](super::objectives) refuses a problem that breaks this.

use std::ops::{AddAssign, Neg, SubAssign};

use super::draft::{ArcMap, Draft};
use super::instance::Instance;
use super::solution::Flow;

pub(super) fn apply(draft: &mut Draft) {
    let graph = &mut draft.graph;
    draft.arcs.reverse_arcs = graph.arc_count();
    graph.tails.extend_from_slice(&graph.heads);
    graph.heads.extend_from_slice(&graph.tails[..draft.arcs.user_arcs]);
    graph.capacity.extend_from_within(..);
}

/// The amounts on the user's arcs, by rising arc; negative against an arc's direction. An arc may repeat in `amounts`.
pub(super) fn lift<T: Default + AddAssign + Neg<Output = T>>(
    arcs: &ArcMap,
    mut amounts: Vec<(u32, T)>,
) -> Vec<(u32, T)> {
    amounts.retain(|&(arc, _)| (arc as usize) < arcs.stated_arcs());
    for (arc, amount) in amounts.iter_mut().filter(|(arc, _)| *arc as usize >= arcs.user_arcs) {
        (*arc, *amount) = (*arc - arcs.user_arcs as u32, -std::mem::take(amount));
    }
    amounts.sort_unstable_by_key(|&(arc, _)| arc);
    amounts.dedup_by(|(arc, amount), (kept_arc, kept)| {
        let is_same = arc == kept_arc;
        if is_same {
            *kept += std::mem::take(amount);
        }
        is_same
    });
    amounts
}

impl<W> Instance<W> {
    /// Cancels what goes both ways on each undirected arc, which worsens no objective. Returns whether there was any.
    /// The flow must stand alone, and be in order of arcs.
    pub fn net_two_way(&self, flow: &mut Flow) -> bool {
        match flow {
            Flow::Whole(amounts) => self.cancel_two_way_cycles(amounts),
            Flow::Fractional(amounts) => self.cancel_two_way_cycles(amounts),
            Flow::Omitted | Flow::FractionalStep(_) | Flow::Step(_) => false,
        }
    }

    fn cancel_two_way_cycles<T: Clone + Ord + Default + SubAssign>(&self, amounts: &mut Vec<(u32, T)>) -> bool {
        let position = |amounts: &[(u32, T)], arc: u32| amounts.binary_search_by_key(&arc, |&(arc, _)| arc).ok();
        let count = amounts.len();
        for forward in 0..amounts.partition_point(|&(arc, _)| (arc as usize) < self.two_way) {
            let pair = [amounts[forward].0, amounts[forward].0 + self.two_way as u32];
            let Some(reverse) = position(amounts, pair[1]) else { continue };
            let both_ways = (&amounts[forward].1).min(&amounts[reverse].1).clone();
            // At a split node the cycle also crosses the throughput arc.
            let throughput_arcs = pair.map(|arc| self.throughput_arcs.get(&self.graph.heads[arc as usize]).copied());
            for arc in pair.into_iter().chain(throughput_arcs.into_iter().flatten()) {
                let entry = position(amounts, arc).expect("flow is conserved");
                amounts[entry].1 -= both_ways.clone();
            }
        }
        amounts.retain(|(_, amount)| *amount != T::default());
        amounts.len() < count
    }
}
