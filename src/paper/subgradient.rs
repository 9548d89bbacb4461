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
        let Some(next) = step(&shop, &u, &relaxed, pi, (best, run.upper())) else { break };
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
        let Solved { packing, value, error, opinion } = match with_milp {
            true => by_milp(&problem, (time_share(run, i), run.settings.bare), &stop, warn),
            false => by_dominance(&problem, &stop),
        };
        opinion.into_iter().for_each(|opinion| run.note_opinion(opinion));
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

/// `u + T G`, with `G_ij = C_(i−1)j − C_ij + p_ij` and `T = π (UB − LB) / Σ G²`. `None` if `G = 0`.
fn step(
    shop: &Shop,
    u: &Multipliers,
    relaxed: &Relaxed,
    pi: f64,
    (lower, upper): (f64, Tick),
) -> Option<Multipliers> {
    let Relaxed { ends, times, .. } = relaxed;
    let g = |op: usize| (ends[op] - ends[op + shop.jobs()] + times[op + shop.jobs()]) as f64;
    let norm: f64 = (0..u.0.len()).map(|op| g(op) * g(op)).sum();
    let length = pi * (upper as f64 - lower) / norm;
    let moved = u.0.iter().enumerate().map(|(op, u)| u + length * g(op));
    (norm > 0.0).then(|| Multipliers::new(moved))
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::paper::repair::plain_start;
    use crate::run::{Cancel, Settings};
    use crate::shop::Instance;

    /// Two stages of one machine, with `P_1 = (1, 4)` and `P_2 = (3, 2)`. As listed, it takes 7.
    fn two_jobs() -> Instance {
        let mut shop = Instance::builder();
        for (job, stage, time) in [("A", "1", 1), ("B", "1", 4), ("A", "2", 3), ("B", "2", 2)] {
            shop.add(job, stage, "M", time.into()).unwrap();
        }
        shop.build().unwrap()
    }

    /// At `u = (1/2, 1/4)`, stage 1 has the ratios 1/2 and 1/16, so `C_1 = (1, 5)` at a cost of 7/4.
    /// Stage 2 has −1/6 and −1/8, so `C_2 = (5, 2)` at a cost of `5 − 3 + 2`. Then `L = 23/4` and
    /// `G = (1 − 5 + 3, 5 − 2 + 2) = (−1, 5)`, with `Σ G² = 26`.
    #[test]
    fn one_step_follows_the_formulas() {
        let (instance, u) = (two_jobs(), Multipliers(vec![0.5, 0.25]));
        let shop = Arc::new(instance.shop().clone());
        for method in [Method::LrSp, Method::LrDr] {
            let (settings, first) = (Settings::default().with_method(method), plain_start(&shop));
            let run =
                Run::new(&instance, &settings, first, Instant::now(), Cancel::default(), None);
            let relaxed = relax(&run, &shop, &u, 7).unwrap();
            assert_eq!((relaxed.value, &relaxed.ends[..]), (5.75, &[1, 5, 5, 2][..]));
            let next = |upper| step(&shop, &u, &relaxed, 1.3, (5.75, upper)).unwrap().0;
            // T = 1.3 (7 − 23/4) / 26 = 1/16.
            assert_eq!(next(7), [0.4375, 0.5625]);
            // T = 1.3 (26 − 23/4) / 26 = 1.0125, which would take the first below 0.
            assert_eq!(next(26), [0.0, 5.3125]);
        }
    }

    /// At `u = (1/4, 1/4)`, `C_1 = (1, 5)` and `C_2 = (3, 5)`, so `L = 3/2 + 17/4` and `G = (1, 2)`.
    /// With `π = 1/2`, `T = 1/8` and `u = (3/8, 1/2)`. The orders stay, and `L = 23/8 + 7/2`.
    #[test]
    fn the_loop_takes_that_step() {
        for method in [Method::LrSp, Method::LrDr] {
            let settings = Settings::default().with_method(method).with_first_multiplier(0.25);
            let outcome = crate::solve(&two_jobs(), &settings.with_pi(0.5)).unwrap();
            let values: Vec<_> = outcome.trace().iter().map(|row| row.lagrangian_value).collect();
            assert_eq!(values, [Some(5.75), Some(6.375)], "{method}");
        }
    }
}
