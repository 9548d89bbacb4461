//! One run of simulated annealing: sweeps, at a falling heat and softness.

use super::annealing::{Anneal, between, mean_time};
use super::sweep::Sweeper;
use crate::bounds::Sketch;
use crate::run::{Random, Work};
use crate::shop::{Plan, Shop, Tick};

/// The softness at the start and at the end, in mean operations.
const SOFTNESS: (f64, f64) = (0.13, 0.04);
/// A run of less warmth than this is to keep much of its start, so it begins less soft too.
const COOL: f64 = 0.4;
/// The range of the first heat, and the most of the last, in the time that a machine has for an
/// operation.
const FIRST_HEAT: (f64, f64) = (0.012, 0.28);
const LAST_HEAT: f64 = 0.016;
/// The first heat of a run that has as many sweeps as the square of the jobs.
const LEISURE_HEAT: f64 = 0.1;
/// The most steps in which heat and softness fall, and the fewest sweeps for each.
const MOST_LEVELS: u64 = 64;
const LEVEL_SWEEPS: u64 = 10;
/// The fewest and the most sweeps of a long run.
pub(super) const SWEEPS: (u64, u64) = (40, 300_000);
/// The work of a sweep, per operation. Rules about double it.
pub(super) const SWEEP_WORK: Work = 40;

pub(super) struct Annealer<'a> {
    shop: &'a Shop,
    sweeper: Sweeper<'a>,
    mean_time: f64,
    sweep_work: Work,
    /// The heat at the start and at the end.
    heat: (f64, f64),
    /// The softness at the start.
    softness: f64,
    sketch: Option<Sketch>,
    levels: u64,
    level: Option<u64>,
    makespan: Tick,
    /// The shortest makespan of this run.
    best: Tick,
    /// Whether the sweeper has kept a schedule that has not been taken.
    unclaimed: bool,
}

impl<'a> Annealer<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let (sweeper, mean_time) = (Sweeper::new(shop), mean_time(shop));
        Self {
            shop,
            sweeper,
            mean_time,
            sweep_work: shop.ops() as Work * SWEEP_WORK * if shop.rules.is_empty() { 1 } else { 2 },
            heat: (0.0, 0.0),
            softness: SOFTNESS.0,
            sketch: None,
            levels: 1,
            level: None,
            makespan: 0,
            best: 0,
            unclaimed: false,
        }
    }

    pub fn sweep_work(&self) -> Work {
        self.sweep_work
    }
}

impl Anneal for Annealer<'_> {
    fn lengths(&self) -> (u64, u64) {
        SWEEPS
    }

    fn begin(&mut self, plan: &Plan, sweeps: u64, warmth: f64, sketch: Option<Sketch>) {
        // Jobs drift through the order as a random walk, so it pays to melt more of the order only
        // if there are enough sweeps, against the square of its length, to form it again.
        let (jobs, machines) = (self.shop.jobs(), self.shop.cells() / self.shop.jobs());
        let scale = plan.makespan() as f64 * machines as f64 / self.shop.operations() as f64;
        let leisure = sweeps as f64 / (jobs as f64).powi(2);
        let first = (LEISURE_HEAT * leisure.powf(0.3)).clamp(FIRST_HEAT.0, FIRST_HEAT.1);
        let first = warmth * scale * first;
        self.heat = (first, (first / 4.0).min(scale * LAST_HEAT));
        self.softness = SOFTNESS.0 * (warmth / COOL).min(1.0);
        (self.levels, self.level) = ((sweeps / LEVEL_SWEEPS).clamp(2, MOST_LEVELS), None);
        (self.makespan, self.best) = (plan.makespan(), plan.makespan());
        self.sweeper.load(plan);
        self.sketch = sketch;
    }

    fn sweep(&mut self, progress: f64, record: Tick, rng: &mut Random) -> Work {
        let level = ((progress * self.levels as f64) as u64).min(self.levels - 1);
        if self.level.replace(level) != Some(level) {
            let progress = level as f64 / (self.levels - 1) as f64;
            self.sweeper.tune(
                self.mean_time * between((self.softness, SOFTNESS.1), progress),
                between(self.heat, progress),
                self.makespan,
                self.sketch.as_ref(),
                rng,
            );
        }
        self.makespan = self.sweeper.sweep(rng);
        if self.makespan < self.best.min(record) {
            self.sweeper.keep();
            self.unclaimed = true;
        }
        self.best = self.best.min(self.makespan);
        self.sweep_work
    }

    fn best(&self) -> Tick {
        self.best
    }

    fn take(&mut self) -> Option<Plan> {
        std::mem::take(&mut self.unclaimed).then(|| self.sweeper.kept())
    }
}
