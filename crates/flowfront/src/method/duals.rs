//! Optimal dual values of an expansion: node potentials if it is a network, and else those of the simplex.
//!
//! Limits on a network are moved into the objective with their Lagrange multipliers, which Dantzig–Wolfe finds. Any
//! potentials that are optimal for that objective complete the dual solution.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::constrained::DantzigWolfe;
use super::multicommodity;
use crate::Control;
use crate::graph::ForwardStar;
use crate::halt::Halt;
use crate::num::int::Int;
use crate::num::rational::Rational;
use crate::num::vector::homogeneous;
use crate::outcome::Duals;
use crate::reduce::expansion::{Expansion, TimeExpanded};
use crate::reduce::{Bound, Instance};
use crate::simplex::Basis;

/// A linear program over an expansion, with the optimum that it is thought to have.
pub(crate) struct Candidate {
    /// On the user's criteria, of which a maximised one is negated.
    pub weights: Vec<RBig>,
    /// The indices of the limits that hold.
    pub limits: Vec<usize>,
    pub value: RBig,
}

/// The first candidate that has its value as its optimum, by its index, and its dual solution.
pub(crate) fn optimal_duals(
    expansion: &Expansion,
    candidates: &[Candidate],
    control: &Control,
) -> Result<Option<(usize, Duals)>, Halt> {
    match expansion.time_expanded() {
        Some(network) if network.is_narrow => of_network::<i64>(expansion, network, candidates, control),
        Some(network) => of_network::<i128>(expansion, network, candidates, control),
        None => multicommodity::optimal_duals(expansion, candidates, control),
    }
}

fn of_network<W: Int>(
    expansion: &Expansion,
    network: TimeExpanded,
    candidates: &[Candidate],
    control: &Control,
) -> Result<Option<(usize, Duals)>, Halt> {
    let instance = expansion.instance::<W>(&network);
    let form_of = |it: &Candidate| -> Vec<_> { expansion.form(&it.weights).iter().map(Rational::to_big).collect() };
    let first = instance.weighted(&homogeneous(&form_of(&candidates[0]))[..instance.criterion_count]);
    let mut basis = Basis::crash(&instance.graph, &first, instance.start.flow.as_deref(), control);
    for (index, candidate) in candidates.iter().enumerate() {
        let mut form = form_of(candidate);
        form.resize(instance.objectives.len(), RBig::ZERO);
        let limits: Vec<_> = candidate.limits.iter().map(|&limit| instance.limits[limit].clone()).collect();
        let (weights, factor) = match lagrangian(&instance, &mut basis, &form, &limits, control) {
            Ok(Some(found)) => found,
            Ok(None) | Err(Halt::Infeasible(_) | Halt::Unbounded(_)) => continue,
            Err(halt) => return Err(halt),
        };
        let (mut value, mut multipliers) = (RBig::ZERO, vec![RBig::ZERO; instance.limits.len()]);
        for (objective, (weight, own)) in weights.iter().zip(&form).enumerate() {
            let multiplier = own * &factor - weight;
            value += own * &factor * &network.offsets[objective];
            value += RBig::from(weight * basis.value(&instance.objectives[objective].cost));
            if let Some((limit, side)) = tightest(&limits, objective, &multiplier) {
                value += side * &multiplier;
                multipliers[candidate.limits[limit]] = multiplier;
            }
        }
        if value == &candidate.value * &factor {
            let prices = instance.weighted(&weights).prices::<IBig>(&basis);
            let potentials = marginal_potentials(&basis, &prices.cost, prices.potential, network.hub);
            let duals = expansion.network_duals(&network, &prices.cost, &potentials, &multipliers);
            return Ok(Some((index, Duals { factor: factor.into(), ..duals })));
        }
    }
    Ok(None)
}

/// Makes the basis optimal for a form plus the limits' optimal multipliers. Returns those weights, and the factor that
/// has made them whole; `None` if no flow meets the limits.
fn lagrangian<'a, W: Int>(
    instance: &'a Instance<W>,
    basis: &mut Basis<'a, W>,
    form: &[RBig],
    limits: &[Bound],
    control: &'a Control,
) -> Result<Option<(Vec<IBig>, IBig)>, Halt> {
    let mut weights = homogeneous(form);
    let factor = -weights.pop().expect("the common denominator comes last");
    let is_bounded = match basis.minimise(&instance.weighted(&weights), control) {
        Err(Halt::Unbounded(_)) if !limits.is_empty() => false,
        optimum => optimum.map(|_| true)?,
    };
    let is_met = |limit: &Bound| limit.miss(&basis.value(&instance.objectives[limit.objective].cost).into()).is_zero();
    if is_bounded && limits.iter().all(is_met) {
        return Ok(Some((weights, factor)));
    }
    let costs = instance.objectives.iter().map(|objective| &objective.cost).collect();
    let mut solver = DantzigWolfe::new(basis.clone(), costs, false, control);
    let Some((weights, scale)) = solver.lagrangian_weights(&solver.constraints(limits), &weights)? else {
        return Ok(None);
    };
    basis.minimise(&instance.weighted(&weights), control)?;
    Ok(Some((weights, factor * scale)))
}

/// The limit on an objective that a multiplier of this sign belongs to, with its side.
fn tightest<'a>(limits: &'a [Bound], objective: usize, multiplier: &RBig) -> Option<(usize, &'a RBig)> {
    let own = limits.iter().enumerate().filter(|(_, limit)| limit.objective == objective);
    match multiplier.cmp(&RBig::ZERO) {
        std::cmp::Ordering::Less => own.filter_map(|(at, it)| Some((at, it.high.as_ref()?))).min_by_key(|it| it.1),
        std::cmp::Ordering::Equal => None,
        std::cmp::Ordering::Greater => {
            own.filter_map(|(at, it)| Some((at, it.low.as_ref()?))).min_by_key(|it| Reverse(it.1))
        }
    }
}

/// Among all optimal potentials, those that say most. A node that one more unit can reach from the hub gets what that
/// costs, by Dijkstra's method on the residual graph. Of the others, the next is always the one that can least afford
/// to be lower, and it gets the least potential that it may have: what one unit less would save.
fn marginal_potentials<W: Int>(basis: &Basis<W>, costs: &[IBig], optimal: Vec<IBig>, hub: u32) -> Vec<IBig> {
    let (graph, mut residual) = (basis.graph(), Vec::new());
    for (arc, flow) in basis.flows().into_iter().enumerate() {
        let (tail, head) = (graph.tails[arc], graph.heads[arc]);
        let reduced_cost = &costs[arc] + &optimal[tail as usize] - &optimal[head as usize];
        residual.extend((flow > W::ZERO).then(|| ([head, tail], -&reduced_cost)));
        residual.extend((flow < graph.capacity[arc]).then_some(([tail, head], reduced_cost)));
    }
    let [leaving, entering] =
        [0, 1].map(|end| ForwardStar::grouping(graph.node_count(), residual.iter().map(|(ends, _)| ends[end])));
    let mut shifts: Vec<Option<IBig>> = vec![None; graph.node_count()];
    let (mut at_most, mut at_least) = (BinaryHeap::new(), BinaryHeap::new());
    let mut unrelated = [hub].into_iter().chain(0..graph.node_count() as u32);
    while let Some((shift, node)) = (at_most.pop().map(|Reverse(nearest)| nearest))
        .or_else(|| at_least.pop())
        .or_else(|| unrelated.next().map(|node| (-&optimal[node as usize], node)))
    {
        if shifts[node as usize].is_none() {
            let [out, into] =
                [&leaving, &entering].map(|star| star.at(node as usize).iter().map(|&at| &residual[at as usize]));
            let is_open = |node: u32| shifts[node as usize].is_none();
            let onward = out.filter(|([_, head], _)| is_open(*head));
            at_most.extend(onward.map(|([_, head], cost)| Reverse((&shift + cost, *head))));
            let back = into.filter(|([tail, _], _)| is_open(*tail));
            at_least.extend(back.map(|([tail, _], cost)| (&shift - cost, *tail)));
            shifts[node as usize] = Some(shift);
        }
    }
    optimal.into_iter().zip(shifts).map(|(potential, shift)| potential + shift.unwrap_or_default()).collect()
}
