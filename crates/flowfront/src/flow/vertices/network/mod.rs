//! The oracle for flows without side constraints: the network simplex, priced for many short moves.
//!
//! One question differs little from the last, so its cost is in the pricing, not in the pivots. Exact
//! [`Potentials`] for every criterion let floats price at weights of any length, and a [`Watchlist`]
//! keeps most arcs from being priced at all.

mod potentials;
mod watchlist;

use std::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Oracle;
use super::snapshot::{Recorder, Snapshot};
use super::vector::dot;
use crate::halt::Halt;
use crate::int::Int;
use crate::reduce::{Flow, Instance};
use crate::simplex::Basis;
use crate::{Control, Detail};
use potentials::{Potentials, Ties};
use watchlist::Watchlist;

const PIVOTS_PER_CHECK: u32 = 256;

#[derive(Clone)]
pub(super) struct NetworkOracle<'a, W: Int> {
    instance: &'a Instance<W>,
    basis: Basis<'a, W>,
    potentials: Potentials<'a, W>,
    watchlist: Watchlist,
    /// Each criterion's value for the basis's flow.
    values: Vec<IBig>,
    /// Present if plans are asked for.
    recorder: Option<Recorder<W>>,
}

impl<'a, W: Int> NetworkOracle<'a, W> {
    /// Starts from a flow that is best for the first criterion.
    pub fn new(instance: &'a Instance<W>, control: &Control) -> Result<Self, Halt> {
        let mut basis = Basis::new(&instance.graph);
        basis.minimise(&instance.weighted(&[IBig::ONE]), control)?;
        Ok(Self {
            instance,
            potentials: Potentials::new(instance, &basis),
            watchlist: Watchlist::new(instance),
            values: instance.values(&basis.support()),
            recorder: (instance.detail >= Detail::Plans).then(|| Recorder::new(basis.flows())),
            basis,
        })
    }

    fn minimise(&mut self, weights: &[IBig], ties: Ties, control: &Control) -> Result<(), Halt> {
        if self.potentials.weigh(weights) {
            self.watchlist.reprice(&self.potentials);
        }
        let mut pivots = 0_u32;
        while let Some(entering) = self.watchlist.entering(&self.basis, &self.potentials, ties) {
            self.pivot(entering)?;
            pivots = pivots.wrapping_add(1);
            if pivots.is_multiple_of(PIVOTS_PER_CHECK) && control.is_stopped() {
                return Err(Halt::Stopped);
            }
        }
        Ok(())
    }

    fn pivot(&mut self, entering: usize) -> Result<(), Halt> {
        let cycle = self.basis.cycle_of(entering);
        if cycle.room.is_infinite() {
            return Err(Halt::Unbounded(self.basis.ray(&cycle)));
        }
        if cycle.room != W::ZERO {
            let amount = cycle.room.signed(self.basis.signs()[entering]).big();
            for (value, reduced) in self.values.iter_mut().zip(self.potentials.reduced(entering)) {
                *value += &amount * reduced.big();
            }
            if let Some(recorder) = &mut self.recorder {
                self.basis.visit_cycle(&cycle, |arc, way| recorder.add(arc, cycle.room.signed(way)));
            }
        }
        if let Some(moved) = self.basis.pivot(&cycle) {
            self.potentials.follow(&self.basis, moved);
        }
        Ok(())
    }
}

impl<W: Int> Oracle<W> for NetworkOracle<'_, W> {
    type Kept = Option<Arc<Snapshot<W>>>;

    fn least(&mut self, weights: &[IBig], control: &Control) -> Result<RBig, Halt> {
        self.minimise(weights, Ties::Stay, control)?;
        Ok(dot(weights, &self.values).into())
    }

    fn extreme(&mut self, weights: &[IBig], control: &Control) -> Result<(Vec<RBig>, Self::Kept), Halt> {
        self.minimise(weights, Ties::ByPriority, control)?;
        Ok((self.values.iter().cloned().map(RBig::from).collect(), self.recorder.as_mut().map(Recorder::snapshot)))
    }

    fn flow(&self, kept: &Self::Kept) -> Flow<W> {
        kept.as_ref().map_or(Flow::Omitted, |snapshot| snapshot.unpack(self.instance.graph.arc_count()))
    }
}
