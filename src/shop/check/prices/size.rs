//! The limit on the work and the memory of checking a certificate.

use super::runs::{families, has_runs};
use crate::shop::{Break, Instance, MachinePrices, Time};

/// The most steps of work, which take a few seconds.
const MOST_WORK: u128 = 1_000_000_000;
/// The most sums of prices over all machines, and the most breaks. Each takes 16 to 24 bytes.
const MOST_SUMS: u128 = 2_000_000;
const MOST_BREAKS: u128 = 4_000_000;
/// The most cells of all families on the machines that price them, and the most of all their pairs.
const MOST_FAMILY_CELLS: usize = 4_100_000;
const MOST_PAIR_CELLS: usize = 500_000_000;
/// The most pairs of families on those machines. Each takes 8 bytes.
const MOST_PAIRS: usize = 4_000_000;
/// The steps that it takes to place an operation among breaks, and to look up a transfer.
const AMONG_BREAKS: u128 = 8;
const LOOKUP: u128 = 64;

pub(super) fn holds(rest: &Break, stage: &str, machine: &str) -> bool {
    rest.stage.as_ref().is_none_or(|name| name == stage)
        && rest.machine.as_ref().is_none_or(|name| name == machine)
}

/// How many times a break starts before `horizon`.
pub(super) fn repeats(rest: &Break, horizon: i64) -> i64 {
    match (horizon - rest.start.millionths(), rest.every) {
        (..=0, _) => 0,
        (room, Some(every)) => (room - 1) / every.millionths() + 1,
        (_, None) => 1,
    }
}

/// Whether a transfer can depend on the machines.
pub(super) fn names_machines(instance: &Instance) -> bool {
    let transfers = instance.rules().transfers();
    transfers.iter().any(|it| it.from_machine.is_some() || it.to_machine.is_some())
}

/// The most cells of time, that of time 0 among them, in which a horizon is checked for this shop.
/// It is never larger for a later horizon.
pub(crate) fn most_cells(instance: &Instance, horizon: Time) -> usize {
    let (rests, jobs) = (instance.rules().breaks(), instance.jobs().len());
    let widths: Vec<usize> =
        (0..instance.stages().len()).map(|i| instance.machines(i).len()).collect();
    let machines = widths.iter().sum::<usize>() as u128;
    let mut fixed = machines * rests.len() as u128;
    if fixed > MOST_WORK / AMONG_BREAKS {
        return 0;
    }
    let mut breaks = 0;
    for (i, stage) in instance.stages().enumerate() {
        for machine in instance.machines(i) {
            let own = rests.iter().filter(|rest| holds(rest, stage, machine));
            breaks += own.map(|rest| repeats(rest, horizon.millionths()) as u128).sum::<u128>();
        }
    }
    let (by_machine, mut ways, mut options) = (names_machines(instance), 0, 0);
    for j in 0..jobs {
        let mut before = 1;
        for (i, &width) in widths.iter().enumerate() {
            let usable = (0..width).filter(|&k| instance.time(j, i, k).is_some()).count() as u128;
            (ways, options) = (ways + before * usable, options + usable);
            before = if by_machine && usable > 0 { usable } else { before };
        }
    }
    fixed += ways * LOOKUP + breaks * jobs as u128;
    let each = ways + options * if rests.is_empty() { 1 } else { AMONG_BREAKS };
    let cells = (MOST_WORK.saturating_sub(fixed) / each).min(MOST_SUMS / machines);
    if breaks > MOST_BREAKS { 0 } else { cells as usize }
}

/// The most cells in which the machines with prices by family are checked.
pub(super) fn most_cells_of_runs(
    instance: &Instance,
    prices: &[Vec<Option<&MachinePrices>>],
) -> usize {
    let (mut rows, mut pairs) = (0, 0_usize);
    for (i, stage) in prices.iter().enumerate() {
        for k in (0..stage.len()).filter(|&k| stage[k].is_some_and(has_runs)) {
            let count = families(instance, i, k).len();
            (rows, pairs) = (rows + count, pairs.saturating_add(count.saturating_mul(count)));
        }
    }
    let cells = (MOST_FAMILY_CELLS / rows.max(1)).min(MOST_PAIR_CELLS / pairs.max(1));
    if pairs > MOST_PAIRS { 0 } else { cells }
}
