//! Problems with products, periods, yields, recipes or trips, as linear programs with exact answers.
//!
//! | file | solves | by |
//! | --- | --- | --- |
//! | [`master`], [`relaxation`], [`paths`] | one linear program | the simplex, with rows and paths added as they are needed |
//! | [`parametric`] | two linear criteria | the parametric simplex |
//! | [`oracle`] | more of them | the dual Benson method |
//! | [`tree`], [`optimiser`] | one best plan with charges or whole numbers | branch and bound |
//! | [`zones`] | a finite front of those | one branch and bound for each search zone |
//! | [`segments`] | a front with segments | biobjective branch and bound |
//!
//! What is still one network goes to the network methods instead.

mod completion;
mod compromise;
mod crash;
mod estimate;
mod explain;
mod master;
mod optimiser;
mod oracle;
mod parametric;
mod paths;
mod prices;
mod relaxation;
mod run;
mod segments;
mod single;
mod start;
mod tree;
mod warm;
mod zones;

pub(crate) use completion::complete;
pub(super) use prices::{optimal_duals, propose_prices};
pub(super) use run::{LinearMethod, formulation, run};
