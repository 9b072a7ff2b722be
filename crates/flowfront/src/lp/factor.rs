//! The LU factors of a basis, and the product form of its changes since (Dantzig and Orchard-Hays 1954).
//!
//! Rows and columns are both numbered by their step in the elimination, which is a basic variable's *position*.

use std::sync::Arc;

use super::sparse::{BitSet, Lists, Scalar, SparseVector};
use crate::num::simd::with_vectors;

/// About how much dearer an entry is to an elimination than to the solves of a pivot.
const WEAR: f64 = 3.0;
const MOST_UPDATES: usize = 400;

/// The basis is the product of the lower triangle, the upper one and the diagonal of the pivots.
#[derive(Default)]
struct Triangles<S> {
    pivots: Vec<S>,
    /// By column, and by row.
    lower: [Triangle<S>; 2],
    upper: [Triangle<S>; 2],
}

#[derive(Clone)]
enum Update<S> {
    /// A pivot at this position, on this entry. Its list holds the rest of the entering column.
    Exchange(u32, S),
    /// The same for a column with many entries, which are held whole, with a zero at the position.
    DenseExchange(u32, S, Arc<[S]>),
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
    dense_entries: usize,
}

impl<S: Scalar> Factor<S> {
    pub fn new(pivots: Vec<S>, lower: Lists<(u32, S)>, upper: Lists<(u32, S)>, elimination_work: usize) -> Self {
        let [lower, upper] = [lower, upper].map(|by_column| {
            let by_row = by_column.transposed(pivots.len(), |_| true);
            [by_column, by_row].map(Triangle::new)
        });
        Self { triangles: Arc::new(Triangles { pivots, lower, upper }), elimination_work, ..Self::default() }
    }

    pub fn is_fresh(&self) -> bool {
        self.updates.is_empty()
    }

    /// Whether the updates have cost about as much as a new elimination would.
    pub fn is_worn(&self) -> bool {
        self.updates.len() >= MOST_UPDATES || self.update_work as f64 > WEAR * self.elimination_work as f64 + 2000.0
    }

    pub fn bytes(&self) -> usize {
        size_of::<(u32, S)>() * (self.entries.size() + self.elimination_work / 2)
    }

    /// `column` is the entering one, solved with the old basis.
    pub fn exchange(&mut self, position: u32, column: &SparseVector<S>) {
        let pivot = column.values[position as usize].clone();
        if S::IS_FLOAT && 8 * column.pattern.count() > column.values.len() {
            let mut whole: Arc<[S]> = column.values[..].into();
            Arc::make_mut(&mut whole)[position as usize] = S::default();
            self.dense_entries += whole.len();
            self.updates.push(Update::DenseExchange(position, pivot, whole));
        } else {
            column.for_each(|at, value| {
                if at as u32 != position {
                    self.entries.append((at as u32, value.clone()));
                }
            });
            self.updates.push(Update::Exchange(position, pivot));
        }
        self.entries.end_list();
        self.update_work += self.entries.size() + self.dense_entries / 8 + 4 * self.updates.len();
    }

    pub fn add_row(&mut self, position: u32, in_basic_columns: impl Iterator<Item = (u32, S)>) {
        self.entries.add(in_basic_columns, 0);
        self.updates.push(Update::NewRow(position));
    }

    /// Replaces `vector` by the inverse of the basis times it.
    pub fn solve(&self, vector: &mut SparseVector<S>) {
        let Triangles { pivots, lower, upper } = &*self.triangles;
        with_vectors(
            #[inline(always)]
            || {
                lower[0].substitute::<true>(vector);
                upper[0].substitute::<false>(vector);
                vector.divide(pivots);
                self.apply_updates(vector);
            },
        );
        vector.find_pattern();
    }

    #[inline(always)]
    fn apply_updates(&self, vector: &mut SparseVector<S>) {
        for (index, update) in self.updates.iter().enumerate() {
            match update {
                Update::DenseExchange(position, pivot, column) => {
                    let value = &mut vector.values[*position as usize];
                    if !value.is_negligible() {
                        *value = value.over(pivot);
                        let factor = value.negated();
                        if !vector.is_dense() {
                            vector.make_dense();
                        }
                        vector
                            .values
                            .iter_mut()
                            .zip(&**column)
                            .for_each(|(sum, entry)| sum.add_product(&factor, entry));
                    }
                }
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
        let Triangles { pivots, lower, upper } = &*self.triangles;
        with_vectors(
            #[inline(always)]
            || {
                self.apply_transposed_updates(vector);
                vector.divide(pivots);
                upper[1].substitute::<true>(vector);
                lower[1].substitute::<false>(vector);
            },
        );
        vector.find_pattern();
    }

    #[inline(always)]
    fn apply_transposed_updates(&self, vector: &mut SparseVector<S>) {
        for (index, update) in self.updates.iter().enumerate().rev() {
            match update {
                Update::DenseExchange(position, pivot, column) => {
                    let value = dense_dot(vector.values[*position as usize].negated(), column, &vector.values);
                    store(vector, *position, value.over(pivot).negated());
                }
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
    }
}

#[inline(always)]
fn dot<S: Scalar>(mut sum: S, entries: &[(u32, S)], vector: &SparseVector<S>) -> S {
    entries.iter().for_each(|(at, entry)| sum.add_product(entry, &vector.values[*at as usize]));
    sum
}

/// Eight running sums, so that it vectorises.
#[inline(always)]
fn dense_dot<S: Scalar>(mut sum: S, left: &[S], right: &[S]) -> S {
    let ((left_parts, left_rest), (right_parts, right_rest)) =
        (left.as_chunks::<8>(), right[..left.len()].as_chunks::<8>());
    let mut sums: [S; 8] = Default::default();
    for (left, right) in left_parts.iter().zip(right_parts) {
        (0..8).for_each(|lane| sums[lane].add_product(&left[lane], &right[lane]));
    }
    sums.iter().for_each(|part| sum.add_product(part, &S::MINUS_ONE.negated()));
    left_rest.iter().zip(right_rest).for_each(|(left, right)| sum.add_product(left, right));
    sum
}

#[inline(always)]
fn store<S: Scalar>(vector: &mut SparseVector<S>, index: u32, value: S) {
    if value.is_negligible() { vector.values[index as usize] = S::default() } else { *vector.at(index) = value }
}

/// A triangular matrix with ones on its diagonal.
#[derive(Default)]
struct Triangle<S> {
    /// For each step its other entries, and the steps that have any.
    entries: Lists<(u32, S)>,
    steps: BitSet,
}

impl<S: Scalar> Triangle<S> {
    fn new(entries: Lists<(u32, S)>) -> Self {
        let mut steps = BitSet::default();
        steps.reset(entries.len());
        (0..entries.len()).for_each(|step| steps.set(step, !entries.at(step).is_empty()));
        Self { entries, steps }
    }

    /// Solves with it, forwards or backwards. It visits only the steps that change something.
    #[inline(always)]
    fn substitute<const FORWARDS: bool>(&self, vector: &mut SparseVector<S>) {
        let words = self.steps.words.len();
        for word in (0..words).map(|word| if FORWARDS { word } else { words - 1 - word }) {
            let mut waiting = self.steps.words[word];
            while let bits @ 1.. = vector.pattern.words[word] & waiting {
                let bit = if FORWARDS { bits.trailing_zeros() } else { bits.ilog2() };
                waiting &= if FORWARDS { !1 << bit } else { !(u64::MAX << bit) };
                let (step, value) = (64 * word + bit as usize, &vector.values[64 * word + bit as usize]);
                if !value.is_negligible() {
                    vector.add_multiple(&value.negated(), self.entries.at(step));
                }
            }
        }
    }
}
