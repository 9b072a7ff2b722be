//! The programs that settle what a stated plan leaves open. All such activities take place at one node each.
//!
//! Their objectives are, in order: what is out of balance, what passes a bound, each criterion, and the total of all
//! amounts. So a plant that ships too much has overdrawn its supply, and has not made goods from nothing.

use std::collections::{BTreeMap, BTreeSet};

use super::expanded::Entries;
use super::program::{Column, Program, RowRole};
use super::stated::StatedPlan;
use crate::graph::NONE;
use crate::num::rational::Rational;
use crate::{ActivityKind, Field};

const IMBALANCE: usize = 0;
const EXCESS: usize = 1;

impl StatedPlan<'_> {
    pub const BREACH_OBJECTIVES: usize = 2;

    /// The variables of the kinds that the user has not given.
    pub fn unstated_by_node(&self) -> Vec<Vec<u32>> {
        let (expansion, mut by_node) = (self.expansion, BTreeMap::<_, Vec<u32>>::new());
        for (index, activity) in (0..).zip(&expansion.activities).filter(|(_, it)| !self.stated.contains(&it.kind)) {
            let variables = by_node.entry(expansion.node_of(expansion.incidence.at(index as usize)[0].0)).or_default();
            variables.push(index);
            if activity.kind == ActivityKind::Stock && !self.is_pooled {
                let trips = expansion.commodities[1..].iter().filter(|it| it.product == activity.scope.product);
                variables.extend(trips.map(|it| index + expansion.slot(it.origin) * expansion.activities.len() as u32));
            }
        }
        by_node.into_values().collect()
    }

    fn constraints_of(&self, variable: u32) -> &[u32] {
        self.memberships.get(&(self.expansion.activity_of(variable) as u32)).map_or(&[], Vec::as_slice)
    }

    /// No more than a demand can go unmet. Every other bound may be broken.
    fn most(&self, variable: u32) -> Option<Rational> {
        let own = self.constraints_of(variable).iter().map(|&at| &self.expansion.constraints[at as usize]);
        let is_unmet = self.expansion.activity(variable).kind == ActivityKind::Unmet;
        own.filter(|it| is_unmet && it.restriction.field == Field::Demand).find_map(|it| it.bounds[1].clone())
    }

    /// Settles a node at which each variable has a junction to itself, as most have; `false` for any other.
    pub fn complete_directly(&mut self, variables: &[u32]) -> bool {
        let mut seen = BTreeSet::new();
        let is_alone = |&variable: &u32| {
            let activity = self.expansion.activity(variable);
            let is_tied = matches!(activity.kind, ActivityKind::Stock | ActivityKind::Run)
                || (self.is_pooled && activity.origin.is_some());
            !is_tied && self.changes(variable).all(|(junction, _)| seen.insert(junction))
        };
        if !variables.iter().all(is_alone) {
            return false;
        }
        for &variable in variables {
            let (junction, change) = self.changes(variable).next().expect("it has a junction");
            let needed = self.junctions.get(&junction).map_or(Rational::ZERO, |totals| &totals.lack() / change);
            let amount = self.most(variable).into_iter().fold(needed, Rational::min);
            if amount.sign() > 0 {
                self.add(variable, &amount);
            }
        }
        true
    }

    /// The program of one node's variables.
    pub fn program(&self, variables: &[u32]) -> Program {
        let (expansion, criteria) = (self.expansion, self.expansion.problem().criteria.len());
        let mut program = Program { objectives: vec![Vec::new(); criteria + 3], ..Program::default() };
        let (mut balances, mut sides) = (BTreeMap::<_, BTreeMap<u32, Rational>>::new(), BTreeMap::<_, Entries>::new());
        for &variable in variables {
            let activity = expansion.activity_of(variable);
            let bounds = [Some(Rational::ZERO), self.most(variable)];
            let column = program.add_column(Column { bounds, ..Column::new(variable) });
            let costs = expansion.costs[..criteria].iter().map(|costs| costs[activity].clone()).chain([Rational::ONE]);
            for (objective, cost) in program.objectives[Self::BREACH_OBJECTIVES..].iter_mut().zip(costs) {
                objective[column as usize] = cost;
            }
            for (junction, change) in self.changes(variable) {
                *balances.entry(junction).or_default().entry(column).or_default() += change;
            }
            self.constraints_of(variable)
                .iter()
                .for_each(|&at| sides.entry(at).or_default().push((column, Rational::ONE)));
        }
        for (junction, entries) in balances {
            let lack = self.junctions.get(&junction).map(|totals| totals.lack()).unwrap_or_default();
            program.size = program.size.max(lack.to_f64().abs());
            let entries = entries.into_iter().filter(|(_, entry)| !entry.is_zero()).collect();
            add_soft_row(&mut program, entries, [Some(lack.clone()), Some(lack)], IMBALANCE);
        }
        for (index, entries) in sides {
            let constraint = &expansion.constraints[index as usize];
            let stated = self.sum(&constraint.members);
            add_soft_row(
                &mut program,
                entries,
                constraint.bounds.each_ref().map(|it| Some(it.as_ref()? - &stated)),
                EXCESS,
            );
        }
        if self.is_pooled {
            self.bound_pooled_trips(&mut program, variables);
        }
        program.size = if program.size > 0.0 { program.size } else { 1.0 };
        program
    }

    pub(super) fn sum(&self, members: &[(u32, Rational)]) -> Rational {
        members.iter().map(|(activity, factor)| &self.sums[*activity as usize] * factor).sum()
    }

    /// What trips draw at their origin is at most their total, and must leave. Else it could meet the trips that end there.
    fn bound_pooled_trips(&self, program: &mut Program, variables: &[u32]) {
        let mut draws = BTreeMap::<_, (Entries, Rational)>::new();
        for (column, &variable) in (0..).zip(variables) {
            let activity = self.expansion.activity(variable);
            if activity.kind == ActivityKind::Drawn && activity.origin.is_some() {
                let (entries, leaving) = draws.entry((activity.origin, activity.scope.product)).or_default();
                entries.push((column, Rational::ONE));
                self.changes(variable)
                    .filter_map(|(at, _)| self.junctions.get(&at))
                    .for_each(|it| *leaving += &it.leaving);
            }
        }
        for (key, (entries, leaving)) in draws {
            let trips = self.expansion.commodities.iter().filter(|it| (it.origin, it.product) == key);
            let total: Rational = trips.flat_map(|it| it.demands.values().cloned()).sum();
            // Under an open amount the trips stand as zero, and yields change what they need.
            let is_known = self.expansion.problem().amount.is_none() && !self.expansion.has_yields;
            let most = if is_known { leaving.min(total) } else { leaving };
            program.add_row(RowRole::Form, entries, [None, Some(most)]);
        }
    }

    /// The program with whole stocks and runs and no more breaches, if those must be whole and its optimum's are not.
    pub fn in_whole_numbers(&self, mut program: Program, amounts: &Entries, values: &[Rational]) -> Option<Program> {
        let is_counted = |variable: u32| variable != NONE && self.must_be_whole(variable);
        amounts.iter().find(|(variable, amount)| is_counted(*variable) && !amount.is_whole())?;
        program.question.integer = true;
        program.columns.iter_mut().for_each(|column| column.is_integer = is_counted(column.variable));
        for objective in [IMBALANCE, EXCESS] {
            let row = program.add_form_row(&super::unit_form(objective));
            program.rows[row as usize].bounds[1] = Some(values[objective].clone());
        }
        Some(program)
    }

    pub(super) fn must_be_whole(&self, variable: u32) -> bool {
        let is_counted = self.expansion.is_transport(self.expansion.activity_of(variable) as u32)
            || self.expansion.activity(variable).kind == ActivityKind::Run;
        is_counted && self.expansion.problem().integer
    }
}

/// Adds a row that may be missed on each side, at a cost in one objective.
fn add_soft_row(program: &mut Program, mut entries: Entries, bounds: [Option<Rational>; 2], objective: usize) {
    for (_, sign) in bounds.iter().zip([Rational::ONE, Rational::MINUS_ONE]).filter(|(bound, _)| bound.is_some()) {
        let column = program.add_column(Column::new(NONE));
        program.objectives[objective][column as usize] = Rational::ONE;
        entries.push((column, sign));
    }
    let row = program.add_row(RowRole::Form, entries, bounds);
    program.rows[row as usize].is_lazy = false;
}
