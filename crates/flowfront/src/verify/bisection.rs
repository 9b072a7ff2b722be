//! Proves all the edges of a front of two criteria together, by divide and conquer on their weights.
//!
//! Potentials that are feasible at both ends of a range of weights, mixed, stay feasible in between for every residual
//! arc that lasts. So the narrower the range, the less of the graph matters. Each half gets its own [`Minor`], and an
//! edge is tested on a handful of links. Nothing is refuted here: what stays unproved goes to the test of one flow.

use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::IBig;

use super::flow::Flow;
use super::history::{History, Span};
use super::minor::{Doubt, Link, Minor, Mix, Potentials};
use super::verdict::Stopped;
use crate::control::parallel;
use crate::{Control, Sense};

/// So few steps are tested one by one.
const FEW_STEPS: usize = 4;
/// A half keeps the links that cost up to this many times the spread of the potentials in the middle. The potentials
/// of all smaller parts together seldom move further; where they do, the half is tried again with more.
const MARGIN: i128 = 2;
/// Weights of very different sizes, or many alike, can keep a range from splitting.
const MOST_LEVELS: u32 = 64;
/// Fewer steps are not worth another thread.
const STEPS_FOR_A_THREAD: usize = 64;

/// The claim that the flow at a step of the history is optimal for weights on the minimised criteria.
#[derive(Clone, Copy)]
struct Step {
    number: u32,
    weights: [i64; 2],
}

/// The weights at the ends of a minor, and the steps whose flows are optimal there.
type Range = [Step; 2];

/// The steps that are left open, in order.
type Open = Vec<(Step, Doubt)>;

/// Which steps of the history are proved optimal for their `weights`, which turn from the first valuation to the
/// second.
pub(super) fn prove(
    flow: &Flow,
    history: History,
    weights: &[Vec<IBig>],
    control: &Control,
) -> Result<Vec<bool>, Stopped> {
    let signs = [0, 1].map(|criterion| if flow.valuations[criterion].sense == Sense::Max { -1_i64 } else { 1 });
    let step = |(number, weights): (u32, &Vec<IBig>)| {
        let [first, second] = [0, 1].map(|at| i64::try_from(&weights[at] * signs[at]).ok().filter(|it| *it >= 0));
        Some(Step { number, weights: [first?, second?] })
    };
    let steps: Vec<_> = (0..).zip(weights).filter_map(step).collect();
    let range = [Step { number: 0, weights: [1, 0] }, Step { number: weights.len() as u32 - 1, weights: [0, 1] }];
    let mut is_proved = vec![false; weights.len()];
    let Some(whole) = whole_graph(flow, history, signs, range, control)? else { return Ok(is_proved) };
    let search = Bisection { control, steps: &steps, done: AtomicUsize::new(0) };
    let run = || search.divide(&whole, range, &steps, MARGIN, 0);
    let open = if steps.len() < STEPS_FOR_A_THREAD { run() } else { control.in_pool(run) }?;
    steps.iter().for_each(|step| is_proved[step.number as usize] = true);
    open.iter().for_each(|(step, _)| is_proved[step.number as usize] = false);
    Ok(is_proved)
}

/// Every residual arc with its reduced costs at the ends of `range`; `None` if the flow is not optimal at both, or a
/// cost is too large.
fn whole_graph(
    flow: &Flow,
    history: History,
    signs: [i64; 2],
    range: Range,
    control: &Control,
) -> Result<Option<Minor>, Stopped> {
    let Some(criteria) =
        flow.unit_costs.first_chunk::<2>().filter(|all| all.iter().all(|it| it.largest < (1_u64 << 62).into()))
    else {
        return Ok(None);
    };
    let mut links = Vec::new();
    for Span { arc, has_capacity: [can_rise, can_fall], steps } in history.into_spans(flow.residual.capacities()) {
        let costs = [0, 1].map(|at| signs[at] * criteria[at].narrow.get(arc as usize).unwrap_or(&0));
        let (ends @ [tail, head], is_two_way) = (flow.graph.ends[arc as usize], can_rise && can_fall);
        links.extend(can_rise.then_some(Link { ends, steps, costs, is_two_way }));
        links.extend(can_fall.then(|| Link { ends: [head, tail], steps, costs: costs.map(|cost| -cost), is_two_way }));
    }
    let mut whole = Minor::whole(&links, flow.graph.node_count);
    drop(links);
    for (end, step) in range.iter().enumerate() {
        let potentials = whole.potentials(step.number, step.weights, control)?;
        if potentials.ok().and_then(|potentials| whole.reprice(end, &potentials)).is_none() {
            return Ok(None);
        }
    }
    Ok(Some(whole))
}

struct Bisection<'a> {
    control: &'a Control,
    /// All of them; a second try has only some.
    steps: &'a [Step],
    done: AtomicUsize,
}

impl Bisection<'_> {
    fn divide(&self, minor: &Minor, range: Range, steps: &[Step], margin: i128, level: u32) -> Result<Open, Stopped> {
        if self.control.is_stopped() {
            return Err(Stopped);
        }
        let middle = (steps.len() > FEW_STEPS && level < MOST_LEVELS).then(|| middle(range, steps)).flatten();
        let Some((mix, weights)) = middle else { return self.test_each(minor, range, steps) };
        // A step's flow is optimal from its own weights to those of the next.
        let earlier = &self.steps[..self.steps.partition_point(|step| turn(step.weights, weights) > 0)];
        let number = earlier.last().map_or(0, |step| step.number).clamp(range[0].number, range[1].number);
        let (before, after) =
            steps.split_at(steps.partition_point(|step| step.number <= number && turn(step.weights, weights) > 0));
        let potentials = match minor.potentials(number, mix, self.control)? {
            Ok(potentials) => potentials,
            Err(doubt) => return Ok(all_open(steps, doubt)),
        };
        let halves = [(1, before), (0, after)].into_iter().filter(|(_, steps)| !steps.is_empty());
        let conquer = |(moved, steps): (usize, &[Step])| {
            let mut half = range;
            half[moved] = Step { number, weights };
            self.conquer(minor, (moved, &potentials), half, steps, margin, level)
        };
        let open: Vec<_> = match steps.len() < STEPS_FOR_A_THREAD {
            true => halves.map(conquer).collect(),
            false => parallel::map(halves, conquer),
        };
        Ok(open.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// Proves `steps` on a part of `minor`, and on larger parts those for which that was too small.
    fn conquer(
        &self,
        minor: &Minor,
        (moved, potentials): (usize, &Potentials),
        range: Range,
        steps: &[Step],
        margin: i128,
        level: u32,
    ) -> Result<Open, Stopped> {
        let mut margins = [margin.saturating_mul(potentials.spread + 1); 2];
        // The end that stays makes up about half of the middle's weights.
        margins[1 - moved] /= 2 * i128::from(potentials.mix[1 - moved]);
        let margins = margins.map(|margin| margin.try_into().unwrap_or(i64::MAX));
        let Some(part) = minor.part(moved, potentials, range.map(|end| end.number), margins) else {
            return Ok(all_open(steps, Doubt::Final));
        };
        let open = self.divide(&part, range, steps, margin, level + 1)?;
        drop(part);
        let slack = minor.slack(moved, potentials);
        let again: Vec<_> = open.iter().map(|&(step, _)| step).collect();
        if open.iter().all(|&(_, doubt)| doubt == Doubt::Final) || (margins[0] >= slack[0] && margins[1] >= slack[1]) {
            return Ok(open);
        }
        self.conquer(minor, (moved, potentials), range, &again, margin.saturating_mul(MARGIN * MARGIN), level)
    }

    fn test_each(&self, minor: &Minor, range: Range, steps: &[Step]) -> Result<Open, Stopped> {
        let mut open = Vec::new();
        for &step in steps {
            let doubt = match mix_for(range, step) {
                Some(mix) => minor.potentials(step.number, mix, self.control)?.err(),
                None => Some(Doubt::Final),
            };
            open.extend(doubt.map(|doubt| (step, doubt)));
        }
        let proved = steps.len() - open.len();
        let done = self.done.fetch_add(proved, Ordering::Relaxed) + proved;
        self.control.report(done, Some(done as f64 / self.steps.len() as f64));
        Ok(open)
    }
}

fn all_open(steps: &[Step], doubt: Doubt) -> Open {
    steps.iter().map(|&step| (step, doubt)).collect()
}

/// Positive if the second weights favour the second criterion more than the first do.
fn turn(first: [i64; 2], second: [i64; 2]) -> i128 {
    i128::from(first[0]) * i128::from(second[1]) - i128::from(first[1]) * i128::from(second[0])
}

/// The mix of the ends that is a multiple of the step's weights, if the step lies within the range in every way.
fn mix_for([first, last]: Range, Step { number, weights }: Step) -> Option<Mix> {
    let shares = [turn(weights, last.weights), turn(first.weights, weights)];
    let [before, after] = shares.map(|share| i64::try_from(share).ok().filter(|share| *share >= 0));
    Some([before?, after?]).filter(|_| (first.number..=last.number).contains(&number))
}

/// A mix near the median step, and its weights. It has small numbers, so that costs grow by about a bit a level.
fn middle(range: Range, steps: &[Step]) -> Option<(Mix, [i64; 2])> {
    let [first, second] = mix_for(range, steps[steps.len() / 2])?.map(|share| share.max(1) as f64);
    let mix = [first / second, second / first].map(|ratio| (ratio.round() as i64).clamp(1, 1 << 20));
    let weight =
        |at: usize| range[0].weights[at].checked_mul(mix[0])?.checked_add(range[1].weights[at].checked_mul(mix[1])?);
    Some((mix, [weight(0)?, weight(1)?]))
}
