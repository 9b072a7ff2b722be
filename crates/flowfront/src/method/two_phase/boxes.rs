//! Integer fronts under any limits and at any width: the generic method of Klamroth, Lacour and Vanderpooten (2015),
//! with one branch and bound for each search zone, or box.
//!
//! A weighted-sum optimum within a box is nondominated, so each solve gives a point of the front or closes the box.
//! Boxes are taken a generation at a time, so a stopped run has points everywhere, and all of them are proven.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::Detail;
use crate::control::{Control, parallel};
use crate::halt::Halt;
use crate::method::constrained::{DantzigWolfe, LinearForm, unit_form};
use crate::num::int::Int;
use crate::objective_space::{Archive, weakly_dominates};
use crate::reduce::{Flow, Instance, Sink, Solution, Summary};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Finite(IBig),
    Infinite,
}

const BOXES_PER_THREAD: usize = 8;

/// Minimises objectives in order over the flows that meet the limits and lie in the zone of a bound.
fn solve<W: Int>(
    solver: &mut DantzigWolfe,
    instance: &Instance<W>,
    bound: &[Value],
    objectives: &[LinearForm],
) -> Result<Option<Solution>, Halt> {
    let mut constraints = solver.constraints(&instance.limits);
    for (objective, value) in bound.iter().enumerate() {
        if let Value::Finite(value) = value {
            constraints.require(&unit_form(objective), None, Some(&RBig::from(value - 1)));
        }
    }
    match solver.best(&constraints, objectives)? {
        Some(best) if !best.proven => Err(Halt::Stopped),
        Some(best) if instance.detail < Detail::Plans => {
            Ok(Some(Solution { flow: Flow::Omitted, ..best.solution(instance) }))
        }
        best => Ok(best.map(|best| best.solution(instance))),
    }
}

/// A point of the front that is best in the criterion `first`.
pub(super) fn best_for<W: Int>(
    first: usize,
    solver: &mut DantzigWolfe,
    instance: &Instance<W>,
) -> Result<Solution, Halt> {
    let count = instance.criterion_count;
    let objectives: Vec<_> = (first..first + count).map(|index| unit_form(index % count)).collect();
    solve(solver, instance, &[], &objectives)?.ok_or_else(|| solver.unmet(&instance.limits))
}

pub(super) fn front<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let (mut archive, mut ideal) = (Archive::new(vec![Value::Infinite; instance.criterion_count]), Vec::new());
    let complete = match search(&mut archive, &mut ideal, instance, control) {
        Ok(()) => true,
        Err(Halt::Stopped) => false,
        Err(halt) => return Err(halt),
    };
    archive.into_sorted().into_iter().for_each(|(_, solution)| sink(solution));
    let bounds = if complete || ideal.len() != instance.criterion_count { Vec::new() } else { vec![ideal] };
    Ok(Summary { bounds, ..Summary::complete_if(complete) })
}

fn search<W: Int>(
    archive: &mut Archive<Value, Solution>,
    ideal: &mut Vec<RBig>,
    instance: &Instance<W>,
    control: &Control,
) -> Result<(), Halt> {
    let mut solver = DantzigWolfe::of(instance, control);
    for first in 0..instance.criterion_count {
        let solution = best_for(first, &mut solver, instance)?;
        ideal.push(solution.values[first].clone());
        insert(archive, solution);
    }
    loop {
        archive
            .region
            .close_if(&|bound| bound.iter().zip(&*ideal).any(|(it, least)| *it <= Value::Finite(least.floor())));
        let generation: Vec<_> = archive.bounds().map(<[Value]>::to_vec).collect();
        if generation.is_empty() {
            return Ok(());
        }
        for batch in generation.chunks(BOXES_PER_THREAD * control.threads()) {
            let still_open = batch.iter().filter(|bound| archive.bounds().any(|other| other == &bound[..]));
            let results = parallel::map(still_open, |bound| {
                (bound, solve(&mut solver.clone(), instance, bound, &[weights(archive, bound)]))
            });
            let mut halt = control.is_stopped().then_some(Halt::Stopped);
            for (bound, result) in results {
                match result {
                    Ok(Some(solution)) => insert(archive, solution),
                    Ok(None) => archive.region.close_if(&|other| other == bound),
                    Err(cause) => halt = Some(cause),
                }
            }
            control.report(archive.len(), None);
            halt.map_or(Ok(()), Err)?;
        }
    }
}

fn insert(archive: &mut Archive<Value, Solution>, solution: Solution) {
    let point: Vec<_> = solution.values.iter().map(|value| Value::Finite(value.numerator().clone())).collect();
    archive.insert(&point, || solution);
}

/// Positive weights that make the box about a cube, reaching down to the points that define its bound.
fn weights(archive: &Archive<Value, Solution>, bound: &[Value]) -> Vec<IBig> {
    let defining: Vec<_> = archive.points().map(|(point, _)| point).filter(|it| weakly_dominates(it, bound)).collect();
    let side = |objective: usize| match (defining.iter().map(|point| &point[objective]).min(), &bound[objective]) {
        (Some(Value::Finite(low)), Value::Finite(high)) => Some((high - low).max(IBig::ONE)),
        _ => None,
    };
    let sides: Vec<_> = (0..bound.len()).map(side).collect();
    let longest = sides.iter().flatten().max().cloned().unwrap_or(IBig::ONE);
    sides.iter().map(|side| side.as_ref().map_or(IBig::ONE, |side| 8 * &longest / side)).collect()
}
