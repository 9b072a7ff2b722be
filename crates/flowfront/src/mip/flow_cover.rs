//! Flow cover and dicut inequalities, by mixed-integer rounding of a node set's balance (Marchand and Wolsey 2001).
//!
//! Rounding gives flow covers where capacities bind, and the dicut inequalities of Ortega and Wolsey (2003) where they
//! do not. Floats choose the set and the rounding; the coefficients are then worked out in integers.
//!
//! **Validity** (this assumes a pure network). A set with demand `b` has Σ inflow − Σ outflow ≥ `b`. An arc has a flow
//! `x ≤ u y`, with `y` binary; write `s = u y − x ≥ 0`. Choose a *cover* of arcs, and write each of those as
//! `x = u − u (1 − y) − s`; their capacities move into `b`. Write any other arc as `x`, or as `u y − s`. Drop each
//! continuous term with a negative sign, which only weakens the inequality. What is left is Σ `a z` + Σ `c` ≥ `b`, with
//! integers `z ≥ 0` and continuous `c ≥ 0`. For a divisor `d`, and `r = b mod d > 0`, the function
//! `F(a) = r ⌊a ÷ d⌋ + min(r, a mod d)` gives the valid inequality Σ `F(a) z` + Σ `c` ≥ `F(b)`. So an arc adds:
//!
//! | arc | in the cover | not in it |
//! | --- | --- | --- |
//! | inward | `F(−u) (1 − y)` | `F(u) y`, or `x` |
//! | outward | `F(u) (1 − y) + u y − x` | `F(−u) y + u y − x`, or 0 |

use rustc_hash::FxHashMap;

use super::cut::{Cut, CutTerm, LEAST_VIOLATION, Origin, RelaxedSolution};
use super::domain::Domain;
use super::model::Model;
use super::objective::float;
use crate::graph::UnionFind;
use crate::num::simd::with_vectors;

/// An arc that carries flow in the relaxation, seen from one of its ends.
#[derive(Clone, Copy)]
struct Crossing {
    arc: u32,
    other: u32,
    inward: bool,
    is_fractional: bool,
    flow: f64,
    opening: f64,
    capacity: f64,
}

/// Which arcs the rounding counts from their capacity down, as in a flow cover.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cover {
    Empty,
    HalfFull,
    Full,
}

impl Cover {
    #[inline(always)]
    fn holds(self, flow: f64, capacity: f64) -> bool {
        match self {
            Self::Empty => false,
            Self::HalfFull => flow > 0.5 * capacity,
            Self::Full => flow > 0.999 * capacity,
        }
    }
}

#[derive(Clone, Copy)]
struct Rounding {
    /// Whether the set is seen as demanding. Otherwise the rest of the network is.
    inward: bool,
    cover: Cover,
    /// The arc whose capacity divides the equation; without one, the divisor exceeds every number.
    divisor: Option<u32>,
}

#[derive(Default)]
pub(super) struct FlowCoverSeparator {
    crossings: Vec<Vec<Crossing>>,
    inside: Vec<bool>,
    members: Vec<u32>,
    border: Vec<Crossing>,
    /// How far each set seen in this pass is violated, by its hash.
    seen: FxHashMap<u64, f64>,
    violated: Vec<(f64, Vec<u32>, Rounding)>,
}

/// The violation of a set that gives no inequality.
const NO_CUT: f64 = -9.0;
/// How many neighbours a single node's set takes in.
const GROWTH: usize = 2;
/// The search for a minimum cut gives up after this many augmenting paths.
const MOST_PATHS: usize = 20;

impl FlowCoverSeparator {
    /// Up to `most` cuts that `relaxed` violates. It tries the sets in `seeds`, clusters, and single nodes.
    /// If it `is_thorough` those grow by some neighbours, and it tries minimum cuts too.
    pub fn separate<'s>(
        &mut self,
        (model, domain, relaxed): (&Model, &Domain, &RelaxedSolution),
        seeds: impl Iterator<Item = &'s [u32]>,
        is_thorough: bool,
        most: usize,
    ) -> Vec<Cut> {
        self.load(model, domain, relaxed);
        for node in 0..model.graph.node_count() as u32 {
            if self.crossings[node as usize].iter().any(|crossing| crossing.is_fractional) {
                self.grow(model, &[node], if is_thorough { GROWTH } else { 0 });
            }
            if is_thorough && model.graph.supply[node as usize] != 0 {
                self.minimum_cut(model, node);
            }
        }
        seeds.filter(|seed| seed.len() > 1).for_each(|seed| self.grow(model, seed, 0));
        self.cluster(model);
        let mut violated = std::mem::take(&mut self.violated);
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Sets with the same border give the same cut.
        violated.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-9);
        let rounded = violated
            .into_iter()
            .filter_map(|(_, nodes, rounding)| self.round((model, domain, relaxed), nodes, rounding));
        rounded.take(most).collect()
    }

    fn load(&mut self, model: &Model, domain: &Domain, relaxed: &RelaxedSolution) {
        self.seen.clear();
        self.inside.resize(model.graph.node_count(), false);
        self.crossings.resize(model.graph.node_count(), Vec::new());
        self.crossings.iter_mut().for_each(Vec::clear);
        for (arc, &flow) in relaxed.flow.iter().enumerate().filter(|&(_, &flow)| flow > 1e-6) {
            let ((tail, head), opening) = (model.graph.ends(arc), relaxed.opening[arc]);
            let (capacity, is_fractional) = (float(domain.upper[arc]), opening < 0.999);
            let out =
                Crossing { arc: arc as u32, other: head as u32, inward: false, is_fractional, flow, opening, capacity };
            self.crossings[tail].push(out);
            self.crossings[head].push(Crossing { other: tail as u32, inward: true, ..out });
        }
    }

    fn toggle(&mut self, node: u32) {
        self.inside[node as usize] ^= true;
        if self.inside[node as usize] { self.members.push(node) } else { self.members.retain(|&it| it != node) }
    }

    fn clear_set(&mut self) {
        self.members.drain(..).for_each(|node| self.inside[node as usize] = false);
    }

    /// Evaluates `seed`, and then `steps` times adds the neighbour that gives the most violated set.
    fn grow(&mut self, model: &Model, seed: &[u32], steps: usize) {
        seed.iter().for_each(|&node| self.toggle(node));
        self.evaluate(model);
        let mut moves = Vec::new();
        for _ in 0..steps {
            moves.clear();
            for &member in &self.members {
                let outside =
                    self.crossings[member as usize].iter().filter(|crossing| !self.inside[crossing.other as usize]);
                moves.extend(outside.map(|crossing| crossing.other));
            }
            let mut evaluate_with = |node: u32| {
                self.toggle(node);
                let violation = self.evaluate(model);
                self.toggle(node);
                (violation, node)
            };
            let Some((_, node)) = moves.iter().map(|&node| evaluate_with(node)).max_by(|a, b| a.0.total_cmp(&b.0))
            else {
                break;
            };
            self.toggle(node);
        }
        self.clear_set();
    }

    /// Evaluates the least set round `start` that cuts it off from all nodes of the other sign with less than one
    /// opening, if there is one. That is a maximum flow, with the openings as capacities.
    fn minimum_cut(&mut self, model: &Model, start: u32) {
        let sign = |node: u32| model.graph.supply[node as usize].signum();
        let (mut sent, mut total) = (FxHashMap::<u32, f64>::default(), 0.0);
        // For each member but the first: the member that it was reached from, the arc, its way, and its residual.
        let mut reached: Vec<(usize, u32, f64, f64)> = Vec::new();
        for _ in 0..MOST_PATHS {
            self.clear_set();
            self.toggle(start);
            reached.clear();
            let (mut next, mut end) = (0, None);
            while let Some(&node) = self.members.get(next).filter(|_| end.is_none()) {
                for crossing in self.crossings[node as usize].iter() {
                    let used = || sent.get(&crossing.arc).copied().unwrap_or(0.0);
                    let (way, residual) = match crossing.inward == (sign(start) < 0) {
                        _ if self.inside[crossing.other as usize] => continue,
                        true => (1.0, crossing.opening - used()),
                        false => (-1.0, used()),
                    };
                    if residual > 1e-6 {
                        self.inside[crossing.other as usize] = true;
                        self.members.push(crossing.other);
                        reached.push((next, crossing.arc, way, residual));
                        end = end.or((sign(crossing.other) == -sign(start)).then_some(reached.len()));
                    }
                }
                next += 1;
            }
            let Some(end) = end else {
                self.evaluate(model);
                break;
            };
            let path = std::iter::successors(Some(reached[end - 1]), |step| Some(reached[step.0.checked_sub(1)?]));
            let amount = path.clone().map(|step| step.3).fold(1.0, f64::min);
            total += amount;
            if total > 1.0 - LEAST_VIOLATION {
                break;
            }
            path.for_each(|(_, arc, way, _)| *sent.entry(arc).or_default() += way * amount);
        }
        self.clear_set();
    }

    /// Joins nodes along the arcs that no violated set is likely to cross, and evaluates each cluster that forms.
    fn cluster(&mut self, model: &Model) {
        let mut joins = Vec::new();
        for (node, crossings) in self.crossings.iter().enumerate() {
            for crossing in crossings.iter().filter(|crossing| crossing.inward) {
                let spare = (crossing.opening - crossing.flow / crossing.capacity).min(1.0);
                joins.push((spare + 0.01 * crossing.opening, node, crossing.other as usize));
            }
        }
        joins.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut sets = UnionFind::new(self.crossings.len());
        let mut clusters: Vec<_> = (0..self.crossings.len() as u32).map(|node| vec![node]).collect();
        for (_, a, b) in joins {
            if let Some((child, root)) = sets.union(a as u32, b as u32) {
                let joining = std::mem::take(&mut clusters[child as usize]);
                clusters[root as usize].extend(joining);
                self.grow(model, &clusters[root as usize], 0);
            }
        }
    }

    /// The largest violation for the present set. A violated set is noted.
    fn evaluate(&mut self, model: &Model) -> f64 {
        let scatter =
            |node: &u32| u64::from(node + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29).wrapping_pow(2);
        let hash = self.members.iter().map(scatter).fold(0, u64::wrapping_add);
        if let Some(&violation) = self.seen.get(&hash) {
            return violation;
        }
        self.border.clear();
        let mut demand = 0.0;
        for &member in &self.members {
            demand -= float(model.graph.supply[member as usize]);
            self.border.extend(
                self.crossings[member as usize].iter().filter(|crossing| !self.inside[crossing.other as usize]),
            );
        }
        let (violation, rounding) = with_vectors(
            #[inline(always)]
            || best_rounding(&self.border, demand),
        );
        if violation > LEAST_VIOLATION {
            self.violated.push((violation / (self.border.len() as f64).sqrt(), self.members.clone(), rounding));
        }
        self.seen.insert(hash, violation);
        violation
    }

    fn round(
        &mut self,
        (model, domain, relaxed): (&Model, &Domain, &RelaxedSolution),
        nodes: Vec<u32>,
        rounding: Rounding,
    ) -> Option<Cut> {
        nodes.iter().for_each(|&node| self.toggle(node));
        let (mut border, mut demand) = (Vec::new(), 0);
        for &node in &nodes {
            demand += model.graph.supply[node as usize] * if rounding.inward { -1 } else { 1 };
            for (arcs, others, inward) in
                [(&model.arcs_in, &model.graph.tails, true), (&model.arcs_out, &model.graph.heads, false)]
            {
                for arc in arcs.at(node as usize).iter().map(|&arc| arc as usize) {
                    if domain.upper[arc] > 0 && !self.inside[others[arc] as usize] {
                        let is_covered = rounding.cover.holds(relaxed.flow[arc], float(domain.upper[arc]));
                        border.push((arc, inward == rounding.inward, is_covered));
                    }
                }
            }
        }
        self.clear_set();
        for &(arc, inward, _) in border.iter().filter(|&&(.., is_covered)| is_covered) {
            demand += if inward { -domain.upper[arc] } else { domain.upper[arc] };
        }
        let larger_than_all =
            || 2 * border.iter().fold(demand.abs(), |most, &(arc, ..)| most.max(domain.upper[arc])) + 1;
        let divisor = rounding.divisor.map_or_else(larger_than_all, |arc| domain.upper[arc as usize]);
        let remainder = demand.checked_rem_euclid(divisor).filter(|&remainder| remainder > 0)?;
        let rounded = |amount: i128| remainder * amount.div_euclid(divisor) + remainder.min(amount.rem_euclid(divisor));
        let (mut terms, mut least) = (Vec::new(), rounded(demand));
        for (arc, inward, is_covered) in border {
            let (capacity, flow, opening) = (domain.upper[arc], relaxed.flow[arc], relaxed.opening[arc]);
            // Where they tie, the opening is the stronger term only if rounding has lowered its coefficient.
            let tie = if rounded(capacity) < capacity { 1e-6 } else { -1e-6 };
            let (on_flow, on_opening, constant) = match (inward, is_covered) {
                (true, true) => (0, -rounded(-capacity), rounded(-capacity)),
                (false, true) => (-1, capacity - rounded(capacity), rounded(capacity)),
                (true, false) if float(rounded(capacity)) * opening <= flow + tie => (0, rounded(capacity), 0),
                (true, false) => (1, 0, 0),
                (false, false) if float(rounded(-capacity) + capacity) * opening < flow - 1e-6 => {
                    (-1, rounded(-capacity) + capacity, 0)
                }
                (false, false) => continue,
            };
            let (on_opening, constant) =
                if domain.open[arc] { (0, constant + on_opening) } else { (on_opening, constant) };
            least -= constant;
            terms.push(CutTerm { arc: arc as u32, on_flow: f64::from(on_flow), on_opening: float(on_opening) });
        }
        Some(Cut { terms, least: float(least), origin: Origin::NodeSet(nodes) })
    }
}

#[inline(always)]
fn best_rounding(border: &[Crossing], demand: f64) -> (f64, Rounding) {
    let mut best = (NO_CUT, Rounding { inward: true, cover: Cover::Empty, divisor: None });
    let mut covered_before = None;
    for cover in [Cover::Empty, Cover::Full, Cover::HalfFull] {
        let covered = border.iter().filter(|crossing| cover.holds(crossing.flow, crossing.capacity));
        let (count, remainder) = covered.fold((0, demand), |(count, remainder), crossing| {
            (count + 1, if crossing.inward { remainder - crossing.capacity } else { remainder + crossing.capacity })
        });
        if covered_before.replace(count) == Some(count) || remainder == 0.0 {
            continue;
        }
        let fractional = border.iter().find(|crossing| crossing.is_fractional);
        let choices = [(remainder > 0.0, None), (true, fractional), (false, fractional)];
        for &(inward, divisor) in &choices[..if fractional.is_some() { 3 } else { 1 }] {
            let rounding = Rounding { inward, cover, divisor: divisor.map(|crossing| crossing.arc) };
            let size = divisor.map_or(1e300, |crossing| crossing.capacity);
            let violation = violation(border, rounding, if inward { remainder } else { -remainder }, size);
            if violation > best.0 + 1e-9 {
                best = (violation, rounding);
            }
        }
    }
    best
}

/// The float twin of [`FlowCoverSeparator::round`], over the arcs that carry flow.
#[inline(always)]
fn violation(border: &[Crossing], rounding: Rounding, demand: f64, divisor: f64) -> f64 {
    let inverse = divisor.recip();
    let floor = |amount: f64| (amount * inverse + 1e-12 * f64::from(rounding.divisor.is_some())).floor();
    let remainder = demand - divisor * floor(demand);
    if remainder < 1e-3 * demand.abs().min(divisor) {
        return NO_CUT;
    }
    let rounded = |amount: f64| {
        let whole = floor(amount);
        remainder * whole + remainder.min(amount - divisor * whole)
    };
    let mut shortfall = rounded(demand);
    for &Crossing { inward, flow, opening, capacity, .. } in border {
        shortfall -= match (inward == rounding.inward, rounding.cover.holds(flow, capacity)) {
            (true, true) => rounded(-capacity) * (1.0 - opening),
            (false, true) => rounded(capacity) * (1.0 - opening) + capacity * opening - flow,
            (true, false) => flow.min(rounded(capacity) * opening),
            (false, false) => ((rounded(-capacity) + capacity) * opening - flow).min(0.0),
        };
    }
    shortfall / remainder
}
