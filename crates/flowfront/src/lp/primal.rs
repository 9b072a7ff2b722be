//! The primal simplex, with Devex pricing and the ratio test of Harris (1973).

use super::simplex::{Budget, DUAL_TOLERANCE, LpStatus, PIVOT_TOLERANCE, PRIMAL_TOLERANCE, STALL, Simplex, Workspace};

impl Simplex {
    /// Pivots from a feasible basis until no reduced cost has the wrong sign. It may leave bounds perturbed.
    pub(super) fn primal(&mut self, budget: &mut Budget, workspace: &mut Workspace) -> LpStatus {
        let mut stalled = 0;
        self.list_improving(workspace);
        workspace.infeasible.for_each(|index| self.variables[index].weight = 1.0);
        while let Some(entering) = self.steepest_column(workspace) {
            if !budget.spend() {
                return LpStatus::PivotLimit;
            }
            self.basis.tableau_column(entering, &mut workspace.column);
            let (position, length) = self.primal_ratio_test(entering, workspace);
            if length == f64::INFINITY {
                return LpStatus::Unbounded;
            }
            position.inspect(|&at| self.basis.tableau_row(at, &mut workspace.inverse_row, &mut workspace.row));
            let is_inaccurate = position.is_some_and(|at| self.is_inaccurate(entering, at, workspace));
            if !is_inaccurate {
                self.primal_step(entering, length, position, workspace);
            } else if self.basis.is_freshly_factored() {
                return LpStatus::PivotLimit;
            }
            stalled = if length > PRIMAL_TOLERANCE { 0 } else { stalled + 1 };
            if stalled == STALL {
                self.perturb_bounds();
                stalled = 0;
            }
            if is_inaccurate || self.basis.needs_factoring() {
                self.refactor(workspace);
                self.list_improving(workspace);
            }
        }
        LpStatus::Optimal
    }

    fn list_improving(&self, workspace: &mut Workspace) {
        workspace.infeasible.reset(self.variables.len());
        let improving =
            self.variables.iter().enumerate().filter(|(_, it)| it.reduced_cost * it.direction < -DUAL_TOLERANCE);
        improving.for_each(|(index, _)| workspace.infeasible.insert(index));
    }

    fn perturb_bounds(&mut self) {
        let mut perturbation = self.perturbations();
        for &index in &self.basis.basic {
            let variable = &mut self.variables[index as usize];
            if variable.violation() > -PRIMAL_TOLERANCE && variable.lower < variable.upper {
                self.true_bounds.push((index as usize, variable.lower, variable.upper));
                let width = 1e-6 * (1.0 + variable.value.abs()) * perturbation();
                (variable.lower, variable.upper) = (variable.lower - width, variable.upper + width);
            }
        }
    }

    fn steepest_column(&self, workspace: &Workspace) -> Option<usize> {
        let (mut best, mut steepest) = (None, -1.0);
        workspace.infeasible.for_each(|index| {
            let variable = &self.variables[index];
            if variable.reduced_cost.powi(2) > steepest * variable.weight {
                (best, steepest) = (Some(index), variable.reduced_cost.powi(2) / variable.weight);
            }
        });
        best
    }

    /// The position that blocks the step, unless the entering variable's own bound does, and the step's length.
    fn primal_ratio_test(&self, entering: usize, workspace: &mut Workspace) -> (Option<usize>, f64) {
        let (entering, candidates) = (&self.variables[entering], &mut workspace.candidates);
        let range = entering.upper - entering.lower;
        let mut longest = range;
        candidates.clear();
        workspace.column.for_each(|position, rate| {
            let variable = &self.variables[self.basis.basic[position] as usize];
            let falls = rate * entering.direction > 0.0;
            let distance = if falls { variable.value - variable.lower } else { variable.upper - variable.value };
            if rate.abs() > PIVOT_TOLERANCE && distance < f64::INFINITY && distance <= longest * rate.abs() {
                longest = longest.min((distance + PRIMAL_TOLERANCE).max(0.0) / rate.abs());
                candidates.push((position, rate.abs(), distance.max(0.0)));
            }
        });
        let blocking = candidates.iter().filter(|&&(_, rate, distance)| longest < range && distance <= longest * rate);
        let best = blocking.max_by(|a, b| a.1.total_cmp(&b.1));
        best.map_or((None, range), |&(position, rate, distance)| (Some(position), distance / rate))
    }

    fn primal_step(&mut self, entering: usize, length: f64, position: Option<usize>, workspace: &mut Workspace) {
        let Workspace { column, row, infeasible, .. } = workspace;
        let (basis, variables) = (&self.basis, &mut self.variables);
        let before = variables[entering];
        let step = length * before.direction;
        column.for_each(|at, rate| variables[basis.basic[at] as usize].value -= step * rate);
        let Some(position) = position else {
            variables[entering].rest(before.direction > 0.0);
            self.objective += step * before.reduced_cost;
            return infeasible.set(entering, false);
        };
        let pivot = column.values[position];
        // Weights only grow, so a new reference framework starts from time to time.
        let weight = if before.weight > 1e6 { 1.0 } else { before.weight } / (pivot * pivot);
        row.for_each(|index, &rate| {
            if !basis.is_basic(index) {
                let variable = &mut variables[index];
                variable.reduced_cost -= before.reduced_cost / pivot * rate;
                variable.weight = variable.weight.max(weight * rate * rate);
                infeasible.set(index, variable.reduced_cost * variable.direction < -DUAL_TOLERANCE);
            }
        });
        variables[basis.basic[position] as usize].weight = weight.max(1.0);
        (variables[entering].reduced_cost, variables[entering].weight) = (before.reduced_cost, 1.0);
        infeasible.set(entering, false);
        self.pivot((entering, step), position, pivot * before.direction < 0.0, workspace);
    }
}
