//! From a finished or stopped search to solutions in order, with their weights, regions, facets and gap.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::search::Search;
use crate::control::parallel;
use crate::num::vector::{compare_shares, dot};
use crate::objective_space::{Polytope, WeightRounding};
use crate::reduce::{Sink, Solution, Status, Summary};
use crate::{Class, Detail};

/// Solutions are made in parallel, this many at a time.
const BATCH: usize = 256;
const FACETS_PER_CHECK: usize = 4096;

impl Search<'_> {
    pub fn report(mut self, sink: Sink) -> Summary {
        let mut summary = self.summary();
        let regions = (summary.status == Status::Complete).then(|| self.polytope.regions(self.points.len()));
        if regions.is_none() {
            // If memory has run out, this makes room for the solutions.
            self.polytope = Polytope::default();
        }
        let region = |point: u32| regions.as_ref().map(|regions| &regions[point as usize][..]);
        let is_wanted = |point: &u32| region(*point).is_none_or(|region| !region.is_empty());
        let mut order: Vec<_> = (0..self.points.len() as u32).filter(is_wanted).collect();
        let values = |point: u32| &self.points[point as usize].values;
        order.sort_by_cached_key(|&point| (values(point)[0].floor(), values(point)));
        let rounding = WeightRounding::new(self.question.units.iter().cloned());
        for batch in order.chunks(BATCH) {
            let solutions = parallel::map(batch, |&point| self.solution(point, region(point), &rounding));
            solutions.into_iter().for_each(&mut *sink);
        }
        if regions.is_some() && self.question.detail >= Detail::Weights {
            summary.facets = self.facets(&order).unwrap_or_else(|| {
                self.control.warn("the run was stopped before the facets of the front were listed");
                Vec::new()
            });
        }
        summary
    }

    fn summary(&self) -> Summary {
        if self.question.allowed_gap().is_none() && !self.is_stopped {
            return Summary::complete_if(true);
        }
        let gap = self.gap();
        let knows_ideal = self.has_gap_bounds && self.wanted.is_everything();
        if self.is_stopped {
            let ideal = knows_ideal.then(|| self.extent.iter().map(|(low, _)| low.clone()).collect());
            return Summary { gap, bounds: ideal.into_iter().collect(), ..Summary::complete_if(false) };
        }
        let is_exact = knows_ideal && gap == Some(RBig::ZERO);
        Summary { gap, status: if is_exact { Status::Complete } else { Status::Approximate }, ..Summary::default() }
    }

    /// Between dual vertices the points' least sum is linear and the true one concave, so a vertex has the widest
    /// gap. `None` if one has a gap where the weighted ranges are zero.
    fn gap(&self) -> Option<RBig> {
        let wider = |a: (IBig, IBig), b: (IBig, IBig)| if &b.0 * &a.1 > &a.0 * &b.1 { b } else { a };
        let widest = self.map_vertices(|vertices| {
            let vertices = vertices.iter().map(|&vertex| self.polytope.vertex(vertex));
            vertices.map(|vertex| self.relative_gap(vertex, vertex.gap_bound())).fold((IBig::ZERO, IBig::ONE), wider)
        });
        let (gap, range) = widest.into_iter().reduce(wider).filter(|it| self.has_gap_bounds && !it.1.is_zero())?;
        let gap = RBig::from(gap) / range;
        let short = rounded_up(&gap);
        Some(self.question.allowed_gap().filter(|&it| gap <= *it && *it < short).cloned().unwrap_or(short))
    }

    fn solution(&self, index: u32, region: Option<&[u32]>, rounding: &WeightRounding) -> Solution {
        let point = &self.points[index as usize];
        let mut solution = Solution::new(point.values.clone(), (point.flow)());
        solution.class = Some(Class::Extreme);
        solution.unproven = region.is_none() && !self.wanted.contains(&point.weights);
        if self.question.detail >= Detail::Weights {
            solution.weights = self.weights_of(index, region.unwrap_or_default(), rounding);
            solution.region = region.map(|region| self.outline(region)).unwrap_or_default();
        }
        solution
    }

    /// Small weights inside a point's region; or, if that is not known, the weights that found it.
    pub fn weights_of(&self, point: u32, region: &[u32], rounding: &WeightRounding) -> Vec<IBig> {
        let row = |point: u32| &self.points[point as usize].row[..];
        let within = || rounding.within(&self.polytope, (point, region), row, |weights| self.wanted.contains(weights));
        (!region.is_empty()).then(within).flatten().unwrap_or_else(|| self.points[point as usize].weights.clone())
    }

    /// For two or three objectives: a region's vertices, anticlockwise from the one that favours the first most.
    fn outline(&self, region: &[u32]) -> Vec<Vec<IBig>> {
        if self.extent.len() > 3 {
            return Vec::new();
        }
        let weights = |vertex: u32| self.polytope.vertex(vertex).weights();
        let by_shares = |a: &u32, b: &u32| compare_shares(weights(*a), weights(*b));
        let (mut here, mut before) = (region.iter().copied().max_by(by_shares), None);
        let mut outline = Vec::with_capacity(region.len());
        while let Some(vertex) = here.filter(|_| outline.len() < region.len()) {
            outline.push(weights(vertex).to_vec());
            let onward = self.polytope.vertex(vertex).neighbours().filter(|&next| Some(next) != before);
            (here, before) = (onward.filter(|next| region.binary_search(next).is_ok()).max_by(by_shares), here);
        }
        if let [a, b, c, ..] = &outline[..] {
            let minor = |i: usize, j: usize| &b[i] * &c[j] - &b[j] * &c[i];
            if dot(a, &[minor(1, 2), minor(2, 0), minor(0, 1)]) < IBig::ZERO {
                outline[1..].reverse();
            }
        }
        outline
    }

    /// Each facet's weights, and the positions of its points in `order`. They may take as much memory as the
    /// polytope, so a stop gives `None`.
    fn facets(&self, order: &[u32]) -> Option<Vec<(Vec<IBig>, Vec<usize>)>> {
        let (mut positions, mut facets) = (vec![0; self.points.len()], Vec::new());
        order.iter().enumerate().for_each(|(position, &point)| positions[point as usize] = position);
        for (_, vertex) in self.polytope.vertices().filter(|(_, it)| !self.polytope.is_made_by_weight_constraint(it)) {
            let mut points: Vec<_> = self.polytope.points_at(vertex).map(|point| positions[point as usize]).collect();
            points.sort_unstable();
            facets.push((vertex.weights().to_vec(), points));
            if facets.len().is_multiple_of(FACETS_PER_CHECK) && self.control.is_stopped() {
                return None;
            }
        }
        facets.sort_unstable_by(|a, b| a.1.cmp(&b.1).then_with(|| compare_shares(&b.0, &a.0)));
        Some(facets)
    }
}

/// Rounded up to three significant digits.
fn rounded_up(gap: &RBig) -> RBig {
    let mut scale = UBig::ONE;
    while !gap.is_zero() && gap * &scale < RBig::from(100) {
        scale *= 10_u8;
    }
    RBig::from_parts((gap * &scale).ceil(), scale)
}
