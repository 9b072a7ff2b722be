//! One thread's parametric simplex, from its starting weights until it meets the one that comes the other way.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::pricer::ParametricPricer;
use super::reduced_cost::{ReducedCostPair, TOLERANCE};
use super::segment::VertexRun;
use super::vertices::Weights;
use crate::graph::{Costs, WeightedSum};
use crate::halt::Halt;
use crate::num::int::{Int, Word};
use crate::reduce::Instance;
use crate::simplex::{Basis, PivotCount, Pivoter};
use crate::{Control, Detail};

/// Sharing λ at every pivot would pass its cache line to and fro between cores.
const PIVOTS_PER_POST: u64 = 32;
const PIVOTS_PER_REPORT: u64 = 512;

/// The weight of the other objective, when that of objective `base` is 1.
fn lambda(weights: &Weights, base: usize) -> f64 {
    if weights[base].is_zero() {
        return f64::INFINITY;
    }
    (RBig::from(weights[1 - base].clone()) / &weights[base]).to_f64().value()
}

/// How far each of two opposite sweeps has come, as its own λ, and how many points it has.
pub(super) struct Meeting {
    starts: [f64; 2],
    lambdas: [AtomicU64; 2],
    points: [AtomicUsize; 2],
}

impl Meeting {
    pub fn new(from: &Weights, to: &Weights) -> Self {
        let starts = [lambda(from, 0), lambda(to, 1)];
        Self { starts, lambdas: starts.map(|start| start.to_bits().into()), points: Default::default() }
    }

    fn lambda(&self, base: usize) -> f64 {
        f64::from_bits(self.lambdas[base].load(Relaxed))
    }

    /// Says that a sweep has every vertex that is optimal below `lambda`.
    fn post(&self, base: usize, lambda: f64) {
        self.lambdas[base].store(lambda.to_bits(), Relaxed);
    }

    /// Whether the other sweep, whose λ is the inverse of this one's, has surely covered all from `lambda` on.
    fn is_covered(&self, base: usize, lambda: f64) -> bool {
        lambda * self.lambda(1 - base) > 1.0 + TOLERANCE
    }

    pub fn points(&self) -> usize {
        self.points.iter().map(|points| points.load(Relaxed)).sum()
    }

    /// The share of the weights that the sweeps have covered.
    pub fn share(meetings: &[Self]) -> f64 {
        let open = |[forward, backward]: [f64; 2]| (1.0 / (1.0 + forward) + 1.0 / (1.0 + backward) - 1.0).max(0.0);
        let left: f64 = meetings.iter().map(|meeting| open([meeting.lambda(0), meeting.lambda(1)])).sum();
        1.0 - left / meetings.iter().map(|meeting| open(meeting.starts)).sum::<f64>().max(f64::MIN_POSITIVE)
    }
}

/// Minimises objective `base` + λ × the other, as λ rises.
pub(super) struct ParametricSimplex<'a, W> {
    costs: [&'a Costs<W>; 2],
    basis: Basis<'a, W>,
    base: usize,
    pub segment: VertexRun<W>,
    /// The values of the basis's flow, and what was added to that flow since the last vertex.
    values: [IBig; 2],
    step: Vec<(u32, W)>,
}

impl<'a, W: Int> ParametricSimplex<'a, W> {
    /// Solves for `weights`, with ties going to the extreme point that the sweep passes first.
    pub fn start(instance: &'a Instance<W>, weights: &Weights, base: usize, control: &Control) -> Result<Self, Halt> {
        let (costs, objective) = ([0, 1].map(|index| &instance.objectives[index].cost), instance.weighted(weights));
        // The hint is a flow for the first objective.
        let hint = instance.start.flow.as_deref().filter(|_| weights[1].is_zero());
        let mut basis = Basis::crash(&instance.graph, &objective, hint, control);
        let tie_break = if weights[1 - base].is_zero() { 1 - base } else { base };
        basis.minimise_in_order(&[objective, WeightedSum::of(costs[tie_break])], control)?;
        let values = costs.map(|cost| basis.value(cost));
        let flow = if instance.detail >= Detail::Plans { basis.flows() } else { Vec::new() };
        let segment = VertexRun::new(values.clone(), weights.clone(), flow);
        Ok(Self { costs, basis, base, segment, values, step: Vec::new() })
    }

    /// The vertices that it passes, by rising first objective.
    pub fn sweep(mut self, meeting: &Meeting, control: &Control, progress: &dyn Fn()) -> Result<VertexRun<W>, Halt> {
        let mut pivots = PivotCount::new(control);
        let result = match self.costs.map(|cost| WeightedSum::of(cost).bits(&self.basis)) {
            [0..=32, 0..=32] if const { size_of::<W>() <= 8 } => self.run::<i32>(meeting, &mut pivots, progress),
            [0..=64, 0..=64] => self.run::<i64>(meeting, &mut pivots, progress),
            _ => self.run::<i128>(meeting, &mut pivots, progress),
        };
        match result {
            Ok(lambda) => meeting.post(self.base, lambda),
            Err(Halt::Stopped) => self.segment.is_complete = false,
            Err(halt) => return Err(halt),
        }
        self.segment.pivots = pivots.count;
        Ok(if self.base == 0 { self.segment } else { self.segment.reversed() })
    }

    /// Returns the λ at which it ends. A vertex is recorded when the breakpoint changes, so an edge that is only
    /// partly walked is dropped.
    fn run<C: Word>(&mut self, meeting: &Meeting, pivots: &mut PivotCount, progress: &dyn Fn()) -> Result<f64, Halt> {
        let [base, rate] =
            [self.base, 1 - self.base].map(|index| WeightedSum::of(self.costs[index]).prices(&self.basis));
        let mut potentials = ReducedCostPair::<C>::zip(&base.potential, &rate.potential);
        let start = lambda(&self.segment.weights, self.base);
        let mut pricer = ParametricPricer::new(ReducedCostPair::zip(&base.cost, &rate.cost), potentials.len(), start);
        drop((base, rate));
        let mut pivoter = Pivoter::new(&mut self.basis, &mut potentials, pivots.control);
        // The reduced costs along the present edge of the front, while more pivots may lengthen it.
        let mut edge: Option<ReducedCostPair<C>> = None;
        let end = loop {
            let next = pricer.next_breakpoint(pivoter.arcs(), &pivoter.potentials());
            if edge.take_if(|edge| next.is_none_or(|(_, cost)| edge.compare_breakpoints(cost).is_ne())).is_some() {
                self.segment.push(self.values.clone(), self.step.drain(..).collect());
            }
            let Some((entering, reduced_cost)) = next else { break f64::INFINITY };
            if meeting.is_covered(self.base, reduced_cost.breakpoint()) {
                break reduced_cost.breakpoint();
            }

            let cycle = pivoter.cycle_of(entering);
            if cycle.capacity.is_infinite() {
                return Err(Halt::Unbounded(pivoter.ray(&cycle)));
            }
            if cycle.capacity != W::ZERO {
                self.values[self.base] += cycle.capacity.big() * reduced_cost.base.into();
                self.values[1 - self.base] += cycle.capacity.big() * reduced_cost.rate.into();
                if self.segment.has_flows() {
                    pivoter.visit_cycle(&cycle, |arc, sign| self.step.push((arc, cycle.capacity.signed(sign))));
                }
                edge = Some(reduced_cost);
            }
            let pivot = pivoter.pivot(&cycle);
            pricer.reprice(&mut pivoter, &pivot, reduced_cost);
            pivots.add_one()?;
            if pivots.count.is_multiple_of(PIVOTS_PER_POST) {
                meeting.post(self.base, reduced_cost.breakpoint());
            }
            if pivots.count.is_multiple_of(PIVOTS_PER_REPORT) {
                meeting.points[self.base].store(self.segment.len(), Relaxed);
                progress();
            }
        };
        if pricer.has_used_tight_lists() {
            pivots.control.note_method("tight candidate lists");
        }
        Ok(end)
    }
}
