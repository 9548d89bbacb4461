//! Which tasks matter most, by the size of a shop and its rules.

use crate::search::{can_sweep, weighs_ends};
use crate::shop::{Rule, Shop};

/// How a thread shares its work among its tasks.
#[derive(Clone, Copy, Default)]
pub(super) struct Shares {
    pub long: u32,
    pub short: u32,
    pub kicked: u32,
    pub rimmed: u32,
    pub routed: u32,
    pub orders: u32,
    pub ends: u32,
    /// The provers of a bound and of the optimum.
    pub bound: u32,
    pub optimum: u32,
}

impl Shares {
    /// Proofs get most of the work on shops where they are within reach. Beyond that, the engine
    /// can still raise the bound, but less with every job.
    pub fn of(shop: &Shop) -> Self {
        let [long, short, kicked, bound, optimum] = match shop.operations() {
            ..=80 => [10, 30, 30, 20, 100],
            81..=160 => [35, 35, 30, 50, 15],
            161..=400 => [60, 25, 15, 10, 0],
            _ if shop.ops() <= 5000 => [75, 15, 10, 0, 0],
            _ => [100, 0, 0, 0, 0],
        };
        if weighs_ends(shop) {
            let ends = long + short + kicked;
            // Where the goal only limits the plans, the sweeps may well keep within that limit.
            let long = if shop.goal.budget().is_some() && can_sweep(shop) { ends / 2 } else { 0 };
            // A sum is far harder to prove than a largest term.
            let [bound, optimum] = match shop.operations() {
                _ if !shop.goal.is_sum() || shop.goal.is_makespan() => [bound, optimum],
                ..=40 => [bound, optimum],
                41..=80 => [0, 5],
                _ => [0, 0],
            };
            return Self { long, ends, bound, optimum, ..Self::default() };
        }
        // The percentage of the search that goes to orders. Sweeps cannot move a family's run.
        let part = match can_sweep(shop) {
            _ if shop.rules.is_empty() => 0,
            true if !shop.rules.has(Rule::Setups) => 15,
            true if shop.operations() <= 160 => 70,
            _ => 100,
        };
        let orders = (long + short + kicked) * part / 100;
        let [long, short, kicked] = [long, short, kicked].map(|share| share * (100 - part) / 100);
        let is_alike = |i| shop.twins(i).windows(2).all(|pair| pair[0] == pair[1]);
        let has_rims = shop.rules.is_empty() && (0..shop.stages()).all(is_alike);
        let rimmed = if has_rims && shop.operations() > 80 && kicked > 0 { 30 } else { 0 };
        // Without rules the search settles sooner, and the bound is the weak side.
        let bound = match shop.operations() {
            81..=400 if shop.rules.is_empty() => 150,
            _ if shop.rules.is_empty() => 3 * bound,
            _ => bound,
        };
        let routed = match shop.operations() {
            _ if !shop.rules.is_empty() || kicked == 0 => 0,
            ..=80 => 40,
            _ => 100,
        };
        Self { long, short, kicked, rimmed, routed, orders, ends: 0, bound, optimum }
    }

    pub fn sweepers(&self) -> usize {
        [self.long, self.short, self.kicked, self.rimmed, self.routed]
            .iter()
            .filter(|&&share| share > 0)
            .count()
    }
}
