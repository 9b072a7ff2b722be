//! `solve` against brute force.

mod support;

use flowfront::{Number, solve};
use proptest::prelude::*;
use support::{cases, config, threads, values, weighted};

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn priority_order_gives_the_least_totals(case in cases(1..=5, 1..=9, 3, 1..=4, -2..=3)) {
        let outcome = solve(&case.problem().build().unwrap(), &threads(1)).unwrap();
        prop_assert_eq!(&values(&outcome)[..], &case.integer_front()[..1]);
        case.audit(&outcome);
    }

    #[test]
    fn weights_come_first_and_ties_go_by_priority(case in cases(1..=5, 1..=9, 3, 3..=3, -2..=3), weights in [0..3_i64, 0..3, 1..3]) {
        let outcome = solve(&case.problem().weights(weights).build().unwrap(), &threads(1)).unwrap();
        let best = case.integer_front().into_iter().min_by_key(|totals| weighted(&weights, totals));
        prop_assert_eq!(values(&outcome), vec![best.unwrap()]);
        case.audit(&outcome);
    }

    #[test]
    fn an_arc_that_a_stage_froze_has_one_flow_in_all_its_optima(case in cases(1..=5, 1..=9, 3, 2..=3, -1..=2)) {
        let outcome = solve(&case.problem().build().unwrap(), &threads(1)).unwrap();
        let (best, chosen) = (values(&outcome).remove(0), case.checked_flows(&outcome).remove(0));
        let mut optima = case.flows();
        for (stage, frozen) in outcome.front().unwrap().frozen.iter().enumerate() {
            optima.retain(|flow| case.totals(flow)[stage] == best[stage]);
            for &arc in frozen {
                prop_assert!(optima.iter().all(|flow| Number::from(flow[arc as usize]) == chosen[arc as usize]));
            }
        }
    }

    #[test]
    fn huge_numbers_scale_the_answer(case in cases(1..=5, 1..=9, 3, 2..=2, -2..=3), weight in 1..4_i64) {
        let (amounts, costs) = (1 << 57, 1 << 60);
        let large = case.magnified(amounts, costs);
        let outcome = solve(&large.problem().weights([i64::MAX / 4 * weight, i64::MAX / 4]).build().unwrap(), &threads(1)).unwrap();
        let best = case.integer_front().into_iter().min_by_key(|totals| weighted(&[weight, 1], totals)).unwrap();
        let factor = &Number::from(amounts) * &Number::from(costs);
        let wanted: Vec<_> = best.into_iter().map(|total| &Number::from(total) * &factor).collect();
        prop_assert_eq!(&outcome.points()[0].values, &wanted);
        large.audit(&outcome);
    }
}
