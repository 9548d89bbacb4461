//! Lower bounds that every method can use. `docs/bounds.md` gives the argument for each.

mod prices;
mod simple;
mod windows;

pub(crate) use prices::{Cost, Prices};
pub(crate) use windows::Windows;

use crate::run::Proof;
use crate::shop::Shop;

/// The best of the bounds that take no search.
pub(crate) fn quick(shop: &Shop) -> Proof {
    let windows = Windows::new(shop);
    let of_stage = |i| {
        let split = simple::preemptive(shop, &windows, i, &Prices::balanced(shop, i));
        [simple::stage_load(shop, &windows, i), split]
    };
    let better = |best: Proof, next: Proof| if next.bound > best.bound { next } else { best };
    (0..shop.stages())
        .flat_map(of_stage)
        .flatten()
        .fold(simple::longest_job(shop, &windows), better)
}
