//! The search for a front with segments, in rounds.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use oorandom::Rand32;

use super::fixed_design::Design;
use super::incumbents::{Added, Incumbents};
use super::node::{self, Node};
use super::report::report;
use crate::Control;
use crate::halt::Halt;
use crate::method::biobjective::{Frame, PRUNING_SHARE, Stretches, Unfinished};
use crate::method::design::front::lexicographic_optimum;
use crate::method::design::incumbents::UpperBound;
use crate::method::design::limits::upper_limits;
use crate::method::design::search::finished;
use crate::method::design::task::lower_bottlenecks;
use crate::mip::{
    BoundingHyperplane, LocalSearch, Model, NodeSolver, OpenNodes, Order, SolutionPool, Solvers, Subproblem, TreeNode,
    UpperLimit, single_objective,
};
use crate::objective_space::Polyline;
use crate::reduce::{Flow, Instance, Solution, Summary};

enum Task {
    /// Finds a design by slope scaling under these weights.
    Construct(Vec<f64>),
    /// Searches near the middle of a design's front.
    Improve(Arc<Polyline<Design>>, u32),
    /// Processes up to so many nodes of a subtree, depth first.
    Dive(Box<Node>, usize),
}

#[derive(Default)]
struct TaskResult {
    added: Added,
    nodes: Vec<Node>,
    hyperplane: Option<BoundingHyperplane>,
    halt: Option<Halt>,
}

struct Search<'a> {
    model: &'a Model<'a>,
    control: &'a Control,
    incumbents: Incumbents,
    open: OpenNodes<Stretches>,
    /// Bounds on all solutions.
    hyperplanes: Vec<BoundingHyperplane>,
    solvers: Solvers<'a>,
    /// Designs that local search has not started from yet.
    unexplored: VecDeque<Weak<Polyline<Design>>>,
    random: Rand32,
}

pub(in crate::method::design) fn front(
    instance: &Instance<i128>,
    control: &Control,
) -> Result<(Vec<Solution>, Summary), Halt> {
    let limits = upper_limits(instance, &instance.limits)?;
    let model = Model::new(instance, Order::Pareto, &[0, 1].map(single_objective), &limits, control)?;
    let mut search = Search::new(&model, control)?;
    let is_finished =
        finished(search.construct().and_then(|()| search.approximate(&limits)).and_then(|()| search.branch()))?;
    let _phase = control.phase("envelope");
    let regions = search.open.0.into_iter().map(|node| node.region).collect();
    let unfinished =
        if model.has_finite_bounds { Unfinished::Within(regions, search.hyperplanes) } else { Unfinished::Anywhere };
    Ok(report(instance, &search.incumbents, (!is_finished).then_some(unfinished)))
}

impl<'a> Search<'a> {
    fn new(model: &'a Model<'a>, control: &'a Control) -> Result<Self, Halt> {
        let solvers = Solvers::new(model, control)?;
        let incumbents = Incumbents::new(frame(model, &solvers.scales, 0.0));
        let root =
            TreeNode { subproblem: Subproblem::root(Vec::new()), region: Stretches::all(incumbents.boundary.clone()) };
        let (open, hyperplanes, unexplored) = (OpenNodes(vec![root]), Vec::new(), VecDeque::new());
        Ok(Self { model, control, incumbents, open, hyperplanes, solvers, unexplored, random: Rand32::new(1) })
    }

    /// Finds designs and bounds across the whole front, and with them the scales.
    fn construct(&mut self) -> Result<(), Halt> {
        let model = self.model;
        if !model.has_finite_bounds {
            return Ok(());
        }
        let _phase = self.control.phase("slope scaling");
        let limits: Vec<_> = frame(model, &self.solvers.scales, 0.0).upper;
        for shares in [&[0.0, 1.0][..], &[0.5, 0.2, 0.8]] {
            let tasks = shares.iter().map(|&share| Task::Construct(self.weights(share))).collect();
            self.run_round(tasks)?;
            // The other objectives range from about their constant to their limit.
            let outline = self.incumbents.envelope.outline();
            let constants = model.objectives.iter().map(|function| function.constant.float).collect();
            let ends = [(outline.first(), constants), (outline.last(), limits.clone())];
            let point = |(end, others): (Option<&([f64; 2], _)>, Vec<f64>)| {
                end.map_or(others.clone(), |end| [&end.0[..], &others[2..]].concat())
            };
            self.solvers.measure_scales(&ends.map(point));
            self.incumbents.set_frame(frame(model, &self.solvers.scales, 0.0));
        }
        Ok(())
    }

    /// Weights from all on the first criterion, at a `share` of 0, to all on the second.
    fn weights(&self, share: f64) -> Vec<f64> {
        let shares = [1.0 - share, share].into_iter().chain(std::iter::repeat(0.0));
        shares.zip(&self.solvers.scales).map(|(share, scale)| share / scale).collect()
    }

    /// Lowers the boundary by the gap, if there is one. That is a share of the front's ranges, so its ends come first.
    fn approximate(&mut self, limits: &[UpperLimit]) -> Result<(), Halt> {
        let (model, inner) = (self.model, self.control.for_subproblems());
        let Some(gap) = model.instance.allowed_gap() else { return Ok(()) };
        for order in [[0, 1], [1, 0]] {
            if let Some(end) =
                lexicographic_optimum(model.instance, &order.map(single_objective), limits, self.control)?
            {
                self.incumbents.evaluate(model, end.flow.arcs().into_iter(), &inner)?;
            }
        }
        self.incumbents.set_frame(frame(model, &self.solvers.scales, PRUNING_SHARE * gap.to_f64_fast().min(1.0)));
        Ok(())
    }

    fn branch(&mut self) -> Result<(), Halt> {
        let _phase = self.control.phase("branch and cut");
        let subproblem = self.solvers.root(self.weights(0.5));
        let has_local_search = self.model.has_finite_bounds && !subproblem.has_lp();
        self.open.0 = vec![TreeNode { subproblem, region: Stretches::all(self.incumbents.boundary.clone()) }];
        while !self.open.0.is_empty() {
            let tasks = self.next_tasks(has_local_search);
            self.run_round(tasks)?;
        }
        Ok(())
    }

    fn next_tasks(&mut self, has_local_search: bool) -> Vec<Task> {
        let (width, mut tasks) = (self.solvers.width(), Vec::new());
        // An LP proposes good designs by itself.
        self.unexplored.truncate(if has_local_search { usize::MAX } else { 0 });
        while tasks.len() < width * 3 / 4
            && let Some(start) = self.unexplored.pop_front()
        {
            tasks.extend(start.upgrade().map(|start| Task::Improve(start, self.random.rand_u32())));
        }
        // Short dives share their designs soon, and a poor envelope makes for bad branchings.
        let (count, dives) = (if self.open.0.len() < width { 2 } else { 4 }, width - tasks.len());
        let nodes = self.open.select(dives, dives / 2, self.control);
        nodes.into_iter().map(|node| Task::Dive(Box::new(node), count)).chain(tasks).collect()
    }

    fn run_round(&mut self, tasks: Vec<Task>) -> Result<(), Halt> {
        let (mut added, mut halt, inner) = (Vec::new(), None, self.control.for_subproblems());
        for result in self.solvers.run(tasks, |solver, task| perform(solver, task, self.incumbents.clone(), &inner)) {
            added.push(result.added);
            self.open.0.extend(result.nodes);
            self.hyperplanes.extend(result.hyperplane);
            halt = halt.or(result.halt);
        }
        self.unexplored.extend(self.incumbents.merge(added).iter().map(Arc::downgrade));
        self.open.0.iter_mut().for_each(|node| node.region.boundary = self.incumbents.boundary.clone());
        self.control.report(self.incumbents.envelope.len(), None);
        halt.map_or(Ok(()), Err)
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

fn perform(solver: &mut NodeSolver, task: Task, mut incumbents: Incumbents, inner: &Control) -> TaskResult {
    let mut result = TaskResult::default();
    let ended = match task {
        Task::Dive(node, count) => {
            let mut open = OpenNodes(vec![*node]);
            let ended =
                solver.dive(&mut open, count, &mut |solver, node| node::process(solver, node, &mut incumbents, inner));
            result.nodes = open.0;
            ended
        }
        heuristic => search_locally(solver, heuristic, &mut result).and_then(|arcs| match arcs {
            Some(arcs) => incumbents.evaluate(solver.model, arcs.into_iter(), inner).map(drop),
            None => Ok(()),
        }),
    };
    TaskResult { added: incumbents.added, halt: ended.err(), ..result }
}

/// The arcs of the best flow that a heuristic task finds.
fn search_locally(solver: &mut NodeSolver, task: Task, result: &mut TaskResult) -> Result<Option<Vec<u32>>, Halt> {
    let (model, mut best) =
        (solver.model, BestFlow { upper: frame(solver.model, &solver.scales, 0.0).upper, found: None });
    if solver.control.is_stopped() {
        return Err(Halt::Stopped);
    } else if !lower_bottlenecks(solver, &[], &mut || 1.0)? {
        return Ok(None);
    }
    match task {
        Task::Construct(weights) => {
            let flow = solver.solve_linearised(&weights)?;
            result.hyperplane = Some(solver.hyperplane().clone());
            LocalSearch::new(model, &mut solver.simplex, &weights, &mut best).round(&flow, 8)?;
        }
        Task::Improve(front, seed) => {
            let (mut random, vertices) = (Rand32::new(seed.into()), &front.vertices);
            let vertex = random.rand_range(0..vertices.len() as u32) as usize;
            // The normal of the chord between its neighbours, leaning a little towards the scales.
            let [before, after] =
                [vertex.saturating_sub(1), (vertex + 1).min(vertices.len() - 1)].map(|at| &vertices[at]);
            let rises = [&before[1] - &after[1], &after[0] - &before[0]].map(|rise| rise.to_f64_fast());
            let mut weights = vec![0.0; model.objectives.len()];
            (0..2).for_each(|index| weights[index] = rises[index] + 1e-6 * solver.scales[1 - index]);
            if let Flow::Whole(support) = front.item.flow(vertex, false) {
                LocalSearch::new(model, &mut solver.simplex, &weights, &mut best).improve(&support, &mut random)?;
            }
        }
        Task::Dive(..) => unreachable!("a dive is no heuristic"),
    }
    Ok(best.found.map(|(_, arcs)| arcs))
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
