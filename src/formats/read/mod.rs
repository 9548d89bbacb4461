//! Reading instances from the files that people keep. `docs/files.md` describes the layouts.
//!
//! Bytes become a [`Grid`] of cells or lines of numbers, a layout turns those into a
//! [`Draft`], and the draft is validated into an [`Instance`].

mod attributes;
mod benchmark;
mod decode;
mod delimited;
mod draft;
mod error;
mod grid;
mod grouping;
mod limits;
mod loaded;
mod long;
mod number;
mod options;
mod order;
mod pools;
mod roster;
mod table;
mod times;
mod wide;
mod words;
mod workbook;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use draft::Draft;
use error::ReadErrorKind::{Invalid, Io, Options, Unrecognised};
pub use error::{ReadError, ReadErrorKind};
use error::{counted, quote_all};
pub use loaded::Loaded;
pub use options::{DecimalMark, Layout, ReadOptions, Zero};
pub(super) use {
    error::quote,
    grid::{Cell, Grid, Row},
    times::TimeReader,
    words::{Role, role},
};

/// How many filled rows may stand above a table's header.
const PREAMBLE: usize = 200;

/// Reads an instance from a file: a long or wide table as text or in a workbook, our JSON, or
/// benchmark text. The layout is detected from the content, whatever the file is called.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Loaded, ReadError> {
    parse_instance(&read_file(path)?, &path.display().to_string(), options)
}

/// Reads an instance from a stream, such as standard input, which messages call `name`.
/// It stops at the limit for a file's size.
pub fn read_instance_from(
    source: impl Read,
    name: &str,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    parse_instance(&read_all(source, 0).map_err(|error| error.in_file(name))?, name, options)
}

/// Reads an instance from a file's content, which messages call `name`.
///
/// ```
/// use flowbound::formats::{ReadOptions, parse_instance};
///
/// let table = "Job;Stage;Machine;Time\nJ1;Cut;Saw A;12\nJ1;Cut;Saw B;15,5\nJ1;Paint;Booth;8\n";
/// let loaded = parse_instance(table.as_bytes(), "shop.csv", &ReadOptions::default())?;
/// assert_eq!(loaded.summary(), "long table, 1 job, machines per stage: Cut 2, Paint 1");
/// assert_eq!(loaded.instance().time(0, 0, 1), Some("15.5".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_instance(
    bytes: &[u8],
    name: &str,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    parse(bytes, options).map_err(|error| error.in_file(name))
}

fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Loaded, ReadError> {
    limits::FILE.check(bytes.len())?;
    check_options(options)?;
    if workbook::is_workbook(bytes) {
        return table::choose_sheet(&workbook::sheets(bytes, options)?, options);
    }
    let mut notes = Vec::new();
    let text = decode::decode(bytes, options, &mut notes)?;
    notes.extend(options.sheet.as_ref().map(|_| "--sheet does not apply to a text".into()));
    Ok(parse_text(&text, options)?.with_notes(notes))
}

fn parse_text(text: &str, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let content = grid::trim(text);
    let as_table = || table::read(&delimited::grid(text)?, options);
    let opens_json = |bracket: char, next: [char; 2]| {
        content.strip_prefix(bracket).is_some_and(|rest| rest.trim_start().starts_with(next))
    };
    match options.layout {
        _ if content.is_empty() => Err(Unrecognised.because("the file is empty")),
        Some(Layout::Long | Layout::Wide) => as_table(),
        Some(Layout::Json) => json(text, options),
        Some(_) => benchmark::read(text, options)?.finish(options),
        None if opens_json('{', ['"', '}']) || opens_json('[', ['{', '[']) => json(text, options),
        None if content.starts_with('<') && content.ends_with('>') => Err(Unrecognised
            .because("this is HTML or XML: open it in a spreadsheet, and save it as xlsx or CSV")),
        None if options.columns.is_empty() && benchmark::is_benchmark(text) => {
            match benchmark::read(text, options) {
                // A table with numbers for names looks much the same.
                Err(error)
                    if error.kind() == Unrecognised && text.contains(['\t', ',', ';', '|']) =>
                {
                    as_table().or(Err(error))
                }
                found => found?.finish(options),
            }
        }
        None => as_table(),
    }
}

fn json(text: &str, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let instance = super::json::parse_instance(text).map_err(|error| Invalid.because(error))?;
    if !options.stage_order.is_empty() || !options.machines.is_empty() {
        return Err(
            Options.because("JSON states its own stages: drop --stage-order and --machines")
        );
    }
    let doubts = instance.doubts();
    Ok(Loaded::new(instance, "JSON".into()).with_notes(doubts))
}

fn check_options(options: &ReadOptions) -> Result<(), ReadError> {
    let most = crate::limits::DECIMALS;
    if options.round.is_some_and(|decimals| decimals > most) {
        return Err(Options.because(format!("--round keeps at most {most} decimals")));
    } else if options.machines.contains(&0) {
        return Err(Options.because("--machines must give each stage at least 1 machine"));
    }
    Ok(())
}

/// The content of a file that is within the limit.
pub(super) fn read_file(path: &Path) -> Result<Vec<u8>, ReadError> {
    let read = || {
        let file =
            File::open(path).map_err(|error| Io.because(format!("cannot open it: {error}")))?;
        let size = file.metadata().map_or(0, |about| about.len());
        read_all(file, usize::try_from(size).unwrap_or(usize::MAX))
    };
    read().map_err(|error| error.in_file(&path.display().to_string()))
}

fn read_all(source: impl Read, expected: usize) -> Result<Vec<u8>, ReadError> {
    limits::FILE.check(expected)?;
    let mut bytes = Vec::with_capacity(expected);
    (source.take(limits::FILE.most as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Io.because(format!("cannot read it: {error}")))?;
    limits::FILE.check(bytes.len())?;
    Ok(bytes)
}

/// The sheets of a workbook, or the one table in a text.
pub(super) fn grids(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Grid>, ReadError> {
    check_options(options)?;
    if workbook::is_workbook(bytes) {
        return workbook::sheets(bytes, options);
    }
    Ok(vec![delimited::grid(&decode::decode(bytes, options, &mut Vec::new())?)?])
}

/// What a layout found in a file.
struct Found {
    draft: Draft,
    layout: String,
    notes: Vec<String>,
}

impl Found {
    fn finish(self, options: &ReadOptions) -> Result<Loaded, ReadError> {
        Ok(Loaded::new(self.draft.finish(options)?, self.layout).with_notes(self.notes))
    }
}

/// The labels of rows or columns that were left out, for a note.
#[derive(Default)]
struct Ignored<'a>(Vec<&'a str>);

impl<'a> Ignored<'a> {
    fn add(&mut self, label: &'a str) {
        self.0.push(label);
    }

    fn note(&self, what: &str) -> Option<String> {
        let count = self.0.len();
        (count > 0).then(|| format!("left out {}: {}", counted(count, what), quote_all(&self.0)))
    }
}
