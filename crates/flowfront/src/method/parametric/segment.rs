//! The consecutive vertices that one sweep passed, and how such segments are joined into a front.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::vertices::{Vertices, Weights};
use crate::graph::support_of;
use crate::num::int::Int;
use crate::reduce::{Difference, Flow, Sink, Summary};

pub(super) struct VertexRun<W> {
    points: Vec<[IBig; 2]>,
    /// The first point's flow on every arc, unless no flows are wanted, and the steps to the others.
    first_flow: Vec<W>,
    steps: Vec<Difference<W>>,
    /// The sweep's starting weights, and the position of the point that they gave.
    pub weights: Weights,
    start: usize,
    /// Whether the sweep got as far as it had to, and in how many pivots.
    pub is_complete: bool,
    pub pivots: u64,
}

impl<W: Int> VertexRun<W> {
    pub fn new(point: [IBig; 2], weights: Weights, first_flow: Vec<W>) -> Self {
        Self { points: vec![point], first_flow, steps: Vec::new(), weights, start: 0, is_complete: true, pivots: 0 }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn has_flows(&self) -> bool {
        !self.first_flow.is_empty()
    }

    pub fn push(&mut self, point: [IBig; 2], step: Difference<W>) {
        self.points.push(point);
        self.steps.push(step);
    }

    /// The same points, from the last to the first.
    pub fn reversed(mut self) -> Self {
        for step in &mut self.steps {
            step.add_to(&mut self.first_flow);
            step.negate();
        }
        self.steps.reverse();
        self.points.reverse();
        Self { start: self.steps.len(), ..self }
    }
}

/// Hands each point of the segments to `sink` once. A complete front comes with the `last` weights asked for.
pub(super) fn join<W: Int>(
    segments: Vec<VertexRun<W>>,
    last: Option<&Weights>,
    wants_weights: bool,
    sink: Sink,
) -> Summary {
    let (mut vertices, mut flows) = (Vertices::default(), Vec::new());
    for VertexRun { points, mut first_flow, steps, weights, start, .. } in segments {
        let known = vertices.append(points.into_iter().map(|point| point.map(RBig::from)).collect(), start, weights);
        if let Some(passed) = steps.get(..known) {
            passed.iter().for_each(|step| step.add_to(&mut first_flow));
            let to_flow = |step: Difference<W>| Flow::Step(step.entries().map(|(arc, it)| (arc, it.wide())).collect());
            let first = std::iter::once(Flow::Whole(support_of(&first_flow)));
            flows.push(first.chain(steps.into_iter().skip(known).map(to_flow)));
        }
    }
    vertices.emit(&mut flows.into_iter().flatten(), last, wants_weights, sink)
}
