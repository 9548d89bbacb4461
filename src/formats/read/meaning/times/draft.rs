//! What every layout is read into, and the meaning of its empty cells, zeros and repeats.

use crate::formats::read::error::ReadErrorKind::{Ambiguous, Invalid};
use crate::formats::read::place::{Place};
use crate::formats::read::error::{ReadError};
use crate::formats::read::message::{quote};
use crate::formats::read::options::{ReadOptions, Zero};
use crate::formats::read::{limits};
use super::{order};
use crate::shop::{Instance, Time};

/// A shop as a file states it, not yet validated.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub jobs: Vec<String>,
    /// In the order in which jobs visit them, once [`Draft::reorder`] has been called.
    pub stages: Vec<String>,
    pub machines: Vec<Machine>,
    pub entries: Vec<Entry>,
    /// Places are cells of a sheet, not lines of a text.
    pub in_sheet: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub stage: usize,
    pub name: String,
}

/// What one cell says about a job and a machine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub job: u32,
    pub machine: u32,
    /// `None` if the machine cannot do the job.
    pub time: Option<Time>,
    pub place: Place,
}

impl Entry {
    pub fn is_positive(&self) -> bool {
        self.time > Some(Time::ZERO)
    }
}

/// `J1`, `J2` and so on.
pub(crate) fn numbered(prefix: &str, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{prefix}{number}")).collect()
}

impl Draft {
    pub fn stage_of(&self, entry: &Entry) -> usize {
        self.machines[entry.machine as usize].stage
    }

    /// The number of machines at each stage.
    pub fn widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.stages.len()];
        self.machines.iter().for_each(|machine| widths[machine.stage] += 1);
        widths
    }

    /// Puts the stages in this order.
    pub fn reorder(&mut self, order: &[usize]) {
        let position = order::positions(order);
        self.stages = order.iter().map(|&old| std::mem::take(&mut self.stages[old])).collect();
        self.machines.iter_mut().for_each(|machine| machine.stage = position[machine.stage]);
    }

    /// Replaces each stage's one machine by so many identical ones.
    pub fn multiply(&mut self, widths: &[usize]) -> Result<(), ReadError> {
        let total = widths.iter().fold(0_usize, |sum, &width| sum.saturating_add(width));
        limits::MACHINES.check(total)?;
        limits::TIMES
            .check(total * self.jobs.len().max(self.entries.len() / widths.len().max(1)))?;
        let (mut machines, mut ranges) = (Vec::new(), Vec::new());
        for (stage, &width) in widths.iter().enumerate() {
            ranges.push(machines.len() as u32..(machines.len() + width) as u32);
            machines.extend(numbered("M", width).into_iter().map(|name| Machine { stage, name }));
        }
        let copies = |&entry: &Entry| {
            ranges[self.stage_of(&entry)].clone().map(move |machine| Entry { machine, ..entry })
        };
        self.entries = self.entries.iter().flat_map(copies).collect();
        self.machines = machines;
        Ok(())
    }

    pub fn finish(mut self, options: &ReadOptions) -> Result<Instance, ReadError> {
        if !options.stage_order.is_empty() {
            self.reorder(&order::given(&self.stages, &options.stage_order)?);
        }
        let mut builder = Instance::builder();
        for (index, stage) in self.stages.iter().enumerate() {
            if builder.stage(stage)? != index {
                return Err(Invalid.because(format!("two stages are called {}", quote(stage))));
            }
        }
        for machine in &self.machines {
            builder.machine(&self.stages[machine.stage], &machine.name)?;
        }
        let entries = std::mem::take(&mut self.entries);
        let entries = self.sorted(entries);
        self.check_repeats(&entries)?;
        for of_job in entries.chunk_by(|a, b| a.job == b.job) {
            let job = &self.jobs[of_job[0].job as usize];
            let job_place = of_job[0].place;
            builder.job(job).map_err(|error| ReadError::from(error).at(job_place))?;
            let mut is_idle = true;
            for operation in of_job.chunk_by(|a, b| self.stage_of(a) == self.stage_of(b)) {
                if self.is_skipped(operation, options.zero)? {
                    continue;
                }
                for entry in operation {
                    let Some(time) = entry.time.filter(|_| entry.is_positive()) else { continue };
                    let Machine { stage, name } = &self.machines[entry.machine as usize];
                    builder
                        .add(job, &self.stages[*stage], name, time)
                        .map_err(|error| ReadError::from(error).at(entry.place))?;
                    is_idle = false;
                }
            }
            if is_idle {
                let cause = format!("job {} has no time on any machine", quote(job));
                return Err(Invalid.because(cause).at(job_place));
            }
        }
        Ok(builder.build()?)
    }

    /// By job, stage and machine.
    pub fn sorted(&self, mut entries: Vec<Entry>) -> Vec<Entry> {
        entries.sort_unstable_by_key(|e| (e.job, self.stage_of(e), e.machine, e.place));
        entries
    }

    pub fn check_repeats(&self, sorted: &[Entry]) -> Result<(), ReadError> {
        let differ =
            |a: &Entry, b: &Entry| (a.job, a.machine) == (b.job, b.machine) && a.time != b.time;
        let Some([first, second]) = sorted.windows(2).find(|pair| differ(&pair[0], &pair[1]))
        else {
            return Ok(());
        };
        let shown = |entry: &Entry| entry.time.map_or("none".into(), |time| format!("\"{time}\""));
        let cause = format!(
            "{} has two times: {} here, and {} at {}",
            self.describe(second),
            shown(second),
            shown(first),
            first.place.describe(self.in_sheet),
        );
        Err(Invalid.because(cause).at(second.place))
    }

    fn is_skipped(&self, operation: &[Entry], zero: Option<Zero>) -> Result<bool, ReadError> {
        if !operation.iter().any(Entry::is_positive) {
            return Ok(true);
        }
        match (operation.iter().find(|entry| entry.time == Some(Time::ZERO)), zero) {
            (None, _) | (_, Some(Zero::Ineligible)) => Ok(false),
            (_, Some(Zero::Skip)) => Ok(true),
            (Some(entry), None) => Err(Ambiguous
                .because(format!(
                    "{} has the time \"0\", beside positive times at that stage: give --zero \
                     ineligible if the machine cannot do the job, or --zero skip if the job skips \
                     the stage",
                    self.describe(entry)
                ))
                .at(entry.place)),
        }
    }

    fn describe(&self, entry: &Entry) -> String {
        let Machine { stage, name } = &self.machines[entry.machine as usize];
        let (job, stage) = (&self.jobs[entry.job as usize], &self.stages[*stage]);
        format!("job {} on machine {} of stage {}", quote(job), quote(name), quote(stage))
    }
}
