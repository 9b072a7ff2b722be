//! Sums of terms in criteria, limits and goals, wherever the answer has no segments.

use flowfront::{Command, Worst};

use crate::draw::{Drawer, Shape};
use crate::fronts::claims::Claims;
use crate::fronts::for_models;
use crate::model::Model;
use crate::support::{Dice, guarded};

const ANY: [Shape; 2] = [Shape::Linear, Shape::Mixed];

fn for_solve(dice: &mut Dice) -> Model {
    let integer = dice.one_in(3);
    let mut drawer = Drawer::new(dice, integer);
    let shapes = if drawer.dice.one_in(4) { &ANY[..1] } else { &ANY };
    for column in 0..drawer.dice.roll(1, 3) as usize {
        let is_of_design = shapes.len() > 1 && drawer.dice.one_in(5);
        let criterion = if is_of_design { drawer.design_criterion() } else { drawer.flow_criterion(shapes, column) };
        drawer.add_criterion(criterion);
    }
    let counts = drawer.dice.pick(&[[0, 0], [0, 0], [1, 0], [1, 0], [2, 0], [0, 1], [0, 2], [1, 1], [1, 2]]);
    let [limits, goals] = counts.map(|count| (0..count).map(|_| drawer.side_criterion(shapes)).collect::<Vec<_>>());
    let weighted = if goals.is_empty() { &drawer.model.criteria } else { &goals };
    let is_sum = |it: &crate::fronts::criteria::Criterion| it.has_linear_part() || !it.terms().is_empty();
    let is_linear = drawer.model.criteria.iter().chain(&limits).chain(&goals).all(|it| it.is_linear());
    if weighted.iter().all(is_sum) && (goals.is_empty() || is_linear) && drawer.dice.one_in(3) {
        let weights = (0..weighted.len()).map(|index| drawer.dice.roll(i64::from(index == 0), 4));
        drawer.model.weights = Some(weights.collect());
    }
    drawer.finish(limits, goals)
}

/// A model whose front is finite, or is that of two linear criteria.
pub fn for_front(dice: &mut Dice) -> Model {
    let (integer, is_linear) = (dice.one_in(3), dice.one_in(3));
    let mut drawer = Drawer::new(dice, integer);
    let shapes = if is_linear { &ANY[..1] } else { &ANY };
    let count = if is_linear && !integer { 2 } else { drawer.dice.pick(&[2, 2, 3]) };
    let flow_column = drawer.dice.roll(0, 1) as usize;
    for column in 0..count {
        let has_flow = is_linear || column == flow_column || (integer && !drawer.dice.one_in(3));
        let criterion = if has_flow { drawer.flow_criterion(shapes, column) } else { drawer.design_criterion() };
        drawer.add_criterion(criterion);
    }
    let limits = (0..drawer.dice.pick(&[0, 0, 1, 2])).map(|_| drawer.side_criterion(shapes)).collect();
    drawer.finish(limits, Vec::new())
}

/// The model, now and then with each criterion's worst value over all plans as its scale.
pub fn with_any_worst(mut model: Model, dice: &mut Dice) -> Model {
    let is_bounded = !model.undirected && model.arcs.iter().all(|arc| arc.capacity.is_some());
    let is_offered = is_bounded && model.limits.is_empty() && (!model.integer || model.is_linear());
    if is_offered && model.amount != Some(crate::model::Shipment::Max) && dice.one_in(2) {
        model.worst = Worst::Max;
    }
    model
}

#[test]
fn solve_finds_the_best_plan() {
    for_models(1000, 2, for_solve, |model, _| {
        let (oracle, outcome) = (model.oracle(), model.ask(Command::Solve, &guarded(1)));
        let is_feasible = model.check_status(&oracle, &outcome);
        if is_feasible {
            assert_eq!(model.found(&outcome), [model.best(&oracle)]);
        }
        is_feasible
    });
}

#[test]
fn front_finds_every_point() {
    for_models(800, 6, for_front, |model, dice| {
        let (oracle, outcome) = (model.oracle(), model.ask(Command::Front, &guarded(dice.pick(&[1, 1, 3]))));
        if model.check_status(&oracle, &outcome) {
            model.check_front(&oracle, &outcome);
        }
        outcome.points().len() > 1
    });
}

#[test]
fn compromise_serves_the_worst_criterion_best() {
    let draw = |dice: &mut Dice| with_any_worst(for_front(dice), dice);
    for_models(300, 6, draw, |model, _| {
        let (oracle, outcome) = (model.oracle(), model.ask(Command::Compromise, &guarded(1)));
        if model.check_status(&oracle, &outcome) {
            model.check_compromise(&oracle, &outcome);
        }
        oracle.corners().len() > 1
    });
}
