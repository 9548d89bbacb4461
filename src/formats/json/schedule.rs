//! The schedule in a JSON result, ours or another program's.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::parse::{Head, Name, parse, time};
use crate::formats::ReadErrorKind::{Invalid, Unrecognised};
use crate::formats::schedule::{Stated, from_stated};
use crate::formats::{ReadError, ScheduleError};
use crate::shop::Schedule;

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
    fn operation(self) -> Result<Stated, ReadError> {
        let (job, stage) = (self.job.0, self.stage.0);
        let [start, end] = [self.start.get(), self.end.get()].map(|raw| {
            let cause = |error| format!("job {job:?} at stage {stage:?}: time {raw:.40}: {error}");
            let (sign, size) = raw.strip_prefix('-').map_or((1, raw), |size| (-1, size));
            time(size).map(|time| sign * time.millionths()).map_err(|e| Invalid.because(cause(e)))
        });
        Ok(Stated { names: [job, stage, self.machine.0].map(Into::into), start: start?, end: end? })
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
    from_stated(rows.into_iter().map(Row::operation).collect::<Result<_, _>>()?)
}
