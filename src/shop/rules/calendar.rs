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
        let scale = (span / (8 * shifts.len() as Tick)).max(1).ilog2();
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

        let repeats = |span: &Span| span.every.map_or(1, |every| (until - span.start) / every + 1);
        let count = spans.iter().map(repeats).fold(0, Tick::saturating_add);
        *room = room.checked_sub(count as usize).ok_or(Unusable::TooIntricate)?;
        let mut breaks = Vec::with_capacity(count as usize);
        for span in spans {
            let offsets = (0..repeats(span)).map(|n| n * span.every.unwrap_or(0));
            breaks.extend(offsets.map(|offset| (span.start + offset, span.end + offset)));
        }
        breaks.sort_unstable();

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
        Ok(Self { shifts, cycle, by_time, by_work, steady })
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
    #[inline]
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
            time = shift.open - 1;
        }
    }

    /// When the pattern sets in, and its period.
    pub fn pattern(&self) -> (Tick, Tick) {
        (self.steady, self.cycle.map_or(1, |cycle| cycle.period))
    }

    /// About how many repeated breaks this much work meets.
    pub fn met(&self, work: Tick) -> i128 {
        self.cycle.map_or(0, |it| i128::from(work) * it.shifts as i128 / i128::from(it.work))
    }
}

impl Cycle {
    /// The shifts are written out for three periods or more after `steady`.
    fn of(shifts: &[Shift], steady: Tick, period: Tick) -> Result<Self, Unusable> {
        let last = shifts.last().filter(|last| last.close > steady + period);
        let begins = last.ok_or(Unusable::NoWorkingTime)?.close - period;
        let one = &shifts[shifts.partition_point(|shift| shift.close <= begins)..];
        let lengths = || one.iter().map(|shift| shift.close - shift.open);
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
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_calendar_agrees_with_counting_tick_by_tick() {
        let mut usable = 0;
        for seed in 0..200 {
            let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
            let count = rng.random_range(1..=3);
            let span = |_| {
                let start = rng.random_range(0..20);
                let every = rng.random_bool(0.6).then(|| rng.random_range(2..12));
                Span { start, end: start + rng.random_range(1..6), every }
            };
            let spans: Vec<Span> = (0..count).map(span).collect();
            let works = |t: Tick| {
                let phase = |it: &Span| (t - it.start) % it.every.unwrap_or(Tick::MAX);
                !spans.iter().any(|it| t >= it.start && phase(it) < it.end - it.start)
            };
            let Ok(calendar) = Calendar::new(&spans, &mut 1_000_000) else {
                assert!(!(100..2000).any(works), "seed {seed}");
                continue;
            };
            usable += 1;
            let fits = |t: Tick| (t..t + 3).all(works);
            let (mut worked, mut last_fit) = (0, (-3..0).rfind(|&t| fits(t)).unwrap());
            for t in 0..6000 {
                assert_eq!(calendar.worked(t), worked, "seed {seed}, at {t}");
                if works(t) {
                    assert_eq!((calendar.resume(worked), calendar.reach(worked + 1)), (t, t + 1));
                    worked += 1;
                }
                last_fit = if fits(t) { t } else { last_fit };
                assert_eq!(calendar.fit_before(t, 3), last_fit, "seed {seed}, at {t}");
                if t % 101 == 0 {
                    let next = (t..t + 1500).find(|&t| fits(t)).unwrap_or(NEVER);
                    assert_eq!(calendar.fit(t, 3), next, "seed {seed}, at {t}");
                }
            }
        }
        assert!((120..200).contains(&usable), "{usable}");
    }
}
