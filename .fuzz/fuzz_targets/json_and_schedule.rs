//! JSON instances, schedules as JSON and as tables, and plain times.
#![no_main]

use std::sync::LazyLock;

use flowbound::formats::{Layout, ReadOptions, ScheduleOptions, parse_instance, parse_schedule};
use flowbound::{Instance, Time, check};

static SHOP: LazyLock<Instance> = LazyLock::new(|| {
    let table = include_bytes!("../seeds/table/long.csv");
    parse_instance(table, "shop", &ReadOptions::default()).unwrap().into_instance()
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    flowbound_fuzz::read(data, &ReadOptions::default().with_layout(Layout::Json));
    match parse_schedule(data, "input", &ScheduleOptions::default().with_instance(&SHOP)) {
        Ok(schedule) => check(&SHOP, &schedule).iter().for_each(|fault| _ = fault.to_string()),
        Err(error) => _ = error.to_string(),
    }
    for word in String::from_utf8_lossy(data).split([',', ' ', '\n']) {
        if let Ok(time) = word.parse::<Time>() {
            assert_eq!(time.to_string().parse(), Ok(time));
        }
    }
});
