//! From an xlsx, xls or ods workbook to a grid for each sheet.

mod archive;
mod sheet;

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, DataRef, Dimensions, Ods, Range, Reader, Sheet, SheetType, SheetVisible, Xls, XlsError,
    XlsOptions, Xlsx, XlsxFormulaMetadata,
};

use super::error::ReadErrorKind::{Invalid, Options, Unrecognised};
use super::error::{ReadError, quote, quote_all};
use super::grid::Grid;
use super::{ReadOptions, limits, number, order};
use archive::Archive;
use sheet::SheetBuilder;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The sheet that the options name, or else all of them.
pub(super) fn sheets(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Grid>, ReadError> {
    let wanted = options.sheet.as_deref();
    let read = || {
        if !bytes.starts_with(ZIP) {
            return xls(bytes, wanted);
        }
        match archive::inspect(bytes)? {
            Archive::Xlsx => xlsx(bytes, wanted),
            Archive::Ods { merged } => ods(bytes, &merged, wanted),
        }
    };
    // The workbook library indexes by what a damaged file says, and a study must outlive that.
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("it cannot be parsed")))
}

fn damaged(cause: impl std::fmt::Display) -> ReadError {
    Invalid.because(format!("the workbook is damaged: {}", quote(&cause.to_string())))
}

fn xlsx(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Grid>, ReadError> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(book.sheets_metadata().to_vec(), wanted, |_, name| {
        let mut sheet = SheetBuilder::new(&book.merge_cells_by_sheet_name(name).map_err(damaged)?);
        // Cell by cell: one stray cell far away must not cost the whole area up to it.
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let value = match (cell.value, cell.formula) {
                (DataRef::Empty, Some(XlsxFormulaMetadata::Normal { formula })) => {
                    Data::String(format!("={formula}"))
                }
                (DataRef::Empty, Some(_)) => Data::String("=…".into()),
                (value, _) => value.into(),
            };
            sheet.push(cell.pos, &value)?;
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
        from_range(&book.worksheet_range(name).map_err(damaged)?, &merged)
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
        from_range(&book.worksheet_range(name).map_err(damaged)?, merged)
    })
}

fn from_range(range: &Range<Data>, merged: &[Dimensions]) -> Result<Grid, ReadError> {
    let mut sheet = SheetBuilder::new(merged);
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        sheet.push((top.saturating_add(row as u32), left.saturating_add(column as u32)), value)?;
    }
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
        order::find(&names, wanted).or_else(by_number).ok_or_else(|| {
            let (wanted, names) = (quote(wanted), quote_all(&names));
            Options.because(format!("--sheet {wanted} is none of the sheets, which are {names}"))
        })
    });
    let chosen = chosen.transpose()?;
    let (mut grids, mut cells, mut text) = (Vec::new(), 0, 0);
    for (index, sheet) in sheets.iter().enumerate() {
        if sheet.typ != SheetType::WorkSheet || chosen.is_some_and(|chosen| chosen != index) {
            continue;
        }
        let mut grid =
            read(index, &sheet.name).map_err(|error| error.in_sheet(Some(&sheet.name)))?;
        (cells, text) = (cells + grid.size().0, text + grid.size().1);
        limits::CELLS.check(cells).and_then(|()| limits::TEXT.check(text))?;
        grid.sheet = Some(sheet.name.clone());
        grid.hidden = sheet.visible != SheetVisible::Visible;
        grids.push(grid);
    }
    Ok(grids)
}
