//! Supporting hyperplanes of the hull, and the gaps that they give.
//!
//! A point's *gap* is its weighted sum less the least that any flow has. Under side limits that least is a Lagrangian
//! bound, and a flow's gap is the reduced cost of its cycles plus each limit's multiplier times its slack.
//!
//! Gaps count in units of 2 to the power `shift`, so that the weights fit. Reduced costs and multipliers are rounded
//! down to those units, and the gaps of points up, so rounding only widens the search.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::point::{Value, clamped};

/// A facet of the hull, in exact numbers.
pub(super) struct Facet {
    /// One for each total: the criteria, then what else the limits measure. A weight that is negative, or not on a
    /// criterion, is the multiplier of a side limit.
    pub weights: Vec<IBig>,
    /// No flow within the limits has a smaller sum under the criteria's positive weights.
    pub level: IBig,
    pub criterion_count: usize,
}

impl Facet {
    pub fn through(point: &[i128], weights: Vec<IBig>) -> Self {
        let level = weights.iter().zip(point).map(|(weight, &value)| weight * value).sum();
        Self { weights, level, criterion_count: point.len() }
    }

    pub fn positive_weights(&self) -> impl Iterator<Item = (usize, &IBig)> {
        self.weights[..self.criterion_count].iter().enumerate().filter(|(_, weight)| **weight > IBig::ZERO)
    }

    pub fn bits(&self) -> usize {
        self.positive_weights().map(|(_, weight)| weight.bit_len()).max().unwrap_or(0)
    }
}

#[derive(Clone)]
pub(super) struct Hyperplane<V, const N: usize> {
    pub weights: [V; N],
    least: i128,
    pub facet: Arc<Facet>,
    pub shift: usize,
}

impl<V: Value, const N: usize> Hyperplane<V, N> {
    /// For the points that are nowhere below `origin`. The nearer that is to them, the less rounding adds.
    pub fn new(facet: Arc<Facet>, shift: usize, origin: [V; N]) -> Self {
        let (mut weights, mut origin_gap) = ([V::ZERO; N], -&facet.level);
        for (objective, weight) in facet.positive_weights() {
            weights[objective] = V::from_big(&-(-weight >> shift));
            origin_gap += weight * origin[objective].wide();
        }
        let mut hyperplane = Self { weights, least: 0, facet, shift };
        let origin_gap = origin_gap >> shift;
        hyperplane.least = hyperplane.gap(origin) - i128::try_from(&origin_gap).unwrap_or(clamped(&origin_gap));
        hyperplane
    }

    #[inline(always)]
    pub fn gap(&self, point: [V; N]) -> i128 {
        (0..N).map(|objective| self.weights[objective].product(point[objective])).sum::<i128>() - self.least
    }

    /// The greatest gap of an integer point in the zone of a local upper bound.
    #[inline(always)]
    pub fn zone_gap(&self, bound: [V; N]) -> i128 {
        self.gap(bound.map(|value| value - V::ONE))
    }
}
