//! `solve` with goals, against brute force.

mod mixing;
mod support;

use flowfront::{Number, Relation, solve};
use mixing::{Condition, Mixing, admitted, at, attainable, checked_totals, conditions, dot, draws, limited};
use proptest::prelude::*;
use support::{Arc, Case, cases, config, threads};

/// What goals are ranked by: the weighted sum of the misses, or each in turn.
fn ranking(misses: Vec<Number>, weights: Option<&[Number]>) -> Vec<Number> {
    weights.map_or(misses.clone(), |weights| vec![dot(weights, &misses)])
}

/// The best ranking of mixtures, followed by their first two totals.
fn best_mixture(mut mixing: Mixing, goals: &[Condition], weights: Option<&[Number]>) -> Option<Vec<Number>> {
    let misses: Vec<_> = goals.iter().map(|_| mixing.add_extra()).collect();
    for (goal, &miss) in goals.iter().zip(&misses) {
        for (sign, spared) in [(1, Relation::AtLeast), (-1, Relation::AtMost)] {
            if goal.limit.relation() != spared {
                mixing.cover(goal.column, sign, goal.limit.value(), miss, &1.into());
            }
        }
    }
    let mut aims = match weights {
        Some(weights) => vec![[&vec![Number::ZERO; misses[0]], weights].concat()],
        None => misses.iter().map(|&miss| at(miss, 1)).collect(),
    };
    aims.extend([at(0, 1), at(1, 1)]);
    mixing.least(&aims)
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn misses_are_least_and_then_the_criteria(
        case in cases(2..=4, 2..=7, 3, 3..=3, -3..=6),
        limits in draws(0..=1),
        goals in draws(1..=3),
        weights in prop::option::of([1..4_i64, 0..4, 0..4]),
        integer: bool,
    ) {
        let points = attainable(&case);
        let (limits, goals) = (conditions(&limits, &points), conditions(&goals, &points));
        let weights: Option<Vec<Number>> = weights.map(|weights| weights[..goals.len()].iter().map(|&weight| weight.into()).collect());
        let mut problem = limited(case.problem(), 2, &limits).integer(integer);
        problem = goals.iter().fold(problem, |problem, goal| problem.goal(goal.limit.clone()));
        if let Some(weights) = &weights {
            problem = problem.weights(weights.clone());
        }
        let outcome = solve(&problem.build().unwrap(), &threads(1)).unwrap();
        let misses = |totals: &[Number]| goals.iter().map(|goal| goal.miss(totals)).collect::<Vec<_>>();
        let rank = |totals: &Vec<Number>| [&ranking(misses(totals), weights.as_deref()), &totals[..2]].concat();
        let wanted = if integer {
            admitted(&points, &limits).iter().map(rank).min()
        } else {
            best_mixture(Mixing::new(&points, &limits), &goals, weights.as_deref())
        };
        if wanted.is_none() {
            prop_assert_eq!(outcome.status(), "infeasible");
        } else {
            let totals = admitted(&checked_totals(&case, &outcome, integer), &limits).remove(0);
            prop_assert_eq!(Some(rank(&totals)), wanted);
            prop_assert_eq!(&outcome.points()[0].misses, &misses(&totals));
        }
    }

    #[test]
    fn undirected_flows_are_worth_their_values(case in cases(2..=4, 2..=6, 3, 3..=3, 0..=2), most in 0..12_i64, integer: bool) {
        let mut case = case;
        case.arcs.iter_mut().for_each(|arc| arc.lower = 0);
        let problem = limited(case.problem(), 1, &[]).undirected(true).integer(integer).weights([1, 0]);
        let goals = [1, 2].map(|column| Condition::new(column, Relation::AtMost, most.into()));
        let problem = goals.iter().fold(problem, |problem, goal| problem.goal(goal.limit.clone()));
        let outcome = solve(&problem.build().unwrap(), &threads(1)).unwrap();
        let point = &outcome.points()[0];
        let total = |column: usize| {
            let terms = point.changes.iter().map(|(arc, amount)| &amount.abs() * &case.arcs[*arc as usize].costs[column].into());
            terms.fold(Number::ZERO, |sum, term| &sum + &term)
        };
        let totals = [0, 1, 2].map(total);
        prop_assert_eq!(&point.values[..], &totals[..1]);
        prop_assert_eq!(&point.misses[..], goals.map(|goal| goal.miss(&totals)));
    }
}

#[test]
fn weighted_goals_between_attainable_values_need_no_search() {
    let arc = |index: i64| Arc {
        tail: 0,
        head: 0,
        lower: 0,
        capacity: 1_000_000,
        costs: vec![index % 3 * 10, index % 4 * 10],
    };
    let case = Case { supply: vec![0], arcs: (0..40).map(arc).collect() };
    let problem = case.problem().goal("c1=1000004".parse().unwrap()).goal("c2=2000007".parse().unwrap());
    let outcome = solve(&problem.weights([2, 3]).integer(true).build().unwrap(), &threads(1)).unwrap();
    assert_eq!(support::values(&outcome), [[1_000_000, 2_000_010]]);
}
