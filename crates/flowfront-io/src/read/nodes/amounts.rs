//! Supplies, demands and capacities of nodes, and what their signs mean.

use std::collections::{BTreeMap, HashSet};

use flowfront::{
    Decimal, Entry, Error, ErrorKind, Field, Flag, Item, Network, NetworkBuilder, Number, Result, Scope, message,
};

use crate::read::context::Context;
use crate::read::roles::Role;
use crate::read::scopes;
use crate::read::table::Table;
use crate::read::words::{listed, quoted};

/// A supply, a demand or a capacity that a row gives a node.
#[derive(Clone, Copy)]
pub(in crate::read) struct Amount {
    pub node: usize,
    pub scope: Scope,
    pub role: Role,
    pub entry: Entry,
    /// Whether its column holds supplies and demands, so that it states both.
    pub is_signed: bool,
}

/// What the tables have said so far. A node may be in several, but gets each amount once.
#[derive(Default)]
pub(in crate::read) struct Amounts {
    stated: HashSet<(usize, Scope, Role)>,
    /// Net amounts, as long as supplies are exact.
    supplies: BTreeMap<usize, Decimal>,
    /// Supplies that are upper limits, each with the demand beside it.
    pairs: BTreeMap<(usize, Scope), [Option<Entry>; 2]>,
}

impl Amounts {
    pub fn state(
        &mut self,
        amount: Amount,
        cell: (&Table, usize, usize),
        builder: &mut NetworkBuilder,
        context: &Context,
    ) -> Result<()> {
        let (Amount { node, scope, role, entry, .. }, (table, row, column)) = (amount, cell);
        let name = builder.peek().node_name(node).into_owned();
        if !self.stated.insert((node, scope, role)) {
            let role = if role == Role::Throughput { "capacity" } else { role.name() };
            let reason = format!("{} already has a {role}{}", quoted(&name), builder.peek().scope_words(scope));
            let mend = scopes::unread(table, context).unwrap_or_else(|| match table.origin.sheet() {
                Some(_) => message!("keep one row for it, or choose sheets with {}", Flag::named("sheet")),
                None => "keep one row for it".into(),
            });
            return Err(table.fault(row, column, reason).with_mend(mend));
        }
        if amount.is_signed {
            builder.signed_column(if role == Role::Demand { Field::Demand } else { Field::Supply });
        }
        let outcome = match (role, entry) {
            (Role::Throughput, _) if scope != Scope::ALL => {
                return scopes::fill(cell, (Item::Node(node), &Field::Capacity, scope), entry, builder);
            }
            (Role::Throughput, _) => {
                entry.number().into_iter().for_each(|value| _ = builder.node_capacity(&name, value));
                Ok(())
            }
            (_, Entry::Number(value)) if !context.options.limits_supplies() => {
                add(self.supplies.entry(node).or_default(), if role == Role::Demand { -value } else { value })
            }
            _ => {
                builder.row_place(Item::Node(node), scope, table.row_place(row));
                self.add_to_pair(amount, context)
            }
        };
        outcome.map_err(|fault| fault.with_place(table.place(row, column)))
    }

    fn add_to_pair(&mut self, Amount { node, scope, role, entry, is_signed }: Amount, context: &Context) -> Result<()> {
        let is_negative = entry.number().is_some_and(Decimal::is_negative);
        let side = usize::from((role == Role::Demand) != is_negative);
        if entry != 0.into() {
            context.check_product(["supply", "demand"][side], scope)?;
        }
        if let Some(product) = scope.product {
            context.catalog.borrow_mut().ranks.entry(product).or_insert(self.stated.len());
        }
        let pair = self.pairs.entry((node, scope)).or_default();
        if is_signed {
            pair[1 - side].get_or_insert(0.into());
        }
        match (pair[side].get_or_insert(0.into()), entry) {
            (Entry::Number(sum), Entry::Number(value)) => add(sum, if is_negative { -value } else { value })?,
            (sum, _) => *sum = Entry::Unlimited,
        }
        Ok(())
    }

    pub fn apply(mut self, builder: &mut NetworkBuilder) -> Result<()> {
        for ((node, scope), pair) in self.pairs {
            match pair.map(|entry| entry.unwrap_or(0.into()).number()) {
                // Where one signed number says it all, the network has it as it has any supply.
                [Some(supply), Some(demand)] if scope == Scope::ALL && [supply, demand].contains(&0.into()) => {
                    self.supplies.insert(node, if demand == 0.into() { supply } else { -demand });
                }
                _ => {
                    for (field, entry) in [Field::Supply, Field::Demand].into_iter().zip(pair) {
                        entry.map(|entry| builder.cell(Item::Node(node), field, scope, entry)).transpose()?;
                    }
                }
            }
        }
        for (node, supply) in self.supplies {
            let name = builder.peek().node_name(node).into_owned();
            builder.supply(&name, supply);
        }
        Ok(())
    }
}

fn add(sum: &mut Decimal, value: Decimal) -> Result<()> {
    *sum = sum.checked_add(value).ok_or_else(|| {
        let mend = message!("round it with {}, or change the unit", Flag::named("decimals"));
        Error::new(ErrorKind::Input, "the amount needs more than 38 digits").with_mend(mend)
    })?;
    Ok(())
}

/// Which nodes have arcs out, and which have arcs in.
pub(super) fn degrees(network: &Network) -> [Vec<bool>; 2] {
    let mut has = [vec![false; network.node_count()], vec![false; network.node_count()]];
    for (tail, head) in (0..network.arc_count()).map(|arc| network.ends(arc)) {
        (has[0][tail], has[1][head]) = (true, true);
        if network.is_undirected() {
            (has[0][head], has[1][tail]) = (true, true);
        }
    }
    has
}

/// Whether every one of `sinks` can be reached from one of `sources`, and each of those reaches one of them.
pub(super) fn can_serve(network: &Network, sources: &[usize], sinks: &[usize]) -> bool {
    let reaches = |starts: &[usize], goals: &[usize], is_backward: bool| {
        let ends = (0..network.arc_count()).map(|arc| network.ends(arc));
        let mut arcs: Vec<_> = ends.map(|(tail, head)| if is_backward { (head, tail) } else { (tail, head) }).collect();
        arcs.sort_unstable();
        let (mut is_seen, mut stack) = (vec![false; network.node_count()], starts.to_vec());
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                let leaving = arcs[arcs.partition_point(|arc| arc.0 < node)..].iter().take_while(|arc| arc.0 == node);
                stack.extend(leaving.map(|arc| arc.1));
            }
        }
        goals.iter().all(|&goal| is_seen[goal])
    };
    network.is_undirected() || (reaches(sources, sinks, false) && reaches(sinks, sources, true))
}

/// Completes the supplies once every table is read: capacities stand in for missing ones, and the files may allow a
/// surplus.
pub(in crate::read) fn settle_supplies(builder: &mut NetworkBuilder, context: &Context) {
    let network = builder.peek();
    let are_upper_limits = &context.are_upper_limits;
    let capacities = Some(network.node_capacities().collect::<Vec<_>>()).filter(|stated| !stated.is_empty());
    let capacities = capacities.unwrap_or_else(|| context.tail_capacities.take());
    let has_cells = network.special_cells().any(|(_, field, ..)| matches!(field, Field::Supply | Field::Demand));
    if has_cells || !network.has_supplies() || (capacities.is_empty() && !are_upper_limits.iter().any(|it| it.get())) {
        return;
    }
    let [mut supply, mut demand] = [Number::ZERO, Number::ZERO];
    for amount in (0..network.node_count()).map(|node| network.supply(node)).filter(|amount| !amount.is_zero()) {
        let total = if amount.is_negative() { &mut demand } else { &mut supply };
        *total = &*total + &amount.abs();
    }
    if supply.is_zero() && !demand.is_zero() && !context.roles.is_named(Role::Supply) {
        let [has_out, has_in] = degrees(network);
        let is_source = |&(node, _): &(usize, Decimal)| has_out[node] && !has_in[node];
        let sources = capacities.into_iter().filter(is_source).filter(|&(node, _)| network.supply(node).is_zero());
        let sources: Vec<_> =
            sources.map(|(node, capacity)| (network.node_name(node).into_owned(), capacity)).collect();
        for (name, capacity) in &sources {
            builder.supply(name, *capacity);
            supply = &supply + &Number::from(*capacity);
        }
        if !sources.is_empty() {
            let names = listed(sources.iter().map(|(name, _)| name));
            context.warn(
                "there are demands but no supplies",
                format!("the capacities of {names} are what they can supply"),
            );
            are_upper_limits[0].set(true);
        }
    }
    let is_surplus_allowed = context.options.limits_supplies() && supply > demand;
    if supply != demand && !is_surplus_allowed && are_upper_limits[usize::from(supply < demand)].get() {
        builder.unbalanced(true);
        let larger = if supply < demand { "demands" } else { "supplies" };
        let totals = format!("the supplies total {supply} and the demands {demand}");
        context.warn(totals, format!("the {larger} are given as upper limits, so the smaller total is shipped"));
    }
}
