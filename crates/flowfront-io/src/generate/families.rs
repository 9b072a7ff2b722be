//! The nodes, arcs and capacities of each family.

use super::Dice;

#[derive(Debug)]
pub(super) struct Shape {
    pub supply: Vec<i64>,
    /// Tail, head and capacity.
    pub arcs: Vec<(u32, u32, i64)>,
}

/// After Klingman, Napier and Stutz: a chain of transit nodes leads from each of √n sources to two of
/// √n sinks and can carry its whole supply. The other arcs are random, none into a source or out of a sink.
pub(super) fn netgen(nodes: u32, arc_count: usize, max_capacity: u32, dice: &mut Dice) -> Shape {
    let ends = nodes.isqrt();
    let first_sink = nodes - ends;
    let mut shape = Shape { supply: vec![0; nodes as usize], arcs: Vec::with_capacity(arc_count) };
    let amounts: Vec<_> = (0..ends).map(|_| dice.roll(max_capacity) + dice.roll(max_capacity)).collect();
    let mut chain_ends: Vec<_> = (0..ends).collect();
    let mut transit: Vec<_> = (ends..first_sink).collect();
    while !transit.is_empty() {
        let node = transit.swap_remove(dice.below(transit.len() as u32) as usize);
        let source = dice.below(ends) as usize;
        shape.arcs.push((chain_ends[source], node, amounts[source].max(dice.roll(max_capacity))));
        chain_ends[source] = node;
    }
    for (source, (&end, &amount)) in (0..).zip(chain_ends.iter().zip(&amounts)) {
        let share = (amount * dice.roll(99) / 100).max(1);
        shape.supply[source as usize] = amount;
        for (sink, part) in [(source, share), ((source + 1 + dice.below(ends - 1)) % ends, amount - share)] {
            shape.supply[(first_sink + sink) as usize] -= part;
            shape.arcs.push((end, first_sink + sink, amount));
        }
    }
    while shape.arcs.len() < arc_count {
        let (tail, head) = (dice.below(first_sink), ends + dice.below(nodes - ends));
        if tail != head {
            shape.arcs.push((tail, head, dice.roll(max_capacity)));
        }
    }
    shape.arcs.sort_by_key(|&(tail, ..)| tail);
    shape
}

/// Each row can carry its own supply from left to right.
pub(super) fn grid(side: u32, max_capacity: u32, dice: &mut Dice) -> Shape {
    let mut shape = Shape { supply: vec![0; (side * side) as usize], arcs: Vec::new() };
    for row in 0..side {
        let amount = dice.roll(max_capacity.div_ceil(2));
        shape.supply[(row * side) as usize] = amount;
        shape.supply[(row * side + side - 1) as usize] = -amount;
        for column in 0..side {
            let node = row * side + column;
            let right = (column + 1 < side).then_some((node + 1, amount));
            let left = (column > 0).then(|| (node - 1, 0));
            let down = (row + 1 < side).then_some((node + side, 0));
            let up = (row > 0).then(|| (node - side, 0));
            for (head, least) in [right, left, down, up].into_iter().flatten() {
                shape.arcs.push((node, head, dice.roll(max_capacity).max(least)));
            }
        }
    }
    shape
}

/// No arc's capacity binds: each is the lesser of its source's supply and its sink's demand.
pub(super) fn transport(nodes: u32, max_capacity: u32, dice: &mut Dice) -> Shape {
    let sources = nodes / 2;
    let mut supply = vec![0; nodes as usize];
    for sink in sources..nodes {
        let demand = dice.roll(max_capacity) + 1;
        let own = (demand * dice.roll(99) / 100).max(1);
        supply[sink as usize] = -demand;
        supply[(sink % sources) as usize] += own;
        supply[dice.below(sources) as usize] += demand - own;
    }
    complete_bipartite(supply, sources)
}

pub(super) fn assignment(workers: u32) -> Shape {
    complete_bipartite((0..2 * workers).map(|node| if node < workers { 1 } else { -1 }).collect(), workers)
}

fn complete_bipartite(supply: Vec<i64>, sources: u32) -> Shape {
    let pairs = (0..sources).flat_map(|tail| (sources..supply.len() as u32).map(move |head| (tail, head)));
    let arcs = pairs.map(|(tail, head)| (tail, head, supply[tail as usize].min(-supply[head as usize]))).collect();
    Shape { supply, arcs }
}
