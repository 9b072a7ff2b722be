//! The candidate list for λ in [λ₀, λ₁]: the nonbasic arcs whose reduced cost at the *horizon* λ₁ is at most δ.
//!
//! Let Δπ be the change in the potentials at λ₁ since the list was built. While the *drift* max Δπ − min Δπ is below
//! the *margin* δ, every unlisted arc has a positive reduced cost at λ₁. Its reduced cost is linear in λ and not
//! negative at the present λ, so it cannot enter before λ₁. An arc that leaves the basis is added to the list.

use super::reduced_cost::ReducedCostPair;
use crate::num::int::Word;
use crate::num::simd::{set_bits, with_vectors};
use crate::simplex::{Arcs, Potentials};

/// Drift is summed in floats, so a little of the margin is kept in hand.
const USABLE_DRIFT: f64 = 0.99;
/// The drift that a list should end with: more would end too many early.
const TARGET_DRIFT: f64 = 0.65;
const BATCH: usize = 64;

/// A nonbasic arc, turned the way that it would carry flow.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Candidate<C> {
    from: u32,
    to: u32,
    cost: ReducedCostPair<C>,
    pub arc: u32,
    sign: i8,
}

impl<C: Word> Candidate<C> {
    #[inline(always)]
    pub fn new(arcs: Arcs, costs: &[ReducedCostPair<C>], arc: usize) -> Self {
        let ((from, to), sign) = (arcs.direction(arc), arcs.signs[arc]);
        Self { from, to, cost: costs[arc].signed(sign), arc: arc as u32, sign }
    }

    #[inline(always)]
    pub fn reduced_cost(&self, potentials: &Potentials<ReducedCostPair<C>>) -> ReducedCostPair<C> {
        self.cost.plus(potentials.at(self.from)).minus(potentials.at(self.to))
    }

    /// Whether the arc is still at the bound at which it was listed.
    #[inline(always)]
    pub fn is_current(&self, arcs: Arcs) -> bool {
        arcs.signs[self.arc as usize] == self.sign
    }
}

#[derive(Debug, Default)]
pub(super) struct CandidateList<C> {
    pub candidates: Vec<Candidate<C>>,
    pub start: f64,
    pub horizon: f64,
    pub margin: f64,
    /// The margin for a unit of λ, learnt from the lists before.
    pub margin_rate: f64,
    /// A bound on the drift, as a share of the margin.
    pub drift: f64,
    /// The pivots that it has lasted.
    pub pivots: usize,
}

impl<C: Word> CandidateList<C> {
    /// A list that is not valid yet.
    pub fn new() -> Self {
        Self { margin: 1.0, margin_rate: 1.0, drift: 1.0, ..Self::default() }
    }

    /// Whether no unlisted arc can enter before the horizon.
    pub fn is_valid(&self) -> bool {
        self.drift < USABLE_DRIFT
    }

    pub fn length(&self) -> f64 {
        self.horizon - self.start
    }

    /// Empties the list for a new range of λ. A `tight` one has no margin, so no drift may be added to it.
    pub fn restart(&mut self, start: f64, horizon: f64, is_tight: bool) {
        self.margin_rate *= match self.pivots {
            _ if self.pivots == 0 || self.margin < 0.0 => 1.0,
            _ if self.is_valid() => (self.drift / TARGET_DRIFT).clamp(0.25, 2.0).sqrt().sqrt(),
            _ => 1.2 * self.drift.min(1e6),
        };
        self.candidates.clear();
        let margin =
            if is_tight { -f64::MIN_POSITIVE } else { ((horizon - start) * self.margin_rate).max(f64::MIN_POSITIVE) };
        (self.start, self.horizon, self.margin, self.drift, self.pivots) = (start, horizon, margin, 0.0, 0);
    }

    /// Passes the arcs that belong in it.
    pub fn filter(&self) -> Filter {
        Filter { lambda: self.horizon, margin: self.margin }
    }
}

/// Passes every arc whose reduced cost at `lambda` may be at most `margin`, and few others.
///
/// Its loops take a batch at a time: first the scattered loads, then the test, which vectorises and does not branch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    pub lambda: f64,
    pub margin: f64,
}

impl Filter {
    #[inline(always)]
    pub fn passes<C: Word>(self, reduced_cost: ReducedCostPair<C>) -> bool {
        let (value, error) = reduced_cost.at(self.lambda);
        value - error <= self.margin
    }

    /// Calls `found` with the position and reduced cost of each candidate that passes.
    #[inline(always)]
    pub fn candidates<C: Word>(
        self,
        candidates: &[Candidate<C>],
        potentials: &Potentials<ReducedCostPair<C>>,
        mut found: impl FnMut(usize, ReducedCostPair<C>),
    ) {
        with_vectors(
            #[inline(always)]
            || {
                let mut reduced_costs = [ReducedCostPair::default(); BATCH];
                for (start, batch) in (0..).step_by(BATCH).zip(candidates.chunks(BATCH)) {
                    potentials.in_loop(
                        #[inline(always)]
                        |potentials| {
                            for (reduced_cost, candidate) in reduced_costs.iter_mut().zip(batch) {
                                *reduced_cost = candidate.reduced_cost(&potentials);
                            }
                        },
                    );
                    let mut mask = 0;
                    for (at, &reduced_cost) in reduced_costs.iter().enumerate() {
                        mask |= u64::from(self.passes(reduced_cost)) << at;
                    }
                    for at in set_bits(mask & u64::MAX >> (BATCH - batch.len())) {
                        found(start + at, reduced_costs[at]);
                    }
                }
            },
        );
    }

    /// Adds to `list` each nonbasic arc that passes.
    pub fn arcs<C: Word>(
        self,
        arcs: Arcs,
        costs: &[ReducedCostPair<C>],
        potentials: &Potentials<ReducedCostPair<C>>,
        list: &mut Vec<Candidate<C>>,
    ) {
        with_vectors(
            #[inline(always)]
            || {
                let mut tensions = [ReducedCostPair::default(); BATCH];
                let ends = arcs.tails.chunks(BATCH).zip(arcs.heads.chunks(BATCH));
                let terms = costs.chunks(BATCH).zip(arcs.signs.chunks(BATCH));
                for (start, ((tails, heads), (batch, signs))) in (0..).step_by(BATCH).zip(ends.zip(terms)) {
                    potentials.in_loop(
                        #[inline(always)]
                        |potentials| {
                            for (tension, (&tail, &head)) in tensions.iter_mut().zip(tails.iter().zip(heads)) {
                                *tension = potentials.at(tail).minus(potentials.at(head));
                            }
                        },
                    );
                    let mut mask = 0;
                    for (at, (tension, (cost, &sign))) in tensions.iter().zip(batch.iter().zip(signs)).enumerate() {
                        mask |= u64::from((sign != 0) & self.passes(cost.plus(*tension).signed(sign))) << at;
                    }
                    for at in set_bits(mask) {
                        list.push(Candidate::new(arcs, costs, start + at));
                    }
                }
            },
        );
    }
}
