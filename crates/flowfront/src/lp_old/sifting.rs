//! Sifting: pivots price only a working set of columns, and the others are priced when a solve ends.
//!
//! In a network with many more arcs than nodes, most arcs are closed or far too dear to enter.

use std::sync::Arc;

use super::dual_simplex::{DUAL_TOLERANCE, LpStatus, Workspace};
use super::program::{Lp, NO_POSITION, Row};
use crate::graph::ForwardStar;

/// A copy by column of the program's first rows, so that a pivot need not read their other columns.
pub(super) struct BaseRows {
    pub count: usize,
    /// For each column, its rows and entries.
    columns: ForwardStar<(u32, f64)>,
}

impl BaseRows {
    pub(super) fn new<T>(rows: &[Row<T>], column_count: usize) -> Self {
        let (mut columns, mut entries) = (Vec::new(), Vec::new());
        for (index, row) in (0..).zip(rows) {
            columns.extend(row.coefficients.entries.iter().map(|&(column, _)| column));
            entries.extend(row.coefficients.entries.iter().map(|&(_, value)| (index, value)));
        }
        Self { count: rows.len(), columns: ForwardStar::new(column_count, &columns).map(|&at| entries[at as usize]) }
    }

    #[inline(always)]
    pub fn column(&self, column: u32) -> &[(u32, f64)] {
        self.columns.at(column as usize)
    }
}

impl<T> Lp<T> {
    /// Declares that the rows so far are never dropped.
    pub fn fix_base_rows(&mut self) {
        self.base = Arc::new(BaseRows::new(&self.rows, self.columns.len()));
    }

    /// Makes a working set of the basic columns, and of about `size` others whose reduced costs are nearest to zero.
    pub fn choose_working_set(&mut self, size: usize, workspace: &mut Workspace) {
        let distances = &mut workspace.trial;
        distances.clear();
        distances.extend(self.columns.iter().filter(|it| it.low < it.high).map(|it| it.reduced_cost.abs()));
        let most = match distances.len() > size {
            true => *distances.select_nth_unstable_by(size, f64::total_cmp).1 + DUAL_TOLERANCE,
            false => f64::INFINITY,
        };
        let kept = (0..)
            .zip(&self.columns)
            .filter(|(_, it)| it.position != NO_POSITION || (it.low < it.high && it.reduced_cost.abs() <= most));
        self.working_set.clear();
        self.working_set.extend(kept.map(|(column, _)| column));
    }

    /// Prices the other columns after a solve that ended with `status`. Those that put it in doubt join the working
    /// set; returns whether there were any.
    pub fn extend_working_set(&mut self, status: LpStatus, workspace: &mut Workspace) -> bool {
        let reduced_costs = &mut workspace.on_columns;
        reduced_costs.clear();
        reduced_costs.resize(self.columns.len() - 1, 0.0);
        reduced_costs.push(1.0);
        for row in self.tight.iter().map(|&row| &self.rows[row as usize]).filter(|it| it.activity.reduced_cost != 0.0) {
            for &(column, value) in &row.coefficients.entries {
                reduced_costs[column as usize] -= row.activity.reduced_cost * value;
            }
        }
        self.working_set.iter().for_each(|&column| reduced_costs[column as usize] = f64::NAN);
        let before = self.working_set.len();
        for (index, &reduced_cost) in reduced_costs.iter().enumerate().filter(|(_, cost)| !cost.is_nan()) {
            let column = &mut self.columns[index];
            column.reduced_cost = reduced_cost;
            let (direction, low, high) = (column.direction(), column.low, column.high);
            if reduced_cost * direction < -DUAL_TOLERANCE || (status == LpStatus::Infeasible && direction != 0.0) {
                self.bound_column(index, low, high);
                self.working_set.push(index as u32);
            }
        }
        self.working_set.len() > before
    }
}
