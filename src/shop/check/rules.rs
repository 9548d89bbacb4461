//! The check of each rule. Times are in millionths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Violation;
use super::clock::Clock;
use super::stays::{Placed, Stay, stays};
use crate::shop::{Instance, Time};

/// The rules that these operations break. They are sorted by machine and start.
pub(super) fn check(instance: &Instance, placed: Vec<Placed>) -> Vec<Violation> {
    let (stays, mut found) = (stays(instance, &placed), Vec::new());
    for queue in placed.chunk_by(Placed::same_machine) {
        if !instance.rules().breaks().is_empty() {
            let clock = Clock::new(instance, queue[0].op.stage(), queue[0].op.machine());
            found.extend(queue.iter().filter_map(|at| breaks(instance, &clock, at)));
        }
    }
    for stay in &stays {
        found.extend(release(instance, stay));
        found.extend(setup(stay));
        found.extend(transfer(stay, &stays));
        found.extend(wait(instance, stay, &stays));
    }
    for stage in stays.chunk_by(|a, b| a.at.stage == b.at.stage) {
        found.extend(buffer(instance, stage, &stays));
    }
    found
}

fn time(millionths: i64) -> Time {
    Time::from_millionths(millionths.min(i64::MAX / 2)).unwrap_or_default()
}

fn breaks(instance: &Instance, clock: &Clock, at: &Placed) -> Option<Violation> {
    let work = instance.time(at.job, at.stage, at.machine)?;
    let (op, start) = (at.op, at.op.start().millionths());
    let (open, end) = (clock.open_from(start), clock.forward(start, work.millionths()));
    let meets_a_break = end - start > work.millionths();
    if open > start {
        Some(Violation::StartsInBreak(op.clone(), time(open)))
    } else if meets_a_break && !instance.rules().stage(at.stage).pause {
        Some(Violation::Paused(op.clone(), time(clock.next_break(start))))
    } else if end == op.end().millionths() {
        None
    } else if meets_a_break {
        Some(Violation::WrongEnd(op.clone(), time(end)))
    } else {
        Some(Violation::WrongDuration(op.clone(), work))
    }
}

fn release(instance: &Instance, stay: &Stay) -> Option<Violation> {
    let Placed { op, job, stage, .. } = stay.at;
    let release = instance.rules().job(job).release;
    let is_first = || !(0..stage).any(|earlier| instance.visits(job, earlier));
    (stay.entry < release.millionths() && is_first()).then(|| Violation::BeforeRelease {
        operation: op.clone(),
        entry: time(stay.entry),
        release,
    })
}

fn setup(stay: &Stay) -> Option<Violation> {
    (stay.setup_short_by > 0).then(|| Violation::NoTimeForSetup {
        operation: stay.at.op.clone(),
        after: stay.after.cloned().map(Box::new),
        setup: time(stay.setup),
        short_by: time(stay.setup_short_by),
    })
}

fn transfer(stay: &Stay, all: &[Stay]) -> Option<Violation> {
    let (from, (next, transfer)) = (stay.at.op, stay.onward?);
    let (to, entry) = (all[next].at.op, all[next].entry);
    let Some(transfer) = transfer else {
        return Some(Violation::ClosedWay(from.clone(), to.clone()));
    };
    let short_by = from.end().millionths() + transfer - entry;
    // Without a transfer or a setup to blame, a start before the end is reported in any shop.
    let is_known = transfer == 0 && entry == to.start().millionths();
    (short_by > 0 && !is_known).then(|| Violation::NotArrived {
        operation: to.clone(),
        from: Box::new(from.clone()),
        entry: time(entry),
        transfer: time(transfer),
        short_by: time(short_by),
    })
}

fn wait(instance: &Instance, stay: &Stay, all: &[Stay]) -> Option<Violation> {
    let max_wait = instance.rules().stage(stay.at.stage).max_wait?;
    let wait = time(stay.departure(all)? - stay.at.op.end().millionths());
    (wait > max_wait).then(|| Violation::WaitsTooLong {
        operation: stay.at.op.clone(),
        wait,
        max_wait,
    })
}

/// A job that finds the buffer full is reported, and then not counted as in it.
fn buffer(instance: &Instance, stage: &[Stay], all: &[Stay]) -> Vec<Violation> {
    let Some(room) = instance.rules().stage(stage[0].at.stage).buffer else { return Vec::new() };
    let span = |stay: &Stay| Some((stay.needed?, stay.departure(all)?));
    let mut waiting: Vec<_> =
        stage.iter().filter_map(|stay| Some((span(stay)?, stay.at.op))).collect();
    waiting.retain(|((from, until), _)| from < until);
    waiting.sort_by_key(|&(span, _)| span);
    let (mut inside, mut found) = (BinaryHeap::new(), Vec::new());
    for ((from, until), op) in waiting {
        while inside.peek().is_some_and(|&Reverse(leaves)| leaves <= from) {
            inside.pop();
        }
        if inside.len() < room {
            inside.push(Reverse(until));
        } else {
            let (from, until) = (time(from), time(until));
            found.push(Violation::NoRoom { operation: op.clone(), from, until, room });
        }
    }
    found
}
