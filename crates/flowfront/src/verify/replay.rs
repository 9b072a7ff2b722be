//! Replays the points' flows in one pass, checking each plan, its design and its optimality conditions.

use std::collections::HashMap;

use dashu_ratio::RBig;

use super::circulation::Circulation;
use super::claim::Claim;
use super::conditions::{Among, Conclusion, Condition, only};
use super::designs::Designs;
use super::flow::Flow;
use super::hull::{self, Weights};
use super::optimality::{Finding, OptimalityTest, Scope};
use super::route;
use super::valuation::Valuation;
use super::verdict::{Stopped, Verdict, shown};
use crate::{Amount, Control, Number, Point, Route};

struct Replay<'a> {
    claim: &'a Claim<'a>,
    flow: Flow<'a>,
    test: OptimalityTest<'a>,
    /// The least weighted sums that are proved; neighbouring regions share their corners.
    optima: HashMap<Weights, RBig>,
    /// The arcs of the route that `flow` holds.
    route: &'a [u32],
    designs: Designs<'a>,
    greatest_amount: Option<(RBig, Finding)>,
    undecided: usize,
    fault: Option<String>,
}

pub(super) fn run(
    claim: &Claim,
    values: &[Vec<RBig>],
    (conditions, conclusion): (Vec<Condition>, Option<Conclusion>),
    control: &Control,
    verdict: &mut Verdict,
) -> Result<(), Stopped> {
    let graph = Circulation::new(claim.problem, claim.is_route);
    let valuations = Valuation::all(claim.problem, claim.is_route);
    let mut replay = Replay::new(claim, Flow::new(&graph, &valuations), control);
    let (points, mut conditions) = (&claim.front.points, conditions.into_iter().peekable());
    for (index, point) in points.iter().enumerate() {
        if control.is_stopped() {
            return Err(Stopped);
        }
        control.report(index, Some(index as f64 / points.len() as f64));
        if claim.is_route && conditions.peek().is_none_or(|condition| condition.point != index) {
            continue;
        }
        if let Err(cause) = replay.advance(point) {
            verdict.faults.push(format!("the {} of point {} is wrong: {cause}", claim.noun(), index + 1));
            return Ok(());
        }
        replay.fix_greatest_amount()?;
        while let Some(condition) = conditions.next_if(|condition| condition.point == index) {
            replay.test(condition, &values[index])?;
        }
    }
    replay.conclude(conclusion, verdict);
    Ok(())
}

impl<'a> Replay<'a> {
    fn new(claim: &'a Claim<'a>, flow: Flow<'a>, control: &'a Control) -> Self {
        Self {
            claim,
            test: OptimalityTest::new(&flow, control),
            designs: Designs::new(claim, flow.valuations),
            flow,
            optima: HashMap::new(),
            route: &[],
            greatest_amount: None,
            undecided: 0,
            fault: None,
        }
    }

    fn advance(&mut self, point: &'a Point) -> Result<(), String> {
        match point.route.as_ref().filter(|_| self.claim.is_route) {
            Some(route) => self.advance_to_route(route)?,
            None => self.flow.advance(&point.changes)?,
        }
        let (claimed, shipped) = (self.claim.front.amount.as_ref().map(Number::to_ratio), self.flow.amount());
        let mut amounts = claimed.iter().chain(self.greatest_amount.as_ref().map(|(amount, _)| amount));
        if let Some((shipped, amount)) = shipped.zip(amounts.find(|&amount| Some(amount) != shipped)) {
            return Err(format!("it ships {}, not {}", shown(shipped), shown(amount)));
        }
        self.designs.advance(point, &self.flow.used, &self.flow.totals)
    }

    fn advance_to_route(&mut self, route: &'a Route) -> Result<(), String> {
        let network = &self.claim.problem.network;
        let nodes = route::follow(self.claim.problem, route.source as usize, &route.arcs)?;
        let unit =
            |(&arc, from): (&u32, usize)| (arc, if network.ends(arc as usize).0 == from { 1 } else { -1 }.into());
        let cleared = std::mem::replace(&mut self.route, &route.arcs).iter().map(|&arc| (arc, Number::ZERO));
        self.flow.advance(&cleared.chain(route.arcs.iter().zip(nodes).map(unit)).collect::<Vec<_>>())
    }

    /// Shipping as much as possible comes before every criterion and goal, so the amount is proved once and then fixed.
    fn fix_greatest_amount(&mut self) -> Result<(), Stopped> {
        let is_greatest = self.claim.problem.amount == Some(Amount::Max);
        let Some(arc) = self.flow.graph.return_arc.filter(|_| is_greatest) else { return Ok(()) };
        if self.greatest_amount.is_none() {
            let stages = [only(self.flow.valuations.len() - 1)];
            let finding = self.test.run(&mut self.flow, &stages, Scope { has_goals: false, design: None })?;
            self.greatest_amount = self.flow.amount().cloned().map(|amount| (amount, finding));
        }
        self.flow.residual.has_capacity[arc] = [false; 2];
        Ok(())
    }

    fn test(&mut self, condition: Condition, values: &[RBig]) -> Result<(), Stopped> {
        let Condition { mut stages, among, fault, .. } = condition;
        let sum = hull::weighted(&stages[0], values);
        if self.fault.is_some() || (stages.len() == 1 && self.optima.get(&stages[0]) == Some(&sum)) {
            return Ok(());
        }
        let design = match among {
            Among::All => None,
            Among::Design => Some(&self.designs.open),
            Among::Segment => Some(&self.designs.open_on_segment),
        };
        match self.test.run(&mut self.flow, &stages, Scope { has_goals: true, design })? {
            Finding::Optimal => self.optima.extend((among == Among::All).then(|| (stages.swap_remove(0), sum))),
            Finding::Improvable(how) => self.fault = Some(format!("{fault}: {how}")),
            Finding::Undecided => self.undecided += 1,
        }
        Ok(())
    }

    fn conclude(self, conclusion: Option<Conclusion>, verdict: &mut Verdict) {
        if !self.claim.is_route {
            verdict.proved.push("every flow is feasible and worth what is claimed".into());
        }
        self.designs.conclude(verdict);
        if let Some((amount, finding)) = self.greatest_amount {
            let sentence = format!("no flow ships more than {}", shown(&amount));
            match finding {
                Finding::Optimal => verdict.proved.push(sentence),
                Finding::Improvable(how) => verdict.faults.push(format!("more can be shipped: {how}")),
                Finding::Undecided => verdict.unproved.push(format!("that {sentence}")),
            }
        }
        verdict.faults.extend(self.fault);
        let doubt = (self.undecided > 0).then(|| format!("cycles alone leave {} of its checks open", self.undecided));
        conclusion.into_iter().for_each(|conclusion| conclusion.record(self.claim, doubt.as_deref(), verdict));
    }
}
