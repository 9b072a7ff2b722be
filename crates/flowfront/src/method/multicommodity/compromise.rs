//! The max-min compromise of a program: a weighted Chebyshev problem, or the nearest point of a finite front.

use dashu_ratio::RBig;

use super::optimiser::{Optimiser, Stage, rotated};
use super::{oracle, zones};
use crate::halt::Halt;
use crate::method::compromise::{Scale, unbounded_worst};
use crate::reduce::expansion::{Program, form_of, unit_form};
use crate::reduce::{Sink, Solution, Status, Summary};
use crate::{Control, Detail, Worst};

#[derive(Default)]
struct Search {
    /// Feasible plans met on the way.
    candidates: Vec<Solution>,
    scale: Scale,
    is_scale_final: bool,
}

pub(super) fn compromise(program: Program, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let mut search = Search::default();
    let summary = match search.run(program, control) {
        Err(Halt::Stopped) => Summary::complete_if(false),
        summary => summary?,
    };
    let Search { mut candidates, mut scale, is_scale_final } = search;
    candidates.iter().filter(|_| !is_scale_final).for_each(|candidate| scale.include(&candidate.values));
    let chosen = candidates.swap_remove(scale.nearest(&candidates).ok_or(Halt::Stopped)?);
    sink(Solution { unproven: summary.status != Status::Complete, scale: Some((scale.best, scale.worst)), ..chosen });
    Ok(summary)
}

impl Search {
    fn run(&mut self, mut program: Program, control: &Control) -> Result<Summary, Halt> {
        let count = program.question.criterion_count;
        // With three or more criteria the payoff table no longer shows the nadir, which takes the whole front.
        let needs_front = count > 2 && program.question.worst == Worst::Nadir;
        if needs_front && program.is_mixed_integer() {
            let Summary { status, gap, .. } = zones::front(program, control, &mut |point| self.candidates.push(point))?;
            return Ok(Summary { status, gap, ..Summary::default() });
        }
        let criteria: Vec<_> = (0..count).map(|index| Stage::add_to(&mut program, unit_form(index))).collect();
        self.payoff_table(program.clone(), &criteria, control)?;
        if needs_front {
            let mut values_only = program.clone();
            values_only.question.detail = Detail::Values;
            if oracle::front(values_only, control, &mut |point| self.scale.include(&point.values))?.status
                != Status::Complete
            {
                return Err(Halt::Stopped);
            }
        }
        self.is_scale_final = true;
        let pieces =
            self.scale.distance_pieces().into_iter().map(|(form, threshold)| (form_of(&form), (&threshold).into()));
        let distance = program.add_deviation(pieces);
        let distance = Stage::add_to(&mut program, distance);
        let mut optimiser = Optimiser::new(&program, control);
        let best = optimiser.best(&std::iter::once(&distance).chain(&criteria).collect::<Vec<_>>(), None);
        self.candidates.extend(optimiser.incumbent.map(|plan| plan.solution(&program)));
        self.candidates = vec![best?.ok_or(Halt::NoPlan)?.solution(&program)];
        Ok(Summary::default())
    }

    fn payoff_table(&mut self, mut program: Program, criteria: &[Stage], control: &Control) -> Result<(), Halt> {
        let (_phase, is_nadir) = (control.phase("payoff table"), program.question.worst == Worst::Nadir);
        let negated = |stage: &Stage| Stage::add_to(&mut program, stage.form.iter().map(|weight| -weight).collect());
        let reversed: Vec<_> = criteria.iter().filter(|_| !is_nadir).map(negated).collect();
        let mut optimiser = Optimiser::new(&program, control);
        for first in 0..criteria.len() {
            let best = optimiser.best(&rotated(criteria, first)[..if is_nadir { criteria.len() } else { 1 }], None);
            self.candidates.extend(optimiser.incumbent.take().map(|plan| plan.solution(&program)));
            let best = best?.ok_or(Halt::NoPlan)?.solution(&program);
            self.scale.include(&best.values);
            self.candidates.push(best);
        }
        for (index, stage) in reversed.iter().enumerate() {
            self.scale.worst[index] = match optimiser.best(&[stage], None) {
                Err(Halt::Ray(_)) => return Err(unbounded_worst(index)),
                worst => worst?.map_or(RBig::ZERO, |worst| worst.values[index].to_big()),
            };
        }
        Ok(())
    }
}
