//! The question "is there a schedule within this horizon?", as constraints for the engine.
//!
//! A proof is right if some schedule within the horizon, whenever there is one, obeys every
//! constraint. Beside each constraint stands the reason why it does.

mod machine;

use rand::RngExt;

use super::engine::{Engine, Lit, View};
use crate::bounds::{Prices, Windows};
use crate::run::Random;
use crate::shop::{Plan, Shop, Tick};

struct Task {
    job: usize,
    start: View,
    end: View,
    length: View,
    /// Each machine that can do it, with the time and the choice of that machine.
    options: Vec<(usize, Tick, Lit)>,
    /// By task of the stage: the choice that this one ends before that one starts, if they can
    /// share a machine.
    before: Vec<Option<Lit>>,
}

impl Task {
    fn on(&self, machine: usize) -> Option<(Tick, Lit)> {
        self.options.iter().find(|option| option.0 == machine).map(|&(_, time, lit)| (time, lit))
    }
}

/// The variables are the same for every horizon, so engines can share what they learn.
pub(super) struct Model<'a> {
    shop: &'a Shop,
    pub engine: Engine,
    zero: View,
    always: Lit,
    makespan: View,
    horizon: Tick,
    stages: Vec<Vec<Task>>,
    rng: Random,
}

impl<'a> Model<'a> {
    /// `ceiling` is a makespan that no horizon of this run will pass.
    pub fn new(
        shop: &'a Shop,
        prices: &[Prices],
        horizon: Tick,
        ceiling: Tick,
        rng: Random,
    ) -> Self {
        let mut engine = Engine::default();
        let (zero, makespan) = (engine.integer(0, 0), engine.integer(0, horizon));
        let always = engine.choice(0.0);
        engine.clause(&[always]);
        let mut model =
            Self { shop, engine, zero, always, makespan, horizon, stages: Vec::new(), rng };
        let windows = Windows::new(shop);
        let mut ready = vec![zero; shop.jobs()];
        for (i, prices) in prices.iter().enumerate() {
            let mut tasks: Vec<_> =
                shop.visitors(i).map(|j| model.task(i, j, &windows, ceiling)).collect();
            for task in &tasks {
                // A job visits the stages in order.
                model.engine.arc(
                    always,
                    std::mem::replace(&mut ready[task.job], task.end),
                    task.start,
                );
            }
            model.keep_apart(&mut tasks);
            model.limit_loads(i, &tasks, prices, ceiling);
            model.order_twin_machines(i, &tasks);
            model.stages.push(tasks);
        }
        for end in ready {
            model.engine.arc(always, end, makespan);
        }
        model.order_twin_jobs();
        model
    }

    pub fn horizon(&self) -> Tick {
        self.horizon
    }

    /// Lowers the horizon. All that was learnt still holds.
    pub fn shorten(&mut self, horizon: Tick) {
        if horizon < self.horizon {
            self.horizon = horizon;
            self.engine.clause(&[self.makespan.at_most(horizon)]);
        }
    }

    fn choice(&mut self, priority: f64) -> Lit {
        self.engine.choice(priority + 0.1 * self.rng.random::<f64>())
    }

    fn task(&mut self, i: usize, job: usize, windows: &Windows, ceiling: Tick) -> Task {
        let (shop, op) = (self.shop, self.shop.op(i, job));
        let [start, end] = [(); 2]
            .map(|()| self.engine.integer(windows.head(op), self.horizon - windows.tail(op)));
        // A time beyond the ceiling fits no horizon, however far beyond it is.
        let option = |(k, time): (usize, Tick)| (k, time.min(ceiling + 1), self.choice(0.5));
        let options: Vec<_> = shop.options(i, job).map(option).collect();
        // One machine does the operation, in its own time.
        self.exactly_one(&options.iter().map(|option| option.2).collect::<Vec<_>>());
        let length = self.select(options.iter().map(|&(_, time, lit)| (time, lit)).collect());
        self.engine.sum(vec![(1, length), (1, start), (1, -end)], 0);
        Task { job, start, end, length, options, before: Vec::new() }
    }

    fn exactly_one(&mut self, choices: &[Lit]) {
        self.engine.clause(choices);
        for (index, &one) in choices.iter().enumerate() {
            choices[..index].iter().for_each(|&other| self.engine.clause(&[!one, !other]));
        }
    }

    /// A variable that takes the value of the one choice that holds.
    fn select(&mut self, mut values: Vec<(i64, Lit)>) -> View {
        values.sort_unstable();
        let view = self.engine.integer(values[0].0, values[values.len() - 1].0);
        let mut lesser = Vec::new();
        for (value, lit) in values {
            self.engine.clause(&[!lit, view.at_least(value)]);
            self.engine.clause(&[!lit, view.at_most(value)]);
            self.engine.clause(&[&lesser[..], &[view.at_least(value)]].concat());
            lesser.push(lit);
        }
        view
    }

    /// Of two operations on one machine, one ends before the other starts.
    fn keep_apart(&mut self, tasks: &mut [Task]) {
        let count = tasks.len();
        tasks.iter_mut().for_each(|task| task.before = vec![None; count]);
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let both = |&(k, _, lit): &(usize, Tick, Lit)| Some((lit, tasks[b].on(k)?.1));
            let shared: Vec<_> = tasks[a].options.iter().filter_map(both).collect();
            if shared.is_empty() {
                continue;
            }
            let (ab, ba) = (self.choice(0.0), self.choice(0.0));
            self.engine.arc(ab, tasks[a].end, tasks[b].start);
            self.engine.arc(ba, tasks[b].end, tasks[a].start);
            self.engine.clause(&[!ab, !ba]);
            for (on_a, on_b) in shared {
                self.engine.clause(&[!on_a, !on_b, ab, ba]);
            }
            (tasks[a].before[b], tasks[b].before[a]) = (Some(ab), Some(ba));
        }
    }

    /// Identical machines can be renamed, so that each takes its lowest job after the one before it
    /// has taken a lower one. Renaming them changes no time.
    fn order_twin_machines(&mut self, i: usize, tasks: &[Task]) {
        let twins = self.shop.twins(i);
        for k in 0..twins.len() {
            let Some(twin) = (0..k).rfind(|&other| twins[other] == twins[k]) else { continue };
            let mut lower = Vec::new();
            for ((_, on), (_, on_twin)) in
                tasks.iter().filter_map(|task| task.on(k).zip(task.on(twin)))
            {
                self.engine.clause(&[&lower[..], &[!on]].concat());
                lower.push(on_twin);
            }
        }
    }

    /// Identical jobs can be renamed, so that they enter the line in the order of their numbers.
    /// Machines are renamed after that, which keeps this order.
    fn order_twin_jobs(&mut self) {
        let shop = self.shop;
        let mut last = std::collections::HashMap::new();
        let mut entered = vec![false; shop.jobs()];
        for task in self.stages.iter().flatten() {
            if !std::mem::replace(&mut entered[task.job], true) {
                let times: Vec<_> = (0..shop.stages()).map(|i| shop.row(i, task.job)).collect();
                if let Some(start) = last.insert(times, task.start) {
                    self.engine.arc(self.always, start, task.start);
                }
            }
        }
    }

    /// The plan with the candidate's machines and orders. If any schedule within the horizon makes
    /// the candidate's choices, this plan is within it too, since it starts everything earliest.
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
            order.into_iter().map(|a| (tasks[a].job, machines[a])).collect()
        };
        Plan::new(self.shop, self.stages.iter().map(sequence).collect())
    }
}
