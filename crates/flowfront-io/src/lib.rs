//! Reads networks and writes results for [`flowfront`].

mod answer;
mod arc_names;
mod comparison;
mod deciding;
mod facilities;
pub mod generate;
mod items;
mod node_flows;
mod plan;
pub mod read;
mod replay;
mod request;
mod saved;
mod stats;
mod throughput;
mod warnings;
pub mod write;

pub use answer::Answer;
pub use comparison::Comparison;
#[doc(hidden)]
pub use node_flows::NodeFlows;
pub use plan::Plan;
#[doc(hidden)]
pub use replay::Replay;
pub use request::{Options, Request};
#[doc(hidden)]
pub use stats::Stats;
pub use write::{Cell, Table};
#[doc(hidden)]
pub use {saved::add_supply_chain, write::json::supply_chain::supply_chain_json};
