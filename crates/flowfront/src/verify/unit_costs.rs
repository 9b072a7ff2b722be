//! One valuation's unit costs on the arcs of the circulation.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::circulation::Circulation;
use super::valuation::Valuation;
use crate::Number;

#[derive(Default)]
pub(super) struct UnitCosts {
    /// The costs are in the first of these if they fit, and in neither if the valuation has none.
    pub narrow: Vec<i64>,
    pub wide: Vec<IBig>,
    /// The largest magnitude.
    pub largest: UBig,
}

impl UnitCosts {
    pub fn new(graph: &Circulation, valuation: &Valuation) -> Self {
        if !valuation.has_unit_costs() {
            return Self::default();
        }
        let costs = || (0..graph.ends.len()).map(|arc| valuation.unit_cost(graph, arc));
        match costs().map(|cost| i64::try_from(cost).ok()).collect::<Option<Vec<_>>>() {
            Some(narrow) => {
                let largest = narrow.iter().map(|cost| i64::unsigned_abs(*cost)).max().unwrap_or(0).into();
                Self { narrow, wide: Vec::new(), largest }
            }
            None => {
                let largest = costs().map(UnsignedAbs::unsigned_abs).max().unwrap_or_default();
                Self { narrow: Vec::new(), wide: costs().collect(), largest }
            }
        }
    }

    pub fn of(&self, arc: usize) -> IBig {
        self.narrow.get(arc).map_or_else(|| self.wide.get(arc).cloned().unwrap_or_default(), |&cost| cost.into())
    }

    /// Adds the cost of `amount` on `arc` to `total`.
    #[inline]
    pub fn charge(&self, arc: usize, amount: &Number, total: &mut Number) {
        let cost = match self.narrow.get(arc) {
            Some(&cost) => cost.into(),
            None if self.wide.is_empty() => return,
            None => Number::from_ratio(self.of(arc).into()),
        };
        *total = &*total + &(amount * &cost);
    }
}
