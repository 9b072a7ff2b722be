//! Whole-number vectors of any size, of which only the proportions matter.

use std::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use smallvec::SmallVec;

use crate::reduce::in_lowest_terms;

/// One float for each criterion.
pub(super) type Floats = SmallVec<[f64; 5]>;

/// The sum of products, as far as the shorter vector goes.
pub(super) fn dot(left: &[IBig], right: &[IBig]) -> IBig {
    left.iter().zip(right).fold(IBig::ZERO, |sum, (a, b)| sum + a * b)
}

pub(super) fn weighted_sum(weights: &[IBig], values: &[RBig]) -> RBig {
    values.iter().zip(weights).fold(RBig::ZERO, |sum, (value, weight)| sum + value * weight)
}

/// The numerators over a common denominator, and then that denominator negated.
pub(super) fn homogeneous(values: &[RBig]) -> Vec<IBig> {
    let fractional = values.iter().map(RBig::denominator).filter(|denominator| !denominator.is_one());
    let common: UBig = fractional.product();
    let numerators = values.iter().map(|value| value.numerator() * (&common / value.denominator()));
    let row = numerators.chain([-IBig::from(common.clone())]).collect();
    if common.is_one() { row } else { in_lowest_terms(row) }
}

pub(super) fn unit_vector(length: usize, index: usize) -> Vec<IBig> {
    (0..length).map(|other| IBig::from(other == index)).collect()
}

pub(super) fn is_positive(weights: &[IBig]) -> bool {
    weights.iter().all(|weight| *weight > IBig::ZERO)
}

/// The sum of one or more vectors.
pub(super) fn total<'a>(vectors: impl IntoIterator<Item = &'a [IBig]>) -> Vec<IBig> {
    let mut vectors = vectors.into_iter();
    let mut sum = vectors.next().map(<[IBig]>::to_vec).unwrap_or_default();
    vectors.for_each(|vector| sum.iter_mut().zip(vector).for_each(|(sum, entry)| *sum += entry));
    sum
}

pub(super) fn bit_length(value: &IBig) -> usize {
    value.unsigned_abs().bit_len()
}

/// Floats in the proportions of `weights`, each within a few roundings, the largest between ½ and 1.
pub(super) fn floats(weights: &[IBig]) -> impl Iterator<Item = f64> {
    let longest = weights.iter().map(bit_length).max().unwrap_or(0);
    weights.iter().map(move |weight| {
        let dropped = bit_length(weight).saturating_sub(63);
        let leading = i64::try_from(weight >> dropped).expect("63 bits fit");
        let halvings = (longest - dropped).min(1022) as u64;
        leading as f64 * f64::from_bits((1023 - halvings) << 52)
    })
}

/// Roughly each weight's share of the whole, after multiplying it by its `scale`.
pub(super) fn shares(weights: &[IBig], scale: &[f64]) -> Floats {
    let mut shares: Floats = floats(weights).zip(scale).map(|(weight, scale)| weight * scale).collect();
    let sum: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= sum);
    shares
}

/// Orders weights by the first one's share, then the second's, and so on.
pub(super) fn compare_shares(left: &[IBig], right: &[IBig]) -> Ordering {
    let (left_sum, right_sum): (IBig, IBig) = (left.iter().sum(), right.iter().sum());
    left.iter().map(|weight| weight * &right_sum).cmp(right.iter().map(|weight| weight * &left_sum))
}
