//! Follows the flow from each point to the next.

use std::collections::BTreeMap;

use flowfront::{Number, Point};

/// The nonzero flows after the changes seen so far.
#[derive(Default)]
pub(crate) struct Replay(BTreeMap<u32, Number>);

impl Replay {
    pub fn advance(&mut self, point: &Point) {
        for (arc, amount) in &point.changes {
            if amount.is_zero() {
                self.0.remove(arc);
            } else {
                self.0.insert(*arc, amount.clone());
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &Number)> + Clone {
        self.0.iter().map(|(&arc, amount)| (arc, amount))
    }
}
