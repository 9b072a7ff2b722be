//! Puts a hint into a program's terms.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::expanded::Expansion;
use super::program::{Program, RowRole};
use crate::graph::NONE;
use crate::model::Hint;

/// What a program may start from. A *key* is the same for a column or a row in every variant of the problem.
pub(crate) struct ProgramStart {
    pub hint: Arc<Hint>,
    pub column_keys: Vec<u64>,
    pub row_keys: Vec<u64>,
    /// The first hinted design: gates, each with whether it is open.
    pub design: Vec<(u32, bool)>,
}

fn key(of: impl Hash) -> u64 {
    FxBuildHasher.hash_one(of)
}

/// Tells equal keys apart by their order.
fn distinct(keys: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut counts = FxHashMap::<_, u32>::default();
    keys.map(|own| key((own, *counts.entry(own).and_modify(|count| *count += 1).or_default()))).collect()
}

impl Expansion<'_> {
    pub fn start(&self, program: &Program) -> Option<Arc<ProgramStart>> {
        let hint = self.problem().hint.clone()?;
        let variables = program.columns.iter().map(|column| Some(column.variable).filter(|&it| it != NONE));
        let column_keys = distinct(variables.map(|variable| key(variable.map(|it| self.activity(it)))));
        let row_keys = distinct(program.rows.iter().map(|row| match row.role {
            RowRole::Balance { commodity, vertex } => key((self.commodities[commodity as usize].origin, vertex)),
            RowRole::Side(index) => key(&self.constraints[index as usize].restriction),
            role => key(role),
        }));
        let gates = |items: &Vec<_>| {
            let facilities = (0..).zip(&self.openings).filter_map(|(gate, it)| Some((gate, it.facility?.item())));
            facilities.map(|(gate, item)| (gate, items.binary_search(&item).is_ok())).collect()
        };
        let design = hint.designs.first().map(gates).unwrap_or_default();
        Some(Arc::new(ProgramStart { hint, column_keys, row_keys, design }))
    }
}
