//! The files that a command writes: checked before the work, and never over an input or each other.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use flowbound::formats::{ChartFormat, OutputFile, OutputFormat, WriteError, terminal_text};

use super::{Failure, note, print};

/// Hands out a command's [`Output`]s.
#[derive(Default)]
pub struct Outputs {
    inputs: Vec<PathBuf>,
    taken: Vec<PathBuf>,
    stdout_taken: bool,
}

/// A file that can be written, or standard output.
pub struct Output(Option<OutputFile>);

fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether a file of a folder is read as a part of its shop.
fn is_table(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["csv", "tsv", "txt", "tab", "xlsx", "xlsm", "xls", "ods"]
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it))
}

impl Outputs {
    /// No output may be one of these files, under any name.
    pub fn protecting(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let mut outputs = Self::default();
        inputs.into_iter().for_each(|input| outputs.protect(input.as_ref()));
        outputs
    }

    /// Protects one more file, or the files of a folder, from the outputs that are prepared after it.
    pub fn protect(&mut self, input: &Path) {
        let entries = std::fs::read_dir(input).into_iter().flatten().flatten();
        self.inputs.extend(entries.map(|entry| entry.path()).filter(|path| is_table(path)));
        self.inputs.push(if is_dash(input) { "/dev/stdin".into() } else { input.into() });
    }

    /// Checks that `path` can be written. `-` is standard output.
    pub fn prepare(&mut self, path: &Path) -> Result<Output, Failure> {
        if is_dash(path) || path == Path::new("/dev/stdout") {
            if std::mem::replace(&mut self.stdout_taken, true) {
                return Err(Failure::input("only one output can go to standard output"));
            }
            return Ok(Output(None));
        }
        let (file, shown) = (OutputFile::prepare(path).map_err(Failure::input)?, path.display());
        if self.inputs.iter().any(|input| file.would_replace(input)) {
            return Err(Failure::input(format_args!(
                "{shown} is an input of this command, and is never written over: choose another name"
            )));
        }
        if self.taken.iter().any(|other| file.would_replace(other)) {
            return Err(Failure::input(format_args!(
                "two outputs would be written to {shown}: give each its own name"
            )));
        }
        self.taken.push(path.into());
        Ok(Output(Some(file)))
    }

    /// The same for a table, whose format is given by its extension.
    pub fn prepare_table(&mut self, path: &Path) -> Result<(Output, OutputFormat), Failure> {
        let output = self.prepare(path)?;
        Ok((output, OutputFormat::from_path(path).map_err(Failure::input)?))
    }

    /// The same for a chart.
    pub fn prepare_chart(&mut self, path: &Path) -> Result<(Output, ChartFormat), Failure> {
        let output = self.prepare(path)?;
        Ok((output, ChartFormat::from_path(path).map_err(Failure::input)?))
    }

    /// Whether one of the outputs is standard output.
    pub fn use_stdout(&self) -> bool {
        self.stdout_taken
    }
}

impl Output {
    /// Writes the whole output, and says so.
    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
        let Some(file) = &self.0 else { return print_file(bytes.as_ref()) };
        file.write(bytes.as_ref()).map_err(Failure::other)?;
        note(format_args!("Wrote {}", file.path().display()));
        Ok(())
    }

    /// The same for what one of the library's writers returned.
    pub fn write_made(&self, bytes: Result<Vec<u8>, WriteError>) -> Result<(), Failure> {
        self.write(bytes?)
    }
}

/// A byte order mark only helps a spreadsheet, and control codes in names must not reach a terminal.
fn print_file(bytes: &[u8]) -> Result<(), Failure> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if !io::stdout().is_terminal() {
        return print(bytes);
    }
    let text = String::from_utf8_lossy(bytes);
    print(text.split('\n').map(terminal_text).collect::<Vec<_>>().join("\n"))
}

/// Joins the results of several writes. One that fails stops no other, and each failure is told.
pub fn finish(writes: impl IntoIterator<Item = Result<(), Failure>>) -> Result<(), Failure> {
    let mut failures: Vec<_> = writes.into_iter().filter_map(Result::err).collect();
    let last = failures.pop();
    failures.iter().for_each(super::console::error);
    last.map_or(Ok(()), Err)
}
