//! What phase two needs of the simplex and of branch and bound. Only this part knows the instance's width.

use std::sync::Mutex;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::dynamic_program::Lanes;
use super::hyperplane::Facet;
use super::limits::{Limits, SideLimit};
use super::long_edge::{DifferingArc, Stretch};
use super::point::{Value, clamped, narrow};
use super::residual_network::{NetworkArc, ResidualNetwork, ResidualSide};
use crate::graph::{WeightedSum, support_of};
use crate::halt::Halt;
use crate::method::constrained::{DantzigWolfe, Interrupt, unit_form};
use crate::num::int::{Cost, Int, sum_of_products};
use crate::reduce::{Instance, StoredFlow};
use crate::simplex::Basis;
use crate::{Control, Detail};

pub(super) enum ZoneResult {
    Point(Vec<i128>, StoredFlow),
    Empty,
    WorkLimit,
}

pub(super) trait Subproblems: Sync {
    /// The residual network of an optimal flow for a facet, without the arcs whose reduced cost passes `most_gap`
    /// once it is shifted. That flow is `start` if that is given, which must then be optimal.
    fn residual_network(
        &self,
        facet: &Facet,
        shift: usize,
        most_gap: i128,
        start: Option<&StoredFlow>,
    ) -> Result<ResidualNetwork, Halt>;

    /// The edge of a two-objective hull that has these weights and `ends`.
    fn edge(&self, weights: &[IBig], ends: [[i128; 2]; 2]) -> Result<Stretch, Halt>;

    /// Looks by branch and bound for a flow in the zone of `bound`, low in `weights`. Also returns the work done.
    fn search_zone(&self, bound: &[i128], weights: &[i128], work_limit: u64) -> Result<(ZoneResult, u64), Halt>;

    /// The network of a problem with two objectives, if the dynamic program may suit it.
    fn lanes(&self) -> Option<Lanes>;

    fn wants_flows(&self) -> bool;
}

/// The linear programs at the root of branch and bound cost about as much as this many of its tree nodes.
const ROOT_NODES: u64 = 12;

pub(super) struct Solver<'a, W> {
    instance: &'a Instance<W>,
    limits: &'a Limits,
    /// The [`Value::UNLIMITED`] of phase two's width.
    unlimited: i128,
    control: &'a Control,
    /// Each thread's last basis, which is near what it solves next.
    bases: Vec<Mutex<Option<Basis<'a, W>>>>,
}

impl<'a, W: Int> Solver<'a, W> {
    pub fn new(instance: &'a Instance<W>, limits: &'a Limits, unlimited: i128, control: &'a Control) -> Self {
        Self {
            instance,
            limits,
            unlimited,
            control,
            bases: (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect(),
        }
    }

    fn with_basis<T>(&self, work: impl FnOnce(&mut Basis<'a, W>) -> T) -> T {
        let mut basis = self.bases[rayon::current_thread_index().unwrap_or(0)].lock().expect("no thread panics");
        work(basis.get_or_insert_with(|| Basis::new(&self.instance.graph)))
    }

    /// The side limits as a flow sees them, with the costs of these arcs.
    fn sides(&self, facet: &Facet, shift: usize, support: &[(u32, i128)], arcs: &[NetworkArc]) -> Vec<ResidualSide> {
        let residual = |side: &SideLimit| {
            let (weight, cost) = (&facet.weights[side.total], &self.instance.objectives[side.total].cost);
            let value = sum_of_products(support.iter().map(|&(arc, flow)| (flow, cost[arc as usize].wide())));
            let room = |limit: i128| if limit.abs() < i128::UNLIMITED { clamped(&(limit - &value)) } else { limit };
            let (sign, limits) = match *weight < IBig::ZERO {
                true => (-1, [-room(side.high), -room(side.low)]),
                false => (1, [room(side.low), room(side.high)]),
            };
            let multiplier = self.limits.priced_side(side, weight).map_or(0, |_| clamped(&((weight * sign) >> shift)));
            ResidualSide {
                limits,
                multiplier,
                costs: arcs.iter().map(|it| sign * cost[it.arc as usize].wide()).collect(),
            }
        };
        self.limits.sides.iter().map(residual).collect()
    }
}

/// Optimises `basis`, and returns its nonbasic arcs whose reduced cost is at most `most_gap` once it is `shifted`.
fn cheap_arcs<W: Int, C: Cost>(
    basis: &mut Basis<W>,
    objective: &WeightedSum<W>,
    shifted: impl Fn(C) -> i128,
    most_gap: i128,
    control: &Control,
) -> Result<Vec<(i128, usize)>, Halt> {
    let mut prices = objective.prices::<C>(basis);
    basis.optimise(&mut prices, control)?;
    let nonbasic = (0..basis.graph().arc_count()).filter(|&arc| basis.signs()[arc] != 0);
    let priced = nonbasic.map(|arc| (shifted(prices.signed_reduced_cost(basis, arc)), arc));
    Ok(priced.filter(|&(reduced_cost, _)| reduced_cost <= most_gap).collect())
}

impl<W: Int> Subproblems for Solver<'_, W> {
    fn residual_network(
        &self,
        facet: &Facet,
        shift: usize,
        most_gap: i128,
        start: Option<&StoredFlow>,
    ) -> Result<ResidualNetwork, Halt> {
        let (graph, criteria) = (&self.instance.graph, self.instance.criteria());
        self.with_basis(|basis| {
            let (objective, control) = (self.instance.weighted(&facet.weights), self.control);
            let mut cheap = match objective.bits(basis) {
                ..=64 if shift == 0 => cheap_arcs(basis, &objective, i64::wide, most_gap, control),
                ..=128 => cheap_arcs(basis, &objective, |cost: i128| cost >> shift, most_gap, control),
                _ => cheap_arcs(basis, &objective, |cost: IBig| clamped(&(cost >> shift)), most_gap, control),
            }?;
            cheap.sort_unstable();
            let support = start.map_or_else(|| basis.support(), StoredFlow::support);
            let mut flows = vec![0; graph.arc_count()];
            support.iter().for_each(|&(arc, amount)| flows[arc as usize] = amount);
            let links = basis.tree().preorder().map(|node| basis.tree().link(node));
            let arcs: Vec<_> = links.filter(|it| !it.is_artificial()).map(|it| (0, it.arc as usize)).collect();
            let mut network = ResidualNetwork {
                node_count: graph.node_count(),
                values: self
                    .instance
                    .values(&support)
                    .iter()
                    .map(|it| narrow(it, self.unlimited))
                    .collect::<Result<_, _>>()?,
                tree_arcs: arcs.len(),
                ..ResidualNetwork::default()
            };
            for (reduced_cost, arc) in arcs.into_iter().chain(cheap) {
                let capacities = [graph.capacity[arc].wide() - flows[arc], flows[arc]];
                let ends = [graph.tails[arc], graph.heads[arc]];
                network.arcs.push(NetworkArc { arc: arc as u32, ends, reduced_cost });
                network.capacities.extend(capacities.map(i64::clamped));
                network.costs.extend(criteria.iter().map(|criterion| criterion.cost[arc].wide()));
            }
            network.sides = self.sides(facet, shift, &support, &network.arcs);
            network.flow = self.wants_flows().then(|| start.cloned().unwrap_or_else(|| StoredFlow::new(support)));
            Ok(network)
        })
    }

    fn edge(&self, weights: &[IBig], ends: [[i128; 2]; 2]) -> Result<Stretch, Halt> {
        let (graph, costs) = (&self.instance.graph, [0, 1].map(|index| &self.instance.objectives[index].cost));
        let end = |objective: usize| {
            let stages = [self.instance.weighted(weights), WeightedSum::of(costs[objective])];
            self.with_basis(|basis| basis.minimise_in_order(&stages, self.control).map(|()| basis.flows()))
        };
        let (first, last) = (end(0)?, end(1)?);
        let differing = (0..first.len()).filter(|&arc| first[arc] != last[arc]).map(|arc| DifferingArc {
            arc: arc as u32,
            ends: [graph.tails[arc], graph.heads[arc]],
            costs: costs.map(|cost| cost[arc].wide()),
            amounts: [0, (last[arc] - first[arc]).wide()],
        });
        Ok(Stretch { ends, base: StoredFlow::new(support_of(&first)), arcs: differing.collect() })
    }

    fn search_zone(&self, bound: &[i128], weights: &[i128], work_limit: u64) -> Result<(ZoneResult, u64), Halt> {
        let costs = self.instance.objectives.iter().map(|objective| &objective.cost).collect();
        let count = self.instance.criterion_count;
        let mut solver = DantzigWolfe::new(self.with_basis(|basis| basis.clone()), costs, true, self.control);
        let mut constraints = solver.constraints(&self.instance.limits);
        for (objective, &bound) in bound[..count].iter().enumerate().filter(|(_, bound)| **bound < self.unlimited) {
            constraints.require(&unit_form(objective), None, Some(&RBig::from(bound - 1)));
        }
        let objective = weights[..count].iter().map(|&weight| weight.into()).collect();
        let result = match solver.best_within(&constraints, &[objective], work_limit) {
            Ok(Some(best)) => {
                let totals = best.flow.totals();
                let values = totals[..count]
                    .iter()
                    .map(|it| narrow(it.numerator(), self.unlimited))
                    .collect::<Result<_, _>>()?;
                let support = if self.wants_flows() { best.flow.support() } else { Vec::new() };
                let whole = support.into_iter().map(|(arc, amount)| (arc, i128::from_big(amount.numerator())));
                ZoneResult::Point(values, StoredFlow::new(whole))
            }
            Ok(None) => ZoneResult::Empty,
            Err(Interrupt::WorkLimit) => ZoneResult::WorkLimit,
            Err(Interrupt::Halt(halt)) => return Err(halt),
        };
        Ok((result, solver.work + ROOT_NODES * self.instance.graph.arc_count() as u64))
    }

    fn lanes(&self) -> Option<Lanes> {
        Lanes::of(self.instance).filter(|_| self.limits.sides.is_empty())
    }

    fn wants_flows(&self) -> bool {
        self.instance.detail >= Detail::Plans
    }
}
