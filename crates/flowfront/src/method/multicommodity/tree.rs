//! The nodes of a branch-and-bound tree over a program, and how they are split.
//!
//! All nodes share one LP, which goes from one to the next by the dual simplex. Closing a gate sets the bounds of all
//! its columns to zero, so the search is exact even where no linking row is known.

use std::sync::Arc;

use super::relaxation::Relaxation;
use crate::Control;
use crate::lp::{Bounds, SafeBound};
use crate::mip::{Observation, Pseudocosts};
use crate::num::rational::Rational;
use crate::reduce::expansion::{Gate, Program};

/// A pseudocost is trusted after this many observations.
const RELIABLE: f32 = 1.0;
const STRONG_BRANCHING_PIVOTS: usize = 25;
/// The choice stands after this many candidates in a row were no better.
const LOOKAHEAD: usize = 4;
const INTEGRALITY: f64 = 1e-6;

/// Side 0 puts an integer column at most at `below`, and side 1 above that.
#[derive(Clone)]
pub(super) struct Split {
    pub column: u32,
    pub below: Rational,
    /// How far above `below` the relaxation has it.
    pub fraction: f64,
}

struct Decision {
    earlier: Option<Arc<Decision>>,
    split: Split,
    side: usize,
}

impl Drop for Decision {
    /// A long chain would overflow the stack.
    fn drop(&mut self) {
        while let Some(mut only) = self.earlier.take().and_then(Arc::into_inner) {
            self.earlier = only.earlier.take();
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Node {
    decisions: Option<Arc<Decision>>,
    /// The last decision, and the relaxation's value before it, until its effect is known.
    observation: Option<(Observation, f64)>,
}

impl Node {
    pub fn restrict(&mut self, split: Split, side: usize) {
        self.decisions = Some(Arc::new(Decision { earlier: self.decisions.take(), split, side }));
    }

    /// Its two children, the more promising first. `value` is its relaxation's.
    pub fn children(&self, split: &Split, value: f64) -> [Self; 2] {
        let sides = if split.fraction > 0.3 { [1, 0] } else { [0, 1] };
        sides.map(|side| {
            let mut child = Self { observation: Some((split.observation(side), value)), ..self.clone() };
            child.restrict(split.clone(), side);
            child
        })
    }
}

impl Split {
    pub fn of_gate(gate: &Gate, fraction: f64) -> Self {
        Self { column: gate.column, below: Rational::ZERO, fraction }
    }

    fn observation(&self, side: usize) -> Observation {
        Observation {
            variable: self.column as usize,
            side,
            distance: [self.fraction, 1.0 - self.fraction][side].max(0.01),
        }
    }
}

pub(super) struct Tree<'a> {
    pub relaxation: Relaxation<'a>,
    pub program: &'a Program,
    /// The columns whose bounds are not the program's.
    restricted: Vec<u32>,
    pseudocosts: Pseudocosts,
}

impl<'a> Tree<'a> {
    pub fn new(program: &'a Program, control: &'a Control) -> Self {
        let pseudocosts = Pseudocosts::new(program.columns.len());
        Self { relaxation: Relaxation::new(program, control), program, restricted: Vec::new(), pseudocosts }
    }

    fn bounds(&self, column: u32) -> &Bounds {
        self.relaxation.lp.bounds(self.relaxation.variable(column))
    }

    pub fn is_free(&self, gate: &Gate) -> bool {
        let [lower, upper] = self.bounds(gate.column);
        lower != upper
    }

    pub fn is_open(&self, gate: &Gate) -> bool {
        self.bounds(gate.column)[0] == Some(Rational::ONE)
    }

    /// Gives the LP a node's bounds; `false` if they cross.
    pub fn enter(&mut self, node: &Node) -> bool {
        for column in std::mem::take(&mut self.restricted) {
            self.relaxation
                .lp
                .set_bounds(self.relaxation.variable(column), self.program.columns[column as usize].bounds.clone());
        }
        let mut decisions = std::iter::successors(node.decisions.as_deref(), |decision| decision.earlier.as_deref());
        decisions.all(|decision| self.restrict(&decision.split, decision.side))
    }

    /// Narrows the bounds of the node at hand; `false` if they would cross.
    pub fn restrict(&mut self, split: &Split, side: usize) -> bool {
        let Some(changes) = self.changes(split, side) else { return false };
        for (column, bounds) in changes {
            self.relaxation.lp.set_bounds(self.relaxation.variable(column), bounds);
            self.restricted.push(column);
        }
        true
    }

    fn changes(&self, Split { column, below, .. }: &Split, side: usize) -> Option<Vec<(u32, Bounds)>> {
        let gates = &self.program.gates;
        let closed = gates.binary_search_by_key(column, |gate| gate.column).ok().filter(|_| side == 0);
        let narrowed = |&column: &u32| {
            let [mut lower, mut upper] = self.bounds(column).clone();
            if side == 1 {
                lower = lower.max(Some(below + &Rational::ONE));
            } else if upper.as_ref().is_none_or(|upper| upper > below) {
                upper = Some(below.clone());
            }
            (upper.is_none() || lower <= upper).then_some((column, [lower, upper]))
        };
        closed.iter().flat_map(|&gate| &gates[gate].gated).chain([column]).map(narrowed).collect()
    }

    /// Tells the pseudocosts what the node's last decision did.
    pub fn observe(&mut self, node: &mut Node, value: f64) {
        if let Some((observation, before)) = node.observation.take().filter(|(_, before)| (value - before).is_finite())
        {
            self.pseudocosts.add(observation, (value - before).max(0.0));
        }
    }

    /// Fixes each gate whose other side would raise the bound by more than `slack`; `false` if no solution is left.
    pub fn fix_by_reduced_cost(&mut self, node: &mut Node, bound: &SafeBound, slack: f64) -> bool {
        for gate in &self.program.gates {
            let reduced_cost = bound.reduced_costs[self.relaxation.variable(gate.column) as usize];
            if self.is_free(gate) && reduced_cost.abs() > slack * (1.0 + 1e-9) {
                let (split, side) = (Split::of_gate(gate, 0.0), usize::from(reduced_cost < 0.0));
                if !self.restrict(&split, side) {
                    return false;
                }
                node.restrict(split, side);
            }
        }
        true
    }

    /// What floats see as fractional: the gates, or if there are none the other integer columns.
    fn fractional(&self) -> Vec<Split> {
        let (values, least_used) = (self.relaxation.float_values(), INTEGRALITY * self.program.size);
        let gates = self.program.gates.iter().filter(|gate| self.is_free(gate)).filter_map(|gate| {
            let value = values[gate.column as usize];
            let is_used =
                || value > INTEGRALITY || gate.members.iter().any(|&column| values[column as usize] > least_used);
            (value < 1.0 - INTEGRALITY && is_used()).then(|| Split::of_gate(gate, value))
        });
        let splits: Vec<_> = gates.collect();
        if !splits.is_empty() || !self.program.question.integer {
            return splits;
        }
        let columns = (0..)
            .zip(&values)
            .filter(|&(column, value)| self.program.columns[column as usize].is_integer && *value < 1e9);
        let splits = columns.filter(|(_, value)| (INTEGRALITY..1.0 - INTEGRALITY).contains(&value.fract()));
        let splits =
            splits.map(|(column, value)| Split { column, below: (*value as i64).into(), fraction: value.fract() });
        splits.filter(|split| (0..2).all(|side| self.changes(split, side).is_some())).collect()
    }

    /// Reliability branching (Achterberg, Koch and Martin 2005); `None` if floats see nothing fractional.
    pub fn choose_split(&mut self, cutoff: f64) -> Option<Split> {
        let value = self.relaxation.lp.float.objective();
        let score = |this: &Self, split: &Split| -> f64 {
            (0..2)
                .map(|side| this.pseudocosts.expected_gain(split.observation(side)).max(1e-9 * value.abs() + 1e-30))
                .product()
        };
        let mut splits: Vec<_> = self.fractional().into_iter().map(|split| (score(self, &split), split)).collect();
        splits.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best, mut since_best) = (None::<(f64, Split)>, 0);
        for (_, split) in splits {
            if self.pseudocosts.reliability(split.column as usize) < RELIABLE {
                for side in 0..2 {
                    let reached = self.strong_branch(&split, side, cutoff).min(cutoff).min(value + value.abs() + 1.0);
                    self.pseudocosts.add(split.observation(side), (reached - value).max(0.0));
                }
            }
            if best.as_ref().is_none_or(|(best, _)| score(self, &split) > *best) {
                (best, since_best) = (Some((score(self, &split), split)), 0);
            }
            since_best += 1;
            if since_best > LOOKAHEAD {
                break;
            }
        }
        best.map(|(_, split)| split)
    }

    fn strong_branch(&mut self, split: &Split, side: usize, cutoff: f64) -> f64 {
        let Some(changes) = self.changes(split, side) else { return f64::INFINITY };
        let changes: Vec<_> =
            changes.into_iter().map(|(column, bounds)| (self.relaxation.variable(column), bounds)).collect();
        self.relaxation.lp.try_bounds(&changes, cutoff, STRONG_BRANCHING_PIVOTS, self.relaxation.control)
    }

    /// What the last exact solution leaves fractional: a gate that it uses without opening it, or an integer column.
    pub fn exact_split(&self) -> Option<Split> {
        let values = self.relaxation.values();
        let is_used = |column: u32| !values[column as usize].is_zero();
        let open =
            super::master::open_gates(self.program, is_used).into_iter().map(|gate| &self.program.gates[gate as usize]);
        // A closed level of a bottleneck may be underpaid too, but then so is a free one above it.
        let mut underpaid = open.filter(|gate| values[gate.column as usize] != Rational::ONE);
        if let Some(gate) = underpaid.find(|gate| self.is_free(gate)) {
            return Some(Split::of_gate(gate, values[gate.column as usize].to_f64()));
        }
        let is_fractional =
            |&(column, value): &(u32, &Rational)| self.program.columns[column as usize].is_integer && !value.is_whole();
        let (column, value) = (0..).zip(&values).find(is_fractional)?;
        Some(Split { column, below: value.floor(), fraction: (value - &value.floor()).to_f64() })
    }
}
