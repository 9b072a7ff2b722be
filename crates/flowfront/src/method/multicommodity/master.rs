//! The exact optimum of a program's relaxation.
//!
//! Floats propose a basis, and fractions check it. Rows and paths that were left out are checked in fractions too, so
//! the optimum is that of the whole program.

use dashu_ratio::RBig;

use super::paths::{Pricing, improving_in_order};
use super::relaxation::{Relaxation, Source, merged};
use crate::graph::NONE;
use crate::halt::Halt;
use crate::lp::{Entries, LpStatus, Verdict};
use crate::num::rational::Rational;
use crate::reduce::expansion::{Form, Program};
use crate::reduce::{Flow, Solution};

/// A solution of a program, which pays for just the gates that it uses.
#[derive(Clone)]
pub(super) struct Plan {
    /// One for each objective.
    pub values: Vec<Rational>,
    /// By rising variable.
    pub amounts: Entries,
    pub open: Vec<u32>,
}

impl Plan {
    pub fn value(&self, form: &[Rational]) -> Rational {
        form.iter().zip(&self.values).map(|(weight, value)| weight * value).sum()
    }

    pub fn solution(&self, program: &Program) -> Solution {
        let (question, values): (_, Vec<_>) = (&program.question, self.values.iter().map(Rational::to_big).collect());
        let misses = question.goals.iter().map(|goal| goal.miss(&values[goal.objective])).collect();
        let solution =
            Solution::new(values.into_iter().take(question.criterion_count), Flow::Fractional(big(&self.amounts)));
        Solution { misses, open: Some(self.open.clone()), ..solution }
    }
}

pub(super) fn big(entries: &[(u32, Rational)]) -> Vec<(u32, RBig)> {
    entries.iter().map(|(index, value)| (*index, value.to_big())).collect()
}

/// The gates that are open if just the columns that are `used` are, rising.
pub(super) fn open_gates(program: &Program, is_used: impl Fn(u32) -> bool) -> Vec<u32> {
    let (mut open, mut is_needed) = (Vec::new(), false);
    for (index, gate) in program.gates.iter().enumerate().rev() {
        let is_open = is_needed || gate.members.iter().any(|&column| is_used(column));
        open.extend(is_open.then_some(index as u32));
        is_needed = is_open && gate.needs_previous;
    }
    open.reverse();
    open
}

impl Relaxation<'_> {
    /// Minimises the forms in order; [`Halt::NoPlan`] or [`Halt::Ray`] if there is no optimum.
    pub fn minimise(&mut self, stages: &[Form]) -> Result<(), Halt> {
        self.minimise_or_refute(stages)?.map_or(Ok(()), |_| Err(Halt::NoPlan))
    }

    /// Like [`Self::minimise`], but if there is no solution it gives each row's multiplier in a Farkas ray.
    pub fn minimise_or_refute(&mut self, stages: &[Form]) -> Result<Option<Vec<Rational>>, Halt> {
        let costs: Vec<_> = stages.iter().map(|form| self.program.costs(form)).collect();
        loop {
            let status = self.approximate(&stages[0], f64::INFINITY)?;
            let of_variables: Vec<_> = costs.iter().map(|costs| self.variable_costs(costs)).collect();
            if status == LpStatus::Optimal && stages.len() > 1 {
                self.forget_costs();
                self.lp.break_ties(&of_variables[1..], self.control)?;
            } else if status == LpStatus::PivotLimit {
                self.control.note_fallback("exact pivots, where floats gave up");
            }
            match self.lp.certify(of_variables, self.control)? {
                Verdict::Optimal if self.add_broken_rows() => {}
                Verdict::Optimal => {
                    let pricings = costs.iter().enumerate().map(|(stage, costs)| (&costs[..], self.duals(stage)));
                    if !self.add_improving_paths(pricings.collect(), &[]) {
                        return Ok(None);
                    }
                }
                Verdict::Infeasible(ray) => {
                    let ray = self.by_row(ray);
                    if !self.add_improving_paths(vec![(&[], ray.clone())], &[]) {
                        return Ok(Some(ray));
                    }
                }
                Verdict::Unbounded(_) if self.add_rows(|_| true) => {}
                Verdict::Unbounded(ray) => return Err(Halt::Ray(big(&self.by_plan_variable(&ray)))),
            }
            self.forget_costs();
        }
    }

    fn variable_costs(&self, costs: &[Rational]) -> Vec<Rational> {
        self.sources.iter().map(|source| source.columns().iter().map(|&at| costs[at as usize].clone()).sum()).collect()
    }

    fn by_row(&self, multipliers: Entries) -> Vec<Rational> {
        let mut by_row = vec![Rational::ZERO; self.row_bounds.len()];
        for (variable, multiplier) in multipliers {
            if let Source::Row(row) = self.sources[variable as usize] {
                by_row[row as usize] = multiplier;
            }
        }
        by_row
    }

    /// Each row's dual value at the last optimum, for one of its stages.
    pub fn duals(&self, stage: usize) -> Vec<Rational> {
        let reduced_costs = &self.lp.reduced_costs()[stage];
        self.variable_of_row.iter().map(|&it| reduced_costs.get(it as usize).cloned().unwrap_or_default()).collect()
    }

    /// `costs` may be empty for none.
    pub fn exact_pricing(&self, costs: &[Rational], duals: Vec<Rational>) -> Pricing<Rational> {
        let mut lengths: Vec<_> =
            (0..self.program.paths.tails.len()).map(|arc| costs.get(arc).cloned().unwrap_or_default()).collect();
        for (row, dual) in self.program.rows.iter().zip(&duals).filter(|(_, dual)| !dual.is_zero()) {
            for (arc, entry) in &row.entries {
                lengths.get_mut(*arc as usize).into_iter().for_each(|length| *length -= &(dual * entry));
            }
        }
        Pricing { lengths, duals }
    }

    /// Each stage has the columns' costs and the rows' dual values.
    pub fn add_improving_paths(&mut self, stages: Vec<(&[Rational], Vec<Rational>)>, swept: &[&[Rational]]) -> bool {
        if self.program.paths.origins.is_empty() {
            return false;
        }
        let stages: Vec<_> = stages.into_iter().map(|(costs, duals)| self.exact_pricing(costs, duals)).collect();
        self.add_paths(improving_in_order(&stages, &self.program.paths), swept)
    }

    fn add_broken_rows(&mut self) -> bool {
        let (values, mut is_broken) = (self.values(), vec![false; self.row_bounds.len()]);
        for row in self.absent_rows() {
            let sum: Rational =
                self.program.rows[row].entries.iter().map(|(at, entry)| entry * &values[*at as usize]).sum();
            let [lower, upper] = &self.row_bounds[row];
            is_broken[row] =
                lower.as_ref().is_some_and(|lower| sum < *lower) || upper.as_ref().is_some_and(|upper| sum > *upper);
        }
        self.add_rows(|row| is_broken[row])
    }

    /// Each column's value in the last exact solution.
    pub fn values(&self) -> Vec<Rational> {
        let mut values = vec![Rational::ZERO; self.program.columns.len()];
        for (source, value) in self.sources.iter().zip(self.lp.values()).filter(|(_, value)| !value.is_zero()) {
            source.columns().iter().for_each(|&column| values[column as usize] += value);
        }
        values
    }

    /// Turns amounts of the LP's variables into those of a plan's.
    pub fn by_plan_variable(&self, amounts: &[(u32, Rational)]) -> Entries {
        let mut entries = Vec::new();
        for (variable, amount) in amounts {
            let source = &self.sources[*variable as usize];
            for &column in source.columns() {
                let offset = match source {
                    Source::Path(path) if column < self.program.paths.first_draw => path.offset,
                    _ => 0,
                };
                let variable = self.program.columns[column as usize].variable;
                entries.extend((variable != NONE).then(|| (variable + offset, amount.clone())));
            }
        }
        merged(entries)
    }

    /// The last exact solution.
    pub fn plan(&self) -> Plan {
        let (program, mut values) = (self.program, self.values());
        let open = open_gates(program, |column| !values[column as usize].is_zero());
        for (index, gate) in (0..).zip(&program.gates) {
            values[gate.column as usize] = i64::from(open.binary_search(&index).is_ok()).into();
        }
        let total = |costs: &Vec<Rational>| costs.iter().zip(&values).map(|(cost, value)| cost * value).sum();
        let support: Entries =
            (0..).zip(self.lp.values()).filter(|(_, it)| !it.is_zero()).map(|(at, it)| (at, it.clone())).collect();
        Plan { values: program.objectives.iter().map(total).collect(), amounts: self.by_plan_variable(&support), open }
    }
}
