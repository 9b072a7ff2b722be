//! Phase one: the hull that phase two searches above, and the points of the front that come with it.
//!
//! Without side limits that is the hull of all flows, whose vertices are whole. With them it is the hull of the
//! continuous flows within the limits, and branch and bound finds a best whole flow for each criterion.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::boxes;
use super::hyperplane::{Facet, Hyperplane};
use super::limits::Limits;
use super::point::{FrontPoint, Value, clamped, padded};
use crate::control::{Control, parallel};
use crate::halt::Halt;
use crate::method::constrained::{self, DantzigWolfe};
use crate::method::{benson, parametric};
use crate::num::int::Int;
use crate::num::vector::weighted_sum;
use crate::reduce::{Flow, Instance, Solution, Status, StoredFlow};
use crate::{Class, Detail};

/// Coarser weights than this would make the gaps too wide.
const LEAST_WEIGHT_BITS: usize = 12;
/// In 64 bits, rounding the weights may widen a gap by one part in 2 to this power of the largest cost.
const NARROW_PRECISION: usize = 20;
const FACETS_PER_JOB: usize = 64;

#[derive(Default)]
pub(super) struct Hull {
    /// Nondominated and in order, with a best one for each criterion.
    pub points: Vec<FrontPoint>,
    /// With the least first value of each. Empty for two criteria without side limits, where `points` give them.
    pub facets: Vec<(Arc<Facet>, i128)>,
    /// Under limits this is not the hull of the answer, so it classes only its own vertices.
    pub gives_classes: bool,
    pub is_complete: bool,
    /// Whether phase two needs 128 bits.
    pub is_wide: bool,
    weight_bits: usize,
}

impl Hull {
    /// `None` if the problem is one for the box method.
    pub fn of<W: Int>(instance: &Instance<W>, limits: &Limits, control: &Control) -> Result<Option<Self>, Halt> {
        let (_phase, mut solutions) = (control.phase("phase one"), Vec::new());
        let mut hull = Self { gives_classes: instance.limits.is_empty(), ..Self::default() };
        let facets = if limits.sides.is_empty() {
            of_all_flows(instance, &mut solutions, control)
        } else {
            within_limits(instance, limits, &mut solutions, control)
        };
        match facets {
            Ok(facets) => (hull.facets, hull.is_complete) = (facets, !control.is_stopped()),
            Err(Halt::Stopped) if !solutions.is_empty() => {}
            Err(Halt::Unbounded(_)) if !instance.limits.is_empty() => return Ok(None),
            Err(halt) => return Err(halt),
        }
        let mut flow = StoredFlow::default();
        for Solution { values, flow: next, weights, .. } in solutions {
            flow = flow.then(next);
            let values = values.iter().map(|value| clamped(value.numerator())).collect();
            let class = limits.sides.is_empty().then_some(Class::Extreme);
            hull.points.push(FrontPoint { values, flow: flow.clone(), class, weights, is_proven: true });
        }
        let lacks_facets = hull.is_complete && !limits.sides.is_empty() && hull.facets.is_empty();
        Ok((!lacks_facets && hull.choose_width(instance, limits)).then_some(hull))
    }

    /// False if not even 128 bits will do.
    fn choose_width<W: Int>(&mut self, instance: &Instance<W>, limits: &Limits) -> bool {
        let (graph, values) = (&instance.graph, || self.points.iter().flat_map(|point| &point.values));
        let largest: IBig = instance.objectives.iter().map(|objective| objective.cost.largest().big()).sum();
        let cycle_bits = (&largest * (2 * graph.node_count() + 2)).bit_len();
        let mut value_bits = values().map(|value| value.unsigned_abs().bit_len()).fold(cycle_bits, usize::max);
        if !limits.sides.is_empty() {
            // Phase two starts from basic flows that may lie far outside the limits.
            let amounts = graph.capacity.iter().filter(|capacity| !capacity.is_infinite()).chain(&graph.supply);
            let amount: IBig = amounts.map(|amount| amount.magnitude().big()).sum();
            value_bits = value_bits.max(cycle_bits + amount.bit_len());
        }
        let exact_bits = self.facets.iter().map(|(facet, _)| facet.bits()).max().unwrap_or(cycle_bits);
        let needed = exact_bits.min((NARROW_PRECISION + value_bits).saturating_sub(largest.bit_len()));
        self.is_wide = value_bits >= 59 || cycle_bits + needed.max(LEAST_WEIGHT_BITS) > 60;
        self.weight_bits = if self.is_wide { 115_usize.saturating_sub(value_bits) } else { 60 - cycle_bits };
        self.weight_bits >= LEAST_WEIGHT_BITS
    }

    pub fn ideal_point(&self) -> Vec<i128> {
        self.corner(i128::min)
    }

    /// The worst value of its points in each criterion.
    pub fn worst_point(&self) -> Vec<i128> {
        self.corner(i128::max)
    }

    fn corner(&self, pick: fn(i128, i128) -> i128) -> Vec<i128> {
        let value = |objective: usize| self.points.iter().map(|point| point.values[objective]).reduce(pick);
        (0..self.points[0].values.len()).filter_map(value).collect()
    }

    /// The facet's hyperplane for the points that are nowhere below `origin`.
    pub fn hyperplane<V: Value, const N: usize>(
        &self,
        facet: Arc<Facet>,
        origin: &[impl Value],
        control: &Control,
    ) -> Hyperplane<V, N> {
        let shift = facet.bits().saturating_sub(self.weight_bits);
        if shift > 0 {
            control.note_fallback("facet weights rounded");
        }
        Hyperplane::new(facet, shift, padded(origin, V::ZERO))
    }
}

type Facets = Vec<(Arc<Facet>, i128)>;

fn of_all_flows<W: Int>(instance: &Instance<W>, points: &mut Vec<Solution>, control: &Control) -> Result<Facets, Halt> {
    let mut keep = |solution| points.push(solution);
    let summary = match instance.criterion_count {
        2 => parametric::front(instance, control, &mut keep),
        // Facets come with weights only.
        _ => benson::front(&instance.with_detail(instance.detail.max(Detail::Weights)), control, &mut keep),
    }?;
    let facet = |(weights, on_it): (Vec<IBig>, Vec<usize>)| {
        let point: Vec<_> = points[on_it[0]].values.iter().map(|value| clamped(value.numerator())).collect();
        (Arc::new(Facet::through(&point, weights)), point[0])
    };
    let facets = summary.facets.into_iter().filter(|_| instance.criterion_count > 2);
    if summary.status == Status::Complete { Ok(facets.map(facet).collect()) } else { Err(Halt::Stopped) }
}

fn within_limits<W: Int>(
    instance: &Instance<W>,
    limits: &Limits,
    points: &mut Vec<Solution>,
    control: &Control,
) -> Result<Facets, Halt> {
    let mut solver = DantzigWolfe::of(instance, control);
    for first in 0..instance.criterion_count {
        let mut best = boxes::best_for(first, &mut solver, instance)?;
        if let Flow::Fractional(amounts) = best.flow {
            best.flow = Flow::from_fractions(amounts);
        }
        if let Err(position) = points.binary_search_by(|point| point.values.cmp(&best.values)) {
            points.insert(position, best);
        }
    }
    let (mut relaxed, mut firsts) = (instance.with_detail(Detail::Weights), Vec::new());
    (relaxed.question.limits, relaxed.question.integer) = (limits.rounded(), false);
    let summary = constrained::front(&relaxed, control, &mut |vertex| firsts.push(clamped(&vertex.values[0].ceil())))?;
    if summary.status != Status::Complete {
        return Err(Halt::Stopped);
    }
    let constraints = solver.constraints(&relaxed.limits);
    let parts = parallel::map(summary.facets.chunks(FACETS_PER_JOB), |facets| {
        let duals = solver.clone().lagrangians(&constraints, facets.iter().map(|(weights, _)| &weights[..]))?;
        let facet = |((weights, totals), (_, on_it)): ((Vec<IBig>, Vec<_>), &(_, Vec<usize>))| {
            let mut level = weighted_sum(&weights, &totals).ceil();
            for (limit, weight) in limits.sides.iter().map(|limit| (limit, &weights[limit.total])) {
                level -= weight * limits.priced_side(limit, weight).unwrap_or(0);
            }
            (Arc::new(Facet { weights, level, criterion_count: instance.criterion_count }), firsts[on_it[0]])
        };
        Ok(duals.into_iter().zip(facets).map(facet).collect())
    });
    let facets = parts.into_iter().collect::<Result<Vec<Facets>, Halt>>()?;
    // Where a lower limit on a criterion binds, its multiplier may cancel the only weight.
    Ok(facets.into_iter().flatten().filter(|(facet, _)| facet.bits() > 0).collect())
}
