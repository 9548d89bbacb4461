//! Of the plans that are as good as a run's best under its goal, looks for a short one.

use std::time::{Duration, Instant};

use crate::bounds::{self, Prices};
use crate::run::{Cancel, Method, Run, Source};
use crate::shop::Plan;

/// The fewest and the most rounds of work. Between the two, there is one for each operation.
const ROUNDS: (u64, u64) = (400, 3000);

/// A second run minimises the makespan, with the goal's score as a limit. It ends with a proof, with
/// its rounds of work, or with the time.
pub(crate) fn shorten(run: &Run, prices: &[Prices], time: Duration, cancel: Cancel) {
    let (began, instance) = (Instant::now(), run.instance().shortest_within(run.upper()));
    let rounds = (run.shop().operations() as u64).clamp(ROUNDS.0, ROUNDS.1);
    let settings = (run.settings.clone().with_method(Method::Auto).with_gap_percent(0.0))
        .with_iterations(rounds.min(run.settings.iterations().unwrap_or(u64::MAX)))
        .with_time_limit(time);
    let plan = Plan::new(instance.shop(), run.best_plan().sequences().clone());
    let first = (plan, Source::Given, bounds::quick(instance.shop(), prices));
    let second = Run::new(&instance, &settings, first, began, cancel, None);
    super::solve(&second, prices);
    run.offer(Plan::new(run.shop(), second.best_plan().sequences().clone()), Source::LocalSearch);
}
