//! Makes a hint of an answer.

use std::collections::HashSet;
use std::sync::Arc;

use super::design::InUse;
use crate::model::{Hint, SavedBasis};
use crate::{Activity, ActivityKind, Front, Item, Number, Problem, Scope};

/// The plan of a front's first point, and the designs of all.
pub(super) fn hint_of(problem: &Problem, front: &Front, basis: SavedBasis) -> Arc<Hint> {
    let amounts = front.points.first().map(|first| hinted_amounts(&first.changes, &first.activities));
    let (mut seen, mut designs) = (HashSet::new(), Vec::new());
    for (point, flow) in front.points.iter().take_while(|_| problem.is_design()).zip(front.flows()) {
        let items = Vec::from_iter(InUse::of(&problem.network, point, &flow).items);
        // Where a point names no design, the arcs in use are its design.
        let is_new = seen.insert(point.design.clone().ok_or_else(|| items.clone()));
        designs.extend(is_new.then_some(items));
    }
    Arc::new(Hint { amounts: amounts.unwrap_or_default(), designs, basis: basis.into() })
}

/// From a plan's activities, or its flow if it has none.
pub(super) fn hinted_amounts(flow: &[(u32, Number)], activities: &[(Activity, Number)]) -> Vec<(Item, Scope, Number)> {
    if activities.is_empty() {
        return flow.iter().map(|(arc, flow)| (Item::Arc(*arc as usize), Scope::ALL, flow.clone())).collect();
    }
    let moved = activities.iter().filter_map(|(activity, amount)| match activity.kind {
        ActivityKind::Reverse => Some((activity.item(), activity.scope, -amount)),
        ActivityKind::Flow | ActivityKind::Stock => Some((activity.item(), activity.scope, amount.clone())),
        _ => None,
    });
    moved.collect()
}
