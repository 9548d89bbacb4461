//! The chain of operations that sets a schedule's makespan, and a row that forbids it.
//!
//! On a coarse grid HiGHS cannot tell schedules of nearly the same length apart. Forbidding the
//! chains of those it has found leaves it only the schedules that might be shorter.

use good_lp::{Constraint, Expression, constraint};

use super::full::FullModel;
use crate::shop::{Plan, Shop};

/// Jobs that follow each other on a machine without a pause.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Block {
    stage: usize,
    machine: usize,
    jobs: Vec<usize>,
}

/// Blocks from a job's release to the makespan. Each one's last job is the next one's first, so
/// their machines also fix the transfers between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Chain {
    blocks: Vec<Block>,
    /// Whether that release is after time 0, so that the job must stay the first of its block.
    starts_late: bool,
}

impl Chain {
    pub fn of(shop: &Shop, plan: &Plan) -> Self {
        let end = |i, j| plan.end(shop.op(i, j));
        let mut job = (0..shop.jobs()).max_by_key(|&j| end(shop.stages() - 1, j)).unwrap_or(0);
        let mut machines = vec![0; shop.ops()];
        for (i, sequence) in plan.sequences().iter().enumerate() {
            sequence.iter().for_each(|&(j, k)| machines[shop.op(i, j)] = k);
        }
        let arrival = |i, j| match (0..i).rfind(|&before| shop.visits(before, j)) {
            Some(before) => {
                let [h, k] = [before, i].map(|stage| machines[shop.op(stage, j)]);
                end(before, j) + shop.transfer(i, j, h, k)
            }
            None => shop.rules.release(j),
        };
        let mut blocks = Vec::new();
        for (stage, sequence) in plan.sequences().iter().enumerate().rev() {
            let Some(at) = sequence.iter().position(|&(j, _)| j == job) else { continue };
            let (machine, mut jobs) = (sequence[at].1, Vec::new());
            for &(j, _) in sequence[..=at].iter().rev().filter(|&&(_, k)| k == machine) {
                job = j;
                jobs.push(j);
                if arrival(stage, j) + shop.row(stage, j)[machine] == end(stage, j) {
                    break;
                }
            }
            jobs.reverse();
            blocks.push(Block { stage, machine, jobs });
        }
        blocks.reverse();
        Self { blocks, starts_late: shop.rules.release(job) > 0 }
    }

    /// Forbids only schedules that are at least as long as the chain: those that keep each block
    /// on its machine, and the jobs that join the blocks at their ends.
    pub fn forbid(&self, model: &FullModel) -> Option<Constraint> {
        let mut facts: Vec<Expression> = Vec::new();
        for (index, Block { stage, machine, jobs }) in self.blocks.iter().enumerate() {
            let stage = &model.stages[*stage];
            for &j in jobs {
                // Without this variable, the model has no room for the chain anyway.
                facts.push((*stage.x[j].get(machine)?).into());
            }
            let ((&first, later), (&last, earlier)) = jobs.split_first().zip(jobs.split_last())?;
            if index > 0 || self.starts_late {
                facts.extend(later.iter().map(|&j| stage.before(first, j)));
            }
            if index + 1 < self.blocks.len() {
                facts.extend(earlier.iter().map(|&j| stage.before(j, last)));
            }
        }
        let all_but_one = facts.len() as f64 - 1.0;
        Some(constraint!(facts.into_iter().sum::<Expression>() <= all_but_one))
    }
}
