//! The amounts of activities in a saved result.

use std::collections::BTreeMap;

use flowfront::{Activity, ActivityKind, Number};
use serde::Deserialize;

use super::check::{Checked, Sizes, index, latest_by_key};
use super::number::{Twinned, Written};
use crate::items::noun_and_index;

/// The item, the product, the period, the origin and the amount.
type Row = (u32, Option<u32>, Option<u32>, Option<u32>, Written);

/// The rows of each kind, and of its `exact_` twin.
#[derive(Default, Deserialize)]
pub(super) struct SavedActivities(BTreeMap<String, Vec<Row>>);

impl SavedActivities {
    /// The amounts in rising order.
    pub fn build(mut self, sizes: Sizes) -> Checked<Vec<(Activity, Number)>> {
        let mut amounts = Vec::new();
        for kind in ActivityKind::ALL {
            let Some(rows) = self.0.remove(kind.name()) else { continue };
            let mut twins = self.0.remove(&format!("exact_{}", kind.name())).into_iter().flatten();
            let (noun, _) = noun_and_index(Activity::new(kind, 0, Default::default()).item());
            for (item, product, period, origin, amount) in rows {
                let item = noun_and_index(sizes.item(noun, item)?).1 as u32;
                let mut activity = Activity::new(kind, item, sizes.scope(product, period)?);
                activity.origin = origin.map(|origin| index("node", origin, sizes.nodes)).transpose()?;
                amounts.push((activity, amount.or_exactly(twins.next().map(|twin| twin.4))));
            }
        }
        match self.0.into_keys().next() {
            Some(name) => Err(format!("{name:?} is no kind of activity")),
            None => Ok(latest_by_key(amounts)),
        }
    }
}
