//! What a planner asks of a schedule: which jobs are late, and what changed since the last plan.

mod alone;
mod changes;
mod jobs;
#[cfg(test)]
mod tests;

pub use changes::PlanChanges;
pub use jobs::{JobRow, JobTable};
