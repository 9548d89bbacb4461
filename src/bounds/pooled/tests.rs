use super::*;
use crate::shop::{Break, Instance};
use crate::testing::solved_shops;

#[test]
fn no_bound_is_above_the_optimum() {
    let mut gains = [0; 4];
    for (seed, instance, best) in solved_shops(2000) {
        let proofs = each(instance.shop(), &Prices::by_stage(instance.shop()));
        assert!(proofs.iter().all(|it| it.bound <= best.score()), "seed {seed}: {proofs:?}");
        gains[seed as usize % 4] += usize::from(proofs.iter().any(|it| it.bound > proofs[0].bound));
    }
    assert!(gains.iter().all(|&count| count > 15), "{gains:?}");
}

/// The bound for so many jobs of 2 on one saw, of which number `n` is due at `n`. The saw may rest
/// for 10 after each 10.
fn saw(jobs: i32, objective: Objective, rests: bool) -> Score {
    let mut shop = Instance::builder();
    for n in 1..=jobs {
        let job = format!("J{n}");
        shop.add(&job, "Cut", "Saw", 2.into()).unwrap().due(&job, n.into()).unwrap();
    }
    if rests {
        shop.add_break(Break::new(10.into(), 20.into()).every(20.into()));
    }
    shop.objective(objective);
    let instance = shop.build().unwrap();
    let score = best(instance.shop(), &Prices::by_stage(instance.shop())).bound;
    instance.value_of(score).as_f64() as Score
}

#[test]
fn a_long_queue_at_one_machine_is_counted_in_full() {
    let n = 10_000;
    assert_eq!(saw(10_000, Objective::FlowTime, false), n * (n + 1));
    assert_eq!(saw(10_000, Objective::Tardiness, false), n * (n + 1) / 2);
    assert_eq!(saw(10_000, Objective::MaxTardiness, false), n);
    assert_eq!(saw(10_000, Objective::LateJobs, false), n / 2);
}

#[test]
fn only_working_time_counts() {
    // The jobs end at 2 to 10 and at 22 to 30, and only five can be on time.
    assert_eq!(saw(10, Objective::FlowTime, true), 160);
    assert_eq!(saw(10, Objective::MaxTardiness, true), 20);
    assert_eq!(saw(20, Objective::LateJobs, true), 15);
}

#[test]
fn jobs_with_time_to_spare_do_not_hide_a_backlog() {
    let job = |due, weight| Job { head: 0, time: 4, work: 4, due, weight };
    let (jobs, shop) =
        ([job(4, 1), job(4, 1), job(4, 1), job(100, 9)], Shop::new(1, vec![vec![1]]));
    let hours = Hours::new(&shop, 0, &Prices::equal(&shop, 0));
    // Whole jobs would be late by 4 and by 8.
    assert_eq!(sums::backlog(&jobs, &hours), 9);
    assert_eq!(sums::mean_ends(&jobs, &hours), 12);
}
