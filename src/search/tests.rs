use std::time::Instant;

use super::annealing::mean_time;
use super::dispatch::Dispatcher;
use super::rims::Rims;
use super::sweep::Sweeper;
use super::*;
use crate::bounds::{Prices, Scout};
use crate::run::{Argument, Cancel, Proof, Run, Settings, Source};
use crate::shop::{Instance, Rule, check};
use crate::testing::{brute_force, each_mix, random_shop, ruled_shop};

fn start(shop: &Shop) -> Plan {
    first_plan(shop, &Prices::by_stage(shop), &|| false).unwrap()
}

#[test]
fn every_sweep_leaves_a_feasible_schedule_of_the_makespan_that_it_reports() {
    let rules = [Rule::Setups, Rule::Transfers, Rule::Releases];
    let ruled = (0..300).map(|seed| {
        ruled_shop(
            seed,
            (9, 4),
            20,
            &rules[seed as usize % 3..][..1 + seed as usize / 3 % (3 - seed as usize % 3)],
        )
    });
    let shops =
        (0..300).map(|seed| random_shop(seed, 12)).chain(ruled.filter(|it| can_sweep(it.shop())));
    for (instance, seed) in shops.zip(0..) {
        let mut rng = random(seed, 0);
        let (shop, plan) = (instance.shop(), start(instance.shop()));
        let mut sweeper = Sweeper::new(shop);
        sweeper.load(&plan);
        sweeper.tune(0.2 * mean_time(shop), mean_time(shop), plan.makespan(), None, &mut rng);
        for _ in 0..9 {
            let makespan = sweeper.sweep(&mut rng);
            sweeper.keep();
            assert_eq!(sweeper.kept().makespan(), makespan, "seed {seed}");
            assert_eq!(check(&instance, &sweeper.kept().to_schedule(&instance)), []);
        }
    }
}

#[test]
fn annealing_alone_finds_nearly_every_small_optimum() {
    let found = |&seed: &u64| {
        let instance = random_shop(seed, 5);
        let shop = instance.shop();
        improve(shop, &start(shop), 50_000, seed, &|| false).makespan() == brute_force(shop)
    };
    let count = (0..200).filter(found).count();
    assert!(count >= 180, "{count}");
}

#[test]
fn a_job_can_overtake_another() {
    // Either order at all four stages takes 14. A change of order halfway takes 12.
    let shop = Shop::new(2, vec![vec![1, 4], vec![4, 1], vec![4, 1], vec![1, 4]]);
    assert_eq!([[0, 1], [1, 0]].map(|order| Plan::from_order(&shop, &order).makespan()), [14, 14]);
    assert_eq!(improve(&shop, &start(&shop), 50_000, 0, &|| false).makespan(), 12);
}

#[test]
fn a_machine_that_is_far_too_slow_does_not_blind_the_search() {
    let times = (0..12).flat_map(|j| [1 + j % 5, 3 + j % 4, 1_000_000_000_000]);
    let shop = Shop::new(12, vec![times.collect(); 2]);
    let poor = Plan::new(&shop, vec![(0..12).map(|j| (j, 1)).collect(); 2]);
    let better = improve(&shop, &poor, 200_000, 0, &|| false);
    assert!(2 * better.makespan() < poor.makespan(), "{}", better.makespan());
}

#[test]
fn an_order_can_be_dispatched_from_both_ends() {
    for seed in 0..200 {
        let instance = random_shop(seed, 12);
        let shop = instance.shop();
        let order: Vec<usize> = (0..shop.jobs()).collect();
        let mut dispatcher = Dispatcher::new(shop, &Prices::by_stage(shop), 1.0, None);
        for joint in 0..=shop.jobs() {
            let schedule = dispatcher.plan(&order, joint).to_schedule(&instance);
            assert_eq!(check(&instance, &schedule), [], "seed {seed}, joint {joint}");
        }
    }
}

#[test]
fn the_rims_get_the_jobs_that_reach_and_leave_a_bottleneck_soonest() {
    let stage = |quick: [usize; 2]| {
        (0..40).flat_map(|j| [if quick.contains(&j) { 2 } else { 15 + j as i64 % 7 }; 2]).collect()
    };
    let shop = Shop::new(40, vec![stage([17, 21]), vec![60; 80], stage([11, 25])]);
    let dispatcher = || Dispatcher::new(&shop, &Prices::by_stage(&shop), 0.0, None);
    let mut order: Vec<usize> = (0..40).collect();
    Rims::new(&shop, dispatcher(), 5).anneal(&mut order, 2_000_000, &mut random(0, 0), &|| false);
    assert_eq!(dispatcher().plan(&order, 20).makespan(), 2 + 20 * 60 + 2);
    order.sort_unstable();
    assert!(order.into_iter().eq(0..40));
}

/// Two orders of one scout, which begins from the first plan.
fn scouted(instance: &Instance, seed: u64) -> Option<[Vec<usize>; 2]> {
    let (shop, settings) = (instance.shop(), Settings::default());
    let prices = Prices::by_stage(shop);
    let first =
        (first_plan(shop, &prices, &|| false)?, Source::Given, Proof::new(0, Argument::Search));
    let run = Run::new(instance, &settings, first, Instant::now(), Cancel::default(), None);
    let (mut scout, mut rng) = (Scout::new(&run, &prices, mean_time(shop))?, random(seed, 0));
    Some([(); 2].map(|()| scout.order(&run, &mut rng).unwrap().0))
}

#[test]
fn the_routes_put_the_jobs_that_reach_and_leave_a_bottleneck_soonest_at_the_ends() {
    let mut shop = Instance::builder();
    for (j, machine) in (0..16_u32).flat_map(|j| [(j, "1"), (j, "2")]) {
        let time = |quick: [u32; 2]| if quick.contains(&j) { 3 } else { 30 + j % 7 };
        for (stage, time) in [("A", time([7, 11])), ("B", 45), ("C", time([2, 9]))] {
            shop.add(&j.to_string(), stage, machine, time.into()).unwrap();
        }
    }
    for order in scouted(&shop.build().unwrap(), 0).unwrap() {
        assert!(order[..2].iter().all(|j| [7, 11].contains(j)), "{order:?}");
        assert!(order[14..].iter().all(|j| [2, 9].contains(j)), "{order:?}");
    }
}

#[test]
fn the_routes_order_every_job_of_an_awkward_shop() {
    let ruled = (0..150).zip(each_mix().into_iter().cycle());
    let ruled =
        ruled.map(|(seed, rules)| ruled_shop(seed, (5, 3), [9, 90][seed as usize % 2], &rules));
    let mut ordered = 0;
    for (instance, seed) in (0..150).map(|seed| random_shop(seed, 8)).chain(ruled).zip(0..) {
        for mut order in scouted(&instance, seed).into_iter().flatten() {
            order.sort_unstable();
            assert!(order.into_iter().eq(0..instance.shop().jobs()), "seed {seed}");
            ordered += 1;
        }
    }
    assert!(ordered > 500, "{ordered}");
}
