//! Prices in whole numbers: all that a verdict rests on.

use super::kernel::{ALL_PRICES, Cost, Kernel, LANES};
use super::network::Network;

/// What a job pays besides, if its operation ends before the cell `until` and no earlier toll holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Toll {
    pub until: usize,
    pub price: Cost,
}

/// A price for each cell of each pool, up to a horizon. Rows for families may follow the pools'.
#[derive(Clone)]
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
    /// For each seat, its tolls in their order. The last holds for ever.
    pub seats: Vec<Vec<Toll>>,
}

impl Tariff {
    /// All time is free at first.
    pub fn new(network: &Network, horizon: usize, kernel: Kernel) -> Self {
        let legs = network.jobs.iter().flatten().flat_map(|node| &node.legs);
        let lead = legs.map(|leg| leg.hold).max().unwrap_or(0);
        let machines = network.pools.iter().map(|pool| pool.machines.len()).collect();
        let mut tariff =
            Self { kernel, horizon, machines, prices: vec![], sums: vec![], lead, seats: vec![] };
        tariff.clear(horizon);
        tariff
    }

    pub fn clear(&mut self, horizon: usize) {
        self.horizon = horizon;
        self.prices = vec![0; self.machines.len() * self.width()];
        self.sums = vec![0; self.machines.len() * self.stride()];
    }

    /// Makes room for so many rows after those of the pools.
    pub fn add_rows(&mut self, rows: usize) {
        self.prices.resize((self.machines.len() + rows) * self.width(), 0);
        self.sums.resize((self.machines.len() + rows) * self.stride(), 0);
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
        self.prices
            .iter_mut()
            .zip(weights)
            .for_each(|(price, weight)| *price = round(weight * scale));
        (0..self.machines.len()).for_each(|pool| self.add_up(pool));
        debug_assert!(self.on_sale() < ALL_PRICES.into());
    }

    /// Gives a later row the prices of a pool, and these weights times `scale` on top.
    pub fn set_above(&mut self, row: usize, pool: usize, weights: &[f32], scale: f32) {
        let width = self.width();
        let (pools, own) = self.prices.split_at_mut(row * width);
        for ((price, base), weight) in own.iter_mut().zip(&pools[pool * width..]).zip(weights) {
            *price = base + round(weight * scale);
        }
        self.add_up(row);
    }

    fn add_up(&mut self, row: usize) {
        let (width, first) = (self.width(), self.place(row, 1));
        self.kernel.add_up(&mut self.sums[first..][..width], &self.prices[row * width..][..width]);
    }

    pub fn prices(&self, row: usize) -> &[Cost] {
        &self.prices[row * self.width()..][..self.horizon]
    }

    pub fn tolls(&self, seat: Option<usize>) -> &[Toll] {
        seat.map_or(&[Toll { until: usize::MAX, price: 0 }], |seat| &self.seats[seat])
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

/// The nearest price to a weight that is not negative, and at most `2^23`.
pub(super) fn round(weight: f32) -> Cost {
    // Adding this leaves the nearest whole number in the low bits, which is quicker than a cast.
    const ROUNDER: f32 = (1 << 23) as f32;
    let bounded = if weight < ROUNDER { weight } else { ROUNDER };
    ((bounded + ROUNDER).to_bits() - ROUNDER.to_bits()) as Cost
}
