//! Orders of the jobs by the usual dispatching rules for due dates and flow time.

use rand::RngExt;

use super::origin::Origin;
use crate::run::Random;
use crate::shop::{NEVER, Shop};

/// The rule of apparent cost looks at every job for every place, and so only at so many.
const MOST_JOBS: usize = 2000;
/// How far it looks ahead, in mean loads.
const LOOK_AHEADS: [f64; 3] = [1.0, 4.0, 16.0];

/// What the rules know of a job. Its open operations count, each on its fastest machine.
#[derive(Clone, Copy)]
struct Job {
    ready: f64,
    work: f64,
    /// The time for which it keeps the busiest stages from others.
    load: f64,
    due: f64,
    weight: f64,
}

pub(super) struct Rules(Vec<Job>);

impl Rules {
    pub fn new(shop: &Shop) -> Self {
        let origin = Origin::of(shop);
        let share = |i: usize, j: usize| shop.least(i, j) as f64 / shop.width(i) as f64;
        let mut loads: Vec<f64> = vec![0.0; shop.stages()];
        (0..shop.jobs())
            .for_each(|j| origin.route(shop, j).for_each(|i: usize| loads[i] += share(i, j)));
        // A stage counts by a high power of its load.
        let most = loads.iter().copied().fold(1.0, f64::max);
        let parts: Vec<f64> = loads.iter().map(|load| (load / most).powi(4)).collect();
        let (whole, now) = (parts.iter().sum::<f64>().max(1e-9), shop.opens(0, 0));
        let job = |j: usize| Job {
            ready: origin.jobs[j].ready.max(now) as f64,
            work: origin.route(shop, j).map(|i| shop.least(i, j) as f64).sum(),
            load: origin.route(shop, j).map(|i| parts[i] * share(i, j) / whole).sum::<f64>() + 1e-9,
            due: shop.goal.due(j).min(NEVER / 2) as f64,
            weight: shop.goal.weight(j) as f64,
        };
        Self((0..shop.jobs()).map(job).collect())
    }

    /// By due date, by slack, by release, by load over weight, and by apparent cost.
    pub fn orders(&self) -> impl Iterator<Item = Vec<usize>> {
        let keys: [fn(&Job) -> f64; 4] = [
            |job| job.due.max(job.ready + job.work),
            |job| (job.due - job.work).max(job.ready),
            |job| job.ready,
            |job| job.load / job.weight,
        ];
        let by_cost = LOOK_AHEADS.into_iter().filter(|_| self.0.len() <= MOST_JOBS);
        keys.into_iter()
            .map(|key| self.sorted(key))
            .chain(by_cost.map(|it| self.by_apparent_cost(it)))
    }

    /// The same rules, for jobs whose figures are a little disturbed.
    pub fn shaken(&self, rng: &mut Random) -> Self {
        let shake = |job: &Job| Job {
            load: job.load * rng.random_range(0.8..1.25),
            due: job.due + job.work * rng.random_range(-0.2..0.2),
            ..*job
        };
        Self(self.0.iter().map(shake).collect())
    }

    fn sorted(&self, key: fn(&Job) -> f64) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.0.len()).collect();
        order.sort_by(|&a, &b| key(&self.0[a]).total_cmp(&key(&self.0[b])));
        order
    }

    /// Vepsäläinen and Morton's rule, on the shop as one machine: the most weight for its load goes
    /// next, discounted by its slack and by any wait for its release.
    fn by_apparent_cost(&self, look_ahead: f64) -> Vec<usize> {
        let mean = self.0.iter().map(|job| job.load).sum::<f64>() / self.0.len() as f64;
        let worth: Vec<f64> =
            self.0.iter().map(|job| (job.weight / job.load).ln().max(-1e9)).collect();
        let (mut left, mut order) = (self.sorted(|job| job.ready), Vec::new());
        let mut now = self.0[left[0]].ready;
        let urgency = |j: usize, now: f64| {
            let job = &self.0[j];
            let slack = (job.due - job.work - now).clamp(0.0, 1e6 * mean) / look_ahead;
            worth[j] - (slack + (job.ready - now).max(0.0)) / mean
        };
        while let Some((at, _)) =
            left.iter().map(|&j| urgency(j, now)).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))
        {
            let j = left.remove(at);
            now = now.max(self.0[j].ready) + self.0[j].load;
            order.push(j);
        }
        order
    }
}
