//! Reliability branching: pseudocosts that strong branching starts off (Achterberg, Koch and Martin 2005).
//!
//! Where sites cost about the same, their number comes before any one variable: a relaxation that opens half a site
//! only moves that half to another when one site is branched on.

use super::domain::BoundChange;
use super::objective::float;
use super::pseudocosts::Observation;
use super::relaxation::{CUTOFF, Relaxation};
use super::solver::NodeSolver;
use super::tree::{Decision, Restriction, Subproblem};

/// A pseudocost is trusted after this many observations.
const RELIABLE: f32 = 1.0;
const STRONG_BRANCHING_PIVOTS: usize = 10;
/// The choice stands after this many candidates in a row were no better.
const LOOKAHEAD: usize = 4;

/// An opening or a flow that the relaxation left fractional. Each array holds the down side, then the up side.
#[derive(Clone, Copy)]
struct Candidate {
    changes: [BoundChange; 2],
    observations: [Observation; 2],
    gains: [f64; 2],
}

impl Candidate {
    fn new(variable: usize, changes: [BoundChange; 2], fraction: f64) -> Self {
        let distances = [fraction, 1.0 - fraction];
        let observations = [0, 1].map(|side| Observation { variable, side, distance: distances[side].max(0.01) });
        Self { changes, observations, gains: [0.0; 2] }
    }

    /// The product rule, for a node with this relaxation value.
    fn score(&self, value: f64) -> f64 {
        self.gains.iter().map(|gain| gain.max(0.01 * value.abs() + 1e-12)).product()
    }
}

impl NodeSolver<'_> {
    /// `None` if the relaxed solution is integral, as far as floats can tell. Flows count only if `on_flows`.
    pub fn select_branching(&mut self, node: &Subproblem, on_flows: bool) -> Option<[Decision; 2]> {
        if let Some(decisions) = self.branch_on_site_count(node) {
            return Some(decisions);
        }
        let mut candidates = self.fractional_openings();
        if candidates.is_empty() && on_flows {
            candidates = self.fractional_flows();
        }
        let best = match &node.relaxation {
            Some(relaxation) => self.reliability_branching(candidates, relaxation, node.value)?,
            None => self.most_underpaid(candidates, &node.weights)?,
        };
        let sides = if best.gains[0] < best.gains[1] { [0, 1] } else { [1, 0] };
        let observation = |side: usize| node.relaxation.as_ref().map(|_| best.observations[side]);
        let restriction = |side: usize| Restriction::Bound(best.changes[side]);
        Some(sides.map(|side| Decision { restriction: restriction(side), observation: observation(side) }))
    }

    /// `None` if the LP opens a whole number of sites, their charges differ, or there is no LP.
    pub fn branch_on_site_count(&self, node: &Subproblem) -> Option<[Decision; 2]> {
        let [least, most] = node.relaxation.as_ref().filter(|_| self.model.has_similar_site_charges())?.site_count;
        let count: f64 = self.model.sites().map(|(carrier, _)| self.relaxed.opening[carrier as usize]).sum();
        let below = count as usize;
        let decision = |range| Decision { restriction: Restriction::SiteCount(range), observation: None };
        ((least..most).contains(&below) && (1e-3..1.0 - 1e-3).contains(&count.fract()))
            .then(|| [[least, below], [below + 1, most]].map(decision))
    }

    /// Whether the relaxation leaves a free arc neither open nor closed, as far as floats can tell.
    pub fn is_fractional(&self, arc: usize) -> bool {
        (1e-7..1.0 - 1e-6).contains(&self.relaxed.opening[arc]) && self.domain.is_free(arc)
    }

    fn fractional_openings(&self) -> Vec<Candidate> {
        let openings = self.relaxed.opening.iter().enumerate();
        let fractional = openings.filter(|&(arc, _)| self.is_fractional(arc));
        fractional
            .map(|(arc, &opening)| Candidate::new(arc, [BoundChange::close(arc), BoundChange::open(arc)], opening))
            .collect()
    }

    fn fractional_flows(&self) -> Vec<Candidate> {
        let candidate = |(arc, &flow): (usize, &f64)| {
            let (below, fraction) = (flow as i128, flow - float(flow as i128));
            let is_inside = (self.domain.lower[arc]..self.domain.upper[arc]).contains(&below);
            let changes = [BoundChange::at_most(arc, below), BoundChange::at_least(arc, below + 1)];
            (is_inside && (1e-5..1.0 - 1e-5).contains(&fraction))
                .then(|| Candidate::new(self.model.arc_count() + arc, changes, fraction))
        };
        self.relaxed.flow.iter().enumerate().filter_map(candidate).collect()
    }

    /// The candidate of whose charge the relaxation leaves most unpaid.
    fn most_underpaid(&self, candidates: Vec<Candidate>, weights: &[f64]) -> Option<Candidate> {
        let functions = || self.model.objectives.iter().zip(weights);
        let charge =
            |arc: u32| functions().map(|(function, weight)| function.charge[arc as usize] * weight).sum::<f64>();
        let unpaid = |it: &Candidate| (charge(it.changes[0].arc) + 1e-300) * it.observations[1].distance;
        candidates.into_iter().max_by(|a, b| unpaid(a).total_cmp(&unpaid(b)))
    }

    fn reliability_branching(
        &mut self,
        mut candidates: Vec<Candidate>,
        relaxation: &Relaxation,
        value: f64,
    ) -> Option<Candidate> {
        candidates
            .iter_mut()
            .for_each(|it| it.gains = it.observations.map(|side| self.pseudocosts.expected_gain(side)));
        candidates.sort_by(|a, b| b.score(value).total_cmp(&a.score(value)));
        // On a front with sites, strong branching costs more pivots than it saves.
        let reliable = if self.model.has_sites() && self.model.has_linear_front() { 0.0 } else { RELIABLE };
        let (mut best, mut since_best) = (None::<Candidate>, 0);
        for mut candidate in candidates {
            if self.pseudocosts.reliability(candidate.observations[0].variable) < reliable && !self.control.is_stopped()
            {
                for side in 0..2 {
                    let gain =
                        (self.strong_branch(relaxation, candidate.changes[side]).min(value.abs()) - value).max(0.0);
                    self.pseudocosts.update(candidate.observations[side], gain);
                    candidate.gains[side] = gain;
                }
            }
            if best.is_none_or(|best| candidate.score(value) > best.score(value)) {
                (best, since_best) = (Some(candidate), 0);
            }
            since_best += 1;
            if since_best > LOOKAHEAD {
                break;
            }
        }
        best
    }

    /// The relaxation's value after `change` and a few pivots.
    fn strong_branch(&mut self, relaxation: &Relaxation, change: BoundChange) -> f64 {
        let mut domain = self.domain.clone();
        if !domain.restrict(self.model, [change]) {
            return f64::INFINITY;
        }
        let mut trial = relaxation.clone();
        trial.restrict(self.model, &domain);
        trial.solve((self.model, &domain), CUTOFF, STRONG_BRANCHING_PIVOTS, (self.control, &mut self.workspace)).0
    }
}
