//! The dual simplex, with steepest-edge pricing (Forrest and Goldfarb 1992) and a ratio test that passes boxed
//! variables to their other bound, within Harris's (1973) tolerances.

use super::simplex::{Budget, DUAL_TOLERANCE, LpStatus, PIVOT_TOLERANCE, PRIMAL_TOLERANCE, STALL, Simplex, Workspace};

impl Simplex {
    /// Pivots until the basis is feasible. Reduced costs of the wrong sign are shifted first.
    pub(super) fn dual(&mut self, cutoff: f64, budget: &mut Budget, workspace: &mut Workspace) -> LpStatus {
        let mut stalled = 0;
        self.start_dual(workspace);
        loop {
            let Some(position) = self.steepest_row(workspace) else { return LpStatus::Optimal };
            if self.has_true_costs && self.objective() > cutoff {
                return LpStatus::CutOff;
            } else if !budget.spend() {
                return LpStatus::PivotLimit;
            }
            let (leaving, before) = (self.variables[self.basis.basic[position] as usize], self.objective);
            let way = if leaving.value > leaving.upper { 1.0 } else { -1.0 };
            self.basis.tableau_row(position, &mut workspace.inverse_row, &mut workspace.row);
            let entering = self.dual_ratio_test(way, leaving.violation(), workspace);
            entering.inspect(|&entering| self.basis.tableau_column(entering, &mut workspace.column));
            match entering {
                Some(entering) if !self.is_inaccurate(entering, position, workspace) => {
                    self.dual_pivot(entering, position, way, workspace);
                }
                _ if !self.basis.is_freshly_factored() && (entering.is_some() || leaving.violation() < 1e-5) => {
                    self.refactor_for_dual(workspace);
                }
                Some(_) => return LpStatus::PivotLimit,
                None => return self.block(position, way, workspace),
            }
            stalled = if self.objective > before + 1e-12 * before.abs() { 0 } else { stalled + 1 };
            if stalled == STALL {
                self.perturb_costs();
            } else if self.basis.needs_factoring() {
                self.refactor_for_dual(workspace);
            }
        }
    }

    fn start_dual(&mut self, workspace: &mut Workspace) {
        let mut perturbation = self.perturbations();
        for variable in self.variables.iter_mut().filter(|it| it.reduced_cost * it.direction < -10.0 * DUAL_TOLERANCE) {
            variable.reduced_cost = variable.direction * 1e-4 * perturbation();
            self.has_true_costs = false;
        }
        workspace.infeasible.reset(self.row_count());
        for (position, &variable) in self.basis.basic.iter().enumerate() {
            workspace.infeasible.set(position, self.variables[variable as usize].violation() > PRIMAL_TOLERANCE);
        }
    }

    /// Shifted reduced costs are kept, since working them out again would undo the shifts.
    fn refactor_for_dual(&mut self, workspace: &mut Workspace) {
        self.factorise(workspace);
        if self.has_true_costs {
            self.compute_reduced_costs(workspace);
        }
        self.compute_values(workspace);
        self.start_dual(workspace);
    }

    fn perturb_costs(&mut self) {
        let mut perturbation = self.perturbations();
        for variable in &mut self.variables {
            variable.reduced_cost += variable.direction * 1e-7 * (1.0 + variable.cost.abs()) * perturbation();
        }
        self.has_true_costs = false;
    }

    fn steepest_row(&self, workspace: &Workspace) -> Option<usize> {
        let (mut best, mut steepest) = (None, -1.0);
        workspace.infeasible.for_each(|position| {
            let variable = &self.variables[self.basis.basic[position] as usize];
            let squared = variable.violation().powi(2);
            if squared > steepest * variable.weight {
                (best, steepest) = (Some(position), squared / variable.weight);
            }
        });
        best
    }

    /// The entering variable. Those that the step passes, and that must flip, are left in `workspace.candidates`.
    fn dual_ratio_test(&self, way: f64, mut slope: f64, workspace: &mut Workspace) -> Option<usize> {
        let candidates = &mut workspace.candidates;
        candidates.clear();
        // No step passes a variable whose range alone would use up the slope.
        let mut longest = f64::INFINITY;
        workspace.row.for_each(|index, rate| {
            let variable = &self.variables[index];
            let rate = rate * way * variable.direction;
            let distance = variable.reduced_cost * variable.direction;
            // One branch for both tests is seldom taken, and so is predicted well.
            if (rate > PIVOT_TOLERANCE) & (distance <= longest * rate) {
                if rate * (variable.upper - variable.lower) >= slope {
                    longest = longest.min((distance.max(0.0) + DUAL_TOLERANCE) / rate);
                }
                candidates.push((index, rate, distance.max(0.0)));
            }
        });
        candidates.retain(|&(_, rate, distance)| distance <= longest * rate);
        let mut passed = 0;
        loop {
            let rest = &mut candidates[passed..];
            let step = rest.iter().map(|(_, rate, distance)| (distance + DUAL_TOLERANCE) / rate).reduce(f64::min)?;
            let (mut group, mut best) = (0, (0, 0.0));
            for at in 0..rest.len() {
                let (index, rate, distance) = rest[at];
                if distance <= step * rate {
                    slope -= rate * (self.variables[index].upper - self.variables[index].lower);
                    best = if rate > best.1 { (index, rate) } else { best };
                    rest.swap(group, at);
                    group += 1;
                }
            }
            if slope <= PRIMAL_TOLERANCE || group == 0 {
                candidates.truncate(passed);
                return (group > 0).then_some(best.0);
            }
            passed += group;
        }
    }

    fn dual_pivot(&mut self, entering: usize, position: usize, way: f64, workspace: &mut Workspace) {
        let Workspace { column, row, inverse_row, infeasible, candidates, .. } = workspace;
        let (basis, variables, pivot) = (&self.basis, &mut self.variables, column.values[position]);
        if variables[entering].reduced_cost * variables[entering].direction < 0.0 {
            variables[entering].reduced_cost = 0.0;
        }
        let mut length = 0.0;
        inverse_row.for_each(|_, value| length += value * value);
        basis.solve(inverse_row);
        column.for_each(|at, rate| {
            let (weight, ratio) = (&mut variables[basis.basic[at] as usize].weight, rate / pivot);
            *weight = (*weight + ratio * (ratio * length - 2.0 * inverse_row.values[at])).max(1e-4);
        });
        variables[entering].weight = (length / (pivot * pivot)).max(1e-4);
        let flipped = inverse_row;
        flipped.reset(basis.basic.len());
        for &(index, ..) in candidates.iter() {
            let (before, variable) = (variables[index].value, &mut variables[index]);
            variable.rest(variable.direction > 0.0);
            basis.add_column_to(flipped, index, &(variable.value - before));
            self.objective += (variable.value - before) * variable.reduced_cost;
        }
        if !candidates.is_empty() {
            basis.solve(flipped);
        }
        let leaving = &variables[basis.basic[position] as usize];
        let bound = if way > 0.0 { leaving.upper } else { leaving.lower };
        let step = (leaving.value - flipped.values[position] - bound) / pivot;
        for (changes, factor) in [(&*flipped, 1.0), (&*column, step)] {
            changes.for_each(|at, rate| {
                let variable = &mut variables[basis.basic[at] as usize];
                variable.value -= factor * rate;
                infeasible.set(at, variable.violation() > PRIMAL_TOLERANCE);
            });
        }
        let (reduced_cost, dual_step) = (variables[entering].reduced_cost, variables[entering].reduced_cost / pivot);
        if dual_step != 0.0 {
            row.for_each(|index, rate| {
                if !basis.is_basic(index) {
                    variables[index].reduced_cost -= dual_step * rate;
                }
            });
        }
        variables[entering].reduced_cost = reduced_cost;
        self.pivot((entering, step), position, way > 0.0, workspace);
        workspace.infeasible.set(position, self.variables[entering].violation() > PRIMAL_TOLERANCE);
    }

    /// Keeps the Farkas ray of a row in which no variable can enter.
    fn block(&mut self, position: usize, way: f64, workspace: &Workspace) -> LpStatus {
        let rates = self.basis.logicals().iter().map(|&row| (row, -way * workspace.row.values[row as usize]));
        self.blocked = Some((self.basis.basic[position], rates.filter(|(_, rate)| rate.abs() > 1e-12).collect()));
        LpStatus::Infeasible
    }
}
