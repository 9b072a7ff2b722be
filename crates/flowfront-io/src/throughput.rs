//! Follows the nodes' throughput by product and period, from a plan's activities.

use flowfront::{Activity, ActivityKind, Field, Item, Network, Number, Scope};

use crate::replay::Replay;

/// What arrives on arcs, after their yield and in the period in which it arrives, plus what is drawn.
#[derive(Clone, Debug, Default)]
pub(crate) struct Throughput {
    activities: Replay<Activity>,
    pub at: Replay<(usize, Scope)>,
}

impl Throughput {
    /// Takes in the changes that reach a wanted node, and returns where they do, rising.
    pub fn advance(
        &mut self,
        network: &Network,
        changes: &[(Activity, Number)],
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<(usize, Scope)> {
        let mut reached = Vec::new();
        for (activity, amount) in changes {
            let Some(node) = receiver(network, *activity).filter(|&node| is_wanted(node)) else { continue };
            let (mut change, mut scope) = (self.activities.increase_to(*activity, amount), activity.scope);
            if let arc @ Item::Arc(_) = activity.item() {
                if let Some(share) = cell(network, arc, &Field::Yield, scope) {
                    change = &change * &share;
                }
                let transit = cell(network, arc, &Field::Transit, scope).map_or(0, |periods| periods.to_f64() as u32);
                scope.period = scope.period.map(|period| period.saturating_add(transit));
            }
            if scope.period.is_none_or(|period| (period as usize) < network.periods().len()) {
                self.at.add((node, scope), &change);
                reached.push((node, scope));
            }
        }
        reached.sort_unstable();
        reached.dedup();
        reached
    }

    /// A node's throughput of all products in all periods.
    pub fn total(&self, node: usize) -> Number {
        let own = self.at.iter_from((node, Scope::ALL)).take_while(|((other, _), _)| *other == node);
        own.fold(Number::ZERO, |total, (_, amount)| &total + amount)
    }
}

fn receiver(network: &Network, activity: Activity) -> Option<usize> {
    let index = activity.index as usize;
    match activity.kind {
        ActivityKind::Flow => Some(network.ends(index).1),
        ActivityKind::Reverse => Some(network.ends(index).0),
        ActivityKind::Drawn => Some(index),
        _ => None,
    }
}

/// The number that holds for a product in a period; `None` if the cell is empty or unlimited.
pub(crate) fn cell(network: &Network, item: Item, field: &Field, scope: Scope) -> Option<Number> {
    network.cells(item, field).at(scope)?.number().map(Number::from)
}
