//! An order of the jobs with their machines, and the forward front at each place in it.

use std::collections::BTreeSet;

use super::front::{Front, Layout};
use super::routes::{Ahead, Route, Routes, Taste};
use super::timer::Timer;
use crate::bounds::Prices;
use crate::search::origin::{Holding, Origin};
use crate::shop::{NEVER, Plan, Shop, Tick};

/// Place `x` lies before job number `x` of the order. A job that is wholly settled is not in it.
pub(in crate::search) struct Board<'a> {
    pub(super) timer: Timer<'a>,
    pub(super) origin: Origin,
    pub(super) routes: Routes,
    pub(super) order: Vec<Route>,
    /// A front for each place. The evaluator knows which are up to date.
    pub(super) heads: Vec<Tick>,
    /// The forward front of the change that is being tried.
    trial: Vec<Tick>,
    has_ties: bool,
    /// The jobs timed and the fronts compared so far.
    pub(super) effort: u64,
}

impl<'a> Board<'a> {
    /// The machines are still to be chosen.
    pub(super) fn new(shop: &'a Shop, prices: &[Prices]) -> Self {
        let (mut timer, origin) = (Timer::new(shop), Origin::of(shop));
        let (trial, has_ties) =
            (timer.layout.open(&origin), origin.jobs.iter().any(|it| it.is_tied()));
        if has_ties {
            timer.show_details();
        }
        Self {
            routes: Routes::new(&timer.layout, &origin, prices),
            order: (0..shop.jobs()).filter(|&j| origin.is_open(shop, j)).map(Route::of).collect(),
            heads: trial.clone(),
            trial,
            timer,
            origin,
            has_ties,
            effort: 0,
        }
    }

    pub(super) fn jobs(&self) -> usize {
        self.order.len()
    }

    /// Where a list of fronts has the one of this place.
    pub(super) fn cells(&self, place: usize) -> std::ops::Range<usize> {
        place * self.trial.len()..(place + 1) * self.trial.len()
    }

    pub(super) fn head(&self, place: usize) -> &Front {
        &self.heads[self.cells(place)]
    }

    /// Takes a plan's machines, and an order in which its jobs pass most of them.
    pub(super) fn load(&mut self, plan: &Plan) {
        let (shop, outsets) = (self.timer.layout.shop, &self.origin.jobs);
        let (mut machines, mut ends) = (vec![0; shop.ops()], vec![(0.0, 0.0); shop.jobs()]);
        // On each machine, the job after each, and for each job the number of those before it.
        let (mut followers, mut waiting) = (vec![Vec::new(); shop.jobs()], vec![0; shop.jobs()]);
        for (i, sequence) in plan.sequences().iter().enumerate() {
            let holds =
                |&j: &usize| outsets[j].stage == i + 1 && outsets[j].holding == Holding::Machine;
            let mut last: Vec<_> =
                self.origin.machines[i].iter().map(|it| it.1.filter(holds)).collect();
            for &(j, k) in sequence.iter().filter(|&&(j, _)| outsets[j].stage <= i) {
                machines[shop.op(i, j)] = k;
                ends[j] = (ends[j].0 + plan.end(shop.op(i, j)) as f64, ends[j].1 + 1.0);
                if let Some(before) = last[k].replace(j) {
                    followers[before].push(j);
                    waiting[j] += 1;
                }
            }
        }
        // Jobs that follow no other come first. Where machines disagree, the earliest job does.
        let key = |j: usize, waiting: &[u32]| (waiting[j] > 0, (ends[j].0 / ends[j].1) as Tick, j);
        let mut left: BTreeSet<_> =
            self.order.drain(..).map(|it| key(it.job(), &waiting)).collect();
        while let Some((.., j)) = left.pop_first() {
            self.order.push(Route::of(j));
            self.routes
                .assign(&self.timer.layout, Route::of(j), |_, _, i, _| machines[shop.op(i, j)]);
            for &next in &followers[j] {
                if left.remove(&key(next, &waiting)) {
                    waiting[next] -= 1;
                    left.insert(key(next, &waiting));
                }
            }
        }
        self.heads.resize(self.cells(self.jobs()).end, 0);
    }

    /// Works out the front after the job at this place from the one before it. Returns the job's end.
    #[inline]
    pub(super) fn time(&mut self, place: usize) -> Tick {
        let (from, to, route) = (self.cells(place), self.cells(place + 1), self.order[place]);
        self.heads.copy_within(from, to.start);
        let ((steps, ready), front) = (self.routes.get(route), &mut self.heads[to]);
        let mut end = self.timer.advance(steps, ready, front);
        if self.has_ties && !self.timer.untie(&self.origin, route.job(), steps, front) {
            end = NEVER;
        }
        if end >= NEVER {
            let Layout { work, cells, .. } = self.timer.layout;
            front[..work + cells].fill(NEVER);
        }
        self.timer.record(steps);
        self.effort += 1;
        end.min(NEVER)
    }

    /// Begins to try a change from this place on.
    #[inline]
    pub(super) fn try_from(&mut self, place: usize) {
        let cells = self.cells(place);
        self.trial.copy_from_slice(&self.heads[cells]);
    }

    /// Puts a job next in the change, and returns its end: [`NEVER`] or more if it has no timing there.
    #[inline]
    pub(super) fn push(&mut self, route: Route) -> Tick {
        let (steps, ready) = self.routes.get(route);
        self.effort += 1;
        let end = self.timer.advance(steps, ready, &mut self.trial);
        match self.has_ties && !self.timer.untie(&self.origin, route.job(), steps, &mut self.trial)
        {
            true => NEVER,
            false => end,
        }
    }

    /// Makes the job that was pushed last keep to what it decided there.
    pub(super) fn settle(&mut self, route: Route) {
        self.timer.record(self.routes.get(route).0);
    }

    /// When the jobs of the change, and those before it, have all ended.
    pub(super) fn end_of_trial(&self) -> Tick {
        self.trial[..self.timer.layout.cells].iter().copied().fold(0, Tick::max).min(NEVER)
    }

    /// The front of the change so far.
    pub(super) fn trial(&self) -> &Front {
        &self.trial
    }

    /// Takes the change back to an earlier front of its own.
    pub(super) fn restore(&mut self, front: &Front) {
        self.trial.copy_from_slice(front);
    }

    /// Chooses machines for a job that is to come next in the change.
    pub(super) fn choose(&mut self, route: Route, [thrift, snugness]: [f64; 2], ahead: Ahead) {
        self.routes.choose(
            &self.timer.layout,
            route,
            &self.trial,
            Taste { thrift, snugness, ahead },
        );
        self.effort += 3;
    }

    /// The order as a plan, in which no job ends later.
    pub(super) fn plan(&mut self) -> Option<Plan> {
        let shop = self.timer.layout.shop;
        let mut begins = vec![Vec::new(); shop.stages()];
        self.try_from(0);
        let mut timed = true;
        self.timer.deciding = false;
        for &route in &self.order {
            let (steps, ready) = self.routes.get(route);
            timed &= self.timer.advance_in_detail(steps, ready, &mut self.trial) < NEVER
                && self.timer.untie(&self.origin, route.job(), steps, &mut self.trial);
            for (step, timed) in steps.iter().zip(&self.timer.timed) {
                let operation = (route.job(), step.machine(&self.timer.layout));
                begins[usize::from(step.stage)].push((timed.slot.begin, operation));
            }
        }
        self.timer.deciding = true;
        timed.then_some(())?;
        let mut sequences = self.origin.settled.clone();
        for (sequence, mut stage) in sequences.iter_mut().zip(begins) {
            stage.sort_unstable();
            sequence.extend(stage.into_iter().map(|(_, operation)| operation));
        }
        Plan::new(shop, sequences).timed()
    }
}
