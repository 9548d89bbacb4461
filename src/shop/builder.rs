//! Building and validating an instance.

use super::error::{check_name, count_within, whole_units, within};
use super::goal::Terms;
use super::names::Names;
use super::rules::gcd;
use super::{
    Break, Instance, InstanceError, Objective, Rules, SetupTable, Shop, Time, Transfer, Value,
    limits,
};

/// Collects processing times, and validates them into an [`Instance`].
///
/// Jobs, stages and machines are ordered by their first mention. To fix an order, name them first
/// with [`job`](Self::job), [`stage`](Self::stage) and [`machine`](Self::machine). A job with no
/// time at a stage skips it. Rules may be given before or after the times.
///
/// ```
/// use flowbound::{Break, Instance, SetupTable, Settings, Transfer, solve};
///
/// let mut shop = Instance::builder();
/// for (job, colour) in [("Gate", "black"), ("Rail", "white")] {
///     shop.add(job, "Paint", "Booth", 30.into())?.add(job, "Bake", "Oven", 50.into())?;
///     shop.family(job, colour)?;
/// }
/// let changes = vec![vec![0.into(), 45.into()], vec![10.into(), 0.into()]];
/// shop.setups(SetupTable::by_pair("Paint", ["black", "white"], changes))
///     .transfer(Transfer::taking(5.into()).from_stage("Paint"))
///     .add_break(Break::new(100.into(), 130.into()).at_stage("Bake"));
///
/// let outcome = solve(&shop.build()?, &Settings::default())?;
/// assert_eq!(outcome.makespan(), 165.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    jobs: Names,
    stages: Names,
    machines: Vec<Names>,
    machine_count: usize,
    /// By stage, machine and job. A column ends at its last given time; zero marks a gap.
    columns: Vec<Vec<Vec<Time>>>,
    rules: Rules,
    terms: Terms,
}

fn check_time(time: Time) -> Result<(), InstanceError> {
    if time == Time::ZERO {
        return Err(InstanceError::ZeroTime);
    }
    within(whole_units(time.millionths().into()), limits::TIME, "for a processing time")
}

fn check_cells(jobs: usize, machines: usize) -> Result<(), InstanceError> {
    count_within(jobs * machines, limits::CELLS, "for jobs times machines")
}

fn check_operations(jobs: usize, stages: usize) -> Result<(), InstanceError> {
    count_within(jobs * stages, limits::OPERATIONS, "for jobs times stages")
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
        check_time(time)?;
        let (j, machine) = (self.job(job)?, self.machine(stage, machine)?);
        self.add_at(j, machine, time)
    }

    /// The same by the numbers that [`job`](Self::job) and [`machine`](Self::machine) returned.
    pub(crate) fn add_at(
        &mut self,
        j: usize,
        (i, k): (usize, usize),
        time: Time,
    ) -> Result<&mut Self, InstanceError> {
        check_time(time)?;
        let column = &mut self.columns[i][k];
        if column.len() <= j {
            column.resize(j + 1, Time::ZERO);
        }
        if column[j] != Time::ZERO && column[j] != time {
            return Err(InstanceError::TwoTimes {
                job: self.jobs.list[j].to_string(),
                stage: self.stages.list[i].to_string(),
                machine: self.machines[i].list[k].to_string(),
                first: column[j],
                second: time,
            });
        }
        column[j] = time;
        Ok(self)
    }

    /// Says that `job` is not at its first machine before `time`.
    pub fn release(&mut self, job: &str, time: Time) -> Result<&mut Self, InstanceError> {
        let j = self.job(job)?;
        self.rules.job_mut(j).release = time;
        Ok(self)
    }

    /// Says that `job` is late if it ends after `due`, which is negative if it is overdue already.
    pub fn due(&mut self, job: &str, due: Value) -> Result<&mut Self, InstanceError> {
        let j = self.job(job)?;
        self.terms.set_due(j, due)?;
        Ok(self)
    }

    /// Says how much `job` counts in a goal that is a sum; 0 or more. Default: 1.
    pub fn weight(&mut self, job: &str, weight: Value) -> Result<&mut Self, InstanceError> {
        let j = self.job(job)?;
        self.terms.set_weight(j, weight)?;
        Ok(self)
    }

    /// Says what is minimised. Default: the makespan, whatever due dates the jobs have.
    pub fn objective(&mut self, objective: Objective) -> &mut Self {
        self.terms.objective = objective;
        self
    }

    /// Puts `job` in a family, by which setups and transfers know it. Default: its own name.
    pub fn family(&mut self, job: &str, family: &str) -> Result<&mut Self, InstanceError> {
        check_name(family, "family")?;
        let j = self.job(job)?;
        self.rules.job_mut(j).family = Some(family.into());
        Ok(self)
    }

    /// Says that a job departs from `stage` at most `time` after its end there. 0 is no-wait.
    pub fn max_wait(&mut self, stage: &str, time: Time) -> Result<&mut Self, InstanceError> {
        let i = self.stage(stage)?;
        self.rules.stage_mut(i).max_wait = Some(time);
        Ok(self)
    }

    /// Says that the buffer after `stage` holds this many jobs. Any others stay on their machines.
    pub fn buffer(&mut self, stage: &str, jobs: usize) -> Result<&mut Self, InstanceError> {
        let i = self.stage(stage)?;
        self.rules.stage_mut(i).buffer = Some(jobs);
        Ok(self)
    }

    /// Says whether an operation of `stage` may pause for a break. Default: it may.
    pub fn pause(&mut self, stage: &str, allowed: bool) -> Result<&mut Self, InstanceError> {
        let i = self.stage(stage)?;
        self.rules.stage_mut(i).pause = allowed;
        Ok(self)
    }

    /// Adds a table of setups. Of two for one machine, the later holds.
    pub fn setups(&mut self, table: SetupTable) -> &mut Self {
        self.rules.setups.push(table);
        self
    }

    /// Adds a transfer. Of several that fit a job's trip, the last holds.
    pub fn transfer(&mut self, transfer: Transfer) -> &mut Self {
        self.rules.transfers.push(transfer);
        self
    }

    /// Adds a break. Breaks may overlap.
    pub fn add_break(&mut self, rest: Break) -> &mut Self {
        self.rules.breaks.push(rest);
        self
    }

    /// Validates the whole.
    pub fn build(self) -> Result<Instance, InstanceError> {
        let all_times = self.columns.iter().flatten().flatten();
        let tick = all_times.fold(0, |tick, time| gcd(time.millionths(), tick));
        let tick = self.rules.tick(self.terms.tick(tick))?.max(1);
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
        let Self { jobs, stages, machines, mut rules, terms, .. } = self;
        rules.trim();
        let tick = Time::from_millionths(tick).unwrap_or_default();
        let unit = tick.into();
        Instance {
            jobs,
            stages,
            machines,
            rules,
            terms,
            clock: None,
            tick,
            unit,
            shop,
            usable: None,
        }
        .completed()
    }
}

impl Instance {
    /// Starts an empty instance.
    pub fn builder() -> InstanceBuilder {
        InstanceBuilder::default()
    }
}
