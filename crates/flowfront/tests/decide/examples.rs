//! Cases that the drawn models lack: routes, reliabilities, rounded flows, words and refusals.

use flowfront::{
    Activity, ActivityKind, Amount, Baseline, Change, Column, Command, Control, Edit, ErrorKind, Field, Item, Network,
    NetworkBuilder, Number, Place, Prices, Problem, ProblemBuilder, Recipe, Scope, Trip,
};

use crate::draw_network::number;
use crate::support::{Dice, threads};

/// Two ways from the mill to the shop: over the depot, and direct.
fn triangle() -> NetworkBuilder {
    let mut network = Network::builder();
    network.arcs([("Mill", "Depot"), ("Depot", "Shop"), ("Mill", "Shop")]).capacities([9, 9, 4]);
    network.column("cost", [4, 5, 6]).column("co2", [1, 1, 5]).supply("Mill", 6).supply("Shop", -6);
    network.column("works", ["0.9", "0.8", "0.5"].map(|it| it.parse::<flowfront::Decimal>().unwrap()));
    network
}

fn asking(network: NetworkBuilder, criteria: &[&str]) -> ProblemBuilder {
    criteria.iter().fold(Problem::builder(network.build().unwrap()), |it, text| it.criterion(text.parse().unwrap()))
}

fn flows(amounts: &[(u32, &str)]) -> Vec<(Activity, Number)> {
    amounts.iter().map(|&(arc, flow)| (Activity::new(ActivityKind::Flow, arc, Scope::ALL), number(flow))).collect()
}

fn prices_of(problem: &Problem, command: Command, index: usize) -> flowfront::Result<Prices> {
    let outcome = command.run(problem, &threads(1)).unwrap();
    flowfront::prices(problem, outcome.front().unwrap(), index, &threads(1))
}

fn changes(prices: &[flowfront::Price]) -> Vec<(Item, String)> {
    prices.iter().map(|price| (price.item, price.change.to_string())).collect()
}

fn words(baseline: &Baseline) -> Vec<String> {
    baseline.breaches.iter().map(ToString::to_string).collect()
}

#[test]
fn balanced_prices_start_at_the_cheapest_supply() {
    let prices = prices_of(&asking(triangle(), &["cost", "co2"]).build().unwrap(), Command::Solve, 0).unwrap();
    assert_eq!(prices.nodes.iter().map(|it| it.change.to_string()).collect::<Vec<_>>(), ["0", "4", "9"]);
    assert_eq!((changes(&prices.arcs), &prices.bounds), (vec![(Item::Arc(2), "-3".into())], &Vec::new()));
    assert_eq!(prices.held, [Number::ZERO; 2]);
}

#[test]
fn a_reliability_closes_the_arcs_that_a_point_avoids() {
    let problem = asking(triangle(), &["reliability:works", "cost"]).build().unwrap();
    let prices = prices_of(&problem, Command::Solve, 0).unwrap();
    assert_eq!((prices.criterion, prices.for_design, &prices.nodes[2].change), (Some(1), true, &9.into()));
    assert!(prices.worth_raising(5).is_empty());
    let baseline = flowfront::baseline(&problem, &flows(&[(0, "2"), (1, "2"), (2, "4")]), &threads(1)).unwrap();
    assert_eq!(baseline.point.values, [number("0.36"), 42.into()]);
}

#[test]
fn a_shipment_that_may_fall_short_has_prices() {
    let mut network = triangle();
    network.node_value("penalty", "Shop", 7);
    let problem =
        asking(network, &["cost+short:penalty"]).source("Mill").target("Shop").amount(Amount::Fixed(5.into()));
    let prices = prices_of(&problem.build().unwrap(), Command::Solve, 0).unwrap();
    assert_eq!((&prices.nodes[2].change, changes(&prices.arcs)), (&7.into(), vec![(Item::Arc(2), "-1".into())]));
}

#[test]
fn an_arc_that_is_infinitely_dear_is_not_worth_raising() {
    let (mut network, mut costs) = (Network::builder(), Column::from([3]));
    costs.push_unlimited();
    network.arcs([("a", "b"), ("a", "b")]).column("cost", costs).supply("a", 1).supply("b", -1);
    let problem = Problem::builder(network.build().unwrap().closed_by(&["cost"]).unwrap()).build().unwrap();
    assert_eq!(prices_of(&problem, Command::Solve, 0).unwrap().arcs, []);
}

#[test]
fn what_has_no_prices_is_refused_by_name() {
    let route = asking(triangle(), &["cost"]).source("Mill").target("Shop").build().unwrap();
    let charges = asking(triangle(), &["fixed:cost"]).build().unwrap();
    for (error, reason) in [
        (prices_of(&route, Command::Routes, 0), "a route has no prices"),
        (prices_of(&charges, Command::Solve, 0), "no criterion changes with the flow"),
    ] {
        let error = error.unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(reason), "{error}");
    }
    assert_eq!(prices_of(&charges, Command::Solve, 1).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn breaches_are_told_in_the_users_names() {
    let problem = asking(triangle(), &["cost"]).limit("co2<=20".parse().unwrap()).integer(true).build().unwrap();
    let baseline = flowfront::baseline(&problem, &flows(&[(0, "2.5"), (2, "5")]), &threads(1)).unwrap();
    let expected = [
        "Mill → Shop carries 5, but its capacity is 4",
        "Mill gives 7.5, but its supply is 6",
        "Shop gets 5, but its demand is 6",
        "Depot gets 2.5, but 0 leaves it",
        "Mill → Depot carries 2.5, but that is no whole number",
        "co2 is 27.5, against the limit co2<=20",
    ];
    assert_eq!((words(&baseline), baseline.gains), (expected.map(String::from).to_vec(), Vec::new()));
    let error = flowfront::baseline(&problem, &flows(&[(0, "-1")]), &threads(1)).unwrap_err();
    assert!(error.to_string().starts_with("the baseline: Mill → Depot has a negative amount"), "{error}");
}

#[test]
fn rounded_flows_are_no_breach() {
    let problem = asking(triangle(), &["cost", "co2"]).build().unwrap();
    let thirds = flows(&[(0, "2.33333333333333"), (1, "2.33333333333333"), (2, "3.66666666666666")]);
    let baseline = flowfront::baseline(&problem, &thirds, &threads(1)).unwrap();
    assert_eq!((words(&baseline), baseline.gains.len()), (Vec::new(), 2));
    let short = flows(&[(0, "2.333"), (1, "2.333"), (2, "3.666")]);
    assert_eq!(flowfront::baseline(&problem, &short, &threads(1)).unwrap().breaches.len(), 2);
}

#[test]
fn a_stopped_run_still_values_the_baseline() {
    let (problem, control) = (asking(triangle(), &["cost"]).build().unwrap(), Control::default());
    control.cancel();
    let baseline = flowfront::baseline(&problem, &flows(&[(0, "6"), (1, "6")]), &control).unwrap();
    assert_eq!((baseline.point.values, baseline.is_partial, baseline.gains), (vec![54.into()], true, Vec::new()));
}

#[test]
fn trips_without_origins_must_still_travel() {
    let mut network = Network::builder();
    network.arcs([("a", "b"), ("b", "a")]).column("cost", [1, 1]);
    network.trip(Trip::new(0, 1, 2)).unwrap().trip(Trip::new(1, 0, 2)).unwrap();
    let problem = asking(network, &["cost"]).build().unwrap();
    let breaches = |plan: &[(u32, &str)]| words(&flowfront::baseline(&problem, &flows(plan), &threads(1)).unwrap());
    assert_eq!(breaches(&[(0, "2"), (1, "2")]), [""; 0]);
    assert_eq!(breaches(&[]), ["a gets 0, but its demand is 2", "b gets 0, but its demand is 2"]);
    let set = Change::new(Item::Node(1), Scope::ALL, Edit::Set(Field::Demand, 3.into()));
    assert!(problem.changed(&[set]).unwrap_err().to_string().contains("its demand is that of trips"));
}

#[test]
fn runs_are_whole_where_the_flows_allow_it() {
    let mut network = Network::builder();
    network.arcs([("mill", "shop")]).column("cost", [1]);
    let bread = network.product("bread");
    for (size, cost) in [(2, 1), (3, 9)] {
        let recipe = network.recipe(Recipe::new(0, Vec::new(), vec![(bread, size.into())])).unwrap();
        network.cell(Item::Recipe(recipe), Field::Column("cost".into()), Scope::ALL, cost).unwrap();
    }
    network.cell(Item::Node(1), Field::Demand, Scope::new(bread, None), 5).unwrap();
    let problem = asking(network, &["make:cost"]).integer(true).build().unwrap();
    let plan = [(Activity::new(ActivityKind::Flow, 0, Scope::new(bread, None)), 5.into())];
    let baseline = flowfront::baseline(&problem, &plan, &threads(1)).unwrap();
    assert_eq!((words(&baseline), baseline.point.values), (Vec::new(), vec![10.into()]));
}

#[test]
fn a_baseline_may_be_a_route() {
    let problem = asking(triangle(), &["cost", "fixed:cost"]).source("Shop").target("Mill").undirected(true);
    let problem = problem.build().unwrap();
    let baseline = flowfront::baseline(&problem, &flows(&[(0, "1"), (1, "-1")]), &threads(1)).unwrap();
    assert_eq!((words(&baseline), &baseline.point.values), (Vec::new(), &vec![9.into(); 2]));
    assert_eq!([&baseline.point, &baseline.gains[1]].map(|it| it.route.clone().unwrap().arcs), [vec![1, 0], vec![2]]);
    for (plan, reason) in
        [(&[(1, "1")][..], "the route ends at Depot"), (&[(1, "1"), (2, "1")], "the route forks at Shop")]
    {
        let error = flowfront::baseline(&problem, &flows(plan), &threads(1)).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn a_faulty_change_names_its_row() {
    let problem = asking(triangle(), &["cost", "fixed:co2"]).build().unwrap();
    let mut change = Change::new(Item::Arc(2), Scope::ALL, Edit::Add(Field::Capacity, (-5).into()));
    change.place = Some(Place::in_file("what-if.csv").on_line(3));
    let fault = |change| problem.changed(&[change]).unwrap_err().to_string();
    assert_eq!(fault(change), "what-if.csv, line 3: -1 is negative; give a number from zero up");
    let set =
        |column: &str| Change::new(Item::Arc(0), Scope::ALL, Edit::Set(Field::Column(column.into()), (-1).into()));
    assert!(fault(set("c02")).contains("no numeric column \"c02\""));
    assert!(fault(set("co2")).contains("a fixed charge must be zero or more"));
    assert!(fault(Change::new(Item::Node(3), Scope::ALL, Edit::Close)).contains("no node has the index 3"));
}

/// Products that compete for the arcs of a ring with chords. A yield keeps them from going by paths.
fn shared_ring() -> Problem {
    let (mut network, mut dice, count) = (NetworkBuilder::numbered(30), Dice::new(1), 150);
    (0..count).for_each(|arc| _ = network.arc(arc % 30, (arc + 1 + arc / 30 * 4) % 30));
    network.capacities((0..count).map(|_| dice.roll(8, 20)).collect::<Column>());
    network.column("cost", (0..count).map(|_| dice.roll(1, 99)).collect::<Column>());
    for index in 0..12 {
        let scope = Scope::new(network.product(&index.to_string()), None);
        network.cell(Item::Node(index), Field::Supply, scope, 99).unwrap();
        network.cell(Item::Node(index + 15), Field::Demand, scope, 20).unwrap();
    }
    network.cell(Item::Arc(0), Field::Yield, Scope::ALL, "0.5".parse::<flowfront::Decimal>().unwrap()).unwrap();
    asking(network, &["cost"]).build().unwrap()
}

#[test]
fn a_scenario_starts_from_the_bases_basis() {
    let base = shared_ring();
    let changed =
        base.changed(&[Change::new(Item::Node(20), Scope::ALL, Edit::Scale(Field::Demand, "0.9".parse().unwrap()))]);
    let (problems, [alone, together]) = ([base, changed.unwrap()], [threads(1), threads(1)]);
    assert_eq!(flowfront::solve(&problems[0], &alone).unwrap().status(), "complete");
    flowfront::scenarios(Command::Solve, &problems, &together).into_iter().for_each(|outcome| _ = outcome.unwrap());
    let [cold, both] = [alone, together].map(|control| control.statistics().lp_pivots);
    assert!(4 * (both - cold) < cold, "{cold} pivots, and then {}", both - cold);
}

/// Large enough for the simplex to start from the point's flow.
#[test]
fn the_prices_of_a_large_network_are_dual_and_take_few_pivots() {
    let (mut network, mut dice, nodes) = (NetworkBuilder::numbered(600), Dice::new(2), 600);
    let mut any = |least, most| dice.roll(least, most);
    let ring = (0..nodes).map(|node| [node, (node + 1) % nodes, 9999, 999]);
    let chords = (0..9 * nodes).map(|_| [any(0, nodes - 1), any(0, nodes - 1), any(1, 30), any(1, 99)]);
    let arcs: Vec<_> = ring.chain(chords).collect();
    arcs.iter().for_each(|arc| _ = network.arc(arc[0] as usize, arc[1] as usize));
    let column = |at: usize| arcs.iter().map(|arc| arc[at]).collect::<Column>();
    network.capacities(column(2)).column("cost", column(3));
    let supply = |node: i64| [20, -20, 0][node as usize % 3];
    (0..nodes).for_each(|node| _ = network.supply(&(node + 1).to_string(), supply(node)));
    let (problem, [solving, pricing]) = (asking(network, &["cost"]).build().unwrap(), [threads(1), threads(1)]);
    let outcome = flowfront::solve(&problem, &solving).unwrap();
    let prices = flowfront::prices(&problem, outcome.front().unwrap(), 0, &pricing).unwrap();
    let at = |node: i64| prices.nodes[node as usize].change.to_i64().unwrap();
    let mut value: i64 = (0..nodes).map(|node| -supply(node) * at(node)).sum();
    for (index, &[tail, head, capacity, cost]) in arcs.iter().enumerate() {
        let price =
            prices.arcs.iter().find(|it| it.item == Item::Arc(index)).map_or(0, |it| it.change.to_i64().unwrap());
        assert_eq!(price, (cost + at(tail) - at(head)).min(0));
        value += price * capacity;
    }
    assert_eq!(outcome.points()[0].values, [value.into()]);
    let [cold, warm] = [solving, pricing].map(|control| control.statistics().pivots);
    println!("{cold} pivots, and then {warm}");
    assert!(2 * warm < cold, "{cold} pivots, and then {warm}");
}
