//! `auto` and `exact`: search, bounds and proofs side by side, on every thread.
//!
//! Each thread shares its work among its tasks in fixed proportions. They meet only in the run,
//! which holds the best schedule and bound, and in the provers' pool of clauses.

use crate::bounds::{Prices, Raiser};
use crate::exact::{Aim, Pool, Prover};
use crate::run::{Method, Run, Task, Work, random};
use crate::search::{Runs, Searcher};

/// The work that counts as one iteration.
const ROUND: Work = 1_000_000;
/// On a shop of so few cells, the first thread begins with this much work alone. Many need no more.
const ALONE: (usize, Work) = (1000, 300_000);
/// The memory that the threads' searches may take together, in bytes.
const SEARCH_MEMORY: usize = 600_000_000;
/// For this much work, a thread favours its provers by this factor. Most proofs come early.
const EAGER: (Work, f64) = (1_000_000_000, 4.0);
/// The provers' models together have at most this many clauses.
const MOST_CLAUSES: usize = 4_000_000;
/// A prover is quick only once the makespan is low, so it waits for this much search per clause.
const PROVER_WAIT: Work = 300;

/// How a thread's work is shared.
struct Shares {
    long_runs: Work,
    short_runs: Work,
    kicked_runs: Work,
    assignment: Work,
    bound: Work,
    optimum: Work,
}

impl Shares {
    /// Proofs get most of the work on shops where they are within reach. Beyond that, the engine
    /// can still raise the bound, but less with every job.
    fn new(run: &Run, pool: &Pool, thread: usize, threads: usize) -> Self {
        let (shop, exact) = (run.shop(), run.settings.method() == Method::Exact);
        let (long_runs, short_runs, kicked_runs, mut bound, mut optimum) = match shop.operations() {
            ..=80 => (10, 30, 30, 20, 100),
            81..=160 => (35, 35, 30, 50, 15),
            161..=400 => (60, 25, 15, 10, 0),
            _ if shop.ops() <= 5000 => (75, 15, 10, 0, 0),
            _ => (100, 0, 0, 0, 0),
        };
        if exact {
            (bound, optimum) = (100, 600);
        }
        if !Prover::fits(shop, pool) || 2 * (thread + 1) * Prover::size(shop) > MOST_CLAUSES {
            (bound, optimum) = (0, 0);
        }
        // One thread is enough for each way to raise the bound.
        let assignment = if thread == 0 { 15 } else { 0 };
        let bound = if thread + 1 == threads.min(2) { bound } else { 0 };
        Self { long_runs, short_runs, kicked_runs, assignment, bound, optimum }
    }
}

struct Slot<'a> {
    task: Box<dyn Task + 'a>,
    share: Work,
    /// The work done, over the share. The task that is furthest behind goes next.
    turn: f64,
    eager: bool,
}

struct Worker<'a, 'r> {
    run: &'a Run<'r>,
    slots: Vec<Slot<'a>>,
    done: Work,
}

impl<'a, 'r> Worker<'a, 'r> {
    fn new(
        run: &'a Run<'r>,
        prices: &'a [Prices],
        pool: &'a Pool,
        thread: usize,
        threads: usize,
    ) -> Self {
        let (shares, mut slots) = (Shares::new(run, pool, thread, threads), Vec::new());
        let wait = Prover::size(run.shop()) as f64 * PROVER_WAIT as f64
            / (shares.long_runs + shares.short_runs) as f64;
        let mut add = |share, turn, task: &dyn Fn(usize) -> Box<dyn Task + 'a>| {
            if share > 0 && !run.stopped() {
                slots.push(Slot {
                    task: task(8 * thread + slots.len()),
                    share,
                    turn,
                    eager: turn > 0.0 && shares.optimum >= 100,
                });
            }
        };
        let searcher =
            |kind, id| Searcher::new(run, prices, kind, random(run.settings.seed, id as u64));
        add(shares.long_runs, 0.0, &|id| Box::new(searcher(Runs::Long, id)));
        add(shares.assignment, 0.0, &|_| Box::new(Raiser::new(run, prices)));
        add(shares.short_runs, 0.0, &|id| Box::new(searcher(Runs::Short, id)));
        add(shares.kicked_runs, 0.0, &|id| Box::new(searcher(Runs::Kicked, id)));
        add(shares.optimum, wait, &|id| Box::new(Prover::new(run, pool, Aim::Optimum, id)));
        add(shares.bound, 4.0 * wait, &|id| Box::new(Prover::new(run, pool, Aim::Bound, id)));
        Self { run, slots, done: 0 }
    }

    /// Works until the run stops, or this much is done.
    fn work(&mut self, limit: Work) {
        while self.done < limit
            && !self.run.stopped()
            && let Some(index) = self.next()
        {
            let slot = &mut self.slots[index];
            let Some(work) = slot.task.step() else {
                self.slots.remove(index);
                continue;
            };
            let favour = if slot.eager && self.done < EAGER.0 { EAGER.1 } else { 1.0 };
            slot.turn += work as f64 / slot.share as f64 / favour;
            (self.done / ROUND..(self.done + work) / ROUND).for_each(|_| self.run.count_round());
            self.done += work;
        }
        self.slots.iter_mut().for_each(|slot| slot.task.finish());
    }

    fn next(&self) -> Option<usize> {
        (0..self.slots.len()).min_by(|&a, &b| self.slots[a].turn.total_cmp(&self.slots[b].turn))
    }
}

pub(crate) fn solve(run: &Run, prices: &[Prices]) {
    let pool = &Pool::new(prices, run.upper());
    if run.settings.method() == Method::Exact && !Prover::fits(run.shop(), pool) && !run.stopped() {
        run.warn("this shop is too large for a search of all schedules, so exact ran as auto does");
    }
    // A search has its own copy of the times, and of a few schedules. Small shops have three.
    let bytes = (16 * run.shop().cells() + 100 * run.shop().ops())
        * if run.shop().operations() <= 5000 { 3 } else { 1 };
    let threads = run.settings.threads().min(SEARCH_MEMORY / bytes).max(1);
    let mut first = Worker::new(run, prices, pool, 0, threads);
    if run.shop().cells() < ALONE.0 {
        first.work(ALONE.1);
    }
    std::thread::scope(|scope| {
        for thread in (1..threads).take_while(|_| !run.stopped()) {
            let work = move || Worker::new(run, prices, pool, thread, threads).work(Work::MAX);
            if let Err(error) = std::thread::Builder::new().spawn_scoped(scope, work) {
                run.warn(format!("a thread could not be started: {error}"));
                break;
            }
        }
        first.work(Work::MAX);
    });
}
