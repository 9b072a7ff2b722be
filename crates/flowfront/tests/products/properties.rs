//! Each command on each family of models.

use flowfront::{Command, Field, Item, Number, Outcome, Scope, TermKind};

use crate::draw_network::{Drawer, Features, number};
use crate::draw_question::Shape::{self, Design, Linear, Mixed};
use crate::fronts::claims::Claims;
use crate::fronts::criteria::{Criterion, FIRST_CHARGE, Formula, Term};
use crate::fronts::for_models;
use crate::judge::Judge;
use crate::model::{Arc, Model, column};
use crate::support::{Dice, guarded, threads};

const LINEAR: &[&[Shape]] = &[&[Linear, Linear], &[Linear, Linear], &[Linear, Linear, Linear]];
const SEGMENTS: &[&[Shape]] = &[&[Mixed, Linear], &[Mixed, Linear], &[Linear, Mixed], &[Mixed, Mixed]];
const FINITE: &[&[Shape]] = &[&[Linear, Design], &[Design, Mixed], &[Mixed, Design, Design]];

/// A model for `command`, with criteria of one of these lists of shapes.
pub fn model(dice: &mut Dice, features: Features, command: Command, choices: &[&[Shape]]) -> Model {
    let (mut shapes, mut drawer) = (dice.pick(choices), Drawer::new(dice, features));
    let sides: &[Shape] = if shapes.iter().all(|&it| it == Linear) { &[Linear] } else { &[Linear, Mixed, Design] };
    if command == Command::Solve && drawer.dice.one_in(4) {
        shapes = &shapes[..1];
    }
    drawer.add_criteria(shapes);
    drawer.add_limits(sides);
    match command {
        Command::Solve => drawer.add_preferences(sides),
        Command::Compromise => drawer.choose_worst(),
        _ => {}
    }
    drawer.model
}

pub fn continuous(command: Command, choices: &[&[Shape]]) -> impl Fn(&mut Dice) -> Model {
    move |dice| {
        let features = Features::any(dice, false);
        model(dice, features, command, choices)
    }
}

pub fn linear(command: Command) -> impl Fn(&mut Dice) -> Model {
    continuous(command, LINEAR)
}

/// Charges or not, and whole numbers in one of `rarity`.
pub fn any(command: Command, rarity: i64) -> impl Fn(&mut Dice) -> Model {
    move |dice| {
        let (integer, choices) = (dice.one_in(rarity), dice.pick(&[LINEAR, LINEAR, SEGMENTS, FINITE]));
        let features = Features::any(dice, integer);
        model(dice, features, command, choices)
    }
}

/// A model with gains, and with no limit on what is moved or made.
pub fn without_capacities(dice: &mut Dice, draw: impl Fn(&mut Dice) -> Model) -> Model {
    let has_gain = |model: &Model| model.cells.values().flatten().any(Number::is_negative);
    let mut model = std::iter::repeat_with(|| draw(dice)).find(has_gain).unwrap();
    model.cells.retain(|(_, field, _), _| *field != Field::Capacity);
    if dice.one_in(2) {
        let gain = model.cells.values().flatten().min().cloned();
        model.cells.insert((Item::Arc(model.arcs.len()), column(dice.pick(&[0, 1])), Scope::ALL), gain);
        let (tail, head) = dice.pick(&[(0, 0), (1, 1), (1, 0), (model.nodes - 1, 0)]);
        model.arcs.push(Arc { tail, head, scope: Scope::ALL });
    }
    model
}

/// Judges `count` models, of which one in `rarity` must have a telling outcome.
fn agree(
    command: Command,
    [count, rarity]: [u32; 2],
    draw: impl Fn(&mut Dice) -> Model,
    is_telling: fn(&Outcome) -> bool,
) {
    for_models(count, rarity as usize, draw, |model, dice| {
        Judge::new(model, command).is_some_and(|judge| is_telling(&judge.finished(&guarded(dice.pick(&[1, 1, 1, 3])))))
    });
}

fn has_plan(outcome: &Outcome) -> bool {
    outcome.points().iter().any(|point| !point.activities.is_empty())
}

fn has_trade_off(outcome: &Outcome) -> bool {
    outcome.points().len() > 1
}

fn is_balanced(outcome: &Outcome) -> bool {
    outcome.points().iter().flat_map(|point| &point.compromise).any(|it| it.satisfaction < 1.into())
}

#[test]
fn solve_finds_the_best_linear_plan() {
    agree(Command::Solve, [600, 3], linear(Command::Solve), has_plan);
}

#[test]
fn solve_finds_the_best_design() {
    agree(Command::Solve, [200, 3], continuous(Command::Solve, &[SEGMENTS, FINITE].concat()), has_plan);
}

#[test]
fn solve_finds_the_best_whole_plan() {
    agree(Command::Solve, [250, 4], any(Command::Solve, 1), has_plan);
}

#[test]
fn a_linear_front_has_every_extreme_point_with_its_region() {
    agree(Command::Front, [400, 5], linear(Command::Front), has_trade_off);
}

#[test]
fn a_weight_range_keeps_the_points_that_are_best_within_it() {
    let draw = |dice: &mut Dice| {
        let range = dice.pick(&[["0", "0.3"], ["0.2", "0.6"], ["0.5", "0.5"], ["0.5", "1"]]);
        Model { weight_range: Some(range.map(number)), ..linear(Command::Front)(dice) }
    };
    agree(Command::Front, [100, 15], draw, has_trade_off);
}

#[test]
fn a_front_with_charges_is_the_envelope_of_all_designs() {
    let has_segment = |outcome: &Outcome| outcome.points().iter().any(|point| point.joined);
    agree(Command::Front, [250, 8], continuous(Command::Front, SEGMENTS), has_segment);
}

#[test]
fn a_front_of_charges_or_bottlenecks_has_every_point() {
    agree(Command::Front, [200, 20], continuous(Command::Front, FINITE), has_trade_off);
}

#[test]
fn a_whole_number_front_has_every_point() {
    agree(Command::Front, [350, 10], any(Command::Front, 1), has_trade_off);
}

#[test]
fn the_compromise_serves_the_worst_criterion_best() {
    agree(Command::Compromise, [250, 8], any(Command::Compromise, 4), is_balanced);
}

#[test]
fn an_approximation_keeps_its_gap() {
    let draw = |dice: &mut Dice| {
        let approx = Some(number(dice.pick(&["0.02", "0.1", "0.1", "0.4"])));
        let three = continuous(Command::Front, &[&[Mixed, Linear, Linear], &[Mixed, Linear, Design]]);
        Model { approx, ..if dice.one_in(10) { three(dice) } else { any(Command::Front, 3)(dice) } }
    };
    agree(Command::Front, [250, 8], draw, has_trade_off);
}

#[test]
fn an_approximation_keeps_its_gap_when_every_charge_is_zero() {
    let draw = |dice: &mut Dice| {
        let mut model = continuous(Command::Front, &[&[Mixed, Linear, Linear]])(dice);
        let charges = model.cells.iter_mut().filter(|((_, field, _), _)| *field >= column(FIRST_CHARGE));
        charges.for_each(|(_, charge)| *charge = Some(Number::ZERO));
        Model { approx: Some(number("0.2")), ..model }
    };
    agree(Command::Front, [40, 8], draw, has_trade_off);
}

/// Nothing is supplied, so nothing can meet the lower bound, however much of the demand is missed.
#[test]
fn a_demand_that_may_go_unmet_supplies_nothing_to_the_nearest_plan() {
    let (shop, mut model) = (Item::Node(0), Model { nodes: 2, periods: 1, ..Model::default() });
    model.arcs = vec![Arc { tail: 0, head: 1, scope: Scope::ALL }];
    let cells =
        [(Item::Arc(0), Field::Lower), (shop, Field::Demand), (shop, column(0)), (Item::Node(1), Field::Demand)];
    model.cells = cells.map(|(item, field)| ((item, field, Scope::ALL), Some(1.into()))).into();
    let formula = Formula::Sum(vec![Term { factor: 1.into(), kind: TermKind::Short, column: 0 }]);
    model.criteria.push(Criterion { formula, is_max: false, name: None });
    assert_eq!(Judge::new(&model, Command::Solve).unwrap().finished(&threads(1)).status(), "infeasible");
}

#[test]
fn trips_alone_share_the_capacities() {
    for command in [Command::Solve, Command::Front] {
        let draw = |dice: &mut Dice| {
            let (undirected, integer) = (dice.one_in(5), dice.one_in(5));
            let choices = dice.pick(&[LINEAR, LINEAR, SEGMENTS, FINITE]);
            model(dice, Features { has_trips: true, undirected, integer, ..Features::default() }, command, choices)
        };
        agree(command, [150, 3], draw, has_plan);
    }
}

#[test]
fn one_product_over_periods_runs_on_the_network_simplex() {
    let draw = |dice: &mut Dice| {
        let features =
            Features { products: dice.pick(&[0, 1]), periods: dice.pick(&[1, 2, 3, 4]), ..Features::default() };
        Model { limits: Vec::new(), ..model(dice, features, Command::Front, LINEAR) }
    };
    for_models(250, 3, draw, |model, dice| {
        let (control, command) = (guarded(1), dice.pick(&[Command::Solve, Command::Front]));
        let is_answered = has_plan(&Judge::new(model, command).unwrap().finished(&control));
        let statistics = control.statistics();
        let is_network = statistics.methods.iter().any(|it| it.contains("network simplex") || *it == "dual Benson");
        assert!(!is_answered || (is_network && statistics.lp_pivots == 0), "{statistics:?}");
        statistics.pivots > 0
    });
}

#[test]
fn gains_without_end_are_found_with_their_activities() {
    for command in [Command::Solve, Command::Front] {
        agree(
            command,
            [100, 12],
            |dice| without_capacities(dice, any(command, i64::MAX)),
            |outcome| outcome.status() == "unbounded",
        );
    }
}

#[test]
fn threads_do_not_change_the_points() {
    for_models(80, 10, any(Command::Front, 4), |model, _| {
        let [alone, shared] = [1, 3].map(|count| flowfront::front(&model.problem(), &guarded(count)).unwrap());
        let summary = |outcome: &Outcome| {
            let marks = outcome.points().iter().map(|it| (it.joined, it.dominated, it.class));
            (outcome.status(), model.found(outcome), marks.collect::<Vec<_>>())
        };
        assert_eq!(summary(&alone), summary(&shared));
        has_trade_off(&alone)
    });
}

#[test]
fn a_stopped_run_claims_only_what_is_true() {
    for (command, count, rarity) in [(Command::Front, 100, 5), (Command::Solve, 50, 8), (Command::Compromise, 30, 8)] {
        for_models(count, rarity, any(command, 4), |model, dice| {
            let Some(judge) = Judge::new(model, command) else { return false };
            let (mut checks, mut had_points) = (0, false);
            loop {
                let outcome = judge.ask(&threads(dice.pick(&[1, 1, 1, 2])).with_check_limit(checks));
                if outcome.status() != "partial" {
                    return had_points;
                }
                had_points |= !outcome.points().is_empty();
                checks += dice.roll(1, 2 + checks as i64 / 2) as u64;
            }
        });
    }
}
