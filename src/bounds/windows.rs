//! The least time that a job needs before and after each stage.

use crate::shop::{NEVER, Shop, Tick};

/// In a schedule of makespan `T`, an operation lies within `[head, T − tail]`.
#[derive(Clone, Debug)]
pub(crate) struct Windows {
    heads: Vec<Tick>,
    tails: Vec<Tick>,
}

impl Windows {
    /// With releases, transfers, the least setups, and the breaks on a job's way to each stage.
    pub fn new(shop: &Shop) -> Self {
        let (mut windows, last) = (Self::of_times_alone(shop), shop.rules.last());
        for j in (0..shop.jobs()).filter(|_| !shop.rules.is_empty()) {
            earliest_starts(shop, j, |i, start| windows.heads[shop.op(i, j)] = start.min(last));
            latest_ends(shop, j, None, |i, end| windows.tails[shop.op(i, j)] = last.min(-end));
        }
        windows
    }

    /// As if the shop had no rules.
    pub fn of_times_alone(shop: &Shop) -> Self {
        let (mut heads, mut tails) = (vec![0; shop.ops()], vec![0; shop.ops()]);
        for i in 1..shop.stages() {
            let back = shop.stages() - i;
            for j in 0..shop.jobs() {
                heads[shop.op(i, j)] = heads[shop.op(i - 1, j)] + shop.least(i - 1, j);
                tails[shop.op(back - 1, j)] = tails[shop.op(back, j)] + shop.least(back, j);
            }
        }
        Self { heads, tails }
    }

    /// The least time before the operation at [`Shop::op`].
    pub fn head(&self, op: usize) -> Tick {
        self.heads[op]
    }

    /// The least time after the operation at [`Shop::op`].
    pub fn tail(&self, op: usize) -> Tick {
        self.tails[op]
    }
}

/// Shows `found` the earliest start of job `j` at each of its stages, and returns its earliest end.
/// The job may wait as long as it likes, so ending sooner on a machine is never worse.
pub(super) fn earliest_starts(shop: &Shop, j: usize, mut found: impl FnMut(usize, Tick)) -> Tick {
    let (mut ends, mut next) = (vec![(0, shop.rules.release(j))], Vec::new());
    for i in shop.route(j) {
        if !shop.trip(i, j).depends_on_machines() {
            ends.sort_unstable_by_key(|&(_, end)| end);
            ends.truncate(1);
        }
        let mut first = NEVER;
        for (k, time) in shop.options(i, j) {
            let arrivals = ends.iter().map(|&(from, end)| end + shop.transfer(i, j, from, k));
            let (station, arrival) = (shop.station(i, k), arrivals.fold(NEVER, Tick::min));
            let setup = station.setups.map_or(0, |setups| setups.least_before(j));
            let [open, least_end] = shop.floors(i, j, k);
            let slot = station.earliest([open, arrival, least_end], setup, time);
            first = first.min(slot.start);
            next.push((k, slot.end));
        }
        found(i, first);
        ends = std::mem::take(&mut next);
    }
    ends.into_iter().map(|(_, end)| end).fold(NEVER, Tick::min)
}

/// Shows `found` the latest end of job `j` at each of its stages, in a schedule of this makespan.
/// With none, it counts back from 0 and leaves the breaks out.
pub(super) fn latest_ends(
    shop: &Shop,
    j: usize,
    makespan: Option<Tick>,
    mut found: impl FnMut(usize, Tick),
) {
    let (mut entries, mut later): (Vec<(usize, Tick)>, _) = (Vec::new(), None);
    for i in shop.route(j).rev() {
        if later.is_some_and(|later| !shop.trip(later, j).depends_on_machines()) {
            entries.sort_unstable_by_key(|&(_, entry)| -entry);
            entries.truncate(1);
        }
        let (mut last, mut own) = (-NEVER, Vec::new());
        for (k, time) in shop.options(i, j) {
            let end = later.map_or(makespan.unwrap_or(0), |later| {
                let ends =
                    entries.iter().map(|&(to, entry)| entry - shop.transfer(later, j, k, to));
                ends.fold(-NEVER, Tick::max)
            });
            let mut station = shop.station(i, k);
            station.calendar = station.calendar.filter(|_| makespan.is_some());
            let setup = station.setups.map_or(0, |setups| setups.least_before(j));
            let slot = station.latest([NEVER, end], setup, time);
            last = last.max(slot.end);
            own.push((k, station.entry(slot)));
        }
        found(i, last);
        (entries, later) = (own, Some(i));
    }
}
