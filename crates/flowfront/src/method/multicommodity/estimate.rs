//! A nearly optimal routing of trips, from which the simplex starts.
//!
//! Column generation from shortest paths alone spends most of its pivots on dual values that swing widely. So the
//! capacities are first priced by an augmented Lagrangian, and each trip's flow is shifted among its paths by gradient
//! projection, as in traffic assignment (Larsson and Yuan 2004). Nothing here needs to be right.

use super::paths::{Path, Pricing};
use crate::Control;
use crate::graph::ForwardStar;
use crate::num::rational::Rational;
use crate::reduce::expansion::Program;

const MOST_ROUNDS: usize = 40;
const PASSES_PER_ROUND: usize = 12;
/// An overload by a whole capacity adds this many typical arc costs to its price.
const STIFFNESS: f64 = 4.0;
/// The share of the penalty that each pass moves into the multiplier.
const DAMPING: f64 = 0.3;

pub(super) struct Estimate {
    /// For each trip its paths in use, the heaviest first.
    pub paths: Vec<Vec<(Path, f64)>>,
    /// For each row, about the price of its capacity.
    pub prices: Vec<f64>,
    /// The cost of a typical arc.
    pub arc_cost: f64,
}

#[derive(Clone, Default)]
struct Capacity {
    /// The load less the capacity.
    excess: f64,
    multiplier: f64,
    stiffness: f64,
}

impl Capacity {
    fn price(&self) -> f64 {
        (self.multiplier + self.stiffness * self.excess).max(0.0)
    }
}

struct Routing<'a> {
    costs: &'a [f64],
    /// Each arc's rows, among those that just add up flows.
    rows_of: ForwardStar,
    capacities: Vec<Capacity>,
    /// For the two paths at hand, by how much each row's load changes.
    rates: Vec<i8>,
}

pub(super) fn estimate(program: &Program, costs: &[f64], control: &Control) -> Estimate {
    let (network, rows) = (&program.paths, &program.rows);
    let mut paths: Vec<Vec<(Path, f64)>> = rows.iter().map(|_| Vec::new()).collect();
    let mut routing = Routing::new(program, costs);
    let (mut total, mut arcs) = (0.0, 0.0);
    for path in routing.pricing(&paths).improving(network) {
        let demand = rows[path.row as usize].bounds[0].as_ref().map_or(0.0, Rational::to_f64);
        (total, arcs) = (total + routing.length(&path), arcs + path.arcs.len() as f64);
        routing.load(&path, demand);
        paths[path.row as usize].push((path, demand));
    }
    let (arc_cost, trips) = (if total > 0.0 { total / arcs } else { 1.0 }, paths.iter().flatten().count());
    for (capacity, row) in routing.capacities.iter_mut().zip(rows) {
        capacity.stiffness =
            STIFFNESS * arc_cost / row.bounds[1].as_ref().map_or(0.0, Rational::to_f64).max(program.size);
    }
    for _ in 0..MOST_ROUNDS {
        let found = routing.pricing(&paths).improving(network);
        let is_settled = found.len() <= trips / 200;
        found.into_iter().for_each(|path| paths[path.row as usize].push((path, 0.0)));
        for _ in 0..PASSES_PER_ROUND {
            paths.iter_mut().filter(|own| own.len() > 1).for_each(|own| routing.shift(own));
            routing.capacities.iter_mut().for_each(|it| it.multiplier += DAMPING * (it.price() - it.multiplier));
        }
        paths.iter_mut().for_each(|own| own.sort_by(|a, b| b.1.total_cmp(&a.1)));
        if (is_settled && routing.is_nearly_feasible(arc_cost)) || control.is_stopped() {
            break;
        }
        paths.iter_mut().for_each(|own| own.truncate(own.partition_point(|(_, flow)| *flow > 0.0).max(1)));
    }
    Estimate { paths, prices: routing.capacities.iter().map(Capacity::price).collect(), arc_cost }
}

impl<'a> Routing<'a> {
    fn new(program: &Program, costs: &'a [f64]) -> Self {
        let (arcs, mut capacities) = (program.paths.tails.len(), vec![Capacity::default(); program.rows.len()]);
        let (mut members, mut rows) = (Vec::new(), Vec::new());
        for (index, row) in
            (0..).zip(&program.rows).filter(|(_, row)| row.entries.iter().all(|it| it.1 == Rational::ONE))
        {
            if let [None, Some(most)] = &row.bounds {
                capacities[index as usize].excess = -most.to_f64();
                members.extend(row.entries.iter().map(|&(arc, _)| arc).filter(|&arc| (arc as usize) < arcs));
                rows.resize(members.len(), index);
            }
        }
        let rows_of = ForwardStar::new(arcs, &members).map(|&at| rows[at as usize]);
        Self { costs: &costs[..arcs], rows_of, rates: vec![0; capacities.len()], capacities }
    }

    fn arc_length(&self, arc: usize) -> f64 {
        self.rows_of
            .at(arc)
            .iter()
            .fold(self.costs[arc].max(0.0), |sum, &row| sum + self.capacities[row as usize].price())
    }

    fn length(&self, path: &Path) -> f64 {
        path.arcs.iter().map(|&arc| self.arc_length(arc as usize)).sum()
    }

    fn load(&mut self, path: &Path, amount: f64) {
        for &arc in &path.arcs {
            self.rows_of.at(arc as usize).iter().for_each(|&row| self.capacities[row as usize].excess += amount);
        }
    }

    /// Asks for the paths that are clearly shorter than all that are known.
    fn pricing(&self, paths: &[Vec<(Path, f64)>]) -> Pricing<f64> {
        let shortest =
            |own: &Vec<(Path, f64)>| own.iter().map(|(path, _)| 0.9999 * self.length(path)).fold(f64::MAX, f64::min);
        Pricing {
            lengths: (0..self.costs.len()).map(|arc| self.arc_length(arc)).collect(),
            duals: paths.iter().map(shortest).collect(),
        }
    }

    fn is_nearly_feasible(&self, arc_cost: f64) -> bool {
        self.capacities.iter().all(|capacity| capacity.excess * capacity.stiffness < 0.02 * STIFFNESS * arc_cost)
    }

    /// Moves flow from each of a trip's paths to its shortest, by a Newton step.
    fn shift(&mut self, paths: &mut [(Path, f64)]) {
        let lengths = paths.iter().map(|(path, _)| self.length(path));
        let best = lengths.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
        paths.swap(0, best);
        let [(shortest, gained), others @ ..] = paths else { return };
        for (path, flow) in others.iter_mut().filter(|(_, flow)| *flow > 0.0) {
            let rows = |path: &'_ Path| {
                path.arcs
                    .iter()
                    .flat_map(|&arc| self.rows_of.at(arc as usize))
                    .map(|&row| row as usize)
                    .collect::<Vec<_>>()
            };
            let [gaining, losing] = [rows(shortest), rows(path)];
            gaining.iter().for_each(|&row| self.rates[row] = 1);
            losing.iter().for_each(|&row| self.rates[row] -= 1);
            let mut slope = 0.0;
            for row in gaining.into_iter().chain(losing) {
                let (Capacity { excess, multiplier, stiffness }, rate) =
                    (&self.capacities[row], std::mem::take(&mut self.rates[row]));
                let most_excess = excess + if rate > 0 { *flow } else { 0.0 };
                slope += if rate != 0 && multiplier + stiffness * most_excess > 0.0 { *stiffness } else { 0.0 };
            }
            let amount = flow.min((self.length(path) - self.length(shortest)).max(0.0) / (slope + f64::MIN_POSITIVE));
            (*flow, *gained) = (*flow - amount, *gained + amount);
            self.load(path, -amount);
            self.load(shortest, amount);
        }
    }
}
