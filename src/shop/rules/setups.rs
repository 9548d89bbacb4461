//! Setups as the solvers see them.

use std::collections::HashMap;

use super::naming::{Entry, Naming};
use super::{SetupTable, SetupTimes};
use crate::shop::error::count_within;
use crate::shop::{InstanceError, Tick, limits};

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
