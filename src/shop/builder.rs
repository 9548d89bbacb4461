//! Building and validating an instance.

use super::instance::Names;
use super::{Instance, Shop, Time, limits};

/// Collects processing times, and validates them into an [`Instance`].
///
/// Jobs, stages and machines are ordered by their first mention. To fix an order, name them first
/// with [`job`](Self::job), [`stage`](Self::stage) and [`machine`](Self::machine). A job with no
/// time at a stage skips it.
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    jobs: Names,
    stages: Names,
    machines: Vec<Names>,
    machine_count: usize,
    /// By stage, machine and job. A column ends at its last given time; zero marks a gap.
    columns: Vec<Vec<Vec<Time>>>,
}

/// Why an instance cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// No time was given.
    #[error("the shop has no jobs")]
    Empty,
    /// A name is empty.
    #[error("a {kind} has no name")]
    #[non_exhaustive]
    EmptyName {
        /// `job`, `stage` or `machine`.
        kind: &'static str,
    },
    /// A time is zero.
    #[error("a processing time must be above 0")]
    ZeroTime,
    /// One job has two different times on one machine.
    #[error(
        "job {job:?} has two times on machine {machine:?} of stage {stage:?}: {first} and {second}"
    )]
    #[non_exhaustive]
    TwoTimes {
        /// The job's name.
        job: String,
        /// The stage's name.
        stage: String,
        /// The machine's name.
        machine: String,
        /// The time that was given first.
        first: Time,
        /// The time that contradicts it.
        second: Time,
    },
    /// A job skips every stage.
    #[error("job {0:?} has no time on any machine")]
    IdleJob(String),
    /// A stage has no machine.
    #[error("stage {0:?} has no machine")]
    EmptyStage(String),
    /// One of the [`limits`] is passed.
    #[error("past the limit of {limit} {what}")]
    #[non_exhaustive]
    Limit {
        /// What is limited.
        what: &'static str,
        /// The limit.
        limit: u64,
    },
}

fn within(value: i128, limit: i64, what: &'static str) -> Result<(), InstanceError> {
    if value > i128::from(limit) {
        return Err(InstanceError::Limit { what, limit: limit.unsigned_abs() });
    }
    Ok(())
}

fn count_within(count: usize, limit: usize, what: &'static str) -> Result<(), InstanceError> {
    within(count as i128, limit as i64, what)
}

fn check_name(name: &str, kind: &'static str) -> Result<(), InstanceError> {
    if name.is_empty() {
        return Err(InstanceError::EmptyName { kind });
    }
    count_within(name.chars().count(), limits::NAME_LENGTH, "characters in a name")
}

fn check_cells(jobs: usize, machines: usize) -> Result<(), InstanceError> {
    count_within(jobs * machines, limits::CELLS, "for jobs times machines")
}

fn check_operations(jobs: usize, stages: usize) -> Result<(), InstanceError> {
    count_within(jobs * stages, limits::OPERATIONS, "for jobs times stages")
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl InstanceBuilder {
    /// Names a job, if it is new, and returns its number.
    pub fn job(&mut self, name: &str) -> Result<usize, InstanceError> {
        if let Some(known) = self.jobs.find(name) {
            return Ok(known);
        }
        check_name(name, "job")?;
        count_within(self.jobs.list.len() + 1, limits::JOBS, "jobs")?;
        check_cells(self.jobs.list.len() + 1, self.machine_count)?;
        check_operations(self.jobs.list.len() + 1, self.stages.list.len())?;
        Ok(self.jobs.push(name))
    }

    /// Names a stage, if it is new, and returns its number.
    pub fn stage(&mut self, name: &str) -> Result<usize, InstanceError> {
        if let Some(known) = self.stages.find(name) {
            return Ok(known);
        }
        check_name(name, "stage")?;
        count_within(self.stages.list.len() + 1, limits::STAGES, "stages")?;
        check_operations(self.jobs.list.len(), self.stages.list.len() + 1)?;
        self.machines.push(Names::default());
        self.columns.push(Vec::new());
        Ok(self.stages.push(name))
    }

    /// Names a machine of a stage, if it is new, and returns the stage's number and the machine's.
    pub fn machine(&mut self, stage: &str, name: &str) -> Result<(usize, usize), InstanceError> {
        let i = self.stage(stage)?;
        if let Some(known) = self.machines[i].find(name) {
            return Ok((i, known));
        }
        check_name(name, "machine")?;
        count_within(self.machine_count + 1, limits::MACHINES, "machines")?;
        check_cells(self.jobs.list.len(), self.machine_count + 1)?;
        self.machine_count += 1;
        self.columns[i].push(Vec::new());
        Ok((i, self.machines[i].push(name)))
    }

    /// Says that `machine` of `stage` can do `job` in `time`. Saying the same twice is harmless.
    pub fn add(
        &mut self,
        job: &str,
        stage: &str,
        machine: &str,
        time: Time,
    ) -> Result<&mut Self, InstanceError> {
        if time == Time::ZERO {
            return Err(InstanceError::ZeroTime);
        }
        within(whole_units(time.millionths().into()), limits::TIME, "for a processing time")?;
        let j = self.job(job)?;
        let (i, k) = self.machine(stage, machine)?;
        let column = &mut self.columns[i][k];
        if column.len() <= j {
            column.resize(j + 1, Time::ZERO);
        }
        if column[j] != Time::ZERO && column[j] != time {
            return Err(InstanceError::TwoTimes {
                job: job.into(),
                stage: stage.into(),
                machine: machine.into(),
                first: column[j],
                second: time,
            });
        }
        column[j] = time;
        Ok(self)
    }

    /// Validates the whole.
    pub fn build(self) -> Result<Instance, InstanceError> {
        let all_times = self.columns.iter().flatten().flatten();
        let tick = all_times.fold(0, |tick, time| gcd(time.millionths(), tick));
        let jobs = self.jobs.list.len();
        if jobs == 0 {
            return Err(InstanceError::Empty);
        }
        let mut times = Vec::new();
        for (columns, name) in self.columns.into_iter().zip(&self.stages.list) {
            if columns.is_empty() {
                return Err(InstanceError::EmptyStage(name.to_string()));
            }
            let mut rows = vec![0; jobs * columns.len()];
            for (k, column) in columns.iter().enumerate() {
                for (j, time) in column.iter().enumerate() {
                    rows[j * columns.len() + k] = time.millionths() / tick;
                }
            }
            times.push(rows);
        }
        let shop = Shop::new(jobs, times);
        if let Some(j) = (0..jobs).find(|&j| !(0..shop.stages()).any(|i| shop.visits(i, j))) {
            return Err(InstanceError::IdleJob(self.jobs.list[j].to_string()));
        }
        let steps = shop.total_work();
        within(whole_units(steps * i128::from(tick)), limits::TOTAL_WORK, "for the total work")?;
        within(
            steps,
            limits::TOTAL_STEPS,
            "for the total work, counted in its last decimal: use fewer decimals",
        )?;
        Ok(Instance {
            jobs: self.jobs,
            stages: self.stages,
            machines: self.machines,
            tick: Time::from_millionths(tick).unwrap_or_default(),
            shop,
        })
    }
}

/// Millionths as whole units, rounded up.
fn whole_units(millionths: i128) -> i128 {
    let one = i128::from(Time::from(1).millionths());
    (millionths + one - 1) / one
}
