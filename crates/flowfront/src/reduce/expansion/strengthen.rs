//! Makes a program mixed-integer: whole columns, a gate for each opening, and the strong linking rows.
//!
//! A linking row says that a column is at most its bound times its gate, so the bounds decide its strength. They come
//! from the balances: what reaches a customer is at most her demand. Where cycles are idle, every plan is also as good
//! as one without any, in which no flow exceeds all that its commodity takes in or gives out.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::expanded::Expansion;
use super::program::{Column, Gate, Program, Row, RowRole};
use crate::graph::NONE;
use crate::num::rational::{Rational, common_denominator};
use crate::{ActivityKind, Field};

const MOST_PASSES: usize = 12;

impl Expansion<'_> {
    /// `columns_of` lists each activity's columns.
    pub(super) fn strengthen(&self, program: &mut Program, columns_of: &[Vec<u32>]) {
        if program.question.integer {
            self.mark_integers(program);
        }
        let has_idle_cycles = self.has_idle_cycles();
        for _ in 0..MOST_PASSES {
            let mut has_changed = false;
            program.rows.iter().for_each(|row| has_changed |= propagate(row, &mut program.columns));
            if !(has_changed | (has_idle_cycles && self.bound_by_totals(program))) {
                break;
            }
        }
        self.add_gates(program, columns_of);
    }

    /// What is drawn, unmet or delivered follows from its balance, unless two of them share one.
    fn mark_integers(&self, program: &mut Program) {
        let kind = |column: &Column| self.activities[self.activity_of(column.variable)].kind;
        let is_implied = |column: &Column| {
            matches!(kind(column), ActivityKind::Drawn | ActivityKind::Unmet | ActivityKind::Delivered)
        };
        program.columns.iter_mut().for_each(|column| column.is_integer = !is_implied(column));
        for row in program.rows.iter().filter(|row| matches!(row.role, RowRole::Balance { .. })) {
            let implied: Vec<_> =
                row.entries.iter().map(|it| it.0 as usize).filter(|&at| is_implied(&program.columns[at])).collect();
            let denominator = common_denominator(row.entries.iter().map(|(_, entry)| entry).chain(&row.bounds[0]));
            for &at in &implied {
                let column = &mut program.columns[at];
                column.is_integer = implied.len() > 1 && kind(column) == ActivityKind::Drawn;
                column.step = Some((RBig::ONE / &denominator).into());
            }
        }
        for (at, column) in (0..).zip(&mut program.columns).filter(|(_, column)| column.is_integer) {
            let [lower, upper] =
                [column.bounds[0].as_ref().map(Rational::ceil), column.bounds[1].as_ref().map(Rational::floor)];
            if upper.is_some() && lower > upper {
                // A column's bounds must not cross, so a row says that no whole number lies between them.
                program.rows.push(Row {
                    entries: vec![(at, Rational::ONE)],
                    bounds: [lower, None],
                    is_lazy: false,
                    role: RowRole::Form,
                });
            } else {
                column.bounds = [lower, upper];
            }
            column.step = Some(Rational::ONE);
        }
    }

    /// Returns whether a bound fell by much.
    fn bound_by_totals(&self, program: &mut Program) -> bool {
        let (mut totals, mut group_of) =
            (FxHashMap::<_, [Option<Rational>; 2]>::default(), vec![None; program.columns.len()]);
        for (copy, rows) in program.copies.iter().enumerate() {
            for row in &program.rows[rows.clone()] {
                let RowRole::Balance { vertex, .. } = row.role else { continue };
                let group = (copy, vertex / self.grid.per_product());
                let [given, taken] = totals.entry(group).or_insert([Some(Rational::ZERO), Some(Rational::ZERO)]);
                let add = |total: &mut Option<Rational>, more: Option<Rational>| {
                    *total = total.as_ref().zip(more).map(|(a, b)| a + &b)
                };
                add(taken, row.bounds[0].clone());
                for (at, entry) in &row.entries {
                    let column = &program.columns[*at as usize];
                    match self.is_transport(self.activity_of(column.variable) as u32) {
                        true => group_of[*at as usize] = Some(group),
                        false => add(
                            if entry.sign() > 0 { given } else { taken },
                            column.bounds[1].as_ref().map(|most| most * &entry.abs()),
                        ),
                    }
                }
            }
        }
        let mut has_changed = false;
        for (column, group) in program.columns.iter_mut().zip(group_of) {
            // A flow in no balance is a loop.
            let is_loop = || self.is_transport(self.activity_of(column.variable) as u32).then_some(&Rational::ZERO);
            if let Some(most) = group.map_or_else(is_loop, |group| totals[&group].iter().flatten().min()) {
                has_changed |= lower_upper_bound(column, most.clone());
            }
        }
        has_changed
    }

    fn add_gates(&self, program: &mut Program, columns_of: &[Vec<u32>]) {
        let columns = |activities: &[u32]| -> Vec<u32> {
            activities.iter().flat_map(|&it| &columns_of[it as usize]).copied().collect()
        };
        let mut gate_of = FxHashMap::default();
        for (index, opening) in (0..).zip(&self.openings) {
            let binary = Column {
                bounds: [0, 1].map(|it| Some(it.into())),
                is_integer: true,
                step: Some(Rational::ONE),
                size: Some(1.0),
                ..Column::new(NONE)
            };
            let (column, members) = (program.add_column(binary), columns(&opening.members));
            program
                .objectives
                .iter_mut()
                .zip(&opening.charges)
                .for_each(|(costs, it)| costs[column as usize] = it.clone());
            let mut gated = [members.clone(), columns(&opening.gated)].concat();
            gated.sort_unstable();
            gated.dedup();
            for &at in &gated {
                if let Some(most) = program.columns[at as usize].bounds[1].clone().filter(|most| !most.is_zero()) {
                    program.add_row(
                        RowRole::Linking(index),
                        vec![(at, Rational::ONE), (column, -&most)],
                        [None, Some(Rational::ZERO)],
                    );
                }
            }
            if opening.needs_previous {
                let entries = vec![(column - 1, Rational::MINUS_ONE), (column, Rational::ONE)];
                program.add_row(RowRole::Linking(index), entries, [None, Some(Rational::ZERO)]);
            }
            gate_of.extend(opening.facility.map(|facility| (facility.item(), column)));
            program.gates.push(Gate { column, members, gated, needs_previous: opening.needs_previous });
        }
        // A shared capacity is there only while its link or site is open.
        for row in &mut program.rows {
            let RowRole::Side(index) = row.role else { continue };
            if let Some(&gate) = gate_of.get(&self.constraints[index as usize].restriction.item)
                && let [None, Some(most)] = &mut row.bounds
                && !most.is_zero()
                && self.constraints[index as usize].restriction.field != Field::Demand
            {
                row.entries.push((gate, -&std::mem::take(most)));
            }
        }
    }
}

/// Bounds each column of a row by what the others leave it. Returns whether a bound fell by much.
fn propagate(row: &Row, columns: &mut [Column]) -> bool {
    let mut has_changed = false;
    for (bound, sign) in [(&row.bounds[1], 1), (&row.bounds[0], -1)] {
        let against = row.entries.iter().filter(|(_, entry)| entry.sign() != sign);
        let room: Option<Rational> =
            against.map(|(at, entry)| Some(columns[*at as usize].bounds[1].as_ref()? * &entry.abs())).sum();
        let Some(room) =
            room.zip(bound.as_ref()).map(|(room, bound)| if sign > 0 { &room + bound } else { &room - bound })
        else {
            continue;
        };
        for (at, entry) in row.entries.iter().filter(|(_, entry)| entry.sign() == sign) {
            has_changed |= lower_upper_bound(&mut columns[*at as usize], &room / &entry.abs());
        }
    }
    has_changed
}

/// Returns whether the bound fell by much. It stays a short decimal, and never crosses the lower one.
fn lower_upper_bound(column: &mut Column, most: Rational) -> bool {
    let parts = Rational::from(1000);
    let most = if column.is_integer { most.floor() } else { &(&most * &parts).ceil() / &parts };
    let most = most.max(column.bounds[0].clone().unwrap_or_default());
    let before = column.bounds[1].as_ref().map_or(f64::INFINITY, Rational::to_f64);
    let has_fallen = most.to_f64() < 0.99 * before;
    if column.bounds[1].as_ref().is_none_or(|before| most < *before) {
        column.bounds[1] = Some(most);
    }
    has_fallen
}
