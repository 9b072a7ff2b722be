//! Keeps the columns that cannot enter soon out of a sweep's pivots.
//!
//! At the start of a *window* of λ, each row's dual value is a line in λ. A column is screened out if, by those lines,
//! its reduced cost stays above `allowance` times the sum of its entries' magnitudes throughout the window. So it is
//! positive as long as no dual value has strayed further than that from its line, which is checked at each breakpoint.
//! The dual values are linear in between. Floats do all this, with a margin far above their rounding errors.

use super::exact::ExactSimplex;
use crate::graph::ForwardStar;

const MARGIN: f64 = 1e-9;
/// The working set has about this many nonbasic columns for each row.
const COLUMNS_PER_ROW: f64 = 0.3;
/// A window should last about this many pivots for each row.
const PIVOTS_PER_ROW: f64 = 0.05;

pub(super) struct Screen {
    /// Each column's two costs, and its entries over their rows' weights.
    costs: Vec<[f64; 2]>,
    entries: ForwardStar<(u32, f64)>,
    /// Each row's largest entry, in units of which its dual value may stray.
    weights: Vec<f64>,
    /// For each row, both parts of its weighted dual value: now, and at the start of the window.
    duals: Vec<[f64; 2]>,
    lines: Vec<[f64; 2]>,
    allowance: f64,
    window: [f64; 2],
    pivots: usize,
}

fn at([first, second]: [f64; 2], weight: f64) -> f64 {
    first + weight * second
}

impl Screen {
    /// `None` if there are too few columns to gain from it.
    pub fn new(simplex: &ExactSimplex) -> Option<Self> {
        let (basis, mut entries) = (&simplex.basis, ForwardStar::default());
        if basis.variable_count() < 4 * basis.basic.len() {
            return None;
        }
        let mut weights = vec![0.0_f64; basis.basic.len()];
        for (row, entry) in
            (0..basis.variable_count()).filter(|&it| !basis.is_logical(it)).flat_map(|it| basis.column(it))
        {
            weights[*row as usize] = weights[*row as usize].max(entry.to_f64().abs());
        }
        for variable in 0..basis.variable_count() {
            basis
                .column(variable)
                .iter()
                .for_each(|(row, entry)| entries.push((*row, entry.to_f64() / weights[*row as usize])));
            entries.end_node();
        }
        let costs =
            (0..basis.variable_count()).map(|it| [0, 1].map(|stage| simplex.costs[stage][it].to_f64())).collect();
        let (duals, lines) = (vec![[0.0; 2]; weights.len()], Vec::new());
        let mut this = Self { costs, entries, weights, duals, lines, allowance: 0.0, window: [0.0; 2], pivots: 0 };
        basis.logicals().iter().for_each(|&logical| this.update(simplex, logical as usize));
        Some(this)
    }

    /// Takes note of a logical's reduced costs.
    pub fn update(&mut self, simplex: &ExactSimplex, logical: usize) {
        let row = simplex.basis.row_of(logical as u32);
        self.duals[row] = [0, 1].map(|stage| simplex.reduced_costs[stage][logical].to_f64() * self.weights[row]);
    }

    pub fn count_pivot(&mut self) {
        self.pivots += 1;
    }

    /// Whether no column that is screened out can enter up to `weight`.
    pub fn holds_until(&self, weight: f64) -> bool {
        let is_near = |(now, line): (&[f64; 2], &[f64; 2])| {
            let size = now[0].abs() + line[0].abs() + weight * (now[1].abs() + line[1].abs());
            (at(*now, weight) - at(*line, weight)).abs() + MARGIN * size <= self.allowance
        };
        weight * (1.0 + MARGIN) < self.window[1]
            && self.duals.iter().zip(&self.lines).fold(true, |all, pair| all & is_near(pair))
    }

    /// Starts a window at `from` that reaches past `to`, and returns the columns that must be priced within it.
    pub fn renew(&mut self, simplex: &ExactSimplex, from: f64, to: f64) -> Vec<bool> {
        let wanted = PIVOTS_PER_ROW * self.weights.len() as f64 + 10.0;
        let width = (from - self.window[0]) * (wanted / (std::mem::take(&mut self.pivots) as f64 + 1.0)).min(4.0);
        self.window = [from * (1.0 - MARGIN), (from + width).max(to * (1.0 + 1e-3) + f64::MIN_POSITIVE)];
        self.lines.clone_from(&self.duals);
        let slack = |(variable, costs): (usize, &[f64; 2])| {
            let (mut reduced, mut size, mut norm) = (*costs, costs.map(f64::abs), 0.0);
            for &(row, entry) in self.entries.at(variable) {
                let terms = self.duals[row as usize].map(|dual| dual * entry);
                (reduced, size) =
                    ([0, 1].map(|it| reduced[it] - terms[it]), [0, 1].map(|it| size[it] + terms[it].abs()));
                norm += entry.abs();
            }
            let direction = f64::from(simplex.directions[variable]);
            let [near, far] = self.window.map(|weight| direction * at(reduced, weight) - MARGIN * at(size, weight));
            // A comparison with NaN fails, which keeps the column.
            if near > 0.0 && far > 0.0 { near.min(far) / norm } else { 0.0 }
        };
        let is_fixed = |variable: usize| simplex.directions[variable] == 0;
        let slacks: Vec<_> =
            self.costs.iter().enumerate().map(|it| if is_fixed(it.0) { f64::INFINITY } else { slack(it) }).collect();
        let ties = slacks.iter().filter(|&&slack| slack == 0.0).count();
        let size = (ties + (COLUMNS_PER_ROW * self.weights.len() as f64) as usize + 200).min(slacks.len() - 1);
        self.allowance = slacks.clone().select_nth_unstable_by(size, f64::total_cmp).1.min(f64::MAX);
        slacks.into_iter().map(|slack| slack <= self.allowance).collect()
    }
}
