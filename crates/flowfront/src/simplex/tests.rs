//! Invariants of the spanning tree and of pricing, and the certificate after random changes of costs and bounds.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::pricing::{BlockSearch, ReducedCosts};
use super::*;
use crate::Control;
use crate::graph::{Costs, Graph, WeightedSum};
use crate::halt::Halt;
use crate::num::int::Int;

/// A feasible network with `columns` cost vectors, whose costs lie within ± `largest_cost`.
pub(crate) fn random_network(seed: u64, nodes: u32, columns: usize, largest_cost: u32) -> (Graph<i64>, Vec<Vec<i64>>) {
    let mut random = oorandom::Rand32::new(seed);
    let mut graph = Graph { supply: vec![0; nodes as usize], ..Graph::default() };
    for _ in 0..8 * nodes {
        let [tail, head, capacity, flow] = [nodes, nodes, 6, 6].map(|end| random.rand_range(0..end));
        graph.add_arc(tail, head, capacity.into());
        graph.supply[tail as usize] += i64::from(flow.min(capacity));
        graph.supply[head as usize] -= i64::from(flow.min(capacity));
    }
    let mut cost = || i64::from(random.rand_range(0..2 * largest_cost + 1)) - i64::from(largest_cost);
    (graph, (0..columns).map(|_| (0..8 * nodes).map(|_| cost()).collect()).collect())
}

#[test]
fn every_pivot_keeps_a_strongly_feasible_tree_and_pricing_misses_no_arc() {
    for seed in 0..60 {
        let (graph, mut costs) = random_network(seed, 2 + seed as u32 % 12, 1, 3);
        let (mut basis, mut pricing) = (Basis::new(&graph), BlockSearch::new(graph.arc_count(), 0));
        let mut prices = Prices::new(costs.remove(0), &basis);
        // A shortlist is only for large networks, but must work on any.
        pricing.has_shortlist = seed % 2 == 1;
        let (control, mut left) = (Control::default(), None);
        loop {
            let pivoter = Pivoter::new(&mut basis, &mut prices.potential, &control);
            let costs = ReducedCosts { arcs: pivoter.arcs(), costs: &prices.cost, potentials: pivoter.potentials() };
            let Some((reduced_cost, entering)) = pricing.entering(&costs, left) else { break };
            drop(pivoter);
            assert!(reduced_cost < 0 && reduced_cost == prices.signed_reduced_cost(&basis, entering));
            let cycle = basis.cycle_of(entering);
            left = basis.leaving(&cycle);
            if let Some(moved) = basis.pivot(&cycle) {
                prices.update_potentials(&basis, moved);
            }
            assert_strongly_feasible(&basis, &prices);
        }
        assert_optimal(&basis, &prices);
    }
}

/// Any nonbasic arc may enter, which gives trees of every shape, and the form changes at random.
#[test]
fn the_two_level_tree_makes_the_same_pivots_as_the_threaded_one() {
    for seed in 0..1500 {
        let (mut graph, mut costs) = random_network(seed, 2 + seed as u32 % 40, 1, 9);
        graph.capacity.iter_mut().step_by(3).for_each(|capacity| *capacity *= seed as i64 % 4 * 5 + 1);
        let (mut random, control) = (oorandom::Rand32::new(seed), Control::default());
        let mut plain = Basis::new(&graph);
        let mut prices = Prices::new(costs.remove(0), &plain);
        let (mut basis, mut potentials) = (plain.clone(), prices.potential.clone());
        let mut pivoter = Pivoter::new(&mut basis, &mut potentials, &control);
        for _ in 0..150 {
            let entering = random.rand_range(0..graph.arc_count() as u32) as usize;
            if random.rand_range(0..2 + seed as u32 % 50) == 0 {
                pivoter.change_form();
            }
            if plain.signs()[entering] == 0 {
                continue;
            }
            let (wanted, cycle) = (plain.cycle_of(entering), pivoter.cycle_of(entering));
            assert_eq!(cycle.capacity, wanted.capacity);
            if cycle.capacity > 0 {
                let (mut wanted_arcs, mut arcs) = (BTreeSet::new(), BTreeSet::new());
                plain.visit_cycle(&wanted, |arc, sign| assert!(wanted_arcs.insert((arc, sign))));
                pivoter.visit_cycle(&cycle, |arc, sign| assert!(arcs.insert((arc, sign))));
                assert_eq!(arcs, wanted_arcs);
            }
            let (reduced_cost, pivot) = (prices.signed_reduced_cost(&plain, entering), pivoter.pivot(&cycle));
            pivoter.shift(&pivot, &(reduced_cost * i64::from(pivot.sign)), |_| ());
            assert_eq!(pivot.leaving, plain.leaving(&wanted));
            if let Some(moved) = plain.pivot(&wanted) {
                prices.update_potentials(&plain, moved);
            }
            assert_eq!(pivoter.arcs().signs, plain.signs());
            let difference = |node: u32| pivoter.potentials().at(node) - prices.potential[node as usize];
            assert!((0..graph.node_count() as u32).all(|node| difference(node) == difference(node + 1)));
        }
        drop(pivoter);
        assert_eq!(basis.flows(), plain.flows());
        assert_strongly_feasible(&basis, &Prices { potential: potentials, ..prices });
    }
}

#[test]
fn primal_and_dual_pivots_are_counted() {
    let (graph, mut costs) = random_network(1, 30, 1, 9);
    let (mut basis, control) = (Basis::new(&graph), Control::default());
    let mut prices = Prices::new(costs.remove(0), &basis);
    basis.optimise(&mut prices, &control).unwrap();
    let primal = control.statistics().pivots;
    let arc = (0..graph.arc_count()).find(|&arc| basis.signs()[arc] == 0 && basis.flow(arc) > 0).unwrap();
    basis.set_bounds(arc, 0, 0, &prices);
    assert!(basis.reoptimise(&mut prices, &control).unwrap());
    assert!(primal >= 29 && control.statistics().pivots > primal);
}

fn assert_strongly_feasible(basis: &Basis<i64>, prices: &Prices<i64>) {
    assert_tree_is_sound(basis);
    for (node, link) in basis.tree().preorder().map(|node| (node, basis.tree().link(node))) {
        assert!(link.up > 0 && link.down >= 0);
        if !link.is_artificial() {
            let (arc, parent) = (link.arc as usize, link.parent as usize);
            assert_eq!(basis.graph().ends(arc), if link.points_up { (node, parent) } else { (parent, node) });
            assert_eq!((link.up + link.down, prices.reduced_cost(basis, arc)), (basis.bounds(arc).1, 0));
        }
    }
}

fn assert_tree_is_sound(basis: &Basis<i64>) {
    let tree = basis.tree();
    let mut seen = vec![false; tree.root() + 1];
    seen[tree.root()] = true;
    let mut sizes = vec![1; tree.root() + 1];
    let order: Vec<_> = tree.preorder().collect();
    for &node in &order {
        assert!(seen[tree.link(node).parent as usize] && !seen[node]);
        seen[node] = true;
    }
    for &node in order.iter().rev() {
        assert_eq!(sizes[node], tree.link(node).size);
        sizes[tree.link(node).parent as usize] += sizes[node];
        let mut side = Vec::new();
        tree.visit_smaller_side(node as u32, |member| side.push(member));
        let inside = tree.is_smaller_side(node as u32);
        side.sort_unstable();
        let wanted = (0..=tree.root()).filter(|&other| tree.subtree(node).any(|member| member == other) == inside);
        assert_eq!(side, wanted.collect::<Vec<_>>());
    }
}

fn assert_optimal(basis: &Basis<i64>, prices: &Prices<i64>) {
    let (graph, flows) = (basis.graph(), basis.flows());
    let mut unshipped = graph.supply.clone();
    for (arc, &flow) in flows.iter().enumerate() {
        let ((lower, upper), (tail, head)) = (basis.bounds(arc), graph.ends(arc));
        assert!(lower <= flow && flow <= upper && flow == basis.flow(arc));
        let reduced = prices.reduced_cost(basis, arc);
        assert!((reduced <= 0 || flow == lower) && (reduced >= 0 || flow == upper));
        unshipped[tail] -= flow;
        unshipped[head] += flow;
    }
    assert!(unshipped.iter().all(|&rest| rest == 0));
    assert_tree_is_sound(basis);
}

/// Hoffman's condition: some set of nodes must send more than its border allows.
fn has_blocking_cut(basis: &Basis<i64>) -> bool {
    let graph = basis.graph();
    (0..1_u32 << graph.node_count()).any(|set| {
        let inside = |node: usize| set >> node & 1 == 1;
        let supply: i64 = (0..graph.node_count()).filter(|&node| inside(node)).map(|node| graph.supply[node]).sum();
        let border = (0..graph.arc_count()).map(|arc| match (graph.ends(arc), basis.bounds(arc)) {
            ((tail, head), (_, upper)) if inside(tail) && !inside(head) => upper,
            ((tail, head), (lower, _)) if !inside(tail) && inside(head) => -lower,
            _ => 0,
        });
        supply > border.sum()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_crash_basis_ends_as_the_star_does(
        arcs in prop::collection::vec((0..7_u32, 0..7_u32, 0..6_i64, 0..5_i64, -2..6_i64, 0..5_i64), 1..16),
        stray in 0..2_i64,
        is_hinted: bool,
    ) {
        let mut graph = Graph { supply: vec![stray, -stray, 0, 0, 0, 0, 0], ..Graph::default() };
        for &(tail, head, capacity, flow, ..) in &arcs {
            graph.add_arc(tail, head, if capacity == 5 { i64::INFINITE } else { capacity });
            graph.supply[tail as usize] += flow.min(capacity);
            graph.supply[head as usize] -= flow.min(capacity);
        }
        let hint: Vec<_> = arcs.iter().filter(|_| is_hinted).map(|arc| arc.5.min(arc.2).into()).collect();
        let (costs, control) = (Costs::new(arcs.iter().map(|arc| arc.4).collect()), Control::default());
        let (mut star, mut basis) = (Basis::new(&graph), Basis::new(&graph));
        basis.lift_implied_capacities();
        basis.start_from_forest(&WeightedSum::of(&costs), &hint);
        let mut prices = Prices::new(costs.to_vec(), &basis);
        assert_strongly_feasible(&basis, &prices);
        match (star.minimise(&WeightedSum::of(&costs), &control), basis.optimise(&mut prices, &control)) {
            (Ok(_), Ok(())) => {
                assert_optimal(&basis, &prices);
                prop_assert_eq!(basis.value(&costs), star.value(&costs));
                prop_assert!(basis.flows().iter().zip(&graph.capacity).all(|(flow, capacity)| flow <= capacity));
            }
            (Err(Halt::Infeasible(_)), Err(Halt::Infeasible(cut))) => {
                for (inside, way) in [(&cut.with_surplus, 1), (&cut.with_shortage, -1)] {
                    let supply: i64 = (0..7).filter(|&node| inside[node]).map(|node| graph.supply[node]).sum();
                    let leaves = |(tail, head): (usize, usize)| i64::from(inside[tail]) - i64::from(inside[head]) == way;
                    let border = (0..arcs.len()).filter(|&arc| leaves(graph.ends(arc)));
                    prop_assert!(i128::from(way * supply) > border.map(|arc| graph.capacity[arc].wide()).sum());
                }
            }
            (Err(Halt::Unbounded(_)), Err(Halt::Unbounded(ray))) => {
                prop_assert!(ray.iter().all(|&arc| graph.capacity[arc as usize].is_infinite()));
                prop_assert!(ray.iter().map(|&arc| costs[arc as usize]).sum::<i64>() < 0);
            }
            (wanted, found) => prop_assert!(false, "{:?}, not {:?}", found, wanted.err()),
        }
    }

    #[test]
    fn warm_starts_end_with_a_certificate(
        arcs in prop::collection::vec((0..7_u32, 0..7_u32, 0..5_i64, 0..5_i64, -3..5_i64), 1..24),
        stray in 0..2_i64,
        steps in prop::collection::vec((0..24_usize, 0..3_i64, 0..4_i64, prop::option::weighted(0.3, -4..5_i64)), 0..12),
    ) {
        let mut graph = Graph { supply: vec![stray, -stray, 0, 0, 0, 0, 0], ..Graph::default() };
        for &(tail, head, capacity, flow, _) in &arcs {
            graph.add_arc(tail, head, capacity);
            graph.supply[tail as usize] += flow.min(capacity);
            graph.supply[head as usize] -= flow.min(capacity);
        }
        let (mut basis, control) = (Basis::new(&graph), Control::default());
        let mut prices = Prices::new(arcs.iter().map(|arc| arc.4).collect(), &basis);
        if let Err(halt) = basis.optimise(&mut prices, &control) {
            prop_assert!(matches!(halt, Halt::Infeasible(_)) && has_blocking_cut(&basis));
            return Ok(());
        }
        assert_optimal(&basis, &prices);
        for (arc, lower, span, cost) in steps {
            let arc = arc % arcs.len();
            if let Some(cost) = cost {
                prices.cost[arc] = cost;
                prices.refresh(&basis);
            }
            basis.set_bounds(arc, lower, lower + span, &prices);
            if basis.reoptimise(&mut prices, &control).unwrap() {
                assert_optimal(&basis, &prices);
            } else {
                prop_assert!(has_blocking_cut(&basis));
            }
        }
    }
}
