//! What the searches that weigh every job's end minimise: the goal, with slopes where it is flat.

use super::annealing::{between, mean_setup, mean_time};
use crate::shop::{NEVER, Objective, Shop, Tick};

/// Each pair holds at the start of a run and at its end, in mean operations. A largest term becomes the
/// sum of all that lie within a margin of it. A job that is late by the ramp costs half of a late job.
const MARGIN: (f64, f64) = (1.0, 0.2);
const RAMP: (f64, f64) = (10.0, 0.5);
/// The cost of a late job of mean weight, in the same unit.
const LATE_COST: f64 = 20.0;
/// The slope before a due date.
const LEAN: (f64, f64) = (0.03, 0.003);
/// The heat grows by this power of the stages, and has this share where few jobs' ends matter.
const STAGES_POWER: f64 = 0.3;
const FEW_JOBS_HEAT: f64 = 0.45;
/// Where the terms only limit the plans, they count this many times as much as the makespan.
const BUDGET_WEIGHT: f64 = 20.0;

/// A job's cost rises gently up to its due date, and from there steeply. If it has a cap, it
/// bends towards that.
#[derive(Clone, Copy, Default)]
struct Penalty {
    due: Tick,
    slope: f64,
    cap: f64,
}

/// Costs are in ticks of a job of mean weight.
pub(super) struct Penalties<'a> {
    shop: &'a Shop,
    /// A mean operation with its setup.
    unit: f64,
    weights: Vec<f64>,
    jobs: Vec<Penalty>,
    /// The slope before a due date. It packs the plan, which leaves room for the jobs that are late.
    lean: f64,
    /// Each job also pays for ending after this.
    limit: Tick,
}

impl<'a> Penalties<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let weights = || (0..shop.jobs()).map(|j| shop.goal.weight(j) as f64);
        let mean = weights().sum::<f64>() / weights().filter(|&it| it > 0.0).count().max(1) as f64;
        Self {
            shop,
            unit: mean_time(shop) + mean_setup(shop),
            weights: weights().map(|weight| weight / mean.max(1.0)).collect(),
            jobs: vec![Penalty::default(); shop.jobs()],
            lean: 0.0,
            limit: NEVER,
        }
    }

    /// The first and the last heat of a run, from those in mean operations on a single machine.
    pub fn heats(&self, melting: f64, (first, last): (f64, f64)) -> (f64, f64) {
        let (shop, goal) = (self.shop, &self.shop.goal);
        // More stages make a move weigh more, and more machines at each share its delay.
        let width = shop.cells() as f64 / shop.ops() as f64;
        let mut unit = self.unit * (shop.stages() as f64).powf(STAGES_POWER) / width;
        if goal.is_makespan()
            || !matches!(goal.objective(), Objective::Tardiness | Objective::FlowTime)
        {
            unit *= FEW_JOBS_HEAT;
        }
        // A few heavy jobs can make the mean weight huge, so the last heat goes by the median.
        let mut weights: Vec<f64> = self.weights.iter().copied().filter(|&it| it > 0.0).collect();
        weights.sort_by(f64::total_cmp);
        let typical = weights.get(weights.len() / 2).map_or(1.0, |median| (2.0 * median).min(1.0));
        let first = unit * melting * first;
        (first, (first / 2.5).min(unit * typical * last))
    }

    /// Shapes the costs for jobs that now end at these times, with a share `progress` of a run done.
    /// They come ever nearer to the goal itself.
    pub fn aim(&mut self, ends: &[Tick], progress: f64) {
        let (goal, unit) = (&self.shop.goal, self.unit);
        let margin = (unit * between(MARGIN, progress)).ceil() as Tick;
        let ramp = (unit * between(RAMP, progress)).max(1.0);
        self.lean = between(LEAN, progress);
        self.limit = match goal.is_makespan() {
            true => ends.iter().copied().fold(0, Tick::max) - margin,
            false => NEVER,
        };
        let (scale, ramp, allowed) = match (goal.budget(), goal.objective()) {
            (Some(budget), Objective::MaxTardiness) => (BUDGET_WEIGHT, ramp, budget),
            (Some(_), _) => (BUDGET_WEIGHT, 1.0, 0),
            (None, Objective::MaxTardiness) => (1.0, ramp, goal.total(ends) - margin),
            (None, _) => (1.0, ramp, 0),
        };
        for (j, (job, weight)) in self.jobs.iter_mut().zip(&self.weights).enumerate() {
            let (due, slope) = (goal.due(j) + allowed, scale * weight);
            *job = match goal.objective() {
                _ if *weight == 0.0 => Penalty { due: 0, slope: self.lean, cap: f64::MAX },
                Objective::Makespan => Penalty { due: 0, slope: self.lean, cap: f64::MAX },
                Objective::LateJobs => {
                    let cap = slope * unit * LATE_COST;
                    Penalty { due, slope: cap / ramp, cap }
                }
                _ => Penalty { due, slope, cap: f64::MAX },
            };
        }
    }

    /// The cost of job `j`, if it ends at `end`.
    #[inline(always)]
    pub fn cost(&self, j: usize, end: Tick) -> f64 {
        let Penalty { due, slope, cap } = self.jobs[j];
        let own = (end - due) as f64 * if end > due { slope } else { self.lean };
        let own = if end > due && cap < f64::MAX { own * cap / (own + cap) } else { own };
        own + (end - self.limit).max(0) as f64
    }

    /// By how much that cost falls, if the job ends a tick sooner.
    #[inline(always)]
    pub fn slope(&self, j: usize, end: Tick) -> f32 {
        let Penalty { due, slope, cap } = self.jobs[j];
        let own = match end > due {
            true if cap < f64::MAX => slope * (cap / ((end - due) as f64 * slope + cap)).powi(2),
            true => slope,
            false => self.lean,
        };
        own as f32 + f32::from(end > self.limit)
    }
}
