//! `auto` and `exact`: search, bounds and proofs side by side, on every thread.
//!
//! Each thread shares its work among its tasks in fixed proportions. They meet only in the run,
//! which holds the best schedule and bound, and in the provers' pool of clauses.

use crate::bounds::{Prices, Raiser};
use crate::exact::{Aim, Pool, Prover};
use crate::run::{Method, Run, Task, Work, random};
use crate::search::Searcher;

/// The work that counts as one iteration.
const ROUND: Work = 1_000_000;
/// The first thread works alone for this long. Many small shops need no more.
const ALONE: Work = 300_000;
/// Each thread has its own copy of the times. All copies together have at most this many.
const MOST_CELLS: usize = 16_000_000;
/// The provers' models together have at most this many clauses.
const MOST_CLAUSES: usize = 4_000_000;

/// How a thread's work is shared.
#[derive(Clone, Copy)]
struct Shares {
    search: Work,
    assignment: Work,
    bound: Work,
    optimum: Work,
}

impl Shares {
    /// Proofs get most of the work on shops where they are within reach. Beyond that, the engine
    /// can still raise the bound, but less with every job.
    fn new(run: &Run, pool: &Pool, thread: usize) -> Self {
        let (shop, exact) = (run.shop(), run.settings.method() == Method::Exact);
        let provable =
            Prover::fits(shop, pool) && 2 * (thread + 1) * Prover::size(shop) <= MOST_CLAUSES;
        let (search, bound, optimum) = match shop.operations() {
            _ if !provable => (100, 0, 0),
            _ if exact => (10, 20, 100),
            ..=80 => (25, 20, 100),
            81..=160 => (100, 100, 40),
            161..=400 => (100, 60, 0),
            401..=800 => (100, 20, 0),
            _ => (100, 0, 0),
        };
        match thread {
            0 => {
                Self { search, assignment: 15, bound: if optimum > 0 { bound } else { 0 }, optimum }
            }
            1 => {
                Self { search, assignment: 0, bound: if optimum > 0 { 0 } else { bound }, optimum }
            }
            _ => Self { search, assignment: 0, bound: 0, optimum },
        }
    }
}

struct Slot<'a> {
    task: Box<dyn Task + 'a>,
    share: Work,
    /// The work done, over the share. The task that is furthest behind goes next.
    turn: f64,
}

struct Worker<'a, 'r> {
    run: &'a Run<'r>,
    slots: Vec<Slot<'a>>,
    done: Work,
}

impl<'a, 'r> Worker<'a, 'r> {
    fn new(run: &'a Run<'r>, prices: &'a [Prices], pool: &'a Pool, thread: usize) -> Self {
        let shares = Shares::new(run, pool, thread);
        let mut slots = Vec::new();
        let mut add = |share, wait: Work, task: &dyn Fn() -> Box<dyn Task + 'a>| {
            if share > 0 {
                slots.push(Slot { task: task(), share, turn: wait as f64 / shares.search as f64 });
            }
        };
        let rng = random(run.settings.seed, thread as u64);
        add(shares.search, 0, &|| Box::new(Searcher::new(run, prices, rng.clone())));
        add(shares.assignment, 0, &|| Box::new(Raiser::new(run, prices)));
        // A prover is quick only once the search has brought the makespan down.
        let wait = Prover::size(run.shop()) as Work * 300.0 as Work;
        add(shares.optimum, wait, &|| Box::new(Prover::new(run, pool, Aim::Optimum, 2 * thread)));
        add(shares.bound, 4 * wait, &|| {
            Box::new(Prover::new(run, pool, Aim::Bound, 2 * thread + 1))
        });
        Self { run, slots, done: 0 }
    }

    /// Works until the run stops, or this much is done.
    fn work(&mut self, limit: Work) {
        while self.done < limit
            && !self.run.stopped()
            && let Some(index) = (0..self.slots.len())
                .min_by(|&a, &b| self.slots[a].turn.total_cmp(&self.slots[b].turn))
        {
            let slot = &mut self.slots[index];
            let Some(work) = slot.task.step() else {
                self.slots.remove(index);
                continue;
            };
            slot.turn += work as f64 / slot.share as f64;
            (self.done / ROUND..(self.done + work) / ROUND).for_each(|_| self.run.count_round());
            self.done += work;
        }
        self.slots.iter_mut().for_each(|slot| slot.task.finish());
    }
}

pub(crate) fn solve(run: &Run, prices: &[Prices]) {
    if run.stopped() {
        return;
    }
    let pool = &Pool::new(prices, run.upper());
    if run.settings.method() == Method::Exact && !Prover::fits(run.shop(), pool) {
        run.warn("this shop is too large for a search of all schedules; only the search and the bounds of auto were run");
    }
    let mut first = Worker::new(run, prices, pool, 0);
    if run.shop().cells() < 1000 {
        first.work(ALONE);
    }
    if run.stopped() {
        return;
    }
    std::thread::scope(|scope| {
        for thread in 1..run.settings.threads().min(MOST_CELLS / run.shop().cells()) {
            let work = move || Worker::new(run, prices, pool, thread).work(Work::MAX);
            if let Err(error) = std::thread::Builder::new().spawn_scoped(scope, work) {
                run.warn(format!("a thread could not be started: {error}"));
                break;
            }
        }
        first.work(Work::MAX);
    });
}
