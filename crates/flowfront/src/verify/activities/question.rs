//! Puts a linear question about a problem to the solver, and checks its proposals.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_ratio::RBig;

use super::duality::Duality;
use super::plan::Plan;
use super::program::Program;
use crate::control::parallel;
use crate::outcome::{Duals, PriceSource};
use crate::verify::hull::Weights;
use crate::verify::valuation::{Valuation, minimised};
use crate::{Amount, Control, Criterion, Detail, Limit, Number, Outcome, Problem, Relation, Worst};

/// Each thread starts from nothing, which pays only for this many weights or more.
const LEAST_SHARE: usize = 64;

/// The solver, as a source of proposals. One that is wrong proves nothing.
#[derive(Clone, Copy)]
pub(crate) struct Proposer {
    pub prices: PriceSource,
    pub solve: fn(&Problem, &Control) -> crate::Result<Outcome>,
}

/// Criteria and limits over the plans of a program, each with its row.
#[derive(Clone)]
pub(super) struct Question<'a> {
    program: &'a Program<'a>,
    duality: &'a Duality<'a>,
    proposer: Proposer,
    control: &'a Control,
    criteria: Vec<(usize, Criterion)>,
    limits: Vec<(usize, Limit)>,
    /// They bind nothing, but a `short:` term in one lets demand go unmet.
    goals: Vec<Limit>,
}

impl<'a> Question<'a> {
    /// The problem's own criteria and limits.
    pub fn new(program: &'a Program<'a>, duality: &'a Duality<'a>, proposer: Proposer, control: &'a Control) -> Self {
        let problem = program.problem;
        let criteria = problem.criteria.iter().cloned().enumerate().collect();
        let limits = (problem.criteria.len()..).zip(problem.limits.iter().cloned()).collect();
        Self { program, duality, proposer, control, criteria, limits, goals: problem.goals.clone() }
    }

    /// With the amount as the only criterion.
    pub fn of_amount(&self) -> Self {
        Self { criteria: vec![(self.program.amount_row(), Criterion::amount())], goals: Vec::new(), ..self.clone() }
    }

    /// Among the plans that meet every goal, and ship the greatest amount if there is one.
    pub fn among_the_best(mut self, amount: Option<&RBig>) -> Self {
        self.limits.extend((self.criteria.len() + self.limits.len()..).zip(std::mem::take(&mut self.goals)));
        let floor =
            |amount: &RBig| Limit::new(Criterion::amount(), Relation::AtLeast, Number::from_ratio(amount.clone()));
        self.limits.extend(amount.map(|amount| (self.program.amount_row(), floor(amount))));
        self
    }

    fn problem(&self) -> Problem {
        let problem = self.program.problem;
        Problem {
            criteria: self.criteria.iter().map(|it| it.1.clone()).collect(),
            limits: self.limits.iter().map(|it| it.1.clone()).collect(),
            goals: self.goals.clone(),
            amount: problem.amount.map(|amount| if amount == Amount::Max { Amount::Free } else { amount }),
            weights: None,
            weight_ranges: Vec::new(),
            approx: None,
            worst: Worst::Nadir,
            detail: Detail::Plans,
            ..problem.clone()
        }
    }

    /// Hands `sink` the proven bound for each list of weights in turn. A ray's is for zero weights.
    fn prove(&self, weights: &[Weights], control: &Control, mut sink: impl FnMut(usize, RBig) -> ControlFlow<()>) {
        let bound = |weights: &Weights, prices: Duals| {
            let factor = if prices.factor > RBig::ZERO { &prices.factor } else { &RBig::ONE };
            let signed = |((row, it), weight): (&(usize, Criterion), _)| (*row, minimised(factor * weight, it.sense()));
            let weighted: Vec<_> = self.criteria.iter().zip(weights).map(signed).collect();
            Some(self.duality.bound(&weighted, &self.limits, &prices)? / factor)
        };
        let zeros = std::iter::repeat(RBig::ZERO);
        let padded = |it: &Weights| it.iter().cloned().chain(zeros.clone()).take(self.criteria.len()).collect();
        let weights: Vec<Weights> = weights.iter().map(padded).collect();
        (self.proposer.prices)(&self.problem(), &weights, control, &mut |index, prices| match control.is_stopped() {
            true => ControlFlow::Break(()),
            false => match weights.get(index).zip(prices).and_then(|(weights, prices)| bound(weights, prices)) {
                Some(bound) => sink(index, bound),
                None => ControlFlow::Continue(()),
            },
        });
    }

    /// For each list of weights, a sum that no plan stays below.
    pub fn bounds(&self, weights: &[Weights]) -> Vec<Option<RBig>> {
        let (done, share) = (AtomicUsize::new(0), weights.len().div_ceil(self.control.threads()).max(LEAST_SHARE));
        let of_share = |share: &[Weights], control: &Control| {
            let mut bounds = vec![None; share.len()];
            self.prove(share, control, |index, bound| {
                bounds[index] = Some(bound);
                let done = done.fetch_add(1, Ordering::Relaxed);
                self.control.report(done, Some(done as f64 / weights.len() as f64));
                ControlFlow::Continue(())
            });
            bounds
        };
        if weights.len() <= share {
            return of_share(weights, self.control);
        }
        let inner = self.control.for_subproblems();
        self.control.in_pool(|| parallel::map(weights.chunks(share), |share| of_share(share, &inner))).concat()
    }

    /// The first of `candidates` whose bound is `enough`.
    pub fn first_proved(&self, candidates: &[Weights], is_enough: impl Fn(&Weights, &RBig) -> bool) -> Option<Weights> {
        let mut found = None;
        self.prove(candidates, self.control, |index, bound| {
            found = is_enough(&candidates[index], &bound).then(|| candidates[index].clone());
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found
    }

    /// The minimised values of a plan within the limits, which the solver holds best for `weights` with ties by
    /// priority. The problem must be linear.
    pub fn rival(&self, weights: &Weights, valuations: &[Valuation]) -> Option<Vec<RBig>> {
        let weights =
            (0..self.criteria.len()).map(|at| Number::from_ratio(weights.get(at).cloned().unwrap_or_default()));
        let problem = Problem { weights: self.goals.is_empty().then(|| weights.collect()), ..self.problem() };
        let mut plan = Plan::new(self.program, valuations);
        plan.advance((self.proposer.solve)(&problem, self.control).ok()?.points().first()?).ok()?;
        let is_met = |(row, limit): &(usize, Limit)| limit.admits(&Number::from_ratio(plan.sums[*row].clone()));
        let values = self.criteria.iter().map(|(row, criterion)| minimised(plan.sums[*row].clone(), criterion.sense()));
        self.limits.iter().all(is_met).then(|| values.collect())
    }
}
