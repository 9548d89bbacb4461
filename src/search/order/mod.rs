//! The search that takes every rule: one order of the jobs, and a machine for each operation.
//!
//! Each job in turn goes behind all earlier ones on its machines, and is timed as a whole. So it
//! can wait and block as the rules say, and nearly every order has a timing.

mod anneal;
mod board;
mod first;
mod front;
mod moves;
mod routes;
#[cfg(test)]
mod tests;
mod timer;

pub(super) use anneal::OrderAnnealer;
pub(super) use first::first_plan;
pub(crate) use first::shuffled_plan;
