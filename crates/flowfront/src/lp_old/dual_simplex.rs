//! The bounded dual simplex, with steepest-edge pricing on a short list and Harris's (1973) ratio test.

use super::inverse::{DROP_TOLERANCE, DenseInverse, add_multiple, dot};
use super::program::{Lp, NO_POSITION, Row, Variable};
use crate::Control;
use crate::control::Counter;
use crate::num::simd::with_vectors;

const PIVOTS_PER_INVERSION: u32 = 400;
const PRIMAL_TOLERANCE: f64 = 1e-8;
pub(super) const DUAL_TOLERANCE: f64 = 1e-9;
const PIVOT_TOLERANCE: f64 = 1e-8;
/// How many of the most violated variables have their edges measured.
const SHORTLIST: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LpStatus {
    Optimal,
    /// The objective passed the cutoff.
    CutOff,
    Infeasible,
    /// Out of pivots.
    PivotLimit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum VariableId {
    Column(u32),
    Row(u32),
}

/// Buffers that pivots reuse.
#[derive(Default)]
pub(crate) struct Workspace {
    /// How the leaving variable moves with each tight row.
    on_rows: Vec<f64>,
    /// A number for each column, and for each base row.
    pub(super) on_columns: Vec<f64>,
    on_base: Vec<f64>,
    /// The nonbasic columns of the working set that move the leaving variable, with their rates.
    pivot_row: Vec<(u32, f64)>,
    /// How each basic column moves with the entering variable.
    on_basic: Vec<f64>,
    pub(super) trial: Vec<f64>,
    violated: Vec<(f64, VariableId)>,
    /// Each variable that may enter, with its rate and the distance of its reduced cost from zero.
    candidates: Vec<(VariableId, f64, f64)>,
    entries: Vec<(usize, f64)>,
    /// Since the last [`Self::report`].
    pivots: u64,
    singular_bases: u64,
}

impl Workspace {
    /// Adds the work since the last call to the run's statistics.
    pub fn report(&mut self, control: &Control) {
        control.count(Counter::LpPivots, std::mem::take(&mut self.pivots));
        (0..std::mem::take(&mut self.singular_bases))
            .for_each(|_| control.note_fallback("slack basis for a singular one"));
    }
}

impl Variable {
    #[inline(always)]
    fn violation(&self) -> f64 {
        // Unlike `max`, this needs no test for NaN.
        let (under, over) = (self.low - self.value, self.value - self.high);
        if under > over { under } else { over }
    }

    /// The way it can move off its bound: 1, −1, or 0 if it is fixed.
    #[inline(always)]
    pub(super) fn direction(&self) -> f64 {
        f64::from(i8::from(self.value < self.high) - i8::from(self.value > self.low))
    }
}

impl<T> Lp<T> {
    /// Pivots until the program is solved over its working set, its objective passes `cutoff`, or `pivots` are spent.
    pub fn solve(&mut self, cutoff: f64, pivots: usize, workspace: &mut Workspace) -> LpStatus {
        self.farkas_ray.clear();
        for count in 0..pivots {
            let is_stale =
                self.inverse.size() != self.basic.len() || self.pivots_since_inversion > PIVOTS_PER_INVERSION;
            if is_stale {
                with_vectors(
                    #[inline(always)]
                    || self.invert(workspace),
                );
            }
            if is_stale || count == 0 {
                with_vectors(
                    #[inline(always)]
                    || self.compute_values(workspace),
                );
            }
            if self.objective() > cutoff {
                return LpStatus::CutOff;
            }
            if let Some(status) = with_vectors(
                #[inline(always)]
                || self.pivot(workspace),
            ) {
                return status;
            }
        }
        LpStatus::PivotLimit
    }

    /// Inverts the basis afresh, and recomputes the reduced costs. A singular basis gives way to that of the slacks.
    #[inline(always)]
    fn invert(&mut self, workspace: &mut Workspace) {
        // Sparse columns first keep the elimination sparse.
        let last = self.columns.len() as u32;
        self.basic.sort_by_cached_key(|&column| {
            let count = self.tight.iter().filter(|&&row| self.rows[row as usize].coefficients.at(column).is_some());
            (column + 1 == last, count.count())
        });
        (0..).zip(&self.basic).for_each(|(position, &column)| self.columns[column as usize].position = position);
        let entries = self.tight.iter().enumerate().flat_map(|(position, &row)| {
            let entries = self.rows[row as usize].coefficients.entries.iter();
            let placed = entries.map(|&(column, value)| (self.columns[column as usize].position, value));
            placed
                .filter(|&(column, _)| column != NO_POSITION)
                .map(move |(column, value)| (position, column as usize, value))
        });
        self.inverse = DenseInverse::inverse_of(self.basic.len(), entries).unwrap_or_else(|| {
            workspace.singular_bases += 1;
            self.basic.drain(..).for_each(|column| self.columns[column as usize].position = NO_POSITION);
            self.tight.drain(..).for_each(|row| self.rows[row as usize].activity.position = NO_POSITION);
            DenseInverse::default()
        });
        self.pivots_since_inversion = 0;
        self.compute_reduced_costs();
    }

    fn compute_reduced_costs(&mut self) {
        self.columns.iter_mut().for_each(|column| column.reduced_cost = 0.0);
        let objective = self.columns.last_mut().expect("there is an objective");
        objective.reduced_cost = 1.0;
        let objective = objective.position;
        for (position, &row) in self.tight.iter().enumerate() {
            let Row { coefficients, activity, .. } = &mut self.rows[row as usize];
            activity.reduced_cost =
                if objective == NO_POSITION { 0.0 } else { self.inverse.at(objective as usize)[position] };
            for &(column, value) in &coefficients.entries {
                self.columns[column as usize].reduced_cost -= activity.reduced_cost * value;
            }
        }
        for index in 0..self.working_set.len() {
            let column = self.working_set[index] as usize;
            self.bound_column(column, self.columns[column].low, self.columns[column].high);
        }
    }

    /// Works out the basic columns and the slack rows from the nonbasic variables.
    #[inline(always)]
    fn compute_values(&mut self, workspace: &mut Workspace) {
        self.basic.iter().for_each(|&column| self.columns[column as usize].value = 0.0);
        let (base, on_base) = (&self.base, &mut workspace.on_base);
        on_base.clear();
        on_base.resize(base.count, 0.0);
        let add_column = |on_base: &mut [f64], column: u32, amount: f64| {
            base.column(column).iter().for_each(|&(row, value)| on_base[row as usize] += value * amount);
        };
        let activity = |index: usize, row: &Row<T>, columns: &[Variable], on_base: &[f64]| -> f64 {
            let terms = row.coefficients.entries.iter().map(|&(column, value)| value * columns[column as usize].value);
            on_base.get(index).copied().unwrap_or_else(|| terms.sum())
        };
        for (index, column) in (0..).zip(&self.columns).filter(|(_, column)| column.value != 0.0) {
            add_column(on_base, index, column.value);
        }
        let tight = self.tight.iter().map(|&row| (row as usize, &self.rows[row as usize]));
        workspace.on_rows.clear();
        workspace.on_rows.extend(tight.map(|(at, row)| row.activity.value - activity(at, row, &self.columns, on_base)));
        for (position, &column) in self.basic.iter().enumerate() {
            let value = dot(self.inverse.at(position), &workspace.on_rows);
            self.columns[column as usize].value = value;
            add_column(on_base, column, value);
        }
        for (index, row) in self.rows.iter_mut().enumerate().filter(|(_, row)| row.activity.position == NO_POSITION) {
            row.activity.value = activity(index, row, &self.columns, on_base);
        }
    }

    #[inline(always)]
    fn variable(&mut self, id: VariableId) -> &mut Variable {
        match id {
            VariableId::Column(column) => &mut self.columns[column as usize],
            VariableId::Row(row) => &mut self.rows[row as usize].activity,
        }
    }

    /// Makes one pivot, or says why there is none to make.
    #[inline(always)]
    fn pivot(&mut self, workspace: &mut Workspace) -> Option<LpStatus> {
        let Some(leaving) = self.leaving(workspace) else { return Some(LpStatus::Optimal) };
        let &mut Variable { value, low, high, .. } = self.variable(leaving);
        let (way, bound) = if value < low { (1.0, low) } else { (-1.0, high) };
        self.compute_pivot_row(leaving, workspace);
        let Some((entering, rate, distance)) = self.entering(way, workspace) else {
            self.farkas_ray.extend(self.tight.iter().zip(&workspace.on_rows).map(|(&row, rate)| (row, -way * rate)));
            if let VariableId::Row(row) = leaving {
                self.farkas_ray.push((row, way));
            }
            return Some(LpStatus::Infeasible);
        };
        let dual_step = way * distance / rate.abs();
        if dual_step != 0.0 {
            for &(column, rate) in &workspace.pivot_row {
                self.columns[column as usize].reduced_cost -= dual_step * rate;
            }
            for (&row, rate) in self.tight.iter().zip(&workspace.on_rows) {
                self.rows[row as usize].activity.reduced_cost -= dual_step * rate;
            }
        }
        self.update_values(entering, (bound - value) / rate, workspace);
        let variable = self.variable(leaving);
        (variable.value, variable.reduced_cost) = (bound, dual_step);
        self.update_inverse(leaving, entering, rate, workspace);
        self.pivots_since_inversion += 1;
        workspace.pivots += 1;
        None
    }

    /// The steepest of the few most violated variables. Leaves its rates in `workspace.on_rows`.
    #[inline(always)]
    fn leaving(&self, workspace: &mut Workspace) -> Option<VariableId> {
        let basic =
            self.basic.iter().map(|&column| (self.columns[column as usize].violation(), VariableId::Column(column)));
        let rows = (0..).zip(&self.rows).map(|(index, row)| (row.activity.violation(), VariableId::Row(index)));
        workspace.violated.clear();
        workspace.violated.extend(basic.chain(rows).filter(|&(violation, _)| violation > PRIMAL_TOLERANCE));
        if workspace.violated.len() > SHORTLIST {
            workspace.violated.select_nth_unstable_by(SHORTLIST, |a, b| b.0.total_cmp(&a.0));
            workspace.violated.truncate(SHORTLIST);
        }
        let (mut best, mut steepest) = (None, -1.0);
        for &(violation, id) in &workspace.violated {
            workspace.trial.clear();
            match id {
                VariableId::Column(column) => {
                    workspace.trial.extend(self.inverse.at(self.columns[column as usize].position as usize))
                }
                VariableId::Row(row) => {
                    workspace.trial.resize(self.tight.len(), 0.0);
                    for &(column, value) in &self.rows[row as usize].coefficients.entries {
                        let position = self.columns[column as usize].position;
                        if position != NO_POSITION {
                            add_multiple(&mut workspace.trial, value, self.inverse.at(position as usize));
                        }
                    }
                }
            }
            let length = dot(&workspace.trial, &workspace.trial) + f64::from(matches!(id, VariableId::Row(_)));
            if violation * violation > steepest * length {
                (best, steepest) = (Some(id), violation * violation / length);
                std::mem::swap(&mut workspace.trial, &mut workspace.on_rows);
            }
        }
        best
    }

    #[inline(always)]
    fn compute_pivot_row(&self, leaving: VariableId, workspace: &mut Workspace) {
        workspace.on_columns.clear();
        workspace.on_columns.resize(self.columns.len(), 0.0);
        workspace.on_base.fill(0.0);
        let mut add_row = |row: u32, factor: f64| {
            if let Some(on_base) = workspace.on_base.get_mut(row as usize) {
                return *on_base = factor;
            }
            for &(column, value) in &self.rows[row as usize].coefficients.entries {
                workspace.on_columns[column as usize] += factor * value;
            }
        };
        if let VariableId::Row(row) = leaving {
            add_row(row, 1.0);
        }
        for (&row, rate) in self.tight.iter().zip(&mut workspace.on_rows) {
            if rate.abs() > DROP_TOLERANCE {
                add_row(row, -*rate);
            } else {
                *rate = 0.0;
            }
        }
        workspace.pivot_row.clear();
        let (on_columns, on_base) = (&workspace.on_columns[..], &workspace.on_base[..]);
        for &column in self.working_set.iter().filter(|&&it| self.columns[it as usize].position == NO_POSITION) {
            let mut rate = on_columns[column as usize];
            for &(row, value) in self.base.column(column) {
                rate += on_base[row as usize] * value;
            }
            if rate.abs() > DROP_TOLERANCE {
                workspace.pivot_row.push((column, rate));
            }
        }
    }

    /// The variable with the largest rate among those whose reduced costs reach zero first, or nearly so.
    #[inline(always)]
    fn entering(&self, way: f64, workspace: &mut Workspace) -> Option<(VariableId, f64, f64)> {
        let mut max_step = f64::INFINITY;
        workspace.candidates.clear();
        let mut consider = |id, variable: &Variable, rate: f64| {
            let direction = variable.direction();
            if rate * way * direction > PIVOT_TOLERANCE {
                let distance = (variable.reduced_cost * direction).max(0.0);
                if distance <= max_step * rate.abs() {
                    max_step = max_step.min((distance + DUAL_TOLERANCE) / rate.abs());
                    workspace.candidates.push((id, rate, distance));
                }
            }
        };
        for &(column, rate) in &workspace.pivot_row {
            consider(VariableId::Column(column), &self.columns[column as usize], rate);
        }
        for (&row, &rate) in self.tight.iter().zip(&workspace.on_rows) {
            consider(VariableId::Row(row), &self.rows[row as usize].activity, rate);
        }
        let first = workspace.candidates.iter().filter(|(_, rate, distance)| *distance <= max_step * rate.abs());
        first.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).copied()
    }

    /// Moves `entering` by `step`, and everything that depends on it.
    #[inline(always)]
    fn update_values(&mut self, entering: VariableId, step: f64, workspace: &mut Workspace) {
        workspace.entries.clear();
        workspace.on_columns.fill(0.0);
        match entering {
            VariableId::Row(row) => workspace.entries.push((self.rows[row as usize].activity.position as usize, 1.0)),
            VariableId::Column(column) => {
                let in_base = self.base.column(column).iter().map(|&(row, value)| (&self.rows[row as usize], value));
                let is_tight = |row: &Row<T>| row.activity.position != NO_POSITION;
                let others = self.rows[self.base.count..].iter().filter(|row| is_tight(row));
                let others = others.filter_map(|row| Some((row, row.coefficients.at(column)?)));
                for (row, value) in in_base.filter(|(row, _)| is_tight(row)).chain(others) {
                    workspace.entries.push((row.activity.position as usize, -value));
                }
                workspace.on_columns[column as usize] = step;
            }
        }
        workspace.on_basic.clear();
        for (position, &column) in self.basic.iter().enumerate() {
            let cells = self.inverse.at(position);
            let mut rate = 0.0;
            for &(row, value) in &workspace.entries {
                rate += cells[row] * value;
            }
            workspace.on_basic.push(rate);
            workspace.on_columns[column as usize] = rate * step;
            self.columns[column as usize].value += rate * step;
        }
        for row in self.rows.iter_mut().filter(|row| row.activity.position == NO_POSITION) {
            let moves =
                row.coefficients.entries.iter().map(|&(column, value)| value * workspace.on_columns[column as usize]);
            row.activity.value += moves.sum::<f64>();
        }
        self.variable(entering).value += step;
    }

    /// Writes `entering` in terms of `leaving`, whose `rate` on it this is, throughout the inverse.
    #[inline(always)]
    fn update_inverse(&mut self, leaving: VariableId, entering: VariableId, rate: f64, workspace: &mut Workspace) {
        let scale = -rate.recip();
        if let VariableId::Row(row) = leaving {
            self.rows[row as usize].activity.position = self.tight.len() as u32;
            self.tight.push(row);
            self.inverse.push_column();
            (0..self.basic.len()).for_each(|position| self.inverse.at_mut(position)[self.tight.len() - 1] = 0.0);
            workspace.on_rows.push(-1.0);
        }
        for (position, &moves) in
            workspace.on_basic.iter().enumerate().filter(|(_, moves)| moves.abs() > DROP_TOLERANCE)
        {
            add_multiple(self.inverse.at_mut(position), moves * scale, &workspace.on_rows);
        }
        match entering {
            VariableId::Column(column) => {
                self.columns[column as usize].position = self.basic.len() as u32;
                self.columns[column as usize].reduced_cost = 0.0;
                self.basic.push(column);
                add_multiple(self.inverse.push_row(), scale, &workspace.on_rows);
            }
            VariableId::Row(row) => {
                let position = std::mem::replace(&mut self.rows[row as usize].activity.position, NO_POSITION);
                self.inverse.swap_remove_column(position as usize);
                self.tight.swap_remove(position as usize);
                if let Some(&moved) = self.tight.get(position as usize) {
                    self.rows[moved as usize].activity.position = position;
                }
            }
        }
        if let VariableId::Column(column) = leaving {
            let position = std::mem::replace(&mut self.columns[column as usize].position, NO_POSITION);
            self.inverse.swap_remove_row(position as usize);
            self.basic.swap_remove(position as usize);
            if let Some(&moved) = self.basic.get(position as usize) {
                self.columns[moved as usize].position = position;
            }
        }
    }
}
