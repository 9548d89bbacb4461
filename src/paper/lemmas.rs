//! The best schedule of a subproblem for a given assignment, by the paper's lemmas.

use super::model::StageSchedule;
use super::subproblem::Subproblem;
use crate::run::Variant;
use crate::shop::Tick;

/// A solution of a subproblem.
#[derive(Clone, Debug)]
pub(super) struct Packing {
    pub schedule: StageSchedule,
    /// The objective; infinite if a machine's load passes the horizon of the sound variant.
    pub cost: f64,
}

/// Which of the paper's lemmas order a machine's jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lemmas {
    First,
    /// Lemmas 2–4 too, which can cut off the optimum.
    All,
}

/// The cost of each step of `Cmax`. In the sound variant, every job moves with it.
pub(super) fn cmax_weight(problem: &Subproblem) -> f64 {
    match (problem.is_last(), problem.variant) {
        (false, _) => 0.0,
        (true, Variant::Sound) => 1.0 + problem.weights.iter().sum::<f64>(),
        (true, Variant::Paper) => 1.0,
    }
}

/// Orders and times the operations, which are given as `(job, machine)`.
pub(super) fn pack(
    problem: &Subproblem,
    mut sequence: Vec<(usize, usize)>,
    lemmas: Lemmas,
) -> Packing {
    let Subproblem { grid, stage, weights, prices, horizon, variant } = problem;
    let time = |j, k| grid.time(*stage, j, k);
    sequence.sort_unstable_by(|&(j, k), &(l, h)| k.cmp(&h).then_with(|| problem.order(k, j, l)));
    let mut loads = vec![0; grid.shop.width(*stage)];
    sequence.iter().for_each(|&(j, k)| loads[k] += time(j, k));
    if lemmas == Lemmas::All {
        for machine in sequence.chunk_by_mut(|a, b| a.1 == b.1) {
            choose_last(problem, machine, loads[machine[0].1]);
        }
    }
    let (sound, largest_load) =
        (*variant == Variant::Sound, loads.iter().copied().max().unwrap_or(0));
    let against_cmax = sound && problem.is_last();
    let cmax = if cmax_weight(problem) < 0.0 { *horizon } else { largest_load };
    let wall = if against_cmax { cmax } else { *horizon };
    let is_late = |j: usize| against_cmax || weights[j] < 0.0;

    let mut ends: Vec<Tick> =
        (0..weights.len()).map(|j| if is_late(j) { wall } else { 0 }).collect();
    let mut cost = if problem.is_last() { cmax as f64 } else { 0.0 };
    let mut done = vec![0; loads.len()];
    for &(j, k) in &sequence {
        done[k] += time(j, k);
        ends[j] = done[k] + if sound && is_late(j) { wall - loads[k] } else { 0 };
        cost += prices[j] * time(j, k) as f64;
    }
    cost += weights.iter().zip(&ends).map(|(weight, &end)| weight * end as f64).sum::<f64>();
    if sound && largest_load > *horizon {
        cost = f64::INFINITY;
    }
    Packing { schedule: StageSchedule { sequence, ends }, cost }
}

/// Lemmas 2–4 give a machine's last job another weight: `u_ij`, or `−2 u_(m−1)j` at the last stage.
/// Tries each job last, and keeps the order that is cheapest under those weights. Lemma 4's further
/// weight of 1 falls on the largest load, whichever job ends it, and so changes no choice.
fn choose_last(problem: &Subproblem, machine: &mut [(usize, usize)], load: Tick) {
    let (mut time_after, mut weight_after) = (0.0, 0.0);
    let mut best = (f64::INFINITY, 0);
    for (index, &(j, k)) in machine.iter().enumerate().rev() {
        let (weight, time) = (problem.weights[j], problem.grid.time(problem.stage, j, k) as f64);
        let more_weight = if problem.is_last() { -problem.prices[j] } else { problem.prices[j] };
        let change = weight * time_after - time * weight_after + more_weight * load as f64;
        if change < best.0 {
            best = (change, index);
        }
        time_after += time;
        weight_after += weight;
    }
    machine[best.1..].rotate_left(1);
}
