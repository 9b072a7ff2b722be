//! The flow of a plan whose predecessors are left out.

use crate::int::Int;
use crate::reduce::Flow;

impl<W: Int> Flow<W> {
    /// The last of a front's flows, which are given from the first on, as one that stands alone.
    pub(crate) fn replayed(flows: impl IntoIterator<Item = Self>, arc_count: usize) -> Self {
        let (mut start, mut added) = (Self::Omitted, Vec::new());
        for flow in flows {
            match flow {
                Self::Step(step) => added.extend(step),
                whole => (start, added) = (whole, Vec::new()),
            }
        }
        if added.is_empty() {
            return start;
        }
        if let Self::Whole(support) = start {
            added.extend(support);
        }
        let mut amounts = vec![W::ZERO; arc_count];
        added.into_iter().for_each(|(arc, amount)| amounts[arc as usize] += amount);
        Self::Whole((0..).zip(amounts).filter(|&(_, amount)| amount != W::ZERO).collect())
    }
}
