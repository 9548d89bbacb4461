//! Of schedules that are equally good, only one need be searched.
//!
//! Any schedule can be brought into this form: first its outer stages are put in order, then its
//! jobs are renamed, and then its machines. No step undoes an earlier one.

use super::base::{Model, Task};
use crate::shop::Objective;

/// How much the conflicts of a choice that is put off count.
const TWIN_WEIGHT: f64 = 0.5;

impl Model<'_> {
    /// Without rules, a machine of the first stage can take its jobs in the order in which they
    /// start at the second: that meets those starts if any order does. For the makespan, a machine
    /// of the last stage can take them as they arrive. Neither changes a time at another stage.
    pub(super) fn order_outer_stages(&mut self) {
        let (shop, count) = (self.shop, self.stages.len());
        if !shop.rules.is_empty() || shop.rules.past.is_some() {
            return;
        }
        if count >= 2 {
            self.order_as_at(0, 1);
        }
        if count >= 3 && shop.goal.objective() == Objective::Makespan {
            self.order_as_at(count - 1, count - 2);
        }
    }

    fn order_as_at(&mut self, outer: usize, inner: usize) {
        let tasks = &self.stages[outer];
        let place = |task: &Task| self.stages[inner].iter().position(|it| it.job == task.job);
        let Some(places) = tasks.iter().map(place).collect::<Option<Vec<_>>>() else { return };
        for (task, &a) in tasks.iter().zip(&places) {
            for (before, &b) in task.before.iter().zip(&places) {
                let Some(before) = *before else { continue };
                let [first, second] = [a, b].map(|place| &self.stages[inner][place]);
                match outer < inner {
                    true => self.engine.arc(before, first.start, second.start),
                    false => self.engine.arc(before, first.end, second.end),
                }
                second.before[a].into_iter().for_each(|it| self.engine.clause(&[!before, !it]));
            }
        }
    }

    /// Identical machines can be renamed, so that each takes its lowest job after the one before it
    /// has taken a lower one. Renaming them changes no time.
    pub(super) fn order_twin_machines(&mut self, i: usize, tasks: &[Task]) {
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

    /// Decides later which of several identical machines an operation takes. That makes some proofs
    /// several times shorter, and others as much longer.
    pub fn put_off_twins(&mut self) {
        for (i, tasks) in self.stages.iter().enumerate() {
            let twins = self.shop.twins(i);
            let has_twin = |k: usize| twins.iter().filter(|&&it| it == twins[k]).count() > 1;
            for &(_, _, on) in tasks.iter().flat_map(|it| &it.options).filter(|it| has_twin(it.0)) {
                self.engine.weigh(on, TWIN_WEIGHT);
            }
        }
    }

    /// Identical jobs can be renamed, so that they enter the line in the order of their numbers.
    /// Machines are renamed after that, which keeps this order.
    pub(super) fn order_twin_jobs(&mut self) {
        let (twins, mut last) = (self.shop.twin_jobs(), vec![None; self.shop.jobs()]);
        let mut entered = vec![false; self.shop.jobs()];
        for task in self.stages.iter().flatten() {
            if !std::mem::replace(&mut entered[task.job], true)
                && let Some(start) = last[twins[task.job]].replace(task.start)
            {
                self.engine.arc(self.always, start, task.start);
            }
        }
    }
}
