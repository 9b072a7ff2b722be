//! `verify` proves every linear answer, which makes it the oracle for models that are too large for brute force.

use flowfront::{Command, Number, Outcome, Problem};

use crate::draw_network::{Drawer, Features};
use crate::draw_question::Shape::Linear;
use crate::fronts::criteria::Limit;
use crate::fronts::{for_models, mix, ratio};
use crate::model::Model;
use crate::properties::linear;
use crate::support::{Dice, guarded};

fn proved(problem: &Problem, asked: Command, threads: usize) -> Outcome {
    let outcome = asked.run(problem, &guarded(threads)).unwrap();
    let verdict = flowfront::verify(problem, asked, &outcome, &guarded(threads));
    assert!(verdict.faults.is_empty() && !verdict.is_stopped, "{verdict}");
    let meets_goals = outcome.points().iter().flat_map(|point| &point.misses).all(Number::is_zero);
    match outcome.status() {
        "complete" => assert!(verdict.unproved.is_empty() || !meets_goals, "{verdict}"),
        "infeasible" => assert!(verdict.proved.iter().any(|it| it.contains("no feasible plan")), "{verdict}"),
        status => assert_eq!(status, "unbounded"),
    }
    outcome
}

#[test]
fn all_that_a_linear_answer_claims_is_proved() {
    for asked in [Command::Solve, Command::Front] {
        for_models(200, 3, linear(asked), |model, _| !proved(&model.problem(), asked, 1).points().is_empty());
    }
}

fn larger(dice: &mut Dice) -> Model {
    // A front of three criteria soon has thousands of points.
    let (count, most) = dice.pick(&[(2, 14), (2, 14), (2, 14), (3, 4)]);
    let features = Features { more_nodes: dice.roll(3, most), ..Features::any(dice, false) };
    let mut drawer = Drawer::new(dice, features);
    drawer.add_criteria(&[Linear; 3][..count]);
    drawer.model
}

#[test]
fn larger_fronts_are_proved_and_a_limit_lands_on_them() {
    for_models(80, 5, larger, |model, dice| {
        let front = proved(&model.problem(), Command::Front, dice.pick(&[1, 2]));
        if front.points().len() < 2 || model.criteria.len() > 2 {
            return front.points().len() > 2;
        }
        let pair = &front.points()[dice.roll(0, front.points().len() as i64 - 2) as usize..];
        let values = mix(&pair[0].values, &pair[1].values, &ratio(&dice.roll(0, 7).into(), &7.into()));
        let (mut limited, criterion) = (model.clone(), model.criteria[1].clone());
        limited.limits.push(Limit { relation: criterion.cap(), criterion, value: values[1].clone() });
        assert_eq!(proved(&limited.problem(), Command::Solve, 1).points()[0].values, values);
        true
    });
}
