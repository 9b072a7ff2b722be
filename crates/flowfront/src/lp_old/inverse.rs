//! The dense inverse of a basis, less its slack columns.

/// `at(i)[j]` is how the `i`th basic column moves with the activity of the `j`th tight row.
#[derive(Default)]
pub(super) struct DenseInverse {
    cells: Vec<f64>,
    stride: usize,
    rows: usize,
    columns: usize,
}

/// Room for this many more rows and columns, since growing copies every cell.
const SPARE: usize = 16;

impl Clone for DenseInverse {
    fn clone(&self) -> Self {
        let mut cells = Vec::with_capacity(if self.rows == 0 { 0 } else { self.stride * self.stride });
        cells.extend(&self.cells);
        Self { cells, ..*self }
    }
}

/// Smaller numbers are rounding noise. Dropping them keeps updates sparse.
pub(super) const DROP_TOLERANCE: f64 = 1e-12;

/// `sum += factor × terms`
#[inline(always)]
pub(super) fn add_multiple(sum: &mut [f64], factor: f64, terms: &[f64]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

/// Four running sums, so that it vectorises.
#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_fours.iter().zip(b_fours) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

impl DenseInverse {
    fn zeros(rows: usize, columns: usize) -> Self {
        let stride = columns + SPARE;
        let mut cells = Vec::with_capacity(stride * stride);
        cells.resize(rows * stride, 0.0);
        Self { cells, stride, rows, columns }
    }

    /// Inverts a square matrix, given row by row, in place (Gauss–Jordan); `None` if it is singular.
    #[inline(always)]
    pub fn inverse_of(size: usize, entries: impl Iterator<Item = (usize, usize, f64)>) -> Option<Self> {
        let mut inverse = Self::zeros(size, size);
        let stride = inverse.stride;
        entries.for_each(|(row, column, value)| inverse.at_mut(row)[column] = value);
        let (mut swaps, mut pivot_row) = (Vec::with_capacity(size), vec![0.0; size]);
        for step in 0..size {
            let magnitude = |row: usize| inverse.cells[row * stride + step].abs();
            let best = (step..size).reduce(|best, row| if magnitude(row) > magnitude(best) { row } else { best })?;
            if magnitude(best) < 1e-11 {
                return None;
            }
            swaps.push(best);
            pivot_row.copy_from_slice(inverse.at(best));
            inverse.cells.copy_within(step * stride..step * stride + size, best * stride);
            let scale = std::mem::replace(&mut pivot_row[step], 1.0).recip();
            pivot_row.iter_mut().for_each(|cell| *cell *= scale);
            for row in 0..size {
                let factor = std::mem::take(&mut inverse.cells[row * stride + step]);
                if factor.abs() > DROP_TOLERANCE {
                    add_multiple(inverse.at_mut(row), -factor, &pivot_row);
                }
            }
            inverse.at_mut(step).copy_from_slice(&pivot_row);
        }
        for row in 0..size {
            let cells = inverse.at_mut(row);
            swaps.iter().enumerate().rev().for_each(|(step, &other)| cells.swap(step, other));
        }
        Some(inverse)
    }

    pub fn size(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn at(&self, row: usize) -> &[f64] {
        &self.cells[row * self.stride..][..self.columns]
    }

    #[inline(always)]
    pub fn at_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.cells[row * self.stride..][..self.columns]
    }

    /// Appends a row, and returns it. Its cells are zero.
    pub fn push_row(&mut self) -> &mut [f64] {
        self.rows += 1;
        self.cells.resize(self.rows * self.stride, 0.0);
        self.at_mut(self.rows - 1)
    }

    /// Appends a column. Its cells are stale until they are set.
    pub fn push_column(&mut self) {
        if self.columns == self.stride {
            let mut wider = Self::zeros(self.rows, self.columns);
            (0..self.rows).for_each(|row| wider.at_mut(row).copy_from_slice(self.at(row)));
            *self = wider;
        }
        self.columns += 1;
    }

    /// The last row takes the place of the one removed.
    pub fn swap_remove_row(&mut self, row: usize) {
        self.rows -= 1;
        self.cells.copy_within(self.rows * self.stride.., row * self.stride);
        self.cells.truncate(self.rows * self.stride);
    }

    pub fn swap_remove_column(&mut self, column: usize) {
        self.columns -= 1;
        self.cells.chunks_exact_mut(self.stride).for_each(|cells| cells[column] = cells[self.columns]);
    }
}
