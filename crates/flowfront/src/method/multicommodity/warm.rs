//! Carries the first optimal basis from one problem to its variants. What does not fit them is left out, and the
//! simplex mends the rest, as it does any singular or infeasible basis.

use rustc_hash::FxHashMap;

use super::paths::Path;
use super::relaxation::{Relaxation, Source};
use crate::graph::NONE;
use crate::model::SavedBasis;
use crate::reduce::expansion::{Origin, TripNetwork};

impl Relaxation<'_> {
    /// Leaves the basis in the hint, if that has none yet.
    pub fn save_basis(&self) {
        let Some(start) = &self.program.start else { return };
        start.hint.basis.get_or_init(|| {
            let mut saved = SavedBasis::default();
            let column_key = |column: &u32| start.column_keys.get(*column as usize).copied();
            for (variable, source) in (0..).zip(&self.sources) {
                match (source, self.lp.float.is_basic(variable)) {
                    (Source::Column(column), true) => saved.columns.extend(column_key(column)),
                    (Source::Row(row), false) => saved.rows.extend(start.row_keys.get(*row as usize)),
                    (Source::Path(path), true) => {
                        saved.paths.push((
                            start.row_keys[path.row as usize],
                            path.arcs.iter().filter_map(column_key).collect(),
                        ));
                    }
                    _ => {}
                }
            }
            saved
        });
    }

    /// Takes the hint's basis in place of that of all logicals; `false` if it has none.
    pub fn restore_basis(&mut self) -> bool {
        let (program, network) = (self.program, &self.program.paths);
        let Some(start) = &program.start else { return false };
        let Some(saved) = start.hint.basis.get().filter(|saved| !saved.rows.is_empty()) else { return false };
        let [column_of, row_of] = [&start.column_keys, &start.row_keys]
            .map(|keys| keys.iter().copied().zip(0..).collect::<FxHashMap<u64, u32>>());
        let mut is_binding = vec![false; program.rows.len()];
        saved.rows.iter().filter_map(|key| row_of.get(key)).for_each(|&row| is_binding[row as usize] = true);
        self.add_rows(|row| is_binding[row]);
        let trips =
            network.origins.iter().flat_map(|origin| origin.trips.iter().map(move |&(end, row)| (row, (origin, end))));
        let trips: FxHashMap<_, _> = trips.collect();
        let paths = saved.paths.iter().filter_map(|(row, arcs)| {
            let row = *row_of.get(row)?;
            let arcs: Box<[u32]> = arcs.iter().map(|arc| column_of.get(arc).copied()).collect::<Option<_>>()?;
            let &(origin, end) = trips.get(&row)?;
            leads(network, origin, &arcs, end).then_some(Path { row, offset: origin.offset, arcs })
        });
        let first_path = self.sources.len() as u32;
        self.add_paths(paths.collect(), &[]);
        let mut columns: Vec<_> = saved.columns.iter().filter_map(|key| column_of.get(key).copied()).collect();
        columns.retain(|&column| column as usize >= network.tails.len());
        columns.sort_unstable();
        columns.dedup();
        let entering =
            columns.into_iter().map(|column| self.variable(column)).chain(first_path..self.sources.len() as u32);
        let leaving = self.variable_of_row.iter().zip(is_binding).filter(|&(&it, is_binding)| is_binding && it != NONE);
        for ((&leaving, _), entering) in leaving.zip(entering.collect::<Vec<_>>()) {
            self.lp.float.replace_basic(leaving, entering);
        }
        self.set_costs();
        true
    }
}

/// Whether these arcs, the last first, lead from an origin to `end`. With other transit times they may not.
fn leads(network: &TripNetwork, origin: &Origin, arcs: &[u32], end: u32) -> bool {
    let step =
        |vertex: u32, arc: &u32| network.arcs_out.at(vertex as usize).iter().find(|it| it.0 == *arc).map(|it| it.1);
    arcs.iter().rev().try_fold(origin.source, step) == Some(end)
}
