//! The tables that a plan has.

use std::str::FromStr;

use flowfront::{Error, Flag, message};

/// What the rows of a plan's table stand for. Parses from its [name](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rows {
    /// Flow on arcs, or the legs of a route.
    Arcs,
    /// Throughput at nodes.
    Nodes,
    /// What nodes keep until the next period.
    Stock,
    /// Runs of recipes.
    Runs,
    /// What is drawn from supplies.
    Drawn,
    /// What nodes get when an amount is shipped, in place of their demands.
    Delivered,
    /// Unmet demand.
    Unmet,
}

impl Rows {
    /// Every table, in order.
    #[doc(hidden)]
    pub const ALL: [Self; 7] =
        [Self::Arcs, Self::Nodes, Self::Stock, Self::Runs, Self::Drawn, Self::Delivered, Self::Unmet];

    /// `arcs`, `nodes`, `stock`, `runs`, `drawn`, `delivered` or `unmet`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Arcs => "arcs",
            Self::Nodes => "nodes",
            Self::Stock => "stock",
            Self::Runs => "runs",
            Self::Drawn => "drawn",
            Self::Delivered => "delivered",
            Self::Unmet => "unmet",
        }
    }

    /// The words of a heading such as "Flow on 3 arcs", and the heading of an empty table.
    pub(crate) fn words(self) -> [&'static str; 3] {
        match self {
            Self::Arcs => ["Flow on", "arc", "Flow on 0 arcs"],
            Self::Nodes => ["Throughput at", "node", "Throughput at 0 nodes"],
            Self::Stock => ["Stock at", "node", "No stock is kept."],
            Self::Runs => ["Runs of", "recipe", "No recipe runs."],
            Self::Drawn => ["Supply drawn at", "node", "No supply is drawn."],
            Self::Delivered => ["Deliveries to", "node", "Nothing is delivered."],
            Self::Unmet => ["Unmet demand at", "node", "All demand is met."],
        }
    }
}

impl FromStr for Rows {
    type Err = Error;

    fn from_str(text: &str) -> flowfront::Result<Self> {
        Self::ALL.into_iter().find(|rows| rows.name() == text).ok_or_else(|| {
            let names = Self::ALL.map(Self::name).join(", ");
            Error::misuse(message!("{} takes one of {names}, not {text:?}", Flag::named("rows")))
        })
    }
}
