//! The primal simplex in exact fractions, which checks the basis that floats propose and pivots on where that fails
//! (Applegate, Cook, Dash and Espinoza 2007).
//!
//! It minimises several cost vectors in order: a variable improves if its first reduced cost that is not zero has the
//! wrong sign. Ties go to the lowest number, and so does the entering variable after a pivot without progress. That is
//! Bland's rule, so it cannot cycle.

use super::basis::Basis;
use super::sparse::SparseVector;
use crate::Control;
use crate::control::Counter;
use crate::halt::Halt;
use crate::num::rational::Rational;

/// A lower and an upper bound; `None` is infinite.
pub(crate) type Bounds = [Option<Rational>; 2];
pub(crate) type Entries = Vec<(u32, Rational)>;

pub(crate) enum Verdict {
    Optimal,
    /// The multipliers of the rows in a Farkas ray.
    Infeasible(Entries),
    /// The variables' moves along a ray.
    Unbounded(Entries),
}

#[derive(Clone, Default)]
pub(crate) struct ExactSimplex {
    pub(super) basis: Basis<Rational>,
    pub(super) bounds: Vec<Bounds>,
    pub(super) values: Vec<Rational>,
    /// The way each variable can move off its bound: 1, −1, or 0 if it is basic or fixed.
    pub(super) directions: Vec<i8>,
    /// For each cost vector, each variable's.
    pub(super) costs: Vec<Vec<Rational>>,
    pub(super) reduced_costs: Vec<Vec<Rational>>,
    /// Of the last pivot.
    pub(super) column: SparseVector<Rational>,
    pub(super) row: SparseVector<Rational>,
    inverse_row: SparseVector<Rational>,
}

/// How far the entering variable moves, and the position that stops it, unless its own bound does.
pub(super) struct Step {
    pub length: Rational,
    position: Option<usize>,
}

impl ExactSimplex {
    /// Adds a nonbasic column. With its `costs` in the present vectors, a sweep can go on without a new start.
    pub(super) fn add_column(&mut self, entries: &[(u32, Rational)], bounds: Bounds, costs: &[Rational]) {
        self.reduced_costs.truncate(costs.len());
        for (reduced_costs, cost) in self.reduced_costs.iter_mut().zip(costs) {
            let charged = entries.iter().map(|(row, value)| value * &reduced_costs[*row as usize]).sum();
            reduced_costs.push(cost - &charged);
        }
        self.basis.add_column(entries.iter().cloned());
        self.values.push(Rational::ZERO);
        self.directions.push(1);
        self.bounds.push(bounds);
    }

    pub(super) fn add_row(&mut self, entries: &[(u32, Rational)], bounds: Bounds) {
        self.basis.forget_factors();
        self.basis.add_row(entries.iter().cloned());
        self.reduced_costs.clear();
        self.values.push(Rational::ZERO);
        self.directions.push(0);
        self.bounds.push(bounds);
    }

    pub(super) fn retain(&mut self, is_kept: &[bool], basic: Vec<u32>) {
        let mut flags = is_kept.iter();
        self.bounds.retain(|_| flags.next() == Some(&true));
        self.basis.set_basic(basic);
        self.basis.retain(is_kept);
        self.values.truncate(self.bounds.len());
        self.directions.truncate(self.bounds.len());
        self.reduced_costs.clear();
    }

    /// Starts from a basis, and works out its values.
    pub(super) fn start(&mut self, basic: Vec<u32>, is_at_upper: impl Fn(u32) -> bool) {
        if self.basis.working_count() < self.values.len() {
            self.basis.set_working_set(vec![true; self.values.len()]);
        }
        self.basis.set_basic(basic);
        self.basis.factorise();
        self.column.reset(self.basis.basic.len());
        for variable in 0..self.values.len() {
            if self.basis.is_basic(variable) {
                (self.values[variable], self.directions[variable]) = (Rational::ZERO, 0);
                continue;
            }
            self.rest(variable, is_at_upper(variable as u32));
            if !self.values[variable].is_zero() {
                self.basis.add_column_to(&mut self.column, variable, &self.values[variable]);
            }
        }
        self.basis.solve(&mut self.column);
        self.column.for_each(|position, amount| self.values[self.basis.basic[position] as usize] = -amount);
        self.reduced_costs.clear();
    }

    fn rest(&mut self, variable: usize, at_upper: bool) {
        let [lower, upper] = &self.bounds[variable];
        let (value, direction) = match (lower, upper) {
            (Some(lower), _) if !at_upper || upper.is_none() => (lower, 1),
            (_, upper) => (upper.as_ref().expect("a nonbasic variable has a bound"), -1),
        };
        (self.values[variable], self.directions[variable]) =
            (value.clone(), if lower == upper { 0 } else { direction });
    }

    /// 1 if it is above its bounds, −1 if it is below, and else 0.
    fn excess(&self, variable: usize) -> i8 {
        let ([lower, upper], value) = (&self.bounds[variable], &self.values[variable]);
        i8::from(upper.as_ref().is_some_and(|upper| value > upper))
            - i8::from(lower.as_ref().is_some_and(|it| value < it))
    }

    /// Brings one variable after another within its bounds, starting with `first`, while those within stay so.
    pub(super) fn make_feasible(&mut self, first: Option<u32>, control: &Control) -> Result<Verdict, Halt> {
        let suspects: Vec<_> = first.into_iter().chain(self.basis.basic.iter().copied()).collect();
        for variable in suspects.into_iter().map(|variable| variable as usize) {
            let mut is_stalled = false;
            while let way @ (1 | -1) = self.excess(variable) {
                self.basis.tableau_row(self.basis.position[variable] as usize, &mut self.inverse_row, &mut self.row);
                let rate = |index: usize| {
                    Some(&self.row.values[index]).filter(|it| it.sign() * way * self.directions[index] > 0)
                };
                let Some(entering) = self.choose(is_stalled, rate) else {
                    let rates = self.basis.logicals().iter().map(|&row| (row, &self.row.values[row as usize]));
                    let ray = rates.filter(|(_, rate)| !rate.is_zero());
                    return Ok(Verdict::Infeasible(
                        ray.map(|(row, it)| (row, if way > 0 { -it } else { it.clone() })).collect(),
                    ));
                };
                let step = self.ratio_test(entering).expect("the variable stops at its bound");
                is_stalled = step.length.is_zero();
                self.take_step(entering, &step, control)?;
            }
        }
        Ok(Verdict::Optimal)
    }

    pub(super) fn set_costs(&mut self, costs: Vec<Vec<Rational>>) {
        (self.reduced_costs, self.costs) = (costs.clone(), costs);
        for costs in &mut self.reduced_costs {
            self.inverse_row.reset(self.basis.basic.len());
            for (position, &variable) in (0..).zip(&self.basis.basic).filter(|(_, it)| !costs[**it as usize].is_zero())
            {
                *self.inverse_row.at(position) = costs[variable as usize].clone();
            }
            self.basis.combine_rows(&mut self.inverse_row, &mut self.row);
            self.row.for_each(|variable, charged| costs[variable] -= charged);
        }
    }

    /// Prices the columns that are new in the working set. The reduced costs of those outside it are out of date.
    pub(super) fn set_working_set(&mut self, is_working: Vec<bool>) {
        for variable in (0..is_working.len()).filter(|&it| is_working[it] && !self.basis.is_working(it)) {
            for (costs, reduced_costs) in self.costs.iter().zip(&mut self.reduced_costs) {
                let charged = self.basis.entries(variable).map(|(row, entry)| entry * &reduced_costs[row]).sum();
                reduced_costs[variable] = &costs[variable] - &charged;
            }
        }
        self.basis.set_working_set(is_working);
    }

    /// Minimises from a feasible basis.
    pub(super) fn minimise(&mut self, control: &Control) -> Result<Verdict, Halt> {
        let mut is_stalled = false;
        for stage in 0..self.reduced_costs.len() {
            loop {
                let (earlier, own) = (&self.reduced_costs[..stage], &self.reduced_costs[stage]);
                let is_improving = |index: usize| {
                    own[index].sign() * self.directions[index] < 0 && earlier.iter().all(|costs| costs[index].is_zero())
                };
                let Some(entering) = self.choose(is_stalled, |index| is_improving(index).then(|| &own[index])) else {
                    break;
                };
                let Some(step) = self.ratio_test(entering) else { return Ok(Verdict::Unbounded(self.moves(entering))) };
                is_stalled = step.length.is_zero();
                self.take_step(entering, &step, control)?;
            }
        }
        Ok(Verdict::Optimal)
    }

    /// The variable with the largest rate, or the first that has one.
    fn choose<'a>(&self, is_stalled: bool, rate: impl Fn(usize) -> Option<&'a Rational>) -> Option<usize> {
        let mut rates = (0..self.values.len()).filter_map(|index| Some((index, rate(index)?.to_f64().abs())));
        if is_stalled { rates.next() } else { rates.max_by(|a, b| a.1.total_cmp(&b.1)) }.map(|(index, _)| index)
    }

    /// How each variable moves when `entering` moves by 1. The column must be its own.
    pub(super) fn moves(&self, entering: usize) -> Entries {
        let direction = Rational::from(i64::from(self.directions[entering]));
        let mut moves = Vec::new();
        self.column.for_each(|position, rate| moves.push((self.basis.basic[position], -&(rate * &direction))));
        moves.push((entering as u32, direction));
        moves
    }

    /// `None` if nothing stops `entering`. A variable that is out of bounds stops it on reaching them.
    pub(super) fn ratio_test(&mut self, entering: usize) -> Option<Step> {
        self.basis.tableau_column(entering, &mut self.column);
        let mut best = match &self.bounds[entering] {
            [Some(lower), Some(upper)] => Some((upper - lower, entering, None)),
            _ => None,
        };
        self.column.for_each(|position, rate| {
            let (variable, way) = (self.basis.basic[position] as usize, -rate.sign() * self.directions[entering]);
            let excess = self.excess(variable);
            if let Some(bound) = self.bounds[variable][usize::from(excess > 0 || (excess == 0 && way > 0))].as_ref()
                && excess != way
            {
                let length = (&(bound - &self.values[variable]) / rate).abs();
                if best.as_ref().is_none_or(|(least, first, _)| (&length, variable) < (least, *first)) {
                    best = Some((length, variable, Some(position)));
                }
            }
        });
        best.map(|(length, _, position)| Step { length, position })
    }

    /// Makes the step that the last ratio test found. `row` then holds the variables whose reduced costs changed.
    pub(super) fn take_step(&mut self, entering: usize, step: &Step, control: &Control) -> Result<(), Halt> {
        if control.is_stopped() {
            return Err(Halt::Stopped);
        }
        control.count(Counter::LpPivots, 1);
        let change = if self.directions[entering] > 0 { step.length.clone() } else { -&step.length };
        if !change.is_zero() {
            self.column.for_each(|at, rate| self.values[self.basis.basic[at] as usize] -= &(rate * &change));
            self.values[entering] += &change;
        }
        let Some(position) = step.position else {
            self.directions[entering] *= -1;
            self.row.reset(self.values.len());
            *self.row.at(entering as u32) = Rational::ONE;
            return Ok(());
        };
        self.basis.tableau_row(position, &mut self.inverse_row, &mut self.row);
        for costs in self.reduced_costs.iter_mut().filter(|costs| !costs[entering].is_zero()) {
            let dual_step = -&(&costs[entering] / &self.row.values[entering]);
            self.row.for_each(|variable, rate| costs[variable].add_product(rate, &dual_step));
        }
        let leaving = self.basis.basic[position] as usize;
        self.rest(leaving, self.bounds[leaving][1].as_ref() == Some(&self.values[leaving]));
        self.directions[entering] = 0;
        self.basis.exchange(position, entering, &self.column);
        if self.basis.needs_factoring() {
            self.basis.factorise();
        }
        Ok(())
    }
}
