//! Every efficient extreme flow, exactly once (Menlioğlu, chapter III).
//!
//! The thesis walks over adjacent efficient bases. We cut the zero weights out of weight space, and list the extreme
//! flows of the optimal face at each dual vertex. A flow is optimal on a whole face of the polytope, and is given
//! only at the vertex of that face that comes first by [`compare_shares`]. That order is a lexicographic linear one,
//! so a vertex is first on a face if and only if no earlier neighbour lies on it.

use dashu_int::IBig;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::face::{Face, FaceArc};
use super::network::NetworkOracle;
use super::oracle::{LazyFlow, lazy};
use super::search::Search;
use crate::halt::Halt;
use crate::num::int::Int;
use crate::num::vector::{compare_shares, dot, is_positive};
use crate::objective_space::{DualVertex, WeightRounding};
use crate::reduce::{FlowRecorder, Instance, Sink, Solution, StoredFlow, Summary};
use crate::simplex::Basis;
use crate::{Class, Control, Detail, Error};

/// Flows wait to be sorted until they take about this much memory.
const BATCH_BYTES: usize = 128 << 20;

pub(crate) fn all_flows<W: Int>(instance: &Instance<W>, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    in_batches(instance, control, BATCH_BYTES, sink)
}

fn in_batches<W: Int>(instance: &Instance<W>, control: &Control, bytes: usize, sink: Sink) -> Result<Summary, Halt> {
    let mut search = Search::run(Box::new(NetworkOracle::new(instance, control)?), instance, 0, control)?;
    if !is_positive(&search.wanted.centre) {
        let message = "an efficient flow is best for positive weights, but --weight-range gives a criterion \
                       no share; widen the ranges";
        return Err(Halt::Refused(Error::usage(message)));
    }
    search.is_stopped = search.is_stopped || remove_zero_weights(&mut search).is_err();
    if search.is_stopped {
        return Ok(search.report(sink));
    }
    let _phase = control.phase("listing flows");
    let mut batch = Batch::new(&mut search, bytes, sink);
    let summary = match list_faces(instance, &search, &mut batch) {
        Ok(()) => Summary::complete_if(true),
        Err(Halt::Stopped) => {
            batch.add_unlisted_points();
            Summary { gap: Some(RBig::ZERO), ..Summary::complete_if(false) }
        }
        Err(halt) => return Err(halt),
    };
    batch.flush();
    Ok(summary)
}

/// Requires of every weight a share of at least ε, so small that no efficient face is lost.
///
/// Let σ be at most the least nonzero share at any dual vertex. An efficient flow is optimal on a face of the polytope
/// that holds positive weights, so for each of the k objectives one of its vertices has a share of at least σ. The
/// mean of those k vertices lies on the face, and has all shares at least ε = σ ÷ k.
fn remove_zero_weights(search: &mut Search) -> Result<(), Halt> {
    let dimension = search.extent.len();
    let inverse_of_least_share = |vertex: &DualVertex| {
        let least = vertex.weights().iter().filter(|weight| !weight.is_zero()).min().expect("a weight is positive");
        vertex.weights().iter().sum::<IBig>() / least + IBig::ONE
    };
    let inverse = search.polytope.vertices().map(|(_, vertex)| inverse_of_least_share(vertex)).max();
    let inverse = inverse.unwrap_or_default() * dimension;
    (0..dimension).try_for_each(|objective| {
        let mut row = vec![IBig::NEG_ONE; dimension];
        row[objective] += &inverse;
        search.polytope.add_weight_constraint(&row, search.control)
    })
}

fn list_faces<W: Int>(instance: &Instance<W>, search: &Search, batch: &mut Batch) -> Result<(), Halt> {
    let (graph, polytope, control) = (&instance.graph, &search.polytope, search.control);
    let mut basis = Basis::new(graph);
    let mut recorder = (instance.detail >= Detail::Plans).then(|| FlowRecorder::new(graph.arc_count()));
    let tour = search.tour_of(&|_| true)?;
    for (done, site) in tour.iter().enumerate() {
        if control.is_stopped() {
            return Err(Halt::Stopped);
        }
        let vertex = polytope.vertex(site.vertex);
        let Some(earlier) = earlier_neighbours(search, vertex) else { continue };
        let mut fixed =
            basis.minimise(&instance.weighted(vertex.weights()), control)?.priced_out(&basis).into_iter().peekable();
        let free = (0..graph.arc_count() as u32).filter(|arc| fixed.next_if_eq(arc).is_none()).collect();
        let (flows, values) = (basis.flows(), instance.values(&basis.support()));
        recorder.iter_mut().for_each(|recorder| recorder.set_all(&flows));
        Face::new(graph, &flows, free, control).visit_extreme_flows(&mut |arcs| {
            let values = changed_values(instance, &values, &flows, arcs);
            if earlier.iter().all(|other| dot(other.weights(), &values) != *other.level()) {
                let flow = recorder.as_mut().map(|recorder| {
                    arcs.iter().for_each(|arc| recorder.set(arc.arc, arc.flow));
                    recorder.store()
                });
                batch.push(values, flow.as_ref().map_or(0, StoredFlow::bytes), lazy(flow), vertex.weights());
                control.report(batch.count, Some(done as f64 / tour.len() as f64));
            }
        })?;
    }
    Ok(())
}

/// The neighbours that come before `vertex`; `None` if one of them has all its optimal flows.
fn earlier_neighbours<'a>(search: &'a Search, vertex: &DualVertex) -> Option<Vec<&'a DualVertex>> {
    let polytope = &search.polytope;
    let neighbours = vertex.neighbours().map(|other| polytope.vertex(other));
    let earlier: Vec<_> = neighbours.filter(|it| compare_shares(it.weights(), vertex.weights()).is_gt()).collect();
    let points: Vec<_> = polytope.points_at(vertex).collect();
    let has_all =
        |other| polytope.points_at(other).filter(|it| points.binary_search(it).is_ok()).count() == points.len();
    (!earlier.iter().copied().any(has_all)).then_some(earlier)
}

/// The values of the flow that has those of `arcs` in place of `flows`, which are worth `values`.
fn changed_values<W: Int>(instance: &Instance<W>, values: &[IBig], flows: &[W], arcs: &[FaceArc<W>]) -> Vec<IBig> {
    let changes = arcs.iter().map(|arc| (arc.arc, (arc.flow - flows[arc.arc as usize]).wide()));
    let changes: Vec<_> = changes.filter(|&(_, change)| change != 0).collect();
    instance.values(&changes).into_iter().zip(values).map(|(change, value)| change + value).collect()
}

struct EfficientFlow {
    values: Vec<IBig>,
    class: Class,
    weights: Vec<IBig>,
    flow: LazyFlow,
}

/// Flows on their way to the sink. Each batch comes out in order.
struct Batch<'a> {
    /// The weights of each extreme point, and the flow that the search found until another is listed.
    extreme: FxHashMap<Vec<IBig>, (Vec<IBig>, Option<LazyFlow>)>,
    waiting: Vec<EfficientFlow>,
    bytes: usize,
    most_bytes: usize,
    count: usize,
    sink: Sink<'a>,
}

impl<'a> Batch<'a> {
    /// Takes the flows out of the search's points.
    fn new(search: &mut Search, most_bytes: usize, sink: Sink<'a>) -> Self {
        let rounding = WeightRounding::new(search.question.units.iter().cloned());
        let (regions, mut extreme) = (search.polytope.regions(search.points.len()), FxHashMap::default());
        for (index, region) in (0..).zip(regions).filter(|(_, region)| !region.is_empty()) {
            let wants_weights = search.question.detail >= Detail::Weights;
            let weights = if wants_weights { search.weights_of(index, &region, &rounding) } else { Vec::new() };
            let point = &mut search.points[index as usize];
            let flow = std::mem::replace(&mut point.flow, lazy::<i64>(None));
            extreme.insert(point.values.iter().map(RBig::trunc).collect(), (weights, Some(flow)));
        }
        Self { extreme, waiting: Vec::new(), bytes: 0, most_bytes, count: 0, sink }
    }

    fn push(&mut self, values: Vec<IBig>, flow_bytes: usize, flow: LazyFlow, optimal_for: &[IBig]) {
        let (class, weights) = match self.extreme.get_mut(&values) {
            Some((weights, unlisted)) => {
                *unlisted = None;
                (Class::Extreme, weights.clone())
            }
            None => (Class::Supported, optimal_for.to_vec()),
        };
        self.bytes += size_of::<EfficientFlow>() + 2 * size_of_val(&values[..]) + flow_bytes;
        self.count += 1;
        self.waiting.push(EfficientFlow { values, class, weights, flow });
        if self.bytes >= self.most_bytes {
            self.flush();
        }
    }

    /// Gives every extreme point a flow, so that a stopped run still spans the whole front.
    fn add_unlisted_points(&mut self) {
        for (values, (weights, unlisted)) in self.extreme.drain() {
            self.waiting.extend(unlisted.map(|flow| EfficientFlow { values, class: Class::Extreme, weights, flow }));
        }
    }

    fn flush(&mut self) {
        self.waiting.sort_by(|a, b| a.values.cmp(&b.values));
        for EfficientFlow { values, class, weights, flow } in self.waiting.drain(..) {
            (self.sink)(Solution { class: Some(class), weights, ..Solution::new(values, flow()) });
        }
        self.bytes = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduce::{Solver, through_instance};
    use crate::{Column, Front, NetworkBuilder, Problem};

    struct InBatchesOf(usize);

    impl Solver for InBatchesOf {
        fn run<W: Int>(&self, instance: &Instance<W>, sink: Sink) -> Result<Summary, Halt> {
            in_batches(instance, &Control::default(), self.0, sink)
        }
    }

    #[test]
    fn small_batches_give_the_same_flows() {
        let mut builder = NetworkBuilder::numbered(1);
        (0..6).for_each(|_| _ = builder.arc(0, 0));
        builder.capacities(Column::from_iter([1_i64; 6]));
        builder.column("gain", Column::from_iter([-1_i64, -2, -3, -4, -5, -6]));
        builder.column("loss", Column::from_iter([1_i64, 2, 3, 4, 5, 6]));
        let problem = Problem::builder(builder.build().unwrap()).all_flows(true).build().unwrap();
        let listed = |bytes| {
            let mut points = Vec::new();
            through_instance(&problem, &InBatchesOf(bytes), &Control::default(), &mut |point| points.push(point))
                .unwrap();
            let front = Front::new(points);
            front.points.iter().map(|point| point.values.clone()).zip(front.flows()).collect::<Vec<_>>()
        };
        let (mut at_once, mut in_parts) = (listed(BATCH_BYTES), listed(2000));
        assert_eq!(at_once.len(), 64);
        assert!(at_once.is_sorted_by_key(|(values, _)| values) && !in_parts.is_sorted_by_key(|(values, _)| values));
        at_once.sort();
        in_parts.sort();
        assert_eq!(at_once, in_parts);
    }
}
