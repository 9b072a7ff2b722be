//! The least weighted sum of some points as a function of the weights, by the double description method
//! (Motzkin, Raiffa, Thompson and Thrall, 1953; Fukuda and Prodon, 1996).
//!
//! The cone of all `(weights, level)` with `level ≤ weights · point` for every point is held by its extreme rays,
//! the *dual vertices*, and the edges between them. A dual vertex is a facet of the points' hull.
//!
//! A cut removes the vertices that violate it, and makes one on each edge from a removed to a kept vertex. The
//! vertices that violate a linear constraint are connected, so unlike the textbook we find them by walking along
//! edges, and a cut touches only them and their neighbours.
//!
//! New edges can only join vertices on the new facet. The constraints active at both of two vertices define the
//! smallest face that holds them, so they are adjacent if and only if no third vertex lies on all of those (the
//! combinatorial test). Any such third vertex is on the new facet too. The test needs no general position.

use dashu_int::IBig;
use smallvec::SmallVec;

use crate::Control;
use crate::halt::Halt;
use crate::num::vector::{Inline, combine, dot, is_negative};

type Indices = SmallVec<[u32; 6]>;

/// The ray that lowers the level without end. No cut removes it.
const DOWNWARD: u32 = 0;
const NONE: u32 = u32::MAX;
/// A step makes or connects about one vertex, so these take about a megabyte.
const STEPS_PER_CHECK: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct DualVertex {
    /// The weights, the level, and the gap bound.
    coordinates: Inline,
    /// The constraints that it lies on, rising.
    active: Indices,
    neighbours: Indices,
    /// The constraints whose cuts made it and removed it.
    made_by: u32,
    removed_by: u32,
    /// Its slack in the constraint `tested_by`.
    slack: IBig,
    tested_by: u32,
}

impl DualVertex {
    fn new(coordinates: Inline, active: Indices, neighbours: Indices, made_by: u32) -> Self {
        Self { coordinates, active, neighbours, made_by, removed_by: NONE, slack: IBig::ZERO, tested_by: NONE }
    }

    pub fn weights(&self) -> &[IBig] {
        &self.coordinates[..self.coordinates.len() - 2]
    }

    pub fn level(&self) -> &IBig {
        &self.coordinates[self.coordinates.len() - 2]
    }

    /// The true least weighted sum is at most this far below the level.
    pub fn gap_bound(&self) -> &IBig {
        &self.coordinates[self.coordinates.len() - 1]
    }

    pub fn is_removed(&self) -> bool {
        self.removed_by != NONE
    }

    pub fn slack(&self, row: &[IBig]) -> IBig {
        dot(row, &self.coordinates)
    }

    pub fn violates(&self, row: &[IBig]) -> bool {
        is_negative(&self.slack(row))
    }

    pub fn neighbours(&self) -> impl Iterator<Item = u32> + '_ {
        self.neighbours.iter().copied().filter(|&vertex| vertex != DOWNWARD)
    }
}

#[derive(Default)]
struct Constraint {
    /// The point that it stands for; a weight constraint has none.
    point: Option<u32>,
    /// The vertices on it just after its cut, until the next [`Polytope::recycle`].
    facet: Vec<u32>,
    /// While a new facet is connected: the positions on it of the vertices that lie on this constraint too.
    incident: Indices,
}

/// A constraint is a row, and allows the vertices whose product with it is not negative.
#[derive(Default)]
pub(crate) struct Polytope {
    dimension: usize,
    vertices: Vec<DualVertex>,
    constraints: Vec<Constraint>,
    /// The vertices removed since the last [`Self::recycle`], and before it.
    removed: Vec<u32>,
    vacant: Vec<u32>,
    /// The number of constraints at the last [`Self::recycle`].
    recycled: usize,
    common: CommonConstraints,
    steps: usize,
}

impl Polytope {
    /// All weights, under the row of point 0.
    pub fn new(row: &[IBig]) -> Self {
        let dimension = row.len() - 1;
        let all_but = |left_out: usize| (0..=dimension as u32).filter(|&index| index as usize != left_out).collect();
        let downward = (0..dimension + 2).map(|index| -IBig::from(index >= dimension)).collect();
        let mut vertices = vec![DualVertex::new(downward, all_but(dimension), all_but(0), NONE)];
        for objective in 0..dimension {
            let mut coordinates = Inline::from_elem(IBig::ZERO, dimension + 2);
            (coordinates[objective], coordinates[dimension]) = (-&row[dimension], row[objective].clone());
            vertices.push(DualVertex::new(coordinates, all_but(objective), all_but(objective + 1), NONE));
        }
        let constraint = |index| Constraint { point: (index == dimension).then_some(0), ..Constraint::default() };
        Self { dimension, vertices, constraints: (0..=dimension).map(constraint).collect(), ..Self::default() }
    }

    pub fn vertex(&self, index: u32) -> &DualVertex {
        &self.vertices[index as usize]
    }

    pub fn set_gap_bound(&mut self, index: u32, bound: IBig) {
        self.vertices[index as usize].coordinates[self.dimension + 1] = bound;
    }

    pub fn vertices(&self) -> impl Iterator<Item = (u32, &DualVertex)> {
        (0..).zip(&self.vertices).skip(1).filter(|(_, vertex)| !vertex.is_removed())
    }

    /// The points whose weighted sum at `vertex` is its level, rising.
    pub fn points_at<'a>(&'a self, vertex: &'a DualVertex) -> impl Iterator<Item = u32> + 'a {
        vertex.active.iter().filter_map(|&constraint| self.constraints[constraint as usize].point)
    }

    /// For each of so many points, the vertices at which it is optimal, rising.
    pub fn regions(&self, points: usize) -> Vec<Vec<u32>> {
        let mut regions = vec![Vec::new(); points];
        for (index, vertex) in self.vertices() {
            self.points_at(vertex).for_each(|point| regions[point as usize].push(index));
        }
        regions
    }

    /// Whether `vertex` is there only because a weight constraint crosses an edge.
    pub fn is_made_by_weight_constraint(&self, vertex: &DualVertex) -> bool {
        self.constraints.get(vertex.made_by as usize).is_some_and(|constraint| constraint.point.is_none())
    }

    /// Keeps only the weights whose product with `row` is not negative. Looks at every vertex.
    pub fn add_weight_constraint(&mut self, row: &[IBig], control: &Control) -> Result<(), Halt> {
        let violated = self.vertices().find(|(_, vertex)| vertex.violates(row)).map(|(index, _)| index);
        violated.map_or(Ok(()), |violated| self.cut(row, None, violated, control))
    }

    /// Adds the row of `point`, which cuts off `vertex` or did so since the last [`Self::recycle`].
    ///
    /// After [`Halt::Stopped`] the edges are broken, so no cut may follow. Every vertex from before the cut is
    /// still there, with its gap bound.
    pub fn add_point(&mut self, row: &[IBig], point: u32, mut vertex: u32, control: &Control) -> Result<(), Halt> {
        // What a row cuts off is convex, so if an earlier cut left any of it, some lies on that cut's facet.
        while self.vertex(vertex).is_removed() {
            let facet = &self.constraints[self.vertex(vertex).removed_by as usize].facet;
            let Some(&next) = facet.iter().find(|&&next| self.vertex(next).violates(row)) else { return Ok(()) };
            vertex = next;
        }
        self.cut(row, Some(point), vertex, control)
    }

    /// The vertices on the last cut, if `point` made it since the last [`Self::recycle`].
    pub fn new_facet(&self, point: u32) -> &[u32] {
        self.constraints.last().filter(|last| last.point == Some(point)).map_or(&[], |last| &last.facet)
    }

    /// Forgets the removed vertices, and lets new ones take their indices.
    pub fn recycle(&mut self) {
        self.vacant.append(&mut self.removed);
        self.constraints[self.recycled..].iter_mut().for_each(|constraint| constraint.facet = Vec::new());
        self.recycled = self.constraints.len();
    }

    fn cut(&mut self, row: &[IBig], point: Option<u32>, first: u32, control: &Control) -> Result<(), Halt> {
        let (constraint, removed_before) = (self.constraints.len() as u32, self.removed.len());
        let facet = self.remove_violated(row, first, control);
        let facet = facet.and_then(|facet| self.connect(&facet, control).map(|()| facet)).inspect_err(|_| {
            self.removed.drain(removed_before..).for_each(|vertex| self.vertices[vertex as usize].removed_by = NONE);
        })?;
        facet.iter().for_each(|&vertex| self.vertices[vertex as usize].active.push(constraint));
        self.constraints.push(Constraint { point, facet, incident: Indices::new() });
        Ok(())
    }

    /// Removes the vertices that violate `row`, from `first` on. Returns those that lie on it, old and new.
    fn remove_violated(&mut self, row: &[IBig], first: u32, control: &Control) -> Result<Vec<u32>, Halt> {
        let (mut facet, mut next) = (Vec::with_capacity(16), self.removed.len());
        self.test(first, row, &mut facet);
        while let Some(&removed) = self.removed.get(next) {
            next += 1;
            self.count_step(control)?;
            for neighbour in std::mem::take(&mut self.vertices[removed as usize].neighbours) {
                self.test(neighbour, row, &mut facet);
                if self.vertex(neighbour).is_removed() {
                    continue;
                }
                let new = (!self.vertex(neighbour).slack.is_zero()).then(|| self.split_edge(neighbour, removed));
                let neighbours = &mut self.vertices[neighbour as usize].neighbours;
                neighbours.retain(|other| *other != removed);
                neighbours.extend(new);
                facet.extend(new);
            }
        }
        Ok(facet)
    }

    fn count_step(&mut self, control: &Control) -> Result<(), Halt> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_CHECK) && control.is_stopped() { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// Works out a vertex's slack, once for each cut, and removes it or puts it on the facet if need be.
    fn test(&mut self, index: u32, row: &[IBig], facet: &mut Vec<u32>) {
        let (vertex, constraint) = (&mut self.vertices[index as usize], self.constraints.len() as u32);
        if std::mem::replace(&mut vertex.tested_by, constraint) == constraint {
            return;
        }
        vertex.slack = vertex.slack(row);
        if vertex.slack.is_zero() {
            facet.push(index);
        } else if is_negative(&vertex.slack) {
            vertex.removed_by = constraint;
            self.removed.push(index);
        }
    }

    /// Makes the vertex where the present cut crosses an edge.
    fn split_edge(&mut self, kept: u32, removed: u32) -> u32 {
        let (inside, outside) = (self.vertex(kept), self.vertex(removed));
        // The least weighted sum is concave, so the same combination of the gap bounds is a bound again.
        let coordinates = combine(&inside.slack, &outside.coordinates, &outside.slack, &inside.coordinates);
        let mut others = outside.active.iter().peekable();
        let is_common = |constraint: &u32| {
            while others.next_if(|&other| other < constraint).is_some() {}
            others.peek() == Some(&constraint)
        };
        let active = inside.active.iter().copied().filter(is_common).collect();
        let vertex = DualVertex::new(coordinates, active, Indices::from_slice(&[kept]), outside.removed_by);
        if let Some(index) = self.vacant.pop() {
            self.vertices[index as usize] = vertex;
            return index;
        }
        // This array is most of the run's memory, so doubling it could leap far past the memory limit.
        if self.vertices.len() == self.vertices.capacity() && self.vertices.len() >= 1 << 16 {
            self.vertices.reserve_exact(self.vertices.len() / 8);
        }
        self.vertices.push(vertex);
        self.vertices.len() as u32 - 1
    }

    /// Adds the edges between the vertices of a new facet. Only those with a common constraint are compared.
    fn connect(&mut self, facet: &[u32], control: &Control) -> Result<(), Halt> {
        if let &[first, second] = facet {
            self.add_edge(first, second);
            return Ok(());
        }
        for (position, &vertex) in (0..).zip(facet) {
            for &constraint in &self.vertices[vertex as usize].active {
                self.constraints[constraint as usize].incident.push(position);
            }
        }
        let mut common = std::mem::take(&mut self.common);
        for (position, &vertex) in (0..).zip(facet) {
            self.count_step(control)?;
            let active = &self.vertices[vertex as usize].active;
            common.reset(facet.len(), active.len());
            for (bit, &constraint) in active.iter().enumerate() {
                common.add(&self.constraints[constraint as usize].incident, position, bit);
            }
            // An edge lies on at least this many constraints beside the new one.
            common.keep_those_with(self.dimension.saturating_sub(2));
            for &other in &common.positions {
                if other > position && common.is_maximal(other) {
                    self.add_edge(vertex, facet[other as usize]);
                }
            }
        }
        self.common = common;
        for &vertex in facet {
            for &constraint in &self.vertices[vertex as usize].active {
                self.constraints[constraint as usize].incident = Indices::new();
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, first: u32, second: u32) {
        if !self.vertex(first).neighbours.contains(&second) {
            self.vertices[first as usize].neighbours.push(second);
            self.vertices[second as usize].neighbours.push(first);
        }
    }
}

/// For one vertex of a facet: which of its constraints each other vertex lies on, as bit sets.
#[derive(Default)]
struct CommonConstraints {
    words: usize,
    bits: Vec<u64>,
    counts: Vec<u32>,
    /// The positions on the facet whose set is not empty.
    positions: Vec<u32>,
}

impl CommonConstraints {
    fn reset(&mut self, positions: usize, constraints: usize) {
        self.keep_those_with(usize::MAX);
        self.words = constraints.div_ceil(64);
        self.bits.resize(self.bits.len().max(positions * self.words), 0);
        self.counts.resize(positions, 0);
    }

    /// Puts `bit` into the set of each of `positions` but `own`.
    #[inline]
    fn add(&mut self, positions: &[u32], own: u32, bit: usize) {
        let (bits, mask) = (&mut self.bits[bit / 64..], 1 << (bit % 64));
        for &position in positions.iter().filter(|&&position| position != own) {
            if self.counts[position as usize] == 0 {
                self.positions.push(position);
            }
            self.counts[position as usize] += 1;
            bits[position as usize * self.words] |= mask;
        }
    }

    /// Empties the sets of fewer than `least` constraints.
    fn keep_those_with(&mut self, least: usize) {
        let mut kept = 0;
        for index in 0..self.positions.len() {
            let position = self.positions[index] as usize;
            if self.counts[position] as usize >= least {
                self.positions[kept] = position as u32;
                kept += 1;
            } else {
                self.counts[position] = 0;
                self.bits[position * self.words] = 0;
                // One word is usual, and a call to fill it costs more than the rest of the loop.
                if self.words > 1 {
                    self.bits[position * self.words..][..self.words].fill(0);
                }
            }
        }
        self.positions.truncate(kept);
    }

    /// Whether no other set contains that of `position`.
    fn is_maximal(&self, position: u32) -> bool {
        let word = |position: u32, word: usize| self.bits[position as usize * self.words + word];
        let contains = |other: u32| (0..self.words).all(|at| word(position, at) & !word(other, at) == 0);
        let is_large_enough = |other: u32| self.counts[other as usize] >= self.counts[position as usize];
        !self.positions.iter().any(|&other| other != position && is_large_enough(other) && contains(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(point: &[i64]) -> Vec<IBig> {
        point.iter().chain(&[-1]).map(|&value| value.into()).collect()
    }

    fn add(polytope: &mut Polytope, rows: &[Vec<IBig>], point: usize, control: &Control) -> Result<(), Halt> {
        let violated = polytope.vertices().find(|(_, vertex)| vertex.violates(&rows[point])).map(|(index, _)| index);
        violated.map_or(Ok(()), |vertex| polytope.add_point(&rows[point], point as u32, vertex, control))
    }

    fn rank(mut rows: Vec<Vec<IBig>>) -> usize {
        let mut rank = 0;
        while let Some(pivot) = rows.pop() {
            let Some(column) = pivot.iter().position(|entry| !entry.is_zero()) else { continue };
            rank += 1;
            for row in &mut rows {
                *row = row.iter().zip(&pivot).map(|(a, b)| a * &pivot[column] - b * &row[column]).collect();
            }
        }
        rank
    }

    /// Small coordinates make most of these polytopes degenerate. A vertex set that is closed under adjacency,
    /// with every edge complete, is the whole one; ranks check the combinatorial test by the algebraic one.
    #[test]
    fn vertices_and_edges_are_those_of_the_constraints() {
        for seed in 0..90 {
            let (mut random, dimension) = (oorandom::Rand32::new(seed), 2 + seed as usize % 3);
            let mut point = || (0..dimension).map(|_| random.rand_range(0..5).into()).collect::<Vec<_>>();
            let rows: Vec<_> = (0..12).map(|_| row(&point())).collect();
            let mut polytope = Polytope::new(&rows[0]);
            for point in 1..rows.len() {
                add(&mut polytope, &rows, point, &Control::default()).unwrap();
                polytope.recycle();
            }
            let row_of = |constraint: &u32| match polytope.constraints[*constraint as usize].point {
                Some(point) => rows[point as usize].clone(),
                None => crate::num::vector::unit_vector(dimension + 1, *constraint as usize),
            };
            for (index, vertex) in polytope.vertices() {
                assert!(!rows.iter().any(|row| vertex.violates(row)) && !vertex.weights().iter().any(is_negative));
                let active = (0..polytope.constraints.len() as u32).filter(|it| vertex.slack(&row_of(it)).is_zero());
                assert_eq!(active.collect::<Indices>(), vertex.active);
                assert_eq!(rank(vertex.active.iter().map(row_of).collect()), dimension);
                assert!(vertex.neighbours.len() >= dimension);
                for (other_index, other) in polytope.vertices().filter(|&(other, _)| other != index) {
                    let common = vertex.active.iter().filter(|it| other.active.contains(it)).map(row_of).collect();
                    assert_eq!(vertex.neighbours.contains(&other_index), rank(common) == dimension - 1);
                }
            }
        }
    }

    #[test]
    fn a_cut_notices_a_stop_and_keeps_the_vertices_from_before() {
        let mut random = oorandom::Rand32::new(1);
        let mut on_paraboloid = || {
            let point = [(); 4].map(|()| i64::from(random.rand_range(0..1000)));
            row(&[&point[..], &[point.iter().map(|value| (1000 - value).pow(2)).sum()]].concat())
        };
        let rows: Vec<_> = (0..100).map(|_| on_paraboloid()).collect();
        let (mut polytope, control) = (Polytope::new(&rows[0]), Control::default().with_check_limit(1));
        let stopped_at = (1..rows.len()).find(|&point| {
            let before: Vec<_> = polytope.vertices().map(|(index, _)| index).collect();
            let is_stopped = matches!(add(&mut polytope, &rows, point, &control), Err(Halt::Stopped));
            assert!(!is_stopped || before.iter().all(|&index| !polytope.vertex(index).is_removed()));
            is_stopped
        });
        assert!(stopped_at.is_some() && polytope.steps == 2 * STEPS_PER_CHECK);
    }
}
