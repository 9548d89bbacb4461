//! The marks on a Gantt chart's axis: round numbers, or round hours and days. `gantt.js` sets the
//! same marks again at each zoom.

use super::markup::ticks;
use crate::shop::{Clock, Moment, Time};

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;
/// The steps below a week, in seconds.
const STEPS: [i64; 14] = [
    1,
    5,
    15,
    30,
    MINUTE,
    5 * MINUTE,
    15 * MINUTE,
    30 * MINUTE,
    HOUR,
    2 * HOUR,
    3 * HOUR,
    6 * HOUR,
    12 * HOUR,
    DAY,
];

/// The width of the longest dated label, in ems.
pub(super) const DATE_WIDTH: f64 = 6.0;

/// At most about `most` marks up to the makespan, each with its time and its label.
pub(super) fn marks(clock: Option<Clock>, makespan: Time, most: f64) -> Vec<(f64, String)> {
    let dated = clock.filter(|clock| clock.moment(makespan).is_some());
    dated.map_or_else(|| ticks(0.0, makespan.as_f64(), most), |clock| dates(clock, makespan, most))
}

/// The seconds from the midnight that starts the Monday of the plan's first week, to its begin.
fn since_monday(clock: Clock) -> f64 {
    let begin = clock.begin().0;
    let days = i64::from(begin.weekday().to_monday_zero_offset());
    (days * DAY) as f64 + clock.begin().micros_since(Moment(begin.start_of_day())) as f64 / 1e6
}

fn dates(clock: Clock, makespan: Time, most: f64) -> Vec<(f64, String)> {
    let (unit, offset) = (clock.unit().seconds() as f64, since_monday(clock));
    let length = makespan.as_f64() * unit;
    let rough = length / most.max(1.0);
    let weeks = (rough / (7 * DAY) as f64).ceil().max(1.0) as i64;
    let step = STEPS.into_iter().find(|&step| step as f64 >= rough).unwrap_or(weeks * 7 * DAY);
    let numbers = (offset / step as f64).ceil() as i64..=((offset + length) / step as f64) as i64;
    let mark = |n: i64| {
        let seconds = (n * step) as f64 - offset;
        let form = match step {
            _ if n * step % DAY == 0 => "%a %-d %b",
            ..MINUTE => "%H:%M:%S",
            _ => "%H:%M",
        };
        let moment = clock.begin().plus_micros((seconds * 1e6).round() as i64)?;
        Some((seconds / unit, moment.0.strftime(form).to_string()))
    };
    numbers.filter_map(mark).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shop::TimeUnit;

    #[test]
    fn dated_marks_fall_on_round_hours_and_name_each_day() {
        let clock = Clock::new("2027-03-04 16:20".parse().unwrap(), TimeUnit::Minutes);
        let found = marks(Some(clock), 900.into(), 4.0);
        let expected = [(100.0, "18:00"), (460.0, "Fri 5 Mar"), (820.0, "06:00")];
        assert_eq!(found, expected.map(|(at, label)| (at, label.to_string())));
    }
}
