//! The front of one design: a problem without charges, which the methods for linear criteria solve.

use std::sync::Arc;

use dashu_ratio::RBig;

use crate::graph::{Costs, Graph};
use crate::halt::Halt;
use crate::method::{constrained, parametric, two_phase};
use crate::objective_space::Polyline;
use crate::reduce::{Bound, Flow, Instance, Objective, Question, Solution, Status};
use crate::{Control, Detail, Kind};

/// A design's flows, one for each vertex of its front.
pub(super) struct Design {
    /// The openings that its values pay for, rising.
    pub open: Vec<u32>,
    /// The instance's arcs that it may use, rising. Its flows go by positions in this list.
    arcs: Vec<u32>,
    flows: Vec<Flow>,
}

pub(super) type DesignFront = Arc<Polyline<Design>>;

impl Design {
    /// The flow at a vertex: a step from the vertex before, if it was found so and `may_be_step`.
    pub fn flow(&self, vertex: usize, may_be_step: bool) -> Flow {
        let start = self.flows[..=vertex].iter().rposition(|flow| may_be_step || !matches!(flow, Flow::Step(_)));
        let flows = &self.flows[start.unwrap_or(0)..=vertex];
        let mut flow = if let [only] = flows { only.clone() } else { Flow::replayed(flows.iter().cloned()) };
        flow.renumber(&self.arcs);
        flow
    }

    /// The arcs that some of its flows use.
    pub fn used_arcs(&self) -> impl Iterator<Item = u32> {
        let mut is_used = vec![false; self.arcs.len()];
        self.flows.iter().flat_map(Flow::arcs).for_each(|position| is_used[position as usize] = true);
        self.arcs.iter().zip(is_used).filter(|&(_, is_used)| is_used).map(|(&arc, _)| arc)
    }
}

/// The front of the flows on `arcs` that keep the limits while paying for the `open` openings; `None` if there are
/// none. Its values pay for those too. The flows are `integer` or continuous.
pub(super) fn front(
    instance: &Instance<i128>,
    (arcs, open): (Vec<u32>, Vec<u32>),
    integer: bool,
    control: &Control,
) -> Result<Option<Polyline<Design>>, Halt> {
    let charges: Vec<_> = instance.objectives.iter().map(|objective| objective.value(&Flow::Omitted, &open)).collect();
    let mut limits = Vec::new();
    for limit in &instance.limits {
        let less_charges = |side: &Option<RBig>| side.as_ref().map(|side| side - &charges[limit.objective]);
        if instance.objectives[limit.objective].kind.has_linear_part() {
            limits.push(Bound { low: less_charges(&limit.low), high: less_charges(&limit.high), ..*limit });
        } else if limit.high.as_ref().is_some_and(|high| charges[limit.objective] > *high) {
            return Ok(None);
        }
    }
    let method = match (integer, limits.is_empty()) {
        (true, _) => two_phase::front,
        (false, true) => parametric::front,
        (false, false) => constrained::front,
    };
    let (mut vertices, mut flows) = (Vec::new(), Vec::new());
    let mut keep = |Solution { values, flow, .. }| {
        vertices.push([0, 1].map(|index| &values[index] + &charges[index]));
        flows.push(flow);
    };
    match method(&linear_instance(instance, &arcs, limits, integer), control, &mut keep) {
        Ok(summary) if summary.status == Status::Complete => {
            Ok(Some(Polyline::new(vertices, !integer, Design { open, arcs, flows })))
        }
        Ok(_) => Err(Halt::Stopped),
        Err(Halt::Infeasible(_) | Halt::Unmet(_)) => Ok(None),
        Err(Halt::Unbounded(cycle)) => Err(Halt::Unbounded(cycle.into_iter().map(|at| arcs[at as usize]).collect())),
        Err(halt) => Err(halt),
    }
}

fn linear_instance(instance: &Instance<i128>, arcs: &[u32], limits: Vec<Bound>, integer: bool) -> Instance<i128> {
    fn select<T: Copy>(all: &[T], arcs: &[u32]) -> Vec<T> {
        arcs.iter().map(|&arc| all[arc as usize]).collect()
    }
    let Graph { tails, heads, capacity, supply } = &instance.graph;
    let linear_part = |objective: &Objective<i128>| Objective {
        kind: Kind::Linear,
        cost: Costs::new(select(&objective.cost, arcs)),
        charge: Arc::default(),
        unit: objective.unit.clone(),
    };
    Instance {
        graph: Graph {
            tails: select(tails, arcs),
            heads: select(heads, arcs),
            capacity: select(capacity, arcs),
            supply: supply.clone(),
        },
        objectives: instance.objectives.iter().map(linear_part).collect(),
        question: Question {
            criterion_count: 2,
            units: instance.units.clone(),
            limits,
            integer,
            detail: Detail::Plans,
            ..Question::default()
        },
        ..Instance::default()
    }
}
