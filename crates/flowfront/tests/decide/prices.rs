//! Prices are optimal Lagrange multipliers, and predict a small change.

use flowfront::{Command, ErrorKind, Field, Front, Item, Number, Outcome, Price, Prices, Relation};

use crate::draw::{CHARGED, LINEAR, floor, model, touched};
use crate::draw_network::number;
use crate::draw_question::Shape::{self, Linear};
use crate::expansion::{Design, Expansion, Rule};
use crate::fronts::criteria::Criterion;
use crate::fronts::{for_models, total};
use crate::model::Model;
use crate::oracle::Truth;
use crate::simplex::{Row, Sum, Tableau, scaled};
use crate::support::guarded;

/// A linear function of the plan, minimised.
struct Lagrangian {
    sum: Sum,
    constant: Number,
    /// −1 if the prices are changes of something that is maximised.
    sign: Number,
}

impl Lagrangian {
    /// Moves a row into the objective at its price.
    fn relax(&mut self, row: &Row, price: &Number) {
        let dual = price * &self.sign;
        let forbidden = if dual.is_negative() { Relation::AtLeast } else { Relation::AtMost };
        assert!(dual.is_zero() || row.relation != forbidden, "{price} has the wrong sign for {row:?}");
        self.sum.extend(scaled(&row.sum, &-&dual));
        self.constant = &self.constant + &(&dual * &row.bound);
    }
}

fn design_of(model: &Model, front: &Front, index: usize) -> Design {
    let design = front.points[index].design.as_deref().cloned().unwrap_or_default();
    let links = front.flow(index).unwrap().into_iter().map(|(arc, _)| arc).chain(design.links);
    links.chain(design.sites.iter().map(|site| model.arcs.len() as u32 + site)).fold(0, |all, bit| all | 1 << bit)
}

/// The price of a row; `None` if none is published, so that the row must stay.
fn price_of(model: &Model, prices: &Prices, rule: &Rule) -> Option<Number> {
    let find = |list: &[Price], item: Item, field: &Field, scope, origin| {
        let mut found =
            list.iter().filter(|it| (it.item, &it.field, it.scope, it.origin) == (item, field, scope, origin));
        found.next().map(|price| price.change.clone())
    };
    match *rule {
        Rule::Balance((node, scope, origin, is_exit)) => {
            find(&prices.nodes, Item::Node(node), &Field::Demand, scope, origin).filter(|_| !is_exit)
        }
        Rule::Bound(_, Field::Supply, ..) if model.plain_surplus().is_some() && !model.unbalanced => None,
        Rule::Bound(item, Field::Supply, scope, _)
            if model.number(item, &Field::Supply, scope) == Some(Number::ZERO) =>
        {
            None
        }
        Rule::Bound(item, ref field, scope, origin) => {
            let list =
                if matches!((item, field), (Item::Arc(_), Field::Capacity)) { &prices.arcs } else { &prices.bounds };
            Some(find(list, item, field, scope, origin).unwrap_or_default())
        }
        Rule::Amount => Some(prices.amount.clone().unwrap()),
    }
}

/// With every priced row moved into the objective, the least value is still the point's. So the prices are dual
/// feasible, and their objective is the optimum.
fn check_duality(model: &Model, front: &Front, index: usize, prices: &Prices) {
    let (expansion, point, design) = (Expansion::new(model), &front.points[index], design_of(model, front, index));
    let row_of = |criterion: &Criterion, relation, value: &Number| Row {
        sum: expansion.linear_part(criterion),
        relation,
        bound: value - &model.design_part(criterion, design),
    };
    let held: Vec<_> =
        model.criteria.iter().zip(&point.values).map(|(it, value)| row_of(it, it.cap(), value)).collect();
    let weights = model.weights.as_ref().filter(|_| model.goals.is_empty());
    let priced = weights.is_none().then(|| model.criteria.iter().position(Criterion::has_linear_part).unwrap());
    assert_eq!((prices.criterion, prices.is_maximised), (priced, priced.is_some_and(|it| model.criteria[it].is_max)));
    let sign = Number::from(if prices.is_maximised { -1 } else { 1 });
    let mut lagrangian = Lagrangian { sum: Sum::new(), constant: Number::ZERO, sign };
    for (index, (criterion, row)) in model.criteria.iter().zip(&held).enumerate() {
        let weight = criterion.minimised(&weights.map_or(i64::from(priced == Some(index)), |it| it[index]).into());
        lagrangian.sum.extend(scaled(&row.sum, &weight));
        lagrangian.constant = &lagrangian.constant - &(&weight * &row.bound);
        lagrangian.relax(row, &prices.held[index]);
    }
    assert_eq!([prices.limits.len(), prices.goals.len()], [model.limits.len(), model.goals.len()]);
    for (limit, price) in model.limits.iter().zip(&prices.limits) {
        lagrangian.relax(&row_of(&limit.criterion, limit.relation, &limit.value), price);
    }
    for ((goal, miss), price) in model.goals.iter().zip(&point.misses).zip(&prices.goals) {
        let value = if (price * &lagrangian.sign).is_negative() { &goal.value + miss } else { &goal.value - miss };
        lagrangian.relax(&row_of(&goal.criterion, goal.relation, &value), price);
    }
    if let Some(amount) = &front.amount {
        let row = Row { sum: expansion.amount(), relation: Relation::Exactly, bound: amount.clone() };
        lagrangian.relax(&row, prices.amount.as_ref().unwrap());
    }
    let mut kept = Vec::new();
    for (mut row, rule) in expansion.rows.iter().cloned().zip(&expansion.rules) {
        if model.integer && !model.problem().network().has_activities() {
            row.bound = if row.relation == Relation::AtLeast { -&floor(&-&row.bound) } else { floor(&row.bound) };
        }
        match price_of(model, prices, rule) {
            Some(price) => lagrangian.relax(&row, &price),
            None => kept.push(row),
        }
    }
    let closed = model.facilities(model.all_criteria()) & !design;
    let is_open = |at: usize| touched(model, &expansion.variables[at]) & closed == 0;
    let least = Tableau::new(expansion.variables.len(), &kept, is_open).unwrap().least(&[lagrangian.sum]);
    assert_eq!(least, [Some(-&lagrangian.constant)], "{point:?}\n{prices:?}");
}

fn prices_are_dual(command: Command, count: u32, choices: &'static [&[Shape]], rarity: i64) {
    let draw = |dice: &mut _| model(dice, command, choices, rarity);
    for_models(count, 5, draw, |model, _| {
        let (problem, mut is_telling) = (model.problem(), false);
        let Outcome::Complete(front) = command.run(&problem, &guarded(1)).unwrap() else { return false };
        for index in 0..front.points.len() {
            match flowfront::prices(&problem, &front, index, &guarded(1)) {
                Ok(prices) => {
                    check_duality(model, &front, index, &prices);
                    assert_eq!(prices.for_design, !model.all_criteria().all(Criterion::is_linear));
                    is_telling |= prices.nodes.iter().any(|price| !price.change.is_zero());
                }
                Err(error) => {
                    let is_network = model.limits.len() + model.goals.len() == 0 && !problem.network().has_activities();
                    assert!(model.integer && !(is_network && command == Command::Solve), "{error}");
                    assert_eq!(error.kind(), ErrorKind::Unsupported);
                    assert!(error.to_string().contains("fractions of a unit"), "{error}");
                }
            }
        }
        is_telling
    });
}

#[test]
fn the_prices_of_a_best_plan_are_dual() {
    prices_are_dual(Command::Solve, 1000, LINEAR, 6);
}

#[test]
fn the_prices_of_a_design_are_dual() {
    prices_are_dual(Command::Solve, 300, CHARGED, 8);
}

#[test]
fn the_prices_of_each_point_of_a_front_are_dual() {
    prices_are_dual(Command::Front, 400, LINEAR, 8);
    prices_are_dual(Command::Front, 150, CHARGED, 12);
}

#[test]
fn the_prices_of_a_compromise_are_dual() {
    prices_are_dual(Command::Compromise, 200, &LINEAR[1..], 12);
}

#[test]
fn a_goal_on_a_criterion_has_the_price_that_holds_it() {
    let mut network = flowfront::Network::builder();
    network.arcs([("mill", "port"), ("mill", "port")]).column("cost", [2, 5]).column("co2", [6, 1]);
    network.supply("mill", 10).supply("port", -10);
    let problem = flowfront::Problem::builder(network.build().unwrap()).goal("co2<=20".parse().unwrap());
    let problem = problem.build().unwrap();
    let outcome = flowfront::solve(&problem, &guarded(1)).unwrap();
    let prices = flowfront::prices(&problem, outcome.front().unwrap(), 0, &guarded(1)).unwrap();
    assert_eq!((prices.goals, prices.held), (vec!["-0.6".parse().unwrap()], vec![Number::ZERO; 2]));
}

fn optimum(model: &Model) -> Option<Number> {
    Some(Truth::new(&Expansion::new(model)).filter(Truth::is_feasible)?.best().ok()?.1.remove(0))
}

#[test]
fn a_price_predicts_a_small_change_or_bounds_it() {
    let draw = |dice: &mut _| {
        let drawn = model(dice, Command::Front, &[&[Linear]], i64::MAX);
        Model {
            amount: drawn.amount.map(|it| if it == flowfront::Amount::Max { flowfront::Amount::Free } else { it }),
            ..drawn
        }
    };
    for_models(500, 5, draw, |model, _| {
        let (problem, control) = (model.problem(), guarded(1));
        let Outcome::Complete(front) = flowfront::solve(&problem, &control).unwrap() else { return false };
        let (prices, before) = (flowfront::prices(&problem, &front, 0, &control).unwrap(), optimum(model).unwrap());
        let has_free_demands = model.plain_surplus().is_none() && model.amount.is_none();
        let demands = prices.nodes.iter().filter(|price| has_free_demands && price.origin.is_none());
        let raised = prices.worth_raising(3).into_iter().filter(|it| it.field != Field::Supply || has_free_demands);
        let mut is_telling = false;
        for Price { item, field, scope, change, .. } in raised.chain(demands) {
            let Some(old) = model.number(*item, field, *scope).filter(|old| !old.is_zero()) else { continue };
            let (step, mut changed) = (&old * &number("0.001"), model.clone());
            changed.cells.insert((*item, field.clone(), *scope), Some(&old + &step));
            let Some(after) = optimum(&changed) else { continue };
            let unmet = prices.bounds.iter().filter(|it| *field == Field::Demand && it.origin.is_none());
            let unmet = unmet.filter(|it| (it.item, &it.field, it.scope) == (*item, field, *scope));
            let predicted =
                model.criteria[0].minimised(&(&step * &(change + &total(unmet.map(|it| it.change.clone())))));
            assert!(&after - &before >= predicted, "{item:?} {field:?} {scope:?} in {prices:?}");
            let is_exact = &after - &before == predicted;
            // On a network, a node's price is that of the next unit even if the optimum is degenerate.
            let is_network = !problem.network().has_activities() && model.limits.is_empty();
            assert!(is_exact || *field != Field::Demand || !is_network, "{item:?} in {prices:?}");
            is_telling |= is_exact && !predicted.is_zero();
        }
        is_telling
    });
}
