//! A result in words for a terminal, with each machine's utilisation and a small Gantt chart.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::lane_text::TextChart;
use super::lanes::{Lane, lanes, share_names, short_names};
use super::text::{is_right_to_left, shortened, terminal_text};
use crate::run::{Outcome, SecondOpinion, Source, Status, StoppedBy, Variant};
use crate::shop::{Downtime, Instance, Time};

const LONGEST_NAME: usize = 18;
const NARROWEST_CHART: usize = 20;
/// A chart that the shares of setups and breaks would leave narrower than this gets its own table.
const ROOMY_CHART: usize = 80;

/// The result of solving `instance`, as plain text whose chart is fitted to `width` columns.
pub fn write_summary(instance: &Instance, outcome: &Outcome, width: usize) -> String {
    let mut lines = vec![
        ("Makespan", outcome.makespan().to_string()),
        ("Lower bound", outcome.lower_bound().to_string()),
        ("Gap", gap_in_words(outcome.makespan(), outcome.lower_bound())),
        ("Why", outcome.bound_reason().to_string()),
    ];
    if outcome.status() == Status::Optimal {
        lines[0].1.push_str(" (optimal)");
    }
    if let Some(value) = outcome.lagrangian_value() {
        let paper = outcome.variant() == Some(Variant::Paper);
        let caveat = if paper { " (in the paper variant, this is not a bound)" } else { "" };
        lines.push(("Best L(u)", format!("{value:.2}{caveat}")));
    }
    let [schedule, bound] =
        [outcome.schedule_source(), outcome.bound_source()].map(source_in_words);
    lines.push(("Sources", format!("the schedule is from {schedule}, and the bound from {bound}")));
    lines.extend(
        outcome.second_opinion().map(|opinion| ("Checked", opinion_in_words(opinion).into())),
    );
    lines.push(("Run", run_in_words(outcome)));

    let mut text = String::new();
    for (item, value) in lines {
        text += &paragraph(item, &terminal_text(&value), width);
    }
    text + "\n" + &machines(instance, outcome, width.min(1000))
}

/// A value beside its item, broken between words to fit.
fn paragraph(item: &str, value: &str, width: usize) -> String {
    const INDENT: usize = 12;
    let (mut text, mut used) = (format!("{item:INDENT$}"), INDENT);
    for word in value.split(' ') {
        if used > INDENT && used + 1 + word.width() > width {
            let _ = write!(text, "\n{:INDENT$}", "");
            used = INDENT;
        }
        let _ = write!(text, " {word}");
        used += 1 + word.width();
    }
    text + "\n"
}

/// What the distance between a makespan and a bound means.
pub(super) fn gap_in_words(makespan: Time, bound: Time) -> String {
    match Time::from_millionths(makespan.millionths() - bound.millionths()) {
        Ok(slack) if slack > Time::ZERO => {
            let percent = 100.0 * slack.as_f64() / bound.as_f64();
            let percent =
                if percent < 0.005 { "under 0.01".into() } else { format!("{percent:.2}") };
            format!("{percent}%: a better schedule, if there is one, saves at most {slack}")
        }
        _ => "0%: it is proved that no schedule is shorter".into(),
    }
}

fn source_in_words(source: Source) -> &'static str {
    match source {
        Source::Given => "the start that was given",
        Source::Listed => "the jobs as they are listed",
        Source::Dispatch => "a dispatching rule",
        Source::LocalSearch => "the local search",
        Source::Repair => "the relaxation's repair",
        Source::Milp => "HiGHS",
        Source::Prover => "the prover",
        Source::SimpleBound => "a simple sum of work",
        Source::AssignmentBound => "a search of one stage",
        Source::Relaxation => "the relaxation",
    }
}

fn opinion_in_words(opinion: SecondOpinion) -> &'static str {
    match opinion {
        SecondOpinion::Confirmed => "our own search confirmed the figures of HiGHS",
        SecondOpinion::Unconfirmed => "a figure of HiGHS could not be confirmed, so it is no bound",
        SecondOpinion::Completed => "HiGHS ended without a proof, and our own search went on",
        SecondOpinion::Corrected => "a figure of HiGHS was wrong, and our own search corrected it",
    }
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

/// A name that fills `width` columns, and does not draw the figures beside it into its direction.
fn padded(name: &str, width: usize) -> String {
    let name = shortened(&terminal_text(name), width).into_owned();
    let mark = if name.contains(is_right_to_left) { "\u{200e}" } else { "" };
    format!("{mark}{name}{mark}{:1$}", "", width.saturating_sub(name.width()))
}

fn machines(instance: &Instance, outcome: &Outcome, width: usize) -> String {
    let (stages, makespan) = (lanes(instance, outcome.schedule()), outcome.makespan());
    let widest = |header: &str, name: for<'a> fn(&Lane<'a>) -> &'a str| {
        let widths = stages.iter().flatten().map(|lane| terminal_text(name(lane)).width());
        widths.fold(header.len(), usize::max).min(LONGEST_NAME)
    };
    let widths = (widest("Stage", |lane| lane.stage), widest("Machine", |lane| lane.machine));
    let names = |stage: &str, machine: &str| {
        format!("{}  {}", padded(stage, widths.0), padded(machine, widths.1))
    };
    let (mut left, mut rows) = (vec![names("Stage", "Machine")], Vec::new());
    for (k, lane) in stages.iter().flat_map(|stage| stage.iter().enumerate()) {
        left.push(names(if k == 0 { lane.stage } else { "" }, lane.machine));
        rows.push(lane);
    }

    let (kinds, mut text) = (Downtime::of(instance), String::new());
    let table = with_figures(&left, &rows, &kinds, makespan);
    if kinds.is_empty() || table[0].len() + 2 + ROOMY_CHART <= width {
        left = table;
    } else {
        text = table.join("\n") + "\n\n";
    }

    let columns = width.saturating_sub(left[0].len() + 2).max(NARROWEST_CHART);
    let most = rows.iter().map(|lane| lane.timeline.operations.len()).max().unwrap_or(0);
    let (short_names, has_bars) = (short_names(instance), 3 * most <= columns);
    let chart = TextChart { columns, makespan, short_names, has_bars };
    let _ = writeln!(text, "{}  0{makespan:>1$}", left[0], columns - 1);
    for (left, lane) in left[1..].iter().zip(rows) {
        let _ = writeln!(text, "{left}  {}", chart.row(lane));
    }
    if !kinds.is_empty() {
        let _ = write!(text, "\n{}", chart.legend(&kinds));
    }
    text
}

/// The header and each lane's names, followed by its jobs and its shares of the makespan.
fn with_figures(
    names: &[String],
    lanes: &[&Lane],
    kinds: &[Downtime],
    makespan: Time,
) -> Vec<String> {
    let capital = |name: &str| name[..1].to_uppercase() + &name[1..];
    let header: Vec<String> = ["jobs"].into_iter().chain(share_names(kinds)).map(capital).collect();
    let figures = lanes.iter().map(|lane| {
        [vec![lane.timeline.operations.len().to_string()], lane.shares(kinds, makespan)].concat()
    });
    let line = |(names, cells): (&String, Vec<String>)| {
        let widths = header.iter().map(|name| name.len() + 1);
        let cells = cells.iter().zip(widths).map(|(cell, width)| format!(" {cell:>width$}"));
        names.clone() + &cells.collect::<String>()
    };
    names.iter().zip([header.clone()].into_iter().chain(figures)).map(line).collect()
}
