//! Where each criterion comes from: a plan's values, totalled by groups.

use std::collections::{BTreeMap, BTreeSet};

use flowfront::{Criterion, Error, Flag, Kind, Number, Result, message};

use super::amounts::{Amounts, is_sum};
use super::grouping::{By, Grouping, NO_GROUP, term_names};
use super::table::Table;
use crate::write::Rows;
use crate::write::view::designs::in_words;
use crate::write::view::{Cell, Key, Sheet, grouped};
use crate::{Answer, Plan};

/// For each group: its quantity, and then its part of each criterion. A criterion that has no part in it has `None`.
pub(super) type Sums = BTreeMap<Vec<u32>, Vec<Option<Number>>>;

/// Totals plans of one network by some groupings at once.
pub(super) struct Totals<'a> {
    pub groupings: Vec<Grouping<'a>>,
    /// The terms with a part that some grouping cannot place.
    ungrouped: BTreeSet<String>,
}

impl Answer {
    /// A plan's flow and criteria, totalled by some of the [groupings](Self::groupings). Each criterion's column adds
    /// up to its value; a reliability multiplies, and a bottleneck is the largest.
    pub fn totals(&self, plan: Plan, by: &[&str]) -> Result<Table> {
        let (answer, index) = self.plan(plan)?;
        let amounts = Amounts::of(&answer, index);
        let mut totals = Totals::new(&amounts, by)?;
        let sums = totals.of(&amounts);
        let titles = totals.titles().chain([totals.quantity().into()]).chain(self.titles()).collect();
        let rows = sums.into_iter().map(|(groups, sums)| {
            let neutral = [Number::ZERO].into_iter().chain(self.criteria.iter().map(neutral));
            let sums = sums.into_iter().zip(neutral).map(|(sum, neutral)| Cell::Exact(sum.unwrap_or(neutral)));
            totals.cells(&groups).chain(sums).collect()
        });
        let whole =
            self.titles().into_iter().zip(amounts.values()).map(|(title, it)| format!("{title} {}", grouped(it)));
        let whole = format!("In all: {}.", in_words(&whole.collect::<Vec<_>>(), usize::MAX));
        let sheet = Sheet { notes: [vec![whole], totals.notes(&self.criteria)].concat(), ..Sheet::new(titles, rows) };
        Ok(Table::new("totals", format!("Totals by {}", totals.words()), sheet)
            .with_roles(totals.groupings.iter().map(Grouping::role)))
    }
}

/// The value of a criterion for a plan that does nothing.
pub(super) fn neutral(criterion: &Criterion) -> Number {
    i32::from(criterion.kind() == Kind::Reliability).into()
}

impl<'a> Totals<'a> {
    pub fn new(plan: &Amounts<'a>, by: &[&str]) -> Result<Self> {
        if by.is_empty() {
            return Err(Error::misuse(message!("{} needs a column to total by", Flag::named("by"))));
        }
        let groupings = by.iter().map(|name| Grouping::new(plan.answer, plan.network, name));
        Ok(Self { groupings: groupings.collect::<Result<_>>()?, ungrouped: BTreeSet::new() })
    }

    /// Each criterion's value, worked out from the plan.
    pub fn values(plan: &Amounts) -> Vec<Number> {
        let sums = Self { groupings: Vec::new(), ungrouped: BTreeSet::new() }.of(plan).into_values().next();
        let value = |(at, criterion): (usize, _)| {
            sums.as_ref().and_then(|sums| sums[1 + at].clone()).unwrap_or(neutral(criterion))
        };
        plan.answer.criteria.iter().enumerate().map(value).collect()
    }

    fn has(&self, by: By) -> bool {
        self.groupings.iter().any(|grouping| grouping.by == by)
    }

    pub fn of(&mut self, plan: &Amounts) -> Sums {
        let (criteria, by_term, mut sums) = (&plan.answer.criteria, self.has(By::Term), Sums::new());
        let groupings = &self.groupings;
        let groups = |term: &str, key| groupings.iter().map(|grouping| grouping.of(term, key)).collect::<Vec<_>>();
        let mut add = |groups: Vec<u32>, column: usize, part: Number| {
            let sum = &mut sums.entry(groups).or_insert_with(|| vec![None; 1 + criteria.len()])[column];
            *sum = Some(match (sum.take(), column.checked_sub(1).map(|at| criteria[at].kind())) {
                (None, _) => part,
                (Some(sum), Some(Kind::Reliability)) => &sum * &part,
                (Some(sum), Some(Kind::Bottleneck)) => sum.max(part),
                (Some(sum), _) => &sum + &part,
            });
        };
        if !by_term {
            let rows = plan.table(if self.has(By::Site) { Rows::Nodes } else { Rows::Arcs });
            let is_placed = |(grouping, &group): (&Grouping, &u32)| grouping.by != By::Site || group != NO_GROUP;
            let rows = rows.iter().map(|(key, amount)| (groups("", Some(*key)), amount));
            let placed = rows.filter(|(groups, _)| groupings.iter().zip(groups).all(is_placed));
            placed.for_each(|(groups, amount)| add(groups, 0, amount.clone()));
        }
        let mut measured = BTreeSet::new();
        for (at, criterion) in criteria.iter().enumerate() {
            for (position, name) in term_names(criterion).into_iter().enumerate() {
                let parts: Vec<_> = match criterion.terms().get(position) {
                    Some(term) => {
                        plan.counted_by(criterion, term).into_iter().map(|it| (Some(it.0), it.1, it.2)).collect()
                    }
                    None => shipped(plan, &plan.values()[at]),
                };
                // A term that several criteria share has one quantity.
                let is_new = by_term && measured.insert(name.clone());
                if is_new && groupings.len() == 1 {
                    add(groups(&name, None), 0, Number::ZERO);
                }
                for (key, quantity, value) in parts {
                    let groups = groups(&name, key);
                    if is_new {
                        add(groups.clone(), 0, quantity);
                    }
                    if !value.is_zero() && groups.contains(&NO_GROUP) && !self.ungrouped.contains(&name) {
                        self.ungrouped.insert(name.clone());
                    }
                    if !value.is_zero() {
                        add(groups, 1 + at, value);
                    }
                }
            }
        }
        sums
    }

    pub fn titles(&self) -> impl Iterator<Item = String> {
        self.groupings.iter().map(|grouping| grouping.title.clone())
    }

    pub fn words(&self) -> String {
        in_words(&self.titles().collect::<Vec<_>>(), usize::MAX)
    }

    pub fn cells(&self, groups: &[u32]) -> impl Iterator<Item = Cell<'a>> {
        self.groupings.iter().zip(groups).map(|(grouping, &group)| grouping.cell(group))
    }

    /// The title of the column before the criteria.
    pub fn quantity(&self) -> &'static str {
        match (self.has(By::Term), self.has(By::Site)) {
            (true, _) => "quantity",
            (_, true) => "throughput",
            _ => "flow",
        }
    }

    pub fn notes(&self, criteria: &[Criterion]) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.ungrouped.is_empty() {
            let terms = in_words(&Vec::from_iter(&self.ungrouped), usize::MAX);
            notes.push(format!("An empty name: what belongs to no single one, of {terms}."));
        }
        if self.has(By::Site) {
            notes
                .push("A site has its own terms, the arcs that leave it, and those that reach it from no site.".into());
        }
        let is_at_node = |criterion: &Criterion| criterion.terms().iter().any(|term| !term.kind.is_of_arcs());
        if (self.has(By::From) || self.has(By::To)) && criteria.iter().any(is_at_node) {
            notes.push("A node's row has its own terms too.".into());
        }
        notes.extend(criteria.iter().filter(|criterion| !is_sum(criterion)).map(|criterion| match criterion.kind() {
            Kind::Reliability => format!("{}: the product of the rows.", criterion.name()),
            _ => format!("{}: the largest of the rows.", criterion.name()),
        }));
        notes
    }
}

/// The parts of the amount shipped: the deliveries, where a plan lists them all.
fn shipped(plan: &Amounts, amount: &Number) -> Vec<(Option<Key>, Number, Number)> {
    let deliveries = plan.table(Rows::Delivered);
    match deliveries.iter().fold(Number::ZERO, |sum, (_, part)| &sum + part) == *amount {
        true => deliveries.iter().map(|(key, part)| (Some(*key), part.clone(), part.clone())).collect(),
        false => vec![(None, amount.clone(), amount.clone())],
    }
}
