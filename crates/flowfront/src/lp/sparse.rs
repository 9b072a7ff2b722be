//! Sparse vectors and lists, over floats or exact fractions.

use crate::num::rational::Rational;
use crate::num::simd::{set_bits, with_vectors};

/// A vector's pattern is given up once this share of its length has been added to it.
const SPARSE_SHARE: f64 = 0.25;

/// What elimination needs of its numbers.
pub(crate) trait Scalar: Clone + Default {
    const MINUS_ONE: Self;
    /// Whether multiplying by a zero is cheaper than looking for it.
    const IS_FLOAT: bool;

    /// Whether it is zero, or in floats no more than rounding noise.
    fn is_negligible(&self) -> bool;
    /// How stable a pivot it makes. Exact numbers that are not zero are all alike.
    fn magnitude(&self) -> f64;
    fn over(&self, divisor: &Self) -> Self;
    fn add_product(&mut self, left: &Self, right: &Self);
    fn negated(&self) -> Self;
}

impl Scalar for f64 {
    const MINUS_ONE: Self = -1.0;
    const IS_FLOAT: bool = true;

    #[inline(always)]
    fn is_negligible(&self) -> bool {
        self.abs() < 1e-14
    }

    #[inline(always)]
    fn magnitude(&self) -> f64 {
        self.abs()
    }

    #[inline(always)]
    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    #[inline(always)]
    fn add_product(&mut self, left: &Self, right: &Self) {
        *self += left * right;
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        -self
    }
}

impl Scalar for Rational {
    const MINUS_ONE: Self = Self::MINUS_ONE;
    const IS_FLOAT: bool = false;

    #[inline(always)]
    fn is_negligible(&self) -> bool {
        self.is_zero()
    }

    #[inline(always)]
    fn magnitude(&self) -> f64 {
        f64::from(!self.is_zero())
    }

    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    #[inline(always)]
    fn add_product(&mut self, left: &Self, right: &Self) {
        self.add_product(left, right);
    }

    #[inline]
    fn negated(&self) -> Self {
        -self
    }
}

/// A set of indices, which is visited in order at a cost of one step for each 64 that it might hold.
#[derive(Clone, Default)]
pub(crate) struct BitSet {
    pub words: Vec<u64>,
}

impl BitSet {
    pub fn reset(&mut self, length: usize) {
        self.words.clear();
        self.words.resize(length.div_ceil(64), 0);
    }

    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn insert(&mut self, index: usize) {
        self.words[index / 64] |= 1 << (index % 64);
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, is_member: bool) {
        let word = &mut self.words[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(is_member) << (index % 64);
    }

    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (at, &word) in self.words.iter().enumerate() {
            set_bits(word).for_each(|bit| visit(64 * at + bit));
        }
    }
}

/// All entries in an array, with the set of those that may not be zero.
#[derive(Clone, Default)]
pub(crate) struct SparseVector<S> {
    pub values: Vec<S>,
    pub pattern: BitSet,
    /// How many more entries may be added before the pattern is no longer worth keeping. At 0 it holds every index.
    sparse_work: usize,
}

impl<S: Scalar> SparseVector<S> {
    /// Makes it the zero vector of this length.
    pub fn reset(&mut self, length: usize) {
        if self.is_dense() || (S::IS_FLOAT && 16 * self.pattern.count() > length) {
            self.values.clear();
        } else {
            self.pattern.for_each(|index| self.values[index] = S::default());
        }
        self.sparse_work = if S::IS_FLOAT { (SPARSE_SHARE * length as f64) as usize + 1 } else { usize::MAX };
        self.pattern.reset(length);
        self.values.resize(length, S::default());
    }

    #[inline(always)]
    pub fn is_dense(&self) -> bool {
        S::IS_FLOAT && self.sparse_work == 0
    }

    pub fn make_dense(&mut self) {
        self.sparse_work = 0;
        self.pattern.words.fill(u64::MAX);
        self.pattern.words.last_mut().into_iter().for_each(|last| *last >>= self.values.len().wrapping_neg() % 64);
    }

    /// Finds the pattern again if it was given up, so that no later pass needs a branch that cannot be predicted.
    pub fn find_pattern(&mut self) {
        if self.is_dense() {
            self.sparse_work = 1;
            with_vectors(
                #[inline(always)]
                || {
                    for (word, values) in self.pattern.words.iter_mut().zip(self.values.chunks_mut(64)) {
                        *word = values.iter_mut().enumerate().fold(0, |word, (bit, value)| {
                            let is_kept = !value.is_negligible();
                            *value = if is_kept { value.clone() } else { S::default() };
                            word | u64::from(is_kept) << bit
                        });
                    }
                },
            );
        }
    }

    /// Divides the first entries, each by its own divisor.
    #[inline(always)]
    pub fn divide(&mut self, divisors: &[S]) {
        if self.is_dense() {
            return self.values.iter_mut().zip(divisors).for_each(|(value, divisor)| *value = value.over(divisor));
        }
        self.pattern.for_each(|index| {
            if let Some(divisor) = divisors.get(index).filter(|_| S::IS_FLOAT || !self.values[index].is_negligible()) {
                self.values[index] = self.values[index].over(divisor);
            }
        });
    }

    #[inline(always)]
    pub fn at(&mut self, index: u32) -> &mut S {
        self.pattern.insert(index as usize);
        &mut self.values[index as usize]
    }

    #[inline(always)]
    pub fn add_multiple(&mut self, factor: &S, entries: &[(u32, S)]) {
        if S::IS_FLOAT && entries.len() >= self.sparse_work {
            if !self.is_dense() {
                self.make_dense();
            }
            let values = &mut self.values[..];
            return entries.iter().for_each(|(index, value)| values[*index as usize].add_product(factor, value));
        }
        self.sparse_work -= entries.len();
        let (values, words) = (&mut self.values[..], &mut self.pattern.words[..]);
        for (index, value) in entries {
            values[*index as usize].add_product(factor, value);
            words[*index as usize / 64] |= 1 << (index % 64);
        }
    }

    /// Visits the entries that are not negligible, in order.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize, &S)) {
        self.pattern.for_each(
            #[inline(always)]
            |index| {
                let value = &self.values[index];
                if !value.is_negligible() {
                    visit(index, value);
                }
            },
        );
    }
}

/// Lists that can each grow, in one array. A list that outgrows its room moves to the end.
#[derive(Clone, Default)]
pub(crate) struct Lists<T> {
    /// Each list's start, its end, and the end of its room.
    spans: Vec<[u32; 3]>,
    items: Vec<T>,
}

impl<T: Clone + Default> Lists<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        Self { spans: Vec::with_capacity(lists), items: Vec::with_capacity(items) }
    }

    /// Empty lists with room for so many items each.
    pub fn with_room(rooms: impl Iterator<Item = u32>) -> Self {
        let mut total = 0;
        let span = |room: u32| {
            total += room;
            [total - room, total - room, total]
        };
        Self { spans: rooms.map(span).collect(), items: vec![T::default(); total as usize] }
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// The items that it has room for.
    pub fn size(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    pub fn at(&self, list: usize) -> &[T] {
        let [start, end, _] = self.spans[list];
        &self.items[start as usize..end as usize]
    }

    #[inline(always)]
    pub fn at_mut(&mut self, list: usize) -> &mut [T] {
        let [start, end, _] = self.spans[list];
        &mut self.items[start as usize..end as usize]
    }

    /// Adds an item to the list that [`Self::end_list`] will add. No list may have grown.
    #[inline(always)]
    pub fn append(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline(always)]
    pub fn end_list(&mut self) {
        let end = self.items.len() as u32;
        self.spans.push([self.spans.last().map_or(0, |span| span[2]), end, end]);
    }

    /// Adds a list with room for `spare` more items.
    #[inline]
    pub fn add(&mut self, items: impl IntoIterator<Item = T>, spare: usize) {
        let start = self.items.len() as u32;
        self.items.extend(items);
        let end = self.items.len();
        self.items.resize(end + spare, T::default());
        self.spans.push([start, end as u32, self.items.len() as u32]);
    }

    #[inline]
    pub fn push(&mut self, list: usize, item: T) {
        let [start, end, room] = &mut self.spans[list];
        if end == room {
            let (new_start, length) = (self.items.len() as u32, *end - *start);
            self.items.extend_from_within(*start as usize..*end as usize);
            (*start, *end, *room) = (new_start, new_start + length, new_start + 2 * length + 2);
            self.items.resize(*room as usize, T::default());
        }
        self.items[*end as usize] = item;
        *end += 1;
    }
}

impl<S: Scalar> Lists<(u32, S)> {
    /// The `count` lists that hold each entry of the chosen lists under the index that it has here.
    pub fn transposed(&self, count: usize, is_chosen: impl Fn(usize) -> bool) -> Self {
        let mut counts = vec![0; count];
        let chosen = || (0..self.len()).filter(|&list| is_chosen(list));
        chosen().for_each(|list| self.at(list).iter().for_each(|(index, _)| counts[*index as usize] += 1));
        let Self { mut spans, mut items } = Self::with_room(counts.into_iter());
        for list in chosen() {
            for (index, value) in self.at(list) {
                let end = &mut spans[*index as usize][1];
                items[*end as usize] = (list as u32, value.clone());
                *end += 1;
            }
        }
        Self { spans, items }
    }

    pub fn renumber(&mut self, new_indices: &[u32]) {
        self.items.iter_mut().for_each(|(index, _)| *index = new_indices[*index as usize]);
    }
}
