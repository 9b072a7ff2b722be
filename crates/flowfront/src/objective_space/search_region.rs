//! The part of objective space in which a nondominated point may still be missing.
//!
//! Every objective is minimised. The points that no known point weakly dominates form the *search region*. It is
//! a union of *search zones*, one for each *local upper bound* (Klamroth, Lacour and Vanderpooten, 2015).
//!
//! **Bounds are strict:** the zone of `u` holds the points that are below `u` in every objective. So the greatest
//! integer point of a zone is `u − 1`. A zone is *open* until a method proves that it holds no feasible point, and
//! closes it.

use super::staircase::Staircase;

pub(crate) fn weakly_dominates<V: Ord>(a: &[V], b: &[V]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// Whether `point` lies in the search zone of `bound`.
pub(crate) fn is_in_zone<V: Ord>(point: &[V], bound: &[V]) -> bool {
    point.iter().zip(bound).all(|(value, bound)| value < bound)
}

/// The local upper bounds for any number of objectives.
#[derive(Clone, Debug)]
pub(crate) struct SearchRegion<V> {
    dimension: usize,
    /// `dimension` values for each bound.
    open: Vec<V>,
    /// Kept so that no part of a closed zone comes back as a zone of its own.
    closed: Vec<V>,
}

impl<V: Ord + Clone> SearchRegion<V> {
    /// The union of the zones of `bounds`, which are given end to end.
    pub fn new(dimension: usize, bounds: Vec<V>) -> Self {
        Self { dimension, open: bounds, closed: Vec::new() }
    }

    /// The number of objectives.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    pub fn open_bounds(&self) -> impl Iterator<Item = &[V]> {
        self.open.chunks_exact(self.dimension)
    }

    pub fn closed_bounds(&self) -> impl Iterator<Item = &[V]> {
        self.closed.chunks_exact(self.dimension)
    }

    /// Closes each zone that `is_empty` proves to hold no feasible point.
    pub fn close_if(&mut self, is_empty: &dyn Fn(&[V]) -> bool) {
        for index in (0..self.open.len() / self.dimension).rev() {
            let bound = &self.open[index * self.dimension..][..self.dimension];
            if is_empty(bound) {
                self.closed.extend_from_slice(bound);
                swap_remove_row(&mut self.open, index, self.dimension);
            }
        }
    }

    /// Takes out all that `point` weakly dominates. Returns whether it lay in an open zone.
    ///
    /// Each bound above the point gives way to its projections onto the point, one for each objective. A
    /// projection is redundant if another bound is at least as high; that one is a projection in the same
    /// objective, or an old bound that the point touches (redundancy elimination, in the paper).
    pub fn update(&mut self, point: &[V]) -> bool {
        let (mut above, mut touching) = (Vec::new(), Vec::new());
        for index in (0..self.open.len() / self.dimension).rev() {
            let bound = &self.open[index * self.dimension..][..self.dimension];
            if is_in_zone(point, bound) {
                above.push(bound.to_vec());
                swap_remove_row(&mut self.open, index, self.dimension);
            } else if weakly_dominates(point, bound) {
                touching.push(bound.to_vec());
            }
        }
        if above.is_empty() {
            return false;
        }
        touching.extend(self.closed_bounds().filter(|bound| weakly_dominates(point, bound)).map(<[V]>::to_vec));
        for objective in 0..self.dimension {
            let mut projections = above.clone();
            projections.iter_mut().for_each(|bound| bound[objective] = point[objective].clone());
            for (index, bound) in projections.iter().enumerate() {
                let covers = |(other_index, other): (usize, &Vec<V>)| {
                    weakly_dominates(bound, other) && (bound != other || other_index > index)
                };
                if !projections.iter().chain(&touching).enumerate().any(covers) {
                    self.open.extend_from_slice(bound);
                }
            }
        }
        true
    }
}

pub(super) fn swap_remove_row<V>(rows: &mut Vec<V>, index: usize, width: usize) {
    let last = rows.len() - width;
    (0..width).for_each(|column| rows.swap(index * width + column, last + column));
    rows.truncate(last);
}

/// The search region between the first and the last of some points with two objectives, each with an item.
/// Its local upper bounds are the local nadir points, so they need no list of their own.
pub(crate) struct PlanarSearchRegion<V, T> {
    /// With each item, whether the zone between its point and the next is closed.
    points: Staircase<V, (T, bool)>,
}

impl<V: Ord + Copy, T: Default> PlanarSearchRegion<V, T> {
    pub fn between(ends: [[V; 2]; 2]) -> Self {
        Self { points: ends.into_iter().map(|end| (end, Default::default())).collect() }
    }

    /// The number of points, the ends included.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub fn weakly_dominates(&self, point: [V; 2]) -> bool {
        self.points.weakly_dominates(point)
    }

    /// Adds a point that none held weakly dominates.
    pub fn insert(&mut self, point: [V; 2], item: T) {
        self.points.insert(point, (item, false));
    }

    /// The local ideal point and the local upper bound of each open zone, by rising first objective.
    pub fn open_zones(&self) -> impl Iterator<Item = [[V; 2]; 2]> {
        let zones = self.points.zones().zip(self.points.steps());
        zones.filter(|(_, (_, (_, is_closed)))| !is_closed).map(|(zone, _)| zone)
    }

    /// Closes the zone that `bound`, or a part of it with this bound, belongs to.
    pub fn close(&mut self, bound: [V; 2]) {
        if let Some((_, is_closed)) = self.points.item_before(bound[0]) {
            *is_closed = true;
        }
    }

    pub fn into_points(self) -> impl Iterator<Item = ([V; 2], T)> {
        self.points.into_steps().into_iter().map(|(point, (item, _))| (point, item))
    }
}
