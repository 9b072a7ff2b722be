//! Walks along the points' flows once, checking each and proving it optimal where a task asks.

use std::collections::HashMap;

use dashu_ratio::RBig;

use super::circulation::Circulation;
use super::optimality::{Finding, Judge, Weights, only};
use super::plans::{self, Flow};
use super::points::{Claim, Promise};
use super::residual::Stopped;
use super::{Verdict, hull, measures};
use crate::{Amount, Control, Number, Point, Problem, Route};

/// A point must be optimal for these weighted sums in turn.
pub(super) struct Task {
    pub point: usize,
    stages: Vec<Weights>,
    /// What it means if it is not.
    fault: String,
}

impl Task {
    /// The first point is the answer of `solve`. Beside goals, weights are for those, and they are all met.
    pub fn best(problem: &Problem) -> Self {
        let weights = problem.weights.iter().filter(|_| problem.goals.is_empty());
        let weighted = weights.map(|weights| weights.iter().map(Number::to_ratio).collect());
        let stages = weighted.chain((0..problem.criteria.len()).map(only)).collect();
        Self { point: 0, stages, fault: "point 1 is not optimal".into() }
    }

    pub fn own_weights((index, point): (usize, &Point)) -> Self {
        let stages = vec![point.weights.iter().map(Number::to_ratio).collect()];
        Self { point: index, stages, fault: format!("point {} is not optimal for its weights", index + 1) }
    }

    pub fn corner(point: usize, weights: Weights) -> Self {
        Self { point, stages: vec![weights], fault: format!("point {} is not optimal all over its region", point + 1) }
    }

    /// With two criteria, nothing lies beyond the ends of the hull or below any of its edges.
    pub fn chain(problem: &Problem, values: &[Vec<RBig>], vertices: &[usize]) -> Vec<Self> {
        let end = |point: usize, first: usize| {
            let (place, criterion) = (["before", "after"][first], &problem.criteria[first]);
            let fault = format!("a point is missing {place} point {}, which is not the best by {criterion}", point + 1);
            Self { point, stages: vec![only(first), only(1 - first)], fault }
        };
        let edges = vertices.iter().zip(&vertices[1..]).map(|(&from, &to)| {
            let fault = format!("a point is missing between points {} and {}", from + 1, to + 1);
            Self { point: to, stages: vec![hull::normal(&values[from], &values[to])], fault }
        });
        [end(0, 0)].into_iter().chain(edges).chain([end(vertices[vertices.len() - 1], 1)]).collect()
    }
}

struct Walk<'a> {
    claim: &'a Claim<'a>,
    flow: Flow<'a>,
    judge: Judge<'a>,
    /// The least weighted sums that are proved; neighbouring regions share their corners.
    optima: HashMap<Weights, RBig>,
    /// The arcs of the route that `flow` holds.
    route: &'a [u32],
    greatest: Option<(RBig, Finding)>,
    unsettled: usize,
    beaten: Option<String>,
}

pub(super) fn run(
    claim: &Claim,
    values: &[Vec<RBig>],
    tasks: Vec<Task>,
    promise: Option<Promise>,
    control: &Control,
    verdict: &mut Verdict,
) -> Result<(), Stopped> {
    let graph = Circulation::new(claim.problem, claim.is_route);
    let flow = Flow::new(&graph);
    let judge = Judge::new(&flow, control);
    let mut walk =
        Walk { claim, flow, judge, optima: HashMap::new(), route: &[], greatest: None, unsettled: 0, beaten: None };
    let (points, mut tasks) = (&claim.front.points, tasks.into_iter().peekable());
    for (index, point) in points.iter().enumerate() {
        if control.is_stopped() {
            return Err(Stopped);
        }
        control.report(index, Some(index as f64 / points.len() as f64));
        if claim.is_route && tasks.peek().is_none_or(|task| task.point != index) {
            continue;
        }
        if let Err(cause) = walk.step_to(point) {
            verdict.faults.push(format!("the {} of point {} is wrong: {cause}", claim.noun(), index + 1));
            return Ok(());
        }
        walk.settle_amount()?;
        while let Some(task) = tasks.next_if(|task| task.point == index) {
            walk.attempt(task, &values[index])?;
        }
    }
    walk.conclude(promise, verdict);
    Ok(())
}

impl<'a> Walk<'a> {
    fn step_to(&mut self, point: &'a Point) -> Result<(), String> {
        match point.route.as_ref().filter(|_| self.claim.is_route) {
            Some(route) => self.step_to_route(route)?,
            None => self.flow.advance(&point.changes)?,
        }
        let claimed = self.claim.front.amount.as_ref().map(Number::to_ratio);
        let amounts = claimed.iter().chain(self.greatest.as_ref().map(|(amount, _)| amount));
        if let Some(amount) = amounts.into_iter().find(|&amount| *amount != self.flow.amount()) {
            return Err(format!("it ships {}, not {}", plans::shown(&self.flow.amount()), plans::shown(amount)));
        }
        measures::check_values(self.claim.problem, point, &self.flow.values())
    }

    fn step_to_route(&mut self, route: &'a Route) -> Result<(), String> {
        let network = &self.claim.problem.network;
        let nodes = plans::follow(self.claim.problem, route.source as usize, &route.arcs)?;
        let unit =
            |(&arc, from): (&u32, usize)| (arc, if network.ends(arc as usize).0 == from { 1 } else { -1 }.into());
        let cleared = std::mem::replace(&mut self.route, &route.arcs).iter().map(|&arc| (arc, Number::ZERO));
        self.flow.advance(&cleared.chain(route.arcs.iter().zip(nodes).map(unit)).collect::<Vec<_>>())
    }

    /// Shipping as much as possible comes before every criterion, so the amount is proved once and then held.
    fn settle_amount(&mut self) -> Result<(), Stopped> {
        let Some(link) = self.flow.graph.return_link.filter(|_| self.claim.problem.amount == Some(Amount::Max)) else {
            return Ok(());
        };
        if self.greatest.is_none() {
            let stages = [only(self.flow.measures.len() - 1)];
            let finding = self.judge.without_goals(self.claim.problem).judge(&mut self.flow, &stages)?;
            self.greatest = Some((self.flow.amount(), finding));
        }
        self.flow.residual.set(link, false, false);
        Ok(())
    }

    fn attempt(&mut self, task: Task, values: &[RBig]) -> Result<(), Stopped> {
        let sum = hull::weighted(&task.stages[0], values);
        if self.beaten.is_some() || (task.stages.len() == 1 && self.optima.get(&task.stages[0]) == Some(&sum)) {
            return Ok(());
        }
        match self.judge.judge(&mut self.flow, &task.stages)? {
            Finding::Optimal => self.optima.extend(task.stages.into_iter().next().map(|weights| (weights, sum))),
            Finding::Beaten(how) => self.beaten = Some(format!("{}: {how}", task.fault)),
            Finding::Unsettled => self.unsettled += 1,
        }
        Ok(())
    }

    fn conclude(self, promise: Option<Promise>, verdict: &mut Verdict) {
        if !self.claim.is_route {
            verdict.proved.push("every flow is feasible and worth what is claimed".into());
        }
        if let Some((amount, finding)) = self.greatest {
            let claim = format!("no flow ships more than {}", plans::shown(&amount));
            match finding {
                Finding::Optimal => verdict.proved.push(claim),
                Finding::Beaten(how) => verdict.faults.push(format!("more can be shipped: {how}")),
                Finding::Unsettled => verdict.unproved.push(format!("that {claim}")),
            }
        }
        verdict.faults.extend(self.beaten);
        let claims: &[_] = match promise.filter(|_| verdict.faults.is_empty()) {
            None => &[],
            Some(Promise::Best) if self.claim.problem.weights.is_some() => {
                &["the plan is optimal for the weights, with ties by priority"]
            }
            Some(Promise::Best) => &["the plan is optimal for the criteria in their order"],
            Some(Promise::OwnWeights) => &["every proven point with weights is optimal for them"],
            Some(Promise::NoneMissing) => {
                &["every point with weights is optimal for them", "no extreme point is missing"]
            }
        };
        for claim in claims {
            match self.unsettled {
                0 => verdict.proved.push((*claim).into()),
                count => verdict.unproved.push(format!("that {claim}: cycles alone leave {count} of its checks open")),
            }
        }
    }
}
