//! Schedules to start from.

use rand::RngExt;

use super::dispatch::dispatch;
use super::fluid::Fluid;
use super::sweep::MOST_SOFTNESSES;
use super::{Random, mean_time};
use crate::bounds::{Prices, Windows};
use crate::run::Work;
use crate::shop::{Plan, Shop};

/// The thrifts at which an order is dispatched.
const THRIFTS: [f64; 5] = [1.0, 4.0, 0.0, 12.0, 2.0];
/// The work of inserting a job into an order, per operation there, and of dispatching, per time.
const INSERT_WORK: Work = 3;
const DISPATCH_WORK: Work = 15;
/// The most work of one round of insertions. Its cost grows with the square of the jobs.
const MOST_ROUND_WORK: Work = 4_000_000_000;
const MOST_ROUNDS: Work = 30;

pub(super) struct Starter<'a> {
    pub shop: &'a Shop,
    pub prices: &'a [Prices],
}

impl Starter<'_> {
    /// A fair schedule at once: jobs that are quick early in the line and slow late go first.
    pub fn quick(&self) -> Plan {
        let (shop, windows) = (self.shop, Windows::new(self.shop));
        let slope = |j| {
            (0..shop.stages())
                .map(|i| i128::from(windows.head(shop.op(i, j)) - windows.tail(shop.op(i, j))))
                .sum::<i128>()
        };
        let mut order: Vec<usize> = (0..shop.jobs()).collect();
        order.sort_by_cached_key(|&j| slope(j));
        dispatch(shop, self.prices, &order, THRIFTS[0])
    }

    /// A good schedule for about this much work, and the work done. `None` if it is stopped, or if
    /// the shop is too large.
    pub fn plan(
        &self,
        work: Work,
        rng: &mut Random,
        stop: &dyn Fn() -> bool,
    ) -> Option<(Plan, Work)> {
        let shop = self.shop;
        let round = Some((shop.jobs() * shop.ops()) as Work * INSERT_WORK)
            .filter(|&round| round <= MOST_ROUND_WORK)?;
        let (rounds, makespan) = ((work / round).min(MOST_ROUNDS), self.quick().makespan() as f64);
        let softness =
            (mean_time(shop) * rng.random_range(0.03..0.15)).max(makespan / MOST_SOFTNESSES);
        let order = Fluid::new(shop, self.prices, softness, makespan).order(rounds, rng, stop)?;
        let plans = THRIFTS
            .iter()
            .take_while(|_| !stop())
            .map(|&thrift| dispatch(shop, self.prices, &order, thrift));
        let dispatching = (THRIFTS.len() * shop.cells()) as Work * DISPATCH_WORK;
        Some((plans.min_by_key(Plan::makespan)?, round * rounds + round / 2 + dispatching))
    }
}
