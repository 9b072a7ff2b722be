//! Products, periods, yields, recipes and trips, against an exact simplex and the enumeration of designs and of
//! whole-number plans, on small seeded networks.

mod convex;
mod doctored;
mod draw_network;
mod draw_question;
mod enumeration;
mod expansion;
#[path = "../fronts/mod.rs"]
mod fronts;
mod judge;
mod model;
mod oracle;
mod proofs;
mod properties;
mod replay;
mod simplex;
#[path = "../support/mod.rs"]
mod support;
