//! Past a limit, a file is refused, and the limit is named.

use std::fs::File;

use flowbound::formats::{ReadErrorKind::Limit, read_instance, read_instance_from};

use crate::workbooks::{ods, zipped};
use crate::*;

#[test]
fn a_large_or_endless_file_is_not_read_to_its_end() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.csv");
    File::create(&path).unwrap().set_len(129 << 20).unwrap();
    let endless = read_instance_from(std::io::repeat(b'a'), "pipe", &auto());
    for error in [read_instance(&path, &auto()).unwrap_err(), endless.unwrap_err()] {
        assert!(error.to_string().ends_with("past the limit of 128 MiB for the size of a file"));
    }
}

#[test]
fn a_workbook_is_measured_before_it_is_unpacked() {
    let claiming = |size: u32| {
        let mut book = zipped(&[("content.xml", &[b' '; 1000])]);
        let entry = book.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        book[entry + 24..][..4].copy_from_slice(&size.to_le_bytes());
        book
    };
    assert_eq!(refused(claiming(1 << 30), &["128 MiB for an unpacked workbook"]), Limit);
    refused(claiming(10), &["damaged", "larger than"]);
}

#[test]
fn ods_repeats_are_counted_before_they_are_expanded() {
    let long = "a".repeat(1000);
    for (rows, limit) in [
        (r#"<r times="1000000"><c times="16000" number="1"/></r>"#.into(), "5000000 cells"),
        (
            r#"<r times="900000"><c/></r><r><c times="9000"/><c number="1"/></r>"#.into(),
            "5000000 cells",
        ),
        (format!(r#"<r times="1000"><c times="1000" text="{long}"/></r>"#), "128 MiB"),
    ] {
        assert_eq!(refused(ods(&rows), &[limit]), Limit);
    }
}

#[test]
fn a_shop_past_a_limit_is_refused() {
    let rows = |count, row: fn(usize) -> String| {
        format!("job,stage,machine,time\n{}", (0..count).map(row).collect::<String>())
    };
    for (file, limit) in [
        (rows(100_001, |k| format!("J{k},S,M,1\n")), "100000 jobs"),
        (rows(501, |k| format!("J,S{k},M,1\n")), "500 stages"),
        (rows(5_001, |k| format!("J,S,M{k},1\n")), "5000 machines"),
        (rows(4_000, |k| format!("J{k},S,M{k},1\n")), "jobs times machines"),
        (rows(1, |_| format!("{},S,M,1", "J".repeat(1001))), "1000 characters"),
        (rows(1, |_| "J,S,M,1000000001".into()), "1000000000 for a processing time"),
        (rows(1, |_| "J,S,M,1e300".into()), "limit"),
        (rows(1, |_| ",".repeat(300_000)), "200000 columns"),
        ("2 1\n18446744073709551615\n1 2".into(), "5000 machines"),
        ("1 99999999999\n1 1 1 5".into(), "5000 machines"),
        ("99999999999 99999999999\n1 2 3".into(), "100000 jobs"),
    ] {
        assert_eq!(refused(file, &[limit]), Limit, "{limit}");
    }
    let many = auto().with_machines([usize::MAX, usize::MAX]);
    refused_with("Job,Cut,Paint\nDesk,1,2", &many, &["5000 machines"]);
}
