//! One machine's breaks, walked through one at a time. Times are in millionths.

use crate::shop::{Break, Instance};

pub(in crate::shop) struct Clock {
    /// The breaks that come once, as `(start, end)`: in order, and joined where they touch.
    single: Vec<(i64, i64)>,
    /// The others, as `(start, end, period)`.
    repeated: Vec<(i64, i64, i64)>,
}

/// No walk goes on beyond this.
const END: i64 = i64::MAX / 2;

impl Clock {
    pub fn new(instance: &Instance, stage: &str, machine: &str) -> Self {
        let holds = |it: &&Break| {
            it.stage.as_ref().is_none_or(|name| name == stage)
                && it.machine.as_ref().is_none_or(|name| name == machine)
        };
        let (mut single, mut repeated) = (Vec::new(), Vec::new());
        for it in instance.rules().breaks().iter().filter(holds) {
            let (start, end) = (it.start.millionths(), it.end.millionths());
            match it.every {
                Some(period) => repeated.push((start, end, period.millionths())),
                None => single.push((start, end)),
            }
        }
        single.sort_unstable();
        single.dedup_by(|later: &mut (i64, i64), earlier| {
            let touches = later.0 <= earlier.1;
            earlier.1 = if touches { earlier.1.max(later.1) } else { earlier.1 };
            touches
        });
        Self { single, repeated }
    }

    /// Of each kind of break, the last that starts at or before `time`.
    fn begun(&self, time: i64) -> impl Iterator<Item = (i64, i64)> {
        let single = self.single[..self.single.partition_point(|it| it.0 <= time)].last();
        let repeated = self.repeated.iter().filter(move |it| it.0 <= time);
        let last = move |&(start, end, period): &(i64, i64, i64)| {
            let shift = (time - start) / period * period;
            (start + shift, end + shift)
        };
        repeated.map(last).chain(single.copied())
    }

    /// The first moment from `time` on that lies in no break.
    pub fn open_from(&self, mut time: i64) -> i64 {
        while let Some(end) = self.begun(time).map(|it| it.1).max().filter(|&end| end > time) {
            time = end;
            if time >= END {
                return END;
            }
        }
        time
    }

    /// When the first break after `time` starts.
    pub fn next_break(&self, time: i64) -> i64 {
        let single = self.single.get(self.single.partition_point(|it| it.0 <= time));
        let next = |&(start, _, period): &(i64, i64, i64)| match time < start {
            true => start,
            false => start + ((time - start) / period + 1) * period,
        };
        self.repeated.iter().map(next).chain(single.map(|it| it.0)).fold(END, i64::min)
    }

    /// When this much work is done, if it starts at `time`.
    pub fn forward(&self, mut time: i64, mut work: i64) -> i64 {
        while work > 0 && time < END {
            time = self.open_from(time);
            let done = work.min(self.next_break(time) - time);
            (time, work) = (time + done, work - done);
        }
        time
    }

    /// The last start from which this much work is done by `time`, but none before `floor`; and
    /// the work that does not fit for that.
    pub fn backward(&self, mut time: i64, mut work: i64, floor: i64) -> (i64, i64) {
        while work > 0 && time > floor {
            match self.begun(time - 1).max_by_key(|it| it.1) {
                Some((start, end)) if end >= time => time = start.max(floor),
                latest => {
                    let done = work.min(time - latest.map_or(floor, |it| it.1.max(floor)));
                    (time, work) = (time - done, work - done);
                }
            }
        }
        (time, work)
    }
}
