//! What a schedule is judged by, as its user states it and as the solvers see it. `docs/goals.md`
//! says what each goal means.

mod in_ticks;
mod objective;
mod stated;

pub(crate) use in_ticks::{Goal, Score};
pub use objective::{Objective, UnknownObjective};
pub(super) use stated::Terms;
