//! For two criteria: which sums of cycles can still reach an open corner.
//!
//! This solves, backwards, the knapsack problem in which cycles do not compete for arcs. Row `r` holds,
//! for each first value, the greatest excess from which the first `r` items can reach a corner.

use super::combine::Item;

const MOST_CELLS: usize = 1 << 20;
const MOST_WIDTH: usize = 1 << 16;
const LEAST_WIDTH: usize = 256;
/// Filling a row vectorises, so a cell costs a part of one step of the walk.
const CELLS_PER_STEP: usize = 4;
const HOPELESS: i64 = -1;

#[derive(Debug, Default)]
pub(super) struct Outlook {
    /// The first value of the first cell. Each cell stands for 2 to the power `shift` values.
    origin: i64,
    shift: u32,
    width: usize,
    rows: usize,
    cells: Vec<i64>,
}

impl Outlook {
    /// `corners` give, by rising first value, each open box's range of it and the excess of its corner.
    /// Going left from a corner, the excess falls by `weight` for each unit.
    pub fn rebuild(&mut self, corners: &[([i64; 2], i128)], weight: i64, items: &[Item<2>], level: i64, effort: usize) {
        let (Some(([first, _], _)), Some(([_, last], _))) = (corners.first(), corners.last()) else {
            return self.rows = 0;
        };
        let [back, ahead] = [-1, 1].map(|way| reach(items, level, way));
        // A cycle too dear to be an item may start a sum anywhere, so only the way to the corners bounds the range.
        self.origin = first - ahead;
        let span = (last + back - self.origin) as u64;
        let budget = effort.saturating_mul(CELLS_PER_STEP).min(MOST_CELLS);
        let most_width = (budget / (items.len() + 1).min(16)).clamp(LEAST_WIDTH, MOST_WIDTH);
        self.shift = u64::BITS - (span / most_width as u64).leading_zeros();
        self.width = (span >> self.shift) as usize + 1;
        self.rows = (budget / self.width).clamp(1, items.len() + 1);
        self.cells.clear();
        self.cells.resize(self.width, HOPELESS);
        for &([low, high], excess) in corners {
            for cell in self.cell(low)..=self.cell(high) {
                let rightmost = high.min(self.origin + ((cell as i64 + 1) << self.shift) - 1);
                let allowed =
                    (excess - i128::from(weight) * i128::from(high - rightmost)).clamp(HOPELESS.into(), level.into());
                self.cells[cell] = self.cells[cell].max(allowed as i64);
            }
        }
        let mut before = Vec::new();
        for item in &items[..self.rows - 1] {
            self.cells.extend_from_within(self.cells.len() - self.width..);
            // Any number of copies up to `times` is a sum of 1, 2, 4, … and a rest.
            let (mut left, mut copies) = (item.times, 1);
            while left > 0 {
                self.allow(item.change[0] * copies, item.excess * copies, &mut before);
                left -= copies;
                copies = left.min(2 * copies);
            }
        }
    }

    /// Lets the last row move by `change` at the price of `excess`.
    fn allow(&mut self, change: i64, excess: i64, before: &mut Vec<i64>) {
        let start = self.cells.len() - self.width;
        let row = &mut self.cells[start..];
        before.clear();
        before.extend_from_slice(row);
        // A move that is no whole number of cells lands in one of two.
        for cells in change >> self.shift..=-(-change >> self.shift) {
            let distance = (cells.unsigned_abs() as usize).min(row.len());
            let (here, there) =
                if cells < 0 { (&mut row[distance..], &before[..]) } else { (&mut row[..], &before[distance..]) };
            crate::vector::with_vectors(
                #[inline(always)]
                || (0..here.len().min(there.len())).for_each(|at| here[at] = here[at].max(there[at] - excess)),
            );
        }
    }

    #[inline(always)]
    fn cell(&self, first: i64) -> usize {
        ((first - self.origin) >> self.shift) as usize
    }

    /// False only if no sum of the first `count` items leads from this first value and excess to a corner.
    #[inline(always)]
    pub fn is_promising(&self, first: i64, excess: i64, count: usize) -> bool {
        let cell = self.cell(first);
        count >= self.rows || (cell < self.width && excess <= self.cells[count * self.width + cell])
    }
}

/// How far sums of `items` within `level` can move the first value one way, at most.
fn reach(items: &[Item<2>], level: i64, way: i64) -> i64 {
    let (mut free, mut all, mut by_best_rate) = (0, 0, 0);
    for item in items.iter().filter(|item| item.change[0] * way > 0) {
        let step = item.change[0].abs();
        if item.excess == 0 {
            free += step * item.times;
        } else {
            all += step * item.times;
            by_best_rate = by_best_rate.max(i128::from(step) * i128::from(level.max(0)) / i128::from(item.excess));
        }
    }
    free + by_best_rate.min(all.into()) as i64
}
