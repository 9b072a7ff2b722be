//! `verify` catches results with terms, designs and segments that were changed after solving.

use std::collections::BTreeMap;
use std::sync::Arc;

use flowfront::{
    Amount, Class, Command, Control, Design, Detail, Front, Infeasibility, Network, NetworkBuilder, Number, Outcome,
    Point, Problem, ProblemBuilder, Verdict,
};

use crate::fronts::for_models;
use crate::model::Model;
use crate::segments::with_two;
use crate::support::guarded;
use crate::terms::for_front;

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn stated(network: NetworkBuilder, criteria: &[&str]) -> ProblemBuilder {
    criteria.iter().fold(Problem::builder(network.build().unwrap()), |it, next| it.criterion(next.parse().unwrap()))
}

fn verdict(problem: &Problem, asked: Command, points: &[Point]) -> Verdict {
    flowfront::verify(problem, asked, &Outcome::Complete(Front::new(points.to_vec())), &Control::default())
}

#[track_caller]
fn assert_says(sentences: &[String], words: &str) {
    assert!(sentences.iter().any(|sentence| sentence.contains(words)), "none says {words:?}: {sentences:?}");
}

/// A point with its whole flow, so that it does not depend on the point before.
fn point(values: &[i32], flow: &str, design: Design, joined: bool) -> Point {
    let mut point = Point::new(values.iter().map(|&value| value.into()).collect());
    point.changes = (0..).zip(flow.split_whitespace().map(number)).collect();
    (point.design, point.joined) = (Some(Arc::new(design)), joined);
    point
}

fn links(links: &[u32]) -> Design {
    Design::new(Vec::new(), links.to_vec())
}

/// Two units go by road, rail or barge. Rail must be built, and pays only in the middle of the front.
fn three_modes() -> (ProblemBuilder, Vec<Point>) {
    let mut network = Network::builder();
    network.arcs([("s", "t"); 3]).supply("s", 2).supply("t", -2);
    network.column("cost", [1, 3, 9]).column("co2", [9, 5, 1]).column("build", [0, 2, 0]);
    network.column("works", ["0.9", "1", "0.9"].map(|text| text.parse::<flowfront::Decimal>().unwrap()));
    let points = vec![
        point(&[2, 18], "2 0 0", links(&[]), true),
        point(&[6, 14], "1.5 0 0.5", links(&[]), false),
        point(&[6, 14], "1 1 0", links(&[1]), true),
        point(&[8, 10], "0 2 0", links(&[1]), true),
        point(&[14, 6], "0 1 1", links(&[1]), false),
        point(&[14, 6], "0.5 0 1.5", links(&[]), true),
        point(&[18, 2], "0 0 2", links(&[]), false),
    ];
    (stated(network, &["cost+fixed:build", "co2"]), points)
}

#[test]
fn a_true_front_with_segments_is_proved_as_far_as_its_designs() {
    let (problem, points) = three_modes();
    let verdict = verdict(&problem.build().unwrap(), Command::Front, &points);
    assert!(verdict.faults.is_empty(), "{verdict}");
    assert_says(&verdict.proved, "every segment is optimal for its design");
    assert_eq!(verdict.unproved, ["that no other design is better, and that no point or segment is missing"]);
}

#[test]
fn wrong_segments_and_designs_are_caught() {
    let (builder, points) = three_modes();
    let problem = builder.clone().build().unwrap();
    let check = |change: &dyn Fn(&mut Vec<Point>), words: &str| {
        let mut points = points.clone();
        change(&mut points);
        assert_says(&verdict(&problem, Command::Front, &points).faults, words);
    };
    let redesign = |points: &mut [Point], design: Design| {
        points.iter_mut().for_each(|point| point.design = Some(Arc::new(design.clone())));
    };
    check(&|points| drop(points.remove(3)), "from point 3 to point 4 is not optimal for its design");
    check(&|points| points.truncate(5), "missing after point 5");
    check(&|points| drop(points.drain(..2)), "missing before point 1");
    check(&|points| drop(points.drain(2..5)), "missing after point 2");
    check(&|points| points[4].joined = true, "do not share a design");
    check(&|points| points[0].design = None, "do not share a design");
    check(&|points| points[6].joined = true, "is the last");
    check(&|points| points[0].joined = false, "repeat a value");
    check(&|points| points[1].dominated = true, "nothing dominates it");
    check(&|points| points[1].class = Some(Class::Extreme), "is called extreme, but is unsupported");
    check(&|points| points.rotate_left(2), "out of order");
    check(&|points| redesign(&mut points[2..5], links(&[])), "uses arc 2 (s → t), which its design leaves closed");
    check(&|points| redesign(&mut points[..2], links(&[1])), "is 4, not 2");
    check(&|points| redesign(&mut points[2..5], links(&[1, 7])), "links of the network");
    assert_says(&verdict(&problem, Command::Solve, &points[..1]).faults, "can have none");
    // Either end keeps this limit, but no mix of the two does.
    let limited = builder.limit("reliability:works>=0.9".parse().unwrap()).build().unwrap();
    let ends = [points[0].clone(), points[6].clone()];
    assert_says(&verdict(&limited, Command::Front, &ends).faults, "mixes with the one before break the limit");
}

#[test]
fn exactly_the_dominated_ends_must_be_open() {
    let problem = three_modes().0.detail(Detail::Values).build().unwrap();
    let pieces = [([0, 9], true), ([2, 7], false), ([2, 5], false), ([4, 5], true), ([6, 1], false)];
    let mut points = pieces.map(|(values, joined)| point(&values, "", links(&[]), joined));
    (points[1].dominated, points[3].dominated) = (true, true);
    assert_eq!(verdict(&problem, Command::Front, &points).faults, [""; 0]);
    let check = |index: usize, change: fn(&mut Point), words: &str| {
        let mut points = points.clone();
        change(&mut points[index]);
        assert_says(&verdict(&problem, Command::Front, &points).faults, words);
    };
    check(1, |point| point.dominated = false, "point 2 is dominated by point 3");
    check(3, |point| point.dominated = false, "point 4 is dominated by point 3");
    check(2, |point| point.dominated = true, "nothing dominates it");
    check(3, |point| point.joined = false, "ends no segment");
    check(3, |point| point.class = Some(Class::Unsupported), "can have no class");
    check(2, |point| point.values[0] = 1.into(), "overlap");
    check(0, |point| point.values[1] = 7.into(), "trade nothing off");
}

/// A mill with 5 units serves a shop that wants 4, directly or through a depot.
fn depot(direct_capacity: i32) -> NetworkBuilder {
    let mut network = Network::builder();
    network.arcs([("mill", "depot"), ("depot", "shop"), ("mill", "shop")]).column("cost", [1, 1, 9]);
    network.capacities([3, 3, direct_capacity]).supply("mill", 5).supply("shop", -4);
    network.node_value("handling", "mill", 1).node_value("handling", "depot", 2).node_value("rent", "depot", 3);
    network.node_value("penalty", "shop", 7).node_value("fine", "depot", 1);
    network
}

#[test]
fn node_terms_sites_and_shortage_are_valued_and_optimised() {
    let site = || Design::new(vec![1], Vec::new());
    let solved = |criterion: &str, value: i32, flow: &str, design: Design| {
        verdict(
            &stated(depot(4), &[criterion]).build().unwrap(),
            Command::Solve,
            &[point(&[value], flow, design, false)],
        )
    };
    let (linear, total) = ("cost+node:handling+short:penalty", "cost+node:handling+short:penalty+open:rent");
    let best = solved(linear, 22, "3 3 0", links(&[]));
    assert!(best.faults.is_empty() && best.unproved.is_empty(), "{best}");
    let best = solved(total, 25, "3 3 0", site());
    assert!(best.faults.is_empty() && best.unproved == ["that no other design is better"], "{best}");
    assert_says(&solved(linear, 15, "3 3 0", links(&[])).faults, "is 22, not 15");
    assert_says(&solved(linear, 25, "3 3 1", links(&[])).faults, "not optimal");
    assert_says(&solved(total, 27, "2 2 0", site()).faults, "not optimal");
    assert_says(&solved(total, 22, "3 3 0", links(&[])).faults, "uses depot");
    assert_says(&solved(total, 31, "0 0 0", site()).faults, "pays for depot, which it does not use");
    assert_says(&solved("cost+short:fine", 6, "3 3 0", links(&[])).faults, "its supply is -4");
}

#[test]
fn an_amount_over_the_node_table_is_checked() {
    let problem = stated(depot(4), &["cost"]).amount(Amount::Max).build().unwrap();
    let solved =
        |value: i32, flow: &str| verdict(&problem, Command::Solve, &[point(&[value], flow, links(&[]), false)]);
    assert_says(&solved(15, "3 3 1").proved, "no flow ships more than 4");
    assert_says(&solved(6, "3 3 0").faults, "more can be shipped");
    assert_says(&solved(22, "2 2 2").faults, "not optimal");
    assert_says(&solved(24, "3 3 2").faults, "its supply is -4 to 0");
}

#[test]
fn a_proof_fits_only_its_own_terms() {
    let check = |network: NetworkBuilder, criterion: &str, outcome: &Outcome| {
        flowfront::verify(&stated(network, &[criterion]).build().unwrap(), Command::Solve, outcome, &Control::default())
    };
    let solve = |network, criterion| flowfront::solve(&stated(network, &[criterion]).build().unwrap(), &guarded(1));
    let cut = solve(depot(0), "open:rent+short:fine").unwrap();
    assert_says(&check(depot(0), "open:rent+short:fine", &cut).proved, "there is no feasible plan");
    assert_says(&check(depot(0), "open:rent+short:penalty", &cut).faults, "must cross the cut");
    assert_says(&check(depot(1), "open:rent+short:fine", &cut).faults, "must cross the cut");
    let imbalance = Outcome::Infeasible(Infeasibility::Imbalance { supply: 5.into(), demand: 4.into() });
    assert_says(&check(depot(4), "open:rent", &imbalance).proved, "there is no feasible plan");
    assert_says(&check(depot(4), "short:fine", &imbalance).faults, "the totals allow a flow");
    let ring = || {
        let mut network = Network::builder();
        network.arcs([("a", "b"), ("b", "a")]).column("cost", [1, 1]).node_value("bonus", "a", 3);
        network
    };
    let gainful = "x=cost-node:bonus+open:bonus+fixed:cost";
    let cycle = solve(ring(), gainful).unwrap();
    assert_says(&check(ring(), gainful, &cycle).proved, "changes it by -1");
    assert_says(&check(ring(), "x=cost-0.5*node:bonus", &cycle).faults, "does not improve");
}

/// The points of an outcome, each with its whole flow.
fn independent_points(model: &Model, outcome: &Outcome) -> Vec<Point> {
    let flows = outcome.front().into_iter().flat_map(Front::flows);
    let with_flow = |(point, flow): (&Point, Vec<(u32, Number)>)| {
        let (mut point, zeros) = (point.clone(), (0..model.arcs.len() as u32).map(|arc| (arc, Number::ZERO)));
        point.changes = zeros.chain(flow).collect::<BTreeMap<_, _>>().into_iter().collect();
        point
    };
    outcome.points().iter().zip(flows).map(with_flow).collect()
}

/// Changes each point of the model's front in every way that must be noticed.
fn doctor_each_point(model: &Model) -> bool {
    let points = independent_points(model, &model.ask(Command::Front, &guarded(1)));
    let problem = model.builder().build().unwrap();
    for (index, point) in points.iter().enumerate() {
        let check = |what: &str, change: &dyn Fn(&mut Vec<Point>)| {
            let mut points = points.clone();
            change(&mut points);
            let faults = verdict(&problem, Command::Front, &points).faults;
            assert!(!faults.is_empty(), "a changed {what} at point {index} passes: {points:?}");
        };
        check("value", &|points| points[index].values[1] = &point.values[1] - &number("1e-30"));
        check("end", &|points| points[index].dominated ^= true);
        if point.design.as_ref().is_some_and(|design| !design.sites.is_empty() || !design.links.is_empty()) {
            check("design", &|points| points[index].design = Some(Arc::new(links(&[99]))));
        }
        let before = index.checked_sub(1).map(|before| &points[before]).filter(|before| before.joined);
        if before.is_some() && point.joined && model.limits.is_empty() {
            let [before, after] = [index - 1, index + 1].map(|other| &points[other].values);
            let is_vertex = crate::fronts::envelope::height(before, after, &point.values[0]) != point.values[1];
            is_vertex.then(|| check("segment", &|points| drop(points.remove(index))));
        }
    }
    points.len() > 1
}

#[test]
fn any_change_to_a_finite_front_is_caught() {
    for_models(100, 6, for_front, |model, _| doctor_each_point(model));
}

#[test]
fn any_change_to_a_front_with_segments_is_caught() {
    for_models(60, 5, with_two, |model, _| doctor_each_point(model));
}
