//! A run as a row of the file of runs.

use std::fmt::Display;
use std::str::FromStr;

use super::record::{Figures, Label, Optimum, Place, Record, Sources, Subject, rounded};
use crate::formats::{csv_cell, from_csv_cell};
use crate::{Objective, Value};

/// The format number of a study's files.
pub(super) const FORMAT: u32 = 1;

impl Record {
    fn status(&self) -> &'static str {
        self.figures().map_or("error", |found| if found.proved() { "optimal" } else { "feasible" })
    }

    fn figure<T: Display>(&self, get: impl Fn(&Figures) -> Option<T>) -> String {
        cell(self.figures().and_then(get))
    }

    fn word(&self, get: impl Fn(&Figures) -> Option<&String>) -> String {
        self.figure(|found| Some(csv_cell(get(found)?).into_owned()))
    }

    fn message(&self) -> &str {
        self.result.as_ref().map_or_else(String::as_str, |found| &found.warnings)
    }

    /// Reads a row. Columns that follow from others are not read.
    pub(super) fn parse(header: &csv::StringRecord, row: &csv::StringRecord) -> Result<Self, Bad> {
        if row.len() != header.len() {
            return Err(Bad::Row(format!("expected {} cells, found {}", header.len(), row.len())));
        }
        let row = Row { header, row };
        match row.required("format")? {
            FORMAT => {}
            format => return Err(Bad::Format(format)),
        }
        let result = if row.text("status") == "error" {
            Err(row.text("message"))
        } else {
            // A row that names no goal is about the makespan.
            let objective = row.optional("objective")?.unwrap_or(Objective::Makespan);
            Ok(Figures {
                makespan: row.required("makespan")?,
                objective,
                value: row.value(if objective == Objective::Makespan {
                    "makespan"
                } else {
                    "value"
                })?,
                value_bound: row.value("lower_bound")?,
                lagrangian_value: row.optional::<Finite>("lagrangian_value")?.map(|l| l.0),
                optimum: row
                    .optional("optimum")?
                    .map(|makespan| Optimum { makespan, sources: row.sources("optimum_") }),
                iterations: row.required("iterations")?,
                seconds: row.required::<Finite>("seconds")?.0,
                stopped_by: row.text("stopped_by"),
                warnings: row.text("message"),
                sources: row.sources(""),
                second_opinion: row.text("second_opinion"),
            })
        };
        let (run, runs) = (row.required("run")?, row.required("runs")?);
        if !(1..=runs).contains(&run) {
            return Err(Bad::Row(format!("there is no run {run} in a study of {runs}")));
        }
        Ok(Self {
            subject: Subject {
                name: row.text("instance"),
                digest: row.text("instance_digest"),
                jobs: row.optional("jobs")?,
                machines: row.text("machines"),
                problem: row.optional("problem")?,
            },
            label: Label { method: row.required("method")?, variant: row.optional("variant")? },
            result,
            settings: row.text("settings"),
            version: row.text("version"),
            place: Place { study: row.text("study"), run, runs },
        })
    }
}

/// Why a row cannot be read.
#[derive(Debug, thiserror::Error)]
pub(super) enum Bad {
    #[error("{0}")]
    Row(String),
    #[error("this is format {0}, and this version of flowbound reads format {FORMAT}")]
    Format(u32),
}

struct Finite(f64);

impl FromStr for Finite {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        text.parse().ok().filter(|value: &f64| value.is_finite()).map(Self).ok_or(())
    }
}

struct Row<'a> {
    header: &'a csv::StringRecord,
    row: &'a csv::StringRecord,
}

impl Row<'_> {
    fn raw(&self, column: &str) -> &str {
        self.header.iter().zip(self.row).find(|&(name, _)| name == column).map_or("", |c| c.1)
    }

    fn text(&self, column: &str) -> String {
        from_csv_cell(self.raw(column)).into()
    }

    fn value(&self, column: &str) -> Result<Value, Bad> {
        let value: Value = self.required(column)?;
        (value >= Value::ZERO).then_some(value).ok_or_else(|| self.invalid(column))
    }

    fn invalid(&self, column: &str) -> Bad {
        Bad::Row(format!("{:?} is not a valid {column}", self.raw(column)))
    }

    fn sources(&self, prefix: &str) -> Sources {
        let text = |column| self.text(&format!("{prefix}{column}"));
        Sources { schedule: text("schedule_source"), bound: text("bound_source") }
    }

    fn optional<T: FromStr>(&self, column: &str) -> Result<Option<T>, Bad> {
        (!self.raw(column).is_empty()).then(|| self.required(column)).transpose()
    }

    fn required<T: FromStr>(&self, column: &str) -> Result<T, Bad> {
        self.raw(column).parse().map_err(|_| self.invalid(column))
    }
}

/// A value as a CSV cell, which is empty for none.
pub(super) fn cell(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) type Column = (&'static str, fn(&Record) -> String);

/// The columns of a file of runs. Some of them exist only in a study of Table 2, which has no goals.
pub(super) fn columns(table2: bool) -> impl Iterator<Item = &'static Column> + Clone {
    const TABLE2_ONLY: [&str; 6] = [
        "problem",
        "optimum",
        "found_optimum",
        "l_above_optimum",
        "optimum_schedule_source",
        "optimum_bound_source",
    ];
    const ALL: &[Column] = &[
        ("instance", |r| csv_cell(&r.subject.name).into()),
        ("problem", |r| cell(r.subject.problem)),
        ("jobs", |r| cell(r.subject.jobs)),
        ("machines", |r| csv_cell(&r.subject.machines).into()),
        ("method", |r| r.label.method.to_string()),
        ("variant", |r| cell(r.label.variant)),
        ("status", |r| r.status().into()),
        ("stopped_by", |r| r.word(|f| Some(&f.stopped_by))),
        ("makespan", |r| cell(r.makespan())),
        ("lower_bound", |r| cell(r.value_bound())),
        ("gap_percent", |r| r.figure(|f| f.gap_percent().map(rounded))),
        ("lagrangian_value", |r| r.figure(|f| f.lagrangian_value)),
        ("dg_percent", |r| r.figure(|f| f.dg_percent().map(rounded))),
        ("optimum", |r| r.figure(|f| Some(f.optimum.as_ref()?.makespan))),
        ("found_optimum", |r| r.figure(|f| f.found_optimum().map(u8::from))),
        ("l_above_optimum", |r| r.figure(|f| f.l_above_optimum().map(u8::from))),
        ("iterations", |r| r.figure(|f| Some(f.iterations))),
        ("seconds", |r| r.figure(|f| Some(f.seconds))),
        ("schedule_source", |r| r.word(|f| Some(&f.sources.schedule))),
        ("bound_source", |r| r.word(|f| Some(&f.sources.bound))),
        ("second_opinion", |r| r.word(|f| Some(&f.second_opinion))),
        ("optimum_schedule_source", |r| r.word(|f| Some(&f.optimum.as_ref()?.sources.schedule))),
        ("optimum_bound_source", |r| r.word(|f| Some(&f.optimum.as_ref()?.sources.bound))),
        ("objective", |r| cell(r.objective())),
        ("value", |r| cell(r.value())),
        ("message", |r| csv_cell(r.message()).into()),
        ("settings", |r| csv_cell(&r.settings).into()),
        ("instance_digest", |r| csv_cell(&r.subject.digest).into()),
        ("study", |r| csv_cell(&r.place.study).into()),
        ("run", |r| r.place.run.to_string()),
        ("runs", |r| r.place.runs.to_string()),
        ("version", |r| csv_cell(&r.version).into()),
        ("format", |_| FORMAT.to_string()),
    ];
    let left_out = if table2 { &["objective", "value"][..] } else { &TABLE2_ONLY };
    ALL.iter().filter(move |(name, _)| !left_out.contains(name))
}
