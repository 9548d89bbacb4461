//! Transfers: the time between a job's leaving one stage and its reaching the next.

use std::collections::{HashMap, HashSet};

use super::SetupTable;
use super::naming::{Entry, Naming};
use crate::shop::error::count_within;
use crate::shop::{InstanceError, NEVER, Tick, Time, limits};

/// Clock time for transport, cooling or drying. It holds for each trip that fits all that it names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Transfer {
    /// The family of the job.
    pub family: Option<String>,
    /// The stage that the job leaves.
    pub from_stage: Option<String>,
    /// The machine that it leaves.
    pub from_machine: Option<String>,
    /// The next stage that it visits.
    pub to_stage: Option<String>,
    /// Its machine there.
    pub to_machine: Option<String>,
    /// The time; `None` if the job cannot go that way.
    pub time: Option<Time>,
}

impl Transfer {
    /// Every trip takes this long, until the methods below narrow it down.
    pub fn taking(time: Time) -> Self {
        Self { time: Some(time), ..Self::closed() }
    }

    /// No job can go this way.
    pub fn closed() -> Self {
        Self {
            family: None,
            from_stage: None,
            from_machine: None,
            to_stage: None,
            to_machine: None,
            time: None,
        }
    }

    /// Only for jobs of this family.
    pub fn for_family(self, name: impl Into<String>) -> Self {
        Self { family: Some(name.into()), ..self }
    }

    /// Only for trips from this stage.
    pub fn from_stage(self, name: impl Into<String>) -> Self {
        Self { from_stage: Some(name.into()), ..self }
    }

    /// Only for trips from a machine of this name.
    pub fn from_machine(self, name: impl Into<String>) -> Self {
        Self { from_machine: Some(name.into()), ..self }
    }

    /// Only for trips to this stage.
    pub fn to_stage(self, name: impl Into<String>) -> Self {
        Self { to_stage: Some(name.into()), ..self }
    }

    /// Only for trips to a machine of this name.
    pub fn to_machine(self, name: impl Into<String>) -> Self {
        Self { to_machine: Some(name.into()), ..self }
    }
}

/// Where [`Trips::times`] holds the times between the machines of two stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Trip {
    offset: u32,
    /// Both are 0 if the machines do not matter.
    strides: (u32, u32),
    /// The longest time of any open way.
    pub longest: Tick,
}

impl Trip {
    #[inline(always)]
    pub fn at(self, from: usize, to: usize) -> usize {
        self.offset as usize + from * self.strides.0 as usize + to * self.strides.1 as usize
    }

    pub fn depends_on_machines(self) -> bool {
        self.strides != (0, 0)
    }
}

/// A family that some transfer names, and the two stages. In a key, `None` fits all.
type Key = (Option<u32>, Option<usize>, Option<usize>);

/// Every job's trips.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Trips {
    /// The first is 0. A closed way takes [`NEVER`].
    times: Vec<Tick>,
    /// Each with its two stages, and how many machines they have.
    trips: Vec<(Trip, [(usize, usize); 2])>,
    /// By operation, the trip that leads to it. Empty if no trip takes time.
    numbers: Vec<u32>,
    /// By job: its family, if a transfer names that.
    kinds: Vec<Option<u32>>,
}

impl Default for Trips {
    fn default() -> Self {
        let trips = vec![Default::default()];
        Self { times: vec![0], trips, numbers: Vec::new(), kinds: Vec::new() }
    }
}

impl Trips {
    pub(super) fn new(
        stated: &[Transfer],
        setups: &[SetupTable],
        families: &[&str],
        naming: &Naming,
        visits: &dyn Fn(usize, usize) -> bool,
    ) -> Result<Self, InstanceError> {
        count_within(stated.len(), limits::TRANSFERS, "transfers")?;
        let mut all = Self::default();
        if stated.is_empty() {
            return Ok(all);
        }
        let listed = setups.iter().flat_map(|table| &table.families).map(String::as_str);
        let known: HashSet<&str> = families.iter().copied().chain(listed).collect();
        let (mut named, mut by_key) = (HashMap::new(), HashMap::<Key, Vec<usize>>::new());
        for (index, it) in stated.iter().enumerate() {
            let entry = Entry("transfer", index + 1);
            let from = naming.place(entry, it.from_stage.as_deref(), it.from_machine.as_deref())?;
            let to = naming.place(entry, it.to_stage.as_deref(), it.to_machine.as_deref())?;
            if let Some(name) = it.family.as_deref().filter(|name| !known.contains(name)) {
                return Err(entry.unknown("family", name, None).into());
            }
            let next = named.len() as u32;
            let family = it.family.as_deref().map(|name| *named.entry(name).or_insert(next));
            by_key.entry((family, from, to)).or_default().push(index);
        }

        let (jobs, stages) = (families.len(), naming.stages.list.len());
        all.kinds = families.iter().map(|family| named.get(family).copied()).collect();
        all.numbers = vec![0; jobs * stages];
        let mut made = HashMap::new();
        for j in 0..jobs {
            let route = || (0..stages).filter(|&i| visits(i, j));
            for (from, to) in route().zip(route().skip(1)) {
                let (kind, next) = (all.kinds[j], all.trips.len() as u32);
                all.numbers[to * jobs + j] = *made.entry((kind, from, to)).or_insert(next);
                if all.numbers[to * jobs + j] == next {
                    let fitting =
                        fitting(&by_key, kind, from, to).into_iter().map(|at| &stated[at]);
                    all.add(fitting, [from, to], naming)?;
                }
            }
        }
        Ok(if all.times.iter().all(|&time| time == 0) { Self::default() } else { all })
    }

    /// Adds the trip between two stages that these transfers describe.
    fn add<'a>(
        &mut self,
        fitting: impl Iterator<Item = &'a Transfer> + Clone,
        stages: [usize; 2],
        naming: &Naming,
    ) -> Result<(), InstanceError> {
        let [from, to] = stages.map(|i| &naming.machines[i]);
        let by_machine =
            fitting.clone().any(|it| it.from_machine.is_some() || it.to_machine.is_some());
        let [rows, columns] = [from, to].map(|it| if by_machine { it.list.len() } else { 1 });
        let offset = self.times.len();
        count_within(offset + rows * columns, limits::TRIPS, "different trips")?;
        self.times.resize(offset + rows * columns, 0);
        let cells = &mut self.times[offset..];
        for it in fitting {
            let one = |found: Option<usize>| found.map_or(0..0, |k| k..k + 1);
            let starts = it.from_machine.as_ref().map_or(0..rows, |name| one(from.find(name)));
            let ends = it.to_machine.as_ref().map_or(0..columns, |name| one(to.find(name)));
            let time = it.time.map_or(NEVER, |time| naming.ticks(time));
            starts.for_each(|row| cells[row * columns..][ends.clone()].fill(time));
        }
        let longest = cells.iter().copied().filter(|&time| time < NEVER).max().unwrap_or(0);
        let mut strides = (columns as u32, 1);
        if cells.iter().all(|&time| time == cells[0]) {
            self.times.truncate(offset + 1);
            strides = (0, 0);
        }
        let ends = stages.map(|i| (i, naming.machines[i].list.len()));
        self.trips.push((Trip { offset: offset as u32, strides, longest }, ends));
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    pub fn times(&self) -> &[Tick] {
        &self.times
    }

    pub fn has_closed_way(&self) -> bool {
        self.times.contains(&NEVER)
    }

    /// The trip that leads to an operation. That to a job's first takes no time.
    pub fn to(&self, op: usize) -> Trip {
        self.trips[self.numbers.get(op).map_or(0, |&number| number as usize)].0
    }

    pub(super) fn kind(&self, j: usize) -> Option<u32> {
        *self.kinds.get(j)?
    }

    /// The times of all trips to and from machine `k` of stage `i`, where machines matter.
    pub(super) fn of_machine(&self, i: usize, k: usize) -> Vec<Tick> {
        let mut times = Vec::new();
        for &(trip, [from, to]) in self.trips.iter().filter(|it| it.0.depends_on_machines()) {
            if from.0 == i {
                times.extend((0..to.1).map(|other| self.times[trip.at(k, other)]));
            } else if to.0 == i {
                times.extend((0..from.1).map(|other| self.times[trip.at(other, k)]));
            }
        }
        times
    }
}

/// The numbers of the transfers that fit a trip, but for its machines, in their order.
fn fitting(
    by_key: &HashMap<Key, Vec<usize>>,
    kind: Option<u32>,
    from: usize,
    to: usize,
) -> Vec<usize> {
    let mut numbers = Vec::new();
    for family in kind.map(Some).into_iter().chain([None]) {
        for (from, to) in
            [(Some(from), Some(to)), (Some(from), None), (None, Some(to)), (None, None)]
        {
            numbers.extend(by_key.get(&(family, from, to)).into_iter().flatten());
        }
    }
    numbers.sort_unstable();
    numbers
}
