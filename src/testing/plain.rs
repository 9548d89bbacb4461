//! Textbook shops.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::shop::{Instance, Plan, Shop, Tick, Time};

/// A shop of up to `max_jobs` jobs, 4 stages and 3 machines a stage. Over the seeds, there are
/// ties, decimals, times up to 1,000,000, identical machines and jobs, machines that cannot do a
/// job, and skipped stages.
pub(crate) fn random_shop(seed: u64, max_jobs: usize) -> Instance {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let jobs = rng.random_range(1..=max_jobs).max(rng.random_range(1..=max_jobs));
    let widths: Vec<usize> =
        (0..rng.random_range(1..=4)).map(|_| rng.random_range(1..=3)).collect();
    let scales =
        [(3, 1_000_000), (20, 1_000_000), (100, 1_000_000), (999, 10_000), (1_000_000, 1_000_000)];
    let (most, unit) = scales[rng.random_range(0..scales.len())];
    let [identical, copied, ineligible, skipped] =
        [0.7, 0.4, 0.3, 0.25].map(|share| if rng.random_bool(0.35) { share } else { 0.0 });
    let alike: Vec<bool> = widths.iter().map(|_| rng.random_bool(identical)).collect();

    let mut shop = Instance::builder();
    for (i, &width) in widths.iter().enumerate() {
        for k in 0..width {
            shop.machine(&format!("S{i}"), &format!("M{k}")).unwrap();
        }
    }
    let mut times: Vec<(usize, usize, i64)> = Vec::new();
    for j in 0..jobs {
        if !rng.random_bool(copied) {
            times.clear();
        }
        while times.is_empty() {
            for (i, &width) in widths.iter().enumerate() {
                let (skips, same) = (rng.random_bool(skipped), rng.random_range(1..=most));
                for k in (0..width).filter(|_| !skips) {
                    if alike[i] {
                        times.push((i, k, same));
                    } else if !rng.random_bool(ineligible) {
                        times.push((i, k, rng.random_range(1..=most)));
                    }
                }
            }
        }
        for &(i, k, time) in &times {
            let time = Time::from_millionths(time * unit).unwrap();
            shop.add(&format!("J{j}"), &format!("S{i}"), &format!("M{k}"), time).unwrap();
        }
    }
    shop.build().unwrap()
}

/// The optimum. It tries every assignment and order at each stage in turn, and keeps the vectors
/// of completion times that no other beats for every job. Quick up to 5 jobs.
pub(crate) fn brute_force(shop: &Shop) -> Tick {
    let known = Plan::from_order(shop, &(0..shop.jobs()).collect::<Vec<_>>()).makespan();
    let mut front = vec![vec![0; shop.jobs()]];
    for i in 0..shop.stages() {
        let rest = |j| (i + 1..shop.stages()).map(|later| shop.least(later, j)).sum::<Tick>();
        let due = (0..shop.jobs()).map(|j| known - 1 - rest(j)).collect();
        let mut stage = Stage { shop, i, due, front: Vec::new() };
        for mut ready in front {
            stage.extend(&mut ready, shop.visitors(i).map(|j| 1 << j).sum(), 0, 0);
        }
        front = stage.front;
    }
    front.into_iter().filter_map(|ends| ends.into_iter().max()).fold(known, Tick::min)
}

struct Stage<'a> {
    shop: &'a Shop,
    i: usize,
    /// A job that ends later cannot beat the known schedule.
    due: Vec<Tick>,
    front: Vec<Vec<Tick>>,
}

impl Stage<'_> {
    /// Gives machine `k`, which is free at `free`, each job of the set `left`, or no more jobs.
    fn extend(&mut self, ends: &mut Vec<Tick>, left: u32, k: usize, free: Tick) {
        let beats = |a: &[Tick], b: &[Tick]| a.iter().zip(b).all(|(a, b)| a <= b);
        if left == 0 && !self.front.iter().any(|other| beats(other, ends)) {
            self.front.retain(|other| !beats(ends, other));
            self.front.push(ends.clone());
        }
        if left == 0 || k == self.shop.width(self.i) {
            return;
        }
        for j in (0..ends.len()).filter(|j| left >> j & 1 == 1) {
            let (ready, time) = (ends[j], self.shop.row(self.i, j)[k]);
            let end = ready.max(free) + time;
            if time > 0 && end <= self.due[j] {
                ends[j] = end;
                self.extend(ends, left ^ 1 << j, k, end);
                ends[j] = ready;
            }
        }
        self.extend(ends, left, k + 1, 0);
    }
}
