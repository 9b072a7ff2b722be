//! The command, run as a process. The tests are one program, which links once and keeps every core busy.

mod branching;
mod deciding;
mod exact;
mod export;
mod flows;
mod folder;
mod input;
mod inspect;
mod manual;
mod memory;
mod output;
mod page;
mod plans;
mod products;
mod routes;
mod saved;
mod schemas;
mod sites;
mod slips;
mod stats;
mod verify;
