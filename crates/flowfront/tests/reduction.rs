//! Amounts, node capacities, unbalanced supplies, undirected arcs, decimals and both kinds of proof.

mod support;

use flowfront::{
    Amount, Column, Decimal, Infeasibility, Network, Number, Outcome, Problem, ProblemBuilder, Side, front,
};
use proptest::prelude::*;
use support::{Arc, Case, cases, config, hull, nondominated, threads, values};

fn ask(problem: ProblemBuilder) -> Outcome {
    front(&problem.build().unwrap(), &threads(2)).unwrap()
}

fn extreme_points(totals: impl IntoIterator<Item = Vec<i64>>) -> Vec<Vec<i64>> {
    hull(&nondominated(totals.into_iter().collect()))
}

fn all_totals(case: &Case) -> Vec<Vec<i64>> {
    case.flows().iter().map(|flow| case.totals(flow)).collect()
}

fn shipping(case: &Case, amount: i64) -> Case {
    let mut supply = vec![0; case.supply.len()];
    (supply[0], supply[1]) = (amount, -amount);
    Case { supply, arcs: case.arcs.clone() }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn an_amount_is_fixed_greatest_or_free(case in cases(2..=4, 1..=7, 2, 2..=2, -2..=4), fixed in 0..4_i64) {
        let by_amount: Vec<_> = (0..=14).map(|amount| all_totals(&shipping(&case, amount))).collect();
        let greatest = by_amount.iter().rfind(|totals| !totals.is_empty()).cloned().unwrap_or_default();
        for (amount, totals) in [
            (Amount::Fixed(fixed.into()), by_amount[fixed as usize].clone()),
            (Amount::Max, greatest),
            (Amount::Free, by_amount.concat()),
        ] {
            let outcome = ask(case.problem().source("1").target("2").amount(amount));
            prop_assert_eq!(outcome.status(), if totals.is_empty() { "infeasible" } else { "complete" });
            prop_assert_eq!(values(&outcome), extreme_points(totals));
        }
    }

    #[test]
    fn a_node_capacity_bounds_all_that_passes(case in cases(2..=4, 1..=8, 3, 2..=2, -2..=4), most in 0..6_i64) {
        let passes = |flow: &Vec<i64>| {
            let inflow: i64 = case.arcs.iter().zip(flow).filter(|(arc, _)| arc.head == 0).map(|(_, amount)| amount).sum();
            inflow + case.supply[0].max(0) <= most
        };
        let mut builder = case.builder();
        builder.node_capacity("1", most);
        let wanted = extreme_points(case.flows().into_iter().filter(passes).map(|flow| case.totals(&flow)));
        prop_assert_eq!(values(&ask(Problem::builder(builder.build().unwrap()))), wanted);
    }

    #[test]
    fn unbalanced_ships_the_smaller_total(case in cases(3..=3, 1..=7, 3, 2..=2, -2..=4), supply in [-3..=3_i64, -3..=3, -3..=3]) {
        let surplus = supply.iter().sum::<i64>().signum();
        let shares = |amount: i64| if amount.signum() == surplus { amount.min(0)..=amount.max(0) } else { amount..=amount };
        let mut totals = Vec::new();
        for (a, b) in shares(supply[0]).flat_map(|a| shares(supply[1]).map(move |b| (a, b))) {
            if shares(supply[2]).contains(&(-a - b)) {
                totals.extend(all_totals(&Case { supply: vec![a, b, -a - b], ..case.clone() }));
            }
        }
        let outcome = ask(Case { supply: supply.into(), ..case }.problem().unbalanced(true));
        prop_assert_eq!(values(&outcome), extreme_points(totals));
    }

    #[test]
    fn undirected_arcs_carry_flow_either_way(mut case in cases(2..=4, 1..=5, 2, 2..=2, 0..=4)) {
        case.arcs.iter_mut().for_each(|arc| arc.lower = 0);
        let reversed = case.arcs.iter().map(|arc| Arc { tail: arc.head, head: arc.tail, ..arc.clone() });
        let doubled = Case { arcs: case.arcs.iter().cloned().chain(reversed).collect(), ..case.clone() };
        let outcome = ask(case.problem().undirected(true));
        prop_assert_eq!(values(&outcome), extreme_points(all_totals(&doubled)));
        for (flow, point) in outcome.front().unwrap().flows().zip(values(&outcome)) {
            let mut used = vec![0; case.arcs.len()];
            flow.into_iter().for_each(|(arc, amount)| used[arc as usize] = amount.to_i64().unwrap().abs());
            prop_assert_eq!(case.totals(&used), point);
        }
    }

    #[test]
    fn maximising_and_decimals_only_change_signs_and_scales(case in cases(1..=4, 1..=8, 3, 2..=2, -20..=40)) {
        let scaled = |entry: fn(&Arc) -> i64, places: i8| -> Column {
            case.arcs.iter().map(|arc| Decimal::from(entry(arc)).shifted(-places)).collect()
        };
        let mut builder = case.builder();
        builder.lower_bounds(scaled(|arc| arc.lower, 1)).capacities(scaled(|arc| arc.capacity, 1));
        builder.column("price", scaled(|arc| arc.costs[0], 2)).column("gain", scaled(|arc| -arc.costs[1], 0));
        for (node, &supply) in case.supply.iter().enumerate() {
            builder.supply(&(node + 1).to_string(), Decimal::from(supply).shifted(-1));
        }
        let problem = Problem::builder(builder.build().unwrap());
        let outcome = ask(problem.criterion("price".parse().unwrap()).criterion("max:gain".parse().unwrap()));
        let unscaled = |values: &[Number]| support::whole(&[&values[0] * &1000.into(), &values[1] * &(-10).into()]);
        let points: Vec<_> = outcome.points().iter().map(|point| unscaled(&point.values)).collect();
        prop_assert_eq!(points, hull(&case.integer_front()));
    }

    #[test]
    fn an_infeasible_network_gets_a_cut_that_adds_up(mut case in cases(2..=5, 1..=8, 3, 2..=2, -2..=4), extra in 1..6_i64) {
        case.supply[0] += extra;
        case.supply[1] -= extra;
        let outcome = ask(case.problem());
        let Outcome::Infeasible(Infeasibility::Cut(cut)) = outcome else {
            prop_assert_eq!(values(&outcome), hull(&case.integer_front()));
            return Ok(());
        };
        let way = if cut.side == Side::Supply { 1 } else { -1 };
        let inside = |node: usize| i64::from(cut.nodes.contains(&(node + 1).to_string()));
        let crossing = |sign: i64| case.arcs.iter().filter(move |arc| (inside(arc.tail) - inside(arc.head)) * way == sign);
        let own: i64 = case.supply.iter().enumerate().map(|(node, supply)| supply * way * inside(node)).sum();
        prop_assert_eq!(&cut.required, &Number::from(own + crossing(-1).map(|arc| arc.lower).sum::<i64>()));
        prop_assert_eq!(&cut.capacity, &Number::from(crossing(1).map(|arc| arc.capacity).sum::<i64>()));
        prop_assert!(cut.required > cut.capacity);
    }
}

#[test]
fn a_cut_is_told_in_the_users_names() {
    let mut builder = Network::builder();
    builder
        .arcs([("Paris", "Dijon"), ("Lille", "Dijon"), ("Dijon", "Lyon"), ("Lyon", "Nice")])
        .column("cost", [1, 1, 1, 1]);
    builder.capacities([99, 99, 30, 99]).supply("Paris", 40).supply("Lyon", -25).supply("Nice", -15);
    let Outcome::Infeasible(reason) = ask(Problem::builder(builder.build().unwrap())) else {
        panic!("it is infeasible")
    };
    assert_eq!(reason.to_string(), "Lyon and Nice need 40, but the arcs into them carry at most 30");
}

#[test]
fn an_unbounded_front_shows_its_cycle_and_criterion() {
    let mut builder = Network::builder();
    builder.arcs([("a", "b"), ("c", "a"), ("b", "c")]).column("cost", [1, 1, 1]).column("risk", [1, -4, 1]);
    let Outcome::Unbounded(cycle) = ask(Problem::builder(builder.build().unwrap())) else { panic!("it is unbounded") };
    assert_eq!((cycle.criterion.as_str(), &cycle.arcs, &cycle.change), ("risk", &vec![0, 2, 1], &Number::from(-2)));
    assert_eq!(cycle.nodes, ["a", "b", "c", "a"]);
}

#[test]
fn a_network_without_any_flow_is_infeasible_whatever_its_cycles() {
    let mut builder = Network::builder();
    builder.arcs([("a", "a")]).column("cost", [-1]).supply("a", 1).supply("b", -1);
    assert_eq!(ask(Problem::builder(builder.build().unwrap())).status(), "infeasible");
}

#[test]
fn sums_past_128_bits_are_refused_before_solving() {
    let mut builder = Network::builder();
    let huge: Decimal = "1e37".parse().unwrap();
    builder.arcs([("a", "b")]).capacities(["0.001".parse::<Decimal>().unwrap()]).column("cost", [1]);
    builder.supply("a", huge).supply("b", -huge);
    let problem = Problem::builder(builder.build().unwrap()).build().unwrap();
    assert!(front(&problem, &threads(1)).unwrap_err().to_string().contains("128 bits"));
}
