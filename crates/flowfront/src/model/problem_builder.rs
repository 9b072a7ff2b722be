//! Collects a problem's options, and validates them against the network.

use std::sync::Arc;

use super::resolve::{check_criterion, resolve, resolve_reference};
use super::{Amount, Change, Criterion, Detail, Kind, Limit, Network, Number, Problem, WeightRange, Worst};
use crate::{Error, Flag, Result, message};

const FROM: Flag = Flag::named("from");
const TO: Flag = Flag::named("to");

/// Builds a [`Problem`]. A command refuses an option that means nothing to it.
#[derive(Clone, Debug)]
#[must_use]
pub struct ProblemBuilder {
    problem: Problem,
    origin: Option<String>,
    destination: Option<String>,
}

impl Problem {
    /// The same question on the [changed](Network::changed) network.
    pub fn changed(&self, changes: &[Change]) -> Result<Self> {
        let network = self.network.changed(changes)?;
        self.measured().try_for_each(|criterion| check_criterion(&network, criterion))?;
        Ok(Self { network: network.into(), ..self.clone() })
    }
}

impl ProblemBuilder {
    pub(super) fn new(network: Arc<Network>) -> Self {
        let problem = Problem {
            undirected: network.is_undirected(),
            network,
            criteria: Vec::new(),
            origin: None,
            destination: None,
            amount: None,
            weights: None,
            limits: Vec::new(),
            goals: Vec::new(),
            weight_ranges: Vec::new(),
            integer: false,
            unbalanced: false,
            all_flows: false,
            approx: None,
            route: false,
            worst: Worst::default(),
            memory_limit: None,
            detail: Detail::default(),
            hint: None,
        };
        Self { problem, origin: None, destination: None }
    }

    /// Adds a criterion, below those before it in priority. Default: [`Network::default_criteria`].
    pub fn criterion(mut self, criterion: Criterion) -> Self {
        self.problem.criteria.push(criterion);
        self
    }

    /// Names the node that a shipment or a route starts at.
    pub fn source(mut self, node: impl Into<String>) -> Self {
        self.origin = Some(node.into());
        self
    }

    /// Names the node that a shipment or a route ends at.
    pub fn target(mut self, node: impl Into<String>) -> Self {
        self.destination = Some(node.into());
        self
    }

    /// Ships this amount from the origin to the destination, in place of the network's own supplies.
    /// Without those two, `max` or `free` is the total shipped, and the network's supplies and demands are upper
    /// limits.
    pub fn amount(mut self, amount: Amount) -> Self {
        self.problem.amount = Some(amount);
        self
    }

    /// Makes `solve` minimise a weighted sum: one weight for each goal, or without goals for each criterion.
    pub fn weights<N: Into<Number>>(mut self, weights: impl IntoIterator<Item = N>) -> Self {
        self.problem.weights = Some(weights.into_iter().map(Into::into).collect());
        self
    }

    /// Adds a hard limit. A bare name that is also a criterion's limits that criterion.
    pub fn limit(mut self, limit: Limit) -> Self {
        self.problem.limits.push(limit);
        self
    }

    /// Adds a soft limit to `solve`, whose miss is minimised before the criteria.
    pub fn goal(mut self, goal: Limit) -> Self {
        self.problem.goals.push(goal);
        self
    }

    /// Makes `front` keep only the points that are best for some weights in this range.
    pub fn weight_range(mut self, range: WeightRange) -> Self {
        self.problem.weight_ranges.push(range);
        self
    }

    /// Asks for whole-number flows. Fractional bounds tighten inward.
    pub fn integer(mut self, integer: bool) -> Self {
        self.problem.integer = integer;
        self
    }

    /// Treats supplies and demands as upper limits, and ships the smaller total in full.
    pub fn unbalanced(mut self, unbalanced: bool) -> Self {
        self.problem.unbalanced = unbalanced;
        self
    }

    /// Lets every arc be used either way, as an undirected network always does.
    pub fn undirected(mut self, undirected: bool) -> Self {
        self.problem.undirected = undirected || self.problem.network.is_undirected();
        self
    }

    /// Makes `front` list every efficient extreme flow, ties included.
    pub fn all_flows(mut self, all_flows: bool) -> Self {
        self.problem.all_flows = all_flows;
        self
    }

    /// Makes `front` or `routes` give few points, within this share (0.01 for 1%) of the true front.
    pub fn approx(mut self, gap: impl Into<Number>) -> Self {
        self.problem.approx = Some(gap.into());
        self
    }

    /// Makes `compromise` choose among routes, not flows.
    pub fn route(mut self, route: bool) -> Self {
        self.problem.route = route;
        self
    }

    /// Sets where `compromise` puts a membership of zero.
    pub fn worst(mut self, worst: Worst) -> Self {
        self.problem.worst = worst;
        self
    }

    /// Ends a run as partial before it takes more than this many bytes. For routes it holds for the labels of each
    /// search. Whatever is set, a run also keeps within most of what the process may have.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.problem.memory_limit = Some(bytes);
        self
    }

    /// Sets the least that each point must hold.
    pub fn detail(mut self, detail: Detail) -> Self {
        self.problem.detail = detail;
        self
    }

    /// Validates the problem.
    pub fn build(self) -> Result<Problem> {
        let Self { mut problem, origin, destination } = self;
        let network = problem.network.clone();
        problem.origin = origin.map(|name| network.find_node(&name)).transpose()?;
        problem.destination = destination.map(|name| network.find_node(&name)).transpose()?;
        if problem.amount == Some(Amount::Max) && problem.criteria.is_empty() && network.default_criteria().count() == 0
        {
            // A plain maximum flow.
            (problem.criteria, problem.amount) = (vec![Criterion::amount()], Some(Amount::Free));
        }
        problem.criteria = resolve_criteria(&network, &problem.criteria)?;
        let limited = problem.limits.iter_mut().chain(&mut problem.goals).map(|limit| &mut limit.criterion);
        for criterion in limited.chain(problem.weight_ranges.iter_mut().map(|range| &mut range.criterion)) {
            *criterion = resolve_reference(&network, criterion, &problem.criteria)?;
        }
        settle_amount(&mut problem)?;
        check_weights(&problem)?;
        match &problem.approx {
            Some(gap) if gap.is_negative() => {
                Err(Error::misuse(message!("{} must not be negative, but is {gap}", Flag::named("approx"))))
            }
            _ => Ok(problem),
        }
    }
}

fn resolve_criteria(network: &Network, stated: &[Criterion]) -> Result<Vec<Criterion>> {
    let defaults: Vec<_> = network.default_criteria().map(Criterion::of_column).collect();
    let criteria = if stated.is_empty() { &defaults } else { stated };
    if criteria.is_empty() {
        let fault = Error::at(network.place(), "there is no numeric column to optimise");
        return Err(fault.with_mend("add one, such as cost"));
    }
    let criteria: Vec<_> = criteria.iter().map(|criterion| resolve(network, criterion, &[])).collect::<Result<_>>()?;
    let is_ambiguous = |it: &&Criterion| criteria.iter().filter(|other| other.is_called(it.name())).count() > 1;
    match criteria.iter().find(is_ambiguous) {
        Some(twin) => Err(Error::usage(format!("two criteria are named {:?}", twin.name())).with_mend("rename one")),
        None => Ok(criteria),
    }
}

fn settle_amount(problem: &mut Problem) -> Result<()> {
    let is_amount = |criterion: &Criterion| criterion.kind() == Kind::Amount;
    if problem.criteria.iter().any(is_amount) && *problem.amount.get_or_insert(Amount::Free) != Amount::Free {
        let mend = message!("leave {} out", Flag::named("amount"));
        return Err(Error::usage("the criterion max:amount needs a free amount").with_mend(mend));
    }
    let is_limited = problem.limits.iter().chain(&problem.goals).any(|limit| is_amount(&limit.criterion));
    if problem.allows_shortage() && matches!(problem.amount, Some(Amount::Max | Amount::Free)) {
        let mend = message!("leave {} out, or give it a number", Flag::named("amount"));
        return Err(Error::usage("a short: term counts unmet demand, but an open amount has none").with_mend(mend));
    }
    match problem.amount {
        Some(Amount::Free) => {}
        _ if is_limited => {
            let free = Flag::set("amount", "free");
            return Err(Error::misuse(message!("a limit or goal on the amount needs {}", free)));
        }
        Some(Amount::Fixed(amount)) if amount.is_negative() => {
            let mend = message!("swap {} and {} instead", FROM, TO);
            return Err(Error::usage(format!("the amount {amount} is negative")).with_mend(mend));
        }
        Some(_) => {}
        None => return Ok(()),
    }
    match (problem.origin, problem.destination) {
        (Some(origin), Some(destination)) if origin != destination => Ok(()),
        (Some(_), Some(_)) => {
            Err(Error::misuse(message!("{} and {} name the same node, so nothing can be shipped", FROM, TO)))
        }
        (None, None)
            if (problem.network.has_supplies() || problem.network.has_activities())
                && problem.amount.and_then(Amount::fixed).is_none() =>
        {
            Ok(())
        }
        _ => Err(Error::misuse(message!("an amount needs both {} and {}", FROM, TO))),
    }
}

fn check_weights(problem: &Problem) -> Result<()> {
    if let Some(range) = problem.weight_ranges.iter().find(|range| !problem.criteria.contains(&range.criterion)) {
        return Err(Error::usage(format!("the weight range {range} names no criterion of this problem")));
    }
    let Some(weights) = &problem.weights else { return Ok(()) };
    let (what, weighted): (_, Vec<_>) = match problem.goals.as_slice() {
        [] => ("criterion", problem.criteria.iter().map(ToString::to_string).collect()),
        goals => ("goal", goals.iter().map(ToString::to_string).collect()),
    };
    if weights.len() != weighted.len() {
        let (flag, given, weighted) = (Flag::named("weights"), weights.len(), weighted.join(", "));
        let reason = message!("{} needs one weight for each {what} ({weighted}), but has {given}", flag);
        return Err(Error::misuse(reason));
    }
    if let Some(weight) = weights.iter().find(|weight| weight.is_negative()) {
        return Err(
            Error::usage(format!("the weight {weight} is negative")).with_mend("to maximise a column, write max:name")
        );
    }
    if weights.iter().all(Number::is_zero) {
        return Err(Error::usage("all weights are zero").with_mend("make at least one positive"));
    }
    Ok(())
}
