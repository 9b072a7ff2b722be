//! The few arcs that can enter while the weights and potentials stay near those of a full pricing.
//!
//! A full pricing leaves out each arc whose reduced cost is at least `margin` on the right side. Such
//! an arc cannot improve until its cost and the potentials have together drifted by that much.

use std::sync::Arc;

use super::potentials::{Potentials, Ties};
use crate::flow::vertices::vector::Floats;
use crate::int::Int;
use crate::reduce::Instance;
use crate::simplex::Basis;

/// A full pricing aims to watch one in this many of the nonbasic arcs.
const ONE_IN: usize = 8;
/// The margin is judged from about this many arcs.
const SAMPLE: usize = 128;
/// A scan pauses when it has found this many improving arcs.
const ENOUGH: usize = 24;

#[derive(Clone, Copy)]
struct Watched {
    arc: u32,
    tail: u32,
    head: u32,
}

#[derive(Clone, Default)]
pub(super) struct Watchlist {
    /// For each criterion, the cost of every arc.
    columns: Arc<[Vec<f64>]>,
    /// The basic arcs of the full pricing are here too, since they can leave.
    arcs: Vec<Watched>,
    /// For each criterion, the cost of each watched arc.
    watched_columns: Vec<Vec<f64>>,
    /// The weighted cost of each watched arc.
    costs: Vec<f64>,
    /// The places in `arcs` of those that improved when last priced.
    improving: Vec<u32>,
    cursor: usize,
    margin: f64,
    weights_then: Floats,
    potentials_then: Vec<f64>,
    /// Room for the reduced cost of every arc.
    slopes: Vec<f64>,
}

impl Watchlist {
    pub fn new<W: Int>(instance: &Instance<W>) -> Self {
        let columns = instance.criteria().iter().map(|of| of.cost.iter().map(|cost| cost.to_f64()).collect());
        let watched_columns = vec![Vec::new(); instance.criterion_count];
        Self { columns: columns.collect(), watched_columns, ..Self::default() }
    }

    /// Follows a change of weights.
    pub fn reprice<W: Int>(&mut self, potentials: &Potentials<W>) {
        weigh_columns(&self.watched_columns, &potentials.rough_weights, &mut self.costs);
    }

    /// An arc that improves, or `None` if there is none in the whole network.
    pub fn entering<W: Int>(&mut self, basis: &Basis<W>, potentials: &Potentials<W>, ties: Ties) -> Option<usize> {
        let mut is_fresh = false;
        loop {
            if let Some(arc) = self.best_known(basis, potentials, ties) {
                return Some(arc);
            }
            self.scan(basis, potentials, ties);
            if self.improving.is_empty() {
                if is_fresh || self.drift(potentials) < self.margin {
                    return None;
                }
                self.price_all(basis, potentials);
                is_fresh = true;
            }
        }
    }

    /// Prices the arcs that improved before, and takes the steepest that still does.
    fn best_known<W: Int>(&mut self, basis: &Basis<W>, potentials: &Potentials<W>, ties: Ties) -> Option<usize> {
        let (mut steepest, mut best) = (f64::INFINITY, None);
        self.improving.retain(|&place| {
            let Watched { arc, tail, head } = self.arcs[place as usize];
            let sign = basis.signs()[arc as usize];
            let slope = slope(self.costs[place as usize], &potentials.rough, tail, head, sign);
            let improves = slope < -potentials.noise
                || (slope <= potentials.noise && potentials.improves(arc as usize, sign, ties));
            if improves && slope < steepest {
                (steepest, best) = (slope, Some(arc as usize));
            }
            improves
        });
        best
    }

    /// Goes on round the watched arcs, once at most, until it has enough that improve.
    fn scan<W: Int>(&mut self, basis: &Basis<W>, potentials: &Potentials<W>, ties: Ties) {
        let (signs, rough, noise) = (basis.signs(), &potentials.rough[..], potentials.noise);
        for stretch in [self.cursor..self.arcs.len(), 0..self.cursor] {
            let priced = self.arcs[stretch.clone()].iter().zip(&self.costs[stretch.clone()]);
            for (place, (&Watched { arc, tail, head }, &cost)) in stretch.zip(priced) {
                let sign = signs[arc as usize];
                let slope = slope(cost, rough, tail, head, sign);
                if slope <= noise && (slope < -noise || potentials.improves(arc as usize, sign, ties)) {
                    self.improving.push(place as u32);
                    if self.improving.len() == ENOUGH {
                        self.cursor = place + 1;
                        return;
                    }
                }
            }
        }
    }

    /// A bound on how far any reduced cost has moved since the full pricing.
    fn drift<W: Int>(&self, potentials: &Potentials<W>) -> f64 {
        let changes = potentials.rough_weights.iter().zip(&self.weights_then).map(|(now, then)| (now - then).abs());
        let of_costs: f64 = changes.zip(&potentials.largest).map(|(change, cost)| change * cost).sum();
        let moves = potentials.rough.iter().zip(&self.potentials_then).map(|(now, then)| now - then);
        let widen = |(low, high), by| (if by < low { by } else { low }, if by > high { by } else { high });
        let first = moves.clone().next().unwrap_or(0.0);
        let (low, high) = moves.fold((first, first), widen);
        of_costs + (high - low) + 2.0 * potentials.noise
    }

    fn price_all<W: Int>(&mut self, basis: &Basis<W>, potentials: &Potentials<W>) {
        let (graph, rough) = (basis.graph(), &potentials.rough[..]);
        weigh_columns(&self.columns, &potentials.rough_weights, &mut self.slopes);
        let ends = graph.tails.iter().zip(&graph.heads);
        for ((cost, (&tail, &head)), &sign) in self.slopes.iter_mut().zip(ends).zip(basis.signs()) {
            *cost = slope(*cost, rough, tail, head, sign);
        }
        let bar = self.bar().max(4.0 * potentials.noise);
        self.margin = bar - 2.0 * potentials.noise;
        let tree = basis.tree();
        let basic = (0..tree.root()).map(|node| tree.link(node)).filter(|link| !link.is_artificial());
        let near = (0..).zip(&self.slopes).filter(|&(_, &slope)| slope < bar).map(|(arc, _)| arc);
        let watched = |arc: u32| Watched { arc, tail: graph.tails[arc as usize], head: graph.heads[arc as usize] };
        self.arcs.clear();
        self.arcs.extend(near.chain(basic.map(|link| link.arc)).map(watched));
        for (watched, column) in self.watched_columns.iter_mut().zip(&*self.columns) {
            watched.clear();
            watched.extend(self.arcs.iter().map(|watched| column[watched.arc as usize]));
        }
        self.reprice(potentials);
        self.cursor = 0;
        self.weights_then.clone_from(&potentials.rough_weights);
        self.potentials_then.clone_from(&potentials.rough);
    }

    /// The slope that about one in [`ONE_IN`] of the arcs that do not improve stay below.
    fn bar(&self) -> f64 {
        let spaced = self.slopes.iter().step_by((self.slopes.len() / SAMPLE) | 1);
        let mut sample: Vec<_> = spaced.copied().filter(|slope| (0.0..NEVER / 2.0).contains(slope)).collect();
        let rank = sample.len() / ONE_IN;
        if sample.is_empty() { 0.0 } else { *sample.select_nth_unstable_by(rank, f64::total_cmp).1 }
    }
}

/// The slope of an arc that cannot enter.
const NEVER: f64 = 1e300;

/// Roughly what moving an arc one unit off its bound costs. Tables keep it free of branches.
#[inline(always)]
fn slope(cost: f64, potentials: &[f64], tail: u32, head: u32, sign: i8) -> f64 {
    let (factor, offset) = [(0.0, NEVER), (1.0, 0.0), (0.0, NEVER), (-1.0, 0.0)][sign as usize & 3];
    (cost + potentials[tail as usize] - potentials[head as usize]) * factor + offset
}

fn weigh_columns(columns: &[Vec<f64>], weights: &[f64], sums: &mut Vec<f64>) {
    sums.clear();
    sums.extend(columns[0].iter().map(|cost| cost * weights[0]));
    for (column, weight) in columns.iter().zip(weights).skip(1) {
        sums.iter_mut().zip(column).for_each(|(sum, cost)| *sum += cost * weight);
    }
}
