//! The Lagrangian relaxation of row (4): as the paper has it, and with time windows.
//!
//! `docs/method.md` gives the mathematics.

mod dominance;
mod packing;
mod relaxation;
mod subgradient;
#[cfg(test)]
mod tests;

pub(crate) use subgradient::{plain_start, solve as subgradient};
