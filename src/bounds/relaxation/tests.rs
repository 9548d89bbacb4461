use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::group::{Cost, Group, Rates, Task};
use super::trial::Relaxation;
use crate::run::{Argument, Method, Settings, StoppedBy};
use crate::shop::Tick;
use crate::testing::{brute_force, random_shop};

/// Tries every machine and every whole start for each task in turn.
fn cheapest(tasks: &[Task], rates: &[Rates], busy: &mut Vec<(usize, Tick, Tick)>) -> Option<Cost> {
    let Some(task) = tasks.get(busy.len()) else { return Some(0) };
    let (rate, mut costs) = (rates[busy.len()], Vec::new());
    for (k, &time) in task.times.iter().enumerate().filter(|&(_, &time)| time > 0) {
        for start in task.opens..=task.closes - time {
            if busy
                .iter()
                .all(|&(other, from, to)| other != k || to <= start || start + time <= from)
            {
                busy.push((k, start, start + time));
                let own = Cost::from(rate.end * (start + time) - rate.start * start);
                costs.extend(cheapest(tasks, rates, busy).map(|rest| own + rest));
                busy.pop();
            }
        }
    }
    costs.into_iter().min()
}

#[test]
fn a_group_is_solved_exactly() {
    let mut feasible = 0;
    for seed in 0..400 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (jobs, width) = (rng.random_range(1..=4), rng.random_range(1..=3));
        let mut draw = |most: Tick| rng.random_range(0..=most);
        let task = |job| {
            let times = (0..width).map(|_| draw(4)).collect();
            Task { job, opens: draw(4), closes: 6 + draw(6), times }
        };
        let tasks: Vec<Task> = (0..jobs).map(task).collect();
        let rates: Vec<Rates> = (0..jobs).map(|_| Rates { end: draw(5), start: draw(5) }).collect();
        let solved = Group::new(&tasks, usize::MAX).unwrap().solve(&rates);
        let expected = cheapest(&tasks, &rates, &mut Vec::new());
        assert_eq!(solved.map(|(cost, _)| cost), expected, "seed {seed}");
        feasible += usize::from(expected.is_some());
    }
    assert!((200..400).contains(&feasible));
}

fn refutation(relaxation: &Relaxation, makespan: Tick) -> Option<Argument> {
    let proof = relaxation.refute(makespan, &|| false, drop).unwrap()?;
    assert_eq!(proof.bound, makespan + 1);
    Some(proof.argument)
}

#[test]
fn the_optimum_is_never_refuted_and_one_less_mostly_is() {
    let (mut by_windows, mut by_multipliers) = (0, 0);
    for seed in 0..300 {
        let instance = random_shop(seed, 5);
        let (shop, optimum) = (instance.shop(), brute_force(instance.shop()));
        let whole = Relaxation::new(shop, 5, usize::MAX);
        let (split, cut_down) =
            (Relaxation::new(shop, 5, 30), Relaxation::new(shop, 3, usize::MAX));
        for relaxation in [&whole, &split, &cut_down] {
            assert_eq!(refutation(relaxation, optimum), None, "seed {seed}");
        }
        match (optimum > 1).then(|| refutation(&whole, optimum - 1)).flatten() {
            Some(Argument::StageWindows) => by_windows += 1,
            Some(_) => by_multipliers += 1,
            None => {}
        }
    }
    assert!(by_windows > 150 && by_multipliers > 10, "{by_windows}, {by_multipliers}");
}

#[test]
fn a_small_shop_ends_by_itself_and_the_same_way_each_time() {
    let settings = Settings::default().with_method(Method::LrStrong);
    for seed in 0..60 {
        let instance = random_shop(seed, 5);
        let [outcome, again] = [(); 2].map(|()| crate::solve(&instance, &settings).unwrap());
        assert!(outcome.lower_bound() <= instance.time_of(brute_force(instance.shop())));
        assert!(matches!(outcome.stopped_by(), StoppedBy::Proof | StoppedBy::Converged));
        assert_eq!(outcome.warnings(), &[] as &[String], "seed {seed}");
        assert_eq!(
            (outcome.schedule(), outcome.lower_bound()),
            (again.schedule(), again.lower_bound())
        );
    }
}
