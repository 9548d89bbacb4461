//! The bound of `lr-time`: prices on machine time. `docs/prices.md` gives the argument.
//!
//! Each job takes its cheapest route as if it were alone in the shop. A real schedule sells no time
//! twice, so if the jobs pay more than all time within a horizon costs, no schedule ends by then.
//! Under a goal that is a sum they also pay their terms, and what they pay beyond that cost is a bound.
//!
//! The same prices narrow the provers' questions, and their routes give the search its starts.

mod ascent;
mod auction;
mod bargain;
#[cfg(test)]
mod benchmark;
mod families;
mod kernel;
mod ladder;
mod layout;
mod market;
mod narrower;
mod network;
mod pricer;
mod refuter;
#[cfg(test)]
mod room_tests;
mod router;
mod scout;
mod seller;
mod start;
#[cfg(test)]
mod sum_tests;
mod tariff;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use narrower::{Narrower, Narrowing, Room};
pub(crate) use pricer::{Pricer, certify};
pub(crate) use scout::Scout;
