//! Runs the passes in order, and keeps their inverses.

use std::sync::Arc;

use super::draft::ArcMap;
use super::instance::Instance;
use super::lower_bounds::LowerBounds;
use super::measures::{Measures, objectives_of};
use super::node_split::NodeSplit;
use super::objectives::ScaledCriterion;
use super::openings::Openings;
use super::scaling::Scale;
use super::start::{Start, completed, units};
use super::supplies::{self, Supplies};
use super::two_way;
use crate::graph::Graph;
use crate::model::Hint;
use crate::num::int::Int;
use crate::{Infeasibility, Item, Problem, Result};

pub(super) struct Reduction<'a> {
    pub problem: &'a Problem,
    pub arcs: ArcMap,
    pub scale: Scale,
    pub split: NodeSplit,
    pub supplies: Supplies,
    pub lower: LowerBounds,
    pub openings: Arc<Openings>,
    /// The criteria, then whatever else limits and goals measure.
    pub objectives: Vec<ScaledCriterion<'a>>,
    pub measures: Measures<'a>,
}

impl<'a> Reduction<'a> {
    /// The reduction with its graph, or what is seen to be infeasible on the way.
    pub fn new(problem: &'a Problem) -> Result<std::result::Result<(Self, Graph<i128>), Infeasibility>> {
        let stated = supplies::stated(problem)?;
        let total = problem.amount.and_then(|amount| amount.fixed());
        let scale = Scale::new(problem, stated.values().copied().chain(total));
        let mut draft = scale.apply(&problem.network)?;
        if problem.undirected {
            two_way::apply(&mut draft);
        }
        let is_source = |node| stated.get(&node).map_or(problem.origin == Some(node as usize), |it| !it.is_negative());
        let split = NodeSplit::apply(&mut draft, problem, scale, is_source)?;
        let supplies = Supplies::apply(&mut draft, problem, &stated, (scale, &split))?;
        let (lower, supplies) = match (LowerBounds::apply(&mut draft, problem, scale)?, supplies) {
            (Ok(lower), Ok(supplies)) => (lower, supplies),
            (Err(reason), _) | (_, Err(reason)) => return Ok(Err(reason)),
        };
        let openings = Arc::new(Openings::new(&draft, problem, &split, &lower)?);
        let scaled = objectives_of(problem).into_iter().map(|it| ScaledCriterion::new(it, &problem.network, scale));
        let objectives = scaled.collect::<Result<Vec<_>>>()?;
        let measures =
            Measures { problem, all: objectives.iter().map(|objective| objective.measure(&lower)).collect() };
        let reduction =
            Self { problem, arcs: draft.arcs, scale, split, supplies, lower, openings, objectives, measures };
        if problem.undirected {
            reduction.check_two_way()?;
        }
        Ok(Ok((reduction, draft.graph)))
    }

    fn check_two_way(&self) -> Result<()> {
        let problem = self.problem;
        self.objectives.iter().try_for_each(|objective| objective.check_two_way(&problem.network, &self.arcs))?;
        self.measures.check_two_way()
    }

    /// A bound on every flow of a basis, and on the cost of every path in any one objective. It decides the width.
    pub fn magnitude(&self, graph: &Graph<i128>) -> i128 {
        let finite = graph.capacity.iter().copied().filter(|capacity| !capacity.is_infinite());
        let shifts = self.lower.0.iter().map(|&(_, lower)| lower);
        let amounts = finite.chain(graph.supply.iter().map(|supply| supply.saturating_abs())).chain(shifts);
        let (arcs, path_arcs) = (graph.arc_count(), graph.node_count().min(graph.arc_count()));
        let costs = self.objectives.iter().map(|objective| objective.magnitude(path_arcs, arcs));
        costs.fold(amounts.fold(0, i128::saturating_add), i128::max)
    }

    pub fn instance<W: Int>(&self, graph: Graph<i128>) -> Instance<W> {
        Instance {
            start: self.problem.hint.as_ref().map(|hint| self.start(hint, &graph)).unwrap_or_default().into(),
            graph: graph.into_width(),
            openings: self.openings.clone(),
            two_way: self.arcs.reverse_arcs,
            throughput_arcs: self.split.throughput_arcs.clone(),
            objectives: self.objectives.iter().map(|scaled| scaled.objective(&self.arcs, &self.openings)).collect(),
            question: self.measures.question(),
        }
    }

    fn start(&self, hint: &Hint, graph: &Graph<i128>) -> Start {
        let mut known = vec![Some(0); self.arcs.stated_arcs()];
        for (item, _, amount) in &hint.amounts {
            let Item::Arc(arc) = *item else { continue };
            let way = arc + if amount.is_negative() { self.arcs.user_arcs } else { 0 };
            if let Some(flow) = known.get_mut(way).filter(|_| arc < self.arcs.user_arcs) {
                *flow = Some(units(amount, self.scale.places) - self.lower.lift(way as u32));
            }
        }
        Start {
            flow: (!hint.amounts.is_empty()).then(|| completed(graph, known)),
            designs: hint.designs.iter().map(|items| self.openings.of_items(items)).collect(),
        }
    }
}
