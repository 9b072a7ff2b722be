//! Applies the inverses of the passes, which turns a method's solutions into the user's points.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::reduction::Reduction;
use super::solution::{Flow, Solution, Summary};
use super::two_way;
use crate::num::int::Int;
use crate::{Design, Detail, Number, Outcome, Point};

pub(super) struct Lift<'a> {
    reduction: &'a Reduction<'a>,
    /// Whether a design says more than the arcs in use do.
    reports_designs: bool,
    /// That of the point before, which the next one often shares.
    design: Arc<Design>,
    /// The flow of the point before on each of the user's arcs, above its lower bound and negative
    /// against its direction. Where `fractions` has an entry, this is zero. Empty before the first point.
    flow: Vec<i128>,
    fractions: BTreeMap<u32, RBig>,
    /// Holds at least the arcs on which `flow` is not zero; `None` after a step, which does not keep it up.
    support: Option<Vec<u32>>,
}

impl<'a> Lift<'a> {
    pub fn new(reduction: &'a Reduction) -> Self {
        let (reports_designs, support) = (reduction.problem.reports_designs(), Some(Vec::new()));
        Self {
            reduction,
            reports_designs,
            design: Arc::default(),
            flow: Vec::new(),
            fractions: BTreeMap::new(),
            support,
        }
    }

    pub fn point(&mut self, mut solution: Solution) -> Point {
        let (reduction, problem) = (self.reduction, self.reduction.problem);
        let mut point = reduction.measures.point(&mut solution);
        let open = solution.open.or_else(|| self.reports_designs.then(|| reduction.openings.used_by(&solution.flow)));
        point.design = open.map(|open| self.share(reduction.openings.lift(&open)));
        if problem.detail >= Detail::Plans {
            point.changes = self.changes(solution.flow);
        }
        point
    }

    fn share(&mut self, design: Design) -> Arc<Design> {
        if *self.design != design {
            self.design = Arc::new(design);
        }
        self.design.clone()
    }

    pub fn outcome(&self, summary: Summary) -> Outcome {
        self.reduction.measures.outcome(Summary { frozen: self.frozen_user_arcs(summary.frozen), ..summary })
    }

    /// An undirected arc counts at the stage that freezes its second way.
    fn frozen_user_arcs(&self, stages: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
        let mut half_frozen = vec![false; self.reduction.arcs.reverse_arcs];
        let mut is_whole =
            |arc: &u32| half_frozen.get_mut(*arc as usize).is_none_or(|half| std::mem::replace(half, true));
        let lift_stage = |stage: Vec<u32>| {
            let mut arcs: Vec<_> =
                stage.into_iter().filter_map(|arc| self.reduction.arcs.user_arc(arc)).filter(&mut is_whole).collect();
            arcs.sort_unstable();
            arcs
        };
        stages.into_iter().map(lift_stage).collect()
    }

    fn changes(&mut self, flow: Flow) -> Vec<(u32, Number)> {
        let (arcs, is_first) = (&self.reduction.arcs, self.flow.is_empty());
        if is_first {
            self.flow = vec![0; arcs.user_arcs];
        }
        let mut changed = match flow {
            Flow::Omitted => Vec::new(),
            Flow::FractionalStep(_) => unreachable!("no method on a network gives one"),
            Flow::Step(step) => self.add(two_way::lift(arcs, step)),
            Flow::Whole(amounts) => self.replace(two_way::lift(arcs, amounts), BTreeMap::new()),
            Flow::Fractional(amounts) => {
                let (mut whole, mut fractions) = (Vec::new(), BTreeMap::new());
                for (arc, amount) in two_way::lift(arcs, amounts) {
                    // A limit can ask for more flow round a cycle than 128 bits hold.
                    match i128::try_from(amount.numerator()) {
                        Ok(units) if amount.denominator().is_one() && units.unsigned_abs() < i128::SAFE_MAX as u128 => {
                            whole.push((arc, units));
                        }
                        _ => drop(fractions.insert(arc, amount)),
                    }
                }
                self.replace(whole, fractions)
            }
        };
        if is_first {
            changed.extend(self.reduction.lower.0.iter().map(|&(arc, _)| arc));
        }
        changed.sort_unstable();
        changed.dedup();
        changed.into_iter().map(|arc| (arc, self.amount(arc))).collect()
    }

    /// Adds a step to the flow, and returns the arcs that changed.
    fn add(&mut self, mut step: Vec<(u32, i128)>) -> Vec<u32> {
        step.retain(|&(_, amount)| amount != 0);
        step.iter().for_each(|&(arc, amount)| self.flow[arc as usize] += amount);
        self.support = None;
        step.into_iter().map(|(arc, _)| arc).collect()
    }

    /// Replaces the flow, and returns the arcs that changed, some perhaps twice.
    fn replace(&mut self, whole: Vec<(u32, i128)>, fractions: BTreeMap<u32, RBig>) -> Vec<u32> {
        let mut changed = self.support.take().unwrap_or_else(|| (0..self.flow.len() as u32).collect());
        let mut staying = whole.iter().map(|&(arc, _)| arc).peekable();
        changed.retain(|&arc| {
            while staying.next_if(|&other| other < arc).is_some() {}
            staying.peek() != Some(&arc) && std::mem::take(&mut self.flow[arc as usize]) != 0
        });
        for &(arc, amount) in &whole {
            if std::mem::replace(&mut self.flow[arc as usize], amount) != amount {
                changed.push(arc);
            }
        }
        let either = self.fractions.keys().chain(fractions.keys());
        changed.extend(either.filter(|arc| self.fractions.get(arc) != fractions.get(arc)));
        self.fractions = fractions;
        self.support = Some(whole.into_iter().map(|(arc, _)| arc).collect());
        changed
    }

    fn amount(&self, arc: u32) -> Number {
        let (scale, lower) = (self.reduction.scale, self.reduction.lower.lift(arc));
        match self.fractions.get(&arc) {
            Some(fraction) => scale.lift_fraction(fraction + RBig::from(lower)),
            None => scale.lift(self.flow[arc as usize] + lower),
        }
    }
}
