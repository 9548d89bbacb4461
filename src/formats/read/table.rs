//! Choosing between a long and a wide table, and between the sheets of a workbook.

use super::error::ReadErrorKind::{Ambiguous, Options, Unrecognised};
use super::error::{ReadError, quote, quote_all};
use super::grid::{Grid, Row};
use super::{Layout, Loaded, PREAMBLE, ReadOptions, long, number, order, roster, wide};

pub(super) fn read(grid: &Grid, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let read = || {
        if grid.height() == 0 {
            return Err(Unrecognised.because("every cell is empty"));
        }
        let names_columns = options.columns.len() > 1;
        let crossed =
            |header| long::Crossed::find(grid, header).filter(|_| options.transpose != Some(true));
        let mut found = match options.layout {
            Some(Layout::Wide) if names_columns || wide::is_as_written(grid) => {
                wide::read(grid, options)
            }
            Some(Layout::Wide) => {
                crossed(None).map_or_else(|| wide::read(grid, options), |table| table.read(options))
            }
            None if options.columns.len() == 1 || !names_columns && wide::is_as_written(grid) => {
                wide::read(grid, options)
            }
            None if !names_columns => {
                let header = long::find_header(grid);
                match crossed(header) {
                    Some(table) => table.read(options),
                    None if header.is_none() => wide::read(grid, options),
                    None => long::read(grid, header, options),
                }
            }
            None | Some(Layout::Long) => long::read(grid, long::find_header(grid), options),
            Some(_) => Err(Options.because("a workbook takes --format long or --format wide")),
        }?;
        let is_header = |name: &&String| {
            grid.rows().flat_map(Row::cells).any(|cell| order::find(&[cell.text], name).is_some())
        };
        if let Some(name) = options.ignored.iter().find(|name| !is_header(name)) {
            return Err(
                Options.because(format!("--ignore names {}, which is no header", quote(name)))
            );
        }
        if let Some(sheet) = &grid.sheet {
            found.layout = format!("sheet {}, {}", quote(sheet), found.layout);
        }
        found.notes.extend(
            options.instance.as_ref().map(|_| "--instance does not apply to a table".into()),
        );
        found.finish(options)
    };
    read().map_err(|error| error.in_sheet(grid.sheet.as_deref()))
}

/// Reads the one sheet that can be meant. A table with a fault counts too, so that a typo in the
/// right sheet never leads to reading a wrong one.
pub(super) fn choose_sheet(sheets: &[Grid], options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut filled: Vec<_> = sheets.iter().filter(|sheet| sheet.height() > 0).collect();
    match (sheets, &filled[..]) {
        ([only], _) | (_, &[only]) => return read(only, options),
        (_, []) => return Err(Unrecognised.because("the workbook is empty")),
        _ => {}
    }
    // Hidden sheets, and then lists of one column of figures, count only if nothing else does.
    let rank = |sheet: &Grid| {
        let is_table = options.columns.len() > 1
            || long::find_header(sheet).is_some()
            || wide::is_matrix(sheet);
        (!is_table, sheet.hidden)
    };
    filled.sort_by_cached_key(|sheet| rank(sheet));
    let name = |sheet: &Grid| sheet.sheet.clone().unwrap_or_default();
    let mut first_refusal = None;
    for peers in filled.chunk_by(|a, b| rank(a) == rank(b)) {
        let (mut names, mut chosen) = (Vec::new(), None);
        for sheet in peers {
            match read(sheet, options) {
                Err(error) if error.kind() == Unrecognised => {
                    _ = first_refusal.get_or_insert(error)
                }
                result => {
                    names.push(name(sheet));
                    chosen = Some((sheet, result));
                }
            }
        }
        match chosen {
            Some((sheet, result)) if names.len() == 1 => {
                return with_others(result?, sheet, &filled, options);
            }
            Some(_) => {
                let names = quote_all(names);
                return Err(Ambiguous.because(format!(
                    "several sheets hold a table, {names}: choose one with --sheet NAME"
                )));
            }
            None => {}
        }
    }
    let names = quote_all(filled.iter().map(|sheet| name(sheet)));
    let example = first_refusal.map(|error| format!(" (in {error})")).unwrap_or_default();
    Err(Unrecognised.because(format!(
        "none of the sheets {names} holds a table of times; --sheet chooses one{example}"
    )))
}

/// Takes the numbers of machines from another sheet that lists them, and names the sheets whose
/// figures play no part.
fn with_others(
    mut loaded: Loaded,
    chosen: &Grid,
    sheets: &[&Grid],
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let (mut notes, mut passed) = (Vec::new(), Vec::new());
    for sheet in sheets.iter().filter(|sheet| sheet.sheet != chosen.sheet && !sheet.hidden) {
        let (shop, name) = (loaded.instance(), sheet.sheet.as_deref().unwrap_or_default());
        let stages: Vec<_> = shop.stages().collect();
        let is_open =
            options.machines.is_empty() && (0..stages.len()).all(|i| shop.machines(i).len() == 1);
        let mut rows = (0..sheet.height().min(PREAMBLE)).filter(|_| is_open);
        let has_figure = |row: &Row| row.cells().any(|cell| number::is_time(cell.text));
        if let Some(counts) = rows.find_map(|index| roster::counts(sheet, index, &stages)) {
            loaded = read(chosen, &options.clone().with_machines(counts))?;
            notes.push(format!("the numbers of machines are from sheet {}", quote(name)));
        } else if sheet.rows().take(PREAMBLE).filter(has_figure).count() > 1 {
            passed.push(name);
        }
    }
    if !passed.is_empty() {
        notes
            .push(format!("only one sheet is read: left out the figures in {}", quote_all(passed)));
    }
    Ok(loaded.with_notes(notes))
}
