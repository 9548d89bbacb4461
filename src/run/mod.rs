//! What all methods share: settings, the stop check, the record of the best schedule and bound,
//! and the outcome.

mod outcome;
mod reason;
mod record;
mod settings;
mod source;
mod task;

pub use outcome::{Outcome, Progress, Status, StoppedBy};
pub(crate) use reason::Proof;
pub use reason::{Argument, BoundReason};
pub use record::Cancel;
pub(crate) use record::{Observer, Run};
pub use settings::{Method, SettingError, Settings, Variant};
pub use source::{SecondOpinion, Source};
pub(crate) use task::{Random, Task, Work, luby, random};
