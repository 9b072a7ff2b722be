//! Finds solutions for the search for finitely many points, with no proof.

use oorandom::Rand32;

use super::exact::{best_flow, usable_arcs};
use super::incumbents::{Incumbent, Incumbents, NewSolutions, UpperBound};
use crate::halt::Halt;
use crate::mip::{Constructed, LocalSearch, NodeSolver, Order, SolutionPool};
use crate::reduce::Flow;

/// Solves the linearised model under some weights, and then scales slopes for some rounds. Each bottleneck keeps a
/// share of the arcs, the lowest. Returns a bound on all solutions, and the floats of the first flow.
pub(super) fn construct(
    incumbents: &Incumbents,
    solver: &mut NodeSolver,
    (weights, share, rounds): (Vec<f64>, f64, usize),
    found: &mut Vec<Incumbent>,
) -> Constructed<Vec<f64>> {
    let (model, mut pool) = (solver.model, NewSolutions::new(solver.model, incumbents, found));
    if !lower_bottlenecks(solver, &(0..model.arc_count() as u32).collect::<Vec<_>>(), &mut || share)? {
        return Ok(None);
    }
    let (flow, support) = (solver.solve_linearised(&weights)?, solver.simplex.basis.support());
    let floats = model.floats_of(&support);
    pool.offer(&support, &floats, &weights);
    if rounds > 1 && model.charged.contains(&true) {
        LocalSearch::new(model, &mut solver.simplex, &weights, &mut pool).round(&flow, rounds)?;
    }
    Ok(Some((solver.hyperplane().clone(), floats)))
}

/// Takes the best flow of the design with these openings, if it has one. Local search goes on from the weights.
pub(super) fn evaluate(
    incumbents: &Incumbents,
    solver: &mut NodeSolver,
    (open, weights): (&[u32], &[f64]),
    found: &mut Vec<Incumbent>,
) -> Result<(), Halt> {
    let (model, mut usable) = (solver.model, vec![false; solver.model.arc_count()]);
    let mut paid = usable_arcs(model.instance, open, |_| false);
    paid.iter().for_each(|&arc| usable[arc as usize] = true);
    paid.retain(|&arc| model.charged[arc as usize]);
    if let Some(zone) = incumbents.zones.first()
        && let Some(best) = best_flow(solver, zone, &usable, &paid)?
    {
        NewSolutions::new(model, incumbents, found).keep(Incumbent { weights: weights.to_vec(), ..best });
    }
    Ok(())
}

/// Searches near an incumbent.
pub(super) fn improve(
    solver: &mut NodeSolver,
    start: &Incumbent,
    random: &mut Rand32,
    pool: &mut NewSolutions,
) -> Result<(), Halt> {
    let model = solver.model;
    let Flow::Whole(support) = &start.flow else { return Ok(()) };
    let mut factor = |index: usize| match model.order {
        Order::Lexicographic if index < model.criteria => 1.0,
        _ => (2.0 * f64::from(random.rand_float()) - 1.0).exp2(),
    };
    let weights: Vec<_> = start.weights.iter().enumerate().map(|(index, weight)| weight * factor(index)).collect();
    // A bottleneck is halved, trimmed or kept, whichever first leaves a flow.
    for most in [1.0, 0.25, 0.05, 0.0] {
        if lower_bottlenecks(solver, &start.flow.arcs(), &mut || 1.0 - most * f64::from(random.rand_float()))? {
            let mut search = LocalSearch::new(model, &mut solver.simplex, &weights, pool);
            if model.bottlenecks().next().is_some() {
                search.round(&vec![f64::INFINITY; model.arc_count()], 3)?;
            }
            return search.improve(support, random);
        }
    }
    Ok(())
}

/// Leaves the simplex, for each bottleneck, only the levels within its limit and, if it is a criterion, within those of
/// a `share` of `arcs`. Returns whether a flow is left.
pub(super) fn lower_bottlenecks(
    solver: &mut NodeSolver,
    arcs: &[u32],
    share: &mut dyn FnMut() -> f64,
) -> Result<bool, Halt> {
    let (model, mut thresholds) = (solver.model, Vec::new());
    for (index, (function, limit)) in model.objectives.iter().zip(&model.upper_limits).enumerate() {
        let Some(levels) = function.levels() else { continue };
        let limit = UpperBound::inclusive(limit).highest_integer();
        let mut allowed: Vec<_> =
            arcs.iter().map(|&arc| levels[arc as usize]).filter(|&level| level <= limit).collect();
        let rank = (share() * allowed.len().saturating_sub(1) as f64) as usize;
        let is_lowered = index < model.criteria && !allowed.is_empty();
        thresholds.push((levels, if is_lowered { *allowed.select_nth_unstable(rank).1 } else { limit }));
    }
    let is_usable = |arc: usize| thresholds.iter().all(|(levels, highest)| levels[arc] <= *highest);
    solver.simplex.restrict(|arc| (0, if is_usable(arc) { model.graph.capacity[arc] } else { 0 }))
}
