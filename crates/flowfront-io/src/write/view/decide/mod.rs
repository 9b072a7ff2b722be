//! The tables that help to decide: totals, differences, prices, the baseline and the comparison of scenarios.

mod amounts;
mod baseline;
mod check;
mod difference;
mod grouping;
mod prices;
mod scenarios;
mod table;
mod totals;

pub use table::Table;
