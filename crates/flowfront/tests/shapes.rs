//! Networks that are large enough for the simplex to change its ways, checked by their certificates.

use flowfront::{Column, Command, Control, Network, NetworkBuilder, Problem, scenarios, verify};

/// Arcs, each with its capacity and two costs.
struct Draft {
    random: oorandom::Rand32,
    network: NetworkBuilder,
    columns: [Column; 3],
}

impl Draft {
    fn new() -> Self {
        Self { random: oorandom::Rand32::new(1), network: Network::builder(), columns: Default::default() }
    }

    fn draw(&mut self, range: std::ops::Range<u32>) -> i64 {
        self.random.rand_range(range).into()
    }

    fn arc(&mut self, tail: usize, head: usize, values: [i64; 3]) {
        self.network.arcs([(tail.to_string(), head.to_string())]);
        self.columns.iter_mut().zip(values).for_each(|(column, value)| column.push(value.into()));
    }

    fn problem(mut self, supplies: impl IntoIterator<Item = (usize, i64)>) -> Problem {
        let [capacities, first, second] = self.columns;
        self.network.capacities(capacities).column("first", first).column("second", second);
        for (node, supply) in supplies {
            self.network.supply(&node.to_string(), supply);
        }
        Problem::builder(self.network.build().unwrap()).build().unwrap()
    }
}

/// A long grid, whose trees are deep, that ships `amount` along each row.
fn corridor(amount: i64) -> Problem {
    let (mut draft, width, nodes) = (Draft::new(), 6, 6000);
    for node in 0..nodes {
        for next in [node + width, node + 1].into_iter().filter(|&next| next < nodes) {
            for (tail, head) in [(node, next), (next, node)] {
                let values = [draft.draw(3..7), draft.draw(1..30), draft.draw(1..4)];
                draft.arc(tail, head, values);
            }
        }
    }
    draft.problem((0..width).flat_map(|row| [(row, amount), (nodes - 1 - row, -amount)]))
}

/// Single units for a few centres, whose subtrees are huge.
fn clusters() -> Problem {
    let (mut draft, centres, points) = (Draft::new(), 4, 6000);
    for point in centres..centres + points {
        for centre in 0..centres {
            let values = [1, draft.draw(1..40) + 5 * centre as i64, draft.draw(1..5)];
            draft.arc(point, centre, values);
        }
    }
    let supply = |node| if node < centres { -((points / centres) as i64) } else { 1 };
    draft.problem((0..centres + points).map(|node| (node, supply(node))))
}

/// The same lanes on every day, so that many cycles cost nearly nothing.
fn periods() -> Problem {
    let (mut draft, sites, days) = (Draft::new(), 30, 50);
    let source = sites * days;
    let lanes: Vec<_> = (0..4 * sites).map(|_| [0..sites as u32, 50..500, 50..500].map(|it| draft.draw(it))).collect();
    for node in 0..source {
        let (site, tomorrow) = (node % sites, node - node % sites + sites);
        if tomorrow < source {
            draft.arc(node, node + sites, [200, 5, 1]);
            for &[to, first, second] in &lanes[4 * site..4 * site + 4] {
                let values = [draft.draw(20..80), first + draft.draw(0..20), second];
                draft.arc(node, tomorrow + to as usize, values);
            }
        }
        let values = if site < 3 { [150, draft.draw(100..300), draft.draw(100..300)] } else { [9, 5000, 5000] };
        draft.arc(source, node, values);
    }
    let demands: Vec<_> = (0..source).filter(|node| node % sites >= 20).map(|node| (node, -9)).collect();
    let total = 9 * demands.len() as i64;
    draft.problem(demands.into_iter().chain([(source, total)]))
}

fn assert_proven(problem: &Problem, methods: &[&str]) {
    let control = Control::default().with_threads(1);
    let outcome = flowfront::front(problem, &control).unwrap();
    let used = control.statistics().methods;
    assert!(methods.iter().all(|method| used.contains(method)), "{used:?}");
    let verdict = verify(problem, Command::Front, &outcome, &Control::default());
    assert_eq!((outcome.status(), verdict.faults, verdict.unproved), ("complete", vec![], vec![]));
    let from_both_ends = flowfront::front(problem, &Control::default().with_threads(2)).unwrap();
    assert!(outcome.points().iter().map(|it| &it.values).eq(from_both_ends.points().iter().map(|it| &it.values)));
}

#[test]
fn a_deep_tree_is_packed() {
    assert_proven(&corridor(3), &["shortest-path start", "two-level tree", "shortlist pricing"]);
}

#[test]
fn a_wide_tree_is_packed() {
    assert_proven(&clusters(), &["two-level tree"]);
}

#[test]
fn cheap_cycles_get_tight_lists() {
    assert_proven(&periods(), &["tight candidate lists"]);
}

#[test]
fn a_scenario_starts_from_the_flow_of_its_base() {
    let (base, less) = (corridor(3), corridor(2));
    let (control, cold) = (Control::default(), Control::default());
    let outcomes = scenarios(Command::Solve, &[base, less.clone()], &control);
    let [warm, from_cold] =
        [outcomes[1].as_ref().unwrap(), &flowfront::solve(&less, &cold).unwrap()].map(|it| it.points()[0].clone());
    assert_eq!(warm.values, from_cold.values);
    assert!(control.statistics().methods.contains(&"warm start") && !cold.statistics().methods.contains(&"warm start"));
}
