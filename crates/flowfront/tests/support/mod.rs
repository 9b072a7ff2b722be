//! Small random networks, and brute force on them. Shares no code with the solvers.

// Each test program uses its own part of this module.
#![allow(dead_code)]

use std::ops::RangeInclusive;

use flowfront::{Column, Control, Network, NetworkBuilder, Number, Outcome, Problem, ProblemBuilder};
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, RngSeed, TestRng};

fn setting(name: &str) -> u32 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(1)
}

/// `cases` seeded cases. `FLOWFRONT_ROUNDS` multiplies their number, and `FLOWFRONT_SEED` picks others.
pub fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(setting("FLOWFRONT_SEED").into());
    ProptestConfig {
        cases: cases * setting("FLOWFRONT_ROUNDS"),
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

/// Like [`config`], for tests that roll their own [`Dice`].
pub fn seeds(cases: u32) -> std::ops::Range<u64> {
    let first = u64::from(setting("FLOWFRONT_SEED")) << 32;
    first..first + u64::from(cases * setting("FLOWFRONT_ROUNDS"))
}

pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub fn roll(&mut self, least: i64, most: i64) -> i64 {
        least + (self.0.next_u64() % (most - least + 1) as u64) as i64
    }

    pub fn one_in(&mut self, count: i64) -> bool {
        self.roll(1, count) == 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.roll(1, choices.len() as i64) as usize - 1]
    }
}

/// Ends a run that would hang, so that the test can name its case.
pub fn guarded(count: usize) -> Control {
    threads(count).with_time_limit(std::time::Duration::from_secs(30))
}

pub fn threads(count: usize) -> Control {
    Control::default().with_threads(count)
}

#[derive(Clone, Debug)]
pub struct Arc {
    pub tail: usize,
    pub head: usize,
    pub lower: i64,
    pub capacity: i64,
    /// Columns c1, c2, …
    pub costs: Vec<i64>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub supply: Vec<i64>,
    pub arcs: Vec<Arc>,
}

/// Feasible networks with ties, loops, parallel arcs, lower bounds and zero capacities.
pub fn cases(
    nodes: RangeInclusive<usize>,
    arcs: RangeInclusive<usize>,
    most_capacity: i64,
    columns: RangeInclusive<usize>,
    costs: RangeInclusive<i64>,
) -> impl Strategy<Value = Case> {
    (nodes, columns).prop_flat_map(move |(nodes, columns)| {
        let costs = prop::collection::vec(costs.clone(), columns);
        let arc = (0..nodes, 0..nodes, 0..=most_capacity, 0..=most_capacity, 0..8_i64, costs);
        prop::collection::vec(arc, arcs.clone()).prop_map(move |drawn| {
            let mut case = Case { supply: vec![0; nodes], arcs: Vec::new() };
            for (tail, head, a, b, luck, costs) in drawn {
                let (flow, capacity) = (a.min(b), a.max(b));
                case.supply[tail] += flow;
                case.supply[head] -= flow;
                case.arcs.push(Arc { tail, head, lower: if luck == 7 { flow } else { 0 }, capacity, costs });
            }
            case
        })
    })
}

impl Case {
    pub fn columns(&self) -> usize {
        self.arcs[0].costs.len()
    }

    pub fn builder(&self) -> NetworkBuilder {
        let mut builder = NetworkBuilder::numbered(self.supply.len());
        for arc in &self.arcs {
            builder.arc(arc.tail, arc.head);
        }
        builder.lower_bounds(self.column(|arc| arc.lower)).capacities(self.column(|arc| arc.capacity));
        for index in 0..self.columns() {
            builder.column(format!("c{}", index + 1), self.column(|arc| arc.costs[index]));
        }
        for (node, &supply) in self.supply.iter().enumerate() {
            builder.supply(&(node + 1).to_string(), supply);
        }
        builder
    }

    pub fn column(&self, entry: impl Fn(&Arc) -> i64) -> Column {
        self.arcs.iter().map(entry).collect()
    }

    pub fn network(&self) -> Network {
        self.builder().build().unwrap()
    }

    pub fn problem(&self) -> ProblemBuilder {
        Problem::builder(self.network())
    }

    /// The same network with its amounts and its costs multiplied, to reach the wide kernels.
    pub fn magnified(&self, amounts: i64, costs: i64) -> Self {
        let magnify = |arc: &Arc| Arc {
            lower: arc.lower * amounts,
            capacity: arc.capacity * amounts,
            costs: arc.costs.iter().map(|cost| cost * costs).collect(),
            ..*arc
        };
        Self {
            supply: self.supply.iter().map(|supply| supply * amounts).collect(),
            arcs: self.arcs.iter().map(magnify).collect(),
        }
    }

    /// Every feasible whole-number flow. All extreme flows are among them.
    pub fn flows(&self) -> Vec<Vec<i64>> {
        let mut found = Vec::new();
        self.extend(&mut Vec::new(), &mut self.supply.clone(), &mut found);
        found
    }

    fn extend(&self, flow: &mut Vec<i64>, unshipped: &mut [i64], found: &mut Vec<Vec<i64>>) {
        let rest = &self.arcs[flow.len()..];
        let can_balance = |(node, &amount): (usize, &i64)| {
            let most = |end: fn(&Arc) -> usize| {
                rest.iter().filter(|arc| end(arc) == node).map(|arc| arc.capacity).sum::<i64>()
            };
            amount <= most(|arc| arc.tail) && -amount <= most(|arc| arc.head)
        };
        if !unshipped.iter().enumerate().all(can_balance) {
            return;
        }
        let Some(arc) = rest.first() else { return found.push(flow.clone()) };
        for amount in arc.lower..=arc.capacity {
            flow.push(amount);
            unshipped[arc.tail] -= amount;
            unshipped[arc.head] += amount;
            self.extend(flow, unshipped, found);
            unshipped[arc.tail] += amount;
            unshipped[arc.head] -= amount;
            flow.pop();
        }
    }

    /// Each column's total of cost × flow.
    pub fn totals(&self, flow: &[i64]) -> Vec<i64> {
        (0..self.columns())
            .map(|index| self.arcs.iter().zip(flow).map(|(arc, amount)| arc.costs[index] * amount).sum())
            .collect()
    }

    /// The nondominated totals of whole-number flows, in order.
    pub fn integer_front(&self) -> Vec<Vec<i64>> {
        nondominated(self.flows().iter().map(|flow| self.totals(flow)).collect())
    }

    /// Each point's flow on every arc, after checking its bounds and conservation.
    pub fn checked_flows(&self, outcome: &Outcome) -> Vec<Vec<Number>> {
        let check = |used: Vec<(u32, Number)>| {
            let mut flow = vec![Number::ZERO; self.arcs.len()];
            used.into_iter().for_each(|(arc, amount)| flow[arc as usize] = amount);
            let mut unshipped: Vec<_> = self.supply.iter().map(|&supply| Number::from(supply)).collect();
            for (arc, amount) in self.arcs.iter().zip(&flow) {
                assert!(
                    Number::from(arc.lower) <= *amount && *amount <= Number::from(arc.capacity),
                    "{amount} on {arc:?}"
                );
                unshipped[arc.tail] = &unshipped[arc.tail] - amount;
                unshipped[arc.head] = &unshipped[arc.head] + amount;
            }
            assert!(unshipped.iter().all(Number::is_zero), "flow is not conserved: {unshipped:?}");
            flow
        };
        outcome.front().expect("the case is feasible").flows().map(check).collect()
    }

    /// Checks that each point's flow is feasible and worth its values, the criteria being c1, c2, …
    pub fn audit(&self, outcome: &Outcome) {
        for (point, flow) in outcome.points().iter().zip(self.checked_flows(outcome)) {
            for (index, value) in point.values.iter().enumerate() {
                let terms = self.arcs.iter().zip(&flow).map(|(arc, amount)| amount * &Number::from(arc.costs[index]));
                assert_eq!(*value, terms.fold(Number::ZERO, |sum, term| &sum + &term));
            }
        }
    }
}

/// The distinct points that no other dominates, in order.
pub fn nondominated<V: Ord>(mut points: Vec<Vec<V>>) -> Vec<Vec<V>> {
    points.sort();
    let mut kept: Vec<Vec<V>> = Vec::new();
    for point in points {
        if !kept.iter().any(|other| other.iter().zip(&point).all(|(a, b)| a <= b)) {
            kept.push(point);
        }
    }
    kept
}

/// Positive if `middle` lies below the line from `left` to `right`, zero if on it.
pub fn depth_below(left: &[i64], middle: &[i64], right: &[i64]) -> i64 {
    (middle[0] - left[0]) * (right[1] - left[1]) - (middle[1] - left[1]) * (right[0] - left[0])
}

/// The vertices of the lower hull of an ordered two-criteria front.
pub fn hull(front: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let mut hull: Vec<Vec<i64>> = Vec::new();
    for point in front {
        while matches!(&hull[..], [.., left, middle] if depth_below(left, middle, point) <= 0) {
            hull.pop();
        }
        hull.push(point.clone());
    }
    hull
}

/// The points' values, which must be whole numbers.
pub fn values(outcome: &Outcome) -> Vec<Vec<i64>> {
    outcome.points().iter().map(|point| whole(&point.values)).collect()
}

pub fn whole(numbers: &[Number]) -> Vec<i64> {
    numbers.iter().map(|number| number.to_i64().expect("a whole number")).collect()
}

pub fn weighted(weights: &[i64], values: &[i64]) -> i64 {
    weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
}
