//! Carries the first optimal basis from one problem to its variants. What does not fit them is left out, and the
//! simplex mends the rest, as it does any singular or infeasible basis.
//!
//! A program by paths starts from its estimate instead. From an old basis its dual values swing widely, and it takes
//! as many pivots or far more.

use rustc_hash::FxHashSet;

use super::relaxation::{Relaxation, Source};
use crate::graph::NONE;
use crate::model::SavedBasis;
use crate::reduce::expansion::ProgramStart;

impl<'a> Relaxation<'a> {
    fn start(&self) -> Option<&'a ProgramStart> {
        self.program.start.as_deref().filter(|_| self.program.paths.origins.is_empty())
    }

    /// Leaves the basis in the hint, if that has none yet.
    pub fn save_basis(&self) {
        let Some(start) = self.start() else { return };
        start.hint.basis.get_or_init(|| {
            let mut saved = SavedBasis::default();
            for (variable, source) in (0..).zip(&self.sources) {
                match (source, self.lp.float.is_basic(variable)) {
                    (Source::Column(column), true) => saved.columns.extend(start.column_keys.get(*column as usize)),
                    (Source::Row(row), false) => saved.rows.extend(start.row_keys.get(*row as usize)),
                    _ => {}
                }
            }
            saved
        });
    }

    /// Takes the hint's basis in place of that of all logicals; `false` if it has none.
    pub fn restore_basis(&mut self) -> bool {
        let Some(start) = self.start() else { return false };
        let Some(saved) = start.hint.basis.get().filter(|saved| !saved.rows.is_empty()) else { return false };
        let (rows, columns) = (positions(&start.row_keys, &saved.rows), positions(&start.column_keys, &saved.columns));
        self.add_rows(|row| rows.binary_search(&(row as u32)).is_ok());
        let logicals = rows.iter().map(|&row| self.variable_of_row[row as usize]).filter(|&it| it != NONE);
        for (leaving, column) in logicals.zip(columns) {
            self.lp.float.replace_basic(leaving, self.variable(column));
        }
        self.set_costs();
        true
    }
}

/// Where the wanted keys stand among all, rising.
fn positions(all: &[u64], wanted: &[u64]) -> Vec<u32> {
    let wanted: FxHashSet<_> = wanted.iter().collect();
    (0..).zip(all).filter(|(_, key)| wanted.contains(key)).map(|(position, _)| position).collect()
}
