//! The flags that say how to read an instance.

use std::io;
use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use flowbound::formats::{
    Advice, DateOrder, DecimalMark, Layout, Loaded, ReadError, ReadOption, ReadOptions,
    ScheduleError, Zero, read_instance, read_instance_from, terminal_text,
};
use flowbound::{Instance, Moment, Objective, TimeUnit};

use super::{Failure, console};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading the shop")]
pub struct InputArgs {
    /// The file's layout, if it is not to be detected
    #[arg(id = "input-format", long = "format", value_name = "LAYOUT", ignore_case = true)]
    layout: Option<Layout>,
    /// A long table's columns, by header or number; one name alone is a wide table's job column
    #[arg(long, value_name = "JOB,STAGE,MACHINE,TIME", value_delimiter = ',')]
    columns: Vec<String>,
    /// Sheets, columns or rows to leave out
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Machines at each stage, such as 2,3,2, where the file does not group them
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    machines: Vec<usize>,
    /// The rows are stages or machines, and the columns are jobs
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "true")]
    transpose: Option<bool>,
    /// All the stages, in the order in which jobs visit them
    #[arg(long, value_name = "STAGE,...", value_delimiter = ',')]
    stage_order: Vec<String>,
    /// What a 0 beside positive times means
    #[arg(long, value_name = "MEANING", ignore_case = true)]
    zero: Option<Zero>,
    /// Read only this sheet of a workbook, or this file of a folder
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// One of a benchmark file's instances, by name or number from 1
    #[arg(id = "input-instance", long = "instance", value_name = "N")]
    instance: Option<String>,
    /// The text's encoding, such as windows-1256 or gbk
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The decimal mark, where a time such as 1.250 leaves it open
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<DecimalMark>,
    /// Round the times to this many decimals, 0 to 6
    #[arg(long, value_name = "DECIMALS")]
    round: Option<u32>,
    /// Keep apart names that differ only in letter case or spacing
    #[arg(long)]
    exact_names: bool,
    /// A machine's name at two stages is two machines, and not one that serves both
    #[arg(long)]
    separate_machines: bool,
    /// The date and time of time 0, such as "2027-03-04 06:00"; the plan is then dated
    #[arg(long, value_name = "DATETIME")]
    begin: Option<Moment>,
    /// The unit of the figures that state none
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    unit: Option<TimeUnit>,
    /// Times are for one piece, and are multiplied by the quantity, where no header says so
    #[arg(long)]
    per_unit: bool,
    /// What comes first in a date such as 03/04/2027, where the file does not show it
    #[arg(long, value_name = "ORDER", ignore_case = true)]
    dates: Option<DateOrder>,
    /// What to minimise [default: the shop's own goal, or else makespan]
    #[arg(long, value_name = "GOAL", value_parser = objective_parser(), ignore_case = true)]
    objective: Option<Objective>,
}

pub fn objective_parser() -> impl TypedValueParser<Value = Objective> {
    PossibleValuesParser::new(Objective::ALL.iter().map(|it| it.name()))
        .try_map(|name| name.parse())
}

impl InputArgs {
    pub fn options(&self) -> ReadOptions {
        fn set<T>(
            options: ReadOptions,
            value: Option<T>,
            with: fn(ReadOptions, T) -> ReadOptions,
        ) -> ReadOptions {
            value.into_iter().fold(options, with)
        }
        let options = ReadOptions::default()
            .with_columns(&self.columns)
            .with_ignored(&self.ignore)
            .with_machines(self.machines.iter().copied())
            .with_stage_order(&self.stage_order)
            .with_exact_names(self.exact_names)
            .with_separate_machines(self.separate_machines)
            .with_per_unit(self.per_unit);
        let options = set(options, self.begin, ReadOptions::with_begin);
        let options = set(options, self.unit, ReadOptions::with_unit);
        let options = set(options, self.dates, ReadOptions::with_dates);
        let options = set(options, self.objective, ReadOptions::with_objective);
        let options = set(options, self.layout, ReadOptions::with_layout);
        let options = set(options, self.transpose, ReadOptions::with_transpose);
        let options = set(options, self.zero, ReadOptions::with_zero);
        let options = set(options, self.sheet.as_ref(), ReadOptions::with_sheet);
        let options = set(options, self.instance.as_ref(), ReadOptions::with_instance);
        let options = set(options, self.encoding.as_ref(), ReadOptions::with_encoding);
        let options = set(options, self.decimal, ReadOptions::with_decimal);
        set(options, self.round, ReadOptions::with_round)
    }

    /// Reads a file, or standard input for `-`, and says what was read.
    pub fn load(&self, path: &Path) -> Result<Instance, Failure> {
        Ok(self.read(path)?.into_instance())
    }

    /// The same, with the account of the file.
    pub fn read(&self, path: &Path) -> Result<Loaded, Failure> {
        let (name, loaded) = if path == Path::new("-") {
            let name = "standard input";
            (name.into(), read_instance_from(io::stdin().lock(), name, &self.options())?)
        } else {
            (path.to_string_lossy(), read_instance(path, &self.options())?)
        };
        console::note(format_args!("Read {}: {}", terminal_text(&name), loaded.summary()));
        for message in loaded.messages() {
            if message.is_warning() {
                console::warn(message.worded(&flag));
            } else {
                console::note(format_args!("note: {}", message.worded(&flag)));
            }
        }
        Ok(loaded)
    }
}

/// An option of the reader, as it is typed on the command line.
fn flag(advice: &Advice) -> String {
    let name = advice.option().name().replace('_', "-");
    match advice.value_text() {
        Some(value) if advice.option() == ReadOption::Transpose || value.starts_with('-') => {
            format!("--{name}={value}")
        }
        Some(value) => format!("--{name} {value}"),
        None => format!("--{name}"),
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::input(error.worded(&flag))
    }
}

impl From<ScheduleError> for Failure {
    fn from(error: ScheduleError) -> Self {
        match error {
            ScheduleError::Unreadable(error) => error.into(),
            other => Self::input(other),
        }
    }
}
