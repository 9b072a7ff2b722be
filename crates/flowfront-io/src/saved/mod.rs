//! Reads a result back from its JSON.

mod activities;
mod check;
mod criterion;
mod decide;
mod design;
mod load;
mod network;
mod number;
mod point;
mod proof;
mod supply_chain;

pub use supply_chain::add_supply_chain;
