//! Gaussian elimination of a sparse basis: singletons first, then Markowitz's rule on the nucleus (Suhl and Suhl 1990).

use super::sparse::{Lists, Scalar};
use crate::graph::NONE;

/// A pivot is at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;
const LEAST_PIVOT: f64 = 1e-10;

/// The steps of the elimination, in order. A singular matrix has fewer than it has rows.
pub(super) struct Elimination<S> {
    /// Each step's column and pivot.
    pub columns: Vec<u32>,
    pub pivots: Vec<S>,
    pub step_of_row: Vec<u32>,
    /// For each step, its column's entries over the pivot: in the rows of later steps, and in those of earlier ones.
    pub lower: Lists<(u32, S)>,
    pub upper: Lists<(u32, S)>,
    /// About how many entries were visited.
    pub work: usize,
}

impl<S: Scalar> Elimination<S> {
    /// Eliminates the `chosen` columns. Of two singletons in one row, the earlier stays.
    pub fn new(matrix: &Lists<(u32, S)>, chosen: &[u32], rows: usize) -> Self {
        let size = chosen.iter().map(|&column| matrix.at(column as usize).len()).sum();
        let mut this = Self {
            columns: Vec::with_capacity(rows),
            pivots: Vec::with_capacity(rows),
            step_of_row: vec![NONE; rows],
            lower: Lists::with_capacity(rows, size / 2),
            upper: Lists::with_capacity(rows, size),
            work: rows,
        };
        let mut rest = Vec::with_capacity(rows);
        for &column in chosen {
            match matrix.at(column as usize) {
                entries @ &[(row, _)] => _ = this.step(column, row, entries),
                _ => rest.push(column),
            }
        }
        let mut pattern = Pattern::new(matrix, rest, &this);
        pattern.peel_singletons(matrix, &mut this);
        if pattern.in_column.iter().any(|&count| count > 0) {
            Nucleus::new(matrix, pattern, &this).eliminate(&mut this);
        }
        this.work += 4 * (this.lower.size() + this.upper.size());
        this
    }

    #[inline(always)]
    fn is_open(&self, row: u32) -> bool {
        self.step_of_row[row as usize] == NONE
    }

    /// Pivots on the entry in `row`, unless that row is taken or the entry too small.
    #[inline]
    fn step(&mut self, column: u32, row: u32, entries: &[(u32, S)]) -> bool {
        let pivot = entries.iter().rfind(|(at, value)| *at == row && value.magnitude() > LEAST_PIVOT);
        let Some((_, pivot)) = pivot.filter(|_| self.is_open(row)) else { return false };
        for (at, value) in entries.iter().filter(|(at, _)| *at != row) {
            let triangle = if self.is_open(*at) { &mut self.lower } else { &mut self.upper };
            triangle.append((*at, value.over(pivot)));
        }
        self.lower.end_list();
        self.upper.end_list();
        self.step_of_row[row as usize] = self.columns.len() as u32;
        self.columns.push(column);
        self.pivots.push(pivot.clone());
        true
    }
}

/// Where the columns that are left have entries in the rows that are left. Columns go by their place in `names`.
struct Pattern {
    names: Vec<u32>,
    /// For each row, the columns with an entry in it. Those that are done stay listed.
    members: Lists<u32>,
    /// The numbers of entries, or 0 for one that is done.
    in_row: Vec<u32>,
    in_column: Vec<u32>,
}

impl Pattern {
    fn new<S: Scalar>(matrix: &Lists<(u32, S)>, names: Vec<u32>, steps: &Elimination<S>) -> Self {
        let (mut in_row, mut in_column) = (vec![0; steps.step_of_row.len()], vec![0; names.len()]);
        for (&name, count) in names.iter().zip(&mut in_column) {
            for &(row, _) in matrix.at(name as usize) {
                in_row[row as usize] += 1;
                *count += u32::from(steps.is_open(row));
            }
        }
        let mut members = Lists::with_room(in_row.iter().copied());
        for (column, &name) in (0..).zip(&names) {
            matrix.at(name as usize).iter().for_each(|&(row, _)| members.push(row as usize, column));
        }
        (0..).zip(&mut in_row).for_each(|(row, count)| *count *= u32::from(steps.is_open(row)));
        Self { names, members, in_row, in_column }
    }

    fn columns_in(&self, row: u32) -> impl Iterator<Item = u32> {
        self.members.at(row as usize).iter().copied().filter(|&column| self.in_column[column as usize] > 0)
    }

    /// Takes the columns that have one entry left, and then the rows that have. Neither makes any fill-in.
    fn peel_singletons<S: Scalar>(&mut self, matrix: &Lists<(u32, S)>, steps: &mut Elimination<S>) {
        let ones = |counts: &[u32]| -> Vec<u32> { (0..).zip(counts).filter(|it| *it.1 == 1).map(|it| it.0).collect() };
        // Takes one off a count that is not done.
        let lessen = |counts: &mut [u32], index: u32, singletons: &mut Vec<u32>| {
            let count = &mut counts[index as usize];
            *count = count.saturating_sub(1);
            if *count == 1 {
                singletons.push(index);
            }
        };
        let mut singletons = ones(&self.in_column);
        while let Some(column) = singletons.pop() {
            let name = self.names[column as usize];
            let entries = matrix.at(name as usize);
            let open = entries.iter().map(|&(row, _)| row).find(|&row| steps.is_open(row));
            let Some(row) = open.filter(|&row| steps.step(name, row, entries)) else { continue };
            self.in_row[row as usize] = 0;
            self.members.at(row as usize).iter().for_each(|&it| lessen(&mut self.in_column, it, &mut singletons));
        }
        singletons = ones(&self.in_row);
        while let Some(row) = singletons.pop() {
            let Some(column) = self.columns_in(row).next() else { continue };
            let name = self.names[column as usize];
            if steps.step(name, row, matrix.at(name as usize)) {
                self.in_column[column as usize] = 0;
                matrix.at(name as usize).iter().for_each(|it| lessen(&mut self.in_row, it.0, &mut singletons));
            }
        }
    }
}

/// What is left when no singleton is.
struct Nucleus<S> {
    pattern: Pattern,
    /// For each column, its entries in the rows that are done, and then those in the others.
    columns: Lists<(u32, S)>,
    short_columns: Buckets,
    short_rows: Buckets,
}

impl<S: Scalar> Nucleus<S> {
    fn new(matrix: &Lists<(u32, S)>, pattern: Pattern, steps: &Elimination<S>) -> Self {
        let size: u32 = pattern.in_column.iter().sum();
        let mut columns = Lists::with_capacity(pattern.names.len(), 8 * size as usize);
        for (&name, &count) in pattern.names.iter().zip(&pattern.in_column) {
            let entries = if count > 0 { matrix.at(name as usize) } else { &[] };
            let part = |is_open: bool| entries.iter().filter(move |it| steps.is_open(it.0) == is_open).cloned();
            columns.add(part(false).chain(part(true)), count as usize);
        }
        let [short_columns, short_rows] = [&pattern.in_column, &pattern.in_row].map(|counts| Buckets::new(counts));
        Self { pattern, columns, short_columns, short_rows }
    }

    fn active(&self, column: u32) -> &[(u32, S)] {
        let entries = self.columns.at(column as usize);
        &entries[entries.len() - self.pattern.in_column[column as usize] as usize..]
    }

    fn eliminate(mut self, steps: &mut Elimination<S>) {
        let (mut entries, mut slots) = (Vec::new(), vec![(NONE, 0); steps.step_of_row.len()]);
        while let Some((column, row)) = self.choose() {
            entries.clear();
            entries.extend(self.columns.at(column as usize).iter().filter(|it| !it.1.is_negligible()).cloned());
            let done = self.columns.at(column as usize).len() - self.active(column).len();
            self.pattern.in_column[column as usize] = 0;
            if steps.step(self.pattern.names[column as usize], row, &entries) {
                let multipliers = steps.lower.at(steps.columns.len() - 1);
                for at in 0..self.pattern.members.at(row as usize).len() {
                    let other = self.pattern.members.at(row as usize)[at];
                    if self.pattern.in_column[other as usize] > 0 {
                        steps.work += 10 + 2 * (self.active(other).len() + multipliers.len());
                        self.update(other, row, multipliers, &mut slots);
                    }
                }
                self.pattern.in_row[row as usize] = 1;
            }
            for &(row, _) in &self.columns.at(column as usize)[done..] {
                self.pattern.in_row[row as usize] -= 1;
                self.short_rows.push(row, self.pattern.in_row[row as usize]);
            }
        }
    }

    /// The stable pivot that makes the least fill-in, among those of the shortest column and the shortest row.
    fn choose(&mut self) -> Option<(u32, u32)> {
        let Pattern { in_row, in_column, .. } = &self.pattern;
        let (column, row) = (self.short_columns.shortest(in_column)?, self.short_rows.shortest(in_row)?);
        let fill = |&(column, row): &(u32, u32)| {
            u64::from(in_column[column as usize] - 1) * u64::from(in_row[row as usize] - 1)
        };
        // A column without a stable pivot depends on the earlier ones, and its step will fail.
        let Some(mut best) = self.stable_rows(column).map(|row| (column, row)).min_by_key(fill) else {
            return Some((column, self.active(column)[0].0));
        };
        for column in self.pattern.columns_in(row) {
            if fill(&(column, row)) < fill(&best) && self.stable_rows(column).any(|stable| stable == row) {
                best = (column, row);
            }
        }
        Some(best)
    }

    fn stable_rows(&self, column: u32) -> impl Iterator<Item = u32> {
        let entries = self.active(column);
        let least = entries.iter().map(|(_, value)| THRESHOLD * value.magnitude()).fold(LEAST_PIVOT, f64::max);
        entries.iter().filter(move |(_, value)| value.magnitude() > least).map(|(row, _)| *row)
    }

    /// Clears a column's entry in the pivot row. `slots` has for each row the last column that was seen to have an
    /// entry in it, and where.
    #[inline]
    fn update(&mut self, column: u32, pivot_row: u32, multipliers: &[(u32, S)], slots: &mut [(u32, u32)]) {
        let (Pattern { members, in_row, in_column, .. }, index) = (&mut self.pattern, column as usize);
        let entries = self.columns.at_mut(index);
        let first = entries.len() - in_column[index] as usize;
        (first as u32..).zip(&entries[first..]).for_each(|(slot, (row, _))| slots[*row as usize] = (column, slot));
        let slot = slots[pivot_row as usize].1;
        slots[entries[first].0 as usize].1 = slot;
        entries.swap(first, slot as usize);
        in_column[index] -= 1;
        let factor = entries[first].1.negated();
        for (row, multiplier) in if factor.is_negligible() { &[] } else { multipliers } {
            let (last, mut slot) = slots[*row as usize];
            if last != column {
                slot = self.columns.at(index).len() as u32;
                self.columns.push(index, (*row, S::default()));
                members.push(*row as usize, column);
                in_row[*row as usize] += 1;
                in_column[index] += 1;
            }
            self.columns.at_mut(index)[slot as usize].1.add_product(&factor, multiplier);
        }
        self.short_columns.push(column, in_column[index]);
    }
}

/// Indices by their counts. One whose count has changed since it was pushed is skipped.
struct Buckets {
    /// For each count, the last link that has it. A link holds an index and the link before.
    heads: Vec<u32>,
    links: Vec<(u32, u32)>,
    least: usize,
}

impl Buckets {
    fn new(counts: &[u32]) -> Self {
        let mut this = Self { heads: Vec::new(), links: Vec::with_capacity(4 * counts.len()), least: 1 };
        (0..counts.len()).rev().for_each(|index| this.push(index as u32, counts[index]));
        this
    }

    #[inline]
    fn push(&mut self, index: u32, count: u32) {
        let count = count as usize;
        if count >= self.heads.len() {
            self.heads.resize(2 * count + 16, NONE);
        }
        let before = std::mem::replace(&mut self.heads[count], self.links.len() as u32);
        self.links.push((index, before));
        self.least = self.least.min(count.max(1));
    }

    /// The index with the least count but 0.
    fn shortest(&mut self, counts: &[u32]) -> Option<u32> {
        loop {
            match self.links.get(*self.heads.get(self.least)? as usize) {
                None => self.least += 1,
                Some(&(index, _)) if counts[index as usize] as usize == self.least => return Some(index),
                Some(&(_, before)) => self.heads[self.least] = before,
            }
        }
    }
}
