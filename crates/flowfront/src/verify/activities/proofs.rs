//! Proves a problem infeasible by a ray of prices (Farkas's lemma), and unbounded by a ray of activities.

use dashu_ratio::RBig;

use super::duality::Duality;
use super::expansion::expand;
use super::plan::Plan;
use super::question::{Proposer, Question};
use crate::verify::conditions::only;
use crate::verify::valuation::Valuation;
use crate::verify::verdict::{Stopped, Verdict};
use crate::{Control, Cycle, Infeasibility, Problem};

pub(in crate::verify) fn check_infeasible(
    problem: &Problem,
    reason: &Infeasibility,
    proposer: Proposer,
    control: &Control,
    verdict: &mut Verdict,
) -> Result<(), Stopped> {
    let program = expand(problem, control)?;
    let duality = Duality::new(&program);
    let question = Question::new(&program, &duality, proposer, control);
    let is_proved = question.first_proved(&[Vec::new()], |_, bound| *bound > RBig::ZERO).is_some();
    // Anything else would repeat a branch and bound.
    let is_convex = !problem.integer && problem.measured().all(|criterion| criterion.kind().is_linear());
    if is_proved {
        verdict.proved.push("there is no feasible plan".into());
        verdict.unproved.push(format!("the details of why: {reason}"));
    } else if is_convex && question.rival(&only(0), &Valuation::of_designs(problem)).is_some() {
        verdict.faults.push("the proof of infeasibility is wrong: there is a feasible plan".into());
    } else if control.is_stopped() {
        return Err(Stopped);
    } else {
        verdict.unproved.push(format!("that there is no feasible plan: {reason}"));
    }
    Ok(())
}

/// What a step along the cycle adds to the linear part of each valuation, if any number of steps may be taken.
pub(in crate::verify) fn changes_along(
    problem: &Problem,
    cycle: &Cycle,
    control: &Control,
) -> Result<Result<Vec<RBig>, String>, Stopped> {
    Ok(Plan::new(&expand(problem, control)?, &Valuation::of_designs(problem)).along_ray(&cycle.activities))
}
