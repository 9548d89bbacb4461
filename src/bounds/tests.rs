//! Each bound on its own against brute force.

use super::assignment::{Answer, Question};
use super::budget::Budget;
use super::*;
use crate::shop::Tick;
use crate::testing::{best_of_all_orders, brute_force, each_mix, random_shop, ruled_shop};

fn refute(
    shop: &Shop,
    prices: &Prices,
    stage: usize,
    makespan: Tick,
    queueing: bool,
) -> Option<Tick> {
    let question =
        Question { shop, windows: &Windows::new(shop), prices, stage, makespan, queueing };
    let known = 100 * shop.total_time() as Tick + 1;
    match question.answer(known, 0, &mut Budget::new(u64::MAX, &|| false)).unwrap() {
        Answer::No(proof) => Some(proof.bound),
        Answer::Maybe(_) => None,
    }
}

#[test]
fn no_bound_is_above_the_optimum() {
    let mut tight = [0; 5];
    for seed in 0..1500 {
        let instance = random_shop(seed, 5);
        let shop = instance.shop();
        let (optimum, windows) = (brute_force(shop), Windows::new(shop));
        let mut check = |kind: usize, bound: Option<Tick>| {
            assert!(bound <= Some(optimum), "seed {seed}, bound {kind}: {bound:?} > {optimum}");
            tight[kind] += usize::from(bound == Some(optimum));
        };
        check(0, Some(simple::longest_job(shop, &windows).bound));
        for i in (0..shop.stages()).filter(|&i| shop.visitors(i).next().is_some()) {
            check(1, simple::stage_load(shop, &windows, i).map(|proof| proof.bound));
            for prices in [Prices::equal(shop, i), Prices::balanced(shop, i)] {
                check(2, simple::preemptive(shop, &windows, i, &prices).map(|proof| proof.bound));
                for makespan in [optimum / 2, optimum - 1, optimum] {
                    check(3, refute(shop, &prices, i, makespan, false));
                    check(4, refute(shop, &prices, i, makespan, true));
                }
            }
        }
    }
    assert!(tight.iter().all(|&count| count > 300) && tight[4] > tight[3], "{tight:?}");
}

#[test]
fn on_one_stage_the_assignment_bound_is_the_optimum() {
    for instance in (0..600).map(|seed| random_shop(seed, 5)).filter(|it| it.stages().len() == 1) {
        let (shop, optimum) = (instance.shop(), brute_force(instance.shop()));
        assert_eq!(refute(shop, &Prices::balanced(shop, 0), 0, optimum - 1, false), Some(optimum));
    }
}

#[test]
fn first_jobs_queue_at_a_single_machine() {
    // Each machine of the second stage has 20 of work. One starts at 3, the other not before 6.
    let shop = Shop::new(4, vec![vec![3; 4], vec![10; 8]]);
    let prices = Prices::balanced(&shop, 1);
    assert_eq!(quick(&shop, &Prices::by_stage(&shop)).bound, 23);
    assert_eq!(refute(&shop, &prices, 1, 23, false), None);
    assert_eq!(refute(&shop, &prices, 1, 25, true), Some(26));
    assert_eq!(refute(&shop, &prices, 1, 26, true), None);
}

#[test]
fn the_preemptive_bound_sees_jobs_that_come_late() {
    // Two jobs reach the middle machine at 10 at best, need 4 each, and 10 more after it.
    let shop =
        Shop::new(3, vec![vec![1, 1, 10, 10, 10, 10], vec![1, 4, 4], vec![1, 1, 10, 10, 10, 10]]);
    let windows = Windows::new(&shop);
    assert_eq!(simple::stage_load(&shop, &windows, 1).unwrap().bound, 11);
    assert_eq!(simple::preemptive(&shop, &windows, 1, &Prices::equal(&shop, 1)).unwrap().bound, 28);
}

#[test]
fn under_rules_no_bound_is_above_the_optimum() {
    let (mut tight, mut gains) = (0, 0);
    for (seed, rules) in (0..2700).zip(each_mix().iter().cycle()) {
        let instance = ruled_shop(seed, [(5, 1), (3, 2), (3, 3)][seed as usize / 27 % 3], 9, rules);
        let (shop, prices) = (instance.shop(), Prices::by_stage(instance.shop()));
        let Some(optimum) = best_of_all_orders(shop, 300).map(|plan| plan.makespan()) else {
            continue;
        };
        let (windows, changes) = capacity::prepare(shop, optimum);
        let rules_out = |makespan| {
            capacity::overloaded(shop, (&windows, &changes), makespan, &|| false).is_some()
        };
        let quick = quick(shop, &prices).bound;
        assert!(quick <= optimum && !rules_out(optimum), "seed {seed}");
        for i in (0..shop.stages()).filter(|&i| shop.visitors(i).next().is_some()) {
            for queueing in [false, true] {
                assert_eq!(refute(shop, &prices[i], i, optimum, queueing), None, "seed {seed}");
            }
        }
        tight += usize::from(rules_out(optimum - 1));
        gains += usize::from(rules_out(quick));
    }
    assert!(tight > 300 && gains > 300, "{tight}, {gains}");
}
