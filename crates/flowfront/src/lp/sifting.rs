//! Sifting (Bixby and others 1992): pivots price only a working set of columns, and the rest when a solve ends.
//!
//! In a network with many more arcs than nodes, most arcs are closed or far too dear to enter.

use super::simplex::{DUAL_TOLERANCE, LpStatus, Simplex};

/// The working set has about this many nonbasic columns for each row.
const COLUMNS_PER_ROW: f64 = 1.5;
const LEAST_COLUMNS: usize = 200;

impl Simplex {
    fn wanted_columns(&self) -> usize {
        LEAST_COLUMNS + (COLUMNS_PER_ROW * self.row_count() as f64) as usize
    }

    pub(super) fn has_oversized_working_set(&self) -> bool {
        self.basis.working_count() >= 2 * (self.wanted_columns() + self.row_count())
    }

    /// Keeps the basic columns, and those whose reduced costs are nearest to zero. All must have been priced.
    pub(super) fn choose_working_set(&mut self) {
        let distance = |index: usize| {
            let variable = &self.variables[index];
            if variable.lower < variable.upper {
                variable.reduced_cost * if variable.direction < 0.0 { -1.0 } else { 1.0 }
            } else {
                f64::INFINITY
            }
        };
        let nonbasic = (0..self.variables.len()).filter(|&index| !self.basis.is_basic(index));
        let mut distances: Vec<_> = nonbasic.map(distance).collect();
        let most = distances.select_nth_unstable_by(self.wanted_columns(), f64::total_cmp).1.clamp(0.0, f64::MAX)
            + DUAL_TOLERANCE;
        let is_working: Vec<_> = (0..self.variables.len()).map(|index| distance(index) <= most).collect();
        self.basis.set_working_set(is_working);
    }

    /// Prices the other columns that can move, after a solve that ended with `status`. Those that put it in doubt join
    /// the working set; returns whether there were any.
    pub(super) fn extend_working_set(&mut self, status: LpStatus) -> bool {
        let before = self.basis.working_count();
        if before == self.variables.len() {
            return false;
        }
        let (mut duals, mut ray) = (vec![0.0; self.row_count()], vec![0.0; self.row_count()]);
        duals
            .iter_mut()
            .zip(self.basis.logicals())
            .for_each(|(dual, &row)| *dual = self.variables[row as usize].reduced_cost);
        for &(logical, rate) in self.blocked.iter().flat_map(|(_, ray)| ray) {
            ray[self.basis.row_of(logical)] = rate;
        }
        for (index, variable) in self.variables.iter_mut().enumerate() {
            if self.basis.is_working(index) || variable.lower == variable.upper {
                continue;
            }
            let total = |multipliers: &[f64]| -> f64 {
                self.basis.column(index).iter().map(|&(row, entry)| multipliers[row as usize] * entry).sum()
            };
            variable.reduced_cost = variable.cost - total(&duals);
            let helps = status == LpStatus::Infeasible && total(&ray) * variable.direction > 0.0;
            if helps || variable.reduced_cost * variable.direction < -DUAL_TOLERANCE {
                self.basis.add_to_working_set(index);
            }
        }
        self.basis.working_count() > before
    }
}
