//! What flowbound writes, and how the command behaves around it.

mod again;
mod browser;
mod certificate;
mod check;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod desk;
mod goals;
mod released;
mod round_trip;
#[cfg(unix)]
mod sources;
mod stops;
