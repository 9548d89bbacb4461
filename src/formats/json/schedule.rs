//! The schedule in a JSON result, ours or another program's.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::parse::{Head, Name, parse, time};
use crate::formats::ReadErrorKind::{Invalid, Unrecognised};
use crate::formats::ScheduleError;
use crate::shop::{Operation, Schedule, TimeError};

#[derive(Deserialize)]
struct Document<'a> {
    #[serde(borrow)]
    schedule: Vec<Row<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "an operation, with job, stage, machine, start and end")]
struct Row<'a> {
    #[serde(borrow)]
    job: Name<'a>,
    #[serde(borrow)]
    stage: Name<'a>,
    #[serde(borrow)]
    machine: Name<'a>,
    start: &'a RawValue,
    end: &'a RawValue,
}

impl Row<'_> {
    fn operation(self) -> Result<Operation, ScheduleError> {
        let (job, stage, start) = (self.job.0, self.stage.0, self.start.get());
        if time(start) == Err(TimeError::Negative) {
            return Err(ScheduleError::before_zero(&job, &stage, start));
        }
        let [start, end] = [start, self.end.get()].map(|raw| {
            let cause = |error| format!("job {job:?} at stage {stage:?}: time {raw:.40}: {error}");
            time(raw).map_err(|error| Invalid.because(cause(error)))
        });
        Ok(Operation::new(job, stage, self.machine.0, start?, end?))
    }
}

/// Reads a result, or its list of operations alone.
pub(in crate::formats) fn parse_schedule(text: &str) -> Result<Schedule, ScheduleError> {
    let rows: Vec<Row> = if text.trim_start().starts_with('[') {
        parse(text)
    } else if Head::of(text).map_err(|error| Invalid.because(error))?.schedule.is_some() {
        parse(text).map(|document: Document| document.schedule)
    } else {
        return Err(Unrecognised.because("it has no field \"schedule\"").into());
    }
    .map_err(|error| Invalid.because(error))?;
    rows.into_iter().map(Row::operation).collect()
}
