//! The flags that say how to read an instance.

use std::io;
use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use flowbound::formats::{
    DecimalMark, Layout, ReadError, ReadOptions, Zero, read_instance, read_instance_from,
    terminal_text,
};
use flowbound::{Instance, Objective};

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
    /// Columns or rows of a wide table to leave out
    #[arg(long, value_name = "HEADER,...", value_delimiter = ',')]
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
    /// A workbook's sheet, by name or number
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
            .with_exact_names(self.exact_names);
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
        let (name, loaded) = if path == Path::new("-") {
            let name = "standard input";
            (name.into(), read_instance_from(io::stdin().lock(), name, &self.options())?)
        } else {
            (path.to_string_lossy(), read_instance(path, &self.options())?)
        };
        console::note(format_args!("Read {}: {}", terminal_text(&name), loaded.summary()));
        for note in loaded.notes() {
            console::note(format_args!("note: {note}"));
        }
        let instance = loaded.into_instance();
        let objective = self.objective.unwrap_or(instance.objective());
        instance
            .with_objective(objective)
            .map_err(|error| Failure::input(format_args!("{name}: {error}")))
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::input(error)
    }
}
