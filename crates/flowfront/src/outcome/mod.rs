//! What a run gives back: points, or the proof that there are none.

mod activity;
mod baseline;
mod duals;
mod formulation;
mod front;
mod point;
pub(crate) mod prices;
mod proof;
mod shortfall;

pub use activity::{Activity, ActivityKind};
pub use baseline::{Baseline, Breach, BreachKind};
pub(crate) use duals::{Balance, Duals, PriceSource, Restriction};
pub use formulation::{Formulation, FormulationColumn, FormulationObjective, FormulationRow};
pub use front::{Facet, Front};
pub use point::{Class, Compromise, Design, Point, Route};
pub use proof::{Cut, Cycle, Infeasibility, Side};
pub use shortfall::{Constraint, Shortfall};

/// The answer to a problem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// Every point that was asked for.
    Complete(Front),
    /// Few points, within [`Front::gap`] of the true front.
    Approximate(Front),
    /// What was found before the run was stopped; see [`Point::proven`].
    Partial(Front),
    /// No flow or route exists.
    Infeasible(Infeasibility),
    /// A criterion improves without end.
    Unbounded(Cycle),
}

impl Outcome {
    /// `complete`, `approximate`, `partial`, `infeasible` or `unbounded`.
    pub fn status(&self) -> &'static str {
        match self {
            Self::Complete(_) => "complete",
            Self::Approximate(_) => "approximate",
            Self::Partial(_) => "partial",
            Self::Infeasible(_) => "infeasible",
            Self::Unbounded(_) => "unbounded",
        }
    }

    /// The front, unless the problem is infeasible or unbounded.
    pub fn front(&self) -> Option<&Front> {
        match self {
            Self::Complete(front) | Self::Approximate(front) | Self::Partial(front) => Some(front),
            Self::Infeasible(_) | Self::Unbounded(_) => None,
        }
    }

    /// The points; none if the problem is infeasible or unbounded.
    pub fn points(&self) -> &[Point] {
        self.front().map_or(&[], |front| &front.points)
    }

    pub(crate) fn front_mut(&mut self) -> Option<&mut Front> {
        match self {
            Self::Complete(front) | Self::Approximate(front) | Self::Partial(front) => Some(front),
            Self::Infeasible(_) | Self::Unbounded(_) => None,
        }
    }
}
