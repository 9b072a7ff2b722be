//! `--all-flows` against brute force.

mod support;
mod weight_space;

use flowfront::{Amount, Class, Column, ErrorKind, NetworkBuilder, Outcome, Problem, ProblemBuilder, front};
use proptest::prelude::*;
use support::{Arc, Case, cases, config, nondominated, threads, values, whole};
use weight_space::{corners, is_best, large_case, ranges, stopping_at, within};

fn all_flows(problem: ProblemBuilder) -> flowfront::Result<Outcome> {
    front(&problem.all_flows(true).build()?, &threads(1))
}

/// Whether the arcs that are at neither bound form a forest.
fn is_extreme(case: &Case, flow: &[i64]) -> bool {
    let mut tree: Vec<_> = (0..case.supply.len()).collect();
    let mut between = case.arcs.iter().zip(flow).filter(|&(arc, &amount)| arc.lower < amount && amount < arc.capacity);
    between.all(|(arc, _)| {
        let (kept, merged) = (tree[arc.tail], tree[arc.head]);
        tree.iter_mut().filter(|tree| **tree == merged).for_each(|tree| *tree = kept);
        kept != merged
    })
}

/// The extreme flows that are best for some positive weights in `ranges`, in order, with their classes.
fn by_brute_force(case: &Case, ranges: &[(i64, i64)]) -> Vec<(Vec<i64>, Vec<i64>, Option<Class>)> {
    let flows: Vec<_> = case.flows().into_iter().filter(|flow| is_extreme(case, flow)).collect();
    let points = nondominated(flows.iter().map(|flow| case.totals(flow)).collect());
    let (facets, asked) = (corners(&points, &[]), corners(&points, ranges));
    let mut wanted = Vec::new();
    for flow in flows {
        let totals = case.totals(&flow);
        let best_at = |weights: &&Vec<i64>| is_best(&totals, weights, &points);
        if (0..case.columns()).all(|axis| asked.iter().filter(best_at).any(|weights| weights[axis] > 0)) {
            let ties = |other: &&Vec<i64>| facets.iter().filter(best_at).all(|at| is_best(other, at, &points));
            let class = if points.iter().filter(ties).count() == 1 { Class::Extreme } else { Class::Supported };
            wanted.push((totals, flow, Some(class)));
        }
    }
    wanted.sort_by(|a, b| (&a.0, &a.1).cmp(&(&b.0, &b.1)));
    wanted
}

fn check(case: &Case, ranges: &[(i64, i64)]) {
    let wanted = by_brute_force(case, ranges);
    let outcome = match all_flows(within(case.problem(), ranges)) {
        Ok(outcome) => outcome,
        Err(error) => return assert!(wanted.is_empty() && error.kind() == ErrorKind::Usage),
    };
    let totals = values(&outcome);
    assert!(matches!(outcome, Outcome::Complete(_)) && totals.is_sorted());
    let mut given = Vec::new();
    for (point, flow) in outcome.points().iter().zip(case.checked_flows(&outcome)) {
        let (own, weights) = (whole(&point.values), whole(&point.weights));
        assert!(weights.iter().all(|&weight| weight > 0) && is_best(&own, &weights, &totals));
        given.push((own, whole(&flow), point.class));
    }
    given.sort_by(|a, b| (&a.0, &a.1).cmp(&(&b.0, &b.1)));
    assert_eq!(given, wanted);
}

proptest! {
    #![proptest_config(config(800))]

    #[test]
    fn each_efficient_extreme_flow_comes_once(case in cases(1..=5, 2..=9, 3, 1..=3, -1..=1)) {
        check(&case, &[]);
    }

    #[test]
    fn with_four_criteria(case in cases(1..=3, 2..=6, 3, 4..=4, -2..=2)) {
        check(&case, &[]);
    }

    #[test]
    fn without_costs_every_extreme_flow_comes(case in cases(2..=6, 5..=10, 4, 1..=1, 0..=0)) {
        check(&case, &[]);
    }

    #[test]
    fn within_weight_ranges(case in cases(1..=4, 2..=7, 3, 2..=3, -2..=2), ranges in ranges()) {
        check(&case, &ranges[..case.columns()]);
    }

    /// A capacity that no extreme flow can reach adds only the flows that fill it.
    #[test]
    fn cycles_without_cost_or_capacity_add_no_flows(mut case in cases(1..=4, 2..=6, 2, 2..=2, 0..=1), open in 0..6_usize) {
        let mut capacities = Column::default();
        for (index, arc) in case.arcs.iter_mut().enumerate() {
            if index <= open {
                capacities.push_unlimited();
                arc.capacity = 1000;
            } else {
                capacities.push_integer(arc.capacity);
            }
        }
        let mut builder = case.builder();
        builder.capacities(capacities);
        let flows = |outcome| case.checked_flows(&outcome).iter().map(|flow| whole(flow)).collect::<Vec<_>>();
        let mut given = flows(all_flows(Problem::builder(builder.build().unwrap())).unwrap());
        let mut wanted = flows(all_flows(case.problem()).unwrap());
        wanted.retain(|flow| !flow.contains(&1000));
        given.sort();
        wanted.sort();
        prop_assert_eq!(given, wanted);
    }
}

/// Every assignment of `size` workers to as many jobs costs the same.
fn tied_assignment(size: usize) -> Case {
    let arc = |at: usize| Arc { tail: at / size, head: size + at % size, lower: 0, capacity: 1, costs: vec![1, 2] };
    Case { supply: [vec![1; size], vec![-1; size]].concat(), arcs: (0..size * size).map(arc).collect() }
}

#[test]
fn the_example_of_menlioglu_has_seven_flows() {
    let ends = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 1), (2, 3), (2, 4), (3, 4)];
    let costs = [[1, 2, 0], [2, 4, -1], [5, 2, 0], [4, 2, 0], [1, 2, -1], [3, 1, 0], [1, 3, 0], [2, 1, 0]];
    let arc = |((tail, head), costs): (_, [i64; 3])| Arc { tail, head, lower: 0, capacity: 99, costs: costs.into() };
    let case = Case { supply: vec![11, 2, -1, -8, -4], arcs: ends.into_iter().zip(costs).map(arc).collect() };
    let seven = [[54, 66, -11], [56, 62, -11], [60, 56, -9], [64, 64, -13], [68, 48, -1], [72, 84, -17], [88, 88, -21]];
    assert_eq!(values(&all_flows(case.problem()).unwrap()), seven);
}

#[test]
fn degenerate_bases_make_no_repeats() {
    assert_eq!(all_flows(tied_assignment(7).problem()).unwrap().points().len(), 5040);
}

#[test]
fn a_stopped_run_keeps_its_flows_and_every_extreme_point() {
    let problem = tied_assignment(30).problem().all_flows(true).build().unwrap();
    let outcome = front(&problem, &stopping_at(500)).unwrap();
    assert!(matches!(outcome, Outcome::Partial(_)) && outcome.points().len() >= 500);

    let case = large_case(12, 60, 3, 2, 1);
    let points = values(&front(&case.problem().build().unwrap(), &threads(1)).unwrap());
    let outcome = front(&case.problem().all_flows(true).build().unwrap(), &stopping_at(points.len() + 1)).unwrap();
    let listed = values(&outcome);
    case.audit(&outcome);
    assert!(matches!(outcome, Outcome::Partial(_)) && points.iter().all(|point| listed.contains(point)));
}

#[test]
fn arcs_that_the_reduction_adds_make_no_repeats() {
    let mut builder = NetworkBuilder::default();
    builder.arcs([("s", "m"), ("s", "m"), ("m", "t")]).capacities(Column::from_iter([2_i64, 2, 9]));
    builder.column("cost", Column::from_iter([1_i64, 1, 0])).node_capacity("m", 3);
    let shipment = Problem::builder(builder.clone().build().unwrap()).source("s").target("t").amount(Amount::Free);
    let outcome =
        all_flows(shipment.criterion("cost".parse().unwrap()).criterion("max:amount".parse().unwrap())).unwrap();
    assert_eq!(values(&outcome), [[0, 0], [2, 2], [2, 2], [3, 3], [3, 3]]);

    builder.supply("s", 5).supply("t", -3);
    let outcome = all_flows(Problem::builder(builder.build().unwrap()).unbalanced(true)).unwrap();
    assert_eq!(values(&outcome), [[3], [3]]);
}
