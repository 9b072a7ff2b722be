//! Three or more objectives: phase two over the search region of one archive.
//!
//! Each pass gives every open zone to the facet of the hull that its bound lies closest above, and searches each
//! facet's zones together. Each pass has a higher work limit than the one before.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard};

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::facet_region::FacetRegion;
use super::hyperplane::Hyperplane;
use super::limits::Limits;
use super::phase_one::Hull;
use super::phase_two;
use super::point::{FrontPoint, Value, padded, widened};
use super::subproblems::Subproblems;
use crate::control::{Control, parallel};
use crate::halt::Halt;
use crate::objective_space::{Archive, KnownFacets, SearchRegion, is_in_zone, weakly_dominates};
use crate::reduce::{StoredFlow, Summary};

const SEED_WORK_LIMIT: usize = 1 << 8;
const FIRST_WORK_LIMIT: usize = 1 << 13;
const ZONES_PER_JOB: usize = 64;

/// With a factor that makes the gaps of different facets comparable.
type Facet<V, const N: usize> = (Hyperplane<V, N>, f64);
/// For each facet, the bounds that it is to search, end to end. Those under `None` lie below the hull.
type Groups<V> = BTreeMap<Option<usize>, Vec<V>>;

pub(super) fn front<V: Value, const N: usize>(
    hull: Hull,
    limits: &Limits,
    subproblems: &dyn Subproblems,
    control: &Control,
    emit: &mut dyn FnMut(FrontPoint),
) -> Result<Summary, Halt> {
    let bound: Vec<_> = limits.bound.iter().map(|&bound| V::clamped(bound)).collect();
    let (mut archive, ideal) = (Archive::new(bound.clone()), hull.ideal_point());
    for point in &hull.points {
        if control.is_stopped() {
            hull.points.into_iter().for_each(emit);
            return Ok(Summary::complete_if(false));
        }
        archive.insert(&padded::<V, N>(&point.values, V::ZERO)[..bound.len()], || point.flow.clone());
    }
    let (facets, archive) = (facets::<V, N>(&hull, &ideal, control), Mutex::new(archive));
    let search = Search { facets: &facets, archive: &archive, subproblems, control };
    // Under side limits the hull's vertices are no flows, so each facet first finds a few points near itself.
    let worst = hull.worst_point();
    let corner: Vec<_> = bound.iter().zip(worst).map(|(&bound, worst)| bound.min(V::clamped(worst + 1))).collect();
    let seeds = (0..facets.len()).filter(|_| !limits.sides.is_empty()).map(|facet| (Some(facet), corner.clone()));
    match search.pass(seeds.collect(), SEED_WORK_LIMIT).and_then(|()| search.finish(&ideal)) {
        Ok(()) | Err(Halt::Stopped) => Ok(report(&hull, archive.into_inner().expect("no thread panics"), emit)),
        Err(halt) => Err(halt),
    }
}

fn facets<V: Value, const N: usize>(hull: &Hull, ideal: &[i128], control: &Control) -> Vec<Facet<V, N>> {
    let ranges: Vec<_> = hull.worst_point().iter().zip(ideal).map(|(worst, best)| (worst - best + 1) as f64).collect();
    parallel::map(&hull.facets, |(facet, _)| {
        let hyperplane = hull.hyperplane::<V, N>(facet.clone(), ideal, control);
        let squares = hyperplane.weights.iter().zip(&ranges).map(|(weight, range)| (weight.to_f64() * range).powi(2));
        let scale = 1.0 / squares.sum::<f64>().sqrt();
        (hyperplane, scale)
    })
}

struct Search<'a, V, const N: usize> {
    facets: &'a [Facet<V, N>],
    archive: &'a Mutex<Archive<V, StoredFlow>>,
    subproblems: &'a dyn Subproblems,
    control: &'a Control,
}

impl<V: Value, const N: usize> Search<'_, V, N> {
    fn archive(&self) -> MutexGuard<'_, Archive<V, StoredFlow>> {
        self.archive.lock().expect("no thread panics")
    }

    fn finish(&self, ideal: &[i128]) -> Result<(), Halt> {
        let mut work_limit = FIRST_WORK_LIMIT;
        loop {
            self.archive().region.close_if(&|bound| !is_in_zone(ideal, &padded::<i128, N>(bound, 0)));
            let bounds: Vec<_> = self.archive().bounds().map(|bound| padded(bound, V::UNLIMITED)).collect();
            if bounds.is_empty() {
                return Ok(());
            }
            self.pass(group_by_facet(self.facets, &bounds, ideal.len(), self.control)?, work_limit)?;
            work_limit = work_limit.saturating_mul(4);
        }
    }

    fn pass(&self, mut groups: Groups<V>, work_limit: usize) -> Result<(), Halt> {
        let (dimension, below_hull) = (self.archive().region.dimension(), groups.remove(&None).unwrap_or_default());
        let results = parallel::map(groups, |(facet, bounds)| {
            let hyperplane = self.facets[facet.unwrap_or_default()].0.clone();
            let mut region = FacetRegion::new(hyperplane, SearchRegion::new(dimension, bounds));
            let result = phase_two::search(&mut region, [work_limit, usize::MAX], self.subproblems, self.control);
            let closed: Vec<_> = region.archive.region.closed_bounds().flatten().copied().collect();
            let mut archive = self.archive();
            region.archive.into_sorted().into_iter().for_each(|(values, flow)| _ = archive.insert(&values, || flow));
            self.control.report(archive.len(), None);
            (closed, result)
        });
        let closed = results.iter().map(|(closed, _)| closed).chain([&below_hull]);
        let closed: FxHashSet<_> = closed.flat_map(|bounds| bounds.chunks(dimension)).collect();
        self.archive().region.close_if(&|bound| closed.contains(bound));
        results.into_iter().try_for_each(|(_, result)| result.map(drop))
    }
}

/// Gives each bound to the facet that it lies closest above.
fn group_by_facet<V: Value, const N: usize>(
    facets: &[Facet<V, N>],
    bounds: &[[V; N]],
    dimension: usize,
    control: &Control,
) -> Result<Groups<V>, Halt> {
    let nearest = parallel::map(bounds.chunks(ZONES_PER_JOB), |bounds| {
        (!control.is_stopped()).then(|| bounds.iter().map(|&bound| nearest_facet(facets, bound)).collect::<Vec<_>>())
    });
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (nearest, bounds) in nearest.into_iter().zip(bounds.chunks(ZONES_PER_JOB)) {
        for (facet, bound) in nearest.ok_or(Halt::Stopped)?.into_iter().zip(bounds) {
            groups.entry(facet).or_default().extend(&bound[..dimension]);
        }
    }
    Ok(groups)
}

/// `None` if the zone lies below a facet, and so holds no flow. The floats only choose among the others.
fn nearest_facet<V: Value, const N: usize>(facets: &[Facet<V, N>], bound: [V; N]) -> Option<usize> {
    let (greatest_point, mut best) = (bound.map(|value| value - V::ONE), (f64::INFINITY, 0));
    for (index, (hyperplane, scale)) in facets.iter().enumerate() {
        let gap = Some(hyperplane.gap(greatest_point)).filter(|&gap| gap >= 0)?;
        let height = if gap > V::MOST.wide() { f64::MAX } else { V::from_i128(gap).to_f64() * scale };
        if height < best.0 {
            best = (height, index);
        }
    }
    Some(best.1)
}

fn report<V: Value>(hull: &Hull, archive: Archive<V, StoredFlow>, emit: &mut dyn FnMut(FrontPoint)) -> Summary {
    let open: Vec<_> = archive.bounds().flatten().map(|value| value.wide()).collect();
    let (dimension, mut facets) = (archive.region.dimension(), KnownFacets::default());
    hull.facets.iter().for_each(|(facet, _)| facets.push(&facet.weights, &facet.level));
    let points = parallel::map(archive.into_sorted(), |(values, flow)| {
        let values = widened(&values);
        if let Ok(index) = hull.points.binary_search_by(|point| point.values.cmp(&values)) {
            let FrontPoint { class, weights, .. } = &hull.points[index];
            return FrontPoint { values, flow, class: *class, weights: weights.clone(), is_proven: true };
        }
        // A class takes a look at every facet, which a stopped run has no time for.
        let class = (open.is_empty() && hull.gives_classes).then(|| facets.class_of(&values));
        // Whatever dominates a point lies in an open zone whose bound the point does not pass.
        let is_proven = !open.chunks(dimension).any(|bound| weakly_dominates(&values, bound));
        FrontPoint { values, flow, class, weights: Vec::new(), is_proven }
    });
    points.into_iter().for_each(emit);
    let bounds =
        if open.is_empty() { Vec::new() } else { vec![hull.ideal_point().into_iter().map(RBig::from).collect()] };
    Summary { bounds, ..Summary::complete_if(open.is_empty()) }
}
