//! What the searches that weigh every job's end minimise: the goal, with slopes where it is flat.

use super::annealing::{between, mean_setup, mean_time};
use crate::shop::{NEVER, Objective, Score, Shop, Tick};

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
    pub unit: f64,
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

    /// The first and the last heat of a run, which are about these shares of an operation. A few
    /// heavy jobs can make the mean weight huge, so the last goes by the median.
    pub fn heats(&self, melting: f64, [first, last]: [f64; 2]) -> (f64, f64) {
        let mut weights: Vec<f64> = self.weights.iter().copied().filter(|&it| it > 0.0).collect();
        weights.sort_by(f64::total_cmp);
        let typical = weights.get(weights.len() / 2).map_or(1.0, |median| (2.0 * median).min(1.0));
        let width = self.shop.cells() as f64 / self.shop.ops() as f64;
        let (first, last) = (self.unit * melting * first / width, last / width);
        (first, (first / 2.5).min(self.unit * typical * last))
    }

    /// Shapes the costs for jobs that now end at these times, with a share `progress` of a run done.
    /// They come ever nearer to the goal itself.
    pub fn aim(&mut self, ends: &[Tick], progress: f64) {
        let (goal, unit) = (&self.shop.goal, self.unit);
        // A largest term becomes the sum of all that lie within this margin of it.
        let margin =
            (unit * between((knob!("M0", 1.0), knob!("M1", 0.2)), progress)).ceil() as Tick;
        // A late job's whole weight is reached over this much time.
        let ramp = (unit * between((knob!("R0", 10.0), knob!("R1", 0.5)), progress)).max(1.0);
        self.lean = between((knob!("L0", 0.02), knob!("L1", 0.002)), progress);
        self.limit = match goal.is_makespan() {
            true => ends.iter().copied().fold(0, Tick::max) - margin,
            false => NEVER,
        };
        let (scale, ramp, allowed) = match (goal.budget(), goal.objective()) {
            (Some(budget), Objective::MaxTardiness) => (BUDGET_WEIGHT, ramp, budget),
            (Some(_), _) => (BUDGET_WEIGHT, 1.0, 0),
            (None, Objective::MaxTardiness) => (1.0, ramp, goal.total(ends) - margin),
            (None, _) => (1.0, ramp, 0 as Score),
        };
        for (j, (job, weight)) in self.jobs.iter_mut().zip(&self.weights).enumerate() {
            let (due, slope) = (goal.due(j) + allowed, scale * weight);
            *job = match goal.objective() {
                _ if *weight == 0.0 => Penalty { due: 0, slope: self.lean, cap: f64::MAX },
                Objective::Makespan => Penalty { due: 0, slope: self.lean, cap: f64::MAX },
                Objective::LateJobs => {
                    let cap = slope * unit * knob!("K", 20.0);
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
        (self.cost(j, end) - self.cost(j, end - 1)) as f32
    }
}
