//! The table by job.

use std::cmp::Reverse;
use std::sync::Arc;

use super::alone::{Begun, EmptyShop};
use crate::shop::{Instance, Operation, Schedule, Time, Value};

/// Each job's end in a schedule, beside its due date.
///
/// ```
/// use flowbound::{Instance, JobTable, Objective, Settings, solve};
///
/// let mut shop = Instance::builder();
/// shop.add("Table", "Cut", "Saw", 12.into())?.due("Table", 10.into())?;
/// shop.add("Chair", "Cut", "Saw", 6.into())?.due("Chair", 7.into())?;
/// shop.objective(Objective::Tardiness);
/// let instance = shop.build()?;
///
/// let jobs = JobTable::new(&instance, solve(&instance, &Settings::default())?.schedule());
/// let late: Vec<_> = jobs.late().map(|row| (row.job(), row.lateness())).collect();
/// assert_eq!(late, [("Table", Some(8.into()))]);
/// assert_eq!(jobs.rows()[0].is_late_alone(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JobTable {
    rows: Vec<JobRow>,
    now: Option<Time>,
}

/// One job of a [`JobTable`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JobRow {
    job: Arc<str>,
    end: Time,
    due: Option<Value>,
    weight: Value,
    end_alone: Option<Time>,
}

impl JobRow {
    /// The job's name.
    pub fn job(&self) -> &str {
        &self.job
    }

    /// When its last operation ends.
    pub fn end(&self) -> Time {
        self.end
    }

    /// When it is due, if it is.
    pub fn due(&self) -> Option<Value> {
        self.due
    }

    /// Its weight.
    pub fn weight(&self) -> Value {
        self.weight
    }

    /// Its end less its due date, which is negative if it is early.
    pub fn lateness(&self) -> Option<Value> {
        Some(Value::from(self.end) - self.due?)
    }

    /// Whether it ends after its due date.
    pub fn is_late(&self) -> bool {
        self.lateness() > Some(Value::ZERO)
    }

    /// For a late job, its earliest end with no other job in the shop, under all the rules.
    ///
    /// It is `None` for the others. It is also `None` where longest waits leave the job no way on
    /// by itself, or only one that millions of tries between the breaks do not find.
    pub fn end_alone(&self) -> Option<Time> {
        self.end_alone
    }

    /// Whether [`end_alone`](Self::end_alone) is after the due date too.
    pub fn is_late_alone(&self) -> Option<bool> {
        Some(Value::from(self.end_alone?) > self.due?)
    }
}

impl JobTable {
    /// The table of a schedule that passes [`check`](crate::check).
    pub fn new(instance: &Instance, schedule: &Schedule) -> Self {
        Self::as_of(instance, schedule, None)
    }

    /// The same for a schedule that was planned again at `now`. A job that is alone keeps its
    /// operations that start before then, and starts no other before then.
    pub fn as_of(instance: &Instance, schedule: &Schedule, now: Option<Time>) -> Self {
        let ends = instance.job_ends(schedule).into_iter().enumerate();
        let row = |(j, end): (usize, Option<Time>)| {
            let (job, due, weight) =
                (instance.jobs.list[j].clone(), instance.due(j), instance.weight(j));
            Some((j, JobRow { job, end: end?, due, weight, end_alone: None }))
        };
        let mut rows: Vec<_> = ends.filter_map(row).collect();
        if rows.iter().any(|(_, row)| row.is_late()) {
            add_ends_alone(&mut rows, instance, schedule, now.unwrap_or_default());
        }
        Self { rows: rows.into_iter().map(|(_, row)| row).collect(), now }
    }

    /// A row for each job, in the shop's order.
    pub fn rows(&self) -> &[JobRow] {
        &self.rows
    }

    /// The rows of the late jobs, in the shop's order.
    pub fn late(&self) -> impl Iterator<Item = &JobRow> {
        self.rows.iter().filter(|row| row.is_late())
    }

    /// All rows by falling lateness. Jobs with no due date come last, by falling end.
    pub fn latest_first(&self) -> Vec<&JobRow> {
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by_key(|row| Reverse((row.lateness(), row.end)));
        rows
    }

    /// When the schedule was planned again, if it was.
    pub fn now(&self) -> Option<Time> {
        self.now
    }
}

fn add_ends_alone(
    rows: &mut [(usize, JobRow)],
    instance: &Instance,
    schedule: &Schedule,
    now: Time,
) {
    let mut begun: Vec<Option<&Operation>> = vec![None; instance.jobs().len()];
    for op in schedule.operations().iter().filter(|op| op.start() < now) {
        if let Some(j) = instance.job_index(op.job()) {
            begun[j] = begun[j].filter(|last| last.start() > op.start()).or(Some(op));
        }
    }
    let mut moments: Vec<Time> = begun.iter().flatten().map(|op| op.end()).chain([now]).collect();
    if instance.shop().rules.steps_matter() {
        moments.extend(rows.iter().filter_map(|(_, row)| row.due?.to_time()));
    }
    let is_on_a_step = |moment: &Time| moment.millionths() % instance.tick.millionths() == 0;
    let finer = (!moments.iter().all(is_on_a_step)).then(|| instance.clone().in_steps_of(moments));
    let Ok(finer) = finer.transpose() else { return };
    let instance = finer.as_ref().unwrap_or(instance);

    let last = instance.shop().rules.last();
    let ticks = |time: Time| (time.millionths() / instance.tick.millionths()).min(last + 1);
    let mut empty = EmptyShop::new(instance.shop(), ticks(now));
    for (j, row) in rows.iter_mut().filter(|(_, row)| row.is_late()) {
        let placed = |op: &Operation| {
            let stage = instance.stage_index(op.stage()).filter(|&i| instance.visits(*j, i))?;
            let machine = instance.machine_index(stage, op.machine())?;
            Some(Begun { stage, machine, end: ticks(op.end()) })
        };
        let end = empty.earliest_end(*j, begun[*j].and_then(placed));
        row.end_alone = end.map(|end| instance.time_of(end));
    }
}
