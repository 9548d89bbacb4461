//! Setups. They need not obey the triangle inequality, so each is tied to the job directly before.

use std::collections::BTreeMap;

use super::base::{Model, Task};
use crate::bounds::tolls;
use crate::exact::engine::{Lit, Shape, View};
use crate::shop::Tick;

impl Model<'_> {
    /// Gives a task its own begin and entry, if any of its machines has setups.
    pub(super) fn make_room_for_setup(&mut self, task: &mut Task) {
        let (shop, i) = (self.shop, task.stage);
        let stations = || task.options.iter().map(|&(k, _, on)| (shop.station(i, k), on));
        if stations().all(|(station, _)| station.setups.is_none()) {
            return;
        }
        let (begin, start) = (self.time(), task.start);
        let entry = match stations().filter(|(station, _)| station.needs_job).count() {
            0 => start,
            all if all == task.options.len() => begin,
            _ => self.time(),
        };
        for (station, on) in stations().filter(|_| entry != start && entry != begin) {
            let same = if station.needs_job { begin } else { start };
            self.engine.arc(on, entry, same);
            self.engine.arc(on, same, entry);
        }
        if entry != start {
            self.engine.arc(self.always, entry, start);
        }
        (task.begin, task.entry) = (begin, entry);
    }

    /// Each task is the first of its machine, or directly follows one other there, and has the setup
    /// for that. Returns the setups, each counted as 0 if it comes before its machine's first task.
    pub(super) fn setups(&mut self, tasks: &[Task]) -> Vec<View> {
        if tasks.iter().all(|task| task.begin == task.start) {
            return Vec::new();
        }
        let (mut followers, mut changes) = (vec![Vec::new(); tasks.len()], Vec::new());
        for b in 0..tasks.len() {
            let first = self.choice(0.3);
            let mut leaders = vec![(None, first)];
            for a in 0..tasks.len() {
                if let Some(follows) = self.follows(tasks, a, b, first) {
                    followers[a].push(follows);
                    leaders.push((Some(tasks[a].job), follows));
                }
            }
            let choices: Vec<Lit> = leaders.iter().map(|leader| leader.1).collect();
            self.engine.clause(&choices);
            self.at_most_one(&choices);
            if tasks[b].begin != tasks[b].start {
                let (setup, change) = (self.setup(&tasks[b], &leaders), self.time());
                self.engine.arc(!first, setup, change);
                changes.push(change);
            }
        }
        followers.iter().for_each(|choices| self.at_most_one(choices));
        changes
    }

    /// The least that machine `k` spends on changes, as terms of a sum: each family on it pays a toll
    /// on entering unless it has the first job, and one on leaving unless it has the last. `jobs`
    /// come with the choice of the machine, and `outermost` are their choices to be first and last.
    pub(super) fn tolls(
        &mut self,
        i: usize,
        k: usize,
        jobs: &[(usize, Lit)],
        outermost: [&[Lit]; 2],
    ) -> Vec<(Tick, View)> {
        let Some(setups) = self.shop.station(i, k).setups else { return Vec::new() };
        let mut families = BTreeMap::<u32, Vec<usize>>::new();
        jobs.iter()
            .enumerate()
            .for_each(|(n, it)| families.entry(setups.kinds[it.0]).or_default().push(n));
        let firsts: Vec<usize> = families.values().map(|members| jobs[members[0]].0).collect();
        let mut terms = Vec::new();
        for ((members, [enter, leave]), &first) in
            families.values().zip(tolls(setups, &firsts)).zip(&firsts)
        {
            let tolls = [enter + setups.least_after_a_job(first), leave];
            for (toll, outermost) in tolls.into_iter().zip(outermost).filter(|it| it.0 > 0) {
                let pays = self.choice(0.0);
                for &n in members {
                    let at_the_end = members.iter().map(|&other| outermost[other]);
                    self.engine.clause(&at_the_end.chain([pays, !jobs[n].1]).collect::<Vec<_>>());
                }
                terms.push((self.capped(toll), pays.view()));
            }
        }
        terms
    }

    fn at_most_one(&mut self, choices: &[Lit]) {
        if choices.len() > 1 {
            self.engine.sum(choices.iter().map(|lit| (1, lit.view())).collect(), 1);
        }
    }

    /// The choice that task `b` directly follows task `a`, if the two can share a machine.
    fn follows(&mut self, tasks: &[Task], a: usize, b: usize, b_first: Lit) -> Option<Lit> {
        let (before, after) = (tasks[a].before[b]?, tasks[b].before[a]?);
        let (follows, mut gap) = (self.choice(0.1), Tick::MAX);
        self.engine.clause(&[!follows, before]);
        for (one, other) in [(a, b), (b, a)] {
            for &(k, _, on) in &tasks[one].options {
                let there = tasks[other].on(k).map_or(!self.always, |(_, on)| on);
                self.engine.clause(&[!follows, !on, there]);
            }
        }
        for &(k, _, on_a) in &tasks[a].options {
            let Some((_, on_b)) = tasks[b].on(k) else { continue };
            self.engine.clause(&[!b_first, !on_a, !on_b, after]);
            gap = gap.min(self.least_gap(tasks, k, a, b));
        }
        if gap > 0 {
            self.engine.link(before, tasks[a].end, tasks[b].start, Shape::Shift(self.capped(gap)));
        }
        Some(follows)
    }

    /// The least time from task `a`'s end to the start of a later task `b` on machine `k`: the setup
    /// between them, or else a setup, a third task, and at some time a setup for `b`.
    fn least_gap(&self, tasks: &[Task], k: usize, a: usize, b: usize) -> Tick {
        let Some(setups) = self.shop.station(tasks[a].stage, k).setups else { return 0 };
        let others = tasks.iter().enumerate().filter(|&(c, _)| c != a && c != b);
        let (a, b) = (tasks[a].job, tasks[b].job);
        let detour = |(_, c): (usize, &Task)| {
            Some(setups.between(Some(a), c.job) + c.on(k)?.0 + setups.least_after_a_job(b))
        };
        others.filter_map(detour).fold(setups.between(Some(a), b), Tick::min)
    }

    /// The task's setup, which follows from its machine and its leader, and lies before its start.
    fn setup(&mut self, task: &Task, leaders: &[(Option<usize>, Lit)]) -> View {
        let mut values = Vec::new();
        for &(k, _, on) in &task.options {
            let station = self.shop.station(task.stage, k);
            let mut by_time = BTreeMap::<Tick, Vec<Lit>>::new();
            for &(job, leads) in leaders {
                let time = self.capped(station.setup(job, task.job));
                by_time.entry(time).or_default().push(leads);
            }
            for (time, mut causes) in by_time {
                let takes = self.choice(0.0);
                causes.iter().for_each(|&leads| self.engine.clause(&[!leads, !on, takes]));
                causes.push(!takes);
                self.engine.clause(&causes);
                self.engine.clause(&[!takes, on]);
                values.push((time, takes));
                let after = |by: Tick| match station.calendar {
                    None => Shape::Shift(by),
                    Some(it) => Shape::Curve(Box::new(move |at| it.resume(it.worked(at) + by))),
                };
                if station.calendar.is_some() {
                    self.engine.link(takes, task.begin, task.start, after(time));
                }
                // A setup begins as late as it can, and its job need not be there sooner.
                if station.needs_job {
                    self.engine.link(takes, task.start, task.begin, after(-time));
                }
            }
        }
        let setup = self.select(values);
        self.engine.sum(vec![(1, setup), (1, task.begin), (1, -task.start)], 0);
        setup
    }
}
