//! The models that HiGHS solves: the paper's full model, its stage subproblems, and the master
//! problem of `lr-strong`. No other module knows good_lp or HiGHS.
//!
//! Numbers in brackets are the paper's rows; `docs/method.md` lists them.

mod chain;
mod full;
mod grid;
mod highs;
mod method;
mod program;
mod stage;
mod subproblem;
#[cfg(test)]
mod tests;
mod tighten;
mod worker;

pub(crate) use grid::Grid;
pub(crate) use highs::HighsError;
pub(crate) use method::solve;
pub(crate) use stage::{StageSchedule, TooLarge, check_size};
pub(crate) use subproblem::Subproblem;
