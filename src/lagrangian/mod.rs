//! The Lagrangian relaxation of row (4): as the paper has it, and with time windows.
//!
//! `docs/method.md` gives the mathematics.

mod dominance;
mod export;
mod packing;
mod relaxation;
mod strong;
mod subgradient;
#[cfg(test)]
mod tests;

pub use export::{Model, ModelError, ModelFormat};
pub(crate) use strong::solve as strong;
pub(crate) use subgradient::{plain_start, solve as subgradient};
