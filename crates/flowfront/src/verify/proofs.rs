//! Checks that a cut really proves a problem infeasible, and a cycle unbounded.

use dashu_ratio::RBig;

use super::circulation::{Circulation, Role, has_open_amount};
use super::valuation::{Valuation, minimised};
use super::verdict::{Stopped, Verdict, arc_name, shown};
use super::{cut, hull, route};
use crate::{Amount, Command, Control, Criterion, Cycle, Infeasibility, Kind, Number, Problem, Relation};

pub(super) fn check_infeasible(
    problem: &Problem,
    is_route: bool,
    reason: &Infeasibility,
    control: &Control,
    verdict: &mut Verdict,
) {
    let graph = Circulation::new(problem, is_route);
    let check = match reason {
        Infeasibility::Cut(stated) => match cut::check(&graph, stated, control) {
            Ok(check) => check,
            Err(Stopped) => return verdict.stop(),
        },
        Infeasibility::Imbalance { supply, demand } => check_imbalance(&graph, supply, demand),
        Infeasibility::NoWholeNumber { arc, .. } => {
            let bounds = ((*arc as usize) < problem.network.arc_count()).then(|| graph.bounds(*arc as usize));
            bounds.filter(|bounds| !bounds.admit(&bounds.lower)).map(drop).ok_or("that arc can carry a flow".into())
        }
        Infeasibility::Shortfall(_) | Infeasibility::NoWholePlan => Err("the network has no activities".into()),
        Infeasibility::NoRoute { .. } => check_no_route(&graph),
        Infeasibility::Limit { limit, .. } => return verdict.unproved.push(format!("that no plan meets {limit}")),
    };
    let check = check.map_err(|cause| format!("the proof of infeasibility is wrong: {cause}"));
    verdict.record(check, format!("there is no feasible plan: {reason}"));
}

fn check_imbalance(graph: &Circulation, supply: &Number, demand: &Number) -> Result<(), String> {
    let problem = graph.problem;
    let has_upper_limits = problem.network.limits_supplies()
        || problem.unbalanced
        || problem.allows_shortage()
        || has_open_amount(problem);
    let total =
        |sign: i8| graph.supplies.values().fold(RBig::ZERO, |sum, own| sum + (own * RBig::from(sign)).max(RBig::ZERO));
    match [total(1), total(-1)] {
        [own, taken] if own != supply.to_ratio() || taken != demand.to_ratio() => {
            Err(format!("the supplies total {}, and the demands {}", shown(&own), shown(&taken)))
        }
        [own, taken] if own == taken || has_upper_limits => Err("the totals allow a flow".into()),
        _ => Ok(()),
    }
}

fn check_no_route(graph: &Circulation) -> Result<(), String> {
    let (Some(origin), Some(destination), true) = (graph.problem.origin, graph.problem.destination, graph.is_route)
    else {
        return Err("no route between two nodes was asked for".into());
    };
    let mut successors = vec![Vec::new(); graph.node_count];
    for (arc, &[from, to]) in graph.ends.iter().enumerate() {
        if !matches!(graph.role(arc), Role::Supply(_) | Role::Demand(_)) && graph.bounds(arc).admit(&1.into()) {
            successors[from as usize].push(to);
        }
    }
    let (mut stack, goal) = (vec![graph.terminal(origin, true)], graph.terminal(destination, false));
    while let Some(node) = stack.pop() {
        if node == goal || origin == destination {
            return Err("there is a route".into());
        }
        stack.append(&mut successors[node as usize]);
    }
    Ok(())
}

/// `changes` is what a step along the cycle adds to each valuation, or why no such step can be taken.
pub(super) fn check_unbounded(
    problem: &Problem,
    asked: Command,
    is_route: bool,
    cycle: &Cycle,
    changes: Result<Vec<RBig>, String>,
    verdict: &mut Verdict,
) {
    let changes = match changes.and_then(|changes| check_gain(problem, cycle, changes)) {
        Ok(changes) => changes,
        Err(cause) => return verdict.faults.push(format!("the proof of unboundedness is wrong: {cause}")),
    };
    verdict.proved.push(cycle.to_string());
    let bounds = problem.limits.iter().chain(&problem.goals).zip(&changes[problem.criteria.len()..]);
    let may_be_limited = bounds.into_iter().any(|(limit, change)| match limit.relation() {
        _ if !limit.criterion().kind().is_linear() => true,
        Relation::AtMost => *change > RBig::ZERO,
        Relation::AtLeast => *change < RBig::ZERO,
        Relation::Exactly => !change.is_zero(),
    });
    if may_be_limited {
        verdict.unproved.push("that the limits and goals let flow go round without end".into());
    } else if asked == Command::Solve && problem.amount != Some(Amount::Max) && !gains_in_order(problem, &changes) {
        verdict.faults.push("the proof of unboundedness is wrong: the cycle harms what has priority".into());
    }
    verdict
        .unproved
        .push(if is_route { "that a route can reach the cycle" } else { "that a feasible flow exists" }.into());
}

/// Whether the first of the weighted sum and the linear criteria that changes at all improves.
fn gains_in_order(problem: &Problem, changes: &[RBig]) -> bool {
    let signed =
        problem.criteria.iter().zip(changes).map(|(criterion, change)| minimised(change.clone(), criterion.sense()));
    let signed: Vec<_> = signed.collect();
    let weights = problem.weights.iter().filter(|_| problem.goals.is_empty());
    let weighted =
        weights.map(|weights| hull::weighted(&weights.iter().map(Number::to_ratio).collect::<Vec<_>>(), &signed));
    weighted.chain(signed.iter().cloned()).find(|change| !change.is_zero()).is_some_and(|change| change < RBig::ZERO)
}

/// What a unit along the cycle adds to the unit costs of each valuation, if any amount may take it and it is as
/// described.
pub(super) fn changes_along(problem: &Problem, is_route: bool, cycle: &Cycle) -> Result<Vec<RBig>, String> {
    let network = &problem.network;
    let named = cycle.nodes.iter().map(|name| network.find_node(name).map_err(|error| error.to_string()));
    let named = named.collect::<Result<Vec<_>, _>>()?;
    let nodes = route::follow(problem, *named.first().ok_or("it has no nodes")?, &cycle.arcs)?;
    let (first, last) = (nodes[0], nodes[nodes.len() - 1]);
    let is_shipment = has_open_amount(problem) && (problem.origin, problem.destination) == (Some(first), Some(last));
    if nodes != named || (first != last && !is_shipment) {
        return Err("its arcs and nodes make no cycle".into());
    }
    let passed = &nodes[1..nodes.len() - usize::from(is_shipment)];
    if let Some(&zone) = passed.iter().find(|&&node| network.is_zone(node)) {
        return Err(format!("it passes through the zone {}", network.node_name(zone)));
    }
    // A route that can go round once can go round again.
    let is_limited = |most: Option<Number>| most.is_some_and(|most| !is_route || most < 1.into());
    if let Some(&arc) = cycle.arcs.iter().find(|&&arc| is_limited(network.capacity(arc as usize))) {
        return Err(format!("{} has a capacity", arc_name(problem, arc as usize)));
    }
    if let Some(&node) = nodes.iter().find(|&&node| is_limited(network.node_capacity(node))) {
        return Err(format!("{} has a capacity", network.node_name(node)));
    }
    // A cycle's first node is also its last, and counts once.
    let visited = &nodes[usize::from(!is_shipment)..];
    let change = |(criterion, valuation): (&Criterion, Valuation)| match criterion.kind() {
        Kind::Amount => RBig::from(u8::from(is_shipment)),
        _ => valuation.total_along(&cycle.arcs, visited) * &valuation.unit,
    };
    let amount = Criterion::amount();
    Ok(problem.measured().chain([&amount]).zip(Valuation::all(problem, is_route)).map(change).collect())
}

/// The changes, if the cycle's criterion improves as it says.
fn check_gain(problem: &Problem, cycle: &Cycle, changes: Vec<RBig>) -> Result<Vec<RBig>, String> {
    let (amount, claimed) = (Criterion::amount(), cycle.change.to_ratio());
    let is_named = |(criterion, change): (&Criterion, &RBig)| {
        criterion.name() == cycle.criterion
            && *change == claimed
            && minimised(claimed.clone(), criterion.sense()) < RBig::ZERO
    };
    let is_amount = problem.amount == Some(Amount::Max) && is_named((&amount, &changes[changes.len() - 1]));
    match is_amount || problem.criteria.iter().zip(&changes).any(is_named) {
        true => Ok(changes),
        false => Err(format!("it does not improve {} by {}", cycle.criterion, cycle.change.abs())),
    }
}
