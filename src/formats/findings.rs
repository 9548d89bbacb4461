//! What the writers of a result are given.

use crate::run::Outcome;
use crate::shop::{Instance, JobTable, Objective, PlanChanges};

/// A result, and the answers that were worked out from it once for all outputs.
#[derive(Clone, Debug)]
pub(super) struct Findings<'a> {
    pub instance: &'a Instance,
    pub outcome: &'a Outcome,
    pub jobs: JobTable,
    pub changes: Option<PlanChanges>,
}

impl Findings<'_> {
    /// The table by job, if the shop has due dates or a goal that looks at each job.
    pub fn shown_jobs(&self) -> Option<&JobTable> {
        let matters =
            self.instance.has_due_dates() || self.outcome.objective() != Objective::Makespan;
        matters.then_some(&self.jobs)
    }
}
