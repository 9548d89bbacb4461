//! `lr-strong`: the relaxation of row (4), with each operation held in its time window.

mod group;
#[cfg(test)]
mod tests;
mod trial;

use trial::{Relaxation, Solutions};

use crate::run::Run;
use crate::shop::{Plan, Shop};

/// The most jobs that the relaxation keeps, and the most operations: the master slows with each.
const MOST_JOBS: usize = 16;
const MOST_OPERATIONS: usize = 400;
/// The most steps for one solve of one group of jobs: a few milliseconds.
const GROUP_EFFORT: usize = 500_000;

pub(crate) fn solve(run: &Run) {
    bisect(run, &|| run.stopped());
}

/// Finds the longest makespan that the relaxation refutes.
fn bisect(run: &Run, stop: &dyn Fn() -> bool) {
    let shop = run.shop();
    let most_jobs = (MOST_OPERATIONS / shop.stages()).clamp(2, MOST_JOBS);
    let relaxation = Relaxation::new(shop, most_jobs, GROUP_EFFORT);
    // The first trial asks whether the relaxation can add anything at all.
    let (mut trial, mut unrefuted) = (run.lower(), run.upper());
    while run.lower() < unrefuted && !stop() {
        let mut repaired: Option<Plan> = None;
        let result = relaxation.refute(trial, stop, |solutions| {
            if shop.jobs() <= most_jobs {
                let plans = repair(shop, solutions).into_iter().chain(repaired.take());
                repaired = plans.min_by_key(Plan::makespan);
            }
            run.count_round();
        });
        match result {
            Ok(Some(proof)) => run.prove(proof),
            Ok(None) => unrefuted = trial,
            Err(error) => {
                run.warn(format_args!("{error}; the Lagrangian bound may be weaker for it"));
                unrefuted = trial;
            }
        }
        if let Some(plan) = repaired {
            run.offer(plan);
        }
        unrefuted = unrefuted.min(run.upper());
        trial = run.lower().midpoint(unrefuted);
    }
}

/// Two schedules from the subproblems' solutions: one with their own machines and orders, and the
/// paper's repair of the order in which they start the jobs.
fn repair(shop: &Shop, mut solutions: Solutions) -> [Plan; 2] {
    let mut starts = vec![None; shop.jobs()];
    for stage in &mut solutions {
        stage.sort_by_key(|(_, slot)| slot.start);
        stage.iter().for_each(|&(j, slot)| starts[j] = starts[j].or(Some(slot.start)));
    }
    let mut order: Vec<usize> = (0..shop.jobs()).collect();
    order.sort_by_key(|&j| starts[j]);
    let sequence = |stage: Vec<_>| {
        stage.into_iter().map(|(j, group::Slot { machine, .. })| (j, machine)).collect()
    };
    [Plan::new(shop, solutions.into_iter().map(sequence).collect()), Plan::from_order(shop, &order)]
}
