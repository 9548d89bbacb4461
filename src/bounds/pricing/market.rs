//! Routes all jobs at one tariff, on several threads where that pays.

use std::thread;

use super::kernel::{Cost, NO_WAY};
use super::network::{Job, Network, Node};
use super::router::{Router, Stay, window};
use super::tariff::Tariff;
use super::terms::Terms;

/// A thread is started only for this much work, in about nanoseconds.
const THREAD_WORK: u64 = 200_000;

/// A job's cheapest route.
#[derive(Clone, Default)]
struct Route {
    stays: Vec<Stay>,
    /// The place of its end among the job's terms, if it has those.
    place: Option<usize>,
    /// `None` if the job has no route.
    paid: Option<Cost>,
    /// The work of finding it, in about nanoseconds.
    work: u64,
}

impl Route {
    /// The job must end by the horizon.
    fn by_horizon(&mut self, router: &mut Router, job: &Job, tariff: &Tariff) {
        self.stays.clear();
        let costs = router.cost(job, tariff, tariff.horizon());
        self.paid = costs.last().copied().filter(|&cost| cost < NO_WAY);
        if self.paid.is_some() {
            router.trace(job, tariff, tariff.horizon() - job[job.len() - 1].tail, &mut self.stays);
        }
    }

    /// The job also pays its term. If it ends beyond the cells that are tried, it pays only that.
    fn with_terms(&mut self, router: &mut Router, job: &Job, tariff: &Tariff, terms: &[Cost]) {
        // No end is worth trying whose term alone is above the present cost of the last route.
        let held = self.stays.drain(..).map(|it| it.price(tariff));
        let known = held.sum::<Cost>() + self.place.map_or(NO_WAY, |place| terms[place]);
        let tried = terms[..terms.len() - 1].partition_point(|&term| term <= known);
        let (first, mut best) = (job[job.len() - 1].first, (tried, terms[tried]));
        self.work = 0;
        if tried > 0 {
            let horizon = first + tried - 1;
            let costs = router.cost(job, tariff, horizon);
            if let Some(found) = tariff.kernel.cheapest([costs, terms]).filter(|it| it.1 <= best.1)
            {
                router.trace(job, tariff, first + found.0, &mut self.stays);
                best = found;
            }
            self.work = work(job, horizon, 1);
        }
        (self.place, self.paid) = (Some(best.0), Some(best.1));
    }
}

/// The work of routing a job, if a timetable, a toll or a wait takes as much as `slow` more legs.
fn work(job: &Job, horizon: usize, slow: usize) -> u64 {
    let of_node = |node: &Node| {
        let extra =
            node.legs.iter().filter(|leg| leg.timetable.is_some() || leg.seat.is_some()).count()
                + usize::from(node.wait.is_some() || node.blocks.is_some());
        60 + window(node, horizon) * (1 + node.legs.len() + slow * extra) / 7
    };
    job.iter().map(of_node).sum::<usize>() as u64
}

/// The jobs' cheapest routes. They are the same on any number of threads.
pub(super) struct Market {
    /// One for each thread.
    routers: Vec<Router>,
    routes: Vec<Route>,
}

impl Market {
    pub fn new(threads: usize) -> Self {
        Self {
            routers: (0..threads.max(1)).map(|_| Router::default()).collect(),
            routes: Vec::new(),
        }
    }

    /// The most work of routing all jobs within this horizon, in about nanoseconds.
    pub fn work(network: &Network, horizon: usize) -> u64 {
        network.jobs.iter().map(|job| work(job, horizon, 8)).sum()
    }

    /// The work that the last routing with terms took.
    pub fn work_done(&self) -> u64 {
        self.routes.iter().map(|route| route.work).sum()
    }

    /// How many threads this much work is worth, of those allowed.
    pub fn threads(work: u64, allowed: usize) -> usize {
        allowed.min((work / THREAD_WORK) as usize)
    }

    /// What all jobs pay together; `None` if one cannot end by the horizon at any price. With terms,
    /// they pay those too, and may end at any time.
    pub fn route(
        &mut self,
        network: &Network,
        tariff: &Tariff,
        terms: Option<&Terms>,
    ) -> Option<i64> {
        self.routes.resize(network.jobs.len(), Route::default());
        let share = network.jobs.len().div_ceil(self.routers.len());
        let serve = |(number, (routes, router)): (usize, (&mut [Route], &mut Router))| {
            for (route, j) in routes.iter_mut().zip(number * share..) {
                match terms {
                    Some(terms) => route.with_terms(router, &network.jobs[j], tariff, terms.of(j)),
                    None => route.by_horizon(router, &network.jobs[j], tariff),
                }
            }
        };
        let mut parts = self.routes.chunks_mut(share).zip(&mut self.routers).enumerate();
        let own = parts.next();
        let started = thread::scope(|scope| {
            let spawn =
                |part| thread::Builder::new().spawn_scoped(scope, move || serve(part)).is_ok();
            let started = parts.all(spawn);
            own.into_iter().for_each(serve);
            started
        });
        if !started {
            self.routers.truncate(1);
            return self.route(network, tariff, terms);
        }
        self.routes.iter().map(|route| route.paid.map(i64::from)).sum()
    }

    pub fn stays(&self) -> impl Iterator<Item = &Stay> {
        self.routes.iter().flat_map(|route| &route.stays)
    }

    /// Each job's stays, from its last to its first.
    pub fn routes(&self) -> impl Iterator<Item = &[Stay]> {
        self.routes.iter().map(|route| &route.stays[..])
    }

    /// The jobs by how early their routes lie; `None` unless all have one. Those that hold no priced
    /// time come last.
    pub fn order(&self) -> Option<Vec<usize>> {
        self.routes.iter().try_for_each(|route| route.paid.map(drop))?;
        let time = |stays: &[Stay]| {
            stays.iter().map(|it| it.begin).sum::<usize>().checked_div(stays.len())
        };
        let mut order: Vec<usize> = (0..self.routes.len()).collect();
        order.sort_by_cached_key(|&j| time(&self.routes[j].stays).unwrap_or(usize::MAX));
        Some(order).filter(|order| !order.is_empty())
    }
}
