//! The full model, rows (1)–(9), and the parts of it that the subproblems share.

mod arrival;
mod chain;
mod full;
mod grid;
mod stage;
mod target;
mod tighten;

pub(super) use chain::Chain;
pub(super) use full::FullModel;
pub(super) use grid::Grid;
#[cfg(test)]
pub(super) use grid::MOST_STEPS;
pub(crate) use stage::TooLarge;
pub(super) use stage::{Stage, StageSchedule, Window, check_size};
pub(super) use target::Target;
pub(super) use tighten::renumbered;
