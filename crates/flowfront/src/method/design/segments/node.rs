//! Bounds one tree node of the search for a front with segments, and chooses how to branch.
//!
//! It bounds the node at a corner of its region, and evaluates the designs nearest to the relaxed solution. Then it
//! branches: on the number of sites, on the region, or on an opening. What floats leave open goes to the exact bound.

use std::sync::Arc;

use super::fixed_design;
use super::incumbents::Incumbents;
use crate::halt::Halt;
use crate::method::biobjective::{Stretches, extend};
use crate::method::design::incumbents::UpperBound;
use crate::mip::{Branching, Decision, NodeResult, NodeSolver, Region, TreeNode};

/// After this many relaxations at one node, rounding errors are the likely cause, and the exact bound takes over.
const MOST_RELAXATIONS: usize = 500;
/// A relaxation that comes this near the boundary from below only ties with it, as far as floats can tell.
const TIE: f64 = -1e-7;
/// After this many no-good cuts at one node, the designs are too many to list.
const MOST_NO_GOODS: usize = 3;

pub(super) type Node = TreeNode<Stretches>;
pub(super) type Step = NodeResult<Branching<Stretches>>;

pub(super) fn bound(solver: &mut NodeSolver, node: &mut Node, incumbents: &mut Incumbents) -> Result<Step, Halt> {
    let (model, mut no_goods) = (solver.model, 0);
    let highest = |index: usize| UpperBound::inclusive(&model.upper_limits[index]).highest_integer();
    if node.subproblem.depth == 0 && !model.bottlenecks().all(|index| solver.close_above(index, highest(index))) {
        return Ok(NodeResult::Pruned);
    }
    for count in 0.. {
        if !model.has_finite_bounds || solver.domain.free_arcs().next().is_none() {
            break;
        } else if count == MOST_RELAXATIONS {
            solver.control.note_fallback("the exact bound, where relaxations made no headway");
            break;
        }
        node.region.boundary = incumbents.boundary.clone();
        let Some(corner) = node.region.next_corner() else {
            return Ok(NodeResult::Pruned);
        };
        let (reference, ranges) = (incumbents.boundary.frame.reference(corner.point), node.region.ranges.clone());
        if !solver.bound(&mut node.subproblem, &reference, &mut node.region)? {
            if let Some(later) = node.region.split_off() {
                return Ok(NodeResult::Branch(Branching::Objective(later)));
            } else if node.region.ranges == ranges {
                // Only the margins for rounding are left.
                break;
            }
            continue;
        }
        let (designs, is_integral) = rounded_designs(solver);
        let mut is_improved = false;
        for arcs in designs {
            is_improved |= incumbents.evaluate(model, arcs.into_iter())?;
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
            return Ok(NodeResult::Branch(Branching::Variable(decisions)));
        }
        if let Some(later) = node.region.split_off() {
            return Ok(NodeResult::Branch(Branching::Objective(later)));
        }
        if solver.relaxed.value < TIE
            && let Some(decisions) = solver.select_branching(&node.subproblem, false)
        {
            return Ok(NodeResult::Branch(Branching::Variable(decisions)));
        }
        // The relaxation only ties with the envelope. If that is one known design, the next best may clear it.
        no_goods += 1;
        if !is_integral || no_goods > MOST_NO_GOODS || !solver.exclude_design(&mut node.subproblem) {
            break;
        }
    }
    apply_exact_bound(solver, node, incumbents)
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

/// Bounds the node by its ideal front, a lower bound set: that of all its usable arcs, with only the open ones paid
/// for. Unlike a bound in floats, that also prunes what merely ties with the envelope.
fn apply_exact_bound(solver: &mut NodeSolver, node: &mut Node, incumbents: &mut Incumbents) -> Result<Step, Halt> {
    let (model, instance, paid) = (solver.model, solver.model.instance, solver.paid_arcs());
    let Some(any_free) = solver.domain.free_arcs().next() else {
        incumbents.evaluate(model, paid.into_iter())?;
        return Ok(NodeResult::Pruned);
    };
    let usable = (0..model.arc_count() as u32).filter(|&arc| solver.domain.upper[arc as usize] > 0).collect();
    let used = match fixed_design::front(
        instance,
        (usable, instance.openings.opened_by(paid.clone())),
        instance.integer,
        &incumbents.control,
    ) {
        Ok(None) => return Ok(NodeResult::Pruned),
        Ok(Some(ideal)) => {
            let ideal = Arc::new(ideal);
            let used: Vec<_> = ideal.item.used_arcs().collect();
            incumbents.evaluate(model, used.iter().chain(&paid).copied())?;
            if !restrict_to_improvement(&mut node.region, incumbents, &ideal, model.has_finite_bounds) {
                return Ok(NodeResult::Pruned);
            }
            used
        }
        Err(Halt::Unbounded(cycle)) => cycle,
        Err(halt) => return Err(halt),
    };
    Ok(NodeResult::Branch(Branching::Variable(Decision::on_opening(
        solver.dearest_free_arc(used.into_iter()).unwrap_or(any_free),
    ))))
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
