//! The repair: from the subproblems' solutions to a feasible schedule.

use crate::run::{Argument, Proof, Source};
use crate::shop::{Plan, Shop, Tick};

/// The values of `Ω` that each iteration tries.
pub(super) const OMEGAS: [f64; 2] = [0.0, 1.0];

/// Sorts the jobs by `C_1j + Ω Σ_i mean_k P_ijk`, and schedules them in that order at every stage.
pub(super) fn repair(shop: &Shop, first_ends: &[Tick], omega: f64) -> Plan {
    let mean = |i, j| {
        let machines = shop.options(i, j).count().max(1);
        shop.row(i, j).iter().sum::<Tick>() as f64 / machines as f64
    };
    let work = |j| (0..shop.stages()).map(|i| mean(i, j)).sum::<f64>();
    let keys: Vec<f64> =
        first_ends.iter().enumerate().map(|(j, &end)| end as f64 + omega * work(j)).collect();
    let mut order: Vec<usize> = (0..shop.jobs()).collect();
    order.sort_by(|&j, &l| keys[j].total_cmp(&keys[l]));
    Plan::from_order(shop, &order)
}

/// What the loop and every bare run start from: the jobs as they are listed, and the first job's
/// work. A better schedule would change `H` and the steps, and a better bound would hide `L(u)` in
/// the trace.
pub(crate) fn plain_start(shop: &Shop) -> (Plan, Source, Proof) {
    let work = (0..shop.stages()).map(|i| shop.least(i, 0)).sum();
    let order: Vec<usize> = (0..shop.jobs()).collect();
    (
        Plan::from_order(shop, &order),
        Source::Listed,
        Proof::new(work, Argument::LongestJob).about(0),
    )
}
