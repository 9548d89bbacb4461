//! `flowbound check`.

use std::path::PathBuf;

use clap::Args;
use flowbound::check;
use flowbound::formats::{ScheduleError, terminal_text, write_gantt};

use super::input::InputArgs;
use super::outputs::{Outputs, finish};
use super::schedule::{ScheduleArgs, refuse_two_dashes};
use super::{Failure, note, print};

#[derive(Args)]
#[command(after_help = "\
Examples:
  flowbound check shop.csv schedule.csv
  flowbound check shop.csv edited.xlsx --gantt chart.html

The exit code is 0 for a feasible schedule, 1 for one that is not, and 2 if a file cannot be read.")]
pub struct CheckArgs {
    /// The shop; - is standard input
    file: PathBuf,
    /// A table with job, stage, machine, start and end, or a JSON result; - is standard input
    schedule: PathBuf,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    /// Draw the schedule, if it is feasible, as .svg or .html
    #[arg(long, value_name = "FILE")]
    gantt: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    reading: ScheduleArgs,
}

impl CheckArgs {
    pub fn run(self) -> Result<(), Failure> {
        refuse_two_dashes(&self.file, &self.schedule)?;
        let mut outputs = Outputs::protecting([&self.file, &self.schedule]);
        if self.json {
            outputs.prepare("-".as_ref())?;
        }
        let gantt = self.gantt.as_deref().map(|path| outputs.prepare_chart(path)).transpose()?;
        let instance = self.input.load(&self.file)?;
        let schedule = match self.reading.load(&self.schedule, Some(&instance), &self.input)? {
            Ok(schedule) => schedule,
            Err(ScheduleError::BeforeZero(early)) => {
                return self.fail(&early.violations(&instance));
            }
            Err(error) => return Err(Failure::input(error)),
        };
        let violations: Vec<_> =
            check(&instance, &schedule).iter().map(ToString::to_string).collect();
        if !violations.is_empty() {
            return self.fail(&violations);
        }

        let drawn =
            gantt.map(|(to, format)| to.write(write_gantt(&instance, &schedule, None, format)));
        let makespan = schedule.makespan();
        let verdict = format!("The schedule is feasible, and its makespan is {makespan}.");
        let printed = if self.json {
            print(json(&makespan.to_string(), &[]))
        } else if outputs.use_stdout() {
            note(verdict);
            Ok(())
        } else {
            print(verdict + "\n")
        };
        finish(drawn.into_iter().chain([printed]))
    }

    fn fail(&self, violations: &[String]) -> Result<(), Failure> {
        let lines = violations.iter().map(|violation| terminal_text(violation) + "\n");
        print(if self.json { json("null", violations) } else { lines.collect() })?;
        let (count, plural) = (violations.len(), if violations.len() == 1 { "" } else { "s" });
        Err(Failure::other(format_args!("the schedule is not feasible: {count} violation{plural}")))
    }
}

/// The makespan comes as text, to keep its exact digits.
fn json(makespan: &str, violations: &[String]) -> String {
    let feasible = violations.is_empty();
    let violations: serde_json::Value =
        violations.iter().map(|text| serde_json::json!({ "text": terminal_text(text) })).collect();
    format!(
        "{{\"format\": 1, \"feasible\": {feasible}, \"makespan\": {makespan}, \"violations\": {violations}}}\n"
    )
}
