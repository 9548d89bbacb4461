//! The problem and its solutions: the instance and its rules, the timing of a plan, and the check.

mod answers;
mod builder;
mod certificate;
mod check;
mod completion;
mod doubts;
mod error;
mod goal;
mod instance;
pub mod limits;
mod names;
mod plan;
mod replan;
mod rules;
mod schedule;
mod station;
#[cfg(test)]
mod tests;
mod ticks;
mod time;
mod timeline;
mod timing;
mod value;
pub(crate) mod way;

pub use answers::{JobRow, JobTable, PlanChanges};
pub use builder::InstanceBuilder;
pub use certificate::{Certificate, FamilyPrices, JobTerms, MachinePrices, Toll};
pub use check::{CertificateError, Violation, check, check_certificate};
pub(crate) use check::{check_times_alone, most_cells, unkept};
pub use error::{InstanceError, RuleError};
pub(crate) use goal::{Goal, Score};
pub use goal::{Objective, UnknownObjective};
pub use instance::Instance;
pub(crate) use plan::Plan;
pub(crate) use replan::{OldPlan, PastError, Replanning};
pub use rules::{Break, JobRules, Rule, Rules, SetupTable, SetupTimes, StageRules, Transfer};
pub(crate) use rules::{Calendar, Changes, Setups};
pub use schedule::{Operation, Schedule};
pub(crate) use station::{Slot, Station};
pub(crate) use ticks::Shop;
pub(crate) use time::{NEVER, Tick};
pub use time::{Time, TimeError};
pub(crate) use timeline::{Downtime, Span, Timeline};
pub(crate) use timing::Sequences;
pub use value::{Value, ValueError};
