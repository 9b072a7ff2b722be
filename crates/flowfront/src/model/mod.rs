//! What a user states: a network, criteria and a question. Validated once, here.

mod cells;
mod column;
mod command;
mod criterion;
mod decimal;
mod limit;
mod names;
mod network;
mod network_builder;
mod node_columns;
mod number;
mod problem;
mod problem_builder;
mod resolve;
mod supply_chain;
mod supply_chain_access;
mod supply_chain_builder;
mod supply_chain_checks;
mod term;

pub use cells::{Cells, Entry, Field, Item, Scope};
pub use column::Column;
pub(crate) use column::{LARGEST_SCALED, UNLIMITED};
pub use command::Command;
pub use criterion::{Criterion, Kind, Sense};
pub use decimal::Decimal;
pub use limit::{Limit, Relation, WeightRange};
pub use network::Network;
pub use network_builder::NetworkBuilder;
pub(crate) use node_columns::NodeEntries;
pub use number::Number;
pub(crate) use number::power_of_ten;
pub use problem::{Amount, Detail, Problem, Worst};
pub use problem_builder::ProblemBuilder;
pub use supply_chain::{Recipe, Trip};
pub use term::{Term, TermKind};
