//! The paper's subgradient loop, which is `lr-sp` and `lr-dr`.
//!
//! It stands on its own: its schedules come from the repair alone, and its steps from `L(u)` alone.

use std::sync::Arc;
use std::time::Duration;

use super::model::{Grid, TooLarge, check_size};
use super::relaxation::{Multipliers, Solved, by_dominance, by_milp, milp_grid};
use super::repair::{OMEGAS, repair};
use crate::run::{Argument, Method, Proof, Run, Source, StoppedBy, Variant};
use crate::shop::{Shop, Tick};

/// Up to this many times in a shop, an iteration that meets a stop is finished with quick bounds,
/// which takes a few milliseconds.
const QUICK_CELLS: usize = 100_000;

/// All subproblems of one iteration, in ticks.
#[derive(Default)]
struct Relaxed {
    /// `L(u)`.
    value: f64,
    /// How far rounding may have raised it.
    error: f64,
    /// `C_ij` and `p_ij`, at [`Shop::op`].
    ends: Vec<Tick>,
    times: Vec<Tick>,
}

pub(crate) fn solve(run: &Run) -> Result<(), TooLarge> {
    let settings = run.settings;
    if settings.method == Method::LrSp {
        (0..run.shop().stages()).try_for_each(|i| check_size(run.shop(), [i]))?;
    }
    let shop = Arc::new(run.shop().clone());
    let priced = shop.ops() - shop.jobs();
    let mut u = Multipliers::new(std::iter::repeat_n(settings.first_multiplier, priced));
    let (mut best, mut pi, mut idle) = (f64::NEG_INFINITY, settings.pi, 0);
    while !run.interrupted() {
        let horizon = run.upper();
        let Some(relaxed) = relax(run, &shop, &u, horizon) else { break };
        for omega in OMEGAS.into_iter().take_while(|_| !(is_large(&shop) && run.interrupted())) {
            run.offer(repair(&shop, &relaxed.ends[..shop.jobs()], omega), Source::Repair);
        }
        let mut bound = (relaxed.value - relaxed.error).ceil() as Tick;
        match settings.variant {
            Variant::Sound => run.prove(Proof::new(bound, Argument::Lagrangian)),
            Variant::Paper => bound = (relaxed.value + relaxed.error).floor() as Tick,
        }
        run.count_iteration(Some(relaxed.value), Some(pi));
        idle = if relaxed.value > best + relaxed.error { 0 } else { idle + 1 };
        best = best.max(relaxed.value);
        if idle >= settings.halve_after {
            (pi, idle) = (pi / 2.0, 0);
        }
        let near_enough = run.stop() == Some(StoppedBy::Gap);
        let counted_out = settings.iterations().is_some_and(|limit| run.iterations() >= limit);
        let closed = bound >= run.upper() || best.ceil() as Tick > run.upper();
        if closed || near_enough || counted_out {
            break;
        }
        let Some(next) = step(&shop, &u, &relaxed, pi * (run.upper() as f64 - best)) else { break };
        // Steps only shrink from here, so every later iteration would repeat this one.
        if next == u && run.upper() == horizon {
            break;
        }
        u = next;
    }
    Ok(())
}

/// Solves each stage's subproblem. Gives up at a stop only if the shop is large.
fn relax(run: &Run, shop: &Arc<Shop>, u: &Multipliers, horizon: Tick) -> Option<Relaxed> {
    let (variant, with_milp) = (run.settings.variant, run.settings.method == Method::LrSp);
    let grid = if with_milp { milp_grid(shop, variant, horizon) } else { Grid::exact(shop) };
    let (stop, mut relaxed) = (|| run.interrupted(), Relaxed::default());
    for i in 0..shop.stages() {
        if is_large(shop) && stop() {
            return None;
        }
        let problem = u.subproblem(&grid, i, variant, horizon);
        let warn = |error| run.warn(format_args!("{error}; a weaker bound stood in for it"));
        let Solved { packing, value, error } = match with_milp {
            true => by_milp(&problem, time_share(run, i), &stop, warn),
            false => by_dominance(&problem, &stop),
        };
        relaxed.value += value * grid.step as f64;
        relaxed.error += error * grid.step as f64;
        relaxed.ends.extend(packing.schedule.ends.iter().map(|end| end * grid.step));
        relaxed.times.resize(relaxed.ends.len(), 0);
        for (j, k) in packing.schedule.sequence {
            relaxed.times[shop.op(i, j)] = grid.time(i, j, k) * grid.step;
        }
    }
    Some(relaxed)
}

fn is_large(shop: &Shop) -> bool {
    shop.cells() > QUICK_CELLS
}

/// The time for stage `i`'s MILP: an equal share among those still to come. It is raised to a
/// second if the iteration can spare that, since most small ones need far less than their share.
fn time_share(run: &Run, i: usize) -> Duration {
    let stages = run.shop().stages() as f64;
    let iterations = run.settings.iterations().unwrap_or(1).saturating_sub(run.iterations()).max(1);
    let share = |subproblems: f64| run.time_left().as_secs_f64() / (subproblems - i as f64);
    let seconds = share(iterations as f64 * stages).max(share(stages + 1.0).min(1.0));
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

/// `u + T G`, with `G_ij = C_(i−1)j − C_ij + p_ij` and `T = reach / Σ G²`. `None` if `G = 0`.
fn step(shop: &Shop, u: &Multipliers, relaxed: &Relaxed, reach: f64) -> Option<Multipliers> {
    let Relaxed { ends, times, .. } = relaxed;
    let g = |op: usize| (ends[op] - ends[op + shop.jobs()] + times[op + shop.jobs()]) as f64;
    let norm: f64 = (0..u.0.len()).map(|op| g(op) * g(op)).sum();
    let moved = u.0.iter().enumerate().map(|(op, u)| u + reach / norm * g(op));
    (norm > 0.0).then(|| Multipliers::new(moved))
}
