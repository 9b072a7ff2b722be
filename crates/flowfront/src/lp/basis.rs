//! The constraint matrix with a factored basis: what the simplex in floats and the exact one have in common.
//!
//! Each row says that its entries add up to its own *logical* variable, whose bounds are the row's. So the right-hand
//! side is zero, and a row's dual value is its logical's reduced cost. Columns and logicals are numbered together, in
//! the order in which they were added, and a row goes by its logical's number.

use std::sync::Arc;

use super::elimination::Elimination;
use super::factor::Factor;
use super::sparse::{Lists, Scalar, SparseVector};
use crate::graph::NONE;

#[derive(Clone, Default)]
pub(super) struct Basis<S> {
    /// Clones share the matrix until one changes it.
    columns: Arc<Lists<(u32, S)>>,
    /// Only the working set, which holds all logicals and basic columns.
    rows: Arc<Lists<(u32, S)>>,
    is_working: Vec<bool>,
    working_count: usize,
    /// Each row's logical, and each variable's row or [`NONE`].
    logicals: Vec<u32>,
    row_of: Vec<u32>,
    /// The variable at each position, and each variable's position or [`NONE`].
    pub basic: Vec<u32>,
    pub position: Vec<u32>,
    /// `None` until it is next needed.
    factor: Option<Factor<S>>,
    step_of_row: Vec<u32>,
    row_of_step: Vec<u32>,
}

impl<S: Scalar> Basis<S> {
    pub fn variable_count(&self) -> usize {
        self.position.len()
    }

    #[inline(always)]
    pub fn is_basic(&self, variable: usize) -> bool {
        self.position[variable] != NONE
    }

    pub fn logicals(&self) -> &[u32] {
        &self.logicals
    }

    pub fn is_logical(&self, variable: usize) -> bool {
        self.row_of[variable] != NONE
    }

    /// A variable's entries, by the logicals of their rows.
    #[inline]
    pub fn entries(&self, variable: usize) -> impl Iterator<Item = (usize, &S)> {
        self.columns.at(variable).iter().map(|(row, value)| (self.logicals[*row as usize] as usize, value))
    }

    /// A variable's entries, by the indices of their rows.
    #[inline(always)]
    pub fn column(&self, variable: usize) -> &[(u32, S)] {
        self.columns.at(variable)
    }

    pub fn row_of(&self, logical: u32) -> usize {
        self.row_of[logical as usize] as usize
    }

    /// Whether the rows of the tableau have an entry for it.
    #[inline(always)]
    pub fn is_working(&self, variable: usize) -> bool {
        self.is_working[variable]
    }

    pub fn working_count(&self) -> usize {
        self.working_count
    }

    /// Logicals and basic columns are in it whatever their flags say.
    pub fn set_working_set(&mut self, mut is_working: Vec<bool>) {
        self.basic.iter().chain(&self.logicals).for_each(|&variable| is_working[variable as usize] = true);
        self.rows = self.columns.transposed(self.logicals.len(), |variable| is_working[variable]).into();
        self.working_count = is_working.iter().filter(|&&is_working| is_working).count();
        self.is_working = is_working;
    }

    pub fn add_to_working_set(&mut self, variable: usize) {
        if !std::mem::replace(&mut self.is_working[variable], true) {
            self.working_count += 1;
            self.columns.at(variable).iter().for_each(|(row, value)| {
                Arc::make_mut(&mut self.rows).push(*row as usize, (variable as u32, value.clone()))
            });
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<(u32, S)>() * (self.columns.size() + self.rows.size()) + self.factor.as_ref().map_or(0, Factor::bytes)
    }

    /// Adds a nonbasic column with entries in these rows.
    pub fn add_column(&mut self, entries: impl Iterator<Item = (u32, S)>) -> u32 {
        let variable = self.variable_count();
        Arc::make_mut(&mut self.columns).add(entries.map(|(logical, value)| (self.row_of[logical as usize], value)), 0);
        self.is_working.push(false);
        self.add_to_working_set(variable);
        self.row_of.push(NONE);
        self.position.push(NONE);
        variable as u32
    }

    /// Adds a row over these columns, whose logical is basic.
    pub fn add_row(&mut self, entries: impl Iterator<Item = (u32, S)>) -> u32 {
        let (logical, row) = (self.variable_count() as u32, self.basic.len() as u32);
        let columns = Arc::make_mut(&mut self.columns);
        columns.add([], 1);
        self.position.push(NONE);
        self.is_working.push(true);
        self.working_count += 1;
        let entries = entries.chain([(logical, S::MINUS_ONE)]);
        let entries = entries.inspect(|(variable, value)| columns.push(*variable as usize, (row, value.clone())));
        Arc::make_mut(&mut self.rows).add(entries.filter(|(variable, _)| self.is_working[*variable as usize]), 0);
        let entries = self.rows.at(row as usize);
        if let Some(factor) = &mut self.factor {
            let placed = entries.iter().map(|(variable, value)| (self.position[*variable as usize], value));
            factor
                .add_row(row, placed.filter(|(position, _)| *position != NONE).map(|(at, value)| (at, value.clone())));
        }
        self.position[logical as usize] = row;
        self.logicals.push(logical);
        self.basic.push(logical);
        [&mut self.row_of, &mut self.step_of_row, &mut self.row_of_step].into_iter().for_each(|list| list.push(row));
        logical
    }

    /// Keeps the flagged variables, in order. A column that goes must be nonbasic, and the logical of a row basic.
    pub fn retain(&mut self, is_kept: &[bool]) {
        let new_variable = numbered(is_kept.iter().copied());
        let new_row = numbered(self.logicals.iter().map(|&logical| is_kept[logical as usize]));
        let mut columns = Lists::with_capacity(is_kept.len() + 64, 2 * self.columns.size());
        for variable in (0..is_kept.len()).filter(|&variable| is_kept[variable]) {
            let entries = self.columns.at(variable).iter().map(|(row, value)| (new_row[*row as usize], value.clone()));
            columns.add(entries.filter(|(row, _)| *row != NONE), 2);
        }
        for list in [&mut self.logicals, &mut self.basic] {
            list.iter_mut().for_each(|variable| *variable = new_variable[*variable as usize]);
            list.retain(|&variable| variable != NONE);
        }
        for (indices, list) in [(&mut self.row_of, &self.logicals), (&mut self.position, &self.basic)] {
            indices.truncate(columns.len());
            indices.fill(NONE);
            (0..).zip(list).for_each(|(index, &variable)| indices[variable as usize] = index);
        }
        let (mut is_working, mut flags) = (std::mem::take(&mut self.is_working), is_kept.iter());
        is_working.retain(|_| flags.next() == Some(&true));
        (self.columns, self.factor) = (Arc::new(columns), None);
        self.set_working_set(is_working);
    }

    /// Takes another basis, which is factored when it is next needed.
    pub fn set_basic(&mut self, basic: Vec<u32>) {
        self.basic.iter().for_each(|&variable| self.position[variable as usize] = NONE);
        (0..).zip(&basic).for_each(|(position, &variable)| self.position[variable as usize] = position);
        basic.iter().for_each(|&variable| self.add_to_working_set(variable as usize));
        (self.basic, self.factor) = (basic, None);
    }

    /// Swaps a variable into the basis without a pivot.
    pub fn replace(&mut self, leaving: u32, entering: u32) {
        self.forget_factors();
        self.add_to_working_set(entering as usize);
        self.place(self.position[leaving as usize], entering);
    }

    pub fn forget_factors(&mut self) {
        self.factor = None;
    }

    fn place(&mut self, position: u32, entering: u32) {
        self.position[std::mem::replace(&mut self.basic[position as usize], entering) as usize] = NONE;
        self.position[entering as usize] = position;
    }

    pub fn needs_factoring(&self) -> bool {
        self.factor.as_ref().is_none_or(Factor::is_worn)
    }

    pub fn is_freshly_factored(&self) -> bool {
        self.factor.as_ref().is_some_and(Factor::is_fresh)
    }

    /// Factors the basis, which gives its variables new positions. If it is singular, logicals take the place of some
    /// columns, and the result is `false`.
    pub fn factorise(&mut self) -> bool {
        let (rows, basic) = (self.logicals.len(), self.basic.iter().copied());
        let is_logical = |variable: &u32| self.is_logical(*variable as usize);
        let mut chosen = Vec::with_capacity(rows);
        chosen.extend(basic.clone().filter(is_logical).chain(basic.filter(|it| !is_logical(it))));
        let Elimination { mut columns, mut pivots, mut step_of_row, mut lower, mut upper, work } =
            Elimination::new(&self.columns, &chosen, rows);
        let is_regular = columns.len() == rows;
        for (step, &logical) in step_of_row.iter_mut().zip(&self.logicals).filter(|(step, _)| **step == NONE) {
            *step = columns.len() as u32;
            columns.push(logical);
            pivots.push(S::MINUS_ONE);
            [&mut lower, &mut upper].into_iter().for_each(|triangle| triangle.add([], 0));
        }
        [&mut lower, &mut upper].into_iter().for_each(|triangle| triangle.renumber(&step_of_row));
        self.row_of_step.resize(rows, 0);
        (0..).zip(&step_of_row).for_each(|(row, &step)| self.row_of_step[step as usize] = row);
        self.set_basic(columns);
        (self.step_of_row, self.factor) = (step_of_row, Some(Factor::new(pivots, lower, upper, work)));
        is_regular
    }

    fn factor(&self) -> &Factor<S> {
        self.factor.as_ref().expect("a basis is factored before it is used")
    }

    /// Adds a multiple of a variable's column to a right-hand side for [`Self::solve`].
    #[inline]
    pub fn add_column_to(&self, side: &mut SparseVector<S>, variable: usize, factor: &S) {
        for (row, value) in self.columns.at(variable) {
            side.at(self.step_of_row[*row as usize]).add_product(factor, value);
        }
    }

    /// Writes a right-hand side as a sum of the basic columns, by position.
    pub fn solve(&self, side: &mut SparseVector<S>) {
        self.factor().solve(side);
    }

    /// By how much each basic variable falls when `variable` rises by 1.
    pub fn tableau_column(&self, variable: usize, column: &mut SparseVector<S>) {
        column.reset(self.basic.len());
        self.add_column_to(column, variable, &S::MINUS_ONE.negated());
        self.solve(column);
    }

    /// Turns `weights` on the positions into multipliers of the rows. `sum` gets the weighted sum of the tableau's
    /// rows: by how much the weighted basic variables fall when each variable rises by 1.
    pub fn combine_rows(&self, weights: &mut SparseVector<S>, sum: &mut SparseVector<S>) {
        self.factor().solve_transposed(weights);
        sum.reset(self.variable_count());
        weights.for_each(
            #[inline(always)]
            |step, multiplier| sum.add_multiple(multiplier, self.rows.at(self.row_of_step[step] as usize)),
        );
        sum.find_pattern();
    }

    /// One row of the tableau, and that of the inverse.
    pub fn tableau_row(&self, position: usize, inverse_row: &mut SparseVector<S>, row: &mut SparseVector<S>) {
        inverse_row.reset(self.basic.len());
        *inverse_row.at(position as u32) = S::MINUS_ONE.negated();
        self.combine_rows(inverse_row, row);
    }

    /// Makes `entering` basic at `position`; `column` is its tableau column.
    pub fn exchange(&mut self, position: usize, entering: usize, column: &SparseVector<S>) {
        self.factor.as_mut().expect("a basis is factored before it is used").exchange(position as u32, column);
        self.place(position as u32, entering as u32);
    }
}

/// Counts up over the flags that are set, with [`NONE`] for the others.
fn numbered(flags: impl Iterator<Item = bool>) -> Vec<u32> {
    let mut count = 0;
    let number = |is_set: bool| {
        count += u32::from(is_set);
        if is_set { count - 1 } else { NONE }
    };
    flags.map(number).collect()
}
