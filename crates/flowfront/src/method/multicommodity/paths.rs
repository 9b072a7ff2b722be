//! The pricing problem of trips: for each origin, the shortest paths under the reduced costs of the arcs.

use std::ops::Add;

use dashu_base::Abs;
use dashu_int::IBig;

use crate::control::parallel;
use crate::graph::Dijkstra;
use crate::num::rational::{Rational, common_denominator};
use crate::reduce::expansion::TripNetwork;

/// One job of the pricing scans about this many arcs.
const ARCS_PER_JOB: usize = 50_000;

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Path {
    /// That of its trip.
    pub row: u32,
    /// That of its origin's variables.
    pub offset: u32,
    pub arcs: Box<[u32]>,
}

/// Each arc's reduced cost, which is not negative, and each row's dual value.
pub(super) struct Pricing<L> {
    pub lengths: Vec<L>,
    pub duals: Vec<L>,
}

impl<L: Clone + Default + PartialOrd + Send + Sync> Pricing<L>
where
    for<'a> &'a L: Add<Output = L>,
{
    /// The paths from `source` that are shorter than `cutoff`.
    pub fn tree(&self, network: &TripNetwork, source: u32, cutoff: L) -> Dijkstra<L> {
        let mut paths = Dijkstra::new(cutoff);
        paths.start(network.arcs_out.node_count(), source, L::default());
        while let Some((vertex, distance)) = paths.next_node() {
            for &(arc, head) in network.arcs_out.at(vertex as usize) {
                paths.relax(head, &distance + &self.lengths[arc as usize], arc);
            }
        }
        paths
    }

    /// The shortest path of each trip, if that is shorter than the trip's dual value.
    pub fn improving(&self, network: &TripNetwork) -> Vec<Path> {
        let found =
            parallel::map(network.origins.chunks(ARCS_PER_JOB.div_ceil(network.tails.len().max(1))), |origins| {
                let mut found = Vec::new();
                for origin in origins {
                    let duals = origin.trips.iter().map(|&(_, row)| &self.duals[row as usize]);
                    let Some(cutoff) =
                        duals.filter(|&dual| *dual > L::default()).reduce(|a, b| if b > a { b } else { a })
                    else {
                        continue;
                    };
                    let mut tree = self.tree(network, origin.source, cutoff.clone());
                    for &(vertex, row) in &origin.trips {
                        if tree.distances_mut()[vertex as usize] < self.duals[row as usize] {
                            let arcs =
                                tree.path_back(vertex, |arc| network.tails[arc as usize]).expect("it was reached");
                            found.push(Path { row, offset: origin.offset, arcs: arcs.collect() });
                        }
                    }
                }
                found
            });
        found.into_iter().flatten().collect()
    }
}

/// The paths that improve in the first of the `stages` in which their reduced cost is not zero.
///
/// All stages become one integer length, in which a unit of each outweighs any path's reduced cost in those after it.
pub(super) fn improving_in_order(stages: &[Pricing<Rational>], network: &TripNetwork) -> Vec<Path> {
    let mut combined = vec![IBig::ZERO; stages[0].lengths.len() + stages[0].duals.len()];
    for Pricing { lengths, duals } in stages {
        let denominator = common_denominator(lengths.iter().chain(duals));
        let whole: Vec<_> = lengths.iter().chain(duals).map(|value| value.times_whole(&denominator)).collect();
        let span: IBig = whole.iter().map(Abs::abs).sum::<IBig>() + 1;
        combined.iter_mut().zip(whole).for_each(|(sum, own)| *sum = &*sum * &span + own);
    }
    let narrow = |value: &IBig| i128::try_from(value).ok().filter(|value| value.unsigned_abs() < 1 << 125);
    let arcs = network.tails.len();
    match combined.iter().map(narrow).collect::<Option<Vec<_>>>() {
        Some(mut lengths) => Pricing::<i128> { duals: lengths.split_off(arcs), lengths }.improving(network),
        None => Pricing::<IBig> { duals: combined.split_off(arcs), lengths: combined }.improving(network),
    }
}
