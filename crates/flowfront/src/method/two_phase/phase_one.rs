//! Phase one: the extreme points and facets of the hull of all flows, whatever the limits.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::point::{FrontPoint, UNLIMITED};
use crate::halt::Halt;
use crate::method::{benson, parametric};
use crate::num::int::Int;
use crate::reduce::{Instance, Solution, Status, StoredFlow};
use crate::{Class, Control, Detail};

pub(super) const MOST_OBJECTIVES: usize = 8;
/// Coarser weights than this would make the gaps too wide.
const LEAST_WEIGHT_BITS: usize = 12;

pub(super) struct Hull {
    /// In order.
    pub points: Vec<FrontPoint>,
    /// For more than two objectives: each facet's weights, and the position of one of its points.
    pub facets: Vec<(Vec<IBig>, usize)>,
    /// The limits as a local upper bound, which is the search region at the start.
    pub limit_bound: Vec<i64>,
    /// Under limits this is not the hull of the answer, so it classes only its own vertices.
    pub gives_classes: bool,
    pub is_complete: bool,
    weight_bits: usize,
}

impl Hull {
    /// `None` if the problem is one for the box method.
    pub fn of<W: Int>(instance: &Instance<W>, control: &Control) -> Result<Option<Self>, Halt> {
        let Some((limit_bound, weight_bits)) = limit_bound(instance).zip(weight_bits(instance)) else {
            return Ok(None);
        };
        let (_phase, mut points, mut flow) = (control.phase("phase one"), Vec::new(), StoredFlow::default());
        let mut keep = |solution| points.push(extreme_point(solution, &mut flow));
        // Facets come with weights only.
        let with_weights = || instance.with_detail(instance.detail.max(Detail::Weights));
        let summary = match instance.criterion_count {
            2 => parametric::front(instance, control, &mut keep),
            _ => benson::front(&with_weights(), control, &mut keep),
        };
        let summary = match summary {
            Err(Halt::Unbounded(_)) if !instance.limits.is_empty() => return Ok(None),
            summary => summary?,
        };
        let facets = summary.facets.into_iter().map(|(weights, points)| (weights, points[0])).collect();
        let is_complete = summary.status == Status::Complete && !control.is_stopped();
        let (points, gives_classes) = (points.into_iter().collect::<Option<_>>(), instance.limits.is_empty());
        Ok(points.map(|points| Self { points, facets, limit_bound, gives_classes, is_complete, weight_bits }))
    }

    /// These weights, or ones near them if their products with the costs would pass 64 bits, and whether they are
    /// the same. Any weights give an exact search; those of a facet only give the narrowest gaps.
    pub fn fitted<const N: usize>(&self, weights: &[IBig], control: &Control) -> ([i64; N], bool) {
        let shift = weights.iter().map(BitTest::bit_len).max().unwrap_or(0).saturating_sub(self.weight_bits);
        if shift > 0 {
            control.note_fallback("facet weights rounded to 64 bits");
        }
        let fit =
            |weight: &IBig| i64::try_from(weight >> shift).expect("shifted to fit").max((!weight.is_zero()).into());
        (std::array::from_fn(|objective| weights.get(objective).map_or(0, fit)), shift == 0)
    }
}

/// `None` unless every limit is an upper bound on a criterion.
fn limit_bound<W: Int>(instance: &Instance<W>) -> Option<Vec<i64>> {
    let mut bounds = vec![UNLIMITED; instance.criterion_count];
    for limit in &instance.limits {
        let (bound, high) = (bounds.get_mut(limit.objective)?, limit.high.as_ref().filter(|_| limit.low.is_none())?);
        *bound = i64::try_from((high.floor() + IBig::ONE).clamp((-UNLIMITED).into(), (*bound).into())).ok()?;
    }
    Some(bounds)
}

/// The bits that a weight may have if reduced costs are to fit 64; `None` if that is too few.
fn weight_bits<W: Int>(instance: &Instance<W>) -> Option<usize> {
    let largest: IBig = instance.criteria().iter().map(|criterion| criterion.cost.largest().big()).sum();
    let bits = 60_usize.checked_sub((largest * (2 * instance.graph.node_count() + 2)).bit_len())?;
    (bits >= LEAST_WEIGHT_BITS && instance.criterion_count <= MOST_OBJECTIVES).then_some(bits)
}

/// `flow` follows the solutions' flows. `None` if a value is too large.
fn extreme_point(solution: Solution, flow: &mut StoredFlow) -> Option<FrontPoint> {
    *flow = flow.then(solution.flow);
    let narrow = |value: &IBig| i64::try_from(value).ok().filter(|value| value.unsigned_abs() < UNLIMITED as u64 / 4);
    let values = solution.values.iter().map(|value| narrow(value.numerator())).collect::<Option<_>>()?;
    Some(FrontPoint {
        values,
        flow: flow.clone(),
        class: Some(Class::Extreme),
        weights: solution.weights,
        is_proven: true,
    })
}
