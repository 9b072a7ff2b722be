//! A baseline has the values and the breaches that the definitions give it, and its gains are the best there are.

use std::collections::BTreeSet;

use flowfront::ActivityKind::{Flow, Reverse, Run, Stock};
use flowfront::{Activity, Baseline, BreachKind, Command, Field, Front, Item, Number, Outcome, Scope};

use crate::draw::{CHARGED, LINEAR, floor, model, touched};
use crate::draw_network::number;
use crate::expansion::{Design, Expansion, Rule};
use crate::fronts::criteria::{Criterion, Limit};
use crate::fronts::for_models;
use crate::model::Model;
use crate::oracle::{AMOUNT, Truth};
use crate::simplex::{holds, value};
use crate::support::{Dice, guarded};

type Plan = Vec<(Activity, Number)>;

fn any(dice: &mut Dice, command: Command) -> Model {
    let choices = dice.pick(&[LINEAR, LINEAR, CHARGED]);
    model(dice, command, choices, 6)
}

/// All activities of the first point, or the flows of a plain network.
fn plan_of(front: &Front) -> Plan {
    let point = &front.points[0];
    let flows = point.changes.iter().map(|(arc, flow)| (Activity::new(Flow, *arc, Scope::ALL), flow.clone()));
    if point.activities.is_empty() { flows.collect() } else { point.activities.clone() }
}

fn baseline(model: &Model, plan: &[(Activity, Number)]) -> Baseline {
    flowfront::baseline(&model.problem(), plan, &guarded(1)).unwrap()
}

#[test]
fn a_best_plan_has_its_own_values_and_breaks_nothing() {
    for_models(
        700,
        3,
        |dice| any(dice, Command::Solve),
        |model, _| {
            let Outcome::Complete(front) = flowfront::solve(&model.problem(), &guarded(1)).unwrap() else {
                return false;
            };
            let (best, mut plan) = (&front.points[0], plan_of(&front));
            if model.problem().network().has_activities() {
                plan.extend(Expansion::new(model).variables.iter().map(|it| (it.activity, Number::ZERO)));
            }
            let Baseline { point, breaches, gains, is_partial, .. } = baseline(model, &plan);
            assert_eq!((breaches, is_partial), (Vec::new(), false));
            assert_eq!((&point.values, &point.misses), (&best.values, &best.misses));
            assert_eq!((&point.changes, &point.activities), (&best.changes, &best.activities));
            assert!(best.design.is_none() || point.design == best.design, "{point:?} {best:?}");
            assert_eq!(
                gains.iter().map(|gain| &gain.values).collect::<Vec<_>>(),
                vec![&best.values; best.values.len()]
            );
            assert!(gains.iter().all(|gain| gain.misses == best.misses), "{gains:?}");
            !point.changes.is_empty()
        },
    );
}

#[test]
fn the_rest_of_a_plan_follows_from_its_flows() {
    let draw = |dice: &mut Dice| Model { limits: Vec::new(), ..model(dice, Command::Front, LINEAR, 5) };
    for_models(700, 5, draw, |model, dice| {
        let Outcome::Complete(front) = flowfront::solve(&model.problem(), &guarded(1)).unwrap() else { return false };
        let (mut flows, is_pooled) = (plan_of(&front), dice.one_in(3));
        flows.retain(|(activity, _)| matches!(activity.kind, Flow | Reverse));
        flows.iter_mut().filter(|_| is_pooled).for_each(|(activity, _)| activity.origin = None);
        let Baseline { point, breaches, .. } = baseline(model, &flows);
        if !model.trips.is_empty() && flows.iter().all(|(activity, _)| activity.origin.is_none()) {
            // Trips that are pooled may seem to be served better than they are.
            let costs = |values: &[Number]| -> Vec<_> {
                model.criteria.iter().zip(values).map(|(it, value)| it.minimised(value)).collect()
            };
            assert!(model.amount.is_some() || costs(&point.values) <= costs(&front.points[0].values));
            assert!(model.amount.is_some() || breaches.is_empty(), "{breaches:?}");
            return false;
        }
        // The greatest amount ties the nodes together, and each is settled alone.
        if model.amount == Some(flowfront::Amount::Max) && breaches.iter().any(|it| it.kind == BreachKind::Amount) {
            assert!(model.problem().network().has_activities());
            return false;
        }
        assert_eq!((breaches, &point.values), (Vec::new(), &front.points[0].values));
        assert!(point.activities.is_empty() || Expansion::new(model).admits(&point.activities), "{point:?}");
        point.activities.iter().any(|(activity, _)| !matches!(activity.kind, Flow | Reverse))
    });
}

type Fault = (BreachKind, Option<Item>, Scope, Option<u32>);

/// What a plan breaks by the definitions. A node's demand counts as its balance.
fn faults(expansion: &Expansion, plan: &[Number], design: Design, greatest: Option<&Number>) -> BTreeSet<Fault> {
    let (model, mut faults) = (expansion.model, BTreeSet::new());
    for (row, rule) in expansion.rows.iter().zip(&expansion.rules) {
        let sum = value(&row.sum, plan);
        faults.extend((!holds(&sum, row.relation, &row.bound)).then(|| match *rule {
            Rule::Balance((node, scope, origin, _)) => (BreachKind::Balance, Some(Item::Node(node)), scope, origin),
            Rule::Amount => (BreachKind::Amount, None, Scope::ALL, None),
            Rule::Bound(item, ref field, scope, origin) => {
                let kind = BreachKind::ALL.into_iter().find(|kind| kind.name() == field.name()).unwrap();
                (if *field == Field::Demand { BreachKind::Balance } else { kind }, Some(item), scope, origin)
            }
        }));
    }
    if greatest.is_some_and(|amount| *amount != value(&expansion.amount(), plan)) {
        faults.insert((BreachKind::Amount, None, Scope::ALL, None));
    }
    for (variable, amount) in expansion.variables.iter().zip(plan) {
        let Activity { kind, scope, origin, .. } = variable.activity;
        if model.integer && matches!(kind, Flow | Reverse | Stock | Run) && floor(amount) != *amount {
            faults.insert((BreachKind::Whole, Some(variable.activity.item()), scope, origin));
        }
    }
    for limit in &model.limits {
        let kind = if limit.criterion == AMOUNT { BreachKind::Amount } else { BreachKind::Limit };
        let is_broken = !limit.miss(&expansion.worth(&limit.criterion, plan, design)).is_zero();
        faults.extend(is_broken.then_some((kind, None, Scope::ALL, None)));
    }
    faults
}

#[test]
fn a_doctored_plan_has_just_the_breaches_that_it_should() {
    for_models(
        900,
        4,
        |dice| any(dice, Command::Front),
        |model, dice| {
            let Outcome::Complete(front) = flowfront::solve(&model.problem(), &guarded(1)).unwrap() else {
                return false;
            };
            let (expansion, best) = (Expansion::new(model), plan_of(&front));
            let amount_of = |activity| best.iter().find(|it| it.0 == activity).map_or(Number::ZERO, |it| it.1.abs());
            let mut plan: Vec<_> = expansion.variables.iter().map(|it| amount_of(it.activity)).collect();
            let size = plan.iter().max().unwrap().clone();
            for _ in 0..dice.roll(1, 3) {
                let at = dice.roll(0, plan.len() as i64 - 1) as usize;
                if !plan[at].is_zero() || matches!(expansion.variables[at].activity.kind, Flow | Reverse | Stock | Run)
                {
                    plan[at] = &size * &number(dice.pick(&["0", "0.5", "1", "3"]));
                }
            }
            let rows: Plan = expansion.variables.iter().map(|it| it.activity).zip(plan.iter().cloned()).collect();
            // Digits past a spreadsheet's are taken for rounding errors.
            if rows.iter().any(|(_, amount)| amount.is_decimal() && amount.rounded(13) != *amount) {
                return false;
            }
            let Baseline { point, breaches, .. } = baseline(model, &rows);
            // A site that only sends is open too.
            let used = expansion.variables.iter().zip(&plan).filter(|(_, amount)| !amount.is_zero());
            let design = used.fold(0, |design, (variable, _)| design | touched(model, variable));
            assert_eq!(
                point.values,
                model.criteria.iter().map(|it| expansion.worth(it, &plan, design)).collect::<Vec<_>>()
            );
            let as_balance = |kind| if kind == BreachKind::Demand { BreachKind::Balance } else { kind };
            let mut found: BTreeSet<_> =
                breaches.iter().map(|it| (as_balance(it.kind), it.item, it.scope, it.origin)).collect();
            let mut expected = faults(&expansion, &plan, design, front.amount.as_ref());
            // Supplies that need not balance are upper limits, even if they happen to.
            let may_be_left = model.unbalanced && model.plain_surplus() == Some(Number::ZERO);
            for faults in [&mut found, &mut expected] {
                faults.retain(|it| !(may_be_left && it.0 == BreachKind::Supply));
            }
            assert_eq!(found, expected, "{rows:?} {breaches:?}");
            !found.is_empty()
        },
    );
}

#[test]
fn the_gains_are_the_best_plans_that_are_no_worse() {
    for_models(
        500,
        12,
        |dice| any(dice, Command::Front),
        |model, dice| {
            // A plan that is best for something else.
            let mut other = model.clone();
            let terms = other
                .cells
                .iter_mut()
                .filter(|((item, field, _), _)| matches!((item, field), (Item::Arc(_), Field::Column(_))));
            terms.for_each(|(_, cell)| *cell = cell.as_ref().map(|it| &it.abs() * &dice.roll(0, 9).into()));
            other.limits.clear();
            let Outcome::Complete(front) = flowfront::solve(&other.problem(), &guarded(1)).unwrap() else {
                return false;
            };
            let Some(mut truth) = Truth::new(&Expansion::new(model)).filter(Truth::is_feasible) else { return false };
            if truth.oracle().is_err() || (model.amount == Some(flowfront::Amount::Max) && !model.limits.is_empty()) {
                return false;
            }
            let mut plan = plan_of(&front);
            plan.retain(|(activity, _)| Expansion::new(model).variables.iter().any(|it| it.activity == *activity));
            let Baseline { point, gains, breaches, .. } = baseline(model, &plan);
            let hold = |(it, value): (&Criterion, &Number)| Limit {
                criterion: it.clone(),
                relation: it.cap(),
                value: value.clone(),
            };
            let mut held = model.clone();
            held.limits.extend(model.criteria.iter().zip(&point.values).map(hold));
            for first in 0..model.criteria.len() {
                let mut ordered = held.clone();
                ordered.criteria[..=first].rotate_right(1);
                let mut truth = Truth::new(&Expansion::new(&ordered)).unwrap();
                if !truth.is_feasible() || truth.amount().ok() != Some(front.amount.clone()) {
                    assert!(gains.is_empty() && !breaches.is_empty(), "{gains:?} {breaches:?}");
                    return false;
                }
                let Ok((_, mut costs)) = truth.best() else { panic!("it is bounded") };
                costs[..=first].rotate_left(1);
                assert_eq!(
                    gains[first].values,
                    model.criteria.iter().zip(&costs).map(|(it, cost)| it.minimised(cost)).collect::<Vec<_>>()
                );
            }
            gains[0].values != point.values
        },
    );
}

#[test]
fn a_route_of_the_front_has_its_own_values_and_cannot_be_beaten() {
    let draw = |dice: &mut Dice| {
        let has_routes = |model: &Model| {
            model.has_ends && !model.limits_supplies() && !model.criteria.contains(&AMOUNT) && model.criteria.len() > 1
        };
        let model = std::iter::repeat_with(|| any(dice, Command::Front)).find(has_routes).unwrap();
        Model { amount: None, limits: Vec::new(), integer: false, unbalanced: false, ..model }
    };
    for_models(40, 3, draw, |model, _| {
        let outcome = flowfront::routes(&model.problem(), &guarded(1)).unwrap();
        for best in outcome.points() {
            let arcs = best.route.iter().flat_map(|route| &route.arcs);
            let plan: Plan = arcs.map(|&arc| (Activity::new(Flow, arc, Scope::ALL), 1.into())).collect();
            let Baseline { point, breaches, gains, .. } = baseline(model, &plan);
            assert_eq!((&point.values, &point.route, breaches), (&best.values, &best.route, Vec::new()));
            assert_eq!(gains.iter().filter(|gain| gain.values == best.values).count(), best.values.len());
        }
        !outcome.points().is_empty()
    });
}
