//! Says why a program has no solution: its demands, its whole numbers, or its limits.

use super::optimiser::{Optimiser, Stage};
use super::relaxation::Relaxation;
use crate::halt::Halt;
use crate::method::unmet_limit::{Attainable, first_unmet_limit};
use crate::num::rational::Rational;
use crate::reduce::Bound;
use crate::reduce::expansion::{Expansion, Form, Program, Variant, unit_form};
use crate::{Control, Shortfall};

/// The shortfall; or else, as an error, the limit that cannot be met or [`Halt::NoPlan`] for whole numbers.
pub(super) fn explain(expansion: &Expansion, control: &Control) -> Result<Shortfall, Halt> {
    let _phase = control.phase("explanation");
    let elastic = expansion.program(Variant::Elastic, control).map_err(Halt::Refused)?;
    let mut relaxation = Relaxation::new(&elastic, control);
    relaxation.minimise(&[unit_form(0)])?;
    if !relaxation.plan().values[0].is_zero() {
        return Ok(expansion.shortfall(&elastic, &relaxation.values(), &relaxation.duals(0)));
    }
    let program = expansion.program(Variant::Whole, control).map_err(Halt::Refused)?;
    let limits = &program.question.limits;
    if limits.is_empty() || (program.question.integer && least(&program, &[], Vec::new(), control)?.is_none()) {
        return Err(Halt::NoPlan);
    }
    let mut probe = |earlier: usize, limit: usize| {
        attainable(&program, &limits[..earlier], &limits[limit], control).unwrap_or(Attainable::Unknown)
    };
    Err(Halt::Unmet(Box::new(first_unmet_limit(limits.len(), control, &mut probe))))
}

/// A form's least value within the limits; `None` if no plan meets them.
fn least(program: &Program, limits: &[Bound], form: Form, control: &Control) -> Result<Option<Rational>, Halt> {
    let mut program = program.clone();
    program.add_limits(limits);
    let stage = Stage::add_to(&mut program, form);
    Ok(Optimiser::new(&program, control).best(&[&stage], None)?.map(|plan| plan.value(&stage.form)))
}

fn attainable(program: &Program, earlier: &[Bound], limit: &Bound, control: &Control) -> Result<Attainable, Halt> {
    let with = |bound: Bound| [earlier, &[bound]].concat();
    if least(program, &with(limit.clone()), Vec::new(), control)?.is_some() {
        return Ok(Attainable::Met);
    }
    let (objective, form, mut nearest) = (limit.objective, unit_form(limit.objective), [None, None]);
    if let Some(low) = &limit.low {
        let below = with(Bound { objective, low: None, high: Some(low.clone()) });
        nearest[0] =
            least(program, &below, form.iter().map(|weight| -weight).collect(), control)?.map(|it| -it.to_big());
    }
    if let Some(high) = &limit.high {
        // An upper limit that is not met leaves every value above it, and a charge takes no floor.
        let above = with(Bound { objective, low: limit.low.as_ref().map(|_| high.clone()), high: None });
        nearest[1] = least(program, &above, form, control)?.map(|value| value.to_big());
    }
    Ok(Attainable::Nearest(nearest))
}
