//! The ways in which a time is written.

use flowbound::formats::DecimalMark;

use crate::*;

/// A table with a job for each time.
fn table(delimiter: char, times: &[&str]) -> String {
    let rows = times.iter().enumerate().map(|(j, time)| format!("J{j},S,M,\"{time}\"\n"));
    let rows = rows.map(|row| row.replacen(',', &delimiter.to_string(), 3));
    "job,stage,machine,time\n".replace(',', &delimiter.to_string()) + &rows.collect::<String>()
}

#[track_caller]
fn values(table: String, options: &ReadOptions) -> String {
    let shop = load(table, options).into_instance();
    let times = (0..shop.jobs().len()).map(|j| shop.time(j, 0, 0).unwrap().to_string());
    times.collect::<Vec<_>>().join(" ")
}

#[test]
fn numbers_are_read_as_people_write_them() {
    for (delimiter, times, expected) in [
        (',', &["+5", ".5", "7.", "1.5E+02", "2.50", "1e3"][..], "5 0.5 7 150 2.5 1000"),
        (',', &["۴۴٫۵", "٢١", "１２．５", "۱٬۲۰۰", "۱٫۲۵۰"], "44.5 21 12.5 1200 1.25"),
        (',', &["1.250", "2"], "1.25 2"),
        (',', &["1,250", "2.5", "1,234,567.5"], "1250 2.5 1234567.5"),
        (',', &["1,250", "2,5"], "1.25 2.5"),
        (';', &["1.250", "2,5", "1.234,5"], "1250 2.5 1234.5"),
        (';', &["1.250", "2.5"], "1.25 2.5"),
        (';', &["1,250", "2"], "1.25 2"),
        (';', &["1 250", "1\u{202f}250,5", "1'250"], "1250 1250.5 1250"),
        ('\t', &["0,125", "2.5", "0.125"], "0.125 2.5 0.125"),
    ] {
        assert_eq!(values(table(delimiter, times), &auto()), expected);
    }
}

#[test]
fn decimals_or_thousands_are_asked_about() {
    for (delimiter, time, point, comma) in [
        (',', "1,250", "1250", "1.25"),
        (';', "1.250", "1.25", "1250"),
        ('\t', "1.250", "1.25", "1250"),
    ] {
        let table = table(delimiter, &[time]);
        refused(&table, &[time, "--decimal"]);
        assert_eq!(values(table.clone(), &auto().with_decimal(DecimalMark::Point)), point);
        assert_eq!(values(table, &auto().with_decimal(DecimalMark::Comma)), comma);
    }
    refused_with(
        table(';', &["2,5"]),
        &auto().with_decimal(DecimalMark::Point),
        &["2,5", "--decimal"],
    );
    refused(table(';', &["12 5"]), &["\"12 5\" is not a time"]);
    refused(table(';', &["1.5.2024"]), &["not a time"]);
}

#[test]
fn clock_times_and_units_become_the_smallest_unit() {
    for (times, expected, note) in [
        (&["0:44:30", "26:00:00", "0:00:01.5"][..], "2670 93600 1.5", "times are in seconds"),
        (&["1h30", "2 h 5 min", "1h 5m", "45m", "2 h"], "90 125 65 45 120", "times are in minutes"),
        (&["1:30", "0:05"], "90 5", "a time such as 1:30 counts as 90"),
        (&["12 min", "1.5h"], "12 90", "times are in minutes"),
        (&["12 min", "3min"], "12 3", ""),
    ] {
        assert_eq!(values(table(',', times), &auto()), expected);
        assert_eq!(notes(table(',', times)), note);
    }
    let units = "job,stage,machine,time,unit\nA,S,M,2,h\nB,S,M,5,min\n";
    assert_eq!(values(units.into(), &auto()), "120 5");
    assert_eq!(values(table(',', &["2 h", "5"]).replace("time", "time (min)"), &auto()), "120 5");
}

#[test]
fn forms_that_cannot_be_compared_are_refused() {
    refused(table(',', &["12", "0:30:00", "5"]), &["line 3", "0:30:00"]);
    refused(table(',', &["0:30:00", "1:30", "0:20:00"]), &["line 3", "1:30"]);
    refused(table(',', &["12", "2 h", "5"]), &["line 3", "2 h"]);
    refused(table(',', &["1:75:00"]), &["not a time"]);
    refused("job,stage,machine,time,unit\nA,S,M,2,h\nB,S,M,5,shifts\n", &["unit"]);
}

#[test]
fn float_noise_is_snapped() {
    let noisy = [
        "0.30000000000000004",
        "44.49999999999999",
        "44.9999999953434",
        "44.099998474121094",
        "1234567.1000000001",
    ];
    assert_eq!(values(table(',', &noisy), &auto()), "0.3 44.5 45 44.1 1234567.1");
}

#[test]
fn real_decimals_are_rounded_only_on_request() {
    for time in ["0.333333333333333", "1.0000001", "0.1234567", "1e-9", "1e-30"] {
        refused(table(',', &[time]), &[time, "6 decimals", "--round"]);
    }
    let table = table(',', &["0.333333333333333", "2.675", "7"]);
    assert_eq!(values(table.clone(), &auto().with_round(2)), "0.33 2.68 7");
    refused_with(&table, &auto().with_round(0), &["zero"]);
    refused_with(&table, &auto().with_round(7), &["at most 6"]);
}
