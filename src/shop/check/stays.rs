//! What follows from a schedule's starts and ends: setups begin as late as they can, and jobs stay
//! on their machines as long as they can. Times are in millionths.

use std::collections::{HashMap, HashSet};

use super::clock::Clock;
use crate::shop::{Instance, Operation, SetupTable, SetupTimes, Time, Transfer};

/// An operation whose job, stage and machine are known.
#[derive(Clone, Copy)]
pub(in crate::shop) struct Placed<'a> {
    pub op: &'a Operation,
    pub job: usize,
    pub stage: usize,
    pub machine: usize,
}

impl Placed<'_> {
    pub fn same_machine(&self, other: &Self) -> bool {
        (self.stage, self.machine) == (other.stage, other.machine)
    }
}

/// A job's stay at a machine.
pub(in crate::shop) struct Stay<'a> {
    pub at: Placed<'a>,
    /// The machine's operation before it.
    pub after: Option<&'a Operation>,
    /// The setup's time, when it begins, and how much of it does not fit after the operation before.
    pub setup: i64,
    pub begin: i64,
    pub setup_short_by: i64,
    /// When the job must be at the machine.
    pub entry: i64,
    /// When the machine begins with its next job.
    pub needed: Option<i64>,
    /// The job's next stay, and the transfer to it; no time if that way is closed.
    pub onward: Option<(usize, Option<i64>)>,
}

impl Stay<'_> {
    /// When the job sets out for its next stage, if it has one and the way is open.
    pub fn departure(&self, all: &[Stay]) -> Option<i64> {
        let (next, transfer) = self.onward?;
        Some(all[next].entry - transfer?)
    }
}

/// The stays of operations that are sorted by machine and start, in that order.
pub(in crate::shop) fn stays<'a>(instance: &Instance, placed: &[Placed<'a>]) -> Vec<Stay<'a>> {
    let mut stays: Vec<Stay> = Vec::with_capacity(placed.len());
    for queue in placed.chunk_by(Placed::same_machine) {
        let (stage, machine) = (queue[0].op.stage(), queue[0].op.machine());
        let (clock, table) =
            (Clock::new(instance, stage, machine), Table::of(instance, stage, machine));
        let mut before: Option<Placed> = None;
        for &at in queue {
            let families = (before.and_then(|it| instance.family(it.job)), instance.family(at.job));
            let setup = table.as_ref().and_then(|table| table.setup(families.0, families.1?));
            let (setup, start) = (setup.map_or(0, Time::millionths), at.op.start().millionths());
            let free = before.map_or(0, |it| it.op.end().millionths());
            let (begin, setup_short_by) = clock.backward(start, setup, free);
            if let Some(last) = stays.last_mut().filter(|_| before.is_some()) {
                last.needed = Some(begin);
            }
            let entry =
                if table.as_ref().is_some_and(|it| it.table.needs_job) { begin } else { start };
            let after = before.replace(at).map(|it| it.op);
            stays.push(Stay {
                at,
                after,
                setup,
                begin,
                setup_short_by,
                entry,
                needed: None,
                onward: None,
            });
        }
    }

    let transfers = Transfers::new(instance.rules().transfers());
    let mut by_job: Vec<usize> = (0..stays.len()).collect();
    by_job.sort_by_key(|&index| (stays[index].at.job, stays[index].at.stage));
    for pair in by_job.windows(2) {
        let (from, to) = (stays[pair[0]].at, stays[pair[1]].at);
        if from.job == to.job && !(from.stage + 1..to.stage).any(|i| instance.visits(from.job, i)) {
            let family = instance.family(from.job).unwrap_or_default();
            let trip = [family, from.op.stage(), from.op.machine(), to.op.stage(), to.op.machine()];
            stays[pair[0]].onward = Some((pair[1], transfers.time(trip).map(Time::millionths)));
        }
    }
    stays
}

/// The setup table that holds for a machine, with each family's place in it.
struct Table<'a> {
    table: &'a SetupTable,
    places: HashMap<&'a str, usize>,
}

impl<'a> Table<'a> {
    fn of(instance: &'a Instance, stage: &str, machine: &str) -> Option<Self> {
        let holds = |table: &&SetupTable| {
            let names = |machines: &Vec<String>| machines.iter().any(|name| name == machine);
            table.stage == stage && table.machines.as_ref().is_none_or(names)
        };
        let table = instance.rules().setups().iter().rfind(holds)?;
        Some(Self { table, places: table.families.iter().map(String::as_str).zip(0..).collect() })
    }

    fn setup(&self, before: Option<&str>, family: &str) -> Option<Time> {
        let to = *self.places.get(family)?;
        match (before, &self.table.first, &self.table.times) {
            (None, Some(first), _) => Some(first[to]),
            (_, _, SetupTimes::ByFamily(times)) => (before != Some(family)).then(|| times[to]),
            (_, _, SetupTimes::ByPair(rows)) => Some(rows[*self.places.get(before?)?][to]),
        }
    }
}

/// The transfers, by what they name of a trip's family, stages and machines.
pub(super) struct Transfers<'a> {
    /// The number and the time of the last transfer that names just this.
    last: HashMap<[Option<&'a str>; 5], (usize, Option<Time>)>,
    /// Which of the five each transfer names.
    forms: HashSet<[bool; 5]>,
}

impl<'a> Transfers<'a> {
    pub fn new(transfers: &'a [Transfer]) -> Self {
        let entry = |(number, it): (usize, &'a Transfer)| {
            let names =
                [&it.family, &it.from_stage, &it.from_machine, &it.to_stage, &it.to_machine];
            (names.map(Option::as_deref), (number, it.time))
        };
        let last: HashMap<_, _> = transfers.iter().enumerate().map(entry).collect();
        Self { forms: last.keys().map(|names| names.map(|name| name.is_some())).collect(), last }
    }

    pub fn time(&self, trip: [&'a str; 5]) -> Option<Time> {
        let fitting = self.forms.iter().filter_map(|form| {
            self.last.get(&std::array::from_fn(|part| form[part].then_some(trip[part])))
        });
        fitting.max().map_or(Some(Time::ZERO), |&(_, time)| time)
    }
}
