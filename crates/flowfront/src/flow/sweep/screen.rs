//! Finds the arc that turns next, without pricing every arc at every pivot.
//!
//! A *window* looks ahead to a horizon λ, and lists the arcs whose reduced cost there is below a
//! margin. An unlisted arc cannot turn before the horizon while the potentials there have drifted
//! apart by less than the margin. A wide window screens all arcs and follows each node's drift. A
//! narrow window screens the wide one's list, and bounds the drift by the sum of all shifts.
//!
//! Floats only decide what is listed, always on the safe side; the order of turns is exact.

use super::sieve::{Candidate, Node, Sieve};
use super::turn::{SLACK, Slope};
use crate::int::{Int, Word};
use crate::simplex::{Basis, Moved, Prices};

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().map_or(default, |text| text.parse().unwrap())
}

/// Drift is summed in `f32` as a share of the margin. These keep its rounding on the safe side.
const USABLE_MARGIN: f32 = 0.99;
const DRIFT_ROUNDING: f64 = 4.0 * f32::EPSILON as f64;

#[derive(Debug, Default)]
struct Window<C> {
    candidates: Vec<Candidate<C>>,
    start: f64,
    horizon: f64,
    margin: f64,
    /// The share of the margin that drift has used.
    used: f64,
    pivots: usize,
}

impl<C: Word> Window<C> {
    fn open(&mut self, start: f64, horizon: f64, steepness: f64) {
        self.candidates.clear();
        let margin = ((horizon - start) * steepness).max(f64::MIN_POSITIVE);
        (self.start, self.horizon, self.margin, self.used, self.pivots) = (start, horizon, margin, 0.0, 0);
    }

    fn holds(&self) -> bool {
        self.used < USABLE_MARGIN.into()
    }

    /// The steepness for the next window: a little more than this one needed.
    fn next_steepness(&self, steepness: f64, aim: f64) -> f64 {
        match self.pivots {
            0 => steepness,
            _ if !self.holds() => steepness * (self.used.min(1e6) * 1.2),
            _ => steepness * (self.used / aim).clamp(0.25, 2.0).powf(0.25),
        }
    }
}

pub(super) struct Screen<C> {
    cost: Vec<Slope<C>>,
    nodes: Vec<Node<C>>,
    wide: Window<C>,
    narrow: Window<C>,
    /// The least and the greatest drift of any node, and a bound on their rounding.
    drift_range: [f32; 2],
    drift_error: f64,
    /// Each window's margin for a unit of its length.
    steepness: [f64; 2],
    /// The pivots that each window should last.
    aim: [f64; 2],
    /// The λ up to which no arc is left to turn.
    position: f64,
    /// The last arc to enter, and how many in a row turned at the same λ.
    last: Slope<C>,
    streak: usize,
    /// While many arcs turn at one λ: those with a reduced cost of zero there, and the scan's place.
    plateau: Vec<Candidate<C>>,
    cursor: usize,
    pub stats: [usize; 8],
    k: [f64; 2],
}

impl<C: Word> Screen<C> {
    /// `basis` must be optimal at λ = `position`, or just above.
    pub fn new<W: Int>(near: &Prices<C>, far: &Prices<C>, basis: &Basis<W>, position: f64) -> Self {
        let pairs =
            |near: &[C], far: &[C]| near.iter().zip(far).map(|(&near, &far)| Slope { near, far }).collect::<Vec<_>>();
        let arcs = basis.signs().len() as f64;
        Self {
            cost: pairs(&near.cost, &far.cost),
            nodes: pairs(&near.potential, &far.potential)
                .into_iter()
                .map(|potential| Node { potential, drift: 0.0 })
                .collect(),
            wide: Window { used: 1.0, ..Window::default() },
            narrow: Window { used: 1.0, ..Window::default() },
            drift_range: [0.0; 2],
            drift_error: 0.0,
            steepness: [1.0; 2],
            aim: [(arcs.sqrt() * knob("WIDE", 0.6)).max(8.0), arcs.powf(0.25) * knob("NARROW", 0.6)],
            position,
            last: Slope::default(),
            streak: 0,
            plateau: Vec::new(),
            cursor: 0,
            stats: [0; 8],
            k: [knob("K0", 0.5), knob("K1", 0.5)],
        }
    }

    /// The arc that turns next, with its slope; `None` if no arc ever turns.
    pub fn next_breakpoint<W: Int>(&mut self, basis: &Basis<W>) -> Option<(usize, Slope<C>)> {
        if let Some(found) = self.next_on_plateau(basis) {
            return Some(found);
        }
        loop {
            if self.wide.holds() && self.narrow.holds() {
                if let Some(found) = self.first_to_turn(basis) {
                    return Some(found);
                }
                self.position = self.position.max(self.narrow.horizon * (1.0 - 4.0 * SLACK));
                if self.narrow.horizon >= self.wide.horizon {
                    self.open_wide(basis)?;
                }
            } else if !self.wide.holds() {
                self.stats[5] += 1;
                self.open_wide(basis)?;
            } else {
                self.stats[6] += 1;
            }
            self.open_narrow(basis);
        }
    }

    /// Follows a pivot on an arc with this `slope`, after which `left` is newly at a bound.
    pub fn reprice<W: Int>(&mut self, basis: &Basis<W>, moved: Option<Moved>, left: Option<usize>) {
        if let Some(moved) = moved {
            self.shift_potentials(basis, moved);
        }
        let Some(left) = left.filter(|&arc| basis.signs()[arc] != 0) else { return };
        let candidate = Candidate::new(basis, &self.cost, left);
        self.wide.candidates.push(candidate);
        self.narrow.candidates.push(candidate);
        if !self.plateau.is_empty() {
            self.plateau.push(candidate);
        }
    }

    fn shift_potentials<W: Int>(&mut self, basis: &Basis<W>, moved: Moved) {
        let tree = basis.tree();
        let link = tree.link(moved.top as usize);
        let (tail, head) = basis.graph().ends(link.arc as usize);
        let reduced = self.cost[link.arc as usize].plus(self.nodes[tail].potential).minus(self.nodes[head].potential);
        let shift = reduced.signed(if link.points_up == tree.is_smaller_side(moved.top) { -1 } else { 1 });
        let (narrow, error) = shift.at(self.narrow.horizon);
        self.narrow.used += (narrow.abs() + error) / self.narrow.margin;
        let (wide, error) = shift.at(self.wide.horizon);
        let step = (wide / self.wide.margin).clamp(-1e9, 1e9) as f32;
        let (nodes, way) = (&mut self.nodes[..], step.signum());
        let mut furthest = [f32::MIN; 2];
        self.stats[7] += (link.size as usize).min(nodes.len() - link.size as usize);
        tree.visit_smaller_side(moved.top, |node| {
            let node = &mut nodes[node];
            node.potential = node.potential.plus(shift);
            node.drift += step;
            let reach = node.drift * way;
            furthest = [furthest[1], if reach > furthest[0] { reach } else { furthest[0] }];
        });
        let furthest = furthest[0].max(furthest[1]) * way;
        self.drift_range = [self.drift_range[0].min(furthest), self.drift_range[1].max(furthest)];
        self.drift_error += 2.0 * error / self.wide.margin + DRIFT_ROUNDING;
        self.wide.used = f64::from(self.drift_range[1] - self.drift_range[0]) + self.drift_error;
    }

    /// The slope of every arc in turn; zero for one that cannot enter.
    fn slopes<'a, W: Int>(&'a self, basis: &'a Basis<W>) -> impl Iterator<Item = Slope<C>> + 'a {
        let (graph, nodes) = (basis.graph(), &self.nodes[..]);
        let arcs = graph.tails.iter().zip(&graph.heads).zip(self.cost.iter().zip(basis.signs()));
        arcs.map(move |((&tail, &head), (cost, &sign))| {
            cost.plus(nodes[tail as usize].potential).minus(nodes[head as usize].potential).signed(sign)
        })
    }

    /// Screens all arcs; `None` if no arc ever turns.
    #[inline(never)]
    fn open_wide<W: Int>(&mut self, basis: &Basis<W>) -> Option<()> {
        let horizon = if self.wide.pivots == 0 {
            self.seek(basis)?
        } else {
            self.steepness[0] = self.wide.next_steepness(self.steepness[0], self.k[0]);
            let length = self.wide.horizon - self.wide.start;
            let by_pace = (self.position - self.wide.start) * self.aim[0] / self.wide.pivots as f64;
            let next = if self.wide.holds() { by_pace.clamp(length / 2.0, length * 4.0) } else { length };
            self.position + next
        };
        let mut wide = std::mem::take(&mut self.wide);
        wide.open(self.position, horizon.max(self.position * (1.0 + 1e3 * SLACK)), self.steepness[0]);
        let sieve = Sieve { lambda: wide.horizon, margin: wide.margin };
        sieve.arcs(basis, &self.cost, &self.nodes, |arc| wide.candidates.push(Candidate::new(basis, &self.cost, arc)));
        self.stats[0] += 1;
        self.stats[1] += wide.candidates.len();
        self.wide = wide;
        self.nodes.iter_mut().for_each(|node| node.drift = 0.0);
        (self.drift_range, self.drift_error) = ([0.0; 2], 0.0);
        Some(())
    }

    /// Without a pace to go by: moves on to the first turn, and returns a horizon some turns later.
    fn seek<W: Int>(&mut self, basis: &Basis<W>) -> Option<f64> {
        let falling = self.slopes(basis).filter(|slope| slope.is_falling());
        let mut turns: Vec<_> = falling.map(|slope| (slope.turning_point(), -slope.far.as_float())).collect();
        let count = turns.len().checked_sub(1)?.min(self.aim[0] as usize);
        turns.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        let soonest = &turns[..=count];
        let first = soonest.iter().map(|turn| turn.0).fold(f64::INFINITY, f64::min);
        let steepest = soonest.iter().map(|turn| turn.1).fold(0.0, f64::max);
        self.position = self.position.max(first * (1.0 - 4.0 * SLACK));
        self.steepness = [2.0 * steepest; 2];
        Some((turns[count].0 * (1.0 + 1e3 * SLACK)).max(1e-100))
    }

    #[inline(never)]
    fn open_narrow<W: Int>(&mut self, basis: &Basis<W>) {
        let Self { wide, narrow, nodes, .. } = self;
        self.steepness[1] = narrow.next_steepness(self.steepness[1], self.k[1]);
        let length = (wide.horizon - wide.start) * self.aim[1] / self.aim[0];
        let horizon = (self.position + length).max(self.position * (1.0 + 1e2 * SLACK)).min(wide.horizon);
        narrow.open(self.position, horizon, self.steepness[1]);
        let sieve = Sieve { lambda: horizon, margin: narrow.margin };
        sieve.candidates(&wide.candidates, nodes, |index, _| narrow.candidates.push(wide.candidates[index]));
        self.stats[2] += 1;
        self.stats[3] += narrow.candidates.len();
    }

    /// Takes the first arc to turn within the narrow window; of several, the steepest.
    #[inline(never)]
    fn first_to_turn<W: Int>(&mut self, basis: &Basis<W>) -> Option<(usize, Slope<C>)> {
        let mut best: Option<(usize, Slope<C>)> = None;
        let candidates = &self.narrow.candidates;
        Sieve { lambda: self.narrow.horizon, margin: -f64::MIN_POSITIVE }.candidates(
            candidates,
            &self.nodes,
            |index, slope| {
                if slope.is_falling()
                    && best.is_none_or(|(_, best)| slope.compare_turns(best).then(slope.far.cmp(&best.far)).is_lt())
                    && candidates[index].is_fresh(basis)
                {
                    best = Some((index, slope));
                }
            },
        );
        let (index, slope) = best.filter(|(_, slope)| slope.turning_point() <= self.narrow.horizon * (1.0 - SLACK))?;
        let arc = self.narrow.candidates.swap_remove(index).arc as usize;
        self.position = self.position.max(slope.turning_point() * (1.0 - SLACK));
        self.wide.pivots += 1;
        self.narrow.pivots += 1;
        self.streak =
            if self.last.is_falling() && slope.compare_turns(self.last).is_eq() { self.streak + 1 } else { 0 };
        self.last = slope;
        if self.streak > 2 && self.streak * self.narrow.candidates.len() > self.wide.candidates.len() {
            let is_level = |candidate: &&Candidate<C>| candidate.slope(&self.nodes).compare_turns(slope).is_eq();
            self.plateau.extend(self.wide.candidates.iter().filter(is_level));
            (self.streak, self.cursor) = (0, 0);
        }
        Some((arc, slope))
    }

    /// On a plateau any falling arc may enter, so a block at a time is enough, and no window need hold.
    fn next_on_plateau<W: Int>(&mut self, basis: &Basis<W>) -> Option<(usize, Slope<C>)> {
        const BLOCK: usize = 32;
        for _ in 0..self.plateau.len().div_ceil(BLOCK) {
            let block = &self.plateau[self.cursor..(self.cursor + BLOCK).min(self.plateau.len())];
            self.cursor = if self.cursor + BLOCK < self.plateau.len() { self.cursor + BLOCK } else { 0 };
            let fresh = block.iter().filter(|candidate| candidate.is_fresh(basis));
            let slopes = fresh.map(|candidate| (candidate.arc as usize, candidate.slope(&self.nodes)));
            if let Some(found) = slopes.min_by_key(|(_, slope)| slope.far).filter(|(_, slope)| slope.is_falling()) {
                self.stats[4] += 1;
                return Some(found);
            }
        }
        self.plateau.clear();
        None
    }
}
