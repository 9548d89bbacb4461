//! Lower bounds that every method can use. `docs/bounds.md` gives the argument for each.

mod assignment;
mod budget;
mod busiest;
mod capacity;
mod changes;
mod ends;
mod packing;
mod pooled;
mod prices;
mod pricing;
mod queueing;
mod raiser;
mod relaxation;
mod simple;
mod sketch;
mod sketcher;
#[cfg(test)]
mod tests;
mod windows;

pub(crate) use capacity::Capacity;
pub(crate) use changes::tolls;
pub(crate) use prices::{Cost, Prices};
pub(crate) use pricing::{Narrower, Narrowing, Pricer, Room, Scout, certify};
pub(crate) use raiser::Raiser;
pub(crate) use relaxation::{Relaxation, Slot, Solutions};
pub(crate) use sketch::Sketch;
pub(crate) use sketcher::sketch;
pub(crate) use windows::Windows;

use crate::run::{Proof, Run};
use crate::shop::Shop;

/// The best of the bounds that take no search.
pub(crate) fn quick(shop: &Shop, prices: &[Prices]) -> Proof {
    if !shop.goal.is_makespan() {
        return pooled::best(shop, prices);
    }
    let windows = Windows::new(shop);
    let of_stage = |i: usize| {
        let split = simple::preemptive(shop, &windows, i, &prices[i]);
        [simple::stage_load(shop, &windows, i), split]
    };
    let better = |best: Proof, next: Proof| if next.bound > best.bound { next } else { best };
    (0..shop.stages())
        .flat_map(of_stage)
        .flatten()
        .fold(simple::longest_job(shop, &windows), better)
}

/// Raises the run's bound with the assignment bounds, until they can do no more or `give_up` says so.
pub(crate) fn raise(run: &Run, give_up: &dyn Fn() -> bool) {
    let (prices, stop) = (Prices::by_stage(run.shop()), || give_up() || run.stopped());
    let mut raiser = Raiser::new(run, &prices);
    while !stop() && raiser.ask(&stop).is_some() {}
}
