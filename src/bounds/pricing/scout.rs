//! Orders of the jobs for the search to start from, by where their routes lie on average.
//!
//! One set of cheapest routes is erratic, but their mean over many steps nearly fits the machines.
//! It shows which jobs should fill and drain the line, and which should build up a queue before a
//! busy stage. A job may still be split between two places, so each is then hemmed in about its mean,
//! ever more closely, while the others make room.

use rand::RngExt;

use super::ascent::Pace;
use super::bargain::Bargain;
use super::kernel::Kernel;
use super::layout::{self, Size};
use super::network::{Job, frame};
use super::refuter::SIZE;
use super::start::Start;
use crate::bounds::Prices;
use crate::run::{Random, Run, Work};
use crate::shop::Tick;

/// The cells of a mean operation, and the fewest that are of any use.
const CELLS: (f64, f64) = (9.0, 3.0);
/// The steps in which the prices first settle, and those of one order: free, and hemmed in.
const SETTLING: u32 = 250;
const STEPS: (u32, u32) = (60, 200);
/// The size of a step once the prices have settled, and before.
const RATE: (f32, f32) = (0.055, 0.2);
/// The weight of the newest route in a job's mean.
const NEWS: f32 = 0.025;
/// How far a job may begin before its mean or end after it, at first and at last, in mean operations.
const LEEWAY: (f32, f32) = (4.0, 0.6);
/// The hems are drawn again and the prices are levelled after so many steps.
const STRIDE: u32 = 10;
/// Levelling keeps some price on the stages that are not the busiest, so that jobs spread out there too.
const LEVELLING: f32 = 0.03;
/// The horizon is at most this share below the best makespan.
const DARING: f64 = 0.07;

/// Where a job's routes lie on average, in cells.
#[derive(Clone, Copy, Default)]
struct Mean {
    begin: f32,
    middle: f32,
    end: f32,
}

pub(crate) struct Scout {
    bargain: Bargain,
    /// Each job's first cell and tail at each node, when it is free.
    free: Vec<Vec<[usize; 2]>>,
    means: Vec<Mean>,
    /// A mean operation, in cells.
    unit: f32,
    steps: u32,
}

impl Scout {
    /// For the makespan. `None` if the shop is too large for cells that are short beside `mean_time`.
    pub fn new(run: &Run, prices: &[Prices], mean_time: f64) -> Option<Self> {
        let start = Start::new(run.instance(), prices, run.lower(), &run.best_plan());
        let cells = ((start.makespan as f64 / mean_time * CELLS.0) as usize).min(SIZE.cells);
        let size = Size { cells, ..SIZE };
        let network =
            layout::network(run.shop(), start.makespan, size, &|_| Some(0), &|| run.stopped())?;
        let unit = mean_time / network.step as f64;
        if network.step > 1 && unit < CELLS.1 {
            return None;
        }
        let frames = |job: &Job| job.iter().map(|node| [node.first, node.tail]).collect();
        let (horizon, weights) = (network.cells, start.weights(&network));
        Some(Self {
            free: network.jobs.iter().map(frames).collect(),
            means: vec![Mean::default(); network.jobs.len()],
            bargain: Bargain::new(network, horizon, &weights, Kernel::fastest(), 1),
            unit: unit as f32,
            steps: 0,
        })
    }

    /// Another order, and the work done. `None` if the run stops.
    pub fn order(&mut self, run: &Run, rng: &mut Random) -> Option<(Vec<usize>, Work)> {
        let upper = run.upper() as f64;
        let lower = (run.lower() as f64).max((1.0 - DARING) * upper).min(upper);
        self.aim_at(rng.random_range(lower..=upper) as Tick);
        let free = SETTLING.saturating_sub(self.steps) + rng.random_range(STEPS.0..2 * STEPS.0);
        let (mut work, mut step_work) = (0, self.bargain.work());
        for step in 0..free + STEPS.1 {
            if run.stopped() {
                return None;
            }
            if step >= free && (step - free).is_multiple_of(STRIDE) {
                let progress = (step - free) as f32 / STEPS.1 as f32;
                self.hem_in(self.unit * LEEWAY.0 * (LEEWAY.1 / LEEWAY.0).powf(progress));
                step_work = self.bargain.work();
            }
            self.step();
            work += step_work;
        }
        self.hem_in(f32::INFINITY);
        let mut order: Vec<usize> = (0..self.means.len()).collect();
        order.sort_by(|&a, &b| self.means[a].middle.total_cmp(&self.means[b].middle));
        Some((order, work))
    }

    fn aim_at(&mut self, makespan: Tick) {
        let network = &self.bargain.network;
        // Rounding to cells takes this share of each time, on average.
        let lost = (1.0 - 1.0 / network.step as f32) / (2.0 * self.unit);
        let horizon = ((makespan / network.step) as f32 * (1.0 - lost)) as usize;
        let ends = self.free.iter().filter_map(|job| job.last()).map(|[first, _]| *first);
        self.bargain.move_to(ends.fold(horizon, usize::max).clamp(1, network.cells));
    }

    fn step(&mut self) {
        self.bargain.route();
        self.steps = self.steps.saturating_add(1);
        let news = NEWS.max(1.0 / self.steps as f32);
        for (mean, stays) in self.means.iter_mut().zip(self.bargain.market.routes()) {
            let Some((last, first)) = stays.first().zip(stays.last()) else { continue };
            let twice: usize = stays.iter().map(|stay| stay.begin + stay.end).sum();
            mean.begin += news * (first.begin as f32 - mean.begin);
            mean.middle += news * (twice as f32 / (2 * stays.len()) as f32 - mean.middle);
            mean.end += news * (last.end as f32 - mean.end);
        }
        if self.steps.is_multiple_of(STRIDE) {
            self.bargain.ascent.level(LEVELLING);
        }
        let unsettled = SETTLING.saturating_sub(self.steps) as f32 / SETTLING as f32;
        self.bargain.answer(Pace::steady(RATE.0 * (RATE.1 / RATE.0).powf(unsettled)));
    }

    /// Lets each job begin only so many cells before its mean, and end only so many after it.
    fn hem_in(&mut self, leeway: f32) {
        let (horizon, never) = (self.bargain.tariff.horizon(), self.bargain.network.cells + 1);
        let jobs = self.bargain.network.jobs.iter_mut();
        for ((job, free), mean) in jobs.zip(&self.free).zip(&self.means) {
            job.iter_mut().zip(free).for_each(|(node, it)| [node.first, node.tail] = *it);
            // The job keeps room for its quickest route.
            let (last, [release, length]) = (job.len() - 1, free[0]);
            let spare = horizon.saturating_sub(release + length);
            let later = ((mean.begin - leeway) as usize).saturating_sub(release).min(spare);
            job[0].first += later;
            job[last].tail =
                horizon.saturating_sub((mean.end + leeway) as usize).min(spare - later);
            frame(job, never);
        }
    }
}
