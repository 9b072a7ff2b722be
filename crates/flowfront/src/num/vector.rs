//! Whole-number vectors of any size, of which only the proportions matter.

use std::cmp::Ordering;

use dashu_base::{Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig, Word};
use dashu_ratio::RBig;
use smallvec::SmallVec;

/// One float for each criterion.
pub(crate) type Floats = SmallVec<[f64; 5]>;

/// A vector that for three criteria needs no allocation, which spares a cache miss at each visit.
pub(crate) type Inline = SmallVec<[IBig; 5]>;

/// The value, if it fits. Nearly all do, and machine arithmetic is several times faster.
#[inline(always)]
fn small(value: &IBig) -> Option<i128> {
    let (sign, words) = value.as_sign_words();
    let magnitude = match *words {
        [] => 0,
        [low] => i128::from(low),
        [low, high] => i128::try_from(u128::from(high) << Word::BITS | u128::from(low)).ok()?,
        _ => return None,
    };
    Some(if sign == Sign::Negative { -magnitude } else { magnitude })
}

/// `sum + a × b`, if it all fits.
#[inline(always)]
fn add_product(sum: i128, a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => sum.checked_add(i128::from(a) * i128::from(b)),
        _ => sum.checked_add(a.checked_mul(b)?),
    }
}

/// The sum of products, as far as the shorter vector goes.
pub(crate) fn dot(left: &[IBig], right: &[IBig]) -> IBig {
    let mut sum = 0;
    for index in 0..left.len().min(right.len()) {
        let operands = small(&left[index]).zip(small(&right[index]));
        match operands.and_then(|(a, b)| add_product(sum, a, b)) {
            Some(next) => sum = next,
            None => return left.iter().zip(right).skip(index).fold(sum.into(), |sum: IBig, (a, b)| sum + a * b),
        }
    }
    sum.into()
}

/// `a × left − b × right`, divided so that all but its last entry are in lowest terms. That one is rounded up.
pub(crate) fn combine(a: &IBig, left: &[IBig], b: &IBig, right: &[IBig]) -> Inline {
    combine_small(a, left, b, right).unwrap_or_else(|| {
        let common = IBig::from(a.gcd(b));
        let (a, b) = (a / &common, b / &common);
        let mut sums: Inline = left.iter().zip(right).map(|(left, right)| &a * left - &b * right).collect();
        let (last, others) = sums.split_last_mut().expect("the vectors are not empty");
        let nonzero = others.iter().filter(|sum| !sum.is_zero()).map(UnsignedAbs::unsigned_abs);
        let divisor = IBig::from(nonzero.reduce(Gcd::gcd).unwrap_or(UBig::ONE));
        *last += &divisor - IBig::ONE;
        sums.iter_mut().for_each(|sum| *sum /= &divisor);
        sums
    })
}

fn combine_small(a: &IBig, left: &[IBig], b: &IBig, right: &[IBig]) -> Option<Inline> {
    let (a, b, last) = (small(a)?, small(b)?, left.len() - 1);
    let (mut sums, mut divisor) = (SmallVec::<[i128; 8]>::new(), 0);
    for index in 0..=last {
        sums.push(add_product(add_product(0, a, small(&left[index])?)?, -b, small(&right[index])?)?);
    }
    for sum in &sums[..last] {
        // The divisor is large and the quotients are small, so Euclid takes few steps.
        let mut other = sum.unsigned_abs();
        while divisor != 0 {
            (other, divisor) = (divisor, other % divisor);
        }
        divisor = other;
    }
    let divisor = i128::try_from(divisor).ok()?;
    sums[last] = sums[last].checked_add(divisor - 1)?;
    Some(sums.iter().map(|sum| IBig::from(sum / divisor)).collect())
}

/// Divides out the greatest common divisor.
pub(crate) fn in_lowest_terms(mut weights: Vec<IBig>) -> Vec<IBig> {
    let nonzero = weights.iter().filter(|weight| !weight.is_zero());
    if let Some(divisor) = nonzero.map(UnsignedAbs::unsigned_abs).reduce(Gcd::gcd).filter(|divisor| !divisor.is_one()) {
        weights.iter_mut().for_each(|weight| *weight /= &divisor);
    }
    weights
}

pub(crate) fn weighted_sum(weights: &[IBig], values: &[RBig]) -> RBig {
    values.iter().zip(weights).fold(RBig::ZERO, |sum, (value, weight)| sum + value * weight)
}

/// The numerators over a common denominator, and then that denominator negated.
pub(crate) fn homogeneous(values: &[RBig]) -> Vec<IBig> {
    if values.iter().all(|value| value.denominator().is_one()) {
        return values.iter().map(|value| value.numerator().clone()).chain([IBig::NEG_ONE]).collect();
    }
    let common: UBig = values.iter().map(RBig::denominator).product();
    let numerators = values.iter().map(|value| value.numerator() * (&common / value.denominator()));
    in_lowest_terms(numerators.chain([-IBig::from(common.clone())]).collect())
}

pub(crate) fn unit_vector(length: usize, index: usize) -> Vec<IBig> {
    (0..length).map(|other| IBig::from(other == index)).collect()
}

pub(crate) fn is_negative(value: &IBig) -> bool {
    value.sign() == Sign::Negative
}

pub(crate) fn is_positive(weights: &[IBig]) -> bool {
    weights.iter().all(|weight| *weight > IBig::ZERO)
}

/// The sum of one or more vectors.
pub(crate) fn total<'a>(vectors: impl IntoIterator<Item = &'a [IBig]>) -> Vec<IBig> {
    let mut vectors = vectors.into_iter();
    let mut sum = vectors.next().map(<[IBig]>::to_vec).unwrap_or_default();
    vectors.for_each(|vector| sum.iter_mut().zip(vector).for_each(|(sum, entry)| *sum += entry));
    sum
}

pub(crate) fn bit_length(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| words.len() * Word::BITS as usize - top.leading_zeros() as usize)
}

/// Floats in the proportions of `weights`, the largest between ½ and 1. Each is within two roundings, or if it is
/// tiny, within 2⁻⁹⁵⁹.
pub(crate) fn floats(weights: &[IBig]) -> impl Iterator<Item = f64> {
    let longest = weights.iter().map(bit_length).max().unwrap_or(0);
    weights.iter().map(move |weight| {
        let dropped = bit_length(weight).saturating_sub(63);
        let leading = i64::try_from(weight >> dropped).expect("63 bits fit");
        let halvings = (longest - dropped).min(1022) as u64;
        leading as f64 * f64::from_bits((1023 - halvings) << 52)
    })
}

/// Roughly each weight's share of the whole, after multiplying it by its `scale`.
pub(crate) fn shares(weights: &[IBig], scale: &[f64]) -> Floats {
    let mut shares: Floats = floats(weights).zip(scale).map(|(weight, scale)| weight * scale).collect();
    let sum: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= sum);
    shares
}

/// Orders weights by the first one's share, then the second's, and so on.
pub(crate) fn compare_shares(left: &[IBig], right: &[IBig]) -> Ordering {
    let (left_sum, right_sum): (IBig, IBig) = (left.iter().sum(), right.iter().sum());
    left.iter().map(|weight| weight * &right_sum).cmp(right.iter().map(|weight| weight * &left_sum))
}
