//! `flowbound template`.

use std::path::PathBuf;

use clap::Args;
use flowbound::formats::{OutputFormat, write_template};

use super::Failure;
use super::outputs::Outputs;

#[derive(Args)]
#[command(after_help = "\
Examples:
  flowbound template shop.xlsx
  flowbound solve shop.xlsx --gantt chart.html")]
pub struct TemplateArgs {
    /// The workbook to write, as .xlsx; it must not exist yet
    file: PathBuf,
}

impl TemplateArgs {
    pub fn run(self) -> Result<(), Failure> {
        let shown = self.file.display();
        if OutputFormat::from_path(&self.file).ok() != Some(OutputFormat::Xlsx) {
            return Err(Failure::input(format_args!(
                "the template is a workbook, so {shown} must end in .xlsx"
            )));
        } else if self.file.exists() {
            return Err(Failure::input(format_args!(
                "{shown} exists, and may hold your shop: choose another name"
            )));
        }
        Outputs::default().prepare(&self.file)?.write_made(write_template())
    }
}
