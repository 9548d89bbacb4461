//! The rules as the solvers see them. A rule that can bind no schedule is left out.

use std::hash::Hash;

use super::breaks::Calendars;
use super::setups::SetupTables;
use super::transfers::Trips;
use super::{Naming, Past, Rule, Rules};
use crate::shop::error::within;
use crate::shop::{InstanceError, NEVER, Tick, Time, limits};

/// What holds at one stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stage {
    pub max_wait: Option<Tick>,
    pub buffer: Option<usize>,
    pub pause: bool,
}

const PLAIN: Stage = Stage { max_wait: None, buffer: None, pause: true };

/// The default has no rule, and suits a shop of any size.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TickRules {
    releases: Vec<Tick>,
    stages: Vec<Stage>,
    pub setups: SetupTables,
    pub trips: Trips,
    pub calendars: Calendars,
    /// Only in a shop that is planned again.
    pub past: Option<Past>,
    /// The latest end that a result can hold.
    last: Option<Tick>,
}

impl Rules {
    /// Validates the rules. `visits` says whether job `j` visits stage `i`.
    pub(in crate::shop) fn in_ticks(
        &self,
        naming: &Naming,
        visits: &dyn Fn(usize, usize) -> bool,
    ) -> Result<TickRules, InstanceError> {
        if self.is_empty() {
            return Ok(TickRules::default());
        }
        let (jobs, stages) = (naming.jobs.list.len(), naming.stages.list.len());
        let families: Vec<&str> = (naming.jobs.iter().enumerate())
            .map(|(j, name)| self.job(j).family.as_deref().unwrap_or(name))
            .collect();
        let mut releases: Vec<Tick> =
            (0..jobs).map(|j| naming.ticks(self.job(j).release)).collect();
        while releases.pop_if(|release| *release == 0).is_some() {}

        let last_stages: Vec<_> = (0..jobs).map(|j| (0..stages).rfind(|&i| visits(i, j))).collect();
        let stage = |i: usize| {
            let going_on = (0..jobs).filter(|&j| visits(i, j) && last_stages[j] != Some(i)).count();
            let stated = self.stage(i);
            let max_wait = stated.max_wait.filter(|_| going_on > 0).map(|it| naming.ticks(it));
            // A job that may not wait needs no buffer.
            let buffer = stated.buffer.filter(|&room| room < going_on && max_wait != Some(0));
            Stage { max_wait, buffer, pause: stated.pause }
        };

        let latest_break = self.breaks.iter().map(|it| it.end.max(it.every.unwrap_or_default()));
        within(
            naming.ticks(latest_break.max().unwrap_or_default()).into(),
            limits::TOTAL_STEPS,
            "for a break, counted in the shop's last decimal: use fewer decimals",
        )?;
        let units_to_ticks = Time::from(1).millionths() * limits::TOTAL_WORK / naming.tick;
        Ok(TickRules {
            releases,
            stages: (0..stages).map(stage).collect(),
            setups: SetupTables::new(&self.setups, &families, naming)?,
            trips: Trips::new(&self.transfers, &self.setups, &families, naming, visits)?,
            calendars: Calendars::new(&self.breaks, naming)?,
            past: None,
            last: Some(units_to_ticks.min(limits::TOTAL_STEPS)),
        })
    }
}

impl TickRules {
    pub fn has(&self, rule: Rule) -> bool {
        match rule {
            Rule::Releases => !self.releases.is_empty(),
            Rule::Setups => !self.setups.is_empty(),
            Rule::Transfers => !self.trips.is_empty(),
            Rule::Waits => self.stages.iter().any(|stage| stage.max_wait.is_some()),
            Rule::Buffers => self.stages.iter().any(|stage| stage.buffer.is_some()),
            Rule::Breaks => !self.calendars.is_empty(),
        }
    }

    /// Whether this is a textbook shop.
    pub fn is_empty(&self) -> bool {
        self.past.is_none()
            && (self.last.is_none() || !Rule::ALL.iter().any(|&rule| self.has(rule)))
    }

    /// Whether a later stage can hold up an earlier one.
    pub fn looks_back(&self) -> bool {
        self.has(Rule::Waits) || self.has(Rule::Buffers)
    }

    /// Whether finer steps of time could allow a better schedule. An operation may have to end just
    /// after a break, so that its job does not wait too long, and there is no earliest such end.
    pub fn steps_matter(&self) -> bool {
        let stretches = |(i, stage): (usize, &Stage)| {
            stage.max_wait.is_some() && stage.pause && self.calendars.any_at(i)
        };
        self.stages.iter().enumerate().any(stretches)
    }

    pub fn release(&self, j: usize) -> Tick {
        self.releases.get(j).copied().unwrap_or(0)
    }

    pub fn stage(&self, i: usize) -> Stage {
        self.stages.get(i).copied().unwrap_or(PLAIN)
    }

    /// The latest end that a result can hold. A plan that breaks push beyond it has no timing.
    pub fn last(&self) -> Tick {
        self.last.unwrap_or(NEVER - 1)
    }

    /// All that the rules know of a machine. Naming every field makes a new rule answer here.
    pub(in crate::shop) fn machine_traits(&self, i: usize, k: usize) -> impl Eq + Hash {
        let Self { releases: _, stages: _, setups, trips, calendars, past, last: _ } = self;
        let opens = past.as_ref().map(|past| past.opens[i][k]);
        (setups.number(i, k), trips.of_machine(i, k), calendars.number(i, k), opens)
    }

    /// All that the rules know of a job.
    pub(in crate::shop) fn job_traits(&self, j: usize, jobs: usize) -> impl Eq + Hash {
        let Self { releases: _, stages: _, setups, trips, calendars: _, past, last: _ } = self;
        let kept: Vec<_> =
            past.iter().flat_map(|past| past.kept[j..].iter().step_by(jobs)).collect();
        (self.release(j), setups.kinds(j), trips.kind(j), kept)
    }
}
