//! A machine as the check of a certificate sees it: its prices, its least setups and its breaks.

use std::collections::HashMap;
use std::rc::Rc;

use super::runs::Runs;
use super::size::{holds, repeats};
use crate::shop::{Instance, SetupTable, SetupTimes};

/// Time in cells. A moment `t` lies in cell `⌊t / width⌋`.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub width: i64,
    /// Every moment of a schedule is a multiple of this.
    pub finest: i64,
    /// No route ends after this moment, which lies in the cell `last`.
    pub horizon: i64,
    pub last: usize,
}

/// What is sure of one job's setup, whichever job comes before it.
#[derive(Clone, Copy, Default)]
pub(super) struct Setup {
    pub least: i64,
    /// The least after another job. If there is none, the machine is idle for as long.
    pub reserved: i64,
    /// Whether the job may have to be there for a setup.
    pub needs_job: bool,
}

/// Working time from `open` to `close`, with the work that can be done before it.
#[derive(Clone, Copy)]
struct Shift {
    open: i64,
    close: i64,
    before: i64,
}

pub(super) struct Machine<'a> {
    pub name: &'a str,
    /// The sum of the prices before each cell.
    pub sums: Vec<i128>,
    /// Only if it has prices by family, or tolls.
    pub runs: Option<Runs<'a>>,
    pub table: Option<&'a SetupTable>,
    /// By job; empty if there are none.
    setups: Rc<[Setup]>,
    /// The first opens at 0 and may be empty, and the last closes at the horizon or later.
    shifts: Vec<Shift>,
    pauses: bool,
}

/// Each stage's machines. `price` is given a stage, a machine and a cell.
pub(super) fn machines<'a>(
    instance: &'a Instance,
    grid: Grid,
    price: impl Fn(usize, usize, usize) -> u64,
) -> Vec<Vec<Machine<'a>>> {
    let (mut stages, mut known) = (Vec::new(), HashMap::new());
    for (i, stage) in instance.stages().enumerate() {
        let tables = instance.rules().setups();
        let machine = |(k, name): (usize, &'a str)| {
            let mut sums = vec![0; grid.last + 1];
            (0..grid.last).for_each(|at| sums[at + 1] = sums[at] + i128::from(price(i, k, at)));
            let names = |machines: &Vec<String>| machines.iter().any(|it| it == name);
            let fits =
                |it: &SetupTable| it.stage == stage && it.machines.as_ref().is_none_or(names);
            let number = tables.iter().rposition(fits);
            let setups = number.map_or_else(Rc::default, |number| {
                Rc::clone(known.entry(number).or_insert_with(|| setups(instance, &tables[number])))
            });
            let shifts = shifts(instance, stage, name, grid.horizon);
            let (table, pauses) = (number.map(|it| &tables[it]), instance.rules().stage(i).pause);
            Machine { name, sums, runs: None, table, setups, shifts, pauses }
        };
        stages.push(instance.machines(i).enumerate().map(machine).collect());
    }
    stages
}

fn setups(instance: &Instance, table: &SetupTable) -> Rc<[Setup]> {
    let places: HashMap<&str, usize> = table.families.iter().map(String::as_str).zip(0..).collect();
    let jobs = instance.jobs().len();
    let of_job: Vec<_> = (0..jobs).map(|j| places.get(instance.family(j)?).copied()).collect();
    let mut counts = vec![0; table.families.len()];
    of_job.iter().flatten().for_each(|&place| counts[place] += 1);
    let has_unlisted = of_job.contains(&None);
    let of_family = |to: usize| {
        let (first, after): (i64, Vec<i64>) = match &table.times {
            SetupTimes::ByFamily(times) => {
                let time = times[to].millionths();
                let after = [(counts[to] > 1).then_some(0), (jobs > counts[to]).then_some(time)];
                (time, after.into_iter().flatten().collect())
            }
            SetupTimes::ByPair(rows) => {
                let others = (0..rows.len()).filter(|&from| counts[from] > usize::from(from == to));
                let after = others.map(|from| rows[from][to].millionths());
                (0, after.chain(has_unlisted.then_some(0)).collect())
            }
        };
        let first = table.first.as_ref().map_or(first, |first| first[to].millionths());
        let reserved = after.iter().copied().min().unwrap_or(first);
        let takes_time = first > 0 || after.iter().any(|&time| time > 0);
        Setup { least: reserved.min(first), reserved, needs_job: table.needs_job && takes_time }
    };
    let by_family: Vec<Setup> = (0..counts.len()).map(of_family).collect();
    of_job.iter().map(|place| place.map_or_else(Setup::default, |to| by_family[to])).collect()
}

fn shifts(instance: &Instance, stage: &str, machine: &str, horizon: i64) -> Vec<Shift> {
    let mut breaks = Vec::new();
    for rest in instance.rules().breaks().iter().filter(|rest| holds(rest, stage, machine)) {
        let period = rest.every.unwrap_or_default().millionths();
        let times = |n| [rest.start, rest.end].map(|time| time.millionths() + n * period);
        breaks.extend((0..repeats(rest, horizon)).map(times));
    }
    breaks.sort_unstable();
    let (mut shifts, mut open, mut before) = (Vec::new(), 0, 0);
    for [start, end] in breaks.into_iter().chain([[horizon; 2]]) {
        if start > open || shifts.is_empty() {
            shifts.push(Shift { open, close: start, before });
            before += start - open;
        }
        open = open.max(end);
    }
    shifts
}

impl Machine<'_> {
    pub fn setup(&self, job: usize) -> Setup {
        self.setups.get(job).copied().unwrap_or_default()
    }

    /// The working time up to the horizon.
    pub fn worked(&self) -> i64 {
        self.shifts.last().map_or(0, |it| it.before + it.close - it.open)
    }

    /// Whether it has a break before this horizon.
    pub fn rests(&self, horizon: i64) -> bool {
        self.shifts[0].close < horizon
    }

    /// The last moment at which no more than `work` is done.
    pub fn resume(&self, work: i64) -> i64 {
        let shift = self.shifts[self.shifts.partition_point(|it| it.before <= work) - 1];
        shift.open + work - shift.before
    }

    /// The work done before the start of the last operation of this length that ends from `earliest`
    /// to `latest`, if any can.
    pub fn last_start(&self, [earliest, latest]: [i64; 2], time: i64) -> Option<i64> {
        let begun = &self.shifts[..self.shifts.partition_point(|it| it.open < latest)];
        let ends = begun.iter().rev().map(|shift| (shift, shift.close.min(latest)));
        let mut ends = ends.take_while(|&(_, end)| end >= earliest);
        let (shift, end) = ends.find(|(shift, end)| self.pauses || end - shift.open >= time)?;
        Some(shift.before + end - shift.open - time).filter(|&work| work >= 0)
    }
}
