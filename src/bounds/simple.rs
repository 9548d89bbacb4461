//! Bounds that take no search.

use std::collections::BinaryHeap;

use super::windows::earliest_starts;
use super::{Cost, Prices, Windows};
use crate::run::{Argument, Proof};
use crate::shop::{Shop, Tick};

/// No schedule is shorter than one job's way through an empty shop.
pub(super) fn longest_job(shop: &Shop, windows: &Windows) -> Proof {
    let work = |j| match shop.rules.is_empty() {
        true => (shop.least(0, j) + windows.tail(shop.op(0, j)), j),
        false => (earliest_starts(shop, j, |_, _| {}), j),
    };
    let (bound, job) = (0..shop.jobs()).map(work).max().unwrap_or_default();
    Proof::new(bound, Argument::LongestJob).about(job)
}

/// No job ends sooner than it could in an empty shop, and no term of a goal falls as its job ends later.
pub(super) fn jobs_alone(shop: &Shop) -> Proof {
    let ends: Vec<Tick> = (0..shop.jobs()).map(|j| earliest_starts(shop, j, |_, _| {})).collect();
    Proof::new(shop.goal.total(&ends), Argument::JobsAlone)
}

/// If stage `i` uses `q` machines, they have `q` different first jobs and `q` different last jobs.
/// So `q` makespans hold the `q` least heads, all the work and the `q` least tails.
pub(super) fn stage_load(shop: &Shop, windows: &Windows, i: usize) -> Option<Proof> {
    let sorted = |time: fn(&Windows, usize) -> Tick| {
        let mut times: Vec<_> = shop.visitors(i).map(|j| time(windows, shop.op(i, j))).collect();
        times.sort_unstable();
        times
    };
    let work: Tick = shop.visitors(i).map(|j| shop.least(i, j)).sum();
    let (mut fill, mut drain) = (0, 0);
    let with_machines = |(q, (head, tail)): (Tick, (Tick, Tick))| {
        (fill, drain) = (fill + head, drain + tail);
        let bound = (fill + work + drain + q - 1) / q;
        Proof::new(bound, Argument::StageLoad).about(i).with_waits(fill / q, drain / q)
    };
    let waits = sorted(Windows::head).into_iter().zip(sorted(Windows::tail));
    (1..=shop.width(i) as Tick).zip(waits).map(with_machines).min_by_key(|proof| proof.bound)
}

/// Pools the stage into one machine that does `prices.rate()` of cost per tick, and lets jobs be
/// split. Any real schedule gives such a schedule, and Jackson's rule gives the shortest: always
/// run the released job with the longest tail.
pub(super) fn preemptive(
    shop: &Shop,
    windows: &Windows,
    i: usize,
    prices: &Prices,
) -> Option<Proof> {
    let rate = prices.rate();
    let release = |j| Cost::from(windows.head(shop.op(i, j))) * rate;
    let mut coming: Vec<(Cost, usize)> = shop.visitors(i).map(|j| (release(j), j)).collect();
    coming.sort_unstable_by(|a, b| b.cmp(a));
    let mut waiting = BinaryHeap::new();
    let (mut now, mut longest) = (0, 0);
    while let Some((release, j)) = coming.pop() {
        now = release.max(now);
        waiting.push((windows.tail(shop.op(i, j)), prices.least(j)));
        let next = coming.last().map_or(Cost::MAX, |&(release, _)| release);
        while now < next
            && let Some((tail, left)) = waiting.pop()
        {
            let done = left.min(next - now);
            now += done;
            if done < left {
                waiting.push((tail, left - done));
            } else {
                longest = longest.max(now + Cost::from(tail) * rate);
            }
        }
    }
    let bound = (longest + rate - 1).checked_div(rate)?;
    Some(Proof::new(bound as Tick, Argument::Preemptive).about(i))
}
