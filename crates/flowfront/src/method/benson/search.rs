//! The main loop, in rounds: solve at every dual vertex that is not confirmed, then cut with the points found.
//!
//! A round's vertices are put on a tour, which is split into chunks by its length alone. Chunks run in parallel,
//! each with its own oracle. Every round refines the whole front, so a stopped run has an even spread of points and
//! a small gap. An exact search follows each round by a [`walk`], which finishes parts of the front at half the cost.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::oracle::{LazyFlow, Oracle};
use super::tour::{self, Site};
use super::walk;
use super::weight_set::WeightSet;
use crate::Detail;
use crate::control::{Control, parallel};
use crate::halt::Halt;
use crate::num::vector::{Floats, Inline, dot, homogeneous, is_positive, shares, unit_vector, weighted_sum};
use crate::objective_space::{DualVertex, Polytope};
use crate::reduce::Question;

/// A walk makes this many solves for each of the round before it, once there are so many points.
const WALK_PER_ROUND: usize = 8;
const POINTS_BEFORE_WALK: usize = 8;
const MOST_CHUNKS: usize = 64;
pub(super) const SOLVES_PER_REPORT: usize = 64;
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
pub(super) struct Solved {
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
    pub searched: WeightSet,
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
    /// The first `quick_solves` need not spread their points evenly.
    pub fn run(
        oracle: Box<dyn Oracle + 'a>,
        question: &'a Question,
        quick_solves: usize,
        control: &'a Control,
    ) -> Result<Self, Halt> {
        let mut search = Self::start(oracle, question, control)?;
        match search.refine(quick_solves) {
            Err(Halt::Stopped) => search.is_stopped = true,
            result => result?,
        }
        Ok(search)
    }

    fn refine(&mut self, mut quick_solves: usize) -> Result<(), Halt> {
        // Flows must not depend on the number of threads, so they get only a quick walk, on one.
        let wants_flows = self.question.detail >= Detail::Plans;
        let (threads, walk_per_round) = if wants_flows { (1, 0) } else { (self.control.threads(), WALK_PER_ROUND) };
        let mut walk_solves = 0;
        loop {
            let tour = self.tour_of(&|vertex| !self.has_gap_bounds || self.is_too_wide(vertex, vertex.gap_bound()))?;
            if tour.is_empty() {
                break;
            }
            if walk_solves > 0 {
                walk::walk(self, tour, threads, std::mem::take(&mut walk_solves))?;
            } else {
                let solved = self.solve_along(&tour)?;
                self.cut_with(solved);
                if self.question.allowed_gap().is_none() && self.points.len() >= POINTS_BEFORE_WALK {
                    walk_solves = walk_per_round * tour.len() + std::mem::take(&mut quick_solves);
                }
            }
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

    /// For each objective, a factor that makes its weights comparable with the others'.
    pub fn scale(&self) -> Floats {
        self.extent.iter().map(|(low, high)| (high - low).to_f64().value().max(1.0)).collect()
    }

    pub fn site(&self, vertex: u32, scale: &[f64]) -> Site {
        Site { vertex, position: shares(self.polytope.vertex(vertex).weights(), scale) }
    }

    /// The oracle that was last used nearest to `position`.
    pub fn oracle_near(&self, position: &[f64]) -> Box<dyn Oracle + 'a> {
        let distance = |start: &&WarmStart| tour::squared_distance(&start.position, position);
        let nearest = self.warm_starts.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.expect("every round has a chunk").oracle.fork()
    }

    /// The chosen vertices, each near the one before.
    pub fn tour_of(&self, is_chosen: &(dyn Fn(&DualVertex) -> bool + Sync)) -> Result<Vec<Site>, Halt> {
        let scale = self.scale();
        let site = |&vertex: &u32| self.site(vertex, &scale);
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
            let (mut oracle, mut solved) = (self.oracle_near(&chunk[0].position), Vec::new());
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
        let vertex = self.polytope.vertex(index);
        if self.question.allowed_gap().is_none() && self.has_gap_bounds {
            return solve_exactly(oracle, (index, vertex), &self.searched, self.control);
        } else if self.control.is_stopped() {
            return Err(Halt::Stopped);
        }
        let least = oracle.least(vertex.weights(), self.control)?;
        let gap = vertex.level() - least.floor();
        let most = if self.has_gap_bounds { within_an_eighth(least, vertex) } else { least };
        let cut = self
            .is_too_wide(vertex, &gap)
            .then(|| point_near(oracle, &self.searched, vertex.weights(), &most, self.control));
        Ok(Solved { vertex: index, gap, cut: cut.transpose()? })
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
            if !is_needless {
                self.keep(point, index);
            }
        }
        self.polytope.recycle();
        self.has_gap_bounds |= has_solved_all;
        self.control.report(self.points.len(), None);
    }

    /// Takes one result at once. Returns the vertices on its cut.
    pub fn take(&mut self, Solved { vertex, gap, cut }: Solved) -> &[u32] {
        let number = self.points.len() as u32;
        self.polytope.set_gap_bound(vertex, gap);
        cut.into_iter().for_each(|point| self.keep(point, vertex));
        self.polytope.new_facet(number)
    }

    /// Cuts with a point that was found at `vertex`, unless it is known.
    fn keep(&mut self, point: ExtremePoint, vertex: u32) {
        if self.known.insert(point.row.clone()) {
            let number = self.points.len() as u32;
            self.is_stopped =
                self.is_stopped || self.polytope.add_point(&point.row, number, vertex, self.control).is_err();
            self.widen_extent(&point.values);
            self.points.push(point);
        }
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

/// Confirms a vertex, or finds a point that cuts it off.
pub(super) fn solve_exactly(
    oracle: &mut dyn Oracle,
    (index, vertex): (u32, &DualVertex),
    searched: &WeightSet,
    control: &Control,
) -> Result<Solved, Halt> {
    if control.is_stopped() {
        return Err(Halt::Stopped);
    }
    let least = oracle.least(vertex.weights(), control)?;
    let gap = vertex.level() - least.floor();
    let cut = if gap <= IBig::ZERO {
        None
    } else if is_positive(vertex.weights()) {
        Some(point_at(oracle, vertex.weights().to_vec(), control)?)
    } else {
        Some(point_near(oracle, searched, vertex.weights(), &within_an_eighth(least, vertex), control)?)
    };
    Ok(Solved { vertex: index, gap, cut })
}

/// Shorter weights may give up an eighth of the gap.
fn within_an_eighth(least: RBig, vertex: &DualVertex) -> RBig {
    (least * IBig::from(7) + vertex.level()) / IBig::from(8)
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
