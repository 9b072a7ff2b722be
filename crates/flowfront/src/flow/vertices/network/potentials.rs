//! Exact node potentials for every criterion, and their weighted sum in floats with a bound on its error.

use std::cmp::Ordering;

use dashu_int::IBig;
use smallvec::SmallVec;

use crate::flow::vertices::vector::{Floats, floats};
use crate::int::Int;
use crate::reduce::Instance;
use crate::simplex::{Basis, Moved, Objective};

/// What to do with an arc that leaves the weighted sum as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ties {
    Stay,
    /// Enter it if the first criterion that it changes gets better.
    ByPriority,
}

/// The floats are worked out afresh when pivots have made their error bound this many times larger.
const MOST_DECAY: f64 = 65536.0;

#[derive(Clone)]
pub(super) struct Potentials<'a, W> {
    instance: &'a Instance<W>,
    /// Node by node, one potential for each criterion. Only differences mean anything, and they wrap.
    exact: Vec<W>,
    weights: Vec<IBig>,
    /// Each criterion's largest cost, or 1.
    pub largest: Floats,
    /// The weights, scaled so that no arc costs more than 1.
    pub rough_weights: Floats,
    pub rough: Vec<f64>,
    /// No reduced cost worked out from the floats is further than this from the truth.
    pub noise: f64,
    /// No float, and no term of the sums behind one, is larger than this.
    reach: f64,
    noise_limit: f64,
}

impl<'a, W: Int> Potentials<'a, W> {
    pub fn new(instance: &'a Instance<W>, basis: &Basis<W>) -> Self {
        let criteria = instance.criteria();
        let columns: Vec<_> = criteria.iter().map(|of| Objective::of(&of.cost).prices::<W>(basis).potential).collect();
        let nodes = columns[0].len();
        Self {
            instance,
            exact: (0..nodes).flat_map(|node| columns.iter().map(move |column| column[node])).collect(),
            weights: Vec::new(),
            largest: criteria.iter().map(|criterion| criterion.cost.largest().to_f64().max(1.0)).collect(),
            rough_weights: Floats::new(),
            rough: vec![0.0; nodes],
            noise: 0.0,
            reach: 0.0,
            noise_limit: 0.0,
        }
    }

    /// Goes over to `weights`. Returns whether they are new.
    pub fn weigh(&mut self, weights: &[IBig]) -> bool {
        if self.weights == weights {
            return false;
        }
        weights.clone_into(&mut self.weights);
        self.rough_weights = floats(weights).collect();
        let dearest: f64 = self.rough_weights.iter().zip(&self.largest).map(|(weight, cost)| weight * cost).sum();
        self.rough_weights.iter_mut().for_each(|weight| *weight /= dearest);
        self.refresh();
        true
    }

    fn refresh(&mut self) {
        let criteria = self.weights.len();
        self.rough.fill(0.0);
        for (index, weight) in self.rough_weights.iter().enumerate() {
            let root = self.exact[self.exact.len() - criteria + index];
            for (sum, node) in self.rough.iter_mut().zip(self.exact.chunks_exact(criteria)) {
                *sum += weight * node[index].minus(&root).to_f64();
            }
        }
        // A potential is the cost of a path from the root.
        self.reach = self.rough.len() as f64;
        self.noise = 4.0 * self.rounding();
        self.noise_limit = MOST_DECAY * self.noise;
    }

    /// A bound on the error of one weighted sum, or of adding it to a potential.
    fn rounding(&self) -> f64 {
        (self.weights.len() + 8) as f64 * f64::EPSILON * self.reach
    }

    /// The arc's exact reduced cost in each criterion.
    #[inline]
    pub fn reduced(&self, arc: usize) -> impl Iterator<Item = W> + Clone {
        let (criteria, (tail, head)) = (self.instance.criteria(), self.instance.graph.ends(arc));
        let ends = self.exact[tail * criteria.len()..].iter().zip(&self.exact[head * criteria.len()..]);
        criteria.iter().zip(ends).map(move |(criterion, (tail, head))| criterion.cost[arc].plus(tail).minus(head))
    }

    /// Whether moving `arc` the way of `sign` is better, exactly.
    pub fn improves(&self, arc: usize, sign: i8, ties: Ties) -> bool {
        let slopes = self.reduced(arc).map(|reduced| reduced.signed(sign));
        let Some(first) = slopes.clone().find(|&slope| slope != W::ZERO) else { return false };
        let sum = slopes.zip(&self.weights).fold(IBig::ZERO, |sum, (slope, weight)| sum + weight * slope.big());
        match sum.cmp(&IBig::ZERO) {
            Ordering::Equal => ties == Ties::ByPriority && first < W::ZERO,
            order => order.is_lt(),
        }
    }

    /// Brings the potentials in line with a pivot that `basis` has just made.
    pub fn follow(&mut self, basis: &Basis<W>, moved: Moved) {
        let tree = basis.tree();
        let link = tree.link(moved.top as usize);
        let way = if link.points_up == tree.is_smaller_side(moved.top) { -1 } else { 1 };
        let shift: SmallVec<[W; 5]> = self.reduced(link.arc as usize).map(|reduced| reduced.signed(way)).collect();
        let terms = shift.iter().zip(&self.rough_weights).map(|(shift, weight)| weight * shift.to_f64());
        let (rough_shift, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        let (exact, rough, shift) = (&mut self.exact[..], &mut self.rough[..], &shift[..]);
        tree.visit_smaller_side(moved.top, |node| {
            rough[node] += rough_shift;
            for (potential, shift) in exact[node * shift.len()..][..shift.len()].iter_mut().zip(shift) {
                *potential = potential.plus(shift);
            }
        });
        self.reach += size;
        self.noise += 4.0 * self.rounding();
        if self.noise > self.noise_limit {
            self.refresh();
        }
    }
}
