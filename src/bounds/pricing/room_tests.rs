//! The rooms that prices leave, against the best schedules by brute force.

use super::narrower::{Narrower, Narrowing, Room};
use super::start::Start;
use super::tests::ruled_shops;
use crate::bounds::Prices;
use crate::shop::{Instance, Plan, Score, Shop};
use crate::testing::{best_of_all_orders, solved_shops};

/// What the first round finds for a score, in at most so many cells.
fn narrow(instance: &Instance, best: &Plan, score: Score, cells: usize) -> Option<Narrowing> {
    let prices = Prices::by_stage(instance.shop());
    let start = Start { upper: 2 * score + 9, ..Start::new(instance, &prices, score, best) };
    let mut narrower = Narrower::of(start.bargain(cells, &|| false)?);
    narrower
        .is_keen(score)
        .then(|| std::iter::repeat_with(|| narrower.step(score)).flatten().next())?
}

fn admits(room: &Room, shop: &Shop, plan: &Plan) -> bool {
    let end = plan.end(shop.op(room.stage, room.job));
    !plan.sequences()[room.stage].contains(&(room.job, room.machine))
        || room.ends.iter().any(|ends| ends.contains(&end))
}

#[test]
fn a_best_schedule_keeps_to_the_rooms_of_its_score_and_of_a_higher_one() {
    let ruled = ruled_shops().filter_map(|(seed, instance, optimum)| {
        let best = best_of_all_orders(instance.shop(), optimum)?;
        Some((seed, instance, best))
    });
    let dated = solved_shops(740).filter(|it| !it.1.shop().goal.is_sum());
    let (mut tried, mut barred) = (0, 0);
    for (seed, instance, best) in ruled.chain(dated) {
        let length = best.makespan() as usize;
        for (cells, above) in [(300, 0), (300, 1), (length + 2, 0), (2 + length / 2, 0)] {
            let rooms = match narrow(&instance, &best, best.score() + above, cells) {
                Some(Narrowing::Rooms(rooms)) => rooms,
                Some(Narrowing::Refuted) => panic!("seed {seed}, {cells} cells"),
                None => continue,
            };
            for room in &rooms {
                assert!(
                    admits(room, instance.shop(), &best),
                    "seed {seed}, {cells} cells: {room:?}"
                );
                barred += usize::from(room.ends.is_empty());
            }
            tried += 1;
        }
    }
    assert!(tried > 1200 && barred > 300, "{tried}, {barred}");
}

#[test]
fn only_the_job_that_reaches_a_bottleneck_soonest_may_be_first_there() {
    let mut shop = Instance::builder();
    for (job, first) in [("A", 1_u32), ("B", 9), ("C", 9)] {
        shop.add(job, "Cut", "Saw", first.into()).unwrap();
        shop.add(job, "Bake", "Oven", 20.into()).unwrap();
    }
    let instance = shop.build().unwrap();
    let best = Plan::from_order(instance.shop(), &[0, 1, 2]);
    let Some(Narrowing::Rooms(rooms)) = narrow(&instance, &best, 61, 300) else { panic!() };
    let oven = rooms.iter().find(|room| (room.stage, room.job) == (1, 0)).unwrap();
    assert!(oven.ends.iter().all(|ends| (21..29).contains(ends.end())), "{oven:?}");
    assert!(matches!(narrow(&instance, &best, 60, 300), Some(Narrowing::Refuted)));
}
