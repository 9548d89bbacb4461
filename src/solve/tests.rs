//! One suite for every method.

use std::time::Duration;

use super::*;
use crate::paper;
use crate::run::{Method, Source, Status, StoppedBy, Variant};
use crate::shop::{Break, Operation};
use crate::study::{Kind, Recipe, generate};
use crate::testing::{best_of_all_orders, brute_force, each_mix, random_shop, ruled_shop};

fn every_method() -> impl Iterator<Item = Settings> {
    let variants = |&method: &Method| {
        let count = if method.has_variants() { Variant::ALL.len() } else { 1 };
        let settings = Settings::default().with_method(method);
        Variant::ALL[..count].iter().map(move |&variant| settings.clone().with_variant(variant))
    };
    Method::ALL.iter().flat_map(variants)
}

/// Too large for any method to finish.
fn plant() -> Instance {
    generate(&Recipe::new(30, &[3; 5]).with_kind(Kind::Speed)).unwrap()
}

fn repeatable(iterations: u64) -> Settings {
    Settings::default().with_threads(1).with_iterations(iterations)
}

#[test]
fn every_method_encloses_the_optimum() {
    for seed in 0..40 {
        let instance = random_shop(seed, 4);
        let optimum = instance.time_of(brute_force(instance.shop()));
        for settings in every_method() {
            let method = settings.method();
            let settings =
                if method.has_variants() { settings.with_iterations(5) } else { settings };
            let outcome = solve(&instance, &settings).unwrap();
            let limits = outcome.lower_bound()..=outcome.makespan();
            assert!(limits.contains(&optimum), "seed {seed}, {method}: {limits:?}, {optimum}");
            if matches!(method, Method::Auto | Method::Exact | Method::Milp) {
                assert_eq!(outcome.stopped_by(), StoppedBy::Proof, "seed {seed}, {method}");
            }
        }
    }
}

#[test]
fn a_bare_method_has_only_its_own_schedules_and_bounds() {
    for settings in every_method().filter(|settings| settings.method() != Method::Auto) {
        let (method, settings) = (settings.method(), settings.with_bare(true));
        let settings = if method.has_variants() { settings.with_iterations(5) } else { settings };
        let (schedules, bounds) = match method {
            Method::Exact => (Source::Prover, Source::Prover),
            Method::Milp => (Source::Milp, Source::Milp),
            _ => (Source::Repair, Source::Relaxation),
        };
        let mut own = 0;
        for seed in 0..12 {
            let instance = generate(&Recipe::new(4, &[2, 1, 2]).with_seed(seed)).unwrap();
            let (outcome, shop) = (solve(&instance, &settings).unwrap(), instance.shop());
            let (listed, _, first_job) = paper::plain_start(shop);
            let improved = outcome.makespan() < instance.time_of(listed.makespan());
            let raised = outcome.lower_bound() > instance.time_of(first_job.bound);
            assert_eq!(
                outcome.schedule_source(),
                if improved { schedules } else { Source::Listed }
            );
            assert_eq!(outcome.bound_source(), if raised { bounds } else { Source::SimpleBound });
            assert!(raised || outcome.bound_reason().job() == Some("J1"), "{method}");
            assert!(outcome.lower_bound() <= instance.time_of(brute_force(shop)), "{method}");
            own += usize::from(improved);
        }
        assert!(own > 0, "{method}");
    }
}

#[test]
fn auto_proves_the_optimum_on_any_number_of_threads() {
    for seed in 0..600 {
        let instance = random_shop(seed, 5);
        let settings = Settings::default().with_threads(1 + seed as usize % 4).with_seed(seed);
        let outcome = solve(&instance, &settings).unwrap();
        let optimum = instance.time_of(brute_force(instance.shop()));
        assert_eq!((outcome.status(), outcome.makespan()), (Status::Optimal, optimum), "{seed}");
    }
}

#[test]
fn every_method_stops_when_told_and_keeps_its_start() {
    let instance = plant();
    let start = solve(&instance, &repeatable(30)).unwrap();
    let cancelled = Cancel::default();
    cancelled.cancel();
    for settings in every_method() {
        let timed = settings.clone().with_time_limit(Duration::ZERO);
        for (solver, cause) in [
            (Solver::new(&instance, &timed), StoppedBy::Time),
            (
                Solver::new(&instance, &settings).with_cancel(cancelled.clone()),
                StoppedBy::Interrupt,
            ),
        ] {
            let outcome = solver.with_start(start.schedule()).solve().unwrap();
            assert_eq!((outcome.stopped_by(), outcome.makespan()), (cause, start.makespan()));
            assert_eq!(outcome.schedule_source(), Source::Given);
        }
    }
}

#[test]
fn a_start_that_is_not_feasible_is_refused() {
    let (instance, empty) = (plant(), Schedule::from_iter([]));
    let result = Solver::new(&instance, &repeatable(1)).with_start(&empty).solve();
    assert!(matches!(result, Err(SolveError::Start(_))));
}

#[test]
fn a_seed_and_iterations_settle_the_schedule() {
    let instance = plant();
    for method in [Method::Auto, Method::Exact] {
        let run =
            |seed| solve(&instance, &repeatable(60).with_method(method).with_seed(seed)).unwrap();
        assert_eq!((run(7).stopped_by(), run(7).iterations()), (StoppedBy::Iterations, 60));
        assert_eq!(run(7).schedule(), run(7).schedule());
        assert_ne!(run(7).schedule(), run(8).schedule());
    }
}

#[test]
fn a_run_ends_at_the_gap_and_its_observer_sees_the_limits_close() {
    let mut seen = Vec::new();
    let outcome = Solver::new(&plant(), &repeatable(5000).with_gap_percent(15.0))
        .with_observer(|progress| seen.push(*progress))
        .solve()
        .unwrap();
    assert_eq!((outcome.stopped_by(), &seen[..]), (StoppedBy::Gap, outcome.trace()));
    assert!(seen[0].gap_percent() > 15.0 && outcome.gap_percent() <= 15.0);
    assert!(seen.is_sorted_by(|a, b| a.makespan >= b.makespan && a.lower_bound <= b.lower_bound));
}

#[test]
fn auto_closes_a_large_shop_that_has_a_bottleneck() {
    let instance = generate(&Recipe::new(60, &[5, 2, 5])).unwrap();
    let outcome = solve(&instance, &repeatable(3000)).unwrap();
    assert_eq!((outcome.status(), outcome.bound_reason().stage()), (Status::Optimal, Some("S2")));
    assert!(outcome.bound_reason().to_string().contains("to fill and before"));
}

#[test]
fn exact_says_when_a_shop_is_too_large_for_it() {
    let instance = generate(&Recipe::new(400, &[3; 4])).unwrap();
    let outcome = solve(&instance, &repeatable(1).with_method(Method::Exact)).unwrap();
    assert!(outcome.warnings()[0].contains("too large"));
}

fn two_stages(cut: &[(&str, u32)], paint: u32) -> crate::InstanceBuilder {
    let mut shop = Instance::builder();
    for &(machine, time) in cut {
        shop.add("J", "Cut", machine, time.into()).unwrap();
    }
    shop.add("J", "Paint", "Booth", paint.into()).unwrap();
    shop
}

fn rest(start: u32, end: u32) -> Break {
    Break::new(start.into(), end.into())
}

#[test]
fn a_proof_names_its_steps_where_they_matter_and_a_finer_start_is_kept() {
    let mut shop = two_stages(&[("Saw", 8)], 2);
    shop.max_wait("Cut", Time::ZERO).unwrap().add_break(rest(8, 24).every(24.into()));
    let instance = shop.build().unwrap();
    let outcome = solve(&instance, &Settings::default()).unwrap();
    assert_eq!(outcome.makespan(), 27.into());
    assert!(outcome.bound_reason().to_string().ends_with("in steps of 1"));

    let at = |text: &str| text.parse::<Time>().unwrap();
    let cut = Operation::new("J", "Cut", "Saw", at("0.5"), at("24.5"));
    let start =
        Schedule::from_iter([cut, Operation::new("J", "Paint", "Booth", at("24.5"), at("26.5"))]);
    let outcome = Solver::new(&instance, &Settings::default()).with_start(&start).solve().unwrap();
    assert_eq!((outcome.makespan(), outcome.status()), (at("26.1"), Status::Optimal));
}

#[test]
fn a_machine_that_leads_nowhere_does_not_hide_one_that_does() {
    let mut shop = two_stages(&[("Early", 1), ("Late", 2)], 1);
    shop.max_wait("Cut", Time::ZERO).unwrap();
    shop.add_break(rest(4, 20).every(20.into()).on_machine("Early"))
        .add_break(rest(0, 10).every(20.into()).on_machine("Booth"))
        .add_break(rest(999_990, 999_991));
    let settings = Settings::default().with_time_limit(Duration::ZERO);
    assert_eq!(solve(&shop.build().unwrap(), &settings).unwrap().makespan(), 11.into());
}

#[test]
fn a_machine_may_be_down_for_ever_so_long() {
    let mut shop = two_stages(&[("Old", 1), ("New", 9)], 2);
    shop.add_break(rest(8, 24).every(24.into())).add_break(rest(0, 999_999_999).on_machine("Old"));
    let outcome = solve(&shop.build().unwrap(), &Settings::default()).unwrap();
    assert_eq!((outcome.makespan(), outcome.status()), (27.into(), Status::Optimal));
}

#[test]
fn auto_proves_the_optimum_under_every_mix_of_rules() {
    for (seed, rules) in (0..540).zip(each_mix().iter().cycle()) {
        let instance = ruled_shop(seed + 10_000, (3, 3), 9, rules);
        let Some(best) = best_of_all_orders(instance.shop(), 150) else { continue };
        let settings = Settings::default().with_threads(1 + seed as usize % 2);
        let outcome = solve(&instance, &settings).unwrap();
        let optimum = instance.time_of(best.makespan());
        assert_eq!((outcome.status(), outcome.makespan()), (Status::Optimal, optimum), "{seed}");
    }
}

#[test]
fn every_method_gives_a_certificate_when_asked() {
    for settings in every_method() {
        let instance = generate(&Recipe::new(4, &[2, 1, 2])).unwrap();
        let settings = settings.with_iterations(3).with_threads(1);
        assert_eq!(solve(&instance, &settings).unwrap().certificate(), None);
        for settings in [settings.clone(), settings.with_time_limit(Duration::ZERO)] {
            let outcome = Solver::new(&instance, &settings).with_certificate().solve().unwrap();
            let proved = crate::check_certificate(&instance, outcome.certificate().unwrap());
            assert!(proved.unwrap() <= outcome.value_bound(), "{}", settings.method());
        }
    }
}

#[test]
fn prices_pass_the_other_bounds_where_jobs_are_few_and_stages_many() {
    let instance = generate(&Recipe::new(20, &[3; 8]).with_kind(Kind::Identical)).unwrap();
    for (method, iterations) in [(Method::Auto, 150), (Method::LrTime, 600)] {
        let run = || solve(&instance, &repeatable(iterations).with_method(method)).unwrap();
        let (first, again) = (run(), run());
        assert_eq!(first.bound_reason().argument(), crate::Argument::Prices, "{method}");
        assert_eq!(
            (first.schedule(), first.lower_bound()),
            (again.schedule(), again.lower_bound())
        );
    }
}

#[test]
fn a_run_that_no_longer_improves_runs_out_of_patience() {
    let settings = Settings::default().with_time_limit(Duration::MAX);
    let impatient = settings.clone().with_patience(Duration::from_millis(5));
    assert_eq!(solve(&plant(), &impatient).unwrap().stopped_by(), StoppedBy::Patience);
    assert_eq!(
        settings.with_patience(Duration::ZERO).validate().unwrap_err().setting(),
        "patience"
    );
}
