//! `solve` and `front` under limits, against brute force.

mod mixing;
mod support;

use flowfront::{Infeasibility, Number, Outcome, Relation, front, solve};
use mixing::{Condition, Mixing, admitted, at, attainable, checked_totals, conditions, dot, draws, limited};
use proptest::prelude::*;
use support::{cases, config, threads};

/// The least value of each aim in turn, over the flows that meet `limits`.
fn least(points: &[Vec<Number>], limits: &[Condition], aims: &[Vec<Number>], integer: bool) -> Option<Vec<Number>> {
    if !integer {
        return Mixing::new(points, limits).least(aims);
    }
    admitted(points, limits).iter().map(|point| aims.iter().map(|aim| dot(aim, point)).collect()).min()
}

/// Checks that `outcome` names the first limit that cannot be met, and the nearest values on either side.
fn check_unmet(outcome: &Outcome, points: &[Vec<Number>], limits: &[Condition], integer: bool) {
    let Outcome::Infeasible(Infeasibility::Limit { limit, with_earlier, below, above }) = outcome else {
        panic!("no flow meets the limits, but the outcome is {outcome:?}")
    };
    let is_met = |limits: &[Condition]| least(points, limits, &[], integer).is_some();
    let first = (0..limits.len()).find(|&index| !is_met(&limits[..=index])).unwrap();
    assert_eq!((&**limit, *with_earlier), (&limits[first].limit, is_met(&limits[first..=first])));
    let nearest = |relation, sign: i64| {
        let mut kept = if *with_earlier { limits[..first].to_vec() } else { Vec::new() };
        kept.push(Condition::new(limits[first].column, relation, limit.value().clone()));
        least(points, &kept, &[at(limits[first].column, sign)], integer).map(|values| &values[0] * &sign.into())
    };
    assert_eq!((below, above), (&nearest(Relation::AtMost, -1), &nearest(Relation::AtLeast, 1)));
}

fn check_solve(case: &support::Case, limits: &[mixing::Draw], criteria: usize, weights: Option<&[i64]>, integer: bool) {
    let points = attainable(case);
    let limits = conditions(limits, &points);
    let mut problem = limited(case.problem(), criteria, &limits).integer(integer);
    let mut aims: Vec<_> = (0..criteria).map(|index| at(index, 1)).collect();
    if let Some(weights) = weights {
        problem = problem.weights(weights.iter().copied());
        aims.insert(0, weights.iter().map(|&weight| weight.into()).collect());
    }
    let outcome = solve(&problem.build().unwrap(), &threads(1)).unwrap();
    let Some(wanted) = least(&points, &limits, &aims, integer) else {
        return check_unmet(&outcome, &points, &limits, integer);
    };
    assert_eq!(outcome.status(), "complete", "{limits:?}");
    assert_eq!(outcome.points()[0].values, wanted[aims.len() - criteria..], "{limits:?}");
    assert_eq!(admitted(&checked_totals(case, &outcome, integer), &limits).len(), 1, "{limits:?}");
}

/// Checks the points one by one, and then that nothing lies below their mixtures in many directions.
fn check_front(case: &support::Case, limits: &[Condition], criteria: usize) {
    let points = attainable(case);
    let outcome = front(&limited(case.problem(), criteria, limits).build().unwrap(), &threads(2)).unwrap();
    let mixing = Mixing::new(&points, limits);
    if mixing.least(&[]).is_none() {
        return check_unmet(&outcome, &points, limits, false);
    }
    assert_eq!(outcome.status(), "complete");
    let found = outcome.points();
    assert_eq!(admitted(&checked_totals(case, &outcome, false), limits).len(), found.len());
    assert!(found.is_sorted_by(|a, b| a.values < b.values));
    for point in found {
        let aims: Vec<_> = [point.weights.clone()].into_iter().chain((0..criteria).map(|index| at(index, 1))).collect();
        assert_eq!(mixing.least(&aims).unwrap()[1..], point.values, "{limits:?}");
    }
    // The least sum is concave in the weights, so a missing point shows at a corner of some region.
    let mut corners: Vec<_> = found.iter().flat_map(|point| point.region.clone()).collect();
    corners.sort();
    corners.dedup();
    assert!(corners.len() >= criteria);
    for weights in corners
        .into_iter()
        .chain([[3, 5, 2], [9, 1, 4]].map(|all| all[..criteria].iter().map(|&weight| weight.into()).collect()))
    {
        let least = found.iter().map(|point| dot(&weights, &point.values)).min().unwrap();
        assert_eq!(mixing.least(&[weights]), Some(vec![least]), "{limits:?}");
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn fronts_under_any_limits(case in cases(2..=4, 2..=7, 3, 3..=3, -3..=5), limits in draws(1..=2), criteria in 2..=3_usize) {
        check_front(&case, &conditions(&limits, &attainable(&case)), criteria);
    }

    #[test]
    fn a_stretch_of_the_front_of_two(case in cases(2..=4, 5..=9, 2, 2..=2, -4..=5), limits in draws(1..=2)) {
        let mut case = case;
        case.arcs.iter_mut().for_each(|arc| arc.costs[1] -= 2 * arc.costs[0]);
        let at_most = |each: Condition| Condition::new(each.column, Relation::AtMost, each.limit.value().clone());
        let limits: Vec<_> = conditions(&limits, &attainable(&case)).into_iter().map(at_most).collect();
        check_front(&case, &limits, 2);
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn continuous_flows_by_priority(case in cases(2..=4, 2..=7, 3, 3..=3, -3..=5), limits in draws(1..=3), criteria in 1..=3_usize) {
        check_solve(&case, &limits, criteria, None, false);
    }

    #[test]
    fn whole_flows_by_priority(case in cases(3..=5, 4..=9, 4, 3..=3, -9..=20), limits in draws(1..=3), criteria in 1..=3_usize) {
        check_solve(&case, &limits, criteria, None, true);
    }

    #[test]
    fn whole_flows_among_many_ties(case in cases(3..=5, 6..=10, 3, 2..=3, -1..=2), limits in draws(1..=2), step in 1..=3_i64) {
        let mut case = case.magnified(1, step);
        case.arcs[0].costs[1] += 1;
        check_solve(&case, &limits, 2, None, true);
    }

    #[test]
    fn whole_flows_with_large_capacities(case in cases(1..=2, 2..=4, 14, 2..=3, -30..=30), limits in draws(1..=2)) {
        check_solve(&case, &limits, 2, None, true);
    }

    #[test]
    fn weights_come_first(case in cases(2..=4, 2..=7, 3, 3..=3, -2..=4), limits in draws(1..=2), weights in [0..4_i64, 1..4], integer: bool) {
        check_solve(&case, &limits, 2, Some(&weights), integer);
    }
}
