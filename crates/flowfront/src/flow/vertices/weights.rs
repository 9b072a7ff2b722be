//! Short weights in place of the long ones that corners have.

use dashu_int::IBig;

use super::domain::Domain;
use super::vector::{bit_length, shares};
use crate::int::Int;
use crate::reduce::{Instance, in_lowest_terms};

/// Weights in `domain`, positive wherever it allows, that tend to `weights` as `bits` grows.
pub(super) fn nearby(weights: &[IBig], bits: usize, domain: &Domain) -> Vec<IBig> {
    let shortest = weights.iter().map(bit_length).filter(|&length| length > 0).min().unwrap_or(0);
    let rounded: Vec<_> = weights.iter().map(|weight| ((weight << bits) >> shortest).max(IBig::ONE)).collect();
    in_lowest_terms(if domain.contains(&rounded) {
        rounded
    } else {
        let lead = (bits + domain.centre.iter().map(bit_length).max().unwrap_or(0)).saturating_sub(shortest);
        weights.iter().zip(&domain.centre).map(|(weight, centre)| (weight << lead) + centre).collect()
    })
}

/// Finds weights that are small whole numbers in the user's units.
pub(super) struct Rounder {
    /// One weight of the instance, in the user's.
    units: Vec<f64>,
    /// One weight of the user's, in the instance's, up to a common factor.
    steps: Vec<IBig>,
}

impl Rounder {
    pub fn new<W: Int>(instance: &Instance<W>) -> Self {
        let units: Vec<_> = instance.criteria().iter().map(|criterion| IBig::from(criterion.unit.clone())).collect();
        let common: IBig = units.iter().product();
        let steps = in_lowest_terms(units.iter().map(|unit| &common / unit).collect());
        Self { units: units.iter().map(|unit| unit.to_f64().value()).collect(), steps }
    }

    /// Rounds the middle of `corners` ever more finely, until the weights are positive and `fit`.
    ///
    /// They must have a positive product with each of the `rivals`, which sorts most tries out in floats.
    pub fn inside(&self, corners: &[&[IBig]], rivals: &[Vec<f64>], fit: impl Fn(&[IBig]) -> bool) -> Option<Vec<IBig>> {
        let mut middle = vec![0.0; self.units.len()];
        for corner in corners {
            middle.iter_mut().zip(shares(corner, &self.units)).for_each(|(sum, share)| *sum += share);
        }
        let largest = middle.iter().copied().fold(0.0, f64::max);
        let sizes = std::iter::successors(Some(1_u64), |size| Some(size + 1 + size / 4));
        sizes.take_while(|&size| size < 1 << 50).find_map(|size| {
            let rounded = || middle.iter().map(|share| ((share / largest * size as f64 + 0.5) as i64).max(1));
            let lead = |rival: &Vec<f64>| -> f64 {
                rounded().zip(rival).zip(&self.units).map(|((weight, rise), unit)| weight as f64 * rise / unit).sum()
            };
            let exact = || rounded().zip(&self.steps).map(|(weight, step)| step * weight).collect::<Vec<_>>();
            rivals.iter().all(|rival| lead(rival) > 0.0).then(exact).filter(|weights| fit(weights))
        })
    }
}
