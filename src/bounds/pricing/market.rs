//! Routes all jobs at one tariff, on several threads where that pays.

use std::thread;

use super::kernel::NO_WAY;
use super::network::{Job, Network};
use super::router::{Router, Stay, window};
use super::tariff::Tariff;

/// A thread is started only for this much work, in about nanoseconds.
const THREAD_WORK: u64 = 200_000;

/// What one thread has found for its jobs.
#[derive(Default)]
struct Stall {
    router: Router,
    stays: Vec<Stay>,
    /// For each job, the sum of the cells in which its stays begin, over their number.
    times: Vec<usize>,
    /// `None` if some job has no route.
    paid: Option<i64>,
}

impl Stall {
    fn serve(&mut self, jobs: &[Job], tariff: &Tariff) {
        self.stays.clear();
        self.times.clear();
        let route = |job| {
            let cost = *self.router.cost(job, tariff).last().filter(|&&cost| cost < NO_WAY)?;
            let known = self.stays.len();
            self.router.trace(job, tariff, tariff.horizon(), &mut self.stays);
            let own = &self.stays[known..];
            self.times.push(own.iter().map(|stay| stay.begin).sum::<usize>() / own.len().max(1));
            Some(i64::from(cost))
        };
        self.paid = jobs.iter().map(route).sum();
    }
}

/// The jobs' cheapest routes. They are the same on any number of threads.
pub(super) struct Market {
    stalls: Vec<Stall>,
}

impl Market {
    pub fn new(threads: usize) -> Self {
        Self { stalls: (0..threads.max(1)).map(|_| Stall::default()).collect() }
    }

    /// The work of routing all jobs within this horizon, in about nanoseconds.
    pub fn work(network: &Network, horizon: usize) -> u64 {
        let mut work = 0;
        for node in network.jobs.iter().flatten() {
            let slow = node.legs.iter().filter(|leg| leg.timetable.is_some()).count()
                + usize::from(node.wait.is_some() || node.blocks.is_some());
            work += 60 + window(node, horizon) * (1 + node.legs.len() + 8 * slow) / 7;
        }
        work as u64
    }

    /// How many threads this much work is worth, of those allowed.
    pub fn threads(work: u64, allowed: usize) -> usize {
        allowed.min((work / THREAD_WORK) as usize)
    }

    /// What all jobs pay together; `None` if one cannot end by the horizon at any price.
    pub fn route(&mut self, network: &Network, tariff: &Tariff) -> Option<i64> {
        if let [stall] = &mut self.stalls[..] {
            stall.serve(&network.jobs, tariff);
            return stall.paid;
        }
        let share = network.jobs.len().div_ceil(self.stalls.len());
        let shares = || network.jobs.chunks(share);
        self.stalls.truncate(shares().len());
        let started = thread::scope(|scope| {
            let mut parts = self.stalls.iter_mut().zip(shares());
            let own = parts.next();
            let started = parts.all(|(stall, jobs)| {
                thread::Builder::new().spawn_scoped(scope, || stall.serve(jobs, tariff)).is_ok()
            });
            own.into_iter().for_each(|(stall, jobs)| stall.serve(jobs, tariff));
            started
        });
        if !started {
            self.stalls.truncate(1);
            return self.route(network, tariff);
        }
        self.stalls.iter().map(|stall| stall.paid).sum()
    }

    pub fn stays(&self) -> impl Iterator<Item = &Stay> {
        self.stalls.iter().flat_map(|stall| &stall.stays)
    }

    /// The jobs by how early their routes lie; `None` unless all have one.
    pub fn order(&self) -> Option<Vec<usize>> {
        self.stalls.iter().try_for_each(|stall| stall.paid.map(drop))?;
        let times: Vec<_> = self.stalls.iter().flat_map(|stall| &stall.times).collect();
        let mut order: Vec<usize> = (0..times.len()).collect();
        order.sort_by_key(|&j| times[j]);
        Some(order)
    }
}
