//! The earliest end of a job that has the shop to itself, and so is the first on every machine.

use std::collections::BTreeMap;

use crate::shop::{NEVER, Rule, Shop, Slot, Tick};

/// The slots that the searches of all jobs may try together, and what each job adds to that.
const SHARED_TRIES: usize = 10_000_000;
const TRIES_FOR_A_JOB: usize = 2_000;

/// A job's last operation that has begun.
#[derive(Clone, Copy)]
pub(super) struct Begun {
    pub stage: usize,
    pub machine: usize,
    pub end: Tick,
}

/// An empty shop, in which no further operation starts before `now`.
pub(super) struct EmptyShop<'a> {
    shop: &'a Shop,
    now: Tick,
    has_waits: bool,
    tries: usize,
}

impl<'a> EmptyShop<'a> {
    pub fn new(shop: &'a Shop, now: Tick) -> Self {
        Self { shop, now, has_waits: shop.rules.has(Rule::Waits), tries: SHARED_TRIES }
    }

    /// `None` if job `j` has no way on, or if the search for one gave up.
    pub fn earliest_end(&mut self, j: usize, begun: Option<Begun>) -> Option<Tick> {
        let (shop, last) = (self.shop, self.shop.rules.last());
        let rest = shop.route(j).filter(|&i| begun.is_none_or(|it| i > it.stage));
        let route: Vec<usize> = rest.collect();
        let least = Some(self.with_any_waits(j, &route, begun)).filter(|&end| end <= last)?;
        // Where nothing holds an operation in place, one that waits too long is simply done later.
        let is_held = begun.is_some() || shop.rules.has(Rule::Breaks);
        if route.is_empty() || !(self.has_waits && is_held) {
            return Some(least);
        }
        self.tries += TRIES_FOR_A_JOB;
        // A machine that leads nowhere is tried up to the limit, so that rises only as needed.
        let mut limit = least;
        loop {
            let mut search =
                Search { empty: self, j, route: &route, begun, limit, known: BTreeMap::new() };
            let end = search.earliest_end();
            if self.tries == 0 || (end > limit && limit == last) {
                return None;
            } else if end <= limit {
                return Some(end);
            }
            limit = (limit + 3 * (limit - least) + shop.least(route[0], j)).min(last);
        }
    }

    /// Job `j`'s first slot on machine `k` of stage `i` with no earlier entry and end than these.
    fn slot(&self, (i, j, k): (usize, usize, usize), entry: Tick, end: Tick) -> Slot {
        let (station, time) = (self.shop.station(i, k), self.shop.row(i, j)[k]);
        let from_now =
            if self.now > 0 { station.earliest([0, self.now, 0], 0, time).end } else { 0 };
        station.earliest([0, entry, end.max(from_now)], station.setup(None, j), time)
    }

    /// The earliest end if the job may wait as long as it likes: then ending sooner is never worse.
    fn with_any_waits(&self, j: usize, route: &[usize], begun: Option<Begun>) -> Tick {
        let shop = self.shop;
        let mut ends = vec![begun.map_or((0, shop.rules.release(j)), |it| (it.machine, it.end))];
        for &i in route {
            if !shop.trip(i, j).depends_on_machines() {
                ends = ends.into_iter().min_by_key(|&(_, end)| end).into_iter().collect();
            }
            let on = |(k, _)| {
                let arrivals = ends.iter().map(|&(from, end)| end + shop.transfer(i, j, from, k));
                (k, self.slot((i, j, k), arrivals.fold(NEVER, Tick::min), 0).end)
            };
            ends = shop.options(i, j).map(on).collect();
        }
        ends.into_iter().map(|(_, end)| end).fold(NEVER, Tick::min)
    }
}

/// A search back from the last stage, which keeps the longest waits. Each step passes over a
/// stretch of time in which the job cannot be at a machine.
struct Search<'a, 'b> {
    empty: &'b mut EmptyShop<'a>,
    j: usize,
    route: &'b [usize],
    begun: Option<Begun>,
    limit: Tick,
    /// By step of the route, machine and an end that was found: the least end that was asked for.
    known: BTreeMap<(usize, usize, Tick), Tick>,
}

impl Search<'_, '_> {
    fn earliest_end(&mut self) -> Tick {
        let (shop, n) = (self.empty.shop, self.route.len() - 1);
        let machines = shop.options(self.route[n], self.j);
        machines.map(|(k, _)| self.end_from(n, k, 0)).fold(NEVER, Tick::min)
    }

    /// The first end from `least` on that the job can have on machine `k` at step `n`; [`NEVER`] if
    /// none is within the limit.
    fn end_from(&mut self, n: usize, k: usize, least: Tick) -> Tick {
        let least = least.max(0);
        let next_known = self.known.range((n, k, least)..=(n, k, NEVER)).next();
        if let Some((&(.., end), _)) = next_known.filter(|&(_, &asked)| asked <= least) {
            return end;
        }
        let (i, mut arrival) = (self.route[n], 0);
        let end = loop {
            let slot = self.empty.slot((i, self.j, k), arrival, least);
            self.empty.tries = self.empty.tries.saturating_sub(1);
            if slot.end > self.limit || self.empty.tries == 0 {
                break NEVER;
            }
            let entry = self.empty.shop.station(i, k).entry(slot);
            arrival = self.arrival(n, k, entry);
            if arrival <= entry {
                break slot.end;
            }
        };
        self.known.insert((n, k, end), least);
        end
    }

    /// No later than `entry` if the job can enter machine `k` then. Otherwise it cannot enter from
    /// then until the time that is returned.
    fn arrival(&mut self, n: usize, k: usize, entry: Tick) -> Tick {
        let (shop, i, j) = (self.empty.shop, self.route[n], self.j);
        let wait = |stage| shop.rules.stage(stage).max_wait.unwrap_or(NEVER);
        if n == 0 {
            let Some(begun) = self.begun else { return shop.rules.release(j) };
            let arrival = (begun.end + shop.transfer(i, j, begun.machine, k)).min(NEVER);
            return if entry - arrival <= wait(begun.stage) { arrival } else { NEVER };
        }
        let (before, mut first) = (self.route[n - 1], NEVER);
        for (from, _) in shop.options(before, j) {
            let transfer = shop.transfer(i, j, from, k);
            if transfer < NEVER && first > entry {
                let end = self.end_from(n - 1, from, entry - transfer - wait(before));
                first = first.min(end + transfer);
            }
        }
        first
    }
}
