//! The extreme nondominated points of two linear criteria, by the parametric network simplex (Dias, 2016).
//!
//! The weight moves from one objective to the other, and the arc whose reduced cost reaches zero first enters. Unlike
//! the paper, we start from the true lexicographic optimum, report vertices only, and price only a candidate list of
//! the arcs that can enter soon.
//!
//! Each thread runs one [`sweep`]. Pairs of them start at the two ends of a range of weights and end where they meet.
//! That place depends on the threads' pace, which may change the flow given for a point, but never the points.

mod candidate_list;
mod incidence;
mod pricer;
mod reduced_cost;
mod segment;
mod sweep;
mod tuning;
mod vertices;

use dashu_int::IBig;

use crate::Detail;
use crate::control::{Control, Counter, parallel};
use crate::halt::Halt;
use crate::num::int::Int;
use crate::num::vector::{dot, in_lowest_terms};
use crate::reduce::{Instance, Sink, Summary};
use crate::simplex::PIVOTS_PER_CHECK;
use segment::VertexRun;
use sweep::{Meeting, ParametricSimplex};
pub(crate) use vertices::{Vertices, Weights};

/// Hands every extreme point to `sink`.
pub(crate) fn front<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    between(instance, [IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE], control, sink)
}

/// Hands `sink` every extreme point that is optimal for some weights from `from` to `to`, where `to` leans more on
/// the second objective. A neighbour just outside may come too. Limits are ignored.
pub(crate) fn between<W: Int>(
    instance: &Instance<W>,
    from: Weights,
    to: Weights,
    control: &Control,
    sink: Sink,
) -> Result<Summary, Halt> {
    let sizes = [0, 1].map(|index| instance.objectives[index].cost.largest().big() + 1);
    let starts = starting_weights(from, to.clone(), sizes, control.threads().div_ceil(2));
    let meetings: Vec<_> = starts.windows(2).map(|ends| Meeting::new(&ends[0], &ends[1])).collect();
    let sweep_count = if control.threads() == 1 { 1 } else { 2 * meetings.len() };
    let progress = || control.report(meetings.iter().map(Meeting::points).sum(), Some(Meeting::share(&meetings)));
    // All start before any sweeps, so that a stopped run has both ends of the front.
    let started = parallel::map(0..sweep_count, |index| {
        (index, ParametricSimplex::start(instance, &starts[index.div_ceil(2)], index % 2, control))
    });
    let mut results = parallel::map(started, |(index, it)| it?.sweep(&meetings[index / 2], control, &progress));
    if let [Ok(VertexRun { is_complete: false, pivots, .. })] = results[..] {
        results.push(far_end(instance, &to, pivots, control));
    }
    let complete = results.iter().all(|result| result.as_ref().is_ok_and(|segment| segment.is_complete));
    let segments = results.into_iter().filter(|result| !matches!(result, Err(Halt::Stopped)));
    let wants_weights = instance.detail >= Detail::Weights;
    Ok(segment::join(segments.collect::<Result<_, _>>()?, complete.then_some(&to), wants_weights, sink))
}

/// The last point of the front, which a lone sweep that was stopped needs for its gap. This solve comes after the
/// stop, so its work is limited by that of the sweep, whose pivots cost several times more.
fn far_end<W: Int>(instance: &Instance<W>, to: &Weights, pivots: u64, control: &Control) -> Result<VertexRun<W>, Halt> {
    let limited = Control::default().with_check_limit((2 * pivots + (1 << 13)) / PIVOTS_PER_CHECK);
    let result = ParametricSimplex::start(instance, to, 1, &limited);
    control.count(Counter::Pivots, limited.statistics().pivots);
    Ok(result?.segment)
}

/// The ends of `parts` ranges of weights, evenly spaced once both objectives are divided by their `sizes`.
fn starting_weights(from: Weights, to: Weights, sizes: [IBig; 2], parts: usize) -> Vec<Weights> {
    if parts == 1 {
        return vec![from, to];
    }
    let [from_size, to_size] = [&from, &to].map(|weights| dot(weights, &sizes));
    let mix =
        |step: usize| [0, 1].map(|index| &from[index] * &to_size * (parts - step) + &to[index] * &from_size * step);
    (0..=parts).map(|step| in_lowest_terms(mix(step).into()).try_into().expect("two weights")).collect()
}
