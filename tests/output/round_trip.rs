//! A random shop with awkward names, and its schedule, survive each format that we write.

use std::collections::BTreeSet;
use std::time::Duration;

use flowbound::formats::{
    OutputFormat, ReadOptions, ScheduleOptions, parse_instance, parse_schedule, write_instance,
    write_outcome, write_wide_instance,
};
use flowbound::{Instance, Settings, Time, check, solve};
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;

use crate::desk::AWKWARD;

const FORMATS: [OutputFormat; 3] = [OutputFormat::Csv, OutputFormat::Json, OutputFormat::Xlsx];

/// In a wide table, a name such as `1e3` is taken for a time, `Sum` for a total, and a stage's name
/// of two lines may be taken for a title.
fn fit_for_wide(name: &str) -> bool {
    name.parse::<f64>().is_err() && !name.contains("SUM") && !name.contains('\n')
}

fn time() -> impl Strategy<Value = Time> {
    let millionths = prop_oneof![
        (1..100_i64).prop_map(|whole| whole * 1_000_000),
        (1..100_000_i64).prop_map(|thousandths| thousandths * 1000),
        1..10_i64.pow(13),
    ];
    millionths.prop_map(|millionths| Time::from_millionths(millionths).unwrap())
}

/// Has ineligible machines and skipped stages.
fn shop(fit: fn(&str) -> bool) -> impl Strategy<Value = Instance> {
    let pool: Vec<_> = AWKWARD.iter().copied().filter(|name| fit(name)).collect();
    let names = |most: usize| subsequence(pool.clone(), 1..=most).prop_shuffle();
    let times = proptest::collection::vec((any::<bool>(), time()), 5 * 3 * 3);
    (names(5), names(3), [names(3), names(3), names(3)], times).prop_map(
        |(jobs, stages, machines, times)| {
            let (mut shop, mut times) = (Instance::builder(), times.into_iter());
            for (j, job) in jobs.iter().enumerate() {
                for (stage, machines) in stages.iter().zip(&machines) {
                    for (machine, (can, time)) in machines.iter().zip(&mut times) {
                        if can || (j == 0 && *stage == stages[0]) {
                            shop.add(job, stage, machine, time).unwrap();
                        }
                    }
                }
            }
            shop.build().unwrap()
        },
    )
}

/// What a shop means, whatever the order of its jobs and machines.
fn meaning(shop: &Instance) -> BTreeSet<(&str, usize, &str, &str, Time)> {
    let mut facts = BTreeSet::new();
    for (j, job) in shop.jobs().enumerate() {
        for (i, stage) in shop.stages().enumerate() {
            for (k, machine) in shop.machines(i).enumerate() {
                facts.extend(shop.time(j, i, k).map(|time| (job, i, stage, machine, time)));
            }
        }
    }
    facts
}

fn reads_back(shop: &Instance, bytes: &[u8]) {
    let shown = str::from_utf8(bytes).unwrap_or("a workbook");
    let read = parse_instance(bytes, "shop", &ReadOptions::default());
    let read = read.unwrap_or_else(|error| panic!("{error}\n{shown}"));
    assert_eq!(meaning(read.instance()), meaning(shop), "{shown}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_shop_is_read_back_as_it_was_written(shop in shop(|_| true)) {
        for format in FORMATS {
            reads_back(&shop, &write_instance(&shop, format).unwrap());
        }
    }

    #[test]
    fn so_is_a_wide_table(shop in shop(fit_for_wide)) {
        // Numbered stages follow their numbers, and only a long table can say otherwise.
        prop_assume!(shop.stages().filter(|name| name.contains(char::is_numeric)).count() < 2);
        for format in FORMATS {
            reads_back(&shop, &write_wide_instance(&shop, format).unwrap());
        }
    }

    #[test]
    fn a_written_schedule_passes_the_check(shop in shop(|_| true)) {
        let outcome = solve(&shop, &Settings::default().with_time_limit(Duration::ZERO)).unwrap();
        for format in FORMATS {
            let bytes = write_outcome(&shop, &outcome, format).unwrap();
            for options in [ScheduleOptions::default(), ScheduleOptions::default().with_instance(&shop)] {
                let read = parse_schedule(&bytes, "plan", &options).unwrap();
                prop_assert_eq!(&read, outcome.schedule(), "{:?}", format);
                prop_assert_eq!(check(&shop, &read), []);
            }
        }
    }
}
