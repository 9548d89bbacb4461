//! The provers on their own, from a poor schedule and no bound, against brute force.

use std::time::Instant;

use rand::RngExt;

use super::*;
use crate::bounds::Prices;
use crate::run::{Argument, Cancel, Proof, Run, Settings, Source, Status, Task, random};
use crate::shop::{Instance, Plan, Shop, Tick, check};
use crate::testing::{
    best_of_all_orders, brute_force, each_mix, random_shop, ruled_shop, solved_shops,
};

/// Every job in turn on its slowest machines.
fn poor_plan(shop: &Shop) -> Plan {
    let slowest = |i, j| Some((j, shop.options(i, j).max_by_key(|&(_, time)| time)?.0));
    let stage = |i| (0..shop.jobs()).filter_map(|j| slowest(i, j)).collect();
    Plan::new(shop, (0..shop.stages()).map(stage).collect())
}

/// Steps provers with these aims in turn, and returns the optimum that they prove.
fn prove(instance: &Instance, aims: &[Aim], seed: u64) -> Tick {
    prove_from(instance, poor_plan(instance.shop()), aims, seed)
}

fn prove_from(instance: &Instance, plan: Plan, aims: &[Aim], seed: u64) -> Tick {
    prove_after(instance, plan, aims, seed, |_| {})
}

/// The same, once `prepare` has seen each prover.
fn prove_after(
    instance: &Instance,
    plan: Plan,
    aims: &[Aim],
    seed: u64,
    prepare: impl Fn(&mut Prover),
) -> Tick {
    let settings = Settings::default().with_seed(seed);
    let first = (plan, Source::Given, Proof::new(0, Argument::Search));
    let run = Run::new(instance, &settings, first, Instant::now(), Cancel::default(), None);
    let prices = Prices::by_stage(run.shop());
    let pool = Pool::new(&prices, run.upper());
    let mut provers: Vec<_> =
        aims.iter().enumerate().map(|(id, &aim)| Prover::new(&run, &pool, aim, id)).collect();
    provers.iter_mut().skip(1).for_each(|prover| prover.puts_off_twins = true);
    provers.iter_mut().for_each(prepare);
    for turn in (0..aims.len()).cycle().take_while(|_| run.lower() < run.upper()) {
        assert!(provers[turn].step().is_some(), "seed {seed}");
    }
    drop(provers);
    let (optimum, outcome) = (run.upper(), run.finish());
    assert_eq!((outcome.status(), check(instance, outcome.schedule())), (Status::Optimal, vec![]));
    optimum
}

#[test]
fn each_aim_finds_and_proves_the_optimum() {
    for seed in 0..2000 {
        let instance = random_shop(seed, 5);
        let optimum = brute_force(instance.shop());
        for aim in [Aim::Optimum, Aim::Bound] {
            assert_eq!(prove(&instance, &[aim], seed), optimum, "seed {seed}, {aim:?}");
        }
    }
}

#[test]
fn a_true_claim_is_confirmed_and_a_false_one_gives_way_to_the_optimum() {
    let settings = Settings::default();
    for seed in 0..300 {
        let instance = random_shop(seed, 5);
        let optimum = brute_force(instance.shop());
        let ask = |bound, stops: bool| {
            let first =
                (poor_plan(instance.shop()), Source::Given, Proof::new(0, Argument::Search));
            let run =
                Run::new(&instance, &settings, first, Instant::now(), Cancel::default(), None);
            let verdict = confirm(&run, Proof::new(bound, Argument::Milp), &|| stops);
            (verdict, run.lower(), run.finish().bound_reason().argument())
        };
        for bound in [optimum / 2 + 1, optimum] {
            assert_eq!(ask(bound, false), (Verdict::Confirmed, bound, Argument::Milp), "{seed}");
        }
        assert_eq!(
            ask(optimum + 1, false),
            (Verdict::Refuted, optimum, Argument::Search),
            "{seed}"
        );
        assert_eq!(ask(optimum, true), (Verdict::Stopped, 0, Argument::Search), "{seed}");
    }
}

#[test]
fn provers_that_share_clauses_agree_with_one_alone() {
    for seed in 0..120 {
        let instance = random_shop(seed, 8);
        let together = prove(&instance, &[Aim::Optimum, Aim::Bound, Aim::Optimum], seed);
        assert_eq!(together, prove(&instance, &[Aim::Optimum], !seed), "seed {seed}");
    }
}

#[test]
fn times_of_very_different_sizes_do_not_stall_the_proof() {
    for seed in 0..150 {
        let small = random_shop(seed, 5);
        let mut mixed = Instance::builder();
        for (i, stage) in small.stages().enumerate() {
            for (j, job) in small.jobs().enumerate() {
                for (k, time) in small.shop().options(i, j) {
                    let time = if j == 0 { 900_000_000 - time } else { 1 + time % 3 };
                    mixed.add(job, stage, &k.to_string(), (time as u32).into()).unwrap();
                }
            }
        }
        let mixed = mixed.build().unwrap();
        assert_eq!(prove(&mixed, &[Aim::Optimum], seed), brute_force(mixed.shop()), "seed {seed}");
    }
}

#[test]
fn a_cycle_among_short_jobs_does_not_creep_across_a_long_horizon() {
    let (mut shop, long) = (Instance::builder(), 500_000_000);
    for (j, (a, b)) in (0..11).map(|j| (1 + j % 3, 2 + j % 2)).chain([(long, long)]).enumerate() {
        shop.add(&j.to_string(), "A", "M", a.into()).unwrap();
        shop.add(&j.to_string(), "B", "M", b.into()).unwrap();
    }
    // By Johnson's rule, each short job adds the lesser of its times.
    assert_eq!(prove(&shop.build().unwrap(), &[Aim::Optimum], 0), 2 * Tick::from(long) + 19);
}

/// Brute force over orders cannot reach stages of so many operations, where the model says more.
/// With one stage only the machines matter, and with two single machines Johnson's order is best.
#[test]
fn stages_of_many_operations_give_the_known_optimum() {
    const JOBS: usize = 13;
    for seed in 0..20 {
        let mut rng = random(seed, 0);
        let mut times = [[0_u32; 2]; JOBS].map(|pair| pair.map(|_| rng.random_range(1..60)));
        let build = |places: [(&str, &str); 2]| {
            let mut shop = Instance::builder();
            for (j, pair) in times.iter().enumerate() {
                for ((stage, machine), &time) in places.into_iter().zip(pair) {
                    shop.add(&j.to_string(), stage, machine, u32::into(time)).unwrap();
                }
            }
            shop.build().unwrap()
        };
        let (parallel, serial) = (build([("A", "1"), ("A", "2")]), build([("A", "1"), ("B", "1")]));

        let load = |set: usize, k| -> u32 {
            (0..JOBS).filter(|j| set >> j & 1 == k).map(|j| times[j][k]).sum()
        };
        let split = (0..1 << JOBS).map(|set| load(set, 0).max(load(set, 1))).min().unwrap();
        assert_eq!(prove(&parallel, &[Aim::Optimum], seed), Tick::from(split), "seed {seed}");

        times.sort_by_key(|&[a, b]| if a < b { a } else { u32::MAX - b });
        let (_, johnson) = times.iter().fold((0, 0), |(x, y), [a, b]| (x + a, y.max(x + a) + b));
        assert_eq!(prove(&serial, &[Aim::Optimum], seed), Tick::from(johnson), "seed {seed}");
    }
}

/// On three single machines, some best schedule has one order of the jobs. With seven jobs, the
/// machines are crowded enough for long chains of edge-finding.
#[test]
fn a_line_of_single_machines_gives_the_best_of_all_orders() {
    fn best(times: &mut [[Tick; 3]], free: [Tick; 3]) -> Tick {
        let count = times.len();
        let next = |at| {
            times.swap(0, at);
            let (mut after, mut end) = (free, 0);
            for (free, time) in after.iter_mut().zip(times[0]) {
                end = end.max(*free) + time;
                *free = end;
            }
            let makespan = best(&mut times[1..], after);
            times.swap(0, at);
            makespan
        };
        (0..count).map(next).min().unwrap_or(free[2])
    }
    for seed in 0..150 {
        let mut rng = random(seed, 0);
        let times = [[0; 3]; 7].map(|row| row.map(|_| rng.random_range(1..40_u32)));
        let mut shop = Instance::builder();
        for (j, row) in times.iter().enumerate() {
            for (stage, &time) in ["A", "B", "C"].into_iter().zip(row) {
                shop.add(&j.to_string(), stage, "M", time.into()).unwrap();
            }
        }
        let instance = shop.build().unwrap();
        let optimum = best(&mut times.map(|row| row.map(Tick::from)), [0; 3]);
        for aim in [Aim::Optimum, Aim::Bound] {
            assert_eq!(prove(&instance, &[aim], seed), optimum, "seed {seed}, {aim:?}");
        }
    }
}

/// The plan of a random order, which is seldom good.
fn any_plan(shop: &Shop, seed: u64) -> Option<Plan> {
    crate::search::shuffled_plan(shop, &Prices::by_stage(shop), &mut random(seed, 0), &|| false)
}

#[test]
fn each_rule_and_each_mix_gives_the_optimum_of_all_orders() {
    let mut improved = 0;
    for (seed, rules) in (0..2700).zip(each_mix().iter().cycle()) {
        let size = [(3, 2), (3, 3), (4, 2), (2, 4), (3, 2)][seed as usize % 5];
        let instance = ruled_shop(seed, size, [3, 9][seed as usize % 2], rules);
        let Some(first) = any_plan(instance.shop(), seed) else { continue };
        let best = best_of_all_orders(instance.shop(), first.makespan()).unwrap();
        assert_eq!(check(&instance, &best.to_schedule(&instance)), [], "seed {seed}");
        for aim in [Aim::Optimum, Aim::Bound] {
            let proved = prove_from(&instance, first.clone(), &[aim], seed);
            assert_eq!(proved, best.makespan(), "seed {seed}, {rules:?}");
        }
        improved += usize::from(best.makespan() < first.makespan());
    }
    assert!(improved > 1300, "{improved}");
}

#[test]
fn under_rules_provers_that_share_clauses_agree_with_one_alone() {
    for (seed, rules) in (0..270).zip(each_mix().iter().cycle()) {
        let instance = ruled_shop(seed, (6, 3), 12, rules);
        let Some(first) = any_plan(instance.shop(), seed) else { continue };
        let together = prove_from(&instance, first.clone(), &[Aim::Optimum, Aim::Bound], seed);
        assert_eq!(together, prove_from(&instance, first, &[Aim::Optimum], !seed), "seed {seed}");
    }
}

/// On shops this small, the engine would otherwise be done before the prices had their turn.
#[test]
fn provers_that_prices_have_narrowed_still_find_the_optimum() {
    let plain = (0..150).map(|seed| random_shop(seed, 4));
    let ruled = (0..400).zip(each_mix().into_iter().cycle());
    let ruled = ruled.map(|(seed, rules)| {
        ruled_shop(seed, [(3, 2), (2, 4), (4, 2)][seed as usize % 3], 9, &rules)
    });
    let dated = solved_shops(400).map(|it| it.1).filter(|it| !it.shop().goal.is_sum());
    let narrowed = std::cell::Cell::new(0);
    for (instance, seed) in plain.chain(ruled).chain(dated).zip(0..) {
        let Some(first) = any_plan(instance.shop(), seed) else { continue };
        let optimum = prove_from(&instance, first.clone(), &[Aim::Optimum], seed);
        let narrow = |prover: &mut Prover| {
            prover.step();
            for score in optimum - 1..first.score().min(optimum + 2) {
                let steps = std::iter::from_fn(|| prover.narrow(score)).take(300).count();
                narrowed.set(narrowed.get() + steps / 300);
            }
        };
        if first.score() > optimum {
            let aims = [Aim::Optimum, Aim::Bound];
            assert_eq!(
                prove_after(&instance, first.clone(), &aims, seed, narrow),
                optimum,
                "seed {seed}"
            );
        }
    }
    assert!(narrowed.get() > 1000, "{}", narrowed.get());
}
