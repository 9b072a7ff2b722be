//! Checks the optimality conditions, or the Farkas ray, after random changes of rows, bounds and working set.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Lp, LpStatus, Workspace};

const COLUMNS: usize = 5;
const TOLERANCE: f64 = 1e-6;

type Row = ([f64; COLUMNS], f64, f64);

/// The least that the multipliers allow `cost` × the last column to be (weak duality).
fn dual_bound(lp: &Lp<usize>, rows: &[Row], bounds: &[(f64, f64)], cost: f64) -> f64 {
    let (mut reduced_costs, mut bound) = ([0.0; COLUMNS], 0.0);
    reduced_costs[COLUMNS - 1] = cost;
    for (&row, multiplier) in lp.multipliers() {
        let (entries, low, high) = rows[row];
        bound += multiplier * if multiplier > 0.0 { low } else { high };
        reduced_costs.iter_mut().zip(entries).for_each(|(reduced, entry)| *reduced -= multiplier * entry);
    }
    bound + reduced_costs.iter().zip(bounds).map(|(cost, (low, high))| (cost * low).min(cost * high)).sum::<f64>()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_warm_start_ends_with_a_certificate(
        steps in prop::collection::vec((prop::array::uniform5(-3..4), -6..3, 0..12, 0..COLUMNS, -3..1_i32, 0..7_i32), 1..10),
    ) {
        let (mut lp, mut rows, mut bounds) = (Lp::new(COLUMNS), Vec::<Row>::new(), [(-4.0, 4.0); COLUMNS]);
        (0..COLUMNS).for_each(|column| lp.bound_column(column, -4.0, 4.0));
        for (entries, low, width, column, lower, range) in steps {
            let (entries, low, high) = (entries.map(f64::from), f64::from(low), f64::from(low + width));
            lp.add_row((0..).zip(entries).collect(), low, high, rows.len());
            rows.push((entries, low, high));
            bounds[column] = (lower.into(), (lower + range).into());
            lp.bound_column(column, bounds[column].0, bounds[column].1);
            if range == 0 {
                lp.release_inverse();
            }
            if rows.len() == 2 {
                lp.fix_base_rows();
            }
            let mut workspace = Workspace::default();
            lp.choose_working_set(column, &mut workspace);
            let is_fixed = |&column: &u32| bounds[column as usize].0 == bounds[column as usize].1;
            prop_assert!(lp.working_set.iter().all(|column| !is_fixed(column) || lp.basic.contains(column)));
            let mut status = lp.solve(f64::INFINITY, 1000, &mut workspace);
            while lp.extend_working_set(status, &mut workspace) {
                status = lp.solve(f64::INFINITY, 1000, &mut workspace);
            }
            match status {
                LpStatus::Optimal => {
                    let is_within = |value: f64, low: f64, high: f64| low - TOLERANCE <= value && value <= high + TOLERANCE;
                    prop_assert!((0..COLUMNS).all(|column| is_within(lp.value(column), bounds[column].0, bounds[column].1)));
                    for (entries, low, high) in &rows {
                        prop_assert!(is_within((0..COLUMNS).map(|at| entries[at] * lp.value(at)).sum(), *low, *high));
                    }
                    prop_assert!((dual_bound(&lp, &rows, &bounds, 1.0) - lp.objective()).abs() < TOLERANCE);
                }
                LpStatus::Infeasible => prop_assert!(dual_bound(&lp, &rows, &bounds, 0.0) > 0.0),
                status => prop_assert!(false, "{status:?}"),
            }
        }
    }
}
