//! Adds up each criterion's terms into a unit cost for each activity and a charge for each opening.

use std::collections::BTreeMap;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::activities::{exact, number};
use super::expanded::{Expansion, Opening};
use crate::model::power_of_ten;
use crate::num::rational::{Rational, common_denominator};
use crate::reduce::measures::{Measure, objectives_of};
use crate::reduce::openings::Facility;
use crate::{ActivityKind, Criterion, Error, Field, Item, Kind, Result, Scope, Sense, TermKind};

pub(super) fn add_all(expansion: &mut Expansion, is_scaled: bool) -> Result<()> {
    let problem = expansion.problem();
    let criteria = objectives_of(problem);
    if let Some(criterion) = criteria.iter().find(|criterion| criterion.kind() == Kind::Reliability) {
        let reason = format!("{criterion} is a product, which no linear program holds");
        return Err(Error::unsupported(reason).with_mend("minimise a fixed: column of −log p"));
    }
    expansion.costs = criteria.iter().map(|criterion| unit_costs(expansion, criterion)).collect();
    expansion.openings = openings(expansion, &criteria);
    if is_scaled && !problem.integer {
        scale_amounts(expansion);
    }
    for (index, criterion) in criteria.into_iter().enumerate() {
        let places = if is_scaled { scale_objective(expansion, index) } else { 0 };
        expansion.measures.all.push(Measure { criterion, places, offset: IBig::ZERO });
    }
    if problem.undirected { check_two_way(expansion) } else { Ok(()) }
}

fn unit_costs(expansion: &Expansion, criterion: &Criterion) -> Vec<Rational> {
    let (network, sign) = (&expansion.problem().network, if criterion.sense() == Sense::Max { -1 } else { 1 });
    let cost = |kind| if (kind, criterion.kind()) == (ActivityKind::Delivered, Kind::Amount) { sign } else { 0 };
    let mut costs: Vec<Rational> = expansion.activities.iter().map(|activity| cost(activity.kind).into()).collect();
    for term in criterion.terms().iter().filter(|term| !term.kind.is_charge()) {
        let (field, factor) = (Field::Column(term.column.clone()), &exact(term.factor) * &sign.into());
        // Consecutive activities mostly have the same entry.
        let mut last = (None, Rational::ZERO);
        for (index, (activity, cost)) in expansion.activities.iter().zip(&mut costs).enumerate() {
            let (item, scope, share) = match (term.kind, activity.kind) {
                (TermKind::Node, ActivityKind::Flow | ActivityKind::Reverse) => {
                    let (head, share) = &expansion.incidence.at(index)[1];
                    let arrival = expansion.grid.balance(*head, None);
                    (Item::Node(arrival.node as usize), arrival.scope, share)
                }
                (TermKind::Flow, ActivityKind::Flow | ActivityKind::Reverse)
                | (TermKind::Node, ActivityKind::Drawn)
                | (TermKind::Short, ActivityKind::Unmet)
                | (TermKind::Stock, ActivityKind::Stock)
                | (TermKind::Make, ActivityKind::Run) => (activity.item(), activity.scope, &Rational::ONE),
                _ => continue,
            };
            let entry = network.cells(item, &field).at(scope);
            if entry != last.0 {
                last = (entry, &number(entry).unwrap_or_default() * &factor);
            }
            *cost += &(&last.1 * share);
        }
    }
    costs
}

/// The sum of a criterion's charges on a link or a site; `None` if no cell is filled.
fn charge(expansion: &Expansion, criterion: &Criterion, facility: Facility) -> Option<Rational> {
    let (kind, item) =
        (if let Facility::Link(_) = facility { TermKind::Fixed } else { TermKind::Open }, facility.item());
    let charges = criterion.terms().iter().filter(|term| term.kind == kind).filter_map(|term| {
        let entry =
            number(expansion.problem().network.cells(item, &Field::Column(term.column.clone())).at(Scope::ALL))?;
        (kind == TermKind::Open || !entry.is_zero()).then(|| &entry * &exact(term.factor))
    });
    charges.reduce(|sum, charge| &sum + &charge)
}

/// For each link and site, the activities that open it, and the others that it gates.
fn users(expansion: &Expansion) -> BTreeMap<Facility, [Vec<u32>; 2]> {
    let mut users = BTreeMap::<_, [Vec<u32>; 2]>::new();
    for (index, activity) in (0..).zip(&expansion.activities) {
        let mut add = |facility, is_gated: bool| users.entry(facility).or_default()[usize::from(is_gated)].push(index);
        match activity.kind {
            ActivityKind::Flow | ActivityKind::Reverse => {
                add(Facility::Link(activity.index), false);
                for (vertex, change) in expansion.incidence.at(index as usize).iter().filter(|it| !it.1.is_zero()) {
                    add(Facility::Site(expansion.grid.balance(*vertex, None).node), change.sign() < 0);
                }
            }
            ActivityKind::Run => {
                add(Facility::Site(expansion.problem().network.recipes()[activity.index as usize].node as u32), false)
            }
            ActivityKind::Drawn | ActivityKind::Stock => {
                add(Facility::Site(activity.index), activity.kind == ActivityKind::Stock)
            }
            _ => {}
        }
    }
    users
}

/// A bottleneck has an opening for each of its levels, whose charge is the step up from the level below.
fn openings(expansion: &Expansion, criteria: &[&Criterion]) -> Vec<Opening> {
    if criteria.iter().all(|criterion| criterion.kind().is_linear()) {
        return Vec::new();
    }
    let (mut openings, mut levels) = (Vec::new(), BTreeMap::<_, Vec<u32>>::new());
    for (facility, [members, gated]) in users(expansion) {
        let mut charges: Vec<_> = criteria.iter().map(|criterion| charge(expansion, criterion, facility)).collect();
        for (index, charge) in
            charges.iter_mut().enumerate().filter(|(index, _)| criteria[*index].kind() == Kind::Bottleneck)
        {
            charge.take().into_iter().for_each(|level| levels.entry((index, level)).or_default().extend(&members));
        }
        if charges.iter().any(Option::is_some) {
            let charges = charges.into_iter().map(Option::unwrap_or_default).collect();
            openings.push(Opening { facility: Some(facility), members, gated, charges, needs_previous: false });
        }
    }
    let mut previous: Option<(usize, Rational)> = None;
    for ((index, level), members) in levels {
        let below = previous.replace((index, level.clone())).filter(|(other, _)| *other == index);
        let mut charges = vec![Rational::ZERO; criteria.len()];
        charges[index] = below.as_ref().map_or(level.clone(), |(_, below)| &level - below);
        openings.push(Opening { facility: None, members, gated: Vec::new(), charges, needs_previous: below.is_some() });
    }
    openings
}

/// Multiplies decimals by the least power of ten that makes all of them whole, and returns its exponent.
fn make_whole(values: Vec<&mut Rational>) -> u32 {
    let common = common_denominator(values.iter().map(|value| &**value));
    let places = (0..).find(|&places| power_of_ten(places) % &common == UBig::ZERO).expect("they are decimals");
    let factor = Rational::from(RBig::from(power_of_ten(places)));
    values.into_iter().for_each(|value| *value = &*value * &factor);
    places
}

fn scale_amounts(expansion: &mut Expansion) {
    let bounds = expansion.constraints.iter_mut().flat_map(|constraint| constraint.bounds.iter_mut().flatten());
    let demands = expansion.commodities.iter_mut().flat_map(|commodity| commodity.demands.values_mut());
    expansion.amount_places = make_whole(bounds.chain(demands).chain(&mut expansion.total).collect());
}

/// Returns the places of the objective's unit.
fn scale_objective(expansion: &mut Expansion, index: usize) -> u32 {
    let unit = Rational::from(RBig::from(power_of_ten(expansion.amount_places)));
    let mut charges: Vec<_> = expansion.openings.iter_mut().map(|opening| &mut opening.charges[index]).collect();
    charges.iter_mut().for_each(|charge| **charge = &**charge * &unit);
    expansion.amount_places + make_whole(expansion.costs[index].iter_mut().chain(charges).collect())
}

fn check_two_way(expansion: &Expansion) -> Result<()> {
    let costs = expansion.costs.iter().flat_map(|costs| costs.iter().zip(&expansion.activities));
    let mut flows = costs.filter(|(_, activity)| matches!(activity.kind, ActivityKind::Flow | ActivityKind::Reverse));
    match flows.find(|(cost, _)| cost.sign() < 0) {
        Some((_, flow)) => {
            let reason = "an undirected arc cannot bring a gain, since flow could go to and fro on it";
            let place = expansion.problem().network.arc_place(flow.index as usize);
            Err(Error::at(place, reason).with_mend("give each way an arc of its own"))
        }
        None => expansion.measures.check_two_way(),
    }
}
