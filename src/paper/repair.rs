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
/// work, or what that work adds to the goal. A better schedule would change `H` and the steps, and a
/// better bound would hide `L(u)` in the trace. The plan has no timing if it takes a closed way.
pub(crate) fn plain_start(shop: &Shop) -> (Plan, Source, Proof) {
    let work = (0..shop.stages()).map(|i| shop.least(i, 0)).sum();
    let order: Vec<usize> = (0..shop.jobs()).collect();
    let proof = match shop.goal.is_makespan() {
        true => Proof::new(work, Argument::LongestJob).about(0),
        false => Proof::new(shop.goal.term(0, work), Argument::JobsAlone),
    };
    (Plan::from_order(shop, &order), Source::Listed, proof)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The jobs' mean work is `(5 + 2, 6 + 5, 3 + 1)`, and `C_1 = (5, 3, 9)`.
    #[test]
    fn a_repair_follows_the_key_and_takes_the_machine_that_ends_first() {
        let shop = Shop::new(3, vec![vec![4, 6, 3, 9, 2, 4], vec![2, 5, 1]]);
        let ends = OMEGAS.map(|omega| {
            let plan = repair(&shop, &[5, 3, 9], omega);
            (0..shop.ops()).map(|op| plan.end(op)).collect::<Vec<_>>()
        });
        // The keys 5, 3 and 9 give the order 2, 1, 3. Job 1 ends at 6 on its slower machine, not at 7.
        assert_eq!(ends[0], [6, 3, 5, 10, 8, 11]);
        // The keys 12, 14 and 13 give the order 1, 3, 2.
        assert_eq!(ends[1], [4, 7, 4, 6, 12, 7]);
    }
}
