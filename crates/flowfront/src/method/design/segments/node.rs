//! Processes one tree node of the search for a front with segments.
//!
//! It bounds the node at a corner of its region, and evaluates the designs nearest to the relaxed solution. Then it
//! branches: on the number of sites, on the region, or on an opening. What floats leave open goes to the exact bound.

use std::sync::Arc;

use super::fixed_design;
use super::incumbents::Incumbents;
use crate::Control;
use crate::halt::Halt;
use crate::method::biobjective::{Stretches, extend};
use crate::method::design::incumbents::UpperBound;
use crate::mip::{BoundChange, Decision, NodeResult, NodeSolver, Region, TreeNode};

/// After this many relaxations at one node, rounding errors are the likely cause, and the exact bound takes over.
const MOST_RELAXATIONS: usize = 500;
/// A relaxation that comes this near the boundary from below only ties with it, as far as floats can tell.
const TIE: f64 = -1e-7;
/// After this many no-good cuts at one node, the designs are too many to list.
const MOST_NO_GOODS: usize = 3;

pub(super) type Node = TreeNode<Stretches>;

/// `control` is that of the designs' own fronts.
pub(super) fn process(
    solver: &mut NodeSolver,
    node: &mut Node,
    incumbents: &mut Incumbents,
    control: &Control,
) -> Result<NodeResult<Stretches>, Halt> {
    let (model, mut no_goods) = (solver.model, 0);
    if node.subproblem.depth == 0 && !close_high_arcs(solver) {
        return Ok(NodeResult::Fathomed);
    }
    for count in 0.. {
        if !model.has_finite_bounds || solver.domain.free_arcs().next().is_none() {
            break;
        } else if count == MOST_RELAXATIONS {
            solver.control.note_fallback("the exact bound, where relaxations made no headway");
            break;
        }
        node.region.boundary = incumbents.boundary.clone();
        let is_wide = node.region.halves().is_some();
        let Some(corner) = (if is_wide { node.region.middle() } else { node.region.furthest_above() }) else {
            return Ok(NodeResult::Fathomed);
        };
        let (reference, ranges) = (incumbents.boundary.frame.reference(corner.point), node.region.ranges.clone());
        if !solver.bound(&mut node.subproblem, &reference, &mut node.region)? {
            if let Some(result) = split(&mut node.region) {
                return Ok(result);
            } else if node.region.ranges == ranges {
                // Only the margins for rounding are left.
                break;
            }
            continue;
        }
        let (designs, is_integral) = rounded_designs(solver);
        let mut is_improved = false;
        for arcs in designs {
            is_improved |= incumbents.evaluate(model, arcs.into_iter(), control)?;
        }
        if is_improved {
            // The region has shrunk, and its corners have moved.
            node.region.boundary = incumbents.boundary.clone();
            node.region.cut_off(solver.hyperplane());
            if is_integral {
                solver.exclude_design(&mut node.subproblem);
            }
            continue;
        }
        if solver.relaxed.value < TIE
            && let Some(decisions) = solver.branch_on_site_count(&node.subproblem)
        {
            return Ok(NodeResult::VariableBranch(decisions));
        }
        if let Some(result) = split(&mut node.region) {
            return Ok(result);
        }
        if solver.relaxed.value < TIE
            && let Some(decisions) = solver.select_branching(&node.subproblem, false)
        {
            return Ok(NodeResult::VariableBranch(decisions));
        }
        // The relaxation only ties with the envelope. If that is one known design, the next best may clear it.
        no_goods += 1;
        if !is_integral || no_goods > MOST_NO_GOODS || !solver.exclude_design(&mut node.subproblem) {
            break;
        }
    }
    apply_exact_bound(solver, node, incumbents, control)
}

/// Branches in objective space, if the region is too wide for one tree.
fn split(region: &mut Stretches) -> Option<NodeResult<Stretches>> {
    let [earlier, later] = region.halves()?;
    *region = earlier;
    Some(NodeResult::ObjectiveBranch(later))
}

/// The charged arcs of the designs nearest to the relaxed solution, and whether that is one design itself.
///
/// A fractional solution is often a mixture of two designs. Rounding gives the one with the greater share, and rounding
/// each fraction the other way gives the other.
fn rounded_designs(solver: &NodeSolver) -> (Vec<Vec<u32>>, bool) {
    let (model, opening) = (solver.model, &solver.relaxed.opening);
    let is_fractional = |arc: usize| solver.is_fractional(arc);
    let usable = || (0..model.arc_count()).filter(|&arc| model.charged[arc] && solver.domain.upper[arc] > 0);
    // The domain may have opened an arc since the relaxation was solved.
    let is_open = |arc: usize| solver.domain.open[arc] || opening[arc] > 0.5;
    let design = |is_other: bool| {
        usable().filter(|&arc| is_open(arc) != (is_other && is_fractional(arc))).map(|arc| arc as u32).collect()
    };
    if usable().any(is_fractional) { (vec![design(false), design(true)], false) } else { (vec![design(false)], true) }
}

/// Closes the arcs above the limits on bottlenecks; `false` if no flow is left.
fn close_high_arcs(solver: &mut NodeSolver) -> bool {
    let model = solver.model;
    let limited = model.objectives.iter().zip(&model.upper_limits);
    limited.filter_map(|(function, limit)| Some((function.levels()?, limit))).all(|(levels, limit)| {
        let highest = UpperBound::inclusive(limit).highest_integer();
        solver.restrict((0..levels.len()).filter(|&arc| levels[arc] > highest).map(BoundChange::close))
    })
}

/// Bounds the node by its ideal front, a lower bound set: that of all its usable arcs, with only the open ones paid
/// for. Unlike a bound in floats, that also prunes what merely ties with the envelope.
fn apply_exact_bound(
    solver: &mut NodeSolver,
    node: &mut Node,
    incumbents: &mut Incumbents,
    control: &Control,
) -> Result<NodeResult<Stretches>, Halt> {
    let (model, instance, paid) = (solver.model, solver.model.instance, solver.paid_arcs());
    let Some(any_free) = solver.domain.free_arcs().next() else {
        incumbents.evaluate(model, paid.into_iter(), control)?;
        return Ok(NodeResult::Fathomed);
    };
    let usable = (0..model.arc_count() as u32).filter(|&arc| solver.domain.upper[arc as usize] > 0).collect();
    let used = match fixed_design::front(
        instance,
        (usable, instance.openings.opened_by(paid.clone())),
        instance.integer,
        control,
    ) {
        Ok(None) => return Ok(NodeResult::Fathomed),
        Ok(Some(ideal)) => {
            let ideal = Arc::new(ideal);
            let used: Vec<_> = ideal.item.used_arcs().collect();
            incumbents.evaluate(model, used.iter().chain(&paid).copied(), control)?;
            if !restrict_to_improvement(&mut node.region, incumbents, &ideal, model.has_finite_bounds) {
                return Ok(NodeResult::Fathomed);
            }
            used
        }
        Err(Halt::Unbounded(cycle)) => cycle,
        Err(halt) => return Err(halt),
    };
    Ok(NodeResult::VariableBranch(Decision::on_opening(solver.dearest_free_arc(used.into_iter()).unwrap_or(any_free))))
}

/// Keeps the ranges in which `ideal` is below the envelope, and returns whether any are left.
fn restrict_to_improvement(
    region: &mut Stretches,
    incumbents: &Incumbents,
    ideal: &fixed_design::DesignFront,
    has_ranges: bool,
) -> bool {
    let mut envelope = (*incumbents.envelope).clone();
    if !envelope.insert(ideal) {
        return false;
    }
    let (boundary, outline, mut ranges) = (&incumbents.boundary, envelope.outline(), Vec::new());
    let position = |index: usize| outline.get(index).map_or(f64::INFINITY, |corner| boundary.frame.position(corner.0));
    // An approximation shifts the boundary, and with it the positions.
    let margin =
        boundary.margin + (0..2).map(|index| boundary.shift[index] / boundary.frame.scales[index]).sum::<f64>();
    for index in (0..outline.len()).filter(|&index| Arc::ptr_eq(outline[index].1, ideal)) {
        let from = index.checked_sub(1).map_or(f64::NEG_INFINITY, position);
        let to = position(if index + 1 == outline.len() { index + 1 } else { index });
        extend(&mut ranges, [from - margin, to + margin]);
    }
    if has_ranges {
        region.intersect(&ranges);
    }
    !region.ranges.is_empty()
}
