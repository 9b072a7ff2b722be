//! A first basis for a program by arcs: the tree of shortest paths from the supplies.
//!
//! It meets every demand, and is dual feasible if no cost is negative. So the dual simplex has only the capacities left
//! to mend.

use crate::graph::{Dijkstra, ForwardStar, NONE};
use crate::reduce::expansion::Program;

/// Balance rows, each with the column that should take its logical's place.
pub(super) fn shortest_path_tree(program: &Program, costs: &[f64]) -> Vec<(u32, u32)> {
    let source = program.rows.len() as u32;
    // An arc takes from at most one row, and gives to one.
    let (mut tails, mut heads) = (vec![source; program.columns.len()], vec![NONE; program.columns.len()]);
    let mut is_arc = vec![true; program.columns.len()];
    for (index, row) in (0..).zip(&program.rows).filter(|(_, row)| row.is_balance()) {
        for (column, entry) in &row.entries {
            let (ends, unset) = if entry.sign() < 0 { (&mut tails, source) } else { (&mut heads, NONE) };
            is_arc[*column as usize] &= std::mem::replace(&mut ends[*column as usize], index) == unset;
        }
    }
    let (arcs_out, mut paths) = (ForwardStar::new(program.rows.len() + 1, &tails), Dijkstra::new(f64::INFINITY));
    paths.start(program.rows.len() + 1, source, 0.0);
    while let Some((row, distance)) = paths.next_node() {
        for &column in arcs_out.at(row as usize).iter().filter(|&&it| is_arc[it as usize] && heads[it as usize] != NONE)
        {
            let [lower, upper] = &program.columns[column as usize].bounds;
            if lower != upper {
                paths.relax(heads[column as usize], distance + costs[column as usize].max(0.0), column);
            }
        }
    }
    (0..source).filter_map(|row| Some((row, paths.path_back(row, |column| tails[column as usize])?.next()?))).collect()
}
