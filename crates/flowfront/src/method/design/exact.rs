//! The bound in exact arithmetic, which settles whatever floats leave open (Menlioğlu, chapter IV).
//!
//! A subproblem's *ideal point* is the value of its best flow when free arcs may be used but only open ones are paid
//! for. If that flow uses no free arc, the subproblem is solved. If it does, that arc is the one to branch on.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::incumbents::{Incumbent, Ray, SearchZone};
use crate::halt::Halt;
use crate::method::constrained::{DantzigWolfe, SideConstraints};
use crate::mip::{Model, NodeSolver, Order, Value};
use crate::reduce::{Flow, Instance};

/// The best flow over the `usable` arcs, by the linear parts of the objectives in order. It keeps the upper limits if
/// the `paid` arcs are all that it pays for, and on a front of several linear parts it then lies in `zone`.
pub(super) fn best_flow(
    solver: &mut NodeSolver,
    zone: &SearchZone,
    usable: &[bool],
    paid: &[u32],
) -> Result<Option<Incumbent>, Halt> {
    let model = solver.model;
    if !solver.simplex.restrict(|arc| (0, if usable[arc] { model.graph.capacity[arc] } else { 0 }))? {
        return Ok(None);
    }
    let count = if model.has_side_constraints { model.criteria } else { model.objectives.len() };
    let mut stages: Vec<_> = (0..count).filter(|&index| model.objectives[index].has_linear_part()).collect();
    let mut unbounded = None;
    let flow = loop {
        match minimise_in_order(solver, zone, &stages, paid) {
            Err(Halt::Unbounded(cycle)) if !stages.is_empty() => unbounded = stages.pop().map(|index| (index, cycle)),
            result => break result?,
        }
    };
    let Some(mut best) = flow.map(|flow| Incumbent::new(model, flow, &[])) else { return Ok(None) };
    if let Some((index, cycle)) = unbounded {
        // With side constraints the cycle may need others beside it.
        let others = (0..usable.len() as u32).filter(|&arc| model.needs_side_constraints() && usable[arc as usize]);
        let mut paid: Vec<_> = others.chain(best.flow.arcs()).chain(cycle.iter().copied()).collect();
        paid.sort_unstable();
        paid.dedup();
        best.values = model.objectives.iter().map(|function| function.value(&best.flow, &paid)).collect();
        best.values[index] = Value::LOWEST;
        best.ray = Some(Ray { cycle, paid });
    }
    Ok(Some(best))
}

fn minimise_in_order(
    solver: &mut NodeSolver,
    zone: &SearchZone,
    stages: &[usize],
    paid: &[u32],
) -> Result<Option<Flow>, Halt> {
    let (model, control, basis) = (solver.model, solver.control, &mut solver.simplex.basis);
    let stages = stages.iter().map(|&index| &model.objectives[index]);
    if !model.needs_side_constraints() {
        basis.minimise_in_order(&stages.map(|function| function.linear_part()).collect::<Vec<_>>(), control)?;
        return Ok(Some(Flow::Whole(basis.support())));
    }
    let instance = model.instance;
    let mut constraints = SideConstraints::new(instance.objectives.len());
    for (index, function) in model.objectives.iter().enumerate().filter(|(_, it)| it.has_linear_part()) {
        let bound = &zone.bounds[index];
        let most = match model.has_linear_front() {
            true if bound.value != Value::HIGHEST => &bound.value.exact - RBig::from(u8::from(!bound.inclusive)),
            false if model.upper_limits[index] != Value::HIGHEST => model.upper_limits[index].exact.clone(),
            _ => continue,
        };
        constraints.require(&function.linear, None, Some(&(most - function.value(&Flow::Omitted, paid).exact)));
    }
    let costs = instance.objectives.iter().map(|objective| &objective.cost).collect();
    let forms: Vec<_> = stages.map(|function| function.linear.clone()).collect();
    match DantzigWolfe::new(basis.clone(), costs, instance.integer, control).best(&constraints, &forms)? {
        Some(best) if best.proven => Ok(Some(Flow::from_fractions(best.flow.support()))),
        Some(_) => Err(Halt::Stopped),
        None => Ok(None),
    }
}

/// The arcs that are left when only the `open` openings, and those that `is_free` of charge, may have flow.
pub(super) fn usable_arcs(instance: &Instance<i128>, open: &[u32], is_free: impl Fn(u32) -> bool) -> Vec<u32> {
    let mut is_usable = vec![true; instance.graph.arc_count()];
    let openings = &instance.openings;
    for opening in
        (0..openings.len() as u32).filter(|&opening| open.binary_search(&opening).is_err() && !is_free(opening))
    {
        openings
            .carriers(opening)
            .iter()
            .chain(openings.gated(opening))
            .for_each(|&arc| is_usable[arc as usize] = false);
    }
    (0..).zip(is_usable).filter(|&(_, is_usable)| is_usable).map(|(arc, _)| arc).collect()
}

/// The values of `best` if it pays for the `paid` arcs alone.
pub(super) fn ideal_point(model: &Model, best: &Incumbent, paid: &[u32]) -> Vec<Value> {
    let values = model.objectives.iter().zip(&best.values);
    values.map(|(it, value)| if *value == Value::LOWEST { Value::LOWEST } else { it.value(&best.flow, paid) }).collect()
}

/// Whether a subproblem with this ideal point may hold a solution in `zone`.
///
/// Every solution pays at least the ideal's charges, so an objective without a linear part is bounded alone. The
/// linear parts were minimised in order, so a solution is below the ideal in one only if it is above it in an earlier
/// one. A zone leaves room for that only if the ideal is strictly under its bound in that earlier objective.
pub(super) fn may_reach(model: &Model, zone: &SearchZone, ideal: &[Value]) -> bool {
    let mut has_room = false;
    for (index, (bound, value)) in zone.bounds.iter().zip(ideal).enumerate() {
        let is_ordered =
            model.order == Order::Lexicographic && index < model.criteria && model.objectives[index].has_linear_part();
        if !(bound.admits(value) || (is_ordered && has_room && *value <= model.upper_limits[index])) {
            return false;
        }
        has_room |= is_ordered && value.cmp(&bound.value) == Ordering::Less;
    }
    true
}
