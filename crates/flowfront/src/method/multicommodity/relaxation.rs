//! The part of a program that is in the LP, and its solution in floats.
//!
//! Lazy rows come in when they are violated, and paths when they price out (Jones, Lustig, Farvolden and Powell 1993).
//! Both go again when they have been idle, so the LP stays about as large as its basis.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::paths::{Path, Pricing};
use crate::Control;
use crate::graph::{ForwardStar, NONE};
use crate::halt::Halt;
use crate::lp::{Bounds, Entries, Lp, LpStatus};
use crate::num::rational::Rational;
use crate::reduce::expansion::{Form, Program};

/// A row is violated, or a path improves, by at least this share of its terms.
pub(super) const TOLERANCE: f64 = 1e-9;

/// What a variable of the LP stands for.
#[derive(Clone)]
pub(super) enum Source {
    Column(u32),
    Row(u32),
    Path(Arc<Path>),
    /// By how much a row is overloaded, with its penalty, until enough paths are known.
    Artificial(f64),
}

impl Source {
    /// The program's columns that it adds to.
    pub fn columns(&self) -> &[u32] {
        match self {
            Self::Column(column) => std::slice::from_ref(column),
            Self::Path(path) => &path.arcs,
            Self::Row(_) | Self::Artificial(_) => &[],
        }
    }
}

#[derive(Clone)]
pub(super) struct Relaxation<'a> {
    pub program: &'a Program,
    pub control: &'a Control,
    pub lp: Lp,
    /// The columns that are no parts of paths come first, and stay.
    pub sources: Vec<Source>,
    /// Each row's variable or [`NONE`], and its present bounds.
    pub variable_of_row: Vec<u32>,
    pub row_bounds: Vec<Bounds>,
    paths: FxHashSet<Arc<Path>>,
    /// For each arc of the paths, its entries.
    arc_entries: Arc<ForwardStar<(u32, Rational)>>,
    /// The form that is minimised, and each column's cost in it.
    pub form: Option<Form>,

    pub costs: Vec<f64>,
    pub has_started: bool,
    /// While the rows may be overloaded, each one's penalty.
    pub penalties: Vec<f64>,
    /// How many rows the LP may have before its idle ones are dropped.
    most_rows: usize,
}

impl<'a> Relaxation<'a> {
    pub fn new(program: &'a Program, control: &'a Control) -> Self {
        let (arcs, mut owners, mut entries) = (program.paths.tails.len(), Vec::new(), Vec::new());
        for (index, row) in (0..).zip(&program.rows) {
            for (arc, entry) in row.entries.iter().take_while(|(column, _)| (*column as usize) < arcs) {
                owners.push(*arc);
                entries.push((index, entry));
            }
        }
        let arc_entries =
            ForwardStar::new(arcs, &owners).map(|&at| (entries[at as usize].0, entries[at as usize].1.clone()));
        let mut this = Self {
            program,
            control,
            lp: Lp::default(),
            sources: Vec::new(),
            variable_of_row: vec![NONE; program.rows.len()],
            row_bounds: program.rows.iter().map(|row| row.bounds.clone()).collect(),
            paths: FxHashSet::default(),
            arc_entries: Arc::new(arc_entries),
            form: None,
            costs: Vec::new(),
            has_started: false,
            penalties: Vec::new(),
            most_rows: 0,
        };
        for (index, column) in (0..).zip(&program.columns).skip(arcs) {
            this.lp.add_column(&[], column.bounds.clone(), column.size.unwrap_or(program.size), &[]);
            this.sources.push(Source::Column(index));
        }
        this.add_rows(|row| !program.rows[row].is_lazy);
        this
    }

    /// The variable of a column that is no part of paths.
    pub fn variable(&self, column: u32) -> u32 {
        column - self.program.paths.tails.len() as u32
    }

    pub fn set_row_bounds(&mut self, row: u32, bounds: Bounds) {
        let variable = self.variable_of_row[row as usize];
        if variable != NONE {
            self.lp.set_bounds(variable, bounds.clone());
        }
        self.row_bounds[row as usize] = bounds;
    }

    /// The rows with a bound that are not in the LP.
    pub fn absent_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.row_bounds.len())
            .filter(|&row| self.variable_of_row[row] == NONE && self.row_bounds[row] != [None, None])
    }

    /// Adds those of the absent rows that are wanted, and returns whether there were any.
    pub fn add_rows(&mut self, is_wanted: impl Fn(usize) -> bool) -> bool {
        let (rows, arcs): (Vec<_>, _) =
            (self.absent_rows().filter(|&row| is_wanted(row)).collect(), self.arc_entries.node_count());
        let mut users = vec![Vec::new(); if rows.is_empty() { 0 } else { arcs }];
        for (variable, source) in (0..).zip(&self.sources).filter(|_| !rows.is_empty()) {
            if let Source::Path(path) = source {
                path.arcs.iter().for_each(|&arc| users[arc as usize].push(variable));
            }
        }
        for &row in &rows {
            let mut entries = Vec::new();
            for (column, entry) in &self.program.rows[row].entries {
                match users.get(*column as usize) {
                    Some(paths) => entries.extend(paths.iter().map(|&path| (path, entry.clone()))),
                    None => entries.push((self.variable(*column), entry.clone())),
                }
            }
            let size = entries.is_empty().then_some(self.program.size);
            self.variable_of_row[row] = self.lp.add_row(&merged(entries), self.row_bounds[row].clone(), size);
            self.sources.push(Source::Row(row as u32));
            if let (Some(&penalty), [None, Some(_)]) = (self.penalties.get(row), &self.row_bounds[row]) {
                let largest =
                    self.program.rows[row].entries.iter().map(|(_, it)| it.to_f64().abs()).fold(1.0, f64::max);
                let entries = [(self.variable_of_row[row], Rational::MINUS_ONE)];
                self.lp.add_column(&entries, [Some(Rational::ZERO), None], self.program.size * largest, &[]);
                self.sources.push(Source::Artificial(penalty / largest));
            }
        }
        if !rows.is_empty() && !self.penalties.is_empty() {
            self.set_costs();
        }
        !rows.is_empty()
    }

    /// Adds the paths that are new, and returns whether there were any. During a sweep, `costs` has its two vectors.
    pub fn add_paths(&mut self, paths: Vec<Path>, costs: &[&[Rational]]) -> bool {
        let before = self.sources.len();
        for path in paths.into_iter().map(Arc::new).filter(|path| self.paths.insert(path.clone())) {
            let rows = path.arcs.iter().flat_map(|&arc| self.arc_entries.at(arc as usize));
            let present =
                rows.map(|(row, entry)| (self.variable_of_row[*row as usize], entry)).filter(|(row, _)| *row != NONE);
            let own = (self.variable_of_row[path.row as usize], &Rational::ONE);
            let entries = merged(present.chain([own]).map(|(row, entry)| (row, entry.clone())).collect());
            let costs: Vec<_> =
                costs.iter().map(|costs| path.arcs.iter().map(|&arc| costs[arc as usize].clone()).sum()).collect();
            self.lp.add_column(&entries, [Some(Rational::ZERO), None], self.program.size, &costs);
            self.sources.push(Source::Path(path));
        }
        self.sources.len() > before
    }

    /// Says that the LP's costs in floats are no longer those of the last form.
    pub fn forget_costs(&mut self) {
        self.form = None;
    }

    pub fn set_costs(&mut self) {
        self.lp.float.set_costs(|variable| match &self.sources[variable as usize] {
            Source::Artificial(penalty) => *penalty,
            source => source.columns().iter().map(|&column| self.costs[column as usize]).sum(),
        });
    }

    /// The loop of row and column generation.
    pub fn generate(&mut self, cutoff: f64) -> Result<LpStatus, Halt> {
        let (has_paths, mut last_drop) = (!self.program.paths.origins.is_empty(), f64::INFINITY);
        loop {
            let status = self.lp.approximate(cutoff, self.control)?;
            let has_new_rows = match status {
                LpStatus::Optimal => self.add_violated_rows(),
                LpStatus::Unbounded => self.add_rows(|_| true),
                _ => false,
            };
            if has_new_rows {
                continue;
            } else if !has_paths || !matches!(status, LpStatus::Optimal | LpStatus::Infeasible) {
                return Ok(status);
            } else if self.control.is_stopped() {
                return Err(Halt::Stopped);
            }
            let paths = self.pricing(status).improving(&self.program.paths);
            // Dropping only after progress keeps the loop finite.
            let objective = self.lp.float.objective();
            if status == LpStatus::Optimal && !paths.is_empty() && objective + TOLERANCE * objective.abs() < last_drop {
                last_drop = objective;
                self.drop_dear_paths();
            }
            if !self.add_paths(paths, &[]) {
                return Ok(status);
            }
            self.set_costs();
        }
    }

    fn pricing(&self, status: LpStatus) -> Pricing<f64> {
        let (arcs, mut duals) = (self.arc_entries.node_count(), vec![0.0; self.row_bounds.len()]);
        for (variable, multiplier) in self.lp.float.multipliers() {
            if let Source::Row(row) = self.sources[variable as usize] {
                duals[row as usize] = multiplier;
            }
        }
        let length = |arc: usize| {
            let charged: f64 =
                self.arc_entries.at(arc).iter().map(|(row, entry)| duals[*row as usize] * entry.to_f64()).sum();
            (if status == LpStatus::Optimal { self.costs[arc] } else { 0.0 } - charged).max(0.0)
        };
        Pricing {
            lengths: (0..arcs).map(length).collect(),
            duals: duals.iter().map(|dual| dual * (1.0 - TOLERANCE)).collect(),
        }
    }

    /// Each column's value in floats.
    pub fn float_values(&self) -> Vec<f64> {
        let mut values = vec![0.0; self.program.columns.len()];
        for (variable, source) in (0..).zip(&self.sources) {
            let value = self.lp.float.value(variable);
            source.columns().iter().filter(|_| value != 0.0).for_each(|&column| values[column as usize] += value);
        }
        values
    }

    fn add_violated_rows(&mut self) -> bool {
        let (values, mut is_violated) = (self.float_values(), vec![false; self.row_bounds.len()]);
        for row in self.absent_rows() {
            let terms =
                self.program.rows[row].entries.iter().map(|(column, entry)| values[*column as usize] * entry.to_f64());
            let (sum, size) = terms.fold((0.0, self.program.size), |(sum, size), term| (sum + term, size + term.abs()));
            let [lower, upper] = &self.row_bounds[row];
            is_violated[row] = lower.as_ref().is_some_and(|lower| sum + 10.0 * TOLERANCE * size < lower.to_f64())
                || upper.as_ref().is_some_and(|upper| sum - 10.0 * TOLERANCE * size > upper.to_f64());
        }
        self.add_rows(|row| is_violated[row])
    }

    /// Keeps the nonbasic paths with the least reduced costs, about as many as there are rows besides the trips'.
    fn drop_dear_paths(&mut self) {
        let is_idle =
            |this: &Self, it: u32| matches!(this.sources[it as usize], Source::Path(_)) && !this.lp.float.is_basic(it);
        let idle = (0..self.sources.len() as u32).filter(|&it| is_idle(self, it));
        let mut costs: Vec<_> = idle.map(|variable| self.lp.float.reduced_cost(variable)).collect();
        let kept = 500
            + 2 * self
                .program
                .rows
                .iter()
                .zip(&self.variable_of_row)
                .filter(|(row, it)| row.is_lazy && **it != NONE)
                .count();
        if costs.len() > 2 * kept {
            let most = *costs.select_nth_unstable_by(kept, f64::total_cmp).1;
            self.retain(|this, it| !is_idle(this, it) || this.lp.float.reduced_cost(it) <= most);
        }
    }

    /// Drops the lazy rows that are slack, once there have come to be many.
    pub fn drop_slack_rows(&mut self) {
        if self.lp.float.row_count() > self.most_rows {
            let is_lazy = |this: &Self, it: u32| matches!(this.sources[it as usize], Source::Row(row) if this.program.rows[row as usize].is_lazy);
            self.retain(|this, it| !is_lazy(this, it) || !this.lp.float.is_basic(it));
            self.most_rows = self.lp.float.row_count() * 3 / 2 + 50;
        }
    }

    pub fn retain(&mut self, is_kept: impl Fn(&Self, u32) -> bool) {
        let is_kept: Vec<_> = (0..self.sources.len() as u32).map(|variable| is_kept(self, variable)).collect();
        self.lp.retain(&is_kept);
        for (source, is_kept) in std::mem::take(&mut self.sources).into_iter().zip(is_kept) {
            match &source {
                Source::Row(row) => {
                    self.variable_of_row[*row as usize] = if is_kept { self.sources.len() as u32 } else { NONE }
                }
                Source::Path(path) if !is_kept => _ = self.paths.remove(path),
                _ => {}
            }
            self.sources.extend(is_kept.then_some(source));
        }
    }
}

/// By rising index, with those of one index added up.
pub(super) fn merged(mut entries: Entries) -> Entries {
    entries.sort_unstable_by_key(|&(index, _)| index);
    entries.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1 += &later.1).is_some());
    entries.retain(|(_, entry)| !entry.is_zero());
    entries
}
