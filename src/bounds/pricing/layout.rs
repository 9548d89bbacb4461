//! From a shop and its rules to the network of its routes.
//!
//! A moment `t` lies in cell `⌊t / step⌋`. Stays that do not overlap in time do not overlap in
//! cells, so every schedule has its image among the routes. A rule that cannot be put exactly is
//! loosened or left out, which only adds routes.

use std::collections::HashMap;

use super::network::{Job, Leg, Network, Node, Pool, Stretch, Timetable, frame};
use crate::shop::{NEVER, Rule, Shop, Station, Tick};

/// The fewest cells to which a longer horizon is ever cut, and the most of all machines together.
pub(super) const FEWEST_CELLS: usize = 64;
const MOST_MACHINE_CELLS: usize = 1_000_000;

/// How fine a network may be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    /// The most cells of a horizon, and of all legs together.
    pub cells: usize,
    pub leg_cells: usize,
}

/// The network for horizons up to `longest`. `early` says by how long each job must end before the
/// horizon, or leaves the job out. `None` if the shop is too large, or `stop` says so.
pub(super) fn network(
    shop: &Shop,
    longest: Tick,
    size: Size,
    early: &dyn Fn(usize) -> Option<Tick>,
    stop: &dyn Fn() -> bool,
) -> Option<Network> {
    if shop.operations() > size.leg_cells / FEWEST_CELLS || size.cells == 0 {
        return None;
    }
    let (mut pools, mut by_stage) = (Vec::<Pool>::new(), Vec::new());
    for i in 0..shop.stages() {
        let first = pools.len();
        for (k, twin) in shop.twins(i).into_iter().enumerate() {
            match pools[first..].iter_mut().find(|pool| pool.machines[0] == twin) {
                Some(pool) => pool.machines.push(k),
                None => pools.push(Pool { stage: i, machines: vec![k] }),
            }
        }
        by_stage.push((first..pools.len()).map(|pool| (pool, pools[pool].machines[0])).collect());
    }
    let mut layout = Layout { shop, by_stage, step: 1, cells: 0, timetables: HashMap::new() };
    let machines: usize = (0..shop.stages()).map(|i| shop.width(i)).sum();
    let room = (size.leg_cells / layout.legs()).min(MOST_MACHINE_CELLS / machines);
    if room < FEWEST_CELLS {
        return None;
    }
    layout.step = longest / room.min(size.cells) as Tick + 1;
    layout.cells = (longest / layout.step).max(1) as usize;
    let job = |j| early(j).map_or_else(|| vec![Node::default()], |early| layout.job(j, early));
    let jobs: Vec<Job> = (0..shop.jobs()).take_while(|_| !stop()).map(job).collect();
    if jobs.len() < shop.jobs() {
        return None;
    }
    Some(Network { pools, jobs, step: layout.step, cells: layout.cells })
}

/// An operation on one machine, after one transfer. Times are in ticks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    pool: usize,
    time: Tick,
    transfer: Tick,
    /// The least setup, and the least time before its start in which no other job has the machine.
    setup: Tick,
    reserved: Tick,
}

struct Layout<'a> {
    shop: &'a Shop,
    /// Each pool's number, with one of its machines.
    by_stage: Vec<Vec<(usize, usize)>>,
    step: Tick,
    cells: usize,
    timetables: HashMap<Visit, Timetable>,
}

impl Layout<'_> {
    /// The pools that can do job `j` at stage `i`.
    fn pools(&self, i: usize, j: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.by_stage[i].iter().copied().filter(move |&(_, k)| self.shop.row(i, j)[k] > 0)
    }

    /// About how many legs the network will have.
    fn legs(&self) -> usize {
        let mut legs = 0;
        for j in 0..self.shop.jobs() {
            let mut nodes = 1;
            let mut route = self.shop.route(j).peekable();
            while let Some(i) = route.next() {
                let pools = self.pools(i, j).count();
                legs += pools * if self.shop.trip(i, j).depends_on_machines() { nodes } else { 1 };
                if self.shop.rules.stage(i).buffer == Some(0) {
                    legs += pools * route.peek().map_or(0, |&next| self.pools(next, j).count());
                }
                nodes = pools;
            }
        }
        legs
    }

    /// Whole cells, rounded down. All that lie beyond the horizon are alike.
    fn floor(&self, ticks: Tick) -> usize {
        (ticks / self.step).min(self.cells as Tick + 1) as usize
    }

    fn ceiling(&self, ticks: Tick) -> usize {
        self.floor(ticks + self.step - 1)
    }

    /// Whether the cell in which job `j` ends at stage `i` tells, to within one, when it got there.
    /// Only then can a longest wait or blocking before it be charged.
    fn knows_entry(&self, i: usize, j: usize) -> bool {
        // The check also sees the machines that closed ways have hidden from the solvers.
        let (shop, has_hidden) = (self.shop, self.shop.rules.trips.has_closed_way());
        let machines = (0..shop.width(i)).filter(|&k| has_hidden || shop.row(i, j)[k] > 0);
        machines
            .map(|k| shop.station(i, k))
            .all(|it| !it.needs_job && (it.calendar.is_none() || self.step == 1))
    }

    fn job(&mut self, j: usize, early: Tick) -> Job {
        let shop = self.shop;
        let mut job = vec![Node { first: self.floor(shop.rules.release(j)), ..Node::default() }];
        // The nodes of the stage before, each with a machine that it stands for.
        let mut sources = vec![(0, 0)];
        let mut route = shop.route(j).peekable();
        while let Some(i) = route.next() {
            let (next, rules) = (route.peek().copied(), shop.rules.stage(i));
            let is_timed = next.is_some_and(|next| self.knows_entry(next, j));
            // Under both waits and breaks, a start between two ticks can beat all others. Without the
            // waits it cannot, so the bound holds for such starts too.
            let wait = rules.max_wait.filter(|_| is_timed && !shop.rules.has(Rule::Breaks));
            let wait = wait.map(|wait| self.ceiling(wait));
            let blocks = is_timed && rules.buffer == Some(0);
            let apart = blocks || next.is_some_and(|next| shop.trip(next, j).depends_on_machines());
            let mut nodes = Vec::new();
            for (pool, k) in self.pools(i, j).collect::<Vec<_>>() {
                if apart || nodes.is_empty() {
                    nodes.push((job.len(), k));
                    let blocks = blocks.then_some(pool);
                    job.push(Node { wait, blocks, first: usize::MAX, ..Node::default() });
                }
                let (at, station) = (job.len() - 1, shop.station(i, k));
                let setup = station.setups.map_or(0, |setups| setups.least_before(j));
                // A machine's first job may need less, but then the machine is idle before it.
                let reserved = station.setups.map_or(0, |setups| setups.least_after_a_job(j));
                let time = shop.row(i, j)[k];
                let [open, least_end] = shop.floors(i, j, k);
                job[at].first = job[at].first.min(self.floor(least_end.max(open + setup + time)));
                for &(from, machine) in &sources {
                    let transfer = shop.transfer(i, j, machine, k);
                    if transfer < NEVER {
                        let is_pressed = job[from].wait.is_some() || job[from].blocks.is_some();
                        let visit = Visit { pool, time, transfer, setup, reserved };
                        job[at].legs.extend(self.legs_of(from, station, visit, is_pressed));
                    }
                }
            }
            sources = nodes;
        }
        job.last_mut().into_iter().for_each(|end| end.tail = self.ceiling(early));
        frame(&mut job, self.cells + 1);
        job
    }

    /// Rounding leaves two cells in which the job may have departed. The later is never worse,
    /// unless the job is pressed to depart.
    fn legs_of(
        &mut self,
        from: usize,
        station: Station,
        visit: Visit,
        is_pressed: bool,
    ) -> impl Iterator<Item = Leg> + use<> {
        let Visit { pool, time, transfer, setup, reserved } = visit;
        let span = transfer + time + if station.needs_job { setup } else { 0 };
        let timetable = station.calendar.map(|_| self.timetable(station, visit));
        let (shift, hold) = (self.floor(span), self.floor(reserved + time));
        let longest = if is_pressed { self.ceiling(span) } else { shift };
        (shift..=longest).map(move |shift| Leg {
            from,
            pool,
            row: pool,
            seat: None,
            shift,
            hold,
            timetable: timetable.clone(),
        })
    }

    fn timetable(&mut self, station: Station, visit: Visit) -> Timetable {
        let (step, cells) = (self.step, self.cells);
        self.timetables
            .entry(visit)
            .or_insert_with(|| timetable(station, visit, step, cells))
            .clone()
    }
}

/// Of all ends in a cell, the last has the latest entry and holds the fewest cells.
fn timetable(station: Station, visit: Visit, step: Tick, cells: usize) -> Timetable {
    let (mut stretches, mut cell) = (Vec::<Stretch>::new(), 0);
    while cell <= cells {
        let last = (cell as Tick + 1) * step - 1;
        let slot = station.latest([NEVER, last], visit.setup, visit.time);
        let departure = station.entry(slot) - visit.transfer;
        if slot.end <= last - step || slot.begin < 0 || departure < 0 {
            cell += 1;
            continue;
        }
        let begin = station.begin(slot.start, visit.reserved);
        let [shift, hold] = [departure, begin.max(0)].map(|ticks| cell - (ticks / step) as usize);
        // An operation that lies within a shift can move on to the end of it.
        let opens = begin.min(slot.begin);
        let within = station.calendar.map(|it| it.shift_at(opens));
        let within = within.filter(|it| it.open.max(0) <= opens && slot.end == last);
        let more = within.map_or(0, |it| (it.close - last) / step).clamp(0, (cells - cell) as Tick);
        let ends = cell..cell + 1 + more as usize;
        cell = ends.end;
        match stretches.last_mut() {
            Some(it) if (it.ends.end, it.shift, it.hold) == (ends.start, shift, hold) => {
                it.ends.end = ends.end;
            }
            _ => stretches.push(Stretch { ends, shift, hold }),
        }
    }
    stretches.into()
}
