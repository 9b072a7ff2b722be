//! Checks a list of points: their shape, plans, order, dominance and optimality, and says what remains unproved.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use super::activities::{self, Proposer};
use super::claim::Claim;
use super::valuation::{Facility, Valuation, check_values, minimised};
use super::verdict::{Stopped, Verdict, shown};
use super::{conditions, dominance, replay, route, segments};
use crate::{Command, Control, Detail, Number, Point};

pub(super) fn check(claim: &Claim, proposer: Proposer, control: &Control, verdict: &mut Verdict) {
    if let Err(fault) = check_shape(claim) {
        verdict.faults.push(fault);
    } else if claim.front.points.is_empty() {
        verdict.unproved.push("anything, as the result holds no point".into());
    } else if let Err(Stopped) = check_points(claim, proposer, control, verdict) {
        verdict.stop();
    }
}

fn check_shape(claim: &Claim) -> Result<(), String> {
    let (points, criteria) = (&claim.front.points, claim.problem.criteria.len());
    let is_single = matches!(claim.asked, Command::Solve | Command::Compromise);
    if (claim.is_complete && points.is_empty() && !claim.is_to_every_node()) || (is_single && points.len() > 1) {
        let wanted = if is_single { "one" } else { "at least one" };
        return Err(format!("the result has {} points, but must have {wanted}", points.len()));
    }
    let are_weights = |weights: &Vec<Number>| {
        weights.len() == criteria && !weights.iter().any(Number::is_negative) && !weights.iter().all(Number::is_zero)
    };
    for (number, point) in (1..).zip(points) {
        if point.values.len() != criteria {
            return Err(format!("point {number} has {} values for {criteria} criteria", point.values.len()));
        }
        if !(point.weights.is_empty() || are_weights(&point.weights)) || !point.region.iter().all(are_weights) {
            return Err(format!("point {number} needs {criteria} weights, none negative and not all zero"));
        }
        if (point.joined || point.dominated) && !claim.has_segments() {
            return Err(format!("point {number} is called the end of a segment, but this answer can have none"));
        }
    }
    Ok(())
}

fn check_points(claim: &Claim, proposer: Proposer, control: &Control, verdict: &mut Verdict) -> Result<(), Stopped> {
    let (problem, points) = (claim.problem, &claim.front.points);
    let minimise = |point: &Point| {
        point.values.iter().zip(&problem.criteria).map(|(value, c)| minimised(value.to_ratio(), c.sense())).collect()
    };
    let values: Vec<Vec<RBig>> = points.iter().map(minimise).collect();
    let has_plans = problem.detail == Detail::Plans;
    let ends = match claim.is_route && has_plans {
        true => check_routes(claim, control, verdict)?,
        false => (!claim.is_to_every_node()).then(|| vec![0; points.len()]),
    };
    if claim.has_segments() {
        let sentence = "joined points share a design, open ends are dominated, and no other point or segment is";
        verdict.record(segments::check(points, &values), sentence);
    } else if let Some(ends) = ends.filter(|_| points.len() > 1) {
        let check = check_order(claim, &values, &ends, control)?;
        verdict.record(check, format!("none of the {} points dominates another", points.len()));
    }
    if claim.asked == Command::Compromise {
        verdict.record(check_memberships(&points[0]), "the memberships follow from the values, best and worst");
    }
    let found = verdict.faults.is_empty().then(|| conditions::of(claim, &values, verdict)).flatten();
    // Prices know nothing of designs and whole numbers.
    let has_activities = problem.network.has_activities();
    let found = found.filter(|_| !has_activities || claim.is_convex());
    let (conditions, conclusion) = found.map_or((Vec::new(), None), |(conditions, it)| (conditions, Some(it)));
    if !has_plans {
        verdict
            .unproved
            .push(format!("that any point is attained or optimal, as the result holds no {}s", claim.noun()));
    } else if has_activities {
        activities::replay(claim, &values, (conditions, conclusion), proposer, control, verdict)?;
    } else if !claim.is_route || (verdict.faults.is_empty() && !conditions.is_empty()) {
        replay::run(claim, &values, (conditions, conclusion), control, verdict)?;
    }
    if has_plans && verdict.faults.is_empty() {
        verdict.unproved.extend(conditions::unproved(claim, conclusion).map(String::from));
    }
    Ok(())
}

/// Checks every route, and tells where each ends; nothing after a fault.
fn check_routes(claim: &Claim, control: &Control, verdict: &mut Verdict) -> Result<Option<Vec<usize>>, Stopped> {
    let (problem, valuations, mut ends) = (claim.problem, Valuation::all(claim.problem, true), Vec::new());
    for (number, point) in (1..).zip(&claim.front.points) {
        if control.is_stopped() {
            return Err(Stopped);
        }
        let end = point.route.as_ref().ok_or_else(|| "there is none".to_owned()).and_then(|route| {
            let nodes = route::check(problem, route)?;
            // A route that stays where it is carries nothing.
            let visited = if route.arcs.is_empty() { &[][..] } else { &nodes };
            let links = || route.arcs.iter().map(|&arc| Facility::Link(arc as usize));
            let values: Vec<_> =
                valuations.iter().map(|it| it.value(&it.total_along(&route.arcs, visited), links())).collect();
            check_values(problem, point, &values).map(|()| nodes[nodes.len() - 1])
        });
        match end {
            Ok(end) => ends.push(end),
            Err(cause) => {
                verdict.faults.push(format!("the route of point {number} is wrong: {cause}"));
                return Ok(None);
            }
        }
    }
    verdict.proved.push("every route is feasible and worth what is claimed".into());
    Ok(Some(ends))
}

/// Among the points of each end node: none is dominated, repeated or out of order.
fn check_order(
    claim: &Claim,
    values: &[Vec<RBig>],
    ends: &[usize],
    control: &Control,
) -> Result<Result<(), String>, Stopped> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    ends.iter().enumerate().for_each(|(index, end)| groups.entry(end).or_default().push(index));
    for members in groups.values() {
        if let Some([worse, better]) = dominance::find(values, members, control)? {
            return Ok(Err(format!("point {} is dominated by point {}", worse + 1, better + 1)));
        }
        for (&first, &second) in members.iter().zip(&members[1..]) {
            let cause = match values[first].cmp(&values[second]) {
                std::cmp::Ordering::Greater => "belongs before",
                std::cmp::Ordering::Equal if !claim.problem.all_flows => "repeats",
                std::cmp::Ordering::Equal
                    if claim.problem.detail == Detail::Plans && claim.front.points[second].changes.is_empty() =>
                {
                    "repeats"
                }
                _ => continue,
            };
            return Ok(Err(format!("point {} {cause} point {}", second + 1, first + 1)));
        }
    }
    Ok(Ok(()))
}

fn check_memberships(point: &Point) -> Result<(), String> {
    let count = point.values.len();
    let rating = point
        .compromise
        .as_ref()
        .filter(|c| [&c.best, &c.worst, &c.memberships].iter().all(|list| list.len() == count));
    let rating =
        rating.ok_or("the compromise needs a best value, a worst value and a membership for each criterion")?;
    for (at, claimed) in rating.memberships.iter().enumerate() {
        let [value, best, worst] = [&point.values[at], &rating.best[at], &rating.worst[at]].map(Number::to_ratio);
        let membership = if best == worst { RBig::ONE } else { (&worst - value) / (&worst - best) };
        if membership != claimed.to_ratio() {
            return Err(format!("membership {} is {}, not {claimed:?}", at + 1, shown(&membership)));
        }
        if membership > RBig::ONE {
            return Err(format!("value {} is better than the one that is called best", at + 1));
        }
    }
    match rating.memberships.iter().min() {
        Some(least) if *least != rating.satisfaction => {
            Err(format!("the satisfaction is {least:?}, not {:?}", rating.satisfaction))
        }
        _ => Ok(()),
    }
}
