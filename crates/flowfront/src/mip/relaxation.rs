//! The strong relaxation: an LP over flows and openings, with cuts, solved for a [`ReferencePoint`].
//!
//! It minimises `t` subject to objective ≤ reference + `t` × scale, conservation of flow, and the cuts so far.
//! Its columns are each arc's flow as a share of its capacity; for each charged arc, the rest of its opening, which
//! spares the row that ties the two together; each objective in units of its scale; and `t`.

use std::sync::Arc;

use super::cut::{Cut, Origin, RelaxedSolution, implied_bound, site_count};
use super::domain::Domain;
use super::model::{Model, ReferencePoint};
use super::objective::{Aggregation, float};
use super::safe_bound::SafeDualBound;
use super::slack_arcs::SlackArcs;
use crate::Control;
use crate::lp::{LpStatus, Simplex, Workspace};

/// Past this `t`, rounding errors no longer hide that the reference point is cut off.
pub(super) const CUTOFF: f64 = 1e-7;

/// Implied bounds are many and cheap, and the bound for sites depends on nearly all that bind.
const LEAST_IMPLIED_VIOLATION: f64 = 1e-4;
/// Slack cuts go once they are this share of the rows.
const DROPPED_SHARE: f64 = 0.15;
/// One solve adds rows at most this often.
const MOST_PASSES: usize = 30;

enum RowRole {
    Balance(usize),
    /// Defines the column of an objective.
    Objective(usize),
    /// Ties an objective to `t`.
    Reference(usize),
    /// The opening of an arc is at most 1, or exactly 1.
    Opening(usize),
    Cut(Cut),
}

#[derive(Clone)]
pub(super) struct Relaxation {
    /// Its rows come after all columns.
    lp: Simplex,
    /// Each row's role, and whether it was slack when cuts were last dropped.
    rows: Vec<(Arc<RowRole>, bool)>,
    /// The charged arcs, rising, and whether each has its row of [`RowRole::Opening`].
    charged: Arc<[u32]>,
    has_opening_row: Vec<bool>,
    slack_arcs: Arc<SlackArcs>,
    arc_count: usize,
    /// The range to which branching has limited the number of open sites.
    pub site_count: [usize; 2],
    /// No objective ranges over more scales than this.
    span: f64,
}

impl Relaxation {
    pub fn new(model: &Model, scales: &[f64]) -> Self {
        let (graph, arc_count) = (&model.graph, model.arc_count());
        let charged: Arc<[u32]> = (0..arc_count as u32).filter(|&arc| model.charged[arc as usize]).collect();
        let (first_objective, has_opening_row) = (arc_count + charged.len(), vec![false; charged.len()]);
        let t = first_objective + model.objectives.len();
        let (site_count, slack_arcs) = ([0, model.site_carriers.len()], Arc::new(SlackArcs::of(model)));
        let mut lp = Simplex::default();
        (0..=t).for_each(|_| _ = lp.add_column(std::iter::empty(), [0.0; 2], 1.0));
        lp.set_costs(|column| f64::from(column as usize == t));
        let mut this = Self {
            lp,
            rows: Vec::new(),
            charged,
            has_opening_row,
            slack_arcs: slack_arcs.clone(),
            arc_count,
            site_count,
            span: 0.0,
        };
        let capacity = |arc: u32| float(graph.capacity[arc as usize]);
        for (node, &supply) in graph.supply.iter().enumerate().filter(|&(node, _)| !slack_arcs.implies_balance_of(node))
        {
            let leaving = model.arcs_out.at(node).iter().map(|&arc| (arc, capacity(arc)));
            let entering = model.arcs_in.at(node).iter().map(|&arc| (arc, -capacity(arc)));
            let entries =
                leaving.chain(entering).filter(|&(arc, _)| graph.tails[arc as usize] != graph.heads[arc as usize]);
            this.add_row(entries.collect(), float(supply), float(supply), RowRole::Balance(node));
        }
        for (index, function) in
            model.objectives.iter().enumerate().filter(|(_, it)| it.aggregation != Aggregation::Max)
        {
            let (column, constant) = ((first_objective + index) as u32, function.constant.float);
            let usable = (0..arc_count as u32).filter(|&arc| capacity(arc) > 0.0);
            let terms = usable.map(|arc| (arc, function.unit_cost[arc as usize], function.charge[arc as usize]));
            let mut entries = this.entries(model, terms);
            entries.push((column, -scales[index]));
            this.add_row(entries, -constant, -constant, RowRole::Objective(index));
            this.add_row(vec![(column, 1.0), (t as u32, -1.0)], f64::NEG_INFINITY, 0.0, RowRole::Reference(index));
            this.span = this.span.max((model.upper_bounds[index] - model.lower_bounds[index]) / scales[index] + 20.0);
        }
        this.bound_column(t, -this.span, this.span);
        this
    }

    fn value(&self, column: usize) -> f64 {
        self.lp.value(column as u32)
    }

    fn bound_column(&mut self, column: usize, lower: f64, upper: f64) {
        self.lp.set_bounds(column as u32, [lower, upper]);
    }

    fn first_row(&self) -> u32 {
        (self.lp.variable_count() - self.rows.len()) as u32
    }

    fn add_row(&mut self, entries: Vec<(u32, f64)>, lower: f64, upper: f64, role: RowRole) {
        self.lp.add_row(entries.iter().copied().filter(|&(_, entry)| entry != 0.0), [lower, upper], None);
        self.rows.push((Arc::new(role), false));
    }

    /// Gives new bounds to the rows for which `bounds` has any.
    fn bound_rows(&mut self, bounds: impl Fn(&RowRole) -> Option<(f64, f64)>) {
        for (row, (role, _)) in (self.first_row()..).zip(&self.rows) {
            bounds(role).into_iter().for_each(|bounds| self.lp.set_bounds(row, bounds.into()));
        }
    }

    fn multipliers(&self) -> impl Iterator<Item = (&RowRole, f64)> {
        self.lp
            .multipliers()
            .into_iter()
            .map(|(row, multiplier)| (&*self.rows[(row - self.first_row()) as usize].0, multiplier))
    }

    /// A row's entries, from each arc's coefficients on its flow and on its opening.
    fn entries(&self, model: &Model, terms: impl Iterator<Item = (u32, f64, f64)>) -> Vec<(u32, f64)> {
        let mut entries = Vec::with_capacity(2 * terms.size_hint().0);
        for (arc, on_flow, on_opening) in terms {
            entries.push((arc, on_flow * float(model.graph.capacity[arc as usize]) + on_opening));
            if on_opening != 0.0 {
                entries.push(((self.arc_count + self.position(arc)) as u32, on_opening));
            }
        }
        entries
    }

    fn position(&self, arc: u32) -> usize {
        self.charged.binary_search(&arc).expect("only a charged arc has an opening")
    }

    /// The opening of the charged arc at `position`.
    fn opening(&self, position: usize) -> f64 {
        self.value(self.charged[position] as usize) + self.value(self.arc_count + position)
    }

    /// Takes the bounds of a subproblem.
    pub fn restrict(&mut self, model: &Model, domain: &Domain) {
        for (arc, &capacity) in model.graph.capacity.iter().enumerate() {
            let share = |amount: i128| if amount == 0 { 0.0 } else { float(amount) / float(capacity) };
            self.bound_column(arc, share(domain.lower[arc]), share(domain.upper[arc]));
        }
        for position in 0..self.charged.len() {
            let arc = self.charged[position] as usize;
            self.bound_column(self.arc_count + position, 0.0, f64::from(domain.upper[arc] > 0));
            if domain.open[arc] {
                self.add_opening_row(position);
            }
        }
        self.bound_rows(|role| matches!(*role, RowRole::Opening(arc) if domain.open[arc]).then_some((1.0, 1.0)));
    }

    fn add_opening_row(&mut self, position: usize) {
        if !std::mem::replace(&mut self.has_opening_row[position], true) {
            let (arc, rest) = (self.charged[position], (self.arc_count + position) as u32);
            self.add_row(vec![(arc, 1.0), (rest, 1.0)], f64::NEG_INFINITY, 1.0, RowRole::Opening(arc as usize));
        }
    }

    pub fn set_reference(&mut self, model: &Model, scales: &[f64], reference: &ReferencePoint) {
        for (index, scale) in scales.iter().enumerate() {
            let is_shifted = reference.shifted.contains(&index);
            let most = if is_shifted { model.upper_bounds[index] + scale } else { reference.values[index] };
            let (least, most) = (model.lower_bounds[index] / scale - 1.0, most / scale + 1e-9);
            self.bound_column(self.arc_count + self.charged.len() + index, least.min(most), most);
        }
        let span = self.span;
        self.bound_rows(|role| {
            let RowRole::Reference(index) = *role else { return None };
            let (value, greatest) =
                (reference.values[index] / scales[index], model.upper_bounds[index] / scales[index]);
            let most = match reference.shifted.contains(&index) {
                true if value < greatest => value,
                true => greatest + 10.0,
                false => greatest + 2.0 * span,
            };
            Some((f64::NEG_INFINITY, most))
        });
    }

    pub fn add_cut(&mut self, model: &Model, cut: Cut) {
        let entries = self.entries(model, cut.terms.iter().map(|term| (term.arc, term.on_flow, term.on_opening)));
        self.add_row(entries, cut.least, f64::INFINITY, RowRole::Cut(cut));
    }

    /// Narrows the range of the number of open sites.
    pub fn limit_sites(&mut self, model: &Model, range: [usize; 2]) {
        for (side, sign) in [(0, 1.0), (1, -1.0)] {
            if std::mem::replace(&mut self.site_count[side], range[side]) != range[side] {
                self.add_cut(model, site_count(model, sign, range[side]));
            }
        }
    }

    /// Drops the cuts that are slack, and were at the last call too, if they are enough to be worth new factors.
    pub fn drop_slack_cuts(&mut self) {
        let mut is_kept = vec![true; self.lp.variable_count()];
        let first = self.first_row();
        for (row, (role, was_slack)) in (first..).zip(&mut self.rows) {
            let is_slack = self.lp.is_basic(row);
            let is_cut = matches!(&**role, RowRole::Cut(cut) if !matches!(cut.origin, Origin::Branching));
            is_kept[row as usize] = !(std::mem::replace(was_slack, is_slack) && is_slack && is_cut);
        }
        let mut flags = is_kept[first as usize..].iter();
        if flags.clone().filter(|&&is_kept| !is_kept).count() as f64 > DROPPED_SHARE * self.rows.len() as f64 {
            self.rows.retain(|_| flags.next() == Some(&true));
            self.lp.retain(&is_kept);
        }
    }

    /// Spares each clone from factoring the same basis.
    pub fn prepare(&mut self, workspace: &mut Workspace) {
        self.lp.prepare(workspace);
    }

    /// The node sets of the cuts that bind.
    pub fn binding_sets(&self) -> impl Iterator<Item = &[u32]> {
        self.multipliers().filter_map(|(role, _)| match role {
            RowRole::Cut(Cut { origin: Origin::NodeSet(nodes), .. }) => Some(&nodes[..]),
            _ => None,
        })
    }

    pub fn bytes(&self) -> usize {
        self.lp.bytes()
    }

    /// Solves the LP, or gives up after `pivots`. Returns its `t`, which is infinite if it has no solution.
    pub fn solve(
        &mut self,
        (model, domain): (&Model, &Domain),
        cutoff: f64,
        pivots: usize,
        (control, workspace): (&Control, &mut Workspace),
    ) -> (f64, LpStatus) {
        for _ in 0..MOST_PASSES {
            match self.lp.solve(cutoff, pivots, control, workspace) {
                LpStatus::Optimal if self.add_violated_rows(model, domain) => {}
                LpStatus::Infeasible => return (f64::INFINITY, LpStatus::Infeasible),
                status => return (self.lp.objective(), status),
            }
        }
        (self.lp.objective(), LpStatus::PivotLimit)
    }

    /// Adds the rows of the formulation that were left out and are now violated, and returns whether there were any.
    fn add_violated_rows(&mut self, model: &Model, domain: &Domain) -> bool {
        let before = self.lp.row_count();
        for position in 0..self.charged.len() {
            if self.opening(position) > 1.001 {
                self.add_opening_row(position);
            }
        }
        for (carrier, gated) in model.sites().filter(|&(carrier, _)| domain.is_free(carrier as usize)) {
            let opening = self.opening(self.position(carrier)) + LEAST_IMPLIED_VIOLATION;
            for &arc in gated {
                let share = self.value(arc as usize);
                if share > 1e-6 && share > opening * self.lp.upper_bound(arc) + 1e-6 {
                    self.add_cut(model, implied_bound(model, domain, [arc, carrier]));
                }
            }
        }
        self.lp.row_count() > before
    }

    pub fn read(&self, model: &Model, domain: &Domain, relaxed: &mut RelaxedSolution) {
        relaxed.flow.clear();
        relaxed.flow.extend(model.graph.capacity.iter().enumerate().map(|(arc, &most)| self.value(arc) * float(most)));
        self.slack_arcs.complete(model, &mut relaxed.flow);
        relaxed.opening.clear();
        relaxed.opening.resize(self.arc_count, 1.0);
        for (position, &arc) in self.charged.iter().enumerate().filter(|&(_, &arc)| !domain.open[arc as usize]) {
            relaxed.opening[arc as usize] = self.opening(position).min(1.0);
        }
    }

    /// Turns the LP's multipliers into a safe bound.
    pub fn prove(&self, model: &Model, domain: &Domain, safe_bound: &mut SafeDualBound) {
        let (mut weights, mut potentials) = (vec![0.0; model.objectives.len()], vec![0.0; model.graph.node_count()]);
        let mut cuts = Vec::new();
        for (role, multiplier) in self.multipliers() {
            match role {
                RowRole::Balance(node) => potentials[*node] = -multiplier,
                RowRole::Objective(index) => weights[*index] = (-multiplier).max(0.0),
                RowRole::Cut(cut) if multiplier > 0.0 => cuts.push((cut, multiplier)),
                _ => {}
            }
        }
        safe_bound.compute(model, domain, &weights, &potentials, &cuts);
    }
}
