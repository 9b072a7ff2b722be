//! The oracle for flows without side constraints: the warm-started network simplex.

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

#[derive(Clone)]
pub(super) struct NetworkOracle<'a, W: Int> {
    instance: &'a Instance<W>,
    basis: Basis<'a, W>,
    recorded: Vec<W>,
    recorder: Recorder<W>,
}

impl<'a, W: Int> NetworkOracle<'a, W> {
    pub fn new(instance: &'a Instance<W>) -> Self {
        Self { instance, basis: Basis::new(&instance.graph), recorded: Vec::new(), recorder: Recorder::default() }
    }
}

impl<W: Int> Oracle<W> for NetworkOracle<'_, W> {
    type Kept = Option<Arc<Snapshot<W>>>;

    fn least(&mut self, weights: &[IBig], control: &Control) -> Result<RBig, Halt> {
        self.basis.minimise(&self.instance.weighted(weights), control)?;
        Ok(dot(weights, &self.instance.values(&self.basis.support())).into())
    }

    fn extreme(&mut self, weights: &[IBig], control: &Control) -> Result<(Vec<RBig>, Self::Kept), Halt> {
        self.basis.minimise_in_order(&self.instance.stages(Some(weights)), control)?;
        let values = self.instance.values(&self.basis.support()).into_iter().map(RBig::from).collect();
        let kept = (self.instance.detail >= Detail::Plans).then(|| {
            let before = std::mem::replace(&mut self.recorded, self.basis.flows());
            let pairs = (0..).zip(before.iter().zip(&self.recorded));
            let changed: Vec<_> = pairs.filter(|(_, (old, new))| old != new).map(|(arc, _)| arc).collect();
            self.recorder.record(&self.recorded, &changed)
        });
        Ok((values, kept))
    }

    fn flow(&self, kept: &Self::Kept) -> Flow<W> {
        kept.as_ref().map_or(Flow::Omitted, |snapshot| snapshot.unpack(self.instance.graph.arc_count()))
    }
}
