//! A linear program in floats, with a dense basis inverse. It proposes multipliers, and proves nothing.
//!
//! It minimises its last column. Every column has finite bounds, so any basis is dual feasible once each nonbasic
//! column is at the right bound. Only the block of the tight rows and the basic columns is inverted, so a row that
//! does not bind costs little, and rows come and go freely.

use std::sync::Arc;

use super::inverse::DenseInverse;
use super::sifting::BaseRows;

/// The position of a column that is not basic, or a row that is not tight.
pub(super) const NO_POSITION: u32 = u32::MAX;

/// A column, or the activity of a row.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) value: f64,
    pub(super) low: f64,
    pub(super) high: f64,
    /// For a row, this is its dual value.
    pub(super) reduced_cost: f64,
    /// Its place in the inverse.
    pub(super) position: u32,
}

/// The coefficients of a row, scaled to at most 1, and what it stands for.
pub(super) struct Coefficients<T> {
    /// By rising column.
    pub(super) entries: Vec<(u32, f64)>,
    /// Bit `column % 512` is set for each entry.
    filter: [u64; 8],
    scale: f64,
    role: T,
}

impl<T> Coefficients<T> {
    #[inline(always)]
    pub fn at(&self, column: u32) -> Option<f64> {
        if self.filter[column as usize / 64 % 8] >> (column % 64) & 1 == 0 {
            return None;
        }
        self.entries.binary_search_by_key(&column, |&(column, _)| column).ok().map(|found| self.entries[found].1)
    }
}

pub(super) struct Row<T> {
    pub(super) coefficients: Arc<Coefficients<T>>,
    pub(super) activity: Variable,
    /// At the last call of [`Lp::drop_slack_rows`].
    was_slack: bool,
}

impl<T> Clone for Row<T> {
    fn clone(&self) -> Self {
        Self { coefficients: self.coefficients.clone(), ..*self }
    }
}

pub(crate) struct Lp<T> {
    pub(super) columns: Vec<Variable>,
    pub(super) rows: Vec<Row<T>>,
    pub(super) base: Arc<BaseRows>,
    /// The columns that pivots price, the basic ones among them.
    pub(super) working_set: Vec<u32>,
    pub(super) basic: Vec<u32>,
    pub(super) tight: Vec<u32>,
    /// Empty while the program is stored.
    pub(super) inverse: DenseInverse,
    pub(super) pivots_since_inversion: u32,
    /// If it is infeasible: the rows, with their multipliers, that contradict each other.
    pub(super) farkas_ray: Vec<(u32, f64)>,
}

impl<T> Clone for Lp<T> {
    fn clone(&self) -> Self {
        let (columns, rows, inverse) = (self.columns.clone(), self.rows.clone(), self.inverse.clone());
        Self {
            columns,
            rows,
            inverse,
            base: self.base.clone(),
            working_set: self.working_set.clone(),
            basic: self.basic.clone(),
            tight: self.tight.clone(),
            farkas_ray: Vec::new(),
            ..*self
        }
    }
}

impl<T> Lp<T> {
    /// No rows, and every column fixed at zero.
    pub fn new(columns: usize) -> Self {
        let mut columns =
            vec![Variable { value: 0.0, low: 0.0, high: 0.0, reduced_cost: 0.0, position: NO_POSITION }; columns];
        columns.last_mut().expect("there is an objective").reduced_cost = 1.0;
        let (rows, basic, tight, inverse, farkas_ray) = Default::default();
        let (base, working_set) =
            (Arc::new(BaseRows::new::<T>(&[], columns.len())), (0..columns.len() as u32).collect());
        Self { columns, rows, base, working_set, basic, tight, inverse, pivots_since_inversion: 0, farkas_ray }
    }

    #[inline(always)]
    pub fn value(&self, column: usize) -> f64 {
        self.columns[column].value
    }

    #[inline(always)]
    pub fn upper_bound(&self, column: usize) -> f64 {
        self.columns[column].high
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn objective(&self) -> f64 {
        self.value(self.columns.len() - 1)
    }

    #[inline(always)]
    pub fn bound_column(&mut self, column: usize, low: f64, high: f64) {
        let column = &mut self.columns[column];
        let is_high = column.value >= column.high && column.high > column.low;
        (column.low, column.high) = (low, high);
        if column.position == NO_POSITION {
            column.value =
                if column.reduced_cost < -1e-9 || (is_high && column.reduced_cost <= 1e-9) { high } else { low };
        }
    }

    /// Adds `low ≤ entries ≤ high`. Each column comes once.
    pub fn add_row(&mut self, mut entries: Vec<(u32, f64)>, low: f64, high: f64, role: T) {
        entries.retain(|&(_, value)| value != 0.0);
        entries.sort_unstable_by_key(|&(column, _)| column);
        let scale = entries.iter().map(|(_, value)| value.abs()).reduce(f64::max).map_or(1.0, f64::recip);
        let mut filter = [0; 8];
        for (column, value) in &mut entries {
            *value *= scale;
            filter[*column as usize / 64 % 8] |= 1 << (*column % 64);
        }
        let activity =
            Variable { value: 0.0, low: low * scale, high: high * scale, reduced_cost: 0.0, position: NO_POSITION };
        self.rows.push(Row {
            coefficients: Arc::new(Coefficients { entries, filter, scale, role }),
            activity,
            was_slack: false,
        });
    }

    /// Gives new bounds to the rows for which `bounds` has any. A finite side must stay finite.
    pub fn bound_rows(&mut self, bounds: impl Fn(&T) -> Option<(f64, f64)>) {
        for Row { coefficients, activity, .. } in &mut self.rows {
            if let Some((low, high)) = bounds(&coefficients.role) {
                let is_high = activity.value >= activity.high;
                (activity.low, activity.high) = (low * coefficients.scale, high * coefficients.scale);
                activity.value = if is_high { activity.high } else { activity.low };
            }
        }
    }

    /// Drops the removable rows if they are slack, and were at the last call too.
    pub fn drop_slack_rows(&mut self, is_removable: impl Fn(&T) -> bool) {
        self.rows.retain_mut(|row| {
            let is_slack = row.activity.position == NO_POSITION;
            !(std::mem::replace(&mut row.was_slack, is_slack) && is_slack && is_removable(&row.coefficients.role))
        });
        for (index, row) in (0..).zip(&self.rows).filter(|(_, row)| row.activity.position != NO_POSITION) {
            self.tight[row.activity.position as usize] = index;
        }
        self.farkas_ray.clear();
    }

    /// Frees the inverse; the next solve works it out again.
    pub fn release_inverse(&mut self) {
        self.inverse = DenseInverse::default();
    }

    pub fn inverse_bytes(&self) -> usize {
        size_of::<f64>() * self.inverse.size().pow(2)
    }

    /// About how much memory it takes without its inverse.
    pub fn bytes(&self) -> usize {
        size_of::<Variable>() * self.columns.len() + 4 * size_of::<Row<T>>() * self.rows.len()
    }

    /// Each binding row's multiplier: positive on a lower side, negative on an upper one.
    pub fn multipliers(&self) -> impl Iterator<Item = (&T, f64)> {
        let multipliers = self.tight.iter().map(|&row| (row, self.rows[row as usize].activity.reduced_cost));
        multipliers
            .take(if self.farkas_ray.is_empty() { usize::MAX } else { 0 })
            .chain(self.farkas_ray.iter().copied())
            .map(|(row, reduced_cost)| {
                let coefficients = &self.rows[row as usize].coefficients;
                (&coefficients.role, reduced_cost * coefficients.scale)
            })
    }
}
