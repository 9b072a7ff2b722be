//! All values that a model can attain, design by design.
//!
//! The flows of one design are the mixes of its whole-number flows. A half-space cuts the convex hull of some points
//! to the hull of those inside it and of the crossings of the lines between them, so limits need no linear program.

use std::collections::BTreeSet;

use flowfront::{Number, Worst};

use crate::fronts::claims::Claims;
use crate::fronts::criteria::{Criterion, Formula, Limit};
use crate::fronts::{Costs, Oracle, total, with_crossings};
use crate::model::{Model, Shipment};
use crate::plans::{Design, Plan};
use crate::support::nondominated;

/// Keeps the mixes whose last entry is at most `bound`, and drops that entry.
fn clip_last(region: &[Costs], bound: &Number) -> Vec<Costs> {
    let crossed = with_crossings(region, |point| &point[point.len() - 1] - bound).into_iter();
    nondominated(crossed.filter_map(|mut point| (point.pop()? <= *bound).then_some(point)).collect())
}

impl Model {
    /// The plans that can be mixed, by their indices, with the design that they pay for.
    fn groups(&self, plans: &[Plan]) -> Vec<(Design, Vec<usize>)> {
        if self.integer {
            return plans.iter().enumerate().map(|(index, plan)| (plan.used, vec![index])).collect();
        }
        let facilities = self.facilities(self.all_criteria());
        let mut designs = BTreeSet::new();
        for used in plans.iter().map(|plan| plan.used & facilities).collect::<BTreeSet<_>>() {
            designs.extend(designs.iter().map(|design| design | used).chain([used]).collect::<Vec<_>>());
        }
        let fitting = |design: Design| (0..plans.len()).filter(move |&it| plans[it].used & facilities & !design == 0);
        designs.into_iter().map(|design| (design, fitting(design).collect())).collect()
    }

    pub fn oracle(&self) -> Oracle {
        let plans = self.plans();
        let is_greatest = self.amount == Some(Shipment::Max);
        let amount = is_greatest.then_some(Criterion { formula: Formula::Amount, is_max: true, name: None });
        let mut criteria: Vec<_> = self.criteria.iter().chain(self.goals.iter().map(|it| &it.criterion)).collect();
        criteria.extend(amount.iter().chain(self.limits.iter().map(|it| &it.criterion)));
        let linear_parts = |plan| criteria.iter().map(|it| self.linear_part(it, plan)).collect::<Vec<_>>();
        let linear_parts: Vec<_> = plans.iter().map(linear_parts).collect();
        let region = |(design, members): (Design, Vec<usize>)| {
            let charges: Vec<_> = criteria.iter().map(|it| self.design_part(it, design)).collect();
            let point = |plan: usize| {
                let mut values = linear_parts[plan].iter().zip(&charges).map(|(linear, charge)| linear + charge);
                let mut point: Costs = self.criteria.iter().map(|it| it.minimised(&values.next().unwrap())).collect();
                point.extend(self.goals.iter().flat_map(|goal| goal.rows(&values.next().unwrap())));
                point.extend(amount.iter().map(|_| -&values.next().unwrap()));
                point.extend(self.limits.iter().flat_map(|limit| limit.rows(&values.next().unwrap())));
                point
            };
            let rows = self.limits.iter().flat_map(|limit| limit.rows(&Number::ZERO));
            rows.fold(nondominated(members.into_iter().map(point).collect()), |it, _| clip_last(&it, &Number::ZERO))
        };
        let mut regions: Vec<_> = self.groups(&plans).into_iter().map(region).collect();
        let least = regions.iter().flatten().filter(|_| is_greatest).filter_map(|point| point.last()).min().cloned();
        if let Some(least) = &least {
            regions = regions.iter().map(|region| clip_last(region, least)).collect();
        }
        let regions: BTreeSet<_> = regions.into_iter().filter(|region| !region.is_empty()).collect();
        Oracle { regions: regions.into_iter().collect(), amount: least.map(|least| -&least) }
    }

    /// What `solve` must find.
    pub fn best(&self, oracle: &Oracle) -> Costs {
        let count = self.criteria.len();
        let ranked = |point: Costs| {
            let mut rows = point[count..].iter().cloned();
            let miss = |goal: &Limit| total(rows.by_ref().take(goal.rows(&Number::ZERO).len()));
            let misses: Vec<_> = self.goals.iter().map(miss).collect();
            let weighted = if self.goals.is_empty() { &point } else { &misses };
            let sum = self.weights.as_ref().map(|weights| {
                vec![total(weights.iter().zip(weighted).map(|(&weight, value)| value * &weight.into()))]
            });
            (sum.unwrap_or(misses), point[..count].to_vec())
        };
        // A miss is linear on either side of its goal.
        let split_at = |points: Vec<Costs>, row: usize| {
            let mut points = with_crossings(&points, |point| point[row].clone());
            points.iter_mut().filter(|point| point[row].is_negative()).for_each(|point| point[row] = Number::ZERO);
            nondominated(points)
        };
        let split = |region: &Vec<Costs>| (count..region[0].len()).fold(region.clone(), split_at);
        oracle.regions.iter().flat_map(split).map(ranked).min().unwrap().1
    }
}

impl Claims for Model {
    fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    fn is_linear(&self) -> bool {
        self.all_criteria().all(Criterion::is_linear)
    }

    fn is_integer(&self) -> bool {
        self.integer
    }

    fn is_route(&self) -> bool {
        self.is_route
    }

    fn approx(&self) -> Option<&Number> {
        self.approx.as_ref()
    }

    /// For a model without limits.
    fn greatest(&self) -> Option<Costs> {
        let plans = (self.worst == Worst::Max).then(|| self.plans())?;
        let usable = plans.iter().fold(0, |used, plan| used | plan.used);
        let worst = |criterion: &Criterion| {
            let value = |plan: &Plan| self.value(criterion, plan, if self.is_route { plan.used } else { usable });
            plans.iter().map(|plan| criterion.minimised(&value(plan))).max().unwrap()
        };
        Some(self.criteria.iter().map(worst).collect())
    }
}
