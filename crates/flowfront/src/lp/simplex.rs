//! The revised simplex in floats. It proposes a basis and multipliers, and proves nothing.
//!
//! Variables, rows, bounds and costs may change between solves, and each solve goes on from the last basis: by the
//! dual simplex to a feasible one, and by the primal simplex from there. Everything is held scaled by powers of two.

use oorandom::Rand32;

use super::basis::Basis;
use super::sparse::{BitSet, SparseVector};
use crate::Control;
use crate::control::Counter;

pub(super) const PRIMAL_TOLERANCE: f64 = 1e-8;
pub(super) const DUAL_TOLERANCE: f64 = 1e-9;
pub(super) const PIVOT_TOLERANCE: f64 = 1e-8;
/// After this many pivots in a row without progress, costs or bounds are perturbed.
pub(super) const STALL: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LpStatus {
    Optimal,
    /// The objective passed the cutoff.
    CutOff,
    Infeasible,
    Unbounded,
    /// Out of pivots.
    PivotLimit,
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    pub reduced_cost: f64,
    /// The way it can move off its bound: 1, −1, or 0 if it is basic or fixed.
    pub direction: f64,
    /// The squared length of its edge, or an estimate: in the dual while it is basic, and else in the primal.
    pub weight: f64,
    pub cost: f64,
    /// How much of the caller's makes 1 here.
    pub scale: f64,
}

impl Variable {
    #[inline(always)]
    pub fn violation(&self) -> f64 {
        // Unlike `max`, this needs no test for NaN.
        let (under, over) = (self.lower - self.value, self.value - self.upper);
        if under > over { under } else { over }
    }

    /// Makes it nonbasic at its upper bound or its lower; if that one is infinite, at the other.
    #[inline(always)]
    pub fn rest(&mut self, at_upper: bool) {
        let at_upper = (at_upper && self.upper < f64::INFINITY) || self.lower == f64::NEG_INFINITY;
        (self.value, self.direction) = if at_upper { (self.upper, -1.0) } else { (self.lower, 1.0) };
        if self.lower == self.upper {
            self.direction = 0.0;
        }
    }
}

/// The pivots that a solve may still make.
pub(super) struct Budget<'a> {
    pub pivots: usize,
    pub control: &'a Control,
}

impl Budget<'_> {
    /// `false` if none is left, or the run is stopped.
    pub fn spend(&mut self) -> bool {
        if self.pivots == 0 || (self.pivots.is_multiple_of(128) && self.control.is_stopped()) {
            return false;
        }
        self.pivots -= 1;
        true
    }
}

/// Buffers that pivots reuse.
#[derive(Clone, Default)]
pub(crate) struct Workspace {
    pub(super) column: SparseVector<f64>,
    pub(super) row: SparseVector<f64>,
    pub(super) inverse_row: SparseVector<f64>,
    /// The positions that are out of bounds in the dual simplex, and the variables that may enter in the primal.
    pub(super) infeasible: BitSet,
    /// Each variable that blocks a step, with its rate and its distance.
    pub(super) candidates: Vec<(usize, f64, f64)>,
    pub(super) pivots: u64,
    singular_bases: u64,
}

impl Workspace {
    /// Adds the work since the last call to the run's statistics.
    pub fn report(&mut self, control: &Control) {
        control.count(Counter::LpPivots, std::mem::take(&mut self.pivots));
        (0..std::mem::take(&mut self.singular_bases)).for_each(|_| control.note_fallback("slacks in a singular basis"));
    }
}

#[derive(Clone, Default)]
pub(crate) struct Simplex {
    pub(super) basis: Basis<f64>,
    pub(super) variables: Vec<Variable>,
    /// How much of the caller's objective makes 1 here.
    pub(super) cost_scale: f64,
    /// Whether the reduced costs are those of the true costs, with no shift.
    pub(super) has_true_costs: bool,
    pub(super) objective: f64,
    /// If it is infeasible: the basic variable that cannot reach its bounds, and the rows' multipliers that show it.
    pub(super) blocked: Option<(u32, Vec<(u32, f64)>)>,
    /// The bounds that the primal simplex has perturbed, as they were.
    pub(super) true_bounds: Vec<(usize, f64, f64)>,
}

/// The greatest power of two up to `size`, or 1 if there is none.
pub(crate) fn power_of_two(size: f64) -> f64 {
    if size.is_normal() { f64::from_bits(size.abs().to_bits() >> 52 << 52) } else { 1.0 }
}

impl Simplex {
    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub fn row_count(&self) -> usize {
        self.basis.basic.len()
    }

    pub fn is_basic(&self, variable: u32) -> bool {
        self.basis.is_basic(variable as usize)
    }

    pub fn bytes(&self) -> usize {
        self.basis.bytes() + size_of::<Variable>() * self.variables.len()
    }

    /// Adds a column without a cost. At least one bound is finite, and `size` is about that of its values.
    pub fn add_column(&mut self, entries: impl Iterator<Item = (u32, f64)>, bounds: [f64; 2], size: f64) -> u32 {
        let (scale, variables) = (power_of_two(size), &self.variables);
        self.has_true_costs = false;
        self.basis.add_column(entries.map(|(row, value)| (row, value * scale / variables[row as usize].scale)));
        self.add_variable(bounds, scale)
    }

    /// Adds a row. Its activity is about `size`, or else about that of its largest term.
    pub fn add_row(
        &mut self,
        entries: impl Iterator<Item = (u32, f64)> + Clone,
        bounds: [f64; 2],
        size: Option<f64>,
    ) -> u32 {
        let scaled = entries.map(|(column, value)| (column, value * self.variables[column as usize].scale));
        let scale =
            power_of_two(size.unwrap_or_else(|| scaled.clone().map(|(_, value)| value.abs()).fold(0.0, f64::max)));
        self.basis.add_row(scaled.map(|(column, value)| (column, value / scale)));
        self.add_variable(bounds, scale)
    }

    fn add_variable(&mut self, bounds: [f64; 2], scale: f64) -> u32 {
        let [lower, upper] = bounds.map(|bound| bound / scale);
        let variable =
            Variable { value: 0.0, lower, upper, reduced_cost: 0.0, direction: 0.0, weight: 1.0, cost: 0.0, scale };
        self.variables.push(variable);
        self.variables.len() as u32 - 1
    }

    /// Keeps the flagged variables, in order. A column that goes must be nonbasic, and a row basic.
    pub fn retain(&mut self, is_kept: &[bool]) {
        let mut flags = is_kept.iter();
        self.variables.retain(|_| flags.next() == Some(&true));
        self.basis.retain(is_kept);
        self.blocked = None;
    }

    /// Swaps a variable into the basis without a pivot.
    pub fn replace_basic(&mut self, leaving: u32, entering: u32) {
        self.basis.replace(leaving, entering);
    }

    #[inline]
    pub fn set_bounds(&mut self, variable: u32, [lower, upper]: [f64; 2]) {
        let variable = &mut self.variables[variable as usize];
        (variable.lower, variable.upper) = (lower / variable.scale, upper / variable.scale);
    }

    /// Sets every variable's cost.
    pub fn set_costs(&mut self, cost: impl Fn(u32) -> f64) {
        (0..).zip(&mut self.variables).for_each(|(index, variable)| variable.cost = cost(index) * variable.scale);
        // The mean exponent is not swayed by a few penalties.
        let sizes = self.variables.iter().filter(|it| it.cost.is_normal()).map(|it| it.cost.abs().to_bits() >> 52);
        let (total, count) = sizes.fold((0, 0), |(total, count), exponent| (total + exponent, count + 1));
        self.cost_scale = f64::from_bits(total.checked_div(count).unwrap_or(1023) << 52);
        self.variables.iter_mut().for_each(|variable| variable.cost /= self.cost_scale);
        self.has_true_costs = false;
    }

    #[inline]
    pub fn value(&self, variable: u32) -> f64 {
        let variable = &self.variables[variable as usize];
        variable.value * variable.scale
    }

    /// For a row, this is its dual value: positive on a lower side, negative on an upper one.
    #[inline]
    pub fn reduced_cost(&self, variable: u32) -> f64 {
        let variable = &self.variables[variable as usize];
        variable.reduced_cost * self.cost_scale / variable.scale
    }

    pub fn upper_bound(&self, variable: u32) -> f64 {
        self.variables[variable as usize].upper * self.variables[variable as usize].scale
    }

    pub fn objective(&self) -> f64 {
        self.objective * self.cost_scale
    }

    /// Each binding row's dual value; or, if it is infeasible, its multiplier in a Farkas ray.
    pub fn multipliers(&self) -> Vec<(u32, f64)> {
        match &self.blocked {
            Some((_, ray)) => {
                ray.iter().map(|&(row, value)| (row, value / self.variables[row as usize].scale)).collect()
            }
            None => {
                let binding =
                    self.basis.logicals().iter().filter(|&&row| self.variables[row as usize].reduced_cost != 0.0);
                binding.map(|&row| (row, self.reduced_cost(row))).collect()
            }
        }
    }

    /// Factors the basis afresh, and works out the reduced costs and the values again.
    pub(super) fn refactor(&mut self, workspace: &mut Workspace) {
        self.factorise(workspace);
        self.compute_reduced_costs(workspace);
        self.compute_values(workspace);
    }

    pub(super) fn factorise(&mut self, workspace: &mut Workspace) {
        if !self.basis.factorise() {
            workspace.singular_bases += 1;
            self.has_true_costs = false;
            self.settle(false);
        }
    }

    /// Those of the working set; the others stay as they were last priced.
    pub(super) fn compute_reduced_costs(&mut self, workspace: &mut Workspace) {
        let Workspace { inverse_row: costs, row: charged, .. } = workspace;
        costs.reset(self.row_count());
        for (position, &variable) in
            (0..).zip(&self.basis.basic).filter(|(_, it)| self.variables[**it as usize].cost != 0.0)
        {
            *costs.at(position) = self.variables[variable as usize].cost;
        }
        self.basis.combine_rows(costs, charged);
        for (index, variable) in
            self.variables.iter_mut().enumerate().filter(|(index, _)| self.basis.is_working(*index))
        {
            variable.reduced_cost = variable.cost - charged.values[index];
        }
        self.basis.basic.iter().for_each(|&variable| self.variables[variable as usize].reduced_cost = 0.0);
        self.has_true_costs = true;
    }

    /// Puts each nonbasic variable on a bound: the one it was on, or if `by_cost` the one its reduced cost favours.
    pub(super) fn settle(&mut self, by_cost: bool) {
        for (index, variable) in self.variables.iter_mut().enumerate() {
            if self.basis.is_basic(index) {
                variable.direction = 0.0;
            } else if (by_cost || variable.direction == 0.0) && variable.reduced_cost.abs() > DUAL_TOLERANCE {
                variable.rest(variable.reduced_cost < 0.0);
            } else {
                variable.rest(variable.direction < 0.0);
            }
        }
    }

    /// Works out the basic variables and the objective from the nonbasic ones.
    pub(super) fn compute_values(&mut self, workspace: &mut Workspace) {
        let side = &mut workspace.column;
        side.reset(self.row_count());
        self.basis.basic.iter().for_each(|&variable| self.variables[variable as usize].value = 0.0);
        self.objective = 0.0;
        for (index, variable) in self.variables.iter().enumerate().filter(|(_, variable)| variable.value != 0.0) {
            self.basis.add_column_to(side, index, &variable.value);
            self.objective += variable.value * variable.cost;
        }
        self.basis.solve(side);
        side.for_each(|position, &amount| {
            let variable = &mut self.variables[self.basis.basic[position] as usize];
            variable.value = -amount;
            self.objective -= amount * variable.cost;
        });
    }

    /// Moves `entering` by `step`, and makes it basic at `position`. The workspace holds the pivot's row and column.
    #[inline]
    pub(super) fn pivot(
        &mut self,
        (entering, step): (usize, f64),
        position: usize,
        at_upper: bool,
        workspace: &mut Workspace,
    ) {
        let (leaving, Variable { reduced_cost, .. }) = (self.basis.basic[position] as usize, self.variables[entering]);
        let dual_step = reduced_cost / workspace.column.values[position];
        self.objective += step * reduced_cost;
        self.basis.exchange(position, entering, &workspace.column);
        let variable = &mut self.variables[entering];
        (variable.value, variable.reduced_cost, variable.direction) = (variable.value + step, 0.0, 0.0);
        self.variables[leaving].reduced_cost = -dual_step;
        self.variables[leaving].rest(at_upper);
        workspace.pivots += 1;
    }

    /// Whether the pivot's row and column disagree on its entry, which tells that the factors have lost accuracy.
    pub(super) fn is_inaccurate(&self, entering: usize, position: usize, workspace: &Workspace) -> bool {
        let (in_row, in_column) = (workspace.row.values[entering], workspace.column.values[position]);
        let error = (in_row - in_column).abs();
        error.is_nan() || error > 1e-6 * in_column.abs()
    }

    /// Numbers from 1 to 2 that depend on nothing but the size of the program.
    pub(super) fn perturbations(&self) -> impl FnMut() -> f64 + use<> {
        let mut random = Rand32::new(self.variables.len() as u64);
        move || 1.0 + f64::from(random.rand_float())
    }
}
