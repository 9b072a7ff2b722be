//! A textbook simplex on a dense table of exact numbers, with Bland's rule.

use flowfront::{Number, Relation};

use crate::fronts::{ratio, total};

/// A linear function of variables that are never negative. A variable may come more than once.
pub type Sum = Vec<(usize, Number)>;

pub fn value(sum: &Sum, plan: &[Number]) -> Number {
    total(sum.iter().filter(|(at, _)| !plan[*at].is_zero()).map(|(at, factor)| factor * &plan[*at]))
}

pub fn scaled(sum: &Sum, by: &Number) -> Sum {
    sum.iter().map(|(at, factor)| (*at, factor * by)).collect()
}

#[derive(Clone, Debug)]
pub struct Row {
    pub sum: Sum,
    pub relation: Relation,
    pub bound: Number,
}

pub fn holds(value: &Number, relation: Relation, bound: &Number) -> bool {
    value == bound || relation == if value < bound { Relation::AtMost } else { Relation::AtLeast }
}

/// A feasible basis. The last entry of a line is its right-hand side.
pub struct Tableau {
    lines: Vec<Vec<Number>>,
    /// An artificial variable has no column, and an index past all others.
    basic: Vec<usize>,
    /// The columns that may enter.
    usable: Vec<usize>,
    width: usize,
}

impl Tableau {
    /// `None` if no plan meets the rows. Variables that are not `is_open` stay at zero.
    pub fn new(variables: usize, rows: &[Row], is_open: impl Fn(usize) -> bool) -> Option<Self> {
        let width = variables + rows.iter().filter(|row| row.relation != Relation::Exactly).count();
        let usable = (0..width).filter(|&at| at >= variables || is_open(at)).collect();
        let (mut table, mut slack) = (Self { lines: Vec::new(), basic: Vec::new(), usable, width }, variables);
        let mut infeasibility = vec![Number::ZERO; width + 1];
        for (index, row) in rows.iter().enumerate() {
            let sign = Number::from(if row.bound.is_negative() { -1 } else { 1 });
            let open = row.sum.iter().filter(|(at, _)| is_open(*at)).cloned().collect();
            let (mut line, mut basic) = (table.spread(&scaled(&open, &sign)), width + index);
            line[width] = row.bound.abs();
            if row.relation != Relation::Exactly {
                line[slack] = if row.relation == Relation::AtMost { sign } else { -&sign };
                basic = if line[slack].is_negative() { basic } else { slack };
                slack += 1;
            }
            if basic >= width {
                subtract(&mut infeasibility, &line, &1.into());
            }
            table.lines.push(line);
            table.basic.push(basic);
        }
        table.usable = table.descend(&mut infeasibility, &table.usable.clone()).expect("a sum of misses is bounded");
        infeasibility[width].is_zero().then_some(table)
    }

    fn spread(&self, sum: &Sum) -> Vec<Number> {
        let mut line = vec![Number::ZERO; self.width + 1];
        sum.iter().for_each(|(at, factor)| line[*at] = &line[*at] + factor);
        line
    }

    /// The least value of each aim among the optima of those before it. The list ends with `None` at an aim that has
    /// no least value, so that lists compare as they should.
    pub fn least(&mut self, aims: &[Sum]) -> Vec<Option<Number>> {
        let (mut usable, mut values) = (self.usable.clone(), Vec::new());
        for aim in aims {
            let mut costs = self.spread(aim);
            for (line, &basic) in self.lines.iter().zip(&self.basic).filter(|it| *it.1 < self.width) {
                let factor = costs[basic].clone();
                subtract(&mut costs, line, &factor);
            }
            let Some(tied) = self.descend(&mut costs, &usable) else { return [values, vec![None]].concat() };
            usable = tied;
            values.push(Some(-&costs[self.width]));
        }
        values
    }

    /// Pivots to an optimum, and returns the columns that keep it; `None` if there is none.
    fn descend(&mut self, costs: &mut [Number], usable: &[usize]) -> Option<Vec<usize>> {
        while let Some(&entering) = usable.iter().find(|&&at| costs[at].is_negative()) {
            let step = |line: &[Number]| ratio(&line[self.width], &line[entering]);
            let blocking = (0..self.lines.len()).filter(|&row| self.lines[row][entering] > Number::ZERO);
            let row = blocking.min_by_key(|&row| (step(&self.lines[row]), self.basic[row]))?;
            let (mut pivot, by) = (self.lines[row].clone(), self.lines[row][entering].clone());
            pivot.iter_mut().filter(|entry| !entry.is_zero()).for_each(|entry| *entry = ratio(entry, &by));
            for line in self.lines.iter_mut().map(Vec::as_mut_slice).chain([&mut *costs]) {
                subtract(line, &pivot, &line[entering].clone());
            }
            (self.lines[row], self.basic[row]) = (pivot, entering);
        }
        Some(usable.iter().copied().filter(|&at| costs[at].is_zero()).collect())
    }
}

fn subtract(line: &mut [Number], other: &[Number], factor: &Number) {
    if !factor.is_zero() {
        line.iter_mut().zip(other).filter(|it| !it.1.is_zero()).for_each(|(own, by)| *own = &*own - &(factor * by));
    }
}

#[test]
fn the_simplex_breaks_ties_and_tells_infeasible_from_unbounded() {
    let sum = |factors: &[i64]| factors.iter().map(|&factor| Number::from(factor)).enumerate().collect::<Sum>();
    let row = |factors: &[i64], relation, bound: i64| Row { sum: sum(factors), relation, bound: bound.into() };
    let rows = [row(&[2, 3], Relation::Exactly, 7), row(&[-1, 0], Relation::AtMost, -1)];
    let least = Tableau::new(3, &rows, |_| true).unwrap().least(&[sum(&[2, 3]), sum(&[0, -1]), sum(&[0, 0, -1])]);
    assert_eq!(least, [Some(7.into()), "-5/3".parse().ok(), None]);
    assert!(Tableau::new(3, &rows, |variable| variable != 0).is_none());
}
