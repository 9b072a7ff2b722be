//! A reduced cost as a function of λ, and the breakpoint at which it turns negative.

use std::cmp::Ordering;

use crate::num::int::{Int, Word};
use crate::simplex::Potential;

/// Thousands of times the relative rounding error of the few operations behind any float here.
pub(super) const TOLERANCE: f64 = 1e-12;

/// `base + λ × rate`: an arc's cost or signed reduced cost, or a node's potential.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ReducedCostPair<C> {
    pub base: C,
    pub rate: C,
}

impl<C: Word> Potential for ReducedCostPair<C> {
    #[inline(always)]
    fn shifted(&self, by: &Self) -> Self {
        self.plus(*by)
    }
}

impl<C: Word> ReducedCostPair<C> {
    pub fn zip(base: &[C], rate: &[C]) -> Vec<Self> {
        base.iter().zip(rate).map(|(&base, &rate)| Self { base, rate }).collect()
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { base: self.base.plus(&other.base), rate: self.rate.plus(&other.rate) }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { base: self.base.minus(&other.base), rate: self.rate.minus(&other.rate) }
    }

    #[inline(always)]
    pub fn signed(self, sign: i8) -> Self {
        Self { base: self.base.signed(sign), rate: self.rate.signed(sign) }
    }

    /// Whether it has a breakpoint.
    #[inline(always)]
    pub fn is_falling(self) -> bool {
        self.rate < C::default()
    }

    /// The λ at which it reaches zero, within three roundings.
    #[inline(always)]
    pub fn breakpoint(self) -> f64 {
        self.base.as_float() / -self.rate.as_float()
    }

    /// Its value at `lambda` in floats, and a bound on the error of cancellation.
    ///
    /// With unit roundoff u, the whole error is at most 3u |λ × rate| + 2u |value|, since |base| is at most the sum
    /// of those two magnitudes. The bound covers the first part. The second changes no sign, and against a margin
    /// it is covered by the share of that margin that is kept in hand.
    #[inline(always)]
    pub fn at(self, lambda: f64) -> (f64, f64) {
        let (base, change) = (self.base.as_float(), lambda * self.rate.as_float());
        (base + change, change.abs() * TOLERANCE)
    }

    /// Exactly, whether this breakpoint comes before that of `other`, which must be falling. If this one is not
    /// falling, `Equal` still means that it is zero at that breakpoint.
    #[inline(always)]
    pub fn compare_breakpoints(self, other: Self) -> Ordering {
        let [a, b, c, d]: [i128; 4] = [other.base, self.rate, self.base, other.rate].map(Into::into);
        if size_of::<C>() <= 8 { (a * b).cmp(&(c * d)) } else { i128::compare_products(a, b, c, d) }
    }
}
