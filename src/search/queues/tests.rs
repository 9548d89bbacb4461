use super::lines::Lines;
use super::moves::Move;
use super::trial::Trial;
use crate::bounds::Prices;
use crate::run::random;
use crate::search::shuffled_plan;
use crate::shop::{Objective, Plan};
use crate::testing::{each_mix, ruled_shop};

use rand::RngExt;

/// A change is kept only within its allowance, and either way the ends are those of a whole new timing.
#[test]
fn changes_are_timed_as_a_plan_is_and_taken_back_whole() {
    let (mut kept, mut refused) = (0, 0);
    for (seed, rules) in (0..300).zip(each_mix().iter().cycle()) {
        let instance =
            ruled_shop(seed, (9, 4), 9, rules).with_objective(Objective::FlowTime).unwrap();
        let (shop, mut rng) = (instance.shop(), random(seed, 0));
        let first = shuffled_plan(shop, &Prices::by_stage(shop), &mut rng, &|| false);
        let Some(mut plan) = first.filter(|_| !shop.rules.looks_back()) else { continue };
        let mut trial = Trial::new(Lines::new(shop));
        assert!(trial.lines.load(&plan));
        trial.lines.penalties.aim(&trial.lines.ends, 1.0);
        trial.find_flows();
        for kind in [Move::Swap, Move::Follow, Move::Lead].into_iter().cycle().take(90) {
            let (j, first) = (rng.random_range(0..9), rng.random_range(0..4));
            let jobs = [j, (j + rng.random_range(1..9)) % 9];
            trial.pair(kind, jobs, first..rng.random_range(first..4) + 1);
            let is_kept = trial.judge(5.0);
            let new = Plan::new(shop, trial.lines.sequences());
            assert_eq!(shop.goal.score(&trial.lines.ends), new.score(), "seed {seed}");
            assert!(new.score() <= plan.score() + if is_kept { 5 } else { 0 }, "seed {seed}");
            *(if is_kept { &mut kept } else { &mut refused }) += 1;
            plan = new;
        }
    }
    assert!(kept > 1000 && refused > 1000, "{kept}, {refused}");
}
