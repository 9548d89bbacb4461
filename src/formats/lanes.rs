//! A schedule seen machine by machine, as the charts and the utilisation tables show it.

use crate::shop::{Downtime, Instance, Operation, Schedule, Time, Timeline};

/// One machine, and what it does.
pub(super) struct Lane<'a> {
    pub stage: &'a str,
    pub machine: &'a str,
    pub timeline: Timeline<'a>,
}

/// How long an operation lasts; no time, if it ends before it starts.
pub(super) fn duration(op: &Operation) -> Time {
    Time::from_millionths(op.end().millionths() - op.start().millionths()).unwrap_or_default()
}

/// A time as a share of the makespan.
pub(super) fn percent(time: Time, makespan: Time) -> f64 {
    100.0 * time.millionths() as f64 / makespan.millionths().max(1) as f64
}

/// The makespan in this many equal stretches.
pub(super) fn slices(makespan: Time, count: usize) -> impl Iterator<Item = (Time, Time)> {
    let edge = move |n: usize| {
        let millionths = i128::from(makespan.millionths()) * n as i128 / count as i128;
        Time::from_millionths(millionths as i64).unwrap_or_default()
    };
    (0..count).map(move |n| (edge(n), edge(n + 1)))
}

/// The headers of [`Lane::shares`].
pub(super) fn share_names(kinds: &[Downtime]) -> impl Iterator<Item = &'static str> {
    ["busy"].into_iter().chain(kinds.iter().map(|kind| kind.name()))
}

impl Lane<'_> {
    /// The time in which the machine works, and then the time that it loses in each of these ways.
    pub fn times(&self, kinds: &[Downtime], makespan: Time) -> Vec<Time> {
        let lost = kinds.iter().map(|&kind| self.timeline.lost(kind, makespan));
        [self.timeline.busy()].into_iter().chain(lost).collect()
    }

    /// The same as shares of the makespan, such as `85%`. The first is the utilisation.
    pub fn shares(&self, kinds: &[Downtime], makespan: Time) -> Vec<String> {
        let share = |time| format!("{:.0}%", percent(time, makespan));
        self.times(kinds, makespan).into_iter().map(share).collect()
    }
}

/// The lanes of each stage, idle machines too. An operation with an unknown name is left out.
pub(super) fn lanes<'a>(instance: &'a Instance, schedule: &'a Schedule) -> Vec<Vec<Lane<'a>>> {
    let of_stage = |((i, stage), timelines): ((usize, &'a str), Vec<Timeline<'a>>)| {
        let lane = |(machine, timeline)| Lane { stage, machine, timeline };
        instance.machines(i).zip(timelines).map(lane).collect()
    };
    instance.stages().enumerate().zip(Timeline::all(instance, schedule)).map(of_stage).collect()
}

/// Each job's name without the beginning that all share: `Order 12` becomes `12`.
pub(super) fn short_names(instance: &Instance) -> Vec<&str> {
    let mut prefix = instance.jobs().next().unwrap_or_default();
    for name in instance.jobs() {
        // No name may be left empty.
        while !prefix.is_empty() && name.strip_prefix(prefix).is_none_or(str::is_empty) {
            prefix = &prefix[..prefix.char_indices().next_back().map_or(0, |(at, _)| at)];
        }
    }
    // Neither a number nor a word is cut in two.
    let rests_are_numbers = |prefix: &str| {
        instance.jobs().all(|name| name[prefix.len()..].starts_with(char::is_numeric))
    };
    prefix = prefix.trim_end_matches(char::is_numeric);
    if !rests_are_numbers(prefix) {
        prefix = prefix.trim_end_matches(char::is_alphanumeric);
    }
    instance.jobs().map(|name| &name[prefix.len()..]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_names_keep_whole_numbers_and_words() {
        for (names, short) in [
            (["Order 11", "Order 12"], ["11", "12"]),
            (["J1", "J10"], ["1", "10"]),
            (["Oak table", "Oak tray"], ["table", "tray"]),
            (["Chair", "Chairs"], ["Chair", "Chairs"]),
            (["سفارش ۱", "سفارش ۲"], ["۱", "۲"]),
        ] {
            let mut shop = Instance::builder();
            for name in names {
                shop.add(name, "Cut", "Saw", 1.into()).unwrap();
            }
            assert_eq!(short_names(&shop.build().unwrap()), short);
        }
    }
}
