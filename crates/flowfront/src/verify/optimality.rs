//! Whether a flow is optimal for weighted sums in priority order, under the problem's limits.
//!
//! A limit with slack changes nothing nearby. Under one that binds, the flow is optimal if and only if some Lagrange
//! multiplier leaves no negative cycle; each cycle that is found moves the multiplier on (Newton's method).
//!
//! Within one design all charges are constants, so the same test applies once the closed arcs are taken out.

use std::cmp::Ordering;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::circulation::Role;
use super::flow::Flow;
use super::hull::Weights;
use super::negative_cycle::CycleSearch;
use super::residual::ResidualArc;
use super::valuation::{Facilities, Facility, minimised};
use super::verdict::Stopped;
use crate::{Control, Limit, Relation, Sense};

pub(super) enum Finding {
    Optimal,
    /// How to do better.
    Improvable(String),
    Undecided,
}

/// The flows that a flow is compared with.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// Whether they meet the goals as well as the limits.
    pub has_goals: bool,
    /// The only facilities that they may use, if not all.
    pub design: Option<&'a Facilities>,
}

pub(super) struct OptimalityTest<'a> {
    control: &'a Control,
    cycles: CycleSearch<'a>,
    /// The stated arcs of the circulation that need a facility, with that facility.
    gated: Vec<(usize, Facility)>,
    /// A route cannot add a negative cycle that lies off its way, as a flow can.
    is_route_with_gains: bool,
}

impl<'a> OptimalityTest<'a> {
    pub fn new(flow: &Flow<'a>, control: &'a Control) -> Self {
        let (graph, criteria) = (flow.graph, &flow.valuations[..flow.graph.problem.criteria.len()]);
        let mut gated = Vec::new();
        for index in (0..graph.stated_arcs()).filter(|_| flow.valuations.iter().any(|it| !it.is_linear())) {
            let Role::Stated { arc, from, to } = graph.role(index) else { continue };
            let needed = [Facility::Link(arc), Facility::Site(from), Facility::Site(to)].into_iter();
            gated.extend(needed.filter(|&facility| flow.counts(facility)).map(|facility| (index, facility)));
        }
        let is_gain = |arc| criteria.iter().any(|it| minimised(it.unit_cost(graph, arc).into(), it.sense) < RBig::ZERO);
        let is_route_with_gains = graph.is_route && (0..graph.stated_arcs()).any(is_gain);
        Self { control, cycles: CycleSearch::new(flow.unit_costs, graph.node_count), gated, is_route_with_gains }
    }

    /// A criterion with charges may count in `stages` only within a design.
    pub fn run(&mut self, flow: &mut Flow, stages: &[Weights], scope: Scope) -> Result<Finding, Stopped> {
        let is_closed = |(_, facility): &&(usize, Facility)| scope.design.is_some_and(|open| !open.contains(facility));
        let close = |&(arc, _): &(usize, Facility)| {
            let [_, can_fall] = flow.residual.capacities()[arc];
            (arc, flow.residual.set_capacity(arc, [false, can_fall]))
        };
        let closed: Vec<_> = self.gated.iter().filter(is_closed).map(close).collect();
        let finding = self.decide(flow, stages, scope);
        for (arc, before) in closed.into_iter().rev() {
            flow.residual.set_capacity(arc, before);
        }
        finding
    }

    fn decide(&mut self, flow: &Flow, stages: &[Weights], scope: Scope) -> Result<Finding, Stopped> {
        let problem = flow.graph.problem;
        let all = problem.limits.iter().chain(problem.goals.iter().filter(|_| scope.has_goals));
        // Using less of a design breaks no limit that caps charges. Leaving out any other only relaxes the problem.
        let is_kept = |&(index, limit): &(usize, &Limit)| {
            let valuation = &flow.valuations[index];
            let cap = if valuation.sense == Sense::Min { Relation::AtMost } else { Relation::AtLeast };
            valuation.is_linear() || (scope.design.is_some() && limit.relation() == cap)
        };
        let (mut limits, relaxed): (Vec<_>, Vec<_>) = (problem.criteria.len()..).zip(all).partition(is_kept);
        limits.retain(|&(index, _)| flow.valuations[index].has_unit_costs());
        let objective = self.objective(flow, stages, !limits.is_empty());
        let Some(cycle) = self.cycles.find(&flow.residual, &objective, self.control)? else {
            return Ok(Finding::Optimal);
        };
        // Whether every improving direction within the limits leads to a plan that the problem allows.
        let can_refute =
            relaxed.is_empty() && (limits.is_empty() || !flow.graph.is_whole()) && !self.is_route_with_gains;
        let values = flow.values(scope.design.unwrap_or(&flow.used));
        limits.retain(|&(index, limit)| values[index] == limit.value().to_ratio());
        for &(index, limit) in &limits {
            if self.has_multiplier(flow, &objective, cycle.clone(), index, limit.relation())? {
                return Ok(Finding::Optimal);
            }
        }
        Ok(match limits[..] {
            [] if can_refute => Finding::Improvable(format!("sending flow round {} does better", listed(flow, &cycle))),
            [(_, limit)] if can_refute => Finding::Improvable(format!("another flow does better within {limit}")),
            _ => Finding::Undecided,
        })
    }

    /// One whole weight for each valuation, under which any gain at a stage outweighs all later stages.
    pub fn objective(&self, flow: &Flow, stages: &[Weights], has_limits: bool) -> Vec<IBig> {
        let largest_cycle = self.cycles.largest_cost() * flow.graph.node_count;
        // Along a binding limit, a flow moves round two cycles at once, each as often as the other costs.
        let largest_change = if has_limits { largest_cycle.sqr() * 2_u8 } else { largest_cycle };
        let mut objective = vec![IBig::ZERO; flow.valuations.len()];
        for stage in stages.iter().rev() {
            let weights = stage.iter().zip(flow.valuations).map(|(weight, it)| minimised(weight * &it.unit, it.sense));
            let factor = objective.iter().map(UnsignedAbs::unsigned_abs).sum::<UBig>() * &largest_change + 1_u8;
            let weights = whole(&weights.collect::<Vec<_>>());
            objective.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * &factor);
        }
        objective
    }

    /// Whether some multiple of the valuation `limited`, added to the objective, leaves no negative cycle.
    fn has_multiplier(
        &mut self,
        flow: &Flow,
        objective: &[IBig],
        mut cycle: Vec<ResidualArc>,
        limited: usize,
        relation: Relation,
    ) -> Result<bool, Stopped> {
        // The multiplier moves away from zero in one direction; a cycle that needs the other shows that none exists.
        let mut sign = match relation {
            Relation::AtMost => Some(Ordering::Greater),
            Relation::AtLeast => Some(Ordering::Less),
            Relation::Exactly => None,
        };
        loop {
            let totals = self.cycles.totals(&cycle);
            let needed = totals[limited].cmp(&IBig::ZERO);
            if needed.is_eq() || *sign.get_or_insert(needed) != needed {
                return Ok(false);
            }
            let cost: IBig = objective.iter().zip(&totals).map(|(weight, total)| weight * total).sum();
            let mut weights: Vec<_> = objective.iter().cloned().map(RBig::from).collect();
            weights[limited] -= RBig::from(cost) / &totals[limited];
            match self.cycles.find(&flow.residual, &whole(&weights), self.control)? {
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

/// The user's arcs on a cycle, with a sign for more flow or less.
fn listed(flow: &Flow, cycle: &[ResidualArc]) -> String {
    const SHOWN: usize = 12;
    let signed = |&residual_arc: &ResidualArc| {
        let index = residual_arc as usize / 2;
        let Role::Stated { arc, .. } = flow.graph.role(index) else { return None };
        Some(format!("{}{}", if (arc == index) == residual_arc.is_multiple_of(2) { '+' } else { '-' }, arc + 1))
    };
    let mut arcs: Vec<_> = cycle.iter().filter_map(signed).take(SHOWN + 1).collect();
    arcs.iter_mut().skip(SHOWN).for_each(|extra| *extra = "…".into());
    format!("the arcs {}", arcs.join(" "))
}
