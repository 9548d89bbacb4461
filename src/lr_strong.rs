//! `lr-strong`: bisects on the relaxation with time windows, and repairs its solutions.
//!
//! Unless the run is bare, a local search and the assignment bounds work beside it.

use std::thread;

use crate::bounds::{Relaxation, Slot, Solutions};
use crate::run::{Run, Source};
use crate::shop::{Plan, Shop};
use crate::{bounds, search};

/// The most jobs that the relaxation keeps, and the most operations: the master slows with each.
const MOST_JOBS: usize = 16;
const MOST_OPERATIONS: usize = 400;
/// The most steps for one solve of one group of jobs: a few milliseconds.
const GROUP_EFFORT: usize = 500_000;
/// The moves of a short search for each operation, and the most of them in all.
const MOVES_EACH: u64 = 500;
const MOST_MOVES: u64 = 500_000;
/// The searches in a row that must find nothing before the schedule is left as it is.
const PATIENCE: u32 = 6;

pub(crate) fn solve(run: &Run) {
    if run.settings.bare {
        return bisect(run, &|| run.stopped());
    }
    improve(run, &run.best_plan(), 0, 0);
    let is_small = run.shop().jobs() <= MOST_JOBS;
    thread::scope(|scope| {
        let raise = || bounds::raise(run, &|| false);
        // On a large shop, the assignment bounds matter most, and get a thread or most of the time.
        let side_by_side = !is_small
            && run.settings.threads() > 1
            && thread::Builder::new().spawn_scoped(scope, raise).is_ok();
        if !is_small && !side_by_side {
            bounds::raise(run, &after_share(run, 0.7));
        }
        bisect(run, &after_share(run, if is_small { 0.6 } else { 0.2 }));
        if is_small {
            bounds::raise(run, &after_share(run, 0.5));
        }
        persevere(run);
    });
}

/// A stop check that also says yes once this share of the time now left is spent.
fn after_share(run: &Run, share: f64) -> impl Fn() -> bool {
    let kept = run.time_left().as_secs_f64() * (1.0 - share);
    move || run.stopped() || run.time_left().as_secs_f64() < kept
}

/// Offers a plan, after a search from it that is `2^doublings` times as long as a short one.
fn improve(run: &Run, plan: &Plan, doublings: u32, round: u64) {
    if !run.stopped() {
        let moves = (MOVES_EACH * run.shop().ops() as u64).min(MOST_MOVES) << doublings;
        let seed = run.settings.seed.wrapping_add(round << 32);
        let plan = search::improve(run.shop(), plan, moves, seed, &|| run.stopped());
        run.offer(plan, Source::LocalSearch);
    }
}

/// Searches from the best schedule, for twice as long each time, while that helps.
fn persevere(run: &Run) {
    let mut fruitless = 0;
    for round in 1..32 {
        let before = run.best_plan();
        improve(run, &before, round, round.into());
        fruitless = if run.upper() < before.makespan() { 0 } else { fruitless + 1 };
        if fruitless == PATIENCE || run.stopped() {
            break;
        }
    }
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
            run.offer(plan.clone(), Source::Repair);
            if !run.settings.bare {
                improve(run, &plan, 0, run.iterations());
            }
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
    let sequence =
        |stage: Vec<_>| stage.into_iter().map(|(j, Slot { machine, .. })| (j, machine)).collect();
    [Plan::new(shop, solutions.into_iter().map(sequence).collect()), Plan::from_order(shop, &order)]
}
