//! Instances, schedules, results and traces as the bytes of a file.

mod answers;
mod machines;
mod run;
mod table;
mod tables;
mod work_lists;

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use super::findings::Findings;
use super::json;
use super::lanes::lanes;
use super::text::and_list;
use crate::run::Outcome;
use crate::shop::{Downtime, Instance, JobTable, Objective, Rule, Schedule};

/// Why something cannot be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The file system refused.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The path, as it was given.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The path's extension is not one of a format.
    #[error("cannot tell which format to write to {}: end its name with {expected}", path.display())]
    #[non_exhaustive]
    Extension {
        /// The path, as it was given.
        path: PathBuf,
        /// The extensions that would do.
        expected: &'static str,
    },
    /// The format cannot hold this content; the text says why.
    #[error("{0}")]
    Unfit(String),
    /// A table of times would drop the shop's rules.
    #[error("this shop has {}, which a table of times cannot hold: write it as .json, which keeps every rule",
        and_list(.rules))]
    #[non_exhaustive]
    Rules {
        /// The rules that are in force.
        rules: Vec<Rule>,
    },
}

impl WriteError {
    pub(super) fn unfit(cause: impl Display) -> Self {
        Self::Unfit(cause.to_string())
    }
}

/// The format that a path's extension names among `known`, or the first of them if it has none.
pub(super) fn by_extension<F: Copy>(
    path: &Path,
    known: &[(&str, F)],
    expected: &'static str,
) -> Result<F, WriteError> {
    let named = |name: &str| path.extension().is_none_or(|given| given.eq_ignore_ascii_case(name));
    let found = known.iter().find(|(name, _)| named(name)).map(|&(_, format)| format);
    found.ok_or_else(|| WriteError::Extension { path: path.into(), expected })
}

/// A format for instances, schedules, results and traces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OutputFormat {
    /// Comma-separated UTF-8. It starts with a byte order mark unless it is all ASCII.
    Csv,

    /// JSON with a format number.
    Json,
    /// An Excel workbook.
    Xlsx,
}

impl OutputFormat {
    /// The format that the path's extension names. A path with no extension gets CSV.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, WriteError> {
        let known = [("csv", Self::Csv), ("json", Self::Json), ("xlsx", Self::Xlsx)];
        by_extension(path.as_ref(), &known, ".csv, .json or .xlsx")
    }

    /// Refuses a table of this many rows, under its header, if the format cannot hold it.
    pub fn check_rows(self, rows: usize) -> Result<(), WriteError> {
        if self == Self::Xlsx && rows > table::SHEET_ROWS {
            return Err(WriteError::unfit(format_args!(
                "a workbook's sheet holds {} rows, and {rows} are needed: write .csv or .json",
                table::SHEET_ROWS
            )));
        }
        Ok(())
    }
}

/// An instance; as a table, it has a row for each machine that can do a job. Only JSON holds
/// rules, goals, due dates and weights, so the other formats refuse a shop that has any.
///
/// ```
/// use flowbound::Instance;
/// use flowbound::formats::{OutputFormat, write_instance};
///
/// let mut shop = Instance::builder();
/// shop.add("J1", "Cut", "Saw A", "15.5".parse()?)?;
/// let bytes = write_instance(&shop.build()?, OutputFormat::Csv)?;
/// assert_eq!(bytes, b"job,stage,machine,time\nJ1,Cut,Saw A,15.5\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_instance(instance: &Instance, format: OutputFormat) -> Result<Vec<u8>, WriteError> {
    match format {
        OutputFormat::Json => json::write_instance(instance),
        _ => tables::long(without_rules(instance)?).write(format),
    }
}

/// An instance with a row per job and a column per machine, which is also how JSON holds it.
pub fn write_wide_instance(
    instance: &Instance,
    format: OutputFormat,
) -> Result<Vec<u8>, WriteError> {
    match format {
        OutputFormat::Json => json::write_instance(instance),
        _ => tables::wide(without_rules(instance)?).write(format),
    }
}

fn without_rules(instance: &Instance) -> Result<&Instance, WriteError> {
    let rules = instance.rules_in_force();
    let has_terms = instance.has_due_dates() || instance.has_weights();
    if !rules.is_empty() {
        Err(WriteError::Rules { rules })
    } else if has_terms || instance.objective() != Objective::Makespan {
        Err(WriteError::unfit(
            "a table of times cannot hold this shop's goal, due dates or weights: write it as .json",
        ))
    } else {
        Ok(instance)
    }
}

/// A schedule on its own, with a row per operation.
pub fn write_schedule(schedule: &Schedule, format: OutputFormat) -> Result<Vec<u8>, WriteError> {
    tables::schedule(schedule).write(format)
}

/// The table by job on its own.
pub fn write_jobs(jobs: &JobTable, format: OutputFormat) -> Result<Vec<u8>, WriteError> {
    answers::jobs(jobs).write(format)
}

pub(super) fn outcome_workbook(findings: &Findings) -> Result<Vec<u8>, WriteError> {
    let (instance, schedule) = (findings.instance, findings.outcome.schedule());
    let lanes: Vec<_> = lanes(instance, schedule).into_iter().flatten().collect();
    let (kinds, makespan) = (Downtime::of(instance), schedule.makespan());
    let has_lists = schedule.operations().len() <= work_lists::MOST_OPERATIONS;
    let totals = machines::totals(&lanes, &kinds, makespan);
    let mut sheets = vec![tables::schedule(schedule), totals, run::summary(findings, has_lists)];
    sheets.extend((!kinds.is_empty()).then(|| machines::downtime(&lanes, makespan)));
    sheets.extend(findings.shown_jobs().map(answers::jobs));
    sheets.extend(findings.changes.as_ref().map(answers::changes));
    table::workbook_with(sheets, |book| match has_lists {
        true => work_lists::add(book, instance, &lanes, findings.jobs.now()),
        false => Ok(()),
    })
}

/// How a run converged, with a row for each entry of [`Outcome::trace`].
pub fn write_trace(outcome: &Outcome, format: OutputFormat) -> Result<Vec<u8>, WriteError> {
    run::trace(outcome).write(format)
}
