//! The prices of one point: an optimal dual solution of the linear program that it solves.
//!
//! With charges that program is the one of its design. A point that is not best in the first criterion is best once the
//! other criteria and the goals are held at its values. If it has weights, those are the multipliers that hold them.

use dashu_ratio::RBig;

use super::design::InUse;
use super::held::{no_worse_than, sides_of};
use super::hint::hinted_amounts;
use crate::halt::Halt;
use crate::method::{Candidate, optimal_duals, with_amount};
use crate::model::Hint;
use crate::reduce::expansion::expand_without;
use crate::{
    Amount, Control, Criterion, Detail, Error, Flag, Front, Number, Point, Prices, Problem, Result, Sense, message,
};

/// The prices of the point at `index` of a front that answers `problem`.
///
/// They are changes of the weighted sum if the problem has one, and otherwise of the first criterion that flow changes.
/// Where other criteria or goals keep that from its best value, they are held at the point's values.
///
/// A point has none if it is a route, if whole numbers make it worse than fractions would be, or if a stopped run left
/// it short of its optimum. The error is then [`Unsupported`](crate::ErrorKind::Unsupported), as it is once `control`
/// stops.
///
/// ```
/// use flowfront::{Control, Network, Problem};
///
/// let mut network = Network::builder();
/// network.arcs([("mill", "port"), ("mill", "port")]).capacities([4, 9]).column("cost", [1, 3]);
/// network.supply("mill", 6).supply("port", -6);
/// let (problem, control) = (Problem::builder(network.build()?).build()?, Control::default());
/// let outcome = flowfront::solve(&problem, &control)?;
/// let prices = flowfront::prices(&problem, outcome.front().unwrap(), 0, &control)?;
/// assert_eq!(prices.nodes[1].change, 3.into());
/// assert_eq!(prices.worth_raising(1)[0].change, (-2).into());
/// # Ok::<(), flowfront::Error>(())
/// ```
pub fn prices(problem: &Problem, front: &Front, index: usize, control: &Control) -> Result<Prices> {
    let point = checked_point(problem, front, index)?;
    let settled = match &front.amount {
        Some(amount) if problem.amount == Some(Amount::Max) => with_amount(problem, amount),
        _ => problem.clone(),
    };
    let (flow, activities) = (front.flow(index).unwrap_or_default(), front.activities(index).unwrap_or_default());
    let in_use = InUse::of(&problem.network, point, &flow);
    let criterion = priced_criterion(problem)?;
    let hint = Some(Hint { amounts: hinted_amounts(&flow, &activities), ..Hint::default() }.into());
    let held = Problem { hint, ..in_use.linear_part(&no_worse_than(&settled, point)) };
    let candidates = candidates(&settled, held.limits.len(), point, criterion, &in_use);
    let _phase = control.phase("prices");
    let closed = in_use.closed(problem);
    let found = control.within_memory(problem.memory_limit, |control| {
        let expansion = expand_without(&held, &closed, control).map_err(Halt::Refused)?;
        let found = optimal_duals(&expansion, &candidates, control)?;
        let is_maximised = criterion.is_some_and(|index| problem.criteria[index].sense() == Sense::Max);
        Ok(found.map(|(at, duals)| (at, expansion.user_prices(duals, is_maximised))))
    });
    let (at, mut prices) = match found {
        Ok(found) => found.ok_or_else(|| not_optimal(problem, point))?,
        Err(Halt::Refused(error)) => return Err(error),
        Err(_) => return Err(Error::unsupported("the run was stopped before the prices were found")),
    };
    // The limits are the user's, perhaps one on the amount, and those that hold the criteria and the goals.
    let mut sides = prices.limits.split_off(settled.limits.len() + problem.criteria.len()).into_iter();
    let of_goal = |goal| sides_of(goal).zip(&mut sides).fold(Number::ZERO, |sum, (_, price)| &sum + &price);
    prices.goals = problem.goals.iter().map(of_goal).collect();
    prices.held = prices.limits.split_off(settled.limits.len());
    prices.amount = prices.limits.split_off(problem.limits.len()).pop().or(prices.amount);
    // A weight on another criterion holds it as a multiplier would.
    if let Some(priced) = criterion {
        let signed = problem.criteria.iter().zip(&candidates[at].weights).map(|(it, weight)| weight * sign(it));
        for (index, weight) in signed.enumerate().filter(|&(index, _)| index != priced) {
            prices.held[index] = &prices.held[index] - &Number::from_ratio(weight * sign(&problem.criteria[priced]));
        }
    }
    Ok(Prices { criterion, for_design: problem.is_design(), ..prices })
}

fn checked_point<'a>(problem: &Problem, front: &'a Front, index: usize) -> Result<&'a Point> {
    let count = front.points.len();
    let missing = || Error::usage(format!("no point has the index {index}, since there are {count}"));
    let point = front.points.get(index).ok_or_else(missing)?;
    if point.route.is_some() || problem.is_of_routes() {
        let mend = message!("for those of a flow, solve with {}", Flag::set("amount", 1));
        return Err(Error::unsupported("a route has no prices").with_mend(mend));
    } else if (point.values.len(), point.misses.len()) != (problem.criteria.len(), problem.goals.len()) {
        return Err(Error::usage("the point has other criteria or goals than the problem"));
    } else if problem.is_design() && problem.detail < Detail::Plans {
        return Err(Error::usage("with charges, prices need the point's plan").with_mend("solve with the plans"));
    }
    Ok(point)
}

/// `None` for the weighted sum.
fn priced_criterion(problem: &Problem) -> Result<Option<usize>> {
    let Some(first) = problem.criteria.iter().position(|criterion| criterion.kind().has_linear_part()) else {
        let reason = "there are no prices, since no criterion changes with the flow on a given design";
        return Err(Error::unsupported(reason).with_mend("add one that does, such as cost"));
    };
    Ok((problem.weights.is_none() || !problem.goals.is_empty()).then_some(first))
}

fn sign(criterion: &Criterion) -> RBig {
    if criterion.sense() == Sense::Max { RBig::NEG_ONE } else { RBig::ONE }
}

/// The programs that the point may solve, the simplest first.
fn candidates(
    problem: &Problem,
    all_limits: usize,
    point: &Point,
    priced: Option<usize>,
    in_use: &InUse,
) -> Vec<Candidate> {
    let linear_parts = problem.criteria.iter().zip(&point.values);
    let values: Vec<_> = linear_parts.map(|(it, value)| (value - &in_use.value(it)).to_ratio() * sign(it)).collect();
    let own_limits = problem.limits.len();
    let candidate = |weights: Vec<RBig>, held: &dyn Fn(usize) -> bool| Candidate {
        value: weights.iter().zip(&values).fold(RBig::ZERO, |sum, (weight, value)| sum + weight * value),
        weights,
        limits: (0..all_limits).filter(|&at| at < own_limits || held(at)).collect(),
    };
    let Some(priced) = priced else {
        return vec![candidate(problem.weights.iter().flatten().map(Number::to_ratio).collect(), &|_| false)];
    };
    let alone: Vec<_> = (0..values.len()).map(|index| u8::from(index == priced).into()).collect();
    let own_weight = point.weights.get(priced).filter(|it| !it.is_zero() && point.weights.len() == values.len());
    let weighted = own_weight.map(|own| point.weights.iter().map(|it| it.to_ratio() / own.to_ratio()).collect());
    // A goal comes before a criterion that would hold the same, so that the price is the goal's.
    let by_goals = candidate(alone.clone(), &|at| at >= own_limits + values.len());
    let by_all = candidate(alone.clone(), &|at| at != own_limits + priced);
    let unheld = [alone.clone()].into_iter().chain(weighted.filter(|weighted| *weighted != alone));
    let held = [by_goals, by_all].into_iter().filter(|held| held.limits.len() > own_limits);
    unheld.map(|weights| candidate(weights, &|_| false)).chain(held).collect()
}

fn not_optimal(problem: &Problem, point: &Point) -> Error {
    if !point.proven {
        Error::unsupported("the point has no prices, since the run was stopped before it was optimal")
    } else if problem.integer {
        Error::unsupported("the point has no prices, since fractions of a unit would give a better plan")
            .with_mend(message!("leave {} out for the prices of that plan", Flag::switch("integer")))
    } else {
        Error::unsupported("the point has no prices, since it is no optimum of this problem")
    }
}
