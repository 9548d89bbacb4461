//! The search of one thread: ever longer runs of annealing, of which the last ends with the time.

use std::time::{Duration, Instant};

use rand::RngExt;

use super::Random;
use super::anneal::Annealer;
use super::start::Starter;
use crate::bounds::Prices;
use crate::run::{Run, Task, Work};

/// The sweeps of the first run, how each run grows on the last, and the most sweeps of a run.
const FIRST_SWEEPS: u64 = 40;
const GROWTH: f64 = 1.7;
const MOST_SWEEPS: u64 = 300_000;
/// The work of a sweep, per operation.
const SWEEP_WORK: Work = 25;
/// A step sweeps about this many operations.
const STEP_OPERATIONS: usize = 4000;
/// Making a plan costs a few sweeps, so a better schedule waits for up to this many.
const OFFER_SWEEPS: u64 = 32;

pub(crate) struct Searcher<'a, 'r> {
    run: &'a Run<'r>,
    starter: Starter<'a>,
    annealer: Annealer<'a>,
    rng: Random,
    runs: u32,
    /// The sweeps of this run: done, planned, and done when a plan was last made.
    done: u64,
    planned: u64,
    offered: u64,
    began: Instant,
    /// How long this run has, if it is the last.
    last: Option<Duration>,
}

impl<'a, 'r> Searcher<'a, 'r> {
    pub fn new(run: &'a Run<'r>, prices: &'a [Prices], rng: Random) -> Self {
        let (starter, annealer) = (Starter { shop: run.shop(), prices }, Annealer::new(run.shop()));
        Self {
            run,
            starter,
            annealer,
            rng,
            runs: 0,
            done: 0,
            planned: 0,
            offered: 0,
            began: Instant::now(),
            last: None,
        }
    }

    /// Begins the next run: by turns from a new order, and from the best schedule of any thread.
    fn begin(&mut self) -> Work {
        let (run, ops) = (self.run, self.run.shop().ops() as Work);
        let mut sweeps = ((self.planned as f64 * GROWTH) as u64).clamp(FIRST_SWEEPS, MOST_SWEEPS);
        // A run that is cut off while it is hot is wasted. With a limit on iterations the clock is
        // left out, so that the search can be repeated.
        let affordable = self.done as f64 * run.time_left().div_duration_f64(self.began.elapsed());
        let runs_ahead = if sweeps < MOST_SWEEPS { 8.0 } else { 2.0 };
        let last = self.runs > 0
            && run.settings.iterations().is_none()
            && affordable < runs_ahead * sweeps as f64;
        if last {
            sweeps = affordable as u64;
        }
        let mut work = 0;
        let fresh = (self.runs % 2 == 0 && !last).then(|| {
            let (plan, spent) =
                self.starter
                    .plan(sweeps * ops * SWEEP_WORK / 4, &mut self.rng, &|| run.stopped())?;
            work = spent;
            run.offer(plan.clone());
            Some(plan)
        });
        let warmth = if last { 1.0 } else { self.rng.random_range(0.6..1.4) };
        self.annealer.begin(fresh.flatten().as_ref().unwrap_or(&run.best_plan()), sweeps, warmth);
        (self.done, self.planned, self.offered, self.runs) = (0, sweeps, 0, self.runs + 1);
        (self.began, self.last) = (Instant::now(), last.then(|| run.time_left()));
        work
    }

    fn offer(&mut self) {
        self.offered = self.done;
        if let Some(plan) = self.annealer.take() {
            self.run.offer(plan);
        }
    }
}

impl Task for Searcher<'_, '_> {
    fn step(&mut self) -> Option<Work> {
        if self.done >= self.planned && self.last.is_none() {
            self.offer();
            return Some(self.begin());
        }
        let ops = self.run.shop().ops();
        let (sweeps, by_clock) = (
            (STEP_OPERATIONS / ops).clamp(1, FIRST_SWEEPS as usize) as u64,
            self.last.map(|all| self.began.elapsed().div_duration_f64(all)),
        );
        for _ in 0..sweeps {
            let progress = by_clock.unwrap_or(self.done as f64 / self.planned as f64);
            self.annealer.sweep(progress, self.run.upper(), &mut self.rng);
            self.done += 1;
        }
        if self.done >= self.offered + OFFER_SWEEPS || self.annealer.best <= self.run.lower() {
            self.offer();
        }
        Some(sweeps * ops as Work * SWEEP_WORK)
    }

    fn finish(&mut self) {
        self.offer();
    }
}
