//! Times the routing of all jobs with each kernel, beside the plain scalar form:
//! `cargo test --release --lib pricing::benchmark -- --ignored --nocapture`.

use std::hint::black_box;
use std::time::Instant;

use super::kernel::{Cost, Kernel, NO_WAY};
use super::network::Job;
use super::router::{Router, window};
use super::tariff::Tariff;
use super::tests::{network, random_tariff};
use crate::run::random;
use crate::study::{Kind, Recipe, generate};

/// The recurrence a cell at a time, within the same windows, for a shop with no rules.
fn scalar(job: &Job, tariff: &Tariff, [before, row]: &mut [Vec<Cost>; 2]) -> Cost {
    let cells = window(&job[0], tariff.horizon());
    before.clear();
    before.resize(cells, 0);
    for pair in job.windows(2) {
        row.clear();
        row.resize(cells, NO_WAY);
        let (from, node) = (&pair[0], &pair[1]);
        for leg in &node.legs {
            let late = (from.first + leg.shift - node.first).min(cells);
            let end = tariff.place(leg.pool, node.first + late);
            let held = tariff.sums()[end..].iter().zip(&tariff.sums()[end - leg.hold..]);
            // Carrying the minimum along keeps the compiler from using vector instructions.
            let mut least = NO_WAY;
            for ((cost, before), (end, begin)) in row[late..].iter_mut().zip(&*before).zip(held) {
                least = least.min((before + end - begin).min(*cost));
                *cost = least;
            }
        }
        std::mem::swap(before, row);
    }
    before[cells - 1]
}

/// What all jobs pay, and the least of many timings, in seconds.
fn timed(jobs: &[Job], mut cost: impl FnMut(&Job) -> Cost) -> (i64, f64) {
    let once = |_| {
        let began = Instant::now();
        let paid = black_box(jobs).iter().map(|job| i64::from(cost(job))).sum();
        (paid, began.elapsed().as_secs_f64())
    };
    (0..200).map(once).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

#[test]
#[ignore = "a benchmark"]
fn the_kernel_beside_the_scalar_form() {
    let shops: [(_, _, &[usize], _); 4] = [
        (Kind::Speed, 20, &[3; 6], 600),
        (Kind::Speed, 30, &[4; 8], 700),
        (Kind::Identical, 40, &[3; 10], 1100),
        (Kind::Speed, 100, &[3; 5], 2500),
    ];
    for (kind, jobs, widths, horizon) in shops {
        let instance = generate(&Recipe::new(jobs, widths).with_kind(kind)).unwrap();
        let network = network(&instance, horizon, usize::MAX);
        let tariff = |kernel| random_tariff(&network, network.cells, kernel, &mut random(0, 0));
        let (plain, mut rows) = (tariff(Kernel::PORTABLE), Default::default());
        let (paid, slow) = timed(&network.jobs, |job| scalar(job, &plain, &mut rows));
        let nodes = network.jobs.iter().flatten();
        let cells: usize = nodes.map(|node| node.legs.len() * window(node, network.cells)).sum();
        println!("{kind:?}, {jobs} jobs on {widths:?}: scalar {:.0} µs", slow * 1e6);
        for (name, kernel) in [("portable", Kernel::PORTABLE), ("fastest", Kernel::fastest())] {
            let (tariff, mut router) = (tariff(kernel), Router::default());
            let (same, time) = timed(&network.jobs, |job| {
                *router.cost(job, &tariff, network.cells).last().unwrap()
            });
            assert_eq!(same, paid);
            let (micros, ratio, rate) = (time * 1e6, slow / time, cells as f64 / time / 1e9);
            println!(
                "  {name}: {micros:.0} µs, {ratio:.1} times as fast, {rate:.1} cells a nanosecond"
            );
        }
    }
}
