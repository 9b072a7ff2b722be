//! One solve in floats: the dual simplex, and then the primal on the true costs, until both agree.

use super::simplex::{Budget, LpStatus, PRIMAL_TOLERANCE, Simplex, Workspace};
use crate::Control;

/// Taking a perturbation off may call for the other simplex again, but rarely more than once.
const MOST_TURNS: usize = 8;

impl Simplex {
    /// Pivots until the program is solved, its objective is known to pass `cutoff`, or `pivots` are spent.
    pub fn solve(&mut self, cutoff: f64, pivots: usize, control: &Control, workspace: &mut Workspace) -> LpStatus {
        let budget = &mut Budget { pivots, control };
        self.blocked = None;
        self.prepare(workspace);
        let (mut has_new_costs, is_oversized) = (!self.has_true_costs, self.has_oversized_working_set());
        if has_new_costs || is_oversized {
            self.compute_reduced_costs(workspace);
            self.extend_working_set(LpStatus::Optimal);
        }
        if is_oversized {
            self.choose_working_set();
        }
        loop {
            let status = self.solve_working_set(has_new_costs, cutoff, budget, workspace);
            if !self.extend_working_set(status) || matches!(status, LpStatus::PivotLimit | LpStatus::Unbounded) {
                return status;
            }
            has_new_costs = true;
        }
    }

    /// Factors the basis if that is due. Clones that are made afterwards share the factors.
    pub fn prepare(&mut self, workspace: &mut Workspace) {
        if self.basis.needs_factoring() {
            self.factorise(workspace);
        }
        self.make_free_rows_basic(workspace);
    }

    /// The reduced costs must be true. With new costs the last solution may still be feasible, and is tried first.
    fn solve_working_set(
        &mut self,
        mut has_new_costs: bool,
        cutoff: f64,
        budget: &mut Budget,
        workspace: &mut Workspace,
    ) -> LpStatus {
        self.blocked = None;
        for _ in 0..MOST_TURNS {
            if has_new_costs {
                self.settle(false);
                self.compute_values(workspace);
            }
            if !has_new_costs || !self.is_feasible() {
                self.settle(true);
                self.compute_values(workspace);
                let status = self.dual(cutoff, budget, workspace);
                if !self.has_true_costs {
                    self.compute_reduced_costs(workspace);
                    self.compute_values(workspace);
                }
                if status != LpStatus::Optimal {
                    return status;
                }
            }
            let status = self.primal(budget, workspace);
            has_new_costs = !self.true_bounds.is_empty();
            while let Some((index, lower, upper)) = self.true_bounds.pop() {
                (self.variables[index].lower, self.variables[index].upper) = (lower, upper);
            }
            if status != LpStatus::Optimal || (!has_new_costs && self.is_feasible()) {
                return status;
            }
        }
        LpStatus::PivotLimit
    }

    fn is_feasible(&self) -> bool {
        self.basis.basic.iter().all(|&index| self.variables[index as usize].violation() <= PRIMAL_TOLERANCE)
    }

    /// A row that has lost both bounds has none to rest on.
    fn make_free_rows_basic(&mut self, workspace: &mut Workspace) {
        let is_free = |this: &Self, index: u32| {
            let variable = &this.variables[index as usize];
            variable.lower == f64::NEG_INFINITY && variable.upper == f64::INFINITY
        };
        for row in 0..self.row_count() {
            let logical = self.basis.logicals()[row];
            if is_free(self, logical) && !self.is_basic(logical) {
                self.basis.tableau_column(logical as usize, &mut workspace.column);
                let rate = |position: &usize| workspace.column.values[*position].abs();
                let bounded = (0..self.row_count()).filter(|&position| !is_free(self, self.basis.basic[position]));
                let position = bounded.max_by(|a, b| rate(a).total_cmp(&rate(b))).expect("free rows are logicals");
                self.basis.replace(self.basis.basic[position], logical);
                self.factorise(workspace);
                self.has_true_costs = false;
            }
        }
    }
}
