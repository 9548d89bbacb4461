//! `L(u)`: the multipliers, and the sum of the stage subproblems.

use std::sync::Arc;
use std::time::Duration;

use super::dominance::Search;
use super::lemmas::{Lemmas, Packing, pack};
use super::model::Grid;
use super::subproblem::Subproblem;
use crate::highs::HighsError;
use crate::run::Variant;
use crate::shop::{Shop, Tick};

/// Multipliers are whole multiples of one over this. Their differences are then exact, and HiGHS
/// sees no tiny coefficient.
const RESOLUTION: f64 = (1 << 20) as f64;
/// A multiplier is held below this, far above any useful value.
const LARGEST_MULTIPLIER: f64 = 1e4;

/// `u_ij`, the price of job `j`'s row (4) between stages `i` and `i + 1`, at [`Shop::op`].
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Multipliers(pub Vec<f64>);

impl Multipliers {
    /// Projects each value onto those that a multiplier may have.
    pub fn new(values: impl Iterator<Item = f64>) -> Self {
        let project = |u: f64| (u.clamp(0.0, LARGEST_MULTIPLIER) * RESOLUTION).round() / RESOLUTION;
        Self(values.map(project).collect())
    }

    /// Stage `i`'s subproblem, with `H = horizon` ticks.
    pub fn subproblem(&self, grid: &Grid, i: usize, variant: Variant, horizon: Tick) -> Subproblem {
        let jobs = grid.shop.jobs();
        let after = |i: usize| self.0.chunks(jobs).nth(i).map_or(vec![0.0; jobs], <[f64]>::to_vec);
        let prices = i.checked_sub(1).map_or(vec![0.0; jobs], after);
        let weights = after(i).iter().zip(&prices).map(|(after, before)| after - before).collect();
        let horizon = horizon / grid.step;
        Subproblem { grid: grid.clone(), stage: i, variant, horizon, weights, prices }
    }
}

/// The grid on which HiGHS solves the subproblems.
pub(super) fn milp_grid(shop: &Arc<Shop>, variant: Variant, horizon: Tick) -> Grid {
    let exact = Grid::exact(shop);
    let loads = (0..shop.stages()).map(|i| exact.largest_load(i));
    match variant {
        Variant::Sound => Grid::within(shop, horizon),
        Variant::Paper => Grid::within(shop, loads.fold(horizon, Tick::max)),
    }
}

/// What is known of one subproblem, in the steps of its grid.
pub(super) struct Solved {
    /// The best solution found.
    pub packing: Packing,
    /// The optimum, or a bound on it.
    pub value: f64,
    /// How far rounding may have raised `value`.
    pub error: f64,
}

/// The size of the terms that a subproblem's objective adds up.
fn scale(problem: &Subproblem) -> f64 {
    let rates: f64 = problem.weights.iter().chain(&problem.prices).map(|rate| rate.abs()).sum();
    (f64::from(problem.is_last()) + rates) * problem.horizon as f64
}

/// LR_DR's way.
pub(super) fn by_dominance(problem: &Subproblem, stop: &dyn Fn() -> bool) -> Solved {
    let lemmas = if problem.variant == Variant::Paper { Lemmas::All } else { Lemmas::First };
    let mut search = Search::new(problem, lemmas);
    let value = search.run(stop);
    Solved { packing: search.best, value, error: 1e-10 * scale(problem) }
}

/// LR_SP's way. If HiGHS fails, `on_failure` hears of it, and the result is still sound.
pub(super) fn by_milp(
    problem: &Subproblem,
    time: Duration,
    stop: &dyn Fn() -> bool,
    on_failure: impl FnOnce(HighsError),
) -> Solved {
    let greedy = Search::new(problem, Lemmas::First);
    let start = greedy.best.cost.is_finite().then(|| greedy.best.schedule.clone());
    let answer = problem.solve(true, start, time, stop).map_err(on_failure).unwrap_or_default();
    let first_bound = greedy.first_bound();
    // Times come from the assignment: those of HiGHS are inexact, and arbitrary at a weight of 0.
    let found = answer.assignment.map(|assignment| pack(problem, assignment, Lemmas::First));
    let packing = found.filter(|found| found.cost <= greedy.best.cost).unwrap_or(greedy.best);
    let error = 1e-5 + 1e-6 * scale(problem);
    let value = match answer.bound {
        Some(bound) if answer.is_optimal && packing.cost <= bound + error / 2.0 => packing.cost,
        Some(bound) => bound.max(first_bound).min(packing.cost),
        None => first_bound,
    };
    Solved { packing, value, error }
}
