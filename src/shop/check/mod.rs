//! The schedule check. It works from names and the user's times, and shares nothing with the solvers.

mod clock;
mod past;
mod prices;
mod rules;
pub(super) mod stays;
mod value;
mod violation;

pub(crate) use past::unkept;
pub(crate) use prices::most_cells;
pub use prices::{CertificateError, check_certificate};
pub use violation::Violation;

use super::{Instance, Operation, Schedule};
use stays::Placed;

/// Everything that is wrong with a schedule. It is feasible exactly when the list is empty.
pub fn check(instance: &Instance, schedule: &Schedule) -> Vec<Violation> {
    let (mut found, placed) = textbook(instance, schedule);
    if !instance.rules().is_empty() {
        found.extend(rules::check(instance, placed));
    }
    found
}

/// The violations that stay the same when all times of the schedule are moved by one amount.
pub(crate) fn check_times_alone(instance: &Instance, schedule: &Schedule) -> Vec<Violation> {
    textbook(instance, schedule).0
}

/// What is wrong in any shop, and the operations that have a machine, by machine and start.
fn textbook<'a>(instance: &Instance, schedule: &'a Schedule) -> (Vec<Violation>, Vec<Placed<'a>>) {
    let (mut found, has_breaks) = (Vec::new(), !instance.rules().breaks().is_empty());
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
            // Where there are breaks, the rules tell how long an operation lasts.
            Some(_) if has_breaks => {}
            Some(time) if op.end().millionths() - op.start().millionths() != time.millionths() => {
                found.push(Violation::WrongDuration(op.clone(), time));
            }
            Some(_) => {}
        }
        on_machines.push(Placed { op, job, stage, machine });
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

    on_machines.sort_by_key(|it| (it.stage, it.machine, it.op.start()));
    for queue in on_machines.chunk_by(Placed::same_machine) {
        let mut ends_last = queue[0].op;
        for &Placed { op, .. } in &queue[1..] {
            if op.start() < ends_last.end() {
                found.push(Violation::Overlap(ends_last.clone(), op.clone()));
            }
            if op.end() > ends_last.end() {
                ends_last = op;
            }
        }
    }
    (found, on_machines)
}
