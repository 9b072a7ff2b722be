//! One best plan of a program: branch and bound (Land and Doig 1960), once for each form in order.
//!
//! A node is pruned by a safe bound from its LP in floats. Where that is too weak to tell, as it is at a tie, the LP
//! is solved exactly; so is every LP whose solution looks whole.

use super::master::Plan;
use super::tree::{Node, Split, Tree};
use crate::Control;
use crate::halt::Halt;
use crate::lp::LpStatus;
use crate::mip::{NodeResult, OpenNodes, Rules, branch_and_bound};
use crate::num::rational::Rational;
use crate::reduce::expansion::{Form, Program};

/// A form, with a row by which it can be bounded.
pub(super) struct Stage {
    pub form: Form,
    pub row: u32,
    /// The form's value is a whole multiple of this.
    pub step: Option<Rational>,
}

impl Stage {
    pub fn add_to(program: &mut Program, form: Form) -> Self {
        let is_bounded = program.is_mixed_integer();
        Self { row: program.add_form_row(if is_bounded { &form } else { &[] }), step: program.step(&form), form }
    }
}

/// The values that are wanted: those below `value`, and that itself if it is `included`.
#[derive(Clone)]
pub(super) struct Ceiling {
    pub value: Rational,
    pub is_included: bool,
}

impl Ceiling {
    pub fn below(value: Rational, step: Option<&Rational>) -> Self {
        let on_grid = step.map(|step| &(&(&value / step).ceil() - &Rational::ONE) * step);
        Self { is_included: on_grid.is_some(), value: on_grid.unwrap_or(value) }
    }

    fn admits(&self, value: &Rational) -> bool {
        *value < self.value || (self.is_included && *value == self.value)
    }
}

/// A node with a proven bound, and its parent's or its own relaxed value.
struct Open {
    node: Node,
    bound: f64,
    estimate: f64,
}

pub(super) struct Optimiser<'a> {
    pub tree: Tree<'a>,
    /// The best plan so far, which a stopped search leaves here.
    pub incumbent: Option<Plan>,
    /// A bound on the first form, which a search leaves here if it is stopped in that stage.
    pub bound: Option<f64>,
}

impl<'a> Optimiser<'a> {
    pub fn new(program: &'a Program, control: &'a Control) -> Self {
        Self { tree: Tree::new(program, control), incumbent: None, bound: None }
    }

    /// Minimises the stages in order; `None` if no plan is under the `ceiling` in the first.
    pub fn best(&mut self, stages: &[&Stage], mut ceiling: Option<Ceiling>) -> Result<Option<Plan>, Halt> {
        (self.incumbent, self.bound) = (None, None);
        if !self.tree.program.is_mixed_integer() {
            let forms: Vec<_> = stages.iter().map(|stage| stage.form.clone()).collect();
            return match self.tree.relaxation.minimise(&forms) {
                Err(Halt::NoPlan) => Ok(None),
                ended => ended.map(|()| Some(self.tree.relaxation.plan())),
            };
        } else if self.tree.program.has_indivisible_row() {
            return Ok(None);
        }
        let before =
            self.tree.relaxation.row_bounds[stages.iter().map(|it| it.row as usize).min().unwrap_or(0)..].to_vec();
        let mut ended = Ok(());
        for (index, stage) in stages.iter().enumerate() {
            ended = self.seed(stage, &mut ceiling).and_then(|()| self.search(Node::default(), stage, ceiling));
            self.bound.take_if(|_| index > 0);
            let Some(best) = self.incumbent.as_ref().filter(|_| ended.is_ok()) else { break };
            self.tree.relaxation.set_row_bounds(stage.row, [None, Some(best.value(&stage.form))]);
            ceiling = stages.get(index + 1).map(|next| Ceiling::below(best.value(&next.form), next.step.as_ref()));
        }
        let first = self.tree.relaxation.row_bounds.len() - before.len();
        (first as u32..).zip(before).for_each(|(row, bounds)| self.tree.relaxation.set_row_bounds(row, bounds));
        ended.map(|()| self.incumbent.take())
    }

    /// If nothing is known yet, makes the best plan of the hinted design the incumbent.
    fn seed(&mut self, stage: &Stage, ceiling: &mut Option<Ceiling>) -> Result<(), Halt> {
        let (program, mut node) = (self.tree.program, Node::default());
        let Some(design) = program.start.as_ref().map(|it| &it.design).filter(|it| !it.is_empty() && ceiling.is_none())
        else {
            return Ok(());
        };
        for &(gate, is_open) in design {
            node.restrict(Split::of_gate(&program.gates[gate as usize], 0.0), is_open.into());
        }
        let ended = self.search(node, stage, None);
        self.bound = None;
        *ceiling = self.incumbent.as_ref().map(|best| Ceiling::below(best.value(&stage.form), stage.step.as_ref()));
        ended
    }

    fn search(&mut self, node: Node, stage: &Stage, ceiling: Option<Ceiling>) -> Result<(), Halt> {
        let mut open = OpenNodes::new(Open { node, bound: f64::NEG_INFINITY, estimate: 0.0 });
        let control = self.tree.relaxation.control;
        let ended = branch_and_bound(&mut Search { optimiser: self, stage, ceiling }, &mut open, usize::MAX, control);
        self.bound = open.into_nodes().map(|open| open.bound).reduce(f64::min);
        ended
    }
}

/// The search for one stage's least value.
struct Search<'a, 'b> {
    optimiser: &'b mut Optimiser<'a>,
    stage: &'b Stage,
    ceiling: Option<Ceiling>,
}

impl Rules for Search<'_, '_> {
    type Node = Open;
    type Branching = Split;

    fn bound(&mut self, open: &mut Open) -> Result<NodeResult<Split>, Halt> {
        let cutoff = self.ceiling.as_ref().map_or(f64::INFINITY, |ceiling| ceiling.value.to_f64());
        let (cutoff, tree) = (cutoff + 4.0 * f64::EPSILON * cutoff.abs(), &mut self.optimiser.tree);
        if open.bound > cutoff || !tree.enter(&open.node) {
            return Ok(NodeResult::Pruned);
        } else if !tree.program.paths.origins.is_empty() {
            // A safe bound knows only the paths that are in the LP.
            return self.settle_exactly(&open.node);
        }
        // A little past the cutoff, rounding errors no longer hide that it is passed.
        let status = tree.relaxation.approximate(&self.stage.form, cutoff + 1e-7 * (cutoff.abs() + 1.0))?;
        let safe = tree.relaxation.lp.float.safe_bound(&[]);
        if status == LpStatus::Infeasible && safe.least > 0.0 {
            return Ok(NodeResult::Pruned);
        } else if matches!(status, LpStatus::Optimal | LpStatus::CutOff) {
            (open.bound, open.estimate) = (open.bound.max(safe.least), tree.relaxation.lp.float.objective());
            tree.observe(&mut open.node, open.estimate);
            if open.bound > cutoff || !tree.fix_by_reduced_cost(&mut open.node, &safe, cutoff - safe.least) {
                return Ok(NodeResult::Pruned);
            } else if open.estimate < cutoff - 1e-9 * open.estimate.abs()
                && let Some(split) = tree.choose_split(cutoff)
            {
                return Ok(NodeResult::Branch(split));
            }
        }
        self.settle_exactly(&open.node)
    }

    fn branch(&mut self, open: Open, split: Split) -> [Open; 2] {
        open.node.children(&split, open.estimate).map(|node| Open { node, ..open })
    }

    fn estimate(open: &Open) -> f64 {
        open.estimate
    }

    fn start_plunge(&mut self) {
        self.optimiser.tree.relaxation.drop_slack_rows();
    }
}

impl Search<'_, '_> {
    fn settle_exactly(&mut self, node: &Node) -> Result<NodeResult<Split>, Halt> {
        let (stage, optimiser) = (self.stage, &mut *self.optimiser);
        let (program, tree) = (optimiser.tree.program, &mut optimiser.tree);
        match tree.relaxation.minimise(std::slice::from_ref(&stage.form)) {
            Err(Halt::NoPlan) => Ok(NodeResult::Pruned),
            Err(Halt::Ray(ray)) => {
                if let Some(gate) = program.gates.iter().find(|gate| tree.is_free(gate)) {
                    return Ok(NodeResult::Branch(Split::of_gate(gate, 1.0)));
                }
                // With rational data, a whole plan and a ray give whole plans without end.
                let known = optimiser.incumbent.take();
                optimiser.search(
                    node.clone(),
                    &Stage { form: Vec::new(), row: stage.row, step: Some(Rational::ONE) },
                    None,
                )?;
                if std::mem::replace(&mut optimiser.incumbent, known).is_some() {
                    Err(Halt::Ray(ray))
                } else {
                    Ok(NodeResult::Pruned)
                }
            }
            Err(halt) => Err(halt),
            Ok(()) => {
                let value =
                    program.costs(&stage.form).iter().zip(tree.relaxation.values()).map(|(cost, it)| cost * &it).sum();
                if self.ceiling.as_ref().is_none_or(|ceiling| ceiling.admits(&value)) {
                    if let Some(split) = tree.exact_split() {
                        return Ok(NodeResult::Branch(split));
                    }
                    let plan = optimiser.incumbent.insert(tree.relaxation.plan());
                    self.ceiling = Some(Ceiling::below(plan.value(&stage.form), stage.step.as_ref()));
                }
                Ok(NodeResult::Pruned)
            }
        }
    }
}

/// The stages from `first` on, and then those before it.
pub(super) fn rotated(stages: &[Stage], first: usize) -> Vec<&Stage> {
    stages[first..].iter().chain(&stages[..first]).collect()
}
