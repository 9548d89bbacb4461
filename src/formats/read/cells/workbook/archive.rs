//! Measuring a zipped workbook before the workbook library unpacks it.

use std::io::{BufRead, BufReader, Cursor};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::damage::damaged;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::Unrecognised;
use crate::formats::read::limits;

pub(crate) enum Archive {
    Xlsx {
        /// A program that calculates nothing wrote it, and left 0 for each formula's result.
        is_uncalculated: bool,
    },
    /// With each sheet's merged ranges, which the workbook library does not report.
    Ods { merged: Vec<Vec<Dimensions>> },
}

pub(crate) fn inspect(bytes: &[u8]) -> Result<Archive, ReadError> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The claimed sizes can be trusted: the zip library stops at a part that outgrows its own.
    let mut total = 0_usize;
    for index in 0..zip.len() {
        let part = zip.by_index_raw(index).map_err(damaged)?;
        let size = usize::try_from(part.size()).unwrap_or(usize::MAX);
        total = total.saturating_add(size);
        limits::UNPACKED.check(total)?;
        if part.name_raw().ends_with(b"styles.xml") {
            limits::STYLES.check(size)?;
        }
    }
    let is_book = |name: &[u8]| name.to_ascii_lowercase().ends_with(b"workbook.xml");
    let book = zip.file_names_raw().position(is_book);
    if let Some(index) = book {
        let about =
            std::io::read_to_string(zip.by_index(index).map_err(damaged)?).unwrap_or_default();
        let marks = ["fullCalcOnLoad=\"1\"", "fullCalcOnLoad=\"true\""];
        return Ok(Archive::Xlsx {
            is_uncalculated: marks.iter().any(|mark| about.contains(mark)),
        });
    }
    let content = zip.by_name("content.xml").map_err(|_| {
        Unrecognised
            .because("this archive is no xlsx or ods workbook: unpack it, or save it as xlsx")
    })?;
    Ok(Archive::Ods { merged: measure_ods(BufReader::new(content))? })
}

/// In ods, a few bytes can repeat a cell a billion times, and the library expands them all.
fn measure_ods(content: impl BufRead) -> Result<Vec<Vec<Dimensions>>, ReadError> {
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut measure) = (Vec::new(), Measure::default());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => measure.open(&tag)?,
            Event::Text(text) => measure.add_text(text.len())?,
            Event::GeneralRef(_) => measure.add_text(4)?,
            Event::Eof => return Ok(measure.merged),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Measure {
    merged: Vec<Vec<Dimensions>>,
    /// The rows and the columns that the current cell stands for.
    rows: std::ops::Range<usize>,
    columns: std::ops::Range<usize>,
    /// Up to the last filled row and column of the current sheet.
    extent: (usize, usize),
    earlier_area: usize,
    text: usize,
}

impl Measure {
    fn open(&mut self, tag: &BytesStart) -> Result<(), ReadError> {
        let attributes = || tag.attributes().with_checks(false).clone().flatten();
        let count = |name: &str| {
            let given = attributes().find(|attribute| attribute.key.0 == name);
            let count = given.map_or(Ok(1), |attribute| attribute.value.parse::<u32>());
            count.map(|count| count.max(1) as usize).map_err(damaged)
        };
        match tag.name().0 {
            "table:table" => {
                self.merged.push(Vec::new());
                limits::SHEETS.check(self.merged.len())?;
                self.earlier_area += self.extent.0 * self.extent.1;
                (self.rows, self.columns, self.extent) = Default::default();
            }
            "table:table-row" => {
                self.rows = self.rows.end
                    ..self.rows.end.saturating_add(count("table:number-rows-repeated")?);
                self.columns = 0..0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let first = self.columns.end;
                self.columns = first..first.saturating_add(count("table:number-columns-repeated")?);
                let holds_value = |key: &str| key.contains("value") || key == "table:formula";
                let values = attributes().filter(|attribute| holds_value(attribute.key.0));
                if let Some(length) = values.map(|attribute| attribute.value.len()).max() {
                    self.extent = (self.rows.end, self.extent.1.max(self.columns.end));
                    let area = self.extent.0.saturating_mul(self.extent.1);
                    limits::AREA.check(self.earlier_area.saturating_add(area))?;
                    self.add_text(length)?;
                    self.merge(
                        count("table:number-rows-spanned")?,
                        count("table:number-columns-spanned")?,
                    );
                }
            }
            "text:s" => self.add_text(count("text:c")?)?,
            "text:p" | "text:tab" | "text:line-break" => self.add_text(1)?,
            _ => {}
        }
        Ok(())
    }

    fn add_text(&mut self, length: usize) -> Result<(), ReadError> {
        // Text between the rows, such as indentation, is not repeated with them.
        let is_filled = self.extent.0 == self.rows.end && self.extent.1 >= self.columns.end;
        let copies = if is_filled { self.rows.len().saturating_mul(self.columns.len()) } else { 1 };
        self.text = self.text.saturating_add(length.saturating_mul(copies));
        limits::TEXT.check(self.text)
    }

    fn merge(&mut self, height: usize, width: usize) {
        let last =
            |first: usize, count: usize| u32::try_from(first + count - 1).unwrap_or(u32::MAX);
        if let Some(merged) = self.merged.last_mut().filter(|_| height > 1 || width > 1) {
            let column = self.columns.start;
            merged.extend(self.rows.clone().map(|row| Dimensions {
                start: (row as u32, column as u32),
                end: (last(row, height), last(column, width)),
            }));
        }
    }
}
