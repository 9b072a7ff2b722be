//! What negative cycles leave of a problem: a proof that it is unbounded, a relaxation, and lower bounds.

use super::component::{CostComponent, ExactCost};
use super::instance::RouteInstance;
use super::label_setting::CHECK_EVERY;
use super::network::{Edge, RouteNetwork};
use super::objective::{Objective, Rule};
use crate::graph::Dijkstra;
use crate::halt::Halt;
use crate::{Control, Cycle, Network, Number, Point};

/// The instance without the limits that have negative cycles; `None` if a criterion has one.
pub(super) fn relaxation<'a>(instance: &RouteInstance<'a>) -> Option<RouteInstance<'a>> {
    let mut relaxed = instance.clone();
    relaxed.objectives.retain(|objective| !objective.has_negative_cycle);
    instance.objectives[..instance.criteria].iter().all(|criterion| !criterion.has_negative_cycle).then_some(relaxed)
}

/// Whether a route meets the limits that the [`relaxation`] leaves out.
pub(super) fn meets_relaxed_limits(instance: &RouteInstance, point: &Point) -> bool {
    let route = point.route.as_ref().expect("a route search gives routes");
    let mut relaxed = instance.objectives.iter().filter(|objective| objective.has_negative_cycle);
    relaxed
        .all(|objective| objective.limit.as_ref().is_none_or(|limit| limit.admits(&objective.values.of_route(route))))
}

/// A cycle that improves a criterion and that no limit bounds: none of its edges takes a walk nearer to a limit, and
/// each limit lets some walk between the ends pass them.
pub(super) fn unbounded_cycle(
    names: &Network,
    instance: &RouteInstance,
    origin: usize,
    destination: Option<usize>,
    control: &Control,
) -> Result<Option<Cycle>, Halt> {
    let (network, origin) = (&*instance.network, origin as u32);
    let criteria = instance.objectives[..instance.criteria].iter().enumerate();
    for (position, criterion) in criteria.filter(|(_, criterion)| criterion.has_negative_cycle) {
        let mut free = network.clone();
        for (_, limited) in instance.objectives.iter().enumerate().filter(|it| it.0 != position && it.1.limit.is_some())
        {
            free.edges.retain(|edge| limited.edge_cost(edge) <= ExactCost::ZERO);
            if !limited.has_negative_cycle {
                let from = |root, is_backward| {
                    distances(network, root, is_backward, limited.rule, &|edge| limited.edge_cost(edge), control)
                };
                let end = destination.map(|destination| network.entrance(destination));
                let (before, after) = (from(origin, false)?, end.map(|end| from(end, true)).transpose()?);
                let most =
                    end.map_or_else(|| limited.loosest_upper_bound(origin), |end| limited.upper_bound((origin, end)));
                free.edges.retain(|edge| {
                    before[edge.tail as usize]
                        .plus(after.as_ref().map_or(&ExactCost::ZERO, |it| &it[edge.head as usize]))
                        <= most
                });
            }
        }
        match free.potentials(&|edge| criterion.signed_cost(edge), control) {
            Ok(_) => {}
            Err(Halt::Unbounded(cycle)) => {
                let edges = || cycle.iter().map(|&edge| free.edges[edge as usize]);
                let nodes =
                    edges().chain(edges().take(1)).map(|edge| names.node_name(edge.tail as usize).into()).collect();
                let change = edges().map(|edge| criterion.values.of_edge(&edge)).sum();
                let (arcs, change) =
                    (edges().map(|edge| edge.arc).collect(), Number::scaled(change, criterion.values.places));
                return Ok(Some(Cycle { criterion: criterion.name.clone(), nodes, change, arcs, ..Cycle::default() }));
            }
            Err(halt) => return Err(halt),
        }
    }
    Ok(None)
}

/// The least cost from `root` to each node, or backward from each node to it. No `cost` may be negative.
pub(super) fn distances(
    network: &RouteNetwork,
    root: u32,
    is_backward: bool,
    rule: Rule,
    cost: &dyn Fn(&Edge) -> ExactCost,
    control: &Control,
) -> Result<Vec<ExactCost>, Halt> {
    let star = if is_backward { network.entering() } else { network.leaving() };
    let (mut tree, mut steps) = (Dijkstra::new(ExactCost::Infinite), 0);
    tree.start(network.node_count, root, ExactCost::ZERO);
    while let Some((node, distance)) = tree.next_node() {
        for edge in star.at(node as usize).iter().map(|&edge| &network.edges[edge as usize]) {
            let further =
                if rule == Rule::Bottleneck { cost(edge).max(distance.clone()) } else { distance.plus(&cost(edge)) };
            tree.relax(if is_backward { edge.tail } else { edge.head }, further, ());
        }
        steps += 1;
        if steps % CHECK_EVERY == 0 && control.is_stopped() {
            return Err(Halt::Stopped);
        }
    }
    Ok(tree.distances_mut().to_vec())
}

/// A positive combination of a sum that has negative cycles and one that has none, which itself has none.
///
/// Every completion of a path costs at least `distances` in it. So an upper bound on either sum gives a lower bound
/// on the other, which is the Lagrangian bound of Handler and Zang (1980) at one multiplier.
pub(super) struct Surrogate {
    objectives: [usize; 2],
    weights: [i128; 2],
    /// From each node to the destination.
    distances: Vec<i128>,
}

impl Surrogate {
    /// Gives the second sum the least weight that will do, by Newton's method for the minimum ratio cycle. `None` if
    /// no weight does, or the products could overflow: each weight is at most the other sum's total.
    pub fn new(
        instance: &RouteInstance,
        objectives: [usize; 2],
        destination: u32,
        control: &Control,
    ) -> Result<Option<Self>, Halt> {
        let (network, [first, second]) = (&*instance.network, objectives.map(|index| &instance.objectives[index]));
        if second.rule != Rule::Sum || first.total.saturating_mul(second.total) > 1 << 120 {
            return Ok(None);
        }
        let cost = |[a, b]: [i128; 2], edge: &Edge| a * first.reduced_cost(edge) + b * second.reduced_cost(edge);
        let mut weights = [1, 0];
        let potentials = loop {
            match network.potentials(&|edge| cost(weights, edge), control) {
                Err(Halt::Unbounded(cycle)) => {
                    let sum = |of: &Objective| -> i128 {
                        cycle.iter().map(|&edge| of.reduced_cost(&network.edges[edge as usize])).sum()
                    };
                    weights = [sum(second), -sum(first)];
                }
                result => break result?,
            }
            if weights[0] == 0 {
                return Ok(None);
            }
        };
        let shift = |tail: u32, head: u32| potentials[tail as usize] - potentials[head as usize];
        let reduced_cost = |edge: &Edge| ExactCost::Integer(cost(weights, edge) + shift(edge.tail, edge.head));
        let reduced = distances(network, destination, true, Rule::Sum, &reduced_cost, control)?;
        let distances =
            (0..).zip(reduced).map(|(node, it)| it.integer().unwrap_or(0) - shift(node, destination)).collect();
        Ok(Some(Self { objectives, weights, distances }))
    }

    /// Raises the lower `bound` of the completions within `upper_bound` of a path to `node` with this `cost`.
    pub fn tighten(&self, node: u32, cost: &[ExactCost], upper_bound: &[ExactCost], bound: &mut [ExactCost]) {
        let term = |costs: &[ExactCost], side: usize| {
            self.weights[side] * costs[self.objectives[side]].integer().expect("a sum is an integer")
        };
        let least = term(cost, 0) + term(cost, 1) + self.distances[node as usize];
        for side in (0..2).filter(|&side| self.weights[side] > 0) {
            let implied = -(term(upper_bound, 1 - side) - least).div_euclid(self.weights[side]);
            let bound = &mut bound[self.objectives[side]];
            *bound = ExactCost::Integer(implied).max(bound.clone());
        }
    }
}
