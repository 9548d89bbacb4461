//! The value of a schedule, from names and the user's times.

use crate::shop::{Instance, Objective, Schedule, Time, Value};

impl Instance {
    /// When each job's last operation ends in a schedule; `None` for a job that it does not have.
    pub fn job_ends(&self, schedule: &Schedule) -> Vec<Option<Time>> {
        let mut ends = vec![None; self.jobs().len()];
        for op in schedule.operations() {
            if let Some(j) = self.job_index(op.job()) {
                ends[j] = ends[j].max(Some(op.end()));
            }
        }
        ends
    }

    /// The value of a schedule under this shop's goal.
    pub fn value(&self, schedule: &Schedule) -> Value {
        self.value_under(self.objective(), schedule)
    }

    /// The value of a schedule under any goal.
    pub fn value_under(&self, objective: Objective, schedule: &Schedule) -> Value {
        let ends = self.job_ends(schedule).into_iter().enumerate();
        let ends = ends.filter_map(|(j, end)| Some((j, end?.millionths())));
        let late = |j, end: i64| self.terms.due(j).map_or(0, |due| (end - due).max(0));
        let weighted = |j, time| Value::product(self.terms.weight(j), time);
        let add = |sum: Value, (j, end): (usize, i64)| match objective {
            Objective::Makespan => sum.max(Value::from_millionths(end)),
            Objective::MaxTardiness => sum.max(Value::from_millionths(late(j, end))),
            Objective::Tardiness => sum + weighted(j, late(j, end)),
            Objective::LateJobs if late(j, end) > 0 => sum + self.weight(j),
            Objective::LateJobs => sum,
            Objective::FlowTime => sum + weighted(j, end - self.rules.job(j).release.millionths()),
        };
        ends.fold(Value::ZERO, add)
    }
}
