//! The exact front of two criteria when each design has a convex front of its own: the lower envelope of all of them.
//!
//! The search is [`biobjective`](crate::method::biobjective) branch and bound over the gates. Both ends of the front
//! are found first, and give its frame. Each design that a relaxation proposes gets its whole front from the parametric
//! simplex.

use std::sync::Arc;

use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::master::{big, open_gates};
use super::optimiser::{Optimiser, Stage, rotated};
use super::parametric::Walk;
use super::tree::{Node, Split, Tree};
use crate::Control;
use crate::halt::Halt;
use crate::lp::{LpStatus, SafeBound, power_of_two};
use crate::method::biobjective::{Boundary, Frame, PRUNING_SHARE, Stretches, Unfinished, conclude};
use crate::mip::{BoundingHyperplane, Branching, NodeResult, OpenNodes, Region, Rules, branch_and_bound};
use crate::num::rational::Rational;
use crate::objective_space::{Envelope, EnvelopePoint, Polyline};
use crate::reduce::expansion::{Form, Program, unit_form};
use crate::reduce::{Flow, Sink, Solution, StoredFlow, Summary};

/// The LP's reference point lies this many scales under the corner that it tests, so its distance is never negative.
const DEPTH: f64 = 2.0;
/// A relaxation that comes this near the boundary from below only ties with it, as far as floats can tell.
const TIE: f64 = 1e-7;
/// A node branches after this many relaxations, however they have gone.
const MOST_RELAXATIONS: usize = 200;

struct Design {
    open: Vec<u32>,
    /// One for each vertex of its front.
    plans: Vec<StoredFlow<RBig>>,
}

/// The designs whose fronts are known, and their envelope.
struct Designs<'a> {
    tree: Tree<'a>,
    evaluated: FxHashSet<Vec<u32>>,
    envelope: Envelope<Design>,
}

struct Search<'a, 'b> {
    designs: &'b mut Designs<'a>,
    tree: Tree<'b>,
    /// The distance above the reference point, whose two rows are the program's last.
    distance: Form,
    boundary: Arc<Boundary>,
}

pub(super) fn front(mut program: Program, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let criteria = [0, 1].map(|index| Stage::add_to(&mut program, unit_form(index)));
    let inner = control.for_subproblems();
    let mut designs =
        Designs { tree: Tree::new(&program, &inner), evaluated: FxHashSet::default(), envelope: Envelope::default() };
    let (finding_ends, mut optimiser, mut ends) =
        (control.phase("both ends"), Optimiser::new(&program, control), Vec::new());
    for first in 0..2 {
        match optimiser.best(&rotated(&criteria, first), None) {
            Err(Halt::Stopped) => break,
            end => ends.push(end?.ok_or(Halt::NoPlan)?),
        }
    }
    drop(finding_ends);
    let evaluated =
        ends.iter().filter(|_| ends.len() == 2).try_for_each(|end| designs.evaluate(end.open.clone()).map(drop));
    let (Ok(()), [first, last]) = (evaluated, &ends[..]) else {
        let plan = ends.first().or(optimiser.incumbent.as_ref()).ok_or(Halt::Stopped)?;
        sink(Solution { unproven: ends.is_empty(), ..plan.solution(&program) });
        return Ok(Summary::complete_if(false));
    };
    let gap = program.question.allowed_gap();
    let frame = frame([[&first.values[0], &last.values[0]], [&last.values[1], &first.values[1]]], gap);
    let (mut framed, boundary) = (program.clone(), Arc::new(Boundary::new(&designs.envelope, &frame)));
    let piece =
        |index: usize| (unit_form(index).iter().map(|it| it / &exact(frame.scales[index])).collect(), Rational::ZERO);
    let distance = framed.add_deviation([0, 1].map(piece));
    let mut open = OpenNodes::new((Node::default(), Stretches::all(boundary.clone())));
    let mut search = Search { designs: &mut designs, tree: Tree::new(&framed, control), distance, boundary };
    let (branching, nodes) =
        (control.phase("branch and bound"), if first.values[..2] == last.values[..2] { 0 } else { usize::MAX });
    let unfinished = match branch_and_bound(&mut search, &mut open, nodes, control) {
        Err(Halt::Stopped) => {
            Some(Unfinished::Within(open.into_nodes().map(|(_, region)| region).collect(), Vec::new()))
        }
        ended => ended.map(|()| None)?,
    };
    drop(branching);
    let boundary = search.boundary;
    let (points, summary) = conclude(&designs.envelope, &boundary, gap, unfinished);
    points.into_iter().for_each(|(point, is_proven)| sink(solution(point, is_proven)));
    Ok(summary)
}

fn exact(value: f64) -> Rational {
    RBig::try_from(value).unwrap_or_default().into()
}

/// From each criterion's least and greatest value on the front.
fn frame(ranges: [[&Rational; 2]; 2], gap: Option<&RBig>) -> Arc<Frame> {
    let scales = ranges.map(|[least, most]| power_of_two((most - least).to_f64().max(1e-6 * most.to_f64().abs())));
    let [lower, upper] =
        [(0, -0.01), (1, 0.01)].map(|(end, margin)| [0, 1].map(|at| ranges[at][end].to_f64() + margin * scales[at]));
    let tolerance = gap.map_or(0.0, |gap| PRUNING_SHARE * gap.to_f64_fast().min(1.0));
    Arc::new(Frame { scales, lower, upper: upper.into(), tolerance })
}

fn solution(point: EnvelopePoint<Design>, is_proven: bool) -> Solution {
    let EnvelopePoint { values, polyline, vertex, share, joined, dominated } = point;
    let plan = |vertex: usize| Flow::Fractional(polyline.item.plans[vertex].support());
    let flow = if share.is_zero() { plan(vertex) } else { plan(vertex).mixed(plan(vertex + 1), &share) };
    Solution {
        open: Some(polyline.item.open.clone()),
        joined,
        dominated,
        unproven: !is_proven,
        ..Solution::new(values, flow)
    }
}

impl Designs<'_> {
    /// Adds the front of the design with these gates, and returns whether it improves the envelope.
    fn evaluate(&mut self, open: Vec<u32>) -> Result<bool, Halt> {
        let (program, mut node) = (self.tree.program, Node::default());
        for (index, gate) in (0..).zip(&program.gates) {
            node.restrict(Split::of_gate(gate, 0.0), usize::from(open.binary_search(&index).is_ok()));
        }
        if self.evaluated.contains(&open) || !self.tree.enter(&node) {
            return Ok(false);
        }
        let mut walk = match Walk::start(&mut self.tree.relaxation, 0) {
            Err(Halt::NoPlan) => return Ok(!self.evaluated.insert(open)),
            walk => walk?,
        };
        walk.sweep(&mut self.tree.relaxation, &|_| false, true)?;
        // It need not pay for a gate that none of its plans uses.
        let used: FxHashSet<_> = walk.steps.iter().flatten().map(|(variable, _)| *variable).collect();
        let needed = open_gates(program, |column| used.contains(&program.columns[column as usize].variable));
        let charges = |at: usize, gates: &[u32]| -> Rational {
            gates.iter().map(|&gate| program.objectives[at][program.gates[gate as usize].column as usize].clone()).sum()
        };
        let saved = [0, 1].map(|at| (&charges(at, &needed) - &charges(at, &open)).to_big());
        let plans = walk.steps.iter().scan(StoredFlow::default(), |plan, step| {
            *plan = plan.followed_by(big(step).into_iter().collect());
            Some(plan.clone())
        });
        let front = Polyline::new(walk.vertices, true, Design { open: needed, plans: plans.collect() });
        self.evaluated.insert(open);
        Ok(self.envelope.insert(&Arc::new(front.translated(&saved))))
    }
}

impl Rules for Search<'_, '_> {
    type Node = (Node, Stretches);
    /// A split comes with the relaxation's value.
    type Branching = Branching<Stretches, (Split, f64)>;

    fn bound(&mut self, (node, region): &mut Self::Node) -> Result<NodeResult<Self::Branching>, Halt> {
        let gates = &self.tree.program.gates;
        self.tree.relaxation.drop_slack_rows();
        if !self.tree.enter(node) {
            return Ok(NodeResult::Pruned);
        }
        let (mut split, mut value) = (None, DEPTH);
        for _ in 0..MOST_RELAXATIONS {
            region.boundary = self.boundary.clone();
            let Some(corner) = region.next_corner() else {
                return Ok(NodeResult::Pruned);
            };
            let (before, (hyperplane, safe)) = (region.ranges.clone(), self.bound_at(corner.point)?);
            value = self.tree.relaxation.lp.float.objective();
            self.tree.observe(node, value);
            let slack = region.cut_off(&hyperplane);
            if region.ranges.is_empty() || safe.is_some_and(|safe| !self.tree.fix_by_reduced_cost(node, &safe, slack)) {
                return Ok(NodeResult::Pruned);
            } else if gates.iter().all(|gate| !self.tree.is_free(gate)) {
                break;
            }
            let is_cut_off = hyperplane.slack(&corner.point) < 0.0;
            split = if is_cut_off || value > DEPTH - TIE { None } else { self.tree.choose_split(DEPTH) };
            if !is_cut_off && split.is_none() && self.evaluate_relaxed()? {
                continue;
            } else if let Some(later) = region.split_off() {
                return Ok(NodeResult::Branch(Branching::Objective(later)));
            } else if !is_cut_off || region.ranges == before {
                break;
            }
        }
        // At a tie with the envelope any free gate will do: one child soon differs from the known design.
        let any_free = || gates.iter().find(|gate| self.tree.is_free(gate)).map(|gate| Split::of_gate(gate, 0.0));
        if let Some(split) = split.or_else(any_free) {
            return Ok(NodeResult::Branch(Branching::Variable((split, value))));
        }
        self.evaluate((0..).zip(gates).filter(|(_, gate)| self.tree.is_open(gate)).map(|(at, _)| at).collect())?;
        Ok(NodeResult::Pruned)
    }

    fn branch(&mut self, (node, region): Self::Node, branching: Self::Branching) -> [Self::Node; 2] {
        match branching {
            Branching::Objective(later) => [(node.clone(), region), (node, later)],
            Branching::Variable((split, value)) => node.children(&split, value).map(|child| (child, region.clone())),
        }
    }
}

impl Search<'_, '_> {
    fn evaluate_relaxed(&mut self) -> Result<bool, Halt> {
        let values = self.tree.relaxation.float_values();
        let open = (0..).zip(&self.tree.program.gates).filter(|(_, gate)| values[gate.column as usize] > 0.5);
        self.evaluate(open.map(|(index, _)| index).collect())
    }

    fn evaluate(&mut self, open: Vec<u32>) -> Result<bool, Halt> {
        let is_improved = self.designs.evaluate(open)?;
        if is_improved {
            self.boundary = Arc::new(Boundary::new(&self.designs.envelope, &self.boundary.frame));
            self.tree.relaxation.control.report(self.designs.envelope.len(), None);
        }
        Ok(is_improved)
    }

    /// A hyperplane under the node that is tight on the diagonal through `point`, with the safe bound that proves it.
    fn bound_at(&mut self, point: [f64; 2]) -> Result<(BoundingHyperplane, Option<SafeBound>), Halt> {
        let (relaxation, frame) = (&mut self.tree.relaxation, &self.boundary.frame);
        if relaxation.control.is_stopped() {
            return Err(Halt::Stopped);
        }
        let rows = [2, 1].map(|from_end| relaxation.row_bounds.len() - from_end);
        (0..2).for_each(|at| {
            relaxation.set_row_bounds(rows[at] as u32, [None, Some(exact(point[at] / frame.scales[at] - DEPTH))])
        });
        let status = relaxation.approximate(&self.distance, f64::INFINITY)?;
        let [first, second] = rows.map(|row| relaxation.variable_of_row[row]);
        let safe = relaxation.lp.float.safe_bound(&[
            first,
            second,
            relaxation.variable(relaxation.program.columns.len() as u32 - 1),
        ]);
        if safe.least > f64::NEG_INFINITY
            && (status == LpStatus::Optimal || (status == LpStatus::Infeasible && safe.least > 0.0))
        {
            let weight = |at: usize| -safe.reduced_costs[[first, second][at] as usize] / frame.scales[at];
            return Ok((BoundingHyperplane { weights: vec![weight(0), weight(1)], least: safe.least }, Some(safe)));
        }
        match relaxation.minimise(std::slice::from_ref(&self.distance)) {
            Err(Halt::NoPlan) => return Ok((BoundingHyperplane { weights: vec![0.0; 2], least: 1.0 }, None)),
            ended => ended?,
        }
        // The exact optimum has the least sum under its own dual values. Only solutions within the frame matter.
        let (duals, values, mut hyperplane) = (relaxation.duals(0), relaxation.values(), BoundingHyperplane::default());
        for at in 0..2 {
            let value: Rational =
                relaxation.program.objectives[at].iter().zip(&values).map(|(cost, it)| cost * it).sum();
            let (weight, value) = (-duals[rows[at]].to_f64() / frame.scales[at], value.to_f64());
            hyperplane.weights.push(weight);
            hyperplane.least +=
                weight * (value - 1e-14 * (value.abs() + frame.lower[at].abs() + frame.upper[at].abs()));
        }
        Ok((hyperplane, None))
    }
}
