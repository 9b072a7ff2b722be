//! Cost vectors, and their weighted sums.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::num::int::Int;

/// One cost for each arc. Dereferences to the slice.
#[derive(Clone, Debug)]
pub(crate) struct Costs<W> {
    values: Vec<W>,
    largest: W,
}

impl<W: Int> Costs<W> {
    pub fn new(values: Vec<W>) -> Self {
        let largest = values.iter().map(|cost| cost.magnitude()).max().unwrap_or(W::ZERO);
        Self { values, largest }
    }

    /// The largest magnitude.
    pub fn largest(&self) -> W {
        self.largest
    }
}

impl<W> std::ops::Deref for Costs<W> {
    type Target = [W];

    fn deref(&self) -> &[W] {
        &self.values
    }
}

/// A sum of cost vectors with integer weights of any size and sign.
#[derive(Clone, Debug)]
pub(crate) struct WeightedSum<'a, W> {
    pub terms: Vec<(&'a Costs<W>, IBig)>,
}

impl<'a, W: Int> WeightedSum<'a, W> {
    pub fn new(terms: impl IntoIterator<Item = (&'a Costs<W>, IBig)>) -> Self {
        let terms = terms.into_iter().filter(|(costs, weight)| !weight.is_zero() && costs.largest != W::ZERO);
        Self { terms: terms.collect() }
    }

    pub fn of(costs: &'a Costs<W>) -> Self {
        Self::new([(costs, IBig::ONE)])
    }

    /// Each arc's cost, roughly and times a positive factor.
    pub fn approximation(&self) -> impl Fn(usize) -> f64 {
        let spare_bits = self.terms.iter().map(|(_, weight)| weight.bit_len().saturating_sub(64)).max().unwrap_or(0);
        let terms: Vec<_> =
            self.terms.iter().map(|(costs, weight)| (&costs[..], (weight >> spare_bits).to_f64().value())).collect();
        move |arc| terms.iter().map(|(costs, weight)| costs[arc].to_f64() * weight).sum()
    }
}
