//! Sets of segments and points with two criteria, compared as the sets of values that they weakly dominate.

use std::collections::BTreeSet;

use flowfront::{Class, Number};

use super::{Costs, mix, ratio};
use crate::support::nondominated;

/// Chains of joined points. Along a chain the first cost rises and the second falls.
pub struct Envelope(pub Vec<Vec<Costs>>);

pub fn middle(from: &[Number], to: &[Number]) -> Costs {
    mix(from, to, &ratio(&1.into(), &2.into()))
}

/// The vertices of the convex front of the mixes of these points.
pub fn convex_front(points: Vec<Costs>) -> Vec<Costs> {
    let mut chain: Vec<Costs> = Vec::new();
    for point in nondominated(points) {
        while matches!(&chain[..], [.., left, last] if height(left, &point, &last[0]) <= last[1]) {
            chain.pop();
        }
        chain.push(point);
    }
    chain
}

/// The second cost on the line through two points, where the first is `at`.
pub fn height(left: &Costs, right: &Costs, at: &Number) -> Number {
    &left[1] + &ratio(&(&(&right[1] - &left[1]) * &(at - &left[0])), &(&right[0] - &left[0]))
}

impl Envelope {
    pub fn of_regions(regions: &[Vec<Costs>]) -> Self {
        let chains: BTreeSet<_> = regions.iter().cloned().map(convex_front).collect();
        Self(chains.into_iter().collect())
    }

    /// The least second cost where the first is at most `at`; or its limit as the first rises to `at`.
    pub fn least(&self, at: &Number, from_left: bool) -> Option<Number> {
        let of_chain = |chain: &Vec<Costs>| {
            let passed = chain.partition_point(|point| point[0] < *at || (!from_left && point[0] == *at));
            let left = &chain[passed.checked_sub(1)?];
            Some(chain.get(passed).map_or(left[1].clone(), |right| height(left, right, at)))
        };
        self.0.iter().filter_map(of_chain).min()
    }

    pub fn dominates(&self, point: &Costs) -> bool {
        let is_as_low = |other: &Costs| other[0] < point[0] && other[1] <= point[1];
        self.least(&point[0], false).is_some_and(|least| least < point[1]) || self.0.iter().flatten().any(is_as_low)
    }

    /// Between neighbours among these first costs, each chain of either envelope is a line.
    fn breakpoints<'a>(&'a self, other: &'a Self) -> BTreeSet<&'a Number> {
        self.0.iter().chain(&other.0).flatten().map(|point| &point[0]).collect()
    }

    /// A value of `other` that nothing here is as good as. Between breakpoints the least of lines is concave, so the
    /// ends decide wherever this envelope is one line; the middle is tried too.
    pub fn uncovered(&self, other: &Self) -> Option<Costs> {
        let breakpoints: Vec<_> = self.breakpoints(other).into_iter().cloned().collect();
        let middles = breakpoints.windows(2).map(|pair| (middle(&pair[..1], &pair[1..]).remove(0), false));
        let ends = breakpoints.iter().flat_map(|at| [(at.clone(), false), (at.clone(), true)]);
        ends.chain(middles).find_map(|(at, from_left)| {
            let wanted = other.least(&at, from_left)?;
            self.least(&at, from_left).is_none_or(|least| least > wanted).then(|| vec![at, wanted])
        })
    }

    /// Whether nothing here dominates a value strictly between the ends of a falling segment.
    pub fn spares(&self, left: &Costs, right: &Costs) -> bool {
        let inner = self.breakpoints(self).into_iter().filter(|&at| left[0] < *at && *at < right[0]);
        let places = inner.map(|at| (at, false)).chain([(&left[0], false), (&right[0], true)]);
        places
            .into_iter()
            .all(|(at, from_left)| self.least(at, from_left).is_none_or(|it| it >= height(left, right, at)))
    }

    pub fn class(&self, point: &Costs) -> Class {
        let hull = Self(vec![convex_front(self.0.concat())]);
        match (hull.0[0].contains(point), hull.dominates(point)) {
            (true, _) => Class::Extreme,
            (_, false) => Class::Supported,
            (_, true) => Class::Unsupported,
        }
    }
}
