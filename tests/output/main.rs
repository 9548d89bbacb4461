//! What flowbound writes, and how the command behaves around it.

mod browser;
mod check;
mod command;
mod desk;
mod round_trip;
#[cfg(unix)]
mod stops;
