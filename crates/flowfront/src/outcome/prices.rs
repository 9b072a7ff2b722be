//! What one more unit of a demand, a capacity or a limit would change.

use crate::{Field, Item, Number, Scope};

/// The price of one demand or bound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Price {
    /// The arc, node or recipe that has it.
    pub item: Item,
    /// Which of its bounds this is. Among [`Prices::nodes`] it is `Demand`.
    pub field: Field,
    /// Its product and its period, if the network has those. A bound that all products share has no product.
    pub scope: Scope,
    /// For a trip, its origin.
    pub origin: Option<u32>,
    /// The change for one more unit.
    pub change: Number,
}

impl Price {
    /// A price that is of no trip.
    pub fn new(item: Item, field: Field, scope: Scope, change: Number) -> Self {
        Self { item, field, scope, origin: None, change }
    }
}

/// An optimal dual solution for one point: changes of one criterion in its own sign, or of the weighted sum.
///
/// Where the optimum is degenerate, the true change may be worse than a price says, but is never better.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prices {
    /// The index of the criterion that changes; `None` for the weighted sum, in which a maximised one is negated.
    pub criterion: Option<usize>,
    /// Whether that criterion is maximised, so that a positive change is a gain.
    pub is_maximised: bool,
    /// For one more unit delivered at each node, of each product in each period, and for one more unit of each trip. A
    /// closed site without a demand has none. With balanced supplies only differences count.
    pub nodes: Vec<Price>,
    /// For one more unit of each arc's capacity, unless that changes nothing.
    pub arcs: Vec<Price>,
    /// The same for all other bounds: lower bounds, capacities of nodes and recipes, storages, supplies that need not
    /// balance, and demands as the most that may be unmet or delivered.
    pub bounds: Vec<Price>,
    /// For one more unit of each limit's value.
    pub limits: Vec<Number>,
    /// For one more unit of each goal's value, with its miss held.
    pub goals: Vec<Number>,
    /// For one more unit of each criterion that is held at the point's value; zero for the rest.
    pub held: Vec<Number>,
    /// For one more unit shipped, if the amount is fixed or the greatest.
    pub amount: Option<Number>,
    /// Whether they hold only while the point's sites and links stay open, and all others closed.
    pub for_design: bool,
}

impl Prices {
    /// The capacities, storages and supplies of which one more unit gains most, best first; at most `count`.
    pub fn worth_raising(&self, count: usize) -> Vec<&Price> {
        let is_gain = |price: &&Price| {
            matches!(price.field, Field::Capacity | Field::Storage | Field::Supply)
                && price.change.is_negative() != self.is_maximised
        };
        let mut gains: Vec<_> = self.arcs.iter().chain(&self.bounds).filter(is_gain).collect();
        gains.sort_by_cached_key(|price| -&price.change.abs());
        gains.truncate(count);
        gains
    }
}
