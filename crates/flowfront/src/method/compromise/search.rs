//! The steps to the compromise, and the incumbent that a stopped run returns.

use dashu_ratio::RBig;

use super::scale::{Scale, refuse_inexact_worst, unbounded_worst};
use crate::halt::Halt;
use crate::method::constrained::{self, DantzigWolfe, Interrupt, LinearForm, SideConstraints, negated, unit_form};
use crate::method::{benson, design, two_phase};
use crate::num::int::Int;
use crate::reduce::{Flow, Instance, Question, Sink, Solution, Status, Summary};
use crate::{Control, Detail, Worst};

/// The work limit of each integer solve towards the provisional compromise, in passes over the arcs.
const PROVISIONAL_PASSES: u64 = 20;

type Method<W> = fn(&Instance<W>, &Control, Sink) -> Result<Summary, Halt>;

pub(crate) fn compromise<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let solver = DantzigWolfe::of(instance, control);
    let mut search = Search {
        instance,
        control,
        solver,
        candidates: Vec::new(),
        scale: Scale::default(),
        is_scale_final: false,
        worst: None,
        summary: Summary::default(),
    };
    let mut solution = match search.run() {
        Err(Halt::Stopped) => {
            search.summary = Summary::complete_if(false);
            search.incumbent().ok_or(Halt::Stopped)?
        }
        result => result?,
    };
    let Scale { best, worst } = search.scale();
    solution.scale = Some((best, worst));
    let is_partial = solution.unproven && search.summary.status != Status::Approximate;
    let summary = if is_partial { Summary::complete_if(false) } else { search.summary };
    sink(solution);
    Ok(summary)
}

struct Search<'a, W> {
    instance: &'a Instance<W>,
    control: &'a Control,
    solver: DantzigWolfe<'a>,
    /// Feasible flows met on the way.
    candidates: Vec<Solution>,
    /// Spans the optimal points found so far.
    scale: Scale,
    is_scale_final: bool,
    /// The worst values over all flows, once they are known.
    worst: Option<Vec<RBig>>,
    /// Says so if the front to pick from was approximate.
    summary: Summary,
}

impl<W: Int> Search<'_, W> {
    fn run(&mut self) -> Result<Solution, Halt> {
        let Instance {
            question: Question { criterion_count: count, integer, worst, ref limits, .. },
            ref objectives,
            ..
        } = *self.instance;
        if !objectives.iter().all(|objective| objective.kind.is_linear()) {
            self.find_worst()?;
            return self.pick(if count == 1 { design::solve } else { design::front });
        } else if worst == Worst::Max || count <= 2 {
            self.payoff_table(u64::MAX).map_err(Interrupt::without_work_limit)?;
            self.find_worst()?;
        } else {
            // The payoff table no longer shows the nadir, which takes the whole front. A work limit, a refusal or a
            // ray only ends the provisional search, and leaves the verdict to the front.
            if let Err(Interrupt::Halt(halt @ (Halt::Stopped | Halt::Unmet(_) | Halt::Infeasible(_)))) =
                self.provisional_compromise()
            {
                return Err(halt);
            } else if integer {
                return self.pick(two_phase::front);
            }
            self.span_front(if limits.is_empty() { benson::front } else { constrained::front })?;
        }
        self.is_scale_final = true;
        let (constraints, objectives) = self.chebyshev_problem();
        self.minimise(&constraints, &objectives, u64::MAX).map_err(Interrupt::without_work_limit)?;
        Ok(self.candidates.pop().expect("the optimum was just added"))
    }

    /// Adds the optimum within the limits to the candidates, and returns its totals.
    fn minimise(
        &mut self,
        constraints: &SideConstraints,
        objectives: &[LinearForm],
        work_limit: u64,
    ) -> Result<Vec<RBig>, Interrupt> {
        let best = self.solver.best_within(constraints, objectives, work_limit)?;
        let best = best.ok_or_else(|| self.solver.unmet(&self.instance.limits))?;
        self.candidates.push(best.solution(self.instance));
        if !best.proven && (work_limit == u64::MAX || self.control.is_stopped()) {
            return Err(Halt::Stopped.into());
        }
        Ok(best.flow.totals())
    }

    /// Spans the scale over each criterion's optimum: the lexicographic one, if it has to show the nadir too.
    fn payoff_table(&mut self, work_limit: u64) -> Result<(), Interrupt> {
        let (_phase, count) = (self.control.phase("payoff table"), self.instance.criterion_count);
        let stages = if self.instance.worst == Worst::Nadir { count } else { 1 };
        for first in 0..count {
            let objectives: Vec<_> = (first..first + stages).map(|index| unit_form(index % count)).collect();
            let totals = self.minimise(&self.solver.constraints(&self.instance.limits), &objectives, work_limit)?;
            self.scale.include(&totals[..count]);
        }
        Ok(())
    }

    /// The compromise on the scale of the payoff table, for a run that is stopped before the front is known.
    fn provisional_compromise(&mut self) -> Result<Vec<RBig>, Interrupt> {
        let work_limit = PROVISIONAL_PASSES * (self.instance.graph.arc_count() as u64 + 100);
        self.payoff_table(work_limit)?;
        let (constraints, objectives) = self.chebyshev_problem();
        self.minimise(&constraints, &objectives, work_limit)
    }

    /// The limits with a variable for the Chebyshev distance; and the objectives: that, and then each criterion.
    fn chebyshev_problem(&self) -> (SideConstraints, Vec<LinearForm>) {
        let mut constraints = self.solver.constraints(&self.instance.limits);
        let distance = constraints.add_deviation(self.scale().distance_pieces());
        (constraints, std::iter::once(distance).chain(0..self.instance.criterion_count).map(unit_form).collect())
    }

    /// Spans the scale over the extreme points of a continuous front.
    fn span_front(&mut self, front: Method<W>) -> Result<(), Halt> {
        let values_only = self.instance.with_detail(Detail::Values);
        match front(&values_only, self.control, &mut |point| self.scale.include(&point.values))?.status {
            Status::Complete => Ok(()),
            _ => Err(Halt::Stopped),
        }
    }

    /// The compromise among the points of a finite front, and along its segments if it has any.
    fn pick(&mut self, front: Method<W>) -> Result<Solution, Halt> {
        let mut points = Vec::new();
        let Summary { status, gap, .. } = front(self.instance, self.control, &mut |point| points.push(point))?;
        let is_complete = status != Status::Partial;
        self.summary = Summary { status, gap, ..Summary::default() };
        if is_complete {
            // A payoff table within a work limit may hold dominated points.
            self.scale = Scale::default();
        }
        points.iter().for_each(|point| self.scale.include(&point.values));
        let solution = nearest_on_front(&self.scale(), points).ok_or(Halt::Stopped)?;
        if is_complete {
            return Ok(solution);
        }
        self.candidates.push(solution);
        Err(Halt::Stopped)
    }

    /// Under [`Worst::Max`], finds each criterion's worst value over all flows within the limits.
    fn find_worst(&mut self) -> Result<(), Halt> {
        if self.instance.worst != Worst::Max {
            return Ok(());
        }
        refuse_inexact_worst(self.instance)?;
        let (instance, constraints) = (self.instance, self.solver.constraints(&self.instance.limits));
        let mut worst = Vec::new();
        for (index, criterion) in instance.criteria().iter().enumerate() {
            // A convex combination of flows opens everything that any of them does.
            let usable = if criterion.kind.is_linear() { None } else { Some(self.solver.usable_arcs()?) };
            let mut value =
                criterion.value(&Flow::Omitted, &usable.map_or(Vec::new(), |arcs| instance.openings.opened_by(arcs)));
            if criterion.kind.has_linear_part() {
                match self.solver.best(&constraints, &[negated(&unit_form(index))]) {
                    Ok(Some(worst)) if worst.proven => value += &worst.flow.totals()[index],
                    Ok(Some(_)) => return Err(Halt::Stopped),
                    Ok(None) => return Err(self.solver.unmet(&instance.limits)),
                    Err(Halt::Unbounded(_)) => return Err(unbounded_worst(index)),
                    Err(halt) => return Err(halt),
                }
            }
            worst.push(value);
        }
        self.worst = Some(worst);
        Ok(())
    }

    fn scale(&self) -> Scale {
        Scale { best: self.scale.best.clone(), worst: self.worst.as_ref().unwrap_or(&self.scale.worst).clone() }
    }

    /// The best candidate. A scale that is not final is first widened to span them all.
    fn incumbent(&mut self) -> Option<Solution> {
        if !self.is_scale_final {
            self.candidates.iter().for_each(|candidate| self.scale.include(&candidate.values));
        }
        let chosen = self.scale().nearest(&self.candidates)?;
        Some(Solution { unproven: true, ..self.candidates.swap_remove(chosen) })
    }
}

/// Along a segment the distance is least where both memberships are equal. An open end is no candidate, and no loss:
/// the point that dominates it is as near.
fn nearest_on_front(scale: &Scale, points: Vec<Solution>) -> Option<Solution> {
    let (mut candidates, mut places) = (Vec::new(), Vec::new());
    for (index, point) in points.iter().enumerate() {
        let next = points.get(index + 1).filter(|_| point.joined);
        let inside = next.and_then(|next| scale.balancing_share(&point.values, &next.values));
        for share in (!point.dominated).then_some(RBig::ZERO).into_iter().chain(inside) {
            let ends = point.values.iter().zip(&next.unwrap_or(point).values);
            candidates.push(Solution::new(ends.map(|(from, to)| from + (to - from) * &share), Flow::Omitted));
            places.push((index, share));
        }
    }
    let chosen = scale.nearest(&candidates)?;
    let (index, share) = &places[chosen];
    let flow = |index: usize| Flow::replayed(points[..=index].iter().map(|point| point.flow.clone()));
    let flow = if share.is_zero() { flow(*index) } else { flow(*index).mixed(flow(index + 1), share) };
    Some(Solution { flow, open: points[*index].open.clone(), ..candidates.swap_remove(chosen) })
}
