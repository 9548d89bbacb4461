//! Setups as the user states them: the time to change a machine over from one job to the next.

use std::collections::{HashMap, HashSet};

use super::naming::Entry;
use crate::shop::error::check_name;
use crate::shop::{InstanceError, RuleError, Time};

/// The times of a [`SetupTable`], in the order of its families.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetupTimes {
    /// From the row's family to the column's. The diagonal is between two jobs of one family.
    ByPair(Vec<Vec<Time>>),
    /// Each family's setup after any other family. There is none within a family.
    ByFamily(Vec<Time>),
}

/// The setups of a stage's machines. A family that it does not list has none, before or after it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct SetupTable {
    /// The stage.
    pub stage: String,
    /// The machines for which it holds, if not all of the stage's.
    pub machines: Option<Vec<String>>,
    /// The families that it lists.
    pub families: Vec<String>,
    /// The times between jobs that follow each other directly on a machine.
    pub times: SetupTimes,
    /// Each family's setup before a machine's first job. Default: none if the times are by pair,
    /// and the family's own if they are by family.
    pub first: Option<Vec<Time>>,
    /// Whether a setup can begin only once its job has arrived.
    pub needs_job: bool,
}

fn strings(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

impl SetupTable {
    /// A square table: see [`SetupTimes::ByPair`].
    pub fn by_pair(
        stage: impl Into<String>,
        families: impl IntoIterator<Item = impl Into<String>>,
        rows: Vec<Vec<Time>>,
    ) -> Self {
        Self::new(stage.into(), strings(families), SetupTimes::ByPair(rows))
    }

    /// A list: see [`SetupTimes::ByFamily`].
    pub fn by_family(
        stage: impl Into<String>,
        families: impl IntoIterator<Item = impl Into<String>>,
        times: Vec<Time>,
    ) -> Self {
        Self::new(stage.into(), strings(families), SetupTimes::ByFamily(times))
    }

    fn new(stage: String, families: Vec<String>, times: SetupTimes) -> Self {
        Self { stage, machines: None, families, times, first: None, needs_job: false }
    }

    /// Holds for these machines only.
    pub fn on_machines(self, machines: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { machines: Some(strings(machines)), ..self }
    }

    /// Each family's setup before a machine's first job.
    pub fn with_first(self, first: Vec<Time>) -> Self {
        Self { first: Some(first), ..self }
    }

    /// Whether a setup can begin only once its job has arrived. Default: it can be done ahead.
    pub fn needing_job(self, needs_job: bool) -> Self {
        Self { needs_job, ..self }
    }

    pub(super) fn all_times(&self) -> impl Iterator<Item = Time> {
        let rows = match &self.times {
            SetupTimes::ByPair(rows) => rows,
            SetupTimes::ByFamily(times) => std::slice::from_ref(times),
        };
        rows.iter().chain(&self.first).flatten().copied()
    }

    /// A table may list families that have no job, and leave out some that have. Where it does
    /// both, one may be a misspelling of the other.
    fn strays<'a>(
        &'a self,
        of_jobs: impl Iterator<Item = &'a str>,
    ) -> (Vec<&'a str>, Vec<&'a str>) {
        let listed: HashSet<&str> = self.families.iter().map(String::as_str).collect();
        let mut used = HashSet::new();
        let unlisted =
            of_jobs.filter(|&name| used.insert(name) && !listed.contains(name)).collect();
        let unused = self.families.iter().map(String::as_str).filter(|name| !used.contains(name));
        (unused.collect(), unlisted)
    }

    pub(in crate::shop) fn doubt<'a>(
        &'a self,
        number: usize,
        of_jobs: impl Iterator<Item = &'a str>,
    ) -> Option<String> {
        let (unused, unlisted) = self.strays(of_jobs);
        let (unused, unlisted) = unused.first().zip(unlisted.first())?;
        Some(format!(
            "setup table {number} lists the family {unused:?}, which no job has, but not \
             {unlisted:?}, whose jobs therefore have no setup there"
        ))
    }

    pub(super) fn validate(&self, entry: Entry, of_jobs: &[&str]) -> Result<(), InstanceError> {
        let (count, mut seen) = (self.families.len(), HashSet::new());
        for family in &self.families {
            check_name(family, "family")?;
            if !seen.insert(family) {
                return Err(entry.malformed(format!("lists the family {family:?} twice")).into());
            }
        }
        let expect = |found: usize, fault: &str, what: &str| match found == count {
            true => Ok(()),
            false => Err(entry.malformed(format!(
                "{fault}: the number of {what} is {found}, and that of families is {count}"
            ))),
        };
        match &self.times {
            SetupTimes::ByFamily(times) => {
                expect(times.len(), "does not fit its families", "times")?
            }
            SetupTimes::ByPair(rows) => {
                expect(rows.len(), "is not square", "rows")?;
                for (row, family) in rows.iter().zip(&self.families) {
                    expect(row.len(), "is not square", &format!("times after {family:?}"))?;
                }
            }
        }
        if let Some(first) = &self.first {
            expect(first.len(), "does not fit its families", "first setups")?;
        }
        if self.machines.as_ref().is_some_and(Vec::is_empty) {
            return Err(entry.malformed("has an empty list of machines").into());
        }
        Ok(self.validate_families(entry, of_jobs)?)
    }

    fn validate_families(&self, entry: Entry, of_jobs: &[&str]) -> Result<(), RuleError> {
        let (unused, unlisted) = self.strays(of_jobs.iter().copied());
        let plain = |name: &str| name.to_lowercase().split_whitespace().collect::<String>();
        let unlisted: HashMap<_, _> = unlisted.into_iter().map(|it| (plain(it), it)).collect();
        for name in &unused {
            if let Some(near) = unlisted.get(&plain(name)) {
                let fault = format!("lists the family {name:?}, but the jobs' family is {near:?}");
                return Err(entry.malformed(fault));
            }
        }
        match unused.first() {
            Some(name) if unused.len() == self.families.len() => {
                Err(entry.unknown("family", name, None))
            }
            _ => Ok(()),
        }
    }
}
