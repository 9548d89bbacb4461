//! A result in words for a terminal, with each machine's utilisation and a small Gantt chart.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::lanes::{Lane, lanes, short_names};
use super::text::{is_right_to_left, shortened, terminal_text};
use crate::run::{Outcome, SecondOpinion, Source, Status, StoppedBy, Variant};
use crate::shop::{Instance, Time};

const LONGEST_NAME: usize = 18;
const NARROWEST_CHART: usize = 20;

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
    let left = |stage: &str, machine: &str, jobs: &str, busy: &str| {
        format!("{}  {} {jobs:>5} {busy:>5}  ", padded(stage, widths.0), padded(machine, widths.1))
    };
    let mut text = left("Stage", "Machine", "Jobs", "Busy");
    let columns = width.saturating_sub(text.len()).max(NARROWEST_CHART);
    let _ = writeln!(text, "0{makespan:>0$}", columns - 1);

    let chart = Chart { columns, makespan, short_names: short_names(instance) };
    let most = stages.iter().flatten().map(|lane| lane.operations.len()).max().unwrap_or(0);
    let draw = if 3 * most <= columns { Chart::bars } else { Chart::shades };
    for (k, lane) in stages.iter().flat_map(|stage| stage.iter().enumerate()) {
        let stage = if k == 0 { lane.stage } else { "" };
        let busy = format!("{:.0}%", lane.busy_percent(makespan));
        text += &left(stage, lane.machine, &lane.operations.len().to_string(), &busy);
        text += &draw(&chart, lane);
        text.push('\n');
    }
    text
}

struct Chart<'a> {
    columns: usize,
    makespan: Time,
    short_names: Vec<&'a str>,
}

impl Chart<'_> {
    const IDLE: &'static str = "·";

    fn column(&self, time: Time) -> f64 {
        time.as_f64() / self.makespan.as_f64() * self.columns as f64
    }

    /// What a bar of `room` columns shows of a name. A number is never cut: it would name another job.
    fn label(&self, j: usize, name: &str, room: usize) -> String {
        let [name, short] = [name, self.short_names[j]].map(terminal_text);
        let can_cut = room > 2 && short.is_ascii() && !short.contains(char::is_numeric);
        let cut =
            short.get(..room.saturating_sub(1)).filter(|_| can_cut).map(|head| format!("{head}…"));
        // Right-to-left text would reorder the bars around it.
        let fits = |label: &String| label.width() <= room && !label.contains(is_right_to_left);
        [name.into(), short.into()].into_iter().chain(cut).find(fits).unwrap_or_default()
    }

    /// `[name==]` for each operation.
    fn bars(&self, lane: &Lane) -> String {
        let (mut row, mut done) = (String::new(), 0);
        for &(j, op) in &lane.operations {
            let [from, to] = [op.start(), op.end()].map(|time| self.column(time).round() as usize);
            row += &Self::IDLE.repeat(from.saturating_sub(done));
            match to.saturating_sub(from) {
                0 => {}
                1 => row.push('|'),
                width => {
                    let name = self.label(j, op.job(), width - 2);
                    let _ = write!(row, "[{name}{}]", "=".repeat(width - 2 - name.width()));
                }
            }
            done = to;
        }
        row + &Self::IDLE.repeat(self.columns.saturating_sub(done))
    }

    /// For many operations: the busier the machine is in a column, the darker.
    fn shades(&self, lane: &Lane) -> String {
        let mut busy = vec![0.0; self.columns];
        for (_, op) in &lane.operations {
            let (from, to) = (self.column(op.start()), self.column(op.end()));
            for (c, share) in
                busy.iter_mut().enumerate().take(to.ceil() as usize).skip(from as usize)
            {
                *share += to.min(c as f64 + 1.0) - from.max(c as f64);
            }
        }
        let shade =
            |share: f64| [Self::IDLE, "░", "▒", "▓", "█"][((share * 4.0).round() as usize).min(4)];
        busy.into_iter().map(shade).collect()
    }
}
