//! Answers one question on several variants of a network.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use super::hint::hint_of;
use crate::model::Hint;
use crate::{Command, Control, Front, Outcome, Problem, Result};

/// Runs a command on each problem: on the first, and then on the rest side by side, each started from the first's
/// answer. They should be variants of one network, as [`Problem::changed`] makes them; others only start worse.
///
/// Each problem gets one thread, so its outcome is the same however many there are. Once the run is stopped, those that
/// are unfinished are [`Outcome::Partial`].
///
/// ```
/// use flowfront::{Change, Command, Control, Edit, Item, Network, Problem, Scope};
///
/// let mut network = Network::builder();
/// network.arcs([("mill", "port"), ("mill", "port")]).column("cost", [1, 3]).supply("mill", 6).supply("port", -6);
/// let base = Problem::builder(network.build()?).build()?;
/// let closed = base.changed(&[Change::new(Item::Arc(0), Scope::ALL, Edit::Close)])?;
/// let mut costs = Vec::new();
/// for outcome in flowfront::scenarios(Command::Solve, &[base, closed], &Control::default()) {
///     costs.push(outcome?.points()[0].values[0].to_string());
/// }
/// assert_eq!(costs, ["6", "18"]);
/// # Ok::<(), flowfront::Error>(())
/// ```
pub fn scenarios(command: Command, problems: &[Problem], control: &Control) -> Vec<Result<Outcome>> {
    let Some((base, rest)) = problems.split_first() else { return Vec::new() };
    let (alone, progress) = (control.clone().with_threads(1).with_progress(|_| {}), Mutex::new(0));
    let run = |problem: &Problem, hint: Arc<Hint>| {
        let outcome = command.run(&Problem { hint: Some(hint), ..problem.clone() }, &alone);
        let mut finished = progress.lock().unwrap_or_else(PoisonError::into_inner);
        *finished += 1;
        control.report(*finished, Some(*finished as f64 / problems.len() as f64));
        outcome
    };
    let (blank, none) = (Arc::<Hint>::default(), Front::default());
    let first = run(base, blank.clone());
    let front = first.as_ref().ok().and_then(Outcome::front).unwrap_or(&none);
    let hint = hint_of(base, front, blank.basis.get().cloned().unwrap_or_default());
    let next = AtomicUsize::new(0);
    let work = || -> Vec<_> {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        taken.map_while(|index| Some((index, run(rest.get(index)?, hint.clone())))).collect()
    };
    // Threads of a pool would take on further problems while they wait for their own.
    let mut outcomes = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..control.threads().min(rest.len())).filter_map(spawn).collect();
        let own = work();
        let others = helpers.into_iter().flat_map(|it| it.join().unwrap_or_else(|panic| resume_unwind(panic)));
        others.chain(own).collect::<Vec<_>>()
    });
    outcomes.sort_unstable_by_key(|&(index, _)| index);
    [first].into_iter().chain(outcomes.into_iter().map(|(_, outcome)| outcome)).collect()
}
