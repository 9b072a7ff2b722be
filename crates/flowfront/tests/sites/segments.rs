//! Fronts of continuous flows with charges, where two or more criteria grow with the flow.

use flowfront::{Command, Number, Outcome, Relation};

use crate::draw::{Drawer, Shape};
use crate::fronts::claims::Claims;
use crate::fronts::criteria::Limit;
use crate::fronts::{for_models, mix, ratio};
use crate::model::Model;
use crate::support::{Dice, guarded, threads};
use crate::terms::with_any_worst;

fn with_criteria(count: usize, integer: bool, dice: &mut Dice) -> Model {
    let mut drawer = Drawer::new(dice, integer);
    for column in 0..count {
        let shapes = [Shape::Mixed, if column == 0 { Shape::Mixed } else { Shape::Linear }, Shape::Linear];
        let is_of_design = column == 2 && drawer.dice.one_in(3);
        let criterion = if is_of_design { drawer.design_criterion() } else { drawer.flow_criterion(&shapes, column) };
        drawer.add_criterion(criterion);
    }
    let limit_count = drawer.dice.pick(&[0, 0, 0, 1, 1, 2]);
    let mut limits: Vec<_> = (0..limit_count).map(|_| drawer.side_criterion(&[Shape::Linear, Shape::Mixed])).collect();
    if drawer.model.criteria.iter().chain(&limits).all(|criterion| criterion.is_linear()) {
        limits.push(drawer.design_criterion());
    }
    drawer.finish(limits, Vec::new())
}

pub fn with_two(dice: &mut Dice) -> Model {
    with_criteria(2, false, dice)
}

fn with_two_of_either_flow(dice: &mut Dice) -> Model {
    with_criteria(2, dice.one_in(3), dice)
}

fn has_segments(outcome: &Outcome) -> bool {
    outcome.points().iter().any(|point| point.joined)
}

#[test]
fn the_front_is_the_envelope_of_all_designs() {
    for_models(1000, 5, with_two, |model, _| {
        let (oracle, outcome) = (model.oracle(), model.ask(Command::Front, &guarded(1)));
        if model.check_status(&oracle, &outcome) {
            model.check_front(&oracle, &outcome);
        }
        has_segments(&outcome)
    });
}

#[test]
fn threads_do_not_change_the_points() {
    for_models(120, 5, with_two, |model, _| {
        let [alone, shared] = [1, 3].map(|count| model.ask(Command::Front, &guarded(count)));
        let summary = |outcome: &Outcome| {
            let points = outcome.points().iter().map(|it| (it.values.clone(), it.joined, it.dominated, it.class));
            (outcome.status(), points.collect::<Vec<_>>())
        };
        assert_eq!(summary(&alone), summary(&shared));
        has_segments(&alone)
    });
}

#[test]
fn solve_with_a_limit_lands_on_the_segment() {
    for_models(120, 5, with_two, |model, dice| {
        let outcome = model.ask(Command::Front, &guarded(1));
        for pair in outcome.points().windows(2).filter(|pair| pair[0].joined) {
            let values = mix(&pair[0].values, &pair[1].values, &ratio(&dice.roll(1, 6).into(), &7.into()));
            let (mut limited, criterion) = (model.clone(), model.criteria[1].clone());
            let relation: Relation = criterion.cap();
            limited.limits.push(Limit { criterion, relation, value: values[1].clone() });
            let best = limited.ask(Command::Solve, &guarded(1));
            assert_eq!(best.points().iter().map(|point| &point.values).collect::<Vec<_>>(), [&values]);
        }
        has_segments(&outcome)
    });
}

#[test]
fn a_stopped_run_claims_only_what_is_true() {
    for_models(120, 8, with_two_of_either_flow, |model, dice| {
        let (oracle, mut checks, mut had_points) = (model.oracle(), 0, false);
        loop {
            let outcome = model.ask(Command::Front, &threads(1).with_check_limit(checks));
            if outcome.status() != "partial" {
                if model.check_status(&oracle, &outcome) {
                    model.check_front(&oracle, &outcome);
                }
                return had_points;
            }
            model.check_partial(&oracle, &outcome);
            had_points |= !outcome.points().is_empty();
            checks += dice.roll(1, 2 + checks as i64) as u64;
        }
    });
}

fn check_approximation(model: &Model, dice: &mut Dice) -> bool {
    let asked: Number = dice.pick(&["0.02", "0.1", "0.1", "0.4"]).parse().unwrap();
    let model = Model { approx: Some(asked.clone()), ..model.clone() };
    let (oracle, outcome) = (model.oracle(), model.ask(Command::Front, &guarded(dice.pick(&[1, 1, 3]))));
    if model.check_status(&oracle, &outcome) {
        let gap = outcome.front().unwrap().gap.clone();
        assert!(gap.is_some() || outcome.status() == "complete", "an approximate front states its gap");
        let gap = gap.unwrap_or_default();
        assert!(gap <= asked, "the gap is {gap}");
        model.check_gap(&oracle, &outcome, &gap);
        if model.criteria.len() == 2 {
            model.check_shape(&outcome);
            let (found, wanted) = (model.found(&outcome), oracle.corners());
            assert_eq!(
                (found.iter().min(), found.last()),
                (wanted.iter().min(), wanted.iter().min_by_key(|it| (&it[1], &it[0])))
            );
        }
    }
    outcome.points().len() > 1
}

#[test]
fn an_approximation_of_two_criteria_keeps_its_gap() {
    for_models(300, 4, with_two_of_either_flow, check_approximation);
}

#[test]
fn an_approximation_of_three_criteria_keeps_its_gap() {
    for_models(50, 4, |dice| with_criteria(3, false, dice), check_approximation);
}

#[test]
fn the_compromise_may_lie_inside_a_segment() {
    let draw = |dice: &mut Dice| with_any_worst(with_two(dice), dice);
    for_models(200, 8, draw, |model, _| {
        let (oracle, outcome) = (model.oracle(), model.ask(Command::Compromise, &guarded(1)));
        let is_feasible = model.check_status(&oracle, &outcome);
        if is_feasible {
            model.check_compromise(&oracle, &outcome);
        }
        is_feasible && !oracle.corners().contains(&model.found(&outcome)[0])
    });
}
