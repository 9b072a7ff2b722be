//! `verify` catches results with activities that were changed after solving.

use std::collections::BTreeMap;
use std::sync::Arc;

use flowfront::ActivityKind::{Drawn, Flow, Run, Stock};
use flowfront::{
    Activity, Amount, Command, Cycle, Design, Field, Front, Infeasibility, Item, Network, Number, Outcome, Point,
    Problem, ProblemBuilder, Recipe, Scope, Shortfall, Verdict,
};

use crate::draw_network::number;
use crate::expansion::Expansion;
use crate::fronts::for_models;
use crate::model::Model;
use crate::properties::{any, linear, without_capacities};
use crate::support::threads;

fn verdict(problem: &Problem, asked: Command, outcome: &Outcome) -> Verdict {
    flowfront::verify(problem, asked, outcome, &threads(1))
}

fn complete(points: Vec<Point>) -> Outcome {
    Outcome::Complete(Front::new(points))
}

#[track_caller]
fn assert_says(sentences: &[String], words: &str) {
    assert!(sentences.iter().any(|sentence| sentence.contains(words)), "none says {words:?}: {sentences:?}");
}

/// A mill has 10 grain on Monday, and a tenth is lost on the way. On Tuesday the shop needs 4 bread, each of 2 grain.
fn bakery(criterion: &str) -> flowfront::Result<ProblemBuilder> {
    let mut network = Network::builder();
    network.arcs([("mill", "shop")]).capacities([9]).column("cost", [9]).node_value("rent", "shop", 5);
    let [grain, bread] = ["grain", "bread"].map(|name| network.product(name));
    let [monday, tuesday] = ["Monday", "Tuesday"].map(|name| network.period(name));
    network.recipe(Recipe::new(1, vec![(grain, 2.into())], vec![(bread, 1.into())]))?;
    network
        .cell(Item::Arc(0), Field::Yield, Scope::ALL, "0.9".parse::<flowfront::Decimal>()?)?
        .cell(Item::Node(0), Field::Supply, Scope::new(grain, monday), 10)?
        .cell(Item::Node(1), Field::Storage, Scope::ALL, 6)?
        .cell(Item::Node(1), Field::Demand, Scope::new(bread, tuesday), 4)?;
    Ok(Problem::builder(network.build()?).criterion(criterion.parse()?))
}

/// The plan that bakes on Monday.
fn baked() -> Point {
    let (mut point, sent) = (Point::new(vec![80.into()]), number("80/9"));
    point.changes = vec![(0, sent.clone())];
    point.activities = vec![
        (Activity::new(Flow, 0, Scope::new(0, 0)), sent.clone()),
        (Activity::new(Stock, 1, Scope::new(1, 0)), 4.into()),
        (Activity::new(Run, 0, Scope::new(None, 0)), 4.into()),
        (Activity::new(Drawn, 0, Scope::new(0, 0)), sent),
    ];
    point
}

#[test]
fn each_fault_in_a_plan_is_named() {
    let problem = bakery("cost").unwrap().build().unwrap();
    let sound = verdict(&problem, Command::Solve, &complete(vec![baked()]));
    assert!(sound.faults.is_empty() && sound.unproved.is_empty(), "{sound}");
    let bake_late = |point: &mut Point| {
        point.activities[1] = (Activity::new(Stock, 1, Scope::new(0, 0)), 8.into());
        point.activities[2].0.scope.period = Some(1);
    };
    let faults: [(fn(&mut Point), _); 8] = [
        (|it| it.values[0] = 79.into(), "its cost is 80, not 79"),
        (|it| it.changes.clear(), "arc 1 (mill → shop) carries 80/9 in all, not 0"),
        (|it| it.activities[3].1 = 9.into(), "the balance of mill for grain in period Monday is off by 1/9"),
        (|it| it.activities[1].1 = (-4).into(), "the stock activity of shop for bread in period Monday is -4"),
        (|it| it.activities[1].0.index = 0, "a stock activity that the problem does not allow, at node 1"),
        (|it| it.activities[0].0.origin = Some(0), "a flow activity that the problem does not allow"),
        (|it| it.activities[2].0.index = u32::MAX, "a run activity that the problem does not allow"),
        (bake_late, "the storage of shop in period Monday is 6, but it has 8"),
    ];
    for (spoil, words) in faults {
        let mut point = baked();
        spoil(&mut point);
        assert_says(&verdict(&problem, Command::Solve, &complete(vec![point])).faults, words);
    }
    let whole = bakery("cost").unwrap().integer(true).build().unwrap();
    assert_says(&verdict(&whole, Command::Solve, &complete(vec![baked()])).faults, "80/9, which is no whole number");
}

#[test]
fn a_design_must_pay_for_its_sites_and_is_not_proved_best() {
    let (problem, mut point) = (bakery("cost+open:rent").unwrap().build().unwrap(), baked());
    point.design = Some(Arc::default());
    assert_says(&verdict(&problem, Command::Solve, &complete(vec![point.clone()])).faults, "uses shop, which its");
    (point.design, point.values[0]) = (Some(Arc::new(Design::new(vec![1], Vec::new()))), 85.into());
    let sound = verdict(&problem, Command::Solve, &complete(vec![point]));
    assert_eq!((sound.faults.len(), &sound.unproved[..]), (0, &["that the flow is optimal".to_owned()][..]));
}

#[test]
fn a_cycle_must_keep_every_balance_and_bound() {
    let (problem, mut cycle) = (bakery("max:cost").unwrap().build().unwrap(), Cycle::default());
    (cycle.criterion, cycle.change, cycle.activities) = ("cost".into(), 80.into(), baked().activities);
    assert_says(&verdict(&problem, Command::Solve, &Outcome::Unbounded(cycle)).faults, "the balance of shop for bread");

    for_models(
        60,
        10,
        |dice| without_capacities(dice, linear(Command::Front)),
        |model, _| {
            let mut unlimited = Model { limits: Vec::new(), ..model.clone() };
            let (problem, outcome) = solved(&unlimited, Command::Front);
            let Outcome::Unbounded(mut cycle) = outcome.clone() else { return false };
            for (activity, _) in cycle.activities.iter().filter(|it| it.0.kind == Flow).take(1) {
                unlimited.cells.insert((activity.item(), Field::Capacity, Scope::ALL), Some(number("1e15")));
                assert_says(
                    &verdict(&unlimited.problem(), Command::Front, &outcome).faults,
                    "it runs into the capacity",
                );
            }
            cycle.change = &cycle.change * &2.into();
            assert_says(&verdict(&problem, Command::Front, &Outcome::Unbounded(cycle)).faults, "it does not improve");
            true
        },
    );
}

fn solved(model: &Model, asked: Command) -> (Problem, Outcome) {
    let problem = model.problem();
    let outcome = asked.run(&problem, &threads(1)).unwrap();
    (problem, outcome)
}

#[test]
fn a_plan_for_a_model_without_one_of_its_bounds_passes_only_if_it_keeps_that_too() {
    for_models(200, 10, any(Command::Solve, i64::MAX), |model, dice| {
        let is_bound = |field: &Field| !matches!(field, Field::Column(_));
        let bounds: Vec<_> = model.cells.keys().filter(|(_, field, _)| is_bound(field)).collect();
        let mut loose = model.clone();
        bounds.iter().filter(|_| dice.one_in(4)).for_each(|place| _ = loose.cells.remove(place));
        if loose.limits_supplies() != model.limits_supplies() || !loose.problem().network().has_activities() {
            return false;
        }
        let outcome = solved(&loose, Command::Solve).1;
        let Some(activities) = outcome.front().and_then(|front| front.activities(0)) else { return false };
        let is_broken = !Expansion::new(model).admits(&activities);
        let faults = verdict(&model.problem(), Command::Solve, &outcome).faults;
        let words = ["is off by", "but it has", "does not allow"];
        assert_eq!(faults.iter().any(|fault| words.iter().any(|it| fault.contains(it))), is_broken, "{faults:?}");
        is_broken
    });
}

fn merged<K: Ord + Copy>(earlier: &[(K, Number)], later: &[(K, Number)]) -> Vec<(K, Number)> {
    earlier.iter().chain(later).cloned().collect::<BTreeMap<_, _>>().into_iter().collect()
}

#[test]
fn a_missing_extreme_point_is_found() {
    for_models(150, 6, linear(Command::Front), |model, dice| {
        let (problem, outcome) = solved(model, Command::Front);
        let mut points = outcome.points().to_vec();
        if points.len() < 2 {
            return false;
        }
        let index = dice.roll(0, points.len() as i64 - 1) as usize;
        let gone = points.remove(index);
        if let Some(next) = points.get_mut(index) {
            next.changes = merged(&gone.changes, &next.changes);
            next.activities = merged(&gone.activities, &next.activities);
        }
        assert_says(&verdict(&problem, Command::Front, &complete(points)).faults, "a point is missing");
        true
    });
}

#[test]
fn a_plan_for_other_priorities_is_refuted() {
    for_models(150, 8, linear(Command::Front), |model, dice| {
        let (mut other, last) = (model.clone(), model.criteria.len() - 1);
        other.criteria.swap(last - 1, last);
        let model = Model { weights: dice.one_in(3).then(|| vec![1; last + 1]), ..model.clone() };
        let ((problem, best), (_, rival)) = (solved(&model, Command::Solve), solved(&other, Command::Solve));
        let ([best], [rival]) = (best.points(), rival.points()) else { return false };
        let mut point = rival.clone();
        point.values.swap(last - 1, last);
        let is_worse = point.values != best.values;
        let found = verdict(&problem, Command::Solve, &complete(vec![point]));
        assert_eq!(found.faults.iter().any(|fault| fault.contains("does better")), is_worse, "{found}");
        assert!(is_worse || (found.faults.is_empty() && found.unproved.is_empty()), "{found}");
        is_worse
    });
}

#[test]
fn a_smaller_amount_and_a_false_shortfall_are_refuted() {
    for_models(200, 60, linear(Command::Front), |model, _| {
        let (problem, outcome) = solved(model, Command::Solve);
        let Some(front) = outcome.front() else { return false };
        let shortfall = Outcome::Infeasible(Infeasibility::Shortfall(Shortfall::default()));
        assert_says(&verdict(&problem, Command::Solve, &shortfall).faults, "there is a feasible plan");
        let Some(most) = &front.amount else { return false };
        let free = solved(&Model { amount: Some(Amount::Free), ..model.clone() }, Command::Solve).1;
        let Some(activities) = free.front().and_then(|front| front.activities(0)) else { return false };
        let delivered = activities.into_iter().filter(|it| it.0.kind == flowfront::ActivityKind::Delivered);
        let is_less = crate::fronts::total(delivered.map(|it| it.1)) < *most;
        let faults = verdict(&problem, Command::Solve, &free).faults;
        assert_eq!(faults.iter().any(|fault| fault.contains("more can be shipped")), is_less, "{faults:?}");
        is_less
    });
}

#[test]
fn a_stopped_check_finds_no_fault_and_says_that_it_stopped() {
    for_models(60, 3, linear(Command::Front), |model, dice| {
        let (problem, outcome) = solved(model, Command::Front);
        let control = threads(1).with_check_limit(dice.roll(0, 12) as u64);
        let found = flowfront::verify(&problem, Command::Front, &outcome, &control);
        assert!(found.is_stopped || found == verdict(&problem, Command::Front, &outcome), "{found}");
        assert!(found.faults.is_empty(), "{found}");
        found.is_stopped
    });
}
