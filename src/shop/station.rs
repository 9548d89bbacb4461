//! When one operation can be done on one machine. Every timing is built from this.

use super::rules::TickRules;
use super::{Calendar, NEVER, Setups, Tick};

/// When an operation's setup begins, which is as late as it can, and when its work starts and ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot {
    pub begin: Tick,
    pub start: Tick,
    pub end: Tick,
}

const NO_SLOT: Slot = Slot { begin: NEVER, start: NEVER, end: NEVER };

/// A machine, with the rules that time its operations.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Station<'a> {
    pub setups: Option<&'a Setups>,
    pub calendar: Option<&'a Calendar>,
    pub needs_job: bool,
    pub pauses: bool,
}

impl<'a> Station<'a> {
    /// A machine with no rule.
    pub const PLAIN: Self = Self { setups: None, calendar: None, needs_job: false, pauses: true };

    pub(super) fn new(rules: &'a TickRules, i: usize, k: usize) -> Self {
        let setups = rules.setups.of(i, k);
        let needs_job = setups.is_some_and(|setups| setups.needs_job);
        Self { setups, calendar: rules.calendars.of(i, k), needs_job, pauses: rules.stage(i).pause }
    }

    /// The setup for job `j` after job `before`, or as the machine's first.
    pub fn setup(&self, before: Option<usize>, j: usize) -> Tick {
        self.setups.map_or(0, |setups| setups.between(before, j))
    }

    /// When the job must be at the machine.
    #[inline(always)]
    pub fn entry(&self, slot: Slot) -> Tick {
        if self.needs_job { slot.begin } else { slot.start }
    }

    /// The working time from 0 to `time`.
    #[inline(always)]
    pub fn worked(&self, time: Tick) -> Tick {
        match self.calendar {
            Some(calendar) => calendar.worked(time),
            None => time,
        }
    }

    /// The earliest slot whose begin, entry and end are no earlier than these three. Its end is
    /// [`NEVER`] or more if there is none.
    #[inline(always)]
    pub fn earliest(&self, [begin, entry, end]: [Tick; 3], setup: Tick, time: Tick) -> Slot {
        let attended = if self.needs_job { setup } else { 0 };
        let start = (begin + setup).max(entry + attended).max(end - time).min(NEVER);
        let slot = Slot { begin: start - setup, start, end: start + time };
        let calendar = match self.calendar {
            Some(calendar) if meets_a_break(calendar, slot) => calendar,
            _ => return slot,
        };
        let mut work = (calendar.worked(begin.min(NEVER)) + setup)
            .max(calendar.worked(entry.min(NEVER)) + attended)
            .max(calendar.worked(end.clamp(0, NEVER) - 1) + 1 - time);
        if !self.pauses {
            work = calendar.worked(calendar.fit(calendar.resume(work), time));
        }
        if start == NEVER { NO_SLOT } else { slot_at(calendar, work, setup, time) }
    }

    /// The latest slot whose entry and end are no later than these two. It may lie before time 0.
    #[inline(always)]
    pub fn latest(&self, [entry, end]: [Tick; 2], setup: Tick, time: Tick) -> Slot {
        let attended = if self.needs_job { setup } else { 0 };
        let start = (entry + attended).min(end - time);
        let slot = Slot { begin: start - setup, start, end: start + time };
        let calendar = match self.calendar {
            Some(calendar) if meets_a_break(calendar, slot) => calendar,
            _ => return slot,
        };
        let mut work = calendar.worked(end.min(NEVER)) - time;
        if entry < end {
            work = work.min(calendar.worked(entry + 1) - 1 + attended);
        }
        if !self.pauses {
            work = calendar.worked(calendar.fit_before(calendar.resume(work), time));
        }
        slot_at(calendar, work, setup, time)
    }

    /// When this much work is done, if it goes on from `start` whenever the machine works.
    pub fn end(&self, start: Tick, work: Tick) -> Tick {
        self.calendar.map_or(start + work, |calendar| calendar.reach(calendar.worked(start) + work))
    }

    /// The last moment at which this much work can begin, to be done by `end`.
    #[inline(always)]
    pub fn begin(&self, end: Tick, work: Tick) -> Tick {
        let slot = Slot { begin: end - work, start: end, end };
        let calendar = self.calendar.filter(|it| work > 0 && meets_a_break(it, slot));
        calendar.map_or(slot.begin, |calendar| calendar.resume(calendar.worked(end) - work))
    }
}

#[inline(always)]
fn meets_a_break(calendar: &Calendar, slot: Slot) -> bool {
    let shift = calendar.shift_at(slot.begin);
    slot.begin < shift.open || slot.end > shift.close
}

/// The slot of the operation that starts when `work` is done.
fn slot_at(calendar: &Calendar, work: Tick, setup: Tick, time: Tick) -> Slot {
    let start = calendar.resume(work);
    let begin = if setup == 0 { start } else { calendar.resume(work - setup) };
    Slot { begin, start, end: calendar.reach(work + time) }
}
