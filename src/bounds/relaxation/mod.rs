//! The bound of `lr-strong`: the relaxation of row (4), with each operation held in its time window.

mod group;
mod master;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use group::Slot;
pub(crate) use trial::{Relaxation, Solutions};
