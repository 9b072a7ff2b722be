//! The terms that a criterion adds up.

use std::fmt;

use super::decimal::Decimal;

/// What a term's column is multiplied by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TermKind {
    /// `cost`: each arc's flow.
    Flow,
    /// `fixed:build`: 1 for each arc that carries flow.
    Fixed,
    /// `node:handling`: each node's throughput, which is what arrives on arcs plus what is drawn from its own supply.
    Node,
    /// `open:rent`: 1 for each node that has throughput.
    Open,
    /// `short:penalty`: each node's unmet demand. Demand may go unmet only where the column has an entry.
    Short,
    /// `stock:holding`: what each node keeps from one period to the next.
    Stock,
    /// `make:cost`: each recipe's runs.
    Make,
}

impl TermKind {
    /// Every kind, in order.
    #[doc(hidden)]
    pub const ALL: [Self; 7] = [Self::Flow, Self::Fixed, Self::Node, Self::Open, Self::Short, Self::Stock, Self::Make];

    /// `flow`, `fixed`, `node`, `open`, `short`, `stock` or `make`. All but the first are written before the column,
    /// with a colon.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flow => "flow",
            Self::Fixed => "fixed",
            Self::Node => "node",
            Self::Open => "open",
            Self::Short => "short",
            Self::Stock => "stock",
            Self::Make => "make",
        }
    }

    /// Whether it is paid once, however little is carried. A charge is added to a minimised criterion, and taken
    /// from a maximised one.
    pub fn is_charge(self) -> bool {
        matches!(self, Self::Fixed | Self::Open)
    }

    /// Whether its column is one of nodes.
    pub fn is_of_nodes(self) -> bool {
        matches!(self, Self::Node | Self::Open | Self::Short | Self::Stock)
    }

    /// Whether its column is one of arcs.
    pub fn is_of_arcs(self) -> bool {
        matches!(self, Self::Flow | Self::Fixed)
    }
}

/// One term of a criterion, such as `10*pumping` or `open:rent`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Term {
    /// What the column is multiplied by.
    pub kind: TermKind,
    /// The column's name.
    pub column: String,
    /// A further factor. That of a charge must not be negative.
    pub factor: Decimal,
}

impl Term {
    /// `factor` times the term of this kind over `column`.
    pub fn new(factor: impl Into<Decimal>, kind: TermKind, column: impl Into<String>) -> Self {
        Self { kind, column: column.into(), factor: factor.into() }
    }

    pub(crate) fn has_factor(&self) -> bool {
        self.factor != 1.into()
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.has_factor() {
            write!(f, "{}*", self.factor)?;
        }
        if self.kind != TermKind::Flow {
            write!(f, "{}:", self.kind.name())?;
        }
        f.write_str(&self.column)
    }
}
