//! Checks that each plan of an outcome is one, and worth what is claimed.

use flowfront::{Activity, ActivityKind, Cycle, Front, Number, Outcome, Point, Problem, TermKind};

use crate::expansion::{Design, Expansion};
use crate::fronts::criteria::{Criterion, Formula};
use crate::oracle::AMOUNT;
use crate::simplex::{holds, value};

impl Expansion<'_> {
    fn amounts(&self, activities: &[(Activity, Number)]) -> Vec<Number> {
        let mut plan = vec![Number::ZERO; self.variables.len()];
        for (activity, amount) in activities {
            let at = self.variables.iter().position(|it| it.activity == *activity);
            assert!(!amount.is_negative(), "{activity:?} is {amount}");
            plan[at.unwrap_or_else(|| panic!("{activity:?} does not exist"))] = amount.clone();
        }
        plan
    }

    /// Whether these amounts keep every balance and bound.
    pub fn admits(&self, activities: &[(Activity, Number)]) -> bool {
        let exist = activities.iter().all(|(activity, _)| self.variables.iter().any(|it| it.activity == *activity));
        exist
            .then(|| self.amounts(activities))
            .is_some_and(|plan| self.rows.iter().all(|row| holds(&value(&row.sum, &plan), row.relation, &row.bound)))
    }

    fn plan(&self, front: &Front, index: usize) -> Vec<Number> {
        let (activities, point) = (front.activities(index).unwrap(), &front.points[index]);
        assert!(point.activities.is_sorted_by(|a, b| a.0 < b.0), "{point:?} is out of order");
        let plan = self.amounts(&activities);
        for row in &self.rows {
            assert!(holds(&value(&row.sum, &plan), row.relation, &row.bound), "{activities:?} break {row:?}");
        }
        let mut whole = self.variables.iter().zip(&plan).filter(|(it, _)| it.is_whole && self.model.integer);
        assert!(whole.all(|(_, amount)| amount.to_i64().is_some()), "{activities:?} are not whole");
        let mut ways = vec![[Number::ZERO; 2]; self.model.arcs.len()];
        for (activity, amount) in activities.iter().filter(|it| it.0.kind <= ActivityKind::Reverse) {
            let sum = &mut ways[activity.index as usize][usize::from(activity.kind == ActivityKind::Reverse)];
            *sum = &*sum + amount;
        }
        let totals = ways.iter().map(|[forth, back]| if forth.is_zero() { -back } else { forth + back });
        assert_eq!(front.flow(index).unwrap(), (0..).zip(totals).filter(|it| !it.1.is_zero()).collect::<Vec<_>>());
        let shipped = value(&self.amount(), &plan);
        assert!(front.amount.as_ref().is_none_or(|amount| *amount == shipped), "{point:?} ships {shipped}");
        plan
    }

    pub fn worth(&self, criterion: &Criterion, plan: &[Number], design: Design) -> Number {
        &value(&self.linear_part(criterion), plan) + &self.model.design_part(criterion, design)
    }

    fn stated_design(&self, point: &Point) -> Option<Design> {
        let design = point.design.as_ref()?;
        assert!(design.sites.is_sorted_by(|a, b| a < b) && design.links.is_sorted_by(|a, b| a < b), "{design:?}");
        let sites = design.sites.iter().map(|site| 1 << (self.model.arcs.len() as u32 + site));
        Some(design.links.iter().map(|link| 1 << link).chain(sites).sum())
    }

    /// Checks joined points, or a lone one.
    fn check_chain(&self, chain: &[Point], plans: &[Vec<Number>], is_complete: bool) {
        let model = self.model;
        assert!(!chain[chain.len() - 1].joined, "the last point is joined");
        let charged = model.facilities(model.all_criteria().filter(|it| matches!(it.formula, Formula::Sum(_))));
        let (used, stated) =
            (plans.iter().map(|plan| self.used(plan)).collect::<Vec<_>>(), self.stated_design(&chain[0]));
        let needs_design = chain.len() > 1 || model.all_terms().any(|term| term.kind == TermKind::Open);
        assert!(stated.is_some() || !needs_design, "no design");
        for (index, (point, plan)) in chain.iter().zip(plans).enumerate() {
            assert_eq!(point.design, chain[0].design, "joined points differ in design");
            assert_eq!(used[index] & charged & !stated.unwrap_or(Design::MAX), 0, "{point:?} uses what is closed");
            let paid = stated.unwrap_or(0) | used[index];
            let values = |design| model.criteria.iter().map(|it| self.worth(it, plan, design)).collect::<Vec<_>>();
            assert_eq!(point.values, values(paid), "{point:?}");
            assert!(chain.len() > 1 || !is_complete || point.values == values(used[index]), "{point:?} pays too much");
            // A mix uses what either end does.
            for beside in &used[index.saturating_sub(1)..used.len().min(index + 2)] {
                for limit in &model.limits {
                    let value = self.worth(&limit.criterion, plan, paid | beside);
                    assert!(limit.miss(&value).is_zero(), "{value} breaks {limit}");
                }
            }
            let misses = model.goals.iter().map(|goal| goal.miss(&self.worth(&goal.criterion, plan, paid)));
            assert_eq!(point.misses, misses.collect::<Vec<_>>());
        }
    }

    fn check_cycle(&self, problem: &Problem, cycle: &Cycle) {
        let step = self.amounts(&cycle.activities);
        for row in &self.rows {
            assert!(holds(&value(&row.sum, &step), row.relation, &Number::ZERO), "{cycle:?} runs into {row:?}");
        }
        let named = problem.criteria().iter().position(|criterion| criterion.name() == cycle.criterion);
        let criterion = named.map_or(AMOUNT, |index| self.model.criteria[index].clone());
        assert_eq!(value(&self.linear_part(&criterion), &step), cycle.change, "{cycle:?}");
        assert!(criterion.minimised(&cycle.change).is_negative(), "{cycle:?} gains nothing");
    }

    pub fn replay(&self, problem: &Problem, outcome: &Outcome) {
        if let Outcome::Unbounded(cycle) = outcome {
            self.check_cycle(problem, cycle);
        }
        let Some(front) = outcome.front() else { return };
        let mut plans = (0..front.points.len()).map(|index| self.plan(front, index));
        for chain in front.points.chunk_by(|point, _| point.joined) {
            let plans: Vec<_> = plans.by_ref().take(chain.len()).collect();
            self.check_chain(chain, &plans, outcome.status() == "complete");
        }
    }
}
