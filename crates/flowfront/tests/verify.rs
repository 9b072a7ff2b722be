//! `verify` accepts what the solvers answer, and catches what is done to it afterwards.

mod refusals;
mod support;

use flowfront::{
    Amount, Class, Column, Command, Control, Decimal, Front, Infeasibility, Network, NetworkBuilder, Number, Outcome,
    Point, Problem, ProblemBuilder, Verdict,
};
use refusals::{Tally, assert_contradiction, assert_documented};
use support::{Dice, seeds};

fn tenths(value: i64) -> Decimal {
    Decimal::from(value).shifted(-1)
}

/// A small network with loops, parallel arcs, zones and every kind of bound. A plain one has no gains or lower bounds.
fn network(dice: &mut Dice, is_plain: bool) -> Network {
    let (nodes, arcs) = (dice.roll(2, 5), dice.roll(4, 12));
    let mut builder = NetworkBuilder::numbered(nodes as usize);
    let (mut lower, mut capacity) = (Column::default(), Column::default());
    for _ in 0..arcs {
        builder.arc(dice.roll(0, nodes - 1) as usize, dice.roll(0, nodes - 1) as usize);
        let least = if !is_plain && dice.one_in(10) { 5 * dice.roll(1, 2) } else { 0 };
        lower.push(tenths(least));
        if dice.one_in(4) { capacity.push_unlimited() } else { capacity.push(tenths(least + 5 * dice.roll(0, 8))) }
    }
    builder.lower_bounds(lower).capacities(capacity);
    let (gain, huge) = (if is_plain { 0 } else { -2 }, if dice.one_in(8) { 18 } else { 0 });
    for (name, least, shift) in [("a", gain, huge), ("b", gain, -1), ("c", 0, 0), ("p", 1, -1)] {
        builder.column(name, (0..arcs).map(|_| Decimal::from(dice.roll(least, 9)).shifted(shift)).collect::<Column>());
    }
    let (amount, more) = (dice.roll(1, 3), dice.roll(0, 1) * i64::from(nodes > 2));
    builder.supply("1", amount + more).supply("2", -amount - i64::from(dice.one_in(6)));
    for node in (1..=nodes).map(|node| node.to_string()) {
        match dice.roll(0, 9) {
            0 => builder.zone(&node),
            1 => builder.node_capacity(&node, tenths(5 * dice.roll(0, 8))),
            _ if node == "3" => builder.supply("3", -more),
            _ => &mut builder,
        };
    }
    builder.build().unwrap()
}

fn with_criteria(network: Network, criteria: &[&str]) -> ProblemBuilder {
    criteria.iter().fold(Problem::builder(network), |builder, name| builder.criterion(name.parse().unwrap()))
}

fn mixed_problem(dice: &mut Dice, asked: Command) -> flowfront::Result<Problem> {
    let (is_undirected, is_route) =
        (dice.one_in(5), asked == Command::Routes || (asked == Command::Compromise && dice.one_in(2)));
    let mut criteria = ["a", "b", "c"][..dice.roll(1, 3) as usize].to_vec();
    let others = ["max:p", "fixed:c", "reliability:p", "bottleneck:c", "max:amount"];
    if let Some(other) = others[..5 - usize::from(is_route)].get(dice.roll(0, 11) as usize) {
        *criteria.last_mut().unwrap() = other;
    }
    let mut builder = with_criteria(network(dice, is_undirected), &criteria).undirected(is_undirected);
    for _ in 0..dice.roll(-4, 2) {
        let (name, relation) =
            (["b", "c", "p"][dice.roll(0, 2) as usize], ["<=", "<=", ">=", "="][dice.roll(0, 3) as usize]);
        let limit = format!("{name}{relation}{}", dice.roll(0, if name == "c" { 20 } else { 3 })).parse()?;
        builder = if asked == Command::Solve && dice.one_in(3) { builder.goal(limit) } else { builder.limit(limit) };
    }
    if is_route {
        builder = builder.source("1").route(true);
        return if asked == Command::Routes && dice.one_in(4) { builder } else { builder.target("2") }.build();
    }
    builder = builder.integer(dice.one_in(4)).unbalanced(!dice.one_in(4));
    if dice.one_in(2) {
        let amounts = [Amount::Fixed(2.into()), Amount::Free, Amount::Max];
        builder = builder.source("1").target("2").amount(amounts[dice.roll(0, 2) as usize]);
    }
    match (asked, dice.roll(0, 9)) {
        (Command::Solve, 0..3) => builder.weights(criteria.iter().map(|_| dice.roll(0, 3))),
        (Command::Front, 0) => builder.all_flows(true),
        (Command::Front, 1) => builder.approx(Number::from_option("10%")?),
        (Command::Front, 2) => builder.weight_range("a=0.2..0.6".parse()?),
        _ => builder,
    }
    .build()
}

fn control() -> Control {
    support::guarded(1)
}

fn answer(problem: &Problem, asked: Command) -> flowfront::Result<Outcome> {
    asked.run(problem, &control())
}

fn verdict(problem: &Problem, asked: Command, outcome: &Outcome) -> Verdict {
    flowfront::verify(problem, asked, outcome, &control())
}

#[track_caller]
fn assert_fault(problem: &Problem, asked: Command, outcome: &Outcome, words: &str) {
    let verdict = verdict(problem, asked, outcome);
    assert!(verdict.faults.iter().any(|fault| fault.contains(words)), "no fault says {words:?}:\n{verdict}");
}

#[test]
fn the_solvers_answers_are_accepted() {
    let (mut answered, mut tally, mut rejected) = (0, Tally::default(), Vec::new());
    for seed in seeds(6000) {
        let asked =
            [Command::Solve, Command::Front, Command::Routes, Command::Front, Command::Compromise][seed as usize % 5];
        let Ok(problem) = mixed_problem(&mut Dice::new(seed), asked).inspect_err(assert_contradiction) else {
            continue;
        };
        let Ok(outcome) = answer(&problem, asked).inspect_err(|error| assert_documented(&problem, error)) else {
            continue;
        };
        assert_ne!(outcome.status(), "partial", "seed {seed} hangs");
        answered += 1;
        if let Some(point) = outcome.points().first() {
            tally.add(&problem, asked, point.route.is_some());
        }
        rejected
            .extend(verdict(&problem, asked, &outcome).faults.iter().map(|fault| format!("{seed} {asked:?}: {fault}")));
    }
    assert!(rejected.is_empty(), "{}", rejected.join("\n"));
    assert!(answered > seeds(6000).count() / 3);
    tally.assert_each_has(1);
}

/// Seeded problems with their complete fronts of at least `least` points.
fn fronts(criteria: &'static [&str], limit: Option<&'static str>, least: usize) -> Vec<(Problem, Front)> {
    let front = |seed| {
        let builder = with_criteria(network(&mut Dice::new(seed), seed % 2 == 0), criteria).unbalanced(true);
        let problem =
            limit.iter().fold(builder, |builder, limit| builder.limit(limit.parse().unwrap())).build().unwrap();
        let front = answer(&problem, Command::Front).unwrap().front()?.clone();
        (front.points.len() >= least).then_some((problem, front))
    };
    (0..).filter_map(front).take(60).collect()
}

/// The points at `indices` alone, each with its own flow.
fn picked(front: &Front, indices: impl IntoIterator<Item = usize>) -> Outcome {
    let mut before = Vec::new();
    let pick = |index: usize| {
        let (mut point, flow) = (front.points[index].clone(), front.flow(index).unwrap());
        let cleared = std::mem::replace(&mut before, flow.clone()).into_iter().map(|(arc, _)| (arc, Number::ZERO));
        point.changes = cleared.chain(flow).collect::<std::collections::BTreeMap<_, _>>().into_iter().collect();
        point
    };
    Outcome::Complete(Front::new(indices.into_iter().map(pick).collect()))
}

#[test]
fn any_deleted_point_is_missed() {
    for (criteria, limit) in [(&["a", "b"][..], None), (&["a", "max:p"], Some("c<=14")), (&["a", "b", "c"], None)] {
        for (problem, front) in fronts(criteria, limit, 3) {
            let all = 0..front.points.len();
            let whole = verdict(&problem, Command::Front, &picked(&front, all.clone()));
            assert!(whole.faults.is_empty() && whole.unproved.is_empty(), "{whole}");
            for deleted in all.clone() {
                let rest = picked(&front, all.clone().filter(|&index| index != deleted));
                assert_fault(&problem, Command::Front, &rest, "is missing");
            }
        }
    }
}

/// A ring with chords and a few supplies, whose front has dozens of points. The last `extra` arcs are further chords.
fn ring(seed: u64, extra: i64) -> Problem {
    let dice = &mut Dice::new(seed);
    let (nodes, dearest) = (dice.roll(10, 70), [9, 1000, 1_000_000, 10_i64.pow(13)][dice.roll(0, 3) as usize]);
    let mut builder = NetworkBuilder::numbered(nodes as usize);
    for pair in 1..=dice.roll(1, 5) {
        let amount = dice.roll(5, 30);
        builder.supply(&pair.to_string(), amount).supply(&(nodes + 1 - pair).to_string(), -amount);
    }
    let (is_undirected, reach, sign) = (dice.one_in(5), dice.roll(3, nodes), if dice.one_in(3) { -1 } else { 1 });
    let [mut capacities, mut first, mut second] = [(); 3].map(|()| Column::default());
    for arc in 0..6 * nodes + extra {
        let tail = if arc < nodes { arc } else { dice.roll(0, nodes - 1) };
        builder.arc(tail as usize, ((tail + if arc < nodes { 1 } else { dice.roll(0, reach) }) % nodes) as usize);
        capacities.push_integer(if arc < nodes { 200 } else { dice.roll(1, 12) });
        first.push_integer(dice.roll(0, dearest));
        second.push_integer(sign * dice.roll(0, dearest));
    }
    builder.capacities(capacities).column("a", first).column("b", second);
    let criteria = ["a", if sign < 0 { "max:b" } else { "b" }];
    with_criteria(builder.build().unwrap(), &criteria).undirected(is_undirected).build().unwrap()
}

#[test]
fn a_long_front_is_proved_as_a_whole_and_only_if_it_is_right() {
    let (mut longest, mut wrong, mut right) = (0, 0, 0);
    let values = |outcome: &Outcome| outcome.points().iter().map(|point| point.values.clone()).collect::<Vec<_>>();
    for seed in seeds(40) {
        let (problem, control) = (ring(seed, 0), support::guarded(1 + seed as usize % 2));
        let outcome = answer(&problem, Command::Front).unwrap();
        let whole = flowfront::verify(&problem, Command::Front, &outcome, &control);
        assert!(whole.faults.is_empty() && whole.unproved.is_empty(), "seed {seed}: {whole}");
        let has_narrow_numbers = outcome.points()[0].values[0] < 1_000_000_000.into();
        assert!(control.statistics().fallbacks.is_empty() || !has_narrow_numbers, "seed {seed}");
        let count = outcome.points().len();
        longest = longest.max(count);
        for deleted in (seed as usize % 9..count).step_by(1 + count / 3) {
            let rest = picked(outcome.front().unwrap(), (0..count).filter(|&index| index != deleted));
            assert_fault(&problem, Command::Front, &rest, if count > 1 { "is missing" } else { "at least one" });
        }
        // A further arc may pay for only a narrow range of weights, and carries no flow that would draw the eye to it.
        let larger = ring(seed, 1);
        let is_right = values(&answer(&larger, Command::Front).unwrap()) == values(&outcome);
        assert_eq!(verdict(&larger, Command::Front, &outcome).faults.is_empty(), is_right, "seed {seed}");
        *(if is_right { &mut right } else { &mut wrong }) += 1;
    }
    assert!(longest > 64 && wrong > 5 && right > 5, "{longest} {wrong} {right}");
}

#[test]
fn a_front_is_proved_whatever_the_ratio_of_its_units() {
    for scaled in 0..2 {
        let (mut builder, mut costs) = (NetworkBuilder::numbered(2), [(); 2].map(|()| Column::default()));
        for arc in 0..9_i64 {
            builder.arc(0, 1);
            costs[scaled].push_integer(arc * 10_i64.pow(16));
            costs[1 - scaled].push_integer((9 - arc).pow(2));
        }
        let [first, second] = costs;
        builder.column("a", first).column("b", second).supply("1", 1).supply("2", -1);
        let problem = with_criteria(builder.build().unwrap(), &["a", "b"]).build().unwrap();
        let outcome = answer(&problem, Command::Front).unwrap();
        let verdict = verdict(&problem, Command::Front, &outcome);
        assert_eq!((outcome.points().len(), verdict.faults, verdict.unproved), (9, vec![], vec![]));
    }
}

#[test]
fn any_changed_flow_or_value_is_caught() {
    for (problem, front) in fronts(&["a", "p"], None, 2) {
        for index in 0..front.points.len() {
            let spoil = |change: &dyn Fn(&mut Point)| {
                let mut front = front.clone();
                change(&mut front.points[index]);
                assert_fault(
                    &problem,
                    Command::Front,
                    &Outcome::Complete(front),
                    &format!("point {} is wrong", index + 1),
                );
            };
            for at in 0..front.points[index].changes.len() {
                spoil(&|point| point.changes[at].1 = &point.changes[at].1 + &tenths(1).into());
            }
            spoil(&|point| point.values[1] = &point.values[1] + &"1e-30".parse().unwrap());
            spoil(&|point| point.changes.push((99, 1.into())));
        }
    }
}

#[test]
fn only_the_best_point_passes_as_solved() {
    for (problem, front) in fronts(&["b", "a"], None, 2).into_iter().chain(fronts(&["b", "a"], Some("c=9"), 2)) {
        let best = verdict(&problem, Command::Solve, &picked(&front, [0]));
        assert!(best.faults.is_empty() && best.unproved.is_empty(), "{best}");
        assert_fault(&problem, Command::Solve, &picked(&front, [1]), "not optimal");
    }
}

/// One unit over parallel arcs with these costs.
fn parallel(costs: &[[i32; 2]]) -> NetworkBuilder {
    let mut builder = Network::builder();
    builder.arcs(costs.iter().map(|_| ("s", "t"))).supply("s", 1).supply("t", -1);
    for (at, name) in ["a", "b"].into_iter().enumerate() {
        builder.column(name, costs.iter().map(|pair| pair[at]).collect::<Column>());
    }
    builder
}

fn problem_of(builder: NetworkBuilder) -> ProblemBuilder {
    Problem::builder(builder.build().unwrap())
}

/// The front that takes each of `arcs` in turn.
fn taking(costs: &[[i32; 2]], arcs: &[u32]) -> Front {
    let point = |(index, &arc): (usize, &u32)| {
        let mut point = Point::new(costs[arc as usize].map(Number::from).into());
        point.changes = index.checked_sub(1).map(|before| (arcs[before], Number::ZERO)).into_iter().collect();
        point.changes.push((arc, 1.into()));
        point
    };
    Front::new(arcs.iter().enumerate().map(point).collect())
}

#[test]
fn feasible_but_wrong_points_are_caught() {
    let costs = [[1, 9], [4, 4], [9, 1], [5, 4], [3, 8], [1, 10]];
    let problem = problem_of(parallel(&costs)).build().unwrap();
    let check = |front: Front, words| assert_fault(&problem, Command::Front, &Outcome::Complete(front), words);
    check(taking(&costs, &[0, 1, 3, 2]), "point 3 is dominated by point 2");
    check(taking(&costs, &[1, 0, 2]), "point 2 belongs before point 1");
    check(taking(&costs, &[0, 1, 1, 2]), "point 3 repeats point 2");
    check(taking(&costs, &[5, 1, 2]), "missing before point 1");
    check(taking(&costs, &[0, 4, 1, 2]), "point 2 is no vertex");
    check(taking(&costs, &[]), "at least one");
    let mut front = taking(&costs, &[0, 1, 2]);
    front.points[1].weights = vec![2.into(), 1.into()];
    assert_fault(&problem, Command::Front, &Outcome::Partial(front.clone()), "point 2 is not optimal for its weights");
    check(front.clone(), "point 2 is not optimal for its weights");
    front.points[0].class = Some(Class::Unsupported);
    check(front, "point 1 is called unsupported");
    assert_fault(&problem, Command::Solve, &Outcome::Complete(taking(&costs, &[5])), "not optimal");
}

#[test]
fn each_rule_of_feasibility_is_checked() {
    let check = |shape: fn(&mut NetworkBuilder) -> &mut NetworkBuilder,
                 options: fn(ProblemBuilder) -> ProblemBuilder,
                 words| {
        let mut builder = Network::builder();
        builder.arcs([("s", "m"), ("m", "t")]).column("a", [1, 1]).supply("s", tenths(15)).supply("t", tenths(-15));
        shape(&mut builder);
        let mut point = Point::new(vec![3.into()]);
        point.changes = vec![(0, tenths(15).into()), (1, tenths(15).into())];
        assert_fault(
            &options(problem_of(builder)).build().unwrap(),
            Command::Solve,
            &Outcome::Complete(Front::new(vec![point])),
            words,
        );
    };
    check(|network| network.capacities([2, 1]), |problem| problem, "arc 2 (m → t) carries 1.5, but must carry 0 to 1");
    check(|network| network.lower_bounds([2, 0]), |problem| problem, "must carry 2 or more");
    check(|network| network.node_capacity("s", 1), |problem| problem, "1.5 passes s");
    check(|network| network.zone("m"), |problem| problem, "zone m");
    check(|network| network.supply("t", -2), |problem| problem, "its supply is -2");
    check(|network| network.supply("s", 2).supply("t", -3), |problem| problem.unbalanced(true), "its supply is 2");
    check(|network| network, |problem| problem.integer(true), "no whole number");
    check(|network| network, |problem| problem.limit("a<=2".parse().unwrap()), "breaks the limit");
    check(|network| network, |problem| problem.goal("a<=2".parse().unwrap()), "misses the goal");
    check(|network| network, |problem| problem.source("s").target("t").amount(Amount::Max), "more can be shipped");
}

#[test]
fn wrong_routes_and_memberships_are_caught() {
    let problem = problem_of(parallel(&[[1, 9], [4, 4], [9, 1]])).source("s").target("t").route(true).build().unwrap();
    let spoilt = |asked, change: fn(&mut Vec<Point>), words| {
        let mut front = answer(&problem, asked).unwrap().front().unwrap().clone();
        change(&mut front.points);
        assert_fault(&problem, asked, &Outcome::Complete(front), words);
    };
    spoilt(Command::Routes, |points| points[0].route = points[1].route.clone(), "its a is 4, not 1");
    spoilt(Command::Routes, |points| points[0].route.as_mut().unwrap().arcs.clear(), "it ends at s");
    spoilt(Command::Routes, |points| points[0].route.as_mut().unwrap().arcs.push(1), "does not leave t");
    spoilt(Command::Routes, |points| drop(points.pop()), "missing after point 2");
    spoilt(
        Command::Compromise,
        |points| points[0].compromise.as_mut().unwrap().satisfaction = 1.into(),
        "satisfaction",
    );
    spoilt(Command::Compromise, |points| points[0].compromise.as_mut().unwrap().worst[0] = 8.into(), "membership 1");
    let no_route = Infeasibility::NoRoute { source: "s".into(), target: "t".into() };
    assert_fault(&problem, Command::Routes, &Outcome::Infeasible(no_route), "there is a route");
}

#[test]
fn a_proof_fits_only_its_own_network() {
    let with = |capacity: i32| {
        let mut builder = parallel(&[[1, 1]]);
        builder.capacities([capacity]);
        problem_of(builder).build().unwrap()
    };
    assert_fault(
        &with(1),
        Command::Solve,
        &answer(&with(0), Command::Solve).unwrap(),
        "1 must cross the cut, and 1 can",
    );
    let with = |cost: i32, is_capped: bool| {
        let mut builder = Network::builder();
        builder.arcs([("s", "t"), ("t", "s")]).column("a", [1, cost]);
        if is_capped {
            builder.node_capacity("t", 5);
        }
        problem_of(builder).build().unwrap()
    };
    let unbounded = answer(&with(-2, false), Command::Solve).unwrap();
    assert_fault(&with(-1, false), Command::Solve, &unbounded, "does not improve");
    assert_fault(&with(-2, true), Command::Solve, &unbounded, "t has a capacity");
}

#[test]
fn dominance_agrees_with_comparing_every_pair() {
    let problem =
        with_criteria(network(&mut Dice::new(0), true), &["a", "b", "c", "p"]).detail(flowfront::Detail::Values);
    let problem = problem.build().unwrap();
    for mut dice in (0..300).map(Dice::new) {
        let mut draw = |_| {
            let free = [(); 3].map(|()| dice.roll(0, 6));
            [free[0], free[1], free[2], i64::from(dice.one_in(30)) - free.iter().sum::<i64>()]
        };
        let values: std::collections::BTreeSet<_> = (0..60).map(&mut draw).collect();
        let is_dominated = values.iter().any(|a| values.iter().any(|b| a != b && (0..4).all(|at| a[at] <= b[at])));
        let front = Front::new(values.iter().map(|value| Point::new(value.map(Number::from).into())).collect());
        assert_eq!(!verdict(&problem, Command::Front, &Outcome::Complete(front)).faults.is_empty(), is_dominated);
    }
}

#[test]
fn a_stopped_check_says_so() {
    let (costs, control) = ([[1, 9], [9, 1]], control());
    control.cancel();
    let outcome = Outcome::Complete(taking(&costs, &[0, 1]));
    let verdict = flowfront::verify(&problem_of(parallel(&costs)).build().unwrap(), Command::Front, &outcome, &control);
    assert!(verdict.is_stopped && verdict.faults.is_empty() && !verdict.unproved.is_empty());
}
