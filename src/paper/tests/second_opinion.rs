//! False figures, put where those of HiGHS would be, never become a bound.

use std::sync::Arc;
use std::time::Instant;

use rand::RngExt;

use super::relaxation::{packings, random_multipliers};
use crate::paper::claims::Claims;
use crate::paper::lemmas::{Lemmas, Packing};
use crate::paper::model::Grid;
use crate::paper::plain_start;
use crate::paper::relaxation::{by_dominance, second_opinion};
use crate::paper::subproblem::{Answer, Subproblem};
use crate::run::{Cancel, Method, Outcome, Run, SecondOpinion, Settings, Source, Variant, random};
use crate::shop::{Instance, Shop, Tick};
use crate::study::{Recipe, generate};
use crate::testing::brute_force;

/// A run in which HiGHS found no schedule, and claimed this bound.
fn settled(instance: &Instance, claim: Tick, is_cancelled: bool) -> Outcome {
    let (settings, cancel) = (Settings::default().with_method(Method::Milp), Cancel::default());
    let first = plain_start(instance.shop());
    let run = Run::new(instance, &settings, first, Instant::now(), cancel.clone(), None);
    if is_cancelled {
        cancel.cancel();
    }
    let mut claims = Claims::new(&run);
    claims.raise(claim);
    claims.settle();
    run.finish()
}

#[test]
fn a_claim_on_the_full_model_is_corrected_completed_or_left_unused() {
    let instance = generate(&Recipe::new(5, &[2, 2, 2]).with_seed(1)).unwrap();
    let (optimum, (listed, _, first)) =
        (brute_force(instance.shop()), plain_start(instance.shop()));
    assert!(first.bound < optimum - 1 && optimum < listed.makespan());
    for (claim, is_cancelled, opinion, bound) in [
        (listed.makespan(), false, SecondOpinion::Corrected, optimum),
        (optimum + 1, false, SecondOpinion::Corrected, optimum),
        (optimum - 1, false, SecondOpinion::Completed, optimum),
        (listed.makespan(), true, SecondOpinion::Unconfirmed, first.bound),
    ] {
        let (outcome, bound) = (settled(&instance, claim, is_cancelled), instance.time_of(bound));
        assert_eq!((outcome.second_opinion(), outcome.lower_bound()), (Some(opinion), bound));
        assert!(outcome.trace().iter().all(|row| row.lower_bound <= bound));
        assert_eq!(outcome.schedule_source() == Source::Prover, !is_cancelled);
    }
}

#[test]
fn a_claim_is_no_bound_where_the_prover_does_not_fit() {
    let instance = generate(&Recipe::new(240, &[3, 3, 3])).unwrap();
    let outcome = settled(&instance, Tick::MAX, false);
    assert_eq!(outcome.second_opinion(), Some(SecondOpinion::Unconfirmed));
    assert_eq!(outcome.bound_source(), Source::SimpleBound);
    assert!(outcome.warnings()[0].contains("too large for the prover"));
}

fn called_optimal(packing: &Packing) -> Answer {
    let assignment = Some(packing.schedule.sequence.clone());
    Answer { assignment, bound: Some(packing.cost), is_optimal: true }
}

fn middle_stage(jobs: usize, seed: u64) -> Subproblem {
    let instance = generate(&Recipe::new(jobs, &[2, 3, 2]).with_seed(seed)).unwrap();
    let shop = Arc::new(instance.shop().clone());
    let horizon = plain_start(&shop).0.makespan();
    random_multipliers(&shop, seed).subproblem(&Grid::exact(&shop), 1, Variant::Sound, horizon)
}

#[test]
fn whichever_assignment_is_called_optimal_the_value_is_the_optimum() {
    let mut corrected = 0;
    for seed in 0..20 {
        let problem = middle_stage(4, seed);
        let mut all = packings(&problem, Lemmas::First);
        all.retain(|packing| packing.cost.is_finite());
        let optimum = all.iter().map(|packing| packing.cost).fold(f64::INFINITY, f64::min);
        for (packing, bare) in all.iter().zip([false, true].into_iter().cycle()) {
            let solved = second_opinion(&problem, called_optimal(packing), bare, &|| false);
            assert!((solved.value - optimum).abs() <= solved.error, "seed {seed}");
            if packing.cost == optimum {
                assert_eq!(solved.opinion, Some(SecondOpinion::Confirmed), "seed {seed}");
            } else if packing.cost > optimum + 0.1 {
                let expected = (Some(SecondOpinion::Corrected), optimum);
                assert_eq!((solved.opinion, solved.packing.cost), expected, "seed {seed}");
                corrected += 1;
            }
        }
    }
    assert!(corrected > 100);
}

#[test]
fn a_subproblem_too_large_to_confirm_gives_only_our_own_bound() {
    let problem = middle_stage(50, 1);
    let ours = by_dominance(&problem, &|| false);
    let solved = second_opinion(&problem, called_optimal(&ours.packing), false, &|| false);
    assert_eq!((solved.opinion, solved.value), (Some(SecondOpinion::Unconfirmed), ours.value));
    assert!(solved.value < ours.packing.cost);
}

/// Multipliers are whole multiples of one over this.
const ONE: f64 = (1 << 20) as f64;

/// A packing's objective times [`ONE`], in whole numbers.
fn exact_cost(problem: &Subproblem, packing: &Packing) -> i128 {
    let (ends, whole) = (&packing.schedule.ends, |rate: f64| (rate * ONE) as i128);
    let cmax = ends.iter().max().filter(|_| problem.is_last()).map_or(0, |&end| i128::from(end));
    let waits = problem.weights.iter().zip(ends).map(|(&w, &end)| whole(w) * i128::from(end));
    let work = packing.schedule.sequence.iter().map(|&(j, k)| {
        whole(problem.prices[j]) * i128::from(problem.grid.time(problem.stage, j, k))
    });
    whole(1.0) * cmax + waits.sum::<i128>() + work.sum::<i128>()
}

#[test]
fn the_allowance_covers_rounding_with_tiny_times_beside_huge_ones() {
    let mut rounded = 0;
    for seed in 0..400 {
        let (mut rng, huge) = (random(seed, 0), [100_000_000, 10_i64.pow(13)][seed as usize % 2]);
        let mut time = |_| rng.random_range(1..=9) + huge * rng.random_range(0..=1);
        let shop =
            Arc::new(Shop::new(5, (0..3).map(|_| (0..10).map(&mut time).collect()).collect()));
        let (u, horizon) = (random_multipliers(&shop, seed), plain_start(&shop).0.makespan());
        for i in 0..shop.stages() {
            let problem = u.subproblem(&Grid::exact(&shop), i, Variant::Sound, horizon);
            let all = packings(&problem, Lemmas::First);
            let feasible = all.iter().filter(|packing| packing.cost.is_finite());
            let optimum = feasible.map(|packing| exact_cost(&problem, packing)).min().unwrap();
            let solved = by_dominance(&problem, &|| false);
            let off = ((solved.value * ONE) as i128 - optimum).abs();
            assert!(off as f64 <= solved.error * ONE, "seed {seed}, stage {i}");
            rounded += usize::from(off > 0);
        }
    }
    assert!(rounded > 100, "only {rounded} values were rounded at all");
}
