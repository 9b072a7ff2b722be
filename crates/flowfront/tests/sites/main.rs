//! Sums of terms and fronts with segments, against enumeration of all flows and designs of small seeded networks.

mod doctored;
mod draw;
#[path = "../fronts/mod.rs"]
mod fronts;
mod model;
mod oracle;
mod parsing;
mod plans;
mod routes;
mod segments;
#[path = "../support/mod.rs"]
mod support;
mod terms;
