//! The few arcs that can enter while the weights and potentials stay near those of a full pricing.
//!
//! A full pricing lists each arc whose signed reduced cost in floats is below a threshold. Since then, an arc's cost
//! has moved by at most Σ |Δweight| × largest cost, and the difference of its ends' potentials by at most
//! max Δπ − min Δπ. So no unlisted arc improves while that *drift* is below the threshold, less twice the floats'
//! error then and now: once for the reduced costs, and once for the drift itself. A listed arc whose reduced cost is
//! within the error of zero is priced exactly.

use std::sync::Arc;

use super::potentials::FloatPotentials;
use crate::num::simd::{set_bits, with_vectors};
use crate::num::vector::Floats;
use crate::simplex::Arcs;

/// A full pricing lists about one in this many of the nonbasic arcs.
const ONE_IN: usize = 6;
/// The threshold is judged from about this many arcs.
const SAMPLE: usize = 96;
/// A scan pauses when it has found this many improving arcs.
const ENOUGH: usize = 20;
const BATCH: usize = 64;
/// The cost of an empty position on the list.
const NEVER: f64 = 1e300;

/// Tells exactly whether an arc improves.
type ExactTest<'a> = &'a dyn Fn(u32) -> bool;

/// A nonbasic arc, with its ends in the order in which entering would send flow over it.
#[derive(Clone, Copy)]
struct Candidate {
    arc: u32,
    from: u32,
    to: u32,
}

impl Candidate {
    #[inline(always)]
    fn new(arcs: Arcs, arc: u32) -> Self {
        let (from, to) = arcs.direction(arc as usize);
        Self { arc, from, to }
    }

    #[inline(always)]
    fn reduced_cost(&self, cost: f64, potentials: &[f64]) -> f64 {
        cost + potentials[self.from as usize] - potentials[self.to as usize]
    }
}

#[derive(Clone, Default)]
pub(super) struct CandidateList {
    /// For each objective, the cost of every arc.
    columns: Arc<[Vec<f64>]>,
    candidates: Vec<Candidate>,
    /// For each objective, the cost of each candidate in its direction.
    candidate_columns: Vec<Vec<f64>>,
    /// The weighted sum of those.
    costs: Vec<f64>,
    /// The positions of the candidates that improved when last priced.
    improving: Vec<u32>,
    cursor: usize,
    /// The position of the candidate that was last chosen to enter.
    entered: usize,
    /// The drift that the list allows, from the weights and potentials of the last full pricing.
    margin: f64,
    old_weights: Floats,
    old_potentials: Vec<f64>,
    /// Buffers for a full pricing: the cost of every arc, and the arcs that it picks.
    all_costs: Vec<f64>,
    picked: Vec<u32>,
}

impl CandidateList {
    pub fn new(columns: Arc<[Vec<f64>]>) -> Self {
        Self { candidate_columns: vec![Vec::new(); columns.len()], columns, ..Self::default() }
    }

    /// Lists nothing and allows no drift, until the next full pricing.
    pub fn clear(&mut self) {
        self.candidates.clear();
        self.improving.clear();
        self.candidate_columns.iter_mut().for_each(Vec::clear);
        (self.cursor, self.margin) = (0, 0.0);
    }

    /// Call this after a change of weights.
    pub fn reprice(&mut self, potentials: &FloatPotentials) {
        weigh_columns(&self.candidate_columns, &potentials.weights, &mut self.costs);
    }

    /// An arc that improves, or `None` if there is none in the whole network.
    pub fn entering(&mut self, arcs: Arcs, potentials: &FloatPotentials, improves: ExactTest) -> Option<usize> {
        let mut is_fresh = false;
        while !self.choose(&potentials.values, potentials.error, improves) {
            self.scan(&potentials.values, potentials.error, improves);
            if self.improving.is_empty() {
                if is_fresh || self.drift(potentials) < self.margin {
                    return None;
                }
                self.price_all(arcs, potentials);
                is_fresh = true;
            }
        }
        Some(self.candidates[self.entered].arc as usize)
    }

    /// After a pivot, gives the position of the arc that entered to the one that left, unless that is artificial.
    pub fn replace_entered(&mut self, leaving: Option<usize>, arcs: Arcs, potentials: &FloatPotentials) {
        let (position, arc, sign) = (self.entered, leaving.unwrap_or(0), leaving.map_or(0, |arc| arcs.signs[arc]));
        (self.candidates[position], self.costs[position]) = (Candidate::new(arcs, arc as u32), 0.0);
        for (index, weight) in potentials.weights.iter().enumerate() {
            let cost = if sign == 0 { NEVER } else { self.columns[index][arc] * f64::from(sign) };
            self.candidate_columns[index][position] = cost;
            self.costs[position] += weight * cost;
        }
    }

    /// Prices the candidates that improved before, and chooses the best that still does, if any.
    fn choose(&mut self, potentials: &[f64], error: f64, improves: ExactTest) -> bool {
        let (mut least, mut kept) = (f64::INFINITY, 0);
        for index in 0..self.improving.len() {
            let position = self.improving[index] as usize;
            let candidate = self.candidates[position];
            let reduced_cost = candidate.reduced_cost(self.costs[position], potentials);
            let is_kept = if reduced_cost.abs() > error { reduced_cost < 0.0 } else { improves(candidate.arc) };
            self.improving[kept] = position as u32;
            kept += usize::from(is_kept);
            if is_kept & (reduced_cost < least) {
                (least, self.entered) = (reduced_cost, position);
            }
        }
        self.improving.truncate(kept);
        kept > 0
    }

    /// Goes on round the list, once at most, until it has enough candidates that improve.
    fn scan(&mut self, potentials: &[f64], error: f64, improves: ExactTest) {
        for range in [self.cursor..self.candidates.len(), 0..self.cursor] {
            for start in range.clone().step_by(BATCH) {
                let batch = start..range.end.min(start + BATCH);
                let (candidates, costs) = (&self.candidates[batch.clone()], &self.costs[batch.clone()]);
                // Which arcs improve cannot be predicted, so the test makes a mask and not a branch.
                let tests = candidates.iter().zip(costs).map(|(it, &cost)| it.reduced_cost(cost, potentials) <= error);
                for at in set_bits(tests.rev().fold(0, |mask, test| mask + mask + u64::from(test))) {
                    if candidates[at].reduced_cost(costs[at], potentials) < -error || improves(candidates[at].arc) {
                        self.improving.push((start + at) as u32);
                    }
                }
                if self.improving.len() >= ENOUGH {
                    self.cursor = batch.end;
                    return;
                }
            }
        }
    }

    /// A bound on how far any reduced cost has moved since the full pricing.
    fn drift(&self, potentials: &FloatPotentials) -> f64 {
        let changes = potentials.weights.iter().zip(&self.old_weights).map(|(new, old)| (new - old).abs());
        let of_costs: f64 = changes.zip(&potentials.largest_costs).map(|(change, cost)| change * cost).sum();
        let of_potentials = with_vectors(
            #[inline(always)]
            || spread(&potentials.values, &self.old_potentials),
        );
        of_costs + of_potentials + 2.0 * potentials.error
    }

    fn price_all(&mut self, arcs: Arcs, potentials: &FloatPotentials) {
        self.clear();
        weigh_columns(&self.columns, &potentials.weights, &mut self.all_costs);
        let (costs, values, count) = (&self.all_costs[..], &potentials.values[..], self.all_costs.len());
        let (tails, heads, signs) = (&arcs.tails[..count], &arcs.heads[..count], &arcs.signs[..count]);
        let signed_reduced_cost = |arc: usize| {
            let reduced_cost = costs[arc] + values[tails[arc] as usize] - values[heads[arc] as usize];
            // A table keeps this free of branches, and NaN is neither above nor below anything.
            reduced_cost * [f64::NAN, 1.0, f64::NAN, -1.0][signs[arc] as usize & 3]
        };
        let sample = (0..count).step_by((count / SAMPLE) | 1).map(signed_reduced_cost);
        let threshold = threshold(sample).max(4.0 * potentials.error);
        self.picked.resize(count, 0);
        let (picked, mut picked_count) = (&mut self.picked[..], 0);
        for arc in 0..count {
            picked[picked_count] = arc as u32;
            picked_count += usize::from(signed_reduced_cost(arc) < threshold);
        }
        let picked = &picked[..picked_count];
        self.candidates.extend(picked.iter().map(|&arc| Candidate::new(Arcs { tails, heads, signs }, arc)));
        for (listed, column) in self.candidate_columns.iter_mut().zip(&*self.columns) {
            listed.extend(picked.iter().map(|&arc| column[arc as usize] * f64::from(signs[arc as usize])));
        }
        self.reprice(potentials);
        self.margin = threshold - 2.0 * potentials.error;
        self.old_weights.clone_from(&potentials.weights);
        self.old_potentials.clone_from(&potentials.values);
    }
}

/// The value that about one in [`ONE_IN`] of the positive ones in `sample` stay below.
fn threshold(sample: impl Iterator<Item = f64>) -> f64 {
    // Positive floats are in the order of their bits.
    let mut sample: Vec<_> = sample.filter(|&value| value > 0.0).map(f64::to_bits).collect();
    let rank = sample.len() / ONE_IN;
    if sample.is_empty() { 0.0 } else { f64::from_bits(*sample.select_nth_unstable(rank).1) }
}

/// The greatest change of a potential less the least, four at a time so that it vectorises.
#[inline(always)]
fn spread(now: &[f64], then: &[f64]) -> f64 {
    let (mut low, mut high) = ([f64::INFINITY; 4], [f64::NEG_INFINITY; 4]);
    let mut widen = |slot: usize, change: f64| {
        low[slot] = if change < low[slot] { change } else { low[slot] };
        high[slot] = if change > high[slot] { change } else { high[slot] };
    };
    let ((now, now_rest), (then, then_rest)) = (now.as_chunks::<4>(), then.as_chunks::<4>());
    for index in 0..now.len().min(then.len()) {
        (0..4).for_each(|slot| widen(slot, now[index][slot] - then[index][slot]));
    }
    now_rest.iter().zip(then_rest).for_each(|(now, then)| widen(0, now - then));
    (high.into_iter().fold(f64::MIN, f64::max) - low.into_iter().fold(f64::MAX, f64::min)).max(0.0)
}

fn weigh_columns(columns: &[Vec<f64>], weights: &[f64], sums: &mut Vec<f64>) {
    sums.resize(columns[0].len(), 0.0);
    with_vectors(
        #[inline(always)]
        || {
            // Three columns in one pass save two passes over the sums.
            let done = if let ([a, b, c, ..], &[of_a, of_b, of_c, ..]) = (columns, weights) {
                for (sum, ((a, b), c)) in sums.iter_mut().zip(a.iter().zip(b).zip(c)) {
                    *sum = a * of_a + b * of_b + c * of_c;
                }
                3
            } else {
                sums.fill(0.0);
                0
            };
            for (column, &weight) in columns.iter().zip(weights).skip(done) {
                sums.iter_mut().zip(column).for_each(|(sum, cost)| *sum += cost * weight);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::super::potentials::{Potentials, Ties};
    use super::*;
    use crate::graph::{Costs, WeightedSum};
    use crate::simplex::Basis;
    use crate::simplex::tests::random_network;

    /// Weights of 100 bits wander in steps of all sizes, some far below what a float resolves.
    #[test]
    fn an_arc_enters_if_and_only_if_one_improves_exactly() {
        let mut solves_without_full_pricing = 0;
        for seed in 0..12 {
            let (graph, columns) = random_network(seed, 25, 3, [2, 1000, 1 << 30][seed as usize % 3]);
            let floats = columns.iter().map(|column| column.iter().map(|&cost| cost as f64).collect()).collect();
            let (mut list, costs) =
                (CandidateList::new(floats), columns.into_iter().map(Costs::new).collect::<Vec<_>>());
            let (mut basis, mut random) = (Basis::new(&graph), oorandom::Rand32::new(seed));
            basis.minimise(&WeightedSum::of(&costs[0]), &crate::Control::default()).unwrap();
            let (mut potentials, mut weights) =
                (Potentials::new(costs.iter().collect(), &basis), vec![IBig::ONE << 100; 3]);
            for step in 0..60 {
                weights[step % 3] += IBig::ONE << if step < 20 { step } else { random.rand_range(90..101) as usize };
                potentials.set_weights(&weights);
                list.reprice(&potentials.floats);
                let improves = |it: &Potentials<i64>, arcs: Arcs, arc: u32| it.improves(arcs, arc as usize, Ties::Stay);
                while let Some(arc) =
                    list.entering(basis.arcs(), &potentials.floats, &|arc| improves(&potentials, basis.arcs(), arc))
                {
                    assert!(improves(&potentials, basis.arcs(), arc as u32));
                    let cycle = basis.cycle_of(arc);
                    let leaving = basis.leaving(&cycle);
                    basis.pivot(&cycle).into_iter().for_each(|moved| potentials.update(&basis, moved));
                    list.replace_entered(leaving, basis.arcs(), &potentials.floats);
                }
                let exact = WeightedSum::new(costs.iter().zip(weights.clone())).prices::<IBig>(&basis);
                assert!((0..graph.arc_count()).all(|arc| exact.signed_reduced_cost(&basis, arc) >= IBig::ZERO));
                solves_without_full_pricing += usize::from(list.old_weights != potentials.floats.weights);
            }
        }
        assert!(solves_without_full_pricing > 100, "{solves_without_full_pricing}");
    }
}
