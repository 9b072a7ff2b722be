//! Sets up the branch and cut for finitely many points. [Heuristics](super::heuristics) fill the front first, so that
//! the tree has little left to find. The bounding and branching are in [`node`].

use std::sync::Arc;

use oorandom::Rand32;

use super::heuristics::{construct, evaluate, improve};
use super::incumbents::{Incumbent, Incumbents, NewSolutions};
use super::node::{self, Node, Step};
use super::zones::ActiveZones;
use crate::Control;
use crate::halt::Halt;
use crate::mip::{Aggregation, BranchAndCut, Model, NodeSolver, Order, UpperBoundSet, Value};

pub(super) type Search<'a> = BranchAndCut<'a, Incumbents>;

impl<'a> Search<'a> {
    pub(super) fn new(model: &'a Model<'a>, control: &'a Control) -> Result<Self, Halt> {
        let incumbents = Incumbents::new(model);
        let region = ActiveZones::all(model, &incumbents);
        Self::start(model, incumbents, region, control)
    }

    /// Searches until nothing is left, the control stops it, or the first criterion is down to `enough`.
    pub(super) fn run(&mut self, enough: Option<&Value>) -> Result<(), Halt> {
        self.construct()?;
        self.branch_and_cut(enough)
    }

    /// The second half of [`Self::run`].
    pub(super) fn branch_and_cut(&mut self, enough: Option<&Value>) -> Result<(), Halt> {
        let model = self.model;
        self.search(
            model.has_finite_bounds && (model.order == Order::Lexicographic || model.charged.contains(&true)),
            |incumbents| enough.is_some_and(|enough| incumbents.all().iter().any(|it| it.values[0] <= *enough)),
        )
    }

    /// Finds first solutions and bounds across the whole front, and with them the scales.
    pub(super) fn construct(&mut self) -> Result<(), Halt> {
        let (model, count) = (self.model, self.model.objectives.len());
        if !model.has_finite_bounds {
            return Ok(());
        }
        let _phase = self.control.phase("slope scaling");
        let unit = |index: usize| (0..count).map(|other| f64::from(other == index)).collect();
        let summed = (0..count).filter(|&index| model.objectives[index].aggregation != Aggregation::Max);
        let optima = self.construct_with(summed.map(|index| (unit(index), 1.0, 1)).collect(), construct)?;
        self.measure_scales(&optima);
        let weights = self.draw_weights(0.5);
        self.evaluate_with(&model.instance.start.designs, |incumbents, solver, open, found| {
            evaluate(incumbents, solver, (open, &weights), found)
        })?;
        for rounds in [1, 8].into_iter().filter(|&rounds| rounds == 1 || model.charged.contains(&true)) {
            // The middle of the front comes first, then the middles of its halves, and so on.
            let indices = 1..=if model.order == Order::Pareto { 16_u8 } else { 4 };
            let shares = indices.map(|index| f64::from(index.reverse_bits()) / 256.0);
            let tasks = shares.map(|share| (self.draw_weights(share), share, rounds)).collect();
            self.construct_with(tasks, construct)?;
        }
        if model.order == Order::Pareto && self.incumbents.all().len() > 1 {
            let floats = |incumbent: &Arc<Incumbent>| incumbent.values.iter().map(|value| value.float).collect();
            self.measure_scales(&self.incumbents.all().into_iter().map(floats).collect::<Vec<_>>());
        }
        let weights = self.draw_weights(0.5);
        self.relax_root(weights);
        Ok(())
    }

    /// Weights on the objectives. On a front, `share` runs from the first criterion's end to the last one's.
    fn draw_weights(&mut self, share: f64) -> Vec<f64> {
        let model = self.model;
        let mut weight = |index: usize| match (model.order, index) {
            (_, 0) => 1.0,
            (Order::Pareto, _) if index + 1 == model.criteria => (10.0 * share - 5.0).exp2(),
            (Order::Lexicographic, _) if index < model.criteria && model.upper_limits[index] == Value::HIGHEST => {
                1e-4_f64.powi(index as i32)
            }
            _ => (10.0 * f64::from(self.random.rand_float()) - 6.0).exp2(),
        };
        self.scales.iter().enumerate().map(|(index, scale)| weight(index) / scale).collect()
    }
}

impl UpperBoundSet for Incumbents {
    type Region = ActiveZones;
    type Solution = Incumbent;
    type Found = Vec<Incumbent>;

    const DIVE: usize = 16;
    const EARLY_ROUNDS: usize = 40;

    fn start_task(&self) -> Self::Found {
        Vec::new()
    }

    fn bound(&self, solver: &mut NodeSolver, node: &mut Node, found: &mut Self::Found) -> Result<Step, Halt> {
        if node.region.update(self) {
            solver.skip_observation();
        }
        node::bound(solver, node, &mut NewSolutions::new(solver.model, self, found))
    }

    fn improve(
        &self,
        solver: &mut NodeSolver,
        start: &Incumbent,
        random: &mut Rand32,
        found: &mut Self::Found,
    ) -> Result<(), Halt> {
        improve(solver, start, random, &mut NewSolutions::new(solver.model, self, found))
    }

    fn merge(&mut self, model: &Model, found: Vec<Self::Found>, _: &mut [Node]) -> Result<Vec<Arc<Incumbent>>, Halt> {
        let solutions: Vec<_> = found.into_iter().flatten().collect();
        match solutions.iter().find_map(|solution| solution.ray.as_ref()) {
            Some(ray) if model.order == Order::Pareto => Err(Halt::Unbounded(ray.cycle.clone())),
            _ => Ok(self.insert(model, solutions)),
        }
    }

    fn point_count(&self) -> usize {
        self.all().len()
    }
}

/// Whether a search ran to its end.
pub(super) fn finished(result: Result<(), Halt>) -> Result<bool, Halt> {
    match result {
        Err(Halt::Stopped) => Ok(false),
        result => result.map(|()| true),
    }
}
