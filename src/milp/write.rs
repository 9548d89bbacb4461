//! Models as the text of `.lp` and `.mps` files, with their rows named after the paper's.

use super::full::FullModel;
use super::program::Program;
use super::{Grid, HighsError, Subproblem};
use crate::shop::Tick;

/// The full model of the schedules that end within `horizon` steps.
pub(crate) fn full_model_text(
    grid: &Grid,
    horizon: Tick,
    tightened: bool,
    extension: &str,
) -> Result<String, HighsError> {
    let mut program = Program::named();
    FullModel::add(&mut program, grid, horizon, tightened);
    text(program, extension)
}

pub(crate) fn subproblem_text(problem: &Subproblem, extension: &str) -> Result<String, HighsError> {
    let mut program = Program::named();
    problem.add(&mut program, true);
    text(program, extension)
}

/// HiGHS writes only to a file, in the format of its extension.
fn text(program: Program, extension: &str) -> Result<String, HighsError> {
    let no_file = |error| HighsError::new(format_args!("it needs a temporary file: {error}"));
    let folder = tempfile::tempdir().map_err(no_file)?;
    let path = folder.path().join(format!("model.{extension}"));
    program.load()?.0.write(&path)?;
    let text = std::fs::read_to_string(&path).map_err(no_file)?.replace("\r\n", "\n");
    // HiGHS does not notice a full disk.
    match text.lines().next_back() {
        // Not every reader knows the sections that HiGHS leaves empty.
        Some("end" | "ENDATA") => Ok(text.replace("\ngen\nsemi\nend", "\nend")),
        _ => Err(HighsError::new("its temporary file was cut short; the disk may be full")),
    }
}
