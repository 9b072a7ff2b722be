//! The LU factors of a basis, and the product form of its changes since (Dantzig and Orchard-Hays 1954).
//!
//! Rows and columns are both numbered by their step in the elimination, which is a basic variable's *position*.

use std::sync::Arc;

use super::sparse::{Lists, Scalar, SparseVector};

const MOST_UPDATES: usize = 400;

#[derive(Default)]
struct Triangles<S> {
    pivots: Vec<S>,
    /// By column, and by row.
    lower: [Lists<(u32, S)>; 2],
    upper: [Lists<(u32, S)>; 2],
}

#[derive(Clone)]
enum Update<S> {
    /// A pivot at this position, on this entry. Its list holds the rest of the entering column.
    Exchange(u32, S),
    /// A new row, whose logical variable takes this position. Its list holds its entries in the basic columns.
    NewRow(u32),
}

#[derive(Clone, Default)]
pub(super) struct Factor<S> {
    triangles: Arc<Triangles<S>>,
    updates: Vec<Update<S>>,
    entries: Lists<(u32, S)>,
    /// What the elimination cost, and what the updates have cost the pivots since.
    elimination_work: usize,
    update_work: usize,
}

impl<S: Scalar> Factor<S> {
    pub fn new(pivots: Vec<S>, lower: Lists<(u32, S)>, upper: Lists<(u32, S)>, elimination_work: usize) -> Self {
        let [lower, upper] = [lower, upper].map(|by_column| {
            let by_row = by_column.transposed(pivots.len(), |_| true);
            [by_column, by_row]
        });
        Self { triangles: Arc::new(Triangles { pivots, lower, upper }), elimination_work, ..Self::default() }
    }

    pub fn is_fresh(&self) -> bool {
        self.updates.is_empty()
    }

    /// Whether the updates have cost about as much as a new elimination would.
    pub fn is_worn(&self) -> bool {
        self.updates.len() >= MOST_UPDATES || self.update_work > 6 * self.elimination_work + 2000
    }

    pub fn bytes(&self) -> usize {
        size_of::<(u32, S)>() * (self.entries.size() + self.elimination_work)
    }

    /// `column` is the entering one, solved with the old basis.
    pub fn exchange(&mut self, position: u32, column: &SparseVector<S>) {
        let (list, entries) = (self.updates.len(), &mut self.entries);
        let mut others = Vec::new();
        column.for_each(|at, value| others.extend((at as u32 != position).then(|| (at as u32, value.clone()))));
        entries.add(others, 0);
        self.updates.push(Update::Exchange(position, column.values[position as usize].clone()));
        self.update_work += self.entries.size() + 4 * list;
    }

    pub fn add_row(&mut self, position: u32, in_basic_columns: impl Iterator<Item = (u32, S)>) {
        self.entries.add(in_basic_columns, 0);
        self.updates.push(Update::NewRow(position));
    }

    /// Replaces `vector` by the inverse of the basis times it.
    pub fn solve(&self, vector: &mut SparseVector<S>) {
        let Triangles { pivots, lower, upper } = &*self.triangles;
        substitute::<S, true>(&lower[0], None, vector);
        substitute::<S, false>(&upper[0], Some(pivots), vector);
        for (index, update) in self.updates.iter().enumerate() {
            match update {
                Update::Exchange(position, pivot) => {
                    let value = &mut vector.values[*position as usize];
                    if !value.is_negligible() {
                        *value = value.over(pivot);
                        let factor = value.negated();
                        vector.add_multiple(&factor, self.entries.at(index));
                    }
                }
                Update::NewRow(position) => {
                    let value = dot(vector.values[*position as usize].negated(), self.entries.at(index), vector);
                    store(vector, *position, value);
                }
            }
        }
    }

    /// Replaces `vector` by it times the inverse of the basis.
    pub fn solve_transposed(&self, vector: &mut SparseVector<S>) {
        for (index, update) in self.updates.iter().enumerate().rev() {
            match update {
                Update::Exchange(position, pivot) => {
                    let value = dot(vector.values[*position as usize].negated(), self.entries.at(index), vector);
                    store(vector, *position, value.over(pivot).negated());
                }
                Update::NewRow(position) => {
                    let value = vector.values[*position as usize].clone();
                    if !value.is_negligible() {
                        vector.add_multiple(&value, self.entries.at(index));
                        vector.values[*position as usize] = value.negated();
                    }
                }
            }
        }
        let Triangles { pivots, lower, upper } = &*self.triangles;
        substitute::<S, true>(&upper[1], Some(pivots), vector);
        substitute::<S, false>(&lower[1], None, vector);
    }
}

#[inline(always)]
fn dot<S: Scalar>(mut sum: S, entries: &[(u32, S)], vector: &SparseVector<S>) -> S {
    entries.iter().for_each(|(at, entry)| sum.add_product(entry, &vector.values[*at as usize]));
    sum
}

#[inline(always)]
fn store<S: Scalar>(vector: &mut SparseVector<S>, index: u32, value: S) {
    if value.is_negligible() { vector.values[index as usize] = S::default() } else { *vector.at(index) = value }
}

/// Solves with a triangle, forwards or backwards. It visits only the entries that are not zero.
#[inline(always)]
fn substitute<S: Scalar, const FORWARDS: bool>(
    triangle: &Lists<(u32, S)>,
    pivots: Option<&[S]>,
    vector: &mut SparseVector<S>,
) {
    let words = if pivots.is_none() && triangle.size() == 0 { 0 } else { triangle.len().div_ceil(64) };
    for word in (0..words).map(|word| if FORWARDS { word } else { words - 1 - word }) {
        // The positions of rows that were added since lie beyond the triangle.
        let mut waiting = u64::MAX >> (64 * (word + 1)).saturating_sub(triangle.len());
        while let bits @ 1.. = vector.pattern.words[word] & waiting {
            let bit = if FORWARDS { bits.trailing_zeros() } else { bits.ilog2() };
            waiting &= !(1 << bit);
            let step = 64 * word + bit as usize;
            let value = &mut vector.values[step];
            if value.is_negligible() {
                *value = S::default();
                vector.pattern.words[word] &= !(1 << bit);
                continue;
            } else if let Some(pivots) = pivots {
                *value = value.over(&pivots[step]);
            }
            let factor = value.negated();
            vector.add_multiple(&factor, triangle.at(step));
        }
    }
}
