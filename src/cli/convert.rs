//! `flowbound convert`.

use std::path::PathBuf;

use clap::Args;
use flowbound::formats::{
    OutputFormat, ReadErrorKind, ReadOptions, ScheduleError, parse_instance, write_dated_schedule,
    write_instance, write_tables, write_wide_instance,
};
use flowbound::{Instance, Objective};

use super::input::InputArgs;
use super::outputs::Outputs;
use super::schedule::ScheduleArgs;
use super::{Failure, note, warn};

#[derive(Args)]
#[command(after_help = "\
Examples:
  flowbound convert tai20_5.txt --instance 1 -o shop.csv
  flowbound convert shop.csv --wide -o shop.xlsx
  flowbound convert result.json -o schedule.xlsx")]
pub struct ConvertArgs {
    /// A shop in any layout, or a schedule; - is standard input
    file: PathBuf,
    /// The file to write, as .csv, .json or .xlsx; - prints CSV
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Write a shop with a row per job and a column per machine
    #[arg(long)]
    wide: bool,
    /// Write a workbook with a sheet for each kind of table, as any shop with rules or dates gets
    #[arg(long, conflicts_with_all = ["wide", "schedule"])]
    tables: bool,
    /// The file is a schedule; this is detected, except on standard input
    #[arg(long, conflicts_with = "wide")]
    schedule: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    reading: ScheduleArgs,
}

impl ConvertArgs {
    pub fn run(self) -> Result<(), Failure> {
        let (output, format) = Outputs::protecting([&self.file]).prepare_table(&self.output)?;
        let schedule = if self.schedule {
            self.reading.load(&self.file, None, &self.input)??
        } else {
            match self.input.load(&self.file) {
                Ok(instance) => return output.write(self.table(&instance, format)?),
                Err(failure) if self.wide || !self.file.is_file() => return Err(failure),
                Err(failure) => match self.reading.load(&self.file, None, &self.input)? {
                    Err(ScheduleError::Unreadable(error))
                        if error.kind() == ReadErrorKind::Unrecognised =>
                    {
                        return Err(failure);
                    }
                    schedule => schedule?,
                },
            }
        };
        let operations = schedule.operations().len();
        note(format_args!("Read {}: a schedule, operations: {operations}", self.file.display()));
        output.write(
            write_dated_schedule(&schedule, self.input.options().clock(), format)
                .map_err(Failure::input)?,
        )
    }

    /// A table can lose what JSON keeps, such as spaces around a name, so it is read back.
    fn table(&self, instance: &Instance, format: OutputFormat) -> Result<Vec<u8>, Failure> {
        let has_more = !instance.rules().is_empty()
            || instance.has_due_dates()
            || instance.has_weights()
            || instance.objective() != Objective::Makespan
            || instance.clock().is_some();
        if self.tables && format != OutputFormat::Xlsx {
            return Err(Failure::input("--tables writes a workbook: end the name with .xlsx"));
        } else if format == OutputFormat::Xlsx && !self.wide && (self.tables || has_more) {
            return write_tables(instance).map_err(Failure::input);
        }
        let write = if self.wide { write_wide_instance } else { write_instance };
        let bytes = write(instance, format).map_err(Failure::input)?;
        if format != OutputFormat::Json && has_more {
            warn(
                "this table leaves out the families, the begin and the rules that bind no schedule of this shop; .json keeps them",
            );
        }
        match parse_instance(&bytes, &self.output.to_string_lossy(), &ReadOptions::default()) {
            Ok(read) if holds(instance, read.instance()) && holds(read.instance(), instance) => {}
            Ok(_) => {
                warn("this table is not read back as the same shop; .json keeps any shop exactly")
            }
            Err(error) => warn(format_args!("this table is not read back as it stands: {error}")),
        }
        Ok(bytes)
    }
}

/// Whether every job of `part` has its stages in the same order, and its times, in `whole`.
fn holds(whole: &Instance, part: &Instance) -> bool {
    let jobs: Vec<_> = part.jobs().map(|job| whole.job_index(job)).collect();
    let same_times = part.stages().enumerate().all(|(i, stage)| {
        let stage = whole.stage_index(stage);
        part.machines(i).enumerate().all(|(k, machine)| {
            let place = stage.and_then(|i| Some((i, whole.machine_index(i, machine)?)));
            let theirs = |j: usize| jobs[j].zip(place).and_then(|(j, (i, k))| whole.time(j, i, k));
            (0..jobs.len()).all(|j| part.time(j, i, k).is_none_or(|time| theirs(j) == Some(time)))
        })
    });
    same_times && part.stages().filter_map(|stage| whole.stage_index(stage)).is_sorted()
}
