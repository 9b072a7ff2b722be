//! The vertices of a convex front of two criteria, with the weights for which each is best.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::Class;
use crate::num::vector::{homogeneous, weighted_sum};
use crate::objective_space::simplest_weights;
use crate::reduce::{Flow, Sink, Solution, Summary};

/// Weights for the first and the second objective.
pub(crate) type Weights = [IBig; 2];

/// By rising first objective.
#[derive(Default)]
pub(crate) struct Vertices(Vec<Vertex>);

struct Vertex {
    values: [RBig; 2],
    /// Of the weights known to make it optimal, those nearest to the point before it and to the one after.
    weights: Option<[Weights; 2]>,
    /// Whether the point before it is known to be its neighbour on the front.
    is_adjacent: bool,
}

impl Vertex {
    /// Notes that it is optimal for `weights`, which lie towards the point before it (0) or after it (1).
    fn suit(&mut self, weights: &Weights, side: usize) {
        self.weights.get_or_insert_with(|| [weights.clone(), weights.clone()])[side].clone_from(weights);
    }

    fn weights(&self) -> &[Weights; 2] {
        self.weights.as_ref().expect("a vertex starts a sweep or has a neighbour")
    }

    /// The weights under which it ties with a later point.
    fn normal_to(&self, later: &Self) -> Weights {
        let mut whole = homogeneous(&[&self.values[1] - &later.values[1], &later.values[0] - &self.values[0]]);
        [0, 1].map(|index| std::mem::take(&mut whole[index]))
    }
}

impl Vertices {
    /// Appends those of some consecutive vertices that lie past all here, and returns the number of the others. The one
    /// at `start` is best for `weights`.
    pub fn append(&mut self, points: Vec<[RBig; 2]>, start: usize, weights: Weights) -> usize {
        let vertices = &mut self.0;
        let known = points.partition_point(|point| vertices.last().is_some_and(|last| point[0] <= last.values[0]));
        if let Some(last) = vertices.last_mut().filter(|last| last.values == points[start]) {
            last.suit(&weights, 1);
        }
        vertices.extend(points.into_iter().enumerate().skip(known).map(|(index, values)| Vertex {
            values,
            weights: (index == start).then(|| [weights.clone(), weights.clone()]),
            is_adjacent: index > 0,
        }));
        known
    }

    /// Hands each to `sink` with its flow. A complete front comes with the `last` weights asked for.
    pub fn emit(
        self,
        flows: &mut dyn Iterator<Item = Flow>,
        last: Option<&Weights>,
        wants_weights: bool,
        sink: Sink,
    ) -> Summary {
        let mut vertices = self.0;
        for index in 1..vertices.len() {
            if last.is_some() || vertices[index].is_adjacent {
                let normal = vertices[index - 1].normal_to(&vertices[index]);
                vertices[index - 1].suit(&normal, 1);
                vertices[index].suit(&normal, 0);
            }
        }
        if let Some((vertex, last)) = vertices.last_mut().zip(last) {
            // The last point may lie just outside the weights asked for; then it keeps its edge's own.
            let edge = vertex.weights()[0].clone();
            vertex.suit(if &last[1] * &edge[0] < &edge[1] * &last[0] { &edge } else { last }, 1);
        }
        let gap = if last.is_some() { None } else { gap(&vertices) };
        for (Vertex { values, weights, .. }, flow) in vertices.into_iter().zip(flows) {
            let mut solution = Solution { class: Some(Class::Extreme), ..Solution::new(values, flow) };
            if let Some(weights) = weights.filter(|_| wants_weights) {
                solution.weights = simplest_between(&weights).into();
                solution.region = if last.is_some() { weights.map(Vec::from).into() } else { Vec::new() };
            }
            sink(solution);
        }
        Summary { gap, ..Summary::complete_if(last.is_some()) }
    }
}

/// The smallest whole weights strictly between two others, or those themselves if they are the same.
fn simplest_between([low, high]: &[Weights; 2]) -> Weights {
    if &low[1] * &high[0] == &high[1] * &low[0] {
        return low.clone();
    }
    let ratio = |weights: &Weights| RBig::from(weights[1].clone()) / &weights[0];
    simplest_weights(&ratio(low), (!high[0].is_zero()).then(|| ratio(high)).as_ref())
}

/// The share of each objective's range by which a missing point can beat the chords of the points found; `None`
/// unless both ends of the front are among them.
fn gap(vertices: &[Vertex]) -> Option<RBig> {
    let (first, last) = (vertices.first()?, vertices.last()?);
    if !(first.weights()[0][1].is_zero() && last.weights()[1][0].is_zero()) {
        return None;
    }
    let range = [&last.values[0] - &first.values[0], &first.values[1] - &last.values[1]];
    let holes = vertices.array_windows().filter(|[_, right]| !right.is_adjacent).map(|[left, right]| {
        // A missing point lies on or above both points' supporting lines, so at best where they cross.
        let (on_left @ [a, b], on_right @ [c, d]) = (&left.weights()[1], &right.weights()[0]);
        let (left_sum, right_sum) = (weighted_sum(on_left, &left.values), weighted_sum(on_right, &right.values));
        let (crossing, scale) = ([&left_sum * d - &right_sum * b, &right_sum * a - &left_sum * c], a * d - b * c);
        if scale.is_zero() {
            return RBig::ZERO;
        }
        let chord = left.normal_to(right);
        (weighted_sum(&chord, &left.values) * &scale - weighted_sum(&chord, &crossing))
            / (weighted_sum(&chord, &range) * scale)
    });
    Some(holes.max().unwrap_or(RBig::ZERO))
}
