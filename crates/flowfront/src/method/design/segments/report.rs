//! From the envelope of the designs' fronts to solutions in order.

use std::sync::Arc;

use super::fixed_design::Design;
use super::incumbents::Incumbents;
use crate::Detail;
use crate::method::biobjective::{Unfinished, conclude};
use crate::objective_space::EnvelopePoint;
use crate::reduce::{Flow, Instance, Solution, Status, Summary};

type Point<'a> = EnvelopePoint<'a, Design>;

pub(super) fn report(
    instance: &Instance<i128>,
    incumbents: &Incumbents,
    unfinished: Option<Unfinished>,
) -> (Vec<Solution>, Summary) {
    let (points, summary) = conclude(&incumbents.envelope, &incumbents.boundary, instance.allowed_gap(), unfinished);
    let solution = |(index, (point, is_proven)): (usize, &(Point, bool))| {
        // An integer point's design is read from its flow.
        let needs_flow = instance.detail >= Detail::Plans || instance.integer;
        let flow =
            if needs_flow { flow(point, points[..index].last().map(|(before, _)| before)) } else { Flow::Omitted };
        let Point { joined, dominated, .. } = *point;
        let open = (!instance.integer).then(|| point.polyline.item.open.clone());
        Solution { open, joined, dominated, unproven: !is_proven, ..Solution::new(point.values.clone(), flow) }
    };
    let solutions = points.iter().enumerate().map(solution).collect();
    let is_envelope_final = summary.status == Status::Complete;
    (
        if instance.integer && !is_envelope_final { without_idle_charges(instance, solutions) } else { solutions },
        summary,
    )
}

/// A design's front pays for every opening that any of its flows uses. Until the smaller designs have been evaluated, a
/// point may therefore be worth more than the envelope says. This gives each its own values, and drops what those
/// dominate.
fn without_idle_charges(instance: &Instance<i128>, mut solutions: Vec<Solution>) -> Vec<Solution> {
    for solution in &mut solutions {
        instance.net_two_way(&mut solution.flow);
        solution.values = instance.evaluate(&solution.flow).into_iter().take(2).collect();
    }
    solutions.sort_by(|a, b| a.values.cmp(&b.values));
    solutions.dedup_by(|later, kept| kept.values[1] <= later.values[1]);
    solutions
}

fn flow(point: &Point, before: Option<&Point>) -> Flow {
    let design = &point.polyline.item;
    if !point.share.is_zero() {
        return design.flow(point.vertex, false).mixed(design.flow(point.vertex + 1, false), &point.share);
    }
    let is_at_vertex_before =
        |it: &Point| Arc::ptr_eq(it.polyline, point.polyline) && it.vertex + 1 == point.vertex && it.share.is_zero();
    design.flow(point.vertex, before.is_some_and(|before| before.joined && is_at_vertex_before(before)))
}
