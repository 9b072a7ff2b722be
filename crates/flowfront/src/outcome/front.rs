//! A sequence of points, with their flows held as changes.

use std::collections::BTreeMap;

use super::{Activity, Point};
use crate::Number;

/// A facet of the front: no flow has a smaller weighted sum than its points.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facet {
    /// Its normal. A maximised criterion enters the sum negated.
    pub weights: Vec<Number>,
    /// The indices of the extreme points on it.
    pub points: Vec<usize>,
}

/// The points of an answer, best first by the first criterion, then the second, and so on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Front {
    /// The points.
    pub points: Vec<Point>,
    /// For an approximate or partial front, a proven bound on its distance from the true one.
    /// For flows it is a share of each criterion's range; for routes, of each value.
    pub gap: Option<Number>,
    /// For a partial front: whatever is missing is no better, in every criterion, than one of these.
    pub bounds: Vec<Vec<Number>>,
    /// The facets of a front of linear criteria.
    pub facets: Vec<Facet>,
    /// For each stage of `solve`, the arcs that it froze at a bound. With weights the weighted sum
    /// is the first stage; the criteria follow.
    pub frozen: Vec<Vec<u32>>,
    /// The amount shipped, when the problem asks for as much as possible.
    pub amount: Option<Number>,
}

impl Front {
    /// A front of these points.
    pub fn new(points: Vec<Point>) -> Self {
        Self { points, ..Self::default() }
    }

    /// The points.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The nonzero `(arc, flow)` pairs of the point at `index`, by rising arc; `None` past the end.
    ///
    /// This replays the changes up to that point; [`Self::flows`] visits all points in one pass.
    pub fn flow(&self, index: usize) -> Option<Vec<(u32, Number)>> {
        self.replayed(index, |point| &point.changes)
    }

    /// The nonzero `(arc, flow)` pairs of each point in turn.
    pub fn flows(&self) -> impl Iterator<Item = Vec<(u32, Number)>> + '_ {
        self.points.iter().scan(Replay(BTreeMap::new()), |flow, point| {
            flow.advance(&point.changes);
            Some(flow.to_vec())
        })
    }

    /// The activities of the point at `index` whose amounts are not zero, in rising order; `None` past the end.
    pub fn activities(&self, index: usize) -> Option<Vec<(Activity, Number)>> {
        self.replayed(index, |point| &point.activities)
    }

    fn replayed<K: Copy + Ord>(&self, index: usize, changes: fn(&Point) -> &[(K, Number)]) -> Option<Vec<(K, Number)>> {
        let mut amounts = Replay(BTreeMap::new());
        self.points.get(..index.checked_add(1)?)?.iter().for_each(|point| amounts.advance(changes(point)));
        Some(amounts.to_vec())
    }

    /// With two criteria: how much of the first is given up for each unit of the second that is
    /// gained, on the step from the point at `index` to the next. The gap beside a segment has no price.
    pub fn step_price(&self, index: usize) -> Option<Number> {
        let (here, next) = (self.points.get(index)?, self.points.get(index + 1)?);
        let ends_segment = index.checked_sub(1).is_some_and(|before| self.points[before].joined);
        if !here.joined && (ends_segment || next.joined) {
            return None;
        }
        let ([first, second], [next_first, next_second]) = (&here.values[..], &next.values[..]) else { return None };
        Some((next_first - first).checked_div(&(next_second - second))?.abs())
    }
}

struct Replay<'a, K>(BTreeMap<K, &'a Number>);

impl<'a, K: Copy + Ord> Replay<'a, K> {
    fn advance(&mut self, changes: &'a [(K, Number)]) {
        for (key, amount) in changes {
            if amount.is_zero() {
                self.0.remove(key);
            } else {
                self.0.insert(*key, amount);
            }
        }
    }

    fn to_vec(&self) -> Vec<(K, Number)> {
        self.0.iter().map(|(&key, &amount)| (key, amount.clone())).collect()
    }
}
