//! Gaussian elimination of a sparse basis: singletons first, then Markowitz's rule on the nucleus (Suhl and Suhl 1990).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sparse::{Lists, Scalar};
use crate::graph::NONE;

/// A pivot is at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;
const LEAST_PIVOT: f64 = 1e-10;

type Entries<S> = Vec<(u32, S)>;

/// The steps of the elimination, in order. A singular matrix has fewer than it has rows.
pub(super) struct Elimination<S> {
    /// Each step's column and pivot.
    pub columns: Vec<u32>,
    pub pivots: Vec<S>,
    pub step_of_row: Vec<u32>,
    /// For each step, its column's entries in the rows of later steps, over the pivot; and in those of earlier steps.
    pub lower: Lists<(u32, S)>,
    pub upper: Lists<(u32, S)>,
    /// About how many entries were visited.
    pub work: usize,
}

impl<S: Scalar> Elimination<S> {
    /// Eliminates the `chosen` columns. Of two singletons in one row, the earlier stays.
    pub fn new(matrix: &Lists<(u32, S)>, chosen: &[u32], rows: usize) -> Self {
        let (columns, pivots, lower, upper) = Default::default();
        let mut this = Self { columns, pivots, step_of_row: vec![NONE; rows], lower, upper, work: rows };
        let mut rest = Vec::new();
        for &column in chosen {
            match matrix.at(column as usize) {
                entries @ &[(row, _)] => _ = this.step(column, row, entries),
                _ => rest.push(column),
            }
        }
        let nucleus = this.peel_singletons(matrix, &rest);
        if !nucleus.is_empty() {
            Nucleus::new(matrix, &nucleus, &this.step_of_row).eliminate(&nucleus, &mut this);
        }
        this.work += 4 * (this.lower.size() + this.upper.size());
        this
    }

    /// Pivots on the entry in `row`, unless that row is taken or the entry too small.
    #[inline]
    fn step(&mut self, column: u32, row: u32, entries: &[(u32, S)]) -> bool {
        let pivot = entries.iter().find(|(at, value)| *at == row && value.magnitude() > LEAST_PIVOT);
        let Some((_, pivot)) = pivot.filter(|_| self.step_of_row[row as usize] == NONE) else { return false };
        let is_done = |at: u32| self.step_of_row[at as usize] != NONE;
        self.upper.add(entries.iter().filter(|(at, _)| is_done(*at)).cloned(), 0);
        let below = entries.iter().filter(|(at, _)| !is_done(*at) && *at != row);
        self.lower.add(below.map(|(at, value)| (*at, value.over(pivot))), 0);
        self.step_of_row[row as usize] = self.columns.len() as u32;
        self.columns.push(column);
        self.pivots.push(pivot.clone());
        true
    }

    /// Takes the columns that have one entry left, and then the rows that have, and returns the other columns.
    fn peel_singletons(&mut self, matrix: &Lists<(u32, S)>, columns: &[u32]) -> Vec<u32> {
        let entries = |at: usize| matrix.at(columns[at] as usize);
        let open =
            |this: &Self, at| entries(at).iter().map(|it| it.0).find(|&row| this.step_of_row[row as usize] == NONE);
        let (mut in_row, mut in_column) = (vec![0_u32; self.step_of_row.len()], vec![0_u32; columns.len()]);
        (0..columns.len()).for_each(|at| entries(at).iter().for_each(|(row, _)| in_row[*row as usize] += 1));
        let mut members = Lists::default();
        in_row.iter().for_each(|&count| members.add([], count as usize));
        for (at, count) in in_column.iter_mut().enumerate() {
            for &(row, _) in entries(at).iter().filter(|(row, _)| self.step_of_row[*row as usize] == NONE) {
                members.push(row as usize, at as u32);
                *count += 1;
            }
        }
        let mut is_done = vec![false; columns.len()];
        let mut singletons: Vec<_> = (0..columns.len()).filter(|&at| in_column[at] == 1).collect();
        while let Some(at) = singletons.pop() {
            let Some(row) = open(self, at).filter(|&row| self.step(columns[at], row, entries(at))) else { continue };
            is_done[at] = true;
            for &other in members.at(row as usize) {
                in_column[other as usize] -= 1;
                if in_column[other as usize] == 1 {
                    singletons.push(other as usize);
                }
            }
        }
        singletons.extend((0..in_row.len()).filter(|&row| in_row[row] == 1 && self.step_of_row[row] == NONE));
        while let Some(row) = singletons.pop() {
            let last = members.at(row).iter().map(|&at| at as usize).find(|&at| !is_done[at]);
            let Some(at) = last.filter(|&at| self.step(columns[at], row as u32, entries(at))) else { continue };
            is_done[at] = true;
            for &(other, _) in entries(at) {
                in_row[other as usize] -= 1;
                if in_row[other as usize] == 1 && self.step_of_row[other as usize] == NONE {
                    singletons.push(other as usize);
                }
            }
        }
        columns.iter().zip(is_done).filter(|(_, is_done)| !is_done).map(|(&column, _)| column).collect()
    }
}

/// What is left when no singleton is.
struct Nucleus<S> {
    /// For each column, its entries in the rows that are left, and in those that are done.
    active: Vec<Entries<S>>,
    done: Vec<Entries<S>>,
    /// For each row, the columns that are left and have an entry in it.
    members: Vec<Vec<u32>>,
    /// Lengths with indices. One whose length has changed since is skipped.
    short_columns: BinaryHeap<Reverse<(u32, u32)>>,
    short_rows: BinaryHeap<Reverse<(u32, u32)>>,
    /// For each row, where the column that is being changed has it.
    slots: Vec<u32>,
}

impl<S: Scalar> Nucleus<S> {
    fn new(matrix: &Lists<(u32, S)>, columns: &[u32], step_of_row: &[u32]) -> Self {
        let split = |&column: &u32| -> (Entries<S>, Entries<S>) {
            matrix.at(column as usize).iter().cloned().partition(|(row, _)| step_of_row[*row as usize] == NONE)
        };
        let (active, done): (Vec<_>, Vec<_>) = columns.iter().map(split).unzip();
        let mut members = vec![Vec::new(); step_of_row.len()];
        for (column, entries) in (0..).zip(&active) {
            entries.iter().for_each(|(row, _)| members[*row as usize].push(column));
        }
        let by_length = |(index, length): (u32, usize)| (length > 0).then_some(Reverse((length as u32, index)));
        let short_columns = (0..).zip(active.iter().map(Vec::len)).filter_map(by_length).collect();
        let short_rows = (0..).zip(members.iter().map(Vec::len)).filter_map(by_length).collect();
        Self { active, done, members, short_columns, short_rows, slots: vec![NONE; step_of_row.len()] }
    }

    fn eliminate(mut self, names: &[u32], steps: &mut Elimination<S>) {
        while let Some((column, row)) = self.choose() {
            let mut entries = std::mem::take(&mut self.active[column as usize]);
            let rows: Vec<_> = entries.iter().map(|(row, _)| *row).collect();
            rows.iter().for_each(|&row| self.members[row as usize].retain(|&other| other != column));
            entries.retain(|(_, value)| !value.is_negligible());
            entries.append(&mut self.done[column as usize]);
            if steps.step(names[column as usize], row, &entries) {
                let multipliers = steps.lower.at(steps.columns.len() - 1);
                for other in std::mem::take(&mut self.members[row as usize]) {
                    steps.work += 10 + 2 * (self.active[other as usize].len() + multipliers.len());
                    self.update(other, row, multipliers);
                }
            }
            for row in rows {
                self.short_rows.push(Reverse((self.members[row as usize].len() as u32, row)));
            }
        }
    }

    /// The stable pivot that makes the least fill-in, among those of the shortest column and the shortest row.
    fn choose(&mut self) -> Option<(u32, u32)> {
        let column = shortest(&mut self.short_columns, &self.active)?;
        let row = shortest(&mut self.short_rows, &self.members);
        let in_column = self.stable_rows(column).map(|row| (column, row));
        let in_row =
            row.into_iter().flat_map(|row| self.members[row as usize].iter().map(move |&column| (column, row)));
        let fill = |&(column, row): &(u32, u32)| {
            (self.active[column as usize].len() - 1) * (self.members[row as usize].len() - 1)
        };
        // A column without a stable pivot depends on the earlier ones, and its step will fail.
        let Some(mut best) = in_column.min_by_key(fill) else {
            return Some((column, self.active[column as usize][0].0));
        };
        for (column, row) in in_row {
            if fill(&(column, row)) < fill(&best) && self.stable_rows(column).any(|stable| stable == row) {
                best = (column, row);
            }
        }
        Some(best)
    }

    fn stable_rows(&self, column: u32) -> impl Iterator<Item = u32> {
        let entries = &self.active[column as usize];
        let least = entries.iter().map(|(_, value)| THRESHOLD * value.magnitude()).fold(LEAST_PIVOT, f64::max);
        entries.iter().filter(move |(_, value)| value.magnitude() > least).map(|(row, _)| *row)
    }

    /// Clears a column's entry in the pivot row.
    fn update(&mut self, column: u32, pivot_row: u32, multipliers: &[(u32, S)]) {
        let entries = &mut self.active[column as usize];
        let at = entries.iter().position(|(row, _)| *row == pivot_row).expect("a member has an entry");
        let (_, value) = entries.swap_remove(at);
        if !value.is_negligible() {
            let factor = value.negated();
            (0..).zip(&*entries).for_each(|(slot, (row, _))| self.slots[*row as usize] = slot);
            for (row, multiplier) in multipliers {
                let slot = (self.slots[*row as usize] as usize).min(entries.len());
                if slot == entries.len() {
                    entries.push((*row, S::default()));
                    self.members[*row as usize].push(column);
                }
                entries[slot].1.add_product(&factor, multiplier);
            }
            entries.iter().for_each(|(row, _)| self.slots[*row as usize] = NONE);
            self.done[column as usize].push((pivot_row, value));
        }
        self.short_columns.push(Reverse((entries.len() as u32, column)));
    }
}

/// The shortest of the lists that are not empty.
fn shortest<T>(heap: &mut BinaryHeap<Reverse<(u32, u32)>>, lists: &[Vec<T>]) -> Option<u32> {
    loop {
        let &Reverse((length, index)) = heap.peek()?;
        if length > 0 && lists[index as usize].len() == length as usize {
            return Some(index);
        }
        heap.pop();
    }
}
