//! Whole-number fronts against brute force, and the searches against each other.

mod support;

use flowfront::{Class, Control, Outcome, ProblemBuilder, front};
use proptest::prelude::*;
use support::{Case, cases, config, depth_below, hull, nondominated, threads, values};

fn front_under(problem: ProblemBuilder, control: &Control) -> Outcome {
    front(&problem.integer(true).build().unwrap(), control).unwrap()
}

fn whole_front(problem: ProblemBuilder, count: usize) -> Outcome {
    front_under(problem, &threads(count))
}

fn ran_phase_two_and_boxes(control: &Control) -> (bool, bool) {
    let statistics = control.statistics();
    let ran_phase_two = statistics.phases.iter().any(|phase| phase.0 == "phase two");
    (ran_phase_two, statistics.fallbacks.iter().any(|fallback| fallback.0 == "box method"))
}

/// The front by the box method, to which a ninth criterion sends it. Those added are constant, and left out again.
fn by_boxes(case: &Case, criteria: usize, limits: &[String]) -> Vec<Vec<i64>> {
    let (mut padded, control) = (case.clone(), threads(2));
    padded.arcs.iter_mut().for_each(|arc| arc.costs.resize(case.columns() + 9, 0));
    let constant = (case.columns() + 1..).take(9 - criteria).map(|column| format!("c{column}").parse().unwrap());
    let problem = constant.fold(first_criteria(&padded, criteria), ProblemBuilder::criterion);
    let outcome = front_under(limited(problem, limits), &control);
    assert_eq!(ran_phase_two_and_boxes(&control), (false, true));
    values(&outcome).into_iter().map(|point| point[..criteria].to_vec()).collect()
}

fn limited(problem: ProblemBuilder, limits: &[String]) -> ProblemBuilder {
    limits.iter().fold(problem, |problem, limit| problem.limit(limit.parse().unwrap()))
}

/// The column, relation, nearby flow and offset of each limit.
type DrawnLimit = (usize, usize, prop::sample::Index, i64);

fn drawn_limits(columns: usize) -> impl Strategy<Value = Vec<DrawnLimit>> {
    prop::collection::vec((0..columns, 0..5_usize, any::<prop::sample::Index>(), -1..=1_i64), 1..=2)
}

/// The limits near some of these totals.
fn limits_near(totals: &[Vec<i64>], drawn: &[DrawnLimit]) -> Vec<String> {
    let limit = |&(column, relation, near, offset): &DrawnLimit| {
        format!("c{}{}{}", column + 1, ["<=", "<=", ">=", ">=", "="][relation], near.get(totals)[column] + offset)
    };
    drawn.iter().map(limit).collect()
}

fn meets(totals: &[i64], limit: &str) -> bool {
    let (left, value) = limit.split_once('=').unwrap();
    let order = totals[left[1..2].parse::<usize>().unwrap() - 1].cmp(&value.parse().unwrap());
    order.is_eq() || left.ends_with(if order.is_lt() { '<' } else { '>' })
}

/// Checks that the points' flows are worth their values, and meet the limits.
fn audit_within(case: &Case, outcome: &Outcome, limits: &[String]) {
    if outcome.front().is_some() {
        case.audit(outcome);
        for totals in case.checked_flows(outcome).iter().map(|flow| case.totals(&support::whole(flow))) {
            assert!(limits.iter().all(|limit| meets(&totals, limit)), "{totals:?} {limits:?}");
        }
    }
}

/// Arcs with these costs, any one of which can take the whole amount.
fn parallel_arcs(amount: i64, costs: &[&[i64]]) -> Case {
    let arc = |costs: &&[i64]| support::Arc { tail: 0, head: 1, lower: 0, capacity: amount, costs: costs.to_vec() };
    Case { supply: vec![amount, -amount], arcs: costs.iter().map(arc).collect() }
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

/// The costs times 2 to the power `bits`, with low bits that break ties.
fn with_large_costs(case: &Case, bits: u32) -> Case {
    let (mut large, mut dice) = (case.magnified(1, 1 << bits), support::Dice::new(bits.into()));
    large.arcs.iter_mut().flat_map(|arc| &mut arc.costs).for_each(|cost| *cost += dice.roll(0, bits.min(2).into()));
    large
}

/// A transport network whose lanes have several modes each. They trade one cost for the other on a concave curve.
fn with_modes(seed: u64) -> Case {
    let mut dice = support::Dice::new(seed);
    let (size, amount) = dice.pick(&[(3, 2), (4, 1), (4, 2), (5, 1)]);
    let mut case = Case { supply: [vec![amount; size], vec![-amount; size]].concat(), arcs: Vec::new() };
    // A way back, and loops: the first lane of a source, or the last lanes of two sinks.
    let loops = if seed.is_multiple_of(2) { vec![(0, 0)] } else { vec![(size, size), (size + 1, size + 1)] };
    let others = loops.into_iter().chain([(size, 1)]);
    for (tail, head) in (0..size * size).map(|lane| (lane / size, size + lane % size)).chain(others) {
        for first in (0..=120).step_by(dice.pick(&[12, 20, 30])) {
            let costs = [first, 120 - first + first * (120 - first) / 240].map(|cost| cost + dice.roll(-3, 3)).into();
            case.arcs.push(support::Arc { tail, head, lower: 0, capacity: dice.roll(1, amount), costs });
        }
    }
    case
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
    #![proptest_config(config(600))]

    #[test]
    fn limits_narrow_the_front(
        case in prop_oneof![cases(2..=4, 3..=8, 3, 4..=4, -4..=9), cases(2..=3, 3..=5, 6, 4..=4, -1..=2)],
        criteria in 2..=3_usize,
        drawn in drawn_limits(4),
        bits in prop_oneof![5 => Just(0), 1 => 20..=52_u32],
    ) {
        let case = with_large_costs(&case, bits);
        let mut allowed: Vec<_> = case.flows().iter().map(|flow| case.totals(flow)).collect();
        let limits = limits_near(&allowed, &drawn);
        allowed.retain(|totals| limits.iter().all(|limit| meets(totals, limit)));
        let wanted = nondominated(allowed.into_iter().map(|totals| totals[..criteria].to_vec()).collect());
        let outcome = whole_front(limited(first_criteria(&case, criteria), &limits), 2);
        prop_assert_eq!(outcome.status(), if wanted.is_empty() { "infeasible" } else { "complete" });
        prop_assert_eq!(values(&outcome), wanted);
        audit_within(&case, &outcome, &limits);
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
    fn large_costs_scale_the_front(case in cases(2..=4, 3..=8, 3, 2..=3, -9..=20), bits in 20..=53_u32) {
        let (large, control) = (with_large_costs(&case, bits), threads(2));
        let outcome = front_under(large.problem(), &control);
        prop_assert_eq!(values(&outcome), large.integer_front());
        prop_assert_eq!(ran_phase_two_and_boxes(&control), (true, false));
        large.audit(&outcome);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn both_searches_agree_on_larger_networks(
        case in prop_oneof![cases(6..=10, 20..=30, 6, 2..=2, 0..=40), cases(4..=8, 16..=24, 25, 2..=2, 0..=4), cases(5..=7, 12..=16, 3, 3..=3, 0..=20)],
    ) {
        let control = threads(2);
        prop_assert_eq!(values(&front_under(case.problem(), &control)), by_boxes(&case, case.columns(), &[]));
        prop_assert_eq!(ran_phase_two_and_boxes(&control), (true, false));
    }

    #[test]
    fn both_searches_agree_under_side_limits(
        (case, criteria) in prop_oneof![
            3 => (cases(5..=8, 14..=20, 4, 4..=4, 0..=30), Just(2)),
            2 => (cases(2..=3, 4..=6, 150, 4..=4, 0..=2), Just(2)),
            1 => (cases(5..=6, 10..=14, 3, 4..=4, 0..=20), Just(3)),
        ],
        drawn in drawn_limits(4),
    ) {
        let vertices = front(&case.problem().build().unwrap(), &threads(1)).unwrap();
        let limits = limits_near(&values(&vertices), &drawn);
        let outcome = whole_front(limited(first_criteria(&case, criteria), &limits), 2);
        prop_assert_eq!(values(&outcome), by_boxes(&case, criteria, &limits));
        audit_within(&case, &outcome, &limits);
    }

    #[test]
    fn what_a_stopped_run_marks_proven_is_on_the_front(
        (case, criteria) in prop_oneof![(cases(15..=25, 80..=120, 12, 3..=3, 1..=100), Just(2)), (cases(6..=8, 18..=24, 3, 4..=4, 1..=50), Just(3))],
        checks in prop_oneof![0..60_u64, 60..1500_u64],
        is_limited: bool,
    ) {
        let even = flowfront::solve(&case.problem().weights(vec![1; criteria + 1]).build().unwrap(), &threads(1));
        let limit = format!("c{}<={}", criteria + 1, values(&even.unwrap())[0][criteria]);
        let limits = Vec::from_iter(is_limited.then_some(limit));
        let problem = || limited(first_criteria(&case, criteria), &limits);
        let whole = values(&whole_front(problem(), 2));
        let outcome = front_under(problem(), &threads(1).with_check_limit(checks));
        audit_within(&case, &outcome, &limits);
        prop_assert_eq!(nondominated(values(&outcome)), values(&outcome));
        let proven = outcome.points().iter().zip(values(&outcome)).filter(|(point, _)| point.proven).map(|(_, values)| values);
        let proven: Vec<_> = proven.collect();
        prop_assert!(proven.iter().all(|point| whole.contains(point)));
        prop_assert!(outcome.status() == "partial" || proven == whole);
    }
}

/// Idle nodes make the network too large for the dynamic program.
#[test]
fn the_dynamic_program_agrees_with_the_enumeration() {
    let mut by_program = 0;
    for seed in support::seeds(12) {
        let (mut case, control) = (with_modes(seed), threads(1 + seed as usize % 2));
        let limits = Vec::from_iter((seed % 3 == 0).then(|| "c1<=400".to_owned()));
        let outcome = front_under(limited(case.problem(), &limits), &control);
        audit_within(&case, &outcome, &limits);
        by_program += usize::from(control.statistics().labels > 0);
        case.supply.resize(70, 0);
        let enumerated = values(&whole_front(limited(case.problem(), &limits), 2));
        assert_eq!(values(&outcome), enumerated, "seed {seed}");
    }
    assert!(by_program >= 3, "{by_program}");
}

const HUGE: i64 = 1_000_000_000_000;

/// Each run may check for a stop only so often that it cannot have walked along the whole front.
#[test]
fn limits_cut_a_short_stretch_out_of_a_long_front() {
    for costs in [&[&[1, 2][..], &[2, 1]], &[&[1, 2, 5], &[2, 1, 5]], &[&[1, 2, 0, 3, 1], &[2, 1, 1, 2, 1]]] {
        let case = parallel_arcs(HUGE, costs);
        for least in [0, HUGE / 3, HUGE - 10] {
            let point = |second: i64| case.totals(&[HUGE - second, second]);
            let limits = [format!("c1<={}", point(least + 10)[0]), format!("c2<={}", point(least)[1])];
            let from_below = [limits[0].clone(), format!("c1>={}", point(least)[0])];
            for limits in [limits, from_below] {
                let problem = limited(case.problem(), &limits);
                let control = threads(1).with_check_limit(20_000);
                let outcome = front_under(problem, &control);
                assert_eq!((outcome.status(), ran_phase_two_and_boxes(&control)), ("complete", (true, false)));
                assert_eq!(values(&outcome), (least..=least + 10).map(point).collect::<Vec<_>>());
                assert_eq!(
                    classes(&outcome),
                    [&[Class::Extreme][..], &[Class::Supported; 9], &[Class::Extreme]].concat()
                );
                case.checked_flows(&outcome);
            }
        }
    }
}

#[test]
fn a_front_too_long_for_any_memory_is_handed_over_as_it_is_found() {
    let case = parallel_arcs(HUGE, &[&[1, 2], &[2, 1]]);
    let (problem, control) = (case.problem().integer(true).build().unwrap(), threads(1));
    let mut firsts = Vec::new();
    let outcome = flowfront::front_streamed(&problem, &control, &mut |point| {
        let values = support::whole(&point.values);
        assert!(point.proven && values[0] + values[1] == 3 * HUGE);
        firsts.push(values[0]);
        control.cancel();
    });
    let Ok(Outcome::Partial(front)) = outcome else { panic!("{outcome:?}") };
    assert!(firsts.len() < 200_000 && firsts.len() > front.bounds.len() && !front.bounds.is_empty());
    assert_eq!([firsts[0], firsts[1], firsts[firsts.len() - 1]], [HUGE, HUGE + 1, 2 * HUGE]);
    assert!(firsts.is_sorted_by(|a, b| a < b && b - a < HUGE / 1000));
}

#[test]
fn a_long_front_of_three_criteria_stops_with_its_ends() {
    let case = parallel_arcs(HUGE, &[&[1, 2, 1], &[2, 1, 3]]);
    let outcome = front_under(case.problem(), &threads(1).with_check_limit(300));
    let points = values(&outcome);
    assert!(outcome.status() == "partial" && (100..=302).contains(&points.len()), "{}", points.len());
    assert_eq!([&points[0], &points[points.len() - 1]], [&case.totals(&[HUGE, 0]), &case.totals(&[0, HUGE])]);
}

/// So many flows tie that branch and bound takes its share.
#[test]
fn one_thread_repeats_its_flows_and_its_work_with_or_without_a_time_limit() {
    let costs: Vec<_> = (0..64).map(|arc| [3 * (arc % 4), 9 - 3 * (arc % 4)]).collect();
    let mut case = parallel_arcs(30, &costs.iter().map(|costs| &costs[..]).collect::<Vec<_>>());
    // More nodes than the dynamic program takes.
    case.supply.resize(70, 0);
    let [first, second] = [threads(1), support::guarded(1)].map(|control| {
        let (outcome, statistics) = (front_under(case.problem(), &control), control.statistics());
        assert_eq!((outcome.status(), outcome.points().len()), ("complete", 91));
        (case.checked_flows(&outcome), [statistics.pivots, statistics.lp_pivots, statistics.tree_nodes])
    });
    assert!(first == second && !first.1.contains(&0), "{:?} {:?}", first.1, second.1);
}
