//! The front between the jobs that have been timed and the rest.
//!
//! Going forward, a front holds when each machine is free. Going backward, it holds when each
//! machine must start its next job, if all is to end by a target. Where the two meet, the worst
//! machine tells by how much the target is missed. So a change to a few jobs is weighed without
//! timing those after it. That is Taillard's speed-up of insertion, for any shop.

use std::ops::Range;
use std::sync::LazyLock;

use crate::shop::{Changes, NEVER, Rule, Shop, Station, Tick};

/// A larger buffer is searched as if it held this many jobs.
const MOST_PLACES: usize = 32;

static NO_SETUPS: LazyLock<Changes<Tick>> = LazyLock::new(|| Changes::constant(0));

/// A flat array, in up to three parts:
///
/// 1. A time for each cell: the machines, the places in limited buffers, and last the releases.
/// 2. With breaks, the same again, but in each machine's working time.
/// 3. With setups, the kind of each machine's job next to the front.
pub(super) type Front = [Tick];

/// Where a shop's fronts keep what.
pub(super) struct Layout<'a> {
    pub shop: &'a Shop,
    /// By cell, for the machines.
    pub stations: Vec<Station<'a>>,
    pub changes: Vec<&'a Changes<Tick>>,
    /// By stage: the cell of its first machine, and those of its buffer.
    pub first: Vec<usize>,
    pub places: Vec<Range<usize>>,
    pub cells: usize,
    /// Where the second and third parts begin, or 0 if there is no such part; and the whole length.
    pub work: usize,
    pub kinds: usize,
    pub width: usize,
}

impl<'a> Layout<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let (mut stations, mut first) = (Vec::new(), Vec::new());
        for i in 0..shop.stages() {
            first.push(stations.len());
            stations.extend((0..shop.width(i)).map(|k| shop.station(i, k)));
        }
        let mut width = stations.len();
        let mut take = |count: usize| {
            width += count;
            width - count..width
        };
        let room = |i| shop.rules.stage(i).buffer.map_or(0, |room| room.min(MOST_PLACES));
        let places = (0..shop.stages()).map(|i| take(room(i))).collect();
        let cells = take(1).end;
        let work = if shop.rules.has(Rule::Breaks) { take(cells).start } else { 0 };
        let kinds = if shop.rules.has(Rule::Setups) { take(stations.len()).start } else { 0 };
        let changes = |station: &Station<'a>| station.setups.map_or(&*NO_SETUPS, |it| &it.times);
        let changes = stations.iter().map(changes).collect();
        Self { shop, stations, changes, first, places, cells, work, kinds, width }
    }

    pub fn has_setups(&self) -> bool {
        self.kinds > 0
    }

    pub fn has_breaks(&self) -> bool {
        self.work > 0
    }

    /// The front after the last job.
    pub fn close(&self, front: &mut Front, target: Tick) {
        // Nothing is set up for kind 1.
        front.fill(1);
        for cell in 0..self.cells {
            let time = if cell + 1 == self.cells { NEVER } else { target };
            front[cell] = time;
            front[self.work + cell] = self.stations.get(cell).map_or(time, |it| it.worked(time));
        }
    }

    /// The kind of a machine's job next to the front.
    #[inline(always)]
    pub fn kind(&self, front: &Front, cell: usize) -> u32 {
        if self.has_setups() { front[self.kinds + cell] as u32 } else { 0 }
    }

    /// Shows `each` by how much each cell of `head` is too late for `tail`, in working time.
    #[inline(always)]
    pub fn lateness(&self, head: &Front, tail: &Front, mut each: impl FnMut(usize, Tick)) {
        let (heads, tails) = (&head[self.work..][..self.cells], &tail[self.work..][..self.cells]);
        let mut late = heads.iter().zip(tails).map(|(head, tail)| head - tail).enumerate();
        if self.has_setups() {
            let kinds = head[self.kinds..].iter().zip(&tail[self.kinds..]);
            for (((&from, &to), changes), (cell, late)) in kinds.zip(&self.changes).zip(&mut late) {
                each(cell, late + changes.get(from as u32, to as u32));
            }
        }
        late.for_each(|(cell, late)| each(cell, late));
    }
}
