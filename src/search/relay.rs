//! A run that anneals an order of the jobs, and then the whole schedule that it gives.
//!
//! The first leg moves whole jobs and families, which sweeps cannot. The second lets each stage
//! have an order of its own, which the first cannot.

use super::annealing::Anneal;
use super::order::{Evaluator, OrderAnnealer};
use crate::bounds::Sketch;
use crate::run::{Random, Work};
use crate::shop::{Plan, Score};

/// The second leg begins cool enough to keep what the first has built.
const WARMTH: f64 = 0.5;

pub(super) struct Relay<E, S> {
    orders: OrderAnnealer<E>,
    schedules: S,
    /// The first leg's share of the run, and about the work of a sweep in the second.
    handover: f64,
    sweep_work: Work,
    sweeps: u64,
    /// The work of a sweep in the first leg, which the second then keeps to.
    pace: Work,
    handed_over: bool,
}

impl<E, S> Relay<E, S> {
    pub fn new(orders: OrderAnnealer<E>, handover: f64, sweep_work: Work, schedules: S) -> Self {
        Self { orders, schedules, handover, sweep_work, sweeps: 0, pace: 0, handed_over: false }
    }
}

impl<'a, E: Evaluator<'a>, S: Anneal> Anneal for Relay<E, S> {
    fn lengths(&self) -> (u64, u64) {
        self.orders.lengths()
    }

    fn begin(&mut self, plan: &Plan, sweeps: u64, warmth: f64, _: Option<Sketch>) {
        self.orders.begin(plan, (sweeps as f64 * self.handover) as u64, warmth, None);
        (self.sweeps, self.handed_over) = (sweeps, false);
    }

    fn sweep(&mut self, progress: f64, record: Score, rng: &mut Random) -> Work {
        if !self.handed_over
            && progress >= self.handover
            && let Some(plan) = self.orders.current()
        {
            let sweeps = (self.sweeps as f64 * (1.0 - self.handover)) as u64
                * self.pace.div_ceil(self.sweep_work);
            self.schedules.begin(&plan, sweeps, WARMTH, None);
            self.handed_over = true;
        }
        if !self.handed_over {
            self.pace = self.orders.sweep(progress / self.handover, record, rng);
            return self.pace;
        }
        let progress = (progress - self.handover) / (1.0 - self.handover);
        let mut work = 0;
        while work < self.pace {
            work += self.schedules.sweep(progress, record, rng);
        }
        work
    }

    fn best(&self) -> Score {
        self.orders.best().min(if self.handed_over { self.schedules.best() } else { Score::MAX })
    }

    fn take(&mut self) -> Option<Plan> {
        self.orders.take().into_iter().chain(self.schedules.take()).min_by_key(Plan::rank)
    }

    fn wind_up(&mut self, record: Score) {
        self.orders.wind_up(record);
    }
}
