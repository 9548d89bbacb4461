use rand::RngExt;

use crate::paper::{Model, ModelError, ModelFormat};
use crate::run::{Method, SecondOpinion, Settings, Status, Variant, random};
use crate::shop::{Instance, Objective, Plan, Rule, Sequences, Transfer, Value};
use crate::testing::ruled_shop;
use crate::{SolveError, solve};

/// A small shop with releases and transfers. Some of its due dates are missing or negative, and
/// some of its weights are 0.
fn dated_shop(seed: u64, longest: u32, heaviest: i32, objective: Objective) -> Instance {
    let rules = &[Rule::Releases, Rule::Transfers][..seed as usize % 3];
    let times = ruled_shop(seed, [(3, 3), (4, 2)][seed as usize % 2], longest, rules);
    let (mut shop, mut rng) = (Instance::builder(), random(seed, 99));
    for (i, stage) in times.stages().enumerate() {
        for (k, machine) in times.machines(i).enumerate() {
            shop.machine(stage, machine).unwrap();
            for (j, job) in times.jobs().enumerate() {
                times.time(j, i, k).into_iter().for_each(|p| _ = shop.add(job, stage, machine, p));
            }
        }
    }
    times.rules().transfers().iter().for_each(|it| _ = shop.transfer(Transfer::clone(it)));
    for (j, job) in times.jobs().enumerate() {
        shop.release(job, times.rules().job(j).release).unwrap();
        shop.family(job, times.family(j).unwrap()).unwrap();
        if rng.random_bool(0.85) {
            shop.due(job, rng.random_range(-(longest as i32)..=3 * longest as i32).into()).unwrap();
        }
        if rng.random_bool(0.7) {
            shop.weight(job, rng.random_range(0..=heaviest).into()).unwrap();
        }
    }
    shop.objective(objective);
    shop.build().unwrap()
}

/// The least value of all machines and orders, as the check counts it.
fn least_value(instance: &Instance, sequences: &mut Sequences, i: usize) -> Option<Value> {
    let shop = instance.shop();
    if i == shop.stages() {
        let plan = Plan::new(shop, sequences.clone()).timed()?;
        return Some(instance.value(&plan.to_schedule(instance)));
    }
    let placed = sequences[i].clone();
    if placed.len() == shop.visitors(i).count() {
        return least_value(instance, sequences, i + 1);
    }
    let left = shop.visitors(i).filter(|&j| placed.iter().all(|it| it.0 != j));
    let choices = left.flat_map(|j| shop.options(i, j).map(move |(k, _)| (j, k)));
    let value = |choice| {
        sequences[i].push(choice);
        let value = least_value(instance, sequences, i);
        sequences[i].pop();
        value
    };
    choices.filter(|&(_, k)| placed.last().is_none_or(|last| last.1 <= k)).filter_map(value).min()
}

/// The prover would mend a wrong model, so HiGHS must also have been right without it.
#[test]
fn each_goal_agrees_with_brute_force() {
    let mut confirmed = 0;
    for seed in 0..150 {
        let objective = Objective::ALL[1 + seed as usize / 6 % 4];
        let is_coarse = seed >= 102;
        let (longest, heaviest) = if is_coarse { (900_000, 50_000) } else { (9, 4) };
        let instance = dated_shop(seed, longest, heaviest, objective);
        let mut sequences = vec![Vec::new(); instance.stages().len()];
        let optimum = least_value(&instance, &mut sequences, 0).unwrap();
        for tighten in [false, true] {
            let settings = Settings::default().with_method(Method::Milp).with_bare(true);
            let outcome = solve(&instance, &settings.with_tighten(tighten)).unwrap();
            assert_eq!([outcome.value_bound(), outcome.value()], [optimum; 2], "seed {seed}");
            assert_eq!(outcome.warnings(), [""; 0], "seed {seed}");
            match outcome.second_opinion() {
                Some(SecondOpinion::Confirmed) => confirmed += 1,
                Some(SecondOpinion::Completed) if is_coarse => {}
                opinion => assert_eq!(opinion, None, "seed {seed}"),
            }
        }
    }
    assert!(confirmed > 150, "{confirmed}");
}

/// The order with the makespan 7 costs 76. The best costs 38, and ends at 8.
fn longer_is_better() -> Instance {
    let mut shop = Instance::builder();
    for (job, times, weight) in [("Light", [1, 5], 1), ("Heavy", [2, 1], 10)] {
        shop.add(job, "A", "M", times[0].into()).unwrap();
        shop.add(job, "B", "M", times[1].into()).unwrap().weight(job, weight.into()).unwrap();
    }
    shop.objective(Objective::FlowTime);
    shop.build().unwrap()
}

#[test]
fn the_best_schedule_may_be_longer_than_the_first() {
    let settings = Settings::default().with_method(Method::Milp).with_bare(true);
    let outcome = solve(&longer_is_better(), &settings).unwrap();
    assert_eq!((outcome.value(), outcome.makespan()), (38.into(), 8.into()));
    assert_eq!(outcome.second_opinion(), Some(SecondOpinion::Confirmed));
}

#[test]
fn a_bare_run_starts_from_a_bound_on_its_own_goal() {
    let instance = longer_is_better().with_objective(Objective::LateJobs).unwrap();
    for &method in Method::ALL.iter().filter(|method| method.minimises(Objective::LateJobs)) {
        let settings = Settings::default().with_method(method).with_bare(true);
        let outcome = solve(&instance, &settings).unwrap();
        assert_eq!((outcome.value_bound(), outcome.status()), (Value::ZERO, Status::Optimal));
    }
}

#[test]
fn the_relaxations_refuse_a_goal_by_name() {
    let (instance, objective) = (longer_is_better(), Objective::FlowTime);
    for method in [Method::LrSp, Method::LrDr, Method::LrStrong] {
        let error = solve(&instance, &Settings::default().with_method(method)).unwrap_err();
        assert_eq!(error, SolveError::UnsupportedGoal { method, objective });
    }
    let subproblem = Model::subproblem(&instance, 0, Variant::Sound, &[0.1]);
    assert_eq!(subproblem.to_text(ModelFormat::Lp), Err(ModelError::UnsupportedGoal { objective }));
}
