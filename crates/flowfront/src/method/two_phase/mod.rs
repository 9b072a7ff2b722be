//! Every nondominated point of integer flows, for linear criteria (the problem of Nikolova, 2006).
//!
//! That paper walks over adjacent bases, which misses points (Przybylski, Gandibleux and Ehrgott, 2006). We use the
//! two-phase method (Ulungu and Teghem, 1995). [`phase_one`] finds the extreme points. The others lie just above their
//! hull, and [`phase_two`] finds them in one part of the search region at a time: [`triangles`] for two objectives,
//! [`facets`] for more. Where the literature ranks flows, we enumerate sums of residual cycles, which needs no queue.
//!
//! Side limits are priced into the weights, and followed through each sum by a [`side_bound`]. Small networks with very
//! many near ties go over to a [`dynamic_program`]. What is left goes to the [`boxes`] method.

mod boxes;
mod cycles;
mod dynamic_program;
mod enumeration;
mod facet_region;
mod facets;
mod hyperplane;
mod knapsack_bound;
mod limits;
mod long_edge;
mod phase_one;
mod phase_two;
mod point;
mod region;
mod residual_network;
mod side_bound;
mod subproblems;
mod triangle;
mod triangles;
mod zone_tests;

use crate::halt::Halt;
use crate::method::constrained::DantzigWolfe;
use crate::num::int::Int;
use crate::objective_space::is_in_zone;
use crate::reduce::{Flow, Instance, Sink, Solution, Status, Summary};
use crate::{Control, Detail};
use limits::Limits;
use phase_one::Hull;
use point::{FrontPoint, Value};

const MOST_OBJECTIVES: usize = 8;

pub(crate) fn front<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let limits = Limits::of(instance);
    let hull = (instance.criterion_count <= MOST_OBJECTIVES).then(|| Hull::of(instance, &limits, control));
    let Some(hull) = hull.transpose()?.flatten() else {
        control.note_fallback("box method");
        return boxes::front(instance, control, sink);
    };
    if !limits.sides.is_empty() {
        control.note_method("Lagrangian side limits");
    }
    if hull.is_wide {
        control.note_fallback("phase two in 128 bits");
    }
    let unlimited = if hull.is_wide { i128::UNLIMITED } else { i64::UNLIMITED.wide() };
    let (_phase, mut count) = (control.phase("phase two"), 0);
    let subproblems = subproblems::Solver::new(instance, &limits, unlimited, control);
    let mut emit = |FrontPoint { values, flow, class, weights, is_proven }: FrontPoint| {
        if !is_in_zone(&values, &limits.bound) {
            return;
        }
        let mut flow = if instance.detail >= Detail::Plans { flow.to_flow() } else { Flow::Omitted };
        // An unproven flow may pay for both ways of an undirected arc, and then its values are no real flow's.
        if is_proven || !instance.net_two_way(&mut flow) {
            count += 1;
            sink(Solution { class, weights, unproven: !is_proven, ..Solution::new(values, flow) });
        }
    };
    let phase_two = match (instance.criterion_count, hull.is_wide) {
        _ if !hull.is_complete => {
            hull.points.into_iter().for_each(emit);
            return Ok(Summary::complete_if(false));
        }
        (2, false) => triangles::front::<i64>,
        (2, true) => triangles::front::<i128>,
        (3 | 4, false) => facets::front::<i64, 4>,
        (_, false) => facets::front::<i64, MOST_OBJECTIVES>,
        (_, true) => facets::front::<i128, MOST_OBJECTIVES>,
    };
    let summary = phase_two(hull, &limits, &subproblems, control, &mut emit)?;
    if count == 0 && summary.status == Status::Complete {
        return Err(DantzigWolfe::of(instance, control).unmet(&instance.limits));
    }
    Ok(summary)
}
