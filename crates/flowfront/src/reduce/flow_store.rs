//! Flows stored as differences, so that a front takes the memory of one flow and its changes.
//!
//! A difference always holds increments, never new values. Amounts are integers of any width, or rationals.

use std::ops::{AddAssign, Neg, Sub};
use std::sync::Arc;

use super::Flow;
use crate::num::int::Int;

/// The most differences that [`StoredFlow::followed_by`] chains. It bounds the time to read a flow, and the
/// recursion that drops one.
const LONGEST_CHAIN: usize = 256;

/// An amount of flow; the default is zero.
pub(crate) trait FlowAmount:
    Clone + Default + PartialEq + AddAssign + Neg<Output = Self> + Sub<Output = Self>
{
}

impl<A: Clone + Default + PartialEq + AddAssign + Neg<Output = A> + Sub<Output = A>> FlowAmount for A {}

/// What is added to the flow on some arcs. An arc may repeat.
#[derive(Clone, Debug, Default)]
pub(crate) struct Difference<A> {
    arcs: Box<[u32]>,
    amounts: Box<[A]>,
}

impl<A> FromIterator<(u32, A)> for Difference<A> {
    fn from_iter<I: IntoIterator<Item = (u32, A)>>(entries: I) -> Self {
        let (arcs, amounts): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        Self { arcs: arcs.into(), amounts: amounts.into() }
    }
}

impl<A: FlowAmount> Difference<A> {
    pub fn entries(&self) -> impl Iterator<Item = (u32, A)> {
        self.arcs.iter().copied().zip(self.amounts.iter().cloned())
    }

    /// `flows` has one amount for each arc.
    pub fn add_to(&self, flows: &mut [A]) {
        self.entries().for_each(|(arc, amount)| flows[arc as usize] += amount);
    }

    pub fn negate(&mut self) {
        self.amounts.iter_mut().for_each(|amount| *amount = -std::mem::take(amount));
    }
}

/// A flow as an earlier one plus a difference. Clones share their memory. The default is the zero flow.
#[derive(Clone, Debug, Default)]
pub(crate) struct StoredFlow<A = i128>(Option<Arc<Link<A>>>);

#[derive(Debug)]
struct Link<A> {
    earlier: StoredFlow<A>,
    difference: Difference<A>,
    /// One more than the last arc of the chain.
    arc_bound: usize,
    chain_length: usize,
    /// How many more entries the chain takes before a fresh copy is quicker to read.
    spare_entries: usize,
}

impl<A: FlowAmount> StoredFlow<A> {
    pub fn new(support: impl IntoIterator<Item = (u32, A)>) -> Self {
        Self::default().plus(support.into_iter().collect())
    }

    /// For one of many flows around this one.
    pub fn plus(&self, difference: Difference<A>) -> Self {
        let entries = difference.arcs.len();
        let own_bound = difference.arcs.iter().max().map_or(0, |&arc| arc as usize + 1);
        let (arc_bound, chain_length, spare_entries) = match &self.0 {
            None => (own_bound, 1, 2 * entries),
            Some(it) => (own_bound.max(it.arc_bound), it.chain_length + 1, it.spare_entries.saturating_sub(entries)),
        };
        Self(Some(Arc::new(Link { earlier: self.clone(), difference, arc_bound, chain_length, spare_entries })))
    }

    /// For the next flow of a long sequence: like [`Self::plus`], but now and then with a fresh copy.
    pub fn followed_by(&self, difference: Difference<A>) -> Self {
        let is_long = |link: &Link<A>| link.chain_length >= LONGEST_CHAIN || link.spare_entries < difference.arcs.len();
        let needs_copy = self.0.as_deref().is_some_and(is_long);
        let next = self.plus(difference);
        if needs_copy { Self::new(next.support()) } else { next }
    }

    /// The arcs that carry flow, by rising arc.
    pub fn support(&self) -> Vec<(u32, A)> {
        let mut flows = vec![A::default(); self.0.as_ref().map_or(0, |link| link.arc_bound)];
        for link in std::iter::successors(self.0.as_deref(), |link| link.earlier.0.as_deref()) {
            link.difference.add_to(&mut flows);
        }
        (0..).zip(flows).filter(|(_, amount)| *amount != A::default()).collect()
    }

    /// The memory that it adds to the flow that it was made from.
    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |link| size_of::<Link<A>>() + link.difference.arcs.len() * (4 + size_of::<A>()))
    }
}

impl<W: Int> StoredFlow<W> {
    pub fn to_flow(&self) -> Flow {
        Flow::Whole(self.support().into_iter().map(|(arc, amount)| (arc, amount.wide())).collect())
    }
}

impl StoredFlow {
    /// The flow of the solution that comes after this one in a front of integer flows.
    pub fn then(&self, flow: Flow) -> Self {
        match flow {
            Flow::Whole(support) => Self::new(support),
            Flow::Step(step) => self.followed_by(step.into_iter().collect()),
            Flow::Omitted | Flow::Fractional(_) | Flow::FractionalStep(_) => Self::default(),
        }
    }
}

impl Flow {
    /// The last of a front's flows, which are given from the first on, as one that stands alone.
    pub(crate) fn replayed(flows: impl IntoIterator<Item = Self>) -> Self {
        let (mut start, mut steps) = (Self::Omitted, Vec::new());
        for flow in flows {
            match flow {
                Self::Step(step) => steps.extend(step),
                whole => (start, steps) = (whole, Vec::new()),
            }
        }
        if steps.is_empty() { start } else { StoredFlow::default().then(start).then(Self::Step(steps)).to_flow() }
    }
}

/// Follows a flow that changes a little at a time, and stores it on request.
#[derive(Clone)]
pub(crate) struct FlowRecorder<A> {
    flows: Vec<A>,
    /// The arcs changed since `stored`, each once, with the flow that they had then.
    changed: Vec<(u32, A)>,
    is_changed: Vec<bool>,
    stored: StoredFlow<A>,
}

impl<A: FlowAmount> FlowRecorder<A> {
    /// Starts from the zero flow.
    pub fn new(arc_count: usize) -> Self {
        let (flows, is_changed) = (vec![A::default(); arc_count], vec![false; arc_count]);
        Self { flows, is_changed, changed: Vec::new(), stored: StoredFlow::default() }
    }

    #[inline]
    pub fn add(&mut self, arc: u32, mut amount: A) {
        amount += self.flows[arc as usize].clone();
        self.set(arc, amount);
    }

    #[inline]
    pub fn set(&mut self, arc: u32, amount: A) {
        let flow = &mut self.flows[arc as usize];
        if *flow != amount {
            let before = std::mem::replace(flow, amount);
            if !std::mem::replace(&mut self.is_changed[arc as usize], true) {
                self.changed.push((arc, before));
            }
        }
    }

    /// `flows` has one amount for each arc.
    pub fn set_all(&mut self, flows: &[A]) {
        (0..).zip(flows).for_each(|(arc, amount)| self.set(arc, amount.clone()));
    }

    pub fn store(&mut self) -> StoredFlow<A> {
        self.changed.retain_mut(|(arc, amount)| {
            self.is_changed[*arc as usize] = false;
            *amount = self.flows[*arc as usize].clone() - std::mem::take(amount);
            *amount != A::default()
        });
        self.stored = self.stored.followed_by(self.changed.drain(..).collect());
        self.stored.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::support_of;

    #[test]
    fn every_stored_flow_reads_back_and_no_chain_grows_long() {
        let (mut random, mut flows) = (oorandom::Rand32::new(1), vec![1_i64; 600]);
        let mut recorder = FlowRecorder::new(flows.len());
        recorder.set_all(&flows);
        let mut stored = Vec::new();
        for step in 0..2000 {
            for _ in 0..if step < 1000 { 1 } else { 50 } {
                let (arc, amount) = (random.rand_range(0..600), i64::from(random.rand_range(0..3)) - 1);
                flows[arc as usize] += amount;
                recorder.add(arc, amount);
            }
            stored.push((recorder.store(), support_of(&flows)));
        }
        for (flow, support) in &stored {
            assert!(matches!(flow.to_flow(), Flow::Whole(read) if read == *support));
            assert!(flow.0.as_ref().unwrap().chain_length <= LONGEST_CHAIN);
        }
        let bytes: usize = stored.iter().map(|(flow, _)| flow.bytes()).sum();
        assert!(bytes < stored.len() * 600 * 12 / 8, "{bytes} bytes are too near to one copy of each flow");
    }

    #[test]
    fn replaying_starts_from_the_last_whole_flow() {
        let flows = [
            Flow::Whole(vec![(0, 9)]),
            Flow::Step(vec![(1, 1)]),
            Flow::Whole(vec![(2, 5), (4, 1)]),
            Flow::Step(vec![(4, -1), (7, 2), (7, 1)]),
        ];
        assert!(matches!(Flow::replayed(flows), Flow::Whole(support) if support == [(2, 5), (7, 3)]));
    }
}
