//! The upper bound set, in floats: the envelope, with the limits as a box around it. The search region lies under it.
//!
//! A point's *position* is its first value less its second, each in its scale. It is constant along a diagonal, and
//! rises along the boundary, whose level and upright parts included. A better envelope only slides the boundary's
//! points down their diagonals, so a range of positions keeps its meaning throughout the search.
//!
//! **Rounding.** Positions and points along the boundary are off by a few units of roundoff in the largest scaled
//! value. The boundary is raised, and every computed range widened, by a margin of 64 such units.

use std::sync::Arc;

use crate::mip::ReferencePoint;
use crate::objective_space::Envelope;

/// The scales and limits of a search, which are fixed once its tree has a root.
pub(crate) struct Frame {
    pub scales: [f64; 2],
    /// Floats below all values of the criteria.
    pub lower: [f64; 2],
    /// Floats above all values within the limits, for every objective.
    pub upper: Vec<f64>,
    /// The share of each criterion's range by which an approximation lowers the boundary.
    pub tolerance: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Corner {
    pub position: f64,
    pub point: [f64; 2],
    /// How often the design has changed up to here.
    pub design: usize,
}

pub(crate) struct Boundary {
    pub frame: Arc<Frame>,
    corners: Vec<Corner>,
    /// In scaled units.
    pub margin: f64,
    /// By how much it lies under the envelope in each criterion.
    pub shift: [f64; 2],
}

impl Boundary {
    pub fn new<T>(envelope: &Envelope<T>, frame: &Arc<Frame>) -> Self {
        let Frame { scales, lower, upper, tolerance } = &**frame;
        let outline = envelope.outline();
        // Corners after the first lowest one are dominated, and do not count towards the range.
        let lowest = outline.iter().min_by(|a, b| a.0[1].total_cmp(&b.0[1]));
        let [first, last] = [outline.first(), lowest].map(|end| end.map_or([upper[0], upper[1]], |end| end.0));
        let ranges = [last[0] - first[0], first[1] - last[1]];
        let shift = ranges.map(|range| if range.is_finite() { tolerance * range } else { 0.0 });
        let mut points = vec![([lower[0].min(first[0]) - shift[0], upper[1]], 0), ([first[0] - shift[0], upper[1]], 0)];
        let mut design = 0;
        for (index, (point, polyline)) in outline.iter().enumerate() {
            design += usize::from(index > 0 && !Arc::ptr_eq(polyline, outline[index - 1].1));
            points.push(([point[0] - shift[0], point[1] - shift[1]], design));
        }
        points.extend([last[1], lower[1].min(last[1])].map(|second| ([upper[0], second - shift[1]], design)));
        let size =
            |&([first, second], _): &([f64; 2], usize)| (first / scales[0]).abs().max((second / scales[1]).abs());
        let (margin, mut position) =
            (32.0 * f64::EPSILON * points.iter().map(size).fold(1.0, f64::max), f64::NEG_INFINITY);
        let corner = |(point, design): ([f64; 2], usize)| {
            position = position.max(frame.position(point));
            Corner { position, point: [0, 1].map(|index| point[index] + margin * scales[index]), design }
        };
        Self { corners: points.into_iter().map(corner).collect(), frame: frame.clone(), margin, shift }
    }

    /// Its point at `position`, or its nearer end.
    pub fn at(&self, position: f64) -> Corner {
        let after = self.corners.partition_point(|corner| corner.position <= position);
        let (from, to) = (self.corners[after.max(1) - 1], self.corners[after.min(self.corners.len() - 1)]);
        let share =
            if to.position > from.position { (position - from.position) / (to.position - from.position) } else { 0.0 };
        let point = [0, 1].map(|index| from.point[index] + share * (to.point[index] - from.point[index]));
        Corner { position: position.clamp(from.position, to.position), point, ..from }
    }

    /// The ends of a range of positions, and the corners between.
    pub fn along(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = Corner> {
        let inner = self.corners[self.corners.partition_point(|corner| corner.position <= from)..].iter();
        [self.at(from)].into_iter().chain(inner.copied().take_while(move |it| it.position < to)).chain([self.at(to)])
    }
}

impl Frame {
    pub fn position(&self, [first, second]: [f64; 2]) -> f64 {
        first / self.scales[0] - second / self.scales[1]
    }

    /// A point of the boundary, with the limits on the other objectives.
    pub fn reference(&self, point: [f64; 2]) -> ReferencePoint {
        ReferencePoint { values: point.iter().chain(&self.upper[2..]).copied().collect(), shifted: 0..2 }
    }
}
