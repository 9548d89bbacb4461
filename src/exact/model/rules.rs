//! A function for each rule that concerns one job at a time, and one for limited buffers.
//!
//! A schedule gives each variable here the value that its name says, and then obeys each constraint.

use super::base::{Model, Task};
use crate::exact::engine::{Lit, Shape, View};
use crate::shop::{NEVER, Tick};

impl<'a> Model<'a> {
    /// The job goes from one task to the next: after the transfer, and within the longest wait.
    /// Returns its departure.
    pub(super) fn transfer(&mut self, from: &Task, to: &Task) -> View {
        let rules = self.shop.rules.stage(from.stage);
        let departure = match rules.max_wait.is_some() || rules.buffer.is_some() {
            true => self.time(),
            false => from.end,
        };
        if self.shop.trip(to.stage, to.job) == Default::default() && departure == from.end {
            self.engine.arc(self.always, from.end, to.entry);
            return departure;
        }
        let transfer = self.transfer_time(from, to);
        self.engine.sum(vec![(1, departure), (1, transfer), (1, -to.entry)], 0);
        if departure != from.end {
            self.engine.arc(self.always, from.end, departure);
            self.engine.sum(vec![(1, -departure), (1, -transfer), (1, to.entry)], 0);
        }
        if let Some(wait) = rules.max_wait {
            self.engine.link(self.always, departure, from.end, Shape::Shift(-self.capped(wait)));
            self.tie_start_to_end(from);
        }
        departure
    }

    /// The time of the way between the two tasks' machines, which must be open.
    fn transfer_time(&mut self, from: &Task, to: &Task) -> View {
        let (shop, mut ways) = (self.shop, Vec::new());
        for &(a, _, on_a) in &from.options {
            for &(b, _, on_b) in &to.options {
                match shop.transfer(to.stage, to.job, a, b) {
                    NEVER => self.engine.clause(&[!on_a, !on_b]),
                    time => ways.push((self.capped(time), [on_a, on_b])),
                }
            }
        }
        let times = || ways.iter().map(|way| way.0);
        let transfer = self.engine.integer(times().min().unwrap_or(1), times().max().unwrap_or(0));
        for &(time, [on_a, on_b]) in &ways {
            self.engine.clause(&[!on_a, !on_b, transfer.at_least(time)]);
            self.engine.clause(&[!on_a, !on_b, transfer.at_most(time)]);
        }
        for &(.., on) in from.options.iter().chain(&to.options) {
            let least = ways.iter().filter(|way| way.1.contains(&on)).map(|way| way.0).min();
            self.engine.clause(&[!on, least.map_or(!self.always, |it| transfer.at_least(it))]);
        }
        transfer
    }

    /// An operation that must end late must start late too: no waiting can hide in it.
    fn tie_start_to_end(&mut self, task: &Task) {
        let station = |k| self.shop.station(task.stage, k);
        if task.options.iter().all(|&(k, ..)| station(k).calendar.is_none()) {
            return self.engine.sum(vec![(1, task.end), (1, -task.start), (1, -task.length)], 0);
        }
        for &(k, time, on) in &task.options {
            let station = self.shop.station(task.stage, k);
            let shape = match station.calendar {
                None => Shape::Shift(-time),
                Some(_) => {
                    Shape::Curve(Box::new(move |end| station.earliest([0, 0, end], 0, time).start))
                }
            };
            self.engine.link(on, task.end, task.start, shape);
        }
    }

    /// An operation starts outside its machine's breaks, and ends when its time is worked.
    pub(super) fn breaks(&mut self, task: &Task) {
        for &(k, time, on) in &task.options {
            let station = self.shop.station(task.stage, k);
            if station.calendar.is_some() {
                let slot = move |start| station.earliest([start, 0, 0], 0, time);
                let start = Shape::Curve(Box::new(move |start| slot(start).start));
                self.engine.link(on, task.start, task.start, start);
                let end = Shape::Curve(Box::new(move |start| slot(start).end));
                self.engine.link(on, task.start, task.end, end);
            }
        }
    }

    /// An operation that the past fixes keeps its times. Any other begins once its machine opens.
    pub(super) fn past(&mut self, task: &Task) {
        let (shop, i) = (self.shop, task.stage);
        for &(k, _, on) in task.options.iter().filter(|_| shop.rules.past.is_some()) {
            let Some(end) = shop.kept(i, task.job) else {
                self.engine.clause(&[!on, task.begin.at_least(self.capped(shop.opens(i, k)))]);
                continue;
            };
            let start = shop.station(i, k).begin(end, shop.row(i, task.job)[k]);
            for (view, time) in [(task.start, start), (task.end, end)] {
                self.engine.clause(&[view.at_least(self.capped(time))]);
                self.engine.clause(&[view.at_most(self.capped(time))]);
            }
        }
    }

    /// A job leaves its machine when it departs, or else for the buffer. When one goes there, fewer
    /// than `room` others are in it. `departures` are by task; a job at its last stage has none.
    pub(super) fn buffer(&mut self, tasks: &mut [Task], departures: &[Option<View>], room: usize) {
        let mut stays: Vec<(View, View, Lit)> = Vec::new();
        for (task, departure) in tasks.iter_mut().zip(departures) {
            let Some(departure) = *departure else { continue };
            task.leave = if room == 0 { departure } else { self.time() };
            if room > 0 {
                let direct = self.choice(0.2);
                self.engine.arc(self.always, task.end, task.leave);
                self.engine.arc(direct, departure, task.leave);
                stays.push((task.leave, departure, direct));
            }
        }
        let mut company = vec![Vec::new(); stays.len()];
        for (a, b) in (0..stays.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let b_first = self.choice(0.0);
            self.engine.arc(b_first, stays[b].0, stays[a].0);
            self.engine.link(!b_first, stays[a].0, stays[b].0, Shape::Shift(1));
            for (first, then, order) in [(b, a, b_first), (a, b, !b_first)] {
                let gone = self.choice(0.0);
                self.engine.arc(gone, stays[first].1, stays[then].0);
                let mut clause = vec![!order, stays[first].2, stays[then].2, gone];
                if room > 1 {
                    let there = self.choice(0.0);
                    company[then].push((1, there.view()));
                    clause.push(there);
                }
                self.engine.clause(&clause);
            }
        }
        for terms in company.into_iter().filter(|terms| !terms.is_empty()) {
            self.engine.sum(terms, room as Tick - 1);
        }
    }
}
