//! The search in which each machine has a queue of its own, and every job's end is weighed.
//!
//! Jobs can overtake each other here, which one order of the jobs does not allow. It takes every rule
//! under which no stage holds up an earlier one.

mod anneal;
mod lines;
mod moves;
#[cfg(test)]
mod tests;
mod trial;

pub(super) use anneal::QueueAnnealer;
