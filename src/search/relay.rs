//! A run that anneals an order of the jobs, and then the whole schedule that it gives.
//!
//! The first leg moves whole jobs and families, which sweeps cannot. The second lets each stage
//! have an order of its own, which the first cannot.

use super::anneal::Annealer;
use super::annealing::Anneal;
use super::order::OrderAnnealer;
use crate::bounds::{Prices, Sketch};
use crate::run::{Random, Work};
use crate::shop::{Plan, Shop, Tick};

/// The first leg's share of the run.
const HANDOVER: f64 = 0.65;
/// The second leg begins cool enough to keep what the first has built.
const WARMTH: f64 = 0.5;

pub(super) struct Relay<'a> {
    orders: OrderAnnealer<'a>,
    schedules: Annealer<'a>,
    sweeps: u64,
    /// The work of a sweep in the first leg, which the second then keeps to.
    pace: Work,
    handed_over: bool,
}

impl<'a> Relay<'a> {
    pub fn new(shop: &'a Shop, prices: &[Prices]) -> Self {
        let (orders, schedules) = (OrderAnnealer::new(shop, prices), Annealer::new(shop));
        Self { orders, schedules, sweeps: 0, pace: 0, handed_over: false }
    }
}

impl Anneal for Relay<'_> {
    fn lengths(&self) -> (u64, u64) {
        self.orders.lengths()
    }

    fn begin(&mut self, plan: &Plan, sweeps: u64, warmth: f64, _: Option<Sketch>) {
        self.orders.begin(plan, (sweeps as f64 * HANDOVER) as u64, warmth, None);
        (self.sweeps, self.handed_over) = (sweeps, false);
    }

    fn sweep(&mut self, progress: f64, record: Tick, rng: &mut Random) -> Work {
        let each = self.pace.div_ceil(self.schedules.sweep_work());
        if !self.handed_over
            && progress >= HANDOVER
            && let Some(plan) = self.orders.current()
        {
            let sweeps = (self.sweeps as f64 * (1.0 - HANDOVER)) as u64 * each;
            self.schedules.begin(&plan, sweeps, WARMTH, None);
            self.handed_over = true;
        }
        if !self.handed_over {
            self.pace = self.orders.sweep(progress / HANDOVER, record, rng);
            return self.pace;
        }
        let progress = (progress - HANDOVER) / (1.0 - HANDOVER);
        (0..each).map(|_| self.schedules.sweep(progress, record, rng)).sum()
    }

    fn best(&self) -> Tick {
        self.orders.best().min(if self.handed_over { self.schedules.best() } else { Tick::MAX })
    }

    fn take(&mut self) -> Option<Plan> {
        self.orders.take().into_iter().chain(self.schedules.take()).min_by_key(Plan::makespan)
    }

    fn wind_up(&mut self, record: Tick) {
        self.orders.wind_up(record);
    }
}
