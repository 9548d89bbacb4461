//! Finding the stages where a file only lists each job's operations: machines that share an
//! operation are a pool, and a flow shop's pools are its stages.

use std::collections::BTreeMap;

use super::draft::Entry;
use super::order::{self, Step};
use crate::formats::read::error::ReadError;
use crate::formats::read::limits;

/// Each machine's stage, or else a step between two pools, each named by its lowest machine, that
/// no flow shop has. The entries come by job and operation, and `positions` tells a job's
/// operations apart.
pub(crate) fn stages(
    entries: &[Entry],
    positions: &[usize],
) -> Result<Result<BTreeMap<u32, usize>, Step>, ReadError> {
    let pairs = || {
        entries.windows(2).zip(positions.windows(2)).filter(|(pair, _)| pair[0].job == pair[1].job)
    };
    let highest = entries.iter().map(|entry| entry.machine as usize).max().unwrap_or(0);
    let mut pool: Vec<_> = (0..=highest).collect();
    for (pair, _) in pairs().filter(|(_, positions)| positions[0] == positions[1]) {
        let [a, b] = [0, 1].map(|k| pool[pair[k].machine as usize]);
        if a != b {
            pool.iter_mut().filter(|p| **p == a.max(b)).for_each(|p| *p = a.min(b));
        }
    }
    let mut used: Vec<_> = entries.iter().map(|entry| pool[entry.machine as usize]).collect();
    used.sort_unstable();
    used.dedup();
    limits::STAGES.check(used.len())?;
    let index = |entry: &Entry| used.partition_point(|&p| p < pool[entry.machine as usize]);
    let steps = || {
        pairs().filter(|(_, positions)| positions[0] != positions[1]).map(|(pair, _)| Step {
            job: pair[1].job as usize,
            from: index(&pair[0]),
            to: index(&pair[1]),
            place: pair[1].place,
        })
    };
    let stays = steps().find(|step| step.from == step.to);
    Ok(match stays.map_or_else(|| order::by_steps(used.len(), steps()), Err) {
        Ok(order) => {
            let stage = order::positions(&order);
            Ok(entries.iter().map(|entry| (entry.machine, stage[index(entry)])).collect())
        }
        Err(step) => Err(Step { from: used[step.from], to: used[step.to], ..step }),
    })
}
