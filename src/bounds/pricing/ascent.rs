//! Moves the prices towards a better bound. It works in floating point, and decides nothing.
//!
//! A price grows or shrinks by a factor, in proportion to the demand for its cell beyond the supply.
//! The demand is a running mean over recent routes, as in the volume algorithm, which deflects the
//! step and damps the zigzag of a plain subgradient.

use std::ops::Range;

use super::kernel::{ALL_PRICES, LANES};
use super::network::Network;
use super::tariff::Tariff;

/// The most that all prices come to before they are rounded.
pub(super) const ROOM: f32 = (ALL_PRICES / 2) as f32;
/// No weight falls below this share of the mean.
const FLOOR: f32 = 0.0002;
/// A weight moves as if it were larger by this share of the mean, so that a small one can soon grow.
const LIFT: f32 = 0.05;
/// The weight of the newest routes in a step, beside the mean demand.
const NEWEST: f32 = 0.1;
/// Their weight in the mean demand, at a steady pace.
const STEADY_NEWS: f32 = 0.05;

/// How far one step goes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// The change of a price for each job too many, as a share of it.
    rate: f32,
    /// The weight of the newest routes in the mean demand.
    news: f32,
}

impl Pace {
    /// Steps shrink in the course of a round, and a longer round ends with finer ones.
    pub fn at(done: u32, length: u32) -> Self {
        let (share, length) = (done as f32 / length as f32, length as f32);
        let between = |first: f32, last: f32| first * (last / first).powf(share);
        let first = (5.0 / length.sqrt()).min(0.4);
        Self { rate: between(first, 4.0 / length), news: between(0.1, 4.0 / length) }
    }

    /// Steps that keep one size, so that the prices follow the routes and never settle.
    pub fn steady(rate: f32) -> Self {
        Self { rate, news: STEADY_NEWS }
    }

    /// Takes the newest demand beyond the supply into its mean, and returns the weight after the
    /// step. It moves as if it were larger by `lift`, and may become negative.
    #[inline(always)]
    pub fn moved(self, weight: f32, lift: f32, excess: &mut f32, now: f32) -> f32 {
        *excess += self.news * (now - *excess);
        let change = self.rate * (*excess + NEWEST * now);
        weight + (weight + lift) * if change < 1.0 { change } else { 1.0 }
    }

    /// Steps that are so many times smaller.
    pub fn slower(self, times: f32) -> Self {
        Self { rate: self.rate / times, ..self }
    }
}

pub(super) struct Ascent {
    machines: Vec<f32>,
    horizon: usize,
    width: usize,
    /// Each has a row for each pool, as wide as those of the tariff.
    weights: Vec<f32>,
    excess: Vec<f32>,
    demand: Vec<f32>,
    /// The sum of the weights over all machines.
    total: f32,
}

impl Ascent {
    /// Begins with one weight for all cells of a pool.
    pub fn new(network: &Network, tariff: &mut Tariff, weights: &[f32]) -> Self {
        let machines = network.pools.iter().map(|pool| pool.machines.len() as f32).collect();
        let (weights, excess, demand) = (weights.to_vec(), vec![0.0; weights.len()], Vec::new());
        let mut ascent =
            Self { machines, horizon: 1, width: 1, weights, excess, demand, total: 0.0 };
        ascent.stretch(tariff);
        ascent
    }

    /// Carries the prices over to the tariff's new horizon. Those at both ends keep their places.
    pub fn stretch(&mut self, tariff: &mut Tariff) {
        self.carry(tariff, [self.horizon, tariff.horizon()].map(|cells| cells as i64));
    }

    /// The same, where `old` of the cells so far are as long as `new` of the tariff's.
    pub fn carry(&mut self, tariff: &mut Tariff, [old, new]: [i64; 2]) {
        let (horizon, width) = (tariff.horizon(), tariff.width());
        let source = |cell: usize| {
            (((2 * cell as i64 + 1) * old / (2 * new)) as usize).min(self.horizon - 1)
        };
        for values in [&mut self.weights, &mut self.excess] {
            let mut stretched = vec![0.0; self.machines.len() * width];
            for (to, from) in stretched.chunks_mut(width).zip(values.chunks(self.width)) {
                (0..horizon).for_each(|cell| to[cell] = from[source(cell)]);
            }
            *values = stretched;
        }
        (self.horizon, self.width) = (horizon, width);
        self.demand = vec![0.0; self.weights.len()];
        self.add_up();
        self.publish(tariff, 1.0);
    }

    /// Notes the cells for which a machine of a pool is taken, for the next step.
    pub fn take(&mut self, taken: impl Iterator<Item = (usize, Range<usize>)>) {
        for (pool, cells) in taken {
            self.demand[pool * self.width..][cells].iter_mut().for_each(|jobs| *jobs += 1.0);
        }
    }

    /// How many jobs a machine has, on average over the cells that each job has taken.
    pub fn crowd(&self) -> f32 {
        let of_pool = |(row, machines): (&[f32], &f32)| total(row, |jobs| jobs * jobs) / machines;
        let met: f32 = self.demand.chunks(self.width).zip(&self.machines).map(of_pool).sum();
        met / total(&self.demand, |jobs| jobs).max(1.0)
    }

    /// Returns the factor by which all prices together have grown.
    pub fn step(&mut self, pace: Pace) -> f32 {
        // Keeping the mean at 1 keeps every weight in range.
        let scale = self.horizon as f32 * self.machines.iter().sum::<f32>() / self.total;
        for (pool, &machines) in self.machines.iter().enumerate() {
            let cells = pool * self.width..pool * self.width + self.horizon;
            let pace = pace.slower(machines.sqrt());
            let weights = self.weights[cells.clone()].iter_mut();
            let cells = weights.zip(&mut self.excess[cells.clone()]).zip(&mut self.demand[cells]);
            for ((weight, excess), demand) in cells {
                let now = std::mem::take(demand) - machines;
                let moved = pace.moved(*weight * scale, LIFT, excess, now);
                *weight = if moved > FLOOR { moved } else { FLOOR };
            }
        }
        let before = self.total * scale;
        self.add_up();
        self.total / before
    }

    /// Brings the weights nearer to each other: each loses this share of its logarithm.
    pub fn level(&mut self, share: f32) {
        self.weights.iter_mut().for_each(|weight| *weight = weight.powf(1.0 - share));
        self.add_up();
    }

    fn add_up(&mut self) {
        let of_pool = |(row, machines): (&[f32], &f32)| machines * total(row, |it| it);
        self.total = self.weights.chunks(self.width).zip(&self.machines).map(of_pool).sum();
    }

    /// Sets prices that come to this share of [`ROOM`], which is at most 1.
    pub fn publish(&self, tariff: &mut Tariff, share: f32) {
        tariff.set(&self.weights, share * ROOM / self.total);
    }
}

/// The sum of the parts of a row whose length is a multiple of [`LANES`].
pub(super) fn total(row: &[f32], part: impl Fn(f32) -> f32) -> f32 {
    let mut lanes = [0.0; LANES];
    for block in row.as_chunks::<LANES>().0 {
        lanes.iter_mut().zip(block).for_each(|(sum, &value)| *sum += part(value));
    }
    lanes.iter().sum()
}
