//! Reading a schedule, for `check`, `convert` and `solve --start`.

use std::io::{self, Read};
use std::path::Path;

use clap::Args;
use flowbound::formats::{ScheduleError, ScheduleOptions, parse_schedule, read_schedule};
use flowbound::{Instance, Schedule};

use super::Failure;
use super::input::InputArgs;

/// The most that is taken from standard input, so that an endless stream ends.
const LONGEST_STREAM: u64 = 256 << 20;

#[derive(Args)]
#[command(next_help_heading = "Reading the schedule", about = None, long_about = None)]
pub struct ScheduleArgs {
    /// The workbook's sheet, where several hold a schedule
    #[arg(long, value_name = "NAME")]
    schedule_sheet: Option<String>,
}

impl ScheduleArgs {
    /// Reads a file, or standard input for `-`. The inner error is a fault of the content.
    pub fn load(
        &self,
        path: &Path,
        instance: Option<&Instance>,
        input: &InputArgs,
    ) -> Result<Result<Schedule, ScheduleError>, Failure> {
        let options = ScheduleOptions::default().with_read_options(input.options());
        let options = instance.into_iter().fold(options, ScheduleOptions::with_instance);
        let options = self.schedule_sheet.iter().fold(options, ScheduleOptions::with_sheet);
        if path != Path::new("-") {
            return Ok(read_schedule(path, &options));
        }
        let (mut bytes, mut stream) = (Vec::new(), io::stdin().take(LONGEST_STREAM));
        let refuse = |cause| Failure::input(format_args!("standard input: {cause}"));
        stream.read_to_end(&mut bytes).map_err(|error| refuse(error.to_string()))?;
        if stream.limit() == 0 {
            return Err(refuse(format!("past the limit of {} MiB", LONGEST_STREAM >> 20)));
        }
        Ok(parse_schedule(&bytes, "standard input", &options))
    }
}

/// Standard input can be read only once.
pub fn refuse_two_dashes(shop: &Path, schedule: &Path) -> Result<(), Failure> {
    if shop == Path::new("-") && schedule == shop {
        return Err(Failure::input("the shop and the schedule cannot both be standard input"));
    }
    Ok(())
}
