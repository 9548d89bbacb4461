//! Where the assignment bound fails to rule out a makespan, it shows how a stage might meet it.
//! That is a good start for a search.

use rand::RngExt;

use super::assignment::{Answer, Question};
use super::budget::Budget;
use super::{Prices, Windows, busiest_stages};
use crate::run::{Random, Run, Work};
use crate::shop::{Shop, Tick};

/// The most sketches that are passed over, for variety.
const MOST_SKIPPED: usize = 64;

/// A way for one stage to meet a makespan, as far as this argument can see.
pub(crate) struct Sketch {
    pub stage: usize,
    /// Its machines' first jobs by rising wait, and their last jobs by falling wait.
    pub first: Vec<usize>,
    pub last: Vec<usize>,
    /// By job; empty if the loads were not searched.
    pub(super) machines: Vec<usize>,
}

impl Sketch {
    /// Whether job `j` takes as long on machine `k` of stage `i` as on the machine sketched for it.
    pub fn allows(&self, shop: &Shop, i: usize, j: usize, k: usize) -> bool {
        let times = shop.row(i, j);
        i != self.stage || self.machines.get(j).is_none_or(|&own| times[own] == times[k])
    }
}

/// One of the ways in which the tightest stage might beat the run's makespan, and the work done.
pub(crate) fn sketch(
    run: &Run,
    prices: &[Prices],
    work: Work,
    rng: &mut Random,
) -> (Option<Sketch>, Work) {
    let (shop, lower, upper) = (run.shop(), run.lower(), run.upper());
    let stages = busiest_stages(shop, prices);
    let proving = run.bounding_stage().filter(|stage| stages.contains(stage));
    let Some(stage) = proving.or(stages.first().copied()).filter(|_| lower < upper) else {
        return (None, 0);
    };
    let (windows, stop) = (&Windows::new(shop), || run.stopped());
    let makespan = lower + ((upper - lower) as f64 * rng.random::<f64>().powi(2)) as Tick;
    let mut done = 0;
    for (queueing, skip) in [(true, rng.random_range(0..=MOST_SKIPPED)), (true, 0), (false, 0)] {
        let question =
            Question { shop, windows, prices: &prices[stage], stage, makespan, queueing };
        let mut budget = Budget::new(work / 3 / Budget::STEP_WORK, &stop);
        let answer = question.answer(upper, skip, &mut budget);
        done += budget.used * Budget::STEP_WORK;
        match answer {
            Ok(Answer::Maybe(sketch)) => return (Some(sketch), done),
            Ok(Answer::No(proof)) => {
                run.prove(proof);
                break;
            }
            Err(_) => {}
        }
    }
    (None, done)
}
