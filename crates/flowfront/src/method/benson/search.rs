//! The main loop, in rounds: solve at every dual vertex that is not confirmed, then cut with the points found.
//!
//! A round's vertices are put on a tour, which is split into chunks by its length alone. Chunks run in parallel,
//! each with its own oracle, so nothing depends on the number of threads. Every round refines the whole front, so
//! a stopped run has an even spread of points and a small gap.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::oracle::{LazyFlow, Oracle};
use super::tour::{self, Site};
use super::weight_set::WeightSet;
use crate::control::{Control, parallel};
use crate::halt::Halt;
use crate::num::vector::{Floats, Inline, dot, homogeneous, is_positive, shares, unit_vector, weighted_sum};
use crate::objective_space::{DualVertex, Polytope};
use crate::reduce::Question;

const MOST_CHUNKS: usize = 64;
const SOLVES_PER_REPORT: usize = 64;
const VERTICES_PER_JOB: usize = 1024;
/// A chunk skips a vertex that one of its last few points cuts off.
const RECENT_POINTS: usize = 6;
/// A gap bound is tight within this factor of the truth, and negligible up to this part of the ranges.
const TIGHT_FACTOR: u32 = 8;
const NEGLIGIBLE_ONE_IN: u32 = 500;

pub(super) struct ExtremePoint {
    pub values: Vec<RBig>,
    /// The values as a constraint of the polytope.
    pub row: Inline,
    /// The weights that it was found with.
    pub weights: Vec<IBig>,
    pub flow: LazyFlow,
}

/// The result of the weighted-sum problem at one dual vertex.
struct Solved {
    vertex: u32,
    gap: IBig,
    cut: Option<ExtremePoint>,
}

/// An oracle as a chunk left it, and the position of its last weights.
struct WarmStart<'a> {
    oracle: Box<dyn Oracle + 'a>,
    position: Floats,
}

pub(super) struct Search<'a> {
    pub question: &'a Question,
    pub control: &'a Control,
    pub wanted: WeightSet,
    /// An exact search looks a little beyond the wanted weights, to find the points that tie on their border.
    searched: WeightSet,
    pub polytope: Polytope,
    pub points: Vec<ExtremePoint>,
    known: FxHashSet<Inline>,
    /// Each objective's least and greatest value among the points.
    pub extent: Vec<(RBig, RBig)>,
    /// The differences of those, as from [`homogeneous`].
    ranges: Vec<IBig>,
    warm_starts: Vec<WarmStart<'a>>,
    /// Whether the first round is over, which gives every vertex a gap bound.
    pub has_gap_bounds: bool,
    pub is_stopped: bool,
}

impl<'a> Search<'a> {
    pub fn run(oracle: Box<dyn Oracle + 'a>, question: &'a Question, control: &'a Control) -> Result<Self, Halt> {
        let mut search = Self::start(oracle, question, control)?;
        match search.refine() {
            Err(Halt::Stopped) => search.is_stopped = true,
            result => result?,
        }
        Ok(search)
    }

    fn refine(&mut self) -> Result<(), Halt> {
        loop {
            let tour = self.tour_of(&|vertex| !self.has_gap_bounds || self.is_too_wide(vertex, vertex.gap_bound()))?;
            if tour.is_empty() {
                break;
            }
            let solved = self.solve_along(&tour)?;
            self.cut_with(solved);
            if self.is_stopped {
                return Err(Halt::Stopped);
            }
        }
        match self.question.allowed_gap() {
            None => self.wanted.restrict(&mut self.polytope, self.control),
            Some(_) => Ok(()),
        }
    }

    fn start(mut oracle: Box<dyn Oracle + 'a>, question: &'a Question, control: &'a Control) -> Result<Self, Halt> {
        let dimension = question.units.len();
        let weight_set = |margin| WeightSet::new(&question.weight_ranges, &question.units, &margin, control);
        let wanted = weight_set(RBig::ZERO)?;
        let searched = weight_set(RBig::from_parts(question.allowed_gap().is_none().into(), UBig::from(1000_u16)))?;
        if !wanted.is_everything() {
            // An unbounded objective leaves no front, whatever its weight.
            (0..dimension).try_for_each(|index| oracle.least(&unit_vector(dimension, index), control).map(drop))?;
        }
        let least = oracle.least(&searched.vertex, control)?;
        let first = point_near(&mut *oracle, &searched, &searched.vertex, &least, control)?;
        let mut polytope = Polytope::new(&first.row);
        searched.restrict(&mut polytope, control)?;
        Ok(Self {
            question,
            control,
            wanted,
            searched,
            polytope,
            known: [first.row.clone()].into_iter().collect(),
            extent: first.values.iter().map(|value| (value.clone(), value.clone())).collect(),
            ranges: homogeneous(&vec![RBig::ZERO; dimension]),
            points: vec![first],
            warm_starts: vec![WarmStart { oracle, position: Floats::from_elem(0.0, dimension) }],
            has_gap_bounds: false,
            is_stopped: false,
        })
    }

    /// `gap` as a share of the weighted ranges: a numerator, and a denominator that may be zero.
    pub fn relative_gap(&self, vertex: &DualVertex, gap: &IBig) -> (IBig, IBig) {
        (gap * -&self.ranges[self.extent.len()], dot(vertex.weights(), &self.ranges))
    }

    /// The tolerance that holds now. The first round has none, so that each objective's optimum is found.
    fn tolerance(&self) -> Option<&'a RBig> {
        self.question.allowed_gap().filter(|_| self.has_gap_bounds)
    }

    fn is_too_wide(&self, vertex: &DualVertex, gap: &IBig) -> bool {
        let exceeds = |tolerance: &RBig| {
            let (gap, range) = self.relative_gap(vertex, gap);
            gap * tolerance.denominator() > range * tolerance.numerator()
        };
        *gap > IBig::ZERO && self.tolerance().is_none_or(exceeds)
    }

    /// The results of `job` for all dual vertices, which it is given many at a time.
    pub fn map_vertices<R: Send>(&self, job: impl Fn(&[u32]) -> R + Sync) -> Vec<R> {
        let vertices: Vec<_> = self.polytope.vertices().map(|(index, _)| index).collect();
        parallel::map(vertices.chunks(VERTICES_PER_JOB), job)
    }

    /// The chosen vertices, each near the one before.
    pub fn tour_of(&self, is_chosen: &(dyn Fn(&DualVertex) -> bool + Sync)) -> Result<Vec<Site>, Halt> {
        let scale: Vec<_> = self.extent.iter().map(|(low, high)| (high - low).to_f64().value().max(1.0)).collect();
        let site = |&vertex: &u32| Site { vertex, position: shares(self.polytope.vertex(vertex).weights(), &scale) };
        let parts = self.map_vertices(|vertices| {
            let mut chosen = vertices.iter().filter(|&&vertex| is_chosen(self.polytope.vertex(vertex))).peekable();
            (chosen.peek().is_none() || !self.control.is_stopped()).then(|| chosen.map(site).collect::<Vec<_>>())
        });
        let mut tour = Vec::with_capacity(parts.iter().flatten().map(Vec::len).sum());
        for part in parts {
            tour.extend(part.ok_or(Halt::Stopped)?);
        }
        tour::arrange(&mut tour, &self.warm_starts[0].position);
        Ok(tour)
    }

    /// Solves at the vertices of `tour`, or at some of them if the run is stopped.
    fn solve_along(&mut self, tour: &[Site]) -> Result<Vec<Vec<Solved>>, Halt> {
        let chunks = tour.chunks(tour.len().div_ceil((tour.len().isqrt() / 4).clamp(2, MOST_CHUNKS)));
        let results = parallel::map(chunks, |chunk| {
            let distance = |start: &&WarmStart| tour::squared_distance(&start.position, &chunk[0].position);
            let nearest = self.warm_starts.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
            let (mut oracle, mut solved) = (nearest.expect("every round has a chunk").oracle.fork(), Vec::new());
            let result = self.solve_chunk(&mut *oracle, chunk, &mut solved);
            (WarmStart { oracle, position: chunk[chunk.len() - 1].position.clone() }, solved, result)
        });
        self.warm_starts.clear();
        let mut all_solved = Vec::new();
        for (warm_start, solved, result) in results {
            match result {
                Err(Halt::Stopped) => self.is_stopped = true,
                result => result?,
            }
            self.warm_starts.push(warm_start);
            all_solved.push(solved);
        }
        Ok(all_solved)
    }

    fn solve_chunk(&self, oracle: &mut dyn Oracle, chunk: &[Site], solved: &mut Vec<Solved>) -> Result<(), Halt> {
        for site in chunk {
            let vertex = self.polytope.vertex(site.vertex);
            let mut recent = solved.iter().rev().take(RECENT_POINTS).filter_map(|solved| solved.cut.as_ref());
            if self.has_gap_bounds && recent.any(|point| self.may_skip(vertex, &point.row)) {
                continue;
            }
            solved.push(self.solve_at(oracle, site.vertex)?);
            if solved.len().is_multiple_of(SOLVES_PER_REPORT) {
                self.control.report(self.points.len(), None);
            }
        }
        Ok(())
    }

    /// Whether solving at `vertex` is needless, because `row` cuts it off. The new vertices inherit its gap bound
    /// unchecked, so that must be tight or negligible, or a stopped run would report a wide gap.
    fn may_skip(&self, vertex: &DualVertex, row: &[IBig]) -> bool {
        let (slack, bound) = (vertex.slack(row), vertex.gap_bound());
        let is_tight = || bound * -&row[row.len() - 1] <= -&slack * TIGHT_FACTOR;
        let is_negligible = || {
            let (gap, range) = self.relative_gap(vertex, bound);
            gap * NEGLIGIBLE_ONE_IN <= range
        };
        slack < IBig::ZERO && (is_tight() || is_negligible())
    }

    fn solve_at(&self, oracle: &mut dyn Oracle, index: u32) -> Result<Solved, Halt> {
        if self.control.is_stopped() {
            return Err(Halt::Stopped);
        }
        let vertex = self.polytope.vertex(index);
        let least = oracle.least(vertex.weights(), self.control)?;
        let gap = vertex.level() - least.floor();
        let cut = if !self.is_too_wide(vertex, &gap) {
            None
        } else if self.question.allowed_gap().is_none() && is_positive(vertex.weights()) {
            Some(point_at(oracle, vertex.weights().to_vec(), self.control)?)
        } else {
            // Shorter weights may give up an eighth of the gap.
            let most =
                if self.has_gap_bounds { (least * IBig::from(7) + vertex.level()) / IBig::from(8) } else { least };
            Some(point_near(oracle, &self.searched, vertex.weights(), &most, self.control)?)
        };
        Ok(Solved { vertex: index, gap, cut })
    }

    /// Keeps the new points. Once the run is stopped they no longer cut, which leaves the gap bounds valid.
    fn cut_with(&mut self, solved: Vec<Vec<Solved>>) {
        let mut cuts = Vec::new();
        for Solved { vertex, gap, cut } in solved.into_iter().flatten() {
            self.polytope.set_gap_bound(vertex, gap);
            cuts.extend(cut.map(|point| (vertex, point)));
        }
        let (is_approximate, has_solved_all) = (self.tolerance().is_some(), !self.is_stopped);
        if is_approximate {
            // The deepest cuts go first, and may make others needless.
            cuts.sort_by_cached_key(|&(vertex, _)| {
                let vertex = self.polytope.vertex(vertex);
                let (gap, range) = self.relative_gap(vertex, vertex.gap_bound());
                RBig::from(range) / gap
            });
        }
        for (index, point) in cuts {
            let vertex = self.polytope.vertex(index);
            let is_needless = is_approximate && (vertex.is_removed() || !self.is_too_wide(vertex, vertex.gap_bound()));
            if !is_needless && self.known.insert(point.row.clone()) {
                let number = self.points.len() as u32;
                self.is_stopped =
                    self.is_stopped || self.polytope.add_point(&point.row, number, index, self.control).is_err();
                self.widen_extent(&point.values);
                self.points.push(point);
            }
        }
        self.polytope.recycle();
        self.has_gap_bounds |= has_solved_all;
        self.control.report(self.points.len(), None);
    }

    fn widen_extent(&mut self, values: &[RBig]) {
        let mut is_wider = false;
        for ((low, high), value) in self.extent.iter_mut().zip(values) {
            if value < low || value > high {
                *(if value < low { low } else { high }) = value.clone();
                is_wider = true;
            }
        }
        if is_wider {
            self.ranges = homogeneous(&self.extent.iter().map(|(low, high)| high - low).collect::<Vec<_>>());
        }
    }
}

fn point_at(oracle: &mut dyn Oracle, weights: Vec<IBig>, control: &Control) -> Result<ExtremePoint, Halt> {
    let (values, flow) = oracle.extreme(&weights, control)?;
    Ok(ExtremePoint { row: homogeneous(&values).into(), values, weights, flow })
}

/// A point whose sum with `weights` is at most `most`, found with short positive weights near them.
fn point_near(
    oracle: &mut dyn Oracle,
    weight_set: &WeightSet,
    weights: &[IBig],
    most: &RBig,
    control: &Control,
) -> Result<ExtremePoint, Halt> {
    let mut bits = 8;
    loop {
        let point = point_at(oracle, weight_set.rounded(weights, bits), control)?;
        if weighted_sum(weights, &point.values) <= *most {
            return Ok(point);
        }
        bits += bits / 2;
    }
}
