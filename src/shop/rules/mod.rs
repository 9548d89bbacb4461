//! The rules of a shop, as its user states them and as the solvers see them. `docs/rules.md` says
//! what each means.

mod breaks;
mod calendar;
mod in_ticks;
mod naming;
mod past;
mod setup_table;
mod setups;
mod stated;
mod transfers;

pub use breaks::Break;
pub(crate) use calendar::Calendar;
pub(crate) use in_ticks::TickRules;
pub(super) use naming::{Naming, gcd};
pub(crate) use past::Past;
pub use setup_table::{SetupTable, SetupTimes};
pub(crate) use setups::{Changes, Setups};
pub use stated::{JobRules, Rule, Rules, StageRules};
pub use transfers::Transfer;
pub(crate) use transfers::Trip;
