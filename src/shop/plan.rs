//! A schedule as the solvers see it.

use super::{Instance, Operation, Schedule, Shop, Tick};

/// For each stage, its operations as `(job, machine)`, in an order that every machine follows.
pub(crate) type Sequences = Vec<Vec<(usize, usize)>>;

/// A schedule in which each operation starts as early as its machine's order allows.
///
/// Solvers hand over only assignments and orders. The times are worked out here, exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    sequences: Sequences,
    /// By [`Shop::op`]. At a skipped stage, when the job left the stage before.
    ends: Vec<Tick>,
    makespan: Tick,
}

impl Plan {
    pub fn new(shop: &Shop, mut sequences: Sequences) -> Self {
        let mut ready = vec![0; shop.jobs()];
        let mut ends = Vec::with_capacity(shop.ops());
        for (i, sequence) in sequences.iter_mut().enumerate() {
            let mut free = vec![0; shop.width(i)];
            for &(j, k) in sequence.iter() {
                ready[j] = ready[j].max(free[k]) + shop.row(i, j)[k];
                free[k] = ready[j];
            }
            sequence.sort_by_key(|&(j, k)| ready[j] - shop.row(i, j)[k]);
            ends.extend_from_slice(&ready);
        }
        let makespan = ready.into_iter().max().unwrap_or(0);
        Self { sequences, ends, makespan }
    }

    /// Takes the jobs in one order at every stage, each on the machine on which it ends first.
    pub fn from_order(shop: &Shop, order: &[usize]) -> Self {
        let mut ready = vec![0; shop.jobs()];
        let stage = |i| {
            let mut free = vec![0; shop.width(i)];
            let place = |&j: &usize| {
                let ends = shop.options(i, j).map(|(k, p)| (ready[j].max(free[k]) + p, k));
                let (end, k) = ends.min()?;
                (ready[j], free[k]) = (end, end);
                Some((j, k))
            };
            order.iter().filter_map(place).collect()
        };
        Self::new(shop, (0..shop.stages()).map(stage).collect())
    }

    /// Keeps the assignments and orders of a schedule that has passed the check.
    pub fn from_schedule(instance: &Instance, schedule: &Schedule) -> Self {
        let mut operations: Vec<&Operation> = schedule.operations().iter().collect();
        operations.sort_by_key(|op| op.start());
        let mut sequences = vec![Vec::new(); instance.stages().len()];
        for op in operations {
            if let Some(i) = instance.stage_index(op.stage()) {
                let job = instance.job_index(op.job());
                sequences[i].extend(job.zip(instance.machine_index(i, op.machine())));
            }
        }
        Self::new(instance.shop(), sequences)
    }

    pub fn makespan(&self) -> Tick {
        self.makespan
    }

    /// Each stage's operations, by rising start.
    pub fn sequences(&self) -> &Sequences {
        &self.sequences
    }

    /// When the operation at [`Shop::op`] ends.
    pub fn end(&self, op: usize) -> Tick {
        self.ends[op]
    }

    pub fn to_schedule(&self, instance: &Instance) -> Schedule {
        let shop = instance.shop();
        let mut visits: Vec<_> = (self.sequences.iter().enumerate())
            .flat_map(|(i, sequence)| sequence.iter().map(move |&(j, k)| (j, i, k)))
            .collect();
        visits.sort_unstable();
        let operation = |(j, i, k): (usize, usize, usize)| {
            let end = self.end(shop.op(i, j));
            Operation::new(
                instance.jobs.list[j].clone(),
                instance.stages.list[i].clone(),
                instance.machines[i].list[k].clone(),
                instance.time_of(end - shop.row(i, j)[k]),
                instance.time_of(end),
            )
        };
        visits.into_iter().map(operation).collect()
    }
}
