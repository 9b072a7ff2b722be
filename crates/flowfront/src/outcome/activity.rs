//! The parts of a plan with products, periods, yields, recipes or trips.

use crate::{Item, Scope};

/// What an [`Activity`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ActivityKind {
    /// What departs along an arc.
    Flow,
    /// What departs along an undirected arc from its head.
    Reverse,
    /// What a node keeps until the next period.
    Stock,
    /// How often a recipe runs.
    Run,
    /// What is drawn from a node's supply, or what trips take from their origin.
    Drawn,
    /// What a node does not get of its demand.
    Unmet,
    /// What a node gets when its demand is only an upper limit, as it is under an open amount.
    Delivered,
}

impl ActivityKind {
    /// Every kind, in order.
    #[doc(hidden)]
    pub const ALL: [Self; 7] =
        [Self::Flow, Self::Reverse, Self::Stock, Self::Run, Self::Drawn, Self::Unmet, Self::Delivered];

    /// `flow`, `reverse`, `stock`, `run`, `drawn`, `unmet` or `delivered`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flow => "flow",
            Self::Reverse => "reverse",
            Self::Stock => "stock",
            Self::Run => "run",
            Self::Drawn => "drawn",
            Self::Unmet => "unmet",
            Self::Delivered => "delivered",
        }
    }
}

/// One thing of which a plan sets the amount, which is never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Activity {
    /// What it does.
    pub kind: ActivityKind,
    /// The index of its [item](Self::item).
    pub index: u32,
    /// Its product and its period, if the network has those. A run has no product.
    pub scope: Scope,
    /// The node whose trips it serves; `None` if it serves the nodes' own supplies and demands.
    pub origin: Option<u32>,
}

impl Activity {
    /// An activity that serves no trip.
    pub fn new(kind: ActivityKind, index: u32, scope: Scope) -> Self {
        Self { kind, index, scope, origin: None }
    }

    /// Its arc, node or recipe.
    pub fn item(self) -> Item {
        let index = self.index as usize;
        match self.kind {
            ActivityKind::Flow | ActivityKind::Reverse => Item::Arc(index),
            ActivityKind::Run => Item::Recipe(index),
            _ => Item::Node(index),
        }
    }
}
