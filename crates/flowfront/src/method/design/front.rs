//! A front that is a finite set of points, or a finite set that approximates a continuous front.

use dashu_ratio::RBig;

use super::incumbents::Incumbent;
use super::limits::upper_limits;
use super::search::{Search, finished};
use super::zones::ActiveZones;
use crate::Control;
use crate::halt::Halt;
use crate::mip::{Model, Order, Terms, UpperLimit, single_objective};
use crate::reduce::{Instance, Solution, Status, Summary};

pub(super) fn finite(instance: &Instance<i128>, control: &Control) -> Result<(Vec<Solution>, Summary), Halt> {
    let criteria: Vec<_> = (0..instance.criterion_count).map(single_objective).collect();
    let limits = upper_limits(instance, &instance.limits)?;
    let model = Model::new(instance, Order::Pareto, &criteria, &limits, control)?;
    if model.has_linear_front() && !model.has_finite_bounds {
        // A cycle that gains in one criterion and loses in another would give new points without end.
        for terms in &criteria {
            lexicographic_optimum(instance, std::slice::from_ref(terms), &limits, control)?;
        }
    }
    let mut search = Search::new(&model, control)?;
    let Some(gap) = instance.allowed_gap() else {
        finished(search.run(None))?;
        return Ok(search.into_front());
    };
    finished(approximate(&mut search, gap, &limits, control))?;
    let (mut solutions, summary) = search.into_front();
    // What lies in no open zone is covered, not dominated, so the zones prove no point and bound nothing but the gap.
    solutions.iter_mut().for_each(|solution| solution.unproven = true);
    if summary.status == Status::Complete {
        return Ok((solutions, Summary { status: Status::Approximate, gap: Some(gap.clone()), ..summary }));
    }
    Ok((solutions, Summary { gap: summary.gap.map(|open| open.max(gap.clone())), bounds: Vec::new(), ..summary }))
}

/// The gap is a share of each criterion's range, so the optima that span those ranges come first.
fn approximate(search: &mut Search, gap: &RBig, limits: &[UpperLimit], control: &Control) -> Result<(), Halt> {
    let (model, mut optima) = (search.model, Vec::new());
    search.construct()?;
    for first in 0..model.criteria {
        let stages: Vec<_> =
            (first..first + model.criteria).map(|index| single_objective(index % model.criteria)).collect();
        let Some(optimum) = lexicographic_optimum(model.instance, &stages, limits, control)? else {
            search.open.clear();
            return Ok(());
        };
        optima.push(Incumbent::new(model, optimum.flow, &search.open[0].subproblem.weights));
    }
    search.incumbents.approximate(model, gap, optima);
    search.open[0].region = ActiveZones::all(model, &search.incumbents);
    search.branch_and_cut(None)
}

pub(super) fn lexicographic_optimum(
    instance: &Instance<i128>,
    stages: &[Terms],
    limits: &[UpperLimit],
    control: &Control,
) -> Result<Option<Incumbent>, Halt> {
    let model = Model::new(instance, Order::Lexicographic, stages, limits, control)?;
    let mut search = Search::new(&model, control)?;
    search.run(None)?;
    match search.incumbents.all().first().map(|&best| (**best).clone()) {
        Some(Incumbent { ray: Some(ray), .. }) => Err(Halt::Unbounded(ray.cycle)),
        best => Ok(best),
    }
}
