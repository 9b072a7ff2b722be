//! Checks that a cut really proves a problem infeasible, and a cycle unbounded.

use dashu_ratio::RBig;

use super::circulation::{Carries, Circulation};
use super::measures::{self, minimised};
use super::plans::{self, shown};
use super::residual::Stopped;
use super::{Verdict, arc_name, cut, hull};
use crate::Command;
use crate::{Amount, Control, Cycle, Infeasibility, Kind, Number, Problem, Relation};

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
            bounds.filter(|bounds| !bounds.admit(&bounds.least)).map(drop).ok_or("that arc can carry a flow".into())
        }
        Infeasibility::NoRoute { .. } => check_no_route(&graph),
        Infeasibility::Limit { limit, .. } => return verdict.unproved.push(format!("that no plan meets {limit}")),
    };
    let check = check.map_err(|cause| format!("the proof of infeasibility is wrong: {cause}"));
    verdict.record(check, format!("there is no feasible plan: {reason}"));
}

fn check_imbalance(graph: &Circulation, supply: &Number, demand: &Number) -> Result<(), String> {
    let total =
        |sign: i8| graph.supplies.values().fold(RBig::ZERO, |sum, own| sum + (own * RBig::from(sign)).max(RBig::ZERO));
    match [total(1), total(-1)] {
        [own, taken] if own != supply.to_ratio() || taken != demand.to_ratio() => {
            Err(format!("the supplies total {}, and the demands {}", shown(&own), shown(&taken)))
        }
        [own, taken] if own == taken || graph.problem.unbalanced => Err("the totals allow a flow".into()),
        _ => Ok(()),
    }
}

fn check_no_route(graph: &Circulation) -> Result<(), String> {
    let (Some(origin), Some(destination), true) = (graph.problem.origin, graph.problem.destination, graph.is_route)
    else {
        return Err("no route between two nodes was asked for".into());
    };
    let mut onward = vec![Vec::new(); graph.node_count];
    for (link, &[from, to]) in graph.ends.iter().enumerate() {
        if !matches!(graph.carries(link), Carries::Own(_)) && graph.bounds(link).admit(&RBig::ONE) {
            onward[from as usize].push(to);
        }
    }
    let (mut open, goal) = (vec![graph.terminal(origin, true)], graph.terminal(destination, false));
    while let Some(node) = open.pop() {
        if node == goal || origin == destination {
            return Err("there is a route".into());
        }
        open.append(&mut onward[node as usize]);
    }
    Ok(())
}

pub(super) fn check_unbounded(problem: &Problem, asked: Command, is_route: bool, cycle: &Cycle, verdict: &mut Verdict) {
    let changes = match changes_along(problem, is_route, cycle) {
        Ok(changes) => changes,
        Err(cause) => return verdict.faults.push(format!("the proof of unboundedness is wrong: {cause}")),
    };
    verdict.proved.push(cycle.to_string());
    let bounds = problem.limits.iter().chain(&problem.goals).zip(&changes[problem.criteria.len()..]);
    let is_held = bounds.into_iter().any(|(limit, change)| match limit.relation() {
        _ if !limit.criterion().kind().is_linear() => true,
        Relation::AtMost => *change > RBig::ZERO,
        Relation::AtLeast => *change < RBig::ZERO,
        Relation::Exactly => !change.is_zero(),
    });
    if is_held {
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

/// What a unit along the cycle adds to each linear measure, if any amount may take it and it is as described.
fn changes_along(problem: &Problem, is_route: bool, cycle: &Cycle) -> Result<Vec<RBig>, String> {
    let network = &problem.network;
    let named = cycle.nodes.iter().map(|name| network.find_node(name).map_err(|error| error.to_string()));
    let named = named.collect::<Result<Vec<_>, _>>()?;
    let nodes = plans::follow(problem, *named.first().ok_or("it has no nodes")?, &cycle.arcs)?;
    let (first, last) = (nodes[0], nodes[nodes.len() - 1]);
    let is_open = matches!(problem.amount, Some(Amount::Free | Amount::Max));
    let is_shipment = is_open && (problem.origin, problem.destination) == (Some(first), Some(last));
    if nodes != named || (first != last && !is_shipment) {
        return Err("its arcs and nodes make no cycle".into());
    }
    let passed = &nodes[1..nodes.len() - usize::from(is_shipment)];
    if let Some(&zone) = passed.iter().find(|&&node| network.is_zone(node)) {
        return Err(format!("it passes through the zone {}", network.node_name(zone)));
    }
    // A route that can go round once can go round again.
    let holds_back = |most: Option<Number>| most.is_some_and(|most| !is_route || most < 1.into());
    if let Some(&arc) = cycle.arcs.iter().find(|&&arc| holds_back(network.capacity(arc as usize))) {
        return Err(format!("{} has a capacity", arc_name(problem, arc as usize)));
    }
    if let Some(&node) = nodes.iter().find(|&&node| holds_back(network.node_capacity(node))) {
        return Err(format!("{} has a capacity", network.node_name(node)));
    }
    let measures = measures::all(problem);
    let change = |measure: &measures::Measure| match measure.kind {
        Kind::Linear => measure.along(&cycle.arcs),
        Kind::Fixed if is_route => measure.along(&cycle.arcs),
        kind => RBig::from(u8::from(kind == Kind::Amount && is_shipment)),
    };
    let (changes, claimed) = (measures.iter().map(change).collect::<Vec<_>>(), cycle.change.to_ratio());
    let is_named = |(criterion, change): (&crate::Criterion, &RBig)| {
        criterion.name() == cycle.criterion
            && *change == claimed
            && minimised(claimed.clone(), criterion.sense()) < RBig::ZERO
    };
    let is_amount =
        problem.amount == Some(Amount::Max) && is_named((&crate::Criterion::amount(), &changes[changes.len() - 1]));
    match is_amount || problem.criteria.iter().zip(&changes).any(is_named) {
        true => Ok(changes),
        false => Err(format!("it does not improve {} by {}", cycle.criterion, cycle.change.abs())),
    }
}
