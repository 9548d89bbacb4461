//! Proofs by a search of all schedules. `docs/exact.md` gives the design.

mod engine;
mod model;
mod pool;
mod prover;
#[cfg(test)]
mod tests;

pub(crate) use pool::Pool;
pub(crate) use prover::{Aim, Prover};
