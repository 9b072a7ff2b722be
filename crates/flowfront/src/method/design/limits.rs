//! Limits and goals as upper limits, and what is attainable when they cannot be met.

use std::cell::Cell;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::incumbents::Incumbent;
use super::search::Search;
use crate::halt::Halt;
use crate::method::unmet_limit::{Attainable, first_unmet_limit};
use crate::mip::{Model, Order, UpperLimit, single_objective};
use crate::reduce::{Bound, Flow, Instance, refuse_floor};
use crate::{Control, Kind};

/// The upper side of a limit or goal, and its lower side as an upper limit on the negated objective.
pub(super) fn sides(instance: &Instance<i128>, bound: &Bound) -> Result<[Option<UpperLimit>; 2], Halt> {
    let upper = bound.high.clone().map(|high| (single_objective(bound.objective), high));
    let objective = &instance.objectives[bound.objective];
    match &bound.low {
        Some(low) if objective.kind.is_linear() => Ok([upper, Some((vec![(bound.objective, IBig::NEG_ONE)], -low))]),
        Some(low)
            if objective.kind == Kind::Mixed
                || *low > objective.value(&Flow::Omitted, &instance.openings.always_open) =>
        {
            Err(Halt::Refused(refuse_floor(objective.kind)))
        }
        _ => Ok([upper, None]),
    }
}

pub(super) fn upper_limits(instance: &Instance<i128>, limits: &[Bound]) -> Result<Vec<UpperLimit>, Halt> {
    let sides: Result<Vec<_>, _> = limits.iter().map(|limit| sides(instance, limit)).collect();
    Ok(sides?.into_iter().flatten().flatten().collect())
}

/// The last solution that met the limits of the moment: what a stopped run has to show.
pub(super) type Latest = Cell<Option<Arc<Incumbent>>>;

/// The nearest values below and above `bound` within `limits`; `None` if it can be met, or `limits` cannot.
pub(super) fn nearest(
    instance: &Instance<i128>,
    limits: &[UpperLimit],
    bound: &Bound,
    latest: &Latest,
    control: &Control,
) -> Result<Option<[Option<RBig>; 2]>, Halt> {
    let [upper, lower] = sides(instance, bound)?;
    let mut nearest = [None, None];
    for (side, (wanted, other)) in [(&lower, &upper), (&upper, &lower)].into_iter().enumerate() {
        let Some((terms, most)) = wanted else { continue };
        let limits: Vec<_> = limits.iter().chain(other).cloned().collect();
        let model = Model::new(instance, Order::Lexicographic, std::slice::from_ref(terms), &limits, control)?;
        let (mut search, enough) = (Search::new(&model, control)?, model.objectives[0].with_float(most.clone()));
        let ended = search.run(Some(&enough));
        let best = search.incumbents.all().first().map(|&best| best.clone());
        latest.set(best.clone().or(latest.take()));
        ended?;
        match best.as_ref().map(|best| &best.values[0]) {
            Some(value) if *value <= enough => return Ok(None),
            value => nearest[side] = value.map(|value| if side == 0 { -&value.exact } else { value.exact.clone() }),
        }
    }
    Ok(nearest.iter().any(Option::is_some).then_some(nearest))
}

/// The explanation, once a search has shown that the limits cannot all be met.
pub(super) fn first_unmet(instance: &Instance<i128>, control: &Control) -> Halt {
    let mut probe = |earlier: usize, limit: usize| {
        let limits = upper_limits(instance, &instance.limits[..earlier]);
        match limits.and_then(|limits| nearest(instance, &limits, &instance.limits[limit], &Latest::default(), control))
        {
            Ok(values) => values.map_or(Attainable::Met, Attainable::Nearest),
            Err(_) => Attainable::Unknown,
        }
    };
    Halt::Unmet(Box::new(first_unmet_limit(instance.limits.len(), control, &mut probe)))
}
