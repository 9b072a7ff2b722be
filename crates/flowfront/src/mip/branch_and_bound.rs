//! The branch-and-bound loop: short depth-first dives, which run side by side in rounds.

use super::column_generation::linearised_costs;
use super::domain::Domain;
use super::model::Model;
use super::pseudocosts::Pseudocosts;
use super::relaxation::Relaxation;
use super::rounded_simplex::RoundedNetworkSimplex;
use super::solver::NodeSolver;
use super::tree::{NodeResult, OpenNodes, Region, Restriction, Subproblem, TreeNode};
use crate::Control;
use crate::control::{Counter, parallel};
use crate::halt::Halt;

/// Decides what becomes of a node, whose domain the solver holds.
type Process<'a, R> = &'a mut dyn FnMut(&mut NodeSolver, &mut TreeNode<R>) -> Result<NodeResult<R>, Halt>;

impl NodeSolver<'_> {
    /// Processes up to `count` nodes, depth first. After an error every node is as valid as before.
    pub fn dive<R: Region + Clone>(
        &mut self,
        open: &mut OpenNodes<R>,
        count: usize,
        process: Process<R>,
    ) -> Result<(), Halt> {
        let stack = &mut open.0;
        for _ in 0..count {
            let Some(node) = stack.last_mut() else { break };
            if self.control.is_stopped() {
                return Err(Halt::Stopped);
            }
            let result = if self.enter(&mut node.subproblem) { process(self, node) } else { Ok(NodeResult::Fathomed) };
            self.leave(&mut node.subproblem);
            match result? {
                NodeResult::Fathomed => drop(stack.pop()),
                NodeResult::NewIncumbent => break,
                NodeResult::ObjectiveBranch(region) => {
                    let subproblem = node.subproblem.clone();
                    stack.push(TreeNode { subproblem, region });
                }
                NodeResult::VariableBranch([first, second]) => {
                    node.subproblem.depth += 1;
                    let mut child = node.clone();
                    (child.subproblem.decision, node.subproblem.decision) = (Some(first), Some(second));
                    stack.push(child);
                }
            }
        }
        Ok(())
    }

    /// Sets the domain to the subproblem's; `false` if that has no flow.
    fn enter(&mut self, subproblem: &mut Subproblem) -> bool {
        self.visits += 1;
        self.domain.restore(self.model, subproblem.history.as_deref());
        let decision = subproblem.decision.take();
        self.observation = decision.and_then(|decision| decision.observation);
        match decision.map(|decision| decision.restriction) {
            Some(Restriction::Bound(change)) => return self.restrict([change]),
            Some(Restriction::SiteCount(range)) => {
                subproblem.relaxation.iter_mut().for_each(|relaxation| relaxation.limit_sites(self.model, range));
            }
            None => {}
        }
        true
    }

    /// Keeps what was learnt of the domain.
    fn leave(&mut self, subproblem: &mut Subproblem) {
        self.domain.commit(&mut subproblem.history);
        self.workspace.report(self.control);
        self.control.count(Counter::TreeNodes, 1);
    }
}

/// Solvers that work in rounds, a task each. Tasks are measured in nodes and share nothing within a round, so a search
/// does the same on any number of threads.
pub(crate) struct Solvers<'a> {
    solvers: Vec<NodeSolver<'a>>,
    pseudocosts: Pseudocosts,
    /// The size of a typical difference in each objective.
    pub scales: Vec<f64>,
    pub rounds: usize,
}

impl<'a> Solvers<'a> {
    /// Finds a first flow, which is good for the first objective.
    pub fn new(model: &'a Model<'a>, control: &'a Control) -> Result<Self, Halt> {
        let costs =
            if model.has_finite_bounds { linearised_costs(model, &Domain::new(model), &[1.0]) } else { Vec::new() };
        let solvers = vec![NodeSolver::new(model, RoundedNetworkSimplex::new(&model.graph, &costs, control)?, control)];
        Ok(Self { solvers, pseudocosts: Pseudocosts::new(0), scales: vec![1.0; model.objectives.len()], rounds: 0 })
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

    /// The root, once the scales are known. It gets an LP if that earns its cost.
    pub fn root(&mut self, weights: Vec<f64>) -> Subproblem {
        let NodeSolver { model, control, .. } = self.solvers[0];
        let (nodes, charged) = (model.graph.node_count(), model.charged.iter().filter(|&&charged| charged).count());
        let is_hard =
            model.has_finite_bounds && (charged > 8 + nodes / 8 || model.has_linear_front() || model.has_sites());
        let mut root = Subproblem::root(weights);
        if is_hard && nodes <= 500 && model.arc_count() <= 10_000 {
            self.pseudocosts = Pseudocosts::new(2 * model.arc_count());
            root.relaxation = Some(Relaxation::new(model, &self.scales));
        } else if is_hard {
            control.note_fallback("no LP and no cuts, past 500 nodes or 10,000 arcs");
        }
        root
    }

    /// How many tasks the next round should have.
    pub fn width(&self) -> usize {
        (self.rounds / 16).clamp(8, if self.solvers[0].model.arc_count() > 20_000 { 16 } else { 64 })
    }

    /// Runs one round.
    pub fn run<T: Send, R: Send>(
        &mut self,
        tasks: Vec<T>,
        perform: impl Fn(&mut NodeSolver<'a>, T) -> R + Sync,
    ) -> Vec<R> {
        self.rounds += 1;
        while self.solvers.len() < tasks.len() {
            let first = &self.solvers[0];
            self.solvers.push(NodeSolver::new(first.model, first.simplex.clone(), first.control));
        }
        let results = parallel::map(self.solvers.iter_mut().zip(tasks), |(solver, task)| {
            solver.scales.clone_from(&self.scales);
            solver.pseudocosts.clone_from(&self.pseudocosts);
            perform(solver, task)
        });
        self.solvers.iter_mut().for_each(|solver| solver.pseudocosts.share(&mut self.pseudocosts));
        results
    }
}
