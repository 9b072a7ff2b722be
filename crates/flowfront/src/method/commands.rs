//! The four commands.

use std::ops::ControlFlow;

use super::choice::{Choice, check_options};
use super::multicommodity;
use crate::objective_space::classify;
use crate::{
    Amount, Command, Control, Criterion, Detail, Formulation, Front, Limit, Number, Outcome, Point, Problem, Relation,
    Result, Verdict,
};

/// One best flow: by priority, or by weights with ties by priority. Goals come before criteria.
pub fn solve(problem: &Problem, control: &Control) -> Result<Outcome> {
    collected(Command::Solve, problem, control)
}

/// The Pareto front of flows: its extreme points, or every nondominated point when flows are whole
/// numbers or a criterion is not linear. With charges beside flow in both of two criteria, the points are the ends of
/// the front's [segments](Point::joined).
pub fn front(problem: &Problem, control: &Control) -> Result<Outcome> {
    collected(Command::Front, problem, control)
}

/// Like [`front`], but hands each point to `sink` in order; the outcome then holds no points.
pub fn front_streamed(problem: &Problem, control: &Control, sink: &mut (dyn FnMut(Point) + Send)) -> Result<Outcome> {
    flows(Command::Front, problem, control, sink)
}

/// One route for every nondominated value, from the origin to the destination or to every node.
pub fn routes(problem: &Problem, control: &Control) -> Result<Outcome> {
    check_options(Command::Routes, problem)?;
    of_routes(problem, control, super::routes::routes)
}

/// Answers [`routes`] for many `(source, target)` pairs of node indices, with the
/// graph prepared once and the pairs spread over the control's threads.
///
/// `problem` gives the criteria and limits, and names no source or target. `sink` is called on
/// this thread with each pair's index and outcome, in order, until it breaks. Once the run is stopped,
/// the pairs that are left come as [`Outcome::Partial`]. The memory limit holds for each search.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use flowfront::{Control, Network, Problem};
///
/// let mut roads = Network::builder();
/// roads.arcs([("a", "b"), ("b", "c"), ("a", "c")]).column("km", [1, 1, 3]).column("minutes", [4, 4, 5]);
/// let problem = Problem::builder(roads.build()?).build()?;
/// let mut counts = Vec::new();
/// flowfront::routes_between(&problem, &[(0, 2), (1, 2)], &Control::default(), |_, outcome| {
///     counts.push(outcome.points().len());
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(counts, [2, 1]);
/// # Ok::<(), flowfront::Error>(())
/// ```
pub fn routes_between(
    problem: &Problem,
    pairs: &[(usize, usize)],
    control: &Control,
    mut sink: impl FnMut(usize, Outcome) -> ControlFlow<()>,
) -> Result<()> {
    check_options(Command::Routes, problem)?;
    control.note_method(LABEL_SETTING);
    control.within_memory(None, |control| {
        super::routes::answer_pairs(problem, pairs, control, &mut |index, outcome| {
            explain_partial_routes(problem, &outcome, control);
            sink(index, outcome)
        })
    })
}

/// The Pareto-optimal flow or route whose least-satisfied criterion is best off.
pub fn compromise(problem: &Problem, control: &Control) -> Result<Outcome> {
    if !problem.route {
        return collected(Command::Compromise, problem, control);
    }
    check_options(Command::Compromise, problem)?;
    of_routes(problem, control, super::routes::compromise)
}

/// Checks that `outcome` answers `problem`, in exact arithmetic and with none of the solvers' code. With
/// activities the solver proposes dual prices, which count only once they have been checked.
///
/// ```
/// use flowfront::{Command, Control, Network, Problem};
///
/// let mut network = Network::builder();
/// network.arcs([("mill", "port"), ("mill", "port")]).column("cost", [1, 3]).supply("mill", 6).supply("port", -6);
/// let problem = Problem::builder(network.build()?).build()?;
/// let outcome = flowfront::solve(&problem, &Control::default())?;
/// let verdict = flowfront::verify(&problem, Command::Solve, &outcome, &Control::default());
/// assert!(verdict.faults.is_empty() && verdict.unproved.is_empty());
/// # Ok::<(), flowfront::Error>(())
/// ```
pub fn verify(problem: &Problem, asked: Command, outcome: &Outcome, control: &Control) -> Verdict {
    crate::verify::check(
        problem,
        asked,
        outcome,
        crate::verify::Proposer { prices: multicommodity::propose_prices, solve },
        control,
    )
}

/// The problem as a linear program. An amount of `max` is found first.
pub fn formulation(problem: &Problem) -> Result<Formulation> {
    check_options(Command::Solve, problem)?;
    let control = Control::default();
    let settled = with_settled_amount(problem, &control)?;
    control.within_memory(problem.memory_limit, |control| multicommodity::formulation(&settled, control))
}

/// The problem with a number in place of an amount of `max`, if there is a greatest one and it is found in time.
pub(crate) fn with_settled_amount(problem: &Problem, control: &Control) -> Result<Problem> {
    let greatest = (problem.amount == Some(Amount::Max)).then(|| solve(&greatest_amount(problem), control));
    Ok(match greatest.transpose()? {
        Some(Outcome::Complete(front)) => with_amount(problem, &front.points[0].values[0]),
        _ => problem.clone(),
    })
}

impl Command {
    /// Runs the command.
    pub fn run(self, problem: &Problem, control: &Control) -> Result<Outcome> {
        match self {
            Self::Solve => solve(problem, control),
            Self::Front => front(problem, control),
            Self::Routes => routes(problem, control),
            Self::Compromise => compromise(problem, control),
        }
    }
}

const LABEL_SETTING: &str = "multi-objective label setting";

/// A route search counts its own labels against the problem's memory limit.
fn of_routes(
    problem: &Problem,
    control: &Control,
    method: fn(&Problem, &Control) -> Result<Outcome>,
) -> Result<Outcome> {
    control.note_method(LABEL_SETTING);
    control.within_memory(None, |control| {
        method(problem, control).inspect(|outcome| explain_partial_routes(problem, outcome, control))
    })
}

fn explain_partial_routes(problem: &Problem, outcome: &Outcome, control: &Control) {
    if matches!(outcome, Outcome::Partial(_)) && !control.is_stopped() {
        control.warn_of_memory(problem.memory_limit.unwrap_or(super::routes::DEFAULT_ROUTE_MEMORY));
    }
}

fn collected(command: Command, problem: &Problem, control: &Control) -> Result<Outcome> {
    let mut points = Vec::new();
    let mut outcome = flows(command, problem, control, &mut |point| points.push(point))?;
    if let Some(front) = outcome.front_mut() {
        front.points = points;
    }
    Ok(outcome)
}

fn flows(
    command: Command,
    problem: &Problem,
    control: &Control,
    sink: &mut (dyn FnMut(Point) + Send),
) -> Result<Outcome> {
    check_options(command, problem)?;
    let choice = Choice::new(command, problem)?;
    if problem.amount != Some(Amount::Max) {
        return control.within_memory(problem.memory_limit, |control| run(choice, problem, control, sink));
    }
    let amount = match solve(&greatest_amount(problem), control)? {
        Outcome::Complete(front) => front.points[0].values[0].clone(),
        Outcome::Partial(_) => return Ok(Outcome::Partial(Front::default())),
        no_answer => return Ok(no_answer),
    };
    let mut outcome = flows(command, &with_amount(problem, &amount), control, sink)?;
    if let Some(front) = outcome.front_mut() {
        front.amount = Some(amount);
    }
    Ok(outcome)
}

/// Runs the method, and classes a complete finite front unless the method has. A method classes all points of such
/// a front or none, so the first one tells whether they must wait here. Under limits it cannot: it knows the hull
/// of all flows, not that of the flows within the limits.
fn run(choice: Choice, problem: &Problem, control: &Control, sink: &mut (dyn FnMut(Point) + Send)) -> Result<Outcome> {
    let (mut must_wait, mut waiting) = ((!choice.has_unsupported_points()).then_some(false), Vec::new());
    let outcome = choice.run(problem, control, &mut |point| {
        if *must_wait.get_or_insert(point.class.is_none() || !problem.limits.is_empty()) {
            waiting.push(point)
        } else {
            sink(point)
        }
    })?;
    if matches!(outcome, Outcome::Complete(_)) && !waiting.is_empty() {
        classify(&mut waiting, &problem.criteria.iter().map(Criterion::sense).collect::<Vec<_>>(), control);
    }
    waiting.into_iter().for_each(sink);
    Ok(outcome)
}

/// The problem of shipping as much as the network and the limits allow.
fn greatest_amount(problem: &Problem) -> Problem {
    Problem {
        criteria: vec![Criterion::amount()],
        amount: Some(Amount::Free),
        weights: None,
        goals: Vec::new(),
        weight_ranges: Vec::new(),
        all_flows: false,
        approx: None,
        worst: crate::Worst::Nadir,
        detail: Detail::Values,
        ..problem.clone()
    }
}

/// The problem of shipping just this amount.
pub(crate) fn with_amount(problem: &Problem, amount: &Number) -> Problem {
    let mut settled = problem.clone();
    match amount.to_decimal() {
        Some(amount) => settled.amount = Some(Amount::Fixed(amount)),
        // A limit can make the greatest amount a fraction such as 1/3.
        None => {
            settled.amount = Some(Amount::Free);
            settled.limits.push(Limit::new(Criterion::amount(), Relation::AtLeast, amount.clone()));
        }
    }
    settled
}
