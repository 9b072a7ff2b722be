//! Bounds one subproblem: solves its relaxation, fixes variables by reduced cost, and adds cuts while that pays.

use super::column_generation::{generate_columns, price};
use super::cut::{RelaxedSolution, no_good, tightened_capacities};
use super::domain::{BoundChange, Domain};
use super::flow_cover::FlowCoverSeparator;
use super::model::{Model, ReferencePoint};
use super::objective::float;
use super::pseudocosts::{Observation, Pseudocosts};
use super::relaxation::CUTOFF;
use super::rounded_simplex::RoundedNetworkSimplex;
use super::safe_bound::{BoundingHyperplane, SafeDualBound};
use super::tree::{Region, Restriction, Subproblem};
use crate::Control;
use crate::control::Counter;
use crate::halt::Halt;
use crate::lp::{LpStatus, Workspace};

/// How hard a node looks for cuts.
struct Separation {
    rounds: usize,
    /// It gives up after this many rounds that hardly raised the bound.
    slow_rounds: usize,
    is_thorough: bool,
    cuts: usize,
}

impl Separation {
    /// Most cuts mend the flow near a few network nodes, so a larger network needs more of them.
    fn at(depth: u32, nodes: usize) -> Self {
        match depth {
            0 => Self { rounds: 100, slow_rounds: 2 + nodes / 100, is_thorough: true, cuts: 10 + nodes / 4 },
            _ => Self { rounds: 2, slow_rounds: 1, is_thorough: false, cuts: 8 + nodes / 16 },
        }
    }
}

/// The state of one thread.
pub(crate) struct NodeSolver<'a> {
    pub model: &'a Model<'a>,
    pub control: &'a Control,
    /// The size of a typical difference in each objective.
    pub scales: Vec<f64>,
    pub simplex: RoundedNetworkSimplex<'a>,
    pub domain: Domain,
    pub relaxed: RelaxedSolution,
    /// The number of nodes entered.
    pub visits: u64,
    pub(super) pseudocosts: Pseudocosts,
    pub(super) workspace: Workspace,
    safe_bound: SafeDualBound,
    separator: FlowCoverSeparator,
    observation: Option<Observation>,
}

impl<'a> NodeSolver<'a> {
    pub(super) fn new(model: &'a Model<'a>, simplex: RoundedNetworkSimplex<'a>, control: &'a Control) -> Self {
        let (scales, relaxed, visits, workspace, safe_bound, separator, observation) = Default::default();
        let (domain, pseudocosts) = (Domain::new(model), Pseudocosts::new(0));
        Self {
            model,
            control,
            scales,
            simplex,
            domain,
            relaxed,
            visits,
            pseudocosts,
            workspace,
            safe_bound,
            separator,
            observation,
        }
    }

    /// Sets the domain to the subproblem's; `false` if that has no flow.
    pub(super) fn enter(&mut self, subproblem: &mut Subproblem) -> bool {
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
    pub(super) fn leave(&mut self, subproblem: &mut Subproblem) {
        self.domain.commit(&mut subproblem.history);
        self.workspace.report(self.control);
    }

    /// The next relaxation has another reference point, so the change in value says nothing of the last decision.
    pub fn skip_observation(&mut self) {
        self.observation = None;
    }

    /// The charged arcs that the domain has opened.
    pub fn paid_arcs(&self) -> Vec<u32> {
        (0..)
            .zip(self.model.charged.iter().zip(&self.domain.open))
            .filter(|(_, both)| *both == (&true, &true))
            .map(|(arc, _)| arc)
            .collect()
    }

    /// The free one among `arcs` whose charges, each in its scale, are greatest.
    pub fn dearest_free_arc(&self, arcs: impl Iterator<Item = u32>) -> Option<usize> {
        let charge = |arc: usize| {
            self.model.objectives.iter().zip(&self.scales).map(|(it, scale)| it.charge[arc] / scale).sum::<f64>()
        };
        arcs.map(|arc| arc as usize)
            .filter(|&arc| self.domain.is_free(arc))
            .max_by(|&a, &b| charge(a).total_cmp(&charge(b)))
    }

    /// Narrows the domain; `false` if no flow is left.
    fn restrict(&mut self, changes: impl IntoIterator<Item = BoundChange>) -> bool {
        self.domain.restrict(self.model, changes)
    }

    /// Closes the arcs that are above `highest` in a bottleneck; `false` if no flow is left.
    pub fn close_above(&mut self, bottleneck: usize, highest: i128) -> bool {
        let levels = self.model.objectives[bottleneck].levels().unwrap_or_default();
        self.restrict((0..levels.len()).filter(|&arc| levels[arc] > highest).map(BoundChange::close))
    }

    /// The last bound that was proven.
    pub fn hyperplane(&self) -> &BoundingHyperplane {
        &self.safe_bound.hyperplane
    }

    /// Minimises a weighted sum over the whole model, with each charge spread over its arc's capacity. Returns the
    /// flow, which the simplex also holds, and leaves a bound that holds for all solutions.
    pub fn solve_linearised(&mut self, weights: &[f64]) -> Result<Vec<f64>, Halt> {
        self.domain.restore(self.model, None);
        Ok(price(self.model, &self.domain, weights, &mut self.simplex, &mut self.safe_bound)?.flow)
    }

    /// Cuts `region` down by bounds that are tight near `reference`. Returns whether some solution may still weakly
    /// dominate that point; [`Self::relaxed`] is then the best one of the relaxation.
    pub fn bound(
        &mut self,
        node: &mut Subproblem,
        reference: &ReferencePoint,
        region: &mut dyn Region,
    ) -> Result<bool, Halt> {
        let separation = &Separation::at(node.depth, self.model.graph.node_count());
        let mut slow_rounds = 0;
        for round in 0.. {
            let before = node.value;
            if !self.relax(node, reference, region.cutoff().max(CUTOFF))? {
                region.clear();
                return Ok(false);
            }
            if let Some(observation) = self.observation.take() {
                self.pseudocosts.update(observation, (self.relaxed.value.min(before.abs()) - before).max(0.0));
            }
            let slack = region.cut_off(self.hyperplane());
            if self.hyperplane().slack(&reference.values) < 0.0 {
                return Ok(false);
            }
            node.value = self.relaxed.value;
            if !self.restrict(self.safe_bound.reduced_cost_fixing(self.model, &self.domain, slack)) {
                region.clear();
                return Ok(false);
            }
            slow_rounds += usize::from(round > 0 && node.value - before < 0.02 * before.abs());
            let is_worth_it = round < separation.rounds && slow_rounds < separation.slow_rounds;
            let has_cuts = is_worth_it && self.separate(node, separation);
            if !has_cuts && (round > separation.rounds + 3 || !self.is_outdated()) {
                break;
            }
        }
        Ok(true)
    }

    /// Solves the relaxation and proves its bound; `false` if the domain has no flow at all.
    fn relax(&mut self, node: &mut Subproblem, reference: &ReferencePoint, cutoff: f64) -> Result<bool, Halt> {
        let (model, domain) = (self.model, &self.domain);
        let Some(relaxation) = &mut node.relaxation else {
            if !self.simplex.restrict(|arc| (domain.lower[arc], domain.upper[arc]))? {
                return Ok(false);
            }
            let mut pricing = |weights: &[f64]| {
                let column = price(model, domain, weights, &mut self.simplex, &mut self.safe_bound)?;
                Ok((self.safe_bound.hyperplane.slack(&reference.values) >= 0.0).then_some(column))
            };
            let relaxed = generate_columns((model, domain), reference, &self.scales, &mut node.weights, &mut pricing)?;
            self.relaxed = relaxed.unwrap_or_default();
            return Ok(true);
        };
        relaxation.restrict(model, domain);
        relaxation.set_reference(model, &self.scales, reference);
        let pivots = 2000 + 25 * model.graph.node_count();
        let (value, status) = relaxation.solve((model, domain), cutoff, pivots, (self.control, &mut self.workspace));
        self.relaxed.value = value;
        if self.control.is_stopped() {
            return Err(Halt::Stopped);
        } else if status == LpStatus::PivotLimit {
            self.control.note_fallback("a weaker bound from an LP at its pivot limit");
        }
        relaxation.read(model, domain, &mut self.relaxed);
        relaxation.prove(model, domain, &mut self.safe_bound);
        if self.relaxed.value.is_finite() && self.hyperplane().weights.iter().any(|&weight| weight > 0.0) {
            node.weights.clone_from(&self.hyperplane().weights);
        }
        Ok(true)
    }

    /// Whether the domain has since ruled out the relaxed solution.
    fn is_outdated(&self) -> bool {
        let (domain, RelaxedSolution { flow, opening, .. }) = (&self.domain, &self.relaxed);
        let is_ruled_out = |arc: usize| {
            let (lower, upper) = (float(domain.lower[arc]), float(domain.upper[arc]));
            flow[arc] < lower * 0.999_999 - 1e-6
                || flow[arc] > upper * 1.000_001 + 1e-6
                || (domain.open[arc] && opening[arc] < 0.999)
        };
        (0..flow.len()).any(is_ruled_out)
    }

    /// Adds violated cuts, and returns whether there were any.
    fn separate(&mut self, node: &mut Subproblem, separation: &Separation) -> bool {
        let Some(relaxation) = &mut node.relaxation else { return false };
        relaxation.drop_slack_cuts();
        let mut cuts = tightened_capacities(self.model, &self.domain, &self.relaxed);
        // With sites the implied bounds often do all the work. Where no cover binds, none is sought below a root.
        if !self.model.has_sites() || node.depth == 0 || relaxation.binding_sets().next().is_some() {
            let state = (self.model, &self.domain, &self.relaxed);
            cuts.extend(self.separator.separate(
                state,
                relaxation.binding_sets(),
                separation.is_thorough,
                separation.cuts,
            ));
        }
        self.control.count(Counter::Cuts, cuts.len() as u64);
        let has_cuts = !cuts.is_empty();
        cuts.into_iter().for_each(|cut| relaxation.add_cut(self.model, cut));
        relaxation.prepare(&mut self.workspace);
        has_cuts
    }

    /// Takes the design of the relaxed solution, rounded, out of the relaxation; `false` if that takes no cuts.
    pub fn exclude_design(&mut self, node: &mut Subproblem) -> bool {
        let Some(relaxation) = &mut node.relaxation else { return false };
        relaxation.add_cut(self.model, no_good(&self.domain, |arc| self.relaxed.opening[arc] > 0.5));
        self.control.count(Counter::Cuts, 1);
        true
    }
}
