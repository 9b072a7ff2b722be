//! Flows kept as changes from the one before, with a whole flow now and then.

use std::sync::Arc;

use crate::int::Int;
use crate::reduce::Flow;

/// The most snapshots that one flow is pieced together from.
const LONGEST_CHAIN: usize = 256;

pub(super) struct Snapshot<W> {
    /// The flow that this one changes; without one, the empty flow.
    before: Option<Arc<Snapshot<W>>>,
    arcs: Box<[u32]>,
    amounts: Box<[W]>,
}

impl<W: Int> Snapshot<W> {
    pub fn unpack(&self, arc_count: usize) -> Flow<W> {
        let chain: Vec<_> = std::iter::successors(Some(self), |link| link.before.as_deref()).collect();
        let mut flows = vec![W::ZERO; arc_count];
        for link in chain.into_iter().rev() {
            link.arcs.iter().zip(&link.amounts).for_each(|(&arc, &amount)| flows[arc as usize] = amount);
        }
        Flow::Whole((0..).zip(flows).filter(|&(_, amount)| amount != W::ZERO).collect())
    }
}

/// Takes snapshots of a flow that changes a little at a time.
#[derive(Clone, Default)]
pub(super) struct Recorder<W> {
    last: Option<Arc<Snapshot<W>>>,
    links: usize,
    /// How many more changes the chain takes before a whole flow is quicker to read.
    room: usize,
}

impl<W: Int> Recorder<W> {
    /// `changed` holds every arc whose flow differs from that of the last snapshot.
    pub fn record(&mut self, flows: &[W], changed: &[u32]) -> Arc<Snapshot<W>> {
        let before = self.last.take().filter(|_| self.links < LONGEST_CHAIN && changed.len() <= self.room);
        let arcs: Box<[u32]> = if before.is_some() {
            (self.links, self.room) = (self.links + 1, self.room - changed.len());
            changed.into()
        } else {
            let used: Box<[u32]> = (0..flows.len() as u32).filter(|&arc| flows[arc as usize] != W::ZERO).collect();
            (self.links, self.room) = (1, 4 * used.len());
            used
        };
        let amounts = arcs.iter().map(|&arc| flows[arc as usize]).collect();
        self.last.insert(Arc::new(Snapshot { before, arcs, amounts })).clone()
    }
}
