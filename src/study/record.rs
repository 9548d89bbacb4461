//! One run of a study, and its row in the file of runs.

use std::fmt::Display;
use std::str::FromStr;

use crate::formats::{csv_text, from_csv_text};
use crate::{Method, Outcome, Time, Variant};

/// The format number of a file of runs.
const FORMAT: u32 = 1;
/// `L(u)` and seconds are kept to six decimals, so that a saved run equals a fresh one.
const RESOLUTION: f64 = 1e6;

/// A method with its variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub method: Method,
    pub variant: Option<Variant>,
}

impl Label {
    pub fn new(method: Method, variant: Variant) -> Self {
        Self { method, variant: method.has_variants().then_some(variant) }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.method)?;
        self.variant.map_or(Ok(()), |variant| write!(f, ":{variant}"))
    }
}

/// What a row says of its instance.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Subject {
    pub name: String,
    /// Empty, like the size, if the instance could not be read.
    pub digest: String,
    pub jobs: Option<usize>,
    pub machines: String,
    /// Its row of the paper's Table 2.
    pub problem: Option<usize>,
}

/// Where a run belongs.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Place {
    /// A digest of all instances, methods and settings.
    pub study: String,
    /// From 1.
    pub run: usize,
    pub runs: usize,
}

/// What a run found.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Figures {
    pub makespan: Time,
    pub lower_bound: Time,
    pub lagrangian_value: Option<f64>,
    /// Known in Table 2 only.
    pub optimum: Option<Time>,
    pub iterations: u64,
    pub seconds: f64,
    pub stopped_by: String,
    pub warnings: String,
}

impl Figures {
    pub fn new(outcome: &Outcome, optimum: Option<Time>, warnings: String) -> Self {
        Self {
            makespan: outcome.makespan(),
            lower_bound: outcome.lower_bound(),
            lagrangian_value: outcome.lagrangian_value().map(rounded),
            optimum,
            iterations: outcome.iterations(),
            seconds: rounded(outcome.elapsed().as_secs_f64()),
            stopped_by: outcome.stopped_by().name().into(),
            warnings,
        }
    }

    pub fn proved(&self) -> bool {
        self.lower_bound == self.makespan
    }

    /// The paper's (32) on the proven bound.
    pub fn gap_percent(&self) -> Option<f64> {
        self.above(self.lower_bound.as_f64())
    }

    /// The paper's (32) on the best `L(u)`. It is negative where `L` passed the makespan.
    pub fn dg_percent(&self) -> Option<f64> {
        self.above(self.lagrangian_value?)
    }

    fn above(&self, bound: f64) -> Option<f64> {
        (bound > 0.0).then(|| 100.0 * (self.makespan.as_f64() - bound) / bound)
    }

    pub fn found_optimum(&self) -> Option<bool> {
        Some(self.makespan == self.optimum?)
    }

    pub fn l_above_optimum(&self) -> Option<bool> {
        // A solver's tolerance must not count as a false bound.
        Some(self.lagrangian_value? > self.optimum?.as_f64() * (1.0 + 1e-6))
    }
}

pub(super) fn rounded(value: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (value * RESOLUTION).round() / RESOLUTION + 0.0
}

/// One run: a method on an instance.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub(super) subject: Subject,
    pub(super) label: Label,
    pub(super) result: Result<Figures, String>,
    pub(super) settings: String,
    pub(super) version: String,
    pub(super) place: Place,
}

impl Record {
    /// The instance's name.
    pub fn instance(&self) -> &str {
        &self.subject.name
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.label.method
    }

    /// The variant, if the method has variants.
    pub fn variant(&self) -> Option<Variant> {
        self.label.variant
    }

    /// The best makespan, unless the run failed.
    pub fn makespan(&self) -> Option<Time> {
        Some(self.figures()?.makespan)
    }

    /// The proven bound, unless the run failed.
    pub fn lower_bound(&self) -> Option<Time> {
        Some(self.figures()?.lower_bound)
    }

    /// Why the run failed, if it did.
    pub fn error(&self) -> Option<&str> {
        self.result.as_ref().err().map(String::as_str)
    }

    /// Whether the instance could be read.
    pub fn was_read(&self) -> bool {
        self.subject.jobs.is_some()
    }

    pub(super) fn figures(&self) -> Option<&Figures> {
        self.result.as_ref().ok()
    }

    fn status(&self) -> &'static str {
        self.figures().map_or("error", |found| if found.proved() { "optimal" } else { "feasible" })
    }

    fn figure<T: Display>(&self, get: impl Fn(&Figures) -> Option<T>) -> String {
        cell(self.figures().and_then(get))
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
            Ok(Figures {
                makespan: row.required("makespan")?,
                lower_bound: row.required("lower_bound")?,
                lagrangian_value: row.optional::<Finite>("lagrangian_value")?.map(|l| l.0),
                optimum: row.optional("optimum")?,
                iterations: row.required("iterations")?,
                seconds: row.required::<Finite>("seconds")?.0,
                stopped_by: row.text("stopped_by"),
                warnings: row.text("message"),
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
        from_csv_text(self.raw(column)).into()
    }

    fn optional<T: FromStr>(&self, column: &str) -> Result<Option<T>, Bad> {
        (!self.raw(column).is_empty()).then(|| self.required(column)).transpose()
    }

    fn required<T: FromStr>(&self, column: &str) -> Result<T, Bad> {
        let cell = self.raw(column);
        cell.parse().map_err(|_| Bad::Row(format!("{cell:?} is not a valid {column}")))
    }
}

/// A value as a CSV cell, which is empty for none.
pub(super) fn cell(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) type Column = (&'static str, fn(&Record) -> String);

/// The columns of a file of runs. Four of them exist only in a study of Table 2.
pub(super) fn columns(table2: bool) -> impl Iterator<Item = &'static Column> + Clone {
    const TABLE2_ONLY: [&str; 4] = ["problem", "optimum", "found_optimum", "l_above_optimum"];
    const ALL: &[Column] = &[
        ("instance", |r| csv_text(&r.subject.name).into()),
        ("problem", |r| cell(r.subject.problem)),
        ("jobs", |r| cell(r.subject.jobs)),
        ("machines", |r| csv_text(&r.subject.machines).into()),
        ("method", |r| r.label.method.to_string()),
        ("variant", |r| cell(r.label.variant)),
        ("status", |r| r.status().into()),
        ("stopped_by", |r| r.figure(|f| Some(csv_text(&f.stopped_by).into_owned()))),
        ("makespan", |r| cell(r.makespan())),
        ("lower_bound", |r| cell(r.lower_bound())),
        ("gap_percent", |r| r.figure(|f| f.gap_percent().map(rounded))),
        ("lagrangian_value", |r| r.figure(|f| f.lagrangian_value)),
        ("dg_percent", |r| r.figure(|f| f.dg_percent().map(rounded))),
        ("optimum", |r| r.figure(|f| f.optimum)),
        ("found_optimum", |r| r.figure(|f| f.found_optimum().map(u8::from))),
        ("l_above_optimum", |r| r.figure(|f| f.l_above_optimum().map(u8::from))),
        ("iterations", |r| r.figure(|f| Some(f.iterations))),
        ("seconds", |r| r.figure(|f| Some(f.seconds))),
        ("message", |r| csv_text(r.message()).into()),
        ("settings", |r| csv_text(&r.settings).into()),
        ("instance_digest", |r| csv_text(&r.subject.digest).into()),
        ("study", |r| csv_text(&r.place.study).into()),
        ("run", |r| r.place.run.to_string()),
        ("runs", |r| r.place.runs.to_string()),
        ("version", |r| csv_text(&r.version).into()),
        ("format", |_| FORMAT.to_string()),
    ];
    ALL.iter().filter(move |(name, _)| table2 || !TABLE2_ONLY.contains(name))
}
