//! The paper's methods. Numbers in brackets are its rows; `docs/method.md` gives the mathematics.
//!
//! | In the paper's order | Here |
//! |---|---|
//! | The full model, (1)–(9) | `model`, solved in `milp`, whose bounds `claims` has confirmed |
//! | The subproblems, (10)–(25) | `subproblem` |
//! | Lemmas 1–4, (26)–(31) | `lemmas`, with the search of the assignments in `dominance` |
//! | `L(u)`, as LR_SP and LR_DR find it | `relaxation` |
//! | The subgradient loop | `subgradient` |
//! | The repair | `repair` |
//!
//! `export` writes the models as files.

mod claims;
mod dominance;
mod export;
mod lemmas;
mod milp;
mod model;
mod relaxation;
mod repair;
mod subgradient;
mod subproblem;
#[cfg(test)]
mod tests;

pub use export::{Model, ModelError, ModelFormat};
pub(crate) use milp::solve as milp;
pub(crate) use model::TooLarge;
pub(crate) use repair::plain_start;
pub(crate) use subgradient::solve as subgradient;
