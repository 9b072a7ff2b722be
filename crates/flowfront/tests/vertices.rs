//! The extreme points for many criteria, with their weights, regions and facets, against brute force.

mod support;
mod weight_space;

use std::collections::BTreeSet;

use flowfront::{Class, Column, Decimal, Detail, ErrorKind, NetworkBuilder, Number, Outcome, Problem, front, solve};
use proptest::prelude::*;
use support::{Case, cases, config, threads, values, weighted, whole};
use weight_space::{corners, is_best, large_case, least, ranges, weighted_number, within};

fn front_of(case: &Case) -> Outcome {
    front(&case.problem().build().unwrap(), &threads(1)).unwrap()
}

/// Each point alone is best for its weights, so it is extreme; no flow is beyond a facet, so none is missing.
fn check(case: &Case) {
    let (outcome, all) = (front_of(case), case.integer_front());
    let Outcome::Complete(front) = &outcome else { panic!("{outcome:?}") };
    let points = values(&outcome);
    assert!(points.is_sorted_by(|a, b| a < b));
    case.audit(&outcome);
    let facets = corners(&points, &[]);
    assert!(facets.iter().all(|weights| least(weights, &points) == least(weights, &all)), "a point is missing");
    for (point, own) in front.points.iter().zip(&points) {
        let weights = whole(&point.weights);
        assert!(point.proven && point.class == Some(Class::Extreme) && weights.iter().all(|&weight| weight > 0));
        assert_eq!(all.iter().filter(|other| is_best(other, &weights, &all)).collect::<Vec<_>>(), [own]);
        if case.columns() == 3 {
            let region: Vec<_> = point.region.iter().map(|corner| whole(corner)).collect();
            check_region(&region, facets.iter().filter(|weights| is_best(own, weights, &all)).collect());
        }
    }
    let on = |weights: &[i64]| (0..points.len()).filter(|&at| is_best(&points[at], weights, &all)).collect();
    let mut given: Vec<_> = front.facets.iter().map(|facet| (whole(&facet.weights), facet.points.clone())).collect();
    given.sort();
    assert_eq!(given, facets.iter().map(|weights| (weights.clone(), on(weights))).collect::<Vec<_>>());
}

/// The corners are the right ones, and go once round a convex polygon.
fn check_region(region: &[Vec<i64>], wanted: BTreeSet<&Vec<i64>>) {
    assert!(region.len() == wanted.len() && region.iter().collect::<BTreeSet<_>>() == wanted);
    for (a, b) in region.iter().zip(region.iter().cycle().skip(1)) {
        let side = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
        assert!(region.iter().all(|corner| weighted(&side, corner) >= 0), "{region:?}");
    }
}

proptest! {
    #![proptest_config(config(800))]

    #[test]
    fn three_criteria(case in cases(1..=4, 3..=10, 3, 3..=3, -3..=4)) {
        check(&case);
    }

    #[test]
    fn four_and_five_criteria_with_many_ties(case in cases(1..=3, 2..=5, 2, 4..=5, -1..=1)) {
        check(&case);
    }

    #[test]
    fn repeated_opposed_and_constant_criteria(
        mut case in cases(1..=4, 3..=8, 2, 2..=2, -3..=3),
        mixes in prop::collection::vec([-1..=1_i64, -1..=1], 3..=4),
    ) {
        for arc in &mut case.arcs {
            arc.costs = mixes.iter().map(|mix| weighted(mix, &arc.costs)).collect();
        }
        check(&case);
    }

    #[test]
    fn weight_ranges_keep_the_points_that_are_best_in_them(case in cases(1..=4, 3..=8, 3, 2..=4, -2..=2), ranges in ranges()) {
        let (ranges, all) = (&ranges[..case.columns()], values(&front(&within(case.problem(), &[(0, 10)]).build().unwrap(), &threads(1)).unwrap()));
        let asked = corners(&all, ranges);
        prop_assert!(corners(&all, &[]).iter().all(|weights| least(weights, &all) == least(weights, &case.integer_front())));
        let outcome = match front(&within(case.problem(), ranges).build().unwrap(), &threads(1)) {
            Ok(outcome) => outcome,
            Err(error) => {
                prop_assert!(asked.is_empty() && error.kind() == ErrorKind::Usage);
                return Ok(());
            }
        };
        let wanted: Vec<_> = all.iter().filter(|point| asked.iter().any(|weights| is_best(point, weights, &all))).cloned().collect();
        prop_assert_eq!(values(&outcome), wanted);
        case.audit(&outcome);
        for point in outcome.points() {
            let (own, weights) = (whole(&point.values), whole(&point.weights));
            prop_assert!(point.proven && is_best(&own, &weights, &all) && weights.iter().all(|&weight| weight > 0));
            if case.columns() <= 3 {
                let region: BTreeSet<_> = point.region.iter().map(|corner| whole(corner)).collect();
                prop_assert_eq!(region, asked.iter().filter(|weights| is_best(&own, weights, &all)).cloned().collect());
            }
        }
        let facets: BTreeSet<_> = outcome.front().unwrap().facets.iter().map(|facet| whole(&facet.weights)).collect();
        prop_assert_eq!(facets, &asked & &corners(&all, &[]));
    }

    #[test]
    fn huge_numbers_scale_the_answer(case in cases(1..=4, 3..=8, 3, 3..=4, -3..=3), amounts in 0..58_u32, costs in 0..61_u32) {
        let (amounts, costs) = (1_i64 << amounts, (1_i64 << costs) + 1);
        let (large, factor) = (case.magnified(amounts, costs), &Number::from(amounts) * &Number::from(costs));
        let scaled = |point: &flowfront::Point| point.values.iter().map(|value| value * &factor).collect::<Vec<_>>();
        let outcome = front_of(&large);
        let given: Vec<_> = outcome.points().iter().map(|point| point.values.clone()).collect();
        prop_assert_eq!(given, front_of(&case).points().iter().map(scaled).collect::<Vec<_>>());
        large.audit(&outcome);
    }
}

/// Solves afresh at each facet and at each point's weights, which shares no pricing with the search.
fn check_by_solving(case: &Case) -> usize {
    let outcome = front_of(case);
    case.audit(&outcome);
    let (found, network) = (outcome.front().unwrap(), std::sync::Arc::new(case.network()));
    let best = |weights: &[Number]| {
        let problem = Problem::builder(network.clone()).weights(weights.to_vec()).detail(Detail::Values);
        solve(&problem.build().unwrap(), &threads(1)).unwrap().points()[0].values.clone()
    };
    for facet in &found.facets {
        let best = best(&facet.weights);
        assert_eq!(found.points[facet.points[0]].values, best);
        let level = weighted_number(&facet.weights, &best);
        assert!(facet.points.iter().all(|&at| weighted_number(&facet.weights, &found.points[at].values) == level));
    }
    assert!(found.points.iter().all(|point| best(&point.weights) == point.values));
    found.points.len()
}

#[test]
fn larger_fronts_agree_with_single_solves() {
    assert!(check_by_solving(&large_case(30, 240, 3, 1000, 1)) > 500);
    assert!(check_by_solving(&large_case(40, 400, 3, 3, 2)) > 100);
    assert!(check_by_solving(&large_case(12, 60, 5, 9, 3)) > 100);
}

#[test]
fn differences_that_floats_cannot_see_are_kept() {
    for seed in 0..20 {
        let (mut case, fine) = (large_case(6, 24, 3, 2, seed), large_case(6, 24, 3, 3, seed + 100));
        for (arc, fine) in case.arcs.iter_mut().zip(&fine.arcs) {
            arc.costs.iter_mut().zip(&fine.costs).for_each(|(cost, fine)| *cost = (*cost << 60) + fine);
        }
        check_by_solving(&case);
    }
}

#[test]
fn threads_change_nothing() {
    for detail in [Detail::Weights, Detail::Plans] {
        let problem = large_case(30, 200, 3, 20, 4).problem().detail(detail).build().unwrap();
        assert_eq!(front(&problem, &threads(1)).unwrap().front(), front(&problem, &threads(3)).unwrap().front());
    }
}

/// An approximation never walks, and one this fine leaves nothing out.
#[test]
fn walkers_find_the_points_of_rounds() {
    for seed in 0..24 {
        let case = large_case(8 + seed as usize / 2, 60, 3 + seed as usize % 2, [2, 9, 1000][seed as usize % 3], seed);
        let (problem, controls) =
            (|| case.problem().detail(Detail::Values), [threads(1 + seed as usize % 4), threads(1)]);
        let by_rounds = problem().approx("0.000000000000001".parse::<Decimal>().unwrap()).build().unwrap();
        let outcomes = [front(&problem().build().unwrap(), &controls[0]), front(&by_rounds, &controls[1])];
        let [walked, in_rounds] = outcomes.map(|outcome| values(&outcome.unwrap()));
        assert_eq!(walked, in_rounds, "seed {seed}");
        assert_eq!(controls.map(|it| it.statistics().methods.contains(&"walk over dual vertices")), [true, false]);
    }
}

#[test]
fn a_facet_with_more_than_64_points_is_joined_up() {
    let mut cube = large_case(1, 7, 8, 1, 0);
    for (index, arc) in cube.arcs.iter_mut().enumerate() {
        (arc.capacity, arc.costs) = (1, (0..8).map(|at| i64::from(at == index) - i64::from(at == 7)).collect());
    }
    assert_eq!(check_by_solving(&cube), 128);
}

fn parallel_arcs(columns: [(&str, [&str; 3]); 2]) -> NetworkBuilder {
    let mut builder = NetworkBuilder::default();
    builder.arcs([("a", "b"); 3]).supply("a", 1).supply("b", -1);
    for (name, cells) in columns {
        let mut column = Column::default();
        cells.into_iter().for_each(|cell| column.push(cell.parse::<Decimal>().unwrap()));
        builder.column(name, column);
    }
    builder
}

#[test]
fn shares_and_weights_are_in_the_users_units() {
    let network = parallel_arcs([("cost", ["0", "1", "4"]), ("risk", ["4.001", "1.001", "0.001"])]).build().unwrap();
    let problem = Problem::builder(network).weight_range("cost=0.3..0.7".parse().unwrap()).build().unwrap();
    let outcome = front(&problem, &threads(1)).unwrap();
    let [point] = outcome.points() else { panic!("{outcome:?}") };
    assert_eq!((point.values[0].to_i64(), whole(&point.weights)), (Some(1), vec![1, 1]));
    assert_eq!(point.region.iter().map(|corner| whole(corner)).collect::<Vec<_>>(), [[7, 3], [3, 7]]);
}

#[test]
fn one_unbounded_criterion_leaves_no_front_whatever_its_weight() {
    let mut builder = NetworkBuilder::default();
    builder.arcs([("a", "b"), ("b", "a")]);
    for (name, cost) in [("c1", 9_i64), ("c2", 9), ("c3", -1)] {
        builder.column(name, Column::from_iter([cost, 0]));
    }
    let network = builder.build().unwrap();
    for ranges in [&[][..], &[(5, 10)]] {
        let outcome = front(&within(Problem::builder(network.clone()), ranges).build().unwrap(), &threads(1)).unwrap();
        assert!(matches!(&outcome, Outcome::Unbounded(cycle) if cycle.criterion == "c3"), "{outcome:?}");
    }
}
