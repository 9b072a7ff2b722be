//! The best and the worst value of each criterion, between which its membership falls from 1 to 0.

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::halt::Halt;
use crate::method::constrained::{LinearForm, unit_form};
use crate::num::int::Int;
use crate::reduce::{Instance, Solution};
use crate::{Error, Flag, Kind, Message, message};

/// Empty until it spans a point.
#[derive(Default)]
pub(crate) struct Scale {
    pub best: Vec<RBig>,
    pub worst: Vec<RBig>,
}

impl Scale {
    /// For two criteria: the share of the way between two points at which both memberships are equal, if that is
    /// strictly between them.
    pub fn balancing_share(&self, from: &[RBig], to: &[RBig]) -> Option<RBig> {
        let width = |index: usize| &self.worst[index] - &self.best[index];
        let lead = |point: &[RBig]| (&point[0] - &self.best[0]) * width(1) - (&point[1] - &self.best[1]) * width(0);
        let (first, last) = (lead(from), lead(to));
        (first < RBig::ZERO && last > RBig::ZERO).then(|| &first / (&first - last))
    }

    pub fn include(&mut self, values: &[RBig]) {
        if self.best.is_empty() {
            (self.best, self.worst) = (values.to_vec(), values.to_vec());
        }
        for ((value, best), worst) in values.iter().zip(&mut self.best).zip(&mut self.worst) {
            if value < best {
                *best = value.clone();
            } else if value > worst {
                *worst = value.clone();
            }
        }
    }

    /// Each criterion whose values differ, with the width of its range.
    fn ranges(&self) -> impl Iterator<Item = (usize, RBig)> {
        let widths = self.worst.iter().zip(&self.best).map(|(worst, best)| worst - best);
        widths.enumerate().filter(|(_, width)| !width.is_zero())
    }

    /// The first of the solutions with the least Chebyshev distance, which is one less the least membership.
    pub fn nearest(&self, solutions: &[Solution]) -> Option<usize> {
        let distance = |values: &[RBig]| self.ranges().map(|(at, width)| (&values[at] - &self.best[at]) / width).max();
        (0..solutions.len()).min_by_key(|&index| distance(&solutions[index].values))
    }

    /// One less each membership, as a form and a threshold, all times one number that makes them whole.
    pub fn distance_pieces(&self) -> Vec<(LinearForm, IBig)> {
        let pieces: Vec<_> =
            self.ranges().map(|(index, width)| (index, [RBig::ONE / &width, &self.best[index] / width])).collect();
        let denominators = pieces.iter().flat_map(|(_, ratios)| ratios).map(RBig::denominator);
        let common = denominators.fold(UBig::ONE, |common, next| &common / (&common).gcd(next) * next);
        let whole = |(index, ratios): (usize, [RBig; 2])| {
            let [weight, threshold] = ratios.map(|ratio| (ratio * &common).trunc());
            (unit_form(index).iter().map(|unit| unit * &weight).collect(), threshold)
        };
        pieces.into_iter().map(whole).collect()
    }
}

pub(crate) fn unbounded_worst(criterion: usize) -> Halt {
    let number = criterion + 1;
    Halt::Refused(refuse_worst_max(format!(
        "is not offered when a criterion has no worst value: a cycle of arcs without a capacity makes criterion \
         {number} worse without limit"
    )))
}

pub(super) fn refuse_inexact_worst<W: Int>(instance: &Instance<W>) -> Result<(), Halt> {
    let has = |is_meant: fn(Kind) -> bool| instance.objectives.iter().any(|objective| is_meant(objective.kind));
    let (option, reason) = if instance.two_way > 0 {
        (Flag::switch("undirected"), ", since the worst flow would go to and fro on an arc")
    } else if has(|kind| !kind.is_linear()) && !instance.limits.is_empty() {
        (Flag::named("limit"), " and a fixed, reliability or bottleneck column: no method finds that worst flow")
    } else if has(|kind| matches!(kind, Kind::Fixed | Kind::Mixed | Kind::Reliability)) && instance.integer {
        (Flag::switch("integer"), " and a fixed or reliability criterion, since that worst flow is a longest path")
    } else {
        return Ok(());
    };
    Err(Halt::Refused(refuse_worst_max(message!("is not offered with {}{reason}", option))))
}

/// `reason` continues a sentence that starts with the option.
pub(crate) fn refuse_worst_max(reason: impl Into<Message>) -> Error {
    let reason = message!("{} {}", Flag::set("worst", "max"), reason);
    Error::unsupported(reason).with_mend(message!("use {}", Flag::set("worst", "nadir")))
}
