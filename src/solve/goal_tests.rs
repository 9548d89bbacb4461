//! Each goal, and planning again, against brute force.

use super::*;
use crate::run::{Method, Status, random};
use crate::shop::{Break, InstanceBuilder, Objective, Operation, SetupTable, Transfer, Violation};
use crate::testing::{best_of_all_orders, each_mix, ruled_shop, solved_shops};
use crate::{bounds, search};

fn alone(method: Method) -> Settings {
    Settings::default().with_method(method).with_threads(1).with_iterations(30)
}

/// The plan of a random order, which is seldom good.
fn any_schedule(instance: &Instance, seed: u64) -> Option<Schedule> {
    let (shop, mut rng) = (instance.shop(), random(seed, 0));
    let plan = search::shuffled_plan(shop, &bounds::Prices::by_stage(shop), &mut rng, &|| false)?;
    Some(plan.to_schedule(instance))
}

fn again(instance: &Instance, plan: &Schedule, now: Time) -> Result<Outcome, SolveError> {
    Solver::new(instance, &alone(Method::Auto)).with_start(plan).with_now(now).solve()
}

#[test]
fn each_goal_is_proved_and_its_plan_is_the_shortest_of_the_best() {
    let (mut proved, mut shortened) = (0, 0);
    for (seed, instance, best) in solved_shops(700) {
        let optimum = instance.value_of(best.score());
        let provers = solve(&instance, &alone(Method::Exact).with_bare(true)).unwrap();
        let outcome = solve(&instance, &alone(Method::Auto)).unwrap();
        assert!(provers.value_bound() <= optimum && outcome.value_bound() <= optimum, "{seed}");
        // The provers' numbers do not hold every weight.
        if provers.warnings().is_empty() {
            for it in [&provers, &outcome] {
                assert_eq!((it.value(), it.status()), (optimum, Status::Optimal), "seed {seed}");
            }
            let limited = instance.shortest_within(best.score());
            let shortest = best_of_all_orders(limited.shop(), best.makespan()).unwrap();
            assert_eq!(outcome.makespan(), instance.time_of(shortest.score()), "seed {seed}");
            proved += 1;
            shortened += usize::from(outcome.makespan() < provers.makespan());
        }
    }
    assert!(proved > 500 && shortened > 20, "{proved}, {shortened}");
}

#[test]
fn planning_again_gives_the_best_of_all_orders_behind_the_past() {
    let mixes = each_mix();
    let textbook_goal = (0..500).map(|seed| {
        (
            seed,
            ruled_shop(
                seed,
                [(3, 2), (4, 2), (3, 3)][seed as usize % 3],
                7,
                &mixes[seed as usize % mixes.len()],
            ),
        )
    });
    let (mut improved, mut bound_by_past) = (0, 0);
    for (seed, instance) in solved_shops(500).map(|it| (it.0, it.1)).chain(textbook_goal) {
        let Some(old) = any_schedule(&instance, seed) else { continue };
        let now = Time::from((seed as u32 * 7) % (old.makespan().as_f64() as u32 + 2));
        let outcome = again(&instance, &old, now).unwrap();
        assert!(outcome.value() <= instance.value(&old), "seed {seed}");

        let Ok(Replanning { instance: behind, .. }) = Replanning::new(&instance, &old, now) else {
            panic!("seed {seed}");
        };
        let best = best_of_all_orders(behind.shop(), behind.shop().horizon()).unwrap();
        let optimum = behind.value_of(best.score());
        assert!(outcome.value_bound() <= optimum && outcome.value() == optimum, "seed {seed}");
        assert!(outcome.status() == Status::Optimal || best.score() > 1 << 40, "seed {seed}");
        assert_eq!(outcome.warnings(), [""; 0], "seed {seed}");
        if optimum == instance.value(&old) {
            assert_eq!(outcome.schedule(), &old, "seed {seed}");
        }
        improved += usize::from(optimum < instance.value(&old));
        bound_by_past +=
            usize::from(solve(&instance, &alone(Method::Auto)).unwrap().value() < optimum);
    }
    assert!(improved > 100 && bound_by_past > 200, "{improved}, {bound_by_past}");
}

/// Three jobs that take 10 at each of two stages, with a plan that has them in order.
fn line() -> (InstanceBuilder, Schedule) {
    let (mut shop, mut plan) = (Instance::builder(), Vec::new());
    for (job, start) in [("A", 0), ("B", 20), ("C", 40)] {
        for (stage, start) in [("Cut", start), ("Paint", start + 10)] {
            shop.add(job, stage, "M", 10.into()).unwrap();
            plan.push(Operation::new(job, stage, "M", start.into(), (start + 10).into()));
        }
    }
    (shop, plan.into_iter().collect())
}

fn start_of(outcome: &Outcome, job: &str, stage: &str) -> Time {
    let operations = outcome.schedule().operations();
    operations.iter().find(|op| (op.job(), op.stage()) == (job, stage)).unwrap().start()
}

#[test]
fn a_past_that_cannot_have_happened_is_refused_with_its_operation_and_rule() {
    let refusal = |change: fn(&mut InstanceBuilder), now: u32| {
        let (mut shop, plan) = line();
        change(&mut shop);
        match again(&shop.build().unwrap(), &plan, now.into()) {
            Err(SolveError::Past(violation)) => *violation,
            other => panic!("{other:?}"),
        }
    };
    let released_later = refusal(|shop| _ = shop.release("B", 21.into()), 25);
    assert!(
        matches!(released_later, Violation::BeforeRelease { operation, .. } if operation.job() == "B")
    );
    let cannot_pause = |shop: &mut InstanceBuilder| {
        shop.add_break(Break::new(25.into(), 30.into())).pause("Cut", false).unwrap();
    };
    assert!(matches!(refusal(cannot_pause, 25), Violation::Paused(op, _) if op.job() == "B"));
    let cannot_wait = |shop: &mut InstanceBuilder| {
        shop.add_break(Break::new(25.into(), 34.into()).at_stage("Paint"));
        shop.max_wait("Cut", 3.into()).unwrap();
    };
    assert_eq!(
        refusal(cannot_wait, 25).to_string(),
        r#"job "B" waits 4 after stage "Cut", where it ends at 30: that is 1 more than the longest wait of 3"#
    );
    let cut_off = |shop: &mut InstanceBuilder| {
        ["A", "B", "C"].iter().for_each(|job| _ = shop.add(job, "Cut", "N", 10.into()));
        shop.transfer(Transfer::closed().from_stage("Cut").from_machine("M"));
    };
    assert!(matches!(refusal(cut_off, 5), Violation::DeadEnd(op) if op.job() == "A"));
}

#[test]
fn a_setup_that_has_begun_keeps_its_operation_while_the_job_can_still_come() {
    let (mut shop, plan) = line();
    let times = vec![0.into(), 10.into(), 0.into()];
    shop.setups(SetupTable::by_family("Paint", ["A", "B", "C"], times));
    shop.due("C", 40.into()).unwrap().objective(Objective::Tardiness);
    // Before its setup begins at 20, B gives way to C.
    let outcome = again(&shop.clone().build().unwrap(), &plan, 20.into()).unwrap();
    assert_eq!(outcome.value(), 0.into());
    let outcome = again(&shop.clone().build().unwrap(), &plan, 21.into()).unwrap();
    assert_eq!((start_of(&outcome, "B", "Paint"), outcome.value()), (30.into(), 10.into()));

    let mut down = shop.clone();
    down.add_break(Break::new(28.into(), 33.into()).at_stage("Paint"));
    let outcome = again(&down.build().unwrap(), &plan, 21.into()).unwrap();
    assert!(outcome.warnings()[0].contains(r#"job "B" at stage "Paint""#));

    shop.add_break(Break::new(21.into(), 26.into()).at_stage("Cut"));
    let outcome = again(&shop.build().unwrap(), &plan, 21.into()).unwrap();
    assert_eq!(start_of(&outcome, "B", "Paint"), 35.into());
    assert!(
        outcome.warnings()[0].ends_with("it ends at 35, not at 30"),
        "{:?}",
        outcome.warnings()
    );
    assert!(
        outcome.warnings()[1].contains(r#"job "B" at stage "Paint""#),
        "{:?}",
        outcome.warnings()
    );
}

#[test]
fn a_rush_order_and_a_cancellation_move_nothing_that_need_not_move() {
    let (_, plan) = line();
    let mut shop = Instance::builder();
    for (job, due) in [("A", 100), ("C", 100), ("Rush", 35)] {
        shop.add(job, "Cut", "M", 10.into()).unwrap().add(job, "Paint", "M", 10.into()).unwrap();
        shop.due(job, due.into()).unwrap().objective(Objective::LateJobs);
    }
    let outcome = again(&shop.build().unwrap(), &plan, "12.5".parse().unwrap()).unwrap();
    assert_eq!((outcome.value(), outcome.now()), (0.into(), "12.5".parse().ok()));
    assert_eq!(start_of(&outcome, "Rush", "Cut").to_string(), "12.5");
    assert_eq!(
        ["Cut", "Paint"].map(|stage| start_of(&outcome, "C", stage)),
        [40.into(), 50.into()]
    );
}

#[test]
fn huge_weights_and_dates_are_exact_or_refused_with_the_limit() {
    let shop = |weight: &str, due: &str, time: &str| {
        let mut shop = Instance::builder();
        shop.add("A", "S", "M", time.parse().unwrap())?.add("B", "S", "M", 3.into())?;
        shop.due("A", due.parse().unwrap())?.due("B", 0.into())?.objective(Objective::Tardiness);
        shop.weight("A", weight.parse().unwrap())?;
        shop.build()
    };
    let outcome =
        solve(&shop("999999", "-900000000000", "7").unwrap(), &alone(Method::Auto)).unwrap();
    assert_eq!(outcome.value().to_string(), "899999100007000003");
    for (weight, due, time, limit) in [
        ("1000000000001", "0", "7", "1000000000000 for a weight"),
        ("1", "-1000000000001", "7", "1000000000000 for a due date"),
        ("0.0000001", "0", "7", "6 decimals"),
        ("999999999.999999", "0", "1000000", "1000000000000000000 for all weights times"),
    ] {
        assert!(shop(weight, due, time).unwrap_err().to_string().contains(limit), "{limit}");
    }
}
