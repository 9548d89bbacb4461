use rand::RngExt;

use super::bargain::Bargain;
use super::kernel::{Cost, Kernel, LANES, NO_WAY, Offer, Pass};
use super::ladder::Ladder;
use super::layout;
use super::market::Market;
use super::network::Network;
use super::refuter;
use super::tariff::Tariff;
use crate::run::{Random, random};
use crate::shop::{Certificate, CertificateError, Instance, NEVER, Rule, Tick, check_certificate};
use crate::study::{Kind, Recipe, generate};
use crate::testing::{best_of_all_orders, brute_force, each_mix, random_shop, ruled_shop};

pub(super) fn network(instance: &Instance, longest: Tick, most_cells: usize) -> Network {
    let size = layout::Size { cells: most_cells.min(refuter::SIZE.cells), ..refuter::SIZE };
    layout::network(instance.shop(), longest, size, &|_| Some(0), &|| false).unwrap()
}

fn certificate(instance: &Instance, network: &Network, tariff: &Tariff) -> Certificate {
    refuter::certificate(instance, network, tariff, 0)
}

pub(super) fn random_tariff(
    network: &Network,
    horizon: usize,
    kernel: Kernel,
    rng: &mut Random,
) -> Tariff {
    let mut tariff = Tariff::new(network, horizon, kernel);
    let width = tariff.width();
    let weight = |at| if at % width < horizon { rng.random_range(0..100) as f32 } else { 0.0 };
    let weights: Vec<f32> = (0..network.pools.len() * width).map(weight).collect();
    tariff.set(&weights, 1.0);
    tariff
}

/// Climbs with nothing to hold it below the optimum, and checks each certificate on the way.
fn best_bound(instance: &Instance, longest: Tick, most_cells: usize) -> Tick {
    let network = network(instance, longest, most_cells);
    let (weights, mut best) = (vec![1.0; network.pools.len()], 0);
    let mut ladder = Ladder::new(Bargain::new(network, 1, &weights, Kernel::fastest(), 1));
    for _ in 0..250 {
        ladder.step(0..=usize::MAX, |network, tariff| {
            best = tariff.horizon() as Tick * network.step + 1;
            let verdict = check_certificate(instance, &certificate(instance, network, tariff));
            assert_eq!(verdict, Ok(instance.value_of(best)));
        });
    }
    best
}

pub(super) fn ruled_shops() -> impl Iterator<Item = (u64, Instance, Tick)> {
    let mixes = each_mix().into_iter().cycle().take(270).zip(0..);
    mixes.filter_map(|(rules, seed)| {
        let size = [(3, 2), (2, 4), (4, 1), (3, 2), (1, 3)][seed as usize % 5];
        let instance = ruled_shop(seed, size, 7, &rules);
        let optimum = best_of_all_orders(instance.shop(), NEVER)?.makespan();
        Some((seed, instance, optimum))
    })
}

#[test]
fn no_bound_passes_the_optimum_of_a_plain_shop() {
    let mut reached = 0;
    for seed in 0..100 {
        let instance = random_shop(seed, 4);
        let optimum = brute_force(instance.shop());
        let bounds = [300, 12].map(|cells| best_bound(&instance, 2 * optimum, cells));
        assert!(bounds.iter().all(|&bound| bound <= optimum), "seed {seed}: {bounds:?}");
        reached += usize::from(bounds[0] == optimum);
    }
    assert!(reached > 40, "{reached}");
}

#[test]
fn no_bound_passes_the_optimum_under_rules() {
    let mut reached = 0;
    for (seed, instance, optimum) in ruled_shops() {
        let cells = [300, optimum as usize, 1 + optimum as usize / 2];
        let bounds = cells.map(|cells| best_bound(&instance, 2 * optimum, cells));
        assert!(bounds.iter().all(|&bound| bound <= optimum), "seed {seed}: {bounds:?}, {optimum}");
        reached += usize::from(bounds[0] == optimum);
    }
    assert!(reached > 130, "{reached}");
}

#[test]
fn the_check_charges_no_less_than_the_router_and_never_refutes_a_schedule() {
    for (seed, instance, optimum) in ruled_shops() {
        for cells in [300, optimum as usize, 1 + optimum as usize / 2] {
            let network = network(&instance, 3 * optimum, cells + 2);
            let horizon = ((optimum + network.step - 1) / network.step) as usize;
            let horizon = horizon.min(network.cells);
            let tariff = random_tariff(&network, horizon, Kernel::fastest(), &mut random(seed, 0));
            let mut market = Market::new(1);
            let routed = market.route(&network, &tariff, None).unwrap();
            let traced = market.stays().map(|it| i64::from(it.price(&tariff)));
            assert_eq!(traced.sum::<i64>(), routed, "seed {seed}");
            match check_certificate(&instance, &certificate(&instance, &network, &tariff)) {
                Err(CertificateError::NotProved { paid, .. }) => {
                    assert!(paid >= routed.into(), "seed {seed}: {paid}, {routed}");
                }
                other => panic!("seed {seed}: {other:?}"),
            }
        }
    }
}

#[test]
fn each_rule_raises_some_bound_above_the_optimum_without_it() {
    for &rule in Rule::ALL {
        let gains = |seed| {
            let [plain, ruled] = [&[][..], &[rule]].map(|rules| ruled_shop(seed, (4, 2), 7, rules));
            let optimum = brute_force(plain.shop());
            ruled.time_of(best_bound(&ruled, 100, 300)) > plain.time_of(optimum)
        };
        assert!((0..1000).any(gains), "{rule}");
    }
}

#[test]
fn both_kernels_give_the_least_offer() {
    let rng = &mut random(1, 0);
    for _ in 0..500 {
        let length = LANES * rng.random_range(0..6);
        let mut draw = |count: usize| -> Vec<Cost> {
            let one = |_| if rng.random_bool(0.2) { NO_WAY } else { rng.random_range(0..1000) };
            (0..count).map(one).collect()
        };
        let (old, costs) = (draw(length), draw(100));
        let sums: Vec<Cost> = (0..100).map(|_| rng.random_range(0..1000)).collect();
        let pass = Pass { keeps: rng.random_bool(0.5), runs: rng.random_bool(0.5) };
        let count = rng.random_range(0..11);
        let mut place = || rng.random_range(0..50);
        let offers: Vec<_> =
            (0..count).map(|_| Offer { before: place(), begin: place(), end: place() }).collect();
        let own = |t: usize| {
            let of = |it: &Offer| costs[it.before + t] + sums[it.end + t] - sums[it.begin + t];
            offers.iter().map(of).fold(if pass.keeps { old[t] } else { NO_WAY }, Cost::min)
        };
        let least = |t| (if pass.runs { 0 } else { t }..=t).map(own).min().unwrap();
        for kernel in [Kernel::PORTABLE, Kernel::fastest()] {
            let mut row = old.clone();
            kernel.least(&mut row, [&costs, &sums], &offers, pass);
            assert_eq!(row, (0..length).map(least).collect::<Vec<_>>());
            kernel.add_up(&mut row, &sums[..length]);
            assert!((0..length).all(|t| row[t] == sums[..=t].iter().sum::<Cost>()));
        }
    }
}

#[test]
fn verdicts_depend_on_neither_kernel_nor_threads() {
    let instance = generate(&Recipe::new(7, &[2, 5, 1, 3]).with_kind(Kind::Speed)).unwrap();
    let network = network(&instance, 600, 300);
    let climb = |kernel| {
        let (weights, mut found) = (vec![1.0; network.pools.len()], Vec::new());
        let mut ladder = Ladder::new(Bargain::new(network.clone(), 100, &weights, kernel, 1));
        for _ in 0..300 {
            ladder.step(0..=usize::MAX, |network, it| {
                found.push(certificate(&instance, network, it))
            });
        }
        (found, ladder.order())
    };
    let portable = climb(Kernel::PORTABLE);
    assert!(portable.0.len() > 3 && portable == climb(Kernel::fastest()));

    let tariff = random_tariff(&network, network.cells, Kernel::fastest(), &mut random(0, 0));
    let routes = |threads| {
        let mut market = Market::new(threads);
        let paid = market.route(&network, &tariff, None).unwrap();
        (paid, market.stays().copied().collect::<Vec<_>>(), market.order())
    };
    assert!([2, 3, 5, 20].into_iter().all(|threads| routes(threads) == routes(1)));
}
