//! Points in 64 or 128 bits. Inner loops hold them in arrays of a few fixed lengths, so that they unroll.

use std::ops::{Shl, Shr};

use dashu_int::IBig;

use crate::halt::Halt;
use crate::num::int::Int;
use crate::reduce::StoredFlow;
use crate::{Class, Error};

/// The width of phase two's values and gaps, whatever that of the instance.
pub(super) trait Value: Int + From<i64> + Shl<u32, Output = Self> + Shr<u32, Output = Self> {
    const ONE: Self;
    /// Above every value, and far enough from the end of the type for the sums that phase two forms.
    const UNLIMITED: Self;
    /// The greatest gap that is searched, and the most that a sum of cycles may change a value by.
    const MOST: Self;

    /// The product, cut off far beyond [`Self::MOST`] so that eight can be added.
    fn product(self, other: Self) -> i128;

    fn clamped(value: i128) -> Self {
        Self::from_i128(value.clamp(-Self::UNLIMITED.wide(), Self::UNLIMITED.wide()))
    }

    /// `divisor` must be positive.
    #[inline(always)]
    fn modulo(self, divisor: Self) -> Self {
        let rest = self % divisor;
        if rest < Self::ZERO { rest + divisor } else { rest }
    }

    /// The quotient, rounded down. `divisor` must be positive.
    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self / divisor - Self::from(i64::from(self % divisor < Self::ZERO))
    }
}

impl Value for i64 {
    const ONE: Self = 1;
    const UNLIMITED: Self = 1 << 61;
    const MOST: Self = 1 << 59;

    #[inline(always)]
    fn product(self, other: Self) -> i128 {
        self.wide() * other.wide()
    }
}

impl Value for i128 {
    const ONE: Self = 1;
    const UNLIMITED: Self = 1 << 121;
    const MOST: Self = 1 << 119;

    #[inline(always)]
    fn product(self, other: Self) -> i128 {
        self.saturating_mul(other).clamp(-1 << 123, 1 << 123)
    }
}

#[derive(Default)]
pub(super) struct FrontPoint {
    pub values: Vec<i128>,
    /// The zero flow if no flows are wanted.
    pub flow: StoredFlow,
    pub class: Option<Class>,
    pub weights: Vec<IBig>,
    pub is_proven: bool,
}

/// The value, which must lie below `unlimited` in size.
pub(super) fn narrow(value: &IBig, unlimited: i128) -> Result<i128, Halt> {
    let value = i128::try_from(value).ok().filter(|value| value.unsigned_abs() < unlimited as u128);
    let too_large = "a point of this whole-number front lies too far from its extreme points; change the unit";
    value.ok_or_else(|| Halt::Refused(Error::unsupported(too_large)))
}

pub(super) fn clamped(value: &IBig) -> i128 {
    i128::try_from(value).map_or(if *value < IBig::ZERO { -i128::UNLIMITED } else { i128::UNLIMITED }, i128::clamped)
}

pub(super) fn padded<V: Value, const N: usize>(values: &[impl Value], filler: V) -> [V; N] {
    std::array::from_fn(|objective| values.get(objective).map_or(filler, |value| V::clamped(value.wide())))
}

pub(super) fn widened(values: &[impl Value]) -> Vec<i128> {
    values.iter().map(|value| value.wide()).collect()
}

#[inline(always)]
pub(super) fn plus<V: Value, const N: usize>(a: [V; N], b: [V; N]) -> [V; N] {
    std::array::from_fn(|objective| a[objective] + b[objective])
}
