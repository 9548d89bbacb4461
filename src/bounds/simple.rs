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

/// If stage `i` uses `q` machines, they have `q` different first jobs and `q` different last jobs.
/// So `q` makespans hold the `q` least heads, all the work and the `q` least tails.
pub(super) fn stage_load(shop: &Shop, windows: &Windows, i: usize) -> Option<Proof> {
    let times = |j| [windows.head(shop.op(i, j)), shop.least(i, j), windows.tail(shop.op(i, j))];
    let (bound, fill, drain) = load(shop.visitors(i).map(times), shop.width(i))?;
    Some(Proof::new(bound, Argument::StageLoad).about(i).with_waits(fill, drain))
}

/// That bound for jobs with these heads, times and tails, with the mean fill and drain.
pub(super) fn load(
    jobs: impl Iterator<Item = [Tick; 3]> + Clone,
    machines: usize,
) -> Option<(Tick, Tick, Tick)> {
    let sorted = |part: usize| {
        let mut times: Vec<_> = jobs.clone().map(|times| i128::from(times[part])).collect();
        times.sort_unstable();
        times
    };
    let work: i128 = jobs.clone().map(|[_, time, _]| i128::from(time)).sum();
    let (mut fill, mut drain) = (0, 0);
    let with_machines = |(q, (head, tail)): (i128, (i128, i128))| {
        (fill, drain) = (fill + head, drain + tail);
        let bound = (fill + work + drain + q - 1).div_euclid(q);
        (bound as Tick, (fill / q) as Tick, (drain / q) as Tick)
    };
    let waits = sorted(0).into_iter().zip(sorted(2));
    (1..=machines as i128).zip(waits).map(with_machines).min_by_key(|it| it.0)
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
    let (rate, mut longest) = (prices.rate(), 0);
    let job = |j| {
        let (head, tail) = (windows.head(shop.op(i, j)), windows.tail(shop.op(i, j)));
        (Cost::from(head) * rate, tail, prices.least(j))
    };
    split(shop.visitors(i).map(job).collect(), |tail, [_, end]| {
        longest = longest.max(end + Cost::from(tail) * rate);
    });
    let bound = (longest + rate - 1).checked_div(rate)?;
    Some(Proof::new(bound as Tick, Argument::Preemptive).about(i))
}

/// Takes jobs with a release, a priority and their work. One machine always runs the released job
/// with the highest priority, and `piece` is shown when each part of a job begins and ends.
pub(super) fn split<P: Ord + Copy>(
    mut coming: Vec<(Cost, P, Cost)>,
    mut piece: impl FnMut(P, [Cost; 2]),
) {
    coming.sort_unstable_by_key(|job| -job.0);
    let (mut waiting, mut now) = (BinaryHeap::new(), 0);
    while let Some((release, priority, work)) = coming.pop() {
        now = release.max(now);
        waiting.push((priority, work));
        let next = coming.last().map_or(Cost::MAX, |job| job.0);
        while now < next
            && let Some((priority, left)) = waiting.pop()
        {
            let done = left.min(next - now);
            piece(priority, [now, now + done]);
            now += done;
            if done < left {
                waiting.push((priority, left - done));
            }
        }
    }
}
