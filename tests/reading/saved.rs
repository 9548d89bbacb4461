//! Encodings, delimiters, quotes and line endings.

use encoding_rs::{GBK, WINDOWS_1251, WINDOWS_1252, WINDOWS_1256};
use flowbound::formats::csv_text;

use crate::*;

#[test]
fn any_delimiter_and_line_ending_will_do() {
    for delimiter in [",", ";", "\t", "|", ", ", " ; ", ",\t", "   "] {
        for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
            let table = PLAIN.replace(',', delimiter).replace('\n', ending);
            assert_eq!(read(&table), SHOP, "{table:?}");
        }
    }
    assert_eq!(
        read(format!("sep=;\r\nA, b, c\r\n{}", PLAIN.replace(',', ";").replace('.', ","))),
        SHOP
    );
    assert_eq!(read(format!("sep=~\n{}", PLAIN.replace(',', "~"))), SHOP);
}

#[test]
fn numbers_in_a_title_make_no_benchmark_text() {
    assert_eq!(read(format!("2024\n14\n{PLAIN}")), SHOP);
}

#[test]
fn a_markdown_table_is_a_table() {
    let rows: Vec<_> =
        PLAIN.lines().map(|row| format!("| {} |\n", row.replace(',', " | "))).collect();
    assert_eq!(read(format!("{}|---|---|---|--:|\n{}", rows[0], rows[1..].concat())), SHOP);
}

#[test]
fn lines_are_counted_as_an_editor_counts_them() {
    for ending in ["\n", "\r\n", "\r"] {
        let table = format!("\n\"Two\nlines\"\n\n{}", PLAIN.replace("Booth,8", "Booth,?"));
        assert_eq!(refused_with(table.replace('\n', ending), &auto(), &[]).line(), Some(8));
    }
}

#[test]
fn quotes_are_honoured_and_must_be_closed() {
    let table = "job, stage, machine, time\n\"A, \"\"b\"\"\", \"Cut, fine\", 5\" saw, \"2\"\n";
    assert_eq!(read(table), "Cut, fine[5\" saw]; A, \"b\" 2");
    let open = PLAIN.replace("Booth,8", "Booth,8,\"rush");
    refused(&open, &["line 4", "quotation mark"]);
    refused(open.replace("Saw,3", "Saw,3,\"late"), &["line 4", "quotation mark"]);
}

#[test]
fn unicode_is_known_with_or_without_its_mark() {
    for mark in ["", "\u{feff}"] {
        let table = format!("{mark}{}", PLAIN.replace("Desk", "Größe میز"));
        let shop = SHOP.replace("Desk", "Größe میز");
        assert_eq!(read(&table), shop);
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read(table.encode_utf16().flat_map(bytes).collect::<Vec<_>>()), shop);
        }
    }
    assert_eq!(read(PLAIN.replace("12", "\u{a0}12\u{200f}").replace("Saw,3", "Saw\u{a0},3")), SHOP);
}

#[test]
fn code_pages_are_guessed_or_named() {
    for (encoding, label, name) in [
        (WINDOWS_1252, "latin-1", "Gehäuse"),
        (WINDOWS_1251, "cp1251", "Письменный стол"),
        (WINDOWS_1256, "Windows_1256", "سفارش اول"),
        (GBK, "cp936", "加工工件一号"),
    ] {
        let table = encoding.encode(&PLAIN.replace("Desk", name)).0.into_owned();
        assert_eq!(read(&table), SHOP.replace("Desk", name));
        assert!(notes(&table).contains("--encoding"));
        assert_eq!(read_with(&table, &auto().with_encoding(label)), SHOP.replace("Desk", name));
    }
    refused_with(PLAIN, &auto().with_encoding("klingon"), &["--encoding \"klingon\""]);
}

#[test]
fn a_stray_byte_does_not_garble_every_name() {
    let table = [PLAIN.replace("Desk", "Tür").as_bytes(), b"St\xfchl,Cut,Saw,1\n"].concat();
    refused(table, &["line 9", "UTF-8", "--encoding"]);
}

#[test]
fn what_was_escaped_reads_back() {
    for name in ["=1+1", "-", "+A", "@x", "\tB", " =C ", "'=D", "'t Hoekje"] {
        let table = format!("job,stage,machine,time\n\"{}\",Cut,Saw,1\n", csv_text(name));
        assert_eq!(read(table), format!("Cut[Saw]; {name} 1"));
    }
}

#[test]
fn other_files_are_called_what_they_are() {
    refused("", &["shop: the file is empty"]);
    refused("job,stage,machine,time\n", &["no rows"]);
    refused("Dear Ann,\nhere it is.\n", &["no times"]);
    refused("<html><table></table></html>", &["HTML"]);
    refused(b"\x1f\x8b\x08\x00\x00\x00\xff\xfe", &["neither a text"]);
    refused("{\"format\": 2}", &["format 2"]);
}
