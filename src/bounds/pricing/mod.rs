//! The bound of `lr-time`: prices on machine time. `docs/prices.md` gives the argument.
//!
//! Each job takes its cheapest route as if it were alone in the shop. A real schedule sells no time
//! twice, so if the jobs pay more than all time within a horizon costs, no schedule ends by then.

mod ascent;
#[cfg(test)]
mod benchmark;
mod kernel;
mod ladder;
mod layout;
mod market;
mod network;
mod pricer;
mod router;
mod tariff;
#[cfg(test)]
mod tests;

pub(crate) use pricer::{Pricer, certify};
