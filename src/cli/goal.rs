//! What the command says about a shop's goal.

use flowbound::{Instance, Objective};

use super::warn;

/// Every schedule is optimal under a goal that is about due dates, if the shop has none.
pub fn warn_if_undated(instance: &Instance) {
    let objective = instance.objective();
    if objective.uses_due_dates() && !instance.has_due_dates() {
        warn(format_args!(
            "the goal is {objective}, but no job has a due date: every schedule has the value 0"
        ));
    }
}

/// How to plan for the due dates of a shop whose goal does not look at them.
pub fn advice(instance: &Instance) -> Option<&'static str> {
    (instance.has_due_dates() && instance.objective() == Objective::Makespan).then_some(
        "The goal was the makespan, which does not look at the due dates.\n\
         To plan for them, add --objective tardiness, late-jobs or max-tardiness.",
    )
}
