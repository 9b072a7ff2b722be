//! All that a method sees of a problem.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::openings::Openings;
use super::question::Question;
use super::solution::Flow;
use super::start::Start;
use crate::graph::{Costs, Graph, WeightedSum};
use crate::num::int::{Int, sum_of_products};
use crate::{Detail, Kind};

/// A criterion, or whatever else a limit or goal measures. It is minimised.
///
/// | kind | value of a flow |
/// | --- | --- |
/// | linear, amount, fixed, mixed | Σ cost × flow + Σ charge over open openings |
/// | bottleneck | the largest charge over open openings, or 0 |
/// | reliability | −Π (charge ÷ `unit`) over open openings |
#[derive(Clone, Debug)]
pub(crate) struct Objective<W> {
    pub kind: Kind,
    /// For each arc.
    pub cost: Costs<W>,
    /// For each opening; empty if the objective is linear.
    pub charge: Arc<[i128]>,
    /// Except for a reliability, how much of this value makes one of the user's.
    pub unit: UBig,
}

impl<W: Int> Objective<W> {
    /// The value of a flow that stands alone, if it pays for the `open` openings.
    pub fn value(&self, flow: &Flow, open: &[u32]) -> RBig {
        let cost = |arc: u32| self.cost[arc as usize].wide();
        let charges = open.iter().filter_map(|&opening| self.charge.get(opening as usize).copied());
        let linear_part = match (self.kind, flow) {
            (Kind::Bottleneck, _) => return charges.max().unwrap_or(0).into(),
            (Kind::Reliability, _) => {
                let factors: Vec<_> =
                    charges.map(IBig::from).filter(|factor| *factor != self.unit.clone().into()).collect();
                return RBig::from_parts(-factors.iter().product::<IBig>(), self.unit.pow(factors.len()));
            }
            (Kind::Fixed, _) | (_, Flow::Omitted | Flow::Step(_) | Flow::FractionalStep(_)) => RBig::ZERO,
            (_, Flow::Whole(amounts)) => {
                sum_of_products(amounts.iter().map(|&(arc, amount)| (amount, cost(arc)))).into()
            }
            (_, Flow::Fractional(amounts)) => {
                amounts.iter().fold(RBig::ZERO, |sum, (arc, amount)| sum + amount * IBig::from(cost(*arc)))
            }
        };
        linear_part + IBig::from(charges.sum::<i128>())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Instance<W> {
    pub graph: Graph<W>,
    /// The criteria in priority order, then whatever else limits and goals name.
    pub objectives: Vec<Objective<W>>,
    pub question: Question,
    pub openings: Arc<Openings>,
    /// Arcs `i` and `i + two_way` are the two ways of one undirected arc, for each `i` below this.
    /// Both have the same costs, none negative, so an efficient flow needs only one of them.
    pub two_way: usize,
    /// The arc that carries each split node's throughput.
    pub throughput_arcs: Arc<BTreeMap<u32, u32>>,
    pub start: Arc<Start>,
}

impl<W> std::ops::Deref for Instance<W> {
    type Target = Question;

    fn deref(&self) -> &Question {
        &self.question
    }
}

impl<W: Int> Instance<W> {
    /// One without openings or two-way arcs.
    pub fn plain(graph: Graph<W>, objectives: Vec<Objective<W>>, question: Question) -> Self {
        let (openings, throughput_arcs, start) = Default::default();
        Self { graph, objectives, question, openings, two_way: 0, throughput_arcs, start }
    }

    pub fn with_detail(&self, detail: Detail) -> Self {
        Self { question: Question { detail, ..self.question.clone() }, ..self.clone() }
    }

    pub fn criteria(&self) -> &[Objective<W>] {
        &self.objectives[..self.criterion_count]
    }

    /// The sum of the first objectives with these weights.
    pub fn weighted(&self, weights: &[IBig]) -> WeightedSum<'_, W> {
        WeightedSum::new(self.objectives.iter().map(|objective| &objective.cost).zip(weights.iter().cloned()))
    }

    /// The weighted sum if there is one, then each criterion: the stages of a best flow with no tie left.
    pub fn stages(&self, weights: Option<&[IBig]>) -> Vec<WeightedSum<'_, W>> {
        let by_priority = self.criteria().iter().map(|criterion| WeightedSum::of(&criterion.cost));
        weights.map(|weights| self.weighted(weights)).into_iter().chain(by_priority).collect()
    }

    /// The value of each criterion, all linear, for the flow on these arcs.
    pub fn values(&self, support: &[(u32, i128)]) -> Vec<IBig> {
        let total = |cost: &[W]| sum_of_products(support.iter().map(|&(arc, flow)| (flow, cost[arc as usize].wide())));
        self.criteria().iter().map(|criterion| total(&criterion.cost)).collect()
    }

    /// The value of each objective for a flow that stands alone.
    pub fn evaluate(&self, flow: &Flow) -> Vec<RBig> {
        let open = self.openings.used_by(flow);
        self.objectives.iter().map(|objective| objective.value(flow, &open)).collect()
    }

    /// The same instance at the greater width.
    pub fn widened(&self) -> Instance<i128> {
        let Self { graph, objectives, question, openings, two_way, throughput_arcs, start } = self.clone();
        let widen = |Objective::<W> { kind, cost, charge, unit }| Objective {
            kind,
            cost: Costs::new(cost.iter().map(|cost| cost.wide()).collect()),
            charge,
            unit,
        };
        let (graph, objectives) = (graph.into_width(), objectives.into_iter().map(widen).collect());
        Instance { graph, objectives, question, openings, two_way, throughput_arcs, start }
    }
}
