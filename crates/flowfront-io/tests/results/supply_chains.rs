//! Answers with activities, made by hand.

use std::sync::Arc;

use flowfront::ActivityKind::{Drawn, Flow, Reverse, Run, Stock, Unmet};
use flowfront::{
    Activity, ActivityKind, Command, Constraint, Decimal, Design, Detail, Entry, Field, Front, Infeasibility, Item,
    Network, Number, Outcome, Recipe, Scope, Shortfall, Trip,
};
use flowfront_io::read::ReadOptions;
use flowfront_io::{Answer, Request};

use crate::fixtures::{FORMULA, SCRIPT, number, options, point};

const FLOUR: Option<u32> = Some(0);
const BREAD: Option<u32> = Some(1);

/// Flour takes a week to the depot, which bakes it. Half of the bread reaches the shop.
fn bakery() -> Network {
    let mut builder = Network::builder();
    builder.arcs([("Mill", "Depot"), ("Depot", "Shop"), ("Mill", "Shop")]).capacities([100, 30, 8]);
    builder.column("cost", [4, 2, 9]).column("unused", [1, 1, 1]).node_capacity("Depot", 120);
    builder.node_value("rent", "Depot", 900).node_value("penalty", "Shop", 70);
    let _ = (["flour", FORMULA].map(|name| builder.product(name)), ["w1", "w2", SCRIPT].map(|it| builder.period(it)));
    builder.recipe(Recipe::new(1, vec![(0, 2.into())], vec![(1, 1.into())])).unwrap();
    builder.restrict(Item::Arc(2), Scope::new(FLOUR, None)).unwrap();
    builder.restrict(Item::Recipe(0), Scope::new(None, 1)).unwrap();
    let column = |name: &str| Field::Column(name.into());
    for (item, field, product, period, entry) in [
        (Item::Arc(0), column("cost"), FLOUR, None, "3"),
        (Item::Arc(0), column("unused"), FLOUR, None, "3"),
        (Item::Arc(0), Field::Transit, None, None, "1"),
        (Item::Arc(0), Field::Capacity, None, Some(0), "60"),
        (Item::Arc(1), Field::Capacity, BREAD, None, "25"),
        (Item::Arc(1), Field::Yield, None, None, "0.5"),
        (Item::Node(0), Field::Supply, FLOUR, None, "inf"),
        (Item::Node(1), Field::Capacity, None, Some(1), "90"),
        (Item::Node(1), Field::Storage, None, None, "50"),
        (Item::Node(1), column("holding"), BREAD, None, "0.5"),
        (Item::Node(2), Field::Demand, FLOUR, Some(0), "5"),
        (Item::Node(2), Field::Demand, BREAD, Some(2), "10"),
        (Item::Recipe(0), Field::Capacity, None, None, "22"),
        (Item::Recipe(0), column("cost"), None, None, "5"),
    ] {
        let entry = entry.parse::<Decimal>().map_or(Entry::Unlimited, Entry::from);
        builder.cell(item, field, Scope::new(product, period), entry).unwrap();
    }
    builder.build().unwrap()
}

fn answer(network: Network, command: Command, criteria: &str, outcome: Outcome) -> Answer {
    let problem = options(criteria).problem(Arc::new(network), Detail::Plans).unwrap();
    Answer::new(Request::new(command, Vec::new(), ReadOptions::default(), options(criteria)), Some(&problem), outcome)
}

pub fn at_the_bakery(outcome: Outcome) -> Answer {
    answer(bakery(), Command::Front, "short:penalty,total=cost+stock:holding+make:cost+open:rent", outcome)
}

pub fn amount(kind: ActivityKind, index: u32, product: Option<u32>, period: u32, amount: &str) -> (Activity, Number) {
    (Activity::new(kind, index, Scope::new(product, period)), number(amount))
}

/// All the bread, and a third of it.
pub fn baking() -> Answer {
    let mut all = point("0 1215", &[(0, "40"), (1, "20"), (2, "5")]);
    all.activities = vec![
        amount(Flow, 0, FLOUR, 0, "40"),
        amount(Flow, 1, BREAD, 2, "20"),
        amount(Flow, 2, FLOUR, 0, "5"),
        amount(Stock, 1, BREAD, 1, "20"),
        amount(Run, 0, None, 1, "20"),
        amount(Drawn, 0, FLOUR, 0, "45"),
    ];
    let mut third = point("1400/3 1035", &[(0, "40/3"), (1, "20/3")]);
    third.activities = vec![
        amount(Flow, 0, FLOUR, 0, "40/3"),
        amount(Flow, 1, BREAD, 2, "20/3"),
        amount(Stock, 1, BREAD, 1, "20/3"),
        amount(Run, 0, None, 1, "20/3"),
        amount(Drawn, 0, FLOUR, 0, "55/3"),
        amount(Unmet, 2, BREAD, 2, "20/3"),
    ];
    let design = Some(Arc::new(Design::new(vec![1], Vec::new())));
    (all.joined, all.design, third.design) = (true, design.clone(), design);
    at_the_bakery(Outcome::Complete(Front::new(vec![all, third])))
}

/// Two trips meet on the link between A and B, which cannot carry all of both.
pub fn travelling() -> Answer {
    let mut builder = Network::builder();
    builder.arcs([("A", "B"), ("B", "C")]).capacities([10, 9]).column("cost", [1, 2]).undirected(true);
    builder.node_value("penalty", "A", 7);
    for (origin, destination, amount) in [(0, 2, 6), (1, 0, 3), (1, 0, 2)] {
        builder.trip(Trip::new(origin, destination, amount)).unwrap();
    }
    let mut plan = point("29", &[(0, "10"), (1, "6")]);
    let amounts =
        [(Flow, 0, 0, 6), (Flow, 1, 0, 6), (Reverse, 0, 1, 4), (Drawn, 0, 0, 6), (Drawn, 1, 1, 4), (Unmet, 0, 1, 1)];
    for (kind, index, origin, amount) in amounts {
        let mut activity = Activity::new(kind, index, Scope::ALL);
        activity.origin = Some(origin);
        plan.activities.push((activity, amount.into()));
    }
    answer(builder.build().unwrap(), Command::Solve, "cost+short:penalty", Outcome::Complete(Front::new(vec![plan])))
}

pub fn falling_short() -> Answer {
    let mut demand = Constraint::new(Item::Node(2), "Shop".into(), Field::Demand, number("1/3"));
    (demand.product, demand.period, demand.origin) = (Some("flour".into()), Some("w1".into()), Some("Mill".into()));
    let mut lane = Constraint::new(Item::Arc(0), "Mill → Depot".into(), Field::Capacity, 60.into());
    lane.period = Some("w1".into());
    let oven = Constraint::new(Item::Recipe(0), "baking at Depot".into(), Field::Capacity, 22.into());
    let mut shortfall = Shortfall::default();
    (shortfall.missed, shortfall.binding, shortfall.stranded) = (vec![demand], vec![lane, oven], vec!["bran".into()]);
    at_the_bakery(Outcome::Infeasible(Infeasibility::Shortfall(shortfall)))
}

/// One arc is used in every period, and each point after the first changes one of them.
pub fn long_front(points: u32, periods: u32) -> Answer {
    let mut builder = Network::builder();
    builder.arcs([("A", "B")]).column("cost", [1]);
    (0..periods).for_each(|period| _ = builder.period(&period.to_string()));
    let plan = |index: u32| {
        let mut plan = point(&format!("{0} {0}", periods + index), &[(0, &(periods + index).to_string())]);
        plan.activities = match index {
            0 => (0..periods).map(|period| amount(Flow, 0, None, period, "1")).collect(),
            _ => vec![amount(Flow, 0, None, index, "2")],
        };
        plan
    };
    let front = Front::new((0..points).map(plan).collect());
    answer(builder.build().unwrap(), Command::Front, "cost,max:cost", Outcome::Complete(front))
}
