//! Lexicographic minimum-cost flow: one best flow for linear criteria, by priority or by weights (Djelatova, 2001).
//!
//! After each stage, every arc with a nonzero reduced cost is frozen at its present bound, and the next stage goes
//! on from the same basis. The paper removes such arcs, which is wrong for a saturated one.

use crate::halt::Halt;
use crate::num::int::Int;
use crate::num::vector::unit_vector;
use crate::reduce::{Flow, Instance, Sink, Solution, Summary};
use crate::simplex::Basis;
use crate::{Class, Control};

pub(crate) fn solve<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let stages = instance.stages(instance.weights.as_deref());
    let mut basis = Basis::crash(&instance.graph, &stages[0], instance.start.flow.as_deref(), control);
    let mut frozen = Vec::new();
    for stage in &stages {
        match basis.minimise(stage, control) {
            // No stage follows the last, so its arcs need only be named.
            Ok(optimum) if frozen.len() + 1 == stages.len() => frozen.push(optimum.priced_out(&basis)),
            Ok(optimum) => frozen.push(optimum.freeze(&mut basis)),
            Err(Halt::Stopped) if basis.is_feasible() => break,
            Err(halt) => return Err(halt),
        }
    }
    let (support, complete) = (basis.support(), frozen.len() == stages.len());
    let mut solution =
        Solution { unproven: !complete, ..Solution::new(instance.values(&support), Flow::Whole(support)) };
    if complete {
        solution.class = Some(Class::Extreme);
        solution.weights = instance.weights.clone().unwrap_or_else(|| unit_vector(instance.criterion_count, 0));
    }
    sink(solution);
    Ok(Summary { frozen, ..Summary::complete_if(complete) })
}
