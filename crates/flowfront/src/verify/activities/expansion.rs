//! Lists a problem's activities, each with its balances, its bounds and its costs.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::program::{Column, Entry, NumberId, Program, Row, is_copied};
use crate::ActivityKind::{Delivered, Drawn, Flow, Reverse, Run, Stock, Unmet};
use crate::outcome::{Balance, Restriction};
use crate::verify::circulation::has_open_amount;
use crate::verify::valuation::Facility;
use crate::verify::verdict::Stopped;
use crate::{Activity, ActivityKind, Amount, Control, Decimal, Field, Item, Network, Number, Problem, Scope, TermKind};

/// An amount; `None` is no limit.
type Most = Option<RBig>;

struct Expansion<'a> {
    program: Program<'a>,
    network: &'a Network,
    ids: FxHashMap<RBig, NumberId>,
    /// The linear terms: row, kind, column and factor.
    terms: Vec<(usize, TermKind, Field, RBig)>,
    /// The rows that count what is delivered.
    amounts: Vec<usize>,
    /// By how much the supplies exceed the demands, if they are as on a plain network.
    surplus: Option<RBig>,
    /// The entries of the column in hand.
    balances: Vec<(usize, RBig)>,
    rows: BTreeMap<usize, RBig>,
    site: Option<Facility>,
}

fn ratio(number: Decimal) -> RBig {
    Number::from(number).to_ratio()
}

/// The indices below `count`, or just `None` if there are none.
fn each(count: usize) -> impl Iterator<Item = Option<u32>> {
    (0..count as u32).map(Some).chain((count == 0).then_some(None))
}

pub(super) fn expand<'a>(problem: &'a Problem, control: &Control) -> Result<Program<'a>, Stopped> {
    let (network, mut trips) = (&*problem.network, BTreeMap::<_, RBig>::new());
    let periods = || each(network.periods().len());
    for trip in network.trips().iter().filter(|it| it.origin != it.destination && it.amount != Decimal::default()) {
        for scope in
            periods().map(|period| Scope::new(trip.scope.product, period)).filter(|&it| trip.scope.contains(it))
        {
            *trips.entry((scope, trip.origin as u32, trip.destination)).or_default() += ratio(trip.amount);
        }
    }
    let origins: BTreeSet<_> = trips.keys().map(|&(scope, origin, _)| (scope.product, Some(origin))).collect();
    let own = each(network.products().len()).map(|product| (product, None)).collect();
    let mut all = Expansion::new(problem, origins.union(&own).copied().collect());
    for period in periods() {
        for scope in each(network.products().len()).map(|product| Scope::new(product, period)) {
            if control.is_stopped() {
                return Err(Stopped);
            }
            (0..network.arc_count()).for_each(|arc| all.add_flows(arc, scope));
            (0..network.node_count()).for_each(|node| all.add_node(node, scope));
        }
        (0..network.recipes().len()).for_each(|recipe| all.add_run(recipe, Scope::new(None, period)));
        for &(product, origin) in &origins {
            let (node, scope) = (origin.unwrap_or_default(), Scope::new(product, period));
            all.add_drawn(Activity { origin, ..Activity::new(Drawn, node, scope) }, None, false);
        }
    }
    for ((scope, origin, destination), amount) in trips {
        all.add_demand(destination, scope, Some(origin), Some(amount));
    }
    Ok(all.program)
}

impl<'a> Expansion<'a> {
    fn new(problem: &'a Problem, commodities: Vec<(Option<u32>, Option<u32>)>) -> Self {
        let (network, measured) = (&*problem.network, || problem.measured().enumerate());
        let terms = measured().flat_map(|(row, criterion)| {
            let linear = criterion.terms().iter().filter(|term| !term.kind.is_charge());
            linear.map(move |term| (row, term.kind, Field::Column(term.column.clone()), ratio(term.factor)))
        });
        let amount_row = measured().count();
        let amounts = measured().filter(|(_, it)| it.kind() == crate::Kind::Amount).map(|(row, _)| row);
        let is_plain = !network.limits_supplies() && !problem.allows_shortage() && problem.amount.is_none();
        let surplus = is_plain.then(|| network.supplies.values().fold(RBig::ZERO, |sum, &own| sum + ratio(own)));
        let (numbers, restrictions, demands, columns, entries, positions, facilities) = Default::default();
        let (zones, rows) = (network.zones.iter().copied().collect(), vec![Row::default(); amount_row + 1]);
        let program = Program {
            problem,
            commodities,
            zones,
            numbers,
            rows,
            restrictions,
            demands,
            columns,
            entries,
            positions,
            facilities,
        };
        let (terms, amounts) = (terms.collect(), amounts.chain([amount_row]).collect());
        let (ids, balances, rows, site) = Default::default();
        let mut all = Self { program, network, ids, terms, amounts, surplus, balances, rows, site };
        let fixed = problem.amount.and_then(Amount::fixed).map(|amount| all.id(ratio(amount)));
        all.program.rows[amount_row] = Row { lower: fixed, upper: fixed };
        all
    }

    fn id(&mut self, number: RBig) -> NumberId {
        *self.ids.entry(number).or_insert_with_key(|number| {
            self.program.numbers.push(number.clone());
            self.program.numbers.len() as NumberId - 1
        })
    }

    fn cell(&self, item: Item, field: &Field, scope: Scope) -> Option<Most> {
        self.network.cells(item, field).at(scope).map(|entry| entry.number().map(ratio))
    }

    fn balance(&self, node: usize, scope: Scope, origin: Option<u32>, is_leaving: bool) -> usize {
        let balance =
            Balance { node: node as u32, scope, origin, is_zone_exit: is_leaving && self.network.is_zone(node) };
        self.program.balance_index(&balance).expect("every commodity is conserved at every node")
    }

    fn restriction(&mut self, restriction: Restriction, bound: RBig) -> usize {
        if let Some(&row) = self.program.restrictions.get(&restriction) {
            return row;
        }
        let (bound, is_lower) = (self.id(bound), restriction.field == Field::Lower);
        self.program.rows.push(Row { lower: is_lower.then_some(bound), upper: (!is_lower).then_some(bound) });
        self.program.restrictions.insert(restriction, self.program.rows.len() - 1);
        self.program.rows.len() - 1
    }

    /// The rows of the shared bound and of the product's own.
    fn bounds(&mut self, item: Item, field: Field, scope: Scope) -> Vec<usize> {
        let cells = self.network.cells(item, &field);
        let stated = [(cells.shared(scope), scope.of_all_products()), (cells.own(scope), scope)].into_iter();
        let finite = stated.filter_map(|(entry, scope)| Some((ratio(entry?.number()?), scope)));
        let binding = finite.filter(|(bound, _)| field != Field::Lower || !bound.is_zero());
        let row =
            |(bound, scope)| self.restriction(Restriction { item, field: field.clone(), scope, origin: None }, bound);
        binding.map(row).collect()
    }

    fn count(&mut self, rows: impl IntoIterator<Item = usize>, share: &RBig) {
        rows.into_iter().for_each(|row| *self.rows.entry(row).or_default() += share);
    }

    /// Counts the column in hand against an item's bounds on `field`, and in the terms of one kind.
    fn load(&mut self, item: Item, (field, kind): (Field, TermKind), scope: Scope, share: &RBig) {
        let rows = self.bounds(item, field, scope);
        self.count(rows, share);
        self.charge(item, kind, scope, share);
    }

    fn charge(&mut self, item: Item, kind: TermKind, scope: Scope, share: &RBig) {
        for (row, _, column, factor) in self.terms.iter().filter(|term| term.1 == kind) {
            if let Some(Some(entry)) = self.cell(item, column, scope) {
                *self.rows.entry(*row).or_default() += entry * factor * share;
            }
        }
    }

    fn pass_through(&mut self, node: usize, scope: Scope, share: &RBig) {
        self.load(Item::Node(node), (Field::Capacity, TermKind::Node), scope, share);
        self.site = (!share.is_zero()).then_some(Facility::Site(node));
    }

    /// Ends the column in hand.
    fn finish(&mut self, activity: Activity, is_whole: bool) {
        let (start, balances) = (self.program.entries.len(), std::mem::take(&mut self.balances));
        let middle = start + balances.len();
        for (index, factor) in balances.into_iter().chain(std::mem::take(&mut self.rows)) {
            let factor = self.id(factor);
            self.program.entries.push(Entry { index, factor });
        }
        let (program, product) = (&mut self.program, activity.scope.product);
        let [first, end] = [product, product.map_or(Some(0), |it| Some(it + 1))]
            .map(|product| program.commodities.partition_point(|it| it.0 < product));
        let copies = if is_copied(activity.kind) { end - first } else { 1 };
        let link = matches!(activity.kind, Flow | Reverse).then_some(Facility::Link(activity.index as usize));
        program.positions.insert(activity, program.columns.len());
        program.facilities.push([link, self.site.take()]);
        program.columns.push(Column { copies, balances: start..middle, rows: middle..program.entries.len(), is_whole });
    }

    /// The same product so many periods on, unless that is past the last.
    fn later(&self, scope: Scope, periods: &RBig) -> Option<Scope> {
        let period = u32::try_from(periods.numerator() + scope.period.unwrap_or(0)).ok()?;
        let exists = (period as usize) < self.network.periods().len().max(1);
        exists.then(|| Scope::new(scope.product, scope.period.and(Some(period))))
    }

    fn add_flows(&mut self, arc: usize, scope: Scope) {
        let (item, (tail, head)) = (Item::Arc(arc), self.network.ends(arc));
        if !self.network.scope(item).contains(scope) {
            return;
        }
        // A lower bound stands even where nothing can arrive in time.
        let floors = self.bounds(item, Field::Lower, scope);
        let transit = self.cell(item, &Field::Transit, scope).flatten().unwrap_or_default();
        let Some(arrival) = self.later(scope, &transit) else { return };
        let share = self.cell(item, &Field::Yield, scope).flatten().unwrap_or(RBig::ONE);
        let ways = 1 + usize::from(self.program.problem.undirected);
        for (kind, from, to) in [(Flow, tail, head), (Reverse, head, tail)].into_iter().take(ways) {
            self.balances.push((self.balance(from, scope, None, true), RBig::NEG_ONE));
            self.balances.push((self.balance(to, arrival, None, false), share.clone()));
            self.count(floors.iter().copied(), &RBig::ONE);
            self.load(item, (Field::Capacity, TermKind::Flow), scope, &RBig::ONE);
            self.pass_through(to, arrival, &share);
            self.finish(Activity::new(kind, arc as u32, scope), true);
        }
    }

    fn add_run(&mut self, index: usize, scope: Scope) {
        let (item, recipe) = (Item::Recipe(index), &self.network.recipes()[index]);
        if !self.network.scope(item).contains(scope) {
            return;
        }
        let taken = recipe.inputs.iter().map(|&(product, amount)| (product, -amount));
        for (product, amount) in taken.chain(recipe.outputs.iter().copied()) {
            let balance = self.balance(recipe.node, Scope::new(product, scope.period), None, false);
            self.balances.push((balance, ratio(amount)));
        }
        self.load(item, (Field::Capacity, TermKind::Make), scope, &RBig::ONE);
        self.site = Some(Facility::Site(recipe.node));
        self.finish(Activity::new(Run, index as u32, scope), true);
    }

    /// Its stock, and its own supply and demand.
    fn add_node(&mut self, node: usize, scope: Scope) {
        let (item, problem) = (Item::Node(node), self.program.problem);
        if let Some(next) = self.later(scope, &RBig::ONE).filter(|_| self.cell(item, &Field::Storage, scope).is_some())
        {
            self.balances.push((self.balance(node, scope, None, false), RBig::NEG_ONE));
            self.balances.push((self.balance(node, next, None, false), RBig::ONE));
            self.load(item, (Field::Storage, TermKind::Stock), scope, &RBig::ONE);
            self.finish(Activity::new(Stock, node as u32, scope), true);
        }
        let [supply, demand] = match problem.amount.and(problem.origin) {
            Some(origin) => [Some(origin), problem.destination].map(|end| (end == Some(node)).then_some(None)),
            None => [Field::Supply, Field::Demand].map(|field| self.cell(item, &field, scope)),
        };
        let is_positive = |most: &Most| *most != Some(RBig::ZERO);
        let has_slack = demand.filter(is_positive).is_some_and(|demand| self.add_demand(node, scope, None, demand));
        if let Some(supply) = supply.filter(is_positive) {
            self.add_drawn(Activity::new(Drawn, node as u32, scope), supply, has_slack && !self.network.is_zone(node));
        }
    }

    /// Bounds the column in hand alone, and returns the row.
    fn cap(&mut self, activity: Activity, field: Field, most: Most) -> Option<usize> {
        let Activity { scope, origin, .. } = activity;
        let row = self.restriction(Restriction { item: activity.item(), field, scope, origin }, most?);
        self.count([row], &RBig::ONE);
        Some(row)
    }

    fn add_drawn(&mut self, activity: Activity, supply: Most, is_whole: bool) {
        let (node, unbalanced) = (activity.index as usize, self.program.problem.unbalanced);
        self.balances.push((self.balance(node, activity.scope, activity.origin, true), RBig::ONE));
        let is_exact = self.surplus.as_ref().is_some_and(|surplus| !unbalanced || *surplus <= RBig::ZERO);
        if let Some(row) = self.cap(activity, Field::Supply, supply).filter(|_| is_exact) {
            self.program.rows[row].lower = self.program.rows[row].upper;
        }
        self.pass_through(node, activity.scope, &RBig::ONE);
        self.finish(activity, is_whole);
    }

    /// Returns whether less than the demand may arrive.
    fn add_demand(&mut self, node: usize, scope: Scope, origin: Option<u32>, demand: Most) -> bool {
        let (item, problem, index) = (Item::Node(node), self.program.problem, self.balance(node, scope, origin, false));
        let kind: ActivityKind = if let Some(exact) = demand.clone().filter(|_| !has_open_amount(problem)) {
            let factor = self.id(exact);
            self.program.demands.push(Entry { index, factor });
            let mut penalties = self.terms.iter().filter(|term| term.1 == TermKind::Short);
            let lacks_supply = problem.unbalanced && self.surplus.as_ref().is_some_and(|it| *it < RBig::ZERO);
            if !(penalties.any(|term| self.cell(item, &term.2, scope).is_some()) || (lacks_supply && origin.is_none()))
            {
                return false;
            }
            self.charge(item, TermKind::Short, scope, &RBig::ONE);
            Unmet
        } else {
            self.count(self.amounts.clone(), &RBig::ONE);
            Delivered
        };
        let activity = Activity { origin, ..Activity::new(kind, node as u32, scope) };
        self.balances.push((index, if kind == Unmet { RBig::ONE } else { RBig::NEG_ONE }));
        self.cap(activity, Field::Demand, demand);
        self.finish(activity, false);
        true
    }
}
