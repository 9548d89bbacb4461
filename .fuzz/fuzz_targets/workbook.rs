//! Workbooks. A zip's checksums would stop every mutation at the door, so XML is packed here, as
//! the content of an ods file or as the sheet of an xlsx file.
#![no_main]

use std::io::{Cursor, Write};

use flowbound::formats::ReadOptions;
use flowbound_fuzz::read;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const ROOT: &[u8] = br#"<Relationships><Relationship Id="a" Target="xl/workbook.xml"
    Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/>
    </Relationships>"#;
const BOOK: &[u8] = br#"<workbook><sheets><sheet name="Times" r:id="a"/></sheets></workbook>"#;
const LINKS: &[u8] = br#"<Relationships><Relationship Id="a" Target="worksheets/sheet1.xml"
    Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/>
    </Relationships>"#;
const STYLES: &[u8] = br#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="21"/>
    <xf numFmtId="46"/></cellXfs></styleSheet>"#;

fn pack(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in parts {
        zip.start_file(*name, stored).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let book = if data.starts_with(b"<table") {
        pack(&[
            ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", b""),
            ("content.xml", data),
        ])
    } else {
        pack(&[
            ("_rels/.rels", ROOT),
            ("xl/workbook.xml", BOOK),
            ("xl/_rels/workbook.xml.rels", LINKS),
            ("xl/styles.xml", STYLES),
            ("xl/worksheets/sheet1.xml", data),
        ])
    };
    read(&book, &ReadOptions::default());
});
