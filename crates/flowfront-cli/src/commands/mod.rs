//! One module for each group of commands.

mod ask;
pub mod completions;
mod decide;
pub mod export;
pub mod flows;
pub mod generate;
pub mod inspect;
mod results;
pub mod routes;
pub mod saved;
pub mod verify;
