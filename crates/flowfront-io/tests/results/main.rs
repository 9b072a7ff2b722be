//! Writing results, and loading them again.

mod activities;
mod designs;
mod fixtures;
mod saved;
mod supply_chains;
mod write;
