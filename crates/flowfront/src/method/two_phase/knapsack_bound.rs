//! A completion bound that tells which sums of cycles can still reach an open search zone, by one total alone: the
//! first of two objectives, or that of a side limit.
//!
//! It relaxes the arcs' capacities to a limit on the copies of each cycle. What remains is a bounded knapsack problem,
//! which dynamic programming solves backwards: row `r` holds, for each first value, the greatest gap from which the
//! first `r` cycles can reach a zone. A cell that stands for several values holds their maximum, and
//! gaps are rounded down to a byte, so it errs upwards.
//!
//! A cycle is *free* if its reduced cost is zero. If a free cycle has very many copies, we relax further, and let the
//! free cycles be taken any number of times in either direction. They then move the first value by any multiple of
//! the greatest common divisor of their changes, so it counts only modulo that *period* (the group relaxation of
//! Gomory, 1965). Each residue is marked with its rightmost value in a zone, which allows the greatest gap.

use dashu_base::Gcd;

use super::long_edge::SHORT;
use super::point::Value;
use super::residual_network::ResidualCycle;
use crate::num::simd::with_vectors;

const MOST_CELLS: usize = 1 << 22;
const MOST_WIDTH: usize = 1 << 16;
const LEAST_WIDTH: usize = 256;
/// Filling a row vectorises, so a cell costs a part of one step of the enumeration.
const CELLS_PER_STEP: usize = 12;

/// An open search zone, as a range of first values with the gap of its greatest point.
#[derive(Clone, Copy, Debug)]
pub(super) struct ZoneRange<V> {
    pub low: V,
    pub high: V,
    pub gap: i128,
}

#[derive(Debug, Default)]
pub(super) struct KnapsackBound<V> {
    table: Table<V>,
    /// With a period: a row for no cycles, while the first row of `table` has all the free ones.
    leaves: Table<V>,
    period: Option<V>,
    /// The number of free cycles, the most periods that one of them changes by, and the longest change.
    free: usize,
    most_periods: V,
    longest: V,
    range: [V; 2],
}

impl<V: Value> KnapsackBound<V> {
    /// `zones` come by rising first value. Going left in a zone, the gap falls by `weight` a unit.
    pub fn rebuild<const N: usize>(
        &mut self,
        zones: &[ZoneRange<V>],
        weight: V,
        cycles: &[ResidualCycle<V, N>],
        most_gap: V,
        work: usize,
    ) {
        let (Some(first), Some(last)) = (zones.first(), zones.last()) else { return *self = Self::default() };
        (self.range, self.free) =
            ([first.low, last.high], cycles.partition_point(|cycle| cycle.reduced_cost == V::ZERO));
        let free = &cycles[..self.free];
        let changes = || free.iter().map(|cycle| cycle.change[0].magnitude()).filter(|&change| change != V::ZERO);
        let step = changes().map(|change| change.wide() as u128).reduce(Gcd::gcd).map(|it| V::from_i128(it as i128));
        self.longest = changes().max().unwrap_or_default();
        self.most_periods = self.longest / step.unwrap_or(V::ONE);
        self.period = step.filter(|_| free.iter().any(|cycle| i128::from(cycle.most_copies) > 2 * SHORT));
        let most_cells = work.saturating_mul(CELLS_PER_STEP).min(MOST_CELLS);
        let width = (most_cells / (cycles.len() + 1).min(16)).clamp(LEAST_WIDTH, MOST_WIDTH);
        let mark = |table: &mut Table<V>, zone: ZoneRange<V>| table.mark(zone, weight, most_gap);
        let mut cycles = cycles;
        if let Some(period) = self.period {
            self.leaves.reset(self.range, width, most_gap);
            zones.iter().for_each(|&zone| mark(&mut self.leaves, zone));
            self.table.reset([V::ZERO, period - V::ONE], width, most_gap);
            for &ZoneRange { low, high, gap } in zones {
                let (residue, length) = (high.modulo(period), (high - low).min(period - V::ONE));
                mark(&mut self.table, ZoneRange { low: residue - length, high: residue, gap });
                let wrapped = gap - weight.product(residue + V::ONE);
                mark(
                    &mut self.table,
                    ZoneRange { low: residue - length + period, high: period - V::ONE, gap: wrapped },
                );
            }
            cycles = &cycles[self.free..];
        } else {
            // A cycle too dear to be stored may start a sum anywhere, so only the way back bounds the range.
            self.table.reset(
                [first.low - most_change(cycles, most_gap, V::ONE), last.high + most_change(cycles, most_gap, -V::ONE)],
                width,
                most_gap,
            );
            zones.iter().for_each(|&zone| mark(&mut self.table, zone));
        }
        for cycle in cycles.iter().take((most_cells / self.table.width).saturating_sub(1)) {
            self.table.add_row(cycle, self.period);
        }
    }

    /// False only if no sum of the first `count` cycles leads from this first value and gap to a zone.
    #[inline(always)]
    pub fn may_complete(&self, first: V, gap: V, count: usize) -> bool {
        match self.period {
            None => self.table.allows(first, gap, count),
            Some(_) if count == 0 => self.leaves.allows(first, gap, 0),
            Some(period) => self.table.allows(first.modulo(period), gap, count.saturating_sub(self.free)),
        }
    }

    /// Whether so many `copies` of a free cycle have led to `first`, too far past the zones.
    ///
    /// Let no free cycle change the first value by more than s periods. Of any s that raise it and s that lower it,
    /// some sum to zero (Lambert, 1987): match each of the s + 1 prefix sums of the list with the smaller total to the
    /// least prefix sum of the other that reaches it. The differences lie in 0..s, so two are equal, and the blocks
    /// between them cancel. Those cycles change neither objective, and can be left out. So after s copies in one
    /// direction, a sum that is needed has fewer than s that lead back; and only free cycles follow a free one.
    #[inline(always)]
    pub fn is_overshot(&self, first: V, cycle: &ResidualCycle<V, 2>, copies: i64) -> bool {
        let beyond = if cycle.change[0] > V::ZERO { first - self.range[1] } else { self.range[0] - first };
        cycle.reduced_cost == V::ZERO
            && V::from(copies) >= self.most_periods
            && beyond.wide() > (self.most_periods - V::ONE).product(self.longest)
    }
}

/// How far sums of `cycles` within `most_gap` can move the first value in the direction of `sign`, at most.
fn most_change<V: Value, const N: usize>(cycles: &[ResidualCycle<V, N>], most_gap: V, sign: V) -> V {
    let (mut free, mut all, mut by_best_rate) = (V::ZERO, V::ZERO, 0);
    for cycle in cycles.iter().filter(|cycle| cycle.change[0] * sign > V::ZERO) {
        let step = cycle.change[0].magnitude();
        if cycle.reduced_cost == V::ZERO {
            free += step * cycle.most_copies.into();
        } else {
            all += step * cycle.most_copies.into();
            // The number of copies that the gap allows, in 128ths and rounded up.
            let copies = (most_gap.max(V::ZERO).wide() << 7) / cycle.reduced_cost.wide() + 1;
            by_best_rate = by_best_rate.max(step.wide().checked_mul(copies).map_or(i128::MAX, |change| change >> 7));
        }
    }
    free + all.min(V::clamped(by_best_rate))
}

/// Rows of the greatest gap allowed, by first value.
#[derive(Debug, Default)]
struct Table<V> {
    /// The first value of the first cell. Each cell stands for 2 to the power `shift` values.
    origin: V,
    shift: u32,
    width: usize,
    rows: usize,
    /// A gap is allowed if, shifted by this, it is below the cell.
    gap_shift: u32,
    cells: Vec<u8>,
    before: Vec<u8>,
}

impl<V: Value> Table<V> {
    /// One unreachable row over a range of values, in at most `most_width` cells.
    fn reset(&mut self, [low, high]: [V; 2], most_width: usize, most_gap: V) {
        self.gap_shift = u128::BITS - (most_gap.max(V::ZERO).wide() as u128 / u128::from(u8::MAX)).leading_zeros();
        let span = (high - low).wide() as u128;
        (self.origin, self.shift, self.rows) = (low, u128::BITS - (span / most_width as u128).leading_zeros(), 1);
        self.width = (span >> self.shift) as usize + 1;
        self.cells.clear();
        self.cells.resize(self.width, 0);
    }

    /// Raises the first row to what a zone allows.
    fn mark(&mut self, ZoneRange { low, high, gap }: ZoneRange<V>, weight: V, most_gap: V) {
        if low > high {
            return;
        }
        for cell in self.cell(low.max(self.origin))..=self.cell(high) {
            let rightmost = high.min(self.origin + (V::from(cell as i64 + 1) << self.shift) - V::ONE);
            let allowed = (gap - weight.product(high - rightmost)).min(most_gap.wide());
            self.cells[cell] = ((allowed >> self.gap_shift) + 1).max(self.cells[cell].into()) as u8;
        }
    }

    fn add_row<const N: usize>(&mut self, cycle: &ResidualCycle<V, N>, period: Option<V>) {
        let start = self.cells.len();
        self.cells.extend_from_within(start - self.width..);
        self.rows += 1;
        // Any number of copies up to the most is a sum of 1, 2, 4, … and a rest.
        let (mut left, mut copies) = (cycle.most_copies, 1);
        while left > 0 {
            self.before.clear();
            self.before.extend_from_slice(&self.cells[start..]);
            let (change, gap) = (cycle.change[0] * copies.into(), cycle.reduced_cost * copies.into());
            match period {
                Some(period) => {
                    [V::ZERO, period].into_iter().for_each(|wrap| self.allow(change.modulo(period) - wrap, gap))
                }
                None => self.allow(change, gap),
            }
            left -= copies;
            copies = left.min(2 * copies);
        }
    }

    /// Lets the last row move by `change`, at a reduced cost of `gap`, to what it allowed before.
    fn allow(&mut self, change: V, gap: V) {
        let (row, before) = (&mut self.cells[(self.rows - 1) * self.width..], &self.before[..]);
        let gap = u8::try_from((gap >> self.gap_shift).wide()).unwrap_or(u8::MAX);
        // A move that is no whole number of cells lands in one of two.
        let [least, most] = [change >> self.shift, -(-change >> self.shift)].map(|cells| i64::clamped(cells.wide()));
        for cells in least..=most {
            let distance = (cells.unsigned_abs() as usize).min(row.len());
            let (here, there) =
                if cells < 0 { (&mut row[distance..], before) } else { (&mut row[..], &before[distance..]) };
            with_vectors(
                #[inline(always)]
                || {
                    for (here, there) in here.iter_mut().zip(there) {
                        *here = there.saturating_sub(gap).max(*here);
                    }
                },
            );
        }
    }

    #[inline(always)]
    fn cell(&self, first: V) -> usize {
        let cell = ((first - self.origin) >> self.shift).wide();
        if const { size_of::<V>() <= size_of::<usize>() } {
            cell as usize
        } else {
            cell.try_into().unwrap_or(usize::MAX)
        }
    }

    /// A row that was not worked out allows everything.
    #[inline(always)]
    fn allows(&self, first: V, gap: V, row: usize) -> bool {
        let cell = self.cell(first);
        row >= self.rows
            || (cell < self.width && gap >> self.gap_shift < V::from(i64::from(self.cells[row * self.width + cell])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether some copies of the cycles lead into a zone, with a gap of at most 12.
    fn completes(zones: &[ZoneRange<i64>], cycles: &[ResidualCycle<i64, 2>], first: i64, gap: i64) -> bool {
        let Some((cycle, others)) = cycles.split_last() else {
            let allows = |zone: &ZoneRange<i64>| i128::from(gap) <= zone.gap - i128::from(zone.high - first);
            return gap <= 12 && zones.iter().any(|zone| (zone.low..=zone.high).contains(&first) && allows(zone));
        };
        let after = |copies: i64| (first + copies * cycle.change[0], gap + copies * cycle.reduced_cost);
        (0..=cycle.most_copies).map(after).any(|(first, gap)| completes(zones, others, first, gap))
    }

    #[test]
    fn the_bound_never_prunes_a_completion_and_is_exact_with_a_cell_for_each_value() {
        let (mut with_period, mut with_wide_cells) = (0, 0);
        for seed in 0..150 {
            let mut random = oorandom::Rand32::new(seed);
            let mut roll = |low: i64, high: i64| low + i64::from(random.rand_range(0..(high - low + 1) as u32));
            let (scale, copies, work) =
                [(1, 3, 1 << 20), (1, 100, 1 << 20), (37, 3, 4096 / CELLS_PER_STEP)][seed as usize % 3];
            let cycles = [0, roll(0, 2), roll(2, 4)].map(|reduced_cost| ResidualCycle {
                reduced_cost,
                change: [(2 * roll(0, 1) - 1) * roll(1, 6 * scale), 0],
                most_copies: if reduced_cost == 0 && copies > 3 { copies } else { roll(1, 3) },
                arcs: 0..0,
            });
            let cycles = if copies > 3 && cycles[1].reduced_cost == 0 { &cycles[1..] } else { &cycles[..] };
            let zones = [0, 10].map(|low| ZoneRange {
                low: low * scale,
                high: (low + roll(0, 8)) * scale,
                gap: roll(0, 14 * scale).into(),
            });
            let mut bound = KnapsackBound::default();
            bound.rebuild(&zones, 1, cycles, 12, work);
            with_period += usize::from(bound.period.is_some());
            with_wide_cells += usize::from(bound.table.shift > 0);
            for _ in 0..150 {
                let (first, gap, count) =
                    (roll(-25 * scale, 45 * scale), roll(0, 12), roll(0, cycles.len() as i64) as usize);
                let (truth, allowed) =
                    (completes(&zones, &cycles[..count], first, gap), bound.may_complete(first, gap, count));
                assert!(allowed || !truth, "seed {seed}");
                assert!(allowed == truth || seed % 3 > 0, "seed {seed}");
            }
        }
        assert!(with_period >= 40 && with_wide_cells >= 25, "{with_period} {with_wide_cells}");
    }
}
