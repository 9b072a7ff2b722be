//! Puts a hint into an instance's terms.

use crate::Number;
use crate::graph::Graph;
use crate::model::power_of_ten;

/// The answer to a similar problem, from which a method may start. It must never change the values that are found.
#[derive(Debug, Default)]
pub(crate) struct Start {
    /// For each arc, within its capacity, the flow of the first point. It need not be conserved.
    pub flow: Option<Vec<i128>>,
    /// The open openings of each design, rising. A design need not be feasible.
    pub designs: Vec<Vec<u32>>,
}

/// The size of an amount in units of 10 to the power −`places`, rounded down; zero if it is too large.
pub(super) fn units(amount: &Number, places: u32) -> i128 {
    match amount.to_i64() {
        Some(whole) if places == 0 => i128::from(whole).abs(),
        _ => (amount.abs().to_ratio() * power_of_ten(places)).floor().try_into().unwrap_or(0),
    }
}

/// A flow within the capacities that has the `known` amounts. Each other arc takes what balances a node at which it is
/// the last that is unknown, as the arcs that reductions add mostly are in turn.
pub(super) fn completed(graph: &Graph<i128>, mut known: Vec<Option<i128>>) -> Vec<i128> {
    known.resize(graph.arc_count(), None);
    let (mut flow, mut excess) = (vec![0; known.len()], graph.supply.clone());
    let mut send = |arc: usize, amount: i128, excess: &mut [i128]| {
        let (tail, head) = graph.ends(arc);
        flow[arc] = amount.clamp(0, graph.capacity[arc].min(i128::MAX >> 40));
        excess[tail] = excess[tail].saturating_sub(flow[arc]);
        excess[head] = excess[head].saturating_add(flow[arc]);
    };
    let (mut unknown, mut degrees) = (Vec::new(), vec![0_u32; graph.node_count()]);
    for (arc, amount) in known.into_iter().enumerate() {
        match amount {
            Some(amount) => send(arc, amount, &mut excess),
            None => {
                unknown.push(arc);
                <[usize; 2]>::from(graph.ends(arc)).into_iter().for_each(|end| degrees[end] += 1);
            }
        }
    }
    for _ in 0..MOST_PASSES {
        unknown.retain(|&arc| {
            let (tail, head) = graph.ends(arc);
            match [degrees[tail], degrees[head]] {
                [1, _] => send(arc, excess[tail], &mut excess),
                [_, 1] => send(arc, excess[head].saturating_neg(), &mut excess),
                _ => return true,
            }
            [tail, head].into_iter().for_each(|end| degrees[end] -= 1);
            false
        });
    }
    flow
}

/// Added arcs follow one another only a few deep: a supply, a throughput, a return.
const MOST_PASSES: usize = 4;
