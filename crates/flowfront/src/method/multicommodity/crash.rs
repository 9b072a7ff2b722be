//! A first basis for a program by arcs: the cheapest way to get a unit to each vertex, whatever the capacities.
//!
//! It is a tree of shortest paths in which a recipe waits for all its inputs (Knuth 1977). It meets every demand, and is
//! nearly dual feasible, so the dual simplex has little but the capacities left to mend.

use crate::graph::{Dijkstra, NONE};
use crate::reduce::expansion::Program;

/// Balance rows, each with the column that should take its logical's place.
pub(super) fn shortest_path_tree(program: &Program, costs: &[f64]) -> Vec<(u32, u32)> {
    // For each column: its largest output, how many inputs it waits for, and its cost with those that it has.
    let (mut outputs, mut waiting, mut costs) =
        (vec![(NONE, 0.0); costs.len()], vec![0_u32; costs.len()], costs.to_vec());
    for (index, row) in (0..).zip(&program.rows).filter(|(_, row)| row.is_balance()) {
        for (column, entry) in row.entries.iter().map(|(column, entry)| (*column as usize, entry.to_f64())) {
            waiting[column] += u32::from(entry < 0.0);
            if entry > outputs[column].1 {
                outputs[column] = (index, entry);
            }
        }
    }
    let (source, mut paths) = (program.rows.len() as u32, Dijkstra::new(f64::INFINITY));
    paths.start(program.rows.len() + 1, source, 0.0);
    let (mut ready, mut tree): (Vec<_>, _) =
        ((0..costs.len()).filter(|&column| waiting[column] == 0).collect(), Vec::new());
    while let Some((row, distance)) = paths.next_node() {
        if row != source {
            tree.extend(paths.path_back(row, |_| source).into_iter().flatten().map(|column| (row, column)));
            for (column, entry) in program.rows[row as usize].entries.iter().filter(|(_, entry)| entry.sign() < 0) {
                costs[*column as usize] -= entry.to_f64() * distance;
                waiting[*column as usize] -= 1;
                ready.extend((waiting[*column as usize] == 0).then_some(*column as usize));
            }
        }
        for column in ready.drain(..) {
            let ((head, amount), [lower, upper]) = (outputs[column], &program.columns[column].bounds);
            if head != NONE && lower != upper {
                // No vertex that is done may be reached again.
                paths.relax(head, (costs[column] / amount).max(distance), column as u32);
            }
        }
    }
    tree
}
