//! What differs between two plans: values, design, terms and amounts.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use flowfront::{Error, Item, Network, Number, Result};

use super::amounts::Amounts;
use super::grouping::Grouping;
use super::table::Table;
use super::totals::{Totals, neutral};
use crate::arc_names::{Modes, arc_name};
use crate::write::Rows;
use crate::write::view::tidy::Role;
use crate::write::view::{Cell, Key, Record, Sheet, Tidy, counted};
use crate::{Answer, Plan};

/// A number in the plan that is compared against, and in the plan itself.
type Pair = [Number; 2];

impl Answer {
    /// What changes on the way from `against` to `plan`. The tables are `values`, then those that apply of `design`
    /// and `terms`, then one for each of the plan's [tables](Rows), with the largest change first.
    pub fn difference(&self, plan: Plan, against: Plan) -> Result<Vec<Table>> {
        self.difference_from(plan, self, against)
    }

    /// Like [`Self::difference`], against a plan of another scenario.
    pub fn difference_from(&self, plan: Plan, other: &Self, against: Plan) -> Result<Vec<Table>> {
        self.with_both(plan, other, against, |plans| {
            let mut tables = vec![values(plans)];
            let today = [(self, plan), (other, against)].into_iter().filter(|&(_, plan)| plan == Plan::Baseline);
            let breaches = today.filter_map(|(answer, _)| Some(answer.baseline()?.breaches.len())).max();
            tables[0].notes.extend(breaches.filter(|&count| count > 0).map(|count| {
                format!("The baseline breaks {}, so it may look better than any plan can.", counted(count, "rule"))
            }));
            tables.extend(design(plans));
            if self.criteria.iter().any(|criterion| criterion.terms().len() > 1) && self.groupings()[0] == "term" {
                let mut terms = totals(plans, &["term"])?;
                terms.name = "terms";
                tables.push(terms);
            }
            tables.extend(Rows::ALL.into_iter().filter_map(|rows| amounts(plans, rows)));
            Ok(tables)
        })
    }

    /// How the [totals](Self::totals) change on the way from the plan `against` of `other`, which may be this answer.
    pub fn difference_by(&self, plan: Plan, other: &Self, against: Plan, by: &[&str]) -> Result<Table> {
        self.with_both(plan, other, against, |plans| totals(plans, by))
    }

    fn with_both<T>(
        &self,
        plan: Plan,
        other: &Self,
        against: Plan,
        compare: impl FnOnce(&[Amounts; 2]) -> Result<T>,
    ) -> Result<T> {
        let ((after, index), (before, other_index)) = (self.plan(plan)?, other.plan(against)?);
        let plans = [Amounts::of(&before, other_index), Amounts::of(&after, index)];
        if self.criteria != other.criteria || !is_same_shape(plans[0].network, plans[1].network) {
            return Err(Error::usage("the two plans differ in their criteria, or in their networks' nodes and arcs"));
        }
        compare(&plans)
    }
}

fn is_same_shape(one: &Network, other: &Network) -> bool {
    let sizes = |it: &Network| (it.node_count(), it.arc_count(), it.recipes().len());
    std::ptr::eq(one, other)
        || (sizes(one) == sizes(other) && (one.products(), one.periods()) == (other.products(), other.periods()))
            && (0..one.node_count()).all(|node| one.node_name(node) == other.node_name(node))
            && (0..one.arc_count()).all(|arc| one.ends(arc) == other.ends(arc))
}

fn change([before, after]: &Pair) -> Number {
    after - before
}

/// The change from `before` to `after` in percent; empty if there was nothing before.
pub(super) fn percent(before: &Number, after: &Number) -> Cell<'static> {
    (after - before).checked_div(&before.abs()).map_or(Cell::Empty, |share| Cell::Rough(100.0 * share.to_f64()))
}

fn add_pairs(sheet: &mut Sheet, pairs: Vec<Pair>) {
    let pairs = Rc::new(pairs);
    let cells: [fn(&Pair) -> Number; 3] = [|pair| pair[0].clone(), |pair| pair[1].clone(), change];
    for (title, cell) in ["before", "after", "change"].into_iter().zip(cells) {
        let pairs = pairs.clone();
        sheet.column(title, move |row| Cell::Exact(cell(&pairs[row])));
    }
}

fn values([before, after]: &[Amounts; 2]) -> Table {
    let (titles, [old, new]) = (after.answer.titles(), [before.values(), after.values()]);
    let mut sheet = Sheet::blank(titles.len());
    sheet.column("criterion", |at| Cell::text(&*titles[at]));
    add_pairs(&mut sheet, old.iter().zip(new).map(|(old, new)| [old.clone(), new.clone()]).collect());
    sheet.column("change %", |at| percent(&old[at], &new[at]));
    Table::new("values", "Values", sheet)
}

/// `None` if neither plan opens anything.
fn design(plans: &[Amounts; 2]) -> Option<Table> {
    let (network, modes) = (plans[1].network, Modes::of(plans[1].network));
    let [before, after] = plans.each_ref().map(|plan| {
        let design = plan.design();
        let sites = design.sites.into_iter().map(|site| Item::Node(site as usize));
        sites.chain(design.links.into_iter().map(|link| Item::Arc(link as usize))).collect::<BTreeSet<_>>()
    });
    let row = |item: &Item, change: &'static str| match *item {
        Item::Arc(arc) => [change.into(), "link".into(), arc_name(network, modes.as_ref(), arc as u32)],
        site => [change.into(), "site".into(), network.item_name(site)],
    };
    let opened = after.difference(&before).map(|item| row(item, "opened"));
    let mut rows: Vec<_> = before.difference(&after).map(|item| row(item, "closed")).chain(opened).collect();
    rows.sort_by_key(|[_, kind, _]| kind != "site");
    let heading = if rows.is_empty() { "The same sites and links are open." } else { "Design" };
    let rows = rows.into_iter().map(|row| row.map(Cell::text).into());
    let sheet = Sheet::new(["change", "kind", "name"].map(String::from).into(), rows);
    (!before.is_empty() || !after.is_empty()).then(|| Table::new("design", heading, sheet))
}

fn totals(plans: &[Amounts; 2], by: &[&str]) -> Result<Table> {
    let (mut totals, answer) = (Totals::new(&plans[1], by)?, plans[1].answer);
    let sums = plans.each_ref().map(|plan| totals.of(plan));
    let groups: BTreeSet<_> = sums.iter().flat_map(BTreeMap::keys).collect();
    let measures: Vec<_> = [totals.quantity().into()].into_iter().chain(answer.titles()).collect();
    let neutrals = [Number::ZERO].into_iter().chain(answer.criteria.iter().map(neutral));
    let mut rows = Vec::new();
    // Terms count different things, so their quantities would tell little.
    for (at, neutral) in neutrals.enumerate().skip(usize::from(totals.quantity() == "quantity")) {
        let pair = |group| {
            sums.each_ref().map(|sums| sums.get(group).and_then(|it| it[at].clone()).unwrap_or(neutral.clone()))
        };
        rows.extend(groups.iter().map(|&group| (at, group, pair(group))).filter(|(.., [old, new])| old != new));
    }
    rows.sort_by_cached_key(|(at, _, pair)| (*at, Reverse(change(pair).abs())));
    let names = |(at, group, _): &(usize, &Vec<u32>, Pair)| {
        [Cell::text(&*measures[*at])].into_iter().chain(totals.cells(group)).collect()
    };
    let mut sheet = Sheet::new(["of".into()].into_iter().chain(totals.titles()).collect(), rows.iter().map(names));
    add_pairs(&mut sheet, rows.iter().map(|(.., pair)| pair.clone()).collect());
    sheet.notes = totals.notes(&answer.criteria);
    let heading = if rows.is_empty() { "No total differs by" } else { "Changes by" };
    let roles = [Role::Stated].into_iter().chain(totals.groupings.iter().map(Grouping::role));
    Ok(Table::new("totals", format!("{heading} {}", totals.words()), sheet).with_roles(roles))
}

/// `None` if such plans have no such table.
fn amounts(plans: &[Amounts; 2], rows: Rows) -> Option<Table> {
    let Amounts { answer, network, .. } = plans[1];
    let watched = (rows == Rows::Nodes).then(|| answer.watched_nodes(network));
    let mut pairs = BTreeMap::<Key, Pair>::new();
    for (side, plan) in plans.iter().enumerate() {
        let is_wanted = |key: &Key| watched.as_ref().is_none_or(|nodes| nodes.contains(&(key.index as usize)));
        for (key, amount) in plan.table(rows).iter().filter(|(key, _)| is_wanted(key)) {
            pairs.entry(*key).or_default()[side] = amount.clone();
        }
    }
    if pairs.is_empty() && rows != Rows::Arcs {
        return None;
    }
    let mut changed: Vec<_> = pairs.into_iter().filter(|(_, [before, after])| before != after).collect();
    changed.sort_by_cached_key(|(_, pair)| Reverse(change(pair).abs()));
    let ([lead, noun, _], items) = (rows.words(), changed.iter().map(|(key, _)| key.index).collect::<BTreeSet<_>>());
    let (subject, preposition) = lead.rsplit_once(' ').expect("a lead ends in a preposition");
    let heading = format!("{subject}: changes {preposition} {}", counted(items.len(), noun));
    let records = changed.iter().map(|&(key, _)| Record { key, amount: Number::ZERO, load: Number::ZERO }).collect();
    let Tidy { mut sheet, roles, .. } = Tidy::of_keys(network, Sheet::blank(changed.len()), (rows, records), None);
    add_pairs(&mut sheet, changed.into_iter().map(|(_, pair)| pair).collect());
    Some(Table::new(rows.name(), heading, sheet).with_roles(roles))
}
