//! Lists the activities, with the vertices that each changes and the bounds that it counts against.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::expanded::{Commodity, Expansion, SideConstraint};
use crate::num::rational::Rational;
use crate::outcome::Restriction;
use crate::{
    Activity, ActivityKind, Amount, Decimal, Entry, Error, Field, Flag, Infeasibility, Item, Network, Number, Result,
    Scope, TermKind, message,
};

pub(super) fn exact(value: Decimal) -> Rational {
    match value.scaled(0).filter(|_| value.places() == 0).map(i64::try_from) {
        Some(Ok(whole)) => whole.into(),
        _ => Number::from(value).to_ratio().into(),
    }
}

/// A cell that is neither empty nor unlimited.
pub(super) fn number(entry: Option<Entry>) -> Option<Rational> {
    entry?.number().map(exact)
}

struct Builder<'a, 'b> {
    expansion: &'b mut Expansion<'a>,
    network: &'a Network,
    constraint_of: FxHashMap<Restriction, usize>,
    /// The columns of the `short:` terms.
    short: Vec<Field>,
    /// Whether demands are upper limits, since the amount is a total.
    has_open_demands: bool,
}

pub(super) fn add_all(expansion: &mut Expansion) -> Result<()> {
    let problem = expansion.problem();
    let terms = problem.measured().flat_map(|criterion| criterion.terms());
    let short =
        terms.filter(|term| term.kind == TermKind::Short).map(|term| Field::Column(term.column.clone())).collect();
    let (network, has_open_demands) = (&*problem.network, problem.amount.is_some());
    expansion.total = problem.amount.and_then(Amount::fixed).map(exact);
    let mut builder = Builder { expansion, network, constraint_of: FxHashMap::default(), short, has_open_demands };
    (0..network.arc_count()).try_for_each(|arc| builder.add_flows(arc))?;
    (0..network.node_count()).for_each(|node| builder.add_stock(node));
    let [from, to, amount] = ["from", "to", "amount"].map(Flag::named);
    let mut own = match (problem.origin, problem.destination) {
        (None, None) => builder.supplies_and_demands(),
        _ if !(network.products().is_empty() && network.trips().is_empty()) => {
            let reason = message!("{} and {} do not say which product or trip is shipped", from, to);
            return Err(Error::misuse(reason).with_mend("state it as a supply and a demand, or as a trip"));
        }
        _ if problem.allows_shortage() => {
            let reason = message!("a short: term needs demands, but {} is a total", amount);
            return Err(Error::unsupported(reason).with_mend("state the shipment as a supply and a demand"));
        }
        (Some(origin), Some(destination)) if has_open_demands => builder.shipment(origin, destination),
        _ => {
            return Err(Error::misuse(message!(
                "a flow between {} and {} needs {}: a number, max or free",
                from,
                to,
                amount
            )));
        }
    };
    (0..network.recipes().len()).for_each(|recipe| builder.add_runs(recipe, &mut own));
    builder.expansion.commodities.push(own);
    builder.add_trips();
    if problem.integer && !network.has_activities() {
        // As in the instance of a plain network, whose relaxation is then whole.
        for SideConstraint { bounds: [least, most], .. } in &mut expansion.constraints {
            (*least, *most) = (least.as_ref().map(Rational::ceil), most.as_ref().map(Rational::floor));
        }
    }
    Ok(())
}

impl Builder<'_, '_> {
    fn is_closed(&self, item: Item) -> bool {
        self.expansion.closed.contains(&item)
    }

    fn add(&mut self, activity: Activity, changes: impl IntoIterator<Item = (u32, Rational)>) -> u32 {
        changes.into_iter().for_each(|change| self.expansion.incidence.push(change));
        self.expansion.incidence.end_node();
        self.expansion.activities.push(activity);
        self.expansion.activities.len() as u32 - 1
    }

    fn constraint(&mut self, restriction: Restriction, value: Rational) -> &mut SideConstraint {
        let constraints = &mut self.expansion.constraints;
        let index = *self.constraint_of.entry(restriction).or_insert_with_key(|restriction| {
            let bounds = if restriction.field == Field::Lower { [Some(value), None] } else { [None, Some(value)] };
            constraints.push(SideConstraint { restriction: restriction.clone(), members: Vec::new(), bounds });
            constraints.len() - 1
        });
        &mut constraints[index]
    }

    /// Counts an activity, if there is one, against the product's own bound and against the shared one.
    fn restrict(&mut self, (item, field): (Item, Field), scope: Scope, member: Option<(u32, &Rational)>) {
        let cells = self.network.cells(item, &field);
        for (scope, entry) in [(scope, cells.own(scope)), (scope.of_all_products(), cells.shared(scope))] {
            if let Some(value) = number(entry).filter(|value| field != Field::Lower || !value.is_zero()) {
                let constraint =
                    self.constraint(Restriction { item, field: field.clone(), scope, origin: None }, value);
                constraint.members.extend(member.map(|(activity, factor)| (activity, factor.clone())));
            }
        }
    }

    fn add_flows(&mut self, arc: usize) -> Result<()> {
        let (item, (tail, head), is_undirected) =
            (Item::Arc(arc), self.network.ends(arc), self.expansion.problem().undirected);
        let [transits, yields, lower] =
            [Field::Transit, Field::Yield, Field::Lower].map(|field| self.network.cells(item, &field));
        let ways = [(ActivityKind::Flow, tail, head), (ActivityKind::Reverse, head, tail)];
        for scope in self.expansion.grid.scopes(self.network.scope(item)) {
            let transit = transits.at(scope).and_then(Entry::number).and_then(|transit| transit.scaled(0));
            let arrival = self.expansion.grid.later(scope, transit.map_or(0, |it| it.try_into().unwrap_or(u32::MAX)));
            let has_lower =
                [lower.own(scope), lower.shared(scope)].into_iter().filter_map(number).any(|it| !it.is_zero());
            if has_lower && is_undirected {
                let fault =
                    self.network.cell_error(arc, "lower", "a lower bound has no direction on an undirected arc");
                return Err(fault.with_mend("give each way an arc of its own"));
            }
            let Some(arrival) = arrival else {
                self.restrict((item, Field::Lower), scope, None);
                continue;
            };
            let share = number(yields.at(scope)).unwrap_or(Rational::ONE);
            self.expansion.has_yields |= share != Rational::ONE;
            for &(kind, from, to) in &ways[..=usize::from(is_undirected)] {
                if self.is_closed(item)
                    || self.is_closed(Item::Node(from))
                    || (self.is_closed(Item::Node(to)) && !share.is_zero())
                {
                    continue;
                }
                let grid = &self.expansion.grid;
                let changes =
                    [(grid.exit(from, scope), Rational::MINUS_ONE), (grid.entrance(to, arrival), share.clone())];
                let flow = self.add(Activity::new(kind, arc as u32, scope), changes);
                self.restrict((item, Field::Capacity), scope, Some((flow, &Rational::ONE)));
                if has_lower {
                    self.restrict((item, Field::Lower), scope, Some((flow, &Rational::ONE)));
                }
                self.restrict((Item::Node(to), Field::Capacity), arrival, (!share.is_zero()).then_some((flow, &share)));
            }
        }
        Ok(())
    }

    fn add_stock(&mut self, node: usize) {
        let storage = self.network.cells(Item::Node(node), &Field::Storage);
        if storage.is_empty() || self.is_closed(Item::Node(node)) {
            return;
        }
        for scope in self.expansion.grid.scopes(Scope::ALL).filter(|&scope| storage.at(scope).is_some()) {
            let grid = &self.expansion.grid;
            let Some(next) = grid.later(scope, 1) else { continue };
            let changes =
                [(grid.entrance(node, scope), Rational::MINUS_ONE), (grid.entrance(node, next), Rational::ONE)];
            let stock = self.add(Activity::new(ActivityKind::Stock, node as u32, scope), changes);
            self.restrict((Item::Node(node), Field::Storage), scope, Some((stock, &Rational::ONE)));
        }
    }

    fn add_runs(&mut self, index: usize, own: &mut Commodity) {
        let (item, recipe) = (Item::Recipe(index), &self.network.recipes()[index]);
        if self.is_closed(Item::Node(recipe.node)) {
            return;
        }
        for scope in self.expansion.grid.scopes(Scope::new(0, self.network.scope(item).period)) {
            let vertex = |product: u32| self.expansion.grid.entrance(recipe.node, Scope::new(product, scope.period));
            let taken = recipe.inputs.iter().map(|&(product, amount)| (vertex(product), exact(-amount)));
            let changes: Vec<_> =
                taken.chain(recipe.outputs.iter().map(|&(it, amount)| (vertex(it), exact(amount)))).collect();
            let run = self.add(Activity::new(ActivityKind::Run, index as u32, scope.of_all_products()), changes);
            self.restrict((item, Field::Capacity), scope.of_all_products(), Some((run, &Rational::ONE)));
            own.terminals.push(run);
        }
    }

    /// Adds an activity of one commodity at one node, with the most that it may be.
    fn add_terminal(
        &mut self,
        commodity: &mut Commodity,
        (kind, node, scope): (ActivityKind, usize, Scope),
        most: Option<Rational>,
    ) {
        if kind == ActivityKind::Drawn && self.is_closed(Item::Node(node)) {
            return;
        }
        let (grid, origin) = (&self.expansion.grid, commodity.origin);
        let (change, field) = match kind {
            ActivityKind::Drawn => ((grid.exit(node, scope), Rational::ONE), Field::Supply),
            ActivityKind::Unmet => ((grid.entrance(node, scope), Rational::ONE), Field::Demand),
            _ => ((grid.entrance(node, scope), Rational::MINUS_ONE), Field::Demand),
        };
        let activity = self.add(Activity { origin, ..Activity::new(kind, node as u32, scope) }, [change]);
        commodity.terminals.push(activity);
        if kind == ActivityKind::Drawn {
            self.restrict((Item::Node(node), Field::Capacity), scope, Some((activity, &Rational::ONE)));
        }
        if let Some(most) = most {
            let restriction = Restriction { item: Item::Node(node), field, scope, origin };
            self.constraint(restriction, most).members.push((activity, Rational::ONE));
        }
    }

    fn add_demand(
        &mut self,
        commodity: &mut Commodity,
        (node, scope): (usize, Scope),
        amount: Rational,
        may_be_unmet: bool,
    ) {
        let is_priced =
            self.short.iter().any(|column| self.network.cells(Item::Node(node), column).at(scope).is_some());
        let needed = if self.has_open_demands { Rational::ZERO } else { amount.clone() };
        commodity.demands.insert(self.expansion.grid.entrance(node, scope), needed);
        if self.has_open_demands {
            self.add_terminal(commodity, (ActivityKind::Delivered, node, scope), Some(amount));
        } else if may_be_unmet || is_priced {
            self.add_terminal(commodity, (ActivityKind::Unmet, node, scope), Some(amount));
        }
    }

    /// The positive entries of a field of the nodes; `None` is unlimited.
    fn amounts(&self, field: &Field) -> Vec<((usize, Scope), Option<Rational>)> {
        let nodes = (0..self.network.node_count()).map(|node| (node, self.network.cells(Item::Node(node), field)));
        let filled = nodes.filter(|(_, cells)| !cells.is_empty()).flat_map(|(node, cells)| {
            self.expansion.grid.scopes(Scope::ALL).filter_map(move |scope| Some(((node, scope), cells.at(scope)?)))
        });
        filled.filter(|&(_, entry)| entry != 0.into()).map(|(place, entry)| (place, number(Some(entry)))).collect()
    }

    fn supplies_and_demands(&mut self) -> Commodity {
        let (problem, mut own) = (self.expansion.problem(), Commodity::default());
        let (supplies, demands) = (self.amounts(&Field::Supply), self.amounts(&Field::Demand));
        let [supply, demand]: [Rational; 2] =
            [&supplies, &demands].map(|all| all.iter().filter_map(|it| it.1.clone()).sum());
        let are_limits = self.network.limits_supplies() || problem.allows_shortage() || self.has_open_demands;
        let is_used_up = !are_limits && (supply < demand || (supply > demand && !problem.unbalanced));
        self.expansion.is_balanced = !(are_limits || problem.unbalanced);
        for ((node, scope), most) in supplies {
            self.add_terminal(&mut own, (ActivityKind::Drawn, node, scope), most.clone());
            if is_used_up && !self.is_closed(Item::Node(node)) {
                self.expansion.constraints.last_mut().expect("a plain supply is finite").bounds[0] = most;
            }
        }
        for (place, amount) in demands {
            self.add_demand(&mut own, place, amount.unwrap_or_default(), is_used_up && problem.unbalanced);
        }
        if is_used_up && !problem.unbalanced {
            let [supply, demand] = [supply, demand].map(|total| Number::from_ratio(total.to_big()));
            self.expansion.imbalance = Some(Infeasibility::Imbalance { supply, demand });
        }
        own
    }

    /// Any amount, in any period.
    fn shipment(&mut self, origin: usize, destination: usize) -> Commodity {
        let mut own = Commodity::default();
        for scope in self.expansion.grid.scopes(Scope::ALL) {
            self.add_terminal(&mut own, (ActivityKind::Drawn, origin, scope), None);
            self.add_terminal(&mut own, (ActivityKind::Delivered, destination, scope), None);
        }
        own
    }

    fn add_trips(&mut self) {
        let mut by_origin = BTreeMap::<_, BTreeMap<_, Rational>>::new();
        for trip in
            self.network.trips().iter().filter(|it| it.origin != it.destination && it.amount != Decimal::default())
        {
            let amounts = by_origin.entry((trip.origin, trip.scope.product)).or_default();
            for scope in self.expansion.grid.scopes(trip.scope) {
                *amounts.entry((trip.destination, scope)).or_default() += &exact(trip.amount);
            }
        }
        for ((origin, product), amounts) in by_origin {
            let mut commodity = Commodity { origin: Some(origin as u32), product, ..Commodity::default() };
            for scope in self.expansion.grid.scopes(Scope::new(product, None)) {
                self.add_terminal(&mut commodity, (ActivityKind::Drawn, origin, scope), None);
            }
            amounts.into_iter().for_each(|(place, amount)| self.add_demand(&mut commodity, place, amount, false));
            self.expansion.commodities.push(commodity);
            self.expansion.origins.push(origin as u32);
        }
        self.expansion.origins.dedup();
    }
}
