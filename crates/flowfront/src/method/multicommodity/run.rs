//! From a problem to its expansion, its program, its method, and back to points.

use super::explain::explain;
use super::{compromise, oracle, parametric, segments, single, zones};
use crate::halt::Halt;
use crate::reduce::expansion::{Expansion, PlanLift, Program, Variant, expand};
use crate::reduce::{Sink, Solver, Summary};
use crate::{Control, Formulation, Infeasibility, Outcome, Point, Problem, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::method) enum LinearMethod {
    Simplex,
    BranchAndBound,
    Parametric,
    Benson,
    Zones,
    Segments,
    Compromise,
}

impl LinearMethod {
    /// As [`Statistics`](crate::Statistics) shows it.
    fn name(self) -> &'static str {
        match self {
            Self::Simplex => "exact simplex",
            Self::BranchAndBound => "branch and bound over the simplex",
            Self::Parametric => "parametric simplex",
            Self::Benson => "dual Benson over the simplex",
            Self::Zones => "search zones over branch and bound",
            Self::Segments => "biobjective branch and bound",
            Self::Compromise => "max-min compromise over the simplex",
        }
    }

    fn run(self, program: Program, control: &Control, sink: Sink) -> std::result::Result<Summary, Halt> {
        let method = match self {
            Self::Simplex | Self::BranchAndBound => single::solve,
            Self::Parametric => parametric::front,
            Self::Benson => oracle::front,
            Self::Zones => zones::front,
            Self::Segments => segments::front,
            Self::Compromise => compromise::compromise,
        };
        method(program, control, sink)
    }
}

/// Runs `on_network` if there is one and the expansion is a network, and otherwise `method`.
pub(in crate::method) fn run(
    problem: &Problem,
    (method, on_network): (LinearMethod, Option<&impl Solver>),
    control: &Control,
    sink: &mut (dyn FnMut(Point) + Send),
) -> Result<Outcome> {
    let reducing = control.phase("reduction");
    let expansion = expand(problem, true, control)?;
    drop(reducing);
    if let Some(imbalance) = &expansion.imbalance {
        return Ok(Outcome::Infeasible(imbalance.clone()));
    } else if let Some(outcome) = on_network.and_then(|solver| expansion.through_network(solver, control, sink)) {
        return outcome;
    }
    control.note_method(method.name());
    control.in_pool(|| through_program(&expansion, method, control, sink))
}

fn through_program(
    expansion: &Expansion,
    method: LinearMethod,
    control: &Control,
    sink: &mut (dyn FnMut(Point) + Send),
) -> Result<Outcome> {
    let reducing = control.phase("reduction");
    let variant = if method == LinearMethod::Simplex { Variant::ByPaths } else { Variant::Whole };
    let (mut program, mut lift) = (expansion.program(variant, control)?, PlanLift::new(expansion));
    program.add_limits(&program.question.limits.clone());
    program.start = expansion.start(&program);
    control.note_size(
        program.rows.iter().filter(|row| !row.is_lazy).count(),
        program.columns.len() - program.gates.len(),
        program.gates.len(),
    );
    if !program.paths.origins.is_empty() {
        control.note_method("path generation");
    }
    drop(reducing);
    let _phase = control.phase("solving");
    match method.run(program, control, &mut |solution| sink(lift.point(solution))) {
        Ok(summary) => Ok(lift.outcome(summary)),
        Err(Halt::NoPlan) => match explain(expansion, control) {
            Ok(shortfall) => Ok(Outcome::Infeasible(Infeasibility::Shortfall(shortfall))),
            Err(halt) => lift.halt(halt),
        },
        Err(halt) => lift.halt(halt),
    }
}

pub(in crate::method) fn formulation(problem: &Problem, control: &Control) -> Result<Formulation> {
    expand(problem, false, control)?.formulation(control)
}
