//! Networks large enough to keep a core after contraction, and to be searched stretch by stretch.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;

use flowfront::{
    Class, Compromise, Control, Infeasibility, Limit, Network, Number, Outcome, Point, Problem, ProblemBuilder,
    Relation,
};

use crate::support::{Dice, cases, grid, values};

/// The front from the first node to the last by the textbook's label setting, in units of `unit`.
fn textbook(network: &Network, unit: &Number) -> Vec<Vec<Number>> {
    let whole = |name: &str, arc| network.column(name).unwrap().get(arc)?.checked_div(unit)?.to_i64();
    let mut leaving = vec![Vec::new(); network.node_count()];
    for arc in 0..network.arc_count() {
        let cost: Vec<_> = network.column_names().map(|name| whole(name, arc).unwrap()).collect();
        leaving[network.ends(arc).0].push((network.ends(arc).1, cost));
    }
    let mut settled = vec![Vec::<Vec<i64>>::new(); network.node_count()];
    let mut open = BTreeSet::from([(vec![0; network.column_names().count()], 0)]);
    while let Some((label, node)) = open.pop_first() {
        if !settled[node].iter().rev().any(|known| known.iter().zip(&label).all(|(known, own)| known <= own)) {
            open.extend(
                leaving[node].iter().map(|(head, cost)| (label.iter().zip(cost).map(|(a, b)| a + b).collect(), *head)),
            );
            settled[node].push(label);
        }
    }
    settled
        .pop()
        .unwrap()
        .iter()
        .map(|label| label.iter().map(|&level| &Number::from(level) * unit).collect())
        .collect()
}

fn across(network: &Arc<Network>) -> ProblemBuilder {
    Problem::builder(network.clone()).source("1").target(network.node_count().to_string())
}

fn walked(problem: &Problem, points: &[Point]) -> Vec<Vec<Number>> {
    let network = problem.network();
    for point in points {
        let route = point.route.as_ref().unwrap();
        let nodes = route.nodes(|arc| network.ends(arc));
        assert!(
            route.arcs.iter().zip(nodes.windows(2)).all(|(&arc, leg)| network.ends(arc as usize) == (leg[0], leg[1]))
        );
        assert_eq!((nodes[0], nodes[nodes.len() - 1]), (0, network.node_count() - 1));
        assert_eq!(point.values, values(problem, &route.arcs));
    }
    points.iter().map(|point| point.values.clone()).collect()
}

fn routes(builder: ProblemBuilder, threads: usize) -> (Vec<Vec<Number>>, Outcome) {
    let problem = builder.build().unwrap();
    let outcome = flowfront::routes(&problem, &Control::default().with_threads(threads)).unwrap();
    (walked(&problem, outcome.points()), outcome)
}

fn check_classes(points: &[Point]) {
    let weighed =
        |weights: &[Number], point: &Point| &(&weights[0] * &point.values[0]) + &(&weights[1] * &point.values[1]);
    let extreme: Vec<_> = points.iter().filter(|point| point.class == Some(Class::Extreme)).collect();
    for &corner in &extreme {
        let least = weighed(&corner.weights, corner);
        assert!(points.iter().all(|other| other == corner || weighed(&corner.weights, other) > least));
    }
    for point in points.iter().filter(|point| point.class != Some(Class::Extreme)) {
        let after = extreme.iter().position(|corner| corner.values[0] > point.values[0]).unwrap();
        let (before, after) = (extreme[after - 1], extreme[after]);
        let normal = [&before.values[1] - &after.values[1], &after.values[0] - &before.values[0]];
        let height = &weighed(&normal, point) - &weighed(&normal, before);
        assert!(!height.is_negative());
        assert_eq!(point.class, Some(if height.is_zero() { Class::Supported } else { Class::Unsupported }));
    }
}

fn check_compromise(builder: ProblemBuilder, front: &[Vec<Number>]) {
    let problem = builder.route(true).build().unwrap();
    let chosen = flowfront::compromise(&problem, &Control::default().with_threads(1)).unwrap();
    let (start, end) = (&front[0], &front[front.len() - 1]);
    let (best, worst) = (vec![start[0].clone(), end[1].clone()], vec![end[0].clone(), start[1].clone()]);
    let rate = |point: &Vec<Number>| Compromise::new(point, best.clone(), worst.clone());
    let point = &walked(&problem, chosen.points())[0];
    assert!(front.contains(point));
    assert_eq!(chosen.points()[0].compromise.as_deref(), Some(&rate(point)));
    assert_eq!(Some(rate(point).satisfaction), front.iter().map(|point| rate(point).satisfaction).max());
}

/// Limits that cut a stretch out of `front`, one that is just missed, and the best route under one.
fn check_limits(dice: &mut Dice, network: &Arc<Network>, front: &[Vec<Number>]) {
    let at_most = |column: &str, value: &Number| Limit::new(column.parse().unwrap(), Relation::AtMost, value.clone());
    let first = dice.below(front.len());
    let last = first + dice.below(front.len() - first);
    let limited = across(network).limit(at_most("c1", &front[first][1]));
    let boxed = limited.clone().limit(at_most("c0", &front[last][0]));
    assert_eq!(routes(boxed.clone(), 1).0, front[first..=last]);
    check_compromise(boxed, &front[first..=last]);
    assert_eq!(routes(limited.clone().criterion("c0".parse().unwrap()), 1).0, [&front[first][..1]]);

    let too_low = &front[first][0] - &"1/100000".parse().unwrap();
    let Outcome::Infeasible(Infeasibility::Limit { above, .. }) = routes(limited.limit(at_most("c0", &too_low)), 1).1
    else {
        panic!("a route meets both limits")
    };
    assert_eq!(above.as_ref(), Some(&front[first][0]));
}

#[test]
fn two_criteria_match_the_textbook() {
    cases(40, |dice| {
        let (side, range, exponent) = (8 + dice.below(16), dice.pick(&[3, 10, 1000]), dice.pick(&[0, 0, -3, 9, 24]));
        let network = Arc::new(grid(dice, side, 2, range, exponent));
        let wanted = textbook(&network, &format!("1e{exponent}").parse().unwrap());
        let (found, outcome) = routes(across(&network), 1);
        assert_eq!(found, wanted);
        assert_eq!(routes(across(&network), 3).1, outcome);
        check_classes(outcome.points());
        check_compromise(across(&network), &wanted);
        check_limits(dice, &network, &wanted);

        let factor: Number = "1.05".parse().unwrap();
        let few = routes(across(&network).approx(&factor - &1.into()), 1).0;
        let is_near =
            |given: &Vec<Number>, point: &Vec<Number>| (0..2).all(|lane| given[lane] <= &point[lane] * &factor);
        assert!(wanted.iter().all(|point| few.iter().any(|given| is_near(given, point))));
    });
}

#[test]
fn more_criteria_match_the_textbook() {
    cases(40, |dice| {
        let (columns, side) = dice.pick(&[(3, 10), (3, 9), (4, 7), (5, 6), (9, 5), (13, 5)]);
        let exponent = dice.pick(&[0, 0, 9, 24]);
        let network = Arc::new(grid(dice, side, columns, 10, exponent));
        let wanted = textbook(&network, &format!("1e{exponent}").parse().unwrap());
        assert_eq!(routes(across(&network), 1).0, wanted);
        let (problem, pair) = (Problem::builder(network).build().unwrap(), (0, side * side - 1));
        let check = |_, outcome: Outcome| {
            assert_eq!(walked(&problem, outcome.points()), wanted);
            ControlFlow::Continue(())
        };
        flowfront::routes_between(&problem, &[pair; 2], &Control::default(), check).unwrap();
    });
}

#[test]
fn reliabilities_stay_exact_along_long_routes() {
    // At each step the slower of two arcs is safer by a hair that no float of the product can show.
    const STEPS: usize = 150;
    let mut ladder = flowfront::NetworkBuilder::numbered(STEPS + 1);
    for step in 0..STEPS {
        ladder.arc(step, step + 1).arc(step, step + 1);
    }
    let alternating = |texts: [&str; 2]| {
        (0..2 * STEPS).map(|arc| texts[arc % 2].parse::<flowfront::Decimal>().unwrap()).collect::<flowfront::Column>()
    };
    ladder.column("hours", alternating(["1", "2"])).column("safe", alternating(["0.9", "0.900000000000001"]));
    let builder = across(&Arc::new(ladder.build().unwrap())).criterion("hours".parse().unwrap());
    let found = routes(builder.criterion("reliability:safe".parse().unwrap()), 1).0;
    let hours: Vec<_> = found.iter().map(|point| point[0].to_i64().unwrap() as usize).collect();
    assert_eq!(hours, (STEPS..=2 * STEPS).collect::<Vec<_>>());
}

#[test]
fn a_stopped_search_keeps_its_routes_and_says_which_are_proven() {
    let network = Arc::new(grid(&mut Dice(7), 14, 3, 10, 0));
    let whole = routes(across(&network), 1).0;
    let check = |outcome: &Outcome| {
        let Outcome::Partial(front) = outcome else { panic!("{}", outcome.status()) };
        let (proven, unproven): (Vec<_>, Vec<_>) = front.points.iter().partition(|point| point.proven);
        assert!(!proven.is_empty() && proven.len() < whole.len() && !unproven.is_empty());
        assert!(proven.iter().zip(&whole).all(|(point, wanted)| point.values == *wanted));
        assert!(whole.iter().all(|point| point.iter().zip(&front.bounds[0]).all(|(value, bound)| value >= bound)));
    };
    check(&routes(across(&network).memory_limit(30_000), 1).1);

    let handle = Control::default();
    let control = handle.clone().with_progress(move |progress| {
        if progress.points == 5 {
            handle.cancel();
        }
    });
    let problem = across(&network).build().unwrap();
    check(&flowfront::routes(&problem, &control).unwrap());
    assert_eq!(flowfront::routes(&problem, &control).unwrap(), Outcome::Partial(Default::default()));

    let problem = across(&network).route(true).memory_limit(30_000).build().unwrap();
    let chosen = flowfront::compromise(&problem, &Control::default()).unwrap();
    assert!(chosen.status() == "partial" && matches!(chosen.points(), [point] if !point.proven));

    let problem = Problem::builder(network).source("1").memory_limit(200_000).build().unwrap();
    let everywhere = flowfront::routes(&problem, &Control::default()).unwrap();
    assert!(everywhere.status() == "partial" && (1..2000).contains(&everywhere.points().len()));
}
