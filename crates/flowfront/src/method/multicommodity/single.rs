//! One best plan of a program, by priority, weights or goals.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::optimiser::{Optimiser, Stage};
use crate::halt::Halt;
use crate::num::vector::unit_vector;
use crate::objective_space::round_up;
use crate::reduce::expansion::Program;
use crate::reduce::{Sink, Solution, Summary};
use crate::{Class, Control};

/// Goals come first, then the weighted sum if there is one, and then each criterion.
pub(super) fn solve(mut program: Program, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let stages: Vec<_> = program.add_stages().into_iter().map(|form| Stage::add_to(&mut program, form)).collect();
    let (question, mut optimiser) = (&program.question, Optimiser::new(&program, control));
    match optimiser.best(&stages.iter().collect::<Vec<_>>(), None) {
        Err(Halt::Stopped) => {
            let solution = optimiser.incumbent.ok_or(Halt::Stopped)?.solution(&program);
            let bound =
                optimiser.bound.filter(|_| stages.len() == 1).and_then(|bound| RBig::try_from(bound.floor()).ok());
            let bound = bound.map(|bound| bound.min(solution.values[0].clone()));
            let value = Some(&solution.values[0]).filter(|value| !value.is_zero());
            let gap = value.zip(bound.as_ref()).map(|(value, bound)| round_up((value - bound) / value.clone().abs()));
            sink(Solution { unproven: true, ..solution });
            Ok(Summary {
                gap,
                bounds: bound.into_iter().map(|bound| vec![bound]).collect(),
                ..Summary::complete_if(false)
            })
        }
        best => {
            let mut solution = best?.ok_or(Halt::NoPlan)?.solution(&program);
            if !program.is_mixed_integer() && question.goals.is_empty() {
                solution.class = Some(Class::Extreme);
                solution.weights = question.weights.clone().unwrap_or_else(|| unit_vector(question.criterion_count, 0));
            }
            sink(solution);
            Ok(Summary::default())
        }
    }
}
