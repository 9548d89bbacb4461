//! Shops with due dates and weights, each with a best plan.

use rand::RngExt;

use super::ruled::ruled_shop_with;
use super::{best_of_all_orders, each_mix};
use crate::run::random;
use crate::shop::{Instance, InstanceBuilder, Objective, Plan, Rule, Value};

/// Up to so many shops, under each goal but the makespan in turn: with no rule, with each mix, and
/// most often with setups. Some due dates are missing, negative or between two whole times, and some
/// weights are 0, tiny or huge.
pub(crate) fn solved_shops(count: u64) -> impl Iterator<Item = (u64, Instance, Plan)> {
    let mut mixes = each_mix();
    mixes.extend([vec![], vec![], vec![]]);
    mixes.extend(Rule::ALL.iter().map(|&rule| vec![Rule::Setups, Rule::Breaks, rule]));
    mixes.push(vec![Rule::Setups]);
    (0..count).filter_map(move |seed| {
        let size = [(3, 2), (5, 1), (2, 3), (3, 2), (4, 1)][seed as usize % 5];
        let dates = |shop: &mut InstanceBuilder| {
            let mut rng = random(seed, 1000);
            let parts = if rng.random_bool(0.2) { 2 } else { 1 };
            let units =
                [[1_000_000; 2], [1_000_000; 2], [1, 1], [1, 10_i64.pow(14)], [10_i64.pow(16); 2]];
            let units = units[rng.random_range(0..units.len())];
            for job in (0..size.0).map(|j| format!("J{j}")) {
                if rng.random_bool(0.85) {
                    let due = rng.random_range(-4 * parts..=18 * parts) * 1_000_000 / parts;
                    shop.due(&job, Value::from_millionths(due)).unwrap();
                }
                let weight = rng.random_range(0..=5) * units[rng.random_range(0..2)];
                shop.weight(&job, Value::from_millionths(weight)).unwrap();
            }
            shop.objective(Objective::ALL[1 + seed as usize % 4]);
        };
        let instance = ruled_shop_with(seed, size, 7, &mixes[seed as usize % mixes.len()], dates);
        let best = best_of_all_orders(instance.shop(), instance.shop().horizon())?;
        Some((seed, instance, best))
    })
}
