//! Replays the points' flows in order, checking each plan, its design and its optimality conditions.

use std::collections::HashMap;

use dashu_ratio::RBig;

use super::bisection;
use super::circulation::Circulation;
use super::claim::Claim;
use super::conditions::{Among, Conclusion, Condition, only};
use super::designs::Designs;
use super::flow::Flow;
use super::history::History;
use super::hull::{self, Weights};
use super::optimality::{Finding, OptimalityTest, Scope};
use super::route;
use super::unit_costs::UnitCosts;
use super::valuation::Valuation;
use super::verdict::{Stopped, Verdict};
use crate::{Amount, Control, Number, Point, Route};

struct Replay<'a> {
    claim: &'a Claim<'a>,
    control: &'a Control,
    flow: Flow<'a>,
    test: OptimalityTest<'a>,
    /// The least weighted sums that are proved; neighbouring regions share their corners.
    optima: HashMap<Weights, RBig>,
    /// The arcs of the route that `flow` holds.
    route: &'a [u32],
    designs: Designs<'a>,
    greatest_amount: Option<(Number, Finding)>,
    undecided: usize,
    fault: Option<String>,
}

pub(super) fn run(
    claim: &Claim,
    values: &[Vec<RBig>],
    (mut conditions, conclusion): (Vec<Condition>, Option<Conclusion>),
    control: &Control,
    verdict: &mut Verdict,
) -> Result<(), Stopped> {
    let graph = Circulation::new(claim.problem, claim.is_route);
    let valuations = Valuation::all(claim.problem, claim.is_route);
    let unit_costs: Vec<_> = valuations.iter().map(|valuation| UnitCosts::new(&graph, valuation)).collect();
    let start = || Replay::new(claim, Flow::new(&graph, &valuations, &unit_costs), control);
    let mut replay = start();
    let is_hull = conclusion == Some(Conclusion::NoneMissing) && claim.problem.criteria.len() == 2;
    replay.flow.residual.history = is_hull.then(|| History::new(graph.ends.len()));
    let mut check = replay.pass(&conditions, values)?;
    if let (Ok(()), Some(history)) = (&check, replay.flow.residual.history.take()) {
        let weights: Vec<_> =
            conditions.iter().map(|it| replay.test.objective(&replay.flow, &it.stages, false)).collect();
        let mut is_proved = bisection::prove(&replay.flow, history, &weights, control)?.into_iter();
        conditions.retain(|_| is_proved.next() != Some(true));
        if !conditions.is_empty() {
            control.note_fallback("a search for cycles at each point");
            replay = start();
            check = replay.pass(&conditions, values)?;
        }
    }
    match check {
        Ok(()) => replay.conclude(conclusion, verdict),
        Err(fault) => verdict.faults.push(fault),
    }
    Ok(())
}

impl<'a> Replay<'a> {
    fn new(claim: &'a Claim<'a>, flow: Flow<'a>, control: &'a Control) -> Self {
        Self {
            claim,
            control,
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

    /// Checks every plan, and tests the conditions. While a history is kept, each is a step of that instead.
    fn pass(&mut self, conditions: &[Condition], values: &[Vec<RBig>]) -> Result<Result<(), String>, Stopped> {
        let (claim, mut conditions) = (self.claim, conditions.iter().peekable());
        for (index, point) in claim.front.points.iter().enumerate() {
            if self.control.is_stopped() {
                return Err(Stopped);
            }
            self.control.report(index, Some(index as f64 / values.len() as f64));
            if claim.is_route && conditions.peek().is_none_or(|condition| condition.point != index) {
                continue;
            }
            if let Err(cause) = self.advance(point) {
                return Ok(Err(format!("the {} of point {} is wrong: {cause}", claim.noun(), index + 1)));
            }
            self.fix_greatest_amount()?;
            while let Some(condition) = conditions.next_if(|condition| condition.point == index) {
                match &mut self.flow.residual.history {
                    Some(history) => history.step += 1,
                    None => self.test(condition, &values[index])?,
                }
            }
        }
        Ok(Ok(()))
    }

    fn advance(&mut self, point: &'a Point) -> Result<(), String> {
        match point.route.as_ref().filter(|_| self.claim.is_route) {
            Some(route) => self.advance_to_route(route)?,
            None => self.flow.advance(&point.changes)?,
        }
        let (claimed, shipped) = (&self.claim.front.amount, self.flow.amount());
        let mut amounts = claimed.iter().chain(self.greatest_amount.as_ref().map(|(amount, _)| amount));
        if let Some((shipped, amount)) = shipped.zip(amounts.find(|&amount| Some(amount) != shipped)) {
            return Err(format!("it ships {shipped:?}, not {amount:?}"));
        }
        self.designs.advance(point, &self.flow.used, &self.flow.totals())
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
        self.flow.residual.set_capacity(arc, [false; 2]);
        Ok(())
    }

    fn test(&mut self, condition: &Condition, values: &[RBig]) -> Result<(), Stopped> {
        let Condition { stages, among, fault, .. } = condition;
        let sum = hull::weighted(&stages[0], values);
        if self.fault.is_some() || (stages.len() == 1 && self.optima.get(&stages[0]) == Some(&sum)) {
            return Ok(());
        }
        let design = match among {
            Among::All => None,
            Among::Design => Some(&self.designs.open),
            Among::Segment => Some(&self.designs.open_on_segment),
        };
        match self.test.run(&mut self.flow, stages, Scope { has_goals: true, design })? {
            Finding::Optimal => self.optima.extend((*among == Among::All).then(|| (stages[0].clone(), sum))),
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
            let sentence = format!("no flow ships more than {amount:?}");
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
