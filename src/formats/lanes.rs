//! A schedule seen machine by machine, as the charts and the utilisation tables show it.

use crate::shop::{Instance, Operation, Schedule, Time};

/// One machine's work.
pub(super) struct Lane<'a> {
    pub stage: &'a str,
    pub machine: &'a str,
    /// By rising start, each with its job's number.
    pub operations: Vec<(usize, &'a Operation)>,
}

/// How long an operation lasts; no time, if it ends before it starts.
pub(super) fn duration(op: &Operation) -> Time {
    Time::from_millionths(op.end().millionths() - op.start().millionths()).unwrap_or_default()
}

impl Lane<'_> {
    pub fn busy(&self) -> Time {
        let durations = self.operations.iter().map(|(_, op)| duration(op).millionths());
        Time::from_millionths(durations.fold(0, i64::saturating_add)).unwrap_or_default()
    }

    /// The utilisation: the share of the makespan in which the machine works.
    pub fn busy_percent(&self, makespan: Time) -> f64 {
        100.0 * self.busy().millionths() as f64 / makespan.millionths().max(1) as f64
    }
}

/// The lanes of each stage, idle machines too. An operation with an unknown name is left out.
pub(super) fn lanes<'a>(instance: &'a Instance, schedule: &'a Schedule) -> Vec<Vec<Lane<'a>>> {
    let empty = |(i, stage)| {
        let lane = |machine| Lane { stage, machine, operations: Vec::new() };
        instance.machines(i).map(lane).collect()
    };
    let mut stages: Vec<Vec<Lane>> = instance.stages().enumerate().map(empty).collect();
    for op in schedule.operations() {
        if let Some(j) = instance.job_index(op.job())
            && let Some(i) = instance.stage_index(op.stage())
            && let Some(k) = instance.machine_index(i, op.machine())
        {
            stages[i][k].operations.push((j, op));
        }
    }
    for lane in stages.iter_mut().flatten() {
        lane.operations.sort_by_key(|(_, op)| op.start());
    }
    stages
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
