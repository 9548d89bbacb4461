use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::paper::milp::solve;
use crate::paper::model::{Grid, MOST_STEPS, check_size, renumbered};
use crate::paper::{Model, ModelError, ModelFormat, plain_start};
use crate::run::{Cancel, Method, Run, SecondOpinion, Settings, Status, StoppedBy, Variant};
use crate::shop::{Instance, NEVER, Plan, Rule, Shop, Tick};
use crate::testing::{best_of_all_orders, brute_force, random_shop, ruled_shop};

/// Starts from a poor schedule and a poor bound, so that only HiGHS can close the gap.
fn assert_proves_the_optimum(instance: &Instance, tighten: bool, case: u64) {
    let settings = Settings::default().with_method(Method::Milp).with_tighten(tighten);
    let first = plain_start(instance.shop());
    let run = Run::new(instance, &settings, first, Instant::now(), Cancel::default(), None);
    solve(&run).unwrap();
    let optimum = brute_force(instance.shop());
    assert_eq!((run.lower(), run.upper()), (optimum, optimum), "case {case}");
    let outcome = run.finish();
    assert_eq!((outcome.status(), outcome.warnings()), (Status::Optimal, &[][..]));
}

#[test]
fn the_papers_model_agrees_with_brute_force() {
    (0..120).for_each(|seed| assert_proves_the_optimum(&random_shop(seed, 4), false, seed));
}

#[test]
fn the_tightened_model_agrees_with_brute_force() {
    (0..120).for_each(|seed| assert_proves_the_optimum(&random_shop(seed, 5), true, seed));
}

#[test]
fn times_that_the_grid_cannot_tell_apart_still_give_the_optimum() {
    let mut shop = Instance::builder();
    for (job, times) in
        [["900000003", "2"], ["1", "900000001"], ["900000002", "5"]].iter().enumerate()
    {
        for (stage, time) in times.iter().enumerate() {
            shop.add(&format!("J{job}"), &format!("S{stage}"), "M", time.parse().unwrap()).unwrap();
        }
    }
    let instance = shop.build().unwrap();
    assert_proves_the_optimum(&instance, false, 0);
    assert_proves_the_optimum(&instance, true, 1);
}

/// The prover would mend a wrong model, so HiGHS must also have been right without it.
#[test]
fn releases_and_transfers_agree_with_brute_force() {
    let mixes = [&[Rule::Releases][..], &[Rule::Transfers], &[Rule::Releases, Rule::Transfers]];
    for seed in 0..180 {
        let size = [(3, 3), (4, 2)][seed as usize / 3 % 2];
        let longest = if seed < 120 { 9 } else { 900_000 };
        let instance = ruled_shop(seed, size, longest, mixes[seed as usize % 3]);
        let optimum = best_of_all_orders(instance.shop(), NEVER).unwrap().makespan();
        for tighten in [false, true] {
            let settings = Settings::default().with_method(Method::Milp).with_bare(true);
            let outcome = crate::solve(&instance, &settings.with_tighten(tighten)).unwrap();
            let found = [outcome.lower_bound(), outcome.makespan()];
            assert_eq!(found, [instance.time_of(optimum); 2], "seed {seed}");
            let opinion = outcome.second_opinion().unwrap_or(SecondOpinion::Confirmed);
            let handed_over = longest > 9 && opinion == SecondOpinion::Completed;
            assert!(opinion == SecondOpinion::Confirmed || handed_over, "seed {seed}: {opinion:?}");
            assert_eq!(outcome.warnings(), [""; 0], "seed {seed}");
        }
    }
}

#[test]
fn a_refusal_names_the_rule_and_what_takes_the_shop() {
    let shop = |buffer| {
        let rules = crate::study::RuleRecipe::default().with_releases(1..=9);
        let recipe = crate::study::Recipe::new(3, &[1, 1]);
        crate::study::generate(&recipe.with_rules(rules.with_buffer(None, buffer))).unwrap()
    };
    let (released, blocking) = (shop(3), shop(0));
    for (instance, method, end) in [
        (
            &released,
            Method::LrDr,
            "release times, which this shop has; the methods auto, exact, milp and lr-time do",
        ),
        (
            &blocking,
            Method::LrDr,
            "limited buffers, which this shop has; the methods auto, exact and lr-time do",
        ),
        (
            &blocking,
            Method::Milp,
            "limited buffers, which this shop has; the methods auto, exact and lr-time do",
        ),
    ] {
        let error = crate::solve(instance, &Settings::default().with_method(method)).unwrap_err();
        assert_eq!(error.to_string(), format!("{method} does not model {end}"));
    }
    let subproblem = Model::subproblem(&released, 0, Variant::Sound, &[0.1]);
    for (model, rule) in [(subproblem, Rule::Releases), (Model::full(&blocking), Rule::Buffers)] {
        assert_eq!(model.to_text(ModelFormat::Lp), Err(ModelError::Unsupported { rule }));
    }
}

#[test]
fn renumbering_keeps_a_schedule_and_puts_twins_in_order() {
    let shop = Shop::new(3, vec![vec![2, 2, 7, 5, 5, 9, 2, 2, 7]]);
    let plan = Plan::new(&shop, vec![vec![(2, 1), (0, 1), (1, 0)]]);
    assert_eq!(renumbered(&shop, &plan).sequences(), &[[(0, 0), (1, 1), (2, 0)]]);
}

#[test]
fn a_grid_keeps_the_horizon_short_and_rounds_down() {
    let shop = Arc::new(Shop::new(2, vec![vec![999_999, 3, 0, 5_000_000]]));
    assert_eq!(Grid::within(&shop, MOST_STEPS).step, 1);
    let grid = Grid::within(&shop, 1_000_000);
    assert_eq!(grid.options(0, 0).collect::<Vec<_>>(), [(0, 99_999), (1, 0)]);
    assert_eq!(grid.options(0, 1).count(), 0);
}

fn uniform(jobs: usize, stages: usize, width: usize) -> Shop {
    let stage: Vec<Tick> = (0..jobs * width).map(|cell| 1 + (cell * cell % 97) as Tick).collect();
    Shop::new(jobs, vec![stage; stages])
}

#[test]
fn a_hundred_jobs_fit_and_a_thousand_do_not() {
    assert_eq!(check_size(&uniform(100, 10, 5), 0..10), Ok(()));
    assert!(check_size(&uniform(1000, 1, 1), [0]).is_err());
}

#[test]
fn a_cancelled_run_keeps_its_schedule_and_claims_no_proof() {
    let recipe = crate::study::Recipe::new(30, &[3, 3, 3]);
    let instance = crate::study::generate(&recipe).unwrap();
    let (cancel, settings) = (Cancel::default(), Settings::default().with_method(Method::Milp));
    let outcome = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(100));
            cancel.cancel();
        });
        crate::Solver::new(&instance, &settings).with_cancel(cancel.clone()).solve().unwrap()
    });
    assert_eq!((outcome.stopped_by(), outcome.status()), (StoppedBy::Interrupt, Status::Feasible));
}
