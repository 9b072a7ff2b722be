//! The one place that chooses a method for a problem, or refuses the problem by name.

use super::multicommodity::{self, LinearMethod};
use super::{benson, compromise, constrained, design, lexicographic, parametric, two_phase};
use crate::halt::Halt;
use crate::num::int::Int;
use crate::reduce::{Instance, Sink, Solver, Summary, through_instance};
use crate::{Command, Control, Error, Flag, Message, Outcome, Point, Problem, Result, Worst, message};

/// Refuses any option of `problem` that means nothing to `command`.
pub(super) fn check_options(command: Command, problem: &Problem) -> Result<()> {
    use Command::{Compromise, Front, Routes, Solve};
    let of_routes = command == Routes || (command == Compromise && problem.route);
    if of_routes && problem.network.has_activities() {
        let mend = message!("leave out {} and the like, or ask for a flow", Flag::named("products"));
        return Err(Error::unsupported("a route has no products, periods, yields, recipes or trips").with_mend(mend));
    }
    let (named, switch) = (|name| Message::from(Flag::named(name)), |name| Message::from(Flag::switch(name)));
    let takes_approx =
        matches!(command, Front | Routes) || (!of_routes && command == Compromise && needs_approx(problem));
    let options = [
        (message!("{} or max:amount", Flag::named("amount")), problem.amount.is_some(), !of_routes),
        (switch("integer"), problem.integer, !of_routes),
        (switch("unbalanced"), problem.unbalanced, !of_routes),
        (named("weights"), problem.weights.is_some(), command == Solve),
        (named("goal"), !problem.goals.is_empty(), command == Solve),
        (switch("all-flows"), problem.all_flows, command == Front),
        (named("weight-range"), !problem.weight_ranges.is_empty(), command == Front),
        (named("approx"), problem.approx.is_some(), takes_approx),
        (switch("route"), problem.route, of_routes),
        (named("worst"), problem.worst != Worst::Nadir, command == Compromise),
    ];
    let Some((option, ..)) = options.into_iter().find(|&(_, is_given, is_taken)| is_given && !is_taken) else {
        return Ok(());
    };
    let name = if command == Compromise && of_routes {
        message!("compromise {}", switch("route"))
    } else {
        command.name().into()
    };
    Err(Error::misuse(message!("{} does not take {}", name, option)))
}

/// Whether the front is a union of polytopes in three or more dimensions, which no method lists.
fn needs_approx(problem: &Problem) -> bool {
    let linear_parts = problem.criteria.iter().filter(|criterion| criterion.kind().has_linear_part()).count();
    problem.is_design() && linear_parts > 1 && problem.criteria.len() > 2 && !problem.integer
}

#[derive(Clone, Copy)]
pub(super) enum Choice {
    Network(Method),
    /// For a network with activities, with the method that serves if they are still one network.
    Program(LinearMethod, Option<Method>),
}

impl Choice {
    pub fn new(command: Command, problem: &Problem) -> Result<Self> {
        if problem.network.has_activities() {
            with_activities(command, problem)
        } else {
            Method::choose(command, problem).map(Self::Network)
        }
    }

    pub fn has_unsupported_points(self) -> bool {
        matches!(
            self,
            Self::Network(Method::TwoPhase | Method::DesignFront)
                | Self::Program(LinearMethod::Zones | LinearMethod::Segments, _)
        )
    }

    pub fn run(self, problem: &Problem, control: &Control, sink: &mut (dyn FnMut(Point) + Send)) -> Result<Outcome> {
        let on_network = |method| Run { method, control };
        match self {
            Self::Network(method) => through_instance(problem, &on_network(method), control, sink),
            Self::Program(method, other) => {
                multicommodity::run(problem, (method, other.map(on_network).as_ref()), control, sink)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Lexicographic,
    ConstrainedSolve,
    DesignSolve,
    Parametric,
    Benson,
    AllFlows,
    ConstrainedFront,
    TwoPhase,
    DesignFront,
    Compromise,
}

impl Method {
    /// The method for a command on flows.
    pub fn choose(command: Command, problem: &Problem) -> Result<Self> {
        let (is_design, is_limited) = (problem.is_design(), !(problem.limits.is_empty() && problem.goals.is_empty()));
        check_finite(command, problem)?;
        check_refinements(problem, is_design, is_limited)?;
        Ok(match command {
            Command::Compromise => Self::Compromise,
            _ if problem.all_flows => Self::AllFlows,
            _ if command == Command::Solve || problem.criteria.len() == 1 => match (is_design, is_limited) {
                (true, _) => Self::DesignSolve,
                (false, true) => Self::ConstrainedSolve,
                (false, false) => Self::Lexicographic,
            },
            _ if is_design => Self::DesignFront,
            _ if problem.integer => Self::TwoPhase,
            _ if is_limited => Self::ConstrainedFront,
            _ if problem.criteria.len() == 2 && problem.approx.is_none() && problem.weight_ranges.is_empty() => {
                Self::Parametric
            }
            _ => Self::Benson,
        })
    }

    /// As [`Statistics`](crate::Statistics) shows it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lexicographic => "lexicographic network simplex",
            Self::ConstrainedSolve => "Dantzig-Wolfe",
            Self::DesignSolve => "branch and cut",
            Self::Parametric => "parametric network simplex",
            Self::Benson => "dual Benson",
            Self::AllFlows => "dual Benson with face enumeration",
            Self::ConstrainedFront => "front over Dantzig-Wolfe",
            Self::TwoPhase => "two-phase",
            Self::DesignFront => "multi-objective branch and cut",
            Self::Compromise => "max-min compromise",
        }
    }
}

fn with_activities(command: Command, problem: &Problem) -> Result<Choice> {
    check_finite(command, problem)?;
    let (is_design, is_mixed) = (problem.is_design(), problem.is_design() || problem.integer);
    let refusals = [
        (Flag::switch("all-flows"), problem.all_flows, "products, periods, yields, recipes or trips"),
        (Flag::named("weight-range"), !problem.weight_ranges.is_empty() && is_mixed, "charges or whole numbers"),
        (
            Flag::set("worst", "max"),
            problem.worst == Worst::Max && (is_design || problem.undirected),
            "charges or undirected arcs here",
        ),
    ];
    if let Some((option, _, other)) = refusals.into_iter().find(|&(_, is_refused, _)| is_refused) {
        return Err(Error::unsupported(message!("no method takes {} together with {other}", option)));
    }
    let method = match command {
        Command::Compromise => LinearMethod::Compromise,
        _ if command == Command::Solve || problem.criteria.len() == 1 => {
            if is_mixed {
                LinearMethod::BranchAndBound
            } else {
                LinearMethod::Simplex
            }
        }
        _ if problem.has_segments() => LinearMethod::Segments,
        _ if is_mixed => LinearMethod::Zones,
        _ if problem.has_two_linear_parts() && problem.approx.is_none() && problem.weight_ranges.is_empty() => {
            LinearMethod::Parametric
        }
        _ => LinearMethod::Benson,
    };
    Ok(Choice::Program(method, Method::choose(command, problem).ok().filter(|_| !is_design)))
}

fn check_finite(command: Command, problem: &Problem) -> Result<()> {
    if command == Command::Solve || !needs_approx(problem) || problem.approx.as_ref().is_some_and(|gap| !gap.is_zero())
    {
        return Ok(());
    }
    let reason = "with three or more criteria, two of them linear in the flow, and a fixed, open, reliability or \
                  bottleneck term, the front of continuous flows is no finite set of points";
    let mend = message!("add {} or {}", Flag::set("approx", "1%"), Flag::switch("integer"));
    Err(Error::unsupported(reason).with_mend(mend))
}

/// Refuses an option that asks for more or less than the extreme points, where its method does not apply.
fn check_refinements(problem: &Problem, is_design: bool, is_limited: bool) -> Result<()> {
    let (all_flows, approx, range) = (Flag::switch("all-flows"), Flag::named("approx"), Flag::named("weight-range"));
    let refinement = match (problem.all_flows, !problem.weight_ranges.is_empty(), problem.approx.is_some()) {
        (true, ..) => all_flows,
        (_, true, _) if is_design || problem.approx.is_none() => range,
        (.., true) if !is_design => approx.clone(),
        _ => return Ok(()),
    };
    let conflicts: [(Message, _); 5] = [
        (Flag::switch("integer").into(), problem.integer),
        ("a fixed, reliability or bottleneck criterion".into(), is_design),
        (approx.into(), problem.all_flows && problem.approx.is_some()),
        (Flag::named("limit").into(), problem.all_flows && is_limited),
        (Flag::switch("undirected").into(), problem.all_flows && problem.undirected),
    ];
    match conflicts.into_iter().find(|&(_, is_given)| is_given) {
        Some((other, _)) => Err(Error::unsupported(message!("no method takes {} together with {}", refinement, other))),
        None => Ok(()),
    }
}

struct Run<'a> {
    pub method: Method,
    pub control: &'a Control,
}

impl Solver for Run<'_> {
    fn run<W: Int>(&self, instance: &Instance<W>, sink: Sink) -> std::result::Result<Summary, Halt> {
        let (control, _phase) = (self.control, self.control.phase("solving"));
        control.note_method(self.method.name());
        if control.is_stopped() {
            return Err(Halt::Stopped);
        }
        let method = match self.method {
            // The only method that starts no thread.
            Method::Lexicographic => return lexicographic::solve(instance, control, sink),
            Method::ConstrainedSolve => constrained::solve,
            Method::DesignSolve => design::solve,
            Method::Parametric => parametric::front,
            Method::Benson => benson::front,
            Method::AllFlows => benson::all_flows,
            Method::ConstrainedFront => constrained::front,
            Method::TwoPhase => two_phase::front,
            Method::DesignFront => design::front,
            Method::Compromise => compromise::compromise,
        };
        control.in_pool(|| method(instance, control, sink))
    }
}
