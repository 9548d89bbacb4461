//! The front between the jobs that have been timed and the rest, and how a job moves it.
//!
//! Going forward, a front holds when each machine is free. Going backward, it holds when each
//! machine must start its next job, if all is to end by a target. Where the two meet, the worst
//! machine tells by how much the target is missed. So a change to a few jobs is weighed without
//! timing those after it. That is Taillard's speed-up of insertion, for any shop.

use std::ops::Range;
use std::sync::LazyLock;

use crate::shop::{Changes, NEVER, Rule, Shop, Slot, Station, Tick};

/// A larger buffer is searched as if it held this many jobs.
const MOST_PLACES: usize = 32;

static NO_SETUPS: LazyLock<Changes<Tick>> = LazyLock::new(|| Changes::constant(0));

/// A machine, a place in a buffer, or the jobs' releases, as part of a front.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub time: Tick,
    /// The kind of the machine's job next to the front, as its setups know it.
    pub kind: u32,
}

/// Where a job waits after an operation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Hold {
    #[default]
    Anywhere,
    OnMachine,
    /// In a limited buffer. When the job was last timed, it took the place of this rank.
    InBuffer(Option<u8>),
}

/// An operation on a chosen machine.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step {
    pub time: Tick,
    /// The transfer before it, and the longest wait after it.
    pub transfer: Tick,
    pub wait: Tick,
    /// Its setup when it was last timed.
    pub setup: Tick,
    pub cell: u32,
    pub kind: u32,
    pub stage: u16,
    pub hold: Hold,
}

/// The cells of a shop's fronts: its machines, then its buffers' places, then one for releases.
pub(super) struct Layout<'a> {
    pub shop: &'a Shop,
    pub stations: Vec<Station<'a>>,
    pub changes: Vec<&'a Changes<Tick>>,
    /// By stage: the cell of its first machine, and those of its buffer.
    pub first: Vec<usize>,
    places: Vec<Range<usize>>,
    pub width: usize,
    pub has_setups: bool,
    pub has_breaks: bool,
    looks_back: bool,
    /// Whether timing takes more than sums: there are breaks, or setups that need their job.
    intricate: bool,
}

/// Times jobs.
pub(super) struct Timer<'a> {
    pub layout: Layout<'a>,
    /// By step, the slots of the job that was timed last.
    pub slots: Vec<Slot>,
    /// By step, going backward: the latest entry and end that the jobs behind allow.
    limits: Vec<[Tick; 2]>,
    /// How often a job is moved past breaks before its machines are given up.
    pub patience: usize,
}

impl<'a> Layout<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let (mut stations, mut first) = (Vec::new(), Vec::new());
        for i in 0..shop.stages() {
            first.push(stations.len());
            stations.extend((0..shop.width(i)).map(|k| shop.station(i, k)));
        }
        let mut width = stations.len();
        let places = |i| {
            let from = width;
            width += shop.rules.stage(i).buffer.map_or(0, |room| room.min(MOST_PLACES));
            from..width
        };
        let changes = |station: &Station<'a>| station.setups.map_or(&*NO_SETUPS, |it| &it.times);
        let has_breaks = shop.rules.has(Rule::Breaks);
        Self {
            shop,
            changes: stations.iter().map(changes).collect(),
            first,
            places: (0..shop.stages()).map(places).collect(),
            width: width + 1,
            has_setups: shop.rules.has(Rule::Setups),
            has_breaks,
            looks_back: shop.rules.looks_back(),
            intricate: has_breaks || stations.iter().any(|station| station.needs_job),
            stations,
        }
    }

    /// The front before the first job.
    pub fn open(&self, front: &mut [Cell]) {
        front.fill(Cell { time: 0, kind: 0 });
    }

    /// The front after the last job. Nothing is set up for kind 1.
    pub fn close(&self, front: &mut [Cell], target: Tick) {
        front.fill(Cell { time: target, kind: 1 });
        front[self.width - 1].time = NEVER;
    }

    /// The machine of a step, as its stage numbers them.
    pub fn machine(&self, step: &Step) -> usize {
        step.cell as usize - self.first[usize::from(step.stage)]
    }

    /// For each cell, by how much `head` is too late for `tail`, in its machine's working time.
    #[inline(always)]
    pub fn lateness(&self, head: &[Cell], tail: &[Cell], late: &mut [Tick]) {
        for ((late, head), tail) in late.iter_mut().zip(head).zip(tail) {
            *late = head.time - tail.time;
        }
        if self.has_breaks {
            for (((late, head), tail), station) in
                late.iter_mut().zip(head).zip(tail).zip(&self.stations)
            {
                *late = station.worked(head.time) - station.worked(tail.time);
            }
        }
        if self.has_setups {
            for (((late, head), tail), changes) in
                late.iter_mut().zip(head).zip(tail).zip(&self.changes)
            {
                *late += changes.get(head.kind, tail.kind);
            }
        }
    }
}

/// Calls the form of a method that is compiled for the shop's rules.
macro_rules! by_rules {
    ($timer:ident.$method:ident($($argument:expr),*)) => {
        match ($timer.layout.intricate, $timer.layout.has_setups, $timer.layout.looks_back) {
            (false, false, true) => $timer.$method::<false, false, true>($($argument),*),
            (false, _, false) => $timer.$method::<false, true, false>($($argument),*),
            (false, true, true) => $timer.$method::<false, true, true>($($argument),*),
            (true, _, false) => $timer.$method::<true, true, false>($($argument),*),
            (true, _, true) => $timer.$method::<true, true, true>($($argument),*),
        }
    };
}

impl<'a> Timer<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let (slots, limits) = (vec![Slot::default(); shop.stages()], vec![[0; 2]; shop.stages()]);
        Self { layout: Layout::new(shop), slots, limits, patience: 24 }
    }

    /// Times a job behind a front, and moves the front past it. Returns the job's end, which is
    /// [`NEVER`] if its machines have no timing.
    #[inline]
    pub fn advance(&mut self, steps: &mut [Step], release: Tick, front: &mut [Cell]) -> Tick {
        by_rules!(self.advance_under(steps, release, front))
    }

    /// Moves a backward front past a job.
    #[inline]
    pub fn retreat(&mut self, steps: &[Step], release: Tick, front: &mut [Cell]) {
        by_rules!(self.retreat_under(steps, release, front))
    }

    #[inline(always)]
    fn station<const INTRICATE: bool>(&self, step: &Step) -> Station<'a> {
        if INTRICATE { self.layout.stations[step.cell as usize] } else { Station::PLAIN }
    }

    fn advance_under<const INTRICATE: bool, const SETUPS: bool, const BACK: bool>(
        &mut self,
        steps: &mut [Step],
        release: Tick,
        front: &mut [Cell],
    ) -> Tick {
        let mut end = release;
        for (n, step) in steps.iter_mut().enumerate() {
            let cell = &mut front[step.cell as usize];
            if SETUPS {
                step.setup = self.layout.changes[step.cell as usize].get(cell.kind, step.kind);
            }
            let (station, setup) =
                (self.station::<INTRICATE>(step), if SETUPS { step.setup } else { 0 });
            let slot = station.earliest([cell.time, end + step.transfer, 0], setup, step.time);
            (self.slots[n], end) = (slot, slot.end);
            *cell = Cell { time: end, kind: step.kind };
        }
        if BACK {
            let mut rounds = 0;
            while self.keep_waits::<INTRICATE>(steps, front) && INTRICATE {
                rounds += 1;
                if rounds > self.patience || !self.catch_up(steps) {
                    return NEVER;
                }
            }
            end = self.slots[steps.len() - 1].end;
            front[steps[steps.len() - 1].cell as usize].time = end;
        }
        end.min(NEVER)
    }

    /// Delays operations, the last first, until the job waits too long after none, and notes when it
    /// leaves each machine. Returns whether a break has delayed one so much that others must follow.
    #[inline(always)]
    fn keep_waits<const INTRICATE: bool>(
        &mut self,
        steps: &mut [Step],
        front: &mut [Cell],
    ) -> bool {
        let (last, mut has_buffer) = (steps.len() - 1, false);
        let mut departure =
            self.station::<INTRICATE>(&steps[last]).entry(self.slots[last]) - steps[last].transfer;
        for n in (0..last).rev() {
            let (step, mut slot) = (&steps[n], self.slots[n]);
            let station = self.station::<INTRICATE>(step);
            if !INTRICATE || slot.end < departure - step.wait {
                slot =
                    station.earliest([slot.begin, 0, departure - step.wait], step.setup, step.time);
                self.slots[n] = slot;
                if INTRICATE && slot.end > departure {
                    return true;
                }
            }
            front[step.cell as usize].time =
                if step.hold == Hold::OnMachine { departure } else { slot.end };
            has_buffer |= matches!(step.hold, Hold::InBuffer(_));
            departure = station.entry(slot) - step.transfer;
        }
        if has_buffer {
            self.use_buffers(steps, front);
        }
        false
    }

    /// Delays the operations that now start before their job arrives. False if one has no slot.
    fn catch_up(&mut self, steps: &[Step]) -> bool {
        for (n, step) in steps.iter().enumerate().skip(1) {
            let bounds = [self.slots[n].begin, self.slots[n - 1].end + step.transfer, 0];
            self.slots[n] = self.station::<true>(step).earliest(bounds, step.setup, step.time);
        }
        self.slots[steps.len() - 1].end < NEVER
    }

    /// A job that waits takes the place in the buffer that is free first, if that helps at all.
    fn use_buffers(&mut self, steps: &mut [Step], front: &mut [Cell]) {
        for n in 0..steps.len() - 1 {
            let (step, next) = (steps[n], &steps[n + 1]);
            let Hold::InBuffer(_) = step.hold else { continue };
            let departure = self.station::<true>(next).entry(self.slots[n + 1]) - next.transfer;
            let places = &mut front[self.layout.places[usize::from(step.stage)].clone()];
            let leave = self.slots[n].end.max(places[0].time).min(departure);
            let rank =
                (leave < departure).then(|| places.partition_point(|it| it.time < departure) - 1);
            if let Some(rank) = rank {
                places[..=rank].rotate_left(1);
                places[rank].time = departure;
            }
            steps[n].hold = Hold::InBuffer(rank.map(|rank| rank as u8));
            front[step.cell as usize].time = leave;
        }
    }

    /// The mirror image of [`Self::advance_under`]. It keeps to the buffer places and to the setups
    /// with the job present that were last used, so under those two rules it is an estimate.
    fn retreat_under<const INTRICATE: bool, const SETUPS: bool, const BACK: bool>(
        &mut self,
        steps: &[Step],
        release: Tick,
        front: &mut [Cell],
    ) {
        let mut last_departure = NEVER;
        for (n, step) in steps.iter().enumerate() {
            let (cell, station) = (front[step.cell as usize], self.station::<INTRICATE>(step));
            let setup = if SETUPS {
                self.layout.changes[step.cell as usize].get(step.kind, cell.kind)
            } else {
                0
            };
            let needed = station.begin(cell.time, setup);
            self.limits[n] = [last_departure + step.transfer, needed];
            last_departure = match step.hold {
                _ if !BACK => NEVER,
                Hold::Anywhere => NEVER,
                Hold::OnMachine | Hold::InBuffer(None) => needed,
                Hold::InBuffer(Some(rank)) => {
                    let places = &mut front[self.layout.places[usize::from(step.stage)].clone()];
                    places[..=usize::from(rank)].rotate_right(1);
                    std::mem::replace(&mut places[0].time, needed)
                }
            };
        }
        for _ in 0..if BACK && INTRICATE { 4 } else { 1 } {
            let mut end = NEVER;
            for (n, step) in steps.iter().enumerate().rev() {
                let ([entry, needed], station) = (self.limits[n], self.station::<INTRICATE>(step));
                self.slots[n] = station.latest([entry, needed.min(end)], step.setup, step.time);
                end = station.entry(self.slots[n]) - step.transfer;
            }
            if !BACK || !self.hurry::<INTRICATE>(steps) {
                break;
            }
        }
        for (step, slot) in steps.iter().zip(&self.slots) {
            front[step.cell as usize] = Cell { time: slot.start, kind: step.kind };
        }
        if release > 0 {
            let station = self.station::<INTRICATE>(&steps[0]);
            let slack = station.worked(station.entry(self.slots[0])) - station.worked(release);
            front[self.layout.width - 1].time = front[self.layout.width - 1].time.min(slack);
        }
    }

    /// Brings operations forward, the first first, until the job waits too long after none. Returns
    /// whether it moved any.
    #[inline(always)]
    fn hurry<const INTRICATE: bool>(&mut self, steps: &[Step]) -> bool {
        let mut moved = false;
        for (n, step) in steps.iter().enumerate().skip(1) {
            let station = self.station::<INTRICATE>(step);
            let entry = self.slots[n - 1].end + steps[n - 1].wait + step.transfer;
            if entry < station.entry(self.slots[n]) {
                self.slots[n] = station.latest([entry, self.slots[n].end], step.setup, step.time);
                (self.limits[n][0], moved) = (entry, true);
            }
        }
        moved
    }
}
