//! A linear program with exact data, which is solved in floats and then checked, and finished, in fractions.

use super::exact::{Bounds, Entries, ExactSimplex, Verdict};
use super::simplex::{DUAL_TOLERANCE, LpStatus, Simplex, Workspace};
use super::sweep::Sweep;
use crate::Control;
use crate::halt::Halt;
use crate::num::rational::Rational;

/// Floats get this many pivots for each variable. Past that they are likely to be cycling.
const PIVOTS_PER_VARIABLE: usize = 30;

#[derive(Clone, Default)]
pub(crate) struct Lp {
    pub float: Simplex,
    pub(super) exact: ExactSimplex,
    workspace: Workspace,
}

fn floats([lower, upper]: &Bounds) -> [f64; 2] {
    [lower.as_ref().map_or(f64::NEG_INFINITY, Rational::to_f64), upper.as_ref().map_or(f64::INFINITY, Rational::to_f64)]
}

impl Lp {
    /// Adds a column whose values are about `size`. During a sweep it needs its two `costs`, and a lower bound of 0.
    pub fn add_column(&mut self, entries: &[(u32, Rational)], bounds: Bounds, size: f64, costs: &[Rational]) -> u32 {
        let column = self.float.add_column(entries.iter().map(|(row, it)| (*row, it.to_f64())), floats(&bounds), size);
        self.exact.add_column(entries, bounds, costs);
        column
    }

    pub fn add_row(&mut self, entries: &[(u32, Rational)], bounds: Bounds, size: Option<f64>) -> u32 {
        let row = self.float.add_row(entries.iter().map(|(column, it)| (*column, it.to_f64())), floats(&bounds), size);
        self.exact.add_row(entries, bounds);
        row
    }

    /// Keeps the flagged variables, in order. In the floats' basis, a column that goes is nonbasic and a row basic.
    pub fn retain(&mut self, is_kept: &[bool]) {
        self.exact.retain(is_kept, self.float.basis.basic.clone());
        self.float.retain(is_kept);
    }

    pub fn bounds(&self, variable: u32) -> &Bounds {
        &self.exact.bounds[variable as usize]
    }

    pub fn set_bounds(&mut self, variable: u32, bounds: Bounds) {
        self.float.set_bounds(variable, floats(&bounds));
        self.exact.bounds[variable as usize] = bounds;
    }

    /// Solves in floats, for the costs that they were last given.
    pub fn approximate(&mut self, cutoff: f64, control: &Control) -> Result<LpStatus, Halt> {
        let pivots = PIVOTS_PER_VARIABLE * (self.float.variable_count() + 10);
        let status = self.float.solve(cutoff, pivots, control, &mut self.workspace);
        self.workspace.report(control);
        if status == LpStatus::PivotLimit && control.is_stopped() { Err(Halt::Stopped) } else { Ok(status) }
    }

    /// The objective in floats after these changes of bounds and a few pivots, which are all made on a copy.
    pub fn try_bounds(&mut self, changes: &[(u32, Bounds)], cutoff: f64, pivots: usize, control: &Control) -> f64 {
        let mut trial = self.float.clone();
        changes.iter().for_each(|(variable, bounds)| trial.set_bounds(*variable, floats(bounds)));
        let status = trial.solve(cutoff, pivots, control, &mut self.workspace);
        if status == LpStatus::Infeasible { f64::INFINITY } else { trial.objective() }
    }

    /// From an optimum in floats, minimises each of these costs in turn without leaving the optima of those before.
    pub fn break_ties(&mut self, costs: &[Vec<Rational>], control: &Control) -> Result<(), Halt> {
        let (mut frozen, mut status) = (Vec::new(), Ok(LpStatus::Optimal));
        for costs in costs {
            if !matches!(status, Ok(LpStatus::Optimal)) {
                break;
            }
            for (index, variable) in self.float.variables.iter_mut().enumerate() {
                if variable.reduced_cost * variable.direction > 10.0 * DUAL_TOLERANCE {
                    frozen.push((index, *variable));
                    (variable.lower, variable.upper, variable.direction) = (variable.value, variable.value, 0.0);
                }
            }
            self.float.set_costs(|variable| costs[variable as usize].to_f64());
            status = self.approximate(f64::INFINITY, control);
        }
        for (index, before) in frozen {
            let variable = &mut self.float.variables[index];
            (variable.lower, variable.upper, variable.direction) = (before.lower, before.upper, before.direction);
        }
        status.map(drop)
    }

    /// Minimises the cost vectors in order, exactly, from the basis of the floats. They then have the final one.
    pub fn certify(&mut self, costs: Vec<Vec<Rational>>, control: &Control) -> Result<Verdict, Halt> {
        let float = &self.float;
        let is_at_upper = |variable: u32| match float.variables[variable as usize] {
            // Two bounds that floats cannot tell apart.
            it if it.direction == 0.0 => it.reduced_cost < 0.0,
            it => it.direction < 0.0,
        };
        self.exact.start(float.basis.basic.clone(), is_at_upper);
        let mut verdict = self.exact.make_feasible(float.blocked.as_ref().map(|(variable, _)| *variable), control)?;
        if let Verdict::Optimal = verdict {
            self.exact.set_costs(costs);
            verdict = self.exact.minimise(control)?;
        }
        self.share_basis();
        Ok(verdict)
    }

    /// Gives the floats the exact basis.
    pub fn share_basis(&mut self) {
        if self.exact.basis.basic.iter().any(|&variable| !self.float.is_basic(variable)) {
            self.float.basis.set_basic(self.exact.basis.basic.clone());
            self.float.has_true_costs = false;
        }
        self.float.variables.iter_mut().zip(&self.exact.directions).for_each(|(it, &way)| it.direction = way.into());
    }

    /// Each variable's value in the last exact solution.
    pub fn values(&self) -> &[Rational] {
        &self.exact.values
    }

    /// For each cost vector of the last exact optimum, each variable's reduced cost. That of a row is its dual value.
    pub fn reduced_costs(&self) -> &[Vec<Rational>] {
        &self.exact.reduced_costs
    }

    /// Starts a sweep from the last exact optimum, which had two cost vectors. One that is `screened` takes no new column.
    pub fn sweep(&self, is_screened: bool) -> Sweep {
        Sweep::new(&self.exact, is_screened)
    }

    /// The next variable to enter in a sweep, and its λ; `None` if the basis is optimal for all greater λ.
    pub fn next_breakpoint(&mut self, sweep: &mut Sweep) -> Option<(u32, Rational)> {
        sweep.next_breakpoint(&mut self.exact)
    }

    /// Lets a variable enter in a sweep, and returns how the variables changed; or else the ray along which
    /// it can move without end.
    pub fn pivot(
        &mut self,
        sweep: &mut Sweep,
        entering: u32,
        control: &Control,
    ) -> Result<Result<Entries, Entries>, Halt> {
        sweep.pivot(&mut self.exact, entering as usize, control)
    }
}
