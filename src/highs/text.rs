//! A model as the text of an `.lp` or `.mps` file.

use super::program::Program;
use super::wrapper::HighsError;

/// HiGHS writes only to a file, in the format of its extension.
pub(crate) fn model_text(program: Program, extension: &str) -> Result<String, HighsError> {
    let no_file = |error| HighsError::new(format_args!("it needs a temporary file: {error}"));
    let folder = tempfile::tempdir().map_err(no_file)?;
    let path = folder.path().join(format!("model.{extension}"));
    let any_column = program.first_name().unwrap_or_default().to_owned();
    program.load()?.0.write(&path)?;
    let text = std::fs::read_to_string(&path).map_err(no_file)?.replace("\r\n", "\n");
    // HiGHS does not notice a full disk.
    match text.lines().next_back() {
        Some("end") => Ok(portable_lp(&text, &any_column)),
        Some("ENDATA") => Ok(text),
        _ => Err(HighsError::new("its temporary file was cut short; the disk may be full")),
    }
}

/// An `.lp` file of HiGHS, in the words that other solvers know too.
fn portable_lp(text: &str, any_column: &str) -> String {
    // Not every reader knows the sections that HiGHS leaves empty.
    text.replace("\ngen\nsemi\nend", "\nend")
        .replace("\nbin\nend", "\nend")
        // CBC takes `bin` for a variable, and then solves the relaxation.
        .replace("\nbin\n", "\nbinary\n")
        // GLPK refuses an objective with no term.
        .replace("\n obj: \nst\n", &format!("\n obj: +0 {any_column}\nst\n"))
}
