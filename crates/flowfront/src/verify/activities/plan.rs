//! A plan that is replayed change by change, and checked for feasibility wherever it changes.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::program::{Program, Row};
use crate::verify::route::known_arc;
use crate::verify::valuation::{Facilities, Facility, Valuation};
use crate::verify::verdict::{arc_name, shown};
use crate::{Activity, ActivityKind, Item, Number, Point};

pub(super) struct Plan<'a> {
    program: &'a Program<'a>,
    valuations: &'a [Valuation<'a>],
    amounts: FxHashMap<Activity, RBig>,
    /// By how much each balance is off, where it is.
    excess: BTreeMap<usize, RBig>,
    /// The sum of each row.
    pub sums: Vec<RBig>,
    /// What each arc carries from its tail and from its head, and its total as the points state it.
    arcs: Vec<[RBig; 3]>,
    /// How many activities use each facility on which some valuation depends.
    users: BTreeMap<Facility, usize>,
    unchecked_rows: Vec<usize>,
    unchecked_arcs: BTreeSet<usize>,
}

impl<'a> Plan<'a> {
    /// Nothing moves, and no demand is met.
    pub fn new(program: &'a Program<'a>, valuations: &'a [Valuation<'a>]) -> Self {
        let network = &program.problem.network;
        let all = (0..network.arc_count()).map(Facility::Link).chain((0..network.node_count()).map(Facility::Site));
        let counted = all.filter(|&facility| valuations.iter().any(|it| it.depends_on(facility)));
        Self {
            program,
            valuations,
            amounts: FxHashMap::default(),
            excess: program.demands.iter().map(|demand| (demand.index, -program.number(demand.factor))).collect(),
            sums: vec![RBig::ZERO; program.rows.len()],
            arcs: vec![[RBig::ZERO; 3]; network.arc_count()],
            users: counted.map(|facility| (facility, 0)).collect(),
            unchecked_rows: (0..program.rows.len()).collect(),
            unchecked_arcs: BTreeSet::new(),
        }
    }

    /// What each valuation gains along `activities`, if any multiple of them can be added to any plan.
    pub fn along_ray(mut self, activities: &[(Activity, Number)]) -> Result<Vec<RBig>, String> {
        self.excess.clear();
        self.apply(activities, false)?;
        for (index, (row, sum)) in self.program.rows.iter().zip(&self.sums).enumerate() {
            if (row.upper.is_some() && *sum > RBig::ZERO) || (row.lower.is_some() && *sum < RBig::ZERO) {
                return Err(format!("it runs into {}", self.program.row_name(index)));
            }
        }
        self.sums.truncate(self.valuations.len());
        Ok(self.sums)
    }

    /// Applies a point's changes, and checks whatever they touch.
    pub fn advance(&mut self, point: &Point) -> Result<(), String> {
        let (program, problem) = (self.program, self.program.problem);
        self.apply(&point.activities, problem.integer)?;
        for index in std::mem::take(&mut self.unchecked_rows) {
            let (Row { lower, upper }, sum) = (program.rows[index], &self.sums[index]);
            let broken = lower.filter(|&it| sum < program.number(it)).or(upper.filter(|&it| sum > program.number(it)));
            if let Some(bound) = broken.map(|bound| shown(program.number(bound))) {
                return Err(format!("{} is {bound}, but it has {}", program.row_name(index), shown(sum)));
            }
        }
        for (arc, total) in &point.changes {
            let arc = known_arc(problem, *arc)?;
            self.arcs[arc][2] = total.to_ratio();
            self.unchecked_arcs.insert(arc);
        }
        for arc in std::mem::take(&mut self.unchecked_arcs) {
            let [forth, back, stated] = &self.arcs[arc];
            let total = if forth.is_zero() { -back } else { forth + back };
            if total != *stated {
                let (arc, total, stated) = (arc_name(problem, arc), shown(&total), shown(stated));
                return Err(format!("{arc} carries {total} in all, not {stated}"));
            }
        }
        Ok(())
    }

    /// Sets the amounts, after which all must be in balance.
    fn apply(&mut self, activities: &[(Activity, Number)], is_whole: bool) -> Result<(), String> {
        activities.iter().try_for_each(|(activity, amount)| self.set(*activity, amount.to_ratio(), is_whole))?;
        match self.excess.first_key_value() {
            Some((&index, excess)) => Err(format!("{} is off by {}", self.program.balance_name(index), shown(excess))),
            None => Ok(()),
        }
    }

    fn set(&mut self, activity: Activity, amount: RBig, is_whole: bool) -> Result<(), String> {
        let program = self.program;
        let Some((position, shift)) = program.column_of(activity) else {
            let (kind, number) = (activity.kind.name(), u64::from(activity.index) + 1);
            let noun = match activity.item() {
                Item::Arc(_) => "arc",
                Item::Node(_) => "node",
                Item::Recipe(_) => "recipe",
            };
            return Err(format!("it has a {kind} activity that the problem does not allow, at {noun} {number}"));
        };
        let column = &program.columns[position];
        if amount < RBig::ZERO || (is_whole && column.is_whole && !amount.denominator().is_one()) {
            let kind = if amount < RBig::ZERO { "negative" } else { "no whole number" };
            return Err(format!("{} is {}, which is {kind}", program.activity_name(activity), shown(&amount)));
        }
        let before = self.amounts.remove(&activity);
        let (change, is_used) = (&amount - before.as_ref().unwrap_or(&RBig::ZERO), !amount.is_zero());
        self.amounts.extend(is_used.then_some((activity, amount)));
        for facility in program.facilities[position].into_iter().flatten() {
            self.users
                .entry(facility)
                .and_modify(|it| *it = *it + usize::from(is_used) - usize::from(before.is_some()));
        }
        for entry in &program.entries[column.balances.clone()] {
            let index = entry.index + shift;
            let excess = self.excess.remove(&index).unwrap_or_default() + &change * program.number(entry.factor);
            self.excess.extend((!excess.is_zero()).then_some((index, excess)));
        }
        for entry in &program.entries[column.rows.clone()] {
            self.sums[entry.index] += &change * program.number(entry.factor);
            self.unchecked_rows.push(entry.index);
        }
        if let Item::Arc(arc) = activity.item() {
            self.arcs[arc][usize::from(activity.kind == ActivityKind::Reverse)] += change;
            self.unchecked_arcs.insert(arc);
        }
        Ok(())
    }

    pub fn amount(&self) -> &RBig {
        &self.sums[self.program.amount_row()]
    }

    /// Each valuation's linear part, in its own unit.
    pub fn totals(&self) -> Vec<RBig> {
        self.valuations.iter().zip(&self.sums).map(|(valuation, sum)| sum / &valuation.unit).collect()
    }

    pub fn used(&self) -> Facilities {
        self.users.iter().filter(|(_, users)| **users > 0).map(|(&facility, _)| facility).collect()
    }
}
