use std::sync::Arc;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::paper::dominance::Search;
use crate::paper::lemmas::{Lemmas, Packing, pack};
use crate::paper::model::Grid;
use crate::paper::plain_start;
use crate::paper::relaxation::{Multipliers, by_dominance, by_milp, milp_grid};
use crate::paper::subproblem::Subproblem;
use crate::run::{Method, Settings, StoppedBy, Variant};
use crate::shop::{Shop, Tick};
use crate::study::{Recipe, generate};
use crate::testing::{brute_force, random_shop};

const AMPLE: Duration = Duration::from_secs(600);

/// With zeros and ties, and with sums below and above 1.
pub(super) fn random_multipliers(shop: &Shop, seed: u64) -> Multipliers {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let most = [0.2, 0.5, 2.0][rng.random_range(0..3)];
    let draw = |_| [0.0, 0.125, rng.random_range(0.0..most)][rng.random_range(0..6).min(2)];
    Multipliers::new((shop.jobs()..shop.ops()).map(draw))
}

fn with_highs(problem: &Subproblem, ordered: bool) -> f64 {
    let answer = problem.solve(ordered, None, AMPLE, &|| false).unwrap();
    assert!(answer.is_optimal);
    answer.bound.unwrap()
}

/// Every assignment, packed.
pub(super) fn packings(problem: &Subproblem, lemmas: Lemmas) -> Vec<Packing> {
    let mut assignments = vec![vec![]];
    for j in problem.grid.shop.visitors(problem.stage) {
        let extend = |placed: &Vec<(usize, usize)>| -> Vec<Vec<_>> {
            let options = problem.grid.options(problem.stage, j);
            options.map(|(k, _)| [&placed[..], &[(j, k)]].concat()).collect()
        };
        assignments = assignments.iter().flat_map(extend).collect();
    }
    assignments.into_iter().map(|all| pack(problem, all, lemmas)).collect()
}

fn enumerated(problem: &Subproblem, lemmas: Lemmas) -> f64 {
    packings(problem, lemmas).iter().map(|packing| packing.cost).fold(f64::INFINITY, f64::min)
}

#[track_caller]
fn assert_near(a: f64, b: f64, horizon: Tick, seed: u64) {
    assert!((a - b).abs() <= 1e-5 * horizon as f64, "seed {seed}: {a} is not {b}");
}

#[test]
fn the_sound_value_is_the_same_three_ways_and_never_above_the_optimum() {
    for seed in 0..80 {
        let shop = Arc::new(random_shop(seed, 4).shop().clone());
        let (u, horizon) = (random_multipliers(&shop, seed), plain_start(&shop).0.makespan());
        let (grid, mut value) = (milp_grid(&shop, Variant::Sound, horizon), 0.0);
        for i in 0..shop.stages() {
            let problem = u.subproblem(&grid, i, Variant::Sound, horizon);
            let solved = by_milp(&problem, (AMPLE, false), &|| false, |error| panic!("{error}"));
            let by_rules = by_dominance(&problem, &|| false).value;
            for other in [by_rules, with_highs(&problem, true), with_highs(&problem, false)] {
                assert_near(solved.value, other, problem.horizon, seed);
            }
            value += (solved.value - solved.error) * grid.step as f64;
        }
        assert!(value <= brute_force(&shop) as f64, "seed {seed}");
    }
}

#[test]
fn without_idling_the_milp_agrees_with_lemma_1() {
    for seed in 0..60 {
        let shop = Arc::new(random_shop(seed, 4).shop().clone());
        let (u, horizon) = (random_multipliers(&shop, seed), plain_start(&shop).0.makespan());
        let grid = milp_grid(&shop, Variant::Paper, horizon);
        for i in 0..shop.stages() {
            let problem = u.subproblem(&grid, i, Variant::Paper, horizon);
            let expected = enumerated(&problem, Lemmas::First);
            assert_near(with_highs(&problem, true), expected, problem.horizon, seed);
        }
    }
}

#[test]
fn the_search_finds_the_best_assignment_and_its_first_bound_is_below_it() {
    for seed in 0..300 {
        let shop = Arc::new(random_shop(seed, 6).shop().clone());
        let (u, horizon) = (random_multipliers(&shop, seed), plain_start(&shop).0.makespan());
        for (variant, lemmas) in [
            (Variant::Sound, Lemmas::First),
            (Variant::Paper, Lemmas::First),
            (Variant::Paper, Lemmas::All),
        ] {
            for i in 0..shop.stages() {
                let problem = u.subproblem(&Grid::exact(&shop), i, variant, horizon);
                let (best, mut search) =
                    (enumerated(&problem, lemmas), Search::new(&problem, lemmas));
                assert!(search.first_bound() <= best + 1e-9 * horizon as f64, "seed {seed}");
                assert_near(search.run(&|| false), best, horizon, seed);
            }
        }
    }
}

#[test]
fn two_jobs_show_that_forbidding_idling_gives_no_bound() {
    let shop = Arc::new(Shop::new(2, vec![vec![2, 4], vec![1, 1]]));
    assert_eq!(brute_force(&shop), 7);
    let u = Multipliers(vec![1.0, 1.0]);
    for (variant, expected) in [(Variant::Paper, 9.0), (Variant::Sound, 4.0)] {
        let problems = [0, 1].map(|i| u.subproblem(&Grid::exact(&shop), i, variant, 7));
        let by_rules: f64 = problems.iter().map(|p| by_dominance(p, &|| false).value).sum();
        assert_eq!(by_rules, expected);
        assert_near(problems.iter().map(|p| with_highs(p, true)).sum(), expected, 7, 0);
    }
}

#[test]
fn lemma_2_can_cut_off_the_optimum() {
    let shop = Arc::new(Shop::new(2, vec![vec![1, 1]; 3]));
    let u = Multipliers(vec![0.0, 1.0, 0.25, 1.125]);
    let problem = u.subproblem(&Grid::exact(&shop), 1, Variant::Paper, 4);
    // The weights are 1/4 and 1/8, but the second job would weigh 9/8 in the last place.
    assert_eq!(enumerated(&problem, Lemmas::First), 1.5);
    assert_eq!(enumerated(&problem, Lemmas::All), 1.625);
}

#[test]
fn a_subproblem_that_is_stopped_gives_a_bound_and_not_its_best_solution() {
    let shop = Arc::new(generate(&Recipe::new(30, &[3, 3, 3])).unwrap().shop().clone());
    let (u, horizon) = (random_multipliers(&shop, 1), plain_start(&shop).0.makespan());
    let problem = u.subproblem(&Grid::exact(&shop), 1, Variant::Sound, horizon);
    let stopped =
        [by_dominance(&problem, &|| true), by_milp(&problem, (AMPLE, false), &|| true, drop)];
    for solved in stopped {
        assert!(solved.value < solved.packing.cost && solved.packing.cost.is_finite());
    }
}

#[test]
fn no_run_claims_more_than_the_optimum() {
    for seed in 0..60 {
        let instance = random_shop(seed, 4);
        let optimum = instance.time_of(brute_force(instance.shop()));
        for (method, iterations) in [(Method::LrDr, 50), (Method::LrSp, 3)] {
            for &variant in Variant::ALL {
                let settings = Settings::default().with_method(method).with_variant(variant);
                let outcome =
                    crate::solve(&instance, &settings.with_iterations(iterations)).unwrap();
                assert!(outcome.lower_bound() <= optimum, "seed {seed}");
                assert_eq!(outcome.warnings(), &[] as &[String]);
                let value = outcome.lagrangian_value().unwrap();
                assert!(variant == Variant::Paper || value <= optimum.as_f64() * (1.0 + 1e-9));
            }
        }
    }
}

#[test]
fn the_loop_traces_each_iteration_and_halves_pi() {
    let instance = generate(&Recipe::new(6, &[2, 2, 2])).unwrap();
    let settings = Settings::default().with_method(Method::LrDr).with_pi(1.5).with_halve_after(1);
    let outcome = crate::solve(&instance, &settings.with_iterations(8)).unwrap();
    assert_eq!((outcome.iterations(), outcome.stopped_by()), (8, StoppedBy::Iterations));
    let rows: Vec<(f64, f64)> =
        outcome.trace().iter().filter_map(|row| row.lagrangian_value.zip(row.pi)).collect();
    assert_eq!((rows.len(), rows[0].1), (8, 1.5));
    let mut best = f64::NEG_INFINITY;
    for pair in rows.windows(2) {
        let ((value, pi), (_, next_pi)) = (pair[0], pair[1]);
        assert_eq!(next_pi, if value > best { pi } else { pi / 2.0 });
        best = best.max(value);
    }
    assert!(rows[7].1 < 1.5);
}

#[test]
fn a_failure_of_highs_is_told_and_leaves_a_sound_value() {
    // HiGHS refuses coefficients of 1e15 and more, which only the exact grid lets through.
    let huge = 4_000_000_000_000_000;
    let shop = Arc::new(Shop::new(2, vec![vec![huge, huge + 1], vec![1, 1]]));
    let u = Multipliers(vec![1.0, 0.5]);
    let problem = u.subproblem(&Grid::exact(&shop), 0, Variant::Sound, 3 * huge);
    let mut told = String::new();
    let solved = by_milp(&problem, (AMPLE, false), &|| false, |error| told = error.to_string());
    assert!(told.starts_with("HiGHS failed"), "{told}");
    assert!(solved.value - solved.error <= enumerated(&problem, Lemmas::First));
}
