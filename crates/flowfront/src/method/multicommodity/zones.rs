//! A front that is a finite set of points, or a finite set that approximates one, by the search-region method
//! (Klamroth, Lacour and Vanderpooten 2015): find a nondominated point in a zone, or prove that it has none.
//!
//! A zone's bounds are strict. Every criterion of an exact front but one has whole multiples of a step as its values,
//! so its bound is one step lower; the other is the one that is minimised. An approximation lowers each bound by its
//! gap instead.

use dashu_ratio::RBig;

use super::master::Plan;
use super::optimiser::{Ceiling, Optimiser, Stage, rotated};
use crate::Control;
use crate::halt::Halt;
use crate::num::rational::Rational;
use crate::objective_space::{SearchRegion, weakly_dominates};
use crate::reduce::expansion::{Program, unit_form};
use crate::reduce::{Sink, Solution, Status, Summary};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Upper {
    Finite(Rational),
    Infinite,
}

struct Search<'a> {
    optimiser: Optimiser<'a>,
    criteria: &'a [Stage],
    /// Breaks ties among all criteria but the main one.
    sum: &'a Stage,
    main: usize,
    gap: Option<Rational>,
    region: SearchRegion<Upper>,
    /// All are nondominated.
    plans: Vec<Plan>,
}

pub(super) fn front(mut program: Program, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let count = program.question.criterion_count;
    let criteria: Vec<_> = (0..count).map(|index| Stage::add_to(&mut program, unit_form(index))).collect();
    let main = criteria.iter().position(|stage| stage.step.is_none()).unwrap_or(0);
    let sum = Stage::add_to(&mut program, (0..count).map(|index| i64::from(index != main).into()).collect());
    let gap = program.question.allowed_gap().cloned();
    let mut search = Search {
        optimiser: Optimiser::new(&program, control),
        criteria: &criteria,
        sum: &sum,
        main,
        gap: gap.clone().map(Rational::from),
        region: SearchRegion::new(count, vec![Upper::Infinite; count]),
        plans: Vec::new(),
    };
    let mut solutions = Vec::new();
    let summary = match search.run() {
        Ok(()) if gap.is_some() => Summary { status: Status::Approximate, gap, ..Summary::default() },
        Ok(()) => Summary::default(),
        Err(Halt::Stopped) => {
            let is_new = |plan: &Plan| {
                !search.plans.iter().any(|it| weakly_dominates(&it.values[..count], &plan.values[..count]))
            };
            let last = search.optimiser.incumbent.take().filter(is_new);
            solutions.extend(last.map(|plan| Solution { unproven: true, ..plan.solution(&program) }));
            Summary::complete_if(false)
        }
        Err(halt) => return Err(halt),
    };
    solutions.extend(search.plans.iter().map(|plan| plan.solution(&program)));
    solutions.sort_by(|a, b| <[RBig]>::cmp(&a.values, &b.values));
    solutions.into_iter().for_each(sink);
    Ok(summary)
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Halt> {
        for first in 0..self.criteria.len() {
            let best = self.optimiser.best(&rotated(self.criteria, first), None)?.ok_or(Halt::NoPlan)?;
            self.add(best);
        }
        loop {
            let Some(zone) = self.region.open_bounds().max().map(<[Upper]>::to_vec) else { return Ok(()) };
            let mut empty = zone.clone();
            if let Some(plan) = self.best_in(&zone)? {
                empty[self.main] = Upper::Finite(plan.values[self.main].clone());
                self.add(plan);
            }
            self.region.close_if(&|bound| weakly_dominates(bound, &empty));
        }
    }

    fn add(&mut self, plan: Plan) {
        let values = &plan.values[..self.criteria.len()];
        if self.plans.iter().all(|known| !known.values.starts_with(values)) {
            self.region.update(&values.iter().cloned().map(Upper::Finite).collect::<Vec<_>>());
            self.plans.push(plan);
            self.optimiser.tree.relaxation.control.report(self.plans.len(), None);
        }
    }

    /// A nondominated plan in the zone that no known one covers, with the least main criterion.
    fn best_in(&mut self, zone: &[Upper]) -> Result<Option<Plan>, Halt> {
        let mut main_ceiling = None;
        for (index, (stage, bound)) in self.criteria.iter().zip(zone).enumerate() {
            let Upper::Finite(bound) = bound else {
                self.optimiser.tree.relaxation.set_row_bounds(stage.row, [None, None]);
                continue;
            };
            // The plans hold each criterion's optimum, and span no more than its range.
            let values = || self.plans.iter().map(|plan| &plan.values[index]);
            let (least, most) = values().min().zip(values().max()).expect("a finite bound comes from a plan");
            let lowered = self.gap.as_ref().map_or(bound.clone(), |gap| bound - &(gap * &(most - least)));
            if lowered <= *least {
                return Ok(None);
            }
            let ceiling = Ceiling::below(lowered, stage.step.as_ref());
            self.optimiser
                .tree
                .relaxation
                .set_row_bounds(stage.row, [None, (index != self.main).then(|| ceiling.value.clone())]);
            main_ceiling = if index == self.main { Some(ceiling) } else { main_ceiling };
        }
        self.optimiser.best(&[&self.criteria[self.main], self.sum], main_ceiling)
    }
}
