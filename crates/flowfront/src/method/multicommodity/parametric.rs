//! The extreme points of two linear criteria, from basis to basis in exact fractions.
//!
//! Two sweeps start at the ends of the front, and end at the weights for which those tie. Paths are priced at the far
//! end of each basis's range of λ. A path's reduced cost is linear in λ and was not negative at the near end, so the
//! basis is then optimal throughout.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::master::big;
use super::relaxation::{Relaxation, merged};
use crate::control::parallel;
use crate::halt::Halt;
use crate::lp::Entries;
use crate::method::parametric::Vertices;
use crate::num::rational::Rational;
use crate::reduce::expansion::{Program, unit_form};
use crate::reduce::{Flow, Sink, Summary};
use crate::{Control, Detail};

/// Consecutive vertices of the front, from the end at which one criterion is best.
pub(super) struct Walk {
    order: [usize; 2],
    pub vertices: Vec<[RBig; 2]>,
    /// The first one's plan, and the step to each of the others. All are empty if no plans are wanted.
    pub steps: Vec<Entries>,
    /// The values that the relaxation has now.
    values: [Rational; 2],
}

impl Walk {
    /// Solves for the end at which criterion `first` is best. Gates count as open or closed as their bounds are.
    pub fn start(relaxation: &mut Relaxation, first: usize) -> Result<Self, Halt> {
        let (program, order) = (relaxation.program, [first, 1 - first]);
        relaxation.approximate(&unit_form(first), f64::INFINITY)?;
        relaxation.add_rows(|row| !program.rows[row].is_linking());
        relaxation.minimise(&order.map(unit_form))?;
        let columns = relaxation.values();
        let values = [0, 1]
            .map(|at| program.objectives[at].iter().zip(&columns).map(|(cost, value)| cost * value).sum::<Rational>());
        Ok(Self {
            order,
            vertices: vec![values.each_ref().map(Rational::to_big)],
            steps: vec![relaxation.plan().amounts],
            values,
        })
    }

    /// Goes on while the other criterion's weight, with 1 on the first, is below `until`. It must be bounded.
    pub fn sweep(
        &mut self,
        relaxation: &mut Relaxation,
        until: Option<Rational>,
        keeps_plans: bool,
    ) -> Result<(), Halt> {
        let (mut sweep, mut reached, mut changes) =
            (relaxation.lp.sweep(relaxation.program.paths.origins.is_empty()), Some(Rational::ZERO), Vec::new());
        loop {
            let next = relaxation
                .lp
                .next_breakpoint(&mut sweep)
                .filter(|(_, at)| until.as_ref().is_none_or(|until| at < until));
            let far_end = next.as_ref().map(|(_, at)| at).or(until.as_ref()).cloned();
            if far_end != reached {
                if self.add_paths(relaxation, far_end.as_ref()) {
                    continue;
                } else if !changes.is_empty() {
                    let changes = merged(std::mem::take(&mut changes));
                    self.record(
                        if keeps_plans { relaxation.by_plan_variable(&changes) } else { Vec::new() },
                        relaxation.control,
                    );
                }
                reached = far_end;
            }
            let Some((entering, _)) = next else { break };
            let rates = [0, 1].map(|stage| relaxation.lp.reduced_costs()[stage][entering as usize].clone());
            let moves = relaxation.lp.pivot(&mut sweep, entering, relaxation.control)?;
            for ((_, step), (rate, criterion)) in moves.last().into_iter().cycle().zip(rates.iter().zip(self.order)) {
                self.values[criterion] += &(step * rate);
            }
            changes.extend(moves);
        }
        relaxation.lp.share_basis();
        Ok(())
    }

    fn record(&mut self, step: Entries, control: &Control) {
        self.vertices.push(self.values.each_ref().map(Rational::to_big));
        self.steps.push(step);
        control.report(self.vertices.len(), None);
    }

    /// Adds the paths that improve at `weight`, where `None` is infinite.
    fn add_paths(&self, relaxation: &mut Relaxation, weight: Option<&Rational>) -> bool {
        let program = relaxation.program;
        if program.paths.origins.is_empty() {
            return false;
        }
        let mix = |[first, second]: [&[Rational]; 2]| -> Vec<Rational> {
            first
                .iter()
                .zip(second)
                .map(|(first, second)| weight.map_or(second.clone(), |it| first + &(it * second)))
                .collect()
        };
        let costs = self.order.map(|criterion| &program.objectives[criterion][..]);
        let duals = mix([&relaxation.duals(0), &relaxation.duals(1)]);
        relaxation.add_improving_paths(vec![(&mix(costs), duals)], &costs)
    }

    /// The plans by rising first criterion, without the first `known`.
    fn into_flows(self, known: usize) -> impl Iterator<Item = Flow> {
        let mut steps = self.steps;
        if self.order[0] == 1 {
            let last = merged(steps.concat());
            steps.remove(0);
            steps.iter_mut().flatten().for_each(|(_, amount)| *amount = -&*amount);
            steps.push(last);
            steps.reverse();
        }
        let first = (known < steps.len()).then(|| Flow::Fractional(big(&steps[..=known].concat())));
        first.into_iter().chain(steps.into_iter().skip(known + 1).map(|step| Flow::FractionalStep(big(&step))))
    }
}

pub(super) fn front(program: Program, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let starting = control.phase("both ends");
    let ends = parallel::map([0, 1], |first| {
        let mut relaxation = Relaxation::new(&program, control);
        Walk::start(&mut relaxation, first).map(|walk| (walk, relaxation))
    });
    drop(starting);
    let ends: Vec<_> = ends.into_iter().filter(|end| !matches!(end, Err(Halt::Stopped))).collect::<Result<_, _>>()?;
    let spans = match &ends[..] {
        [(first, _), (last, _)] => Some([0, 1].map(|at| (&first.values[at] - &last.values[at]).abs())),
        _ => None,
    };
    let _phase = control.phase("sweep");
    let walks = parallel::map(ends, |(mut walk, mut relaxation)| {
        let ended = match &spans {
            Some(spans) if spans[0].is_zero() => Ok(()),
            Some(spans) => {
                let until = &spans[walk.order[0]] / &spans[walk.order[1]];
                walk.sweep(&mut relaxation, Some(until), program.question.detail >= Detail::Plans)
            }
            None => Err(Halt::Stopped),
        };
        (walk, ended.is_ok())
    });
    let is_complete = spans.is_some() && walks.iter().all(|&(_, has_ended)| has_ended);
    let (mut vertices, mut flows, axis) =
        (Vertices::default(), Vec::new(), |first: usize| [0, 1].map(|at| IBig::from(at == first)));
    for (mut walk, _) in walks {
        let (mut points, first) = (std::mem::take(&mut walk.vertices), walk.order[0]);
        if first == 1 {
            points.reverse();
        }
        let start = first * (points.len() - 1);
        flows.push(walk.into_flows(vertices.append(points, start, axis(first))));
    }
    let wants_weights = program.question.detail >= Detail::Weights;
    Ok(vertices.emit(&mut flows.into_iter().flatten(), is_complete.then_some(&axis(1)), wants_weights, sink))
}
