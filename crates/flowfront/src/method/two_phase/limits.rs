//! The limits on whole numbers, as phase two takes them.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::point::{Value, clamped};
use crate::reduce::{Bound, Question};

/// `low ≤ total ≤ high`, where a side that is free is [`Value::UNLIMITED`].
#[derive(Clone, Copy)]
pub(super) struct SideLimit {
    pub total: usize,
    pub low: i128,
    pub high: i128,
}

impl SideLimit {
    fn to_bound(self) -> Bound {
        let side = |value: i128| (value.abs() < i128::UNLIMITED).then(|| RBig::from(value));
        Bound { objective: self.total, low: side(self.low), high: side(self.high) }
    }
}

pub(super) struct Limits {
    /// The upper limits on criteria as a local upper bound, which is the search region at the start.
    pub bound: Vec<i128>,
    /// The limits on each total that has one of another kind, which a flow may meet while a better one does not.
    pub sides: Vec<SideLimit>,
}

impl Limits {
    pub fn of(question: &Question) -> Self {
        let range = |total: usize| {
            let limits = || question.limits.iter().filter(move |limit| limit.objective == total);
            let low = limits().filter_map(|limit| limit.low.as_ref()).max();
            let high = limits().filter_map(|limit| limit.high.as_ref()).min();
            SideLimit {
                total,
                low: low.map_or(-i128::UNLIMITED, |low| clamped(&low.ceil())),
                high: high.map_or(i128::UNLIMITED, |high| clamped(&high.floor())),
            }
        };
        let is_side = |limit: &&Bound| limit.low.is_some() || limit.objective >= question.criterion_count;
        let mut totals: Vec<_> = question.limits.iter().filter(is_side).map(|limit| limit.objective).collect();
        totals.sort_unstable();
        totals.dedup();
        Self {
            bound: (0..question.criterion_count).map(|total| i128::clamped(range(total).high + 1)).collect(),
            sides: totals.into_iter().map(range).collect(),
        }
    }

    /// All of them, with whole numbers as their sides.
    pub fn rounded(&self) -> Vec<Bound> {
        let finite = self.bound.iter().enumerate().filter(|(_, bound)| **bound < i128::UNLIMITED);
        let upper = finite.map(|(total, bound)| SideLimit { total, low: -i128::UNLIMITED, high: bound - 1 });
        upper.chain(self.sides.iter().copied()).map(SideLimit::to_bound).collect()
    }

    /// If this `weight` on a limit's total is a multiplier, the side that it prices.
    pub fn priced_side(&self, limit: &SideLimit, weight: &IBig) -> Option<i128> {
        if *weight < IBig::ZERO { Some(limit.low) } else { (limit.total >= self.bound.len()).then_some(limit.high) }
    }
}
