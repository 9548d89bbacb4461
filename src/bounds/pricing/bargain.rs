//! Prices and routes that answer each other, within one horizon at a time.

use super::ascent::{Ascent, Pace};
use super::kernel::Kernel;
use super::market::Market;
use super::network::Network;
use super::tariff::Tariff;
use crate::run::Work;

pub(super) struct Bargain {
    pub network: Network,
    pub tariff: Tariff,
    pub ascent: Ascent,
    pub market: Market,
}

impl Bargain {
    /// Begins at `horizon`, with a first weight for each pool.
    pub fn new(
        network: Network,
        horizon: usize,
        weights: &[f32],
        kernel: Kernel,
        threads: usize,
    ) -> Self {
        let horizon = horizon.clamp(1, network.cells);
        let mut tariff = Tariff::new(&network, horizon, kernel);
        let ascent = Ascent::new(&network, &mut tariff, weights);
        let market = Market::new(Market::threads(Market::work(&network, horizon), threads));
        Self { network, tariff, ascent, market }
    }

    /// The work of routing and answering once.
    pub fn work(&self) -> Work {
        let horizon = self.tariff.horizon();
        Market::work(&self.network, horizon) + (self.network.pools.len() * horizon) as Work
    }

    /// Routes all jobs, and returns the slack: the price of all time on sale, less what they pay.
    /// `None` if the prices refute the horizon.
    pub fn route(&mut self) -> Option<i64> {
        let paid = self.market.route(&self.network, &self.tariff, None)?;
        Some(self.tariff.on_sale() - paid).filter(|&slack| slack >= 0)
    }

    /// A slack as a share of all time on sale.
    pub fn share(&self, slack: i64) -> f64 {
        slack as f64 / self.tariff.on_sale().max(1) as f64
    }

    /// Moves the prices by the demand of the last routes.
    pub fn answer(&mut self, pace: Pace) {
        self.ascent.take(self.market.stays().map(|it| (it.pool, it.begin..it.end)));
        self.ascent.step(pace);
        self.ascent.publish(&mut self.tariff, 1.0);
    }

    /// Carries the prices over to a horizon. Returns whether that is a new one.
    pub fn move_to(&mut self, horizon: usize) -> bool {
        let is_new = horizon != self.tariff.horizon();
        if is_new {
            self.tariff.clear(horizon);
            self.ascent.stretch(&mut self.tariff);
        }
        is_new
    }
}
