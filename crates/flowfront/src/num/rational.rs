//! An exact fraction that stays in two machine words while it can.
//!
//! The bases of network problems are nearly triangular, so almost every number in an exact pivot is a small integer.

use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// Always in lowest terms, and `Small` whenever both parts fit in 63 bits, so equal values have equal forms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rational {
    Small(i64, NonZeroU64),
    Big(Box<RBig>),
}

use Rational::{Big, Small};

const WHOLE: NonZeroU64 = NonZeroU64::MIN;

impl Rational {
    pub const ZERO: Self = Small(0, WHOLE);
    pub const ONE: Self = Small(1, WHOLE);
    pub const MINUS_ONE: Self = Small(-1, WHOLE);

    /// `denominator` must be positive, and the fraction in lowest terms.
    #[inline]
    fn reduced(numerator: i128, denominator: u128) -> Self {
        match NonZeroU64::new(denominator as u64) {
            Some(small) if (numerator.unsigned_abs() | denominator) >> 63 == 0 => Small(numerator as i64, small),
            _ => Big(Box::new(RBig::from_parts(numerator.into(), denominator.into()))),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    /// −1, 0 or 1.
    #[inline]
    pub fn sign(&self) -> i8 {
        match self {
            Small(numerator, _) => numerator.signum() as i8,
            Big(big) => 1 - 2 * i8::from(*big.numerator() < IBig::ZERO),
        }
    }

    pub fn is_whole(&self) -> bool {
        match self {
            Small(_, denominator) => *denominator == WHOLE,
            Big(big) => big.denominator().is_one(),
        }
    }

    pub fn denominator(&self) -> UBig {
        match self {
            Small(_, denominator) => denominator.get().into(),
            Big(big) => big.denominator().clone(),
        }
    }

    pub fn floor(&self) -> Self {
        match self {
            Small(numerator, denominator) => numerator.div_euclid(denominator.get() as i64).into(),
            Big(big) => RBig::from(big.floor()).into(),
        }
    }

    pub fn ceil(&self) -> Self {
        -&(-self).floor()
    }

    pub fn abs(&self) -> Self {
        if self.sign() < 0 { -self } else { self.clone() }
    }

    /// The greatest number of which both are whole multiples; 0 if both are.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return (self + other).abs();
        }
        (other / &Self::from(RBig::from((self / other).denominator()))).abs()
    }

    /// Off by at most three roundings, unless it overflows or underflows.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self {
            Small(numerator, WHOLE) => *numerator as f64,
            Small(numerator, denominator) => *numerator as f64 / denominator.get() as f64,
            Big(big) => big.to_f64_fast(),
        }
    }

    pub fn to_big(&self) -> RBig {
        match self {
            Small(numerator, WHOLE) => (*numerator).into(),
            Small(numerator, denominator) => RBig::from_parts((*numerator).into(), denominator.get().into()),
            Big(big) => (**big).clone(),
        }
    }

    /// The value times a multiple of its denominator.
    pub fn times_whole(&self, multiple: &UBig) -> IBig {
        match self {
            Small(numerator, denominator) => IBig::from(multiple / denominator.get()) * numerator,
            Big(big) => big.numerator() * (multiple / big.denominator()),
        }
    }

    /// Adds `left` times `right`.
    #[inline(always)]
    pub fn add_product(&mut self, left: &Self, right: &Self) {
        if let (Small(sum, WHOLE), &Small(a, WHOLE), &Small(b, WHOLE)) = (&mut *self, left, right)
            && let Some(total @ -0x7FFF_FFFF_FFFF_FFFF..) =
                a.checked_mul(b).and_then(|product| product.checked_add(*sum))
        {
            *sum = total;
        } else {
            self.add_fraction_product(left, right);
        }
    }

    #[inline(never)]
    fn add_fraction_product(&mut self, left: &Self, right: &Self) {
        if !left.is_zero() && !right.is_zero() {
            *self += &(left * right);
        }
    }

    #[cold]
    fn in_big(&self, other: &Self, operation: fn(&RBig, &RBig) -> RBig) -> Self {
        match (self, other) {
            (Big(own), Big(other)) => operation(own, other),
            (Big(own), _) => operation(own, &other.to_big()),
            (_, Big(other)) => operation(&self.to_big(), other),
            _ => operation(&self.to_big(), &other.to_big()),
        }
        .into()
    }

    fn fraction_sum(&self, other: &Self) -> Self {
        let (&Small(a, b), &Small(c, d)) = (self, other) else { return self.in_big(other, |a, b| a + b) };
        // Knuth's way, which keeps the greatest common divisors within one word.
        let common = gcd(b.get(), d.get());
        let (b, d) = (b.get() / common, d.get() / common);
        let numerator = i128::from(a) * i128::from(d) + i128::from(c) * i128::from(b);
        if common == 1 {
            return Self::reduced(numerator, u128::from(b) * u128::from(d));
        }
        let shared = gcd((numerator.unsigned_abs() % u128::from(common)) as u64, common);
        Self::reduced(numerator / i128::from(shared), u128::from(b) * u128::from(d * (common / shared)))
    }

    fn fraction_product(&self, other: &Self) -> Self {
        let (&Small(a, b), &Small(c, d)) = (self, other) else { return self.in_big(other, |a, b| a * b) };
        let (left, right) = (gcd(a.unsigned_abs(), d.get()), gcd(c.unsigned_abs(), b.get()));
        let numerator = i128::from(a / left as i64) * i128::from(c / right as i64);
        Self::reduced(numerator, u128::from(b.get() / right) * u128::from(d.get() / left))
    }
}

/// `b` must be positive.
#[inline]
fn gcd(a: u64, b: u64) -> u64 {
    if a == 1 || b == 1 { 1 } else { (a % b).gcd(b) }
}

/// The least common multiple of the denominators.
pub(crate) fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Rational>) -> UBig {
    let denominators = values.into_iter().filter(|value| !value.is_whole()).map(Rational::denominator);
    denominators.fold(UBig::ONE, |common, next| &next / (&common).gcd(&next) * common)
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        Self::reduced(value.into(), 1)
    }
}

impl From<RBig> for Rational {
    fn from(value: RBig) -> Self {
        match (i64::try_from(value.numerator()), u64::try_from(value.denominator())) {
            (Ok(numerator), Ok(denominator)) => Self::reduced(numerator.into(), denominator.into()),
            _ => Big(Box::new(value)),
        }
    }
}

impl From<&IBig> for Rational {
    fn from(value: &IBig) -> Self {
        RBig::from(value.clone()).into()
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: Self) -> Rational {
        match (self, other) {
            (&Small(a, WHOLE), &Small(b, WHOLE)) => Rational::reduced(i128::from(a) + i128::from(b), 1),
            (Small(0, _), only) | (only, Small(0, _)) => only.clone(),
            _ => self.fraction_sum(other),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    #[inline]
    fn sub(self, other: Self) -> Rational {
        if let Big(_) = other { self.in_big(other, |a, b| a - b) } else { self + &-other }
    }
}

impl Mul for &Rational {
    type Output = Rational;

    #[inline]
    fn mul(self, other: Self) -> Rational {
        match (self, other) {
            (&Small(a, WHOLE), &Small(b, WHOLE)) => Rational::reduced(i128::from(a) * i128::from(b), 1),
            (Small(0, _), _) | (_, Small(0, _)) => Rational::ZERO,
            (Small(1, WHOLE), only) | (only, Small(1, WHOLE)) => only.clone(),
            (Small(-1, WHOLE), only) | (only, Small(-1, WHOLE)) => -only,
            _ => self.fraction_product(other),
        }
    }
}

impl Div for &Rational {
    type Output = Rational;

    #[inline]
    fn div(self, divisor: Self) -> Rational {
        match *divisor {
            Small(numerator, denominator) => {
                let inverse = NonZeroU64::new(numerator.unsigned_abs()).expect("a divisor is not zero");
                self * &Small(denominator.get() as i64 * numerator.signum(), inverse)
            }
            Big(_) => self.in_big(divisor, |a, b| a / b),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        match self {
            &Small(numerator, denominator) => Small(-numerator, denominator),
            Big(big) => Big(Box::new(-&**big)),
        }
    }
}

impl AddAssign<&Self> for Rational {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        *self = &*self + other;
    }
}

impl SubAssign<&Self> for Rational {
    #[inline]
    fn sub_assign(&mut self, other: &Self) {
        *self = &*self - other;
    }
}

impl std::iter::Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| &sum + &term)
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (&Small(a, b), &Small(c, d)) => {
                (i128::from(a) * i128::from(d.get())).cmp(&(i128::from(c) * i128::from(b.get())))
            }
            _ => self.sign().cmp(&other.sign()).then_with(|| self.to_big().cmp(&other.to_big())),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_unbounded_fractions_across_the_word_size() {
        let parts = [1, 2, 6, 35, (1 << 32) + 1, (1 << 62) + 3, (1 << 63) - 1, 1 << 63, 3 << 70_u32];
        let numerators = parts.iter().flat_map(|&part: &i128| [part, -part]).chain([0]);
        let fraction = |numerator: i128| parts.map(|part| RBig::from(numerator) / IBig::from(part));
        let values: Vec<_> = numerators.flat_map(fraction).collect();
        for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let (x, y) = (&Rational::from(a.clone()), &Rational::from(b.clone()));
            assert_eq!([x + y, x - y, x * y], [a + b, a - b, a * b].map(Rational::from));
            assert_eq!(
                (x.cmp(y), x.floor().to_big(), x.ceil().to_big()),
                (a.cmp(b), a.floor().into(), a.ceil().into())
            );
            let mut sum = y.clone();
            sum.add_product(x, y);
            assert_eq!(sum, (b + a * b).into());
            if !y.is_zero() {
                let divisor = x.gcd(y);
                assert_eq!(x / y, (a / b).into());
                assert_eq!((x / &divisor).gcd(&(y / &divisor)), Rational::ONE);
            }
        }
    }
}
