//! Replays the points' plans, and proves their optimality conditions with prices or refutes them with a better plan.
//!
//! A plan that is optimal for the weights `w` and also for `λw + v` is the best by `v` among the optima of `w`. Every
//! large enough `λ` shows that if it is so, which settles priorities stage by stage.

use std::collections::HashMap;

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::duality::Duality;
use super::expansion::expand;
use super::plan::Plan;
use super::question::{Proposer, Question};
use crate::verify::claim::Claim;
use crate::verify::conditions::{Conclusion, Condition, only};
use crate::verify::designs::Designs;
use crate::verify::hull::{Weights, weighted};
use crate::verify::valuation::{Valuation, minimised};
use crate::verify::verdict::{Stopped, Verdict, shown};
use crate::{Amount, Control, Number};

/// The powers of two that are tried for `λ`.
const EXPONENTS: [usize; 7] = [8, 16, 32, 64, 128, 256, 512];

/// There are conditions only for continuous plans of a linear problem.
pub(in crate::verify) fn replay(
    claim: &Claim,
    values: &[Vec<RBig>],
    (conditions, conclusion): (Vec<Condition>, Option<Conclusion>),
    proposer: Proposer,
    control: &Control,
    verdict: &mut Verdict,
) -> Result<(), Stopped> {
    let (program, valuations) = (expand(claim.problem, control)?, Valuation::of_designs(claim.problem));
    let (mut plan, mut designs) = (Plan::new(&program, &valuations), Designs::new(claim, &valuations));
    let mut amount = claim.front.amount.as_ref().map(Number::to_ratio);
    let is_greatest = claim.problem.amount == Some(Amount::Max);
    for (number, point) in (1..).zip(&claim.front.points) {
        if control.is_stopped() {
            return Err(Stopped);
        }
        let check = plan.advance(point).and_then(|()| match &amount {
            Some(amount) if amount != plan.amount() => {
                Err(format!("it ships {}, not {}", shown(plan.amount()), shown(amount)))
            }
            _ => designs.advance(point, &plan.used(), &plan.totals()),
        });
        if let Err(cause) = check {
            verdict.faults.push(format!("the plan of point {number} is wrong: {cause}"));
            return Ok(());
        }
        amount = amount.or(is_greatest.then(|| plan.amount().clone()));
    }
    verdict.proved.push("every plan is feasible and worth what is claimed".into());
    designs.conclude(verdict);
    let (duality, amount) = (Duality::new(&program), amount.filter(|_| is_greatest));
    let question = Question::new(&program, &duality, proposer, control);
    if let Some(amount) = &amount {
        check_amount(claim, &question.of_amount(), amount, &valuations, verdict);
    }
    let question = question.among_the_best(amount.as_ref());
    let open = unproved_conditions(&question, &conditions, values);
    let refutation = |it: &Condition| refute(claim, &question, it, &values[it.point], &valuations);
    verdict.faults.extend(open.first().and_then(|&condition| refutation(condition)));
    if control.is_stopped() {
        return Err(Stopped);
    }
    let doubt = (!open.is_empty()).then(|| format!("no prices were found for {} of its checks", open.len()));
    conclusion.into_iter().for_each(|conclusion| conclusion.record(claim, doubt.as_deref(), verdict));
    Ok(())
}

fn check_amount(claim: &Claim, question: &Question, amount: &RBig, valuations: &[Valuation], verdict: &mut Verdict) {
    let (sentence, least) = (format!("no plan ships more than {}", shown(amount)), -amount);
    if question.first_proved(&[only(0)], |_, bound| *bound >= least).is_some() {
        return verdict.proved.push(sentence);
    }
    match claim.is_convex().then(|| question.rival(&only(0), valuations)).flatten().filter(|it| it[0] < least) {
        Some(rival) => verdict.faults.push(format!("more can be shipped: a plan ships {}", shown(&-&rival[0]))),
        None => verdict.unproved.push(format!("that {sentence}")),
    }
}

fn unproved_conditions<'a>(
    question: &Question,
    conditions: &'a [Condition],
    values: &[Vec<RBig>],
) -> Vec<&'a Condition> {
    // Neighbouring regions share their corners.
    let (mut positions, mut distinct) = (HashMap::new(), Vec::new());
    for weights in conditions.iter().map(|condition| &condition.stages[0]) {
        positions.entry(weights).or_insert_with(|| {
            distinct.push(weights.clone());
            distinct.len() - 1
        });
    }
    let bounds = if distinct.is_empty() { Vec::new() } else { question.bounds(&distinct) };
    let holds = |condition: &Condition| {
        let own = &values[condition.point];
        let is_best = |weights: &Weights, bound: &RBig| *bound >= weighted(weights, own);
        let is_proved = |at: usize| bounds[at].as_ref().is_some_and(|bound| is_best(&distinct[at], bound));
        let (first, later) = (&condition.stages[0], &condition.stages[1..]);
        // With two criteria, one of them at its best leaves a tie only to a dominated point.
        let is_positive = |at: usize| distinct[at].len() == 2 && distinct[at].iter().all(|it| !it.is_zero());
        let is_settled =
            || own.len() == 2 && later.len() == 1 && (0..distinct.len()).any(|at| is_positive(at) && is_proved(at));
        let next = |proved: Weights, stage: &Weights| {
            let candidates = EXPONENTS.map(|exponent| outweighed(&proved, exponent, stage));
            // The λ that is found may be the very least, at which plans that are worse for `proved` still tie.
            Some(outweighed(&proved, 0, &question.first_proved(&candidates, is_best)?))
        };
        is_proved(positions[first]) && (is_settled() || later.iter().try_fold(first.clone(), next).is_some())
    };
    conditions.iter().filter(|condition| !holds(condition)).collect()
}

/// `2^exponent × first + second`
fn outweighed(first: &Weights, exponent: usize, second: &Weights) -> Weights {
    let of = |weights: &Weights, at: usize| weights.get(at).cloned().unwrap_or_default();
    (0..first.len().max(second.len())).map(|at| of(first, at) * (UBig::ONE << exponent) + of(second, at)).collect()
}

fn refute(
    claim: &Claim,
    question: &Question,
    condition: &Condition,
    own: &[RBig],
    valuations: &[Valuation],
) -> Option<String> {
    let rival = question.rival(&condition.stages[0], valuations)?;
    let rank = |values: &[RBig]| condition.stages.iter().map(|stage| weighted(stage, values)).collect::<Vec<_>>();
    let stated = claim.problem.criteria.iter().zip(&rival);
    let stated = stated.map(|(it, value)| format!("{} {}", it.name(), shown(&minimised(value.clone(), it.sense()))));
    let words = stated.collect::<Vec<_>>().join(", ");
    (rank(&rival) < rank(own)).then(|| format!("{}: a plan with {words} does better", condition.fault))
}
