//! Turns limits and weights into the terms of the objectives, and values and weights back into the user's.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::question::{Bound, Question};
use super::solution::{Solution, Status, Summary};
use crate::halt::UnmetLimit;
use crate::model::power_of_ten;
use crate::num::vector::in_lowest_terms;
use crate::{
    Compromise, Criterion, Detail, Error, Facet, Front, Infeasibility, Kind, Limit, Number, Outcome, Point, Problem,
    Relation, Result, Sense, WeightRange,
};

/// The criteria, then once each whatever else limits and goals measure.
pub(super) fn objectives_of(problem: &Problem) -> Vec<&Criterion> {
    let mut objectives = Vec::new();
    for (index, criterion) in problem.measured().enumerate() {
        if index < problem.criteria.len() || !objectives.contains(&criterion) {
            objectives.push(criterion);
        }
    }
    objectives
}

/// The user's value is `±(objective + offset) ÷ 10^places`, negated if she maximises it.
#[derive(Clone)]
pub(super) struct Measure<'a> {
    pub criterion: &'a Criterion,
    pub places: u32,
    /// What the lower bounds contribute, where they are shifted out.
    pub offset: IBig,
}

impl Measure<'_> {
    pub fn sign(&self) -> IBig {
        if self.criterion.sense() == Sense::Max { IBig::NEG_ONE } else { IBig::ONE }
    }

    pub fn lift(&self, value: &RBig) -> Number {
        let shifted = if self.offset.is_zero() { value.clone() } else { value + &self.offset };
        self.lift_difference(&if self.criterion.sense() == Sense::Max { -shifted } else { shifted })
    }

    fn lift_difference(&self, difference: &RBig) -> Number {
        match i128::try_from(difference.numerator()) {
            Ok(units) if difference.denominator().is_one() => Number::scaled(units, self.places),
            _ => Number::from_ratio(difference / power_of_ten(self.places)),
        }
    }
}

#[derive(Clone)]
pub(super) struct Measures<'a> {
    pub problem: &'a Problem,
    /// One for each of [`objectives_of`].
    pub all: Vec<Measure<'a>>,
}

impl Measures<'_> {
    pub fn question(&self) -> Question {
        let problem = self.problem;
        let share_bound = |range: &WeightRange| Bound {
            objective: self.index_of(range.criterion()),
            low: Some(range.low().to_ratio()),
            high: Some(range.high().to_ratio()),
        };
        Question {
            criterion_count: problem.criteria.len(),
            units: self.all[..problem.criteria.len()].iter().map(|measure| power_of_ten(measure.places)).collect(),
            limits: problem.limits.iter().map(|limit| self.bound(limit)).collect(),
            goals: problem.goals.iter().map(|goal| self.bound(goal)).collect(),
            weights: problem.weights.as_ref().map(|weights| self.weights(weights)),
            weight_ranges: problem.weight_ranges.iter().map(share_bound).collect(),
            integer: problem.integer,
            has_two_linear_parts: problem.has_two_linear_parts(),
            approx: problem.approx.as_ref().map(Number::to_ratio),
            worst: problem.worst,
            detail: problem.detail,
        }
    }

    pub fn index_of(&self, criterion: &Criterion) -> usize {
        self.all.iter().position(|measure| measure.criterion == criterion).expect("all that is measured is there")
    }

    pub fn of(&self, limit: &Limit) -> &Measure<'_> {
        &self.all[self.index_of(limit.criterion())]
    }

    fn bound(&self, limit: &Limit) -> Bound {
        let measure = self.of(limit);
        let value = limit.value().to_ratio() * power_of_ten(measure.places) * measure.sign() - &measure.offset;
        let [no_low, no_high] = match measure.criterion.sense() {
            Sense::Min => [Relation::AtMost, Relation::AtLeast],
            Sense::Max => [Relation::AtLeast, Relation::AtMost],
        }
        .map(|relation| limit.relation() == relation);
        let objective = self.index_of(limit.criterion());
        Bound { objective, low: (!no_low).then(|| value.clone()), high: (!no_high).then_some(value) }
    }

    /// The first limit or goal that flow to no purpose could help to meet.
    pub fn floor_on_cost(&self) -> Option<&Limit> {
        let is_floor = |limit: &&Limit| limit.criterion().kind() != Kind::Amount && self.bound(limit).low.is_some();
        self.problem.limits.iter().chain(&self.problem.goals).find(is_floor)
    }

    /// A floor of zero on charges always holds. Any other is refused.
    pub fn drop_floors_on_charges(&self, question: &mut Question) -> Result<()> {
        for bound in question.limits.iter_mut().chain(&mut question.goals) {
            let kind = self.all[bound.objective].criterion.kind();
            if bound.low.take_if(|_| !kind.is_linear()).is_some_and(|low| kind == Kind::Mixed || low > RBig::ZERO) {
                return Err(refuse_floor(kind));
            }
        }
        Ok(())
    }

    pub fn check_two_way(&self) -> Result<()> {
        self.floor_on_cost().map_or(Ok(()), |limit| {
            Err(Error::unsupported(format!("on undirected arcs {limit} could be met by sending flow to and fro"))
                .with_mend("give each way an arc of its own"))
        })
    }

    /// The user's weights on her goals, or else on her criteria, as the smallest whole weights on the objectives.
    fn weights(&self, weights: &[Number]) -> Vec<IBig> {
        let weighted =
            |index: usize| self.problem.goals.get(index).map_or_else(|| &self.all[index], |goal| self.of(goal));
        let scaled = |(index, weight): (_, &Number)| weight.to_ratio() / power_of_ten(weighted(index).places);
        let ratios: Vec<_> = weights.iter().enumerate().map(scaled).collect();
        let common: UBig = ratios.iter().map(RBig::denominator).product();
        in_lowest_terms(ratios.iter().map(|ratio| (ratio * &common).trunc()).collect())
    }

    /// Weights on the objectives, as the smallest whole weights on the user's criteria.
    fn lift_weights(&self, weights: Vec<IBig>) -> Vec<Number> {
        let scaled = weights.into_iter().zip(&self.all).map(|(weight, measure)| weight * power_of_ten(measure.places));
        in_lowest_terms(scaled.collect()).into_iter().map(|weight| Number::from_ratio(weight.into())).collect()
    }

    fn lift_values(&self, values: &[RBig]) -> Vec<Number> {
        values.iter().zip(&self.all).map(|(value, measure)| measure.lift(value)).collect()
    }

    /// A point with all but its plan and its design, which stay in the solution.
    pub fn point(&self, solution: &mut Solution) -> Point {
        let Solution { class, joined, dominated, .. } = *solution;
        let values = self.lift_values(&solution.values);
        let mut point = Point { class, joined, dominated, proven: !solution.unproven, ..Point::new(values) };
        let misses = solution.misses.iter().zip(&self.problem.goals);
        point.misses = misses.map(|(miss, goal)| self.of(goal).lift_difference(miss)).collect();
        point.compromise = solution.scale.take().map(|(best, worst)| {
            Box::new(Compromise::new(&point.values, self.lift_values(&best), self.lift_values(&worst)))
        });
        if self.problem.detail >= Detail::Weights {
            point.weights = self.lift_weights(std::mem::take(&mut solution.weights));
            point.region = solution.region.drain(..).map(|vertex| self.lift_weights(vertex)).collect();
        }
        point
    }

    /// The summary's frozen arcs must be the user's.
    pub fn outcome(&self, summary: Summary) -> Outcome {
        let facet = |(weights, points)| Facet { weights: self.lift_weights(weights), points };
        let front = Front {
            gap: summary.gap.map(Number::from_ratio),
            bounds: summary.bounds.iter().map(|bound| self.lift_values(bound)).collect(),
            facets: summary.facets.into_iter().map(facet).collect(),
            frozen: summary.frozen,
            ..Front::default()
        };
        match summary.status {
            Status::Complete => Outcome::Complete(front),
            Status::Approximate => Outcome::Approximate(front),
            Status::Partial => Outcome::Partial(front),
        }
    }

    pub fn unmet_limit(&self, unmet: &UnmetLimit) -> Infeasibility {
        let limit = &self.problem.limits[unmet.limit];
        let measure = self.of(limit);
        let [mut below, mut above] =
            [&unmet.below, &unmet.above].map(|value| value.as_ref().map(|it| measure.lift(it)));
        if measure.criterion.sense() == Sense::Max {
            std::mem::swap(&mut below, &mut above);
        }
        Infeasibility::Limit { limit: Box::new(limit.clone()), with_earlier: unmet.with_earlier, below, above }
    }
}

/// For a limit or goal that asks for a worse value of a criterion that is not linear.
pub(crate) fn refuse_floor(kind: Kind) -> Error {
    let (what, relation) = match kind {
        Kind::Mixed => ("sum with charges".into(), "<=, or with >= if the sum is maximised"),
        kind => (format!("{} criterion", kind.name()), if kind == Kind::Reliability { ">=" } else { "<=" }),
    };
    let reason = format!(
        "a limit or goal on a {what} cannot ask for a worse value, since the least trickle of flow opens an arc"
    );
    Error::unsupported(reason).with_mend(format!("write it with {relation}"))
}
