//! The evaluator: an order with its fronts, which tells what any change to it would cost.

use super::front::{Front, Layout};
use super::routes::{Route, Routes, Taste};
use super::timer::Timer;
use crate::bounds::Prices;
use crate::shop::{NEVER, Plan, Shop, Tick};

/// How late the two fronts at some place in the order are for each other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cost {
    /// The worst machine's lateness.
    pub late: Tick,
    /// The same, raised by each machine that is nearly as late.
    pub soft: f64,
}

/// Place `x` lies before job number `x` of the order. Fronts are worked out when they are asked for.
pub(super) struct Board<'a> {
    pub timer: Timer<'a>,
    pub routes: Routes,
    pub order: Vec<Route>,
    /// A front for each place, and for how many places from each end they are up to date.
    heads: Vec<Tick>,
    tails: Vec<Tick>,
    fresh: (usize, usize),
    /// The makespan from which the backward fronts count.
    pub target: Tick,
    softness: f64,
    /// By place: the soft cost of the order as it is, and the number of changes before that.
    standing: Vec<(f64, u64)>,
    changes: u64,
    /// The forward front of the change that is being tried.
    trial: Vec<Tick>,
    /// By cell, and then filled up for vector instructions.
    late: Vec<f32>,
    /// The jobs timed and the fronts compared so far.
    pub effort: u64,
}

impl<'a> Board<'a> {
    /// The machines are still to be chosen.
    pub fn new(shop: &'a Shop, prices: &[Prices]) -> Self {
        let timer = Timer::new(shop);
        let (routes, width) = (Routes::new(&timer.layout, prices), timer.layout.width);
        let (trial, late) = (vec![0; width], vec![0.0; timer.layout.cells.next_multiple_of(4)]);
        Self {
            timer,
            routes,
            order: (0..shop.jobs()).map(Route::of).collect(),
            heads: trial.clone(),
            tails: Vec::new(),
            fresh: (0, 0),
            target: 0,
            softness: 0.0,
            standing: vec![(0.0, 0); shop.jobs() + 1],
            changes: 1,
            trial,
            late,
            effort: 0,
        }
    }

    pub fn jobs(&self) -> usize {
        self.order.len()
    }

    fn cells(&self, place: usize) -> std::ops::Range<usize> {
        place * self.trial.len()..(place + 1) * self.trial.len()
    }

    /// Takes a plan's machines, and an order in which its jobs pass most of them.
    pub fn load(&mut self, plan: &Plan) {
        let shop = self.timer.layout.shop;
        let (mut machines, mut ends) = (vec![0; shop.ops()], vec![(0.0, 0.0); shop.jobs()]);
        // On each machine, the job after each, and for each job the number of those before it.
        let (mut followers, mut waiting) = (vec![Vec::new(); shop.jobs()], vec![0; shop.jobs()]);
        for (i, sequence) in plan.sequences().iter().enumerate() {
            let mut last = vec![None; shop.width(i)];
            for &(j, k) in sequence {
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
        let mut left: std::collections::BTreeSet<_> =
            (0..shop.jobs()).map(|j| key(j, &waiting)).collect();
        self.order.clear();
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
        let size = self.cells(shop.jobs()).end;
        self.heads.resize(size, 0);
        self.tails.resize(size, 0);
        self.fresh.0 = 0;
        self.time_up_to(shop.jobs());
        let makespan = self.makespan();
        self.aim_at(if makespan < NEVER { makespan } else { plan.makespan() });
    }

    /// Goes back to an order and its routes.
    pub fn reload(&mut self, order: Vec<Route>, routes: Routes) {
        (self.order, self.routes, self.fresh.0) = (order, routes, 0);
        let makespan = self.makespan();
        self.aim_at(makespan);
    }

    pub fn aim_at(&mut self, target: Tick) {
        let last = self.cells(self.jobs());
        self.timer.layout.close(&mut self.tails[last], target);
        (self.target, self.fresh.1, self.changes) = (target, 0, self.changes + 1);
    }

    pub fn soften_by(&mut self, softness: f64) {
        (self.softness, self.changes) = (softness, self.changes + 1);
    }

    /// The soft cost of the order as it is, seen at this place.
    #[inline]
    pub fn standing(&mut self, place: usize) -> f64 {
        if self.standing[place].1 != self.changes {
            self.standing[place] = (self.cost(place, place).soft, self.changes);
        }
        self.standing[place].0
    }

    /// The true makespan; [`NEVER`] if some job has no timing.
    pub fn makespan(&mut self) -> Tick {
        self.try_from(self.jobs());
        self.end_of_trial()
    }

    /// Brings the forward fronts up to this place.
    #[inline]
    fn reach(&mut self, place: usize) {
        if self.fresh.0 < place {
            self.timer.deciding = false;
            self.time_up_to(place);
            self.timer.deciding = true;
        }
    }

    fn time_up_to(&mut self, place: usize) {
        while self.fresh.0 < place {
            let (from, to) = (self.cells(self.fresh.0), self.cells(self.fresh.0 + 1));
            self.heads.copy_within(from, to.start);
            let (steps, release) = self.routes.get(self.order[self.fresh.0]);
            if self.timer.advance(steps, release, &mut self.heads[to.clone()]) == NEVER {
                let layout = &self.timer.layout;
                self.heads[to][..layout.work + layout.cells].fill(NEVER);
            }
            self.timer.record(steps);
            (self.fresh.0, self.effort) = (self.fresh.0 + 1, self.effort + 1);
        }
    }

    /// Brings the backward fronts down to this place.
    #[inline]
    fn reach_back(&mut self, place: usize) {
        while self.jobs() - self.fresh.1 > place {
            let at = self.jobs() - self.fresh.1 - 1;
            let (from, to) = (self.cells(at + 1), self.cells(at));
            self.tails.copy_within(from, to.start);
            let (steps, release) = self.routes.get(self.order[at]);
            self.timer.retreat(steps, release, &mut self.tails[to]);
            (self.fresh.1, self.effort) = (self.fresh.1 + 1, self.effort + 1);
        }
    }

    /// Begins to try a change from this place on.
    #[inline]
    pub fn try_from(&mut self, place: usize) {
        self.reach(place);
        let cells = self.cells(place);
        self.trial.copy_from_slice(&self.heads[cells]);
    }

    /// Puts a job next in the change. False if it has no timing there.
    #[inline]
    pub fn push(&mut self, route: Route) -> bool {
        let (steps, release) = self.routes.get(route);
        self.effort += 1;
        self.timer.advance(steps, release, &mut self.trial) < NEVER
    }

    /// Makes the job that was pushed last keep to what it decided there.
    pub fn settle(&mut self, route: Route) {
        self.timer.record(self.routes.get(route).0);
    }

    /// When the jobs of the change, and those before it, have all ended.
    pub fn end_of_trial(&self) -> Tick {
        self.trial[..self.timer.layout.cells].iter().copied().fold(0, Tick::max).min(NEVER)
    }

    /// The front of the change so far.
    pub fn trial(&self) -> &Front {
        &self.trial
    }

    /// Takes the change back to an earlier front of its own.
    pub fn restore(&mut self, front: &Front) {
        self.trial.copy_from_slice(front);
    }

    /// Chooses machines for a job that is to come next in the change. With a place and a lateness,
    /// they are to suit the order from that place on.
    pub fn choose(
        &mut self,
        route: Route,
        [thrift, snugness]: [f64; 2],
        before: Option<(usize, Tick)>,
    ) {
        before.inspect(|&(place, _)| self.reach_back(place));
        let tail = before.map(|(place, late)| (self.cells(place), late));
        let tail = tail.map(|(cells, late)| (&self.tails[cells], late));
        self.routes.choose(
            &self.timer.layout,
            route,
            &self.trial,
            Taste { thrift, snugness, tail },
        );
        self.effort += 3;
    }

    /// The cost of the change, if the order from this place on follows it.
    #[inline]
    pub fn cost_of_trial(&mut self, place: usize) -> Cost {
        self.reach_back(place);
        let cells = self.cells(place);
        self.effort += 1;
        meet(&self.timer.layout, [&self.trial, &self.tails[cells]], self.softness, &mut self.late)
    }

    /// The cost of the order up to one place, followed by the order from another.
    #[inline]
    pub fn cost(&mut self, up_to: usize, from: usize) -> Cost {
        self.reach(up_to);
        self.reach_back(from);
        let (head, tail) = (self.cells(up_to), self.cells(from));
        self.effort += 1;
        meet(
            &self.timer.layout,
            [&self.heads[head], &self.tails[tail]],
            self.softness,
            &mut self.late,
        )
    }

    /// Puts these jobs in the order, from this place on.
    pub fn commit(&mut self, place: usize, routes: &[Route]) {
        self.order[place..][..routes.len()].copy_from_slice(routes);
        let behind = self.jobs() - place - routes.len();
        self.fresh = (self.fresh.0.min(place), self.fresh.1.min(behind));
        self.changes += 1;
        self.time_up_to(place + routes.len());
    }

    /// The order as a plan, which is no longer than the order's makespan.
    pub fn plan(&mut self) -> Option<Plan> {
        let shop = self.timer.layout.shop;
        let mut begins = vec![Vec::new(); shop.stages()];
        self.try_from(0);
        let mut timed = true;
        self.timer.deciding = false;
        for at in 0..self.jobs() {
            let route = self.order[at];
            let (steps, release) = self.routes.get(route);
            timed &= self.timer.advance_in_detail(steps, release, &mut self.trial) < NEVER;
            for (step, timed) in steps.iter().zip(&self.timer.timed) {
                let operation = (route.job(), step.machine(&self.timer.layout));
                begins[usize::from(step.stage)].push((timed.slot.begin, operation));
            }
        }
        self.timer.deciding = true;
        timed.then_some(())?;
        begins.iter_mut().for_each(|stage| stage.sort_unstable());
        let sequence = |stage: Vec<(Tick, _)>| stage.into_iter().map(|(_, it)| it).collect();
        Plan::new(shop, begins.into_iter().map(sequence).collect()).timed()
    }
}

/// The soft cost is `softness · log₂ Σ 2^(lateness / softness)`, with both curves drawn straight
/// between whole powers, which is what the bits of a float hold.
#[inline(always)]
fn meet(layout: &Layout, [head, tail]: [&Front; 2], softness: f64, each: &mut [f32]) -> Cost {
    const ONE: f32 = (1 << 23) as f32;
    let mut late = Tick::MIN;
    if softness == 0.0 {
        layout.lateness(head, tail, |_, own| late = late.max(own));
        return Cost { late, soft: late as f64 };
    }
    each[layout.cells..].fill(f32::MIN);
    layout.lateness(head, tail, |cell, own| (late, each[cell]) = (late.max(own), own as f32));
    let (scale, worst, mut sums) = (ONE / softness as f32, late as f32, [0.0; 4]);
    for four in each.chunks_exact(4) {
        for (sum, own) in sums.iter_mut().zip(four) {
            // Adding 2²³ leaves the whole part in the low bits, with no slow conversion.
            let exponent = (own - worst) * (scale / 65536.0) + (127.0 * 128.0 + ONE);
            *sum += f32::from_bits((if exponent > ONE { exponent } else { ONE }).to_bits() << 16);
        }
    }
    let sum: f32 = sums.iter().sum();
    Cost {
        late,
        soft: late as f64 + f64::from((sum.to_bits() as i32 - (127 << 23)) as f32 / scale),
    }
}
