//! Lists the rules that a stated plan breaks, and puts each into words.

use dashu_ratio::RBig;

use super::stated::{StatedPlan, Totals};
use crate::num::rational::Rational;
use crate::outcome::Restriction;
use crate::{ActivityKind, Breach, BreachKind, Field, Item, Network, Number, Scope};

/// An item, with the product, the period and the origin that are meant.
type Site = (Item, Scope, Option<u32>);

impl StatedPlan<'_> {
    /// All but those of limits.
    pub fn breaches(&self) -> Vec<Breach> {
        let mut breaches = Vec::new();
        let mut check = |kind, site: Option<Site>, value: &Rational, bound: &Rational, beside: &Rational| {
            // Rounding errors grow with all that meets in a sum, and not with its result.
            let [with, without] = [value, bound].map(|it| self.expansion.lift_amount(&(it + beside)));
            if self.tells_apart(&with, &without) {
                let [value, bound] = [value, bound].map(|it| self.expansion.lift_amount(it));
                let (item, scope, origin) = site.map_or_else(Default::default, |it| (Some(it.0), it.1, it.2));
                breaches.push(Breach { kind, item, scope, origin, value, bound, text: String::new() });
            }
        };
        let (expansion, zero) = (self.expansion, &Rational::ZERO);
        for constraint in &expansion.constraints {
            let Restriction { item, ref field, scope, origin } = constraint.restriction;
            let sum = self.sum(&constraint.members);
            let is_unmet = |&(at, _): &(u32, _)| expansion.activities[at as usize].kind == ActivityKind::Unmet;
            let kind = match field {
                Field::Lower => BreachKind::Lower,
                Field::Storage => BreachKind::Storage,
                Field::Supply => BreachKind::Supply,
                // Too much of that shows in the node's balance.
                Field::Demand if constraint.members.iter().any(is_unmet) => continue,
                Field::Demand => BreachKind::Demand,
                _ => BreachKind::Capacity,
            };
            let [least, most] = constraint.bounds.each_ref().map(Option::as_ref);
            let least = if expansion.is_balanced && kind == BreachKind::Supply { most } else { least };
            for bound in least.filter(|least| sum < **least).into_iter().chain(most.filter(|most| sum > **most)) {
                check(kind, Some((item, scope, origin)), &sum, bound, zero);
            }
        }
        for (&(vertex, origin), totals) in self.junctions.iter().filter(|(_, totals)| !totals.lack().is_zero()) {
            let (balance, Totals { coming, leaving, demand, unmet }) = (expansion.grid.balance(vertex, origin), totals);
            let site = Some((Item::Node(balance.node as usize), balance.scope, origin));
            let got = if demand.is_zero() { Rational::ZERO } else { (coming - leaving).max(Rational::ZERO) };
            check(BreachKind::Demand, site, &got, &(demand - unmet), leaving);
            check(BreachKind::Balance, site, &(coming - &got), leaving, &got);
        }
        if let Some(total) = &expansion.total {
            let delivered =
                expansion.activities.iter().zip(&self.sums).filter(|it| it.0.kind == ActivityKind::Delivered);
            check(BreachKind::Amount, None, &delivered.map(|(_, sum)| sum.clone()).sum(), total, zero);
        }
        for (&variable, amount) in self.amounts.iter().filter(|(at, it)| !it.is_whole() && self.must_be_whole(**at)) {
            let (activity, nearest) = (expansion.activity(variable), RBig::from(amount.to_big().round()));
            check(
                BreachKind::Whole,
                Some((activity.item(), activity.scope, activity.origin)),
                amount,
                &nearest.into(),
                zero,
            );
        }
        breaches.sort_by_cached_key(|it| (it.kind, it.item, it.scope, it.origin, it.value.clone()));
        breaches.iter_mut().for_each(|breach| breach.text = words(&expansion.problem().network, breach));
        breaches
    }
}

fn words(network: &Network, breach: &Breach) -> String {
    let [value, bound] = [&breach.value, &breach.bound].map(|it| Number::rounded(it, 15));
    let Some(item) = breach.item else { return format!("{value} is shipped, but the amount is {bound}") };
    let origin = breach.origin.map(|origin| format!(" from {}", network.node_name(origin as usize)));
    let (name, scope) = (network.item_name(item), origin.unwrap_or_default() + &network.scope_words(breach.scope));
    let verb = match (breach.kind, item) {
        (_, Item::Arc(_)) => "carries",
        (_, Item::Recipe(_)) => "has a run count of",
        (BreachKind::Capacity, _) => "passes",
        (BreachKind::Supply, _) => "gives",
        (BreachKind::Demand | BreachKind::Balance, _) => "gets",
        _ => "keeps",
    };
    let rule = match breach.kind {
        BreachKind::Balance if matches!(item, Item::Node(node) if network.is_zone(node)) => {
            format!("{bound} leaves it, and a zone lets nothing through")
        }
        BreachKind::Balance => format!("{bound} leaves it"),
        BreachKind::Whole => "that is no whole number".into(),
        BreachKind::Lower => format!("its lower bound is {bound}"),
        kind => format!("its {} is {bound}", kind.name()),
    };
    format!("{name} {verb} {value}{scope}, but {rule}")
}
