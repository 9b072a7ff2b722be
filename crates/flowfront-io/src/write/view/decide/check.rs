//! Checks what a result holds beside its points.

use flowfront::{Command, Control, Front, Number, Outcome, Point, Problem, Sense, Verdict};

use super::amounts::Amounts;
use super::totals::Totals;
use crate::{Answer, Plan};

impl Answer {
    /// Adds to `verdict` what can be said of the baseline and the prices with none of the solver's code.
    #[doc(hidden)]
    pub fn check_decisions(&self, problem: &Problem, control: &Control, verdict: &mut Verdict) {
        if self.outcome.points().iter().any(|point| point.prices.is_some()) {
            verdict.unproved.push("the prices".into());
        }
        let Some(baseline) = self.baseline() else { return };
        let Ok((today, index)) = self.plan(Plan::Baseline) else {
            return verdict.unproved.push("the baseline, as the result holds no plans".into());
        };
        match Totals::values(&Amounts::of(&today, index)) {
            values if values == baseline.point.values => {
                verdict.proved.push("the baseline has its stated values".into())
            }
            values => verdict.faults.push(format!("the baseline has the values {values:?}, not those stated")),
        }
        let mut faults = Vec::new();
        for (title, gain) in self.titles().iter().zip(&baseline.gains).filter(|(_, gain)| **gain != baseline.point) {
            let (mut found, is_worse) =
                (self.faults_of(gain, problem, control), |at| self.is_worse(at, &gain.values[at], &baseline.point));
            found.extend((0..gain.values.len()).any(is_worse).then(|| "it is worse than the baseline".into()));
            faults.extend(found.iter().map(|fault| format!("the plan improved in {title}: {fault}")));
        }
        if faults.is_empty() && !baseline.gains.is_empty() && !control.is_stopped() {
            verdict
                .proved
                .push("each improved plan is feasible, has its stated values and is no worse than the baseline".into());
        }
        verdict.faults.extend(faults);
        verdict.unproved.push("the baseline's breaches, and that no plan gains more over it".into());
    }

    fn is_worse(&self, at: usize, value: &Number, other: &Point) -> bool {
        if self.criteria[at].sense() == Sense::Min { *value > other.values[at] } else { *value < other.values[at] }
    }

    /// What is wrong with a plan that claims only to be one.
    fn faults_of(&self, plan: &Point, problem: &Problem, control: &Control) -> Vec<String> {
        let (mut plan, command) =
            (plan.clone(), if self.request.is_route() { Command::Routes } else { Command::Solve });
        (plan.proven, plan.class) = (false, None);
        let mut front = Front::new(vec![plan]);
        front.amount = self.outcome.front().and_then(|own| own.amount.clone());
        flowfront::verify(problem, command, &Outcome::Partial(front), control).faults
    }
}
