//! A tree node's region on a front with segments: the ranges of positions at which it may still beat the envelope.
//!
//! The invariant: take any solution, and any point that it dominates and the envelope does not. Then some open node
//! holds both the solution and the point's position. A hyperplane keeps that, since it cuts only where the boundary
//! lies strictly under it, and so does branching, since the children cover their parent.

use std::sync::Arc;

use super::boundary::{Boundary, Corner};
use crate::mip::{BoundingHyperplane, Region};

/// A region that spans more designs than this is split, since one tree would branch badly for most of them.
const MOST_DESIGNS: usize = 2;
/// The hyperplanes that are kept to bound what a stopped run is missing.
const MOST_HYPERPLANES: usize = 12;

pub(crate) const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Clone)]
pub(crate) struct Stretches {
    /// Disjoint and rising.
    pub ranges: Vec<[f64; 2]>,
    pub boundary: Arc<Boundary>,
    /// The latest that were proven, the last one last.
    pub hyperplanes: Vec<Arc<BoundingHyperplane>>,
}

impl Stretches {
    pub fn all(boundary: Arc<Boundary>) -> Self {
        Self { ranges: vec![EVERYWHERE], boundary, hyperplanes: Vec::new() }
    }

    pub fn corners(&self) -> impl Iterator<Item = Corner> {
        self.ranges.iter().flat_map(|&range| self.boundary.along(range))
    }

    /// The number of designs whose parts of the envelope it touches.
    fn design_count(&self) -> usize {
        let (mut count, mut last) = (0, None);
        for [first, end] in self.ranges.iter().map(|range| range.map(|position| self.boundary.at(position).design)) {
            count += end - first + usize::from(last.replace(end) != Some(first));
        }
        count
    }

    /// The corner to bound it at next: the furthest above the last hyperplane, or the middle one if it is wide.
    pub fn next_corner(&self) -> Option<Corner> {
        let Some(hyperplane) = self.hyperplanes.last().filter(|_| self.design_count() <= MOST_DESIGNS) else {
            return self.middle();
        };
        let height =
            |corner: &Corner| corner.point[0] * hyperplane.weights[0] + corner.point[1] * hyperplane.weights[1];
        self.corners().max_by(|a, b| height(a).total_cmp(&height(b)))
    }

    /// A corner in the middle, by count of designs, at which the design changes if there is one.
    fn middle(&self) -> Option<Corner> {
        let corners: Vec<_> = self.corners().collect();
        let changes: Vec<_> = corners.windows(2).filter(|pair| pair[0].design != pair[1].design).collect();
        changes.get(changes.len() / 2).map(|pair| pair[0]).or(corners.get(corners.len() / 2).copied())
    }

    /// Takes out its later half by count of designs, if it has too many and floats can tell them apart. The cut goes
    /// through the middle of one design's part, since the boundary is deepest where two designs meet.
    pub fn split_off(&mut self) -> Option<Self> {
        let count = Some(self.design_count()).filter(|&count| count > MOST_DESIGNS)?;
        let corners: Vec<_> = self.corners().collect();
        let designs: Vec<_> = corners.chunk_by(|a, b| a.design == b.design).collect();
        let middle = designs[designs.len() / 2];
        let cut = f64::midpoint(middle[0].position, middle[middle.len() - 1].position);
        let halves = [[f64::NEG_INFINITY, cut], [cut, f64::INFINITY]].map(|side| {
            let mut half = self.clone();
            half.intersect(&[side]);
            half
        });
        let [earlier, later] = halves.iter().all(|half| half.design_count() < count).then_some(halves)?;
        *self = earlier;
        Some(later)
    }

    /// `others` must be disjoint and rising.
    pub fn intersect(&mut self, others: &[[f64; 2]]) {
        let overlaps =
            self.ranges.iter().flat_map(|own| others.iter().map(|other| [own[0].max(other[0]), own[1].min(other[1])]));
        self.ranges = overlaps.filter(|[from, to]| from <= to).collect();
    }
}

/// Appends a range, or joins it to the last if they overlap.
pub(crate) fn extend(ranges: &mut Vec<[f64; 2]>, range: [f64; 2]) {
    match ranges.last_mut() {
        Some(last) if range[0] <= last[1] => last[1] = last[1].max(range[1]),
        _ => ranges.push(range),
    }
}

impl Region for Stretches {
    fn cut_off(&mut self, hyperplane: &BoundingHyperplane) -> f64 {
        let (mut point, margin) = (self.boundary.frame.upper.clone(), self.boundary.margin);
        let (mut kept, mut greatest) = (Vec::new(), f64::NEG_INFINITY);
        for &range in &self.ranges {
            let mut before: Option<(f64, f64)> = None;
            for corner in self.boundary.along(range) {
                point[..2].copy_from_slice(&corner.point);
                let (to, slack) = (corner.position, hyperplane.slack(&point));
                greatest = greatest.max(slack);
                let Some((from, earlier)) = before.replace((to, slack)) else { continue };
                // The slack is linear between corners. If either end's is infinite, this is NaN and cuts nothing.
                let zero = from + (to - from) * (earlier / (earlier - slack)) + 0.0 * (earlier - slack);
                match (earlier >= 0.0, slack >= 0.0) {
                    (true, true) => extend(&mut kept, [from, to]),
                    (true, false) => extend(&mut kept, [from, to.min(zero + margin)]),
                    (false, true) => extend(&mut kept, [from.max(zero - margin), to]),
                    (false, false) => {}
                }
            }
        }
        self.ranges = kept;
        self.hyperplanes.drain(..self.hyperplanes.len().saturating_sub(MOST_HYPERPLANES));
        self.hyperplanes.push(Arc::new(hyperplane.clone()));
        greatest
    }

    fn clear(&mut self) {
        self.ranges.clear();
    }

    fn cutoff(&self) -> f64 {
        0.001
    }

    fn position(&self) -> f64 {
        self.ranges.first().map_or(f64::NEG_INFINITY, |range| range[0])
    }
}
