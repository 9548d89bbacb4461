use super::moves::{Move, Mover};
use super::*;
use crate::bounds::Prices;
use crate::run::random;
use crate::shop::{NEVER, Objective, Rule, check};
use crate::testing::{each_mix, ruled_shop};

const MOVES: [Move; 4] = [Move::Shift, Move::Insert, Move::Swap, Move::Rotate];
const CHOICES: [Move; 3] = [Move::Reassign, Move::Exchange, Move::Reroute];

/// Stirs an order with moves that are nearly all accepted, and shows `look` each result.
fn stir(seed: u64, rules: &[Rule], mut look: impl FnMut(&crate::Instance, &mut Slack)) {
    let (instance, mut rng) = (ruled_shop(seed, (9, 4), 9, rules), random(seed, 0));
    let (shop, order) = (instance.shop(), (0..9).collect::<Vec<_>>());
    let prices = Prices::by_stage(shop);
    let Some(plan) = first_plan(shop, &prices, &order, &|| false) else { return };
    let mut mover = Mover::new(Slack::new(shop, &prices));
    mover.evaluator.board_mut().load(&plan);
    mover.evaluator.adopt(&plan);
    let choices = if mover.has_choices() { &CHOICES[..] } else { &[] };
    for (x, &kind) in (0..9).cycle().zip(MOVES.iter().chain(choices).cycle()).take(30) {
        mover.attempt(kind, x, 20.0, &mut rng);
        look(&instance, &mut mover.evaluator);
    }
}

#[test]
fn every_order_gives_a_feasible_plan_that_is_no_longer() {
    let mut timed = 0;
    for (seed, rules) in (0..400).zip(each_mix().iter().cycle()) {
        stir(seed, rules, |instance, board| {
            let makespan = board.score();
            if makespan < NEVER {
                let plan = board.board_mut().plan().unwrap();
                assert!(plan.makespan() <= makespan, "seed {seed}");
                assert_eq!(check(instance, &plan.to_schedule(instance)), [], "seed {seed}");
                timed += 1;
            }
        });
    }
    assert!(timed > 11_000, "{timed}");
}

#[test]
fn the_fronts_meet_at_the_makespan_in_every_place() {
    let mut met = 0;
    for (seed, rules) in (0..400).zip(each_mix().iter().cycle()) {
        stir(seed, rules, |instance, board| {
            let (shop, makespan) = (instance.shop(), board.score());
            let has_room = (0..4).any(|i| shop.rules.stage(i).buffer.is_some_and(|room| room > 1));
            let hunts = shop.rules.has(Rule::Breaks) && shop.rules.looks_back();
            if makespan == NEVER || has_room || hunts {
                return;
            }
            for (target, late) in [(makespan, false), (makespan - 1, true)] {
                board.aim_at(target);
                // At the ends, one of the fronts has no job yet, and its machines may be idle.
                assert!(
                    (1..9).all(|x| (board.cost(x, x).late > 0) == late),
                    "seed {seed}, {rules:?}"
                );
            }
            met += 1;
        });
    }
    assert!(met > 5000, "{met}");
}

/// Without breaks and buffers with room, the cost of the jobs behind a place is convex.
#[test]
fn the_pulls_never_refuse_a_change_that_is_good() {
    let mut compared = 0;
    for (seed, rules) in (0..400).zip(each_mix().iter().cycle()) {
        let instance =
            ruled_shop(seed, (9, 4), 9, rules).with_objective(Objective::FlowTime).unwrap();
        let (shop, prices) = (instance.shop(), Prices::by_stage(instance.shop()));
        let has_room = (0..4).any(|i| shop.rules.stage(i).buffer.is_some_and(|room| room > 0));
        let needs_job = shop.rules.setups.tables().iter().any(|table| table.needs_job);
        if shop.rules.has(Rule::Breaks) || has_room || needs_job {
            continue;
        }
        let plan = shuffled_plan(shop, &prices, &mut random(seed, 0), &|| false).unwrap();
        let mut tally = Tally::new(shop, &prices);
        tally.board_mut().load(&plan);
        tally.adopt(&plan);
        tally.tune(1.0);
        for x in (0..8).cycle().take(24) {
            let (before, swapped) = (tally.score(), [x + 1, x].map(|at| tally.board().order[at]));
            tally.try_from(x);
            assert!(swapped.iter().all(|&route| tally.push(route)));
            let least = tally.rise(x + 2);
            assert!(tally.accept(x, &swapped, f64::MAX));
            assert_eq!(tally.score(), tally.board_mut().plan().unwrap().score(), "seed {seed}");
            assert!(least <= (tally.score() - before) as f64, "seed {seed}, {rules:?}");
            compared += 1;
        }
    }
    assert!(compared > 2500, "{compared}");
}
