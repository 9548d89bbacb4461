//! A schedule with a start before time 0. A [`Time`] is never negative, so all its times are moved
//! on by one amount, which changes no other violation but those of a shop's rules.

use std::fmt;

use super::{ScheduleError, names};
use crate::formats::ReadError;
use crate::formats::ReadErrorKind::Invalid;
use crate::shop::{Instance, Operation, Schedule, Time, Violation, check_times_alone};

/// An operation as a file states it, with its times in millionths.
pub(in crate::formats) struct Stated {
    pub names: [String; 3],
    pub start: i64,
    pub end: i64,
}

/// A schedule in which some operation starts before time 0. It displays as the first of those.
#[derive(Clone, Debug)]
pub struct EarlySchedule {
    moved: Schedule,
    by: i64,
}

pub(in crate::formats) fn schedule(stated: Vec<Stated>) -> Result<Schedule, ScheduleError> {
    let is_early = stated.iter().any(|op| op.start < 0);
    let earliest = stated.iter().map(|op| op.start.min(op.end)).min();
    let by = earliest.filter(|_| is_early).map_or(0, i64::saturating_neg);
    let operation = |Stated { names: [job, stage, machine], start, end }| {
        let [start, end] = [start, end].map(|time: i64| {
            let cause = |error| format!("job {job:?} at stage {stage:?}: {error}");
            Time::from_millionths(time.saturating_add(by)).map_err(|e| Invalid.because(cause(e)))
        });
        Ok(Operation::new(job, stage, machine, start?, end?))
    };
    let moved = stated.into_iter().map(operation).collect::<Result<_, ReadError>>()?;
    if is_early { Err(ScheduleError::BeforeZero(EarlySchedule { moved, by })) } else { Ok(moved) }
}

impl EarlySchedule {
    /// Each early start, and then all else that [`check`](crate::check) finds without the shop's
    /// rules, in the file's own times.
    pub fn violations(&self, instance: &Instance) -> Vec<String> {
        let others = check_times_alone(instance, &names::restore(&self.moved, instance));
        self.starts().chain(others.iter().map(|violation| self.describe(violation))).collect()
    }

    fn starts(&self) -> impl Iterator<Item = String> {
        let early = self.moved.operations().iter().filter(|op| op.start().millionths() < self.by);
        early.map(|op| format!("{}, before time 0", self.start(op)))
    }

    fn time(&self, moved: Time) -> String {
        let millionths = moved.millionths() - self.by;
        let size = Time::from_millionths(millionths.abs()).unwrap_or_default();
        format!("{}{size}", if millionths < 0 { "-" } else { "" })
    }

    fn start(&self, op: &Operation) -> String {
        format!("job {:?} starts stage {:?} at {}", op.job(), op.stage(), self.time(op.start()))
    }

    fn describe(&self, violation: &Violation) -> String {
        let span = |op: &Operation| format!("{} to {}", self.time(op.start()), self.time(op.end()));
        let place =
            |op: &Operation| format!("machine {:?} of stage {:?}", op.machine(), op.stage());
        match violation {
            Violation::WrongDuration(op, time) => {
                format!(
                    "job {:?} takes {time} on {}, but runs from {}",
                    op.job(),
                    place(op),
                    span(op)
                )
            }
            Violation::TooEarly(before, op) => {
                let (stage, end) = (before.stage(), self.time(before.end()));
                format!("{}, before it ends stage {stage:?} at {end}", self.start(op))
            }
            Violation::Overlap(a, b) => {
                let [first, second] = [a, b].map(|op| format!("{:?} ({})", op.job(), span(op)));
                format!("jobs {first} and {second} overlap on {}", place(a))
            }
            untimed => untimed.to_string(),
        }
    }
}

impl fmt::Display for EarlySchedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.starts().next().unwrap_or_default())
    }
}
