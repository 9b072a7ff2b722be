//! Values and checks today's plan, and finds the plans that beat it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::design::InUse;
use super::held::no_worse_than;
use super::hint::hint_of;
use crate::method::{complete, with_settled_amount};
use crate::model::SavedBasis;
use crate::reduce::expansion::{StatedPlan, expand};
use crate::{
    Activity, ActivityKind, Amount, Baseline, Breach, BreachKind, Control, Criterion, Detail, Error, Flag, Front, Item,
    Kind, Limit, Number, Outcome, Point, Problem, Result, Route, Scope, Sense, Worst, message,
};

/// Values and checks a plan, and finds what can be gained over it for free.
///
/// `plan` gives the flows, of which a negative one runs backwards on an undirected arc; repeats add up. It may give
/// other kinds of activity too. Those of a kind that it does not name follow from the flows: so that as little as
/// possible is broken, and then as is best by priority. Flows that name no origin are checked against trips only in
/// total. If the problem has a source and a target but no amount, the flows must be one route between them.
///
/// ```
/// use flowfront::{Activity, ActivityKind, Control, Network, Problem, Scope};
///
/// let mut network = Network::builder();
/// network.arcs([("mill", "port"), ("mill", "port")]).capacities([4, 5]).column("cost", [1, 3]);
/// network.supply("mill", 6).supply("port", -6);
/// let problem = Problem::builder(network.build()?).build()?;
/// let today = [(Activity::new(ActivityKind::Flow, 1, Scope::ALL), 6.into())];
/// let baseline = flowfront::baseline(&problem, &today, &Control::default())?;
/// assert_eq!([&baseline.point.values[0], &baseline.gains[0].values[0]], [&18.into(), &10.into()]);
/// assert_eq!(baseline.breaches[0].to_string(), "mill → port carries 6, but its capacity is 5");
/// # Ok::<(), flowfront::Error>(())
/// ```
pub fn baseline(problem: &Problem, plan: &[(Activity, Number)], control: &Control) -> Result<Baseline> {
    let _phase = control.phase("baseline");
    let problem = &with_settled_amount(problem, control)?;
    let (point, breaches) = if problem.is_of_routes() { of_route(problem, plan)? } else { of_flow(problem, plan)? };
    let mut baseline = Baseline { point, breaches, ..Baseline::default() };
    find_gains(problem, &mut baseline, control)?;
    Ok(baseline)
}

/// This part is quick, and is done even if the run has been stopped.
fn of_flow(problem: &Problem, rows: &[(Activity, Number)]) -> Result<(Point, Vec<Breach>)> {
    let (network, control) = (&*problem.network, Control::default().with_threads(1));
    let mut in_use = InUse { network, items: [].into() };
    let linear = Problem { detail: Detail::Plans, ..in_use.linear_part(problem) };
    let expansion = control.within_memory(problem.memory_limit, |control| expand(&linear, false, control))?;
    let mut plan = StatedPlan::new(&expansion, rows)?;
    complete(&mut plan, &control);
    in_use.items = plan.items_in_use();
    let value = |criterion| &plan.value(&Criterion::linear_part(criterion)) + &in_use.value(criterion);
    let mut point = Point { values: problem.criteria.iter().map(value).collect(), ..plan.point() };
    point.misses = problem.goals.iter().map(|goal| miss(goal, &value(goal.criterion()))).collect();
    point.design = (problem.reports_designs() || problem.has_segments()).then(|| Arc::new(in_use.design(problem)));
    let mut breaches = plan.breaches();
    for limit in &problem.limits {
        let (value, bound) = (value(limit.criterion()), limit.value().clone());
        if !limit.admits(&value) && plan.tells_apart(&value, &bound) {
            let text = format!("{} is {}, against the limit {limit}", limit.criterion().name(), value.rounded(15));
            let kind = if limit.criterion().kind() == Kind::Amount { BreachKind::Amount } else { BreachKind::Limit };
            breaches.push(Breach { kind, value, bound, text, ..Breach::default() });
        }
    }
    breaches.sort_by_key(|breach| breach.kind);
    Ok((point, breaches))
}

fn miss(goal: &Limit, value: &Number) -> Number {
    if goal.admits(value) { Number::ZERO } else { (value - goal.value()).abs() }
}

/// A route is a flow of one unit, which lower bounds do not concern.
fn of_route(problem: &Problem, rows: &[(Activity, Number)]) -> Result<(Point, Vec<Breach>)> {
    let (route, steps) = walk(problem, rows)?;
    let shipment = Problem { amount: Some(Amount::Fixed(1.into())), undirected: false, ..problem.clone() };
    let mut network = (*problem.network).clone();
    network.lower = None;
    // Each arc points the way that it is walked, so that a gain on an undirected one is no fault.
    for (&arc, ends) in route.arcs.iter().zip(steps.windows(2)) {
        (network.tails[arc as usize], network.heads[arc as usize]) = (ends[0] as u32, ends[1] as u32);
    }
    let flows: Vec<_> = route.arcs.iter().map(|&arc| (flow_on(arc), 1.into())).collect();
    let (point, breaches) = of_flow(&Problem { network: network.into(), ..shipment }, &flows)?;
    Ok((Point { route: Some(route), ..Point::new(point.values) }, breaches))
}

fn flow_on(arc: u32) -> Activity {
    Activity::new(ActivityKind::Flow, arc, Scope::ALL)
}

/// The route that uses just the arcs with flow, and its nodes.
fn walk(problem: &Problem, rows: &[(Activity, Number)]) -> Result<(Route, Vec<usize>)> {
    let (network, mut arcs_at) = (&problem.network, BTreeMap::<_, Vec<u32>>::new());
    let (Some(origin), Some(destination)) = (problem.origin, problem.destination) else {
        return Err(Error::misuse(message!("a baseline is one route, so it needs {}", Flag::named("to"))));
    };
    let fault = |reason: String| Error::input("the baseline", reason).with_mend("list the arcs of one route");
    let mut arcs: Vec<_> = rows.iter().filter(|(_, flow)| !flow.is_zero()).map(|(it, _)| it.index).collect();
    arcs.sort_unstable();
    arcs.dedup();
    for &arc in &arcs {
        if arc as usize >= network.arc_count() {
            return Err(Error::usage(format!("no arc has the index {arc}")));
        }
        let (tail, head) = network.ends(arc as usize);
        [tail, head][..=usize::from(problem.undirected)]
            .iter()
            .for_each(|&at| arcs_at.entry(at).or_default().push(arc));
    }
    let (mut route, mut nodes) = (Route::new(origin as u32, Vec::new()), vec![origin]);
    while let Some(&node) = nodes.last().filter(|&&node| node != destination) {
        let mut onward = arcs_at.remove(&node).unwrap_or_default();
        onward.retain(|arc| Some(arc) != route.arcs.last());
        let [arc] = onward[..] else {
            let verb = if onward.is_empty() { "ends" } else { "forks" };
            return Err(fault(format!("the route {verb} at {}", network.node_name(node))));
        };
        let (tail, head) = network.ends(arc as usize);
        route.arcs.push(arc);
        nodes.push(if tail == node { head } else { tail });
    }
    match arcs.iter().find(|arc| arcs.len() > route.arcs.len() && !route.arcs.contains(arc)) {
        Some(&arc) => Err(fault(format!("{} is not on the route", network.item_name(Item::Arc(arc as usize))))),
        None if route.arcs.is_empty() => Err(fault("the route has no arc".into())),
        None => Ok((route, nodes)),
    }
}

/// For each criterion in turn, one best plan with that first and the rest in their order.
fn find_gains(problem: &Problem, baseline: &mut Baseline, control: &Control) -> Result<()> {
    let held = Problem {
        weight_ranges: Vec::new(),
        all_flows: false,
        approx: None,
        route: false,
        worst: Worst::Nadir,
        detail: Detail::Plans,
        hint: Some(hint_of(problem, &Front::new(vec![baseline.point.clone()]), SavedBasis::default())),
        ..no_worse_than(problem, &baseline.point)
    };
    let routes = problem.is_of_routes().then(|| crate::routes(&held, control)).transpose()?;
    let is_rounded = rows_of(&baseline.point).iter().any(|(_, amount)| amount.may_be_rounded());
    for first in 0..problem.criteria.len() {
        // If nothing beats the baseline in the first order, nothing does in any.
        if let Some(same) = baseline.gains.first().filter(|gain| gain.proven && gain.values == baseline.point.values) {
            baseline.gains.push(same.clone());
            continue;
        }
        let outcome = match &routes {
            Some(routes) => routes.clone(),
            None => solve_with_first(&held, first, control)?,
        };
        baseline.is_partial |= matches!(outcome, Outcome::Partial(_));
        let sense = problem.criteria[first].sense();
        let key =
            |point: &&Point| if sense == Sense::Max { -&point.values[first] } else { point.values[first].clone() };
        let gain = match (outcome.points().iter().min_by_key(key), &outcome) {
            (Some(best), _) => Point { class: None, weights: Vec::new(), region: Vec::new(), ..best.clone() },
            // Rounded flows can be a hair better than any plan.
            (None, Outcome::Infeasible(_)) if baseline.breaches.is_empty() && is_rounded => baseline.point.clone(),
            (None, _) => break,
        };
        let misses = if problem.goals.is_empty() { Vec::new() } else { of_flow(problem, &rows_of(&gain))?.0.misses };
        baseline.gains.push(Point { misses, ..gain });
    }
    Ok(())
}

fn rows_of(point: &Point) -> Vec<(Activity, Number)> {
    let flows = point.changes.iter().map(|(arc, flow)| (flow_on(*arc), flow.clone()));
    if point.activities.is_empty() { flows.collect() } else { point.activities.clone() }
}

/// The values are in the problem's own order.
fn solve_with_first(problem: &Problem, first: usize, control: &Control) -> Result<Outcome> {
    let mut reordered = problem.clone();
    reordered.criteria[..=first].rotate_right(1);
    let mut outcome = crate::solve(&reordered, control)?;
    let points = outcome.front_mut().into_iter().flat_map(|front| &mut front.points);
    points.for_each(|point| point.values[..=first].rotate_left(1));
    Ok(outcome)
}
