//! `lr-time`: prices machine time for a bound, and makes schedules from the jobs' routes.
//!
//! Unless the run is bare, the local search works beside it: on a thread of its own if there is one
//! to spare, and otherwise by turns.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use crate::bounds::{Pricer, Prices};
use crate::run::{Run, Source, Task, Work, random};
use crate::search::{Runs, Searcher};
use crate::shop::{Plan, Tick};

/// The routes become a schedule once in so many steps.
const REPAIR_EVERY: u64 = 50;
/// Once the prices have settled, the search ends when it has found nothing in the later half of its
/// work, and in this much for each pair of operations, up to a most.
const FRUITLESS: (Work, Work) = (30_000, 3_000_000_000);

pub(crate) fn solve(run: &Run, prices: &[Prices]) {
    let threads = run.settings.threads();
    if run.stopped() {
        return;
    } else if run.settings.bare {
        return price(run, prices, threads, |_| {});
    }
    let settled = AtomicBool::new(false);
    thread::scope(|scope| {
        let search = || Search::new(run, prices).persevere(|| settled.load(Relaxed));
        if threads > 1 && thread::Builder::new().spawn_scoped(scope, search).is_ok() {
            price(run, prices, threads - 1, |_| {});
            settled.store(true, Relaxed);
        } else {
            let mut search = Search::new(run, prices);
            price(run, prices, 1, |work| while search.done < work && search.step() {});
            search.persevere(|| true);
        }
    });
}

/// Moves the prices until they get no further. Between steps, `pause` is told the work so far.
fn price(run: &Run, prices: &[Prices], threads: usize, mut pause: impl FnMut(Work)) {
    let Some(mut pricer) = Pricer::alone(run, prices, threads) else {
        if !run.stopped() {
            run.warn("this shop is too large to price: lr-time has only the simple bounds");
        }
        return;
    };
    let mut done = 0;
    while !run.stopped()
        && let Some(work) = pricer.step()
    {
        // This repair chooses machines without regard to rules.
        if run.iterations().is_multiple_of(REPAIR_EVERY)
            && run.shop().rules.is_empty()
            && let Some(order) = pricer.order()
        {
            run.offer(Plan::from_order(run.shop(), &order), Source::Repair);
        }
        done += work;
        pause(done);
        run.count_round();
    }
}

struct Search<'a, 'r> {
    run: &'a Run<'r>,
    searcher: Searcher<'a, 'r>,
    done: Work,
    /// The best makespan, and the work done when it was first seen.
    best: (Tick, Work),
}

impl<'a, 'r> Search<'a, 'r> {
    fn new(run: &'a Run<'r>, prices: &'a [Prices]) -> Self {
        let kind = Runs::best_for(run.shop());
        let searcher = Searcher::new(run, prices, kind, random(run.settings.seed, 0));
        Self { run, searcher, done: 0, best: (run.upper(), 0) }
    }

    /// Returns whether it can go on.
    fn step(&mut self) -> bool {
        let work = if self.run.stopped() { None } else { self.searcher.step() };
        self.done += work.unwrap_or(0);
        if self.run.upper() < self.best.0 {
            self.best = (self.run.upper(), self.done);
        }
        work.is_some()
    }

    fn persevere(mut self, may_end: impl Fn() -> bool) {
        let pairs = (self.run.shop().operations() as Work).pow(2);
        let least = (FRUITLESS.0 * pairs).min(FRUITLESS.1);
        while self.step() && !(may_end() && self.done - self.best.1 > self.best.1.max(least)) {}
        self.searcher.finish();
    }
}
