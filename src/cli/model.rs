//! `flowbound model`: the MILP as a file.

use std::path::{Path, PathBuf};

use clap::Args;
use flowbound::{Instance, Model, ModelError, ModelFormat, Variant};

use super::input::InputArgs;
use super::outputs::Outputs;
use super::{Failure, goal};

#[derive(Args)]
#[command(after_help = "\
Examples:
  flowbound model shop.csv -o model.lp
  flowbound model shop.csv --tighten -o model.mps
  flowbound model shop.csv --stage 2 --multipliers 0.3,0.1 -o stage.lp")]
pub struct ModelArgs {
    /// The shop; - is standard input
    file: PathBuf,
    /// Where to write: .lp or .mps; - is standard output, as .lp
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Add time windows, an M per pair, load rows and symmetry breaking to the full model
    #[arg(long, conflicts_with = "stage")]
    tighten: bool,
    /// Write this stage's subproblem instead of the full model: its number from 1, or its name
    #[arg(long, value_name = "I", allow_negative_numbers = true)]
    stage: Option<String>,
    /// The subproblem's variant: sound or paper
    #[arg(long, default_value = "sound", requires = "stage")]
    variant: Variant,
    /// The subproblem's multipliers: one for all, one for each stage but the last, or one for
    /// each job of each of those stages
    #[arg(long, value_name = "U,U,..", default_value = "0.1", requires = "stage")]
    #[arg(value_delimiter = ',', allow_negative_numbers = true)]
    multipliers: Vec<f64>,
    #[command(flatten)]
    input: InputArgs,
}

impl ModelArgs {
    pub fn run(self) -> Result<(), Failure> {
        let format = format_of(&self.output)?;
        let output = Outputs::protecting([&self.file]).prepare(&self.output)?;
        let instance = self.input.load(&self.file)?;
        goal::warn_if_undated(&instance);
        let model = match &self.stage {
            Some(stage) => {
                let stage = find_stage(&instance, stage)?;
                Model::subproblem(&instance, stage, self.variant, &self.multipliers)
            }
            None if self.tighten => Model::tightened(&instance),
            None => Model::full(&instance),
        };
        output.write(model.to_text(format).map_err(|error| match error {
            ModelError::Multipliers(_) => Failure::input(format_args!("--{error}")),
            ModelError::Highs(_) => Failure::other(error),
            _ => Failure::input(error),
        })?)
    }
}

fn format_of(path: &Path) -> Result<ModelFormat, Failure> {
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "lp" => Ok(ModelFormat::Lp),
        Some(extension) if extension == "mps" => Ok(ModelFormat::Mps),
        None if path == Path::new("-") || path.starts_with("/dev") => Ok(ModelFormat::Lp),
        _ => Err(Failure::input(format_args!(
            "cannot tell the format of {}: end its name with .lp or .mps",
            path.display()
        ))),
    }
}

/// A number comes before a name, since the model's own names count the stages that way.
fn find_stage(instance: &Instance, text: &str) -> Result<usize, Failure> {
    let stages = instance.stages().len();
    let numbered = text.parse::<usize>().ok().filter(|number| (1..=stages).contains(number));
    numbered.map(|number| number - 1).or_else(|| instance.stage_index(text)).ok_or_else(|| {
        Failure::input(format_args!(
            "--stage must be a number from 1 to {stages} or a stage's name, not {text:?}"
        ))
    })
}
