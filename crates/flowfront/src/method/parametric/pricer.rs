//! Finds the next breakpoint without pricing every arc at every pivot.
//!
//! An outer [`CandidateList`] is drawn from all arcs, and follows each node's drift. An inner one is drawn from the
//! outer, and bounds the drift by the sum of all shifts. Floats only decide what is listed, always on the safe side;
//! the order of breakpoints is exact.
//!
//! Where many cycles cost next to nothing, any margin lists them all. If subtrees are small, *tight* lists are then
//! quicker: they have no margin, and the arcs at each node that shifts are priced again. Counted work chooses.

use super::candidate_list::{Candidate, CandidateList, Filter};
use super::incidence::Incidence;
use super::reduced_cost::{ReducedCostPair, TOLERANCE};
use super::tuning::Tuning;
use crate::num::int::{Int, Word};
use crate::simplex::{Arcs, Pivot, Pivoter};

/// What one pivot's rounding in `f32` can hide of the drift. While the outer list is valid, every node's drift and
/// every shift is below 1, so the shift's conversion and its addition lose at most ε ÷ 2 each. The drift is a
/// difference of two nodes, which makes 2ε. A shift that is larger ends the list anyway.
const DRIFT_ROUNDING: f64 = 4.0 * f32::EPSILON as f64;
const TIE_BLOCK: usize = 32;

type Potentials<'a, C> = crate::simplex::Potentials<'a, ReducedCostPair<C>>;

/// An entering arc, with its signed reduced cost.
type Breakpoint<C> = (usize, ReducedCostPair<C>);

#[derive(Default)]
pub(super) struct ParametricPricer<C> {
    costs: Vec<ReducedCostPair<C>>,
    outer: CandidateList<C>,
    inner: CandidateList<C>,
    /// How far each potential at the outer horizon has moved, as a share of the outer margin.
    drifts: Vec<f32>,
    /// The least and the greatest that any of those has been, and a bound on their rounding.
    drift_range: [f32; 2],
    drift_error: f64,
    /// No breakpoint is left below this.
    lambda: f64,
    /// The last breakpoint, and how many pivots in a row were made at it.
    last: ReducedCostPair<C>,
    repeats: usize,
    /// While many arcs share one breakpoint: those with a reduced cost of zero there, and the next block of them.
    ties: Vec<Candidate<C>>,
    cursor: usize,
    tuning: Tuning,
    /// It is built when tight lists first need it.
    incidence: Option<Incidence<C>>,
    shifted: Vec<usize>,
}

impl<C: Word> ParametricPricer<C> {
    /// For a basis of `node_count` nodes that is optimal at `lambda`.
    pub fn new(costs: Vec<ReducedCostPair<C>>, node_count: usize, lambda: f64) -> Self {
        Self {
            tuning: Tuning::new(node_count, costs.len()),
            costs,
            drifts: vec![0.0; node_count],
            outer: CandidateList::new(),
            inner: CandidateList::new(),
            lambda: lambda.min(1e100) * (1.0 - TOLERANCE),
            ..Self::default()
        }
    }

    /// The arc whose reduced cost turns negative first; `None` if the basis is optimal for every larger λ.
    pub fn next_breakpoint(&mut self, arcs: Arcs, potentials: &Potentials<C>) -> Option<Breakpoint<C>> {
        if let Some(found) = self.next_tie(arcs, potentials) {
            return Some(found);
        }
        loop {
            let mut is_outer_spent = !self.outer.is_valid();
            if self.outer.is_valid() && self.inner.is_valid() {
                if let Some((arc, reduced_cost)) = self.take_first_inner(arcs, potentials) {
                    self.advance_to(reduced_cost, potentials);
                    return Some((arc, reduced_cost));
                }
                self.lambda = self.lambda.max(self.inner.horizon * (1.0 - 4.0 * TOLERANCE));
                is_outer_spent = self.inner.horizon >= self.outer.horizon;
            }
            if is_outer_spent {
                self.rebuild_outer(arcs, potentials)?;
            }
            self.rebuild_inner(potentials);
        }
    }

    pub fn has_used_tight_lists(&self) -> bool {
        self.incidence.is_some()
    }

    /// Call this after each `pivot`, with the signed reduced cost that its entering arc had.
    pub fn reprice<W: Int>(
        &mut self,
        pivoter: &mut Pivoter<W, ReducedCostPair<C>>,
        pivot: &Pivot,
        reduced_cost: ReducedCostPair<C>,
    ) {
        let shift = reduced_cost.signed(pivot.sign);
        self.tuning.work.pivots += 1;
        self.tuning.work.shifted += pivot.shifted;
        if self.tuning.is_tight {
            self.shifted.clear();
            pivoter.shift(pivot, &shift, |node| self.shifted.push(node));
            self.price_shifted_nodes(pivoter.arcs(), &pivoter.potentials());
            if self.tuning.has_overrun() {
                self.outer.drift = 1.0;
            }
        } else {
            self.shift_with_drift(pivoter, pivot, shift);
            // Drifts are kept for pieces while the tree is packed, and for nodes otherwise.
            if pivoter.adapt() {
                self.restart_drifts(self.outer.drift);
            }
        }
        let Some(leaving) = pivot.leaving.filter(|&arc| pivoter.arcs().signs[arc] != 0) else { return };
        let candidate = Candidate::new(pivoter.arcs(), &self.costs, leaving);
        self.outer.candidates.push(candidate);
        self.inner.candidates.push(candidate);
        if !self.ties.is_empty() {
            self.ties.push(candidate);
        }
    }

    fn price_shifted_nodes(&mut self, arcs: Arcs, potentials: &Potentials<C>) {
        let Self { outer, inner, costs, incidence, .. } = self;
        let incidence = incidence.get_or_insert_with(|| Incidence::new(arcs, costs, potentials.node_count()));
        let potentials = potentials.as_slice().expect("tight lists keep the tree from being packed");
        incidence.price(&self.shifted, (arcs.signs, potentials), outer.filter(), |arc, reduced_cost| {
            let candidate = Candidate::new(arcs, costs, arc);
            outer.candidates.push(candidate);
            inner.candidates.extend(inner.filter().passes(reduced_cost).then_some(candidate));
        });
    }

    fn shift_with_drift<W: Int>(
        &mut self,
        pivoter: &mut Pivoter<W, ReducedCostPair<C>>,
        pivot: &Pivot,
        shift: ReducedCostPair<C>,
    ) {
        if pivot.sign == 0 {
            return;
        }
        if let Some((old, new)) = pivot.split {
            self.drifts[new] = self.drifts[old];
        }
        let (at_inner, error) = shift.at(self.inner.horizon);
        self.inner.drift += (at_inner.abs() + error) / self.inner.margin;
        let (at_outer, error) = shift.at(self.outer.horizon);
        let step = (at_outer / self.outer.margin).clamp(-1e9, 1e9) as f32;
        let (drifts, direction) = (&mut self.drifts[..], step.signum());
        // Two maxima in turn, so that neither waits for the other.
        let mut furthest = [f32::MIN; 2];
        pivoter.shift(pivot, &shift, |index| {
            drifts[index] += step;
            let distance = drifts[index] * direction;
            furthest = [furthest[1], if distance > furthest[0] { distance } else { furthest[0] }];
        });
        let furthest = furthest[0].max(furthest[1]) * direction;
        self.drift_range = [self.drift_range[0].min(furthest), self.drift_range[1].max(furthest)];
        self.drift_error += 2.0 * error / self.outer.margin + DRIFT_ROUNDING;
        self.outer.drift = f64::from(self.drift_range[1] - self.drift_range[0]) + self.drift_error;
    }

    /// Prices all arcs; `None` if no breakpoint is left.
    fn rebuild_outer(&mut self, arcs: Arcs, potentials: &Potentials<C>) -> Option<()> {
        self.tuning.adjust(potentials.as_slice().is_some());
        let (length, covered) = (self.outer.length(), self.lambda - self.outer.start);
        let paced =
            |pivots: usize| (covered * self.tuning.lifetimes[0] / pivots as f64).clamp(length / 2.0, length * 4.0);
        let horizon = match self.outer.pivots {
            0 => self.skip_to_first_breakpoint(arcs, potentials)?,
            _ if !self.outer.is_valid() => self.lambda + length,
            pivots => self.lambda + paced(pivots),
        };

        self.outer.restart(self.lambda, horizon.max(self.lambda * (1.0 + 1e3 * TOLERANCE)), self.tuning.is_tight);
        self.outer.filter().arcs(arcs, &self.costs, potentials, &mut self.outer.candidates);
        self.restart_drifts(0.0);
        Some(())
    }

    /// The drift `so_far` counts as an error from now on.
    fn restart_drifts(&mut self, so_far: f64) {
        self.drifts.fill(0.0);
        (self.drift_range, self.drift_error) = ([0.0; 2], so_far);
    }

    /// For when there is no pace to go by. Returns a horizon some breakpoints later.
    fn skip_to_first_breakpoint(&mut self, arcs: Arcs, potentials: &Potentials<C>) -> Option<f64> {
        let reduced_costs = (0..self.costs.len()).map(|arc| signed_reduced_cost(arcs, &self.costs, potentials, arc));
        let falling =
            reduced_costs.filter(|cost| cost.is_falling()).map(|cost| (cost.breakpoint(), -cost.rate.as_float()));
        let (first, last, steepest) = soonest(falling.collect(), self.tuning.lifetimes[0] as usize)?;
        self.lambda = self.lambda.max(first * (1.0 - 4.0 * TOLERANCE));
        (self.outer.margin_rate, self.inner.margin_rate) = (2.0 * steepest, 2.0 * steepest);
        // The floor gives the list a length when all these breakpoints are zero.
        Some((last * (1.0 + 1e3 * TOLERANCE)).max(1e-100))
    }

    fn rebuild_inner(&mut self, potentials: &Potentials<C>) {
        let Self { outer, inner, lambda, .. } = self;
        let length = outer.length() * self.tuning.lifetimes[1] / self.tuning.lifetimes[0];
        let horizon = (*lambda + length).max(*lambda * (1.0 + 1e2 * TOLERANCE)).min(outer.horizon);
        inner.restart(*lambda, horizon, self.tuning.is_tight);
        let filter = inner.filter();
        filter.candidates(&outer.candidates, potentials, |index, _| inner.candidates.push(outer.candidates[index]));
        self.tuning.work.outer += outer.candidates.len();
    }

    /// The first breakpoint, if it surely lies before the inner horizon; of several arcs there, the steepest.
    fn take_first_inner(&mut self, arcs: Arcs, potentials: &Potentials<C>) -> Option<Breakpoint<C>> {
        let CandidateList { candidates, horizon, .. } = &mut self.inner;
        let (negative, mut best) = (Filter { lambda: *horizon, margin: -f64::MIN_POSITIVE }, None::<Breakpoint<C>>);
        self.tuning.work.inner += candidates.len();
        negative.candidates(candidates, potentials, |index, cost| {
            if cost.is_falling()
                && best.is_none_or(|(_, best)| cost.compare_breakpoints(best).then(cost.rate.cmp(&best.rate)).is_lt())
                && candidates[index].is_current(arcs)
            {
                best = Some((index, cost));
            }
        });
        let (index, cost) = best.filter(|(_, cost)| cost.breakpoint() <= *horizon * (1.0 - TOLERANCE))?;
        Some((candidates.swap_remove(index).arc as usize, cost))
    }

    /// Moves on to the breakpoint of `cost`, and lists the ties there once that has become the cheaper way.
    fn advance_to(&mut self, cost: ReducedCostPair<C>, potentials: &Potentials<C>) {
        self.lambda = self.lambda.max(cost.breakpoint() * (1.0 - TOLERANCE));
        self.outer.pivots += 1;
        self.inner.pivots += 1;
        let is_repeat = self.last.is_falling() && cost.compare_breakpoints(self.last).is_eq();
        (self.last, self.repeats) = (cost, if is_repeat { self.repeats + 1 } else { 0 });
        if self.repeats > 2 && self.repeats * self.inner.candidates.len() > self.outer.candidates.len() {
            let is_tied = |it: &&Candidate<C>| it.reduced_cost(potentials).compare_breakpoints(cost).is_eq();
            self.ties.extend(self.outer.candidates.iter().filter(is_tied));
            (self.repeats, self.cursor) = (0, 0);
        }
    }

    /// A pivot at a breakpoint changes no reduced cost there. So the ties stay tied, any that is falling may enter,
    /// and no list need be valid.
    fn next_tie(&mut self, arcs: Arcs, potentials: &Potentials<C>) -> Option<Breakpoint<C>> {
        for _ in 0..self.ties.len().div_ceil(TIE_BLOCK) {
            let end = (self.cursor + TIE_BLOCK).min(self.ties.len());
            let block = self.ties[self.cursor..end].iter().filter(|candidate| candidate.is_current(arcs));
            self.cursor = if end < self.ties.len() { end } else { 0 };
            let costs = block.map(|candidate| (candidate.arc as usize, candidate.reduced_cost(potentials)));
            if let Some(found) = costs.min_by_key(|(_, cost)| cost.rate).filter(|(_, cost)| cost.is_falling()) {
                return Some(found);
            }
        }
        self.ties.clear();
        None
    }
}

#[inline(always)]
fn signed_reduced_cost<C: Word>(
    arcs: Arcs,
    costs: &[ReducedCostPair<C>],
    potentials: &Potentials<C>,
    arc: usize,
) -> ReducedCostPair<C> {
    costs[arc].plus(potentials.at(arcs.tails[arc])).minus(potentials.at(arcs.heads[arc])).signed(arcs.signs[arc])
}

/// Of the `count` + 1 soonest `(breakpoint, steepness)` pairs: the first and last breakpoints, and the steepest.
fn soonest(mut falling: Vec<(f64, f64)>, count: usize) -> Option<(f64, f64, f64)> {
    let count = falling.len().checked_sub(1)?.min(count);
    let (earlier, &mut (last, steepness), _) = falling.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
    Some(earlier.iter().fold((last, last, steepness), |all, it| (all.0.min(it.0), last, all.2.max(it.1))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Control;
    use crate::graph::{Costs, WeightedSum};
    use crate::simplex::Basis;
    use crate::simplex::tests::random_network;

    /// The costs range from many ties to near ties that no float tells apart. A second basis makes the same pivots.
    #[test]
    fn the_lists_hold_every_arc_that_full_pricing_would_enter() {
        let (mut pivots, mut with_ties, mut with_short_list, mut tight, mut packed) = (0, 0, 0, 0, 0);
        for seed in 0..48 {
            let (graph, mut columns) = random_network(seed, 60, 4, [1, 3, 1000, 2][seed as usize % 4]);
            let (noise, shift) = (columns.split_off(2), if seed % 4 == 3 { 52 } else { 0 });
            let mixed =
                |index: usize| columns[index].iter().zip(&noise[index]).map(|(a, b)| (a << shift) + b).collect();
            let (costs, control) = ([0, 1].map(|index| Costs::<i64>::new(mixed(index))), Control::default());
            let (mut plain, objectives) = (Basis::new(&graph), costs.each_ref().map(WeightedSum::of));
            plain.minimise_in_order(&objectives, &control).unwrap();
            let prices = |basis: &Basis<i64>| objectives.each_ref().map(|objective| objective.prices::<i64>(basis));
            let (mut basis, [base, rate]) = (plain.clone(), prices(&plain));
            let mut potentials = ReducedCostPair::zip(&base.potential, &rate.potential);
            let mut pricer = ParametricPricer::new(ReducedCostPair::zip(&base.cost, &rate.cost), potentials.len(), 0.0);
            let mut pivoter = Pivoter::new(&mut basis, &mut potentials, &control);
            loop {
                let [base, rate] = prices(&plain).map(|prices| {
                    (0..graph.arc_count()).map(|arc| prices.signed_reduced_cost(&plain, arc)).collect::<Vec<_>>()
                });
                let exact = |arc: usize| ReducedCostPair { base: base[arc], rate: rate[arc] };
                let falling = || (0..graph.arc_count()).filter(|&arc| exact(arc).is_falling());
                let Some((entering, cost)) = pricer.next_breakpoint(pivoter.arcs(), &pivoter.potentials()) else {
                    break assert_eq!(falling().count(), 0);
                };
                assert!(cost == exact(entering) && cost.is_falling());
                assert!(falling().all(|arc| cost.compare_breakpoints(exact(arc)).is_le()));
                for list in [&pricer.outer, &pricer.inner].into_iter().take_while(|list| list.is_valid()) {
                    let is_listed = |arc: usize| {
                        list.candidates.iter().any(|it| it.arc as usize == arc && it.is_current(plain.arcs()))
                    };
                    let is_due = |arc: &usize| exact(*arc).breakpoint() < list.horizon * (1.0 - TOLERANCE);
                    assert!(falling().filter(is_due).all(|arc| arc == entering || is_listed(arc)));
                }
                pivots += 1;
                with_ties += usize::from(!pricer.ties.is_empty());
                with_short_list += usize::from(pricer.inner.candidates.len() < graph.arc_count() / 4);
                tight += usize::from(pricer.tuning.is_tight);
                packed += usize::from(pivoter.potentials().as_slice().is_none());
                plain.pivot(&plain.cycle_of(entering));
                let cycle = pivoter.cycle_of(entering);
                let pivot = pivoter.pivot(&cycle);
                pricer.reprice(&mut pivoter, &pivot, cost);
                // So small a tree is never packed of itself.
                if seed % 3 == 0 && !pricer.tuning.is_tight && pivots % 23 == 0 {
                    pivoter.change_form();
                    pricer.restart_drifts(pricer.outer.drift);
                } else if seed % 3 == 1 && pivots % 50 < 30 {
                    pricer.tuning.with_margins = 1e4;
                }
            }
        }
        let counts = [pivots, with_ties, with_short_list, tight, packed];
        assert!(with_ties > 0 && counts[2..].iter().all(|&count| count > pivots / 20), "{counts:?}");
    }
}
