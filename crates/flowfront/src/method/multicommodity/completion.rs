//! Finds the draws, shortages, stocks and runs that go with a stated plan's flows.

use super::master::Plan;
use super::optimiser::{Optimiser, Stage};
use crate::Control;
use crate::halt::Halt;
use crate::reduce::expansion::{Program, StatedPlan, unit_form};

/// A search for whole numbers at one node ends after it has asked this often whether to stop.
const MOST_CHECKS: u64 = 20_000;

/// With the flows fixed, each node is a small program of its own. `control` must never stop.
pub(crate) fn complete(plan: &mut StatedPlan, control: &Control) {
    for variables in plan.unstated_by_node() {
        if plan.complete_directly(&variables) {
            continue;
        }
        let program = plan.program(&variables);
        let Some(mut best) = lexicographic(program.clone(), control) else { continue };
        if let Some(whole) = plan.in_whole_numbers(program, &best.amounts, &best.values) {
            best = lexicographic(whole, &Control::default().with_check_limit(MOST_CHECKS)).unwrap_or(best);
        }
        best.amounts.iter().for_each(|(variable, amount)| plan.add(*variable, amount));
    }
}

/// Minimises the objectives in order. If a criterion has no least value, only the breaches count.
fn lexicographic(mut program: Program, control: &Control) -> Option<Plan> {
    let count = program.objectives.len();
    let stages: Vec<_> = (0..count).map(|index| Stage::add_to(&mut program, unit_form(index))).collect();
    let best = |stages: &[Stage]| Optimiser::new(&program, control).best(&stages.iter().collect::<Vec<_>>(), None);
    match best(&stages) {
        Err(Halt::Ray(_)) => best(&stages[..StatedPlan::BREACH_OBJECTIVES]),
        ended => ended,
    }
    .ok()?
}
