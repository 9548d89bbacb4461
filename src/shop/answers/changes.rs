//! How one plan differs from another.

use std::collections::HashMap;

use crate::shop::{Instance, Operation, Schedule, Value};

/// What changed from an old plan to a new one. An operation is known by its job and its stage.
///
/// ```
/// use flowbound::{Instance, Operation, PlanChanges, Schedule};
///
/// let mut shop = Instance::builder();
/// shop.add("Table", "Cut", "Saw", 12.into())?.due("Table", 15.into())?;
/// let plan = |start: u32| -> Schedule {
///     [Operation::new("Table", "Cut", "Saw", start.into(), (start + 12).into())].into_iter().collect()
/// };
///
/// let changes = PlanChanges::between(&shop.build()?, &plan(0), &plan(5));
/// assert_eq!((changes.kept(), changes.moved().len()), (0, 1));
/// assert_eq!(changes.became_late(), ["Table"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PlanChanges {
    kept: usize,
    moved: Vec<(Operation, Operation)>,
    added: Vec<Operation>,
    dropped: Vec<Operation>,
    became_late: Vec<String>,
    became_on_time: Vec<String>,
}

fn key(op: &Operation) -> (&str, &str) {
    (op.job(), op.stage())
}

impl PlanChanges {
    /// Compares two plans. The old one need not be feasible in `instance`, whose due dates are
    /// those by which both are judged.
    pub fn between(instance: &Instance, old: &Schedule, new: &Schedule) -> Self {
        let mut changes = Self::default();
        // Of an operation that the old plan has twice, the first counts.
        let mut left: HashMap<_, _> =
            old.operations().iter().rev().map(|op| (key(op), op)).collect();
        for op in new.operations() {
            match left.remove(&key(op)) {
                None => changes.added.push(op.clone()),
                Some(was) if (was.machine(), was.start()) == (op.machine(), op.start()) => {
                    changes.kept += 1;
                }
                Some(was) => changes.moved.push((was.clone(), op.clone())),
            }
        }
        let dropped = old.operations().iter().filter_map(|op| left.remove(&key(op)));
        changes.dropped = dropped.cloned().collect();

        let ends = instance.job_ends(old).into_iter().zip(instance.job_ends(new));
        for ((j, job), (old, new)) in instance.jobs().enumerate().zip(ends) {
            let [was_late, is_late] =
                [old, new].map(|end| Some(Value::from(end?) > instance.due(j)?));
            match was_late.zip(is_late) {
                Some((false, true)) => changes.became_late.push(job.into()),
                Some((true, false)) => changes.became_on_time.push(job.into()),
                _ => {}
            }
        }
        changes
    }

    /// How many operations have the same machine and start in both plans.
    pub fn kept(&self) -> usize {
        self.kept
    }

    /// The operations with another machine or another start, each as it was and as it is.
    pub fn moved(&self) -> &[(Operation, Operation)] {
        &self.moved
    }

    /// How many of the moved operations have another machine.
    pub fn reassigned(&self) -> usize {
        self.moved.iter().filter(|(was, is)| was.machine() != is.machine()).count()
    }

    /// The operations that only the new plan has.
    pub fn added(&self) -> &[Operation] {
        &self.added
    }

    /// The operations that only the old plan has.
    pub fn dropped(&self) -> &[Operation] {
        &self.dropped
    }

    /// The jobs of both plans that are late in the new one alone.
    pub fn became_late(&self) -> &[String] {
        &self.became_late
    }

    /// The jobs of both plans that are late in the old one alone.
    pub fn became_on_time(&self) -> &[String] {
        &self.became_on_time
    }
}
