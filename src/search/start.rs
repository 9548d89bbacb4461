//! Schedules to start from.

use std::ops::Range;

use rand::RngExt;

use super::annealing::mean_time;
use super::dispatch::Dispatcher;
use super::fluid::Fluid;
use super::order::best_of_orders;
use super::rims::Rims;
use super::rules_of_thumb::Rules;
use super::sweep::MOST_SOFTNESSES;
use crate::bounds::{Prices, Sketch, Windows};
use crate::run::{Random, Run, Work};
use crate::shop::{Objective, Plan, Shop};

/// The thrifts at which an order is dispatched.
const THRIFTS: [f64; 5] = [1.0, 4.0, 0.0, 12.0, 2.0];
/// The work of inserting a job into an order, per operation there, and of dispatching, per time.
const INSERT_WORK: Work = 3;
const DISPATCH_WORK: Work = 15;
/// The most work of one round of insertions. Its cost grows with the square of the jobs.
const MOST_ROUND_WORK: Work = 4_000_000_000;
const MOST_ROUNDS: Work = 300;
/// The jobs at each rim of an order, per machine of a stage.
const RIM_DEPTH: Range<f64> = 2.5..4.5;

/// Whether a search must weigh every job's end. The others see only a makespan, counted from time 0.
pub(crate) fn weighs_ends(shop: &Shop) -> bool {
    shop.goal.objective() != Objective::Makespan || shop.rules.past.is_some()
}

/// A fair schedule at once. For the makespan, jobs that are quick early in the line and slow late go first.
/// `None` only if breaks leave these orders no timing.
pub(crate) fn first_plan(shop: &Shop, prices: &[Prices], stop: &dyn Fn() -> bool) -> Option<Plan> {
    let windows = Windows::of_times_alone(shop);
    let lean = |op| i128::from(windows.head(op) - windows.tail(op));
    let mut order: Vec<usize> = (0..shop.jobs()).collect();
    order.sort_by_cached_key(|&j| (0..shop.stages()).map(|i| lean(shop.op(i, j))).sum::<i128>());
    match shop.rules.is_empty() {
        _ if weighs_ends(shop) => {
            best_of_orders(shop, prices, Rules::new(shop).orders().chain([order]), stop)
        }
        true => Some(Dispatcher::new(shop, prices, THRIFTS[0], None).plan(&order, order.len())),
        false => super::order::first_plan(shop, prices, &order, stop),
    }
}

/// A good schedule, within the sketch if there is one, for about this much work; and the work
/// done. `None` if the run stops, or if the shop is too large.
pub(super) fn fresh_plan(
    run: &Run,
    prices: &[Prices],
    sketch: Option<&Sketch>,
    work: Work,
    rng: &mut Random,
) -> Option<(Plan, Work)> {
    let ends = sketch.map_or([&[][..]; 2], |sketch| [&sketch.first, &sketch.last]);
    let (order, work) = fluid_order(run, prices, ends, work, rng)?;
    let (plan, more) = dispatched(run, prices, sketch, &order, rng)?;
    Some((plan, work + more))
}

/// The best of a few plans that take the jobs in this order, and the work done.
pub(super) fn dispatched(
    run: &Run,
    prices: &[Prices],
    sketch: Option<&Sketch>,
    order: &[usize],
    rng: &mut Random,
) -> Option<(Plan, Work)> {
    let shop = run.shop();
    let work = (THRIFTS.len() * shop.cells()) as Work * DISPATCH_WORK;
    if !shop.rules.is_empty() {
        return Some((super::order::first_plan(shop, prices, order, &|| run.stopped())?, work));
    }
    let joint = if rng.random_bool(0.5) { 0 } else { order.len() };
    let thrifts = THRIFTS.iter().take_while(|_| !run.stopped());
    let plan = thrifts
        .map(|&thrift| Dispatcher::new(shop, prices, thrift, sketch).plan(order, joint))
        .min_by_key(Plan::makespan)?;
    Some((plan, work))
}

/// A fresh plan for a shop with identical machines and no rules, around well-chosen first and last jobs.
pub(super) fn rimmed_plan(
    run: &Run,
    prices: &[Prices],
    work: Work,
    rng: &mut Random,
) -> Option<(Plan, Work)> {
    let (shop, n) = (run.shop(), run.shop().jobs());
    let width = (shop.cells() / shop.ops()) as f64;
    let depth = ((width * rng.random_range(RIM_DEPTH)) as usize).min(n / 3);
    let dispatcher = || Dispatcher::new(shop, prices, 0.0, None);
    let (mut order, first) = fluid_order(run, prices, [&[], &[]], 0, rng).filter(|_| depth > 0)?;
    Rims::new(shop, dispatcher(), depth).anneal(&mut order, work, rng, &|| run.stopped());
    let ends = [&order[..depth], &order[n - depth..]];
    let (order, second) = fluid_order(run, prices, ends, work / 8, rng)?;
    let plan = dispatcher().plan(&order, rng.random_range(depth..=n - depth));
    Some((plan, first + work + second))
}

/// An order that suits the fluid shop, between these first and last jobs; and the work done.
fn fluid_order(
    run: &Run,
    prices: &[Prices],
    ends: [&[usize]; 2],
    work: Work,
    rng: &mut Random,
) -> Option<(Vec<usize>, Work)> {
    let (shop, makespan) = (run.shop(), run.upper() as f64);
    let round = (shop.jobs() * shop.ops()) as Work * INSERT_WORK;
    if round > MOST_ROUND_WORK {
        return None;
    }
    let rounds = (work / round).min(MOST_ROUNDS);
    let softness = (mean_time(shop) * rng.random_range(0.03..0.15)).max(makespan / MOST_SOFTNESSES);
    let order =
        Fluid::new(shop, prices, softness, makespan).order(ends, rounds, rng, &|| run.stopped())?;
    Some((order, round * rounds + round / 2))
}

/// A start for a search that weighs every job's end: the best of the rules of thumb, a little shaken.
pub(super) fn shaken_plan(run: &Run, prices: &[Prices], rng: &mut Random) -> Option<(Plan, Work)> {
    let (shop, rules) = (run.shop(), Rules::new(run.shop()).shaken(rng));
    let work = (rules.orders().size_hint().0 * shop.cells()) as Work * 4 * DISPATCH_WORK;
    Some((best_of_orders(shop, prices, rules.orders(), &|| run.stopped())?, work))
}
