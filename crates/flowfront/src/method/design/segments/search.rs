//! Sets up the branch and cut for a front with segments. The bounding and branching are in [`node`].

use oorandom::Rand32;

use super::fixed_design::{Design, DesignFront};
use super::incumbents::Incumbents;
use super::node::{self, Node, Step};
use super::report::report;
use crate::Control;
use crate::halt::Halt;
use crate::method::biobjective::{Frame, PRUNING_SHARE, Stretches, Unfinished};
use crate::method::design::front::lexicographic_optimum;
use crate::method::design::heuristics::lower_bottlenecks;
use crate::method::design::incumbents::UpperBound;
use crate::method::design::limits::upper_limits;
use crate::method::design::search::finished;
use crate::mip::{
    BranchAndCut, LocalSearch, Model, NodeSolver, Order, SolutionPool, UpperBoundSet, UpperLimit, single_objective,
};
use crate::objective_space::Polyline;
use crate::reduce::{Flow, Instance, Solution, Summary};

type Search<'a> = BranchAndCut<'a, Incumbents>;

pub(in crate::method::design) fn front(
    instance: &Instance<i128>,
    control: &Control,
) -> Result<(Vec<Solution>, Summary), Halt> {
    let limits = upper_limits(instance, &instance.limits)?;
    let model = Model::new(instance, Order::Pareto, &[0, 1].map(single_objective), &limits, control)?;
    let incumbents = Incumbents::new(frame(&model, &[1.0; 2], 0.0), control);
    let region = Stretches::all(incumbents.boundary.clone());
    let mut search = Search::start(&model, incumbents, region, control)?;
    let is_finished =
        finished(search.construct().and_then(|()| search.approximate(&limits)).and_then(|()| search.branch_and_cut()))?;
    let _phase = control.phase("envelope");
    let region = |node: Node| Stretches { boundary: search.incumbents.boundary.clone(), ..node.region };
    let regions = search.open.into_iter().map(region).collect();
    let unfinished =
        if model.has_finite_bounds { Unfinished::Within(regions, search.hyperplanes) } else { Unfinished::Anywhere };
    Ok(report(instance, &search.incumbents, (!is_finished).then_some(unfinished)))
}

impl Search<'_> {
    /// Finds designs and bounds across the whole front, and with them the scales.
    fn construct(&mut self) -> Result<(), Halt> {
        let model = self.model;
        if !model.has_finite_bounds {
            return Ok(());
        }
        let _phase = self.control.phase("slope scaling");
        let limits: Vec<_> = frame(model, &self.scales, 0.0).upper;
        for shares in [&[0.0, 1.0][..], &[0.5, 0.2, 0.8]] {
            let tasks = shares.iter().map(|&share| self.weights(share)).collect();
            self.construct_with(tasks, |_, solver, weights: Vec<_>, found| {
                if !lower_bottlenecks(solver, &[], &mut || 1.0)? {
                    return Ok(None);
                }
                let flow = solver.solve_linearised(&weights)?;
                search_locally(solver, &weights, found, |search| search.round(&flow, 8).map(drop))?;
                Ok(Some((solver.hyperplane().clone(), ())))
            })?;
            // The other objectives range from about their constant to their limit.
            let outline = self.incumbents.envelope.outline();
            let constants = model.objectives.iter().map(|function| function.constant.float).collect();
            let ends = [(outline.first(), constants), (outline.last(), limits.clone())];
            let point = |(end, others): (Option<&([f64; 2], _)>, Vec<f64>)| {
                end.map_or(others.clone(), |end| [&end.0[..], &others[2..]].concat())
            };
            self.measure_scales(&ends.map(point));
            self.incumbents.set_frame(frame(model, &self.scales, 0.0));
        }
        self.evaluate(&model.instance.start.designs)
    }

    /// Adds the fronts of the designs with these openings.
    fn evaluate(&mut self, designs: &[Vec<u32>]) -> Result<(), Halt> {
        self.evaluate_with(designs, |_, solver, open, found| {
            let carriers = open.iter().flat_map(|&opening| solver.model.instance.openings.carriers(opening));
            found.evaluate(solver.model, carriers.copied()).map(drop)
        })
    }

    /// Weights from all on the first criterion, at a `share` of 0, to all on the second.
    fn weights(&self, share: f64) -> Vec<f64> {
        let shares = [1.0 - share, share].into_iter().chain(std::iter::repeat(0.0));
        shares.zip(&self.scales).map(|(share, scale)| share / scale).collect()
    }

    /// Lowers the boundary by the gap, if there is one. That is a share of the front's ranges, so its ends come first.
    fn approximate(&mut self, limits: &[UpperLimit]) -> Result<(), Halt> {
        let model = self.model;
        let Some(gap) = model.instance.allowed_gap() else { return Ok(()) };
        for order in [[0, 1], [1, 0]] {
            if let Some(end) =
                lexicographic_optimum(model.instance, &order.map(single_objective), limits, self.control)?
            {
                self.evaluate(&[model.instance.openings.opened_by(end.flow.arcs())])?;
            }
        }
        self.incumbents.set_frame(frame(model, &self.scales, PRUNING_SHARE * gap.to_f64_fast().min(1.0)));
        Ok(())
    }

    fn branch_and_cut(&mut self) -> Result<(), Halt> {
        self.relax_root(self.weights(0.5));
        self.open[0].region = Stretches::all(self.incumbents.boundary.clone());
        // An LP proposes good designs by itself.
        self.search(self.model.has_finite_bounds && !self.open[0].subproblem.has_lp(), |_| false)
    }
}

impl UpperBoundSet for Incumbents {
    type Region = Stretches;
    type Solution = Polyline<Design>;
    type Found = Self;

    /// Short dives share their designs soon, and a poor envelope makes for bad branchings.
    const DIVE: usize = 4;
    const EARLY_ROUNDS: usize = 0;

    fn start_task(&self) -> Self {
        self.clone()
    }

    fn bound(&self, solver: &mut NodeSolver, node: &mut Node, found: &mut Self) -> Result<Step, Halt> {
        node::bound(solver, node, found)
    }

    fn improve(
        &self,
        solver: &mut NodeSolver,
        front: &Polyline<Design>,
        random: &mut Rand32,
        found: &mut Self,
    ) -> Result<(), Halt> {
        let (vertices, mut weights) = (&front.vertices, vec![0.0; solver.scales.len()]);
        let vertex = random.rand_range(0..vertices.len() as u32) as usize;
        // The normal of the chord between its neighbours, leaning a little towards the scales.
        let [before, after] = [vertex.saturating_sub(1), (vertex + 1).min(vertices.len() - 1)].map(|at| &vertices[at]);
        let rises = [&before[1] - &after[1], &after[0] - &before[0]].map(|rise| rise.to_f64_fast());
        (0..2).for_each(|index| weights[index] = rises[index] + 1e-6 * solver.scales[1 - index]);
        match front.item.flow(vertex, false) {
            Flow::Whole(support) if lower_bottlenecks(solver, &[], &mut || 1.0)? => {
                search_locally(solver, &weights, found, |search| search.improve(&support, random))
            }
            _ => Ok(()),
        }
    }

    fn merge(&mut self, _: &Model, found: Vec<Self>, open: &mut [Node]) -> Result<Vec<DesignFront>, Halt> {
        let fronts = self.take_added(found);
        // Otherwise each waiting node would keep an old boundary in memory.
        open.iter_mut().for_each(|node| node.region.boundary = self.boundary.clone());
        Ok(fronts)
    }

    fn point_count(&self) -> usize {
        self.envelope.len()
    }
}

fn frame(model: &Model, scales: &[f64], tolerance: f64) -> Frame {
    let limited = model.objectives.iter().zip(&model.upper_limits).zip(&model.upper_bounds);
    let upper = limited.map(|((function, limit), most)| UpperBound::inclusive(limit).float(function, false).min(*most));
    let (upper, lower): (Vec<_>, _) = (upper.collect(), &model.lower_bounds);
    Frame {
        scales: [scales[0], scales[1]],
        lower: [0, 1].map(|index| lower[index].min(upper[index])),
        upper,
        tolerance,
    }
}

/// Evaluates the design of the best flow that a heuristic meets.
fn search_locally(
    solver: &mut NodeSolver,
    weights: &[f64],
    incumbents: &mut Incumbents,
    heuristic: impl FnOnce(&mut LocalSearch) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut best = BestFlow { upper: incumbents.boundary.frame.upper.clone(), found: None };
    heuristic(&mut LocalSearch::new(solver.model, &mut solver.simplex, weights, &mut best))?;
    best.found.map_or(Ok(()), |(_, arcs)| incumbents.evaluate(solver.model, arcs.into_iter()).map(drop))
}

/// Keeps the flow of least weighted sum, among those that seem to be within the limits if any is.
struct BestFlow {
    upper: Vec<f64>,
    found: Option<((bool, f64), Vec<u32>)>,
}

impl SolutionPool for BestFlow {
    fn offer(&mut self, support: &[(u32, i128)], floats: &[f64], weights: &[f64]) {
        let is_outside = floats.iter().zip(&self.upper).any(|(value, most)| value > most);
        let rank = (is_outside, floats[0] * weights[0] + floats[1] * weights[1]);
        if self.found.as_ref().is_none_or(|(best, _)| rank < *best) {
            self.found = Some((rank, support.iter().map(|&(arc, _)| arc).collect()));
        }
    }
}
