//! The rules as the user states them.

use std::fmt;

use super::naming::gcd;
use super::{Break, SetupTable, Transfer};
use crate::shop::error::{whole_units, within};
use crate::shop::{InstanceError, Time, limits};

/// A kind of rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Some job is not there from the start.
    Releases,
    /// Some machine must be set up for a job.
    Setups,
    /// Some trip between two stages takes time, or is closed.
    Transfers,
    /// Jobs may wait only so long after some stage.
    Waits,
    /// The buffer after some stage is limited.
    Buffers,
    /// Some machine has breaks.
    Breaks,
}

impl Rule {
    /// Every kind of rule.
    pub const ALL: &[Self] =
        &[Self::Releases, Self::Setups, Self::Transfers, Self::Waits, Self::Buffers, Self::Breaks];

    /// Its name in one word. It displays in a planner's words, such as "longest waits".
    pub fn name(self) -> &'static str {
        match self {
            Self::Releases => "releases",
            Self::Setups => "setups",
            Self::Transfers => "transfers",
            Self::Waits => "waits",
            Self::Buffers => "buffers",
            Self::Breaks => "breaks",
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Releases => "release times",
            Self::Waits => "longest waits",
            Self::Buffers => "limited buffers",
            Self::Setups | Self::Transfers | Self::Breaks => self.name(),
        })
    }
}

/// What holds for one job.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JobRules {
    /// It is not at its first machine before this.
    pub release: Time,
    /// Its family, if that is not its own name.
    pub family: Option<String>,
}

/// What holds at one stage.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StageRules {
    /// A job departs at most this long after its end here.
    pub max_wait: Option<Time>,
    /// How many jobs the buffer after the stage holds.
    pub buffer: Option<usize>,
    /// Whether an operation may pause for a break.
    pub pause: bool,
}

static PLAIN_JOB: JobRules = JobRules { release: Time::ZERO, family: None };
static PLAIN_STAGE: StageRules = StageRules { max_wait: None, buffer: None, pause: true };

/// All that a shop's schedules must obey, beyond the processing times.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    /// Both lists end with the last item that has a rule.
    jobs: Vec<JobRules>,
    stages: Vec<StageRules>,
    pub(in crate::shop) setups: Vec<SetupTable>,
    pub(in crate::shop) transfers: Vec<Transfer>,
    pub(in crate::shop) breaks: Vec<Break>,
}

impl Rules {
    /// What holds for the job of this number.
    pub fn job(&self, job: usize) -> &JobRules {
        self.jobs.get(job).unwrap_or(&PLAIN_JOB)
    }

    /// What holds at the stage of this number.
    pub fn stage(&self, stage: usize) -> &StageRules {
        self.stages.get(stage).unwrap_or(&PLAIN_STAGE)
    }

    /// The setup tables. Of two for one machine, the later holds.
    pub fn setups(&self) -> &[SetupTable] {
        &self.setups
    }

    /// The transfers. Of several that fit a trip, the last holds.
    pub fn transfers(&self) -> &[Transfer] {
        &self.transfers
    }

    /// The breaks.
    pub fn breaks(&self) -> &[Break] {
        &self.breaks
    }

    /// Whether nothing at all was stated.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(in crate::shop) fn job_mut(&mut self, j: usize) -> &mut JobRules {
        self.jobs.resize(self.jobs.len().max(j + 1), PLAIN_JOB.clone());
        &mut self.jobs[j]
    }

    pub(in crate::shop) fn stage_mut(&mut self, i: usize) -> &mut StageRules {
        self.stages.resize(self.stages.len().max(i + 1), PLAIN_STAGE.clone());
        &mut self.stages[i]
    }

    /// Drops what only repeats a default, so that equal rules compare equal.
    pub(in crate::shop) fn trim(&mut self) {
        while self.jobs.pop_if(|job| *job == PLAIN_JOB).is_some() {}
        while self.stages.pop_if(|stage| *stage == PLAIN_STAGE).is_some() {}
    }

    /// The largest step, in millionths, that divides `step` and every time in a rule.
    pub(in crate::shop) fn tick(&self, step: i64) -> Result<i64, InstanceError> {
        let Self { jobs, stages, setups, transfers, breaks } = self;
        let waits = || stages.iter().filter_map(|stage| stage.max_wait);
        let durations = (setups.iter().flat_map(SetupTable::all_times))
            .chain(transfers.iter().filter_map(|transfer| transfer.time))
            .chain(waits());
        let moments = (breaks.iter().flat_map(|it| [it.start, it.end].into_iter().chain(it.every)))
            .chain(jobs.iter().map(|job| job.release));
        let step = divide(step, durations, limits::TIME, "for a setup, a transfer or a wait")?;
        let step = divide(step, moments, limits::TOTAL_WORK, "for a release or a break")?;
        if breaks.is_empty() || waits().next().is_none() {
            return Ok(step);
        }
        // An operation may now have to end just after a break, and there is no earliest such end.
        // So time moves in units of the shop's last decimal.
        let units = (0..=limits::DECIMALS).map(|decimals| 10_i64.pow(decimals));
        Ok(units.rev().find(|unit| step % unit == 0).unwrap_or(1))
    }
}

/// The largest step that divides `step` and these times, none of which may pass the limit.
fn divide(
    step: i64,
    times: impl Iterator<Item = Time>,
    limit: i64,
    what: &'static str,
) -> Result<i64, InstanceError> {
    let next =
        |(step, most): (i64, Time), time: Time| (gcd(time.millionths(), step), most.max(time));
    let (step, most) = times.fold((step, Time::ZERO), next);
    within(whole_units(most.millionths().into()), limit, what)?;
    Ok(step)
}
