//! A mixed-integer linear program with exact data: all that the multicommodity methods see of a problem.

use std::sync::Arc;

use dashu_int::IBig;

use super::expanded::Entries;
use super::start::ProgramStart;
use crate::graph::{ForwardStar, NONE};
use crate::num::rational::Rational;
use crate::reduce::question::{Bound, Question};

/// Weights on a program's objectives. Missing ones are zero.
pub(crate) type Form = Vec<Rational>;

pub(crate) fn unit_form(objective: usize) -> Form {
    (0..=objective).map(|index| i64::from(index == objective).into()).collect()
}

pub(crate) fn form_of(weights: &[IBig]) -> Form {
    weights.iter().map(Rational::from).collect()
}

#[derive(Clone)]
pub(crate) struct Column {
    /// The variable of a plan that it adds to, or [`NONE`].
    pub variable: u32,
    /// The lower one is finite, and not negative.
    pub bounds: [Option<Rational>; 2],
    pub is_integer: bool,
    /// A number of which it is a whole multiple whenever the integer columns are whole.
    pub step: Option<Rational>,
    /// About the size of its values, if that is not the program's.
    pub size: Option<f64>,
    /// The side constraint that gave each bound, or [`NONE`].
    pub(super) sources: [u32; 2],
}

impl Column {
    pub(super) fn new(variable: u32) -> Self {
        Self {
            variable,
            bounds: [Some(Rational::ZERO), None],
            is_integer: false,
            step: None,
            size: None,
            sources: [NONE; 2],
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum RowRole {
    /// At a vertex, for a commodity.
    Balance {
        commodity: u32,
        vertex: u32,
    },
    Side(u32),
    Total,
    /// Ties a column or a sum to this opening.
    Linking(u32),
    Limit(u32),
    /// Bounds a form.
    Form,
}

#[derive(Clone)]
pub(crate) struct Row {
    /// By rising column.
    pub entries: Entries,
    pub bounds: [Option<Rational>; 2],
    /// Whether it may be left out until it is violated.
    pub is_lazy: bool,
    pub(super) role: RowRole,
}

impl Row {
    pub fn is_balance(&self) -> bool {
        matches!(self.role, RowRole::Balance { .. })
    }

    /// Whether it only ties columns to a gate, which their bounds do as well once the gate is fixed.
    pub fn is_linking(&self) -> bool {
        matches!(self.role, RowRole::Linking(_))
    }
}

/// A column that is 1 if any of its members is used.
#[derive(Clone)]
pub(crate) struct Gate {
    pub column: u32,
    pub members: Vec<u32>,
    /// The columns that are 0 while it is: the members, and others. Rows say so only of those with a finite bound.
    pub gated: Vec<u32>,
    /// Whether the gate before it must be open whenever it is.
    pub needs_previous: bool,
}

/// The trips of one commodity.
#[derive(Clone)]
pub(crate) struct Origin {
    /// What turns the variable of a flow or a stock into this origin's.
    pub offset: u32,
    /// The vertex from which its paths start.
    pub source: u32,
    /// Each trip's vertex and row.
    pub trips: Vec<(u32, u32)>,
    pub(super) commodity: u32,
}

/// The first columns of a program may be arcs that are used only as parts of paths. No cost of theirs is negative, and
/// they stand only in rows without a lower bound.
#[derive(Clone, Default)]
pub(crate) struct TripNetwork {
    /// Each arc's tail.
    pub tails: Vec<u32>,
    /// At each vertex, each arc with its head.
    pub arcs_out: ForwardStar<(u32, u32)>,
    pub origins: Vec<Origin>,
    /// The arcs from here on leave a source, and their variables take no offset.
    pub first_draw: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Program {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// Each column's cost: in the question's objectives, and then in one for each deviation.
    pub objectives: Vec<Vec<Rational>>,
    pub gates: Vec<Gate>,
    /// The balance rows of each commodity, or of each trip that is one of its own.
    pub(super) copies: Vec<std::ops::Range<usize>>,
    pub paths: TripNetwork,
    pub question: Question,
    /// Of a typical amount.
    pub size: f64,
    /// Whether it has charges, which need no gate if all are zero.
    pub(super) is_design: bool,
    pub start: Option<Arc<ProgramStart>>,
}

impl Program {
    /// Whether it needs branch and bound.
    pub fn is_mixed_integer(&self) -> bool {
        self.question.integer || self.is_design
    }

    pub(super) fn add_column(&mut self, column: Column) -> u32 {
        self.columns.push(column);
        self.objectives.iter_mut().for_each(|costs| costs.push(Rational::ZERO));
        self.columns.len() as u32 - 1
    }

    pub(super) fn add_row(&mut self, role: RowRole, entries: Entries, bounds: [Option<Rational>; 2]) -> u32 {
        let is_lazy = !matches!(role, RowRole::Balance { .. } | RowRole::Total);
        self.rows.push(Row { entries, bounds, is_lazy, role });
        self.rows.len() as u32 - 1
    }

    /// Each column's cost in a form.
    pub fn costs(&self, form: &[Rational]) -> Vec<Rational> {
        let mut costs = vec![Rational::ZERO; self.columns.len()];
        for (weight, own) in form.iter().zip(&self.objectives).filter(|(weight, _)| !weight.is_zero()) {
            costs.iter_mut().zip(own).for_each(|(cost, own)| cost.add_product(weight, own));
        }
        costs
    }

    pub(super) fn entries(&self, form: &[Rational]) -> Entries {
        (0..).zip(self.costs(form)).filter(|(_, cost)| !cost.is_zero()).collect()
    }

    /// Adds a row on a form, with no bounds yet.
    pub fn add_form_row(&mut self, form: &[Rational]) -> u32 {
        self.add_row(RowRole::Form, self.entries(form), [None, None])
    }

    pub fn add_limits(&mut self, limits: &[Bound]) {
        for (index, Bound { objective, low, high }) in (0..).zip(limits) {
            let bounds = [low, high].map(|side| side.clone().map(Rational::from));
            self.add_row(RowRole::Limit(index), self.entries(&unit_form(*objective)), bounds);
        }
    }

    /// Adds the greatest of zero and each form less its threshold, and returns its own form. That may only be minimised
    /// or bounded above.
    pub fn add_deviation(&mut self, pieces: impl IntoIterator<Item = (Form, Rational)>) -> Form {
        let column = self.add_column(Column::new(NONE));
        for (form, threshold) in pieces {
            let mut entries = self.entries(&form);
            let term = |(at, cost): &(u32, Rational)| {
                cost.to_f64().abs() * self.columns[*at as usize].size.unwrap_or(self.size)
            };
            self.columns[column as usize].size =
                entries.iter().map(term).chain(self.columns[column as usize].size).reduce(f64::max);
            entries.push((column, Rational::MINUS_ONE));
            let row = self.add_row(RowRole::Form, entries, [None, Some(threshold)]);
            self.rows[row as usize].is_lazy = false;
        }
        self.objectives.push((0..=column).map(|other| i64::from(other == column).into()).collect());
        unit_form(self.objectives.len() - 1)
    }

    /// Adds a deviation for each goal, and returns what a single best plan minimises, in order: their weighted sum or
    /// each of them, or without goals the weighted sum if there is one; and then each criterion.
    pub fn add_stages(&mut self) -> Vec<Form> {
        let Question { goals, weights, criterion_count, .. } = self.question.clone();
        let mut stages = Vec::new();
        for Bound { objective, low, high } in &goals {
            let form = unit_form(*objective);
            let under = low.as_ref().map(|low| (form.iter().map(|weight| -weight).collect(), (-low).into()));
            stages.push(self.add_deviation(high.clone().map(|high| (form, high.into())).into_iter().chain(under)));
        }
        if let Some(weights) = weights {
            let skipped = if goals.is_empty() { 0 } else { self.objectives.len() - goals.len() };
            stages = vec![[vec![Rational::ZERO; skipped], form_of(&weights)].concat()];
        }
        stages.extend((0..criterion_count).map(unit_form));
        stages
    }

    /// A number of which a form's value is a whole multiple whenever the integer columns are whole.
    pub fn step(&self, form: &[Rational]) -> Option<Rational> {
        self.step_of(&self.entries(form))
    }

    fn step_of(&self, entries: &[(u32, Rational)]) -> Option<Rational> {
        let mut steps = entries.iter().map(|(at, entry)| Some(self.columns[*at as usize].step.as_ref()? * entry));
        let step = steps.try_fold(Rational::ZERO, |common, step| Some(common.gcd(&step?)))?;
        Some(if step.is_zero() { Rational::ONE } else { step })
    }

    /// Whether an equation asks for a value between two that whole numbers can give. Branching might never see that.
    pub fn has_indivisible_row(&self) -> bool {
        self.rows.iter().any(|row| match &row.bounds {
            [Some(lower), Some(upper)] if lower == upper => {
                self.step_of(&row.entries).is_some_and(|step| !(lower / &step).is_whole())
            }
            _ => false,
        })
    }
}
