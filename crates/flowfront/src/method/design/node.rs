//! Bounds one tree node of the search for finitely many points, and chooses how to branch.
//!
//! Each zone that the node may reach is cut off by a relaxation, or else gives a branching or a new incumbent. A new
//! incumbent pauses the dive, since it changes the zones. With no zone left, the node is pruned.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::exact::{best_flow, ideal_point, may_reach};
use super::incumbents::{Incumbent, NewSolutions, SearchZone};
use super::zones::ActiveZones;
use crate::halt::Halt;
use crate::mip::{Branching, Decision, LocalSearch, Model, NodeResult, NodeSolver, TreeNode, Value};
use crate::reduce::Flow;

/// Neighbouring zones share a tree, but one with more zones than this branches badly for most of them.
const MOST_ZONES: usize = 6;
const NODES_PER_ROUNDING: u64 = 4;

pub(super) type Node = TreeNode<ActiveZones>;
pub(super) type Step = NodeResult<Branching<ActiveZones>>;

pub(super) fn bound(solver: &mut NodeSolver, node: &mut Node, pool: &mut NewSolutions) -> Result<Step, Halt> {
    if let Some(result) = apply_bottlenecks(solver, &mut node.region) {
        return Ok(result);
    }
    let model = solver.model;
    while let Some(zone) = node.region.current(model) {
        if model.has_finite_bounds && (model.has_linear_front() || solver.domain.free_arcs().next().is_some()) {
            if !solver.bound(&mut node.subproblem, &zone.reference, &mut node.region)? {
                continue;
            }
            if node.region.zones.len() > MOST_ZONES {
                return Ok(NodeResult::Branch(Branching::Objective(node.region.split_off(None, &solver.scales))));
            }
            if solver.visits.is_multiple_of(NODES_PER_ROUNDING) || node.subproblem.depth < 3 {
                round(solver, node, pool)?;
            }
            let on_flows = model.instance.integer && model.needs_side_constraints();
            if let Some(decisions) = solver.select_branching(&node.subproblem, on_flows) {
                return Ok(NodeResult::Branch(Branching::Variable(decisions)));
            }
            if let Some(solution) = solution_of_relaxation(solver, &zone)?
                && pool.keep(Incumbent { weights: node.subproblem.weights.clone(), ..solution })
            {
                return Ok(NodeResult::Paused);
            }
        }
        if let Some(result) = apply_exact_bound(solver, node, &zone, pool)? {
            return Ok(result);
        }
    }
    Ok(NodeResult::Pruned)
}

/// Closes the arcs that are above the zones' bottlenecks, once all zones agree on those.
fn apply_bottlenecks(solver: &mut NodeSolver, region: &mut ActiveZones) -> Option<Step> {
    for index in solver.model.bottlenecks() {
        let bound = &region.zones.first()?.zone.bounds[index];
        if region.zones.iter().any(|active| active.zone.bounds[index] != *bound) {
            return Some(NodeResult::Branch(Branching::Objective(region.split_off(Some(index), &solver.scales))));
        } else if !solver.close_above(index, bound.highest_integer()) {
            return Some(NodeResult::Pruned);
        }
    }
    None
}

/// Slope scaling from the relaxed flow. Beside an LP it may use all arcs, as the simplex is then not needed for bounds.
fn round(solver: &mut NodeSolver, node: &Node, pool: &mut NewSolutions) -> Result<(), Halt> {
    let NodeSolver { model, domain, simplex, relaxed, .. } = solver;
    let uses_all = node.subproblem.has_lp() && model.bottlenecks().next().is_none();
    if simplex.restrict(|arc| (0, if uses_all || domain.upper[arc] > 0 { model.graph.capacity[arc] } else { 0 }))? {
        LocalSearch::new(model, simplex, &node.subproblem.weights, pool).round(&relaxed.flow, 2)?;
    }
    Ok(())
}

/// An exact solution with the design of an integral relaxed one.
fn solution_of_relaxation(solver: &mut NodeSolver, zone: &Arc<SearchZone>) -> Result<Option<Incumbent>, Halt> {
    let model = solver.model;
    if model.has_linear_front()
        && model.instance.integer
        && let Some(flow) = integer_flow(model, &solver.relaxed.flow)
    {
        return Ok(Some(Incumbent::new(model, flow, &[])));
    }
    let usable: Vec<_> =
        (0..model.arc_count()).map(|arc| solver.domain.upper[arc] > 0 && solver.relaxed.opening[arc] > 0.5).collect();
    let paid: Vec<_> =
        (0..usable.len() as u32).filter(|&arc| usable[arc as usize] && model.charged[arc as usize]).collect();
    let inner = (model.has_linear_front() && !model.instance.integer).then(|| inner_zone(solver, zone)).flatten();
    best_flow(solver, inner.as_ref().unwrap_or(zone), &usable, &paid)
}

/// The part of `zone` near the relaxed solution. A point from there covers far more than one from the zone's border.
fn inner_zone(solver: &NodeSolver, zone: &SearchZone) -> Option<Arc<SearchZone>> {
    let (model, mut bounds) = (solver.model, zone.bounds.clone());
    for (index, bound) in bounds[..model.criteria].iter_mut().enumerate() {
        if bound.value != Value::HIGHEST && model.objectives[index].has_linear_part() {
            let shift = RBig::try_from((0.95 * solver.relaxed.value.min(0.0) * solver.scales[index]).trunc()).ok()?;
            bound.value = model.objectives[index].with_float(&bound.value.exact + shift);
        }
    }
    SearchZone::new(model, bounds, zone.reference.shifted.clone())
}

/// The flow rounded to integers, if that is feasible.
fn integer_flow(model: &Model, flow: &[f64]) -> Option<Flow> {
    let (mut excess, mut support) = (model.graph.supply.clone(), Vec::new());
    for (arc, flow) in flow.iter().enumerate().filter(|&(_, &flow)| flow > 0.5) {
        let ((tail, head), flow) = (model.graph.ends(arc), (flow.round() as i128).min(model.graph.capacity[arc]));
        excess[tail] -= flow;
        excess[head] += flow;
        support.push((arc as u32, flow));
    }
    excess.iter().all(|&amount| amount == 0).then_some(Flow::Whole(support))
}

/// Without a result, `zone` is active no more.
fn apply_exact_bound(
    solver: &mut NodeSolver,
    node: &mut Node,
    zone: &Arc<SearchZone>,
    pool: &mut NewSolutions,
) -> Result<Option<Step>, Halt> {
    let (model, paid) = (solver.model, solver.paid_arcs());
    let usable: Vec<_> = solver.domain.upper.iter().map(|&upper| upper > 0).collect();
    let best = best_flow(solver, zone, &usable, &paid)?;
    let ideal = best.as_ref().map(|best| ideal_point(model, best, &paid));
    let is_reached = |zone: &SearchZone| ideal.as_ref().is_some_and(|ideal| may_reach(model, zone, ideal));
    // With several linear parts the flow was sought in this zone alone, and says nothing of the others.
    let is_concerned = |other: &Arc<SearchZone>| !model.has_linear_front() || Arc::ptr_eq(other, zone);
    node.region.zones.retain(|active| !is_concerned(&active.zone) || is_reached(&active.zone));
    let Some(best) = best.filter(|_| is_reached(zone)) else { return Ok(None) };
    let used = best.flow.arcs().into_iter().chain(best.ray.iter().flat_map(|ray| ray.cycle.clone()));
    let arc =
        solver.dearest_free_arc(used).or_else(|| solver.dearest_free_arc(best.ray.as_ref()?.paid.iter().copied()));
    if pool.keep(Incumbent { weights: node.subproblem.weights.clone(), ..best }) {
        return Ok(Some(NodeResult::Paused));
    }
    let arc = arc.expect("a flow that uses no free arc has its ideal point as its value, and so lies in the zone");
    Ok(Some(NodeResult::Branch(Branching::Variable(Decision::on_opening(arc)))))
}
