//! A machine's working time, as a map between the clock and the work that can be done by then.

use super::naming::gcd;
use crate::shop::{NEVER, Tick};

/// A short pattern is written out until it has about this many breaks, so that most lookups need no
/// division.
const UNROLLED: Tick = 200;

/// A break in ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Span {
    pub start: Tick,
    pub end: Tick,
    pub every: Option<Tick>,
}

pub(super) enum Unusable {
    NoWorkingTime,
    TooIntricate,
}

/// The working time between two breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shift {
    pub open: Tick,
    pub close: Tick,
    /// The time in breaks before it.
    lost: Tick,
}

impl Shift {
    fn length(&self) -> Tick {
        self.close - self.open
    }

    /// The working time from 0 to its close.
    fn done(&self) -> Tick {
        self.close - self.lost
    }
}

const NO_SHIFT: Shift = Shift { open: NEVER, close: 2 * NEVER, lost: 0 };

/// How the shifts go on after the last that is written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cycle {
    period: Tick,
    /// The working time, the number of shifts and the longest shift in one period.
    work: Tick,
    shifts: usize,
    longest: Tick,
}

/// Narrows down the search for the first shift whose key is above a value.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Index {
    /// The answer for each multiple of `2^scale`.
    answers: Vec<u32>,
    scale: u32,
}

impl Index {
    /// No value beyond `span` has an answer of its own.
    fn new(shifts: &[Shift], span: Tick, key: impl Fn(&Shift) -> Tick) -> Self {
        let scale = (span / (8 * shifts.len() as Tick).min(1 << 16)).max(1).ilog2();
        let answer = |n| shifts.partition_point(|shift| key(shift) <= n << scale) as u32;
        Self { answers: (0..=(span >> scale) + 1).map(answer).collect(), scale }
    }

    #[inline(always)]
    fn find(&self, shifts: &[Shift], value: Tick, key: impl Fn(&Shift) -> Tick) -> Shift {
        let near = self.answers.get((value >> self.scale) as usize);
        let near = near.and_then(|&at| shifts.get(at as usize..at as usize + 2));
        if let Some(near) = near.filter(|near| key(&near[1]) > value) {
            return near[usize::from(key(&near[0]) <= value)];
        }
        shifts.get(shifts.partition_point(|shift| key(shift) <= value)).copied().unwrap_or(NO_SHIFT)
    }
}

/// Time before 0 counts as working time, so that every question has an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Calendar {
    shifts: Vec<Shift>,
    cycle: Option<Cycle>,
    /// Finds a shift by the clock, and by the work done.
    by_time: Index,
    by_work: Index,
    /// By shift: the nearest longer one before it, and after it.
    longer: Vec<[u32; 2]>,
    /// From this time on, the breaks repeat with the period, or there are none.
    steady: Tick,
}

impl Calendar {
    /// Takes the breaks that it writes out from `room`.
    pub(super) fn new(spans: &[Span], room: &mut usize) -> Result<Self, Unusable> {
        let settles = |span: &Span| if span.every.is_some() { span.start } else { span.end };
        let steady = spans.iter().map(settles).max().unwrap_or(0);
        let periods = || spans.iter().filter_map(|span| span.every);
        let lcm = |a: Tick, b: Tick| (a / gcd(a, b)).checked_mul(b).filter(|&it| it < NEVER >> 9);
        let period = periods().try_fold(1, lcm).ok_or(Unusable::TooIntricate)?;
        let per_period = periods().map(|every| period / every).fold(0, Tick::saturating_add);
        let until = steady + period * (UNROLLED / per_period.max(1) + 3);

        let breaks = written_out(spans, until, room).ok_or(Unusable::TooIntricate)?;
        let (mut shifts, mut open, mut lost) = (Vec::new(), -2 * NEVER, 0);
        for (start, end) in breaks {
            if start > open {
                shifts.push(Shift { open, close: start, lost });
            }
            lost += (end - start.max(open)).max(0);
            open = open.max(end);
        }
        let cycle = (per_period > 0).then(|| Cycle::of(&shifts, steady, period)).transpose()?;
        let (time, work) = shifts.last().map_or((0, 0), |last| (last.close, last.done()));
        if cycle.is_none() {
            // Written twice, so that every shift has one after it.
            shifts.extend([Shift { open, close: 2 * NEVER, lost }; 2]);
        }
        let by_time = Index::new(&shifts, time, |shift| shift.close);
        let by_work = Index::new(&shifts, work, Shift::done);
        Ok(Self { longer: nearest_longer(&shifts), shifts, cycle, by_time, by_work, steady })
    }

    fn last(&self) -> &Shift {
        &self.shifts[self.shifts.len() - 1]
    }

    /// The shift that `time` lies in, or else the next.
    #[inline(always)]
    pub fn shift_at(&self, time: Tick) -> Shift {
        match &self.cycle {
            Some(cycle) if time >= self.last().close => self.repeated_at(cycle, time),
            _ => self.written_at(time),
        }
    }

    #[cold]
    fn repeated_at(&self, cycle: &Cycle, time: Tick) -> Shift {
        let rounds = (time - self.last().close) / cycle.period + 1;
        cycle.advance(self.written_at(time - rounds * cycle.period), rounds)
    }

    #[inline(always)]
    fn written_at(&self, time: Tick) -> Shift {
        self.by_time.find(&self.shifts, time, |shift| shift.close)
    }

    /// The shift in which work goes on once `work` is done.
    fn shift_after(&self, work: Tick) -> Shift {
        let written = |work: Tick| self.by_work.find(&self.shifts, work, Shift::done);
        match &self.cycle {
            Some(cycle) if work >= self.last().done() => {
                let rounds = (work - self.last().done()) / cycle.work + 1;
                cycle.advance(written(work - rounds * cycle.work), rounds)
            }
            _ => written(work),
        }
    }

    /// The working time from 0 to `time`.
    #[inline(always)]
    pub fn worked(&self, time: Tick) -> Tick {
        let shift = self.shift_at(time);
        time.max(shift.open) - shift.lost
    }

    /// The last moment at which no more than `work` is done: when work goes on from there.
    pub fn resume(&self, work: Tick) -> Tick {
        let shift = self.shift_after(work);
        (work + shift.lost).max(shift.open).min(NEVER)
    }

    /// The first moment at which `work` is done.
    pub fn reach(&self, work: Tick) -> Tick {
        (self.resume(work - 1) + 1).min(NEVER)
    }

    /// The first start from `time` on at which `length` fits between two breaks, or [`NEVER`].
    pub fn fit(&self, mut time: Tick, length: Tick) -> Tick {
        while time < NEVER {
            let shift = self.shift_at(time);
            if time.max(shift.open) + length <= shift.close {
                return time.max(shift.open);
            } else if time >= self.steady && self.cycle.is_some_and(|it| length > it.longest) {
                break;
            }
            time = shift.close;
            if shift.length() < length && time < self.last().close {
                time = self.longer(shift, 1).map_or(self.last().close, |longer| longer.open);
            }
        }
        NEVER
    }

    /// The last start up to `time` at which `length` fits between two breaks. It may be before 0.
    pub fn fit_before(&self, mut time: Tick, length: Tick) -> Tick {
        if let Some(cycle) = self.cycle.filter(|cycle| length > cycle.longest) {
            time = time.min(self.steady + cycle.period);
        }
        loop {
            let shift = self.shift_after(self.worked(time + 1) - 1);
            time = time.min(shift.close - length);
            if time >= shift.open {
                return time;
            }
            let longer = self.longer(shift, 0).filter(|_| shift.length() < length);
            time = longer.map_or(shift.open, |longer| longer.close) - 1;
        }
    }

    /// The nearest longer shift that is written out, before this one (side 0) or after it.
    fn longer(&self, shift: Shift, side: usize) -> Option<&Shift> {
        let at = self.shifts.partition_point(|other| other.close < shift.close);
        self.shifts.get(self.longer.get(at)?[side] as usize)
    }

    /// When all these calendars have settled into their patterns, and the period of all together.
    pub fn common_pattern<'a>(calendars: impl IntoIterator<Item = &'a Self>) -> (Tick, Tick) {
        calendars.into_iter().fold((0, 1), |(steady, period), it| {
            let own = it.cycle.map_or(1, |cycle| cycle.period);
            (it.steady.max(steady), (period / gcd(period, own)).saturating_mul(own).min(NEVER))
        })
    }

    /// The most time in repeated breaks that this much work meets.
    pub fn most_lost(&self, work: Tick) -> i128 {
        self.cycle.map_or(0, |it| i128::from(work / it.work + 1) * i128::from(it.period - it.work))
    }

    /// About how many repeated breaks this much work meets.
    pub fn met(&self, work: Tick) -> i128 {
        self.cycle.map_or(0, |it| i128::from(work) * it.shifts as i128 / i128::from(it.work))
    }
}

/// The breaks that start by `until`, in order, but for repeats that lie within a single break.
fn written_out(spans: &[Span], until: Tick, room: &mut usize) -> Option<Vec<(Tick, Tick)>> {
    let mut singles: Vec<_> =
        spans.iter().filter(|it| it.every.is_none()).map(|it| (it.start, it.end)).collect();
    singles.sort_unstable();
    *room = room.checked_sub(singles.len())?;
    let mut breaks = singles.clone();
    for (span, every) in spans.iter().filter_map(|span| Some((span, span.every?))) {
        let (mut start, length) = (span.start, span.end - span.start);
        let (mut singles, mut covered) = (singles.iter().peekable(), 0);
        while start <= until {
            while let Some(single) = singles.next_if(|single| single.0 <= start) {
                covered = covered.max(single.1);
            }
            if start + length > covered {
                *room = room.checked_sub(1)?;
                breaks.push((start, start + length));
            }
            start += every * ((covered - start - length) / every).max(1);
        }
    }
    breaks.sort_unstable();
    Some(breaks)
}

fn nearest_longer(shifts: &[Shift]) -> Vec<[u32; 2]> {
    let mut longer = vec![[u32::MAX; 2]; shifts.len()];
    let mut look = |side: usize, order: &mut dyn Iterator<Item = usize>| {
        let mut seen: Vec<usize> = Vec::new();
        for at in order {
            while seen.pop_if(|other| shifts[*other].length() <= shifts[at].length()).is_some() {}
            longer[at][side] = seen.last().map_or(u32::MAX, |&other| other as u32);
            seen.push(at);
        }
    };
    look(0, &mut (0..shifts.len()));
    look(1, &mut (0..shifts.len()).rev());
    longer
}

impl Cycle {
    /// The shifts are written out for three periods or more after `steady`.
    fn of(shifts: &[Shift], steady: Tick, period: Tick) -> Result<Self, Unusable> {
        let last = shifts.last().filter(|last| last.close > steady + period);
        let begins = last.ok_or(Unusable::NoWorkingTime)?.close - period;
        let one = &shifts[shifts.partition_point(|shift| shift.close <= begins)..];
        let lengths = || one.iter().map(Shift::length);
        let longest = lengths().max().unwrap_or(0);
        Ok(Self { period, work: lengths().sum(), shifts: one.len(), longest })
    }

    /// The same shift, some periods later.
    fn advance(&self, shift: Shift, rounds: Tick) -> Shift {
        let by = rounds.saturating_mul(self.period);
        if by >= NEVER {
            return NO_SHIFT;
        }
        let lost = shift.lost + rounds * (self.period - self.work);
        Shift { open: shift.open + by, close: shift.close + by, lost }
    }
}

#[cfg(test)]
mod tests;
