//! The models that HiGHS solves: the paper's full model, its stage subproblems, and the master
//! problem of `lr-strong`. No other module knows good_lp or HiGHS.
//!
//! Numbers in brackets are the paper's rows; `docs/method.md` lists them.

mod chain;
mod full;
mod grid;
mod highs;
mod master;
mod method;
mod program;
mod stage;
mod subproblem;
#[cfg(test)]
mod tests;
mod tighten;
mod worker;
mod write;

pub(crate) use grid::Grid;
pub(crate) use highs::HighsError;
pub(crate) use master::Master;
pub(crate) use method::solve;
pub(crate) use stage::{StageSchedule, TooLarge, check_size};
pub(crate) use subproblem::Subproblem;
pub(crate) use write::{full_model_text, subproblem_text};
