//! Whole-number fronts against brute force, and the two searches against each other.

mod support;

use std::time::Duration;

use flowfront::{Class, Outcome, ProblemBuilder, front};
use proptest::prelude::*;
use support::{Case, cases, config, depth_below, hull, nondominated, threads, values};

fn whole_front(problem: ProblemBuilder, count: usize) -> Outcome {
    front(&problem.integer(true).build().unwrap(), &threads(count)).unwrap()
}

fn first_criteria(case: &Case, count: usize) -> ProblemBuilder {
    (1..=count).fold(case.problem(), |problem, index| problem.criterion(format!("c{index}").parse().unwrap()))
}

/// Dynamic programming over the amount shipped so far.
fn front_of_parallel_arcs(case: &Case) -> Vec<Vec<i64>> {
    let mut fronts = vec![Vec::new(); case.supply[0] as usize + 1];
    fronts[0].push([0, 0]);
    for arc in &case.arcs {
        let (mut left, mut units) = (arc.capacity, 1);
        while left > 0 {
            for amount in (units as usize..fronts.len()).rev() {
                let more = fronts[amount - units as usize]
                    .iter()
                    .map(|[a, b]| [a + units * arc.costs[0], b + units * arc.costs[1]]);
                let mut merged: Vec<_> = more.chain(fronts[amount].iter().copied()).collect();
                merged.sort();
                merged.dedup_by(|later, kept| later[1] >= kept[1]);
                fronts[amount] = merged;
            }
            left -= units;
            units = left.min(2 * units);
        }
    }
    fronts.pop().unwrap().into_iter().map(Vec::from).collect()
}

fn classes(outcome: &Outcome) -> Vec<Class> {
    outcome.points().iter().map(|point| point.class.unwrap()).collect()
}

fn true_classes(points: &[Vec<i64>]) -> Vec<Class> {
    let hull = hull(points);
    let class = |point: &Vec<i64>| match hull.binary_search(point) {
        Ok(_) => Class::Extreme,
        Err(right) if depth_below(&hull[right - 1], point, &hull[right]) == 0 => Class::Supported,
        Err(_) => Class::Unsupported,
    };
    points.iter().map(class).collect()
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn two_criteria_give_every_point_with_its_class(
        case in prop_oneof![cases(1..=5, 1..=10, 3, 2..=2, -2..=4), cases(1..=4, 4..=9, 4, 2..=2, -20..=40)],
        count in 1..=3_usize,
    ) {
        let (outcome, wanted) = (whole_front(case.problem(), count), case.integer_front());
        prop_assert_eq!(outcome.status(), "complete");
        prop_assert_eq!(&values(&outcome), &wanted);
        prop_assert_eq!(classes(&outcome), true_classes(&wanted));
        case.audit(&outcome);
    }

    #[test]
    fn more_criteria_give_every_point(
        case in prop_oneof![cases(1..=5, 1..=9, 2, 3..=5, -1..=2), cases(2..=4, 4..=8, 3, 3..=4, -9..=20)],
        count in 1..=3_usize,
    ) {
        let outcome = whole_front(case.problem(), count);
        prop_assert_eq!(outcome.status(), "complete");
        prop_assert_eq!(values(&outcome), case.integer_front());
        case.audit(&outcome);
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn limits_narrow_the_front(
        case in cases(2..=4, 3..=8, 3, 3..=3, -4..=9),
        criteria in 2..=3_usize,
        limits in prop::collection::vec((0..3_usize, 0..5_usize, any::<prop::sample::Index>(), -1..=1_i64), 1..=2),
    ) {
        let all: Vec<_> = case.flows().iter().map(|flow| case.totals(flow)).collect();
        let (mut problem, mut allowed) = (first_criteria(&case, criteria), all.clone());
        for (column, relation, near, offset) in limits {
            let (symbol, value) = (["<=", "<=", "<=", ">=", "="][relation], near.get(&all)[column] + offset);
            problem = problem.limit(format!("c{}{symbol}{value}", column + 1).parse().unwrap());
            allowed.retain(|totals| totals[column] == value || symbol == if totals[column] < value { "<=" } else { ">=" });
        }
        let wanted = nondominated(allowed.into_iter().map(|totals| totals[..criteria].to_vec()).collect());
        let outcome = whole_front(problem, 2);
        prop_assert_eq!(outcome.status(), if wanted.is_empty() { "infeasible" } else { "complete" });
        prop_assert_eq!(values(&outcome), wanted);
    }
}

proptest! {
    #![proptest_config(config(100))]

    /// Parallel arcs with much room make long edges, which are searched a stretch at a time.
    #[test]
    fn large_capacities_lose_no_point(
        arcs in prop::collection::vec((prop_oneof![1..4_i64, 60..200_i64], [-3..=4_i64, -3..=4], 1..=3_i64), 3..=6),
        share in 1..10_i64,
    ) {
        let amount = arcs.iter().map(|arc| arc.0).sum::<i64>() * share / 10;
        let arc = |(capacity, costs, factor): (i64, [i64; 2], i64)| {
            support::Arc { tail: 0, head: 1, lower: 0, capacity, costs: costs.map(|cost| cost * factor).into() }
        };
        let case = Case { supply: vec![amount, -amount], arcs: arcs.into_iter().map(arc).collect() };
        let outcome = whole_front(case.problem(), 2);
        let wanted = front_of_parallel_arcs(&case);
        prop_assert_eq!(&values(&outcome), &wanted);
        prop_assert_eq!(classes(&outcome), true_classes(&wanted));
        case.audit(&outcome);
    }

    #[test]
    fn large_costs_scale_the_front(case in cases(2..=4, 3..=8, 3, 2..=3, -9..=20), bits in prop_oneof![8 => 20..=38_u32, 1 => 39..=52_u32], noise in prop::collection::vec(0..3_i64, 24)) {
        let mut large = case.magnified(1, 1 << bits);
        large.arcs.iter_mut().flat_map(|arc| &mut arc.costs).zip(noise).for_each(|(cost, noise)| *cost += noise);
        let outcome = whole_front(large.problem(), 2);
        prop_assert_eq!(values(&outcome), large.integer_front());
        large.audit(&outcome);
    }
}

proptest! {
    #![proptest_config(config(40))]

    /// A limit that binds nothing sends the problem to the search by boxes.
    #[test]
    fn both_searches_agree_on_larger_networks(
        case in prop_oneof![cases(6..=10, 20..=30, 6, 2..=2, 0..=40), cases(4..=8, 16..=24, 25, 2..=2, 0..=4), cases(5..=7, 12..=16, 3, 3..=3, 0..=20)],
    ) {
        let by_boxes = whole_front(case.problem().limit("c1>=-1".parse().unwrap()), 2);
        prop_assert_eq!(values(&whole_front(case.problem(), 2)), values(&by_boxes));
    }

    #[test]
    fn what_a_stopped_run_marks_proven_is_on_the_front(
        case in prop_oneof![cases(15..=25, 80..=120, 12, 2..=2, 1..=100), cases(6..=8, 18..=24, 3, 3..=3, 1..=50)],
        microseconds in 0..8000_u64,
    ) {
        let whole = values(&whole_front(case.problem(), 2));
        let control = threads(2).with_time_limit(Duration::from_micros(microseconds));
        let outcome = front(&case.problem().integer(true).build().unwrap(), &control).unwrap();
        case.audit(&outcome);
        let proven = outcome.points().iter().zip(values(&outcome)).filter(|(point, _)| point.proven).map(|(_, values)| values);
        let proven: Vec<_> = proven.collect();
        prop_assert!(proven.iter().all(|point| whole.contains(point)));
        prop_assert!(outcome.status() == "partial" || proven == whole);
    }
}
