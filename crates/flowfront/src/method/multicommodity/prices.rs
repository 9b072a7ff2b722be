//! Optimal dual values of a program, for the user and for whoever checks a result.

use std::ops::ControlFlow;

use dashu_ratio::RBig;

use super::relaxation::Relaxation;
use crate::halt::Halt;
use crate::method::duals::Candidate;
use crate::num::rational::Rational;
use crate::outcome::Duals;
use crate::reduce::expansion::{Expansion, Variant, expand};
use crate::{Control, Problem};

/// A [`PriceSource`](crate::outcome::PriceSource).
pub(in crate::method) fn propose_prices(
    problem: &Problem,
    weights: &[Vec<RBig>],
    control: &Control,
    sink: &mut dyn FnMut(usize, Option<Duals>) -> ControlFlow<()>,
) {
    let expansion = expand(problem, true, control).ok();
    let mut program = expansion.as_ref().and_then(|expansion| expansion.program(Variant::Relaxed, control).ok());
    program.iter_mut().for_each(|program| program.add_limits(&program.question.limits.clone()));
    let mut solver = expansion.as_ref().zip(program.as_ref().map(|program| Relaxation::new(program, control)));
    for (index, weights) in weights.iter().enumerate() {
        if sink(index, solver.as_mut().and_then(|(expansion, relaxation)| prices(expansion, relaxation, weights).ok()))
            .is_break()
        {
            break;
        }
    }
}

/// As [`optimal_duals`](crate::method::optimal_duals).
pub(in crate::method) fn optimal_duals(
    expansion: &Expansion,
    candidates: &[Candidate],
    control: &Control,
) -> Result<Option<(usize, Duals)>, Halt> {
    let mut program = expansion.program(Variant::Relaxed, control).map_err(Halt::Refused)?;
    let first_limit = program.rows.len();
    program.add_limits(&program.question.limits.clone());
    let mut relaxation = Relaxation::new(&program, control);
    for (index, Candidate { weights, limits, value }) in candidates.iter().enumerate() {
        for (limit, row) in program.rows[first_limit..].iter().enumerate() {
            let bounds = if limits.contains(&limit) { row.bounds.clone() } else { [None, None] };
            relaxation.set_row_bounds((first_limit + limit) as u32, bounds);
        }
        let is_best = |relaxation: &Relaxation| relaxation.plan().value(&expansion.form(weights)).to_big() == *value;
        match prices(expansion, &mut relaxation, weights) {
            Ok(duals) if !duals.factor.is_zero() && is_best(&relaxation) => return Ok(Some((index, duals))),
            Ok(_) | Err(Halt::Ray(_)) => {}
            Err(halt) => return Err(halt),
        }
    }
    Ok(None)
}

fn prices(expansion: &Expansion, relaxation: &mut Relaxation, weights: &[RBig]) -> Result<Duals, Halt> {
    let (program, mut form) = (relaxation.program, expansion.form(weights));
    let unit = form.iter().fold(Rational::ZERO, |unit, weight| unit.gcd(weight));
    let factor = if unit.is_zero() { Rational::ONE } else { &Rational::ONE / &unit };
    form.iter_mut().for_each(|weight| *weight = &*weight * &factor);
    let ray = relaxation.minimise_or_refute(std::slice::from_ref(&form))?;
    let is_ray = ray.is_some();
    form.retain(|_| !is_ray);
    let pricing = relaxation.exact_pricing(&program.costs(&form), ray.unwrap_or_else(|| relaxation.duals(0)));
    // Past every distance and every trip's dual value, this serves for a vertex that no path reaches.
    let beyond =
        || pricing.lengths.iter().chain(&pricing.duals).map(Rational::abs).chain([Rational::ONE]).sum::<Rational>();
    let beyond = if program.paths.origins.is_empty() { Rational::ZERO } else { beyond() };
    let trees = program.paths.origins.iter().map(|origin| pricing.tree(&program.paths, origin.source, beyond.clone()));
    let distances = trees.map(|mut tree| tree.distances_mut().to_vec()).collect();
    let factor = if is_ray { RBig::ZERO } else { factor.to_big() };
    Ok(Duals { factor, ..expansion.prices(program, &form, pricing.duals, distances) })
}
