//! A plan that the user states, over an expansion's variables. It may break any rule.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::expanded::{Commodity, Expansion};
use super::lift::PlanLift;
use crate::num::rational::Rational;
use crate::reduce::solution::{Flow, Solution};
use crate::{Activity, ActivityKind, Criterion, Error, Item, Number, Point, Result};

/// A vertex, and the origin of the trips that are conserved there.
pub(super) type Junction = (u32, Option<u32>);

/// What meets at a junction.
#[derive(Clone, Default)]
pub(super) struct Totals {
    pub coming: Rational,
    pub leaving: Rational,
    pub demand: Rational,
    pub unmet: Rational,
}

impl Totals {
    /// What must still come for it to balance.
    pub fn lack(&self) -> Rational {
        &(&self.leaving + &self.demand) - &(&self.coming + &self.unmet)
    }
}

/// The expansion must not be scaled.
pub(crate) struct StatedPlan<'a> {
    pub(super) expansion: &'a Expansion<'a>,
    /// By variable.
    pub(super) amounts: BTreeMap<u32, Rational>,
    /// For each activity, over all origins.
    pub(super) sums: Vec<Rational>,
    pub(super) junctions: FxHashMap<Junction, Totals>,
    /// The kinds of activity that the user has given.
    pub(super) stated: BTreeSet<ActivityKind>,
    /// Whether no flow names an origin, so that all trips are conserved together.
    pub(super) is_pooled: bool,
    /// Whether some amount has so many digits that it may have been rounded.
    is_rounded: bool,
    /// For each activity that is no flow, the side constraints that it is a member of.
    pub(super) memberships: FxHashMap<u32, Vec<u32>>,
}

/// Rounding errors stay below a sum's size divided by 10 to this power.
const SURE_DIGITS: u32 = 12;

impl<'a> StatedPlan<'a> {
    pub fn new(expansion: &'a Expansion<'a>, rows: &[(Activity, Number)]) -> Result<Self> {
        let mut plan = Self {
            expansion,
            amounts: BTreeMap::new(),
            sums: vec![Rational::ZERO; expansion.activities.len()],
            junctions: FxHashMap::default(),
            stated: rows.iter().map(|(it, _)| it.kind).chain([ActivityKind::Flow, ActivityKind::Reverse]).collect(),
            is_pooled: rows.iter().all(|(activity, _)| activity.origin.is_none()),
            is_rounded: rows.iter().any(|(_, it)| it.may_be_rounded()),
            memberships: FxHashMap::default(),
        };
        for commodity in &expansion.commodities {
            for (&vertex, demand) in &commodity.demands {
                plan.junctions.entry((vertex, commodity.origin.filter(|_| !plan.is_pooled))).or_default().demand +=
                    demand;
            }
        }
        for (index, constraint) in (0..).zip(&expansion.constraints) {
            let members = constraint.members.iter().map(|&(activity, _)| activity);
            for activity in members.filter(|&it| !matches!(expansion.activities[it as usize].item(), Item::Arc(_))) {
                plan.memberships.entry(activity).or_default().push(index);
            }
        }
        let indices: FxHashMap<_, u32> = expansion.activities.iter().copied().zip(0..).collect();
        for (activity, amount) in rows.iter().filter(|(_, amount)| !amount.is_zero()) {
            let variable = plan.variable(*activity, amount.is_negative(), &indices)?;
            plan.add(variable, &amount.abs().to_ratio().into());
        }
        Ok(plan)
    }

    fn variable(&self, stated: Activity, is_negative: bool, indices: &FxHashMap<Activity, u32>) -> Result<u32> {
        let (expansion, network) = (self.expansion, &self.expansion.problem().network);
        network.check_indices(stated.item(), stated.scope)?;
        let fault = |reason: &str| {
            let name = network.item_name(stated.item()) + &network.scope_words(stated.scope);
            Error::input("the baseline", format!("{name} {reason}"))
        };
        let kind = match (stated.kind, is_negative) {
            (kind, false) => kind,
            (ActivityKind::Flow, true) if expansion.problem().undirected => ActivityKind::Reverse,
            (ActivityKind::Reverse, true) => ActivityKind::Flow,
            _ => return Err(fault("has a negative amount").with_mend("give a number from zero up")),
        };
        let is_transport = matches!(kind, ActivityKind::Flow | ActivityKind::Reverse | ActivityKind::Stock);
        let is_of_trips = |it: &Commodity| (it.origin, it.product) == (stated.origin, stated.scope.product);
        let activity = Activity { kind, origin: stated.origin.filter(|_| !is_transport), ..stated };
        match indices.get(&activity) {
            Some(&index) if !is_transport || stated.origin.is_none() => Ok(index),
            Some(&index) if expansion.commodities.iter().any(is_of_trips) => {
                Ok(index + expansion.slot(stated.origin) * expansion.activities.len() as u32)
            }
            Some(_) => Err(fault("names an origin from which no such trip starts")),
            None if stated.scope.period.is_none() && !network.periods().is_empty() => Err(fault("names no period")),
            None if stated.scope.product.is_none() && !network.products().is_empty() && kind != ActivityKind::Run => {
                Err(fault("names no product"))
            }
            None if !network.scope(stated.item()).contains(stated.scope) => Err(fault("is not open")),
            None if kind == ActivityKind::Flow => Err(fault("would arrive after the last period")),
            None => Err(fault(&format!("can have no activity of the kind {}", kind.name()))),
        }
    }

    /// Where a variable adds or takes, and how much for each unit.
    pub(super) fn changes(&self, variable: u32) -> impl Iterator<Item = (Junction, &'a Rational)> + use<'a> {
        let origin = self.expansion.activity(variable).origin.filter(|_| !self.is_pooled);
        let incidence = self.expansion.incidence.at(self.expansion.activity_of(variable));
        incidence.iter().map(move |(vertex, change)| ((*vertex, origin), change))
    }

    pub fn add(&mut self, variable: u32, amount: &Rational) {
        *self.amounts.entry(variable).or_default() += amount;
        self.sums[self.expansion.activity_of(variable)] += amount;
        let is_unmet = self.expansion.activity(variable).kind == ActivityKind::Unmet;
        for (junction, change) in self.changes(variable) {
            let totals = self.junctions.entry(junction).or_default();
            let total = match change.sign() {
                _ if is_unmet => &mut totals.unmet,
                ..0 => &mut totals.leaving,
                _ => &mut totals.coming,
            };
            total.add_product(amount, &change.abs());
        }
    }

    /// Whether two numbers differ by more than the rounding of the stated amounts explains.
    pub fn tells_apart(&self, one: &Number, other: &Number) -> bool {
        let noise = |size: Number| &size * &Number::scaled(1, SURE_DIGITS);
        one != other && (!self.is_rounded || (one - other).abs() > noise(one.abs().max(other.abs())))
    }

    /// The value of something linear that the problem measures.
    pub fn value(&self, criterion: &Criterion) -> Number {
        let (expansion, objective) = (self.expansion, self.expansion.measures.index_of(criterion));
        let cost = |variable: u32| &expansion.costs[objective][expansion.activity_of(variable)];
        let total: Rational = self.amounts.iter().map(|(&variable, amount)| amount * cost(variable)).sum();
        expansion.measures.all[objective].lift(&total.to_big())
    }

    /// The arcs that carry something, and the nodes that something comes to or leaves.
    pub fn items_in_use(&self) -> BTreeSet<Item> {
        let mut items = BTreeSet::new();
        for &variable in self.amounts.keys() {
            let activity = self.expansion.activity(variable);
            if !matches!(activity.kind, ActivityKind::Unmet | ActivityKind::Delivered) {
                let changes = self.changes(variable).filter(|(_, change)| !change.is_zero());
                items.extend(changes.map(|((vertex, _), _)| Item::Node(self.expansion.node_of(vertex))));
                items.insert(activity.item());
            }
        }
        items
    }

    /// A point with this plan and no values.
    pub fn point(&self) -> Point {
        let flow = Flow::Fractional(self.amounts.iter().map(|(&at, amount)| (at, amount.to_big())).collect());
        let mut point = PlanLift::new(self.expansion).point(Solution { flow, ..Solution::default() });
        point.activities.retain(|_| self.expansion.problem().network.has_activities());
        point
    }
}
