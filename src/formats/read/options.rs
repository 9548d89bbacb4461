//! What a user can say about a file, where its content does not tell.

use clap::ValueEnum;

use super::advice::{Advice, ReadOption};
use super::notation::text;
use crate::shop::{Clock, Moment, Objective, TimeUnit};

/// The layout of an instance file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Layout {
    /// A table with a row for each job and machine
    Long,
    /// A table with a row for each job, or for each stage
    Wide,
    /// Flowbound's own JSON
    Json,
    /// Carlier–Néron and Fernandez-Viagas–Framinan: machines per stage, then a row per stage
    #[value(alias = "framinan")]
    Carlier,
    /// Naderi: machines per stage, then a row per job
    Naderi,
    /// Taillard: a row per machine
    Taillard,
    /// OR-Library and VRF: a row per job, with pairs of machine and time
    #[value(alias = "vrf", alias = "or-library")]
    Orlib,
    /// FJSPLIB: a row per job, with each operation's machines and times
    #[value(alias = "fjs", alias = "fjsp")]
    Fjsplib,
}

/// What a time of 0 means, where the job has positive times at the same stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Zero {
    /// That machine cannot do the job
    Ineligible,
    /// The job skips the stage
    Skip,
}

/// The decimal mark. The other of the two separates thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What comes first in a date such as 03/04/2027.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum DateOrder {
    /// 31/12/2027
    DayFirst,
    /// 12/31/2027
    MonthFirst,
}

/// How to read a file. By default, everything is detected from the content.
///
/// ```
/// use flowbound::formats::{ReadOptions, parse_instance};
///
/// let table = b"Job,M1,M2,M3\nTable,12,15.5,8\nChair,-,6,7.5\n";
/// let options = ReadOptions::default().with_machines([2, 1]);
/// let loaded = parse_instance(table, "shop.csv", &options)?;
/// assert_eq!(loaded.instance().stages().len(), 2);
/// # Ok::<(), flowbound::formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    pub(super) layout: Option<Layout>,
    pub(super) columns: Vec<String>,
    pub(super) ignored: Vec<String>,
    pub(super) machines: Vec<usize>,
    pub(super) transpose: Option<bool>,
    pub(super) sheet: Option<String>,
    pub(super) instance: Option<String>,
    pub(super) encoding: Option<String>,
    pub(super) decimal: Option<DecimalMark>,
    pub(super) round: Option<u32>,
    pub(super) zero: Option<Zero>,
    pub(super) stage_order: Vec<String>,
    pub(super) exact_names: bool,
    pub(super) separate_machines: bool,
    pub(super) begin: Option<Moment>,
    pub(super) unit: Option<TimeUnit>,
    pub(super) per_unit: bool,
    pub(super) dates: Option<DateOrder>,
    pub(super) objective: Option<Objective>,
}

fn strings(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

impl ReadOptions {
    /// Reads the file in this layout.
    pub fn with_layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Names the job, stage, machine and time columns of a long table, by header or by number
    /// from 1. The stage or the machine may be empty, and `Order+Line` names a job by two columns.
    /// One name alone is a wide table's job column.
    pub fn with_columns(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: strings(columns), ..self }
    }

    /// Leaves out the sheets, columns and rows that have these names.
    pub fn with_ignored(self, headers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { ignored: strings(headers), ..self }
    }

    /// Gives the number of machines at each stage. It groups a file's machines into stages or,
    /// where the file has one time for each stage, gives each stage identical machines.
    pub fn with_machines(self, counts: impl IntoIterator<Item = usize>) -> Self {
        Self { machines: counts.into_iter().collect(), ..self }
    }

    /// Says whether the rows are stages or machines (`true`), or jobs (`false`).
    pub fn with_transpose(self, transpose: bool) -> Self {
        Self { transpose: Some(transpose), ..self }
    }

    /// Chooses a workbook's sheet, by name or by number from 1.
    pub fn with_sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// Chooses one of a benchmark file's instances, by name or by number from 1.
    pub fn with_instance(self, instance: impl Into<String>) -> Self {
        Self { instance: Some(instance.into()), ..self }
    }

    /// Names the encoding of a text without a byte-order mark, such as `windows-1256` or `gbk`.
    pub fn with_encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Gives the decimal mark.
    pub fn with_decimal(self, mark: DecimalMark) -> Self {
        Self { decimal: Some(mark), ..self }
    }

    /// Rounds the times of a table or benchmark text to this many decimals, at most 6.
    pub fn with_round(self, decimals: u32) -> Self {
        Self { round: Some(decimals), ..self }
    }

    /// Says what a 0 beside positive times means.
    pub fn with_zero(self, zero: Zero) -> Self {
        Self { zero: Some(zero), ..self }
    }

    /// Lists all the stages, in the order in which jobs visit them.
    pub fn with_stage_order(self, stages: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { stage_order: strings(stages), ..self }
    }

    /// Keeps apart all names that differ, if only in letter case or spacing.
    pub fn with_exact_names(self, exact_names: bool) -> Self {
        Self { exact_names, ..self }
    }

    /// Takes a name that stands at two stages as two machines, and not as one that serves both.
    pub fn with_separate_machines(self, separate_machines: bool) -> Self {
        Self { separate_machines, ..self }
    }

    /// Gives the moment of time 0. A shop with dates, shifts or holidays needs it.
    pub fn with_begin(self, begin: Moment) -> Self {
        Self { begin: Some(begin), ..self }
    }

    /// Gives the unit of the times that state none.
    pub fn with_unit(self, unit: TimeUnit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// Takes times as those of one piece, to be multiplied by the quantity, where no header says.
    pub fn with_per_unit(self, per_unit: bool) -> Self {
        Self { per_unit, ..self }
    }

    /// Says whether a date such as 03/04/2027 starts with its day or its month.
    pub fn with_dates(self, order: DateOrder) -> Self {
        Self { dates: Some(order), ..self }
    }

    /// Sets the shop's goal, in place of the file's. The goal decides whether a doubt about due
    /// dates or weights ends the reading, or only leaves them out.
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective: Some(objective), ..self }
    }

    /// The clock, if both its begin and its unit are given.
    pub fn clock(&self) -> Option<Clock> {
        Some(Clock::new(self.begin?, self.unit?))
    }

    pub(crate) fn date_order(&self) -> Option<DateOrder> {
        self.dates
    }

    /// Whether the user has asked to leave out what has this name.
    pub(super) fn ignores(&self, name: &str) -> bool {
        !self.ignored.is_empty() && !name.is_empty() && text::find(&self.ignored, name).is_some()
    }

    /// These options, once the user has followed some advice. `None` if it has no definite value.
    pub(super) fn following(&self, advice: &Advice) -> Option<Self> {
        fn choice<T: ValueEnum>(values: &[String]) -> Option<T> {
            T::from_str(values.first()?, true).ok()
        }
        let (next, values) = (self.clone(), advice.values());
        let listed = Some(values).filter(|values| !values.is_empty());
        Some(match advice.option() {
            _ if advice.is_example() => return None,
            ReadOption::Format => next.with_layout(choice(values)?),
            ReadOption::Columns => next.with_columns(listed?),
            ReadOption::Ignore => next.with_ignored(self.ignored.iter().chain(listed?)),
            ReadOption::Machines => next.with_machines(listed?.iter().flat_map(|it| it.parse())),
            ReadOption::Transpose => next.with_transpose(values != ["false"]),
            ReadOption::StageOrder => next.with_stage_order(listed?),
            ReadOption::Zero => next.with_zero(choice(values)?),
            ReadOption::Sheet => next.with_sheet(values.first()?),
            ReadOption::Decimal => next.with_decimal(choice(values)?),
            ReadOption::Round => next.with_round(values.first()?.parse().ok()?),
            ReadOption::ExactNames => next.with_exact_names(true),
            ReadOption::SeparateMachines => next.with_separate_machines(true),
            ReadOption::Unit => next.with_unit(choice(values)?),
            ReadOption::PerUnit => next.with_per_unit(true),
            ReadOption::Dates => next.with_dates(choice(values)?),
            _ => return None,
        })
    }
}
