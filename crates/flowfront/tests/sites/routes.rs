//! Routes with sums of terms, against the list of all paths.

use std::ops::ControlFlow;

use flowfront::{Command, ErrorKind, Network, Number, Outcome, Point, Problem, Worst};

use crate::draw::{Drawer, Shape};
use crate::fronts::claims::Claims;
use crate::fronts::criteria::COLUMNS;
use crate::fronts::for_models;
use crate::model::Model;
use crate::support::{Dice, guarded};

fn for_routes(dice: &mut Dice) -> Model {
    let (mut drawer, shapes) = (Drawer::for_routes(dice), [Shape::Linear, Shape::Mixed, Shape::Mixed]);
    for column in 0..drawer.dice.pick(&[1, 2, 2, 2, 3]) {
        let criterion =
            if drawer.dice.one_in(5) { drawer.design_criterion() } else { drawer.flow_criterion(&shapes, column) };
        drawer.add_criterion(criterion);
        // A name that is also a column's must not be read as that column.
        if column == 0 && drawer.dice.one_in(3) {
            drawer.model.criteria[0].name = Some(COLUMNS[1].into());
        }
    }
    let mut limits: Vec<_> = (0..drawer.dice.pick(&[0, 0, 1, 2])).map(|_| drawer.side_criterion(&shapes)).collect();
    // In a limit, the bare name would mean the criterion.
    let is_shadowed = drawer.model.criteria[0].name.as_deref() == Some(COLUMNS[1]);
    limits.retain(|limit| !is_shadowed || limit.to_string() != COLUMNS[1]);
    drawer.finish(limits, Vec::new())
}

/// Whether the outcome has routes to judge. An unbounded one has had its cycle checked by `verify`.
fn has_routes(model: &Model, oracle: &crate::fronts::Oracle, outcome: &Outcome) -> bool {
    !matches!(outcome, Outcome::Unbounded(_)) && model.check_status(oracle, outcome)
}

/// The problem without its ends.
fn without_ends(model: &Model) -> flowfront::ProblemBuilder {
    Model { has_ends: false, ..model.clone() }.builder()
}

#[test]
fn routes_finds_every_point() {
    for_models(600, 8, for_routes, |model, _| {
        let (oracle, outcome) = (model.oracle(), model.ask(Command::Routes, &guarded(1)));
        if has_routes(model, &oracle, &outcome) {
            assert_eq!(model.found(&outcome), oracle.corners());
        }
        let (problem, mut batch) = (without_ends(model).build().unwrap(), Vec::new());
        let keep = |_, outcome| {
            batch.push(outcome);
            ControlFlow::Continue(())
        };
        flowfront::routes_between(&problem, &[(2, 0), (0, 1)], &guarded(1), keep).unwrap();
        assert_eq!((batch[1].status(), model.found(&batch[1])), (outcome.status(), model.found(&outcome)));
        outcome.points().len() > 1
    });
}

#[test]
fn routes_to_every_node_agree() {
    for_models(250, 8, for_routes, |model, _| {
        let problem = without_ends(model).source("1").build().unwrap();
        let outcome = flowfront::routes(&problem, &guarded(1)).unwrap();
        let verdict = flowfront::verify(&problem, Command::Routes, &outcome, &guarded(1));
        assert!(verdict.faults.is_empty(), "{verdict}");
        let end = |point: &Point| point.route.as_ref().unwrap().nodes(|arc| problem.network().ends(arc)).pop();
        let to_target = outcome.points().iter().filter(|point| end(point) == Some(1));
        let found: Vec<_> = to_target.map(|point| model.costs(&point.values)).collect();
        if !matches!(outcome, Outcome::Unbounded(_)) {
            assert_eq!((outcome.status(), &found), ("complete", &model.oracle().corners()));
        }
        found.len() > 1
    });
}

#[test]
fn an_approximation_is_within_its_share_of_each_value() {
    for_models(250, 8, for_routes, |model, _| {
        let gap: Number = "0.25".parse().unwrap();
        let model = Model { approx: Some(gap.clone()), ..model.clone() };
        let (oracle, outcome) = (model.oracle(), model.ask(Command::Routes, &guarded(1)));
        let (corners, found) = (oracle.corners(), model.found(&outcome));
        let is_near = |given: &Number, wanted: &Number| given - wanted <= &gap * &given.abs().min(wanted.abs());
        for wanted in corners.iter().filter(|_| has_routes(&model, &oracle, &outcome)) {
            assert!(found.iter().any(|it| it.iter().zip(wanted).all(|(a, b)| is_near(a, b))), "{wanted:?} {found:?}");
        }
        !found.is_empty() && corners.len() > 1
    });
}

#[test]
fn the_compromise_among_routes_serves_the_worst_criterion_best() {
    for_models(250, 8, for_routes, |model, _| {
        let rank = |node: usize| (node == 1, node);
        let is_acyclic = !model.undirected && model.arcs.iter().all(|arc| rank(arc.tail) < rank(arc.head));
        let worst = if is_acyclic && model.limits.is_empty() { Worst::Max } else { Worst::Nadir };
        let model = Model { worst, ..model.clone() };
        let (oracle, outcome) = (model.oracle(), model.ask(Command::Compromise, &guarded(1)));
        if has_routes(&model, &oracle, &outcome) {
            model.check_compromise(&oracle, &outcome);
        }
        oracle.corners().len() > 1
    });
}

fn routes(criterion: &str, limit: &str, target: &str) -> flowfront::Result<Outcome> {
    let mut network = Network::builder();
    network.arcs([("a", "b"), ("b", "c")]).column("km", [1, 2]);
    network.node_value("fee", "a", 10).node_value("fee", "b", 20).node_value("fee", "c", 40);
    let problem = Problem::builder(network.build()?).criterion(criterion.parse()?).limit(limit.parse()?);
    flowfront::routes(&problem.source("a").target(target).build()?, &guarded(1))
}

#[test]
fn both_ends_count_unless_the_route_stays_put() {
    let values = |target| routes("km+open:fee", "km<=9", target).unwrap().points()[0].values.clone();
    assert_eq!([values("c"), values("a")], [[Number::from(73)], [Number::ZERO]]);
    let Outcome::Infeasible(reason) = routes("km", "max:km+open:fee>=0", "c").unwrap() else { panic!("it is met") };
    assert!(reason.to_string().ends_with("is -67"), "{reason}");
}

#[test]
fn shortage_and_sums_that_are_too_wide_are_refused() {
    for (criterion, limit) in [("km+short:fee", "km<=9"), ("km", "short:fee<=9")] {
        let fault = routes(criterion, limit, "c").unwrap_err();
        assert!(fault.kind() == ErrorKind::Unsupported && fault.to_string().contains("short:fee"), "{fault}");
    }
    let fault = routes("1e25*km+1e-25*node:fee", "km<=9", "c").unwrap_err();
    assert!(fault.to_string().contains("more than 30 digits"), "{fault}");
}
