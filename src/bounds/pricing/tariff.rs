//! Prices in whole numbers: all that a verdict rests on.

use super::kernel::{ALL_PRICES, Cost, Kernel, LANES};
use super::network::Network;

/// A price for each cell of each pool, up to a horizon.
pub(super) struct Tariff {
    pub kernel: Kernel,
    horizon: usize,
    machines: Vec<usize>,
    /// A row for each pool, with zeros from the horizon to the end of its block.
    prices: Vec<Cost>,
    /// A row for each pool, of the sums before each cell. It begins with `lead` cells before time
    /// 0, which are free.
    sums: Vec<Cost>,
    lead: usize,
}

impl Tariff {
    /// All time is free at first.
    pub fn new(network: &Network, horizon: usize, kernel: Kernel) -> Self {
        let legs = network.jobs.iter().flatten().flat_map(|node| &node.legs);
        let lead = legs.map(|leg| leg.hold).max().unwrap_or(0);
        let machines = network.pools.iter().map(|pool| pool.machines.len()).collect();
        let mut tariff = Self { kernel, horizon, machines, prices: vec![], sums: vec![], lead };
        tariff.clear(horizon);
        tariff
    }

    pub fn clear(&mut self, horizon: usize) {
        self.horizon = horizon;
        self.prices = vec![0; self.machines.len() * self.width()];
        self.sums = vec![0; self.machines.len() * self.stride()];
    }

    /// No job may end after this cell.
    pub fn horizon(&self) -> usize {
        self.horizon
    }

    /// The length of a row of prices.
    pub fn width(&self) -> usize {
        (self.horizon + 1).next_multiple_of(LANES)
    }

    fn stride(&self) -> usize {
        self.lead + self.width() + 2 * LANES
    }

    /// Rounds these weights, times `scale`, to prices. Together they must stay below [`ALL_PRICES`].
    pub fn set(&mut self, weights: &[f32], scale: f32) {
        // Adding this leaves the nearest whole number in the low bits, which is quicker than a cast.
        const ROUNDER: f32 = (1 << 23) as f32;
        for (price, weight) in self.prices.iter_mut().zip(weights) {
            let scaled = weight * scale;
            let bounded = if scaled < ROUNDER { scaled } else { ROUNDER };
            *price = ((bounded + ROUNDER).to_bits() - ROUNDER.to_bits()) as Cost;
        }
        let (width, stride) = (self.width(), self.stride());
        for (sums, prices) in self.sums.chunks_mut(stride).zip(self.prices.chunks(width)) {
            self.kernel.add_up(&mut sums[self.lead + 1..][..width], prices);
        }
        debug_assert!(self.on_sale() < ALL_PRICES.into());
    }

    pub fn prices(&self, pool: usize) -> &[Cost] {
        &self.prices[pool * self.width()..][..self.horizon]
    }

    pub fn sums(&self) -> &[Cost] {
        &self.sums
    }

    /// Where [`Tariff::sums`] has the sum of a pool's prices before this cell.
    pub fn place(&self, pool: usize, cell: usize) -> usize {
        pool * self.stride() + self.lead + cell
    }

    /// The price of holding a machine from cell `begin` until cell `end`.
    pub fn between(&self, pool: usize, begin: usize, end: usize) -> Cost {
        self.sums[self.place(pool, end)] - self.sums[self.place(pool, begin)]
    }

    /// The price of all time on all machines.
    pub fn on_sale(&self) -> i64 {
        let of_pool = |(pool, &machines): (usize, &usize)| {
            machines as i64 * i64::from(self.between(pool, 0, self.horizon))
        };
        self.machines.iter().enumerate().map(of_pool).sum()
    }
}
