//! The [branch and bound](super::branch_and_bound) of a [`Model`] on all cores: short dives and local searches, which
//! run side by side in rounds.
//!
//! Tasks are measured in nodes and share nothing within a round, so a search does the same on any number of threads.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use oorandom::Rand32;

use super::branch_and_bound::{NodeResult, OpenNodes, Rules, branch_and_bound};
use super::column_generation::linearised_costs;
use super::domain::Domain;
use super::model::{Model, Order};
use super::pseudocosts::Pseudocosts;
use super::relaxation::Relaxation;
use super::rounded_simplex::RoundedNetworkSimplex;
use super::safe_bound::BoundingHyperplane;
use super::solver::NodeSolver;
use super::tree::{Branching, Region, Subproblem, TreeNode, select};
use crate::Control;
use crate::control::parallel;
use crate::halt::Halt;

/// A round has this many tasks, if there is work for them, and more in a long search.
const LEAST_TASKS: usize = 8;

/// The solutions so far, with the steps of the search that depend on which points are wanted.
pub(crate) trait UpperBoundSet: Sync {
    type Region: Region + Clone + Send;
    type Solution: Send + Sync;
    /// Where one task puts what it finds.
    type Found: Send;

    /// The nodes of a dive, once there are enough for all.
    const DIVE: usize;
    /// For this many rounds the tree waits as long as local search has new solutions to start from.
    const EARLY_ROUNDS: usize;

    fn start_task(&self) -> Self::Found;

    /// Bounds a node, whose domain the solver holds, and says whether to prune it or how to branch.
    fn bound(
        &self,
        solver: &mut NodeSolver,
        node: &mut TreeNode<Self::Region>,
        found: &mut Self::Found,
    ) -> Result<NodeResult<Branching<Self::Region>>, Halt>;

    /// Searches near a solution.
    fn improve(
        &self,
        solver: &mut NodeSolver,
        start: &Self::Solution,
        random: &mut Rand32,
        found: &mut Self::Found,
    ) -> Result<(), Halt>;

    /// Takes what a round has found, and returns the solutions that it keeps.
    fn merge(
        &mut self,
        model: &Model,
        found: Vec<Self::Found>,
        open: &mut [TreeNode<Self::Region>],
    ) -> Result<Vec<Arc<Self::Solution>>, Halt>;

    fn point_count(&self) -> usize;
}

pub(crate) struct BranchAndCut<'a, U: UpperBoundSet> {
    pub model: &'a Model<'a>,
    pub control: &'a Control,
    pub incumbents: U,
    /// Together they hold every wanted point that has not been found.
    pub open: Vec<TreeNode<U::Region>>,
    /// Bounds on all solutions.
    pub hyperplanes: Vec<BoundingHyperplane>,
    /// The size of a typical difference in each objective.
    pub scales: Vec<f64>,
    pub random: Rand32,
    /// The solutions that local search has yet to start from, and those that it has.
    unexplored: VecDeque<Weak<U::Solution>>,
    explored: Vec<Weak<U::Solution>>,
    solvers: Vec<NodeSolver<'a>>,
    pseudocosts: Pseudocosts,
    rounds: usize,
}

/// What a construction gives, if it has a flow: a bound on all solutions, and something of its own.
pub(crate) type Constructed<R> = Result<Option<(BoundingHyperplane, R)>, Halt>;

enum Task<U: UpperBoundSet> {
    /// Bounds up to so many nodes of a subtree, depth first.
    Dive(Box<TreeNode<U::Region>>, usize),
    Improve(Arc<U::Solution>, u32),
}

impl<'a, U: UpperBoundSet> BranchAndCut<'a, U> {
    /// Finds a first flow, which is good for the first objective.
    pub fn start(model: &'a Model<'a>, incumbents: U, region: U::Region, control: &'a Control) -> Result<Self, Halt> {
        let costs =
            if model.has_finite_bounds { linearised_costs(model, &Domain::new(model), &[1.0]) } else { Vec::new() };
        Ok(Self {
            model,
            control,
            incumbents,
            open: vec![TreeNode { subproblem: Subproblem::root(vec![0.0; model.objectives.len()]), region }],
            hyperplanes: Vec::new(),
            scales: vec![1.0; model.objectives.len()],
            random: Rand32::new(1),
            unexplored: VecDeque::new(),
            explored: Vec::new(),
            solvers: vec![NodeSolver::new(model, RoundedNetworkSimplex::new(&model.graph, &costs, control)?, control)],
            pseudocosts: Pseudocosts::new(0),
            rounds: 0,
        })
    }

    /// Runs rounds until no node is open, or the incumbents are good enough.
    pub fn search(&mut self, has_local_search: bool, is_enough: impl Fn(&U) -> bool) -> Result<(), Halt> {
        let _phase = self.control.phase("branch and cut");
        while !self.open.is_empty() && !is_enough(&self.incumbents) {
            let tasks = self.next_tasks(has_local_search);
            let (subtrees, merged) = self.run_round(tasks, |incumbents, solver, task, found| match task {
                Task::Dive(node, count) => {
                    let (control, mut open) = (solver.control, OpenNodes::new(*node));
                    let ended = branch_and_bound(&mut Dive { incumbents, solver, found }, &mut open, count, control);
                    (Some(open), ended)
                }
                Task::Improve(start, seed) => {
                    (None, incumbents.improve(solver, &start, &mut Rand32::new(seed.into()), found))
                }
            });
            self.open.extend(subtrees.into_iter().flatten().flat_map(OpenNodes::into_nodes));
            merged?;
        }
        Ok(())
    }

    fn next_tasks(&mut self, has_local_search: bool) -> Vec<Task<U>> {
        let width = (self.rounds / 16).clamp(LEAST_TASKS, if self.model.arc_count() > 20_000 { 16 } else { 64 });
        let (is_early, mut starts) = (self.rounds < U::EARLY_ROUNDS, Vec::new());
        self.unexplored.retain(|_| has_local_search);
        while starts.len() < if is_early { width } else { width * 3 / 4 }
            && let Some(start) = self.unexplored.pop_front()
        {
            starts.extend(start.upgrade());
            self.explored.push(start);
        }
        let dives = if is_early && !starts.is_empty() { 0 } else { width };
        self.explored.retain(|start| start.strong_count() > 0);
        if dives > 0 && !self.explored.is_empty() && self.open.len() > width && self.rounds.is_multiple_of(2) {
            starts.extend(self.explored[self.random.rand_range(0..self.explored.len() as u32) as usize].upgrade());
        }
        // While nodes are few, a short dive makes more of them soon.
        let (count, dives) = (if self.open.len() < width { 2 } else { U::DIVE }, dives.saturating_sub(starts.len()));
        let along = if self.model.order == Order::Pareto { dives / 2 } else { 0 };
        let nodes = select(&mut self.open, dives, along, self.control);
        let searches = starts.into_iter().map(|start| Task::Improve(start, self.random.rand_u32()));
        nodes.into_iter().map(|node| Task::Dive(Box::new(node), count)).chain(searches).collect()
    }

    /// A round of construction heuristics.
    pub fn construct_with<T: Send, R: Send>(
        &mut self,
        tasks: Vec<T>,
        heuristic: impl Fn(&U, &mut NodeSolver, T, &mut U::Found) -> Constructed<R> + Sync,
    ) -> Result<Vec<R>, Halt> {
        let (results, merged) = self.run_round(tasks, |incumbents, solver, task, found| {
            let is_stopped = solver.control.is_stopped();
            let result = if is_stopped { Err(Halt::Stopped) } else { heuristic(incumbents, solver, task, found) };
            result.map_or_else(|halt| (None, Err(halt)), |result| (result, Ok(())))
        });
        let (hyperplanes, results): (Vec<_>, _) = results.into_iter().flatten().unzip();
        self.hyperplanes.extend(hyperplanes);
        merged.map(|()| results)
    }

    /// A round in which each of these designs is evaluated.
    pub fn evaluate_with(
        &mut self,
        designs: &[Vec<u32>],
        evaluate: impl Fn(&U, &mut NodeSolver, &[u32], &mut U::Found) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        let tasks = designs.chunks(designs.len() / LEAST_TASKS + 1).collect();
        let (_, merged) = self.run_round(tasks, |incumbents, solver, designs: &[Vec<u32>], found| {
            ((), designs.iter().try_for_each(|design| evaluate(incumbents, solver, design, found)))
        });
        merged
    }

    /// Gives each task a solver, and merges what they find. The results stand even if one of them halted.
    fn run_round<T: Send, R: Send>(
        &mut self,
        tasks: Vec<T>,
        perform: impl Fn(&U, &mut NodeSolver, T, &mut U::Found) -> (R, Result<(), Halt>) + Sync,
    ) -> (Vec<R>, Result<(), Halt>) {
        self.rounds += usize::from(!tasks.is_empty());
        while self.solvers.len() < tasks.len() {
            self.solvers.push(NodeSolver::new(self.model, self.solvers[0].simplex.clone(), self.control));
        }
        let performed = parallel::map(self.solvers.iter_mut().zip(tasks), |(solver, task)| {
            solver.scales.clone_from(&self.scales);
            solver.pseudocosts.clone_from(&self.pseudocosts);
            let mut found = self.incumbents.start_task();
            (perform(&self.incumbents, solver, task, &mut found), found)
        });
        self.solvers.iter_mut().for_each(|solver| solver.pseudocosts.share(&mut self.pseudocosts));
        let ((results, ends), found): ((_, Vec<_>), _) = performed.into_iter().unzip();
        let kept = self.incumbents.merge(self.model, found, &mut self.open);
        self.unexplored.extend(kept.iter().flatten().map(Arc::downgrade));
        self.control.report(self.incumbents.point_count(), None);
        (results, kept.and(ends.into_iter().collect()))
    }

    /// Takes the scales from the spread of these points.
    pub fn measure_scales(&mut self, points: &[Vec<f64>]) {
        for (index, scale) in self.scales.iter_mut().enumerate() {
            let values = || points.iter().map(|point| point[index]);
            let (least, most) = (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
            let size = (most - least).max(0.05 * least.abs());
            *scale = if size > 0.0 && size.is_finite() { size } else { *scale };
        }
    }

    /// Sets the root up, once the scales are known. It gets an LP if that earns its cost.
    pub fn relax_root(&mut self, weights: Vec<f64>) {
        let (model, root) = (self.model, &mut self.open[0].subproblem);
        let (nodes, charged) = (model.graph.node_count(), model.charged.iter().filter(|&&charged| charged).count());
        let is_hard =
            model.has_finite_bounds && (charged > 8 + nodes / 8 || model.has_linear_front() || model.has_sites());
        root.weights = weights;
        if is_hard && nodes <= 5_000 && model.arc_count() <= 20_000 {
            self.pseudocosts = Pseudocosts::new(2 * model.arc_count());
            root.relaxation = Some(Relaxation::new(model, &self.scales));
        } else if is_hard {
            self.control.note_fallback("no LP and no cuts, past 5,000 nodes or 20,000 arcs");
        }
    }
}

/// The rules of one task's subtree.
struct Dive<'a, 'b, U: UpperBoundSet> {
    incumbents: &'b U,
    solver: &'b mut NodeSolver<'a>,
    found: &'b mut U::Found,
}

impl<U: UpperBoundSet> Rules for Dive<'_, '_, U> {
    type Node = TreeNode<U::Region>;
    type Branching = Branching<U::Region>;

    fn bound(&mut self, node: &mut Self::Node) -> Result<NodeResult<Self::Branching>, Halt> {
        let has_flow = self.solver.enter(&mut node.subproblem);
        let result =
            if has_flow { self.incumbents.bound(self.solver, node, self.found) } else { Ok(NodeResult::Pruned) };
        self.solver.leave(&mut node.subproblem);
        result
    }

    fn branch(&mut self, mut node: Self::Node, branching: Self::Branching) -> [Self::Node; 2] {
        match branching {
            Branching::Objective(region) => [TreeNode { subproblem: node.subproblem.clone(), region }, node],
            Branching::Variable([first, second]) => {
                node.subproblem.depth += 1;
                let mut child = node.clone();
                (child.subproblem.decision, node.subproblem.decision) = (Some(first), Some(second));
                [child, node]
            }
        }
    }
}
