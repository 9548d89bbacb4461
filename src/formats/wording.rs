//! The words for goals, gaps and late jobs that the terminal, the workbook and the charts share.

use crate::run::{Outcome, StoppedBy};
use crate::shop::{Instance, JobRow, JobTable, Objective, Value};

/// `1 job`, `2 jobs`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One of our own words, with a capital letter.
pub(super) fn capital(words: &str) -> String {
    words[..1].to_uppercase() + &words[1..]
}

/// A point in time, as people are shown it.
pub(super) fn moment(at: impl Into<Value>) -> String {
    at.into().to_string()
}

/// What a goal's value is called, such as `flow time`.
pub(super) fn value_name(objective: Objective) -> String {
    objective.name().replace('-', " ")
}

/// The same, which says if this shop's weights enter it.
pub(super) fn value_name_in(instance: &Instance, objective: Objective) -> String {
    let is_weighted = objective.uses_weights() && instance.has_weights();
    format!("{}{}", if is_weighted { "weighted " } else { "" }, value_name(objective))
}

/// What the distance between a value and its bound means.
pub(super) fn gap_in_words(objective: Objective, value: Value, bound: Value) -> String {
    if value <= bound {
        let better = if objective == Objective::Makespan { "shorter" } else { "better" };
        return format!("0%: it is proved that no schedule is {better}");
    }
    let slack = value - bound;
    let size = match 100.0 * slack.as_f64() / bound.as_f64() {
        percent if percent.is_infinite() => "open, as the bound is 0".into(),
        percent if percent < 0.005 => "under 0.01%".into(),
        percent => format!("{percent:.2}%"),
    };
    format!("{size}: a better schedule, if there is one, saves at most {slack}")
}

/// How many due dates are missed, if the jobs have any.
pub(super) fn missed_in_words(jobs: &JobTable) -> Option<String> {
    let dated = jobs.rows().iter().filter(|row| row.due().is_some()).count();
    let Some(most) = jobs.late().filter_map(JobRow::lateness).max() else {
        return (dated > 0).then(|| format!("0 of {dated} missed"));
    };
    let late = jobs.late().count();
    let by = if late == 1 { "by" } else { "by up to" };
    let alone = match jobs.late().filter(|row| row.is_late_alone() == Some(true)).count() {
        0 => String::new(),
        count => format!("; {} would be late even alone in the shop", counted(count, "job")),
    };
    Some(format!("{late} of {dated} missed, {by} {most}{alone}"))
}

pub(super) fn run_in_words(outcome: &Outcome) -> String {
    let variant = outcome.variant().map(|variant| format!(" ({variant})")).unwrap_or_default();
    let end = match outcome.stopped_by() {
        StoppedBy::Proof => "ended with the proof",
        StoppedBy::Time => "stopped at the time limit",
        StoppedBy::Iterations => "stopped at the limit on iterations",
        StoppedBy::Gap => "stopped at the gap that was asked for",
        StoppedBy::Converged => "could get no further",
        StoppedBy::Interrupt => "was interrupted",
        StoppedBy::Patience => "stopped as it was no longer improving",
    };
    let seconds = outcome.elapsed().as_secs_f64();
    let decimals = if seconds < 1.0 { 3 } else { 1 };
    let bare = if outcome.is_bare() { ", run bare," } else { "" };
    format!("{}{variant}{bare} {end}, after {seconds:.decimals$} s", outcome.method())
}
