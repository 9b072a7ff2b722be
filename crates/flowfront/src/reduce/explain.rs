//! Puts the reason why a method found nothing into the user's names.

use super::draft::ArcRole;
use super::reduction::Reduction;
use crate::graph::Graph;
use crate::halt::{Halt, MinCut};
use crate::{Cut, Cycle, Front, Infeasibility, Outcome, Result, Side};

pub(super) fn halt(halt: Halt, reduction: &Reduction, graph: impl FnOnce() -> Graph<i128>) -> Result<Outcome> {
    Ok(match halt {
        Halt::Stopped => Outcome::Partial(Front::default()),
        Halt::Infeasible(cut) => Outcome::Infeasible(Infeasibility::Cut(smallest_cut(&cut, reduction, &graph()))),
        Halt::Unbounded(arcs) => Outcome::Unbounded(cycle(arcs, reduction)),
        Halt::Unmet(unmet) => Outcome::Infeasible(reduction.measures.unmet_limit(&unmet)),
        Halt::Refused(error) => return Err(error),
        Halt::NoPlan | Halt::Ray(_) => unreachable!("a network has a cut or a cycle"),
    })
}

/// Either side of the minimum cut proves infeasibility, and so does the complement of either, seen from the other
/// side. This takes the smallest set that leaves out the hubs, which the user never stated.
fn smallest_cut(min_cut: &MinCut, reduction: &Reduction, graph: &Graph<i128>) -> Cut {
    let complement = |set: &[bool]| set.iter().map(|inside| !inside).collect::<Vec<_>>();
    let sets = [
        (Side::Demand, min_cut.with_shortage.clone()),
        (Side::Supply, min_cut.with_surplus.clone()),
        (Side::Demand, complement(&min_cut.with_surplus)),
        (Side::Supply, complement(&min_cut.with_shortage)),
    ];
    let hubs = &reduction.supplies.hubs;
    let stated = sets.into_iter().filter(|(_, set)| hubs.is_empty() || hubs.iter().any(|&hub| !set[hub as usize]));
    let smallest = stated.min_by_key(|(_, set)| set.iter().filter(|&&inside| inside).count());
    let (side, mut inside) = smallest.expect("a set or its complement leaves a hub out");
    // One of two hubs has no supply, and its arcs only add to the capacity of the cut.
    hubs.iter().for_each(|&hub| inside[hub as usize] = false);
    cut(side, &inside, reduction, graph)
}

fn cut(side: Side, inside: &[bool], reduction: &Reduction, graph: &Graph<i128>) -> Cut {
    let Reduction { problem, arcs, scale, split, supplies, lower, .. } = reduction;
    let name = |node: u32| problem.network.node_name(node as usize).into_owned();
    // 1 if an arc crosses the border the way that flow must, −1 if it crosses the other way.
    let way = if side == Side::Demand { -1 } else { 1 };
    let crossing = |arc: u32| {
        let (tail, head) = graph.ends(arc as usize);
        (i128::from(inside[tail]) - i128::from(inside[head])) * way
    };
    let own = supplies.placed.iter().filter(|&(&node, _)| inside[node as usize]);
    let (mut required, mut capacity) = (own.map(|(_, supply)| supply * way).sum::<i128>(), 0);
    for &(arc, lower) in &lower.0 {
        match crossing(arc) {
            1 => capacity += lower,
            -1 => required += lower,
            _ => {}
        }
    }
    let mut cut = Cut { side, ..Cut::default() };
    for arc in (0..graph.arc_count() as u32).filter(|&arc| crossing(arc) == 1) {
        match arcs.role(arc) {
            ArcRole::Forward(user_arc) | ArcRole::Reverse(user_arc) => cut.arcs.push(user_arc),
            ArcRole::Throughput(node) => cut.full_nodes.push(name(node)),
            _ => {
                required -= graph.capacity[arc as usize];
                continue;
            }
        }
        capacity += graph.capacity[arc as usize];
    }
    cut.arcs.sort_unstable();
    // For each of the user's nodes: 0 if it is inside with a supply or demand, 1 if it is inside, 2 if it is not.
    let mut ranks = vec![2; problem.network.node_count()];
    (0..inside.len() as u32)
        .filter(|&part| inside[part as usize])
        .for_each(|part| ranks[split.lift(part) as usize] = 1);
    for node in supplies.placed.keys().map(|&part| split.lift(part) as usize) {
        ranks[node] = if ranks[node] == 2 { 2 } else { 0 };
    }
    let of_rank = |rank| (0..).zip(&ranks).filter(move |&(_, &own)| own == rank).map(|(node, _)| name(node));
    cut.nodes = of_rank(0).chain(of_rank(1)).collect();
    Cut { required: scale.lift(required), capacity: scale.lift(capacity), ..cut }
}

fn cycle(mut arcs: Vec<u32>, reduction: &Reduction) -> Cycle {
    let (map, network) = (&reduction.arcs, &reduction.problem.network);
    let criteria = reduction.objectives[..reduction.problem.criteria.len()].iter();
    let totals = criteria
        .filter(|objective| objective.criterion.kind().has_linear_part())
        .map(|objective| (arcs.iter().map(|&arc| objective.cost(map.role(arc))).sum::<i128>(), objective));
    let (total, objective) = totals.min_by_key(|&(total, _)| total >= 0).expect("only a linear part can be unbounded");
    // Start at the origin if the cycle holds the return arc, and otherwise at its first arc in the file.
    let start = (0..arcs.len()).min_by_key(|&position| (map.role(arcs[position]) != ArcRole::Return, arcs[position]));
    arcs.rotate_left(start.unwrap_or(0));
    let (criterion, change) = (objective.criterion.name().into(), objective.lift_unit_cost(total));
    let mut cycle = Cycle { criterion, change, ..Cycle::default() };
    for (arc, user_arc) in arcs.into_iter().filter_map(|arc| Some((arc, map.user_arc(arc)?))) {
        let (tail, head) = network.ends(user_arc as usize);
        let ends = if arc == user_arc { [tail, head] } else { [head, tail] };
        let new_ends = &ends[usize::from(!cycle.nodes.is_empty())..];
        cycle.nodes.extend(new_ends.iter().map(|&node| network.node_name(node).into_owned()));
        cycle.arcs.push(user_arc);
    }
    cycle
}
