//! A model as the text of an `.lp` or `.mps` file.

use super::program::Program;
use super::wrapper::HighsError;

/// HiGHS writes only to a file, in the format of its extension.
pub(crate) fn model_text(program: Program, extension: &str) -> Result<String, HighsError> {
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
