//! An expansion as one network, if it is one: the time-expanded network of Ford and Fulkerson (1962).
//!
//! Each activity is an arc, and a hub gives what is drawn or unmet and takes what is delivered. A bound on several
//! activities that all enter one vertex splits that vertex; any other ties arcs together, and leaves no network.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::expanded::Expansion;
use super::lift::PlanLift;
use crate::graph::{Costs, Graph};
use crate::halt::Halt;
use crate::model::{Hint, power_of_ten};
use crate::num::int::{Int, sum_of_products};
use crate::num::rational::Rational;
use crate::reduce::instance::{Instance, Objective};
use crate::reduce::measures::{Measure, Measures};
use crate::reduce::solution::{Flow, Solution, Summary};
use crate::reduce::solver::Solver;
use crate::reduce::start::{Start, completed, units};
use crate::{ActivityKind, Control, Item, Outcome, Point, Result};

/// The first arcs are the activities.
pub(crate) struct TimeExpanded {
    pub(super) graph: Graph<i128>,
    pub hub: u32,
    pub(super) lower: Vec<i128>,
    costs: Vec<Vec<i128>>,
    /// What the lower bounds add to each objective.
    pub offsets: Vec<IBig>,
    /// Each side constraint with an arc that it bounds; the total comes after them all.
    pub(super) bounded: Vec<(usize, usize)>,
    /// Whether 64 bits hold its amounts and costs.
    pub is_narrow: bool,
}

pub(super) fn whole(value: &Rational) -> Option<i128> {
    let whole = match value {
        Rational::Small(numerator, _) => i128::from(*numerator),
        Rational::Big(big) => big.numerator().try_into().ok()?,
    };
    (value.is_whole() && whole.unsigned_abs() < i128::SAFE_MAX as u128).then_some(whole)
}

impl Expansion<'_> {
    /// Runs `solver` on the network, and hands each point to `sink`. `None` if there is no network, or if it has no best
    /// plan for a reason that a program tells in more of the user's terms.
    pub fn through_network(
        &self,
        solver: &impl Solver,
        control: &Control,
        sink: &mut (dyn FnMut(Point) + Send),
    ) -> Option<Result<Outcome>> {
        let network = self.time_expanded()?;
        control.note_size(network.graph.node_count(), network.graph.arc_count(), 0);
        if network.is_narrow {
            self.at_width::<i64>(network, solver, sink)
        } else {
            self.at_width::<i128>(network, solver, sink)
        }
    }

    pub fn time_expanded(&self) -> Option<TimeExpanded> {
        let has_runs = self.activities.last().is_some_and(|activity| activity.kind == ActivityKind::Run);
        if self.has_yields || has_runs || self.commodities.len() > 1 || !self.openings.is_empty() {
            return None;
        }
        let (hub, mut graph) =
            (self.grid.len() as u32, Graph { supply: vec![0; self.grid.len() + 1], ..Graph::default() });
        for activity in 0..self.activities.len() {
            let end =
                |sign: i8| self.incidence.at(activity).iter().find(|it| it.1.sign() == sign).map_or(hub, |it| it.0);
            graph.add_arc(end(-1), end(1), i128::INFINITE);
        }
        let mut lower = vec![0; graph.arc_count()];
        let delivered =
            (0..).zip(&self.activities).filter(|(_, it)| it.kind == ActivityKind::Delivered).map(|(at, _)| at);
        let total = self.total.as_ref().map(|total| (delivered.collect::<Vec<u32>>(), [Some(total), Some(total)]));
        let sides = self
            .constraints
            .iter()
            .map(|it| (it.members.iter().map(|it| it.0).collect(), it.bounds.each_ref().map(Option::as_ref)));
        let (is_plain, mut bounded) = (!self.problem().network.has_activities(), Vec::new());
        for (index, (members, [least, most])) in sides.chain(total).enumerate() {
            let is_of_arc = self.constraints.get(index).is_some_and(|it| matches!(it.restriction.item, Item::Arc(_)));
            let arcs = match members[..] {
                [] if least.is_none_or(Rational::is_zero) => continue,
                [_] => members,
                // No optimum needs both ways of an undirected arc, so each may have all its capacity.
                [_, _] if is_of_arc && is_plain => members,
                _ => vec![split_before(&mut graph, &members)?],
            };
            lower.resize(graph.arc_count(), 0);
            for arc in arcs.into_iter().map(|arc| arc as usize) {
                lower[arc] = lower[arc].max(least.map_or(Some(0), whole)?);
                graph.capacity[arc] = graph.capacity[arc].min(most.map_or(Some(i128::INFINITE), whole)?);
                bounded.push((index, arc));
            }
        }
        let ship = |tail: u32, head: u32, amount: i128, supply: &mut [i128]| {
            supply[tail as usize] = supply[tail as usize].saturating_add(amount);
            supply[head as usize] = supply[head as usize].saturating_sub(amount);
        };
        for (&vertex, demand) in &self.commodities[0].demands {
            ship(hub, vertex, whole(demand)?, &mut graph.supply);
        }
        for (arc, &least) in lower.iter().enumerate().filter(|(_, least)| **least > 0) {
            ship(graph.heads[arc], graph.tails[arc], least, &mut graph.supply);
            if !graph.capacity[arc].is_infinite() {
                graph.capacity[arc] = Some(graph.capacity[arc] - least).filter(|&rest| rest >= 0)?;
            }
        }
        let costs: Vec<Vec<_>> = self.costs.iter().map(|it| it.iter().map(whole).collect()).collect::<Option<_>>()?;
        let offset = |costs: &Vec<i128>| sum_of_products(lower.iter().copied().zip(costs.iter().copied()));
        let finite = graph.capacity.iter().filter(|capacity| !capacity.is_infinite());
        let amounts =
            finite.chain(&graph.supply).chain(&lower).map(|it| it.saturating_abs()).fold(0, i128::saturating_add);
        let dearest = costs.iter().flatten().map(|cost| cost.abs()).max().unwrap_or(0);
        let size = amounts.max(dearest.saturating_mul(graph.node_count() as i128 + 1));
        let (offsets, is_narrow) = (costs.iter().map(offset).collect(), size < i64::SAFE_MAX);
        (size < i128::SAFE_MAX).then_some(TimeExpanded { graph, hub, lower, costs, offsets, bounded, is_narrow })
    }

    fn shifted_measures(&self, network: &TimeExpanded) -> Measures<'_> {
        let mut measures = self.measures.clone();
        measures.all.iter_mut().zip(&network.offsets).for_each(|(measure, offset)| measure.offset = offset.clone());
        measures
    }

    pub fn instance<W: Int>(&self, network: &TimeExpanded) -> Instance<W> {
        let (graph, measures) = (&network.graph, self.shifted_measures(network));
        let objective = |(costs, measure): (&Vec<i128>, &Measure)| Objective {
            kind: measure.criterion.kind(),
            cost: Costs::new((0..graph.arc_count()).map(|arc| W::from_i128(*costs.get(arc).unwrap_or(&0))).collect()),
            charge: [].into(),
            unit: power_of_ten(measure.places),
        };
        let objectives = network.costs.iter().zip(&measures.all).map(objective).collect();
        let hint = self.problem().hint.as_ref().filter(|hint| !hint.amounts.is_empty());
        let start = Start { flow: hint.map(|hint| self.hinted_flow(hint, network)), designs: Vec::new() }.into();
        Instance { start, ..Instance::plain(graph.clone().into_width(), objectives, measures.question()) }
    }

    fn hinted_flow(&self, hint: &Hint, network: &TimeExpanded) -> Vec<i128> {
        let amounts = hint.amounts.iter().map(|(item, scope, it)| ((*item, *scope, it.is_negative()), it));
        let amounts: FxHashMap<_, _> = amounts.collect();
        let known = self.activities.iter().zip(0..).map(|(activity, arc)| {
            let amount = amounts.get(&(activity.item(), activity.scope, activity.kind == ActivityKind::Reverse));
            let amount = amount.map_or(0, |amount| units(amount, self.amount_places));
            self.is_transport(arc).then(|| amount - network.lower[arc as usize])
        });
        completed(&network.graph, known.collect())
    }

    fn at_width<W: Int>(
        &self,
        network: TimeExpanded,
        solver: &impl Solver,
        sink: &mut (dyn FnMut(Point) + Send),
    ) -> Option<Result<Outcome>> {
        let instance = self.instance::<W>(&network);
        let mut lift = PlanLift::with_measures(self, self.shifted_measures(&network));
        let lower = network.lower[..self.activities.len()].iter().copied();
        let shifts: Vec<_> = (0..).zip(lower).filter(|&(_, least)| least > 0).collect();
        drop(network);
        let ended = solver.run(&instance, &mut |solution| {
            sink(lift.point(Solution { flow: unshifted(solution.flow, &shifts, self.activities.len()), ..solution }))
        });
        match ended {
            Ok(summary) => Some(Ok(lift.outcome(Summary { frozen: Vec::new(), ..summary }))),
            Err(Halt::Infeasible(_) | Halt::Unbounded(_)) => None,
            Err(halt) => Some(lift.halt(halt)),
        }
    }
}

/// Makes arcs that share their head enter it over one new arc, and returns that.
fn split_before(graph: &mut Graph<i128>, arcs: &[u32]) -> Option<u32> {
    let (head, entrance) = (graph.heads[*arcs.first()? as usize], graph.node_count() as u32);
    if arcs.iter().any(|&arc| graph.heads[arc as usize] != head) {
        return None;
    }
    graph.supply.push(0);
    arcs.iter().for_each(|&arc| graph.heads[arc as usize] = entrance);
    Some(graph.add_arc(entrance, head, i128::INFINITE))
}

/// A flow on the activities alone, with their lower bounds added back.
fn unshifted(mut flow: Flow, shifts: &[(u32, i128)], activities: usize) -> Flow {
    match &mut flow {
        Flow::Whole(amounts) => amounts.extend(shifts),
        Flow::Fractional(amounts) => amounts.extend(shifts.iter().map(|&(arc, least)| (arc, IBig::from(least).into()))),
        _ => {}
    }
    match &mut flow {
        Flow::Whole(amounts) | Flow::Step(amounts) => amounts.retain(|&(arc, _)| (arc as usize) < activities),
        Flow::Fractional(amounts) | Flow::FractionalStep(amounts) => {
            amounts.retain(|&(arc, _)| (arc as usize) < activities)
        }
        Flow::Omitted => {}
    }
    flow
}
