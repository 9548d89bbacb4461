//! `L(u)`: the multipliers, and the sum of the stage subproblems.

use std::sync::Arc;
use std::time::Duration;

use super::dominance::Search;
use super::lemmas::{Lemmas, Packing, pack};
use super::model::Grid;
use super::subproblem::{Answer, Subproblem};
use crate::highs::HighsError;
use crate::run::{SecondOpinion, Variant};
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
#[derive(Clone)]
pub(super) struct Solved {
    /// The best solution found.
    pub packing: Packing,
    /// The optimum, or a bound on it. In the sound variant it never rests on HiGHS alone.
    pub value: f64,
    /// How far rounding may have raised `value`.
    pub error: f64,
    /// What became of the bound of HiGHS, if it gave one.
    pub opinion: Option<SecondOpinion>,
}

/// The size of the terms that a subproblem's objective adds up.
fn scale(problem: &Subproblem) -> f64 {
    let rates: f64 = problem.weights.iter().chain(&problem.prices).map(|rate| rate.abs()).sum();
    (f64::from(problem.is_last()) + rates) * problem.horizon as f64
}

/// The most by which floating point can move a value of [`Search`] in the sound variant.
///
/// Times and weights are exact in an `f64`. No load passes `H`, so a cost or a bound is a sum of
/// products whose magnitudes add up to less than 8 [`scale`]s, however unequal the times are. Each
/// product passes through fewer than `4 (jobs + stages + 4)` roundings on its way into `L(u)`, of
/// half an epsilon each. That is half of this allowance. The other half covers two jobs whose ratios
/// round to the same number, and which Lemma 1 may therefore put in the wrong order.
fn rounding(problem: &Subproblem) -> f64 {
    let shop = &problem.grid.shop;
    32.0 * (shop.jobs() + shop.stages() + 4) as f64 * f64::EPSILON * scale(problem)
}

/// LR_DR's way.
pub(super) fn by_dominance(problem: &Subproblem, stop: &dyn Fn() -> bool) -> Solved {
    let lemmas = if problem.variant == Variant::Paper { Lemmas::All } else { Lemmas::First };
    let mut search = Search::new(problem, lemmas);
    let value = search.run(stop);
    Solved { packing: search.best, value, error: rounding(problem), opinion: None }
}

/// LR_SP's way. Unless it is `bare`, HiGHS starts from LR_DR's greedy assignment. If HiGHS fails,
/// `on_failure` hears of it, and the result is still sound.
pub(super) fn by_milp(
    problem: &Subproblem,
    (time, bare): (Duration, bool),
    stop: &dyn Fn() -> bool,
    on_failure: impl FnOnce(HighsError),
) -> Solved {
    let greedy = Search::new(problem, Lemmas::First).best;
    let start = (!bare && greedy.cost.is_finite()).then_some(greedy.schedule);
    let answer = problem.solve(true, start, time, stop).map_err(on_failure).unwrap_or_default();
    second_opinion(problem, answer, bare, stop)
}

/// Lets the answer of HiGHS count as far as our own branch and bound confirms it.
pub(super) fn second_opinion(
    problem: &Subproblem,
    answer: Answer,
    bare: bool,
    stop: &dyn Fn() -> bool,
) -> Solved {
    let (mut search, error) = (Search::new(problem, Lemmas::First), rounding(problem));
    let first_bound = search.first_bound();
    // Times come from the assignment: those of HiGHS are inexact, and arbitrary at a weight of 0.
    let found = answer.assignment.map(|assignment| pack(problem, assignment, Lemmas::First));
    let is_kept =
        |found: &Packing| found.cost <= search.best.cost || bare && found.cost.is_finite();
    let packing = found.filter(is_kept).unwrap_or_else(|| search.best.clone());
    let Some(bound) = answer.bound else {
        return Solved { packing, value: first_bound, error, opinion: None };
    };
    // Within its tolerances HiGHS is not wrong, and a solution that it calls optimal is its claim.
    let tolerance = 1e-5 + 1e-6 * scale(problem);
    let is_closed = answer.is_optimal && packing.cost <= bound + tolerance;
    let claim = if is_closed { packing.cost } else { bound.min(packing.cost) };
    let confirmed = search.confirm(claim, stop);
    let is_refuted = search.best.cost.min(packing.cost) < bound - 2.0 * tolerance;
    let (value, opinion) = match confirmed {
        _ if is_refuted => (confirmed.unwrap_or(first_bound), SecondOpinion::Corrected),
        Some(value) => (value, SecondOpinion::Confirmed),
        // The paper variant's `L(u)` is no bound in any case.
        None if problem.variant == Variant::Paper => (claim, SecondOpinion::Unconfirmed),
        None => (first_bound, SecondOpinion::Unconfirmed),
    };
    Solved {
        packing: if is_refuted && search.best.cost < packing.cost { search.best } else { packing },
        value: if bare { value } else { value.max(first_bound) },
        error,
        opinion: Some(opinion),
    }
}
