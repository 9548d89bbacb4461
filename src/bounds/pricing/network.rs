//! Every job's possible routes, in cells of time. It depends on neither prices nor horizon.

use std::ops::Range;
use std::sync::Arc;

/// The cells in which an operation can end on a machine with breaks, in their order.
pub(super) type Timetable = Arc<[Stretch]>;

/// Cells of a timetable in which a leg has one shift and one hold.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub ends: Range<usize>,
    pub shift: usize,
    pub hold: usize,
}

/// One way to do an operation: on a pool of like machines, coming from a node.
#[derive(Clone, Debug)]
pub(super) struct Leg {
    pub from: usize,
    pub pool: usize,
    /// The tariff's row of prices, which is the pool's unless the job's family has its own there.
    pub row: usize,
    /// Which of the tariff's lists of tolls the job pays, if any.
    pub seat: Option<usize>,
    /// The cells from the job's departure to the operation's end, and those for which it holds the
    /// machine. Breaks can only add to them.
    pub shift: usize,
    pub hold: usize,
    /// Only where the machine has breaks.
    pub timetable: Option<Timetable>,
}

impl Leg {
    /// The departure and the first cell held, for an end in this cell.
    pub fn ending(&self, end: usize) -> Option<[usize; 2]> {
        match &self.timetable {
            Some(timetable) => {
                let stretch = timetable.get(timetable.partition_point(|it| it.ends.end <= end))?;
                stretch.ends.contains(&end).then(|| [end - stretch.shift, end - stretch.hold])
            }
            None => Some([end.checked_sub(self.shift)?, end.saturating_sub(self.hold)]),
        }
    }
}

/// A job's departure from a stage: from any machine, or from one pool where that matters.
#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    pub legs: Vec<Leg>,
    /// The most cells from the end to the departure.
    pub wait: Option<usize>,
    /// The row of prices that the job pays until it departs.
    pub blocks: Option<usize>,
    /// The earliest cell, and the fewest cells that the job needs afterwards.
    pub first: usize,
    pub tail: usize,
    /// How far before the earliest cell later legs look.
    pub lead: usize,
}

/// A job's nodes, from its release, which has no legs, to its end.
pub(super) type Job = Vec<Node>;

/// Machines of one stage that are alike in all, and so share their prices.
#[derive(Clone, Debug)]
pub(super) struct Pool {
    pub stage: usize,
    pub machines: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Network {
    pub pools: Vec<Pool>,
    pub jobs: Vec<Job>,
    /// The ticks in a cell, and the longest horizon in cells.
    pub step: i64,
    pub cells: usize,
}

/// Works out the windows of a job's nodes. Each `first` holds a least value already, and so does the
/// last `tail`. None is set beyond `never`.
pub(super) fn frame(job: &mut Job, never: usize) {
    for at in 1..job.len() {
        let ends = job[at].legs.iter().map(|leg| job[leg.from].first + leg.shift);
        job[at].first = ends.min().unwrap_or(never).max(job[at].first).min(never);
    }
    let last = job.len() - 1;
    job[..last].iter_mut().for_each(|node| node.tail = never);
    for at in (1..job.len()).rev() {
        let (earlier, [node, ..]) = job.split_at_mut(at) else { continue };
        for leg in &node.legs {
            let from = &mut earlier[leg.from];
            from.tail = from.tail.min(node.tail + leg.shift);
            from.lead = from.lead.max((from.first + leg.shift).saturating_sub(node.first));
        }
    }
}
