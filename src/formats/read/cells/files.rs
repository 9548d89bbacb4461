//! Files and folders. A folder is a workbook whose sheets are its files.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::grid::Grid;
use super::{decode, delimited, workbook};
use crate::formats::read::advice::ReadOption;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::{Io, Options, Unrecognised};
use crate::formats::read::limits;
use crate::formats::read::message::{Ignored, Notes, quote, quote_all};
use crate::formats::read::notation::text;
use crate::formats::read::options::ReadOptions;
use crate::formats::read::place::Sheet;

const EXTENSIONS: &str = "csv tsv txt tab xlsx xlsm xls ods";

/// The content of a file that is within the limit.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, ReadError> {
    let read = || {
        let file =
            File::open(path).map_err(|error| Io.because(format!("cannot open it: {error}")))?;
        let size = file.metadata().map_or(0, |about| about.len());
        read_all(file, usize::try_from(size).unwrap_or(usize::MAX))
    };
    read().map_err(|error| error.in_file(&path.display().to_string()))
}

pub(crate) fn read_all(source: impl Read, expected: usize) -> Result<Vec<u8>, ReadError> {
    limits::FILE.check(expected)?;
    let mut bytes = Vec::with_capacity(expected);
    (source.take(limits::FILE.most as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Io.because(format!("cannot read it: {error}")))?;
    limits::FILE.check(bytes.len())?;
    Ok(bytes)
}

/// The sheets of a workbook, or the one grid in a text.
pub(crate) fn grids(
    bytes: &[u8],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Grid>, ReadError> {
    if workbook::is_workbook(bytes) {
        return workbook::sheets(bytes, options.sheet.as_deref());
    }
    Ok(vec![delimited::grid(&decode::decode(bytes, options, notes)?)?])
}

/// The grids of the tables and workbooks that lie directly in a folder, in the order of their names.
pub(crate) fn folder(
    path: &Path,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Grid>, ReadError> {
    let (mut grids, mut passed, mut bytes_read) = (Vec::new(), Ignored::default(), 0);
    let (files, whole) = (listing(path)?, ReadOptions { sheet: None, ..options.clone() });
    for (file, is_file) in &files {
        let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
        let is_named = |name: &String| text::find(&[file, stem], name).is_some();
        if !is_file || !text::listed(EXTENSIONS, &extension.to_lowercase()) {
            passed.add(file);
            continue;
        } else if !options.sheet.as_ref().is_none_or(is_named) {
            continue;
        }
        let sheet = Sheet { name: stem.into(), file: Some(file.clone()), is_text: true };
        if options.ignored.iter().any(is_named) {
            grids.push(Grid::named(sheet));
            continue;
        }
        let (bytes, mut own) = (read_file(&path.join(file))?, Notes::default());
        bytes_read += bytes.len();
        limits::FILE.check(bytes_read)?;
        let found = self::grids(&bytes, &whole, &mut own).map_err(|error| {
            error.in_sheet(Some(&sheet)).advise(ReadOption::Ignore.set(file), "to leave it out")
        })?;
        notes.extend(own.0.into_iter().map(|note| note.after(&sheet.to_string())));
        let is_alone = found.iter().filter(|grid| grid.height() > 0).count() == 1;
        for mut grid in found {
            let inner = grid.sheet.take();
            let is_text = inner.is_none();
            let name = inner.filter(|_| !is_alone).map_or(stem.into(), |inner| inner.name);
            grid.sheet = Some(Sheet { name, is_text, ..sheet.clone() });
            grids.push(grid);
        }
        limits::SHEETS.check(grids.len())?;
        limits::CELLS.check(grids.iter().map(|grid| grid.size().0).sum())?;
        limits::TEXT.check(grids.iter().map(|grid| grid.size().1).sum())?;
    }
    notes.extend(passed.note("other item").filter(|_| options.sheet.is_none()));
    match &options.sheet {
        _ if !grids.is_empty() => Ok(grids),
        Some(wanted) => {
            let names = quote_all(files.iter().map(|file| &file.0));
            let cause = format!("{} is none of the files, which are {names}", quote(wanted));
            Err(Options.because(cause).about(ReadOption::Sheet))
        }
        None => Err(Unrecognised.because("the folder has no CSV file and no workbook")),
    }
}

/// Each name, and whether it is that of a plain file. Hidden files and a spreadsheet's locks are
/// no part of what the user put there.
fn listing(path: &Path) -> Result<Vec<(String, bool)>, ReadError> {
    let failed = |error| Io.because(format!("cannot list it: {error}"));
    let mut files = Vec::new();
    for entry in fs::read_dir(path).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.starts_with(['.', '~']) {
            files.push((name, entry.path().is_file()));
            limits::SHEETS.check(files.len())?;
        }
    }
    files.sort();
    Ok(files)
}
