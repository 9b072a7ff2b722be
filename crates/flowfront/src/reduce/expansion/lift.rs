//! Turns solutions over an expansion's variables into the user's points.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::expanded::{Entries, Expansion};
use crate::halt::Halt;
use crate::model::power_of_ten;
use crate::num::rational::Rational;
use crate::reduce::measures::Measures;
use crate::reduce::openings::design_of;
use crate::reduce::solution::{Flow, Solution, Summary};
use crate::{
    Activity, ActivityKind, Cycle, Design, Detail, Front, Infeasibility, Item, Number, Outcome, Point, Result,
};

pub(crate) struct PlanLift<'a> {
    expansion: &'a Expansion<'a>,
    measures: Measures<'a>,
    /// The plan of the point before, and each arc's total forwards and backwards.
    amounts: FxHashMap<u32, Rational>,
    totals: Vec<[Rational; 2]>,
    design: Arc<Design>,
}

impl Expansion<'_> {
    pub(super) fn lift_amount(&self, amount: &Rational) -> Number {
        match amount {
            Rational::Small(units, _) if amount.is_whole() => Number::scaled((*units).into(), self.amount_places),
            _ => Number::from_ratio(amount.to_big() / power_of_ten(self.amount_places)),
        }
    }
}

impl<'a> PlanLift<'a> {
    pub fn new(expansion: &'a Expansion) -> Self {
        Self::with_measures(expansion, expansion.measures.clone())
    }

    pub(super) fn with_measures(expansion: &'a Expansion, measures: Measures<'a>) -> Self {
        let totals = vec![Default::default(); expansion.problem().network.arc_count()];
        Self { expansion, measures, amounts: FxHashMap::default(), totals, design: Arc::default() }
    }

    /// A variable may repeat in the solution's flow. Its `open` openings are the expansion's.
    pub fn point(&mut self, mut solution: Solution) -> Point {
        let mut point = self.measures.point(&mut solution);
        if let Some(open) =
            solution.open.filter(|_| self.measures.problem.reports_designs() || self.measures.problem.has_segments())
        {
            point.design = Some(self.share(&open));
        }
        if self.measures.problem.detail >= Detail::Plans {
            self.advance(solution.flow, &mut point);
        }
        point
    }

    fn share(&mut self, open: &[u32]) -> Arc<Design> {
        let design = design_of(open.iter().filter_map(|&opening| self.expansion.openings[opening as usize].facility));
        if *self.design != design {
            self.design = Arc::new(design);
        }
        self.design.clone()
    }

    fn advance(&mut self, flow: Flow, point: &mut Point) {
        let is_step = matches!(flow, Flow::Step(_) | Flow::FractionalStep(_));
        let mut steps: Entries = match flow {
            Flow::Omitted => return,
            Flow::Whole(all) | Flow::Step(all) => all.into_iter().map(|(at, it)| (at, RBig::from(it).into())).collect(),
            Flow::Fractional(all) | Flow::FractionalStep(all) => {
                all.into_iter().map(|(at, it)| (at, it.into())).collect()
            }
        };
        if !is_step {
            steps.extend(self.amounts.iter().map(|(&variable, amount)| (variable, -amount)));
        }
        steps.sort_unstable_by_key(|&(variable, _)| variable);
        let mut before = BTreeMap::new();
        for same in steps.chunk_by(|a, b| a.0 == b.0) {
            let (variable, step) = (same[0].0, same.iter().map(|(_, step)| step.clone()).sum::<Rational>());
            if step.is_zero() {
                continue;
            }
            let (activity, amount) =
                (self.expansion.activity(variable), &self.amounts.remove(&variable).unwrap_or_default() + &step);
            point.activities.push((activity, self.expansion.lift_amount(&amount)));
            self.amounts.extend((!amount.is_zero()).then_some((variable, amount)));
            if let Item::Arc(arc) = activity.item() {
                before.entry(arc).or_insert_with(|| self.total(arc));
                self.totals[arc][usize::from(activity.kind == ActivityKind::Reverse)] += &step;
            }
        }
        point.activities.sort_unstable_by_key(|&(activity, _)| activity);
        let changed = before
            .into_iter()
            .map(|(arc, before)| (arc, before, self.total(arc)))
            .filter(|(_, before, now)| before != now);
        point.changes = changed.map(|(arc, _, now)| (arc as u32, self.expansion.lift_amount(&now))).collect();
    }

    fn total(&self, arc: usize) -> Rational {
        let [forwards, backwards] = &self.totals[arc];
        if forwards.is_zero() { -backwards } else { forwards + backwards }
    }

    pub fn outcome(&self, summary: Summary) -> Outcome {
        self.measures.outcome(summary)
    }

    pub fn halt(&self, halt: Halt) -> Result<Outcome> {
        Ok(match halt {
            Halt::Stopped => Outcome::Partial(Front::default()),
            Halt::Unmet(unmet) => Outcome::Infeasible(self.measures.unmet_limit(&unmet)),
            Halt::NoPlan => Outcome::Infeasible(Infeasibility::NoWholePlan),
            Halt::Ray(ray) => Outcome::Unbounded(self.cycle(ray)),
            Halt::Refused(error) => return Err(error),
            Halt::Infeasible(_) | Halt::Unbounded(_) => unreachable!("only a network has cuts and cycles of arcs"),
        })
    }

    /// In whole amounts with no common divisor.
    fn cycle(&self, ray: Vec<(u32, RBig)>) -> Cycle {
        let (expansion, network, mut amounts) =
            (self.expansion, &self.measures.problem.network, BTreeMap::<_, Rational>::new());
        ray.into_iter().for_each(|(variable, rate)| *amounts.entry(variable).or_default() += &rate.into());
        let divisor = amounts.values().fold(Rational::ZERO, |common, amount| common.gcd(amount));
        let unit = &Rational::from(RBig::from(power_of_ten(expansion.amount_places))) / &divisor;
        amounts.values_mut().for_each(|amount| *amount = &*amount * &unit);
        let total = |costs: &Vec<Rational>| {
            amounts.iter().map(|(&it, amount)| amount * &costs[expansion.activity_of(it)]).sum()
        };
        let totals =
            expansion.costs[..self.measures.problem.criteria.len()].iter().map(total).zip(&expansion.measures.all);
        let (total, measure): (Rational, _) =
            totals.min_by_key(|(total, _): &(Rational, _)| total.sign() >= 0).expect("there is a criterion");
        let mut activities: Vec<(Activity, _)> =
            amounts.iter().map(|(&it, amount)| (expansion.activity(it), expansion.lift_amount(amount))).collect();
        activities.sort_unstable_by_key(|&(activity, _)| activity);
        let vertices = amounts.keys().flat_map(|&variable| expansion.incidence.at(expansion.activity_of(variable)));
        let nodes: BTreeSet<_> = vertices.map(|(vertex, _)| expansion.grid.balance(*vertex, None).node).collect();
        let arcs: BTreeSet<_> =
            activities.iter().filter(|(it, _)| matches!(it.item(), Item::Arc(_))).map(|(it, _)| it.index).collect();
        Cycle {
            criterion: measure.criterion.name().into(),
            nodes: nodes.into_iter().map(|node| network.node_name(node as usize).into_owned()).collect(),
            arcs: arcs.into_iter().collect(),
            change: measure.lift(&total.to_big()),
            activities,
        }
    }
}
