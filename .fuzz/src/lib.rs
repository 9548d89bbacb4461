//! What the fuzz targets share.

use flowbound::formats::{
    DecimalMark, OutputFormat, ReadOptions, Zero, parse_instance, write_instance,
};
use flowbound::{Objective, TimeUnit};

/// The options that a byte stands for. A quarter of all bytes stand for none.
pub fn options(byte: u8) -> ReadOptions {
    let options = ReadOptions::default();
    match byte % 28 {
        1 => options.with_machines([2, 1]),
        2 => options.with_machines([1, 1, 1]),
        3 => options.with_transpose(true),
        4 => options.with_transpose(false),
        5 => options.with_columns(["1", "2", "3", "4"]),
        6 => options.with_columns(["job", "", "machine", "time"]),
        7 => options.with_columns(["job"]),
        8 => options.with_zero(Zero::Skip).with_round(0),
        9 => options.with_zero(Zero::Ineligible).with_decimal(DecimalMark::Comma),
        10 => options.with_stage_order(["Paint", "Cut"]),
        11 => options.with_instance("2").with_sheet("1"),
        12 => options.with_encoding("gbk").with_exact_names(true),
        13 => options.with_ignored(["Cut"]),
        14..=19 => options.with_begin("2027-03-04 06:00".parse().unwrap()).with_unit(TimeUnit::Minutes),
        20 => options.with_per_unit(true).with_objective(Objective::Tardiness),
        _ => options,
    }
}

/// Reads the bytes. What is read must survive being written as JSON.
pub fn read(bytes: &[u8], options: &ReadOptions) {
    let messages = match parse_instance(bytes, "input", options) {
        Err(error) => error.to_string(),
        Ok(loaded) => {
            let json = write_instance(loaded.instance(), OutputFormat::Json).unwrap();
            let again = parse_instance(&json, "copy", &ReadOptions::default()).unwrap();
            assert_eq!(loaded.instance(), again.instance());
            loaded.summary() + &loaded.notes().concat()
        }
    };
    assert!(!messages.is_empty());
}
