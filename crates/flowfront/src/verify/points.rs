//! Checks a list of points: their shape, plans, order, dominance and optimality, and says what remains unproved.

use std::collections::BTreeMap;

use dashu_ratio::RBig;

use super::measures::{self, minimised};
use super::residual::Stopped;
use super::walk::{self, Task};
use super::{Verdict, dominance, hull, plans, regions};
use crate::Command;
use crate::{Class, Control, Detail, Front, Number, Point, Problem};

/// What an outcome with points says.
pub(super) struct Claim<'a> {
    pub problem: &'a Problem,
    pub asked: Command,
    pub is_route: bool,
    pub is_complete: bool,
    pub front: &'a Front,
}

impl Claim<'_> {
    pub fn noun(&self) -> &'static str {
        if self.is_route { "route" } else { "flow" }
    }

    fn is_to_every_node(&self) -> bool {
        self.is_route && self.problem.destination.is_none()
    }

    fn is_linear(&self) -> bool {
        self.problem.criteria.iter().all(|criterion| criterion.kind().is_linear())
    }

    /// Whether the points are said to be all there are.
    fn is_whole_front(&self) -> bool {
        let is_narrowed =
            !self.problem.weight_ranges.is_empty() || self.problem.approx.as_ref().is_some_and(|gap| !gap.is_zero());
        matches!(self.asked, Command::Front | Command::Routes)
            && self.is_complete
            && !is_narrowed
            && !self.is_to_every_node()
    }

    /// Whether the front is the hull of its extreme points.
    fn is_continuous(&self) -> bool {
        !self.is_route
            && !self.problem.integer
            && self.problem.limits.iter().all(|limit| limit.criterion().kind().is_linear())
    }
}

pub(super) fn check(claim: &Claim, control: &Control, verdict: &mut Verdict) {
    if let Err(fault) = check_shape(claim) {
        verdict.faults.push(fault);
    } else if claim.front.points.is_empty() {
        verdict.unproved.push("anything, as the result holds no point".into());
    } else if let Err(Stopped) = check_points(claim, control, verdict) {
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
    }
    Ok(())
}

fn check_points(claim: &Claim, control: &Control, verdict: &mut Verdict) -> Result<(), Stopped> {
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
    if let Some(ends) = ends.filter(|_| points.len() > 1) {
        let check = check_order(claim, &values, &ends, control)?;
        verdict.record(check, format!("none of the {} points dominates another", points.len()));
    }
    if claim.asked == Command::Compromise {
        verdict.record(check_memberships(&points[0]), "the memberships follow from the values, best and worst");
    }
    let (tasks, promise) = if verdict.faults.is_empty() { tasks(claim, &values, verdict) } else { (Vec::new(), None) };
    if !has_plans {
        verdict
            .unproved
            .push(format!("that any point is attained or optimal, as the result holds no {}s", claim.noun()));
    } else if !claim.is_route || (verdict.faults.is_empty() && !tasks.is_empty()) {
        walk::run(claim, &values, tasks, promise, control, verdict)?;
    }
    if has_plans && verdict.faults.is_empty() {
        verdict.unproved.extend(beyond_proof(claim, promise).map(String::from));
    }
    Ok(())
}

/// Checks every route, and tells where each ends; nothing after a fault.
fn check_routes(claim: &Claim, control: &Control, verdict: &mut Verdict) -> Result<Option<Vec<usize>>, Stopped> {
    let (problem, measures, mut ends) = (claim.problem, measures::all(claim.problem), Vec::new());
    for (number, point) in (1..).zip(&claim.front.points) {
        if control.is_stopped() {
            return Err(Stopped);
        }
        let end = point.route.as_ref().ok_or_else(|| "there is none".to_owned()).and_then(|route| {
            let nodes = plans::check_route(problem, route)?;
            let values: Vec<_> = measures.iter().map(|measure| measure.along(&route.arcs)).collect();
            measures::check_values(problem, point, &values).map(|()| nodes[nodes.len() - 1])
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
            return Err(format!("membership {} is {}, not {claimed:?}", at + 1, plans::shown(&membership)));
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

/// What follows when every task is found optimal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Promise {
    Best,
    OwnWeights,
    NoneMissing,
}

/// What to prove optimal, by rising point. What the values alone refute is recorded at once.
fn tasks(claim: &Claim, values: &[Vec<RBig>], verdict: &mut Verdict) -> (Vec<Task>, Option<Promise>) {
    let (problem, points) = (claim.problem, &claim.front.points);
    let is_one_best = claim.asked == Command::Solve || (claim.is_whole_front() && problem.criteria.len() == 1);
    if !claim.is_linear()
        || claim.is_to_every_node()
        || points.iter().flat_map(|point| &point.misses).any(|miss| !miss.is_zero())
    {
        return (Vec::new(), None);
    }
    if is_one_best && (claim.is_complete || points[0].proven) {
        return (vec![Task::best(problem)], Some(Promise::Best));
    }
    if claim.is_whole_front() && problem.criteria.len() == 2 {
        let vertices = hull::lower(values);
        let only_vertices = claim.is_continuous() && !problem.all_flows;
        verdict.faults.extend(hull::check_labels(points, values, &vertices, only_vertices).err());
        return (Task::chain(problem, values, &vertices), Some(Promise::NoneMissing));
    }
    let has_weights = |(_, point): &(usize, &Point)| point.proven && !point.weights.is_empty();
    let mut tasks: Vec<_> = points.iter().enumerate().filter(has_weights).map(Task::own_weights).collect();
    let has_region = |point: &Point| point.class != Some(Class::Extreme) || !point.region.is_empty();
    let has_regions = points.iter().all(has_region) && points.iter().any(|point| !point.region.is_empty());
    if claim.is_whole_front() && problem.criteria.len() == 3 && has_regions && !problem.all_flows {
        let regions: Vec<_> = points.iter().map(regions::corners).collect();
        verdict.faults.extend(regions::check_cover(&regions).err());
        for (point, corners) in regions.into_iter().enumerate() {
            tasks.extend(corners.into_iter().map(|corner| Task::corner(point, corner)));
        }
        tasks.sort_by_key(|task| task.point);
        return (tasks, Some(Promise::NoneMissing));
    }
    let promise = (!tasks.is_empty()).then_some(Promise::OwnWeights);
    (tasks, promise)
}

/// The claim that none of the tasks covers.
fn beyond_proof(claim: &Claim, promise: Option<Promise>) -> Option<&'static str> {
    Some(match promise {
        Some(Promise::Best | Promise::NoneMissing) if claim.problem.all_flows => {
            "that every efficient extreme flow is listed"
        }
        Some(Promise::Best) => return None,
        Some(Promise::NoneMissing) if claim.is_continuous() => return None,
        Some(Promise::NoneMissing) => "that the points between the extreme ones are all there, and the best attainable",
        _ if claim.asked == Command::Compromise => "that best and worst are right, and that no plan satisfies better",
        _ if claim.asked == Command::Solve => "that the flow is optimal",
        Some(Promise::OwnWeights)
            if claim.front.points.iter().all(|point| point.proven && !point.weights.is_empty()) =>
        {
            match claim.front.gap {
                Some(_) => "that the true front lies within the stated gap",
                None => "that no point is missing",
            }
        }
        Some(Promise::OwnWeights) => "that no point is missing, and that those without weights are the best attainable",
        None => "that no point is missing, and that none is beaten by a plan outside the result",
    })
}
