//! Prices, baselines and scenarios, against the exact simplex of the tests of products, on small seeded networks.

// The models and oracles are those of other tests, which use more of them.
#![allow(dead_code)]

mod baselines;
#[path = "../products/convex.rs"]
mod convex;
mod draw;
#[path = "../products/draw_network.rs"]
mod draw_network;
#[path = "../products/draw_question.rs"]
mod draw_question;
#[path = "../products/enumeration.rs"]
mod enumeration;
mod examples;
#[path = "../products/expansion.rs"]
mod expansion;
#[path = "../fronts/mod.rs"]
mod fronts;
#[path = "../products/model.rs"]
mod model;
#[path = "../products/oracle.rs"]
mod oracle;
mod prices;
#[path = "../products/replay.rs"]
mod replay;
mod scenarios;
#[path = "../products/simplex.rs"]
mod simplex;
#[path = "../support/mod.rs"]
mod support;
