//! The problem and its solutions: instance, time, schedule, and the schedule check.

mod builder;
mod check;
mod instance;
pub mod limits;
mod plan;
mod schedule;
mod ticks;
mod time;

pub use builder::{InstanceBuilder, InstanceError};
pub use check::{Violation, check};
pub use instance::Instance;
pub(crate) use plan::{Plan, Sequences};
pub use schedule::{Operation, Schedule};
pub(crate) use ticks::{Shop, Tick};
pub use time::{Time, TimeError};
