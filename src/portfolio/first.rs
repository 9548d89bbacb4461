//! A first schedule for a shop in which breaks make any hard to find.

use crate::bounds::Prices;
use crate::exact::{AnyPlan, Finding};
use crate::run::{Source, random};
use crate::search::shuffled_plan;
use crate::shop::{Plan, Shop, Tick};

/// Looks for any schedule, where the first orders have no timing: random orders and a search of all
/// schedules take turns. Without one, it returns the latest makespan that is ruled out.
pub(crate) fn any_plan(
    shop: &Shop,
    prices: &[Prices],
    stop: &dyn Fn() -> bool,
) -> Result<(Plan, Source), Option<Tick>> {
    let mut horizon = Tick::try_from(shop.total_time()).unwrap_or(Tick::MAX).min(shop.rules.last());
    let (mut rng, mut ruled_out) = (random(0, 0), None);
    let mut search = AnyPlan::new(shop, prices, horizon);
    while !stop() {
        if let Some(plan) = shuffled_plan(shop, prices, &mut rng, stop) {
            return Ok((plan, Source::Dispatch));
        }
        match search.as_mut().map(AnyPlan::step) {
            Some(Finding::Plan(plan)) => return Ok((plan, Source::Prover)),
            Some(Finding::NoneBy(time)) if time >= shop.horizon() => return Err(Some(time)),
            Some(Finding::NoneBy(time)) => {
                (ruled_out, horizon) = (Some(time), (4 * time).min(shop.horizon()));
                search = AnyPlan::new(shop, prices, horizon);
            }
            Some(Finding::Spent) => search = None,
            Some(Finding::Unfinished) | None => {}
        }
    }
    Err(ruled_out)
}
