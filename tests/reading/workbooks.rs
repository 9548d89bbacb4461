//! Workbooks: xlsx, xls and ods.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use zip::write::SimpleFileOptions;

use crate::*;

/// A sheet with these lines of comma-separated cells, from B2 on.
pub fn sheet(name: &str, table: &str) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).unwrap();
    for (line, row) in table.lines().zip(1..) {
        for (text, column) in line.split(',').zip(1..) {
            match text.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, text).unwrap(),
            };
        }
    }
    sheet
}

pub fn xlsx(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut book = Workbook::new();
    sheets.into_iter().for_each(|sheet| book.push_worksheet(sheet));
    book.save_to_buffer().unwrap()
}

/// A workbook of named sheets.
pub fn book(sheets: &[(&str, &str)]) -> Vec<u8> {
    xlsx(sheets.iter().map(|(name, table)| sheet(name, table)))
}

pub fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A workbook with these rows, in which `<r`, `<c` and `times=` are short for the ods words.
pub fn ods(rows: &str) -> Vec<u8> {
    let rows = rows
        .replace("<r times=", "<r table:number-rows-repeated=")
        .replace(" times=", " table:number-columns-repeated=")
        .replace(" text=", " office:value-type=\"string\" office:string-value=")
        .replace(" number=", " office:value-type=\"float\" office:value=")
        .replace("<r", "<table:table-row")
        .replace("</r", "</table:table-row")
        .replace("<c", "<table:table-cell");
    let content = format!("<table:table table:name=\"Times\">{rows}</table:table>");
    zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b""),
        ("content.xml", content.as_bytes()),
    ])
}

#[test]
fn the_one_sheet_with_a_table_is_found() {
    let mut old = sheet("Old", &PLAIN.replace("12", "13"));
    old.set_hidden(true);
    let notes = sheet("Notes", "Setting,Value\nWeek,14\nShifts,2");
    let book = xlsx([notes, sheet("Empty", ""), old, sheet("Times", PLAIN)]);
    assert_eq!(read(&book), SHOP);
    assert!(load(&book, &auto()).summary().starts_with("sheet \"Times\", long table"));
    assert_eq!(read_with(&book, &auto().with_sheet("old")), SHOP.replace("12", "13"));
    refused_with(&book, &auto().with_sheet("May"), &["\"May\"", "\"Times\""]);
}

#[test]
fn a_typo_never_leads_to_another_sheet() {
    let book = xlsx([sheet("May", &PLAIN.replace("12", "1Z")), sheet("June", PLAIN)]);
    refused(&book, &["\"May\", \"June\"", "--sheet"]);
    refused_with(&book, &auto().with_sheet("May"), &["shop, sheet \"May\", cell E3", "1Z"]);
    assert_eq!(read_with(&book, &auto().with_sheet("2")), SHOP);
    let book =
        xlsx([sheet("Times", "Desk,5,6\nChair,7,8"), sheet("Due", "Job,Day\nDesk,3\nChair,4")]);
    refused(book, &["sheet \"Times\"", "no header"]);
}

#[test]
fn merged_cells_hold_for_all_that_they_cover() {
    let mut wide = sheet("Times", ",,,Paint\n,Saw,Laser,Booth\nDesk,,,8\nChair,1.125,6,7.5");
    let plain = Format::new();
    wide.merge_range(1, 1, 2, 1, "Job", &plain).unwrap();
    wide.merge_range(1, 2, 1, 3, "Cut", &plain).unwrap();
    wide.merge_range(3, 2, 3, 3, "", &plain).unwrap().write(3, 2, 12).unwrap();
    assert_eq!(read(xlsx([wide])), "Cut[Saw,Laser] Paint[Booth]; Desk 12,12|8; Chair 1.125,6|7.5");

    let mut long = sheet("Times", PLAIN);
    long.merge_range(5, 1, 6, 1, "Chair", &plain).unwrap();
    assert_eq!(read(xlsx([long])), SHOP);
}

#[test]
fn durations_are_seconds_and_dates_are_no_times() {
    let book = |cells: [(f64, &str); 2]| {
        let mut sheet = sheet("Times", "job,Cut/Saw,Cut/Laser\nDesk");
        for ((days, format), column) in cells.into_iter().zip(2..) {
            sheet
                .write_with_format(2, column, days, &Format::new().set_num_format(format))
                .unwrap();
        }
        xlsx([sheet])
    };
    assert_eq!(
        read(book([(44.5 / 1440.0, "h:mm:ss"), (1.25, "[h]:mm")])),
        "Cut[Saw,Laser]; Desk 2670,108000"
    );
    refused(book([(12.0, "0"), (45413.0, "d-mmm")]), &["cell D3", "2024-05-01"]);
}

#[test]
fn a_formula_gives_its_result() {
    let book = |result: &str| {
        let mut sheet = sheet("Times", PLAIN);

        sheet.write(2, 4, Formula::new("=3*4").set_result(result)).unwrap();
        xlsx([sheet])
    };
    assert_eq!(read(book("12.000000000000002")), SHOP);
    refused(book("#DIV/0!"), &["cell E3", "#DIV/0!"]);

    // Programs that write formulas often leave the result out.
    let mut zip = zip::ZipArchive::new(Cursor::new(book("777"))).unwrap();
    let parts: Vec<_> = (0..zip.len())
        .map(|index| {
            let part = zip.by_index(index).unwrap();
            let name = part.name().unwrap().into_owned();
            (name, std::io::read_to_string(part).unwrap().replace("<v>777</v>", "<v></v>"))
        })
        .collect();
    let parts: Vec<_> = parts.iter().map(|(name, xml)| (name.as_str(), xml.as_bytes())).collect();
    refused(zipped(&parts), &["=3*4", "no saved result"]);
    // Others save 0, and ask the spreadsheet to calculate when it opens the file.
    refused(book("0"), &["cell E3", "no saved result"]);
}

#[test]
fn a_value_under_a_merged_cell_is_not_read() {
    let mut wide = sheet("Times", "job,Cut/Saw,Cut/Laser,Paint/Booth\nDesk,,,8");
    wide.merge_range(2, 2, 2, 3, "", &Format::new()).unwrap();
    wide.write(2, 2, 12).unwrap().write(2, 3, 99).unwrap();
    assert_eq!(read(xlsx([wide])), "Cut[Saw,Laser] Paint[Booth]; Desk 12,12|8");
}

#[test]
fn a_far_cell_costs_nothing() {
    let mut sheet = sheet("Times", PLAIN);
    sheet.write(1_048_575, 16_383, "end").unwrap();
    assert_eq!(read(xlsx([sheet])), SHOP);
}

#[test]
fn ods_has_repeats_spans_and_durations() {
    let book = ods(r#"<r><c text="job"/><c text="Cut/A"/><c text="Cut/B"/><c times="16000"/></r>
        <r><c number="7"/><c times="2" office:value-type="time" office:time-value="PT01H00M05S"/></r>
        <r><c text="Desk"/><c text="0:00:09" table:number-columns-spanned="2"/></r>
        <r times="1048000"><c times="16384"/></r>"#);
    assert_eq!(read(book), "Cut[A,B]; 7 3605,3605; Desk 9,9");
}

#[test]
fn xls_is_read() {
    assert_eq!(read(include_bytes!("two-header-rows.xls")), SHOP);
}

#[test]
fn damage_is_reported() {
    let (new, old) = (xlsx([sheet("Times", PLAIN)]), include_bytes!("two-header-rows.xls"));
    refused(&new[..new.len() / 2], &["damaged"]);
    refused(&old[..600], &["damaged"]);
    refused(zipped(&[("shop.csv", PLAIN.as_bytes())]), &["no xlsx or ods"]);
}
