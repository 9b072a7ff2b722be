//! Whether the flow in hand is optimal for weighted sums in priority order, under the problem's limits.
//!
//! Limits with room to spare change nothing nearby. For one that binds, the flow is optimal if and only if some
//! multiple of it, added to the objective, leaves no negative cycle; each cycle that is found narrows that multiple.

use std::cmp::Ordering;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::circulation::Carries;
use super::measures::minimised;
use super::plans::Flow;
use super::residual::{Step, Stopped};
use crate::{Control, Limit, Problem, Relation, Sense};

/// A weight for each of the first measures, in the user's units; a maximised one enters negated.
pub(super) type Weights = Vec<RBig>;

pub(super) enum Finding {
    Optimal,
    /// How to do better.
    Beaten(String),
    Unsettled,
}

/// The weights that count one measure alone.
pub(super) fn only(measure: usize) -> Weights {
    (0..=measure).map(|other| RBig::from(u8::from(other == measure))).collect()
}

pub(super) struct Judge<'a> {
    control: &'a Control,
    /// The linear limits, each with its measure.
    limits: Vec<(usize, &'a Limit)>,
    /// Whether every improving cycle that respects those limits leads to a plan that the problem allows.
    is_exact: bool,
}

impl<'a> Judge<'a> {
    /// Goals count as limits, so this is for flows that meet them all.
    pub fn new(flow: &Flow<'a>, control: &'a Control) -> Self {
        let (graph, problem) = (flow.graph, flow.graph.problem);
        let all: Vec<_> = (problem.criteria.len()..).zip(problem.limits.iter().chain(&problem.goals)).collect();
        let limits: Vec<_> = all.iter().copied().filter(|(_, limit)| limit.criterion().kind().is_linear()).collect();
        // A route cannot add a gainful cycle that lies off its way, as a flow can.
        let has_gains = || {
            flow.measures[..problem.criteria.len()].iter().any(|measure| {
                let sign = if measure.sense == Sense::Max { -1 } else { 1 };
                measure.column.is_some_and(|column| column.iter_scaled().any(|entry| entry * sign < 0))
            })
        };
        let is_exact = all.is_empty() || (!graph.is_whole() && limits.len() == all.len());
        Self { control, limits, is_exact: is_exact && !(graph.is_route && has_gains()) }
    }

    /// The judge of what is settled before the goals.
    pub fn without_goals(&self, problem: &Problem) -> Self {
        let first_goal = problem.criteria.len() + problem.limits.len();
        Self { limits: self.limits.iter().copied().filter(|&(measure, _)| measure < first_goal).collect(), ..*self }
    }

    pub fn judge(&self, flow: &mut Flow, stages: &[Weights]) -> Result<Finding, Stopped> {
        let Some(objective) = self.objective(flow, stages) else { return Ok(Finding::Unsettled) };
        let Some(cycle) = flow.residual.negative_cycle(&objective, self.control)? else { return Ok(Finding::Optimal) };
        let values = flow.values();
        let binding: Vec<_> =
            self.limits.iter().filter(|(at, limit)| values[*at] == limit.value().to_ratio()).collect();
        for &&(measure, limit) in &binding {
            if self.has_multiplier(flow, &objective, cycle.clone(), measure, limit.relation())? {
                return Ok(Finding::Optimal);
            }
        }
        Ok(match binding[..] {
            [] if self.is_exact => Finding::Beaten(format!("sending flow round {} does better", round(flow, &cycle))),
            [(_, limit)] if self.is_exact => Finding::Beaten(format!("another flow does better within {limit}")),
            _ => Finding::Unsettled,
        })
    }

    /// One whole weight for each measure, under which any gain at a stage outweighs all later stages. There are
    /// none if a measure that is not linear counts.
    fn objective(&self, flow: &Flow, stages: &[Weights]) -> Option<Vec<IBig>> {
        let cycle = flow.residual.longest_cycle();
        // Along a binding limit, a flow moves round two cycles at once, each as often as the other costs.
        let longest_move = if self.limits.is_empty() { cycle } else { cycle.sqr() * 2_u8 };
        let mut objective = vec![IBig::ZERO; flow.measures.len()];
        for stage in stages.iter().rev() {
            let mut weights = Vec::new();
            for (weight, measure) in stage.iter().zip(&flow.measures) {
                (weight.is_zero() || measure.kind.is_linear()).then_some(())?;
                weights.push(minimised(weight * &measure.unit, measure.sense));
            }
            let later: UBig = objective.iter().map(dashu_base::UnsignedAbs::unsigned_abs).sum();
            let lead = later * &longest_move + 1_u8;
            objective.iter_mut().zip(whole(&weights)).for_each(|(sum, weight)| *sum += weight * &lead);
        }
        Some(objective)
    }

    fn has_multiplier(
        &self,
        flow: &mut Flow,
        objective: &[IBig],
        mut cycle: Vec<Step>,
        measure: usize,
        relation: Relation,
    ) -> Result<bool, Stopped> {
        // The multiplier only ever moves one way from zero; a cycle that asks for the other way refutes it.
        let mut way = match relation {
            Relation::AtMost => Some(Ordering::Greater),
            Relation::AtLeast => Some(Ordering::Less),
            Relation::Exactly => None,
        };
        loop {
            let totals = flow.residual.totals(&cycle);
            let asked = totals[measure].cmp(&IBig::ZERO);
            if asked.is_eq() || *way.get_or_insert(asked) != asked {
                return Ok(false);
            }
            let cost: IBig = objective.iter().zip(&totals).map(|(weight, total)| weight * total).sum();
            let mut weights: Vec<_> = objective.iter().cloned().map(RBig::from).collect();
            weights[measure] -= RBig::from(cost) / &totals[measure];
            match flow.residual.negative_cycle(&whole(&weights), self.control)? {
                Some(next) => cycle = next,
                None => return Ok(true),
            }
        }
    }
}

/// The smallest whole numbers in the same proportions.
fn whole(weights: &[RBig]) -> Vec<IBig> {
    let common: UBig = weights.iter().map(RBig::denominator).product();
    let scaled: Vec<_> = weights.iter().map(|weight| weight.numerator() * (&common / weight.denominator())).collect();
    let divisor =
        scaled.iter().filter(|weight| !weight.is_zero()).fold(UBig::ZERO, |divisor, weight| divisor.gcd(weight));
    if divisor.is_zero() { scaled } else { scaled.into_iter().map(|weight| weight / &divisor).collect() }
}

/// The arcs of a cycle, with a sign for more flow or less.
fn round(flow: &Flow, cycle: &[Step]) -> String {
    const SHOWN: usize = 12;
    let signed = |&step: &Step| match (flow.graph.carries(step as usize / 2), step.is_multiple_of(2)) {
        (Carries::Arc(arc), true) | (Carries::Reverse(arc), false) => Some(format!("+{}", arc + 1)),
        (Carries::Arc(arc), false) | (Carries::Reverse(arc), true) => Some(format!("-{}", arc + 1)),
        _ => None,
    };
    let mut arcs: Vec<_> = cycle.iter().filter_map(signed).take(SHOWN + 1).collect();
    arcs.iter_mut().skip(SHOWN).for_each(|extra| *extra = "…".into());
    format!("the arcs {}", arcs.join(" "))
}
