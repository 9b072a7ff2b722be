//! The extreme points of two linear criteria, from basis to basis in exact fractions.
//!
//! A sweep starts at the first criterion's end. With a second thread another starts at the other end, and both stop
//! where they meet, which may change the plan given for a point but never the points.
//!
//! Paths are priced at the far end of each basis's range of λ. A path's reduced cost is linear in λ and was not negative
//! at the near end, so the basis is then optimal throughout.

use std::sync::{Mutex, PoisonError};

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
        let _phase = relaxation.control.phase("first basis");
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

    /// Raises λ, the other criterion's weight, until no point is left or `is_enough` says so of the λ that is reached.
    pub fn sweep(
        &mut self,
        relaxation: &mut Relaxation,
        is_enough: &dyn Fn(&Rational) -> bool,
        keeps_plans: bool,
    ) -> Result<(), Halt> {
        let (mut sweep, mut reached, mut changes) =
            (relaxation.lp.sweep(relaxation.program.paths.origins.is_empty()), Some(Rational::ZERO), Vec::new());
        loop {
            let next = relaxation.lp.next_breakpoint(&mut sweep);
            let far_end = next.as_ref().map(|(_, at)| at.clone());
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
                if reached.as_ref().is_some_and(is_enough) {
                    break;
                }
            }
            let Some((entering, _)) = next else { break };
            let rates = [0, 1].map(|stage| relaxation.lp.reduced_costs()[stage][entering as usize].clone());
            let moves = relaxation.lp.pivot(&mut sweep, entering, relaxation.control)?;
            let moves = moves.map_err(|ray| Halt::Ray(big(&relaxation.by_plan_variable(&ray))))?;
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
    // How far each sweep has come in its own λ. The second is not waited for once the first has come all the way.
    let (reached, second_control) = (Mutex::new([Rational::ZERO; 2]), control.with_own_stop());
    let ended = parallel::map(
        [control, &second_control].into_iter().take(control.threads()).enumerate(),
        |(first, own_control)| {
            let mut relaxation = Relaxation::new(&program, own_control);
            let mut walk = Walk::start(&mut relaxation, first)?;
            let have_met = |weight: &Rational| {
                let mut reached = reached.lock().unwrap_or_else(PoisonError::into_inner);
                reached[first] = weight.clone();
                &reached[0] * &reached[1] >= Rational::ONE
            };
            let swept = walk.sweep(&mut relaxation, &have_met, program.question.detail >= Detail::Plans);
            if first == 0 {
                second_control.stop_own();
            }
            match swept {
                Ok(()) | Err(Halt::Stopped) => Ok((walk, swept.is_ok())),
                Err(halt) => Err(halt),
            }
        },
    );
    let is_complete = matches!(ended[0], Ok((_, true)));
    let walks: Vec<_> = ended.into_iter().filter(|end| !matches!(end, Err(Halt::Stopped))).collect::<Result<_, _>>()?;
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
