//! Setups: the time to change a machine over from one job to the next.

use std::collections::{HashMap, HashSet};

use super::naming::{Entry, Naming};
use crate::shop::error::{check_name, count_within};
use crate::shop::{InstanceError, RuleError, Tick, Time, limits};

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

    fn validate(&self, entry: Entry, of_jobs: &[&str]) -> Result<(), InstanceError> {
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

/// A value for each change from one kind of job to another. Kind 0 is the start of time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Changes<T> {
    /// A row for each kind that is changed to. It has a cell for each kind before; or, if only the
    /// kind that comes matters, one for the start and one for any other kind.
    cells: Vec<T>,
    width: u32,
    by_pair: bool,
    none: T,
}

impl<T: Copy> Changes<T> {
    #[inline(always)]
    pub fn get(&self, from: u32, to: u32) -> T {
        match self.by_pair {
            true => self.cells[(to * self.width + from) as usize],
            false if from == to => self.none,
            false => self.cells[(2 * to + from.min(1)) as usize],
        }
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U) -> Changes<U> {
        let cells = self.cells.iter().map(|&cell| change(cell)).collect();
        Changes { cells, width: self.width, by_pair: self.by_pair, none: change(self.none) }
    }

    /// The table of a machine with no setups, whose jobs are all of kind 0.
    pub fn constant(none: T) -> Self {
        Self { cells: vec![none], width: 0, by_pair: true, none }
    }
}

/// One machine's setups.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Setups {
    /// By job: 1 if its family is not listed, and from 2 for those that are. A last 0 follows, for
    /// the start of time.
    pub kinds: Vec<u32>,
    pub times: Changes<Tick>,
    /// By kind: the longest setup before it, and the least after any other job.
    longest: Vec<Tick>,
    least: Vec<Tick>,
    pub needs_job: bool,
}

impl Setups {
    fn new(table: &SetupTable, families: &[&str], naming: &Naming) -> Self {
        let places: HashMap<&str, usize> =
            table.families.iter().map(String::as_str).zip(0..).collect();
        // For each kind from 2 on, its place in the table.
        let (mut listed, mut known) = (Vec::new(), HashMap::new());
        let kind = |family: &&str| {
            places.get(family).map_or(1, |&place| {
                *known.entry(place).or_insert_with(|| {
                    listed.push(place);
                    listed.len() as u32 + 1
                })
            })
        };
        let kinds: Vec<u32> = families.iter().map(kind).chain([0]).collect();
        let by_pair = matches!(table.times, SetupTimes::ByPair(_));
        let width = if by_pair { listed.len() + 2 } else { 2 };
        let mut cells = vec![0; 2 * width];
        for &to in &listed {
            let first = table.first.as_ref().map(|first| naming.ticks(first[to]));
            match &table.times {
                SetupTimes::ByPair(rows) => {
                    cells.extend([first.unwrap_or(0), 0]);
                    cells.extend(listed.iter().map(|&from| naming.ticks(rows[from][to])));
                }
                SetupTimes::ByFamily(times) => {
                    let time = naming.ticks(times[to]);
                    cells.extend([first.unwrap_or(time), time]);
                }
            }
        }
        let longest: Vec<Tick> =
            cells.chunks(width).map(|row| row.iter().fold(0, |a, &b| b.max(a))).collect();
        let times = Changes { cells, width: width as u32, by_pair, none: 0 };
        let mut counts = vec![0; longest.len()];
        kinds[..families.len()].iter().for_each(|&kind| counts[kind as usize] += 1);
        let least = |to: u32| {
            let has_a_job = |&from: &u32| counts[from as usize] > usize::from(from == to);
            let setups = [to].into_iter().chain(1..counts.len() as u32).filter(has_a_job);
            // A list has one time for all other kinds.
            let setups = setups.take(if by_pair { usize::MAX } else { 1 });
            setups.map(|from| times.get(from, to)).min().unwrap_or(0)
        };
        let least = (0..counts.len() as u32).map(least).collect();
        Self { kinds, times, longest, least, needs_job: table.needs_job }
    }

    /// The setup for job `j` after job `before`, or as the machine's first.
    pub fn between(&self, before: Option<usize>, j: usize) -> Tick {
        self.times.get(before.map_or(0, |before| self.kinds[before]), self.kinds[j])
    }

    pub fn longest_before(&self, j: usize) -> Tick {
        self.longest[self.kinds[j] as usize]
    }

    /// The least setup for job `j`, unless it is its machine's first.
    pub fn least_after_a_job(&self, j: usize) -> Tick {
        self.least[self.kinds[j] as usize]
    }

    /// The least setup for job `j`.
    pub fn least_before(&self, j: usize) -> Tick {
        self.least_after_a_job(j).min(self.between(None, j))
    }
}

/// All machines' setups. Equal tables are kept once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SetupTables {
    tables: Vec<Setups>,
    /// By stage and machine.
    numbers: Vec<Vec<Option<usize>>>,
}

impl SetupTables {
    pub(super) fn new(
        stated: &[SetupTable],
        families: &[&str],
        naming: &Naming,
    ) -> Result<Self, InstanceError> {
        let size = stated.iter().map(|table| table.all_times().count()).sum();
        count_within(size, limits::SETUP_TIMES, "setup times")?;
        count_within(stated.len(), 2 * limits::MACHINES, "setup tables")?;
        let mut holding: Vec<_> =
            naming.machines.iter().map(|names| vec![None; names.list.len()]).collect();
        for (index, table) in stated.iter().enumerate() {
            let entry = Entry("setup table", index + 1);
            let i = naming.stage(entry, &table.stage)?;
            table.validate(entry, families)?;
            let Some(machines) = &table.machines else {
                holding[i].fill(Some(index));
                continue;
            };
            for name in machines {
                let unknown = || entry.unknown("machine", name, Some(&table.stage));
                holding[i][naming.machines[i].find(name).ok_or_else(unknown)?] = Some(index);
            }
        }
        let (mut distinct, mut made) = (HashMap::new(), HashMap::new());
        for number in holding.iter_mut().flatten() {
            *number = number.and_then(|index| {
                *made.entry(index).or_insert_with(|| {
                    let (setups, next) =
                        (Setups::new(&stated[index], families, naming), distinct.len());
                    let takes_time = setups.longest.iter().any(|&time| time > 0);
                    takes_time.then(|| *distinct.entry(setups).or_insert(next))
                })
            });
        }
        let mut tables: Vec<(Setups, usize)> = distinct.into_iter().collect();
        tables.sort_by_key(|&(_, number)| number);
        Ok(Self { tables: tables.into_iter().map(|(table, _)| table).collect(), numbers: holding })
    }

    pub fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    pub fn tables(&self) -> &[Setups] {
        &self.tables
    }

    /// Which of the tables holds for machine `k` of stage `i`.
    pub fn number(&self, i: usize, k: usize) -> Option<usize> {
        self.numbers.get(i)?[k]
    }

    pub fn of(&self, i: usize, k: usize) -> Option<&Setups> {
        self.number(i, k).map(|number| &self.tables[number])
    }

    /// Job `j`'s kind in each table.
    pub fn kinds(&self, j: usize) -> Vec<u32> {
        self.tables.iter().map(|table| table.kinds[j]).collect()
    }
}
