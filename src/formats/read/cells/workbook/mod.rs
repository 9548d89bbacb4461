//! From an xlsx, xls or ods workbook to a grid for each sheet.

mod archive;
mod damage;
mod sheet;

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    CellType, Data, DataRef, Dimensions, Ods, Range, Reader, Sheet, SheetType, SheetVisible, Xls,
    XlsError, XlsOptions, Xlsx, XlsxFormulaMetadata,
};

use super::grid::Grid;
use crate::formats::read::advice::ReadOption;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::{Options, Unrecognised};
use crate::formats::read::message::{quote, quote_all};
use crate::formats::read::notation::{number, text};
use crate::formats::read::{limits, place};
use archive::Archive;
use damage::damaged;
use sheet::SheetBuilder;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// Refuses a zipped workbook that would be past a limit once it is unpacked.
pub(crate) fn measure(bytes: &[u8]) -> Result<(), ReadError> {
    archive::inspect(bytes).map(drop)
}

/// The sheet that is wanted, or else all of them.
pub(crate) fn sheets(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Grid>, ReadError> {
    let read = || {
        if !bytes.starts_with(ZIP) {
            return xls(bytes, wanted);
        }
        match archive::inspect(bytes)? {
            Archive::Xlsx { is_uncalculated } => xlsx(bytes, is_uncalculated, wanted),
            Archive::Ods { merged } => ods(bytes, &merged, wanted),
        }
    };
    // The workbook library indexes by what a damaged file says, and a study must outlive that.
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("it cannot be parsed")))
}

fn xlsx(bytes: &[u8], is_uncalculated: bool, wanted: Option<&str>) -> Result<Vec<Grid>, ReadError> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(book.sheets_metadata().to_vec(), wanted, |_, name| {
        let mut sheet = SheetBuilder::new(&book.merge_cells_by_sheet_name(name).map_err(damaged)?);
        // Cell by cell: one stray cell far away must not cost the whole area up to it.
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let is_unsaved = match cell.value {
                DataRef::Empty => true,
                DataRef::Float(0.0) | DataRef::Int(0) => is_uncalculated,
                _ => false,
            };
            match cell.formula.filter(|_| is_unsaved) {
                Some(XlsxFormulaMetadata::Normal { formula }) => {
                    sheet.push_unsaved(cell.pos, &formula)?
                }
                Some(_) => sheet.push_unsaved(cell.pos, "…")?,
                None => sheet.push(cell.pos, &cell.value.into())?,
            }
        }
        sheet.finish()
    })
}

fn xls(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Grid>, ReadError> {
    let mut options = XlsOptions::default();
    options.max_cells = limits::AREA.most;
    let has_stream = |name: &str| {
        let name: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
        bytes.chunks(128).any(|entry| entry.starts_with(&name))
    };
    let mut book =
        Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
            XlsError::CellLimitExceeded { .. } => limits::AREA.passed(),
            _ if matches!(error, XlsError::Password) || has_stream("EncryptedPackage") => {
                Unrecognised.because("the workbook has a password: save a copy without it")
            }
            _ => damaged(error),
        })?;
    each_sheet(book.sheets_metadata().to_vec(), wanted, |_, name| {
        let merged = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
        let formulas = book.worksheet_formula(name).unwrap_or_default();
        from_range(&book.worksheet_range(name).map_err(damaged)?, &formulas, &merged)
    })
}

fn ods(
    bytes: &[u8],
    merged: &[Vec<Dimensions>],
    wanted: Option<&str>,
) -> Result<Vec<Grid>, ReadError> {
    let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(book.sheets_metadata().to_vec(), wanted, |index, name| {
        let merged = merged.get(index).map_or(&[][..], Vec::as_slice);
        let formulas = book.worksheet_formula(name).unwrap_or_default();
        from_range(&book.worksheet_range(name).map_err(damaged)?, &formulas, merged)
    })
}

/// These formats save an empty text for a formula that was never calculated. One may truly give
/// an empty text, so the formulas count as unsaved only if none of them has a result.
fn from_range(
    range: &Range<Data>,
    formulas: &Range<String>,
    merged: &[Dimensions],
) -> Result<Grid, ReadError> {
    fn placed<T: CellType>(range: &Range<T>) -> impl Iterator<Item = ((u32, u32), &T)> {
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().map(move |(row, column, value)| {
            ((top.saturating_add(row as u32), left.saturating_add(column as u32)), value)
        })
    }
    let has_result = |at| range.get_value(at).is_some_and(|value| !value.to_string().is_empty());
    let is_calculated = placed(formulas).any(|(at, _)| has_result(at));
    let mut unsaved = placed(formulas).filter(|_| !is_calculated).peekable();
    let mut sheet = SheetBuilder::new(merged);
    for (at, value) in placed(range) {
        while let Some((at, formula)) = unsaved.next_if(|formula| formula.0 <= at) {
            sheet.push_unsaved(at, formula)?;
        }
        sheet.push(at, value)?;
    }
    unsaved.try_for_each(|(at, formula)| sheet.push_unsaved(at, formula))?;
    sheet.finish()
}

fn each_sheet(
    sheets: Vec<Sheet>,
    wanted: Option<&str>,
    mut read: impl FnMut(usize, &str) -> Result<Grid, ReadError>,
) -> Result<Vec<Grid>, ReadError> {
    limits::SHEETS.check(sheets.len())?;
    let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let chosen = wanted.map(|wanted| {
        let by_number = || number::whole(wanted)?.checked_sub(1).filter(|&k| k < names.len());
        text::find(&names, wanted).or_else(by_number).ok_or_else(|| {
            let (wanted, names) = (quote(wanted), quote_all(&names));
            Options
                .because(format!("{wanted} is none of the sheets, which are {names}"))
                .about(ReadOption::Sheet)
        })
    });
    let chosen = chosen.transpose()?;
    let (mut grids, mut cells, mut text) = (Vec::new(), 0, 0);
    for (index, sheet) in sheets.iter().enumerate() {
        if sheet.typ != SheetType::WorkSheet || chosen.is_some_and(|chosen| chosen != index) {
            continue;
        }
        let own = place::Sheet { name: sheet.name.clone(), file: None, is_text: false };
        let mut grid = read(index, &sheet.name).map_err(|error| error.in_sheet(Some(&own)))?;
        (cells, text) = (cells + grid.size().0, text + grid.size().1);
        limits::CELLS.check(cells).and_then(|()| limits::TEXT.check(text))?;
        grid.sheet = Some(own);
        grid.hidden = sheet.visible != SheetVisible::Visible;
        grids.push(grid);
    }
    Ok(grids)
}
