//! The least that one job pays for machines in any schedule in which it ends by the horizon.
//!
//! A job pays for a machine from the cell in which its least setup begins to that in which it ends,
//! or departs if it blocks the machine. No two jobs of a schedule pay for the same cell.

use std::collections::VecDeque;

use super::machine::{Grid, Machine};
use crate::shop::Instance;
use crate::shop::check::stays::Transfers;

/// The cost of what cannot be done. All prices together are below `2^86`.
const NO_WAY: i128 = 1 << 100;

pub(super) struct Shop<'a> {
    pub instance: &'a Instance,
    pub grid: Grid,
    pub stages: &'a [Vec<Machine<'a>>],
    pub transfers: Transfers<'a>,
    /// Whether a transfer can depend on the machines.
    pub by_machine: bool,
}

/// The least cost of departing from a machine in each cell.
struct Departures<'a> {
    /// The stage and the machine; `None` for the job's release.
    from: Option<[&'a str; 2]>,
    costs: Vec<i128>,
    /// Whether departing later can cost more.
    is_pressed: bool,
}

impl<'a> Shop<'a> {
    /// The least cost of ending by each cell; `None` where the job cannot.
    pub fn costs(&self, j: usize) -> impl Iterator<Item = Option<i128>> {
        let (instance, grid) = (self.instance, self.grid);
        let release = instance.rules().job(j).release.millionths() / grid.width;
        let costs = (0..=grid.last as i64).map(|cell| if cell < release { NO_WAY } else { 0 });
        let mut before = vec![Departures { from: None, costs: costs.collect(), is_pressed: false }];
        let mut route =
            instance.stages().enumerate().filter(|it| instance.visits(j, it.0)).peekable();
        while let Some((i, stage)) = route.next() {
            // A wait counts only where the end at the next stage tells when the job departed.
            let is_timed = route.peek().is_some_and(|&(next, _)| self.knows_entry(j, next));
            let rules = instance.rules().stage(i);
            // With waits beside breaks, the best starts could lie between two ticks.
            let wait = rules.max_wait.filter(|_| is_timed && instance.rules().breaks().is_empty());
            let wait = wait.map(|wait| wait.millionths());
            let blocks = is_timed && rules.buffer == Some(0);
            let mut after: Vec<Departures> = Vec::new();
            for (machine, time) in self.options(j, i) {
                let own = machine.runs.as_ref().and_then(|it| it.charges(instance.family(j)?, j));
                let (sums, tolls) = own.unwrap_or((&machine.sums, Vec::new()));
                let mut ends = self.ends(j, stage, (machine, sums), time, &before);
                ends.iter_mut().zip(tolls).for_each(|(cost, toll)| *cost += toll);
                let costs = self.departures(ends, wait, blocks.then_some(sums));
                match after.first_mut().filter(|_| !self.by_machine) {
                    Some(any) => any.costs.iter_mut().zip(costs).for_each(|(a, b)| *a = b.min(*a)),
                    None => {
                        let is_pressed = wait.is_some() || blocks;
                        after.push(Departures {
                            from: Some([stage, machine.name]),
                            costs,
                            is_pressed,
                        });
                    }
                }
            }
            before = after;
        }
        let least = move |cell| before.iter().map(|it| it.costs[cell]).min();
        (0..=grid.last).map(least).map(|cost| cost.filter(|&cost| cost < NO_WAY))
    }

    fn options(&self, j: usize, i: usize) -> impl Iterator<Item = (&'a Machine<'a>, i64)> {
        let timed = move |(k, machine)| Some((machine, self.instance.time(j, i, k)?.millionths()));
        self.stages[i].iter().enumerate().filter_map(timed)
    }

    fn knows_entry(&self, j: usize, i: usize) -> bool {
        let Grid { width, finest, horizon, .. } = self.grid;
        let is_plain =
            |it: &Machine| !it.setup(j).needs_job && (width == finest || !it.rests(horizon));
        self.options(j, i).all(|(machine, _)| is_plain(machine))
    }

    /// The least cost of ending on this machine in each cell, at the prices with these sums.
    fn ends(
        &self,
        j: usize,
        stage: &'a str,
        (machine, sums): (&'a Machine, &[i128]),
        time: i64,
        before: &[Departures<'a>],
    ) -> Vec<i128> {
        let (Grid { width, finest, horizon, last }, setup) = (self.grid, machine.setup(j));
        let family = self.instance.family(j).unwrap_or_default();
        let way = |from: &Departures<'a>| match from.from {
            Some([a, b]) => {
                Some(self.transfers.time([family, a, b, stage, machine.name])?.millionths())
            }
            None => Some(0),
        };
        let ways: Vec<_> = before.iter().filter_map(|from| Some((from, way(from)?))).collect();
        let cost = |cell: usize| {
            let earliest = cell as i64 * width;
            let latest = (earliest + (width - finest)).min(horizon);
            let work =
                machine.last_start([earliest, latest], time).filter(|&it| it >= setup.least)?;
            let entry = machine.resume(work - if setup.needs_job { setup.least } else { 0 });
            let begin =
                if work < setup.reserved { 0 } else { machine.resume(work - setup.reserved) };
            let begin = (begin / width) as usize;
            let arriving = ways.iter().filter(|way| way.1 <= entry).map(|&(from, transfer)| {
                let at = |departure: i64| from.costs[(departure.max(0) / width) as usize];
                let last = at(entry - transfer);
                // An end earlier in the cell departs earlier by as much.
                if from.is_pressed {
                    last.min(at(entry - transfer - (latest - earliest)))
                } else {
                    last
                }
            });
            Some((arriving.min()? + sums[cell] - sums[begin]).min(NO_WAY))
        };
        (0..=last).map(|cell| cost(cell).unwrap_or(NO_WAY)).collect()
    }

    /// The job departs at most `wait` after its end, and until then pays the prices of `held`.
    fn departures(&self, ends: Vec<i128>, wait: Option<i64>, held: Option<&[i128]>) -> Vec<i128> {
        let reach = wait.map_or(i64::MAX, |wait| (wait + self.grid.width - 1) / self.grid.width);
        let sum = |cell: usize| held.map_or(0, |sums| sums[cell]);
        // The ends within reach that are cheaper than all later ones, in their order.
        let mut cheap: VecDeque<(usize, i128)> = VecDeque::new();
        let departing = |(cell, end): (usize, i128)| {
            let own = end - sum(cell);
            while cheap.back().is_some_and(|last| last.1 >= own) {
                cheap.pop_back();
            }
            cheap.push_back((cell, own));
            if (cell - cheap[0].0) as i64 > reach {
                cheap.pop_front();
            }
            (cheap[0].1 + sum(cell)).min(NO_WAY)
        };
        ends.into_iter().enumerate().map(departing).collect()
    }
}
