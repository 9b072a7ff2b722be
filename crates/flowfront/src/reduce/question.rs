//! What is asked about the objectives, whatever plans they measure.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::{Detail, Worst};

/// A limit or a goal, in the terms of its objective.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub objective: usize,
    pub low: Option<RBig>,
    pub high: Option<RBig>,
}

impl Bound {
    /// How far `value` lies outside.
    pub fn miss(&self, value: &RBig) -> RBig {
        let (over, under) = (self.high.as_ref().map(|high| value - high), self.low.as_ref().map(|low| low - value));
        over.max(under).unwrap_or_default().max(RBig::ZERO)
    }
}

/// The objectives are the criteria in priority order, then whatever else limits and goals name. All are minimised.
#[derive(Clone, Debug, Default)]
pub(crate) struct Question {
    pub criterion_count: usize,
    /// For each criterion, how much of its objective makes one of the user's.
    pub units: Vec<UBig>,
    pub limits: Vec<Bound>,
    pub goals: Vec<Bound>,
    /// One weight for each goal's miss, or without goals for each criterion.
    pub weights: Option<Vec<IBig>>,
    /// Bounds on a criterion's share of the user's weights. A weight here is a unit times one of hers.
    pub weight_ranges: Vec<Bound>,
    /// Whether flows must be whole. Otherwise a whole amount may stand for a tenth or less.
    pub integer: bool,
    /// Whether there are just two criteria, and flow changes both.
    pub has_two_linear_parts: bool,
    pub approx: Option<RBig>,
    pub worst: Worst,
    pub detail: Detail,
}

impl Question {
    /// The gap that an approximation may leave; `None` if the exact front is wanted.
    pub fn allowed_gap(&self) -> Option<&RBig> {
        self.approx.as_ref().filter(|gap| !gap.is_zero())
    }
}
