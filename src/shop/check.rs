//! The schedule check. It works from names and the user's times, and shares nothing with the solvers.

use super::{Instance, Operation, Schedule, Time};

/// One way in which a schedule is not feasible.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The operation names a job that the instance lacks.
    #[error("the shop has no job {:?}", .0.job())]
    UnknownJob(Operation),
    /// The operation names a stage that the instance lacks.
    #[error("job {:?}: the shop has no stage {:?}", .0.job(), .0.stage())]
    UnknownStage(Operation),
    /// The operation names a machine that its stage lacks.
    #[error("job {:?}: stage {:?} has no machine {:?}", .0.job(), .0.stage(), .0.machine())]
    UnknownMachine(Operation),
    /// The job should skip this stage.
    #[error("job {:?} skips stage {:?}, but is scheduled there", .0.job(), .0.stage())]
    SkippedStage(Operation),
    /// The machine cannot do the job.
    #[error("machine {:?} of stage {:?} cannot do job {:?}", .0.machine(), .0.stage(), .0.job())]
    Ineligible(Operation),
    /// The job is at this stage a second time.
    #[error("job {:?} is scheduled more than once at stage {:?}", .0.job(), .0.stage())]
    Repeated(Operation),
    /// This job is missing at this stage.
    #[error("job {0:?} is missing at stage {1:?}")]
    Missing(String, String),
    /// The operation does not last this processing time.
    #[error("job {:?} takes {} on machine {:?} of stage {:?}, but runs from {} to {}",
        .0.job(), .1, .0.machine(), .0.stage(), .0.start(), .0.end())]
    WrongDuration(Operation, Time),
    /// The second operation starts before the job has ended the first, at an earlier stage.
    #[error("job {:?} starts stage {:?} at {}, before it ends stage {:?} at {}",
        .1.job(), .1.stage(), .1.start(), .0.stage(), .0.end())]
    TooEarly(Operation, Operation),
    /// The two operations hold one machine at once.
    #[error("jobs {:?} ({} to {}) and {:?} ({} to {}) overlap on machine {:?} of stage {:?}",
        .0.job(), .0.start(), .0.end(), .1.job(), .1.start(), .1.end(), .0.machine(), .0.stage())]
    Overlap(Operation, Operation),
}

/// Everything that is wrong with a schedule. It is feasible exactly when the list is empty.
pub fn check(instance: &Instance, schedule: &Schedule) -> Vec<Violation> {
    let mut found = Vec::new();
    let stages = instance.stages().len();
    let mut routes: Vec<Option<&Operation>> = vec![None; instance.jobs().len() * stages];
    let mut on_machines = Vec::with_capacity(schedule.operations().len());

    for op in schedule.operations() {
        let Some(job) = instance.job_index(op.job()) else {
            found.push(Violation::UnknownJob(op.clone()));
            continue;
        };
        let Some(stage) = instance.stage_index(op.stage()) else {
            found.push(Violation::UnknownStage(op.clone()));
            continue;
        };
        if !instance.visits(job, stage) {
            found.push(Violation::SkippedStage(op.clone()));
            continue;
        }
        if routes[job * stages + stage].is_some() {
            found.push(Violation::Repeated(op.clone()));
            continue;
        }
        routes[job * stages + stage] = Some(op);
        let Some(machine) = instance.machine_index(stage, op.machine()) else {
            found.push(Violation::UnknownMachine(op.clone()));
            continue;
        };
        match instance.time(job, stage, machine) {
            None => found.push(Violation::Ineligible(op.clone())),
            Some(time) if op.end().millionths() - op.start().millionths() != time.millionths() => {
                found.push(Violation::WrongDuration(op.clone(), time));
            }
            Some(_) => {}
        }
        on_machines.push(((stage, machine), op.start(), op));
    }

    for (job, (job_name, route)) in instance.jobs().zip(routes.chunks(stages)).enumerate() {
        let mut previous: Option<&Operation> = None;
        for (stage, (stage_name, visit)) in instance.stages().zip(route).enumerate() {
            if let Some(op) = *visit {
                if let Some(before) = previous.filter(|before| op.start() < before.end()) {
                    found.push(Violation::TooEarly(before.clone(), op.clone()));
                }
                previous = Some(op);
            } else if instance.visits(job, stage) {
                found.push(Violation::Missing(job_name.into(), stage_name.into()));
            }
        }
    }

    on_machines.sort_by_key(|&(machine, start, _)| (machine, start));
    for queue in on_machines.chunk_by(|a, b| a.0 == b.0) {
        let mut ends_last = queue[0].2;
        for &(_, start, op) in &queue[1..] {
            if start < ends_last.end() {
                found.push(Violation::Overlap(ends_last.clone(), op.clone()));
            }
            if op.end() > ends_last.end() {
                ends_last = op;
            }
        }
    }
    found
}
