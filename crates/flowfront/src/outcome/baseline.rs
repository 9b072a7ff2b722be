//! A plan that the user states: its values, the rules that it breaks, and the plans that beat it.

use std::fmt;

use super::Point;
use crate::{Item, Number, Scope};

/// Today's plan, valued and checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Baseline {
    /// Its values, design and misses, and its plan counted from zero.
    pub point: Point,
    /// Every rule that it breaks, by kind and then by item.
    pub breaches: Vec<Breach>,
    /// What can be gained for free. For each criterion: the best plan in it among those that are no worse than the
    /// baseline in any, counted from zero. Empty if no plan is that good.
    pub gains: Vec<Point>,
    /// Whether the search for `gains` was stopped. There may then be fewer, and better plans than those.
    pub is_partial: bool,
}

/// Which rule a [`Breach`] is of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum BreachKind {
    /// An arc carries, a node passes or a recipe runs more than its capacity.
    #[default]
    Capacity,
    /// An arc carries less than its lower bound.
    Lower,
    /// A node keeps more than its storage.
    Storage,
    /// More is drawn than a supply, or less of one that must be used up.
    Supply,
    /// A node gets less than its demand, or more.
    Demand,
    /// What comes to a node, the value, differs from what leaves it, the bound.
    Balance,
    /// The total that is shipped is not the amount, or breaks a limit on it.
    Amount,
    /// An amount is no whole number. The bound is the nearest one.
    Whole,
    /// Another limit is not met.
    Limit,
}

impl BreachKind {
    /// Every kind, in order.
    #[doc(hidden)]
    pub const ALL: [Self; 9] = [
        Self::Capacity,
        Self::Lower,
        Self::Storage,
        Self::Supply,
        Self::Demand,
        Self::Balance,
        Self::Amount,
        Self::Whole,
        Self::Limit,
    ];

    /// `capacity`, `lower`, `storage`, `supply`, `demand`, `balance`, `amount`, `whole` or `limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Capacity => "capacity",
            Self::Lower => "lower",
            Self::Storage => "storage",
            Self::Supply => "supply",
            Self::Demand => "demand",
            Self::Balance => "balance",
            Self::Amount => "amount",
            Self::Whole => "whole",
            Self::Limit => "limit",
        }
    }
}

/// One rule that a baseline breaks. It displays as its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breach {
    /// The rule.
    pub kind: BreachKind,
    /// Where it is broken; `None` for a limit and for the amount.
    pub item: Option<Item>,
    /// The product and the period. A bound that all products share has no product.
    pub scope: Scope,
    /// For trips, their origin.
    pub origin: Option<u32>,
    /// What the plan has.
    pub value: Number,
    /// What the rule allows or asks for.
    pub bound: Number,
    /// All that in the user's names, as in `Mill → Shop carries 120, but its capacity is 100`.
    pub text: String,
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
