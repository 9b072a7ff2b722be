//! Cells that hold for one product or one period, and the rule by which they refine the general ones.

use std::collections::BTreeMap;

use super::Decimal;

/// An arc, a node or a recipe, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Item {
    /// An arc.
    Arc(usize),
    /// A node.
    Node(usize),
    /// A recipe.
    Recipe(usize),
}

/// The product and the period that something holds for, by their indices. `None` is every one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Scope {
    /// An index into [`Network::products`](super::Network::products).
    pub product: Option<u32>,
    /// An index into [`Network::periods`](super::Network::periods).
    pub period: Option<u32>,
}

impl Scope {
    /// Every product in every period.
    pub const ALL: Self = Self { product: None, period: None };

    /// The scope of this product and this period.
    pub fn new(product: impl Into<Option<u32>>, period: impl Into<Option<u32>>) -> Self {
        Self { product: product.into(), period: period.into() }
    }

    /// Whether all of `other` lies within it.
    pub fn contains(self, other: Self) -> bool {
        let covers = |own: Option<u32>, other| own.is_none() || own == other;
        covers(self.product, other.product) && covers(self.period, other.period)
    }

    pub(crate) fn of_all_products(self) -> Self {
        Self { product: None, ..self }
    }

    fn in_all_periods(self) -> Self {
        Self { period: None, ..self }
    }
}

/// What a cell states of its item.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Field {
    /// The least that an arc carries in a period.
    Lower,
    /// The most that an arc carries, a node passes or a recipe runs in a period.
    Capacity,
    /// The whole periods that flow takes along an arc.
    Transit,
    /// The share of an arc's flow that arrives.
    Yield,
    /// The most that may be drawn at a node in a period.
    Supply,
    /// What a node must get in a period.
    Demand,
    /// The most that a node keeps from one period to the next.
    Storage,
    /// An entry of the numeric column with exactly this name.
    Column(String),
}

impl Field {
    /// `lower`, `capacity`, `transit`, `yield`, `supply`, `demand`, `storage`, or the column's name.
    pub fn name(&self) -> &str {
        match self {
            Self::Lower => "lower",
            Self::Capacity => "capacity",
            Self::Transit => "transit",
            Self::Yield => "yield",
            Self::Supply => "supply",
            Self::Demand => "demand",
            Self::Storage => "storage",
            Self::Column(name) => name,
        }
    }
}

/// What a filled cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// A number.
    Number(Decimal),
    /// No limit, for a capacity, a storage or a supply.
    Unlimited,
}

impl Entry {
    /// `None` if it is unlimited.
    pub fn number(self) -> Option<Decimal> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }
}

impl<T: Into<Decimal>> From<T> for Entry {
    fn from(number: T) -> Self {
        Self::Number(number.into())
    }
}

/// All cells of one field of one item.
///
/// A cell holds wherever no more special one does, and a product goes before a period. Bounds differ: one without a
/// product is [shared](Self::shared) by all, and one with a product is that product's [own](Self::own) as well.
#[derive(Clone, Copy, Debug)]
pub struct Cells<'a> {
    pub(super) general: Option<Entry>,
    pub(super) special: Option<&'a BTreeMap<Scope, Entry>>,
}

impl Cells<'_> {
    /// The entry for a product in a period; `None` if all cells that apply are empty.
    pub fn at(&self, scope: Scope) -> Option<Entry> {
        self.own(scope).or_else(|| self.shared(scope))
    }

    /// The entry that the scope's product has for itself in the scope's period.
    pub fn own(&self, scope: Scope) -> Option<Entry> {
        scope.product.and_then(|_| self.in_period(scope))
    }

    /// The entry for all products together in the scope's period.
    pub fn shared(&self, scope: Scope) -> Option<Entry> {
        self.in_period(scope.of_all_products()).or(self.general)
    }

    fn in_period(&self, scope: Scope) -> Option<Entry> {
        let special = self.special?;
        special.get(&scope).or_else(|| special.get(&scope.in_all_periods())).copied()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.general.is_none() && self.special.is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_more_special_cell_wins_and_a_product_goes_before_a_period() {
        let stated = [(Scope::new(0, None), 1), (Scope::new(None, 0), 2), (Scope::new(0, 1), 3)];
        let special = stated.map(|(scope, value)| (scope, Entry::from(value))).into();
        let cells = Cells { general: Some(9.into()), special: Some(&special) };
        for (product, period, at, own, shared) in
            [(0, 0, 1, Some(1), 2), (0, 1, 3, Some(3), 9), (1, 0, 2, None, 2), (1, 1, 9, None, 9)]
        {
            let scope = Scope::new(product, period);
            assert_eq!(cells.at(scope), Some(at.into()));
            assert_eq!((cells.own(scope), cells.shared(scope)), (own.map(Entry::from), Some(shared.into())));
        }
    }
}
