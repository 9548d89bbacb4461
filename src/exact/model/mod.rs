//! The question "is there a schedule within this score?", as constraints for the engine.
//!
//! A proof is right if some schedule within the score, whenever there is one, obeys every
//! constraint. Beside each constraint stands the reason why it does.

mod alike;
mod base;
mod goal;
mod machine;
mod rooms;
mod rules;
mod setups;

pub(super) use base::Model;
pub(crate) use goal::horizon_for;

use super::engine::{Lit, Span, View};
use crate::bounds::{Prices, Windows};
use crate::run::Random;
use crate::shop::{Objective, Plan, Score, Shop, Tick};
use base::Task;

/// Edge-finding can take the cube of a stage's operations, and so is left out where there are more.
const MOST_SPANS: usize = 64;

impl<'a> Model<'a> {
    /// Asks for a score of `cutoff` or less. No cutoff of this run will pass `ceiling`.
    pub fn new(
        shop: &'a Shop,
        prices: &[Prices],
        cutoff: Score,
        ceiling: Score,
        rng: Random,
    ) -> Self {
        let [horizon, latest] = [cutoff, ceiling].map(|score| horizon_for(shop, score));
        let mut model = Self::ending_by(shop, prices, horizon, latest, rng);
        if shop.goal.objective() != Objective::Makespan {
            let (most, ceiling) = shop.goal.budget().map_or((cutoff, ceiling), |it| (it, it + 1));
            let total = model.engine.integer(0, most);
            model.add_up_terms(total, most, ceiling);
            if !shop.goal.is_makespan() {
                (model.score, model.cutoff) = (total, cutoff);
            }
        }
        model
    }

    /// Asks for any schedule that ends by `horizon`. No horizon of this run will pass `ceiling`.
    pub fn ending_by(
        shop: &'a Shop,
        prices: &[Prices],
        horizon: Tick,
        ceiling: Tick,
        rng: Random,
    ) -> Self {
        let (mut model, windows) = (Self::empty(shop, horizon, ceiling, rng), Windows::new(shop));
        let stage = |i| shop.visitors(i).map(|j| model.task(i, j, &windows)).collect();
        let mut stages: Vec<Vec<Task>> = (0..shop.stages()).map(stage).collect();
        let departures = model.follow_routes(&stages);
        for (i, tasks) in stages.iter_mut().enumerate() {
            if let Some(room) = shop.rules.stage(i).buffer {
                model.buffer(tasks, &departures[i], room);
            }
            model.keep_apart(i, tasks);
            let changes = model.setups(tasks);
            model.limit_loads(i, tasks, &changes, &prices[i]);
            model.order_twin_machines(i, tasks);
        }
        model.stages = stages;
        model.order_outer_stages();
        model.order_twin_jobs();
        model
    }

    pub fn cutoff(&self) -> Score {
        self.cutoff
    }

    /// Lowers the cutoff. All that was learnt still holds.
    pub fn lower_cutoff(&mut self, cutoff: Score) {
        if cutoff < self.cutoff {
            (self.cutoff, self.horizon) =
                (cutoff, self.horizon.min(horizon_for(self.shop, cutoff)));
            self.engine.clause(&[self.score.at_most(cutoff)]);
        }
    }

    /// Asks first about this score, which is no more than the cutoff.
    pub fn aim_at(&mut self, score: Score) {
        self.engine.assume(self.score.at_most(score));
    }

    /// The least score of any schedule within the cutoff, just after an aim has been refuted.
    pub fn least_score(&self) -> Score {
        self.engine.low(self.score)
    }

    fn task(&mut self, stage: usize, job: usize, windows: &Windows) -> Task {
        let (shop, op) = (self.shop, self.shop.op(stage, job));
        let window = (self.capped(windows.head(op)), self.horizon - self.capped(windows.tail(op)));
        let [start, end] = [(); 2].map(|()| self.engine.integer(window.0, window.1));
        let option = |(k, time): (usize, Tick)| (k, self.capped(time), self.choice(0.5));
        let options: Vec<_> = shop.options(stage, job).map(option).collect();
        // One machine does the operation, in its own time.
        self.exactly_one(&options.iter().map(|option| option.2).collect::<Vec<_>>());
        let length = self.select(options.iter().map(|&(_, time, lit)| (time, lit)).collect());
        self.engine.sum(vec![(1, length), (1, start), (1, -end)], 0);
        let (begin, entry, leave, before) = (start, start, end, Vec::new());
        let mut task =
            Task { stage, job, begin, entry, start, end, leave, length, options, before };
        self.make_room_for_setup(&mut task);
        self.breaks(&task);
        self.past(&task);
        task
    }

    /// A job visits the stages in order, from its release on. Returns each task's departure.
    fn follow_routes(&mut self, stages: &[Vec<Task>]) -> Vec<Vec<Option<View>>> {
        let mut departures: Vec<_> = stages.iter().map(|tasks| vec![None; tasks.len()]).collect();
        let mut latest: Vec<Option<(usize, &Task)>> = vec![None; self.shop.jobs()];
        for (index, task) in stages.iter().flat_map(|tasks| tasks.iter().enumerate()) {
            if let Some((at, from)) = latest[task.job].replace((index, task)) {
                departures[from.stage][at] = Some(self.transfer(from, task));
            } else {
                let release = self.capped(self.shop.rules.release(task.job));
                self.engine.clause(&[task.entry.at_least(release)]);
            }
        }
        for (_, task) in latest.into_iter().flatten() {
            self.engine.arc(self.always, task.end, self.makespan);
        }
        departures
    }

    /// Of two operations on one machine, one has left before the other begins.
    fn keep_apart(&mut self, i: usize, tasks: &mut [Task]) {
        let count = tasks.len();
        tasks.iter_mut().for_each(|task| task.before = vec![None; count]);
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let both = |&(k, _, lit): &(usize, Tick, Lit)| Some((lit, tasks[b].on(k)?.1));
            let shared: Vec<_> = tasks[a].options.iter().filter_map(both).collect();
            if shared.is_empty() {
                continue;
            }
            let (ab, ba) = (self.choice(0.0), self.choice(0.0));
            self.engine.arc(ab, tasks[a].leave, tasks[b].begin);
            self.engine.arc(ba, tasks[b].leave, tasks[a].begin);
            self.engine.clause(&[!ab, !ba]);
            for (on_a, on_b) in shared {
                self.engine.clause(&[!on_a, !on_b, ab, ba]);
            }
            (tasks[a].before[b], tasks[b].before[a]) = (Some(ab), Some(ba));
        }
        let span = |task: &Task| Span {
            start: task.start,
            end: task.end,
            options: (0..self.shop.width(i)).map(|k| task.on(k)).collect(),
            before: task.before.clone(),
        };
        if count <= MOST_SPANS {
            self.engine.machines(tasks.iter().map(span).collect());
        }
    }

    /// Deals with a candidate whose plan is not within the cutoff. False if there is no way on.
    ///
    /// Without waits and buffers, the plan starts everything earliest, so no schedule within the
    /// cutoff makes the candidate's choices. With them, a plan without a timing proves nothing.
    /// But the engine's own lower bounds are a schedule once they are propagated to the end.
    pub fn dismiss(&mut self) -> bool {
        if self.shop.rules.looks_back() {
            return self.engine.resume();
        }
        self.engine.reject();
        true
    }

    /// The plan with the candidate's machines and orders.
    pub fn candidate(&self) -> Plan {
        let sequence = |tasks: &Vec<Task>| {
            let chosen = |task: &Task| {
                task.options
                    .iter()
                    .find(|option| self.engine.holds(option.2))
                    .unwrap_or(&task.options[0])
                    .0
            };
            let machines: Vec<usize> = tasks.iter().map(chosen).collect();
            let mut order: Vec<usize> = (0..tasks.len()).collect();
            order.sort_by_cached_key(|&a| {
                let precedes =
                    |&b: &usize| tasks[b].before[a].is_some_and(|lit| self.engine.holds(lit));
                (0..tasks.len()).filter(|&b| machines[b] == machines[a]).filter(precedes).count()
            });
            if self.shop.rules.looks_back() {
                order.sort_by_key(|&a| self.engine.low(tasks[a].begin));
            }
            order.into_iter().map(|a| (tasks[a].job, machines[a])).collect()
        };
        Plan::within(self.shop, self.stages.iter().map(sequence).collect(), self.horizon)
    }
}
