//! A shop's times in steps that HiGHS can be trusted with.

use std::sync::Arc;

use crate::shop::{NEVER, Shop, Tick, Time};

/// The longest horizon that HiGHS is given. It calls wrong answers optimal from about `M = 1e7`;
/// at this `M`, its integrality tolerance of 1e-6 is worth a tenth of a step.
pub(crate) const MOST_STEPS: Tick = 100_000;

/// Processing times, releases and transfers, rounded down to whole steps. A time may round to no steps at all.
///
/// Shorter times never lengthen a schedule, so a bound in steps holds for the true times too.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub shop: Arc<Shop>,
    /// The ticks in a step.
    pub step: Tick,
    /// A machine or a way that takes more ticks than this is left out.
    longest: Tick,
    /// The millionths of a model's unit of time in a step.
    millionths: i64,
}

impl Grid {
    /// The true times.
    pub fn exact(shop: &Arc<Shop>) -> Self {
        Self { shop: shop.clone(), step: 1, longest: NEVER - 1, millionths: 1_000_000 }
    }

    /// The finest grid for schedules that end by `horizon`.
    pub fn within(shop: &Arc<Shop>, horizon: Tick) -> Self {
        Self { step: (horizon - 1).max(0) / MOST_STEPS + 1, longest: horizon, ..Self::exact(shop) }
    }

    /// The same, for a model that is written in the user's unit, in which a step lasts `step`.
    pub fn in_units_of(self, step: Time) -> Self {
        Self { millionths: step.millionths(), ..self }
    }

    /// The machines that can do job `j` at stage `i`, each with its steps.
    pub fn options(&self, i: usize, j: usize) -> impl Iterator<Item = (usize, Tick)> {
        self.shop.options(i, j).filter(|&(_, p)| p <= self.longest).map(|(k, p)| (k, p / self.step))
    }

    /// The steps that machine `k` of stage `i` takes for job `j`.
    pub fn time(&self, i: usize, j: usize, k: usize) -> Tick {
        self.shop.row(i, j)[k] / self.step
    }

    /// Job `j`'s least steps at stage `i`; 0 if it skips the stage.
    pub fn least(&self, i: usize, j: usize) -> Tick {
        self.shop.least(i, j) / self.step
    }

    /// The steps before job `j` is there.
    pub fn release(&self, j: usize) -> Tick {
        self.shop.rules.release(j) / self.step
    }

    /// The last stage before `i` that job `j` visits.
    pub fn stage_before(&self, i: usize, j: usize) -> Option<usize> {
        (0..i).rfind(|&before| self.shop.visits(before, j))
    }

    /// The steps of job `j`'s transfer from machine `h` to machine `k` of stage `i`, if that way is open.
    pub fn transfer(&self, i: usize, j: usize, h: usize, k: usize) -> Option<Tick> {
        let ticks = self.shop.transfer(i, j, h, k);
        (ticks <= self.longest).then_some(ticks / self.step)
    }

    /// Job `j`'s ways `(h, k)` to stage `i`, open or not. There are none unless machines matter.
    pub fn ways(&self, i: usize, j: usize) -> impl Iterator<Item = (usize, usize)> {
        let matter = self.shop.trip(i, j).depends_on_machines();
        let before = matter.then(|| self.stage_before(i, j)).flatten();
        let sources = before.into_iter().flat_map(move |before| self.options(before, j));
        sources.flat_map(move |(h, _)| self.options(i, j).map(move |(k, _)| (h, k)))
    }

    /// The steps of job `j`'s quickest transfer to stage `i`; 0 if it has none.
    pub fn least_transfer(&self, i: usize, j: usize) -> Tick {
        let least = self.ways(i, j).filter_map(|(h, k)| self.transfer(i, j, h, k)).min();
        least.unwrap_or(self.shop.trip(i, j).longest / self.step)
    }

    /// The most steps of work that one machine of stage `i` could be given.
    pub fn largest_load(&self, i: usize) -> Tick {
        let mut loads = vec![0; self.shop.width(i)];
        (0..self.shop.jobs()).flat_map(|j| self.options(i, j)).for_each(|(k, p)| loads[k] += p);
        loads.into_iter().max().unwrap_or(0)
    }

    /// A number of steps as a model's coefficient.
    pub fn length(&self, steps: Tick) -> f64 {
        (i128::from(steps) * i128::from(self.millionths)) as f64 / 1e6
    }
}
