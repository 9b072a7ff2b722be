//! Turns a dual solution into the prices that a user reads.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::expanded::Expansion;
use crate::outcome::prices::{Price, Prices};
use crate::outcome::{Duals, Restriction};
use crate::{Field, Item, Number};

impl Expansion<'_> {
    /// The prices of nodes, bounds, limits and the amount, in the signs of the criterion.
    pub fn user_prices(&self, mut duals: Duals, is_maximised: bool) -> Prices {
        let factor = if is_maximised { -&duals.factor } else { duals.factor.clone() };
        let change = |dual: &RBig| Number::from_ratio(dual / &factor);
        let balances: FxHashMap<_, _> = duals.balances.into_iter().collect();
        let (own, trips) = self.commodities.split_first().expect("the nodes' own commodity is there");
        let has_own = trips.is_empty() || !own.terminals.is_empty() || !own.demands.is_empty();
        let vertices = (0..if has_own { self.grid.len() as u32 } else { 0 }).filter_map(|vertex| {
            let balance = self.grid.balance(vertex, None);
            let is_open =
                !self.closed.contains(&Item::Node(balance.node as usize)) || own.demands.contains_key(&vertex);
            (is_open && !balance.is_zone_exit).then_some(balance)
        });
        let ends = trips.iter().flat_map(|it| it.demands.keys().map(|&vertex| self.grid.balance(vertex, it.origin)));
        let nodes = vertices.chain(ends).map(|balance| {
            let change = balances.get(&balance).map_or(Number::ZERO, change);
            let price = Price::new(Item::Node(balance.node as usize), Field::Demand, balance.scope, change);
            Price { origin: balance.origin, ..price }
        });
        let mut nodes: Vec<_> = nodes.collect();
        nodes.sort_by_key(|price| (price.origin, price.item, price.scope));
        duals.restrictions.retain(|(bound, _)| !(self.is_balanced && bound.field == Field::Supply));
        duals.restrictions.sort_by(|a, b| a.0.cmp(&b.0));
        let bounds = duals.restrictions.into_iter().map(|(Restriction { item, field, scope, origin }, dual)| Price {
            origin,
            ..Price::new(item, field, scope, change(&dual))
        });
        let (arcs, bounds) = bounds.partition(|it| matches!((it.item, &it.field), (Item::Arc(_), Field::Capacity)));
        let (limits, amount) = (duals.limits.iter().map(change).collect(), change(&duals.total));
        Prices {
            is_maximised,
            nodes,
            arcs,
            bounds,
            limits,
            amount: self.total.as_ref().and(Some(amount)),
            ..Prices::default()
        }
    }
}
